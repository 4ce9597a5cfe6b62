//! The borders of nodes.

use super::{BAR_RADIUS, PLACE_RADIUS, TRANSITION_RADIUS};
use crate::geometry::{Segment, Vector, xy};
use crate::layout::Layout;
use crate::scene::{Scene, Shape};

/// A node's border.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outline {
    pub(crate) centre: Vector,
    /// Half its width and half its height.
    pub(crate) half: Vector,
    is_round: bool,
}

impl Outline {
    /// Round the origin. A bar stands upright.
    pub(crate) fn of(shape: Shape) -> Self {
        let half = match shape {
            Shape::Place => xy(PLACE_RADIUS, PLACE_RADIUS),
            Shape::Box | Shape::Subpage => xy(TRANSITION_RADIUS, TRANSITION_RADIUS),
            Shape::Bar => xy(BAR_RADIUS, TRANSITION_RADIUS),
        };
        Self { centre: Vector::default(), half, is_round: shape == Shape::Place }
    }

    /// One for each figure. A bar lies across the way that its arcs take.
    pub(super) fn all(scene: &Scene, layout: &Layout) -> Vec<Self> {
        let mut steepness = vec![0.0; scene.figures.len()];
        for (index, link) in scene.links.iter().enumerate() {
            let mut line = layout.line(index, link.from, link.to);
            for end in [link.from, link.to] {
                let is_clear = |piece: &Segment| (piece.1 - layout.centres[end]).length() > PLACE_RADIUS;
                let way = Segment::along(&line).find(is_clear).map(|piece| (piece.1 - piece.0).unit());
                steepness[end] += way.map_or(0.0, |way| way.y.abs() - way.x.abs());
                line.reverse();
            }
        }
        let outline = |(index, &centre): (usize, &Vector)| {
            let Self { half, is_round, .. } = Self::of(scene.figures[index].shape);
            Self { centre, half: if steepness[index] > 0.5 { xy(half.y, half.x) } else { half }, is_round }
        };
        layout.centres.iter().enumerate().map(outline).collect()
    }

    pub(super) fn grown(self, by: f64) -> Self {
        Self { half: self.half + xy(by, by), ..self }
    }

    pub(super) fn holds(self, point: Vector) -> bool {
        let way = point - self.centre;
        if self.is_round {
            way.length() <= self.half.x
        } else {
            way.x.abs() <= self.half.x && way.y.abs() <= self.half.y
        }
    }

    /// Where the way from a point inside to one outside meets the border.
    pub(super) fn exit(self, mut inside: Vector, mut outside: Vector) -> Vector {
        for _ in 0..20 {
            let middle = inside.towards(outside, 0.5);
            *if self.holds(middle) { &mut inside } else { &mut outside } = middle;
        }
        outside
    }
}
