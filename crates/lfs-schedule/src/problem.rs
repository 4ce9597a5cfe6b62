//! The way from the user's net to the solvers' and back.

use std::time::{Duration, Instant};

use lfs_net::{Condition, Counts, Firing, Marking, Net, PlaceId, Sequence, Time, TransitionId, replay};
use lfs_solve::Options;

use crate::timed::{Demand, Ending, TimedNet, compile};
use crate::{MOST_FIRINGS, ScheduleError};

/// What a schedule must have in common with the sequence that it starts from.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Goal<'a> {
    /// It fires each transition as often.
    Counts,
    /// It ends in the same marking, by any route.
    Marking,
    /// It ends in any marking that meets these conditions.
    Meeting(&'a [Condition<PlaceId>]),
}

pub(crate) struct Problem {
    /// A step for each transition that may fire.
    pub(crate) plain: TimedNet,
    /// What the solvers work on.
    pub(crate) reduced: TimedNet,
    /// The first sequence, in steps of `reduced`.
    pub(crate) order: Vec<usize>,
    pub(crate) counts: Counts,
    /// Where it ends.
    pub(crate) end: Marking,
    tick: Time,
    /// How long it took to make this.
    setup: Duration,
}

/// A transition's start, in ticks or in equal parts of one.
pub(crate) type Start = (TransitionId, i128);

/// Unless it is too long.
pub(crate) fn counts_of(net: &Net, sequence: &Sequence) -> Result<Counts, ScheduleError> {
    let firings = sequence.length();
    sequence
        .counts(net)
        .ok()
        .filter(|_| firings <= MOST_FIRINGS as u128)
        .ok_or(ScheduleError::TooManyFirings { firings })
}

/// The conditions must not contradict each other.
fn open_ending(net: &Net, conditions: &[Condition<PlaceId>]) -> Ending {
    let mut ending = Ending { keeps_counts: false, last: vec![None; net.places().len()], demands: Vec::new() };
    for &Condition { ref nodes, least, most, .. } in conditions {
        if most == Some(least) && (least == 0 || nodes.len() == 1) {
            nodes.iter().for_each(|place| ending.last[place.index()] = most);
        } else {
            let places = nodes.iter().map(|place| place.index()).collect();
            ending.demands.push(Demand { places, range: least.into()..=most.map_or(i128::MAX, i128::from) });
        }
    }
    ending
}

impl Problem {
    pub(crate) fn new(net: &Net, start: &Marking, first: &Sequence, goal: Goal) -> Result<Self, ScheduleError> {
        let began = Instant::now();
        net.check_marking(start)?;
        let counts = counts_of(net, first)?;
        let end = replay(net, start, first).map_err(|illegal| ScheduleError::Illegal(illegal.transition))?;
        let ending = match goal {
            Goal::Meeting(conditions) if conditions.iter().all(|it| it.holds(&end)) => open_ending(net, conditions),
            Goal::Meeting(_) => return Err(ScheduleError::Rejected("the first order misses the conditions".into())),
            Goal::Counts | Goal::Marking => {
                let last = end.as_slice().iter().copied().map(Some).collect();
                Ending { keeps_counts: matches!(goal, Goal::Counts), last, demands: Vec::new() }
            }
        };
        let (plain, tick) = compile(net, start, &counts, ending)?;
        let reduced = plain.reduced();
        let order = reduced.steps_of(first.firings());
        Ok(Self { plain, reduced, order, counts, end, tick, setup: began.elapsed() })
    }

    /// Keeps time back to check the schedule and to find its resources, which takes about three times the setup.
    pub(crate) fn search_options(&self, options: &Options) -> Options {
        let mut options = options.clone();
        if let Some(left) = options.budget.time_left() {
            options.budget = options.budget.part(left - (3 * self.setup).min(left / 2));
        }
        options
    }

    /// The transitions of a reduced step that starts at `start`, in `parts` of a tick.
    pub(crate) fn expand(&self, step: usize, start: i128, parts: i128) -> impl Iterator<Item = Start> {
        self.reduced.steps[step].parts.iter().map(move |&(part, offset)| (part, start + i128::from(offset) * parts))
    }

    /// The time of `ticks` / `parts` ticks.
    pub(crate) fn time(&self, ticks: i128, parts: i128) -> Result<Time, ScheduleError> {
        let ticks = ticks.try_into().ok().and_then(|ticks| Time::ratio(ticks, parts.unsigned_abs()));
        ticks.and_then(|ticks| ticks.checked_mul(self.tick)).ok_or(ScheduleError::TimeOverflow)
    }

    pub(crate) fn firings(&self, starts: &[Start], parts: i128) -> Result<Vec<Firing>, ScheduleError> {
        starts.iter().map(|&(transition, start)| Ok(Firing { transition, start: self.time(start, parts)? })).collect()
    }
}
