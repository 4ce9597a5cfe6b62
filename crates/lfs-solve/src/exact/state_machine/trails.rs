//! Splits a state machine's counts into paths and cycles.

use lfs_internal::{Lists, Meter};
use lfs_net::Stop;

use crate::instance::{Instance, Link};

/// Places are vertices and transitions are edges. One more vertex, the outside, has tokens to spare and stands in for
/// a missing input or output.
pub(super) struct Graph {
    pub(super) sources: Vec<usize>,
    pub(super) targets: Vec<usize>,
    leaving: Lists<usize>,
    pub(super) outside: usize,
}

impl Graph {
    pub(super) fn of(instance: &Instance) -> Self {
        let outside = instance.places();
        let ends = |weight: fn(&Link) -> u64| -> Vec<usize> {
            let end = |links: &[_]| links.iter().find(|link| weight(link) > 0).map_or(outside, |link| link.place);
            instance.links.iter().map(end).collect()
        };
        let (sources, targets) = (ends(|link| link.need), ends(|link| link.give));
        let by_edge: Lists<usize> = sources.iter().map(|&source| [source]).collect();
        let leaving = by_edge.transposed(outside + 1, |edge, &source| Some((source, edge)));
        Self { sources, targets, leaving, outside }
    }
}

/// Paths and cycles, each with the number of tokens that take it.
pub(super) struct Trails {
    pub(super) edges: Lists<usize>,
    pub(super) times: Vec<u64>,
}

/// Splits the counts into trails.
pub(super) struct Splitter<'a> {
    graph: &'a Graph,
    left: Vec<u64>,
    /// For each vertex, how many more firings leave it than enter it.
    surplus: Vec<i128>,
    /// For each vertex, how many of its edges are used up.
    spent: Vec<usize>,
    walk: Vec<usize>,
    /// For each vertex on the walk, where the walk leaves it.
    left_at: Vec<Option<usize>>,
    trails: Trails,
}

impl<'a> Splitter<'a> {
    pub(super) fn new(graph: &'a Graph, instance: &Instance) -> Self {
        let vertices = graph.outside + 1;
        let mut surplus = vec![0; vertices];
        for (edge, &count) in instance.counts.iter().enumerate() {
            surplus[graph.sources[edge]] += i128::from(count);
            surplus[graph.targets[edge]] -= i128::from(count);
        }
        let (spent, left_at) = (vec![0; vertices], vec![None; vertices]);
        let trails = Trails { edges: Lists::new(), times: Vec::new() };
        Self { graph, left: instance.counts.clone(), surplus, spent, walk: Vec::new(), left_at, trails }
    }

    pub(super) fn split(mut self, meter: &mut Meter) -> Result<Trails, Stop> {
        for start in 0..=self.graph.outside {
            while self.surplus[start] > 0 {
                let end = self.walk_from(start, meter)?;
                let tokens = self.surplus[start].min(-self.surplus[end]);
                let times = self.take_trail(0, u64::try_from(tokens).unwrap_or(u64::MAX));
                self.surplus[start] -= i128::from(times);
                self.surplus[end] += i128::from(times);
            }
        }
        // Every vertex is balanced now, so a walk can only end where it began, with all its cycles taken out.
        (0..=self.graph.outside).try_for_each(|start| self.walk_from(start, meter).map(drop))?;
        Ok(self.trails)
    }

    /// Walks until a vertex that is owed a token or has no way out, and takes out each cycle that closes on the way.
    fn walk_from(&mut self, mut at: usize, meter: &mut Meter) -> Result<usize, Stop> {
        while let Some(edge) = self.way_out(at).filter(|_| self.surplus[at] >= 0) {
            meter.spend(8)?;
            self.left_at[at] = Some(self.walk.len());
            self.walk.push(edge);
            at = self.graph.targets[edge];
            if let Some(cycle) = self.left_at[at] {
                self.take_trail(cycle, u64::MAX);
            }
        }
        Ok(at)
    }

    fn way_out(&mut self, vertex: usize) -> Option<usize> {
        let edges = &self.graph.leaving[vertex];
        self.spent[vertex] += edges[self.spent[vertex]..].iter().take_while(|&&edge| self.left[edge] == 0).count();
        edges.get(self.spent[vertex]).copied()
    }

    /// Makes the end of the walk a trail, as often as its counts allow up to `most`.
    fn take_trail(&mut self, from: usize, most: u64) -> u64 {
        let times = self.walk[from..].iter().fold(most, |times, &edge| times.min(self.left[edge]));
        for &edge in &self.walk[from..] {
            self.left[edge] -= times;
            self.left_at[self.graph.sources[edge]] = None;
        }
        self.trails.edges.push(self.walk.drain(from..));
        self.trails.times.push(times);
        times
    }
}
