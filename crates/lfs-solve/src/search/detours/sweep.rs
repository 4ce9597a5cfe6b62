//! Goes over one draft again and again, and takes the detours that come back.

use fastrand::Rng;

use super::draft::Draft;
use super::moves::Moves;
use crate::search::Board;
use crate::search::tuning::detours::WEIGHING;

pub(super) struct Sweep<'a> {
    draft: Draft<'a>,
    moves: Moves<'a>,
    rng: Rng,
    /// The firings swept in all, and when the draft had its fewest wrong firings.
    swept: u64,
    best_at: u64,
    fewest_wrong: u64,
}

impl<'a> Sweep<'a> {
    /// `firings` must be legal.
    pub(super) fn new(board: &'a Board, firings: &[usize], mut rng: Rng) -> Self {
        let draft = Draft::new(board, firings);
        Self {
            fewest_wrong: draft.ledger.wrong(),
            draft,
            moves: Moves::new(board, rng.fork()),
            rng,
            swept: 0,
            best_at: 0,
        }
    }

    pub(super) fn solution(&self) -> Option<&[usize]> {
        (self.draft.ledger.wrong() == 0).then(|| self.draft.firings())
    }

    /// The closer a draft has come, the longer it is worth waiting for.
    pub(super) fn has_stalled(&self) -> bool {
        self.swept > 3 * self.best_at + 10_000_000 / (self.fewest_wrong + 20)
    }

    /// Returns the work done.
    pub(super) fn step(&mut self) -> usize {
        self.swept += 1;
        let mut work = if self.swept.is_multiple_of(WEIGHING) { self.draft.ledger.weigh() } else { 0 };
        let was_at_end = self.draft.next().is_none();
        if let Some(edits) = self.moves.advance(&mut self.draft) {
            self.draft.take(&edits);
            if self.draft.ledger.wrong() < self.fewest_wrong {
                (self.fewest_wrong, self.best_at) = (self.draft.ledger.wrong(), self.swept);
            }
            work += self.draft.firings().len() / 16;
        } else if was_at_end {
            work += self.draft.rewind(&mut self.rng);
        }
        work + self.moves.take_work()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::order;
    use crate::testing::{assert_legal, solvable, tight_instances};

    #[test]
    fn a_draft_stays_legal_and_mostly_becomes_a_solution() {
        let (mut tried, mut solved) = (0, 0);
        for instance in tight_instances(400).filter(solvable) {
            let board = Board::new(&instance).unwrap();
            let mut sweep = Sweep::new(&board, &[], Rng::with_seed(1));
            while sweep.solution().is_none() && sweep.swept < 1000 {
                sweep.step();
            }
            let (firings, mut drafted) = (order::from_firings(sweep.draft.firings().iter().copied()), instance.clone());
            drafted.counts = order::tally(&firings, instance.transitions());
            assert_legal(&drafted, &firings);
            assert_eq!(sweep.solution().is_some(), drafted.counts == instance.counts);
            (tried, solved) = (tried + 1, solved + usize::from(sweep.solution().is_some()));
        }
        assert!(4 * solved > 3 * tried, "{solved} of {tried}");
    }
}
