//! Tours: sequences that use as many different transitions as can be, in few firings.
//!
//! Walks on the markings find out which transitions fit in one run. The state equation then gives the fewest firings
//! that use those, back to the start if it can.

mod explore;
mod random_walk;
mod shorten;
mod slice;
mod walk;

use lfs_internal::Meter;
use lfs_net::{Marking, Net, Sequence, Stop};
use lfs_solve::Options;

use self::explore::Explorer;
use self::walk::Walk;
use crate::relax::Relaxation;
use crate::system::System;

/// The share of the time that the walks may take.
const WALKING: f64 = 0.7;

/// The best tour from `start` that was met; empty if nothing can fire. The caller checks it.
pub(crate) fn tour(net: &Net, start: &Marking, options: &Options) -> Sequence {
    let system = System::new(net);
    let fireable = relaxed_fireable(&system, start.as_slice());
    let mut best = Walk::new(&system, start.as_slice());
    let mut meter = Meter::new(&options.budget.share(WALKING), options.effort);
    // However the walks end, the best so far stands.
    let _ = improve(&mut best, &fireable, &mut meter, options);
    shorten::shorten(net, start, &best, &fireable, options)
}

/// False for transitions that can never fire.
fn relaxed_fireable(system: &System, start: &[u64]) -> Vec<bool> {
    let hopeful = |t| !system.touches(t).iter().any(|touch| touch.is_hopeless());
    let hopeful: Vec<bool> = (0..system.transitions()).map(hopeful).collect();
    let mut relaxation = Relaxation::new(system);
    relaxation.explore(start, &hopeful);
    hopeful.iter().enumerate().map(|(t, &hopeful)| hopeful && relaxation.enables(t)).collect()
}

/// Cuts the best walk short and lets it grow again, until it has every fireable transition or the gains dry up.
fn improve<'a>(best: &mut Walk<'a>, fireable: &'a [bool], meter: &mut Meter, options: &Options) -> Result<(), Stop> {
    let mut rng = fastrand::Rng::with_seed(options.seed);
    let mut explorer = Explorer::new(best.system, fireable, options.memory, rng.fork());
    let most = fireable.iter().filter(|&&fireable| fireable).count();
    let patience = best.system.size().saturating_mul(20_000).clamp(2_000_000, 100_000_000);
    let mut last_gain = 0;
    for round in 0u64.. {
        // The first two walks start afresh: a hasty one, so that there is an answer early, and a careful one.
        let kept = if round < 2 || rng.u8(..4) == 0 { 0 } else { rng.usize(..=best.way().len()) };
        let mut walk = best.prefix(kept);
        meter.charge(kept as u64 * 10)?;
        let grown = if round % 4 == 0 {
            random_walk::extend(&mut walk, &mut rng, meter)
        } else {
            explorer.grow(&mut walk, meter)
        };
        if walk.variety() > best.variety() {
            last_gain = meter.spent();
        }
        if walk.variety() >= best.variety() {
            let walk = walk.sliced(meter);
            if walk.variety() > best.variety() || walk.way().len() <= best.way().len() {
                *best = walk;
            }
        }
        grown?;
        if round > 0 && (best.variety() == most || meter.spent() - last_gain > patience + last_gain / 2) {
            break;
        }
    }
    Ok(())
}
