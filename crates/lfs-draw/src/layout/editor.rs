//! The drawing that came with the net, at the scale of our nodes.

use super::{Edge, Layout, STEP, Sketch, align, bends, pack, spread};
use crate::geometry::{Rect, Vector, xy};

/// Editors' units differ. A drawing is scaled until a typical node's nearest neighbour is within this range.
const TYPICAL_GAP: (f64, f64) = (62.0, 90.0);

/// Whether all nodes have positions of their own on one page, but for a few that lie on each other.
pub(super) fn is_complete(sketch: &Sketch) -> bool {
    let one_page = sketch.nodes.windows(2).all(|pair| pair[0].page == pair[1].page);
    one_page && sketch.nodes.iter().all(|node| node.position.is_some()) && is_mostly_drawn(sketch)
}

/// Whether no arc leads from one page to another.
pub(super) fn is_one_drawing(sketch: &Sketch) -> bool {
    sketch.edges.iter().all(|edge| sketch.nodes[edge.from].page == sketch.nodes[edge.to].page)
}

/// The pages side by side. None if there is no drawing to speak of, as when a coloured node's copies share its spot.
pub(super) fn lay_out(sketch: &Sketch) -> Option<Layout> {
    is_mostly_drawn(sketch).then(|| pack::by_page(sketch, page))
}

fn is_mostly_drawn(sketch: &Sketch) -> bool {
    let bits = |value: f64| (value + 0.0).to_bits();
    let spots = sketch.nodes.iter().filter_map(|node| node.position.map(|at| (node.page, bits(at.x), bits(at.y))));
    let mut spots: Vec<_> = spots.collect();
    spots.sort_unstable();
    spots.dedup();
    5 * spots.len() >= 4 * sketch.nodes.len()
}

fn page(sketch: &Sketch) -> Layout {
    // Far beyond any editor's canvas, and small enough to square.
    let tame = |at: Vector| xy(at.x.clamp(-1e12, 1e12), at.y.clamp(-1e12, 1e12));
    let drawn: Vec<_> = sketch.nodes.iter().filter_map(|node| node.position.map(tame)).collect();
    let scale = scale(&drawn);
    let area = Rect::holding(drawn);
    let neighbours = sketch.neighbours();
    let centre = |index: usize| {
        let known = neighbours[index].iter().filter_map(|&other| sketch.nodes[other].position.map(tame));
        sketch.nodes[index].position.map_or_else(|| Rect::holding(known).centre(), tame)
    };
    let centres: Vec<_> = (0..sketch.nodes.len()).map(centre).collect();
    let corners = |edge: &Edge| {
        let listed: Vec<_> = edge.bends.iter().copied().map(tame).collect();
        bends::in_order(centres[edge.from], &listed, centres[edge.to])
    };
    let mut layout = Layout { bends: sketch.edges.iter().map(corners).collect(), centres };
    layout.transform(|point| (point - area.min) * scale);
    align::tidy(&mut layout, sketch);
    close_gaps(&mut layout, |point| &mut point.x);
    close_gaps(&mut layout, |point| &mut point.y);
    spread::apart(&mut layout.centres, 50.0);
    layout
}

fn scale(points: &[Vector]) -> f64 {
    let nearest = |&point: &Vector| {
        points.iter().map(|&other| (other - point).length()).filter(|&gap| gap > 1e-9).min_by(f64::total_cmp)
    };
    let mut gaps: Vec<_> = points.iter().filter_map(nearest).collect();
    gaps.sort_by(f64::total_cmp);
    let Some(&typical) = gaps.get(gaps.len() / 2) else { return 1.0 };
    let scale = typical.clamp(TYPICAL_GAP.0, TYPICAL_GAP.1) / typical;
    // Better a larger picture than one whose closest nodes are pushed out of line.
    (52.0 / gaps[0]).clamp(scale, 1.5 * scale)
}

/// Narrows wide empty bands along one axis, so that a stray node does not shrink the rest to nothing.
fn close_gaps(layout: &mut Layout, axis: impl Fn(&mut Vector) -> &mut f64) {
    let points = layout.centres.iter_mut().chain(layout.bends.iter_mut().flatten());
    let mut values: Vec<_> = points.map(axis).collect();
    values.sort_by(|a, b| a.total_cmp(b));
    let Some(first) = values.first() else { return };
    let (mut old, mut new) = (**first, 0.0);
    for value in values {
        new += (*value - old).min(4.0 * STEP);
        old = std::mem::replace(value, new);
    }
}
