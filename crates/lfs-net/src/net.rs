//! The net: a bipartite graph for its structure, and flat lists of each node's arcs for firing.

use std::collections::BTreeMap;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use crate::builder::{NetBuilder, check_capacities};
use crate::rows::Rows;
use crate::time::Timing;
use crate::{Diagram, DrawnNode, Marking, NetError, Node, NodeId, PlaceId, Point, Time, TransitionId};

/// What an arc does. A read arc is an input and an output of the same weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ArcKind {
    /// The transition takes `weight` tokens from the place: the paper's α.
    Input,
    /// The transition puts `weight` tokens on the place: the paper's β.
    Output,
    /// The transition needs fewer than `weight` tokens on the place.
    Inhibitor,
}

/// An arc. A net has at most one of each kind between a place and a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arc {
    /// What the arc does.
    pub kind: ArcKind,
    /// The place at one end.
    pub place: PlaceId,
    /// The transition at the other.
    pub transition: TransitionId,
    /// At least 1.
    pub weight: u64,
}

/// How large a net is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// The number of places.
    pub places: usize,
    /// The number of transitions.
    pub transitions: usize,
    /// The number of input and output arcs; a self-loop is two.
    pub arcs: usize,
    /// The tokens of the initial marking.
    pub tokens: u128,
    /// The sum of the weights of the input and output arcs.
    pub weight_sum: u128,
    /// The number of inhibitor arcs.
    pub inhibitors: usize,
}

/// Places come first among the graph's nodes, then transitions. Inhibitors point at their transition.
pub(crate) type Graph = DiGraph<(), (ArcKind, u64)>;

/// Corners of the arcs that have any, from source to target.
pub(crate) type Bends = BTreeMap<(ArcKind, PlaceId, TransitionId), Vec<Point>>;

/// A place/transition net with weights, inhibitor arcs and capacities.
///
/// A transition is enabled when each input place holds its arc's weight, each inhibiting place holds less than its
/// arc's weight, and no place would exceed its capacity *after* the firing. Every list of arcs is sorted by id.
/// Methods panic on the id of another net's node.
#[derive(Clone, Debug)]
pub struct Net {
    name: String,
    places: Vec<Node>,
    transitions: Vec<Node>,
    capacities: BTreeMap<PlaceId, u64>,
    initial: Marking,
    last: Option<Marking>,
    bends: Bends,
    diagram: Option<Box<Diagram>>,
    timing: Timing,
    graph: Graph,
    inputs: Rows<(PlaceId, u64)>,
    outputs: Rows<(PlaceId, u64)>,
    inhibitors: Rows<(PlaceId, u64)>,
    consumers: Rows<(TransitionId, u64)>,
    producers: Rows<(TransitionId, u64)>,
    inhibited: Rows<(TransitionId, u64)>,
}

impl Net {
    /// `parts.arcs` must be merged, and sorted by transition and then by place.
    pub(crate) fn assemble(parts: NetBuilder) -> Self {
        let NetBuilder { name, places, transitions, tokens, capacities, arcs, bends, timing } = parts;
        let mut graph = Graph::with_capacity(places.len() + transitions.len(), arcs.len());
        for _ in 0..places.len() + transitions.len() {
            graph.add_node(());
        }
        for arc in &arcs {
            let place = NodeIndex::new(arc.place.index());
            let transition = NodeIndex::new(places.len() + arc.transition.index());
            let (source, target) = if arc.kind == ArcKind::Output { (transition, place) } else { (place, transition) };
            graph.add_edge(source, target, (arc.kind, arc.weight));
        }
        let of_kind = |kind| arcs.iter().filter(move |arc| arc.kind == kind);
        let by_transition = |kind| {
            Rows::group(transitions.len(), of_kind(kind).map(|arc| (arc.transition.index(), (arc.place, arc.weight))))
        };
        let by_place = |kind| {
            Rows::group(places.len(), of_kind(kind).map(|arc| (arc.place.index(), (arc.transition, arc.weight))))
        };
        Self {
            inputs: by_transition(ArcKind::Input),
            outputs: by_transition(ArcKind::Output),
            inhibitors: by_transition(ArcKind::Inhibitor),
            consumers: by_place(ArcKind::Input),
            producers: by_place(ArcKind::Output),
            inhibited: by_place(ArcKind::Inhibitor),
            name,
            places,
            transitions,
            capacities,
            initial: tokens.into(),
            last: None,
            bends,
            diagram: None,
            timing,
            graph,
        }
    }

