//! Lays out the pieces of a net one by one, and sets them side by side in rows.

use std::collections::BTreeMap;

use super::{Edge, Layout, STEP, Sketch};
use crate::geometry::{Rect, Vector, xy};

/// The pieces are those that hang together.
pub(super) fn by_component(sketch: &Sketch, lay_out: impl Fn(&Sketch) -> Layout) -> Layout {
    let neighbours = sketch.neighbours();
    let mut groups = vec![usize::MAX; sketch.nodes.len()];
    for root in 0..groups.len() {
        let mut open = vec![root];
        while let Some(node) = open.pop() {
            if groups[node] == usize::MAX {
                groups[node] = root;
                open.extend(&neighbours[node]);
            }
        }
    }
    by_group(sketch, &groups, lay_out)
}

/// The pieces are the editor's pages.
pub(super) fn by_page(sketch: &Sketch, lay_out: impl Fn(&Sketch) -> Layout) -> Layout {
    by_group(sketch, &sketch.nodes.iter().map(|node| node.page as usize).collect::<Vec<_>>(), lay_out)
}

/// A piece, with the ranks that its nodes and edges have in the whole.
#[derive(Default)]
struct Piece {
    sketch: Sketch,
    nodes: Vec<usize>,
    edges: Vec<usize>,
}

/// Nodes with the same number in `groups` form a piece. Edges between pieces are straight.
fn by_group(sketch: &Sketch, groups: &[usize], lay_out: impl Fn(&Sketch) -> Layout) -> Layout {
    let mut pieces: Vec<_> = split(sketch, groups).map(|piece| (lay_out(&piece.sketch), piece)).collect();
    pieces.sort_by_key(|(_, piece)| std::cmp::Reverse(piece.nodes.len()));
    let room = |(layout, piece): &(Layout, Piece)| {
        let label = Rect::holding(piece.sketch.nodes.iter().map(|node| node.label)).max;
        // Frames are moved together later. Until then no label may meet one of another page.
        let gap = if sketch.has_frames { label * 2.0 + xy(STEP, STEP) * 3.0 } else { xy(label.x + 20.0, 0.0) };
        layout.bounds().size() + xy(gap.x.max(1.2 * STEP), gap.y.max(1.2 * STEP))
    };
    let sizes: Vec<_> = pieces.iter().map(room).collect();
    let mut whole = Layout::straight(sketch, vec![Vector::default(); sketch.nodes.len()]);
    for ((mut layout, piece), corner) in pieces.into_iter().zip(shelve(&sizes)) {
        layout.shift(corner - layout.bounds().min);
        piece.nodes.iter().zip(layout.centres).for_each(|(&node, centre)| whole.centres[node] = centre);
        piece.edges.iter().zip(layout.bends).for_each(|(&edge, bends)| whole.bends[edge] = bends);
    }
    whole
}

fn split(sketch: &Sketch, groups: &[usize]) -> impl Iterator<Item = Piece> {
    let mut pieces: BTreeMap<usize, Piece> = BTreeMap::new();
    let mut ranks = Vec::new();
    for (index, &node) in sketch.nodes.iter().enumerate() {
        let piece = pieces.entry(groups[index]).or_default();
        ranks.push(piece.nodes.len());
        piece.nodes.push(index);
        piece.sketch.nodes.push(node);
    }
    for (index, edge) in sketch.edges.iter().enumerate().filter(|(_, edge)| groups[edge.from] == groups[edge.to]) {
        let piece = pieces.entry(groups[edge.from]).or_default();
        piece.edges.push(index);
        piece.sketch.edges.push(Edge { from: ranks[edge.from], to: ranks[edge.to], bends: edge.bends.clone() });
    }
    pieces.into_values()
}

/// The top left corner of each box, in rows of the width that fills a screen best.
pub(crate) fn shelve(sizes: &[Vector]) -> Vec<Vector> {
    let area: f64 = sizes.iter().map(|size| size.x * size.y).sum();
    let widest = sizes.iter().map(|size| size.x).fold(0.0, f64::max);
    let extent = |corners: &Vec<Vector>| {
        let ends = corners.iter().zip(sizes).map(|(&corner, &size)| corner + size);
        ends.map(|end| end.x.max(1.6 * end.y)).fold(0.0, f64::max)
    };
    let attempts = [1.0, 1.4, 1.8, 2.4, 3.2].map(|aspect| in_rows(sizes, widest.max((aspect * area).sqrt())));
    attempts.into_iter().min_by(|a, b| extent(a).total_cmp(&extent(b))).unwrap_or_default()
}

fn in_rows(sizes: &[Vector], width: f64) -> Vec<Vector> {
    let (mut next, mut bottom) = (Vector::default(), 0.0_f64);
    let place = |size: &Vector| {
        if next.x + size.x > width {
            next = xy(0.0, bottom);
        }
        let corner = next;
        next.x += size.x;
        bottom = bottom.max(corner.y + size.y);
        corner
    };
    sizes.iter().map(place).collect()
}
