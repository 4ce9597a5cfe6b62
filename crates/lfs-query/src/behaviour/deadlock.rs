//! Rules out every dead marking by an [`Abstraction`]. What that cannot rule out may be a real deadlock, and a solution
//! of the state equation then leads the way to it.

use lfs_internal::Meter;
use lfs_net::Stop;

use super::Property::{DeadlockFree, Live, Reversible, StopsOnlyAtEnd};
use super::abstraction::{Abstraction, Step, case_of};
use super::facts::Facts;
use super::portfolio::{Method, Turn};
use super::structure::equation_for;
use super::walk::Walker;
use super::{Subject, Technique};
use crate::refine::{Attempt, Constraints, Refiner};
use crate::system::Need;

pub(super) const METHOD: Method = Method::new(run, is_useful, 2, 1);

/// How many solutions of the equation are tried for an order, before the next proposal.
const ATTEMPTS: usize = 3;

fn is_useful(facts: &Facts) -> bool {
    facts.wants(StopsOnlyAtEnd) || (facts.is_open(DeadlockFree) && facts.wants_any(&[DeadlockFree, Live, Reversible]))
}

fn run(subject: &Subject<'_>, turn: &mut Turn) -> Result<(), Stop> {
    let with_end = subject.end.map(|end| (StopsOnlyAtEnd, case_of(end.as_slice())));
    for (property, end) in [(DeadlockFree, None)].into_iter().chain(with_end) {
        let cases = (0..subject.system.transitions()).map(|transition| subject.needs_of(transition)).chain(end);
        let (mut abstraction, mut is_proof) = (Abstraction::new(subject, cases.collect(), turn)?, true);
        while turn.facts.is_open(property) {
            match abstraction.step(turn)? {
                Step::Refuted => {}
                Step::Unrefuted(ranges) => {
                    is_proof = false;
                    try_to_reach(subject, &ranges, turn)?;
                }
                Step::Exhausted if is_proof => turn.facts.prove(property, Technique::Traps),
                Step::Exhausted => break,
            }
        }
    }
    Ok(())
}

/// Looks for a run to a marking in `ranges`, which enables nothing.
fn try_to_reach(subject: &Subject<'_>, ranges: &[Need], turn: &mut Turn) -> Result<(), Stop> {
    let allowed = &turn.facts.allowed();
    let constraints =
        Constraints { net: subject.net, system: &subject.system, allowed, start: subject.start, end: None };
    let equation = equation_for(subject, ranges.iter().copied(), &turn.facts);
    let mut refiner = Refiner::new(constraints, equation, turn.memory, turn.rng.u64(..));
    for _ in 0..ATTEMPTS {
        turn.spend(Refiner::work_of_solving(&subject.system))?;
        let mut meter = Meter::new(&turn.side_budget(), None);
        match refiner.attempt(&mut meter) {
            Ok(Attempt::Found(sequence)) => {
                let mut walker = Walker::new(subject);
                walker.follow(turn.spell(&sequence)?, Technique::StateEquation, &mut turn.facts);
                return Ok(());
            }
            Ok(Attempt::Failed) => turn.spend(meter.spent())?,
            _ => break,
        }
    }
    Ok(())
}
