//! The shortest period.
//!
//! A cyclic order has one best period, that of its critical cycle. Without choices, any order has the same. With them,
//! the search fills the pipeline stage by stage, looks for one short round, and then anneals: firings that contend on
//! the critical cycle change their order (Brucker and Kampmeyer 2005).

mod kernel;
mod ratio;
mod self_timed;

use fastrand::Rng;
use lfs_internal::{MOMENT, Meter};
use lfs_net::{Budget, Marking, Net, ScheduleFault, Sequence, Stop, replay_cycle};
use lfs_solve::Options;

use self::kernel::Kernel;
use self::ratio::{Arc, Graph, Ratio};
use crate::anneal::{MOVES_PER_COOLING, accepts, overtake};
use crate::dispatch::{Dispatcher, urgencies};
use crate::plan::{Plan, follow};
use crate::problem::{Problem, Start};
use crate::{Critical, Goal, MOST_FIRINGS, Schedule, ScheduleError, makespan, resources, work};

/// The most rounds that the first pipelines have under way.
const MOST_STAGES: usize = 256;
/// Annealing tries orders of up to this many rounds.
const MOST_ROUNDS: usize = 3;
/// It gives up after this many coolings without a better period.
const PATIENCE: usize = 60;
/// The work, for each firing, of the search for one short round.
const ROUND_EFFORT: u64 = MOMENT / 4;

/// The schedule with the shortest period that is found within the budget, for repeating X for ever. `first` fires X
/// `rounds` times, usually once. It must be legal from `start`, and lead back there.
///
/// Of the `options` it uses what [`schedule`](crate::schedule) does.
pub fn cycle(
    net: &Net,
    start: &Marking,
    first: &Sequence,
    rounds: u64,
    options: &Options,
) -> Result<Schedule, ScheduleError> {
    let problem = Problem::new(net, start, first, Goal::Counts)?;
    if let Some(place) = net.places().find(|&place| problem.end[place] != start[place]) {
        let change = i128::from(problem.end[place]) - i128::from(start[place]);
        return Err(ScheduleError::NoReturn { place: net.node(place).label().into(), change });
    }
    let searching = problem.search_options(options);
    let meter = Meter::new(&searching.budget, options.effort);
    let mut search = Search { net, start, problem: &problem, meter, bound: Ratio::ZERO, best: None };
    let stop = match search.run(&searching) {
        Ok(()) => None,
        Err(End::Stopped(stop)) => Some(stop),
        Err(End::Failed(error)) => return Err(error),
    };
    let Search { bound, best, .. } = search;
    let best = best.ok_or(ScheduleError::Rejected("no order passed".into()))?;
    if best.period().is_below(bound) {
        return Err(ScheduleError::Rejected("its period is below the bound".into()));
    }
    let Cycle { kernel, beat, starts, .. } = &best;
    let firings = problem.firings(starts, beat.parts)?;
    let per_round = |ratio: Ratio| problem.time(ratio.ticks, ratio.parts * i128::from(rounds.max(1)));
    Ok(Schedule {
        length: per_round(best.period())?,
        rounds: Some(kernel.rounds as u64 * rounds.max(1)),
        lower_bound: per_round(bound)?,
        stop: stop.filter(|_| bound.is_below(best.period())),
        critical: best.critical(&problem, &options.budget),
        resources: resources(net, start, &firings, Some(problem.time(beat.ticks, beat.parts)?))?,
        firings,
    })
}

/// A schedule that has passed the checker.
struct Cycle {
    kernel: Kernel,
    beat: Ratio,
    /// In the parts of `beat`, sorted.
    starts: Vec<Start>,
    /// For each of them, the position in the kernel that it comes from.
    positions: Vec<usize>,
}

impl Cycle {
    fn period(&self) -> Ratio {
        Ratio::new(self.beat.ticks, self.beat.parts * self.kernel.rounds as i128)
    }

    fn critical(&self, problem: &Problem, budget: &Budget) -> Vec<Critical> {
        let net = &problem.reduced;
        let found = self.kernel.graph(net).beat(Ratio::ZERO, &mut Meter::new(budget, Some(16 * MOMENT)));
        let Some((_, cycle)) = found.ok().filter(|(beat, _)| !self.beat.is_below(*beat)) else { return Vec::new() };
        let mut firings = vec![Vec::new(); self.kernel.order.len()];
        self.positions.iter().enumerate().for_each(|(firing, &position)| firings[position].push(firing));
        let mut critical = Vec::new();
        for arc in cycle {
            let mut waits_at = arc.place.map(|place| net.places[place].origin);
            critical.extend(firings[arc.to].iter().map(|&firing| Critical { firing, waits_at: waits_at.take() }));
        }
        critical
    }
}

