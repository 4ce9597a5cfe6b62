//! Finds the resources of a schedule, and who has them when.

use std::collections::{BTreeMap, VecDeque};

use lfs_internal::Marks;

use crate::problem::{Problem, Start};
use crate::timed::TimedNet;
use crate::{Booking, Resource, ScheduleError};

/// How many steps back a give looks for the take that it answers.
const MOST_UPSTREAM: usize = 32;

/// What a load is a share of.
#[derive(Clone, Copy)]
pub(crate) enum Length {
    Makespan(i128),
    Beat(i128),
}

/// A [`Booking`] in the solvers' time.
struct Loan {
    firing: usize,
    units: i64,
    until: i128,
}

/// `starts` and `length` count `parts` of a tick.
pub(crate) fn find(
    problem: &Problem,
    starts: &[Start],
    parts: i128,
    length: Length,
) -> Result<Vec<Resource>, ScheduleError> {
    let net = &problem.plain;
    let order = net.steps_of(starts.iter().map(|&(transition, _)| transition));
    let (whole, cutoff) = match length {
        Length::Makespan(makespan) => (makespan, makespan),
        Length::Beat(beat) => (beat, i128::MAX),
    };
    let mut resources: Vec<Resource> = Vec::new();
    for (index, mut loans) in
        loans(net, &order, |firing, delay| starts[firing].1 + delay * parts).into_iter().enumerate()
    {
        loans.iter_mut().for_each(|loan| loan.until = loan.until.min(cutoff));
        loans.retain(|loan| loan.until > starts[loan.firing].1);
        loans.sort_by_key(|loan| loan.firing);
        if loans.is_empty() {
            continue;
        }
        let busy: f64 = loans.iter().map(|loan| loan.units as f64 * (loan.until - starts[loan.firing].1) as f64).sum();
        let booking = |loan: &Loan| {
            Ok(Booking { firing: loan.firing, units: loan.units as u64, until: problem.time(loan.until, parts)? })
        };
        resources.push(Resource {
            place: net.places[index].origin,
            units: net.marking[index] as u64,
            load: busy / net.marking[index] as f64 / whole as f64,
            bookings: loans.iter().map(booking).collect::<Result<_, ScheduleError>>()?,
        });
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
fn loans(net: &TimedNet, order: &[usize], ready: impl Fn(usize, i128) -> i128) -> Vec<Vec<Loan>> {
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
                loans[place].push(Loan { firing, units: returned, until: ready(firing, give.delay.into()) });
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
                loans[place].push(Loan { firing: takes[0].0, units, until: ready(firing, give.delay.into()) });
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
        let inputs = net.steps[found[next]].takes.iter().filter(|take| !lends[take.0] || net.marking[take.0] == 0);
        let givers = inputs.flat_map(|take| &net.givers[take.0]).take(MOST_UPSTREAM);
        found.extend(givers.filter(|&&giver| seen.insert(giver)));
        next += 1;
    }
    found
}
