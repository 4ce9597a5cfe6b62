//! The classes of instance that need no search: Theorems 4 and 5 of the paper.

pub(crate) mod exploration;
pub(crate) mod persistent;
pub(crate) mod state_machine;

use lfs_internal::Meter;

use crate::Method;
use crate::instance::Instance;
use crate::outcome::Outcome;

/// Takes the first exact path that applies. The instance must satisfy the state equation.
pub(crate) fn decide(instance: &Instance, meter: &mut Meter) -> Option<Outcome> {
    if state_machine::fault(instance).is_none() {
        return Some(state_machine::decide(instance, meter));
    }
    let method = |side| match persistent::shared_place(instance, side) {
        None => Some(Method::ConflictFree),
        Some(_) => persistent::contested_place(instance, side).is_none().then_some(Method::Persistent),
    };
    match method(Side::Consumers) {
        Some(method) => Some(persistent::forwards(instance, method, meter)),
        None => Some(persistent::backwards(instance, method(Side::Producers)?, meter)),
    }
}

/// Which of a place's transitions a class restricts. Reversing the arcs swaps the two.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Consumers,
    Producers,
}
