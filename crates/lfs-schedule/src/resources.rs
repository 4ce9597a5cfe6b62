//! Finds the resources of a schedule, and who has them when.

use std::collections::{BTreeMap, VecDeque};

use lfs_internal::Marks;
use lfs_net::{Firing, Marking, Net, Time};

use crate::problem::counts_of;
use crate::timed::{Ending, Ticks, TimedNet, compile};
use crate::{Booking, Resource, ScheduleError};

/// How many steps back a give looks for the take that it answers.
const MOST_UPSTREAM: usize = 32;

/// Units that the firing `taker` takes, and that are ready again `delay` after the start of `giver`.
struct Loan {
    taker: usize,
    giver: usize,
    units: i64,
    delay: Ticks,
}

/// The resources of a legal schedule, in the net's order: of one that repeats, if it has a `beat`.
pub fn resources(
    net: &Net,
    start: &Marking,
    firings: &[Firing],
    beat: Option<Time>,
) -> Result<Vec<Resource>, ScheduleError> {
    let counts = counts_of(net, &firings.iter().map(|firing| firing.transition).collect())?;
    let ending = Ending { keeps_counts: true, last: vec![None; net.places().len()], demands: Vec::new() };
    let (plain, tick) = compile(net, start, &counts, ending)?;
    let after =
        |firing: usize, delay: Ticks| firings[firing].start.checked_add(tick.checked_mul(delay.unsigned_abs().into())?);
    let order = plain.steps_of(firings.iter().map(|firing| firing.transition));
    let ends = order.iter().enumerate().filter_map(|(firing, &step)| after(firing, plain.steps[step].length));
    let makespan = ends.max().unwrap_or_default();
    let mut resources: Vec<Resource> = Vec::new();
    for (index, loans) in loans(&plain, &order).into_iter().enumerate() {
        let booking = |loan: Loan| {
            let until = after(loan.giver, loan.delay)?;
            let until = if beat.is_some() { until } else { until.min(makespan) };
            Some(Booking { firing: loan.taker, units: loan.units as u64, until })
        };
        let mut bookings =
            loans.into_iter().map(booking).collect::<Option<Vec<_>>>().ok_or(ScheduleError::TimeOverflow)?;
        bookings.retain(|booking| booking.until > firings[booking.firing].start);
        bookings.sort_by_key(|booking| booking.firing);
        let busy = |booking: &Booking| {
            booking.units as f64 * (booking.until.to_f64() - firings[booking.firing].start.to_f64())
        };
        let (place, units) = (plain.places[index].origin, plain.marking[index] as u64);
        let load = bookings.iter().map(busy).sum::<f64>() / units as f64 / beat.unwrap_or(makespan).to_f64();
        resources.extend((!bookings.is_empty()).then_some(Resource { place, units, load, bookings }));
    }
    resources.sort_by_key(|resource| resource.place);
    resources.dedup_by_key(|resource| resource.place);
    Ok(resources)
}

/// Whether each place ends as it began, and never holds more.
fn lenders(net: &TimedNet, order: &[usize]) -> Vec<bool> {
    let mut lends: Vec<_> = (0..net.places.len()).map(|place| net.is_real(place)).collect();
    let mut marking = net.marking.clone();
    for step in order.iter().map(|&step| &net.steps[step]) {
        step.fire(&mut marking);
        step.gives.iter().for_each(|give| lends[give.place] &= marking[give.place] <= net.marking[give.place]);
    }
    (0..lends.len()).map(|place| lends[place] && marking[place] == net.marking[place]).collect()
}

/// For each place. A give answers the oldest take of the nearest step upstream, itself first.
fn loans(net: &TimedNet, order: &[usize]) -> Vec<Vec<Loan>> {
    let lends = lenders(net, order);
    let mut loans: Vec<_> = net.places.iter().map(|_| Vec::new()).collect();
    // By place and step: firings, and the units that they still have.
    let mut open: BTreeMap<(usize, usize), VecDeque<(usize, i64)>> = BTreeMap::new();
    let mut seen = Marks::new(net.steps.len());
    for (firing, &index) in order.iter().enumerate() {
        let step = &net.steps[index];
        for &(place, weight) in step.takes.iter().filter(|take| lends[take.0]) {
            let (returned, kept) = (weight.min(weight + step.change(place)), -step.change(place));
            if let Some(give) = step.give_to(place) {
                loans[place].push(Loan { taker: firing, giver: firing, units: returned, delay: give.delay });
            }
            if kept > 0 {
                open.entry((place, index)).or_default().push_back((firing, kept));
            }
        }
        for give in step.gives.iter().filter(|give| lends[give.place] && step.change(give.place) > 0) {
            let (place, mut owed) = (give.place, step.change(give.place));
            let upstream = upstream(net, index, &lends, &mut seen);
            while owed > 0 {
                let nearest = upstream.iter().map(|&step| (place, step)).find(|key| open.contains_key(key));
                let Some(key) = nearest.or_else(|| open.range((place, 0)..).next().map(|(&key, _)| key)) else { break };
                let takes = open.entry(key).or_default();
                let units = owed.min(takes[0].1);
                loans[place].push(Loan { taker: takes[0].0, giver: firing, units, delay: give.delay });
                (owed, takes[0].1) = (owed - units, takes[0].1 - units);
                takes.pop_front_if(|take| take.1 == 0);
                if takes.is_empty() {
                    open.remove(&key);
                }
            }
        }
    }
    loans
}

/// The steps that lead to `step` other than through a resource, the nearest first.
fn upstream(net: &TimedNet, step: usize, lends: &[bool], seen: &mut Marks) -> Vec<usize> {
    let (mut found, mut next) = (vec![step], 0);
    seen.assign(&found);
    while next < found.len() && found.len() < MOST_UPSTREAM {
        let inputs = net.steps[found[next]].takes.iter().filter(|take| !lends[take.0]);
        let givers = inputs.flat_map(|take| &net.givers[take.0]).take(MOST_UPSTREAM);
        found.extend(givers.filter(|&&giver| seen.insert(giver)));
        next += 1;
    }
    found
}
