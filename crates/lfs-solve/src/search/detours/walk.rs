//! Fills a first draft up to the length of X, by random walks that favour the transitions that are behind but may
//! exceed any count.

use fastrand::Rng;

use super::ledger::Ledger;
use crate::search::tuning::detours::{CATCHING_UP, HEADS, STEPS_EACH};
use crate::search::{Board, State};

pub(super) struct Walks<'a> {
    head: Vec<usize>,
    started: usize,
    steps_left: u64,
    state: State<'a>,
    ledger: Ledger,
    /// The sequence that came closest to X.
    best: Vec<usize>,
    fewest_wrong: u64,
}

impl<'a> Walks<'a> {
    /// `head` must be legal.
    pub(super) fn new(board: &'a Board, head: &[usize]) -> Self {
        let (state, ledger) =
            (State::with_counts(board, vec![u64::MAX; board.transitions()]), Ledger::new(&board.counts, head));
        Self {
            head: head.to_vec(),
            started: 0,
            steps_left: 0,
            state,
            best: head.to_vec(),
            fewest_wrong: ledger.wrong(),
            ledger,
        }
    }

    /// The best walk, once all have ended.
    pub(super) fn result(&self) -> Option<&[usize]> {
        (self.steps_left == 0 && self.started == HEADS.len()).then_some(&self.best)
    }

    /// Returns the work done.
    pub(super) fn step(&mut self, rng: &mut Rng) -> usize {
        let board = self.state.board();
        if self.steps_left == 0 {
            let start = &self.head[..self.head.len() * HEADS[self.started] / 100];
            self.state.follow(start);
            self.ledger = Ledger::new(&board.counts, start);
            // What backtracking has found is within X, which makes it worth more than its count of errors shows.
            if self.started == 1 {
                self.fewest_wrong = self.fewest_wrong * 2 / 3;
            }
            (self.started, self.steps_left) = (self.started + 1, 1 + STEPS_EACH * board.firings);
        }
        self.steps_left -= 1;
        let to_come = 1.0 - self.state.path().len() as f32 / board.firings as f32;
        let urge = |&transition: &usize| {
            let expected = to_come * board.counts[transition] as f32;
            let lag = (-self.ledger.error(transition) as f32 - expected) / (1.0 + expected).sqrt();
            // The largest of such sums is a draw with odds that are exponential in the lag.
            (CATCHING_UP * lag - (-rng.f32().ln()).ln(), transition)
        };
        match self.state.enabled().iter().map(urge).max_by(|one, other| one.0.total_cmp(&other.0)) {
            Some((_, transition)) if to_come > 0.0 && self.steps_left > 0 => {
                self.state.fire(transition);
                self.ledger.book(transition, 1);
            }
            _ => self.retreat(to_come <= 0.0, rng),
        }
        6 * self.state.enabled().len() + self.state.take_work()
    }

    /// Backs away from a dead end: mostly a little, and now and then a long way.
    fn retreat(&mut self, is_complete: bool, rng: &mut Rng) {
        if self.ledger.wrong() < self.fewest_wrong {
            self.fewest_wrong = self.ledger.wrong();
            self.state.path().clone_into(&mut self.best);
            self.state.add_work(self.best.len() / 8);
        }
        if is_complete {
            self.steps_left = 0;
        }
        (0..(2.0 / rng.f32()) as usize)
            .map_while(|_| self.state.undo())
            .for_each(|undone| self.ledger.book(undone, -1));
    }
}
