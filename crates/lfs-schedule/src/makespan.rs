//! The least makespan: first schedules, first bounds, and the strategies that suit the net.

use lfs_internal::Meter;
use lfs_internal::sat::Settings;
use lfs_net::{Marking, Net, ScheduleFault, Sequence, Stop, replay_schedule};
use lfs_solve::Options;

use crate::anneal::Annealing;
use crate::beam::{Beam, Estimator};
use crate::dispatch::{Dispatcher, urgencies};
use crate::plan::Plan;
use crate::portfolio::{self, Best, Lane, Strategy};
use crate::problem::Problem;
use crate::shop::{Learning, Serial, Shop, Tabu};
use crate::timed::TimedNet;
use crate::{Critical, Goal, Schedule, ScheduleError, resources};

/// What one strategy may remember, unless the options say less.
const MOST_MEMORY: usize = 1 << 27;
/// More threads would only repeat each other.
const MOST_LANES: usize = 8;

/// The schedule with the least makespan that is found within the budget. `first` must be legal from `start`.
///
/// Of the `options` it uses the budget, the effort, the memory, the seed and the threads. Without a budget or an effort
/// it may never end on a large net.
pub fn schedule(
    net: &Net,
    start: &Marking,
    first: &Sequence,
    goal: Goal,
    options: &Options,
) -> Result<Schedule, ScheduleError> {
    let problem = Problem::new(net, start, first, goal)?;
    let (best, stop) = search(&problem.reduced, &problem.order, &problem.search_options(options));

    let reduced = best.plan.order.iter().zip(&best.plan.starts);
    let mut starts: Vec<_> = reduced.flat_map(|(&step, &start)| problem.expand(step, start.into(), 1)).collect();
    starts.sort_by_key(|&(_, start)| start);
    let plain = &problem.plain;
    let plan = Plan::earliest(plain, &plain.steps_of(starts.iter().map(|&(transition, _)| transition)));
    let starts: Vec<_> =
        plan.order.iter().zip(&plan.starts).map(|(&s, &start)| (plain.steps[s].key, start.into())).collect();
    let critical = plan.critical_chain(plain).into_iter();
    let firings = problem.firings(&starts, 1)?;
    let schedule = Schedule {
        length: problem.time(plan.makespan.into(), 1)?,
        rounds: None,
        lower_bound: problem.time(best.bound.into(), 1)?,
        stop: stop.filter(|_| best.bound < plan.makespan),
        critical: critical
            .map(|(firing, wait)| Critical { firing, waits_at: wait.map(|w| plain.places[w.place].origin) })
            .collect(),
        resources: resources(net, start, &firings, None)?,
        firings,
    };
    check(net, start, &problem, goal, &schedule)?;
    Ok(schedule)
}

fn check(net: &Net, start: &Marking, problem: &Problem, goal: Goal, schedule: &Schedule) -> Result<(), ScheduleError> {
    let finish = replay_schedule(net, start, &schedule.firings).map_err(|fault| match fault {
        ScheduleFault::Overflow => ScheduleError::TimeOverflow,
        fault => ScheduleError::Rejected(fault.to_string()),
    })?;
    let sequence: Sequence = schedule.firings.iter().map(|firing| firing.transition).collect();
    let meets_goal = match goal {
        Goal::Counts => sequence.counts(net).is_ok_and(|counts| counts == problem.counts),
        Goal::Marking => finish.marking == problem.end,
        Goal::Meeting(conditions) => conditions.iter().all(|condition| condition.holds(&finish.marking)),
    };
    if !meets_goal {
        return Err(ScheduleError::Rejected("it does not do what was asked".into()));
    }
    if finish.makespan != schedule.length || schedule.lower_bound > schedule.length {
        return Err(ScheduleError::Rejected(format!("it ends at {}, against its makespan or bound", finish.makespan)));
    }
    Ok(())
}

pub(crate) fn search(net: &TimedNet, order: &[usize], options: &Options) -> (Best, Option<Stop>) {
    let is_there = !net.has_counts() && net.is_goal(&net.marking);
    let order = if is_there { &[] } else { order };
    let mut best = Best::of(net, order);
    let counts = net.counts_of(order);
    let mut meter = Meter::new(&options.budget.share(0.25), None);
    if let Some(order) = Dispatcher::new(net, &net.marking, counts.clone(), &urgencies(net)).order(&mut meter) {
        best.offer(net, &order);
    }
    let shop = Shop::extract(net, &best.plan.order);
    if shop.is_exact {
        best.bound = shop.lower_bound();
    }
    if let Some(mut serial) = Serial::new(net, &shop, options.seed).filter(|_| !best.is_optimal()) {
        serial.first(&mut best, &options.budget);
    }
    if best.is_optimal() {
        return (best, None);
    }
    if let Err(stop) = options.budget.check() {
        return (best, Some(stop));
    }
    // The shop's own strategies do better, where it is the whole problem and of a kind that they know.
    let is_classic = shop.is_exact && shop_search(net, &shop, &best, 0).is_some();
    let estimator = (!is_classic).then(|| Estimator::new(net, &counts, &options.budget));
    if let Some(estimator) = &estimator {
        best.bound = best.bound.max(estimator.at_start(net));
    }
    let lanes = lanes(net, &shop, estimator.as_ref(), &best, options);
    let stop = portfolio::run(lanes, &mut best, options).err();
    (best, stop)
}

/// The local search for this kind of shop, if there is one.
fn shop_search<'a>(net: &'a TimedNet, shop: &'a Shop, best: &Best, seed: u64) -> Option<Box<dyn Strategy + 'a>> {
    match Tabu::new(net, shop, best, seed) {
        Some(tabu) => Some(Box::new(tabu)),
        None => Some(Box::new(Serial::new(net, shop, seed)?)),
    }
}

/// One lane that improves and one that proves. Each further thread improves with another seed.
fn lanes<'a>(
    net: &'a TimedNet,
    shop: &'a Shop,
    estimator: Option<&'a Estimator>,
    best: &Best,
    options: &Options,
) -> Vec<Lane<'a>> {
    let memory = MOST_MEMORY.min(options.memory / 2);
    let improver = |lane: usize| {
        let seed = options.seed.wrapping_mul(MOST_LANES as u64).wrapping_add(lane as u64);
        shop_search(net, shop, best, seed).unwrap_or_else(|| Box::new(Annealing::new(net, &best.plan, seed)))
    };
    let mut lanes: Vec<Lane<'a>> = vec![vec![improver(0)]];
    lanes[0].extend(estimator.map(|estimator| Box::new(Beam::new(net, estimator, memory)) as _));
    let settings = Settings { memory, ..Settings::default() };
    lanes.extend(Learning::new(net, shop, best.plan.makespan, settings).map(|learning| vec![Box::new(learning) as _]));
    while lanes.len() < options.threads.clamp(2, MOST_LANES) {
        lanes.push(vec![improver(lanes.len())]);
    }
    lanes
}
