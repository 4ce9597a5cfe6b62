//! Tells apart nodes that share a name.

use std::collections::HashSet;

use lfs_net::{Net, NodeId};

/// The nodes whose name another node of their kind answers to. Reports give those by their ids, so pictures do too.
#[derive(Debug)]
pub(crate) struct Namesakes(HashSet<NodeId>);

impl Namesakes {
    pub(crate) fn new(net: &Net) -> Self {
        let places = among(net, net.places().map(NodeId::from));
        Self(places.chain(among(net, net.transitions().map(NodeId::from))).collect())
    }

    pub(crate) fn has(&self, node: NodeId) -> bool {
        self.0.contains(&node)
    }

    /// The node's name if that tells it from the others, and else its id.
    pub(crate) fn spelling<'n>(&self, net: &'n Net, node: impl Into<NodeId>) -> &'n str {
        let node = node.into();
        if self.has(node) { net.node(node).id() } else { net.node(node).label() }
    }
}

fn among(net: &Net, nodes: impl Iterator<Item = NodeId> + Clone) -> impl Iterator<Item = NodeId> {
    let named = nodes.clone().filter(|&node| net.node(node).label() != net.node(node).id());
    let (mut seen, mut shared) = (HashSet::new(), HashSet::new());
    for name in named.clone().map(|node| net.node(node).label()) {
        if !seen.insert(name) {
            shared.insert(name);
        }
    }
    shared.extend(nodes.map(|node| net.node(node).id()).filter(|id| seen.contains(id)));
    named.filter(move |&node| shared.contains(net.node(node).label()))
}
