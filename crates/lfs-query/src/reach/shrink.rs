//! Makes a barrier smaller, so that a person can read it: deletion-based core minimisation, in chunks that halve as in
//! delta debugging (Zeller and Hildebrandt 2002).

use lfs_internal::Meter;
use lfs_net::{Marking, Net, NetBuilder, Node, PlaceId};
use lfs_solve::Options;

use super::{Answer, Barrier, Question, decide};
use crate::refine::Refiner;
use crate::system::Need;

/// The work that one smaller set of places gets.
const EFFORT: u64 = 700_000;

/// The work for all of them. A proved "no" waits no longer than this.
const TOTAL_EFFORT: u64 = 30_000_000;

/// Drops places, first many at once and then one by one, for as long as the rest still proves the target out of reach.
pub(super) fn shrink(question: &Question<'_>, mut barrier: Barrier, options: &Options) -> Barrier {
    let mut trial = Options::default();
    (trial.budget, trial.effort, trial.memory) = (options.budget.share(0.5), Some(EFFORT), options.memory);
    let mut meter = Meter::new(&trial.budget, Some(TOTAL_EFFORT));
    let work = EFFORT + Refiner::work_of_solving(&question.forward);
    let mut chunk = barrier.places.len() / 2;
    while chunk > 0 {
        let mut from = 0;
        while from < barrier.places.len() && chunk < barrier.places.len() {
            if meter.charge(work).is_err() {
                return barrier;
            }
            let mut kept = barrier.places.clone();
            kept.drain(from..kept.len().min(from + chunk));
            match barrier_within(question, &kept, &trial) {
                Some(smaller) => barrier = smaller,
                None => from += chunk,
            }
        }
        chunk /= 2;
    }
    barrier
}

fn barrier_within(question: &Question<'_>, places: &[PlaceId], options: &Options) -> Option<Barrier> {
    let net = cut_down(question.net, places)?;
    let part = |marking: &Marking| places.iter().map(|&place| marking[place]).collect::<Marking>();
    let (start, target) = (part(question.start), question.end.as_ref().map(|(_, target)| part(target)));
    let needs = places.iter().zip(0..).map(|(old, place)| Need { place, ..question.needs[old.index()] });
    let smaller = match &target {
        Some(target) => Question::new(&net, &start, target),
        None => Question::open(&net, &start, needs.collect()),
    };
    match decide(&smaller, options).ok()? {
        Answer::Impossible(Barrier { proof, places: inner }) => {
            Some(Barrier { proof, places: inner.iter().map(|place| places[place.index()]).collect() })
        }
        Answer::Found(_) => None,
    }
}

/// `net` with only `places`, which are sorted, and without tokens or names.
fn cut_down(net: &Net, places: &[PlaceId]) -> Option<Net> {
    let mut builder = NetBuilder::new();
    for &place in places {
        let copy = builder.add_place(Node::new(net.node(place).id()), 0);
        builder.set_capacity(copy, net.capacity(place));
    }
    for transition in net.transitions() {
        builder.add_transition(Node::new(net.node(transition).id()));
    }
    for arc in net.arcs() {
        if let Ok(index) = places.binary_search(&arc.place) {
            builder.add_arc(arc.kind, PlaceId::new(index), arc.transition, arc.weight);
        }
    }
    builder.build().ok()
}
