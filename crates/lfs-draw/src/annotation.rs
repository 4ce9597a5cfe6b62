//! What the caller knows about a net, and wants to see on it.

use lfs_net::{Counts, Marking, Net, NodeId, PlaceId, Sequence};

use crate::Gantt;
use crate::gantt::Chart;

/// What to show besides the net. The default is nothing: a bare net.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Annotation {
    /// The heading, in place of the net's name.
    pub title: Option<String>,
    /// The marking that δ starts from, in place of the net's own.
    pub start: Option<Marking>,
    /// X, in place of δ's own counts. What δ leaves of it stands out, and so do the places that block it.
    pub counts: Option<Counts>,
    /// δ. It need not be legal: it is drawn up to its first firing that is not enabled, and that one stands out.
    pub sequence: Option<Sequence>,
    /// Has a still picture show the marking that δ leads to, and not the one that it starts from.
    pub shows_end: bool,
    /// The answer.
    pub verdict: Option<Verdict>,
    /// The classes that the net is in, in words.
    pub classes: Vec<String>,
    /// The places that alone make X impossible.
    pub reason: Vec<PlaceId>,
    /// Short words to stand beside nodes, such as the invariants that each is in. The notes say what they mean.
    pub tags: Vec<(NodeId, String)>,
    /// Draws a coloured net's unfolding, in place of its diagram.
    pub unfolded: bool,
    /// Further remarks, a sentence each: why this X, or what the import left out.
    pub notes: Vec<String>,
    pub(crate) chart: Option<Chart>,
}

impl Annotation {
    /// Has SVG show a schedule as a Gantt chart in place of the net, and the page show both. Its firings become δ.
    ///
    /// # Panics
    /// If an id in the schedule belongs to another net, or an index to another schedule.
    pub fn set_schedule(&mut self, net: &Net, schedule: &Gantt) {
        let chart = Chart::new(net, self.start.as_ref().unwrap_or(net.initial_marking()), schedule);
        (self.sequence, self.chart) = (Some(chart.sequence()), Some(chart));
    }

    /// Whether it has one.
    pub fn has_schedule(&self) -> bool {
        self.chart.is_some()
    }
}

/// An answer, in words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    pub(crate) outcome: Outcome,
    pub(crate) text: String,
}

impl Verdict {
    /// `text` is a sentence or two, shown as it is after a sign for the `outcome`.
    pub fn new(outcome: Outcome, text: impl Into<String>) -> Self {
        Self { outcome, text: text.into() }
    }
}

/// The kind of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Found, or legal.
    Yes,
    /// Proved impossible, or not legal.
    No,
    /// Undecided.
    Unknown,
}

impl Outcome {
    /// Its class in the style sheets.
    pub(crate) fn class(self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::No => "no",
            Self::Unknown => "unknown",
        }
    }

    pub(crate) fn sign(self) -> char {
        match self {
            Self::Yes => '✓',
            Self::No => '✗',
            Self::Unknown => '?',
        }
    }
}
