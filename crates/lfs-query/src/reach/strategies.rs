//! The ways to answer a reachability question.

use fastrand::Rng;
use lfs_internal::Meter;
use lfs_linear::{StateEquation, Unsolved};
use lfs_net::{PlaceId, Stop};
use lfs_solve::Options;

use super::portfolio::{Member, Strategy};
use super::prune::Pruning;
use super::{Answer, Proof, Question};
use crate::refine::{Attempt, Constraints, Refiner};
use crate::search::{End, Goal, Guide, Search};
use crate::system::{Need, sequence_of};

/// The equation goes first if solving it is no more work than this, since its sequences are the shortest.
const HEAD_START: u64 = 8_000_000;

/// The equation's shares of the work; a search has one.
const EQUATION_SHARES: u64 = 3;

/// No one of these does well on all nets.
const SEARCHES: [(Guide, Direction); 4] = [
    (Guide::Plan, Direction::Forwards),
    (Guide::Tokens, Direction::Backwards),
    (Guide::Tokens, Direction::Forwards),
    (Guide::Plan, Direction::Backwards),
];

/// Conditions give no marking to search backwards from.
const OPEN_SEARCHES: [(Guide, Direction); 3] = [
    (Guide::Plan, Direction::Forwards),
    (Guide::TokensThenPlan, Direction::Forwards),
    (Guide::Tokens, Direction::Forwards),
];

fn searches(question: &Question<'_>) -> &'static [(Guide, Direction)] {
    if question.end.is_some() { &SEARCHES } else { &OPEN_SEARCHES }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Forwards,
    Backwards,
}

/// All strategies, best first.
pub(super) fn all<'a>(question: &'a Question<'a>, pruning: &'a Pruning, options: &Options) -> Vec<Member<'a>> {
    let memory = options.memory / (1 + searches(question).len());
    let mut rng = Rng::with_seed(options.seed);
    let mut members: Vec<Member<'a>> =
        vec![(Box::new(ByEquation::new(question, pruning, memory, rng.fork())), EQUATION_SHARES)];
    members.extend(searches(question).iter().map(|&kind| -> Member<'a> {
        (Box::new(BySearch { question, allowed: &pruning.allowed, kind, memory, rng: rng.fork(), search: None }), 1)
    }));
    members
}

/// The state equation: a proof if it has no solution, else LFS on its solutions, and searches close to them.
struct ByEquation<'a> {
    question: &'a Question<'a>,
    pruning: &'a Pruning,
    refiner: Refiner<'a>,
    tried_proof: bool,
    /// The work after which the neighbourhood of the solutions is searched again.
    next_search: u64,
    memory: usize,
    rng: Rng,
}

impl<'a> ByEquation<'a> {
    fn new(question: &'a Question<'a>, pruning: &'a Pruning, memory: usize, mut rng: Rng) -> Self {
        let Question { net, start, forward: ref system, .. } = *question;
        let end = question.end.as_ref().map(|(backward, target)| (backward, *target));
        let ranges = question.needs.iter().map(|need| (PlaceId::new(need.place), need.least..=need.most));
        let equation = match end {
            Some((_, target)) => StateEquation::new(net, start, target),
            None => StateEquation::within(net, start, ranges),
        };
        let constraints = Constraints { net, system, allowed: &pruning.allowed, start, end };
        let refiner = Refiner::new(constraints, equation, memory, rng.u64(..));
        Self { question, pruning, refiner, tried_proof: false, next_search: 0, memory, rng }
    }

    fn prove(&mut self, unsolved: Unsolved, meter: &Meter) -> Option<Answer> {
        if std::mem::replace(&mut self.tried_proof, true) {
            return None;
        }
        let (equation, budget) = (self.refiner.equation(), meter.budget().share(0.5));
        let refutation = match unsolved {
            Unsolved::Infeasible => equation.refute(&budget),
            _ => equation.refute_in_integers(&budget),
        }?;
        let proof = if refutation.rests_on_integers { Proof::Divisibility } else { Proof::StateEquation };
        let places = refutation.places.iter().map(|place| place.index()).collect();
        Some(Answer::Impossible(self.pruning.barrier_from(&self.question.forward, proof, places)))
    }

