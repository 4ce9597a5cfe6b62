//! Makes a core smaller, so that the reason is one that a person can follow.

use lfs_internal::{MOMENT, Meter};

use crate::instance::Instance;
use crate::outcome::{Core, Status};
use crate::reduce::Part;
use crate::{Obstacle, Options, auto};

/// Leaves out one place after the other, and keeps each smaller core that is proved. It adds a moment, and a fraction
/// of the work that the proof took.
pub(crate) fn shrink(instance: &Instance, core: &mut Core, options: &Options, meter: &mut Meter) {
    if core.obstacle != Obstacle::Deadlock {
        return;
    }
    let effort = 4 * MOMENT + meter.spent() / 4;
    let around = Part::around(instance, &core.places);
    let options = options.for_side_question();
    let mut kept: Vec<_> = (0..around.instance.places()).collect();
    let mut untried = kept.clone();
    meter.within(effort, |meter| {
        while kept.len() > 1 && meter.spend(8 * around.instance.size()).is_ok() {
            let Some(left_out) = untried.pop() else { break };
            let others: Vec<_> = kept.iter().copied().filter(|&place| place != left_out).collect();
            let trial = Part::around(&around.instance, &others);
            let outcome = meter.within(effort / 4, |meter| auto::decide(&trial.instance, true, &options, meter));
            if let Status::Impossible(mut smaller) = trial.lift(outcome).status {
                smaller.places.sort_unstable();
                untried.retain(|place| smaller.places.binary_search(place).is_ok());
                kept = smaller.places;
            }
        }
    });
    core.places = kept.iter().map(|&place| around.places[place]).collect();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{solvable, tight_instances, unlimited};

    #[test]
    fn a_small_core_shrinks_until_every_place_is_needed() {
        for instance in tight_instances(500).filter(|instance| !solvable(instance)) {
            let mut core =
                Core { places: (0..instance.places()).collect(), obstacle: Obstacle::Deadlock, refutation: None };
            shrink(&instance, &mut core, &Options::default(), &mut unlimited());
            assert!(!solvable(&Part::around(&instance, &core.places).instance));
            for &left_out in &core.places {
                let others: Vec<_> = core.places.iter().copied().filter(|&place| place != left_out).collect();
                assert!(solvable(&Part::around(&instance, &others).instance), "{instance:?}");
            }
        }
    }
}
