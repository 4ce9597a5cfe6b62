//! All that a layout needs to know of a net.

use std::collections::BTreeSet;

use lfs_net::Point;

use crate::geometry::Vector;
use crate::scene::{Figure, Scene, Shape};

/// Past this many nodes, or twice as many arcs, only a layout in linear time is tried.
const LARGE: usize = 1500;

/// An arc with more corners is a sampled curve, and a few of them give its shape.
const MOST_BENDS: usize = 20;

/// Nodes and edges, each known by its rank.
#[derive(Debug, Default)]
pub(crate) struct Sketch {
    pub(super) nodes: Vec<SketchNode>,
    pub(super) edges: Vec<Edge>,
    /// Whether each page gets a frame, and so must stay apart from the others.
    pub(super) has_frames: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SketchNode {
    pub(super) shape: Shape,
    pub(super) is_marked: bool,
    pub(super) label: Vector,
    pub(super) position: Option<Vector>,
    pub(super) page: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) bends: Vec<Vector>,
}

impl Edge {
    pub(super) fn new(from: usize, to: usize, bends: &[Point]) -> Self {
        let kept = bends.iter().step_by(bends.len().div_ceil(MOST_BENDS).max(1));
        Self { from, to, bends: kept.map(|&bend| bend.into()).collect() }
    }
}

impl Sketch {
    /// Each figure comes with the size of its label.
    pub(crate) fn new(scene: &Scene, labels: impl Iterator<Item = Vector>) -> Self {
        let node = |(figure, label): (&Figure, Vector)| SketchNode {
            shape: figure.shape,
            is_marked: figure.is_marked,
            label,
            position: figure.position.map(Vector::from),
            page: figure.page,
        };
        let edges = scene.links.iter().map(|link| Edge::new(link.from, link.to, &link.bends));
        let nodes = scene.figures.iter().zip(labels).map(node).collect();
        Self { nodes, edges: edges.collect(), has_frames: !scene.pages.is_empty() }
    }

    pub(super) fn is_large(&self) -> bool {
        self.nodes.len() > LARGE || self.edges.len() > 2 * LARGE
    }

    /// Whether there is a node to start from and one to end in, so that it reads best from left to right.
    pub(super) fn is_workflow(&self) -> bool {
        let misses_a_node =
            |end: fn(&Edge) -> usize| self.edges.iter().map(end).collect::<BTreeSet<_>>().len() < self.nodes.len();
        misses_a_node(|edge| edge.to) && misses_a_node(|edge| edge.from)
    }

    /// Each node's neighbours, once each, whichever way the arcs point.
    pub(super) fn neighbours(&self) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); self.nodes.len()];
        for edge in &self.edges {
            neighbours[edge.from].push(edge.to);
            neighbours[edge.to].push(edge.from);
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        neighbours
    }
}
