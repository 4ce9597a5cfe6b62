//! Clause learning over which firing precedes which (lazy clause generation; Ohrimenko, Stuckey and Codish 2009).
//!
//! A variable orders two firings that meet at a place. Two theories constrain them: the order is transitive, and each
//! firing finds its tokens. Backtracking meets a clash again under every interleaving of what has nothing to do with
//! it; a clause holds under all of them.

mod firings;
mod pairing;
mod precedence;
mod reservoirs;
mod steps;

use lfs_internal::Meter;
use lfs_internal::sat::{Conflict, Lit, Outcome, Settings, Solver, Theory, Trail};
use lfs_net::Stop;

use self::firings::Firings;
use self::precedence::{Precedence, TRANSITIVITY};
use self::reservoirs::Reservoirs;
use super::{Answer, Board, Strategy};
use crate::search::tuning::learning::{MOST_FIRINGS, MOST_TERMS};

pub(super) struct Learn<'a> {
    solver: Solver,
    theories: Theories<'a>,
    /// The places that are not posted yet, the largest first. Small ones give the precedences that pair the firings
    /// of large ones.
    unposted: Vec<usize>,
    log_memory: usize,
}

struct Theories<'a> {
    firings: Firings<'a>,
    precedence: Precedence,
    reservoirs: Reservoirs,
}

impl<'a> Learn<'a> {
    /// The size of the model, which is quadratic in the firings at a place; none if it is too large.
    pub(super) fn terms(board: &Board, memory: usize) -> Option<u64> {
        if board.firings > MOST_FIRINGS {
            return None;
        }
        let terms: u64 = (0..board.places()).map(|place| terms_at(board, place)).sum();
        (terms <= MOST_TERMS && 256 * terms + board.firings.pow(2) <= memory as u64).then_some(terms)
    }

    /// It keeps a log for a certificate as long as that takes no more than `log_memory`.
    pub(super) fn new(board: &'a Board, seed: u64, memory: usize, log_memory: usize) -> Self {
        let settings = Settings { memory, ..Settings::default() };
        let firings = Firings::new(board);
        let precedence = Precedence::new(&firings, seed);
        let mut unposted: Vec<_> = (0..board.places()).collect();
        unposted.sort_by_cached_key(|&place| std::cmp::Reverse(terms_at(board, place)));
        Self {
            solver: if log_memory > 0 { Solver::logging(settings) } else { Solver::new(settings) },
            theories: Theories { firings, precedence, reservoirs: Reservoirs::new(board.places()) },
            unposted,
            log_memory,
        }
    }

    /// The places whose constraints the refutation has relied on.
    fn core(&mut self) -> Vec<usize> {
        loop {
            let relied_on = self.theories.reservoirs.used_places();
            let pairs = relied_on.iter().flat_map(|&place| self.theories.reservoirs.pairs(place));
            self.solver.explain_root(&pairs.map(|pair| pair.order).collect::<Vec<_>>(), &mut self.theories);
            if self.theories.reservoirs.used_places() == relied_on {
                return relied_on;
            }
        }
    }
}

/// A bound on the terms of a place's constraints.
fn terms_at(board: &Board, place: usize) -> u64 {
    let needing: u64 = board.needs[place].iter().map(|need| board.counts[need.transition]).sum();
    needing * (needing + board.raisers[place].iter().map(|&raiser| board.counts[raiser]).sum::<u64>())
}

impl Strategy for Learn<'_> {
    fn advance(&mut self, meter: &mut Meter) -> Result<Answer, Stop> {
        while !self.unposted.is_empty() && self.solver.settle(&mut self.theories) {
            meter.spend(self.solver.trail_mut().take_work())?;
            let Theories { firings, precedence, reservoirs } = &mut self.theories;
            if let Some(place) = self.unposted.pop() {
                reservoirs.post(place, firings, precedence, self.solver.trail_mut());
            }
        }
        if self.solver.log().is_some_and(|log| log.bytes() > self.log_memory) {
            self.solver.take_log();
        }
        match self.solver.solve(&mut self.theories, meter) {
            Ok(Outcome::Satisfied) => {
                let Theories { firings, precedence, .. } = &self.theories;
                Ok(Answer::Order(precedence.sorted().into_iter().map(|firing| firings.transition(firing)).collect()))
            }
            Ok(Outcome::Refuted) => {
                let refutation = self.solver.log().and_then(|log| steps::write(log, &self.theories, meter.budget()));
                Ok(Answer::Core(self.core(), refutation))
            }
            // With work to spare, it is memory that has run out.
            Err(Stop::Limit) if meter.check().is_ok() => Ok(Answer::GaveUp),
            Err(stop) => Err(stop),
        }
    }

    fn longest(&self) -> &[usize] {
        &[]
    }

    fn steps(&self) -> (&'static str, u64) {
        ("conflicts", self.solver.conflicts())
    }
}

impl Theory for Theories<'_> {
    fn propagate(&mut self, trail: &mut Trail) -> Result<(), Conflict> {
        let known = trail.lits().len();
        self.reservoirs.propagate(trail)?;
        if trail.lits().len() == known { self.precedence.propagate(trail) } else { Ok(()) }
    }

    fn explain(&mut self, lit: Lit, tag: u32, before: usize, trail: &mut Trail, premises: &mut Vec<Lit>) {
        match tag {
            TRANSITIVITY => self.precedence.explain(lit, before, trail, premises),
            constraint => self.reservoirs.explain(lit, constraint, before, trail, premises),
        }
    }

    fn backtrack(&mut self, kept: usize, trail: &Trail) {
        self.reservoirs.backtrack(kept);
        self.precedence.backtrack(kept, trail);
    }

    fn logs_premises(&self, tag: u32) -> bool {
        tag == TRANSITIVITY
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::assert_answers;

    #[test]
    fn learning_decides_small_instances() {
        assert_answers(|board, meter| Learn::new(board, 1, 1 << 20, 0).advance(meter), true);
    }
}
