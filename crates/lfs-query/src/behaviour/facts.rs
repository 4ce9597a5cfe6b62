//! What the methods have found out so far, and what follows from it.

use std::sync::Arc;

use super::Property::{Bounded, DeadlockFree, Live, QuasiLive, Reversible, Safe, Sound, StopsOnlyAtEnd};
use super::{Census, Property, Subject, Technique};

const PROPERTIES: usize = Property::ALL.len();

/// Why a property fails. See [`super::Witness`].
#[derive(Clone, Debug)]
pub(super) struct Counterexample {
    pub(super) technique: Technique,
    pub(super) way: Option<Vec<usize>>,
    pub(super) repeated: Option<Vec<usize>>,
    pub(super) dead: Vec<usize>,
}

impl Counterexample {
    pub(super) fn after(way: &[usize], technique: Technique) -> Self {
        Self { technique, way: Some(way.to_vec()), repeated: None, dead: Vec::new() }
    }

    /// The last `length` firings of `way` can repeat for ever.
    pub(super) fn pump(way: &[usize], length: usize, technique: Technique) -> Self {
        let (lead, repeated) = way.split_at(way.len() - length);
        Self { repeated: Some(repeated.to_vec()), ..Self::after(lead, technique) }
    }

    /// Lower is better. A run tells more than none, and a short one more than a long one.
    fn rank(&self) -> (usize, usize) {
        let length = self.way.as_ref().map_or(usize::MAX, |way| way.len() + self.repeated.as_ref().map_or(0, Vec::len));
        (length, usize::MAX - self.dead.len())
    }
}

/// All that is known. It only ever grows, so two copies can be merged.
#[derive(Clone)]
pub(super) struct Facts {
    asked: [bool; PROPERTIES],
    proofs: [Option<Technique>; PROPERTIES],
    counterexamples: [Option<Arc<Counterexample>>; PROPERTIES],
    /// For each transition, what showed that it can fire.
    pub(super) fires: Vec<Option<Technique>>,
    /// For each transition, what showed that it never can.
    pub(super) dead: Vec<Option<Technique>>,
    /// For each place, what showed that it never holds two tokens.
    pub(super) safe: Vec<Option<Technique>>,
    /// What showed that a workflow net's finish stays within reach.
    finishes: Option<Technique>,
    pub(super) census: Option<Arc<Census>>,
}

impl Facts {
    pub(super) fn new(subject: &Subject<'_>, asked: &[Property]) -> Self {
        let (places, transitions) = (subject.system.places(), subject.system.transitions());
        Self {
            asked: std::array::from_fn(|index| asked.contains(&Property::ALL[index])),
            proofs: [None; PROPERTIES],
            counterexamples: Default::default(),
            fires: vec![None; transitions],
            dead: vec![None; transitions],
            safe: vec![None; places],
            finishes: None,
            census: None,
        }
    }

    pub(super) fn proof(&self, property: Property) -> Option<Technique> {
        self.proofs[property as usize]
    }

    pub(super) fn counterexample(&self, property: Property) -> Option<&Counterexample> {
        self.counterexamples[property as usize].as_deref()
    }

    pub(super) fn is_open(&self, property: Property) -> bool {
        self.proof(property).is_none() && self.counterexample(property).is_none()
    }

    /// Whether `property` was asked for and is open.
    pub(super) fn wants(&self, property: Property) -> bool {
        self.asked[property as usize] && self.is_open(property)
    }

    pub(super) fn wants_any(&self, properties: &[Property]) -> bool {
        properties.iter().any(|&property| self.wants(property))
    }

    /// Whether it would help to know which transitions can fire.
    pub(super) fn wants_firings(&self) -> bool {
        self.is_open(QuasiLive) && self.wants_any(&[QuasiLive, Live, Sound])
    }

    /// Whether it would help to know if `transition` can.
    pub(super) fn wants_firing(&self, transition: usize) -> bool {
        self.fires[transition].is_none() && self.dead[transition].is_none() && self.wants_firings()
    }

    /// Whoever asks for boundedness gets the bounds too, if they are cheap.
    pub(super) fn wants_census(&self) -> bool {
        self.asked[Bounded as usize] && self.census.is_none() && self.counterexample(Bounded).is_none()
    }

    /// For each transition, whether it may be able to fire.
    pub(super) fn allowed(&self) -> Vec<bool> {
        self.dead.iter().map(Option::is_none).collect()
    }

    pub(super) fn prove(&mut self, property: Property, technique: Technique) {
        self.proofs[property as usize].get_or_insert(technique);
    }

    /// For a method that would have found a counterexample by now, if there were one.
    pub(super) fn prove_unless_refuted(&mut self, property: Property, technique: Technique) {
        if self.counterexample(property).is_none() {
            self.prove(property, technique);
        }
    }

    /// Keeps `counterexample` if it is the best so far.
    pub(super) fn refute(&mut self, property: Property, counterexample: impl Into<Arc<Counterexample>>) {
        let (known, new) = (&mut self.counterexamples[property as usize], counterexample.into());
        if known.as_ref().is_none_or(|known| new.rank() < known.rank()) {
            *known = Some(new);
        }
    }

