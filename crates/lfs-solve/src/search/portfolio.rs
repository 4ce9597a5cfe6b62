//! Which strategies run, on which thread, and with what share of the work.

use super::Board;
use super::backtrack::{Backtrack, Pace};
use super::detours::Detours;
use super::learn::Learn;
use super::min_conflicts::MinConflicts;
use super::race::{Entrant, Race};
use super::tuning::race::{
    BACKWARDS, FEW_VISITS, FORWARDS, LEARNING_LARGE, LEARNING_SMALL, LOCAL, MIN_CONFLICTS_FEW, MIN_CONFLICTS_MANY,
    MOST_LANES, SMALL_TERMS,
};
use crate::Options;
use crate::instance::Instance;

/// The names of what the search can do [without](Options::without). They may change from release to release.
pub const STRATEGIES: &[&str] = &["backtracking", "reverse", "learning", "min-conflicts", "detours", "rounds"];

/// An instance, ready to be searched from either end.
pub(super) struct Boards {
    forwards: Board,
    backwards: Board,
}

impl Boards {
    pub(super) fn new(instance: &Instance) -> Option<Self> {
        Some(Self { forwards: Board::new(instance)?, backwards: Board::new(&instance.reversed())? })
    }

    /// Lanes alternate between backtracking and local search. A single thread runs one of each.
    pub(super) fn race(&self, options: &Options) -> Race<'_> {
        let count = options.threads.clamp(2, MOST_LANES);
        // Each lane has two strategies that remember things, and a round may be searched beside the whole.
        let memory = options.memory / (4 * count);
        let lane = |rank: usize| {
            let seed = options.seed.wrapping_mul(MOST_LANES as u64).wrapping_add(rank as u64);
            let mut lane = self.lane(rank, seed, memory, options);
            lane.retain(|entrant| options.uses(entrant.name()));
            lane
        };
        let mut lanes: Vec<_> = (0..count).map(lane).collect();
        if options.threads < 2 {
            lanes = vec![lanes.into_iter().flatten().collect()];
        }
        Race::new(lanes, self.forwards.firings)
    }

    fn lane(&self, rank: usize, seed: u64, memory: usize, options: &Options) -> Vec<Entrant<'_>> {
        let (forwards, backwards) = (&self.forwards, &self.backwards);
        let log = if options.certify { 2 * memory } else { 0 };
        let backtracking = |name, board, share| {
            Entrant::new(name, share, options, move || Backtrack::new(board, Pace::PATIENT, seed, memory).logging(log))
        };
        let min_conflicts =
            |share| Entrant::new("min-conflicts", share, options, move || MinConflicts::new(forwards, seed));
        let detours = |share| match Detours::suits(forwards) {
            true => Entrant::new("detours", share, options, move || Detours::new(forwards, seed, memory)),
            false => backtracking("backtracking", forwards, share),
        };
        let mut lane = Vec::new();
        if rank.is_multiple_of(2) {
            lane.extend([
                backtracking("backtracking", forwards, FORWARDS),
                backtracking("reverse", backwards, BACKWARDS).backwards(),
            ]);
            if let Some(terms) = Learn::terms(forwards, memory) {
                let share = if terms <= SMALL_TERMS { LEARNING_SMALL } else { LEARNING_LARGE };
                lane.push(Entrant::new("learning", share, options, move || Learn::new(forwards, seed, memory, log)));
            }
            return lane;
        }
        match MinConflicts::visits_per_step(forwards, memory) {
            Some(..=FEW_VISITS) => lane.extend([min_conflicts(MIN_CONFLICTS_FEW), detours(LOCAL - MIN_CONFLICTS_FEW)]),
            Some(_) => lane.extend([detours(LOCAL - MIN_CONFLICTS_MANY), min_conflicts(MIN_CONFLICTS_MANY)]),
            None => lane.push(detours(LOCAL)),
        }
        lane
    }
}
