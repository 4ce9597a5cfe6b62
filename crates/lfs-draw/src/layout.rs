//! Where the nodes and the corners of the arcs go.
//!
//! The editor's drawing is kept if there is one. Otherwise each connected piece is laid out in several ways, and the
//! tidiest wins: layers suit a workflow, a grid a small cyclic net, and stress a large or symmetric one.

mod align;
mod bends;
mod editor;
mod fold;
mod grid;
mod layered;
mod pack;
mod rating;
mod rows;
mod sketch;
mod spread;
mod stress;

use lfs_net::{Arc, ArcKind, Budget, Net, NodeId, Point};

pub(crate) use self::pack::shelve;
pub(crate) use self::sketch::Sketch;
use self::sketch::{Edge, SketchNode};
use crate::geometry::{Rect, Vector, xy};
use crate::scene::Shape;
use crate::text::{self, NAME_SIZE};

/// The usual distance between the centres of two nodes that an arc joins.
const STEP: f64 = 84.0;

/// A corner that is nearer than this to a node's centre lies on that node's border.
const BORDER: f64 = 23.0;

/// Gives every node a spot on one page, unless the net has a drawing of that kind. Returns whether it did.
///
/// When the budget ends, a plainer layout is used: the net always comes back with usable positions.
pub fn lay_out(net: &mut Net, budget: &Budget) -> bool {
    let places = net.places().len();
    let index = |node| match node {
        NodeId::Place(place) => place.index(),
        NodeId::Transition(transition) => places + transition.index(),
    };
    let nodes = net.places().map(NodeId::from).chain(net.transitions().map(NodeId::from));
    let node = |id| SketchNode {
        shape: if matches!(id, NodeId::Place(_)) { Shape::Place } else { Shape::Box },
        is_marked: matches!(id, NodeId::Place(place) if net.initial_marking()[place] > 0),
        label: xy(text::width(net.node(id).label(), NAME_SIZE).min(2.0 * STEP), NAME_SIZE),
        position: net.node(id).position().map(Vector::from),
        page: net.node(id).page(),
    };
    let edge = |arc: Arc| {
        let (place, transition) = (index(arc.place.into()), index(arc.transition.into()));
        let (from, to) = if arc.kind == ArcKind::Output { (transition, place) } else { (place, transition) };
        Edge::new(from, to, net.bends(arc))
    };
    let sketch = Sketch { nodes: nodes.map(node).collect(), edges: net.arcs().map(edge).collect(), has_frames: false };
    if editor::is_complete(&sketch) {
        return false;
    }
    let mut layout = Layout::of(&sketch, budget);
    layout.shift(xy(STEP, STEP) - layout.bounds().min);
    let point = |at: Vector| Point { x: at.x.round(), y: at.y.round() };
    net.rearrange(|node| point(layout.centres[index(node)]));
    if layout.bends.iter().any(|bends| !bends.is_empty()) {
        let mut builder = net.to_builder();
        for ((arc, edge), bends) in net.arcs().zip(&sketch.edges).zip(&layout.bends) {
            // An editor aims its arcs at the centres, and has no use for a corner on a node's border.
            let clear = |bend: &&Vector| {
                [edge.from, edge.to].iter().all(|&end| (**bend - layout.centres[end]).length() > BORDER)
            };
            builder.set_bends(
                arc.kind,
                arc.place,
                arc.transition,
                bends.iter().filter(clear).copied().map(point).collect(),
            );
        }
        if let Ok(mut bent) = builder.build()
            && bent.set_final_marking(net.final_marking().cloned()).is_ok()
        {
            *net = bent;
        }
    }
    true
}

/// A centre for each node of a sketch, and corners for each edge.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub(crate) centres: Vec<Vector>,
    pub(crate) bends: Vec<Vec<Vector>>,
}

