//! Ways beside the draft that have not come back to it yet.

use crate::search::Board;

/// A set of places in one word. It may seem to hold more than it does.
#[inline]
pub(super) fn bit(place: usize) -> u64 {
    1 << (place % 64)
}

#[derive(Clone, Copy, Default)]
pub(super) struct Detour {
    /// Which [`Differences`] are its own. Those at 0 are the draft's, so they are all 0.
    pub(super) slot: usize,
    /// The places where it has more tokens than the draft, and where it has any other number.
    pub(super) surplus: u64,
    pub(super) differing: u64,
    /// The sum of the differences in tokens, and their hash.
    pub(super) distance: i64,
    pub(super) hash: u64,
    /// What its counts would add to the draft's cost.
    pub(super) cost: f32,
    /// Lower is better.
    pub(super) rank: f32,
    /// A part of its rank that it hands on to the detours that grow from it.
    pub(super) handicap: f32,
    /// Its last edit in the beam's list, counted from 1.
    pub(super) trail: usize,
    /// It has yet to try its own additions.
    pub(super) is_fresh: bool,
}

/// A detour's marking and counts, less the draft's.
#[derive(Default)]
pub(super) struct Differences {
    pub(super) tokens: Sparse,
    pub(super) counts: Sparse,
}

impl Differences {
    pub(super) fn new(board: &Board) -> Self {
        let zeros = |len| Sparse { values: vec![0; len], nonzero: Vec::new() };
        Self { tokens: zeros(board.places()), counts: zeros(board.transitions()) }
    }

    /// Becomes `parent` with one firing more or less. The distance then must fit in 16 bits.
    pub(super) fn derive(&mut self, parent: &Self, board: &Board, transition: usize, firings: i16) {
        self.counts.assign(&parent.counts, [(transition, firings)]);
        let changes = board.arcs[transition].iter().map(|arc| (arc.place, firings * arc.change as i16));
        self.tokens.assign(&parent.tokens, changes);
    }
}

/// A vector that is mostly 0: read like a dense one, and copied like a sparse one.
#[derive(Default)]
pub(super) struct Sparse {
    values: Vec<i16>,
    nonzero: Vec<usize>,
}

impl Sparse {
    #[inline]
    pub(super) fn get(&self, key: usize) -> i64 {
        self.values[key].into()
    }

    pub(super) fn nonzero(&self) -> &[usize] {
        &self.nonzero
    }

    /// Becomes `other` plus `changes`, which has no key twice.
    fn assign(&mut self, other: &Self, changes: impl IntoIterator<Item = (usize, i16)>) {
        self.nonzero.iter().for_each(|&key| self.values[key] = 0);
        self.nonzero.clone_from(&other.nonzero);
        self.nonzero.iter().for_each(|&key| self.values[key] = other.values[key]);
        for (key, change) in changes {
            self.nonzero.extend((self.values[key] == 0).then_some(key));
            self.values[key] = self.values[key].wrapping_add(change);
        }
        self.nonzero.retain(|&key| self.values[key] != 0);
    }
}
