//! Proves that every reachable marking meets one of some cases, without visiting any (Esparza and Melzer 2000).
//!
//! A SAT solver proposes ranges of tokens that miss all the cases. Each proposal is refuted by a pair of places that are
//! never marked together, by a marked trap that it would leave empty, or by the state equation, and the reason becomes a
//! clause. This is counterexample-guided abstraction refinement (CEGAR).

use std::collections::BTreeMap;

use lfs_internal::sat::{Conflict, Lit, Outcome, Settings, Solver, Theory, Trail};
use lfs_net::Stop;

use super::Subject;
use super::concurrency::Concurrency;
use super::portfolio::Turn;
use super::structure::equation_for;
use super::traps::Traps;
use crate::refine::Refiner;
use crate::system::Need;

/// A marked place is held against no more of the others at once.
const MOST_RIVALS: usize = 8;

/// The case that only `marking` meets. There is none if a place holds the number that stands for "no limit".
pub(super) fn case_of(marking: &[u64]) -> Option<Vec<Need>> {
    (!marking.contains(&u64::MAX)).then(|| Need::exactly(marking))
}

/// What came of one proposal.
pub(super) enum Step {
    /// There was none left.
    Exhausted,
    Refuted,
    /// A marking in these ranges, one for each place, misses all the cases and may be reachable. They are not proposed
    /// again, so from here on [`Exhausted`](Self::Exhausted) proves nothing.
    Unrefuted(Vec<Need>),
}

pub(super) struct Abstraction<'a> {
    subject: &'a Subject<'a>,
    /// A marking meets a case if it meets all its needs.
    cases: Vec<Vec<Need>>,
    pairs: Option<Concurrency>,
    traps: Traps<'a>,
    proposals: Proposals,
}

impl<'a> Abstraction<'a> {
    pub(super) fn new(subject: &'a Subject<'a>, cases: Vec<Vec<Need>>, turn: &mut Turn) -> Result<Self, Stop> {
        let system = &subject.system;
        let pairs = Concurrency::new(system, subject.start.as_slice(), &turn.facts.allowed(), turn)?;
        let allowed = pairs.as_ref().map_or_else(|| turn.facts.allowed(), |pairs| pairs.fires.clone());
        let proposals = Proposals::new(system.places(), &cases, pairs.as_ref(), turn.memory);
        Ok(Self { subject, cases, pairs, traps: Traps::new(system, allowed), proposals })
    }

    pub(super) fn step(&mut self, turn: &mut Turn) -> Result<Step, Stop> {
        let Some(ranges) = self.proposals.next(turn)? else { return Ok(Step::Exhausted) };
        let mut clauses = self.refute_by_pairs(&ranges, turn)?;
        if clauses.is_empty() {
            let empty: Vec<bool> = ranges.iter().map(|range| range.most == 0).collect();
            for trap in self.traps.marked_within(empty, self.subject.start.as_slice(), turn)? {
                clauses.push(trap.into_iter().map(|place| self.proposals.at_least(place, 1)).collect());
            }
        }
        let mut step = Step::Refuted;
        if clauses.is_empty() {
            // The wider the ranges, the more their refutation rules out.
            let wider = self.widen(&ranges);
            let refuted = match self.refute_by_equation(&wider, turn)? {
                None => self.refute_by_equation(&ranges, turn)?,
                refuted => refuted,
            };
            clauses.push(self.proposals.forbid(refuted.as_deref().unwrap_or(&wider)));
            if refuted.is_none() {
                step = Step::Unrefuted(wider);
            }
        }
        self.proposals.add(&clauses);
        Ok(step)
    }

    fn refute_by_pairs(&mut self, ranges: &[Need], turn: &mut Turn) -> Result<Vec<Vec<Lit>>, Stop> {
        let marked: Vec<usize> = ranges.iter().filter(|range| range.least > 0).map(|range| range.place).collect();
        turn.spend(self.subject.system.size() + (marked.len() * marked.len()) as u64)?;
        let (Some(pairs), mut clauses) = (&self.pairs, Vec::new()) else { return Ok(Vec::new()) };
        for (index, &place) in marked.iter().enumerate() {
            for &rival in marked[..index].iter().filter(|&&other| !pairs.are_paired(place, other)).take(MOST_RIVALS) {
                clauses.push(vec![!self.proposals.at_least(place, 1), !self.proposals.at_least(rival, 1)]);
            }
        }
        Ok(clauses)
    }

