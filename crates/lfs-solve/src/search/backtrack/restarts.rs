//! When to abandon a run, and where to start the next.
//!
//! A run goes on while it gets further, and then for a number of failures that follows the Luby sequence. That grows
//! without bound, so the search stays complete. Most runs start some way before the best dead end of the runs since the
//! last fresh start: a long sequence that fails near its end need not be built again.

use fastrand::Rng;
use lfs_internal::Luby;

use crate::search::State;
use crate::search::tuning::backtracking::{HASTY, PATIENT, SHORTEST_TAIL};

/// How readily runs are abandoned.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    /// The failures without progress in the shortest run.
    patience: u64,
    /// The share of runs that start from the initial marking.
    fresh: f32,
}

impl Pace {
    /// For getting to the end, or to a proof.
    pub(crate) const PATIENT: Self = Self { patience: PATIENT.0, fresh: PATIENT.1 };
    /// For getting far quickly.
    pub(crate) const HASTY: Self = Self { patience: HASTY.0, fresh: HASTY.1 };
}

pub(super) struct Restarts {
    pace: Pace,
    rng: Rng,
    luby: Luby,
    failures: u64,
    /// The length of this run's furthest dead end, and the counts left there.
    furthest: Option<usize>,
    furthest_left: Vec<u64>,
    /// The best dead end since the last fresh start, and the best of all.
    anchor: Vec<usize>,
    longest: Vec<usize>,
}

impl Restarts {
    pub(super) fn new(pace: Pace, seed: u64) -> Self {
        let (furthest_left, anchor, longest) = Default::default();
        Self {
            pace,
            rng: Rng::with_seed(!seed),
            luby: Luby::new(),
            failures: 0,
            furthest: None,
            furthest_left,
            anchor,
            longest,
        }
    }

    pub(super) fn note_failure(&mut self) {
        self.failures += 1;
    }

    pub(super) fn note_dead_end(&mut self, state: &mut State) {
        let length = state.path().len();
        if Some(length) > self.furthest {
            (self.furthest, self.failures) = (Some(length), 0);
            state.left().clone_into(&mut self.furthest_left);
            for best in [&mut self.anchor, &mut self.longest].into_iter().filter(|best| best.len() <= length) {
                state.path().clone_into(best);
            }
            state.add_work((length + self.furthest_left.len()) / 8);
        }
    }

    pub(super) fn is_due(&self) -> bool {
        self.failures >= self.pace.patience * self.luby.term()
    }

    /// Takes the state to the start of the next run. Returns the counts left at the last run's furthest dead end.
    pub(super) fn restart(&mut self, state: &mut State) -> Option<&[u64]> {
        self.luby.advance();
        self.failures = 0;
        if self.rng.f32() < self.pace.fresh {
            self.anchor.clear();
        }
        // Every order of magnitude is as likely.
        let tail = SHORTEST_TAIL * (self.anchor.len() as f32 / SHORTEST_TAIL).max(1.0).powf(self.rng.f32());
        state.follow(&self.anchor[..self.anchor.len().saturating_sub(tail.ceil() as usize)]);
        state.add_work(8 * self.furthest_left.len());
        self.furthest.take().map(|_| &self.furthest_left[..])
    }

    pub(super) fn longest(&self) -> &[usize] {
        &self.longest
    }
}
