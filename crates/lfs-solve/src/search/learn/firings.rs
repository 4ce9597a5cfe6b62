//! Numbers the firings of X. Those of one transition are alike, so they are taken to fire in the order of their numbers.

use std::ops::Range;

use crate::certificate::Firing;
use crate::search::Board;

pub(super) struct Firings<'a> {
    pub(super) board: &'a Board,
    /// For each transition, its first firing.
    firsts: Vec<usize>,
    transitions: Vec<usize>,
}

impl<'a> Firings<'a> {
    pub(super) fn new(board: &'a Board) -> Self {
        let (mut firsts, mut transitions) = (Vec::new(), Vec::new());
        for (transition, &count) in board.counts.iter().enumerate() {
            firsts.push(transitions.len());
            transitions.extend((0..count).map(|_| transition));
        }
        Self { board, firsts, transitions }
    }

    pub(super) fn len(&self) -> usize {
        self.transitions.len()
    }

    pub(super) fn transition(&self, firing: usize) -> usize {
        self.transitions[firing]
    }

    pub(super) fn of(&self, transition: usize) -> Range<usize> {
        self.firsts[transition]..self.firsts[transition] + self.board.counts[transition] as usize
    }

    pub(super) fn name(&self, firing: usize) -> Firing {
        let transition = self.transition(firing);
        Firing { transition, earlier: (firing - self.firsts[transition]) as u64 }
    }

    /// The firings that lower a place, and those that raise it, each with by how much.
    pub(super) fn takers_and_givers(&self, place: usize) -> [Vec<(usize, i64)>; 2] {
        let with_amount = |transition: usize, sign: i64| {
            let arc = self.board.arcs[transition].iter().find(|arc| arc.place == place);
            let amount = arc.map_or(0, |arc| sign * arc.change);
            self.of(transition).filter(move |_| amount > 0).map(move |firing| (firing, amount))
        };
        [
            self.board.needs[place].iter().flat_map(|need| with_amount(need.transition, -1)).collect(),
            self.board.raisers[place].iter().flat_map(|&raiser| with_amount(raiser, 1)).collect(),
        ]
    }
}
