//! Turns the best walk into a tour: shorter if the state equation knows how, and back to the start if there is a way.

use lfs_internal::Meter;
use lfs_linear::StateEquation;
use lfs_net::{Marking, Net, Sequence};
use lfs_solve::Options;

use super::walk::Walk;
use crate::reach::way;
use crate::refine::{Attempt, Constraints, Refiner};
use crate::system::{System, sequence_of};

/// An equation that takes more work than this to solve is left alone.
const LARGEST_EQUATION: u64 = 150_000_000;

/// Up to this, it is also asked for the transitions that the walks missed.
const SMALL_EQUATION: u64 = 1_000_000;

/// How many solutions of one equation are tried, and with how much work in all.
const MOST_ATTEMPTS: usize = 12;
const EQUATION_EFFORT: u64 = 60_000_000;

/// A tour that uses the transitions of `walk`, or all that are `fireable`.
pub(super) fn shorten(net: &Net, start: &Marking, walk: &Walk<'_>, fireable: &[bool], options: &Options) -> Sequence {
    let mut sequence = sequence_of(walk.way());
    if options.budget.check().is_err() {
        return sequence;
    }
    let planner = Planner { net, start, system: walk.system, backward: walk.system.reversed(), fireable, options };
    if walk.used() != fireable
        && Refiner::work_of_solving(walk.system) <= SMALL_EQUATION
        && let Some(complete) = planner.cycle(fireable).or_else(|| planner.open_tour(fireable))
    {
        return complete;
    }
    if let Some(cycle) = planner.cycle(walk.used()) {
        return cycle;
    }
    if let Some(back) = planner.way_back(&walk.marking().to_vec().into()) {
        sequence.append(back);
        return sequence;
    }
    planner.open_tour(walk.used()).filter(|tour| tour.length() < sequence.length()).unwrap_or(sequence)
}

struct Planner<'a> {
    net: &'a Net,
    start: &'a Marking,
    system: &'a System,
    backward: System,
    fireable: &'a [bool],
    options: &'a Options,
}

impl Planner<'_> {
    /// Few firings that use all `wanted` transitions and return to the start.
    fn cycle(&self, wanted: &[bool]) -> Option<Sequence> {
        self.plan(wanted, Some((&self.backward, self.start)))
    }

    /// Few firings that use all `wanted` transitions.
    fn open_tour(&self, wanted: &[bool]) -> Option<Sequence> {
        self.plan(wanted, None)
    }

    fn plan(&self, wanted: &[bool], end: Option<(&System, &Marking)>) -> Option<Sequence> {
        let Self { net, start, system, fireable, options, .. } = *self;
        if Refiner::work_of_solving(system) > LARGEST_EQUATION {
            return None;
        }
        let mut equation = match end {
            Some((_, end)) => StateEquation::new(net, start, end),
            None => StateEquation::open_ended(net, start),
        };
        net.transitions().filter(|t| wanted[t.index()]).for_each(|t| equation.include(t));
        let mut refiner = Refiner::new(
            Constraints { net, system, allowed: fireable, start, end },
            equation,
            options.memory,
            options.seed,
        );
        let mut meter = Meter::new(&options.budget.share(0.6), options.effort);
        for _ in 0..MOST_ATTEMPTS {
            match refiner.attempt(&mut meter).ok()? {
                Attempt::Found(sequence) => return Some(sequence),
                Attempt::Failed if meter.spent() < EQUATION_EFFORT => {}
                Attempt::Failed | Attempt::Unsolved(_) => break,
            }
        }
        None
    }

    fn way_back(&self, end: &Marking) -> Option<Sequence> {
        let mut options = self.options.clone();
        let effort = self.system.size().saturating_mul(10_000).clamp(2_000_000, 100_000_000);
        options.effort = Some(options.effort.map_or(effort, |limit| limit.min(effort)));
        options.budget = options.budget.share(0.8);
        way(self.net, end, self.start, &options)
    }
}
