//! The plain answer: visit every state with the checker's firing rule.

use std::collections::{BTreeSet, HashSet};

use lfs_net::{Marking, Net, NetBuilder, PlaceId, Sequence, TransitionId, replay};

/// The length of the longest legal sequence within the counts.
pub(crate) fn longest(net: &Net, counts: &[u64], single_round: bool) -> u128 {
    let total: u64 = counts.iter().sum();
    let (mut open, mut seen, mut fewest_left) =
        (vec![(net.initial_marking().clone(), counts.to_vec())], HashSet::new(), total);
    while let Some((marking, left)) = open.pop().filter(|_| fewest_left > 0) {
        fewest_left = fewest_left.min(left.iter().sum());
        for transition in net.transitions().filter(|transition| left[transition.index()] > 0) {
            let times = if single_round { left[transition.index()] } else { 1 };
            let mut rest = left.clone();
            rest[transition.index()] -= times;
            let firings: Sequence = (0..times).map(|_| transition).collect();
            if let Ok(next) = replay(net, &marking, &firings)
                && seen.insert(rest.clone())
            {
                open.push((next, rest));
            }
        }
    }
    (total - fewest_left).into()
}

/// The net with only these places.
pub(crate) fn cut_down(net: &Net, places: &[PlaceId]) -> Net {
    let mut builder = NetBuilder::new();
    for transition in net.transitions() {
        builder.add_transition(net.node(transition).clone());
    }
    for &place in places {
        let kept = builder.add_place(net.node(place).clone(), net.initial_marking()[place]);
        builder.set_capacity(kept, net.capacity(place));
        net.arcs()
            .filter(|arc| arc.place == place)
            .for_each(|arc| builder.add_arc(arc.kind, kept, arc.transition, arc.weight));
    }
    builder.build().unwrap()
}

/// Every order of the counts from `marking`.
pub(crate) fn orders(net: &Net, marking: &Marking, left: &[u64], single_round: bool) -> BTreeSet<Vec<TransitionId>> {
    let mut all = BTreeSet::from_iter(left.iter().all(|&left| left == 0).then(Vec::new));
    for transition in net.transitions().filter(|transition| left[transition.index()] > 0) {
        let first = vec![transition; if single_round { left[transition.index()] as usize } else { 1 }];
        let mut rest = left.to_vec();
        rest[transition.index()] -= first.len() as u64;
        if let Ok(next) = replay(net, marking, &first.iter().copied().collect()) {
            all.extend(orders(net, &next, &rest, single_round).into_iter().map(|tail| [first.clone(), tail].concat()));
        }
    }
    all
}
