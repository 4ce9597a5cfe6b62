//! Solves the state equation for an X, asks LFS for its order, and on failure asks the equation for a better X.
//!
//! This is counterexample-guided abstraction refinement (CEGAR) on the state equation, after Wimmel and Wolf (2011).
//! The demands that it adds are guesses, so it can find a sequence but never prove that there is none.

mod demand;

use lfs_internal::Meter;
use lfs_linear::{StateEquation, Unsolved};
use lfs_net::{Budget, Counts, Marking, Net, Sequence, Stop, TransitionId, replay};
use lfs_solve::{Options, Solution, Verdict, solve};

use self::demand::Demand;
use crate::system::System;

/// The price of a firing, before noise and penalties.
const COST: u32 = 16;

/// After so many demands in a row that did not help, it starts afresh with other prices.
const MOST_ROUNDS: u32 = 60;

/// What a sequence must do, beyond meeting an equation.
#[derive(Clone, Copy)]
pub(crate) struct Constraints<'a> {
    pub(crate) net: &'a Net,
    pub(crate) system: &'a System,
    /// The transitions that may fire.
    pub(crate) allowed: &'a [bool],
    pub(crate) start: &'a Marking,
    /// The reversed system and the marking to end in, if that is fixed.
    pub(crate) end: Option<(&'a System, &'a Marking)>,
}

/// What came of one X.
pub(crate) enum Attempt {
    Found(Sequence),
    /// Another attempt may do better.
    Failed,
    /// The equation gave no X even without guessed demands.
    Unsolved(Unsolved),
}

/// A series of attempts.
pub(crate) struct Refiner<'a> {
    constraints: Constraints<'a>,
    base: StateEquation,
    /// `base` with the prices, and the demands that the last X met.
    current: Option<StateEquation>,
    demands: Vec<Demand>,
    /// How many of the demands the last X met.
    met: usize,
    /// For each transition, how often it was left over.
    penalties: Vec<u32>,
    costs: Vec<u32>,
    /// For each place, whether any X so far has touched it.
    touched: Vec<bool>,
    rounds: u32,
    restarts: u64,
    memory: usize,
    rng: fastrand::Rng,
}

impl<'a> Refiner<'a> {
    pub(crate) fn new(constraints: Constraints<'a>, mut base: StateEquation, memory: usize, seed: u64) -> Self {
        constraints.net.transitions().filter(|t| !constraints.allowed[t.index()]).for_each(|t| base.exclude(t));
        let (penalties, costs) = (vec![0; constraints.allowed.len()], vec![COST; constraints.allowed.len()]);
        let (touched, rng) = (vec![false; constraints.system.places()], fastrand::Rng::with_seed(seed));
        Self {
            constraints,
            base,
            current: None,
            demands: Vec::new(),
            met: 0,
            penalties,
            costs,
            touched,
            rounds: 0,
            restarts: 0,
            memory,
            rng,
        }
    }

    /// The equation without guessed demands.
    pub(crate) fn equation(&self) -> &StateEquation {
        &self.base
    }

    /// The transitions that keep to the places that the X's so far have touched.
    pub(crate) fn neighbourhood(&self) -> Vec<bool> {
        let is_near = |t| self.constraints.system.touches(t).iter().all(|touch| self.touched[touch.need.place]);
        self.constraints.allowed.iter().enumerate().map(|(t, &allowed)| allowed && is_near(t)).collect()
    }

    /// A guess at the work of solving the equation afresh. The solver's own cannot be limited, or known beforehand.
    pub(crate) fn work_of_solving(system: &System) -> u64 {
        let side = system.places().min(system.transitions()) as u64;
        20_000 + system.size().saturating_mul(100 + side)
    }

