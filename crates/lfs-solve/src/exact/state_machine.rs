//! Theorem 5: a state machine with weights 1 is a directed graph, and δ is an Euler tour of it.
//!
//! X is split into paths, which the state equation gives a token each, and cycles. A cycle is spliced in where a token
//! first passes one of its places. If no token ever does, its places are a siphon. Equal paths and cycles are one
//! repeat, so the time is linear in the net and the output.

mod splice;
mod trails;

use lfs_internal::Meter;

use self::splice::Splicer;
use self::trails::{Graph, Splitter};
use crate::instance::Instance;
use crate::outcome::Outcome;
use crate::{Method, Obstacle, siphons};

/// A transition with more than one input or output, or with a weight above 1.
pub(crate) fn fault(instance: &Instance) -> Option<usize> {
    instance.links.iter().position(|links| {
        let (needs, gives) =
            links.iter().fold((0, 0), |(needs, gives), link| (needs + link.need.min(2), gives + link.give.min(2)));
        needs > 1 || gives > 1
    })
}

/// The instance must satisfy the state equation.
pub(crate) fn decide(instance: &Instance, meter: &mut Meter) -> Outcome {
    let graph = Graph::of(instance);
    let trails = match Splitter::new(&graph, instance).split(meter) {
        Ok(trails) => trails,
        Err(stop) => return Outcome::open(Method::StateMachine, stop),
    };
    let sequence = Splicer::new(&graph, &trails).splice(&instance.tokens);
    if sequence.length() == instance.firings() {
        return Outcome::found(Method::StateMachine, sequence);
    }
    let places = siphons::siphon(instance).expect("a cycle that no token reaches is a siphon");
    Outcome::impossible(Method::StateMachine, Obstacle::Siphon, places).after(sequence)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_decided, assert_legal, longest, state_machines, unlimited};

    #[test]
    fn state_machines_are_decided_with_their_longest_sequence() {
        for instance in state_machines(3000, 3) {
            let outcome = decide(&instance, &mut unlimited());
            assert_decided(&instance, &outcome);
            assert_eq!(outcome.sequence.length(), longest(&instance), "{instance:?}");
        }
    }

    #[test]
    fn vast_counts_take_few_steps() {
        for instance in state_machines(500, 1 << 50) {
            let outcome = decide(&instance, &mut unlimited());
            assert_legal(&instance, &outcome.sequence);
            assert_eq!(outcome.is_found(), siphons::siphon(&instance).is_none());
            assert!(outcome.sequence.steps().len() < 100);
        }
    }
}
