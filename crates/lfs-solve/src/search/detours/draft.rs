//! A legal sequence whose counts are close to X, with a cursor that moves along it.

use fastrand::Rng;

use super::ledger::Ledger;
use crate::search::Board;

/// One firing more or less.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    /// The firing that it comes before, or that is struck out.
    pub(super) position: usize,
    pub(super) transition: usize,
    /// 1 or -1.
    pub(super) firings: i32,
}

pub(super) struct Draft<'a> {
    board: &'a Board,
    firings: Vec<usize>,
    pub(super) ledger: Ledger,
    cursor: usize,
    /// The marking at the cursor.
    pub(super) tokens: Vec<i64>,
}

impl<'a> Draft<'a> {
    /// `firings` must be legal.
    pub(super) fn new(board: &'a Board, firings: &[usize]) -> Self {
        let ledger = Ledger::new(&board.counts, firings);
        Self { board, firings: firings.to_vec(), ledger, cursor: 0, tokens: board.tokens.clone() }
    }

    pub(super) fn firings(&self) -> &[usize] {
        &self.firings
    }

    pub(super) fn cursor(&self) -> usize {
        self.cursor
    }

    pub(super) fn previous(&self) -> Option<usize> {
        self.cursor.checked_sub(1).map(|before| self.firings[before])
    }

    pub(super) fn next(&self) -> Option<usize> {
        self.firings.get(self.cursor).copied()
    }

    /// Moves the cursor over the next firing.
    pub(super) fn pass(&mut self) {
        self.shift(self.firings[self.cursor], 1);
        self.cursor += 1;
    }

    /// Makes the edits, which lie in order before the cursor or at it.
    pub(super) fn take(&mut self, edits: &[Edit]) {
        let start = edits.first().map_or(self.cursor, |edit| edit.position);
        let (mut stretch, mut copied) = (Vec::new(), start);
        for &Edit { position, transition, firings } in edits {
            stretch.extend_from_slice(&self.firings[copied..position]);
            stretch.extend((firings > 0).then_some(transition));
            copied = position + usize::from(firings < 0);
            self.ledger.book(transition, firings);
            self.shift(transition, firings.into());
        }
        stretch.extend_from_slice(&self.firings[copied..self.cursor]);
        let end = std::mem::replace(&mut self.cursor, start + stretch.len());
        self.firings.splice(start..end, stretch);
    }

    /// Takes the cursor to the start. Neighbours that may be swapped mostly are, so that each sweep meets other
    /// markings. Returns the work done.
    pub(super) fn rewind(&mut self, rng: &mut Rng) -> usize {
        self.tokens.copy_from_slice(&self.board.tokens);
        for second in 1..self.firings.len() {
            let (early, late) = (self.firings[second - 1], self.firings[second]);
            if rng.u8(..4) > 0 && self.is_enabled(late) {
                self.shift(late, 1);
                if self.is_enabled(early) {
                    self.firings.swap(second - 1, second);
                    continue;
                }
                self.shift(late, -1);
            }
            self.shift(early, 1);
        }
        self.tokens.copy_from_slice(&self.board.tokens);
        self.cursor = 0;
        16 * self.firings.len() + self.tokens.len()
    }

    fn is_enabled(&self, transition: usize) -> bool {
        self.board.arcs[transition].iter().all(|arc| self.tokens[arc.place] >= arc.need)
    }

    fn shift(&mut self, transition: usize, firings: i64) {
        self.board.arcs[transition].iter().for_each(|arc| self.tokens[arc.place] += firings * arc.change);
    }
}
