//! A lower bound on the makespan of any schedule that passes through a state.

use lfs_internal::Lists;
use lfs_net::Budget;

use super::state::State;
use crate::timed::{Ticks, TimedNet};
use crate::work::{self, Pool};

/// Only the busiest pools are worth their time.
const MOST_POOLS: usize = 16;

pub(crate) struct Estimator {
    /// For each place that must end empty, the least time that a token there still needs.
    tails: Vec<Option<Ticks>>,
    /// Places that nothing can lower, or nothing can raise, each with the range from which its goal is within reach.
    ranges: Vec<(usize, i64, i64)>,
    /// The units of each pool, and the work that may lie beyond the makespan.
    pools: Vec<(i128, i128)>,
    /// For each entry of a state's tokens: pools, and the work that one of it is sure to cause there.
    causes: Lists<(usize, i128)>,
    /// For each place: pools, and the units that a token stands for.
    units: Lists<(usize, i128)>,
}

impl Estimator {
    /// `counts` are those of a schedule, and only tell which pools are busy.
    pub(crate) fn new(net: &TimedNet, counts: &[usize], budget: &Budget) -> Self {
        let mut pools = work::pools(net, budget);
        pools.sort_by_cached_key(|pool| -pool.work(counts) / pool.units);
        pools.truncate(MOST_POOLS);
        let effects: Vec<_> = net.steps.iter().map(|step| step.effect()).collect();
        let has_counts = net.has_counts();
        let causes = |pool: &Pool| -> Vec<(usize, i128)> {
            if has_counts {
                pool.works.iter().map(|&(step, work)| (net.places.len() + step, work)).collect()
            } else {
                pool.potentials(net, &effects).into_iter().enumerate().collect()
            }
        };
        let by_entry = |lists: Lists<(usize, i128)>| {
            let entries = net.places.len() + net.steps.len();
            lists.transposed(entries, |pool, &(entry, number)| (number > 0).then_some((entry, (pool, number))))
        };
        let mut ranges: Vec<_> = net.places.iter().map(|place| place.last.map(|last| (last, last))).collect();
        for &(place, change) in effects.iter().flatten() {
            ranges[place] = ranges[place].map(|(least, most)| if change > 0 { (0, most) } else { (least, i64::MAX) });
        }
        let ranges = ranges.into_iter().enumerate().filter_map(|(place, range)| Some((place, range?.0, range?.1)));
        let tails = work::tails(net).into_iter().zip(&net.places);
        Self {
            tails: tails.map(|(tail, place)| (place.last == Some(0)).then_some(tail)).collect(),
            ranges: ranges.filter(|&(_, least, most)| least > 0 || most < i64::MAX).collect(),
            pools: pools.iter().map(|pool| (pool.units, pool.overhang(net))).collect(),
            causes: by_entry(pools.iter().map(causes).collect()),
            units: by_entry(pools.iter().map(|pool| pool.weights.iter().copied()).collect()),
        }
    }

    /// The bound on all schedules.
    pub(crate) fn at_start(&self, net: &TimedNet) -> Ticks {
        self.estimate(&State::initial(net)).0
    }

    /// Roughly the work of an estimate.
    pub(super) fn cost(&self) -> usize {
        self.causes.items().len() / 2 + 8 * self.pools.len()
    }

    /// The bound, and the sum of the pools' own bounds.
    pub(super) fn estimate(&self, state: &State) -> (Ticks, Ticks) {
        if self.ranges.iter().any(|&(place, least, most)| !(least..=most).contains(&state.tokens[place])) {
            return (Ticks::MAX, 0);
        }
        let mut bound = state.end;
        let mut works = [0; MOST_POOLS];
        for (entry, &tokens) in state.tokens.iter().enumerate().filter(|&(_, &tokens)| tokens > 0) {
            self.causes[entry].iter().for_each(|&(pool, work)| works[pool] += work * i128::from(tokens));
            if let Some(Some(tail)) = self.tails.get(entry) {
                bound = bound.max(state.now + tail);
            }
        }
        for coming in &state.coming {
            let busy = i128::from(coming.tokens) * i128::from(coming.ready - state.now);
            self.units[coming.place].iter().for_each(|&(pool, units)| works[pool] += units * busy);
            bound = self.tails[coming.place].map_or(bound, |tail| bound.max(coming.ready + tail));
        }
        let mut load: Ticks = 0;
        for (&(units, overhang), work) in self.pools.iter().zip(works) {
            let work = (work - overhang).clamp(0, 1 << 62) as u64;
            let end = state.now + work.div_ceil(units as u64) as Ticks;
            bound = bound.max(end);
            load = load.saturating_add(end);
        }
        (bound, load)
    }
}
