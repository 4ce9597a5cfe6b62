//! What to ask of the next X, when the last one has no order.

use std::collections::BTreeMap;

use lfs_net::{Counts, Marking, PlaceId};

use super::Constraints;
use crate::relax::Relaxation;
use crate::system::{Shift, System};

/// A weighted sum of counts must reach `least`.
pub(super) struct Demand {
    pub(super) factors: Vec<(usize, u64)>,
    pub(super) least: u64,
    /// The transitions that it is to help.
    pub(super) waiting: Vec<usize>,
}

/// For each part of X that nothing in X can set going, or wind up: a transition that does.
pub(super) fn connections(constraints: &Constraints<'_>, counts: &Counts) -> Vec<Demand> {
    let used: Vec<bool> = counts.as_slice().iter().map(|&count| count > 0).collect();
    let ends = [(constraints.system, constraints.start)].into_iter().chain(constraints.end);
    ends.flat_map(|(system, marking)| entries(system, marking.as_slice(), &used, constraints.allowed)).collect()
}

/// Finds siphons among the `used` transitions that share no place, and demands an entry to each.
fn entries(system: &System, marking: &[u64], used: &[bool], allowed: &[bool]) -> Vec<Demand> {
    let mut relaxation = Relaxation::new(system);
    relaxation.explore(marking, used);
    // For each shift, the transition whose siphon has it.
    let mut owners = vec![None; 2 * system.places()];
    let mut demands = Vec::new();
    for seed in (0..used.len()).filter(|&t| used[t] && !relaxation.enables(t)) {
        let (mut waiting, mut siphon, mut next, mut overlaps) = (vec![seed], Vec::new(), 0, false);
        while let Some(&transition) = waiting.get(next) {
            next += 1;
            let blocking = system.wants(transition, marking).filter(|&shift| !relaxation.brings_about(shift));
            let Some(shift) = blocking.max_by_key(|shift| owners[shift.index()]) else { continue };
            if let Some(owner) = owners[shift.index()] {
                overlaps |= owner != seed;
            } else {
                owners[shift.index()] = Some(seed);
                siphon.push(shift);
                waiting.extend(system.movers(shift).iter().filter(|&&mover| used[mover]));
            }
        }
        let is_entry = |t: usize| system.wants(t, marking).all(|shift| owners[shift.index()] != Some(seed));
        let movers = siphon.iter().flat_map(|&shift| system.movers(shift));
        let factors: BTreeMap<usize, u64> = movers.filter(|&&t| allowed[t] && is_entry(t)).map(|&t| (t, 1)).collect();
        if !overlaps {
            demands.push(Demand { factors: factors.into_iter().collect(), least: 1, waiting });
        }
    }
    demands
}

/// X halted at `stuck` with `remaining` to go. The transitions that are through must move the blocking places further
/// than they did. Only `blamed` places count, if the solver has named any that block.
pub(super) fn more_help(
    constraints: &Constraints<'_>,
    counts: &Counts,
    remaining: &Counts,
    stuck: &Marking,
    blamed: Option<&[PlaceId]>,
) -> Option<Demand> {
    let system = constraints.system;
    let waiting: Vec<usize> = remaining.nonzero().map(|(t, _)| t.index()).collect();
    let mut blocking: Vec<Shift> = waiting.iter().flat_map(|&t| system.wants(t, stuck.as_slice())).collect();
    let is_blamed = |shift: &Shift| blamed.is_some_and(|all| all.binary_search(&PlaceId::new(shift.place())).is_ok());
    if blocking.iter().any(is_blamed) {
        blocking.retain(is_blamed);
    }
    let mut wanted = vec![false; 2 * system.places()];
    blocking.iter().for_each(|shift| wanted[shift.index()] = true);
    let help = |transition: usize| {
        let helps = system.touches(transition).iter().filter_map(|touch| {
            let sign =
                i128::from(wanted[touch.shift()?.index()]) - i128::from(wanted[touch.shift()?.opposite().index()]);
            Some(sign * i128::from(touch.give.abs_diff(touch.need.least)))
        });
        u64::try_from(helps.sum::<i128>()).ok().filter(|&help| help > 0)
    };
    let through = (0..system.transitions()).filter(|&t| constraints.allowed[t] && remaining.as_slice()[t] == 0);
    let factors: Vec<(usize, u64)> = through.filter_map(|t| Some((t, help(t)?))).collect();
    let least =
        factors.iter().try_fold(1u64, |sum, &(t, help)| sum.checked_add(help.checked_mul(counts.as_slice()[t])?))?;
    Some(Demand { factors, least, waiting })
}
