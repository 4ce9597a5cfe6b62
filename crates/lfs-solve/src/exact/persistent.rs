//! Theorem 4: where no firing disables another transition, any enabled transition will do.
//!
//! If X can fire at all, firing greedily finds an order, and otherwise it finds the longest. Dropping places keeps an
//! instance structurally persistent, so the siphon in which the run ends is a core.

use lfs_internal::Meter;
use lfs_net::Stop;

use super::Side;
use crate::instance::{Instance, Link};
use crate::outcome::{Outcome, Status};
use crate::{Method, Obstacle, greedy, order, siphons};

/// A place with several transitions on that side: the instance is not conflict-free that way.
pub(crate) fn shared_place(instance: &Instance, side: Side) -> Option<usize> {
    crowded_place(instance, side, |_| true)
}

/// A place with several consumers of which one lowers it: the instance is not structurally persistent.
pub(crate) fn contested_place(instance: &Instance, side: Side) -> Option<usize> {
    match side {
        Side::Consumers => crowded_place(instance, side, Link::lowers),
        Side::Producers => crowded_place(instance, side, Link::raises),
    }
}

/// A place with several links on that side, of which one `harms`.
fn crowded_place(instance: &Instance, side: Side, harms: impl Fn(Link) -> bool) -> Option<usize> {
    let (mut is_visited, mut is_harmed) = (vec![false; instance.places()], vec![false; instance.places()]);
    let on_side = instance.links.items().iter().filter(|link| match side {
        Side::Consumers => link.need > 0,
        Side::Producers => link.give > 0,
    });
    for &link in on_side {
        is_harmed[link.place] |= harms(link);
        if is_visited[link.place] && is_harmed[link.place] {
            return Some(link.place);
        }
        is_visited[link.place] = true;
    }
    None
}

/// Decides a structurally persistent instance that satisfies the state equation.
pub(crate) fn forwards(instance: &Instance, method: Method, meter: &mut Meter) -> Outcome {
    let outcome = greedy::attempt(instance, method, meter);
    let Status::Open(Stop::Stuck) = outcome.status else { return outcome };
    let rest = instance.after_sequence(&outcome.sequence);
    let places = siphons::siphon(&rest).expect("a run that is stuck has starved its transitions");
    Outcome::impossible(method, Obstacle::Deadlock, places).after(outcome.sequence)
}

/// Decides an instance whose reverse is structurally persistent.
pub(crate) fn backwards(instance: &Instance, method: Method, meter: &mut Meter) -> Outcome {
    let outcome = forwards(&instance.reversed(), method, meter);
    let sequence = if outcome.is_found() { order::reversed(&outcome.sequence) } else { Default::default() };
    outcome.after(sequence)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_decided, balanced_instances, longest, unlimited};

    #[test]
    fn persistent_instances_are_decided_with_their_longest_sequence() {
        let persistent =
            balanced_instances(6000).filter(|instance| contested_place(instance, Side::Consumers).is_none());
        let checked = persistent.inspect(|instance| {
            let outcome = forwards(instance, Method::Persistent, &mut unlimited());
            assert_decided(instance, &outcome);
            assert_eq!(outcome.sequence.length(), longest(instance));
        });
        assert!(checked.count() > 300);
    }

    #[test]
    fn instances_that_are_persistent_backwards_are_decided() {
        let persistent =
            balanced_instances(6000).filter(|instance| contested_place(instance, Side::Producers).is_none());
        let checked = persistent
            .inspect(|instance| assert_decided(instance, &backwards(instance, Method::Persistent, &mut unlimited())));
        assert!(checked.count() > 300);
    }
}
