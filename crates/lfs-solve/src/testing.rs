//! Small seeded instances, and slow but plain answers to compare the solvers with.

use std::collections::HashSet;

use fastrand::Rng;
use lfs_internal::Meter;
use lfs_net::{ArcKind, Budget, NetBuilder, Node, Sequence, replay};

use crate::instance::{Instance, Link};
use crate::order;
use crate::outcome::{Outcome, Status};
use crate::reduce::Part;

pub(crate) fn unlimited() -> Meter {
    Meter::new(&Budget::unlimited(), None)
}

/// A count, and links as (place, need, give).
type Transition<'a> = (u64, &'a [(usize, u64, u64)]);

pub(crate) fn instance(tokens: &[u64], transitions: &[Transition]) -> Instance {
    let link = |&(place, need, give)| Link { place, need, give };
    Instance {
        tokens: tokens.iter().map(|&tokens| tokens.into()).collect(),
        counts: transitions.iter().map(|&(count, _)| count).collect(),
        links: transitions.iter().map(|(_, links)| links.iter().map(link)).collect(),
    }
}

/// Instances with weights and self-loops. Many fail on the state equation.
pub(crate) fn instances(how_many: u64) -> impl Iterator<Item = Instance> {
    (0..how_many).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let (places, transitions, heaviest) = (rng.usize(1..7), rng.usize(1..8), rng.u64(1..4));
        let sparsity = rng.usize(2..=places + 2);
        let mut weight = || if rng.usize(..sparsity) == 0 { rng.u64(1..=heaviest) } else { 0 };
        let mut row = || {
            let all = (0..places).map(|place| Link { place, need: weight(), give: weight() });
            all.filter(|link| link.need + link.give > 0).collect::<Vec<_>>()
        };
        let links = (0..transitions).map(|_| row()).collect();
        let (tokens, fewest) = ((0..places).map(|_| rng.i128(0..3)).collect(), rng.u64(1..3));
        Instance { tokens, counts: (0..transitions).map(|_| rng.u64(fewest..3)).collect(), links }
    })
}

/// Adds the tokens that the state equation asks for.
fn balance(mut instance: Instance) -> Instance {
    let end = instance.tokens_after(&instance.counts);
    instance.tokens.iter_mut().zip(end).for_each(|(tokens, end)| *tokens -= end.min(0));
    instance
}

pub(crate) fn balanced_instances(how_many: u64) -> impl Iterator<Item = Instance> {
    instances(how_many).map(balance)
}

pub(crate) fn state_machines(how_many: u64, most_count: u64) -> impl Iterator<Item = Instance> {
    (0..how_many).map(move |seed| {
        let mut rng = Rng::with_seed(seed);
        let (places, transitions) = (rng.usize(1..6), rng.usize(1..8));
        let mut row = || {
            let (from, to) = (rng.usize(..=places), rng.usize(..=places));
            let all = (0..places).map(|place| Link { place, need: (place == from).into(), give: (place == to).into() });
            all.filter(|link| link.need + link.give > 0).collect::<Vec<_>>()
        };
        let links = (0..transitions).map(|_| row()).collect();
        let tokens = (0..places).map(|_| rng.i128(0..5) / 4).collect();
        balance(Instance { tokens, counts: (0..transitions).map(|_| rng.u64(1..=most_count)).collect(), links })
    })
}

/// Tokens that run in weighted circuits, so few that the order matters and about half of the instances are impossible.
pub(crate) fn tight_instances(how_many: u64) -> impl Iterator<Item = Instance> {
    (0..how_many).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let (places, transitions) = (rng.usize(3..9), rng.usize(4..11));
        let mut rows = vec![(0..places).map(|place| Link { place, need: 0, give: 0 }).collect::<Vec<_>>(); transitions];
        for _ in 0..rng.usize(3..9) {
            let (stops, weight): (Vec<_>, _) =
                ((0..rng.usize(1..5)).map(|_| rng.usize(..places)).collect(), rng.u64(1..3));
            for (&from, &to) in stops.iter().zip(stops.iter().cycle().skip(1)) {
                let row = &mut rows[rng.usize(..transitions)];
                row[from].need += weight;
                row[to].give += weight;
            }
        }
        let links = rows.into_iter().map(|row| row.into_iter().filter(|link| link.need + link.give > 0)).collect();
        let counts = (0..transitions).map(|_| if seed % 4 == 0 { rng.u64(1..3) } else { 1 + seed % 2 }).collect();
        balance(Instance { tokens: (0..places).map(|_| rng.i128(0..3)).collect(), counts, links })
    })
}

/// The length of the longest legal sequence within X, by visiting every state.
pub(crate) fn longest(instance: &Instance) -> u128 {
    let (mut open, mut seen, mut best) = (vec![vec![0; instance.transitions()]], HashSet::new(), 0);
    while let Some(fired) = open.pop() {
        best = fired.iter().sum::<u64>().max(best);
        if u128::from(best) == instance.firings() {
            break;
        }
        let tokens = instance.tokens_after(&fired);
        for (transition, links) in instance.links.iter().enumerate() {
            let mut next = fired.clone();
            next[transition] += 1;
            let enabled = links.iter().all(|link| tokens[link.place] >= link.need.into());
            if enabled && next[transition] <= instance.counts[transition] && seen.insert(next.clone()) {
                open.push(next);
            }
        }
    }
    best.into()
}

pub(crate) fn solvable(instance: &Instance) -> bool {
    longest(instance) == instance.firings()
}

/// Has the checker replay the sequence, which must stay within X.
pub(crate) fn assert_legal(instance: &Instance, sequence: &Sequence) {
    let mut builder = NetBuilder::new();
    let places: Vec<_> =
        instance.tokens.iter().map(|&tokens| builder.add_place(Node::new(""), tokens as u64)).collect();
    for links in instance.links.iter() {
        let transition = builder.add_transition(Node::new(""));
        for link in links {
            builder.add_arc(ArcKind::Input, places[link.place], transition, link.need);
            builder.add_arc(ArcKind::Output, places[link.place], transition, link.give);
        }
    }
    let net = builder.build().unwrap();
    assert!(replay(&net, net.initial_marking(), sequence).is_ok(), "{sequence:?} on {instance:?}");
    let fired = order::tally(sequence, instance.transitions());
    assert!(fired.iter().zip(&instance.counts).all(|(fired, count)| fired <= count), "{sequence:?} on {instance:?}");
}

/// The sequence is legal, a "yes" fires all of X, and the core of a "no" is impossible on its own.
pub(crate) fn assert_sound(instance: &Instance, outcome: &Outcome) {
    assert_legal(instance, &outcome.sequence);
    match &outcome.status {
        Status::Found => assert_eq!(outcome.sequence.length(), instance.firings(), "{instance:?}"),
        Status::Impossible(core) => assert!(fails_on(instance, &core.places), "{core:?} of {instance:?}"),
        Status::Open(_) => {}
    }
}

pub(crate) fn assert_decided(instance: &Instance, outcome: &Outcome) {
    assert_sound(instance, outcome);
    assert!(!outcome.is_open(), "{instance:?}");
}

/// Whether these places alone make the instance impossible.
pub(crate) fn fails_on(instance: &Instance, places: &[usize]) -> bool {
    !solvable(&Part::around(instance, places).instance)
}
