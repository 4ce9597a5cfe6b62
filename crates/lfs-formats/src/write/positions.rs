//! One drawing of a whole net: its pages side by side, and below them a grid of the nodes without a position.

use std::collections::BTreeMap;

use lfs_net::{Arc, Net, NodeId, Point};

use super::Format;
use super::sheet::nodes;
use crate::Note;
use crate::notes::Notes;

/// Between the cells of the grid, and between pages.
const GAP: f64 = 90.0;

/// No editor's canvas is larger, and sums of such coordinates stay finite.
const FARTHEST: f64 = 1e9;

pub(super) struct Positions<'n> {
    net: &'n Net,
    /// How far each page is moved.
    shifts: BTreeMap<u32, Point>,
    grid: BTreeMap<NodeId, Point>,
}

#[derive(Clone, Copy)]
struct Extent {
    least: Point,
    most: Point,
}

impl<'n> Positions<'n> {
    pub(super) fn new(net: &'n Net, format: Format, notes: &mut Notes) -> Self {
        let mut positions = Self { net, shifts: BTreeMap::new(), grid: BTreeMap::new() };
        let extents = extents(net);
        if !format.has_positions() {
            if !extents.is_empty() {
                notes
                    .push(Note::remark("positions", format!("the {format} format has no room for positions: ndr has")));
            }
            return positions;
        }
        if extents.len() > 1 {
            notes.push(Note::remark("pages", format!("{} pages became one, side by side", extents.len())));
        }
        // The canvases of PIPE and TINA start at 0, and every node must be on them.
        let has_canvas = matches!(format, Format::Pipe | Format::Ndr);
        let onto_canvas = |least: f64| if has_canvas && least < 0.0 { GAP / 2.0 - least } else { 0.0 };
        let (mut right, mut bottom) = (None, 0f64);
        for (page, Extent { least, most }) in extents {
            let shift =
                Point { x: right.map_or(onto_canvas(least.x), |edge| edge + GAP - least.x), y: onto_canvas(least.y) };
            positions.shifts.insert(page, shift);
            (right, bottom) = (Some(most.x + shift.x), bottom.max(most.y + shift.y));
        }
        if has_canvas {
            positions.grid = grid(net, bottom);
        }
        positions
    }

    /// None only where the format needs no positions.
    pub(super) fn of(&self, id: impl Into<NodeId>) -> Option<Point> {
        let id = id.into();
        let node = self.net.node(id);
        node.position().map(|point| self.moved(point, node.page())).or_else(|| self.grid.get(&id).copied())
    }

    pub(super) fn bends(&self, arc: Arc) -> Vec<Point> {
        let page = self.net.node(arc.place).page();
        drawn_bends(self.net, arc).iter().map(|&point| self.moved(point, page)).collect()
    }

    fn moved(&self, point: Point, page: u32) -> Point {
        let point = clamped(point);
        self.shifts.get(&page).map_or(point, |shift| Point { x: point.x + shift.x, y: point.y + shift.y })
    }
}

/// Corners mean something only between two nodes that were drawn on one page.
fn drawn_bends(net: &Net, arc: Arc) -> &[Point] {
    let (place, transition) = (net.node(arc.place), net.node(arc.transition));
    let is_drawn = place.page() == transition.page() && place.position().is_some() && transition.position().is_some();
    if is_drawn { net.bends(arc) } else { &[] }
}

fn extents(net: &Net) -> BTreeMap<u32, Extent> {
    let centres = nodes(net).map(|id| net.node(id)).filter_map(|node| Some((node.page(), node.position()?)));
    let corners =
        net.arcs().flat_map(|arc| drawn_bends(net, arc).iter().map(move |&point| (net.node(arc.place).page(), point)));
    let mut extents = BTreeMap::new();
    for (page, point) in centres.chain(corners) {
        let point = clamped(point);
        let Extent { least, most } = extents.entry(page).or_insert(Extent { least: point, most: point });
        *least = Point { x: least.x.min(point.x), y: least.y.min(point.y) };
        *most = Point { x: most.x.max(point.x), y: most.y.max(point.y) };
    }
    extents
}

fn grid(net: &Net, below: f64) -> BTreeMap<NodeId, Point> {
    let unplaced = nodes(net).filter(|&id| net.node(id).position().is_none());
    let columns = unplaced.clone().count().isqrt() + 1;
    let cell = |index| Point { x: GAP * (index % columns + 1) as f64, y: below + GAP * (index / columns + 1) as f64 };
    unplaced.enumerate().map(|(index, id)| (id, cell(index))).collect()
}

fn clamped(point: Point) -> Point {
    // Adding 0 turns -0 into 0.
    Point { x: point.x.clamp(-FARTHEST, FARTHEST) + 0.0, y: point.y.clamp(-FARTHEST, FARTHEST) + 0.0 }
}
