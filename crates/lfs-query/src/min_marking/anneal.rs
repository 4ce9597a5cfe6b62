//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) on the order of the firings.
//!
//! Each firing has a time between 0 and 1. A move takes one out, works out what every time would cost in tokens, and
//! draws a new one with a preference for the cheap. Only the firings on its own places matter, so a move does not grow
//! with the net. Floats suffice, since an order is weighed exactly before it counts.

use std::ops::Range;

use fastrand::Rng;
use lfs_internal::Meter;
use lfs_net::{Sequence, TransitionId};

use super::problem::Problem;
use super::span::Span;

/// Longer orders than this, and than a few firings for each transition, are left to the solver.
const MOST_FIRINGS: u128 = 2048;
const FIRINGS_EACH: u128 = 4;

/// The temperature at the start and at the end, in units of the median weight.
const HOT: f64 = 0.25;
const COLD: f64 = 0.06;

/// The cost of a token that a pin, an inhibitor or a capacity forbids.
const PENALTY: f64 = 3.0;

/// The work of weighing one firing on one place.
const WORK: u64 = 4;

/// Looks for orders whose tokens are within `wanted`. Spends about `work`, or less if one is at the lower end.
///
/// If X = g·X′, one round of X′ is annealed and repeated. All of X gets a turn too, since it may need fewer tokens.
pub(super) fn run(problem: &Problem, wanted: &Range<u128>, work: u64, seed: u64, meter: &mut Meter) -> Vec<Sequence> {
    let counts = problem.counts.nonzero().map(|(_, times)| times);
    let most = MOST_FIRINGS.max(FIRINGS_EACH * counts.clone().count() as u128);
    let mut choices = vec![if problem.single_round { 1 } else { counts.fold(0, gcd).max(1) }, 1];
    choices.dedup();
    choices.retain(|&rounds| problem.single_round || problem.counts.total() / u128::from(rounds) <= most);
    let work = work / choices.len().max(1) as u64;
    let anneal = |rounds| {
        meter.budget().check().ok()?;
        Some(Annealer::new(problem, rounds, seed).cool(wanted, work, meter)?.repeated(rounds))
    };
    choices.into_iter().filter_map(anneal).collect()
}

struct Annealer {
    /// A transition and how often it fires in a row.
    firings: Vec<(TransitionId, u64)>,
    times: Vec<f64>,
    /// For each firing, its places.
    touches: Vec<Vec<usize>>,
    /// For each place, its firings by time.
    timelines: Vec<Vec<Event>>,
    /// For each place, what it may start with.
    limits: Vec<FloatSpan>,
    rng: Rng,
    /// Scratch: at which times the cost of the moving firing changes, and by how much.
    steps: Vec<(f64, f64)>,
    suffixes: Vec<FloatSpan>,
}

#[derive(Clone, Copy)]
struct Event {
    time: f64,
    firing: usize,
    need: FloatSpan,
}

/// A [`Span`] in floats.
#[derive(Clone, Copy)]
struct FloatSpan {
    least: f64,
    most: f64,
    change: f64,
}

impl FloatSpan {
    const NOTHING: Self = Self { least: f64::NEG_INFINITY, most: f64::INFINITY, change: 0.0 };

    fn then(self, next: Self) -> Self {
        let (least, most) = (next.least - self.change, next.most - self.change);
        // Nothing here is NaN, and `f64::max` is slower for minding it.
        let (least, most) =
            (if least > self.least { least } else { self.least }, if most < self.most { most } else { self.most });
        Self { least, most, change: self.change + next.change }
    }

    fn cost(self) -> f64 {
        self.least + if self.least > self.most { PENALTY * (self.least - self.most) } else { 0.0 }
    }
}

impl Annealer {
    /// One of `rounds` equal rounds of X, in a random order.
    fn new(problem: &Problem, rounds: u64, seed: u64) -> Self {
        let split = |(transition, times)| match problem.single_round {
            true => std::iter::repeat_n((transition, times), 1),
            false => std::iter::repeat_n((transition, 1), (times / rounds) as usize),
        };
        let firings: Vec<_> = problem.counts.nonzero().flat_map(split).collect();
        let mut rng = Rng::with_seed(seed);
        let times: Vec<_> = firings.iter().map(|_| rng.f64()).collect();
        let (mut timelines, mut touches) = (vec![Vec::new(); problem.ranges.len()], vec![Vec::new(); firings.len()]);
        for (firing, &(transition, in_a_row)) in firings.iter().enumerate() {
            for (place, span) in Span::of(problem.net, transition) {
                let Span { least, most, change } = span.repeated(in_a_row);
                let need = FloatSpan { least: least as f64, most: most as f64, change: change as f64 };
                timelines[place.index()].push(Event { time: times[firing], firing, need });
                touches[firing].push(place.index());
            }
        }
        for timeline in &mut timelines {
            timeline.sort_by(|a, b| a.time.total_cmp(&b.time));
            // A place that drifts from round to round is tightest in the first or the last.
            let drift = timeline.iter().map(|event| event.need.change).sum::<f64>() * (rounds - 1) as f64;
            for Event { need, .. } in timeline {
                (need.least, need.most) = (need.least - drift.min(0.0), need.most - drift.max(0.0));
            }
        }
        let limits = problem.ranges.iter().map(|range| FloatSpan {
            least: range.floor as f64,
            most: range.ceiling as f64,
            change: 0.0,
        });
        Self {
            firings,
            times,
            touches,
            timelines,
            limits: limits.collect(),
            rng,
            steps: Vec::new(),
            suffixes: Vec::new(),
        }
    }

