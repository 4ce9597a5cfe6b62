//! Greedy best-first search on markings, with deferred evaluation and preferred operators as in Fast Downward (Helmert
//! 2006). It is complete: when it runs out of markings, the goal is out of reach.

mod frontier;
pub(crate) mod reading;
mod store;
mod stubborn;

use lfs_internal::Meter;
use lfs_net::Stop;
use rustc_hash::FxHashSet;

use self::frontier::{Edge, Frontier, Queue};
use self::store::Store;
use self::stubborn::Stubborn;
use crate::relax::Relaxation;
use crate::system::{Need, Shift, System};

/// Markings are numbered in 32 bits, and each takes more than 16 bytes.
const MOST_MEMORY: u64 = 16 << 32;

/// The work of queueing or storing something.
const BOOKKEEPING: u64 = 25;

/// What to look for.
pub(crate) struct Goal<'a> {
    pub(crate) system: &'a System,
    /// The transitions that may fire.
    pub(crate) allowed: &'a [bool],
    pub(crate) start: &'a [u64],
    /// At most one need for each place. The first that is unmet is worked on first.
    pub(crate) needs: Vec<Need>,
}

/// How a search estimates the distance to its goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Guide {
    /// The tokens that are missing or too many. It is quick.
    Tokens,
    /// The length of a relaxed plan. It sees detours and dead ends.
    Plan,
    /// The tokens, and between equals the plan. A plan does not see that a goal takes many rounds.
    TokensThenPlan,
}

/// How a search ended.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum End {
    /// These firings lead to the goal.
    Found(Vec<usize>),
    /// Nothing does.
    Exhausted,
    /// Nothing does within 64 bits of tokens.
    Overflowed,
    OutOfMemory,
}

/// A search that can be paused.
pub(crate) struct Search<'a> {
    goal: Goal<'a>,
    /// The goal's need at each place.
    need_at: Vec<Need>,
    /// Places on which no more than so many tokens make a difference.
    saturations: Vec<(usize, u64)>,
    guide: Guide,
    relaxation: Option<Relaxation<'a>>,
    stubborn: Stubborn<'a>,
    store: Store,
    /// How each stored marking but the first was reached.
    arrivals: Vec<Edge>,
    frontier: Frontier,
    /// The pairs of an estimate and a transition that have been queued.
    tried: FxHashSet<(u32, u32)>,
    marking: Vec<u64>,
    enabled: Vec<usize>,
    rng: fastrand::Rng,
    memory: usize,
    started: bool,
    overflowed: bool,
}

impl<'a> Search<'a> {
    pub(crate) fn new(goal: Goal<'a>, guide: Guide, memory: usize, seed: u64) -> Self {
        let mut need_at = Need::nothing(goal.start.len());
        goal.needs.iter().for_each(|&need| need_at[need.place] = need);
        Self {
            saturations: need_at.iter().filter_map(|need| Some((need.place, goal.system.saturation(need)?))).collect(),
            need_at,
            guide,
            relaxation: (guide != Guide::Tokens).then(|| Relaxation::new(goal.system)),
            stubborn: Stubborn::new(goal.system),
            store: Store::new(goal.start),
            arrivals: Vec::new(),
            frontier: Frontier::default(),
            tried: FxHashSet::default(),
            marking: goal.start.to_vec(),
            enabled: Vec::new(),
            rng: fastrand::Rng::with_seed(seed),
            memory: memory.min(usize::try_from(MOST_MEMORY).unwrap_or(usize::MAX)),
            started: false,
            overflowed: false,
            goal,
        }
    }

