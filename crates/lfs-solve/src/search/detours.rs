//! Local search that keeps a sequence legal and gives up X: some transitions fire too often, and some too seldom.
//!
//! It sweeps along this *draft* and takes *detours*: other firings for a stretch, after which the marking is as it was,
//! so the rest stays legal. They are found by beam search. A wrong count gains weight for as long as it stays wrong,
//! as in the breakout method (Morris 1993). This is the strategy for long runs of processes that share variables, where
//! backtracking comes close to the end and is left with counts that fit nowhere.
//!
//! A draft starts as backtracking's longest sequence, filled up by a walk, and is replaced once it stalls.

mod beam;
mod detour;
mod draft;
mod ledger;
mod moves;
mod sweep;
mod walk;

use fastrand::Rng;
use lfs_internal::Meter;
use lfs_net::Stop;

use self::sweep::Sweep;
use self::walk::Walks;
use super::backtrack::{Backtrack, Pace};
use super::{Answer, Board, Strategy};
use crate::search::tuning::detours::{DRAFTING, DRAFTING_EACH};

pub(super) struct Detours<'a> {
    board: &'a Board,
    rng: Rng,
    memory: usize,
    phase: Phase<'a>,
    longest: Vec<usize>,
    drafts: u64,
}

enum Phase<'a> {
    /// With the work that is left for it.
    Backtracking(Box<Backtrack<'a>>, u64),
    Filling(Box<Walks<'a>>),
    Sweeping(Box<Sweep<'a>>),
}

impl<'a> Detours<'a> {
    /// Whether the arcs are light enough for a detour, and the net and X small enough to sweep.
    pub(super) fn suits(board: &Board) -> bool {
        let is_light = board.arcs.items().iter().all(|arc| arc.need.max(arc.change) < 1 << 8);
        is_light && board.places() + board.transitions() < 1 << 16 && board.firings < 1 << 17
    }

    pub(super) fn new(board: &'a Board, seed: u64, memory: usize) -> Self {
        Self {
            board,
            rng: Rng::with_seed(seed),
            memory,
            phase: Phase::first(board, seed, memory),
            longest: Vec::new(),
            drafts: 0,
        }
    }

    fn step(&mut self, meter: &mut Meter) -> Result<Option<Answer>, Stop> {
        match &mut self.phase {
            Phase::Backtracking(backtrack, 0) => {
                if backtrack.longest().len() > self.longest.len() {
                    backtrack.longest().clone_into(&mut self.longest);
                }
                self.drafts += 1;
                self.phase = Phase::Filling(Walks::new(self.board, backtrack.longest()).into());
            }
            Phase::Backtracking(backtrack, work_left) => {
                let before = meter.spent();
                let answer = match meter.within(*work_left, |meter| backtrack.advance(meter)) {
                    // This search keeps no log, so a "no" is left to those that do.
                    Ok(Answer::Core(..)) => Some(Answer::GaveUp),
                    other => other.ok(),
                };
                *work_left = work_left.saturating_sub(meter.spent() - before);
                return answer.map_or_else(|| meter.check().map(|()| None), |answer| Ok(Some(answer)));
            }
            Phase::Filling(walk) => match walk.result() {
                Some(firings) => self.phase = Phase::Sweeping(Sweep::new(self.board, firings, self.rng.fork()).into()),
                None => meter.spend(walk.step(&mut self.rng))?,
            },
            Phase::Sweeping(sweep) => match sweep.solution() {
                Some(order) => return Ok(Some(Answer::Order(order.to_vec()))),
                None if sweep.has_stalled() => self.phase = Phase::first(self.board, self.rng.u64(..), self.memory),
                None => meter.spend(sweep.step())?,
            },
        }
        Ok(None)
    }
}

impl<'a> Phase<'a> {
    fn first(board: &'a Board, seed: u64, memory: usize) -> Self {
        let backtrack = Backtrack::new(board, Pace::HASTY, seed, memory);
        Self::Backtracking(backtrack.into(), DRAFTING + DRAFTING_EACH * board.firings)
    }
}

impl Strategy for Detours<'_> {
    fn advance(&mut self, meter: &mut Meter) -> Result<Answer, Stop> {
        loop {
            if let Some(answer) = self.step(meter)? {
                return Ok(answer);
            }
        }
    }

    fn longest(&self) -> &[usize] {
        &self.longest
    }

    fn steps(&self) -> (&'static str, u64) {
        ("drafts", self.drafts)
    }
}
