//! Lets strategies take turns, and passes the best schedule and the best bound between them.
//!
//! Turns are counted in work, and results are merged in a fixed order, so a run can be repeated.

use std::sync::Arc;

use lfs_internal::Meter;
use lfs_net::Stop;
use lfs_solve::Options;

use crate::plan::Plan;
use crate::timed::{Ticks, TimedNet};

/// The work of the first turn, and of the longest: some tens of milliseconds.
const FIRST_TURN: u64 = 1 << 16;
const LONGEST_TURN: u64 = 1 << 24;

#[derive(Clone)]
pub(crate) struct Best {
    pub(crate) plan: Arc<Plan>,
    /// No schedule ends sooner.
    pub(crate) bound: Ticks,
}

impl Best {
    pub(crate) fn of(net: &TimedNet, order: &[usize]) -> Self {
        Self { plan: Arc::new(Plan::earliest(net, order)), bound: 0 }
    }

    pub(crate) fn is_optimal(&self) -> bool {
        self.bound >= self.plan.makespan
    }

    /// Keeps a legal order if it is better.
    pub(crate) fn offer(&mut self, net: &TimedNet, order: &[usize]) {
        let plan = Plan::earliest(net, order);
        if plan.makespan < self.plan.makespan {
            self.plan = Arc::new(plan);
        }
    }

    /// Notes that no schedule is better than both `bound` and the best one.
    pub(crate) fn prove(&mut self, bound: Ticks) {
        self.bound = self.bound.max(bound.min(self.plan.makespan));
    }

    fn merge(&mut self, other: Self) {
        self.bound = self.bound.max(other.bound);
        if other.plan.makespan < self.plan.makespan {
            self.plan = other.plan;
        }
    }
}

pub(crate) trait Strategy: Send {
    /// Works until the meter stops it, and goes on from there in its next turn. `Ok` means that it has no more to give.
    fn run(&mut self, best: &mut Best, meter: &mut Meter) -> Result<(), Stop>;
}

/// Strategies that share a thread.
pub(crate) type Lane<'a> = Vec<Box<dyn Strategy + 'a>>;

/// Runs until the schedule is proved best, or says what came first.
pub(crate) fn run(mut lanes: Vec<Lane<'_>>, best: &mut Best, options: &Options) -> Result<(), Stop> {
    let mut meter = Meter::new(&options.budget, options.effort);
    let mut turn = FIRST_TURN;
    while !best.is_optimal() {
        meter.check()?;
        rebalance(&mut lanes);
        if lanes.is_empty() {
            return Err(Stop::Limit);
        }
        let before = best.clone();
        let play = |lane: &mut Lane<'_>| {
            let (mut best, share) = (before.clone(), turn / lane.len() as u64);
            lane.retain_mut(|strategy| {
                best.is_optimal() || strategy.run(&mut best, &mut Meter::new(&options.budget, Some(share))).is_err()
            });
            best
        };
        // A first turn is over before a thread has started.
        let threads = if turn == FIRST_TURN { 1 } else { options.threads.max(1) };
        for batch in lanes.chunks_mut(threads) {
            let Some((own, others)) = batch.split_first_mut() else { continue };
            std::thread::scope(|scope| {
                // A lane whose thread the system refuses misses its turn.
                let spawn = |lane| std::thread::Builder::new().spawn_scoped(scope, move || play(lane)).ok();
                let running: Vec<_> = others.iter_mut().filter_map(spawn).collect();
                best.merge(play(own));
                for thread in running {
                    best.merge(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
                }
            });
        }
        // The next round looks at the meter, unless this one has closed the gap.
        _ = meter.charge(turn * lanes.len() as u64);
        turn = LONGEST_TURN.min(2 * turn);
    }
    Ok(())
}

/// A lane whose strategies have all ended takes one over, or closes.
fn rebalance(lanes: &mut Vec<Lane<'_>>) {
    while let Some(empty) = lanes.iter().position(Vec::is_empty) {
        match lanes.iter_mut().find(|lane| lane.len() > 1).and_then(Vec::pop) {
            Some(strategy) => lanes[empty].push(strategy),
            None => drop(lanes.remove(empty)),
        }
    }
}
