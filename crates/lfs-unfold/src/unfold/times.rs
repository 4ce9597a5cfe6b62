//! Turns the delays of output tokens into durations of transitions and holds of places.
//!
//! A token is ready after its transition's duration and its place's hold, so the two must add up to its delay. The
//! durations are made as long as that allows. Where no choice is exact, some tokens come late, and none early.

use lfs_net::{Net, PlaceId, Time, TransitionId};

use crate::error::Fallible;
use crate::machine::Machine;
use crate::value::Value;
use crate::{Cause, ColouredArc, Term};

/// Each round carries a hold one transition further.
const ROUNDS: usize = 20;

/// How long after the start of a firing its tokens on a place are ready.
pub(super) struct Delay {
    pub(super) arc: ColouredArc,
    pub(super) transition: TransitionId,
    pub(super) place: PlaceId,
    pub(super) time: Time,
}

struct Split {
    durations: Vec<Option<Time>>,
    holds: Vec<Time>,
}

/// A delay under the machine's binding. One that is no time does not keep the net from being unfolded.
pub(super) fn evaluate(machine: &mut Machine, delay: &Term) -> Fallible<Option<Time>> {
    match machine.evaluate(delay) {
        Ok(Value::Int(whole)) => Ok(u64::try_from(whole).ok().map(Time::from)),
        // A third has no exact decimal, and sums of 17 digits would overflow.
        Ok(Value::Real(number)) => Ok(format!("{:.6}", number.get()).parse().ok()),
        Err(error) if matches!(error.cause, Cause::Stopped(_) | Cause::TooLarge) => Err(error),
        _ => Ok(None),
    }
}

/// Sets the times for the delays of all outputs, and returns the arcs whose tokens come late.
pub(super) fn apply(delays: &[Delay], net: &mut Net) -> Vec<ColouredArc> {
    let none = Split { durations: vec![None; net.transitions().len()], holds: vec![Time::ZERO; net.places().len()] };
    let mut rounds = std::iter::successors(Some(none), |split| split.next(delays)).take(ROUNDS).skip(1);
    let Some(first) = rounds.next() else { return delays.iter().map(|delay| delay.arc).collect() };
    let is_exact = |split: &Split| split.late(delays).next().is_none();
    let split = if is_exact(&first) { first } else { rounds.find(is_exact).unwrap_or(first) };
    net.transitions().for_each(|it| net.set_duration(it, split.durations[it.index()].unwrap_or_default()));
    net.places().for_each(|place| net.set_hold(place, split.holds[place.index()]));
    split.late(delays).collect()
}

impl Split {
    /// The longest durations that these holds allow, and the holds that those need. `None` if one would be negative.
    fn next(&self, delays: &[Delay]) -> Option<Self> {
        let (mut durations, mut holds) = (vec![None; self.durations.len()], self.holds.clone());
        for delay in delays {
            let most = delay.time.checked_sub(self.holds[delay.place.index()])?;
            let duration: &mut Option<Time> = &mut durations[delay.transition.index()];
            *duration = Some(duration.map_or(most, |known| known.min(most)));
        }
        for delay in delays {
            let rest = delay.time.checked_sub(durations[delay.transition.index()]?)?;
            holds[delay.place.index()] = holds[delay.place.index()].max(rest);
        }
        Some(Self { durations, holds })
    }

    fn late(&self, delays: &[Delay]) -> impl Iterator<Item = ColouredArc> {
        let ready = |it: &Delay| self.durations[it.transition.index()]?.checked_add(self.holds[it.place.index()]);
        delays.iter().filter(move |delay| ready(delay) != Some(delay.time)).map(|delay| delay.arc)
    }
}
