//! Layers from left to right with right-angled arcs, by the method of Sugiyama, Tagawa and Toda (1981).
//! graphlay does the work, and nothing else knows that crate.

use std::time::Duration;

use graphlay::{Graph, GraphBuilder, LayoutOptions, Margins, Node, NodeId, Shape, Size};
use lfs_internal::worker;
use lfs_net::Budget;

use super::{Layout, Sketch};
use crate::drawing::Outline;
use crate::geometry::xy;
use crate::scene;

/// graphlay's time grows steeply with the tangle, and layers do not suit a tangle anyway.
const MOST_EDGES: usize = 160;
const MOST_CYCLES: usize = 30;
const MOST_EDGES_OF_NET: usize = 500;

/// Far more than those sizes need. It only guards against a case that we have not met.
const PATIENCE: Duration = Duration::from_secs(3);

/// Lays out a connected piece of a net that has `all_edges`. None if it is too tangled, or graphlay fails.
pub(super) fn lay_out(sketch: &Sketch, all_edges: usize, budget: &Budget) -> Option<Layout> {
    let edges = sketch.edges.len();
    if edges > MOST_EDGES || edges > sketch.nodes.len() + MOST_CYCLES || all_edges > MOST_EDGES_OF_NET {
        return None;
    }
    let (graph, mut options) = (graph(sketch), LayoutOptions::layered_default());
    options.spacing.layer_gap = 40.0;
    options.spacing.node_gap = 30.0;
    let result = worker::run(&budget.part(PATIENCE), move || graphlay::layout(&graph, &options).ok()).ok()??;
    let point = |point: &graphlay::Point| xy(point.x, point.y);
    Some(Layout {
        centres: result.nodes.iter().map(|node| point(&node.center)).collect(),
        bends: result.edges.iter().map(|edge| edge.points.iter().map(point).collect()).collect(),
    })
}

fn graph(sketch: &Sketch) -> Graph {
    let mut builder = GraphBuilder::new();
    for node in &sketch.nodes {
        let half = Outline::of(node.shape).half;
        let shape = if node.shape == scene::Shape::Place { Shape::Ellipse } else { Shape::Box };
        let overhang = (node.label.x / 2.0 - half.x - 14.0).max(0.0);
        let margin = Margins { along_neg: overhang, along_pos: overhang, cross_neg: 0.0, cross_pos: node.label.y };
        builder.add_node(Node { size: Size::new(2.0 * half.x, 2.0 * half.y), shape, margin, ..Node::default() });
    }
    for edge in &sketch.edges {
        builder.connect(NodeId(edge.from as u32), NodeId(edge.to as u32));
    }
    builder.build()
}
