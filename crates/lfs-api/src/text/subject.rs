//! A net's nodes and vectors, in words.

use lfs_formats::Names;
use lfs_internal::text::shortened;
use lfs_net::{Counts, Marking, Net, NodeId};

use super::{counted, first_few, grouped};
use crate::Model;

/// The characters that a vector may take in a report.
const VECTOR_ROOM: usize = 150;

/// A net that is being talked about.
pub struct Subject<'a> {
    pub(crate) model: &'a Model,
    pub(crate) net: &'a Net,
    pub(crate) names: Names<'a>,
}

impl<'a> Subject<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        Self { model, net: model.net(), names: Names::new(model.net()) }
    }

    pub(crate) fn start(&self) -> &'a Marking {
        self.net.initial_marking()
    }

    /// The net's name, its file and its dialect.
    pub(crate) fn heading(&self) -> String {
        let (file, dialect) = (self.model.origin(), self.model.file().dialect);
        match self.net.name() {
            Some(name) => format!("{} ({file}, {dialect})", shortened(name, 60)),
            None => format!("{file} ({dialect})"),
        }
    }

    /// The node as the user would type it, cut short if it would fill a line.
    pub(crate) fn name(&self, node: impl Into<NodeId>) -> String {
        shortened(&self.names.get(node), 70)
    }

    /// `a`, `a and b`, or `a, b, c, d, e, f and 3 more`.
    pub(crate) fn some_of(&self, nodes: &[impl Into<NodeId> + Copy]) -> String {
        const MOST: usize = 6;
        let shown = if nodes.len() > MOST + 1 { MOST } else { nodes.len() };
        let mut names: Vec<_> = nodes[..shown].iter().map(|&node| self.name(node)).collect();
        names.extend((shown < nodes.len()).then(|| format!("{} more", grouped((nodes.len() - shown) as u128))));
        match names.split_last() {
            Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
            _ => names.concat(),
        }
    }

    /// The first marked places as `a=2`, and how many more there are.
    pub(crate) fn marking(&self, marking: &Marking) -> Vec<String> {
        self.entries(marking.nonzero(), "no tokens")
    }

    /// The same for counts.
    pub(crate) fn counts(&self, counts: &Counts) -> Vec<String> {
        match counts.as_slice() {
            [first, others @ ..] if *first > 0 && others.len() > 1 && others.iter().all(|count| count == first) => {
                vec![format!(
                    "each transition {}",
                    if *first == 1 { "once".to_owned() } else { counted(*first, "time") }
                )]
            }
            _ => self.entries(counts.nonzero(), "no firings"),
        }
    }

    fn entries(&self, entries: impl Iterator<Item = (impl Into<NodeId>, u64)>, if_none: &str) -> Vec<String> {
        let shown = first_few(entries, VECTOR_ROOM, |(node, value)| format!("{}={value}", self.name(node)));
        if shown.is_empty() { vec![if_none.to_owned()] } else { shown }
    }
}
