//! Schedules, and their checker: the plain timed firing rule, with none of the solvers' bookkeeping.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Hindrance, Marking, Net, PlaceId, Time, TransitionId, hindrances};

/// The most firings that the check of a cycle plays before its rounds overlap in full.
const MOST_FIRINGS: f64 = 5e7;

/// One line of a schedule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Firing {
    /// What fires.
    pub transition: TransitionId,
    /// When it takes its tokens.
    pub start: Time,
}

/// Where a legal schedule ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finish {
    /// The marking after all firings.
    pub marking: Marking,
    /// When the last firing ends. A hold after it does not count.
    pub makespan: Time,
}

/// Why a schedule is not legal, or could not be checked. `index` counts the schedule's firings from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ScheduleFault {
    /// A firing starts before the one above it.
    #[error("firing {} of the schedule starts before the one above it", .index + 1)]
    #[non_exhaustive]
    OutOfOrder {
        /// The firing.
        index: usize,
    },
    /// A firing is not enabled when it starts.
    #[error("firing {} of the schedule is not enabled at time {time}", .index + 1)]
    #[non_exhaustive]
    NotEnabled {
        /// The firing.
        index: usize,
        /// When: its start, or in a cycle a later repeat of it.
        time: Time,
        /// All that is in its way; never empty. [`Hindrance::Lacks`] counts the tokens that are ready.
        hindrances: Vec<Hindrance>,
    },
    /// The firings of a cycle do not lead back to the marking that they start from.
    #[error("the schedule does not lead back to its start")]
    #[non_exhaustive]
    NoReturn {
        /// A place that they change.
        place: PlaceId,
        /// By how much.
        change: i128,
    },
    /// A cycle repeats after no time, or so soon that its overlapping rounds are too many to play.
    #[error("the period is too short beside the schedule's length: too many rounds overlap")]
    PeriodTooShort,
    /// A time needs more than 64 bits. This is a limit of ours, not a fault of the schedule.
    #[error("a time of the schedule needs more than 64 bits")]
    Overflow,
}

/// Plays `firings` from `start`, whose tokens are ready at time 0.
///
/// A firing takes its tokens when it starts, and gives them after its [duration](Net::duration). They are ready after
/// their place's [hold](Net::hold). Inhibitors and capacities are tested when a firing starts, and tokens that are on
/// their way to a place count as being there. So the firings of a legal schedule are also a legal sequence.
///
/// # Panics
/// If `start` or a firing belongs to another net.
pub fn replay_schedule(net: &Net, start: &Marking, firings: &[Firing]) -> Result<Finish, ScheduleFault> {
    check_order(firings)?;
    let mut run = Run::new(net, start);
    let mut makespan = Time::ZERO;
    for (index, firing) in firings.iter().enumerate() {
        run.fire(index, firing.transition, firing.start)?;
        makespan = makespan.max(add(firing.start, net.duration(firing.transition))?);
    }
    Ok(Finish { marking: run.marking, makespan })
}

