//! Nogood recording (Dechter 1990): remembers failed states, each by only what its core depends on.
//!
//! On the places of a core, a state is given by the counts left of the transitions that touch them; all others may
//! differ. Of a transition that lowers none of those places, more may be left: its firings can be struck from any
//! solution, which then starts with their tokens already there. Of one that only takes from them, fewer may be left:
//! the missing firings could be added at the end, where the state equation has tokens for them. States are compared
//! count by count, so no hash can make a false "no".

use lfs_internal::Marks;

use crate::search::tuning::backtracking::{BROAD_PERCENT, FIRST_NOGOODS};
use crate::search::{Board, State};

/// A failed state has `least..=most` firings of this transition left.
#[derive(Clone, Copy)]
struct Bound {
    transition: usize,
    least: u64,
    most: u64,
}

struct Nogood {
    /// The first is watched: the nogood is looked at when that count falls to `most`. It never falls later than the
    /// counts that are below their `least`, so no match is missed after undoing.
    bounds: Vec<Bound>,
    core: Vec<usize>,
    /// Its step in the log.
    step: u32,
    last_used: u64,
}

impl Nogood {
    fn bytes(&self) -> usize {
        128 + size_of_val(&self.bounds[..]) + size_of_val(&self.core[..])
    }
}

pub(super) struct Nogoods {
    all: Vec<Nogood>,
    /// For each transition, the nogoods that watch it, each with the count that it waits for.
    watches: Vec<Vec<(u64, usize)>>,
    limit: usize,
    bytes: usize,
    most_bytes: usize,
    clock: u64,
    in_core: Marks,
    seen: Marks,
}

impl Nogoods {
    pub(super) fn new(board: &Board, most_bytes: usize) -> Self {
        Self {
            all: Vec::new(),
            watches: vec![Vec::new(); board.transitions()],
            limit: FIRST_NOGOODS,
            bytes: 0,
            most_bytes,
            clock: 0,
            in_core: Marks::new(board.places()),
            seen: Marks::new(board.transitions()),
        }
    }

    /// Notes that the current state fails with `core`, if the last firing lowered a place of it.
    pub(super) fn remember(&mut self, state: &mut State, core: &[usize], step: u32) {
        let mut bounds = self.bounds(state, core);
        state.add_work(64 + 12 * bounds.len());
        let is_watchable = |bound: &Bound, fired| bound.transition == fired && bound.most == state.left()[fired];
        let latest = state.path().last().and_then(|&fired| bounds.iter().position(|bound| is_watchable(bound, fired)));
        let Some(latest) = latest else { return };
        bounds.swap(0, latest);
        self.clock += 1;
        let nogood = Nogood { bounds, core: core.to_vec(), step, last_used: self.clock };
        self.bytes += nogood.bytes();
        self.watches[nogood.bounds[0].transition].push((nogood.bounds[0].most, self.all.len()));
        self.all.push(nogood);
        if self.all.len() > self.limit || self.bytes > self.most_bytes {
            state.add_work(32 * self.all.len());
            self.forget_half();
        }
    }

    /// Whether most transitions touch `core`, so that its nogood would say little more than the state does.
    pub(super) fn is_broad(&mut self, board: &Board, core: &[usize]) -> bool {
        self.seen.clear();
        let needing = core.iter().flat_map(|&place| &board.needs[place]);
        100 * needing.filter(|need| self.seen.insert(need.transition)).count() >= BROAD_PERCENT * board.transitions()
    }

    fn bounds(&mut self, state: &State, core: &[usize]) -> Vec<Bound> {
        let board = state.board();
        self.in_core.assign(core);
        self.seen.clear();
        let needing = core.iter().flat_map(|&place| &board.needs[place]).map(|need| need.transition);
        let bound = |transition: usize| {
            let arcs = || board.arcs[transition].iter().filter(|arc| self.in_core.contains(arc.place));
            let left = state.left()[transition];
            let least = if arcs().all(|arc| arc.need + arc.change == 0) { 0 } else { left };
            let most = if arcs().all(|arc| arc.change >= 0) { board.counts[transition] } else { left };
            (least > 0 || most < board.counts[transition]).then_some(Bound { transition, least, most })
        };
        needing.filter(|&transition| self.seen.insert(transition)).filter_map(bound).collect()
    }

    /// The core and step of a remembered nogood that the state matches now that `fired` has fired.
    pub(super) fn recall(&mut self, state: &mut State, fired: usize) -> Option<(Vec<usize>, u32)> {
        let left = state.left();
        let mut watches = std::mem::take(&mut self.watches[fired]);
        let (mut matched, mut work) = (None, watches.len() / 2);
        watches.retain(|&(awaited, index)| {
            if awaited != left[fired] || matched.is_some() {
                return true;
            }
            let bounds = &mut self.all[index].bounds;
            let mismatch =
                bounds.iter().position(|bound| !(bound.least..=bound.most).contains(&left[bound.transition]));
            work += 8 + mismatch.unwrap_or(bounds.len());
            match mismatch {
                None => matched = Some(index),
                Some(at) if left[bounds[at].transition] > bounds[at].most => {
                    bounds.swap(0, at);
                    self.watches[bounds[0].transition].push((bounds[0].most, index));
                    return false;
                }
                // The same bound is likely to fail next time, so it moves to the front.
                Some(at) => bounds.swap(1, at),
            }
            true
        });
        self.watches[fired] = watches;
        state.add_work(work);
        let nogood = &mut self.all[matched?];
        nogood.last_used = self.clock;
        Some((nogood.core.clone(), nogood.step))
    }

    fn forget_half(&mut self) {
        self.all.sort_by_key(|nogood| (self.clock - nogood.last_used + 256) * nogood.bounds.len() as u64);
        self.limit += self.all.len() / 16;
        self.all.truncate(self.all.len() / 2);
        self.bytes = self.all.iter().map(Nogood::bytes).sum();
        self.watches.iter_mut().for_each(Vec::clear);
        for (index, nogood) in self.all.iter().enumerate() {
            self.watches[nogood.bounds[0].transition].push((nogood.bounds[0].most, index));
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::search::backtrack::dead_end::DeadEnd;
    use crate::search::{random_dead_ends, rest_of};
    use crate::testing::fails_on;

    #[test]
    fn every_state_that_matches_a_nogood_fails() {
        let (mut rng, mut matches) = (Rng::with_seed(1), 0);
        random_dead_ends(|instance, state| {
            let mut nogoods = Nogoods::new(state.board(), 1 << 20);
            let core = DeadEnd::new(state.board()).rewind_to_siphon(state);
            nogoods.remember(state, &core, 0);
            for _ in 0..8 {
                state.follow(&[]);
                while let Some(&next) = rng.choice(state.enabled()) {
                    state.fire(next);
                    if let Some((core, _)) = nogoods.recall(state, next) {
                        assert!(fails_on(&rest_of(instance, state), &core), "{instance:?}");
                        matches += 1;
                    }
                }
            }
        });
        assert!(matches > 500);
    }
}
