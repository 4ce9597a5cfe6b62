//! Answers to a reachability question. They are data: the caller puts them into words.

use lfs_net::{Counts, Net, PlaceId, Sequence, Stop};

/// Whether a marking can be reached, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reach {
    /// Whether it can.
    pub verdict: Reachability,
    /// The way to the target, which the checker has replayed; empty unless it was found. It need not be the shortest.
    pub sequence: Sequence,
    /// How often `sequence` fires each transition.
    pub counts: Counts,
}

impl Reach {
    pub(super) fn without_a_way(net: &Net, verdict: Reachability) -> Self {
        Self { verdict, sequence: Sequence::new(), counts: Counts::filled(net.transitions().len(), 0) }
    }
}

/// Whether a marking can be reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reachability {
    /// The sequence ends in the target.
    Found,
    /// No legal sequence does.
    Impossible(Barrier),
    /// A way may still exist.
    Unknown(Stop),
}

/// Why a marking cannot be reached.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Barrier {
    /// The kind of proof.
    pub proof: Proof,
    /// Cut the net and the target down to these places, and the target is still out of reach. Sorted. Only conditions
    /// that contradict each other leave it empty.
    pub places: Vec<PlaceId>,
}

/// A kind of proof that a marking cannot be reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Proof {
    /// No numbers of firings, not even fractions, turn the start into the target: a Farkas certificate weighs the places
    /// so that the target is lighter than the start, and no firing that can take place makes a marking lighter.
    StateEquation,
    /// No whole numbers of firings turn the start into the target.
    Divisibility,
    /// A place must change, but whatever could change it waits for places that never let it fire a first time.
    Siphon,
    /// A place must change, but whatever could change it leaves places in a state that never turns into the target.
    Trap,
    /// The markings that follow from the start, or those that lead to the target, have all been searched.
    Exhausted,
}

impl Proof {
    /// The proof's name in lower case with hyphens, such as `state-equation`.
    pub fn name(self) -> &'static str {
        match self {
            Self::StateEquation => "state-equation",
            Self::Divisibility => "divisibility",
            Self::Siphon => "siphon",
            Self::Trap => "trap",
            Self::Exhausted => "exhausted",
        }
    }
}
