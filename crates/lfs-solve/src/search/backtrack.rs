//! The complete search: depth first, with a core for every failure.
//!
//! A state is the vector of counts left. A *core* of a state is a set of places that alone make it fail. Each pruning
//! rule works on cores, and has its soundness argument in its own file.

mod backjump;
mod dead_end;
mod log;
mod nogoods;
mod preference;
mod restarts;
mod stubborn;
mod transpositions;

use lfs_internal::{Marks, Meter};
use lfs_net::Stop;

use self::backjump::backjump;
use self::dead_end::DeadEnd;
use self::log::{Ground, Log};
use self::nogoods::Nogoods;
use self::preference::Preference;
pub(super) use self::restarts::Pace;
use self::restarts::Restarts;
use self::stubborn::{Branches, Verdict};
use self::transpositions::Transpositions;
use super::tuning::backtracking::COMPARED;
use super::{Answer, Board, State, Strategy};

pub(super) struct Backtrack<'a> {
    state: State<'a>,
    preference: Preference,
    dead_end: DeadEnd,
    branches: Branches,
    nogoods: Nogoods,
    transpositions: Transpositions,
    /// Set while the current state is known to fail.
    failure: Option<Failure>,
    in_core: Marks,
    restarts: Restarts,
    log: Log,
    failures: u64,
}

struct Failure {
    core: Vec<usize>,
    /// Its step in the log.
    step: u32,
    is_new: bool,
}

impl<'a> Backtrack<'a> {
    pub(super) fn new(board: &'a Board, pace: Pace, seed: u64, memory: usize) -> Self {
        Self {
            state: State::new(board),
            preference: Preference::new(board, seed),
            dead_end: DeadEnd::new(board),
            branches: Branches::new(board),
            nogoods: Nogoods::new(board, memory / 2),
            transpositions: Transpositions::within(memory / 2),
            failure: None,
            in_core: Marks::new(board.places()),
            restarts: Restarts::new(pace, seed),
            log: Log::within(0),
            failures: 0,
        }
    }

    /// Logs its failures for a certificate, as long as that takes no more than `memory`.
    pub(super) fn logging(self, memory: usize) -> Self {
        Self { log: Log::within(memory), ..self }
    }

    fn step(&mut self, meter: &Meter) -> Option<Answer> {
        if let Some(failure) = self.failure.take() {
            return self.backtrack(failure, meter);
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
        let recalled =
            self.transpositions.recall(&mut self.state).or_else(|| self.nogoods.recall(&mut self.state, transition));
        self.failure = recalled.map(|(core, step)| Failure { core, step, is_new: false });
    }

    fn fail_at_dead_end(&mut self) {
        self.restarts.note_dead_end(&mut self.state);
        let core = self.dead_end.rewind_to_siphon(&mut self.state);
        let step = self.log.add(&mut self.state, core.iter().map(|&place| Ground::Blocks { place: place as u32 }));
        self.failure = Some(Failure { core, step, is_new: true });
    }

    /// Goes back to before the last firing that has a part in the failure, and takes the next branch there.
    fn backtrack(&mut self, Failure { core, step, is_new }: Failure, meter: &Meter) -> Option<Answer> {
        self.failures += 1;
        self.restarts.note_failure();
        self.in_core.assign(&core);
        backjump(&mut self.state, &self.in_core);
        if is_new {
            if Transpositions::suits(self.state.board()) && self.nogoods.is_broad(self.state.board(), &core) {
                self.transpositions.remember(&mut self.state, &core, step);
            } else {
                self.nogoods.remember(&mut self.state, &core, step);
            }
        }
        let Some(failed) = self.state.undo() else {
            return Some(Answer::Core(core, self.log.refutation(step, self.state.board(), meter.budget())));
        };
        match self.branches.after_failure(&mut self.state, failed, (&core, step), &mut self.preference) {
            Verdict::Try(transition) => self.fire(transition),
            Verdict::Exhausted(core) => {
                let step = self.log.add(&mut self.state, self.branches.grounds().iter().copied());
                self.failure = Some(Failure { core, step, is_new: true });
            }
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
            if let Some(answer) = self.step(meter) {
                return Ok(answer);
            }
            meter.spend(self.state.take_work())?;
        }
    }

    fn longest(&self) -> &[usize] {
        std::cmp::max_by_key(self.restarts.longest(), self.state.path(), |path| path.len())
    }

    fn steps(&self) -> (&'static str, u64) {
        ("failures", self.failures)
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