enum End {
    Stopped(Stop),
    Failed(ScheduleError),
}

impl From<Stop> for End {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<ScheduleError> for End {
    fn from(error: ScheduleError) -> Self {
        Self::Failed(error)
    }
}

struct Search<'a> {
    net: &'a Net,
    start: &'a Marking,
    problem: &'a Problem,
    meter: Meter,
    /// No period is shorter.
    bound: Ratio,
    best: Option<Cycle>,
}

impl Search<'_> {
    fn run(&mut self, options: &Options) -> Result<(), End> {
        let (net, order) = (&self.problem.reduced, &self.problem.order);
        let counts = net.counts_of(order);
        let mut kernel = Kernel::new(net, order.clone());
        self.one_after_another(&kernel)?;
        self.bound = Graph::unavoidable(net, order).beat(Ratio::ZERO, &mut self.meter)?.0;
        self.rate(&kernel)?;
        if !self.is_optimal() {
            let loads =
                work::pools(net, &options.budget).into_iter().map(|pool| Ratio::new(pool.work(&counts), pool.units));
            self.bound = loads.fold(self.bound, Ratio::max);
        }
        if !self.is_optimal()
            && let Some((kernel, beat, starts)) =
                self.meter.within(64 * MOMENT, |meter| self_timed::run(net, &counts, meter))
        {
            self.bound = self.bound.max(Ratio::new(beat.ticks, kernel.rounds as i128));
            self.offer(&kernel, beat, &starts)?;
        }
        let urgency = urgencies(net);
        for _ in 0..MOST_STAGES {
            self.meter.spend(30 * order.len() * net.arcs_per_step())?;
            let order = Dispatcher::new(net, &kernel.marking, counts.clone(), &urgency).order(&mut self.meter);
            let Some(order) = order.filter(|_| !self.is_optimal()) else { break };
            kernel.order = order;
            self.rate(&kernel)?;
            kernel.deepen(net, &counts);
        }
        if !self.is_optimal() {
            self.shortest_round(options)?;
        }
        self.anneal(&mut Rng::with_seed(options.seed))
    }

    /// Where list scheduling deadlocks, the first order may have no two firings side by side. Annealing cannot mend that
    /// on more than a few resources, but the search for a makespan can.
    fn shortest_round(&mut self, options: &Options) -> Result<(), End> {
        let (net, order) = (&self.problem.reduced, &self.problem.order);
        let mut brief = options.clone();
        brief.effort = Some((self.meter.left() / 4).min(ROUND_EFFORT * order.len() as u64));
        brief.budget = options.budget.share(0.5);
        let kernel = Kernel::new(net, makespan::search(net, order, &brief).0.plan.order.clone());
        self.one_after_another(&kernel)?;
        self.rate(&kernel).map(drop)
    }

    fn is_optimal(&self) -> bool {
        self.best.as_ref().is_some_and(|best| !self.bound.is_below(best.period()))
    }

    /// The schedule that needs no search: a round starts when all tokens of the last are ready.
    fn one_after_another(&mut self, kernel: &Kernel) -> Result<(), End> {
        let net = &self.problem.reduced;
        let plan = Plan::earliest(net, &kernel.order);
        let ends = plan
            .order
            .iter()
            .zip(&plan.starts)
            .flat_map(|(&step, start)| net.steps[step].gives.iter().map(move |give| start + give.delay));
        let beat = Ratio::new(ends.fold(plan.makespan, i64::max).into(), 1);
        let starts: Vec<_> = plan.starts.iter().map(|&start| start.into()).collect();
        self.offer(&Kernel::new(net, plan.order), beat, &starts)
    }

    /// Finds a kernel's beat and its critical cycle, and keeps it if it is the best.
    fn rate(&mut self, kernel: &Kernel) -> Result<(Ratio, Vec<Arc>), End> {
        let (net, rounds) = (&self.problem.reduced, kernel.rounds as i128);
        let graph = kernel.graph(net);
        self.meter.spend(20 * kernel.order.len() * net.arcs_per_step())?;
        let (beat, critical) = graph.beat(Ratio::new(self.bound.ticks * rounds, self.bound.parts), &mut self.meter)?;
        if self.is_better(Ratio::new(beat.ticks, beat.parts * rounds)) {
            // A firing that runs ahead starts that many beats later, so that its first repeat is not before time 0.
            let mut starts: Vec<_> = kernel.leads(net).into_iter().map(|lead| lead * beat.ticks).collect();
            graph.settle(beat, &mut starts, &mut self.meter)?;
            self.offer(kernel, beat, &starts)?;
        }
        Ok((beat, critical))
    }

    fn is_better(&self, period: Ratio) -> bool {
        self.best.as_ref().is_none_or(|best| period.is_below(best.period()))
    }

    /// Keeps a kernel with these starts if it is the best, and if the checker can follow how it gets under way.
    fn offer(&mut self, kernel: &Kernel, beat: Ratio, starts: &[i128]) -> Result<(), End> {
        if beat.ticks == 0 {
            return Err(ScheduleError::NoShortestPeriod.into());
        }
        let problem = self.problem;
        let mut entries = Vec::new();
        for (position, lead) in kernel.leads(&problem.reduced).into_iter().enumerate() {
            let parts = problem.expand(kernel.order[position], starts[position] - lead * beat.ticks, beat.parts);
            entries.extend(parts.map(|(transition, start)| (start, -lead, position, transition)));
        }
        entries.sort_by_key(|&(start, lag, position, _)| (start, lag, position));
        let earliest = entries[0].0;
        let (starts, positions) =
            entries.iter().map(|&(start, _, position, transition)| ((transition, start - earliest), position)).unzip();
        let cycle = Cycle { kernel: kernel.clone(), beat, starts, positions };
        if !self.is_better(cycle.period()) {
            return Ok(());
        }
        let firings = problem.firings(&cycle.starts, beat.parts)?;
        match replay_cycle(self.net, self.start, &firings, problem.time(beat.ticks, beat.parts)?) {
            Ok(()) => self.best = Some(cycle),
            Err(ScheduleFault::Overflow) if self.best.is_none() => return Err(ScheduleError::TimeOverflow.into()),
            Err(_) => {}
        }
        let repeats = 2 + (entries[entries.len() - 1].0 - earliest) / beat.ticks;
        Ok(self.meter.charge((repeats as u64).saturating_mul(50 * entries.len() as u64))?)
    }

    fn anneal(&mut self, rng: &mut Rng) -> Result<(), End> {
        let net = &self.problem.reduced;
        let mut fruitless = 0;
        while let Some(best) = self.best.as_ref().filter(|_| !self.is_optimal()) {
            if fruitless == PATIENCE {
                return Err(Stop::Limit.into());
            }
            let (record, mut current) = (best.period(), best.kernel.clone());
            let times = 1 + fruitless / 2 % MOST_ROUNDS;
            if current.rounds == 1 && times * self.problem.counts.total() as usize <= MOST_FIRINGS {
                (current.order, current.rounds) = (current.order.repeat(times), times);
            }
            let (mut beat, mut critical) = self.rate(&current)?;
            for moves in 0..MOVES_PER_COOLING {
                let is_contended = |arc: &&Arc| {
                    arc.from != arc.to && arc.place.is_some_and(|p| net.takers[p].len() + net.givers[p].len() > 2)
                };
                let Some(&arc) = rng.choice(critical.iter().filter(is_contended).collect::<Vec<_>>()) else { break };
                let (mut next, length) = (current.clone(), current.order.len());
                next.rotate(net, arc.to + 1);
                overtake(net, &mut next.order, (arc.from + length - arc.to - 1) % length, arc.place.unwrap_or(0), rng);
                self.meter.spend(10 * length)?;
                let Some(order) = follow(net, &next.marking, &next.order) else { continue };
                next.order = order;
                let rating = self.rate(&next)?;
                if accepts(rating.0.to_f64() - beat.to_f64(), beat.to_f64() / length as f64, moves, rng) {
                    (current, (beat, critical)) = (next, rating);
                }
            }
            fruitless =
                if self.best.as_ref().is_some_and(|best| !best.period().is_below(record)) { fruitless + 1 } else { 0 };
        }
        Ok(())
    }
}
