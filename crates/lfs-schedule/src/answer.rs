//! Schedules, with what explains them. They are data: the caller puts them into words.

use lfs_net::{Firing, NetError, PlaceId, Stop, Time, TransitionId};

/// A schedule that the checker has replayed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Schedule {
    /// By start. Those that start together stand in a legal order.
    pub firings: Vec<Firing>,
    /// The makespan, or the period of a cycle.
    pub length: Time,
    /// For a cycle: the firings are X this many times, and start again after as many periods.
    pub rounds: Option<u64>,
    /// No schedule has a smaller `length`.
    pub lower_bound: Time,
    /// Why the search ended before the two met.
    pub stop: Option<Stop>,
    /// Firings that each wait for the one before: from time 0 to the makespan, or around a cycle that sets the period.
    pub critical: Vec<Critical>,
    /// The resources that it uses, in the net's order.
    pub resources: Vec<Resource>,
}

impl Schedule {
    /// For a cycle, the time after which its firings start again.
    pub fn beat(&self) -> Option<Time> {
        self.length.checked_mul(self.rounds?.into())
    }

    /// Whether it is proved that no schedule is shorter.
    pub fn is_optimal(&self) -> bool {
        self.lower_bound == self.length
    }
}

/// A firing on a critical chain or cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Critical {
    /// Its index in [`Schedule::firings`].
    pub firing: usize,
    /// Where it waits for the firing before it.
    pub waits_at: Option<PlaceId>,
}

/// A machine, a pool or a buffer: a place whose tokens, or whose room, the schedule borrows and returns.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Resource {
    /// The place.
    pub place: PlaceId,
    /// Its tokens at the start, or its room.
    pub units: u64,
    /// The share of the time, from 0 to 1, for which a unit is booked on average.
    pub load: f64,
    /// In the order of their starts.
    pub bookings: Vec<Booking>,
}

/// Units of a [`Resource`] that a firing takes when it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Booking {
    /// The firing's index in [`Schedule::firings`].
    pub firing: usize,
    /// How many.
    pub units: u64,
    /// When they are ready again, or the makespan if that comes first.
    pub until: Time,
}

/// Why no schedule was made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ScheduleError {
    /// The sequence is longer than [`MOST_FIRINGS`](crate::MOST_FIRINGS).
    #[error("a schedule lists every firing, and {firings} are more than its limit of {}", crate::MOST_FIRINGS)]
    #[non_exhaustive]
    TooManyFirings {
        /// Its length.
        firings: u128,
    },
    /// A place has too many tokens, or an arc that is too heavy.
    #[error("place {place:?} has more tokens, or a heavier arc, than the {most} that a schedule can count")]
    #[non_exhaustive]
    TooManyTokens {
        /// The place's name, or else its id.
        place: String,
        /// The limit that it is over.
        most: u64,
    },
    /// The times, over their common denominator, add up to more than 56 bits hold.
    #[error("the times are too large, or their fractions too fine, to be added up exactly")]
    TimeOverflow,
    /// The firings of a cycle do not lead back to the start.
    #[error("X does not lead back to the start: each round changes place {place:?} by {change:+}")]
    #[non_exhaustive]
    NoReturn {
        /// The name, or else the id, of a place that they change.
        place: String,
        /// By how much.
        change: i128,
    },
    /// Rounds can overlap without limit.
    #[error("there is no shortest period: no time passes on any cycle of the net, so all rounds can run at once")]
    NoShortestPeriod,
    /// The sequence that was handed in is not legal.
    #[error("the first order is not legal: transition {} cannot fire", .0.index() + 1)]
    Illegal(TransitionId),
    /// The marking does not fit the net.
    #[error(transparent)]
    Marking(#[from] NetError),
    /// The checker rejected a solver's schedule. This is a bug.
    #[error("the checker rejected the solver's schedule: {0}")]
    Rejected(String),
}
