//! Shortens a counterexample, and has the checker replay it.

use fastrand::Rng;
use lfs_net::{Marking, Net, PlaceId, Sequence, TransitionId, hindrances, replay};
use lfs_solve::{Options, SolveError};
use rustc_hash::FxHashMap;

use super::facts::Counterexample;
use super::{Property, Subject, Technique, Witness};
use crate::choose::rejected;
use crate::reach;
use crate::system::sequence_of;

/// A way of this length is left as it is.
const SHORT: usize = 8;

/// The work of looking for a shorter way to the same marking.
const EFFORT: u64 = 30_000_000;

/// Turns counterexamples into witnesses.
pub(super) struct Witnesses<'a> {
    subject: &'a Subject<'a>,
    options: Options,
    /// The shortest way known to each marking so far. Several properties often fail at the same.
    ways: FxHashMap<Marking, Sequence>,
}

impl<'a> Witnesses<'a> {
    pub(super) fn new(subject: &'a Subject<'a>, options: &Options) -> Self {
        let mut options = options.clone();
        options.effort = Some(EFFORT);
        Self { subject, options, ways: FxHashMap::default() }
    }

    pub(super) fn of(&mut self, property: Property, found: &Counterexample) -> Result<Witness, SolveError> {
        let Subject { net, start, .. } = *self.subject;
        let sequence = found.way.as_deref().map(|way| self.shorten(way, found.technique)).transpose()?;
        let marking = replay(net, start, sequence.as_ref().unwrap_or(&Sequence::new())).map_err(rejected)?;
        let repeated = found.repeated.as_deref().map(sequence_of);
        let places = match (property, &repeated) {
            (Property::Safe, _) => net.places().filter(|&place| marking[place] > 1).collect(),
            (_, Some(repeated)) => raised_for_ever(net, &marking, repeated)?,
            _ => Vec::new(),
        };
        let transitions: Vec<TransitionId> = found.dead.iter().copied().map(TransitionId::new).collect();
        let is_enabled = |transition| hindrances(net, &marking, transition).next().is_none();
        let is_convincing = match property {
            Property::DeadlockFree => !net.transitions().any(is_enabled),
            Property::StopsOnlyAtEnd => !net.transitions().any(is_enabled) && self.subject.end != Some(&marking),
            Property::QuasiLive | Property::Live => {
                !transitions.is_empty() && !transitions.iter().any(|&t| is_enabled(t))
            }
            Property::Reversible => marking != *start,
            Property::Safe | Property::Bounded => !places.is_empty(),
            Property::Sound => !self.subject.is_finish(marking.as_slice()),
        };
        if !is_convincing {
            return Err(rejected(format!("it does not refute {}", property.key())));
        }
        Ok(Witness { start: start.clone(), sequence, marking, repeated, transitions, places })
    }

    /// A way to the marking that `way` leads to.
    fn shorten(&mut self, way: &[usize], technique: Technique) -> Result<Sequence, SolveError> {
        let (net, start, whole) = (self.subject.net, self.subject.start, sequence_of(way));
        if technique == Technique::Enumeration || way.len() <= SHORT / 4 {
            return Ok(whole);
        }
        let end = replay(net, start, &whole).map_err(rejected)?;
        if !self.ways.contains_key(&end) {
            let mut options = self.options.clone();
            options.budget = options.budget.share(0.5);
            let direct = (way.len() > SHORT).then(|| reach::way(net, start, &end, &options)).flatten();
            let others = direct.into_iter().chain([sequence_of(&self.without_cycles(way))]);
            let legal = others.filter(|other| replay(net, start, other).is_ok_and(|reached| reached == end));
            self.ways.insert(end.clone(), legal.min_by_key(Sequence::length).unwrap_or_else(|| whole.clone()));
        }
        let known = &self.ways[&end];
        Ok(if known.length() < whole.length() { known.clone() } else { whole })
    }

    /// `way` without the parts that return to a marking. Markings are told by a hash, so the result needs a check.
    fn without_cycles(&self, way: &[usize]) -> Vec<usize> {
        let (system, mut rng) = (&self.subject.system, Rng::with_seed(0));
        let weights: Vec<u64> = (0..system.places()).map(|_| rng.u64(..)).collect();
        let mut hashes = vec![0_u64];
        for (index, &transition) in way.iter().enumerate() {
            let changes = system.touches(transition).iter();
            let changes =
                changes.map(|touch| weights[touch.need.place].wrapping_mul(touch.give.wrapping_sub(touch.need.least)));
            hashes.push(changes.fold(hashes[index], u64::wrapping_add));
        }
        let last_visits: FxHashMap<u64, usize> = hashes.iter().copied().zip(0..).collect();
        let (mut kept, mut at) = (Vec::new(), last_visits[&0]);
        while at < way.len() {
            kept.push(way[at]);
            at = last_visits[&hashes[at + 1]];
        }
        kept
    }
}

/// The places that `repeated` raises from `marking`; none unless it can repeat for ever.
fn raised_for_ever(net: &Net, marking: &Marking, repeated: &Sequence) -> Result<Vec<PlaceId>, SolveError> {
    let later = replay(net, marking, repeated).map_err(rejected)?;
    let counts = repeated.counts(net).map_err(rejected)?;
    let raised: Vec<PlaceId> = net.places().filter(|&place| later[place] > marking[place]).collect();
    let is_limited = |&place: &PlaceId| {
        net.capacity(place).is_some() || net.inhibited(place).iter().any(|&(transition, _)| counts[transition] > 0)
    };
    let repeats = net.places().all(|place| later[place] >= marking[place]) && !raised.iter().any(is_limited);
    Ok(if repeats { raised } else { Vec::new() })
}
