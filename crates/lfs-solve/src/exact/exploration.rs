//! Checks persistence by visiting every state within X, where the structure alone does not show it.

use lfs_internal::Meter;
use lfs_net::Stop;
use rustc_hash::FxHashSet;

use crate::instance::Instance;

/// A firing that disables another transition.
pub(crate) struct Conflict {
    pub(crate) fired: usize,
    pub(crate) disabled: usize,
    pub(crate) place: usize,
}

/// None if no firing within X ever disables another transition that has a count left.
pub(crate) fn find_conflict(instance: &Instance, meter: &mut Meter) -> Result<Option<Conflict>, Stop> {
    let mut open = vec![vec![0; instance.transitions()]];
    let mut seen = FxHashSet::default();
    while let Some(state) = open.pop() {
        let lacking = |tokens: &[i128], transition: usize| {
            instance.links[transition].iter().find(|link| tokens[link.place] < link.need.into()).map(|link| link.place)
        };
        let tokens = instance.tokens_after(&state);
        let unfinished = (0..instance.transitions()).filter(|&t| state[t] < instance.counts[t]);
        let enabled: Vec<_> = unfinished.filter(|&t| lacking(&tokens, t).is_none()).collect();
        for &fired in &enabled {
            meter.spend(4 * instance.size() + 64)?;
            let mut next = state.clone();
            next[fired] += 1;
            let tokens = instance.tokens_after(&next);
            let mut others = enabled.iter().copied().filter(|&other| other != fired);
            if let Some((disabled, place)) = others.find_map(|other| Some((other, lacking(&tokens, other)?))) {
                return Ok(Some(Conflict { fired, disabled, place }));
            }
            if seen.insert(next.clone()) {
                open.push(next);
            }
        }
    }
    Ok(None)
}
