//! From the user's net to an [`Instance`], and back.
//!
//! Transitions with X(t) = 0 are dropped. X bounds every place, so a complement place, which holds the room that is
//! left below that bound, stands for a capacity and for inhibitors. In a single round, all firings of a transition
//! become one.

use lfs_internal::Lists;
use lfs_net::{Counts, Marking, Net, PlaceId, Sequence, TransitionId};

use crate::instance::{Instance, Link};
use crate::outcome::Core;
use crate::{Obstacle, SolveError, order};

/// The most tokens that may pass through a place. It leaves `i128` room for sums of several such flows.
const MOST_FLOW: i128 = 1 << 120;

/// What an instance's numbers stand for. The net's places keep theirs, and complements follow.
pub(crate) struct Origins {
    /// Each with the number of its firings that make one of ours.
    transitions: Vec<(TransitionId, u64)>,
    places: usize,
    complemented: Vec<PlaceId>,
}

pub(crate) fn compile(
    net: &Net,
    start: &Marking,
    counts: &Counts,
    single_round: bool,
) -> Result<(Instance, Origins), SolveError> {
    let overflow = |place: PlaceId| SolveError::Overflow { place: net.node(place).label().to_owned() };
    let complements = complements(net, start, counts).map_err(overflow)?;
    let origins = Origins {
        transitions: counts.nonzero().map(|(id, count)| (id, if single_round { count } else { 1 })).collect(),
        places: net.places().len(),
        complemented: complements.iter().map(|&(place, _)| place).collect(),
    };

    let mut flow = vec![0_i128; origins.places + complements.len()];
    let (mut links, mut row) = (Lists::new(), Vec::new());
    for &(transition, run) in &origins.transitions {
        merge_arcs(net, transition, &mut row);
        add_complement_links(net, transition, &complements, &mut row).map_err(overflow)?;
        for link in &mut row {
            let place = link.place;
            let passing = link.change().abs().saturating_mul(counts[transition].into());
            flow[place] = flow[place].saturating_add(passing);
            *link = in_a_row(*link, run)
                .filter(|_| flow[place] <= MOST_FLOW)
                .ok_or_else(|| overflow(origins.place(place)))?;
        }
        links.push(row.drain(..));
    }

    let room = complements.iter().map(|&(place, bound)| bound - start[place]);
    let tokens = start.as_slice().iter().copied().chain(room).map(i128::from).collect();
    let counts = origins.transitions.iter().map(|&(transition, run)| counts[transition] / run).collect();
    Ok((Instance { tokens, counts, links }, origins))
}

/// The places that need a complement, each with a bound on its tokens; or a place whose bound is too large.
fn complements(net: &Net, start: &Marking, counts: &Counts) -> Result<Vec<(PlaceId, u64)>, PlaceId> {
    let mut bounded = Vec::new();
    for place in net.places() {
        if let Some(capacity) = net.capacity(place) {
            bounded.push((place, capacity));
        } else if net.inhibited(place).iter().any(|&(transition, _)| counts[transition] > 0) {
            let bound = net.producers(place).iter().try_fold(start[place], |sum, &(transition, gives)| {
                sum.checked_add(gives.saturating_sub(net.takes(transition, place)).checked_mul(counts[transition])?)
            });
            bounded.push((place, bound.ok_or(place)?));
        }
    }
    Ok(bounded)
}

fn merge_arcs(net: &Net, transition: TransitionId, row: &mut Vec<Link>) {
    let link = |place: PlaceId, need, give| Link { place: place.index(), need, give };
    row.extend(net.inputs(transition).iter().map(|&(place, need)| link(place, need, 0)));
    row.extend(net.outputs(transition).iter().map(|&(place, give)| link(place, 0, give)));
    merge_by_place(row);
}

/// Of several links to one place, keeps the largest need and the largest gift.
fn merge_by_place(row: &mut Vec<Link>) {
    row.sort_unstable_by_key(|link| link.place);
    row.dedup_by(|link, kept| {
        let same = link.place == kept.place;
        if same {
            (kept.need, kept.give) = (kept.need.max(link.need), kept.give.max(link.give));
        }
        same
    });
}

fn add_complement_links(
    net: &Net,
    transition: TransitionId,
    complements: &[(PlaceId, u64)],
    row: &mut Vec<Link>,
) -> Result<(), PlaceId> {
    if complements.is_empty() {
        return Ok(());
    }
    let changed = net.effect(transition).map(|(place, _)| (place, None));
    let tested = net.inhibitors(transition).iter().map(|&(place, threshold)| (place, Some(threshold)));
    for (place, threshold) in changed.chain(tested) {
        let Ok(rank) = complements.binary_search_by_key(&place, |&(place, _)| place) else { continue };
        let rise = i128::from(net.gives(transition, place)) - i128::from(net.takes(transition, place));
        // Fewer tokens than the threshold is the same as at least this much room.
        let room = threshold.map_or(0, |threshold| i128::from(complements[rank].1) - i128::from(threshold) + 1);
        let need = room.max(rise).max(0);
        let narrow = |weight: i128| u64::try_from(weight).map_err(|_| place);
        row.push(Link { place: net.places().len() + rank, need: narrow(need)?, give: narrow(need - rise)? });
    }
    merge_by_place(row);
    Ok(())
}

/// Theorem 4: `times` firings in a row act as one.
fn in_a_row(link: Link, times: u64) -> Option<Link> {
    let more = |own: u64, other: u64| own.saturating_sub(other).checked_mul(times - 1)?.checked_add(own);
    Some(Link { place: link.place, need: more(link.need, link.give)?, give: more(link.give, link.need)? })
}

impl Origins {
    pub(crate) fn transition(&self, transition: usize) -> TransitionId {
        self.transitions[transition].0
    }

    pub(crate) fn place(&self, place: usize) -> PlaceId {
        place.checked_sub(self.places).map_or(PlaceId::new(place), |rank| self.complemented[rank])
    }

    pub(crate) fn is_complement(&self, place: usize) -> bool {
        place >= self.places
    }

    /// How many of the user's firings each of our transitions stands for.
    pub(crate) fn runs(&self) -> Vec<u64> {
        self.transitions.iter().map(|&(_, run)| run).collect()
    }

    pub(crate) fn sequence(&self, sequence: &Sequence) -> Sequence {
        order::substitute(sequence, &|own| (self.transition(own).index(), self.transitions[own].1))
    }

    /// A complement that ends below zero is a place that ends above its capacity.
    pub(crate) fn obstacle(&self, core: &Core) -> Obstacle {
        match (&core.obstacle, core.places.as_slice()) {
            (&Obstacle::Overdrawn { missing }, &[place]) if self.is_complement(place) => {
                Obstacle::Overfull { excess: missing }
            }
            (obstacle, _) => obstacle.clone(),
        }
    }
}
