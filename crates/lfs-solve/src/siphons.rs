//! Relaxed reachability: let transitions give without taking. If one still cannot start, it never will.
//!
//! Such a transition lacks tokens on a place that only others of its kind raise. Those places are a siphon, and a
//! core: on them alone, none of those transitions can be the first to fire. On the reversed instance they are a trap.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::instance::{Instance, Link};
use crate::outcome::Outcome;
use crate::{Method, Obstacle};

/// A proof by a siphon or a trap, if there is one. The instance must satisfy the state equation.
pub(crate) fn refute(instance: &Instance) -> Option<Outcome> {
    let forwards = siphon(instance).map(|places| (Obstacle::Siphon, places));
    let (obstacle, places) = forwards.or_else(|| Some((Obstacle::Trap, siphon(&instance.reversed())?)))?;
    Some(Outcome::impossible(Method::Search, obstacle, places))
}

/// For each transition, whether it has a count but can never fire.
pub(crate) fn starved(instance: &Instance) -> Vec<bool> {
    relax(instance).0
}

/// The starved transitions, and the places that one of the others raises.
fn relax(instance: &Instance) -> (Vec<bool>, Vec<bool>) {
    let lacks = |link: Link| instance.tokens[link.place] < link.need.into();
    let waiting = instance.transitions_by_place(lacks);
    let mut lacking: Vec<_> =
        instance.links.iter().map(|links| links.iter().filter(|&&link| lacks(link)).count()).collect();
    let mut ready: Vec<_> = (0..instance.transitions()).filter(|&transition| lacking[transition] == 0).collect();
    let mut raised = vec![false; instance.places()];
    while let Some(transition) = ready.pop() {
        for link in instance.links[transition].iter().filter(|link| link.raises() && instance.counts[transition] > 0) {
            if !std::mem::replace(&mut raised[link.place], true) {
                for &waiter in &waiting[link.place] {
                    lacking[waiter] -= 1;
                    ready.extend((lacking[waiter] == 0).then_some(waiter));
                }
            }
        }
    }
    (lacking.iter().zip(&instance.counts).map(|(&lacking, &count)| lacking > 0 && count > 0).collect(), raised)
}

/// A small siphon that starves some transition, if there is one.
pub(crate) fn siphon(instance: &Instance) -> Option<Vec<usize>> {
    let (starved, raised) = relax(instance);
    starved.contains(&true).then_some(())?;
    let raisers = instance.transitions_by_place(Link::raises);
    let raisers = |place: usize| raisers[place].iter().copied().filter(|&raiser| starved[raiser]);
    let crowd: Vec<_> = (0..instance.places()).map(|place| raisers(place).count()).collect();
    let blocker = |transition: usize| {
        let lacking = instance.links[transition].iter().filter(|link| instance.tokens[link.place] < link.need.into());
        lacking.map(|link| link.place).filter(|&place| !raised[place]).min_by_key(|&place| crowd[place])
    };
    let blockers: Vec<_> = (0..instance.transitions()).map(|t| if starved[t] { blocker(t) } else { None }).collect();

    // A blocking place waits for those that block its raisers. Places that wait only for one another are enough.
    let mut places: Vec<_> = blockers.iter().flatten().copied().collect();
    places.sort_unstable();
    places.dedup();
    let mut waits = DiGraph::<usize, ()>::new();
    let node = |place: usize| NodeIndex::new(places.partition_point(|&other| other < place));
    places.iter().for_each(|&place| _ = waits.add_node(place));
    for &place in &places {
        for other in raisers(place).filter_map(|raiser| blockers[raiser]) {
            waits.add_edge(node(place), node(other), ());
        }
    }
    let closed = kosaraju_scc(&waits).into_iter().next()?;
    Some(closed.into_iter().map(|node| waits[node]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_sound, balanced_instances};

    #[test]
    fn siphons_and_traps_alone_are_impossible() {
        let refuted = balanced_instances(3000).filter_map(|instance| Some((refute(&instance)?, instance)));
        assert!(refuted.inspect(|(outcome, instance)| assert_sound(instance, outcome)).count() > 100);
    }
}