impl Layout {
    /// The editor's drawing, or a new one if there is none or that is far easier to read.
    pub(crate) fn of(sketch: &Sketch, budget: &Budget) -> Self {
        if sketch.is_large() {
            return rows::lay_out(sketch);
        }
        if sketch.has_frames {
            return pack::by_page(sketch, |page| Self::of(page, budget));
        }
        let afresh = || pack::by_component(sketch, |piece| Self::tidiest(piece, sketch, budget));
        let Some(drawn) = editor::lay_out(sketch) else { return afresh() };
        if editor::is_one_drawing(sketch) && !drawn.is_tangle(sketch) {
            return drawn;
        }
        // The author knows these positions, so they are worth some mess.
        Some(afresh()).filter(|new| 2.0 * new.mess(sketch) < drawn.mess(sketch)).unwrap_or(drawn)
    }

    /// The same, but the editor's drawing is kept however tangled it is.
    pub(crate) fn as_drawn(sketch: &Sketch, budget: &Budget) -> Self {
        editor::lay_out(sketch).unwrap_or_else(|| Self::of(sketch, budget))
    }

    fn tidiest(piece: &Sketch, whole: &Sketch, budget: &Budget) -> Self {
        if piece.nodes.len() <= 2 || budget.check().is_err() {
            return rows::lay_out(piece);
        }
        let share = piece.nodes.len() as f64 / whole.nodes.len() as f64;
        let layers = match layered::lay_out(piece, whole.edges.len(), budget) {
            Some(layers) if piece.is_workflow() && layers.reads_well(piece) => return layers,
            layers => layers,
        };
        let Some(free) = stress::positions(piece, budget) else { return rows::lay_out(piece) };
        let (on_grid, relaxed) = (grid::lay_out(piece, &free, share), stress::lay_out(piece, free));
        let in_rows = (piece.edges.len() <= piece.nodes.len()).then(|| rows::lay_out(piece));
        // The factors are taste: order that a count of crossings does not see.
        let candidates =
            [(0.7, layers), (0.9, on_grid), (1.1, fold::to_and_fro(&relaxed)), (1.0, Some(relaxed)), (1.3, in_rows)];
        let rated = candidates.into_iter().filter_map(|(taste, layout)| layout.map(|it| (taste * it.mess(piece), it)));
        rated.min_by(|a, b| a.0.total_cmp(&b.0)).map_or_else(|| rows::lay_out(piece), |(_, layout)| layout)
    }

    fn straight(sketch: &Sketch, centres: Vec<Vector>) -> Self {
        Self { centres, bends: vec![Vec::new(); sketch.edges.len()] }
    }

    /// An edge from centre to centre.
    pub(crate) fn line(&self, edge: usize, from: usize, to: usize) -> Vec<Vector> {
        [&[self.centres[from]], self.bends[edge].as_slice(), &[self.centres[to]]].concat()
    }

    fn bounds(&self) -> Rect {
        Rect::holding(self.centres.iter().chain(self.bends.iter().flatten()).copied())
    }

    fn shift(&mut self, by: Vector) {
        self.transform(|point| point + by);
    }

    /// Moves the nodes apart. They keep their size, so a corner on a node's border stays on it, and takes along the
    /// next corner if the arc runs level or upright to it. `ends` are those of each edge.
    pub(crate) fn stretch(&mut self, by: Vector, ends: impl Iterator<Item = (usize, usize)>) {
        for (bends, (from, to)) in self.bends.iter_mut().zip(ends) {
            let ports = [(bends.first().copied(), self.centres[from]), (bends.last().copied(), self.centres[to])];
            for bend in bends {
                let mut moved = bend.stretched(by);
                for (port, centre) in ports {
                    let Some(port) = port.filter(|&port| (port - centre).length() < BORDER) else { continue };
                    let kept = centre.stretched(by) + (port - centre);
                    moved.x = if (bend.x - port.x).abs() < 0.5 { kept.x } else { moved.x };
                    moved.y = if (bend.y - port.y).abs() < 0.5 { kept.y } else { moved.y };
                }
                *bend = moved;
            }
        }
        self.centres.iter_mut().for_each(|centre| *centre = centre.stretched(by));
    }

    fn transform(&mut self, map: impl Fn(Vector) -> Vector) {
        self.centres.iter_mut().chain(self.bends.iter_mut().flatten()).for_each(|point| *point = map(*point));
    }
}
