use std::collections::HashSet;

use fastrand::Rng;
use lfs_net::{Condition, Counts, Net, TransitionId, replay};

use super::{markings, net, options, random_net, successors};
use crate::{Reachability, fire_meeting, reach_meeting};

/// No condition tells this number from a larger one.
const MANY: u64 = 4;

fn conditions<Id: Copy>(nodes: impl Iterator<Item = Id> + Clone, rng: &mut Rng) -> Vec<Condition<Id>> {
    let count = rng.usize(1..=3);
    let condition = |_| {
        let (size, number) = (rng.usize(1..=2), rng.u64(..MANY));
        let (least, most) = [(number, None), (number, Some(number)), (0, Some(number))][rng.usize(..3)];
        Condition::new(rng.choose_multiple(nodes.clone(), size), least, most)
    };
    (0..count).map(condition).collect()
}

/// For a bounded net.
fn can_fire(net: &Net, conditions: &[Condition<TransitionId>]) -> bool {
    let mut open = vec![(net.initial_marking().clone(), Counts::filled(net.transitions().len(), 0))];
    let mut seen = HashSet::new();
    while let Some((marking, counts)) = open.pop() {
        if conditions.iter().all(|condition| condition.holds(&counts)) {
            return true;
        }
        for (transition, next) in successors(net, &marking) {
            let mut counts = counts.clone();
            let is_watched = conditions.iter().any(|condition| condition.nodes.contains(&transition));
            counts[transition] = MANY.min(counts[transition] + u64::from(is_watched));
            if seen.insert((next.clone(), counts.clone())) {
                open.push((next, counts));
            }
        }
    }
    false
}

#[test]
fn open_targets_agree_with_brute_force() {
    let mut refuted = 0;
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let net = random_net(&mut rng);
        let ((all, complete), wanted) = (markings(&net), conditions(net.places(), &mut rng));
        let meets = |marking: &_| wanted.iter().all(|condition| condition.holds(marking));
        let answer = reach_meeting(&net, net.initial_marking(), &wanted, &options()).unwrap();
        match answer.verdict {
            Reachability::Found => assert!(meets(&replay(&net, net.initial_marking(), &answer.sequence).unwrap())),
            Reachability::Unknown(_) => assert!(!complete && !all.iter().any(meets), "seed {seed}"),
            Reachability::Impossible(_) => {
                assert!(!all.iter().any(meets), "seed {seed}");
                refuted += 1;
            }
        }
    }
    assert!((100..500).contains(&refuted), "{refuted}");
}

#[test]
fn open_counts_agree_with_brute_force() {
    let mut verdicts = [0; 2];
    for seed in 0..1000 {
        let mut rng = Rng::with_seed(seed);
        let net = random_net(&mut rng);
        if !markings(&net).1 {
            continue;
        }
        let wanted = conditions(net.transitions(), &mut rng);
        let answer = fire_meeting(&net, net.initial_marking(), &wanted, &options()).unwrap();
        let is_found = answer.verdict == Reachability::Found;
        assert!(!matches!(answer.verdict, Reachability::Unknown(_)), "seed {seed}");
        assert_eq!(is_found, can_fire(&net, &wanted), "seed {seed}");
        assert!(!is_found || wanted.iter().all(|condition| condition.holds(&answer.counts)), "seed {seed}");
        verdicts[usize::from(is_found)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}

#[test]
fn vast_counts_stay_folded() {
    let net = net("idle=1 busy=0", &["start: idle -> busy", "end: busy -> idle"]);
    let wanted = [Condition::new(vec![TransitionId::new(1)], 1_000_000_000, None)];
    let answer = fire_meeting(&net, net.initial_marking(), &wanted, &options()).unwrap();
    assert_eq!(answer.counts.as_slice(), [1_000_000_000; 2]);
}
