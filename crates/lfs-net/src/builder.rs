//! Puts a net together, merging parallel arcs.

use std::collections::BTreeMap;

use crate::net::Bends;
use crate::time::Timing;
use crate::{Arc, ArcKind, Net, Node, NodeId, PlaceId, Point, Time, TransitionId};

/// Why a net, or a marking of it, is not valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NetError {
    /// Parallel arcs add up to more than 64 bits hold.
    #[error("the arcs between place {place:?} and transition {transition:?} weigh more than 64 bits hold")]
    #[non_exhaustive]
    WeightOverflow {
        /// The id of the place at one end.
        place: String,
        /// The id of the transition at the other.
        transition: String,
    },
    /// A marking puts more tokens on a place than its capacity allows.
    #[error("place {place:?} holds {tokens} tokens, but its capacity is {capacity}")]
    #[non_exhaustive]
    OverCapacity {
        /// The id of the place.
        place: String,
        /// What the marking puts there.
        tokens: u64,
        /// The most that it may hold.
        capacity: u64,
    },
    /// A marking does not have one entry for each place.
    #[error("the marking has {entries} entries, but the net has {places} places")]
    #[non_exhaustive]
    WrongLength {
        /// The marking's length.
        entries: usize,
        /// The number of places.
        places: usize,
    },
}

/// Collects the parts of a [`Net`].
///
/// The caller keeps the ids of places distinct, and those of transitions. Methods panic on the id of a node that was
/// not added here.
#[derive(Clone, Debug, Default)]
pub struct NetBuilder {
    pub(crate) name: String,
    pub(crate) places: Vec<Node>,
    pub(crate) transitions: Vec<Node>,
    pub(crate) tokens: Vec<u64>,
    pub(crate) capacities: BTreeMap<PlaceId, u64>,
    pub(crate) arcs: Vec<Arc>,
    pub(crate) bends: Bends,
    pub(crate) timing: Timing,
}

impl NetBuilder {
    /// A builder without nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the net.
    pub fn set_name(&mut self, name: &str) {
        self.name = name.to_owned();
    }

    /// Adds a place that starts with `tokens`.
    pub fn add_place(&mut self, node: Node, tokens: u64) -> PlaceId {
        self.places.push(node);
        self.tokens.push(tokens);
        PlaceId::new(self.places.len() - 1)
    }

    /// Adds a transition.
    pub fn add_transition(&mut self, node: Node) -> TransitionId {
        self.transitions.push(node);
        TransitionId::new(self.transitions.len() - 1)
    }

    /// A node that was added before.
    pub fn node(&self, id: impl Into<NodeId>) -> &Node {
        match id.into() {
            NodeId::Place(place) => &self.places[place.index()],
            NodeId::Transition(transition) => &self.transitions[transition.index()],
        }
    }

    /// Replaces the tokens that a place starts with.
    pub fn set_tokens(&mut self, place: PlaceId, tokens: u64) {
        self.tokens[place.index()] = tokens;
    }

    /// Limits the tokens on a place, or lifts the limit.
    pub fn set_capacity(&mut self, place: PlaceId, capacity: Option<u64>) {
        assert!(place.index() < self.places.len(), "the place belongs to another net");
        match capacity {
            Some(capacity) => self.capacities.insert(place, capacity),
            None => self.capacities.remove(&place),
        };
    }

    /// Sets how long a transition's firings take.
    pub fn set_duration(&mut self, transition: TransitionId, duration: Time) {
        assert!(transition.index() < self.transitions.len(), "the transition belongs to another net");
        self.timing.durations.set(transition.index(), duration);
    }

    /// Sets how long a token must stay on a place after it has come.
    pub fn set_hold(&mut self, place: PlaceId, hold: Time) {
        assert!(place.index() < self.places.len(), "the place belongs to another net");
        self.timing.holds.set(place.index(), hold);
    }

    /// Names the unit of all times, such as `min`. An empty name counts as none.
    pub fn set_time_unit(&mut self, unit: &str) {
        unit.clone_into(&mut self.timing.unit);
    }

    /// Adds an arc. A weight of 0 is no arc. Parallel arcs add up, but of parallel inhibitors the lightest holds.
    pub fn add_arc(&mut self, kind: ArcKind, place: PlaceId, transition: TransitionId, weight: u64) {
        let known = place.index() < self.places.len() && transition.index() < self.transitions.len();
        assert!(known, "an end of the arc belongs to another net");
        if weight > 0 {
            self.arcs.push(Arc { kind, place, transition, weight });
        }
    }

    /// Sets the corners of an arc, from its source to its target and without either.
    pub fn set_bends(&mut self, kind: ArcKind, place: PlaceId, transition: TransitionId, mut bends: Vec<Point>) {
        bends.retain(|point| point.x.is_finite() && point.y.is_finite());
        if !bends.is_empty() {
            self.bends.insert((kind, place, transition), bends);
        }
    }

    /// Finishes the net.
    pub fn build(mut self) -> Result<Net, NetError> {
        check_capacities(&self.places, &self.capacities, &self.tokens)?;
        self.merge_parallel_arcs()?;
        Ok(Net::assemble(self))
    }

    fn merge_parallel_arcs(&mut self) -> Result<(), NetError> {
        let ends = |arc: &Arc| (arc.transition, arc.place, arc.kind);
        // The stable sort is close to linear on arcs that come grouped by transition, as most files have them.
        self.arcs.sort_by_key(ends);
        let mut too_heavy = None;
        self.arcs.dedup_by(|arc, kept| {
            if ends(arc) != ends(kept) {
                return false;
            }
            match (arc.kind, kept.weight.checked_add(arc.weight)) {
                (ArcKind::Inhibitor, _) => kept.weight = kept.weight.min(arc.weight),
                (_, Some(sum)) => kept.weight = sum,
                (_, None) => too_heavy = Some(*arc),
            }
            true
        });
        too_heavy.map_or(Ok(()), |arc| {
            let (place, transition) = (self.node(arc.place).id().into(), self.node(arc.transition).id().into());
            Err(NetError::WeightOverflow { place, transition })
        })
    }
}

pub(crate) fn check_capacities(
    places: &[Node],
    capacities: &BTreeMap<PlaceId, u64>,
    marking: &[u64],
) -> Result<(), NetError> {
    capacities.iter().try_for_each(|(place, &capacity)| match marking[place.index()] {
        tokens if tokens <= capacity => Ok(()),
        tokens => Err(NetError::OverCapacity { place: places[place.index()].id().into(), tokens, capacity }),
    })
}
