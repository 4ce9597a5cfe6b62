//! What the caller can choose.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use lfs_net::Budget;

use crate::Statistics;

/// A way to decide an instance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Reduces the instance, and takes an exact path for each part that has one and the search for the others.
    #[default]
    Auto,
    /// The paper's heuristic. It never proves that no order exists.
    Ywlfs,
    /// Theorem 4: where no firing disables another, any enabled transition will do.
    Persistent,
    /// Theorem 4, on forward or backward conflict-free nets.
    ConflictFree,
    /// Theorem 5: an Euler tour, on state machines whose weights are 1.
    StateMachine,
    /// The complete search.
    Search,
    /// A place ends below zero or above its capacity in any order. Only an answer has this method; asking for it is
    /// the same as [`Auto`](Self::Auto).
    StateEquation,
}

impl Method {
    /// The method's name in lower case with hyphens, such as `state-machine`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Ywlfs => "ywlfs",
            Self::Persistent => "persistent",
            Self::ConflictFree => "conflict-free",
            Self::StateMachine => "state-machine",
            Self::Search => "search",
            Self::StateEquation => "state-equation",
        }
    }
}

/// How to [`solve`](crate::solve). Start from `Options::default()` and set fields.
///
/// The same instance and options give the same answer, unless the budget cuts in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The method; [`Method::Auto`] by default.
    pub method: Method,
    /// Each transition's firings must be consecutive.
    pub single_round: bool,
    /// Takes the caller's word that no firing disables another transition.
    pub assume_persistent: bool,
    /// Runs YWLFS and records its choices. The method must be `Auto` or `Ywlfs`.
    pub explain: bool,
    /// After a proved "no", spends the whole budget on the longest legal sequence within X, not just a moment.
    pub longest: bool,
    /// Seeds the search's random choices.
    pub seed: u64,
    /// How many strategies may run side by side; 1 by default.
    pub threads: usize,
    /// Bytes that the search may spend on what it remembers; 1 GiB by default.
    pub memory: usize,
    /// The deadline; none by default.
    pub budget: Budget,
    /// A limit on work that, unlike a deadline, gives the same answer on every run. A unit is roughly one visit to an
    /// arc, and a core does some hundred million a second. None by default.
    pub effort: Option<u64>,
    /// Where the search reports how far it has come.
    pub progress: Progress,
    /// Asks for a [`certificate`](crate::Solution::certificate) with a "no". What it is made from counts as memory.
    pub certify: bool,
    /// The [strategies](crate::STRATEGIES) that the search does without. Other names are ignored.
    pub without: Vec<String>,
    /// Where the search reports what each strategy has done.
    pub statistics: Statistics,
}

impl Options {
    /// For a search beside the main one. It is too brief for threads, and what it reports is not the user's.
    pub(crate) fn for_side_question(&self) -> Self {
        let (progress, statistics) = Default::default();
        Self { threads: 1, progress, statistics, certify: false, ..self.clone() }
    }

    /// For a search whose "no" would prove nothing about the user's instance.
    pub(crate) fn for_a_guess(&self) -> Self {
        Self { certify: false, ..self.clone() }
    }

    pub(crate) fn uses(&self, strategy: &str) -> bool {
        debug_assert!(crate::STRATEGIES.contains(&strategy));
        !self.without.iter().any(|name| name == strategy)
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            method: Method::Auto,
            single_round: false,
            assume_persistent: false,
            explain: false,
            longest: false,
            seed: 0,
            threads: 1,
            memory: 1 << 30,
            budget: Budget::unlimited(),
            effort: None,
            progress: Progress::default(),
            certify: false,
            without: Vec::new(),
            statistics: Statistics::default(),
        }
    }
}

/// How far a running search has come. Clones share the figure, so another thread can show it.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<AtomicU64>);

impl Progress {
    /// The largest share, from 0 to 1, that has been put in order of the firings that are being searched.
    pub fn share(&self) -> f64 {
        f64::from_bits(self.0.load(Ordering::Relaxed))
    }

    pub(crate) fn restart(&self) {
        self.0.store(0, Ordering::Relaxed);
    }

    pub(crate) fn reach(&self, share: f64) {
        // Floats that are not negative are ordered as their bits are.
        self.0.fetch_max(share.to_bits(), Ordering::Relaxed);
    }
}