    /// Some of the `ranges`, one for each place, that the state equation cannot meet together.
    fn refute_by_equation(&self, ranges: &[Need], turn: &mut Turn) -> Result<Option<Vec<Need>>, Stop> {
        turn.spend(2 * Refiner::work_of_solving(&self.subject.system))?;
        let refutation = equation_for(self.subject, ranges.iter().copied(), &turn.facts).refute(&turn.side_budget());
        Ok(refutation.map(|refutation| refutation.places.iter().map(|place| ranges[place.index()]).collect()))
    }

    /// Wider `ranges` that still miss every case.
    fn widen(&self, ranges: &[Need]) -> Vec<Need> {
        let mut wider = Need::nothing(ranges.len());
        let misses = |range: Need, need: &Need| range.most < need.least || range.least > need.most;
        for case in &self.cases {
            if !case.iter().any(|need| need.least > need.most || misses(wider[need.place], need))
                && let Some(need) = case.iter().find(|need| misses(ranges[need.place], need))
            {
                match ranges[need.place].most < need.least {
                    true => wider[need.place].most = need.least - 1,
                    false => wider[need.place].least = need.most + 1,
                }
            }
        }
        wider
    }
}

/// The markings that miss all the cases, and that have not been ruled out.
struct Proposals {
    solver: Solver,
    /// For each place and some numbers, the literal that it holds at least so many tokens. 1 is always among them.
    thresholds: Vec<BTreeMap<u64, Lit>>,
}

impl Proposals {
    fn new(places: usize, cases: &[Vec<Need>], pairs: Option<&Concurrency>, memory: usize) -> Self {
        let solver = Solver::new(Settings { memory: memory / 4, ..Settings::default() });
        let mut proposals = Self { solver, thresholds: vec![BTreeMap::new(); places] };
        let mut clauses: Vec<Vec<Lit>> = cases.iter().map(|case| proposals.forbid(case)).collect();
        for place in 0..places {
            let marked = proposals.at_least(place, 1);
            if pairs.is_some_and(|pairs| !pairs.may_be_marked(place)) {
                clauses.push(vec![!marked]);
            } else if pairs.is_some_and(|pairs| !pairs.are_paired(place, place)) {
                clauses.push(vec![!proposals.at_least(place, 2)]);
            }
            let lits: Vec<Lit> = proposals.thresholds[place].values().copied().collect();
            clauses.extend(lits.windows(2).map(|pair| vec![pair[0], !pair[1]]));
        }
        proposals.add(&clauses);
        proposals
    }

    fn at_least(&mut self, place: usize, tokens: u64) -> Lit {
        match tokens {
            0 => Lit::TRUE,
            _ => *self.thresholds[place].entry(tokens).or_insert_with(|| self.solver.trail_mut().new_var()),
        }
    }

    /// The clause that one of the `ranges` is missed.
    fn forbid(&mut self, ranges: &[Need]) -> Vec<Lit> {
        let mut clause = Vec::new();
        for range in ranges {
            clause.push(!self.at_least(range.place, range.least));
            clause.extend(range.most.checked_add(1).map(|beyond| self.at_least(range.place, beyond)));
        }
        clause
    }

    fn add(&mut self, clauses: &[Vec<Lit>]) {
        self.solver.restart(&mut OnlyClauses);
        clauses.iter().for_each(|clause| self.solver.add_clause(clause));
    }

    /// A range for each place; none if all are ruled out.
    fn next(&mut self, turn: &mut Turn) -> Result<Option<Vec<Need>>, Stop> {
        let outcome = loop {
            let effort = turn.until.saturating_sub(turn.meter.spent());
            match turn.meter.within(effort, |meter| self.solver.solve(&mut OnlyClauses, meter)) {
                Err(Stop::Limit) if turn.meter.spent() >= turn.until => turn.spend(0)?,
                outcome => break outcome?,
            }
        };
        let trail = self.solver.trail();
        let range = |(place, thresholds): (usize, &BTreeMap<u64, Lit>)| Need {
            place,
            least: thresholds.iter().rfind(|&(_, &lit)| trail.is_true(lit)).map_or(0, |(&tokens, _)| tokens),
            most: thresholds.iter().find(|&(_, &lit)| trail.is_false(lit)).map_or(u64::MAX, |(&tokens, _)| tokens - 1),
        };
        Ok((outcome == Outcome::Satisfied).then(|| self.thresholds.iter().enumerate().map(range).collect()))
    }
}

/// No constraints but the clauses.
struct OnlyClauses;

impl Theory for OnlyClauses {
    fn propagate(&mut self, _: &mut Trail) -> Result<(), Conflict> {
        Ok(())
    }

    fn explain(&mut self, _: Lit, _: u32, _: usize, _: &mut Trail, _: &mut Vec<Lit>) {}

    fn backtrack(&mut self, _: usize, _: &Trail) {}
}
