//! Beam search on timed markings, for any net. Each pass is twice as wide as the last; one that drops no state is a
//! proof. The bounds are of the kind that Xiong and Zhou (1998) gave A*: each pool's remaining work.
//!
//! A state follows from its parent by one firing, which starts as soon as it can but no sooner than the one before.
//! Every schedule in the order of its starts is such a path, or is beaten by one.

mod estimate;
mod state;

use std::hash::BuildHasher;

use lfs_internal::Meter;
use lfs_net::Stop;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(crate) use self::estimate::Estimator;
use self::state::State;
use crate::MOST_FIRINGS;
use crate::portfolio::{Best, Strategy};
use crate::timed::{Ticks, TimedNet};

/// States, none of which dominates another.
#[derive(Default)]
struct Front(FxHashMap<u64, Vec<State>>);

impl Front {
    fn dominates(&self, hash: u64, state: &State) -> bool {
        self.0.get(&hash).is_some_and(|rivals| rivals.iter().any(|rival| rival.dominates(state)))
    }

    /// Returns the number of states that it was compared with.
    fn insert(&mut self, hash: u64, state: State) -> usize {
        let rivals = self.0.entry(hash).or_insert_with(|| Vec::with_capacity(1));
        if !rivals.iter().any(|rival| rival.dominates(&state)) {
            rivals.retain(|rival| !state.dominates(rival));
            rivals.push(state);
        }
        rivals.len()
    }
}

pub(crate) struct Beam<'a> {
    net: &'a TimedNet,
    estimator: &'a Estimator,
    /// Whether a step is the only taker of all its places.
    is_unrivalled: Vec<bool>,
    /// The most states that a layer, the next one, and those remembered may each hold.
    most_states: usize,
    width: usize,
    /// What is left to expand of the states after `depth` firings.
    layer: Vec<State>,
    /// The firings that have yet to follow the last of them.
    untried: Vec<(Ticks, usize)>,
    depth: usize,
    next: Front,
    added: usize,
    /// States of earlier layers, where firings can lead back to a marking.
    earlier: Front,
    remembered: usize,
    /// For each state that was kept, the entry of its parent and its step.
    paths: Vec<(u32, u32)>,
    /// The least bound of a state that this pass has dropped.
    dropped: Ticks,
}

impl<'a> Beam<'a> {
    pub(crate) fn new(net: &'a TimedNet, estimator: &'a Estimator, memory: usize) -> Self {
        let is_alone = |take: &(usize, i64)| net.takers[take.0].len() == 1;
        Self {
            net,
            estimator,
            is_unrivalled: net.steps.iter().map(|step| step.takes.iter().all(is_alone)).collect(),
            most_states: (memory / 4 / (8 * State::initial(net).tokens.len() + 512)).max(4),
            width: 1,
            layer: vec![State::initial(net)],
            untried: Vec::new(),
            depth: 0,
            next: Front::default(),
            added: 0,
            earlier: Front::default(),
            remembered: 0,
            paths: Vec::new(),
            dropped: Ticks::MAX,
        }
    }

    /// The steps that are worth firing next, with their starts.
    fn choices(&self, state: &State) -> Vec<(Ticks, usize)> {
        let steps = 0..self.net.steps.len();
        let mut choices: Vec<_> = steps.filter_map(|step| Some((state.start_of(self.net, step)?, step))).collect();
        // A step that has to fire, and takes nothing from any other, loses nothing by starting as soon as it can.
        let is_due = |&(_, step): &(Ticks, usize)| self.is_unrivalled[step] && state.must_fire(self.net, step);
        if let Some(due) = choices.iter().copied().filter(is_due).min() {
            choices.retain(|&choice| choice.0 < due.0 || choice == due);
        }
        choices
    }

    /// Makes one child of the layer's last state, and returns the work done. A large net's state has too many children
    /// for one turn, or for the memory.
    fn expand(&mut self, best: &mut Best) -> usize {
        let Some(state) = self.layer.last() else { return 0 };
        let mut work = 0;
        if self.untried.is_empty() {
            self.untried = self.choices(state);
            self.untried.reverse();
            work += 2 * self.net.steps.len();
        }
        if let Some((start, step)) = self.untried.pop() {
            let mut child = state.after(self.net, step, start);
            (child.bound, child.load) = self.estimator.estimate(&child);
            child.bound = child.bound.max(state.bound);
            work += 100 + child.tokens.len() + self.estimator.cost() + self.admit(child, best);
        }
        if self.untried.is_empty() {
            self.layer.pop();
        }
        work
    }

    /// Returns the work done.
    fn admit(&mut self, child: State, best: &mut Best) -> usize {
        if child.bound >= best.plan.makespan {
            return 0;
        }
        if child.is_goal(self.net) {
            best.offer(self.net, &self.path_to(&child));
            return 0;
        }
        let hash = FxBuildHasher.hash_one(&child.tokens);
        if self.earlier.dominates(hash, &child) {
            return 0;
        }
        let rivals = self.next.insert(hash, child);
        self.added += 1;
        if self.added > self.most_states {
            for state in self.narrowed() {
                self.next.insert(FxBuildHasher.hash_one(&state.tokens), state);
            }
        }
        60 + 10 * rivals
    }

    fn path_to(&self, state: &State) -> Vec<usize> {
        let entries = std::iter::successors(Some((state.path, state.step)), |&(parent, _)| {
            self.paths.get(parent as usize).copied()
        });
        let mut order: Vec<_> = entries.map(|(_, step)| step as usize).collect();
        order.reverse();
        order
    }

    /// Takes the best states out of the next layer, and drops the others.
    fn narrowed(&mut self) -> Vec<State> {
        let mut states: Vec<_> = self.next.0.drain().flat_map(|(_, states)| states).collect();
        states.sort_by_key(|state| (state.bound, state.load));
        self.dropped = states.get(self.width).map_or(self.dropped, |state| state.bound.min(self.dropped));
        states.truncate(self.width);
        self.added = 0;
        states
    }

    fn descend(&mut self, best: &Best) {
        self.layer = self.narrowed();
        self.depth += 1;
        // Firings that take no time may go on for ever.
        if self.depth >= MOST_FIRINGS.min(4 * best.plan.order.len() + 16 * self.width) {
            self.dropped = self.layer.drain(..).map(|state| state.bound).fold(self.dropped, Ticks::min);
        }
        for state in &mut self.layer {
            self.paths.push((state.path, state.step));
            state.path = self.paths.len() as u32 - 1;
            if !self.net.has_counts() && self.remembered < self.most_states {
                self.earlier.insert(FxBuildHasher.hash_one(&state.tokens), state.clone());
                self.remembered += 1;
            }
        }
    }
}

impl Strategy for Beam<'_> {
    fn run(&mut self, best: &mut Best, meter: &mut Meter) -> Result<(), Stop> {
        const MOST_PATHS: usize = 1 << 22;
        loop {
            while !self.layer.is_empty() {
                let work = self.expand(best);
                if self.layer.is_empty() {
                    self.descend(best);
                }
                meter.spend(work)?;
            }
            best.prove(self.dropped);
            if best.is_optimal() || self.width > self.most_states / 2 || self.paths.len() > MOST_PATHS {
                return Ok(());
            }
            self.width *= 2;
            self.layer = vec![State::initial(self.net)];
            (self.depth, self.remembered, self.dropped) = (0, 0, Ticks::MAX);
            self.earlier.0.clear();
            self.paths.clear();
        }
    }
}
