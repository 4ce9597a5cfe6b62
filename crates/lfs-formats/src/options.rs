//! What a caller can choose about reading.

use lfs_net::Budget;

/// How to [`read`](crate::read) a net.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Which of a file's nets to read: its id, else its name, else its number from 1. By default, the first.
    pub net: Option<String>,
    /// Values, by name, for the template parameters and constants of a GreatSPN project. Any other name is refused.
    pub parameters: Vec<(String, String)>,
    /// What is refused as too large.
    pub limits: Limits,
    /// When to give up.
    pub budget: Budget,
}

/// The sizes past which input is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The bytes of a file, after unzipping. By default 1 GiB.
    pub bytes: u64,
    /// The places and transitions of a net, together. By default 10 million.
    pub nodes: u64,
    /// The arcs of a net, before parallel ones are merged. By default 40 million.
    pub arcs: u64,
    /// The places and transitions, together, that a coloured net may unfold to. By default 2 million.
    pub unfolding: u64,
    /// Whether the file holds a vector or a sequence.
    is_list: bool,
}

impl Limits {
    /// These limits for a file that holds a vector or a sequence. It may unzip to an eighth of [`bytes`](Self::bytes).
    #[must_use]
    pub fn for_lists(&self) -> Self {
        Self { is_list: true, ..self.clone() }
    }

    pub(crate) fn unzipped_bytes(&self) -> u64 {
        if self.is_list { self.share(8) } else { self.bytes }
    }

    /// All that a workbook unzips to, and the text of its cells.
    pub(crate) fn workbook_bytes(&self) -> u64 {
        self.share(16)
    }

    /// The steps that a sequence spells out. By default that is more than a `.scn` file of ours has.
    pub(crate) fn steps(&self) -> u64 {
        self.share(100)
    }

    /// A part of the limit on bytes, which a small limit does not bring below a million or so.
    fn share(&self, parts: u64) -> u64 {
        (self.bytes / parts).max(self.bytes.min(1 << 20))
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self { bytes: 1 << 30, nodes: 10_000_000, arcs: 40_000_000, unfolding: 2_000_000, is_list: false }
    }
}
