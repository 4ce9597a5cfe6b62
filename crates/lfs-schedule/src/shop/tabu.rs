//! Tabu search for shops in which a task needs at most one machine, perhaps one of several.
//!
//! A move takes a task on a critical path to the edge of its block, or one at the edge into it (Zhang and others' N7,
//! 2007), or to the best spot on another machine (Mastrolilli and Gambardella 2000). Moves are rated by the longest
//! path through the tasks that they shift (Balas and Vazacopoulos 1998).

mod graph;

use fastrand::Rng;
use lfs_internal::Meter;
use lfs_net::Stop;

use self::graph::{Graph, Move};
use super::Shop;
use crate::portfolio::{Best, Strategy};
use crate::timed::{Ticks, TimedNet};

/// The slots of the table of forbidden pairs. Two pairs may share one, which only forbids a little more.
const SLOTS: usize = 1 << 16;
/// A task moves at most this far within a block.
const FARTHEST: usize = 32;
/// A move is not taken back for this many iterations, or up to twice as many.
const TENURE: usize = 5;
/// After this many iterations without a record, the search starts again from a good schedule.
const PATIENCE: usize = 8000;
/// The moves at random that then lead away from it.
const KICK: usize = 10;

pub(crate) struct Tabu<'a> {
    net: &'a TimedNet,
    graph: Graph<'a>,
    /// The schedule to which the search returns when it has found no better one for long.
    home: Graph<'a>,
    /// The best since it last did.
    record: Graph<'a>,
    /// Until which iteration a task must not come before another, or return to a mode.
    forbidden: Vec<usize>,
    iteration: usize,
    last_record: usize,
    /// The best makespan when this strategy last looked.
    seen: Ticks,
    path: Vec<usize>,
    rng: Rng,
}

/// The best of the moves so far, ties broken at random.
struct Pick {
    chosen: Option<Move>,
    rating: (bool, Ticks),
    ties: u32,
}

impl<'a> Tabu<'a> {
    /// None unless the shop is of that kind.
    pub(crate) fn new(net: &'a TimedNet, shop: &'a Shop, best: &Best, seed: u64) -> Option<Self> {
        let graph = Graph::new(shop, &best.plan.order)?;
        Some(Self {
            net,
            home: graph.clone(),
            record: graph.clone(),
            graph,
            forbidden: vec![0; SLOTS],
            iteration: 0,
            last_record: 0,
            seen: best.plan.makespan,
            path: Vec::new(),
            rng: Rng::with_seed(seed),
        })
    }

    fn slot(first: usize, second: usize) -> usize {
        (first.wrapping_mul(0x9E37_79B1) >> 7).wrapping_add(second) % SLOTS
    }

    /// The slots of what a move brings about, or with `undo` of what would take it back.
    fn slots(graph: &Graph<'_>, shift: Move, undo: bool) -> impl Iterator<Item = usize> {
        let Move { task, mode, position } = shift;
        let (passed, is_forward) =
            if mode == graph.mode(task) { graph.passed(task, position) } else { (&[][..], false) };
        let pairs = passed.iter().map(move |&other| if is_forward == undo { (task, other) } else { (other, task) });
        let change =
            (mode != graph.mode(task)).then(|| (task, graph.tasks() + if undo { graph.mode(task) } else { mode }));
        pairs.chain(change).map(|(first, second)| Self::slot(first, second))
    }

    /// `at_random` ignores the ratings.
    fn consider(&mut self, shift: Move, estimate: Ticks, at_random: bool, pick: &mut Pick) {
        if !at_random && (false, estimate) > pick.rating {
            return;
        }
        let is_tabu = estimate >= self.record.makespan
            && Self::slots(&self.graph, shift, false).any(|slot| self.forbidden[slot] > self.iteration);
        let rating = if is_tabu || at_random { (true, 0) } else { (false, estimate) };
        if rating < pick.rating {
            (pick.rating, pick.ties) = (rating, 0);
        }
        if rating == pick.rating {
            pick.ties += 1;
            if self.rng.u32(..pick.ties) == 0 {
                pick.chosen = Some(shift);
            }
        }
    }

