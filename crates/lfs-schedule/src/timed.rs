//! The net as the solvers see it: times in whole ticks, and no arcs but inputs and delayed outputs.

mod compile;
mod reduce;

use lfs_internal::Lists;
use lfs_net::{PlaceId, TransitionId};

pub(crate) use self::compile::{Ending, compile};

/// A time, as a multiple of the greatest one that divides all durations and holds.
pub(crate) type Ticks = i64;

/// An output arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Give {
    pub(crate) place: usize,
    pub(crate) weight: i64,
    /// From the start of the firing until the tokens are ready.
    pub(crate) delay: Ticks,
}

/// A transition, or several that always fire together.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    /// Places and weights. A place stands here at most once, and so in `gives`.
    pub(crate) takes: Vec<(usize, i64)>,
    pub(crate) gives: Vec<Give>,
    /// From its start to the end of its last part.
    pub(crate) length: Ticks,
    /// The user's transitions in a legal order, each with its start after the step's.
    pub(crate) parts: Vec<(TransitionId, Ticks)>,
    /// The part that stands for the step in a sequence of the user's net.
    pub(crate) key: TransitionId,
    /// How often it must fire, if the counts are given.
    pub(crate) count: Option<usize>,
}

impl Step {
    pub(crate) fn taken(&self, place: usize) -> i64 {
        self.takes.iter().find(|take| take.0 == place).map_or(0, |take| take.1)
    }

    pub(crate) fn give_to(&self, place: usize) -> Option<Give> {
        self.gives.iter().find(|give| give.place == place).copied()
    }

    pub(crate) fn change(&self, place: usize) -> i64 {
        self.give_to(place).map_or(0, |give| give.weight) - self.taken(place)
    }

    /// The places that it changes, with the changes, sorted.
    pub(crate) fn effect(&self) -> Vec<(usize, i64)> {
        let taken = self.takes.iter().map(|&(place, weight)| (place, -weight));
        let mut effect: Vec<_> = taken.chain(self.gives.iter().map(|give| (give.place, give.weight))).collect();
        effect.sort_unstable();
        effect.dedup_by(|later, kept| {
            kept.1 += if later.0 == kept.0 { later.1 } else { 0 };
            later.0 == kept.0
        });
        effect.retain(|&(_, change)| change != 0);
        effect
    }

    pub(crate) fn is_enabled(&self, marking: &[i64]) -> bool {
        self.takes.iter().all(|&(place, weight)| marking[place] >= weight)
    }

    /// Fires it without regard to time.
    pub(crate) fn fire(&self, marking: &mut [i64]) {
        self.takes.iter().for_each(|&(place, weight)| marking[place] -= weight);
        self.gives.iter().for_each(|give| marking[give.place] += give.weight);
    }
}

/// What a place of a [`TimedNet`] counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    /// The tokens on the user's place.
    Tokens,
    /// The room that is left on it, below a capacity or a bound that its inhibitor arcs keep.
    Room,
    /// The room below a number of tokens that no schedule within our limit on firings reaches.
    Headroom,
}

#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub(crate) origin: PlaceId,
    role: Role,
    /// What it must hold in the end, if that is one number.
    pub(crate) last: Option<i64>,
}

/// Bounds on a sum of tokens at the end.
#[derive(Clone, Debug)]
pub(crate) struct Demand {
    pub(crate) places: Vec<usize>,
    pub(crate) range: std::ops::RangeInclusive<i128>,
}

#[derive(Clone, Debug)]
pub(crate) struct TimedNet {
    pub(crate) steps: Vec<Step>,
    pub(crate) places: Vec<Place>,
    pub(crate) marking: Vec<i64>,
    /// What the end must meet besides [`Place::last`].
    pub(crate) demands: Vec<Demand>,
    /// The steps that take from each place.
    pub(crate) takers: Lists<usize>,
    /// The steps that give to each place.
    pub(crate) givers: Lists<usize>,
}

impl TimedNet {
    fn new(steps: Vec<Step>, places: Vec<Place>, marking: Vec<i64>, demands: Vec<Demand>) -> Self {
        let inputs: Lists<usize> = steps.iter().map(|step| step.takes.iter().map(|take| take.0)).collect();
        let outputs: Lists<usize> = steps.iter().map(|step| step.gives.iter().map(|give| give.place)).collect();
        let [takers, givers] =
            [inputs, outputs].map(|arcs| arcs.transposed(places.len(), |step, &place| Some((place, step))));
        Self { steps, places, marking, demands, takers, givers }
    }

    /// Whether the counts are given, rather than left to the search.
    pub(crate) fn has_counts(&self) -> bool {
        self.steps.iter().all(|step| step.count.is_some())
    }

    /// Whether a place limits every schedule, however long, so that a bound may rest on it.
    pub(crate) fn is_real(&self, place: usize) -> bool {
        self.places[place].role != Role::Headroom
    }

    /// Whether a schedule may end in this marking.
    pub(crate) fn is_goal(&self, marking: &[i64]) -> bool {
        let sum = |demand: &Demand| demand.places.iter().map(|&place| i128::from(marking[place])).sum();
        self.places.iter().zip(marking).all(|(place, &tokens)| place.last.is_none_or(|last| last == tokens))
            && self.demands.iter().all(|demand| demand.range.contains(&sum(demand)))
    }

    /// The steps of a legal sequence of the user's net, which are a legal sequence of this one.
    pub(crate) fn steps_of(&self, sequence: impl Iterator<Item = TransitionId>) -> Vec<usize> {
        let by_key: rustc_hash::FxHashMap<_, _> = self.steps.iter().map(|step| step.key).zip(0..).collect();
        sequence.filter_map(|transition| by_key.get(&transition).copied()).collect()
    }

    /// How often each step stands in `order`.
    pub(crate) fn counts_of(&self, order: &[usize]) -> Vec<usize> {
        let mut counts = vec![0; self.steps.len()];
        order.iter().for_each(|&step| counts[step] += 1);
        counts
    }

    /// Roughly the work of one firing.
    pub(crate) fn arcs_per_step(&self) -> usize {
        1 + (self.takers.items().len() + self.givers.items().len()) / self.steps.len().max(1)
    }
}
