//! The `names` of a report: what the user calls the nodes that it gives by id.

use std::collections::HashMap;

use lfs_net::{Net, NodeId};
use serde::{Serialize, Serializer};

use crate::Model;

/// The name of each node in an answer whose name is not its id.
#[derive(Clone)]
pub struct Names {
    model: Model,
    nodes: Vec<NodeId>,
}

impl Names {
    /// Each id with its name: places first, in the net's order.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.nodes.iter().map(|&node| self.model.net().node(node)).map(|node| (node.id(), node.label()))
    }
}

impl Serialize for Names {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl std::fmt::Debug for Names {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

/// The nodes that an answer has spoken of so far.
pub(crate) struct Mentions {
    places: Vec<bool>,
    transitions: Vec<bool>,
}

impl Mentions {
    pub(crate) fn new(net: &Net) -> Self {
        Self { places: vec![false; net.places().len()], transitions: vec![false; net.transitions().len()] }
    }

    pub(crate) fn add(&mut self, node: NodeId) {
        match node {
            NodeId::Place(place) => self.places[place.index()] = true,
            NodeId::Transition(transition) => self.transitions[transition.index()] = true,
        }
    }

    pub(crate) fn names(&self, model: &Model) -> Names {
        let net = model.net();
        let places = net.places().filter(|place| self.places[place.index()]).map(NodeId::from);
        let transitions = net.transitions().filter(|transition| self.transitions[transition.index()]).map(NodeId::from);
        let mentioned = places.chain(transitions);
        let mut nodes: Vec<_> =
            mentioned.clone().filter(|&node| net.node(node).label() != net.node(node).id()).collect();
        // A place and a transition may share an id. It then gets no name, rather than the other's.
        let mut bearers: HashMap<&str, u8> = nodes.iter().map(|&node| (net.node(node).id(), 0)).collect();
        for node in mentioned {
            bearers.entry(net.node(node).id()).and_modify(|count| *count += 1);
        }
        nodes.retain(|&node| bearers[net.node(node).id()] == 1);
        Names { model: model.clone(), nodes }
    }
}
