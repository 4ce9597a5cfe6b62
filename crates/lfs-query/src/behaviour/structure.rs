//! Proofs that need no markings: siphons, pairs of places, and the state equation.

use lfs_linear::{StateEquation, is_proved_bounded};
use lfs_net::{PlaceId, Stop, TransitionId};

use super::Property::{Bounded, Safe};
use super::concurrency::Concurrency;
use super::facts::Facts;
use super::portfolio::{Method, Turn};
use super::{Subject, Technique};
use crate::refine::Refiner;
use crate::relax::Relaxation;
use crate::system::Need;

pub(super) const METHOD: Method = Method::new(run, is_useful, 2, 1);

fn is_useful(facts: &Facts) -> bool {
    facts.wants_any(super::Property::ALL)
}

fn run(subject: &Subject<'_>, turn: &mut Turn) -> Result<(), Stop> {
    by_siphons(subject, &mut turn.facts);
    by_concurrency(subject, turn)?;
    turn.pause()?;
    by_equation(subject, turn)
}

fn by_siphons(subject: &Subject<'_>, facts: &mut Facts) {
    let system = &subject.system;
    let is_possible = |t| !system.touches(t).iter().any(|touch| touch.is_hopeless());
    let allowed: Vec<bool> = (0..system.transitions()).map(is_possible).collect();
    let mut relaxation = Relaxation::new(system);
    relaxation.explore(subject.start.as_slice(), &allowed);
    for transition in (0..allowed.len()).filter(|&t| !allowed[t] || !relaxation.enables(t)) {
        facts.dead[transition].get_or_insert(Technique::Siphon);
    }
}

fn by_concurrency(subject: &Subject<'_>, turn: &mut Turn) -> Result<(), Stop> {
    let allowed = turn.facts.allowed();
    let Some(pairs) = Concurrency::new(&subject.system, subject.start.as_slice(), &allowed, turn)? else {
        return Ok(());
    };
    for transition in (0..allowed.len()).filter(|&transition| !pairs.fires[transition]) {
        turn.facts.dead[transition].get_or_insert(Technique::Concurrency);
    }
    for place in (0..subject.system.places()).filter(|&place| !pairs.are_paired(place, place)) {
        turn.facts.safe[place].get_or_insert(Technique::Concurrency);
    }
    Ok(())
}

/// Asks about boundedness, and then about one node after the other.
fn by_equation(subject: &Subject<'_>, turn: &mut Turn) -> Result<(), Stop> {
    let system = &subject.system;
    if is_due(subject, turn, |facts| facts.wants(Bounded))?
        && is_proved_bounded(subject.net, |t| turn.facts.dead[t.index()].is_some(), &turn.side_budget())
    {
        turn.facts.prove(Bounded, Technique::StateEquation);
    }
    for place in 0..system.places() {
        let is_wanted = |facts: &Facts| facts.wants(Safe) && facts.safe[place].is_none();
        let two = [Need { place, least: 2, most: u64::MAX }];
        if is_due(subject, turn, is_wanted)? {
            if equation_for(subject, two, &turn.facts).refute(&turn.side_budget()).is_none() {
                break;
            }
            turn.facts.safe[place] = Some(Technique::StateEquation);
        }
    }
    let mut transitions: Vec<usize> = (0..system.transitions()).collect();
    turn.rng.shuffle(&mut transitions);
    for transition in transitions {
        let needs = subject.needs_of(transition);
        if is_due(subject, turn, |facts| facts.wants_firing(transition))?
            && equation_for(subject, needs, &turn.facts).refute(&turn.side_budget()).is_some()
        {
            turn.facts.dead[transition] = Some(Technique::StateEquation);
        }
    }
    Ok(())
}

/// The equation of the runs that lead to a marking with `needs`.
pub(super) fn equation_for(
    subject: &Subject<'_>,
    needs: impl IntoIterator<Item = Need>,
    facts: &Facts,
) -> StateEquation {
    let ranges = needs.into_iter().map(|need| (PlaceId::new(need.place), need.least..=need.most));
    let mut equation = StateEquation::within(subject.net, subject.start, ranges);
    let dead = (0..facts.dead.len()).filter(|&transition| facts.dead[transition].is_some());
    dead.for_each(|transition| equation.exclude(TransitionId::new(transition)));
    equation
}

/// Books the work of a linear program, which cannot pause, and tells whether its answer is still wanted then.
fn is_due(subject: &Subject<'_>, turn: &mut Turn, is_wanted: impl Fn(&Facts) -> bool) -> Result<bool, Stop> {
    if is_wanted(&turn.facts) {
        turn.spend(Refiner::work_of_solving(&subject.system))?;
    }
    Ok(is_wanted(&turn.facts))
}
