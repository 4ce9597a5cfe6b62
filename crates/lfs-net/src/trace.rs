//! Traces: firings as a log records them, by their labels and without the silent ones.

use std::collections::BTreeMap;

use crate::{Sequence, TransitionId};

/// A sequence of labels, which may stand for several firing sequences: its readings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// The plainest reading: one transition for each label, and nothing filled in.
    pub sequence: Sequence,
    /// For each transition that stands there for a label that several share: all of them, with itself first.
    pub choices: BTreeMap<TransitionId, Vec<TransitionId>>,
    /// Whether silent transitions may fire unrecorded.
    pub omits_silent: bool,
}

impl Trace {
    /// Whether [`sequence`](Self::sequence) is the only reading.
    pub fn is_exact(&self) -> bool {
        self.choices.is_empty() && !self.omits_silent
    }
}

impl From<Sequence> for Trace {
    fn from(sequence: Sequence) -> Self {
        Self { sequence, ..Self::default() }
    }
}
