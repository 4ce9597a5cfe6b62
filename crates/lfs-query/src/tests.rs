//! Nets for the tests, and slow answers that are plainly right.

mod choose;
mod conditions;
mod reach;
mod reading;
mod search;

use std::collections::{HashSet, VecDeque};

use fastrand::Rng;
use lfs_net::{ArcKind, Marking, Net, NetBuilder, Node, PlaceId, Sequence, TransitionId, replay};
use lfs_solve::Options;

/// A net from lines such as `t: a 2*b !c -> d`, where `!` inhibits, and tokens such as `a=1 b=0/5`, where `/` gives a
/// capacity. Every place is listed with its tokens.
pub(crate) fn net(places: &str, transitions: &[&str]) -> Net {
    let mut builder = NetBuilder::new();
    let mut ids = Vec::new();
    for (id, rest) in places.split_whitespace().map(|place| place.split_once('=').unwrap()) {
        let mut numbers = rest.split('/').map(|number| number.parse().unwrap());
        let place = builder.add_place(Node::new(id), numbers.next().unwrap());
        builder.set_capacity(place, numbers.next());
        ids.push(id);
    }
    for (id, arcs) in transitions.iter().map(|line| line.split_once(':').unwrap()) {
        let transition = builder.add_transition(Node::new(id));
        let (inputs, outputs) = arcs.split_once("->").unwrap();
        for (side, kind) in [(inputs, ArcKind::Input), (outputs, ArcKind::Output)] {
            for arc in side.split_whitespace() {
                let (kind, arc) = arc.strip_prefix('!').map_or((kind, arc), |arc| (ArcKind::Inhibitor, arc));
                let (weight, id) = arc.split_once('*').map_or((1, arc), |(weight, id)| (weight.parse().unwrap(), id));
                let place = PlaceId::new(ids.iter().position(|&known| known == id).unwrap());
                builder.add_arc(kind, place, transition, weight);
            }
        }
    }
    builder.build().unwrap()
}

/// A small net with weights, self-loops, inhibitors and capacities.
pub(crate) fn random_net(rng: &mut Rng) -> Net {
    let mut builder = NetBuilder::new();
    let (places, heaviest, guarded) = (rng.usize(2..=6), rng.u64(1..=3), rng.bool());
    for index in 0..places {
        let tokens = rng.u64(0..=2 * heaviest).saturating_sub(1);
        let place = builder.add_place(Node::new(&format!("p{index}")), tokens);
        builder.set_capacity(place, (guarded && rng.bool()).then(|| tokens + rng.u64(0..=3)));
    }
    for index in 0..rng.usize(2..=7) {
        let transition = builder.add_transition(Node::new(&format!("t{index}")));
        let inputs = rng.choice([0, 1, 1, 1, 1, 1, 2, 2]).unwrap();
        let inhibitors = usize::from(guarded && rng.u8(..3) == 0);
        for (kind, arcs) in
            [(ArcKind::Input, inputs), (ArcKind::Output, rng.usize(0..=2)), (ArcKind::Inhibitor, inhibitors)]
        {
            for _ in 0..arcs {
                builder.add_arc(kind, PlaceId::new(rng.usize(..places)), transition, rng.u64(1..=heaviest));
            }
        }
    }
    builder.build().unwrap()
}

/// A marking that the state equation allows, unless it had to be clamped.
fn random_target(net: &Net, rng: &mut Rng) -> Marking {
    let mut tokens: Vec<i128> = net.initial_marking().as_slice().iter().map(|&tokens| tokens.into()).collect();
    for _ in 0..rng.usize(1..=5) {
        let transition = TransitionId::new(rng.usize(..net.transitions().len()));
        net.effect(transition).for_each(|(place, change)| tokens[place.index()] += change);
    }
    net.places()
        .map(|place| (tokens[place.index()].max(0) as u64).min(net.capacity(place).unwrap_or(u64::MAX)))
        .collect()
}

pub(crate) fn successors(net: &Net, marking: &Marking) -> Vec<(TransitionId, Marking)> {
    net.transitions().filter_map(|t| Some((t, replay(net, marking, &Sequence::from_iter([t])).ok()?))).collect()
}

/// The reachable markings, nearest first, and whether they are all there.
pub(crate) fn markings(net: &Net) -> (Vec<Marking>, bool) {
    let start = net.initial_marking();
    let (mut seen, mut open, mut all) = (HashSet::from([start.clone()]), VecDeque::from([start.clone()]), Vec::new());
    while all.len() < 150
        && let Some(marking) = open.pop_front()
    {
        open.extend(
            successors(net, &marking).into_iter().map(|(_, next)| next).filter(|next| seen.insert(next.clone())),
        );
        all.push(marking);
    }
    (all, open.is_empty())
}

/// Options under which no test can hang.
pub(crate) fn options() -> Options {
    let mut options = Options::default();
    options.effort = Some(20_000_000);
    options
}

/// The ids of the firings, spelled out.
pub(crate) fn spell(net: &Net, sequence: &Sequence) -> String {
    sequence.firings().map(|transition| net.node(transition).id()).collect::<Vec<_>>().join(" ")
}
