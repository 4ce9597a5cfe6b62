//! A key for every firing, and for each place the firings that visit it, in the order of their keys.

use fastrand::Rng;
use lfs_internal::IndexSet;

use crate::search::Board;
use crate::search::tuning::min_conflicts::{GAIN, KEPT};

pub(super) const END_OF_KEYS: u64 = 1 << 62;

/// The low bits of a key hold its firing's number, so that no two keys are equal.
const FIRING_BITS: u64 = (1 << 24) - 1;

/// A firing at one of its places.
#[derive(Clone, Copy)]
struct Visit {
    key: u64,
    need: i64,
    change: i64,
    /// The cost of each token that it lacks.
    weight: f32,
}

impl Visit {
    fn shortfall(&self, tokens: i64) -> i64 {
        if self.need == 0 { 0 } else { (self.need - tokens).max(0) }
    }
}

pub(super) struct Permutation<'a> {
    board: &'a Board,
    /// Each firing's transition and key.
    firings: Vec<(usize, u64)>,
    visits: Vec<Vec<Visit>>,
    /// The places at which some firing lacks tokens.
    short: IndexSet,
    /// The visits of the firing that is taken out.
    moving: Vec<Visit>,
}

impl<'a> Permutation<'a> {
    /// Spreads each transition's firings evenly over the keys.
    pub(super) fn new(board: &'a Board, rng: &mut Rng) -> Self {
        let (mut firings, mut visits) = (Vec::new(), vec![Vec::new(); board.places()]);
        for (transition, &count) in board.counts.iter().enumerate() {
            for rank in 0..count {
                let slot = END_OF_KEYS / count;
                let key = (rank * slot + rng.u64(..slot)) & !FIRING_BITS | firings.len() as u64;
                firings.push((transition, key));
                for arc in &board.arcs[transition] {
                    visits[arc.place].push(Visit { key, need: arc.need, change: arc.change, weight: 1.0 });
                }
            }
        }
        visits.iter_mut().for_each(|visits| visits.sort_unstable_by_key(|visit| visit.key));
        let mut permutation = Self { board, firings, visits, short: IndexSet::new(board.places()), moving: Vec::new() };
        (0..board.places()).for_each(|place| permutation.review(place));
        permutation
    }

    pub(super) fn firings(&self) -> usize {
        self.firings.len()
    }

    pub(super) fn short_places(&self) -> usize {
        self.short.items().len()
    }

    /// The transitions in the order of their keys. It is legal if no place is short.
    pub(super) fn order(&self) -> Vec<usize> {
        let mut firings = self.firings.clone();
        firings.sort_unstable_by_key(|&(_, key)| key);
        firings.into_iter().map(|(transition, _)| transition).collect()
    }

    /// The ranks of the visits that lack tokens at a place.
    fn lacking(&self, place: usize) -> impl Iterator<Item = usize> {
        let mut tokens = self.board.tokens[place];
        self.visits[place].iter().enumerate().filter_map(move |(rank, visit)| {
            let lacks = visit.shortfall(tokens) > 0;
            tokens += visit.change;
            lacks.then_some(rank)
        })
    }

    fn review(&mut self, place: usize) {
        let is_short = self.lacking(place).next().is_some();
        match (self.short.contains(place), is_short) {
            (false, true) => self.short.insert(place),
            (true, false) => self.short.remove(place),
            _ => {}
        }
    }

    /// Picks a shortfall and makes it weigh more. Returns a firing whose move could mend it: the one that lacks the
    /// tokens, one that takes them before, or one that brings them after. Some place must be short.
    pub(super) fn blame(&mut self, rng: &mut Rng) -> usize {
        let place = self.short.items()[rng.usize(..self.short_places())];
        let lacking = self.lacking(place).enumerate().filter(|&(seen, _)| rng.usize(..=seen) == 0).last();
        let (_, rank) = lacking.expect("a short place has a visit that lacks tokens");
        let visits = &mut self.visits[place];
        visits[rank].weight += GAIN;
        let neighbour = match rng.u8(..10) {
            0..3 => None,
            3..6 => nearby(visits[..rank].iter().rev().filter(|visit| visit.change < 0), rng),
            _ => nearby(visits[rank + 1..].iter().filter(|visit| visit.change > 0), rng),
        };
        (neighbour.unwrap_or(&visits[rank]).key & FIRING_BITS) as usize
    }

    /// Removes a firing, and lists the keys at which the cost of putting it back changes. Returns the visits read.
    pub(super) fn take_out(&mut self, firing: usize, breaks: &mut Vec<(u64, f32)>) -> usize {
        let ((transition, key), mut read) = (self.firings[firing], 0);
        breaks.clear();
        for arc in &self.board.arcs[transition] {
            let visits = &mut self.visits[arc.place];
            let moving = visits.remove(visits.partition_point(|visit| visit.key < key));
            let mut tokens = self.board.tokens[arc.place];
            for other in visits.iter() {
                // What changes when the moving firing goes from just before the other to just after it.
                let theirs = other.shortfall(tokens) - other.shortfall(tokens + moving.change);
                let ours = moving.shortfall(tokens + other.change) - moving.shortfall(tokens);
                if theirs != 0 || ours != 0 {
                    breaks.push((other.key, other.weight * theirs as f32 + moving.weight * ours as f32));
                }
                tokens += other.change;
            }
            read += visits.len() + 4;
            self.moving.push(moving);
        }
        read
    }

    pub(super) fn put_back(&mut self, firing: usize, key: u64) {
        let (board, key) = (self.board, key & !FIRING_BITS | firing as u64);
        self.firings[firing].1 = key;
        for arc in board.arcs[self.firings[firing].0].iter().rev() {
            let visits = &mut self.visits[arc.place];
            let moving = self.moving.pop().expect("each arc's visit was taken out");
            visits.insert(visits.partition_point(|visit| visit.key < key), Visit { key, ..moving });
            self.review(arc.place);
        }
    }

    /// Lets the weights fall back a little. Returns the work done.
    pub(super) fn fade(&mut self) -> usize {
        self.visits.iter_mut().flatten().map(|visit| visit.weight = 1.0 + (visit.weight - 1.0) * KEPT).count()
    }
}

/// The first with chance 1/2, the second with 1/4, and so on.
fn nearby<'a>(visits: impl Iterator<Item = &'a Visit>, rng: &mut Rng) -> Option<&'a Visit> {
    visits.take(1 + rng.u32(..).trailing_zeros() as usize).last()
}
