//! Can the net deadlock, is it live, bounded or sound?
//!
//! No one method answers these on all nets, so a portfolio of them shares what each finds out.

mod abstraction;
mod answer;
mod components;
mod concurrency;
mod cursor;
mod deadlock;
mod directed;
mod enumerate;
mod facts;
mod homing;
mod packed;
mod portfolio;
mod pump;
mod reduced;
mod structure;
mod stubborn;
mod symbolic;
#[cfg(test)]
mod tests;
mod traps;
mod walk;
mod witness;
mod workflow;

use lfs_net::{Marking, Net, PlaceId};
use lfs_solve::{Options, SolveError};

pub use self::answer::{Behaviour, Census, Finding, Property, Technique, Witness};
use self::facts::{Counterexample, Facts};
use self::portfolio::Method;
use self::witness::Witnesses;
pub use self::workflow::{Workflow, end_of};
use crate::choose::rejected;
use crate::system::{Need, System};

/// The first has a head start.
const METHODS: [Method; 9] = [
    enumerate::METHOD,
    structure::METHOD,
    walk::METHOD,
    reduced::METHOD,
    directed::FROM_START,
    directed::FROM_ENDS,
    deadlock::METHOD,
    symbolic::METHOD,
    homing::METHOD,
];

/// The methods' share of the time. The rest is for shortening the witnesses.
const DECIDING: f64 = 0.93;

/// Decides the `properties` of `net` from `start`, as far as they apply to it. With [`Property::Bounded`] it also counts
/// the markings, if that is quick.
///
/// Of the `options` it uses the budget, the effort, the memory, the seed and the threads. Without a budget or an effort
/// it may never end on a net with very many markings.
pub fn behaviour(
    net: &Net,
    start: &Marking,
    properties: &[Property],
    options: &Options,
) -> Result<Behaviour, SolveError> {
    decide(net, start, properties, &METHODS, options)
}

fn decide(
    net: &Net,
    start: &Marking,
    properties: &[Property],
    methods: &[Method],
    options: &Options,
) -> Result<Behaviour, SolveError> {
    net.check_marking(start)?;
    let workflow = Workflow::of(net);
    let end = end_of(net, start);
    let case = workflow.map(|workflow| (workflow.start(), workflow.finish()));
    let case = case.filter(|(first, _)| properties.contains(&Property::Sound) && net.check_marking(first).is_ok());
    let applies = |property: &Property| match property {
        Property::StopsOnlyAtEnd => end.is_some(),
        Property::Sound => case.as_ref().is_some_and(|(first, _)| first == start),
        _ => true,
    };
    let asked: Vec<Property> = Property::ALL.iter().copied().filter(|p| properties.contains(p) && applies(p)).collect();
    let (mut soundness, mut finish) = (Vec::new(), None);
    match &case {
        Some((first, last)) if first == start => finish = Some(last),
        Some((first, last)) => {
            let mut part = options.clone();
            part.budget = options.budget.share(if asked.is_empty() || start.total() == 0 { 0.9 } else { 0.5 });
            soundness =
                Subject::new(net, first, None, Some(last)).examine(&[Property::Sound], methods, &part)?.findings;
        }
        None => {}
    }
    let mut behaviour = Subject::new(net, start, end.as_ref(), finish).examine(&asked, methods, options)?;
    behaviour.findings.extend(soundness);
    Ok(behaviour)
}

/// A net with its start.
struct Subject<'a> {
    net: &'a Net,
    system: System,
    start: &'a Marking,
    /// See [`Behaviour::end`].
    end: Option<&'a Marking>,
    /// If soundness is asked for: one token on the last place.
    finish: Option<&'a Marking>,
    last_place: Option<PlaceId>,
    /// More tokens never disable a transition.
    is_monotonic: bool,
}

impl<'a> Subject<'a> {
    fn new(net: &'a Net, start: &'a Marking, end: Option<&'a Marking>, finish: Option<&'a Marking>) -> Self {
        let last_place = finish.and_then(|finish| finish.nonzero().next()).map(|(place, _)| place);
        let is_monotonic = net.places().all(|place| net.capacity(place).is_none() && net.inhibited(place).is_empty());
        Self { net, system: System::new(net), start, end, finish, last_place, is_monotonic }
    }

    /// What a marking must meet to enable `transition`.
    fn needs_of(&self, transition: usize) -> Vec<Need> {
        self.system.touches(transition).iter().map(|touch| touch.need).collect()
    }

    fn is_finish(&self, marking: &[u64]) -> bool {
        self.finish.is_some_and(|finish| finish.as_slice() == marking)
    }

    /// Whether a workflow net has a token on its last place, and another anywhere. Every transition gives a token and
    /// none takes from the last place, so the finish is then out of reach.
    fn has_leftover(&self, marking: &[u64]) -> bool {
        self.last_place.is_some_and(|last| marking[last.index()] > 0) && !self.is_finish(marking)
    }

    fn examine(&self, asked: &[Property], methods: &[Method], options: &Options) -> Result<Behaviour, SolveError> {
        let mut facts = Facts::new(self, asked);
        if self.start.as_slice().iter().any(|&tokens| tokens > 1) {
            facts.refute(Property::Safe, Counterexample::after(&[], Technique::Enumeration));
        }
        let mut part = options.clone();
        part.budget = options.budget.share(DECIDING);
        let stop = portfolio::run(self, methods, &mut facts, &part);
        let mut witnesses = Witnesses::new(self, options);
        let mut finding = |property: Property| match (facts.proof(property), facts.counterexample(property)) {
            (Some(_), Some(_)) => Err(rejected(format!("it refutes {}, which was proved", property.key()))),
            (Some(technique), None) => Ok(Finding::Holds(technique)),
            (None, Some(found)) => Ok(Finding::Fails(found.technique, witnesses.of(property, found)?)),
            (None, None) => Ok(Finding::Open(stop)),
        };
        let findings = asked.iter().map(|&property| Ok((property, finding(property)?)));
        let findings = findings.collect::<Result<_, SolveError>>()?;
        Ok(Behaviour { findings, census: facts.census.as_deref().cloned(), end: self.end.cloned() })
    }
}