    /// An X without an order still shows in which corner of a large net the way lies. A failure there proves nothing.
    fn search_neighbourhood(&mut self, meter: &mut Meter) -> Result<Option<Answer>, Stop> {
        let count = |transitions: &[bool]| transitions.iter().filter(|&&included| included).count();
        let (allowed, effort) = (self.refiner.neighbourhood(), meter.spent() / 2);
        if 2 * count(&allowed) < count(&self.pruning.allowed) {
            for &kind in searches(self.question) {
                let Self { question, memory, .. } = *self;
                let mut search =
                    BySearch { question, allowed: &allowed, kind, memory, rng: self.rng.fork(), search: None };
                match search.run(meter, meter.spent().saturating_add(effort)) {
                    Ok(None) => {}
                    Ok(Some(Answer::Impossible(_))) | Err(_) => break,
                    found => return found,
                }
            }
        }
        self.next_search = meter.spent().saturating_add(meter.spent() / 2);
        meter.budget().check().map(|()| None)
    }
}

impl Strategy for ByEquation<'_> {
    fn run(&mut self, meter: &mut Meter, until: u64) -> Result<Option<Answer>, Stop> {
        let wait = Refiner::work_of_solving(&self.question.forward).saturating_sub(HEAD_START);
        while meter.spent().max(wait) < until {
            let answer = match self.refiner.attempt(meter)? {
                Attempt::Found(sequence) => Some(Answer::Found(sequence)),
                Attempt::Failed if meter.spent() < self.next_search => None,
                Attempt::Failed => self.search_neighbourhood(meter)?,
                Attempt::Unsolved(unsolved) => match self.prove(unsolved, meter) {
                    // Other prices may lead branch and bound to a solution. Each try waits as long as all before it.
                    None if unsolved == Unsolved::Fractional => meter.charge(meter.spent()).map(|()| None)?,
                    None => return Err(Stop::Stuck),
                    proof => proof,
                },
            };
            if answer.is_some() {
                return Ok(answer);
            }
        }
        Ok(None)
    }
}

/// A search on markings, which starts afresh in another order when its memory is full.
struct BySearch<'a> {
    question: &'a Question<'a>,
    allowed: &'a [bool],
    kind: (Guide, Direction),
    memory: usize,
    rng: Rng,
    search: Option<Search<'a>>,
}

impl<'a> BySearch<'a> {
    fn start(&mut self) -> Search<'a> {
        let (question, (guide, direction)) = (self.question, self.kind);
        let (system, start, mut needs) = match &question.end {
            Some((backward, target)) if direction == Direction::Backwards => {
                (backward, *target, Need::exactly(question.start.as_slice()))
            }
            _ => (&question.forward, question.start, question.needs.clone()),
        };
        needs.retain(|need| (need.least, need.most) != (0, u64::MAX));
        self.rng.shuffle(&mut needs);
        let goal = Goal { system, allowed: self.allowed, start: start.as_slice(), needs };
        Search::new(goal, guide, self.memory, self.rng.u64(..))
    }
}

impl Strategy for BySearch<'_> {
    fn run(&mut self, meter: &mut Meter, until: u64) -> Result<Option<Answer>, Stop> {
        loop {
            let mut search = self.search.take().unwrap_or_else(|| self.start());
            match search.run(meter, until)? {
                None => {
                    self.search = Some(search);
                    return Ok(None);
                }
                Some(End::Found(mut way)) => {
                    if self.kind.1 == Direction::Backwards {
                        way.reverse();
                    }
                    return Ok(Some(Answer::Found(sequence_of(&way))));
                }
                Some(End::Exhausted) => return Ok(Some(Answer::exhausted(&self.question.forward))),
                Some(End::Overflowed) => return Err(Stop::Limit),
                Some(End::OutOfMemory) => meter.charge(self.question.forward.size())?,
            }
        }
    }
}