    /// The net's name, if it has one.
    pub fn name(&self) -> Option<&str> {
        (!self.name.is_empty()).then_some(&self.name)
    }

    /// The places, in the order in which they were added.
    pub fn places(&self) -> impl ExactSizeIterator<Item = PlaceId> + DoubleEndedIterator + Clone + use<> {
        (0..self.places.len()).map(PlaceId::new)
    }

    /// The transitions, in the order in which they were added.
    pub fn transitions(&self) -> impl ExactSizeIterator<Item = TransitionId> + DoubleEndedIterator + Clone + use<> {
        (0..self.transitions.len()).map(TransitionId::new)
    }

    /// The id, name and position of a place or a transition.
    #[inline]
    pub fn node(&self, id: impl Into<NodeId>) -> &Node {
        match id.into() {
            NodeId::Place(place) => &self.places[place.index()],
            NodeId::Transition(transition) => &self.transitions[transition.index()],
        }
    }

    /// Every arc, sorted by transition and then by place.
    pub fn arcs(&self) -> impl ExactSizeIterator<Item = Arc> + Clone {
        self.graph.edge_references().map(|edge| {
            let (source, target) = (edge.source().index(), edge.target().index());
            let &(kind, weight) = edge.weight();
            let transition = TransitionId::new(source.max(target) - self.places.len());
            Arc { kind, place: PlaceId::new(source.min(target)), transition, weight }
        })
    }

    /// The corners of an arc as it was drawn, from its source to its target and without either.
    pub fn bends(&self, arc: Arc) -> &[Point] {
        self.bends.get(&(arc.kind, arc.place, arc.transition)).map_or(&[], Vec::as_slice)
    }

    /// The coloured net as its user drew it, if this net is the unfolding of one.
    pub fn diagram(&self) -> Option<&Diagram> {
        self.diagram.as_deref()
    }

    /// Says which coloured net this one is the unfolding of.
    pub fn set_diagram(&mut self, diagram: Diagram) {
        let fit = |drawn: &[DrawnNode], nodes: &[Node]| {
            drawn.iter().flat_map(|node| &node.copies).all(|copies| nodes.get(copies.indices()).is_some())
        };
        let is_ours = fit(&diagram.places, &self.places) && fit(&diagram.transitions, &self.transitions);
        assert!(is_ours, "the diagram belongs to another net");
        self.diagram = Some(Box::new(diagram));
    }

    /// The places that a transition takes from, with the weights.
    #[inline]
    pub fn inputs(&self, transition: TransitionId) -> &[(PlaceId, u64)] {
        self.inputs.row(transition.index())
    }

    /// The places that a transition gives to, with the weights.
    #[inline]
    pub fn outputs(&self, transition: TransitionId) -> &[(PlaceId, u64)] {
        self.outputs.row(transition.index())
    }

    /// The places that inhibit a transition, each with the fewest tokens that do so.
    #[inline]
    pub fn inhibitors(&self, transition: TransitionId) -> &[(PlaceId, u64)] {
        self.inhibitors.row(transition.index())
    }

    /// The transitions that take from a place, with the weights.
    #[inline]
    pub fn consumers(&self, place: PlaceId) -> &[(TransitionId, u64)] {
        self.consumers.row(place.index())
    }

    /// The transitions that give to a place, with the weights.
    #[inline]
    pub fn producers(&self, place: PlaceId) -> &[(TransitionId, u64)] {
        self.producers.row(place.index())
    }

    /// The transitions that a place inhibits, each with the fewest tokens that do so.
    #[inline]
    pub fn inhibited(&self, place: PlaceId) -> &[(TransitionId, u64)] {
        self.inhibited.row(place.index())
    }

    /// What a transition takes from a place, or 0: the paper's α(p,t).
    pub fn takes(&self, transition: TransitionId, place: PlaceId) -> u64 {
        weight_at(self.inputs(transition), place)
    }

    /// What a transition gives to a place, or 0: the paper's β(t,p).
    pub fn gives(&self, transition: TransitionId, place: PlaceId) -> u64 {
        weight_at(self.outputs(transition), place)
    }

    /// The places that a firing changes, each with its change: a column of the paper's A. Those that the transition
    /// takes from come first.
    pub fn effect(&self, transition: TransitionId) -> impl Iterator<Item = (PlaceId, i128)> + Clone {
        let inputs = self.inputs(transition).iter();
        let taken =
            inputs.map(move |&(place, take)| (place, i128::from(self.gives(transition, place)) - i128::from(take)));
        let only_given = self.outputs(transition).iter().filter(move |&&(place, _)| self.takes(transition, place) == 0);
        taken.filter(|&(_, change)| change != 0).chain(only_given.map(|&(place, give)| (place, i128::from(give))))
    }

