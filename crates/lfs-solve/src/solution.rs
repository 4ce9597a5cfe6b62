//! Answers, with their evidence. They are data: the caller puts them into words.

use lfs_net::{Counts, Net, NetError, NodeId, PlaceId, Sequence, Stop, TransitionId};

use crate::Method;

/// The answer to an instance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Whether X can fire.
    pub verdict: Verdict,
    /// The method that gave the verdict. Where the instance fell into parts, the most general one that was needed.
    pub method: Method,
    /// All of X if it was found, else the longest sequence met that stays within X. The checker has replayed it.
    pub sequence: Sequence,
    /// What `sequence` leaves of X.
    pub remaining: Counts,
    /// Whether no legal sequence within X is longer than `sequence`.
    pub proved_longest: bool,
    /// YWLFS's choices, if [`Options::explain`](crate::Options::explain) asked for them.
    pub choices: Vec<Choice>,
    /// With a "no", the text that the crate `lfs-proof` checks. None unless [`Options::certify`](crate::Options::certify)
    /// asked for it, and the time and memory sufficed.
    pub certificate: Option<String>,
}

impl Solution {
    /// The answer for the counts of a sequence that a search of the caller's has found, and that the checker accepts.
    pub fn found(net: &Net, sequence: Sequence) -> Self {
        let remaining = Counts::filled(net.transitions().len(), 0);
        Self {
            verdict: Verdict::Found,
            method: Method::Search,
            sequence,
            remaining,
            proved_longest: true,
            choices: Vec::new(),
            certificate: None,
        }
    }
}

/// Whether X can fire.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The sequence fires each transition exactly as often as asked.
    Found,
    /// No order works.
    Impossible(Reason),
    /// An order may still exist.
    Unknown(Stop),
}

/// Why no order works.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reason {
    /// The kind of proof.
    pub obstacle: Obstacle,
    /// Cut the net down to these places, and X is still impossible. Sorted, and never empty.
    pub places: Vec<PlaceId>,
    /// The proof holds only if the net is persistent, as the caller said it is.
    pub assumes_persistence: bool,
}

/// A kind of proof that no order works.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// Whatever the order, the one place would end below zero.
    #[non_exhaustive]
    Overdrawn {
        /// By how many tokens.
        missing: u128,
    },
    /// Whatever the order, the one place would end above its capacity.
    #[non_exhaustive]
    Overfull {
        /// By how many tokens.
        excess: u128,
    },
    /// Some transitions can never fire a first time: whatever could help them waits for the same places.
    Siphon,
    /// Some transitions can never fire a last time: they leave the places in a state that nothing can then turn into
    /// the final marking.
    Trap,
    /// Every order comes to a halt on these places before X has fired.
    Deadlock,
}

impl Obstacle {
    /// The obstacle's name in lower case, such as `siphon`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Overdrawn { .. } => "overdrawn",
            Self::Overfull { .. } => "overfull",
            Self::Siphon => "siphon",
            Self::Trap => "trap",
            Self::Deadlock => "deadlock",
        }
    }
}

/// One firing of YWLFS.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// The transition that fired.
    pub fired: TransitionId,
    /// The `effect` of each transition that could have.
    pub effects: Vec<(TransitionId, f64)>,
}

/// Why an instance was not taken on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The method that was asked for is not exact on this instance.
    #[error("the method {} does not apply: {fault}", .method.name())]
    #[non_exhaustive]
    NotApplicable {
        /// The method.
        method: Method,
        /// The node at fault.
        node: NodeId,
        /// What is wrong, in words that name the node.
        fault: String,
    },
    /// Only YWLFS has choices to explain.
    #[error("the method {} has no choices to explain", .0.name())]
    NothingToExplain(Method),
    /// A place's tokens would not fit in 64 bits.
    #[error("the tokens on place {place:?} would not fit in 64 bits")]
    #[non_exhaustive]
    Overflow {
        /// The place's name, or else its id.
        place: String,
    },
    /// The counts do not have one entry for each transition.
    #[error("the counts have {entries} entries, but the net has {transitions} transitions")]
    #[non_exhaustive]
    WrongLength {
        /// The length of the counts.
        entries: usize,
        /// The number of transitions.
        transitions: usize,
    },
    /// The marking does not fit the net.
    #[error(transparent)]
    Marking(#[from] NetError),
    /// The checker rejected a solver's sequence. This is a bug.
    #[error("the checker rejected the solver's sequence: {0}")]
    Rejected(String),
}
