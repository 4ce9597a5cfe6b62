//! Drivers for the strategies' tests.

use fastrand::Rng;
use lfs_internal::{MOMENT, Meter};
use lfs_net::Stop;

use super::{Answer, Board, State};
use crate::instance::Instance;
use crate::order;
use crate::testing::{assert_legal, balanced_instances, fails_on, solvable, tight_instances, unlimited};

fn instances() -> impl Iterator<Item = Instance> {
    balanced_instances(1000).chain(tight_instances(2000))
}

/// The strategy solves every small instance that has a solution. If it is `complete` it refutes the others.
pub(super) fn assert_answers(strategy: impl Fn(&Board, &mut Meter) -> Result<Answer, Stop>, complete: bool) {
    for instance in instances().filter(|instance| complete || solvable(instance)) {
        match unlimited().within(8 * MOMENT, |meter| strategy(&Board::new(&instance).unwrap(), meter)) {
            Ok(Answer::Order(order)) => {
                assert_eq!(order.len() as u128, instance.firings());
                assert_legal(&instance, &order::from_firings(order));
            }
            Ok(Answer::Core(core, _)) => assert!(fails_on(&instance, &core), "{core:?} of {instance:?}"),
            other => panic!("{other:?} on {instance:?}"),
        }
    }
}

/// Calls `check` with many states in which nothing can fire although counts are left.
pub(super) fn random_dead_ends(mut check: impl FnMut(&Instance, &mut State)) {
    let mut rng = Rng::with_seed(1);
    for instance in instances() {
        let board = Board::new(&instance).unwrap();
        let mut state = State::new(&board);
        while let Some(&next) = rng.choice(state.enabled()) {
            state.fire(next);
        }
        if !state.unfinished().is_empty() {
            check(&instance, &mut state);
        }
    }
}

/// What remains of the instance in this state.
pub(super) fn rest_of(instance: &Instance, state: &State) -> Instance {
    instance.after_sequence(&order::from_firings(state.path().iter().copied()))
}
