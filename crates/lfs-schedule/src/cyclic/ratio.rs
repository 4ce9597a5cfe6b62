//! The shortest period of a fixed cyclic order: the greatest ratio of time to tokens on any cycle of its graph
//! (Ramamoorthy and Ho 1980), in exact arithmetic.

use lfs_internal::Meter;
use lfs_net::Stop;
use num_integer::Integer;

use crate::timed::{Ticks, TimedNet};

/// A higher arc counts as this high. That is stricter, and keeps all products within 128 bits.
const MOST_HEIGHT: i64 = 1 << 24;

/// A number of ticks that need not be whole.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ratio {
    pub(super) ticks: i128,
    pub(super) parts: i128,
}

impl Ratio {
    pub(super) const ZERO: Self = Self { ticks: 0, parts: 1 };

    pub(super) fn new(ticks: i128, parts: i128) -> Self {
        let common = ticks.gcd(&parts);
        Self { ticks: ticks / common, parts: parts / common }
    }

    pub(super) fn is_below(self, other: Self) -> bool {
        // The whole parts first, so that no product overflows.
        let ((whole, rest), (other_whole, other_rest)) =
            (self.ticks.div_rem(&self.parts), other.ticks.div_rem(&other.parts));
        (whole, rest * other.parts) < (other_whole, other_rest * self.parts)
    }

    pub(super) fn max(self, other: Self) -> Self {
        if self.is_below(other) { other } else { self }
    }

    pub(super) fn to_f64(self) -> f64 {
        self.ticks as f64 / self.parts as f64
    }
}

/// The firing at position `to` starts at least `lag` after that at `from` did, `height` repeats earlier.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub(super) from: usize,
    pub(super) to: usize,
    lag: Ticks,
    height: i64,
    pub(super) place: Option<usize>,
}

pub(super) struct Graph {
    firings: usize,
    /// Sorted by `to`. Those of height 0 lead forward, so one pass follows any path of them.
    arcs: Vec<Arc>,
}

impl Graph {
    /// Who gets whose tokens, first in, first out, if the legal `order` repeats for ever from `marking`.
    pub(super) fn of_tokens(net: &TimedNet, marking: &[i64], order: &[usize]) -> Self {
        // For each place: the tokens that a repeat has given so far, and by which firing, with which delay.
        let mut given = vec![Vec::<(i128, usize, Ticks)>::new(); net.places.len()];
        for (position, &step) in order.iter().enumerate() {
            for give in &net.steps[step].gives {
                let before = given[give.place].last().map_or(0, |entry| entry.0);
                given[give.place].push((before + i128::from(give.weight), position, give.delay));
            }
        }
        let mut next: Vec<_> = marking.iter().map(|&tokens| -i128::from(tokens)).collect();
        let mut arcs = Vec::new();
        for (to, &step) in order.iter().enumerate() {
            for &(place, weight) in &net.steps[step].takes {
                let (gives, end) = (&given[place], next[place] + i128::from(weight));
                let per_repeat = gives.last().expect("a cycle returns what it takes").0;
                while next[place] < end {
                    let (repeat, token) = next[place].div_mod_floor(&per_repeat);
                    let (through, from, lag) = gives[gives.partition_point(|entry| entry.0 <= token)];
                    arcs.push(Arc { from, to, lag, height: (-repeat as i64).min(MOST_HEIGHT), place: Some(place) });
                    next[place] = end.min(next[place] + through - token);
                }
            }
        }
        Self { firings: order.len(), arcs }
    }

    /// Only what holds in every schedule: the arcs through places with one giver and one taker, and that a step's
    /// firings start in order. This is the expansion of a dataflow graph by Lee and Messerschmitt (1987).
    pub(super) fn unavoidable(net: &TimedNet, order: &[usize]) -> Self {
        let is_channel =
            |place: usize| net.is_real(place) && net.givers[place].len() == 1 && net.takers[place].len() == 1;
        let mut graph = Self::of_tokens(net, &net.marking, order);
        graph.arcs.retain(|arc| arc.height < MOST_HEIGHT && arc.place.is_some_and(is_channel));
        let mut latest = vec![0; net.steps.len()];
        order.iter().enumerate().for_each(|(position, &step)| latest[step] = position);
        for (to, &step) in order.iter().enumerate() {
            let from = std::mem::replace(&mut latest[step], to);
            graph.arcs.push(Arc { from, to, lag: 0, height: (from >= to).into(), place: None });
        }
        graph.arcs.sort_by_key(|arc| arc.to);
        graph
    }

    /// The shortest time between repeats that is at least `least`, and the cycle that sets it if it is more.
    ///
    /// Each cycle that is too long for the time so far raises that time to its own ratio (Lawler 1976).
    pub(super) fn beat(&self, least: Ratio, meter: &mut Meter) -> Result<(Ratio, Vec<Arc>), Stop> {
        let (mut beat, mut critical) = (least, Vec::new());
        while let Some(cycle) = self.settle(beat, &mut vec![0; self.firings], meter)? {
            let sum = |of: fn(&Arc) -> i64| cycle.iter().map(|arc| i128::from(of(arc))).sum();
            (beat, critical) = (Ratio::new(sum(|arc| arc.lag), sum(|arc| arc.height)), cycle);
        }
        Ok((beat, critical))
    }

    /// Raises `starts`, in the parts of `beat`, until they keep all arcs; or finds a cycle that allows no such starts.
    pub(super) fn settle(&self, beat: Ratio, starts: &mut [i128], meter: &mut Meter) -> Result<Option<Vec<Arc>>, Stop> {
        let mut causes = vec![None; self.firings];
        loop {
            meter.spend(4 * self.arcs.len())?;
            let mut changed = false;
            for arc in &self.arcs {
                let start = starts[arc.from] + i128::from(arc.lag) * beat.parts - i128::from(arc.height) * beat.ticks;
                if start > starts[arc.to] {
                    (starts[arc.to], causes[arc.to], changed) = (start, Some(arc), true);
                }
            }
            let cycle = cycle_among(&causes);
            if !changed || cycle.is_some() {
                return Ok(cycle);
            }
        }
    }
}

/// A cycle of causes, which in Bellman and Ford's algorithm always has a positive length.
fn cycle_among(causes: &[Option<&Arc>]) -> Option<Vec<Arc>> {
    let mut walks = vec![None; causes.len()];
    for first in 0..causes.len() {
        let mut firing = first;
        while let (None, Some(arc)) = (walks[firing], causes[firing]) {
            (walks[firing], firing) = (Some(first), arc.from);
        }
        if walks[firing] == Some(first) {
            let back = |arc: &&Arc| causes[arc.from].filter(|_| arc.from != firing);
            let mut cycle: Vec<_> = std::iter::successors(causes[firing], back).copied().collect();
            cycle.reverse();
            return Some(cycle);
        }
    }
    None
}
