//! Joins paths and cycles into one sequence.

use lfs_internal::Lists;
use lfs_net::{Sequence, TransitionId};

use super::trails::{Graph, Trails};
use crate::order;

/// Writes the trails down in a legal order.
pub(super) struct Splicer<'a> {
    graph: &'a Graph,
    trails: &'a Trails,
    /// For each vertex, the cycles through it, with the position of the edge that leaves it.
    cycles_at: Lists<(usize, usize)>,
    /// For each vertex, how many of those have been looked at.
    seen: Vec<usize>,
    written: Vec<bool>,
    sequence: Sequence,
    /// Single firings that follow `sequence`. They wait here since they may turn out to be the start of a repeat.
    pending: Vec<usize>,
}

/// The first pass over a trail, which stops for the cycles that it meets.
struct Pass {
    trail: usize,
    first: usize,
    done: usize,
    interrupted: bool,
}

impl<'a> Splicer<'a> {
    pub(super) fn new(graph: &'a Graph, trails: &'a Trails) -> Self {
        let is_cycle = |edges: &[usize]| graph.sources[edges[0]] == graph.targets[edges[edges.len() - 1]];
        let numbered: Lists<_> = trails.edges.iter().map(|edges| edges.iter().copied().enumerate()).collect();
        let cycles_at = numbered.transposed(graph.outside + 1, |trail, &(position, edge)| {
            is_cycle(&trails.edges[trail]).then_some((graph.sources[edge], (trail, position)))
        });
        let (seen, written) = (vec![0; graph.outside + 1], trails.edges.iter().map(|edges| !is_cycle(edges)).collect());
        Self { graph, trails, cycles_at, seen, written, sequence: Sequence::new(), pending: Vec::new() }
    }

    pub(super) fn splice(mut self, tokens: &[i128]) -> Sequence {
        let paths: Vec<_> = (0..self.written.len()).filter(|&trail| self.written[trail]).collect();
        // Cycles come first, while every token is still at home. Paths need no token but their own.
        for vertex in (0..=self.graph.outside).filter(|&vertex| tokens.get(vertex).is_none_or(|&tokens| tokens > 0)) {
            while let Some(pass) = self.next_cycle(vertex) {
                self.write(pass);
            }
        }
        paths.into_iter().for_each(|trail| self.write(Pass { trail, first: 0, done: 0, interrupted: false }));
        self.flush();
        self.sequence
    }

    fn next_cycle(&mut self, vertex: usize) -> Option<Pass> {
        while let Some(&(trail, first)) = self.cycles_at[vertex].get(self.seen[vertex]) {
            self.seen[vertex] += 1;
            if !std::mem::replace(&mut self.written[trail], true) {
                return Some(Pass { trail, first, done: 0, interrupted: false });
            }
        }
        None
    }

    fn write(&mut self, pass: Pass) {
        let mut passes = vec![pass];
        while let Some(pass) = passes.last_mut() {
            let edges = &self.trails.edges[pass.trail];
            let edge = |step: usize| edges[(pass.first + step) % edges.len()];
            let is_path = self.graph.sources[edge(0)] != self.graph.targets[edge(edges.len() - 1)];
            let stops_here = pass.done > 0 && (pass.done < edges.len() || is_path);
            if stops_here && let Some(cycle) = self.next_cycle(self.graph.targets[edge(pass.done - 1)]) {
                pass.interrupted = true;
                passes.push(cycle);
            } else if pass.done < edges.len() {
                self.pending.push(edge(pass.done));
                pass.done += 1;
            } else {
                let mut times = self.trails.times[pass.trail];
                if pass.interrupted || times == 1 {
                    times -= 1;
                } else {
                    self.pending.truncate(self.pending.len() - edges.len());
                }
                if times > 0 {
                    self.flush();
                    self.sequence.push_repeat(times, order::from_firings((0..edges.len()).map(edge)));
                }
                passes.pop();
            }
        }
    }

    fn flush(&mut self) {
        self.pending.drain(..).for_each(|edge| self.sequence.push(TransitionId::new(edge)));
    }
}
