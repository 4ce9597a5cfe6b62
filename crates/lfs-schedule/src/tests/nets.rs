//! Small nets at random.

use fastrand::Rng;
use lfs_net::{ArcKind, Net, NetBuilder, Node, PlaceId, Sequence, Time, TransitionId, hindrances, replay};

#[derive(Default)]
pub(super) struct Draft {
    pub(super) builder: NetBuilder,
    nodes: usize,
}

impl Draft {
    fn node(&mut self) -> Node {
        self.nodes += 1;
        Node::new(&format!("n{}", self.nodes))
    }

    pub(super) fn place(&mut self, tokens: u64, hold: u64) -> PlaceId {
        let node = self.node();
        let place = self.builder.add_place(node, tokens);
        self.builder.set_hold(place, hold.into());
        place
    }

    pub(super) fn step(&mut self, takes: &[(PlaceId, u64)], gives: &[(PlaceId, u64)], duration: u64) -> TransitionId {
        let node = self.node();
        let transition = self.builder.add_transition(node);
        self.builder.set_duration(transition, duration.into());
        for (kind, arcs) in [(ArcKind::Input, takes), (ArcKind::Output, gives)] {
            arcs.iter().for_each(|&(place, weight)| self.builder.add_arc(kind, place, transition, weight));
        }
        transition
    }

    pub(super) fn build(self) -> Net {
        self.builder.build().unwrap()
    }
}

/// Any net: with weights, self-loops, inhibitors, capacities, holds, fractions, and times of 0.
pub(super) fn tangle(rng: &mut Rng) -> Net {
    let mut draft = Draft::default();
    let mut places = Vec::new();
    for _ in 0..rng.usize(2..=5) {
        let tokens = rng.u64(0..=3);
        places.push(draft.place(tokens, rng.u64(0..=6).saturating_sub(3)));
        draft.builder.set_capacity(places[places.len() - 1], (rng.u8(..6) == 0).then(|| tokens + rng.u64(0..=2)));
    }
    for _ in 0..rng.usize(2..=5) {
        let mut arcs = |most| -> Vec<_> {
            (0..rng.usize(0..=most)).map(|_| (*rng.choice(&places).unwrap(), rng.u64(0..=4) / 4 + 1)).collect()
        };
        let (takes, gives, loops) = (arcs(2), arcs(2), arcs(1));
        let transition = draft.step(&[takes, loops.clone()].concat(), &[gives, loops].concat(), 0);
        draft
            .builder
            .set_duration(transition, Time::ratio(rng.u128(0..=7).saturating_sub(1), rng.u128(1..=2)).unwrap());
        if rng.u8(..5) == 0 {
            draft.builder.add_arc(ArcKind::Inhibitor, *rng.choice(&places).unwrap(), transition, rng.u64(1..=3));
        }
    }
    draft.build()
}

pub(super) fn walk(net: &Net, firings: usize, rng: &mut Rng) -> Sequence {
    let (mut marking, mut walk) = (net.initial_marking().clone(), Sequence::new());
    for _ in 0..firings {
        let enabled: Vec<_> = net.transitions().filter(|&t| hindrances(net, &marking, t).next().is_none()).collect();
        let Some(transition) = rng.choice(enabled) else { break };
        marking = replay(net, &marking, &Sequence::from_iter([transition])).unwrap();
        walk.push(transition);
    }
    walk
}

/// Jobs in lots, on machines and pools, with choices, drawn in several ways; and the order of one part after another.
pub(super) fn shop(rng: &mut Rng) -> (Net, Sequence) {
    let (mut draft, mut first) = (Draft::default(), Sequence::new());
    let (most_units, is_plain) = (rng.u64(1..=3), rng.bool());
    let units: Vec<_> = (0..rng.usize(1..=3)).map(|_| rng.u64(1..=most_units)).collect();
    let pools: Vec<_> = units.iter().map(|&units| (draft.place(units, rng.u64(0..=5) / 5), units)).collect();
    while first.length() < 5 {
        let (lot, mut part) = (rng.u64(0..=3) / 3 + 1, Sequence::new());
        let (mut stage, mut held) = (draft.place(lot, 0), None::<(PlaceId, u64)>);
        while part.is_empty() || first.length() + (part.length() + 2) * u128::from(lot) < 8 && rng.u8(..4) > 0 {
            let next = draft.place(0, rng.u64(0..=6).saturating_sub(4));
            let need = |rng: &mut Rng| rng.choice(&pools).map(|&(pool, units)| (pool, rng.u64(1..=units))).unwrap();
            let mut gives: Vec<_> = held.take().into_iter().chain([(next, 1)]).collect();
            if gives.len() > 1 || !is_plain && rng.bool() {
                held = Some(need(rng)).filter(|need| need.0 != gives[0].0);
                let takes: Vec<_> = held.into_iter().chain([(stage, 1)]).collect();
                part.push(draft.step(&takes, &gives, rng.u64(0..=2) * rng.u64(0..=2)));
            } else {
                for mode in 0..rng.usize(1..=2) {
                    gives = vec![need(rng), (next, 1)];
                    let transition = draft.step(&[gives[0], (stage, 1)], &gives, rng.u64(0..=6));
                    part.push_repeat((mode == 0).into(), Sequence::from_iter([transition]));
                }
            }
            stage = next;
        }
        if let Some(held) = held {
            part.push(draft.step(&[(stage, 1)], &[held], 0));
        }
        first.push_repeat(lot, part);
    }
    (draft.build(), first)
}
