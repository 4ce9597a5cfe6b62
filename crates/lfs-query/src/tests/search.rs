//! In a race the quickest strategy hides the faults of the others, so each search is tested alone.

use fastrand::Rng;
use lfs_internal::Meter;
use lfs_net::{Budget, Marking, Net, TransitionId, replay};

use super::{markings, net, random_net, random_target};
use crate::search::{End, Goal, Guide, Search};
use crate::system::{Need, System};

fn search(net: &Net, target: &Marking, guide: Guide, backwards: bool, memory: usize) -> Option<End> {
    let (system, start, end) = match backwards {
        false => (System::new(net), net.initial_marking(), target),
        true => (System::new(net).reversed(), target, net.initial_marking()),
    };
    let allowed = vec![true; system.transitions()];
    let goal =
        Goal { system: &system, allowed: &allowed, start: start.as_slice(), needs: Need::exactly(end.as_slice()) };
    Search::new(goal, guide, memory, 1).run(&mut Meter::new(&Budget::unlimited(), None), 300_000).unwrap()
}

#[test]
fn every_search_agrees_with_brute_force() {
    let (mut found, mut exhausted) = (0, 0);
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let net = random_net(&mut rng);
        let (all, true) = markings(&net) else { continue };
        for target in [rng.choice(&all).unwrap().clone(), random_target(&net, &mut rng)] {
            for (guide, backwards) in
                [(Guide::Plan, false), (Guide::Plan, true), (Guide::Tokens, false), (Guide::Tokens, true)]
            {
                match search(&net, &target, guide, backwards, usize::MAX) {
                    Some(End::Found(mut way)) => {
                        if backwards {
                            way.reverse();
                        }
                        let sequence = way.into_iter().map(TransitionId::new).collect();
                        assert_eq!(replay(&net, net.initial_marking(), &sequence).as_ref(), Ok(&target), "seed {seed}");
                        found += 1;
                    }
                    Some(End::Exhausted) => {
                        assert!(!all.contains(&target), "seed {seed}");
                        exhausted += 1;
                    }
                    // Endlessly many markings may lead to the target, though few follow from the start.
                    end => assert!(backwards && end.is_none(), "seed {seed}"),
                }
            }
        }
    }
    assert!(found > 1000 && exhausted > 1000, "{found} found, {exhausted} exhausted");
}

#[test]
fn a_search_that_was_cut_short_proves_nothing() {
    let growing = net("a=0 b=0", &["grow: -> 2*a"]);
    assert_eq!(search(&growing, &vec![1, 0].into(), Guide::Tokens, false, usize::MAX), Some(End::Exhausted));

    let swinging = net("a=0", &["grow: -> 2*a", "shrink: 2*a ->"]);
    assert_eq!(search(&swinging, &vec![1_000_000].into(), Guide::Tokens, false, 2_000), Some(End::OutOfMemory));

    // The only way leads through more tokens than 64 bits hold.
    let brim = net("a=18446744073709551615 b=1 c=0 d=0", &["up: b -> a c", "down: a c -> d"]);
    assert_eq!(search(&brim, &vec![u64::MAX, 0, 0, 1].into(), Guide::Plan, false, usize::MAX), Some(End::Overflowed));
}