    /// Notes that `way` leads to `marking`, which enables nothing.
    pub(super) fn deadlock(&mut self, subject: &Subject<'_>, way: &[usize], marking: &[u64], technique: Technique) {
        let stop = Arc::new(Counterexample::after(way, technique));
        let homes = [(StopsOnlyAtEnd, subject.end), (Reversible, Some(subject.start)), (Sound, subject.finish)];
        for (property, home) in homes {
            if home.is_some_and(|home| home.as_slice() != marking) {
                self.refute(property, stop.clone());
            }
        }
        self.refute(DeadlockFree, stop);
        self.starvation(way, (0..self.dead.len()).collect(), technique);
    }

    /// Notes that the transitions `dead`, if there are any, can never fire after `way`.
    pub(super) fn starvation(&mut self, way: &[usize], dead: Vec<usize>, technique: Technique) {
        if dead.iter().any(|&transition| self.fires[transition].is_some()) {
            self.refute(Reversible, Counterexample::after(way, technique));
        }
        if !dead.is_empty() {
            self.refute(Live, Counterexample { dead, ..Counterexample::after(way, technique) });
        }
    }

    /// Notes that `transition` can fire.
    #[inline]
    pub(super) fn fired(&mut self, transition: usize, technique: Technique) {
        self.fires[transition].get_or_insert(technique);
    }

    /// For a method that has by now fired all that can fire.
    pub(super) fn rest_is_dead(&mut self, technique: Technique) {
        for (dead, _) in self.dead.iter_mut().zip(&self.fires).filter(|(_, fires)| fires.is_none()) {
            dead.get_or_insert(technique);
        }
    }

    /// Notes that a workflow net's finish stays within reach.
    pub(super) fn can_always_finish(&mut self, technique: Technique) {
        self.finishes.get_or_insert(technique);
    }

    /// Notes the size of the state space.
    pub(super) fn count(&mut self, census: Census, technique: Technique) {
        for (safe, _) in self.safe.iter_mut().zip(census.bounds.as_slice()).filter(|&(_, &bound)| bound <= 1) {
            safe.get_or_insert(technique);
        }
        self.prove(Bounded, technique);
        self.census = Some(Arc::new(census));
    }

    /// Adds what `other` knows.
    pub(super) fn merge(&mut self, other: Self) {
        let ours = [self.proofs.as_mut_slice(), &mut self.fires, &mut self.dead, &mut self.safe];
        for (ours, theirs) in ours.into_iter().zip([other.proofs.as_slice(), &other.fires, &other.dead, &other.safe]) {
            ours.iter_mut().zip(theirs).for_each(|(ours, theirs)| *ours = ours.or(*theirs));
        }
        for (&property, counterexample) in Property::ALL.iter().zip(other.counterexamples) {
            counterexample.into_iter().for_each(|counterexample| self.refute(property, counterexample));
        }
        self.finishes = self.finishes.or(other.finishes);
        self.census = self.census.take().or(other.census);
    }

    /// Adds what follows from what is known.
    pub(super) fn conclude(&mut self, subject: &Subject<'_>) {
        self.conclude_from_nodes(subject);
        if let (Some(technique), Some(_), Some(_)) = (self.finishes, self.proof(QuasiLive), subject.finish) {
            self.prove(Sound, technique);
        }
        let has_transitions = !self.fires.is_empty();
        let implications = [
            (Reversible, Live, self.proof(QuasiLive).is_some()),
            (Live, QuasiLive, true),
            (Live, DeadlockFree, has_transitions),
            (Reversible, DeadlockFree, self.fires.iter().any(Option::is_some)),
            (DeadlockFree, StopsOnlyAtEnd, subject.end.is_some()),
            (Sound, StopsOnlyAtEnd, subject.end == subject.finish),
            (Safe, Bounded, true),
            // A run that ends well would, with the tokens that a loop adds, leave some behind.
            (Sound, Bounded, subject.is_monotonic),
        ];
        for (premise, conclusion, applies) in implications {
            if applies && self.proof(premise).is_some() {
                self.prove(conclusion, Technique::Implied(premise));
            }
        }
        if let Some(pump @ Counterexample { way: Some(way), repeated: Some(repeated), .. }) =
            self.counterexample(Bounded)
        {
            let twice = Counterexample::after(&[way.as_slice(), repeated, repeated].concat(), pump.technique);
            self.refute(Safe, twice);
        }
    }

    fn conclude_from_nodes(&mut self, subject: &Subject<'_>) {
        let summary = |all: &[Option<Technique>]| match all.contains(&None) {
            true => None,
            false => Some(all.iter().flatten().copied().max_by_key(|&one| strength(one)).unwrap_or(Technique::Walk)),
        };
        summary(&self.fires).into_iter().for_each(|technique| self.prove(QuasiLive, technique));
        summary(&self.safe).into_iter().for_each(|technique| self.prove(Safe, technique));
        if let Some(technique) = self.dead.iter().flatten().copied().max_by_key(|&one| strength(one)) {
            let dead: Vec<usize> = (0..self.dead.len()).filter(|&t| self.dead[t].is_some()).collect();
            let never = Arc::new(Counterexample { technique, way: None, repeated: None, dead: dead.clone() });
            if subject.finish.is_some() {
                self.refute(Sound, never.clone());
            }
            self.refute(QuasiLive, never);
            self.starvation(&[], dead, technique);
        }
    }
}

/// Where several techniques have each dealt with some nodes, the strongest is named.
fn strength(technique: Technique) -> u8 {
    match technique {
        Technique::Enumeration => 0,
        Technique::Walk | Technique::Siphon => 1,
        Technique::Concurrency => 2,
        _ => 3,
    }
}