    /// Tries one more X.
    pub(crate) fn attempt(&mut self, meter: &mut Meter) -> Result<Attempt, Stop> {
        let counts = match self.next_counts(meter.budget()) {
            Ok(counts) => counts,
            Err(unsolved) => {
                meter.budget().check()?;
                meter.charge(Self::work_of_solving(self.constraints.system))?;
                let hopeless = self.demands.is_empty();
                self.retreat();
                return Ok(if hopeless { Attempt::Unsolved(unsolved) } else { Attempt::Failed });
            }
        };
        let pivoting = self.current.as_ref().and_then(StateEquation::last_work).unwrap_or(0);
        meter.charge(pivoting.saturating_mul(2).saturating_add(20_000 + 40 * self.constraints.system.size()))?;
        let touches = counts.nonzero().flat_map(|(t, _)| self.constraints.system.touches(t.index()));
        touches.for_each(|touch| self.touched[touch.need.place] = true);
        self.met = self.demands.len();
        self.demands.extend(demand::connections(&self.constraints, &counts));
        if self.demands.len() == self.met {
            match self.order(&counts, meter)? {
                Some(solution) if solution.verdict == Verdict::Found => return Ok(Attempt::Found(solution.sequence)),
                Some(solution) => self.learn(&counts, &solution),
                None => {}
            }
        }
        self.rounds += 1;
        if self.rounds >= MOST_ROUNDS || self.demands.len() == self.met {
            self.restart();
        }
        Ok(Attempt::Failed)
    }

    fn next_counts(&mut self, budget: &Budget) -> Result<Counts, Unsolved> {
        let known = if self.current.is_some() { self.met } else { 0 };
        let equation = self.current.get_or_insert_with(|| {
            let mut equation = self.base.clone();
            self.costs.iter().enumerate().for_each(|(t, &cost)| equation.set_cost(TransitionId::new(t), cost));
            equation
        });
        for demand in &self.demands[known..] {
            equation.require(demand.factors.iter().map(|&(t, factor)| (TransitionId::new(t), factor)), demand.least);
        }
        // One hard program must not take all the time from the other methods.
        equation.solve(&budget.share(0.5))
    }

    /// LFS, with more effort after each restart. None if X is beyond 64 bits.
    fn order(&mut self, counts: &Counts, meter: &mut Meter) -> Result<Option<Solution>, Stop> {
        let firings = counts.total().min(100_000) as u64;
        let effort = (100_000 + 20 * self.constraints.system.size() + 500 * firings) * (1 + self.restarts / 4);
        let mut options = Options::default();
        (options.budget, options.effort) = (meter.budget().clone(), Some(effort));
        (options.memory, options.seed) = (self.memory, self.rng.u64(..));
        let solution = solve(self.constraints.net, self.constraints.start, counts, &options).ok();
        if solution.as_ref().is_none_or(|solution| solution.verdict != Verdict::Found) {
            meter.charge(effort)?;
        }
        Ok(solution)
    }

    /// Demands more help for what `solution` left over, on the places that it blames.
    fn learn(&mut self, counts: &Counts, solution: &Solution) {
        let Ok(stuck) = replay(self.constraints.net, self.constraints.start, &solution.sequence) else { return };
        let blamed = match &solution.verdict {
            Verdict::Impossible(reason) => Some(reason.places.as_slice()),
            _ => None,
        };
        self.demands.extend(demand::more_help(&self.constraints, counts, &solution.remaining, &stuck, blamed));
    }

    /// The newest demands cannot all be met: drops half of them, or the last one with all the others.
    fn retreat(&mut self) {
        let newest = &mut self.demands[self.met..];
        if newest.len() > 1 {
            self.rng.shuffle(newest);
            let kept = self.met + newest.len() / 2;
            self.demands.truncate(kept);
            self.current = None;
        } else {
            self.restart();
        }
    }

    /// Forgets the demands, and makes the transitions that called for them dearer.
    fn restart(&mut self) {
        for demand in self.demands.drain(..) {
            demand.waiting.iter().for_each(|&t| self.penalties[t] = self.penalties[t].saturating_add(1));
        }
        for (cost, penalty) in self.costs.iter_mut().zip(&self.penalties) {
            *cost = self.rng.u32(COST / 2..=COST * (2 + 4 * penalty.min(&64)));
        }
        (self.current, self.met, self.rounds, self.restarts) = (None, 0, 0, self.restarts + 1);
    }
}
