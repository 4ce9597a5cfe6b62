//! A timed marking.

use crate::timed::{Ticks, TimedNet};

/// Tokens that are not ready yet.
#[derive(Clone, Copy)]
pub(super) struct Coming {
    pub(super) place: usize,
    pub(super) ready: Ticks,
    pub(super) tokens: i64,
}

#[derive(Clone)]
pub(super) struct State {
    /// The marking, with the tokens that are coming. If the counts are given, what is left of them follows.
    pub(super) tokens: Box<[i64]>,
    /// By place, and the latest first.
    pub(super) coming: Vec<Coming>,
    /// The start of the last firing.
    pub(super) now: Ticks,
    /// When all firings so far have ended.
    pub(super) end: Ticks,
    /// No schedule through this state ends sooner.
    pub(super) bound: Ticks,
    /// Of states with one bound, that with less load seems better.
    pub(super) load: Ticks,
    /// The entry of its parent among the paths; once it is kept, its own.
    pub(super) path: u32,
    /// The last firing.
    pub(super) step: u32,
}

impl State {
    pub(super) fn initial(net: &TimedNet) -> Self {
        let left = net.steps.iter().filter_map(|step| step.count).map(|count| count as i64);
        let tokens = net.marking.iter().copied().chain(left).collect();
        Self { tokens, coming: Vec::new(), now: 0, end: 0, bound: 0, load: 0, path: u32::MAX, step: 0 }
    }

    /// How often `step` has yet to fire, if the counts are given.
    fn left(&self, net: &TimedNet, step: usize) -> Option<i64> {
        self.tokens.get(net.places.len() + step).copied()
    }

    pub(super) fn is_goal(&self, net: &TimedNet) -> bool {
        self.tokens[net.places.len()..].iter().all(|&left| left == 0) && net.is_goal(&self.tokens)
    }

    /// Whether the goal needs another firing of `step`, which must be the only taker of its places.
    pub(super) fn must_fire(&self, net: &TimedNet, step: usize) -> bool {
        let has_surplus =
            |&(place, _): &(usize, i64)| net.places[place].last.is_some_and(|last| self.tokens[place] > last);
        self.left(net, step).map_or_else(|| net.steps[step].takes.iter().any(has_surplus), |left| left > 0)
    }

    /// When `step` can start, if it can be the next to fire.
    pub(super) fn start_of(&self, net: &TimedNet, step: usize) -> Option<Ticks> {
        if self.left(net, step) == Some(0) || !net.steps[step].is_enabled(&self.tokens) {
            return None;
        }
        let ready = |&(place, weight): &(usize, i64)| {
            let mut spare = self.tokens[place] - weight;
            let is_needed = |coming: &&Coming| {
                spare -= coming.tokens;
                spare < 0
            };
            self.coming_to(place).find(is_needed).map(|coming| coming.ready)
        };
        Some(net.steps[step].takes.iter().filter_map(ready).fold(self.now, Ticks::max))
    }

    fn coming_to(&self, place: usize) -> impl Iterator<Item = &Coming> {
        let first = self.coming.partition_point(|coming| coming.place < place);
        self.coming[first..].iter().take_while(move |coming| coming.place == place)
    }

    pub(super) fn after(&self, net: &TimedNet, index: usize, start: Ticks) -> Self {
        let step = &net.steps[index];
        let mut tokens = self.tokens.clone();
        step.fire(&mut tokens);
        if let Some(left) = tokens.get_mut(net.places.len() + index) {
            *left -= 1;
        }
        let mut coming = Vec::with_capacity(self.coming.len() + step.gives.len());
        coming.extend(self.coming.iter().filter(|coming| coming.ready > start));
        for give in step.gives.iter().filter(|give| give.delay > 0 && !net.takers[give.place].is_empty()) {
            let new = Coming { place: give.place, ready: start + give.delay, tokens: give.weight };
            coming.insert(coming.partition_point(|old: &Coming| (old.place, new.ready) < (new.place, old.ready)), new);
        }
        Self { tokens, coming, now: start, end: self.end.max(start + step.length), step: index as u32, ..*self }
    }

    /// Whether all that can follow `other` can follow this state, no later.
    pub(super) fn dominates(&self, other: &Self) -> bool {
        if self.now > other.now || self.end > other.end {
            return false;
        }
        for ours in self.coming.chunk_by(|a, b| a.place == b.place) {
            let mut late = 0;
            for coming in ours.iter().take_while(|coming| coming.ready > other.now) {
                late += coming.tokens;
                let as_late = other.coming_to(coming.place).take_while(|theirs| theirs.ready >= coming.ready);
                if late > as_late.map(|theirs| theirs.tokens).sum() {
                    return false;
                }
            }
        }
        self.tokens == other.tokens
    }
}
