//! Backjumping: if the last firing lowered no place of a core, the state before it fails with the same core.
//!
//! On those places that firing is enabled and harms nobody, so any solution could begin with it.

use lfs_internal::Marks;

use crate::search::State;

/// Undoes firings until the last one lowers a place of the core, or none is left.
pub(super) fn backjump(state: &mut State, core: &Marks) {
    let arcs = &state.board().arcs;
    while state
        .path()
        .last()
        .is_some_and(|&last| !arcs[last].iter().any(|arc| arc.change < 0 && core.contains(arc.place)))
    {
        state.undo();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::{random_dead_ends, rest_of};
    use crate::siphons::siphon;
    use crate::testing::fails_on;

    #[test]
    fn a_core_holds_for_the_state_jumped_to() {
        let mut jumps = 0;
        random_dead_ends(|instance, state| {
            let (places, depth) = (siphon(&rest_of(instance, state)).unwrap(), state.path().len());
            let mut core = Marks::new(instance.places());
            core.assign(&places);
            backjump(state, &core);
            jumps += depth - state.path().len();
            assert!(fails_on(&rest_of(instance, state), &places), "{instance:?}");
        });
        assert!(jumps > 500);
    }
}
