//! The lower bound, by implicit hitting sets, as in MaxHS (Davies and Bacchus 2011).
//!
//! A marking on which X is impossible has a core, and the core makes a demand of every other marking: more tokens on
//! one of these places. The smallest marking that meets all demands so far bounds the total. If X fires on it, it is
//! the answer; if not, it yields the next demand.

use lfs_internal::Meter;
use lfs_net::{PlaceId, Stop};
use lfs_solve::{Obstacle, Reason, SolveError};

use super::best::Best;
use super::demands::{Demand, Demands, Smallest};
use super::oracle::{Core, Oracle, Query, Reply};
use super::problem::Problem;
use super::siphons;

/// Why a strategy cannot go on.
pub(super) enum Ending {
    Impossible(Reason),
    Failed(SolveError),
    Stopped(Stop),
}

impl From<Stop> for Ending {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

pub(super) struct Prover<'a> {
    problem: &'a Problem<'a>,
    demands: Demands,
    /// The places behind each demand.
    cores: Vec<Vec<PlaceId>>,
    /// The solver's latest.
    reason: Option<Reason>,
    /// The box that the search for further cores has come to.
    query: Option<Query>,
}

impl<'a> Prover<'a> {
    pub(super) fn new(problem: &'a Problem<'a>) -> Self {
        let floors = problem.ranges.iter().map(|range| range.floor).collect();
        Self { problem, demands: Demands::new(floors), cores: Vec::new(), reason: None, query: None }
    }

    pub(super) fn bound(&self) -> u128 {
        self.demands.bound()
    }

    /// Goes on until the bound meets the best total, or the work is used up.
    pub(super) fn run(&mut self, oracle: &Oracle, best: &mut Best, meter: &mut Meter) -> Result<(), Ending> {
        if best.marking().is_none() && self.cores.is_empty() {
            // If no marking will do, the widest box gives the plainest reason.
            let (fewest, most) = self.problem.ranges.iter().map(|range| (range.floor, range.ceiling)).unzip();
            match oracle.ask(&Query { fewest, most }, 0, meter) {
                Ok(Reply::Core(core)) => return Err(Ending::Impossible(core.reason)),
                Ok(Reply::Order(order)) => best.offer(order),
                Err(_) => {}
            }
        }
        while !best.is_within(self.bound()) {
            if let Some(query) = self.query.take() {
                // Further cores are a bonus, and a box that is hard to decide is given up.
                if let Ok(reply) = oracle.ask(&query, 16 * oracle.least_effort(), meter) {
                    self.learn(query, reply, oracle, best, meter);
                } else if meter.charge(0).is_err() {
                    self.query = Some(query);
                    break;
                }
                continue;
            }
            let smallest = match self.demands.smallest(meter)? {
                Smallest::Marking(marking) => Query::exactly(marking),
                Smallest::Conflict(conflicting) => return Err(Ending::Impossible(self.join_reasons(&conflicting))),
            };
            if !best.is_within(self.bound()) && !self.learn_siphons(&smallest.most, meter)? {
                let reply = oracle.ask(&smallest, u64::MAX, meter)?;
                self.learn(smallest, reply, oracle, best, meter);
            }
        }
        Ok(())
    }

    /// Tells whether there were any.
    fn learn_siphons(&mut self, marking: &[u64], meter: &mut Meter) -> Result<bool, Stop> {
        let before = self.cores.len();
        for (demand, siphon) in siphons::demands(self.problem, marking, meter)? {
            self.cores.push(siphon);
            meter.charge(self.demands.add(demand))?;
        }
        Ok(self.cores.len() > before)
    }

    /// After a core its places get all that they could want, so that the next core is about others.
    fn learn(&mut self, query: Query, reply: Reply, oracle: &Oracle, best: &mut Best, meter: &mut Meter) {
        let core = match reply {
            Reply::Order(order) => return best.offer(order),
            Reply::Core(core) => core,
        };
        let (widest, core) = self.strengthen(&query, core, oracle, best, meter);
        let ranges = &self.problem.ranges;
        let can_grow = core.starved.iter().filter(|&&place| widest.most[place] < ranges[place].ceiling);
        let can_shrink = core.crowded.iter().filter(|&&place| widest.fewest[place] > ranges[place].floor);
        let demand = Demand {
            at_least: can_grow.map(|&place| (place, widest.most[place] + 1)).collect(),
            at_most: can_shrink.map(|&place| (place, widest.fewest[place] - 1)).collect(),
        };
        let can_be_met = !(demand.at_least.is_empty() && demand.at_most.is_empty());
        self.query = can_be_met.then(|| self.widened(&query, &core, u64::MAX));
        self.demands.add(demand);
        self.cores.push(core.reason.places.clone());
        self.reason = Some(core.reason);
    }

    /// Widens the box on the core's places as far as X stays impossible, so that a large need takes few demands.
    fn strengthen(
        &self,
        query: &Query,
        core: Core,
        oracle: &Oracle,
        best: &mut Best,
        meter: &mut Meter,
    ) -> (Query, Core) {
        let mut strongest: Option<(Query, Core)> = None;
        let (mut proved, mut failed) = (0u64, None);
        while proved < u64::MAX && failed != Some(proved + 1) {
            let slack = failed.map_or(proved.saturating_mul(4).max(1), |failed| proved.midpoint(failed));
            let wider = self.widened(query, &core, slack);
            if wider == *strongest.as_ref().map_or(query, |(widest, _)| widest) {
                break;
            }
            match oracle.ask(&wider, 0, meter) {
                Ok(Reply::Core(found)) => (strongest, proved) = (Some((wider, found)), slack),
                Ok(Reply::Order(order)) => {
                    best.offer(order);
                    failed = Some(slack);
                }
                Err(_) => break,
            }
            // A core that has moved on to other places says nothing more about these.
            if strongest.as_ref().is_some_and(|(_, found)| found.reason.places != core.reason.places) {
                break;
            }
        }
        strongest.unwrap_or_else(|| (query.clone(), core))
    }

    fn widened(&self, query: &Query, core: &Core, slack: u64) -> Query {
        let (mut wider, ranges) = (query.clone(), &self.problem.ranges);
        for &place in &core.starved {
            wider.most[place] = query.most[place].saturating_add(slack).min(ranges[place].ceiling);
        }
        for &place in &core.crowded {
            wider.fewest[place] = query.fewest[place].saturating_sub(slack).max(ranges[place].floor);
        }
        wider
    }

    /// One reason for demands that no marking meets together. A lone one is the solver's latest.
    fn join_reasons(&self, demands: &[usize]) -> Reason {
        let mut reason = self.reason.clone().expect("enough tokens meet the demands of all siphons");
        if demands.len() > 1 {
            reason.obstacle = Obstacle::Deadlock;
            reason.places = demands.iter().flat_map(|&demand| self.cores[demand].iter().copied()).collect();
            reason.places.sort_unstable();
            reason.places.dedup();
        }
        reason
    }
}