    /// The best legal order met.
    fn cool(mut self, wanted: &Range<u128>, work: u64, meter: &mut Meter) -> Option<Sequence> {
        let (start, unit) = (meter.spent(), self.median_weight());
        let (mut best, mut fewest) = (None, wanted.end as f64);
        let mut is_over = self.firings.is_empty();
        while !is_over {
            let progress = (meter.spent() - start) as f64 / work as f64;
            let temperature = unit * HOT * (COLD / HOT).powf(progress);
            is_over = !(0..self.firings.len()).all(|firing| {
                let weighed = self.shift(firing, temperature);
                meter.charge(WORK * weighed as u64).is_ok() && meter.spent() - start < work
            });
            if let Some(tokens) = self.tokens().filter(|&tokens| tokens < fewest) {
                (best, fewest) = (Some(self.times.clone()), tokens);
                is_over |= tokens <= wanted.start as f64;
            }
        }
        let mut order: Vec<_> = best?.into_iter().zip(self.firings).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut sequence = Sequence::new();
        for run in order.chunk_by(|a, b| a.1.0 == b.1.0) {
            sequence.push_repeat(run.iter().map(|(_, (_, times))| times).sum(), Sequence::from_iter([run[0].1.0]));
        }
        Some(sequence)
    }

    /// Draws a new time for a firing, and returns how many events that took to weigh.
    fn shift(&mut self, firing: usize, temperature: f64) -> usize {
        self.steps.clear();
        let weighed: usize =
            (0..self.touches[firing].len()).map(|at| self.weigh(firing, self.touches[firing][at])).sum();
        let time = self.draw(temperature);
        self.times[firing] = time;
        for &place in &self.touches[firing] {
            // `weigh` has left the firing at the end.
            let timeline = &mut self.timelines[place];
            let last = timeline.len() - 1;
            let at = timeline[..last].partition_point(|event| event.time < time);
            timeline[last].time = time;
            timeline[at..].rotate_right(1);
        }
        weighed + 8
    }

    /// Moves the firing to the end of a place's timeline, and notes how the place's cost depends on its time.
    fn weigh(&mut self, firing: usize, place: usize) -> usize {
        let timeline = &mut self.timelines[place];
        let at = timeline.iter().position(|event| event.firing == firing).unwrap_or(0);
        timeline[at..].rotate_left(1);
        let [others @ .., own] = timeline.as_slice() else { return 0 };
        self.suffixes.clear();
        let mut suffix = FloatSpan::NOTHING;
        for event in others.iter().rev() {
            self.suffixes.push(suffix);
            suffix = event.need.then(suffix);
        }
        let mut prefix = self.limits[place];
        let mut cost = prefix.then(own.need).then(suffix).cost();
        for (event, &suffix) in others.iter().zip(self.suffixes.iter().rev()) {
            prefix = prefix.then(event.need);
            let after = prefix.then(own.need).then(suffix).cost();
            if after != cost {
                self.steps.push((event.time, after - cost));
                cost = after;
            }
        }
        timeline.len()
    }

    /// A time, with a density that falls exponentially with the cost that `steps` describe.
    fn draw(&mut self, temperature: f64) -> f64 {
        self.steps.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        self.steps.push((1.0, 0.0));
        // Each step becomes the end of a stretch and its cost, and then its end and the odds up to there.
        let (mut cost, mut cheapest) = (0.0, 0.0f64);
        for (_, value) in &mut self.steps {
            cheapest = cheapest.min(cost);
            cost += std::mem::replace(value, cost);
        }
        let (mut from, mut odds) = (0.0, 0.0);
        for (to, value) in &mut self.steps {
            let excess = (*value - cheapest) / temperature;
            odds += (*to - from) * if excess == 0.0 { 1.0 } else { (-excess).exp() };
            (from, *value) = (*to, odds);
        }
        let lot = odds * self.rng.f64();
        let stretch = self.steps.partition_point(|&(_, odds)| odds < lot).min(self.steps.len() - 1);
        let from = stretch.checked_sub(1).map_or(0.0, |before| self.steps[before].0);
        from + (self.steps[stretch].0 - from) * self.rng.f64()
    }

    /// What the order needs, if it is legal on any marking.
    fn tokens(&self) -> Option<f64> {
        let needs = self.timelines.iter().zip(&self.limits);
        let needs = needs.map(|(timeline, &limit)| timeline.iter().fold(limit, |need, event| need.then(event.need)));
        needs.map(|need| (need.least <= need.most).then_some(need.least)).sum()
    }

    fn median_weight(&self) -> f64 {
        let changes = self.timelines.iter().flatten().map(|event| event.need.change.abs());
        let mut weights: Vec<_> = changes.filter(|&weight| weight > 0.0).chain([1.0]).collect();
        let middle = weights.len() / 2;
        *weights.select_nth_unstable_by(middle, f64::total_cmp).1
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
