//! Simulated annealing on the order of any net (van Laarhoven, Aarts and Lenstra 1992): two firings on the critical
//! chain that contend for a place change their order, or a firing gives way to another with the same effect.

use fastrand::Rng;
use lfs_internal::Meter;
use lfs_net::Stop;
use rustc_hash::FxHashMap;

use crate::plan::{Plan, follow};
use crate::portfolio::{Best, Strategy};
use crate::timed::{Ticks, TimedNet};

pub(crate) const MOVES_PER_COOLING: usize = 4000;

pub(crate) struct Annealing<'a> {
    net: &'a TimedNet,
    /// Steps with one effect, where the counts are free.
    alternatives: Vec<Vec<usize>>,
    current: Plan,
    /// The best makespan when this strategy last looked.
    seen: Ticks,
    moves: usize,
    rng: Rng,
}

impl<'a> Annealing<'a> {
    pub(crate) fn new(net: &'a TimedNet, first: &Plan, seed: u64) -> Self {
        let mut by_effect: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (index, step) in net.steps.iter().enumerate().filter(|(_, step)| step.count.is_none()) {
            by_effect.entry(step.effect()).or_default().push(index);
        }
        let mut alternatives = vec![Vec::new(); net.steps.len()];
        for steps in by_effect.values() {
            // Each step knows the next few, so that a vast choice takes no quadratic room.
            for (rank, &step) in steps.iter().enumerate() {
                alternatives[step] =
                    steps.iter().cycle().skip(rank + 1).take(16.min(steps.len() - 1)).copied().collect();
            }
        }
        Self { net, alternatives, current: first.clone(), seen: first.makespan, moves: 0, rng: Rng::with_seed(seed) }
    }

    fn neighbour(&mut self) -> Option<Vec<usize>> {
        let chain = self.current.critical_chain(self.net);
        let mut wish = self.current.order.clone();
        let (position, _) = self.rng.choice(&chain).copied()?;
        if self.rng.bool() && !self.alternatives[wish[position]].is_empty() {
            wish[position] = *self.rng.choice(&self.alternatives[wish[position]])?;
        } else {
            let waits = chain.iter().filter_map(|&(position, wait)| Some((wait?, position)));
            let contended: Vec<_> = waits.filter(|(wait, _)| self.net.takers[wait.place].len() > 1).collect();
            let (wait, waiter) = self.rng.choice(contended)?;
            overtake(self.net, &mut wish[..=waiter], wait.giver, wait.place, &mut self.rng);
        }
        follow(self.net, &self.net.marking, &wish)
    }
}

/// Lets the last firing of `wish` have `place` before the firing that took the tokens which `giver` returned.
pub(crate) fn overtake(net: &TimedNet, wish: &mut [usize], giver: usize, place: usize, rng: &mut Rng) {
    let holder = wish[..=giver].iter().rposition(|&step| net.steps[step].taken(place) > 0).unwrap_or(giver);
    if rng.bool() { wish[holder..].rotate_left(1) } else { wish[holder..].rotate_right(1) }
}

/// Whether to go on from a neighbour that is worse by `loss`. The temperature falls from `scale`, again and again.
pub(crate) fn accepts(loss: f64, scale: f64, moves: usize, rng: &mut Rng) -> bool {
    let temperature = scale * (1.0 - (moves % MOVES_PER_COOLING) as f64 / MOVES_PER_COOLING as f64);
    loss <= 0.0 || rng.f64() < (-loss / temperature).exp()
}

impl Strategy for Annealing<'_> {
    fn run(&mut self, best: &mut Best, meter: &mut Meter) -> Result<(), Stop> {
        if best.plan.makespan < self.seen {
            self.current = Plan::clone(&best.plan);
        }
        while !best.is_optimal() {
            self.seen = best.plan.makespan;
            meter.spend(10 * (self.current.order.len() * self.net.arcs_per_step() + self.net.places.len()))?;
            self.moves += 1;
            let Some(order) = self.neighbour() else { continue };
            let plan = Plan::earliest(self.net, &order);
            if plan.makespan < best.plan.makespan {
                best.offer(self.net, &plan.order);
            }
            let scale = best.plan.makespan as f64 / order.len() as f64;
            if accepts((plan.makespan - self.current.makespan) as f64, scale, self.moves, &mut self.rng) {
                self.current = plan;
            }
        }
        Ok(())
    }
}