    /// The most tokens that a place may hold, if it is limited.
    #[inline]
    pub fn capacity(&self, place: PlaceId) -> Option<u64> {
        self.capacities.get(&place).copied()
    }

    /// How long a transition's firings take. Only schedules heed it.
    pub fn duration(&self, transition: TransitionId) -> Time {
        self.timing.durations.get(transition.index())
    }

    /// How long a token must stay on a place after it has come. Initial tokens are ready at once.
    pub fn hold(&self, place: PlaceId) -> Time {
        self.timing.holds.get(place.index())
    }

    /// The unit of all times, if the net names one.
    pub fn time_unit(&self) -> Option<&str> {
        (!self.timing.unit.is_empty()).then_some(&self.timing.unit)
    }

    /// Whether any duration or hold is above 0.
    pub fn is_timed(&self) -> bool {
        self.timing.durations.any() || self.timing.holds.any()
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

    /// The marking that the net starts from: the paper's M0.
    pub fn initial_marking(&self) -> &Marking {
        &self.initial
    }

    /// The marking that the net's author wants it to end in, if there is one.
    pub fn final_marking(&self) -> Option<&Marking> {
        self.last.as_ref()
    }

    /// Checks that a marking has one entry for each place, and keeps to the capacities.
    pub fn check_marking(&self, marking: &Marking) -> Result<(), NetError> {
        let (entries, places) = (marking.as_slice().len(), self.places.len());
        if entries != places {
            return Err(NetError::WrongLength { entries, places });
        }
        check_capacities(&self.places, &self.capacities, marking.as_slice())
    }

    /// Replaces the initial marking with one that passes [`check_marking`](Self::check_marking).
    pub fn set_initial_marking(&mut self, marking: Marking) -> Result<(), NetError> {
        self.check_marking(&marking)?;
        self.initial = marking;
        Ok(())
    }

    /// Replaces the final marking with one that passes [`check_marking`](Self::check_marking), or with none.
    pub fn set_final_marking(&mut self, marking: Option<Marking>) -> Result<(), NetError> {
        marking.iter().try_for_each(|marking| self.check_marking(marking))?;
        self.last = marking;
        Ok(())
    }

    /// Moves every node to its new position on page 0, and straightens the arcs.
    pub fn rearrange(&mut self, mut position: impl FnMut(NodeId) -> Point) {
        let ids = self.places().map(NodeId::from).chain(self.transitions().map(NodeId::from));
        for (id, node) in ids.zip(self.places.iter_mut().chain(&mut self.transitions)) {
            *node = node.clone().at(Some(position(id))).on_page(0);
        }
        self.bends.clear();
    }

    /// Counts the nodes, arcs and tokens.
    pub fn size(&self) -> Size {
        let flows = self.arcs().filter(|arc| arc.kind != ArcKind::Inhibitor);
        let (arcs, weight_sum) = flows.fold((0, 0), |(arcs, sum), arc| (arcs + 1, sum + u128::from(arc.weight)));
        Size {
            places: self.places.len(),
            transitions: self.transitions.len(),
            arcs,
            tokens: self.initial.total(),
            weight_sum,
            inhibitors: self.graph.edge_count() - arcs,
        }
    }

    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The place or transition behind a node of the graph.
    pub(crate) fn node_at(&self, node: NodeIndex) -> NodeId {
        match node.index().checked_sub(self.places.len()) {
            Some(rank) => TransitionId::new(rank).into(),
            None => PlaceId::new(node.index()).into(),
        }
    }

    /// A builder that holds this net but for its final marking and diagram, to derive another from it. Ids keep their meaning.
    pub fn to_builder(&self) -> NetBuilder {
        NetBuilder {
            name: self.name.clone(),
            places: self.places.clone(),
            transitions: self.transitions.clone(),
            tokens: self.initial.as_slice().to_vec(),
            capacities: self.capacities.clone(),
            arcs: self.arcs().collect(),
            bends: self.bends.clone(),
            timing: self.timing.clone(),
        }
    }
}

fn weight_at(arcs: &[(PlaceId, u64)], place: PlaceId) -> u64 {
    arcs.binary_search_by_key(&place, |&(place, _)| place).map_or(0, |found| arcs[found].1)
}
