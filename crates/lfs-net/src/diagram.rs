//! A coloured net as its user drew it, kept beside its unfolding.

use std::ops::Range;

use crate::{ArcKind, Node, Point};

/// What the editor shows of a coloured net. It is for pictures, and has no bearing on what can fire.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Diagram {
    /// A place that is drawn on several pages stands here once for each, with the same copies.
    pub places: Vec<DrawnNode>,
    /// The transitions, and those that stand for a page.
    pub transitions: Vec<DrawnNode>,
    /// The arcs.
    pub arcs: Vec<DrawnArc>,
    /// The names of the pages, by their numbers, if each is a drawing of its own.
    pub pages: Vec<String>,
}

/// A place or a transition of a [`Diagram`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DrawnNode {
    /// Its id, name and position.
    pub node: Node,
    /// What it has become in the unfolding. None for a transition that stands for a page.
    pub copies: Option<Copies>,
    /// A place's colour set, or a transition's guard. It may be empty.
    pub inscription: String,
}

impl DrawnNode {
    /// A node with its copies, and what is written beside it.
    pub fn new(node: Node, copies: Option<Copies>, inscription: &str) -> Self {
        Self { node, copies, inscription: inscription.to_owned() }
    }
}

/// An arc of a [`Diagram`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DrawnArc {
    /// What the arc does.
    pub kind: ArcKind,
    /// The rank of its place in the diagram.
    pub place: usize,
    /// The rank of its transition.
    pub transition: usize,
    /// What is written on it. It may be empty.
    pub inscription: String,
    /// Its corners, from its source to its target and without either.
    pub bends: Vec<Point>,
}

impl DrawnArc {
    /// An arc between the place and the transition of these ranks. Corners that are not finite are dropped.
    pub fn new(kind: ArcKind, place: usize, transition: usize, inscription: &str, mut bends: Vec<Point>) -> Self {
        bends.retain(|point| point.x.is_finite() && point.y.is_finite());
        Self { kind, place, transition, inscription: inscription.to_owned(), bends }
    }
}

/// The places that a coloured place unfolds to, or the transitions that a coloured transition does.
#[derive(Clone, Debug)]
pub struct Copies {
    original: String,
    indices: Range<usize>,
}

impl Copies {
    /// The nodes with these indices, which are called `label(colour)` after the label of `original`.
    pub fn new(original: &Node, indices: Range<usize>) -> Self {
        Self { original: original.label().to_owned(), indices }
    }

    /// Their indices among the net's places, or among its transitions.
    pub fn indices(&self) -> Range<usize> {
        self.indices.clone()
    }

    /// The colour or the binding that one of them stands for, unless the original has no use for any.
    pub fn colour<'n>(&self, copy: &'n Node) -> Option<&'n str> {
        copy.label().strip_prefix(self.original.as_str())?.strip_prefix('(')?.strip_suffix(')')
    }
}
