//! A transposition table (Zobrist 1970): failed states, each by all of its counts.
//!
//! It takes the failures whose core touches most of the net. As [nogoods](super::nogoods) they would seldom match any
//! other state, and yet be looked at all the time. A hash only finds an entry, which is then compared count by count.

use lfs_internal::Lists;
use rustc_hash::FxHashMap;

use crate::search::{Board, State};

#[derive(Default)]
pub(super) struct Transpositions {
    /// By the state's hash: its entry, and its step in the log.
    entries: FxHashMap<u64, (u32, u32)>,
    /// For each entry.
    lefts: Lists<u16>,
    cores: Lists<u32>,
    most_bytes: usize,
}

impl Transpositions {
    pub(super) fn within(most_bytes: usize) -> Self {
        // Entries and the items of lists are numbered in 32 bits.
        Self { most_bytes: most_bytes.min(u32::MAX as usize), ..Self::default() }
    }

    /// Whether the counts fit in an entry.
    pub(super) fn suits(board: &Board) -> bool {
        board.firings <= u64::from(u16::MAX)
    }

    /// Notes that the current state fails with `core`.
    pub(super) fn remember(&mut self, state: &mut State, core: &[usize], step: u32) {
        state.add_work(48 + (state.left().len() + core.len()) / 4);
        self.entries.insert(state.hash(), (self.lefts.len() as u32, step));
        self.lefts.push(state.left().iter().map(|&left| left as u16));
        self.cores.push(core.iter().map(|&place| place as u32));
        let bytes = 48 * self.lefts.len() + size_of_val(self.lefts.items()) + size_of_val(self.cores.items());
        // Growing vectors keep up to as much again spare.
        if 2 * bytes > self.most_bytes {
            *self = Self::within(self.most_bytes);
        }
    }

    /// The core and step with which the current state has failed before.
    pub(super) fn recall(&self, state: &mut State) -> Option<(Vec<usize>, u32)> {
        state.add_work(if self.entries.is_empty() { 0 } else { 8 });
        let &(entry, step) = self.entries.get(&state.hash())?;
        let (left, core) = (&self.lefts[entry as usize], &self.cores[entry as usize]);
        state.add_work(48 + (left.len() + core.len()) / 4);
        let is_same = left.iter().zip(state.left()).all(|(&then, &now)| u64::from(then) == now);
        is_same.then(|| (core.iter().map(|&place| place as usize).collect(), step))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::tight_instances;

    #[test]
    fn a_state_is_recalled_by_its_counts_and_never_by_its_hash_alone() {
        let mut recalled = 0;
        for instance in tight_instances(200) {
            let mut board = Board::new(&instance).unwrap();
            board.hashes.fill(0);
            let (mut state, mut table) = (State::new(&board), Transpositions::within(1 << 20));
            let Some(&first) = state.enabled().first() else { continue };
            table.remember(&mut state, &[0], 7);
            state.fire(first);
            assert_eq!(table.recall(&mut state), None);
            state.undo();
            assert_eq!(table.recall(&mut state), Some((vec![0], 7)));
            recalled += 1;
        }
        assert!(recalled > 50);
    }
}
