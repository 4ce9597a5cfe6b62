//! What is still to do from any marking, at least: along the way of each token, and in each pool of tokens.

use lfs_net::{ArcKind, Budget, NetBuilder, Node, PlaceId};

use crate::timed::{Step, Ticks, TimedNet};

/// A bound is valid after any number of passes. Only a net with cycles needs more than two.
const MOST_PASSES: usize = 20;
/// These keep all sums within 128 bits.
const MOST_UNITS: i128 = 1 << 30;
const MOST_WORK: i128 = 1 << 64;
const LONGEST_TAIL: Ticks = 1 << 60;

/// For each place that must end empty: the least time from when a token is ready there to the end of the schedule.
pub(crate) fn tails(net: &TimedNet) -> Vec<Ticks> {
    let mut tails = vec![0; net.places.len()];
    let order = downstream_first(net);
    for _ in 0..MOST_PASSES {
        let mut changed = false;
        for &place in &order {
            let least = net.takers[place].iter().map(|&taker| tail_of(net, &net.steps[taker], &tails)).min();
            let tail = least.unwrap_or(0).min(LONGEST_TAIL);
            changed |= std::mem::replace(&mut tails[place], tail) != tail;
        }
        if !changed {
            break;
        }
    }
    tails
}

/// The least time from the start of `step` to the end of the schedule.
pub(crate) fn tail_of(net: &TimedNet, step: &Step, tails: &[Ticks]) -> Ticks {
    let onward = step.gives.iter().filter(|give| net.places[give.place].last == Some(0));
    onward.map(|give| give.delay + tails[give.place]).fold(step.length, Ticks::max)
}

/// The places that must end empty, each after those that it leads to, as far as cycles allow.
fn downstream_first(net: &TimedNet) -> Vec<usize> {
    let must_empty = |place: &usize| net.places[*place].last == Some(0);
    let (mut order, mut seen, mut expanded) = (Vec::new(), vec![false; net.places.len()], vec![false; net.steps.len()]);
    let mut stack: Vec<_> = (0..net.places.len()).filter(must_empty).map(|place| (place, false)).collect();
    while let Some((place, is_done)) = stack.pop() {
        if is_done {
            order.push(place);
        } else if !std::mem::replace(&mut seen[place], true) {
            stack.push((place, true));
            for &taker in net.takers[place].iter().filter(|&&taker| !std::mem::replace(&mut expanded[taker], true)) {
                stack.extend(
                    net.steps[taker].gives.iter().map(|give| give.place).filter(must_empty).map(|p| (p, false)),
                );
            }
        }
    }
    order
}

/// A place invariant, seen as a pool of units. A unit is busy from the start of a firing until its token is ready, so
/// the units times the length of a schedule are at least the work of its firings.
pub(crate) struct Pool {
    /// Places, with the units that a token there stands for.
    pub(crate) weights: Vec<(usize, i128)>,
    pub(crate) units: i128,
    /// For each step that gives to the pool, its work.
    pub(crate) works: Vec<(usize, i128)>,
}

impl Pool {
    fn new(net: &TimedNet, weights: Vec<(usize, i128)>) -> Option<Self> {
        let units = weights.iter().map(|&(place, weight)| weight * i128::from(net.marking[place])).sum();
        let is_real = |&(place, weight): &(usize, i128)| weight <= MOST_UNITS && net.is_real(place);
        if !(1..=MOST_UNITS).contains(&units) || !weights.iter().all(is_real) {
            return None;
        }
        let mut works = std::collections::BTreeMap::new();
        for &(place, weight) in &weights {
            for &giver in &net.givers[place] {
                let give = net.steps[giver].give_to(place)?;
                let work = works.entry(giver).or_insert(0);
                *work = MOST_WORK.min(*work + (weight * i128::from(give.weight)).min(units) * i128::from(give.delay));
            }
        }
        Some(Self { weights, units, works: works.into_iter().collect() })
    }

    /// The work of firing each step as often as `counts` says.
    pub(crate) fn work(&self, counts: &[usize]) -> i128 {
        self.works.iter().map(|&(step, work)| work * counts[step] as i128).sum()
    }

    /// The most work that can lie beyond the makespan, in the holds of the last tokens.
    pub(crate) fn overhang(&self, net: &TimedNet) -> i128 {
        let at = |&(place, weight): &(usize, i128)| {
            let beyond = |step: &Step| step.give_to(place).map_or(0, |give| give.delay - step.length);
            let longest = net.givers[place].iter().map(|&giver| beyond(&net.steps[giver])).fold(0, Ticks::max);
            net.places[place].last.map_or(self.units, |last| weight * i128::from(last)) * i128::from(longest)
        };
        self.weights.iter().map(at).sum()
    }

    /// For each place, work that a token there is sure to cause before the goal is reached.
    ///
    /// No firing lowers the sum over all tokens by more than its own work, and the sum is 0 at the goal. These are
    /// feasible duals of the least work under the state equation, raised one at a time.
    pub(crate) fn potentials(&self, net: &TimedNet, effects: &[Vec<(usize, i64)>]) -> Vec<i128> {
        let mut slack = vec![0; net.steps.len()];
        self.works.iter().for_each(|&(step, work)| slack[step] = work);
        let mut potentials = vec![0; net.places.len()];
        let mut columns = vec![Vec::new(); net.places.len()];
        for (step, effect) in effects.iter().enumerate() {
            effect.iter().for_each(|&(place, change)| columns[place].push((step, i128::from(change))));
        }
        let order = downstream_first(net);
        for _ in 0..MOST_PASSES {
            let mut changed = false;
            for &place in &order {
                let room = columns[place].iter().filter(|arc| arc.1 < 0).map(|&(step, change)| slack[step] / -change);
                let rise = room.min().unwrap_or(0).min(MOST_WORK - potentials[place]);
                potentials[place] += rise;
                columns[place].iter().for_each(|&(step, change)| slack[step] += rise * change);
                changed |= rise > 0;
            }
            if !changed {
                break;
            }
        }
        potentials
    }
}

/// The pools of the net: all of one place, and as many others as are quickly found.
pub(crate) fn pools(net: &TimedNet, budget: &Budget) -> Vec<Pool> {
    const MOST_INVARIANTS: usize = 256;
    let mut builder = NetBuilder::new();
    let mut is_constant = vec![true; net.places.len()];
    net.places.iter().for_each(|_| _ = builder.add_place(Node::new(""), 0));
    for step in &net.steps {
        let transition = builder.add_transition(Node::new(""));
        for (place, change) in step.effect() {
            let kind = if change < 0 { ArcKind::Input } else { ArcKind::Output };
            builder.add_arc(kind, PlaceId::new(place), transition, change.unsigned_abs());
            is_constant[place] = false;
        }
    }
    let mut found: Vec<_> = (0..net.places.len()).filter(|&p| is_constant[p]).map(|place| vec![(place, 1)]).collect();
    if let Ok(plain) = builder.build() {
        let invariants = lfs_linear::p_invariants(&plain, found.len() + MOST_INVARIANTS, &budget.share(0.2));
        for terms in invariants.list.iter().map(|invariant| invariant.terms()).filter(|terms| terms.len() > 1) {
            let weights = terms.iter().map(|(place, weight)| Some((place.index(), weight.to_u64()?.into())));
            found.extend(weights.collect::<Option<Vec<_>>>());
        }
    }
    found.into_iter().filter_map(|weights| Pool::new(net, weights)).collect()
}
