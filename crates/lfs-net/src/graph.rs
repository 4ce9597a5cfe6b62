//! The net as a graph of petgraph, for the algorithms that it has.

use petgraph::graph::{DiGraph, NodeIndex};

use crate::{Arc, ArcKind, Net, NodeId};

impl Net {
    /// The net as a directed graph: its places and then its transitions, in their order, with an edge for each arc. An
    /// inhibitor points at its transition. This needs the feature `petgraph`.
    ///
    /// ```
    /// use lfs_net::{ArcKind, NetBuilder, Node, petgraph};
    ///
    /// let mut builder = NetBuilder::new();
    /// let shelf = builder.add_place(Node::new("shelf"), 0);
    /// let sell = builder.add_transition(Node::new("sell"));
    /// let bake = builder.add_transition(Node::new("bake"));
    /// builder.add_arc(ArcKind::Input, shelf, sell, 2);
    /// builder.add_arc(ArcKind::Output, shelf, bake, 6);
    /// let net = builder.build()?;
    ///
    /// let graph = net.to_petgraph();
    /// let order = petgraph::algo::toposort(&graph, None).expect("the net has no cycle");
    /// let ids: Vec<_> = order.iter().map(|&index| net.node(graph[index]).id()).collect();
    /// assert_eq!(ids, ["bake", "shelf", "sell"]);
    /// assert_eq!(graph.edge_weights().map(|arc| arc.weight).sum::<u64>(), 8);
    /// # Ok::<(), lfs_net::NetError>(())
    /// ```
    ///
    /// # Panics
    /// If the nodes or the arcs are too many for petgraph's indices of 32 bits.
    pub fn to_petgraph(&self) -> DiGraph<NodeId, Arc> {
        let places = self.places().len();
        let mut graph = DiGraph::with_capacity(places + self.transitions().len(), self.arcs().len());
        for node in self.places().map(NodeId::from).chain(self.transitions().map(NodeId::from)) {
            graph.add_node(node);
        }
        for arc in self.arcs() {
            let (place, transition) =
                (NodeIndex::new(arc.place.index()), NodeIndex::new(places + arc.transition.index()));
            let (from, to) = if arc.kind == ArcKind::Output { (transition, place) } else { (place, transition) };
            graph.add_edge(from, to, arc);
        }
        graph
    }
}