/// Checks that `firings` can start again every `beat`, for ever, by the rule of [`replay_schedule`].
///
/// A start may lie beyond the beat, so repeats overlap. Where firings of several repeats start together, each repeat
/// keeps its own order, and the earliest repeat that can go on does.
///
/// # Panics
/// If `start` or a firing belongs to another net.
pub fn replay_cycle(net: &Net, start: &Marking, firings: &[Firing], beat: Time) -> Result<(), ScheduleFault> {
    check_order(firings)?;
    check_return(net, firings)?;
    let Some(first) = firings.first() else { return Ok(()) };
    // Once all tokens of the first repeat are ready, every beat is like the one before.
    let mut settled = Time::ZERO;
    for firing in firings {
        let longest_hold = net.outputs(firing.transition).iter().map(|&(place, _)| net.hold(place)).max();
        let end = add(firing.start, net.duration(firing.transition))?;
        settled = settled.max(add(end, longest_hold.unwrap_or_default())?);
    }
    if beat.is_zero() || settled.to_f64() / beat.to_f64() * firings.len() as f64 > MOST_FIRINGS {
        return Err(ScheduleFault::PeriodTooShort);
    }
    let horizon = add(settled, beat)?;
    let mut run = Run::new(net, start);
    // The next firing of each repeat: its time, the repeat's shift, and its index.
    let mut next = BinaryHeap::from([Reverse((first.start, Time::ZERO, 0))]);
    let mut waiting = Vec::new();
    let mut fault = None;
    while let Some(Reverse(entry @ (time, shift, index))) = next.pop() {
        if time > horizon || waiting.last().is_some_and(|&Reverse((since, _, _))| time > since) {
            break;
        }
        if let Err(hindered) = run.fire(index, firings[index].transition, time) {
            fault.get_or_insert(hindered);
            waiting.push(Reverse(entry));
            continue;
        }
        fault = None;
        next.extend(waiting.drain(..));
        if let Some(following) = firings.get(index + 1) {
            next.push(Reverse((add(following.start, shift)?, shift, index + 1)));
        }
        if index == 0 {
            next.push(Reverse((add(time, beat)?, add(shift, beat)?, 0)));
        }
    }
    fault.map_or(Ok(()), Err)
}

fn check_order(firings: &[Firing]) -> Result<(), ScheduleFault> {
    match firings.windows(2).position(|pair| pair[1].start < pair[0].start) {
        Some(above) => Err(ScheduleFault::OutOfOrder { index: above + 1 }),
        None => Ok(()),
    }
}

fn check_return(net: &Net, firings: &[Firing]) -> Result<(), ScheduleFault> {
    let mut changes = vec![0; net.places().len()];
    for (place, change) in firings.iter().flat_map(|firing| net.effect(firing.transition)) {
        changes[place.index()] += change;
    }
    match net.places().zip(changes).find(|&(_, change)| change != 0) {
        Some((place, change)) => Err(ScheduleFault::NoReturn { place, change }),
        None => Ok(()),
    }
}

fn add(a: Time, b: Time) -> Result<Time, ScheduleFault> {
    a.checked_add(b).ok_or(ScheduleFault::Overflow)
}

struct Run<'a> {
    net: &'a Net,
    /// The marking as if every firing that has started had ended.
    marking: Marking,
    /// Those of its tokens that can be taken.
    ready: Marking,
    /// The others, by the time at which they are ready.
    coming: BinaryHeap<Reverse<(Time, PlaceId, u64)>>,
}

impl<'a> Run<'a> {
    fn new(net: &'a Net, start: &Marking) -> Self {
        Self { net, marking: start.clone(), ready: start.clone(), coming: BinaryHeap::new() }
    }

    /// `now` must not go back from one call to the next. A firing that fails takes and gives nothing.
    fn fire(&mut self, index: usize, transition: TransitionId, now: Time) -> Result<(), ScheduleFault> {
        let net = self.net;
        while let Some(&Reverse((time, place, tokens))) = self.coming.peek()
            && time <= now
        {
            self.ready[place] += tokens;
            self.coming.pop();
        }
        let lacks = |hindrance: &Hindrance| matches!(hindrance, Hindrance::Lacks { .. });
        let lacking = hindrances(net, &self.ready, transition).filter(lacks);
        let barring = hindrances(net, &self.marking, transition).filter(|hindrance| !lacks(hindrance));
        let hindrances: Vec<_> = lacking.chain(barring).collect();
        if !hindrances.is_empty() {
            return Err(ScheduleFault::NotEnabled { index, time: now, hindrances });
        }
        let end = add(now, net.duration(transition))?;
        let given = net.outputs(transition).iter();
        let given = given.map(|&(place, weight)| Ok(Reverse((add(end, net.hold(place))?, place, weight))));
        self.coming.extend(given.collect::<Result<Vec<_>, ScheduleFault>>()?);
        for &(place, weight) in net.inputs(transition) {
            self.marking[place] -= weight;
            self.ready[place] -= weight;
        }
        net.outputs(transition).iter().for_each(|&(place, weight)| self.marking[place] += weight);
        Ok(())
    }
}
