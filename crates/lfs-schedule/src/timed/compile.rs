//! Turns the user's net into a [`TimedNet`].
//!
//! Inhibitors and capacities become arcs to a complement place. They are tested against the firings that have started,
//! so the complement's tokens are ready at once.

use std::collections::BTreeSet;

use lfs_net::{Counts, Marking, Net, PlaceId, Time, TransitionId};
use num_integer::Integer;

use super::{Demand, Give, Place, Role, Step, Ticks, TimedNet};
use crate::{MOST_FIRINGS, ScheduleError};

/// With these limits and [`MOST_FIRINGS`], no number of tokens overflows.
const MOST_TOKENS: u64 = 1 << 52;
const MOST_WEIGHT: u64 = 1 << 32;
/// The most that the firings of the first order may take, one after the other.
const MOST_TICKS: Ticks = 1 << 56;

/// What a schedule must end in.
pub(crate) struct Ending {
    /// Whether it must fire the counts of the first order.
    pub(crate) keeps_counts: bool,
    /// For each place, what it must hold, if that is one number.
    pub(crate) last: Vec<Option<u64>>,
    pub(crate) demands: Vec<Demand>,
}

/// The net with a step for each transition that may fire, and the length of a tick. `counts` are the first order's.
pub(crate) fn compile(
    net: &Net,
    start: &Marking,
    counts: &Counts,
    ending: Ending,
) -> Result<(TimedNet, Time), ScheduleError> {
    let fired: Vec<_> = net.transitions().filter(|&t| !ending.keeps_counts || counts[t] > 0).collect();
    let tick = tick(net, &fired).ok_or(ScheduleError::TimeOverflow)?;
    let mut steps = Vec::with_capacity(fired.len());
    let mut step_of = vec![None; net.transitions().len()];
    let mut total: Ticks = 0;
    for &transition in &fired {
        let count = counts[transition] as usize;
        let step = Step { count: ending.keeps_counts.then_some(count), ..step(net, transition, tick)? };
        let longest = step.gives.iter().map(|give| give.delay).fold(step.length, Ticks::max);
        total = total.saturating_add(longest.saturating_mul(count as Ticks));
        step_of[transition.index()] = Some(steps.len());
        steps.push(step);
    }
    if total > MOST_TICKS {
        return Err(ScheduleError::TimeOverflow);
    }
    let (mut places, mut marking) = (Vec::new(), Vec::new());
    for (origin, last) in net.places().zip(ending.last) {
        let last = last.map(|tokens| limited(net, origin, tokens, MOST_TOKENS)).transpose()?;
        places.push(Place { origin, role: Role::Tokens, last });
        marking.push(limited(net, origin, start[origin], MOST_TOKENS)?);
    }
    for origin in net.places() {
        let Some((role, ceiling)) = ceiling(net, origin, marking[origin.index()], &step_of) else { continue };
        let around = [net.consumers(origin), net.producers(origin), net.inhibited(origin)].concat();
        for transition in around.into_iter().map(|arc| arc.0).collect::<BTreeSet<_>>() {
            let Some(step) = step_of[transition.index()].map(|step| &mut steps[step]) else { continue };
            let change = step.change(origin.index());
            let tested = threshold(net, transition, origin).map_or(0, |threshold| ceiling - threshold + 1);
            let needed = tested.max(change).max(0);
            step.takes.extend((needed > 0).then_some((places.len(), needed)));
            step.gives.extend((needed > change).then_some(Give {
                place: places.len(),
                weight: needed - change,
                delay: 0,
            }));
        }
        places.push(Place { origin, role, last: places[origin.index()].last.map(|last| ceiling - last) });
        marking.push(ceiling - marking[origin.index()]);
    }
    Ok((TimedNet::new(steps, places, marking, ending.demands), tick))
}

/// The greatest time of which all durations and holds are multiples.
fn tick(net: &Net, fired: &[TransitionId]) -> Option<Time> {
    let holds = fired.iter().flat_map(|&t| net.outputs(t)).map(|&(place, _)| net.hold(place));
    let (mut above, mut below) = (0u64, 1u64);
    for time in fired.iter().map(|&t| net.duration(t)).chain(holds) {
        above = above.gcd(&time.numerator());
        below = (below / below.gcd(&time.denominator())).checked_mul(time.denominator())?;
    }
    Time::ratio(above.max(1).into(), below.into())
}

fn step(net: &Net, transition: TransitionId, tick: Time) -> Result<Step, ScheduleError> {
    let ticks = |time: Time| {
        let ticks = time.checked_div(tick).and_then(|ticks| Ticks::try_from(ticks.numerator()).ok());
        ticks.filter(|&ticks| ticks <= MOST_TICKS).ok_or(ScheduleError::TimeOverflow)
    };
    let length = ticks(net.duration(transition))?;
    let (mut takes, mut gives) = (Vec::new(), Vec::new());
    for &(place, weight) in net.inputs(transition) {
        takes.push((place.index(), limited(net, place, weight, MOST_WEIGHT)?));
    }
    for &(place, weight) in net.outputs(transition) {
        let weight = limited(net, place, weight, MOST_WEIGHT)?;
        gives.push(Give { place: place.index(), weight, delay: length + ticks(net.hold(place))? });
    }
    Ok(Step { takes, gives, length, parts: vec![(transition, 0)], key: transition, count: None })
}

fn limited(net: &Net, place: PlaceId, number: u64, most: u64) -> Result<i64, ScheduleError> {
    let error = || ScheduleError::TooManyTokens { place: net.node(place).label().into(), most };
    (number <= most).then_some(number as i64).ok_or_else(error)
}

/// The fewest tokens on `place` that inhibit `transition`.
fn threshold(net: &Net, transition: TransitionId, place: PlaceId) -> Option<i64> {
    let arcs = net.inhibitors(transition);
    let found = arcs.binary_search_by_key(&place, |arc| arc.0).ok()?;
    Some(arcs[found].1.min(1 << 60) as i64)
}

/// A number of tokens that `place` never exceeds, if it needs a complement.
fn ceiling(net: &Net, place: PlaceId, tokens: i64, step_of: &[Option<usize>]) -> Option<(Role, i64)> {
    if net.capacity(place).is_none() && net.inhibited(place).is_empty() {
        return None;
    }
    let mut guarded = Some(tokens);
    let mut greatest_rise = 0;
    for &(transition, weight) in net.producers(place).iter().filter(|arc| step_of[arc.0.index()].is_some()) {
        let rise = weight as i64 - net.takes(transition, place) as i64;
        if rise > 0 {
            let after = threshold(net, transition, place).map(|threshold| threshold - 1 + rise);
            guarded = guarded.zip(after).map(|(most, after)| most.max(after));
            greatest_rise = greatest_rise.max(rise);
        }
    }
    let out_of_reach = tokens + greatest_rise * MOST_FIRINGS as i64;
    let kept = net.capacity(place).and_then(|capacity| i64::try_from(capacity).ok()).into_iter().chain(guarded).min();
    Some(kept.filter(|&most| most <= out_of_reach).map_or((Role::Headroom, out_of_reach), |most| (Role::Room, most)))
}
