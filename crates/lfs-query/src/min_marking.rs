//! The fewest tokens on which X fires.
//!
//! Three strategies take turns, with twice the work each round. [`anneal`] reorders the firings and [`descend`] takes
//! tokens away and solves again: both lower the best total. [`prove`] raises the lower bound, from the cores of markings
//! that are too small.

mod anneal;
mod best;
mod demands;
mod descend;
mod oracle;
mod problem;
mod prove;
mod siphons;
mod span;

use std::time::Duration;

use fastrand::Rng;
use lfs_internal::Meter;
use lfs_net::{Counts, Marking, Net, PlaceId, Sequence, Stop};
use lfs_solve::{Options, Reason, SolveError};

use self::best::Best;
use self::descend::Descent;
use self::oracle::Oracle;
use self::problem::Problem;
use self::prove::{Ending, Prover};

/// Looks for the marking with the fewest tokens on which `counts` can fire. The `pinned` places keep the tokens of the
/// net's initial marking, and these count towards the total.
///
/// It ends when the best total is proved least, or with the budget or the effort of `options`. Their `single_round`,
/// `seed`, `threads` and `memory` apply too. The sequence in the answer has been replayed by [`lfs_net::replay`].
///
/// ```
/// use lfs_net::{ArcKind, Counts, NetBuilder, Node};
/// use lfs_query::{MinMarking, min_marking};
///
/// let mut builder = NetBuilder::new();
/// let [free, full] = ["free", "full"].map(|id| builder.add_place(Node::new(id), 0));
/// for (id, from, to, batch) in [("put", free, full, 3), ("get", full, free, 2)] {
///     let transition = builder.add_transition(Node::new(id));
///     builder.add_arc(ArcKind::Input, from, transition, batch);
///     builder.add_arc(ArcKind::Output, to, transition, batch);
/// }
/// let net = builder.build()?;
///
/// let answer = min_marking(&net, &Counts::from(vec![2, 3]), &[full], &Default::default())?;
/// let MinMarking::Found(sizing) = answer else { panic!("a large enough buffer will do") };
/// assert_eq!((sizing.marking[free], sizing.is_optimal()), (4, true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Panics
/// If a pinned place belongs to another net.
pub fn min_marking(
    net: &Net,
    counts: &Counts,
    pinned: &[PlaceId],
    options: &Options,
) -> Result<MinMarking, SizingError> {
    let problem = Problem::new(net, counts, pinned, options.single_round)?;
    let mut search = Minimiser {
        problem: &problem,
        options,
        oracle: Oracle::new(&problem, options)?,
        best: Best::new(&problem),
        prover: Prover::new(&problem),
        descent: Descent::default(),
        rng: Rng::with_seed(options.seed),
    };
    let ending = search.run();
    let lower_bound = search.prover.bound();
    match (search.best.finish(), ending) {
        (Some((marking, sequence)), ending) => {
            let stop = if let Ending::Stopped(stop) = ending { stop } else { Stop::Limit };
            let stop = (lower_bound < marking.total()).then_some(stop);
            Ok(MinMarking::Found(Sizing { marking, sequence, lower_bound, stop }))
        }
        (None, Ending::Impossible(reason)) => Ok(MinMarking::Impossible(reason)),
        (None, Ending::Failed(error)) => Err(error.into()),
        (None, Ending::Stopped(stop)) => Ok(MinMarking::Unknown { stop, lower_bound }),
    }
}

/// The answer of [`min_marking`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MinMarking {
    /// X fires on a marking.
    Found(Sizing),
    /// X fires on no marking: pinned places, inhibitors or capacities forbid it. Cut the net down to the reason's
    /// places, and that is still so.
    Impossible(Reason),
    /// No marking was found, but one may exist.
    #[non_exhaustive]
    Unknown {
        /// Why the search ended.
        stop: Stop,
        /// No marking on which X fires has fewer tokens.
        lower_bound: u128,
    },
}

