//! The complete search: depth first, with a core for every failure.
//!
//! A state is the vector of counts left. A *core* of a state is a set of places that alone make it fail. Each pruning
//! rule works on cores, and has its soundness argument in its own file.

mod backjump;
mod dead_end;
mod failures;
mod preference;
mod restarts;
mod stubborn;

use lfs_internal::{Marks, Meter};
use lfs_net::Stop;

use self::backjump::backjump;
use self::dead_end::DeadEnd;
use self::failures::Failures;
use self::preference::{COMPARED, Preference};
pub(super) use self::restarts::Pace;
use self::restarts::Restarts;
use self::stubborn::{Branches, Verdict};
use super::{Answer, Board, State, Strategy};

pub(super) struct Backtrack<'a> {
    state: State<'a>,
    preference: Preference,
    dead_end: DeadEnd,
    branches: Branches,
    failures: Failures,
    /// Set while the current state is known to fail.
    failure: Option<Failure>,
    in_core: Marks,
    restarts: Restarts,
}

struct Failure {
    core: Vec<usize>,
    is_new: bool,
}

impl<'a> Backtrack<'a> {
    pub(super) fn new(board: &'a Board, pace: Pace, seed: u64, memory: usize) -> Self {
        Self {
            state: State::new(board),
            preference: Preference::new(board, seed),
            dead_end: DeadEnd::new(board),
            branches: Branches::new(board),
            failures: Failures::new(board, memory),
            failure: None,
            in_core: Marks::new(board.places()),
            restarts: Restarts::new(pace, seed),
        }
    }

    fn step(&mut self) -> Option<Answer> {
        if let Some(failure) = self.failure.take() {
            return self.backtrack(failure);
        } else if self.state.unfinished().is_empty() {
            return Some(Answer::Order(self.state.path().to_vec()));
        } else if self.state.path().len() as u64 == self.state.board().most_depth {
            return Some(Answer::GaveUp);
        } else if self.restarts.is_due() {
            self.restart();
        }
        self.state.add_work(2 * self.state.enabled().len().min(COMPARED));
        match self.preference.draw(self.state.enabled(), self.state.left()) {
            Some(position) => self.fire(self.state.enabled()[position]),
            None => self.fail_at_dead_end(),
        }
        None
    }

    fn fire(&mut self, transition: usize) {
        self.state.fire(transition);
        self.failure = self.failures.recall(&mut self.state, transition).map(|core| Failure { core, is_new: false });
    }

    fn fail_at_dead_end(&mut self) {
        self.restarts.note_dead_end(&mut self.state);
        self.failure = Some(Failure { core: self.dead_end.rewind_to_siphon(&mut self.state), is_new: true });
    }

    /// Goes back to before the last firing that has a part in the failure, and takes the next branch there.
    fn backtrack(&mut self, Failure { core, is_new }: Failure) -> Option<Answer> {
        self.restarts.note_failure();
        self.in_core.assign(&core);
        backjump(&mut self.state, &self.in_core);
        if is_new {
            self.failures.remember(&mut self.state, &core);
        }
        let Some(failed) = self.state.undo() else { return Some(Answer::Core(core)) };
        match self.branches.after_failure(&mut self.state, failed, &core, &mut self.preference) {
            Verdict::Try(transition) => self.fire(transition),
            Verdict::Exhausted(core) => self.failure = Some(Failure { core, is_new: true }),
        }
        None
    }

    fn restart(&mut self) {
        self.branches.clear();
        if let Some(left) = self.restarts.restart(&mut self.state) {
            self.preference.learn(left);
        }
    }
}

impl Strategy for Backtrack<'_> {
    fn advance(&mut self, meter: &mut Meter) -> Result<Answer, Stop> {
        loop {
            if let Some(answer) = self.step() {
                return Ok(answer);
            }
            meter.spend(self.state.take_work())?;
        }
    }

    fn longest(&self) -> &[usize] {
        std::cmp::max_by_key(self.restarts.longest(), self.state.path(), |path| path.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::assert_answers;

    #[test]
    fn backtracking_decides_small_instances() {
        assert_answers(|board, meter| Backtrack::new(board, Pace::PATIENT, 1, 1 << 20).advance(meter), true);
    }

    #[test]
    fn backtracking_needs_no_memory() {
        let memory = |board: &Board| if board.firings <= 9 { 0 } else { 1 << 20 };
        assert_answers(|board, meter| Backtrack::new(board, Pace::HASTY, 2, memory(board)).advance(meter), true);
    }
}