    /// Goes on until the search ends, or the meter reads `until`.
    pub(crate) fn run(&mut self, meter: &mut Meter, until: u64) -> Result<Option<End>, Stop> {
        while meter.spent() < until {
            meter.charge(BOOKKEEPING * 4 + self.marking.len() as u64 / 2)?;
            let arrival = if std::mem::replace(&mut self.started, true) {
                let Some(edge) = self.frontier.pop() else {
                    return Ok(Some(if self.overflowed { End::Overflowed } else { End::Exhausted }));
                };
                self.store.load(edge.from, &mut self.marking);
                self.overflowed |= !self.goal.system.fire(edge.transition as usize, &mut self.marking);
                self.saturations.iter().for_each(|&(place, most)| self.marking[place] = self.marking[place].min(most));
                Some(edge)
            } else {
                None
            };
            let Some(number) = self.store.insert(&self.marking) else { continue };
            self.arrivals.extend(arrival);
            let Some(wanted) = self.goal.needs.iter().find_map(|need| need.wants(&self.marking)) else {
                return Ok(Some(End::Found(self.way_to(number))));
            };
            meter.charge(self.expand(number, wanted))?;
            // A vector that grows doubles, so stop at half.
            if self.memory_held() > self.memory / 2 {
                return Ok(Some(End::OutOfMemory));
            }
        }
        Ok(None)
    }

    /// Queues the firings worth trying at the current marking, and returns the work done.
    fn expand(&mut self, from: u32, wanted: Shift) -> u64 {
        let Goal { system, allowed, needs: ref goal, .. } = self.goal;
        let mut work = goal.len() as u64 / 2;
        let mut plan_length = None;
        if let Some(relaxation) = &mut self.relaxation {
            relaxation.explore(&self.marking, allowed);
            work += system.size();
            plan_length = relaxation.plan(&self.marking, goal);
            if plan_length.is_none() {
                return work;
            }
        }
        work += self.stubborn.list(&self.marking, wanted, allowed, &mut self.enabled);
        let here: u128 = goal.iter().map(|need| u128::from(need.distance(self.marking[need.place]))).sum();
        for &transition in &self.enabled {
            let (tokens, noise) = (self.distance_after(transition, here), self.rng.u32(..));
            let rank = match plan_length.map(|length| squeeze(length.into())) {
                Some(length) if self.guide == Guide::Plan => [length, tokens << 8 | noise >> 24],
                Some(length) => [tokens, length << 8 | noise >> 24],
                None => [tokens, noise],
            };
            let edge = Edge { from, transition: transition as u32 };
            self.frontier.push(Queue::All, rank, edge);
            if self.relaxation.as_ref().is_some_and(|relaxation| relaxation.is_planned(transition)) {
                self.frontier.push(Queue::Planned, rank, edge);
            }
            if self.tried.insert((rank[0], edge.transition)) {
                self.frontier.push(Queue::Novel, rank, edge);
            }
        }
        work + BOOKKEEPING * self.enabled.len() as u64
    }

    /// The tokens by which the marking misses the goal after `transition`, if it misses it by `here` now.
    fn distance_after(&self, transition: usize, here: u128) -> u32 {
        squeeze(self.goal.system.touches(transition).iter().fold(here, |distance, touch| {
            let (need, tokens) = (self.need_at[touch.need.place], self.marking[touch.need.place]);
            let after = touch.after(tokens).unwrap_or(u64::MAX);
            distance + u128::from(need.distance(after)) - u128::from(need.distance(tokens))
        }))
    }

    fn way_to(&self, mut number: u32) -> Vec<usize> {
        let mut way = Vec::new();
        while let Some(edge) = number.checked_sub(1).map(|index| self.arrivals[index as usize]) {
            way.push(edge.transition as usize);
            number = edge.from;
        }
        way.reverse();
        way
    }

    fn memory_held(&self) -> usize {
        let pairs = self.arrivals.capacity() + self.tried.capacity();
        self.store.memory() + self.frontier.memory() + pairs * size_of::<Edge>()
    }
}

/// A distance in 24 bits. One that is longer is beyond a search anyway.
fn squeeze(distance: u128) -> u32 {
    distance.min((1 << 24) - 1) as u32
}