/// The smallest marking that was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sizing {
    /// The marking, pinned places included.
    pub marking: Marking,
    /// An order in which X fires on it.
    pub sequence: Sequence,
    /// No marking on which X fires has fewer tokens.
    pub lower_bound: u128,
    /// What ended the search before the marking's total and the bound met.
    pub stop: Option<Stop>,
}

impl Sizing {
    /// Whether no marking with fewer tokens will do.
    pub fn is_optimal(&self) -> bool {
        self.lower_bound == self.marking.total()
    }
}

/// Why [`min_marking`] has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SizingError {
    /// The counts do not have one entry for each transition.
    #[error("the counts have {entries} entries, but the net has {transitions} transitions")]
    #[non_exhaustive]
    WrongLength {
        /// The length of the counts.
        entries: usize,
        /// The number of transitions.
        transitions: usize,
    },
    /// What X needs on a place, or moves through it, is more than can be counted.
    #[error("the tokens for place {place:?} would not fit in 64 bits")]
    #[non_exhaustive]
    Overflow {
        /// The place's name, or else its id.
        place: String,
    },
    /// The solver refused a marking that had to be tried.
    #[error(transparent)]
    Solve(#[from] SolveError),
}

struct Minimiser<'a> {
    problem: &'a Problem<'a>,
    options: &'a Options,
    oracle: Oracle<'a>,
    best: Best<'a>,
    prover: Prover<'a>,
    descent: Descent,
    rng: Rng,
}

impl Minimiser<'_> {
    fn run(&mut self) -> Ending {
        let mut left = self.options.effort.unwrap_or(u64::MAX);
        let mut share = 4 * self.oracle.least_effort();
        loop {
            // Annealing, proving and descending take 4, 3 and 1 eighths.
            let work = share.min(left);
            if let Err(ending) = self.round(work) {
                return ending;
            }
            (left, share) = (left - work, share.saturating_mul(2));
            match self.options.budget.check() {
                Err(stop) => return Ending::Stopped(stop),
                Ok(()) if left == 0 || self.is_closed() => return Ending::Stopped(Stop::Limit),
                Ok(()) => {}
            }
        }
    }

    /// Annealing hears nothing of the others within a round, so a thread of its own changes no result.
    fn round(&mut self, work: u64) -> Result<(), Ending> {
        let (problem, seed) = (self.problem, self.rng.u64(..));
        let wanted = self.prover.bound()..self.best.marking().map_or(u128::MAX, Marking::total);
        let budget = self.options.budget.part(Duration::MAX);
        let anneal = || anneal::run(problem, &wanted, work / 2, seed, &mut Meter::new(&budget, None));
        std::thread::scope(|scope| {
            let is_worth_a_thread = self.options.threads > 1 && work > 16 * self.oracle.least_effort();
            let worker = is_worth_a_thread.then(|| std::thread::Builder::new().spawn_scoped(scope, anneal).ok());
            let outcome = self.use_solver(work);
            if outcome.is_err() || self.is_closed() {
                budget.cancel();
                return outcome;
            }
            let orders = match worker.flatten() {
                Some(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                None => anneal(),
            };
            orders.into_iter().for_each(|order| self.best.offer(order));
            Ok(())
        })
    }

    fn use_solver(&mut self, work: u64) -> Result<(), Ending> {
        let meter = |eighths| Meter::new(&self.options.budget, Some(work / 8 * eighths));
        let proof = self.prover.run(&self.oracle, &mut self.best, &mut meter(3));
        if !self.is_closed() {
            self.descent.run(self.problem, &self.oracle, &mut self.best, work / 8, &mut meter(1));
        }
        match proof {
            Ok(()) | Err(Ending::Stopped(_)) => Ok(()),
            ending => ending,
        }
    }

    fn is_closed(&self) -> bool {
        self.best.is_within(self.prover.bound())
    }
}
