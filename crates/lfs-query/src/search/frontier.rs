//! The firings that a search has yet to try. Several queues take turns, so no one estimate can lead it astray for long.
//!
//! This is alternation (Röger and Helmert 2010), with a queue for novelty (Lipovetzky and Geffner 2017).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A firing at a stored marking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub(super) from: u32,
    pub(super) transition: u32,
}

/// Which edges a queue holds.
#[derive(Clone, Copy)]
pub(super) enum Queue {
    /// Every edge. The search is exhausted when this queue is.
    All,
    /// Those that the relaxed plan suggests.
    Planned,
    /// Those that lead to something not seen before at the same estimate.
    Novel,
}

/// Lower is better; the first entry counts most.
pub(super) type Rank = [u32; 2];

#[derive(Default)]
pub(super) struct Frontier {
    queues: [BinaryHeap<Reverse<(Rank, Edge)>>; 3],
    turn: usize,
}

impl Frontier {
    pub(super) fn push(&mut self, queue: Queue, rank: Rank, edge: Edge) {
        self.queues[queue as usize].push(Reverse((rank, edge)));
    }

    pub(super) fn pop(&mut self) -> Option<Edge> {
        while !self.queues[Queue::All as usize].is_empty() {
            self.turn = (self.turn + 1) % self.queues.len();
            if let Some(Reverse((_, edge))) = self.queues[self.turn].pop() {
                return Some(edge);
            }
        }
        None
    }

    /// The bytes held.
    pub(super) fn memory(&self) -> usize {
        self.queues.iter().map(BinaryHeap::capacity).sum::<usize>() * size_of::<(Rank, Edge)>()
    }
}