    /// Makes one move, if there is any, and returns the work.
    fn step(&mut self, at_random: bool) -> usize {
        let mut path = std::mem::take(&mut self.path);
        self.graph.critical_path(&mut self.rng, &mut path);
        let mut pick = Pick { chosen: None, rating: (true, Ticks::MAX), ties: 0 };
        let mut work = 10 * path.len();
        let mut rest = &path[..];
        while !rest.is_empty() {
            let (block, later) = rest.split_at(self.graph.block_length(rest));
            rest = later;
            let last = block.len() - 1;
            let to_back = (last.saturating_sub(FARTHEST)..last).map(|inner| (inner, last));
            let to_front = (2..=last.min(FARTHEST)).map(|inner| (inner, 0));
            let from_front = (1..last.min(FARTHEST)).map(|inner| (0, inner));
            let from_back = (last.saturating_sub(FARTHEST).max(1)..last.saturating_sub(1)).map(|inner| (last, inner));
            for (from, to) in to_back.chain(to_front).chain(from_front).chain(from_back) {
                work += 6 + 4 * from.abs_diff(to);
                if let Some((shift, estimate)) = self.graph.rate_shift(block[from], block[to]) {
                    self.consider(shift, estimate, at_random, &mut pick);
                }
            }
        }
        for &task in &path {
            let current = self.graph.mode(task);
            for mode in (0..self.graph.modes(task)).filter(|&mode| mode != current) {
                work += 40;
                let (shift, estimate) = self.graph.rate_transfer(task, mode);
                self.consider(shift, estimate, at_random, &mut pick);
            }
        }
        self.iteration += 1;
        if let Some(shift) = pick.chosen {
            let until = self.iteration + TENURE + self.rng.usize(..=TENURE);
            Self::slots(&self.graph, shift, true).for_each(|slot| self.forbidden[slot] = until);
            self.graph.apply(shift);
        }
        self.path = path;
        work + 5 * self.graph.tasks()
    }

    /// Goes on from the record if it is about as good as home, or else from home, after a few moves at random.
    fn restart(&mut self, best: Ticks) -> usize {
        if self.record.makespan <= self.home.makespan.max(best + best / 200) {
            self.home.clone_from(&self.record);
        }
        self.graph.clone_from(&self.home);
        let work = (0..KICK).map(|_| self.step(true)).sum();
        self.record.clone_from(&self.graph);
        self.last_record = self.iteration;
        work
    }

    fn search(
        &mut self,
        bound: Ticks,
        meter: &mut Meter,
        found: &mut Ticks,
        order: &mut Vec<usize>,
    ) -> Result<(), Stop> {
        while *found > bound {
            if self.graph.makespan < *found {
                (*found, *order) = (self.graph.makespan, self.graph.order());
                continue;
            }
            if self.graph.makespan < self.record.makespan {
                self.record.clone_from(&self.graph);
                self.last_record = self.iteration;
            }
            let is_stale = self.iteration - self.last_record > PATIENCE;
            meter.spend(if is_stale { self.restart(*found) } else { self.step(false) })?;
        }
        Ok(())
    }
}

impl Strategy for Tabu<'_> {
    fn run(&mut self, best: &mut Best, meter: &mut Meter) -> Result<(), Stop> {
        if best.plan.makespan < self.seen
            && let Some(graph) = Graph::new(self.graph.shop, &best.plan.order)
        {
            self.graph = graph;
        }
        let (mut found, mut order) = (best.plan.makespan, Vec::new());
        let outcome = self.search(best.bound, meter, &mut found, &mut order);
        if !order.is_empty() {
            best.offer(self.net, &order);
        }
        self.seen = best.plan.makespan;
        outcome
    }
}
