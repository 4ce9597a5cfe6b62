//! The times that a file gives. Where one is no duration, a note says what stands in its place.
//!
//! A time that cannot be used does not keep the net from being read, since only schedules need it. It becomes a note
//! with the code `bad-time`.

use lfs_net::{Net, PlaceId, Time, TimeError, TransitionId};
use num_integer::Integer;

use super::assemble::Kept;
use super::{Draft, Side, Symbol};
use crate::expression::Number;
use crate::notes::Topic;

const MEAN: Topic = Topic::remark("rates", "a random delay counts as its mean, which for a rate is 1/rate");
const ROUNDED: Topic = Topic::remark("durations", "the means were rounded to six digits, so that they can be added");
const UNKNOWN: Topic = Topic::remark("durations", "the delay {} has no fixed mean that is known, and counts as 1");
const SERVERS: Topic = Topic::remark(
    "durations",
    "the editor limits how many firings of a transition run at once, but here only a self-loop does",
);
const INTERVAL: Topic =
    Topic::warning("time", "intervals neither force nor forbid a firing, so the editor may judge an order differently");
const LOWER_END: Topic = Topic::remark("durations", "an interval is no duration: its lower end counts as one");
const NEGATIVE: Topic = Topic::remark("bad-time", "the time {} is negative");
const TOO_LARGE: Topic = Topic::remark("bad-time", "the time {} is too large, or has too many digits, for 64 bits");
const NO_NUMBER: Topic = Topic::remark("bad-time", "the time {} is no number");
const BAD_RATE: Topic = Topic::remark("bad-time", "the rate {} gives no delay: it must be above 0");

/// Means stay exact while they are all multiples of one over this, or of something greater.
const FINEST: u128 = 1_000_000_000;

/// A unit's name, and its length in any unit that one file's units share.
pub(crate) type Unit = (&'static str, u64);

#[derive(Default)]
pub(crate) struct Times {
    entries: Vec<Timed>,
    /// What the file calls the unit of all times.
    pub(crate) unit: String,
    /// Places within one drawn node, whose time has passed when a token gets there.
    pub(crate) inner_places: Vec<Symbol>,
}

struct Timed {
    side: Side,
    node: Symbol,
    time: Time,
    unit: Option<Unit>,
    is_mean: bool,
}

/// What is known of a random delay.
#[derive(Clone, Copy)]
pub(crate) enum Delay {
    Fixed(Number),
    Mean(Number),
    Rate(Number),
    Unknown,
}

impl Draft<'_> {
    /// A transition's duration or a place's hold. `title` is what notes call the node.
    pub(crate) fn set_time(&mut self, side: Side, node: Symbol, text: &str, unit: Option<Unit>, title: &str) {
        match text.parse() {
            Ok(time) => self.times.entries.push(Timed { side, node, time, unit, is_mean: false }),
            Err(TimeError::Negative) => self.notes.mention_with(NEGATIVE, text, title),
            Err(TimeError::Overflow) => self.notes.mention_with(TOO_LARGE, text, title),
            Err(_) => self.notes.mention_with(NO_NUMBER, text, title),
        }
    }

    /// `text` is how the file spells the delay.
    pub(crate) fn set_delay(&mut self, node: Symbol, delay: Delay, text: &str, title: &str) {
        let mean = match delay {
            Delay::Fixed(time) => return self.set_time(Side::Transition, node, &time.to_string(), None, title),
            Delay::Mean(mean) => mean,
            Delay::Rate(rate) if *rate.numer() > 0 => rate.recip(),
            Delay::Rate(_) => return self.notes.mention_with(BAD_RATE, text, title),
            Delay::Unknown => {
                self.notes.mention_with(UNKNOWN, text, title);
                return self.set_time(Side::Transition, node, "1", None, title);
            }
        };
        self.notes.mention(MEAN, title);
        let known = self.times.entries.len();
        self.set_time(Side::Transition, node, &mean.to_string(), None, title);
        self.times.entries[known..].iter_mut().for_each(|entry| entry.is_mean = true);
    }

    /// For a transition that the editor lets run only so many times at once.
    pub(crate) fn omit_servers(&mut self, title: &str) {
        self.notes.mention(SERVERS, title);
    }

    /// An interval of TINA other than that from 0 to infinity.
    pub(crate) fn set_interval(&mut self, node: Symbol, earliest: &str, title: &str) {
        self.notes.mention(INTERVAL, title);
        if earliest != "0" {
            self.notes.mention(LOWER_END, title);
            self.set_time(Side::Transition, node, earliest, None, title);
        }
    }

    /// Puts all times into the smallest of their units, and in terms of the net's nodes.
    pub(super) fn timing(&mut self, kept: &Kept) -> Timing {
        let Times { mut entries, mut unit, inner_places } = std::mem::take(&mut self.times);
        entries.retain(|entry| !entry.time.is_zero());
        let smallest = entries.iter().filter_map(|entry| entry.unit).min_by_key(|unit| unit.1);
        if let Some((name, _)) = smallest {
            name.clone_into(&mut unit);
        }
        let mut below: u128 = 1;
        let is_too_fine = entries.iter().any(|entry| {
            below = below.lcm(&entry.time.denominator().into());
            below > FINEST
        });
        let mut timing = Timing { unit, ..Timing::default() };
        for Timed { side, node, time, unit, is_mean } in entries {
            let scale = unit.zip(smallest).and_then(|(own, smallest)| Time::ratio(own.1.into(), smallest.1.into()));
            let mut scaled = time.checked_mul(scale.unwrap_or(Time::ONE));
            if is_mean && is_too_fine {
                self.notes.mention(ROUNDED, self.symbols.text(node));
                scaled = format!("{:.5e}", time.to_f64()).parse().ok();
            }
            let Some(time) = scaled else {
                self.notes.mention_with(TOO_LARGE, &time.to_string(), self.symbols.text(node));
                continue;
            };
            let Some(index) = self.symbols.node(node, side) else { continue };
            match side {
                Side::Place => timing.holds.extend(self.copies(index).map(|place| (place, time))),
                Side::Transition => timing.durations.extend(kept[index].map(|transition| (transition, time))),
            }
        }
        let inner = inner_places.into_iter().filter_map(|place| self.symbols.node(place, Side::Place));
        timing.inner_places = inner.flat_map(|index| self.copies(index)).collect();
        timing
    }

    /// A drawn place becomes one for each token class.
    fn copies(&self, index: usize) -> impl Iterator<Item = PlaceId> + use<> {
        let classes = self.classes.count();
        (index * classes..(index + 1) * classes).map(PlaceId::new)
    }
}

#[derive(Default)]
pub(super) struct Timing {
    durations: Vec<(TransitionId, Time)>,
    holds: Vec<(PlaceId, Time)>,
    unit: String,
    inner_places: Vec<PlaceId>,
}

impl Timing {
    pub(super) fn apply(self, net: &mut Net) {
        self.durations.into_iter().for_each(|(transition, time)| net.set_duration(transition, time));
        self.holds.into_iter().for_each(|(place, time)| net.set_hold(place, time));
        for place in self.inner_places {
            net.consumers(place).to_vec().into_iter().for_each(|arc| net.set_duration(arc.0, Time::ZERO));
        }
        net.set_time_unit(&self.unit);
    }
}
