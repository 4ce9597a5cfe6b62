//! Tidies a drawing that was made by hand: lines up what nearly is in line, and parts nodes that share a spot.

use std::collections::BTreeMap;

use super::{Layout, Sketch};
use crate::geometry::{Rect, Vector, xy};

/// Nodes that are so little out of line were meant to be in line.
const NODE_SLACK: f64 = 5.0;

/// The same for a corner, which is harder to aim, if its side is long enough to look slanted and not bent.
const CORNER_SLACK: f64 = 13.0;
const STEEPEST_SLANT: f64 = 0.16;

/// The distance between nodes that shared a spot.
const FAN: f64 = 66.0;

/// More nodes on one spot would make too long a row, and are only pushed apart.
const LONGEST_FAN: usize = 6;

const AXES: [fn(&mut Vector) -> &mut f64; 2] = [|point| &mut point.x, |point| &mut point.y];

pub(super) fn tidy(layout: &mut Layout, sketch: &Sketch) {
    for axis in AXES {
        line_up(layout.centres.iter_mut().map(axis).collect());
    }
    for (bends, edge) in layout.bends.iter_mut().zip(&sketch.edges) {
        let mut last = layout.centres[edge.from];
        bends.iter_mut().for_each(|bend| last = square(bend, last));
        last = layout.centres[edge.to];
        bends.iter_mut().rev().for_each(|bend| last = square(bend, last));
    }
    fan_out(&mut layout.centres, &sketch.neighbours());
}

/// Gives the values of each narrow band their median.
fn line_up(mut values: Vec<&mut f64>) {
    values.sort_by(|a, b| a.total_cmp(b));
    let mut rest = values.as_mut_slice();
    while let Some(least) = rest.first().map(|first| **first) {
        let (band, others) = rest.split_at_mut(rest.partition_point(|value| **value <= least + NODE_SLACK));
        let median = *band[band.len() / 2];
        band.iter_mut().for_each(|value| **value = median);
        rest = others;
    }
}

/// Makes the side from `anchor` to `corner` level or upright if it nearly is, and returns the corner.
fn square(corner: &mut Vector, anchor: Vector) -> Vector {
    let way = *corner - anchor;
    if way.x.abs() <= CORNER_SLACK.min(STEEPEST_SLANT * way.y.abs()) {
        corner.x = anchor.x;
    } else if way.y.abs() <= CORNER_SLACK.min(STEEPEST_SLANT * way.x.abs()) {
        corner.y = anchor.y;
    }
    *corner
}

/// WoPeD draws the branches of a choice as one box. They are set in a row, each on the side of its neighbours.
fn fan_out(centres: &mut [Vector], neighbours: &[Vec<usize>]) {
    let mut spots: BTreeMap<_, Vec<(usize, Vector)>> = BTreeMap::new();
    for (node, centre) in centres.iter().enumerate() {
        let pull = Rect::holding(neighbours[node].iter().map(|&other| centres[other])).centre();
        spots.entry([centre.x, centre.y].map(f64::to_bits)).or_default().push((node, pull));
    }
    for mut fan in spots.into_values().filter(|fan| (2..=LONGEST_FAN).contains(&fan.len())) {
        let spread = Rect::holding(fan.iter().map(|&(_, pull)| pull)).size();
        let way = if spread.x > spread.y { xy(1.0, 0.0) } else { xy(0.0, 1.0) };
        fan.sort_by(|a, b| a.1.dot(way).total_cmp(&b.1.dot(way)));
        for (rank, &(node, _)) in fan.iter().enumerate() {
            centres[node] = centres[node] + way * (FAN * (rank as f64 - (fan.len() - 1) as f64 / 2.0));
        }
    }
}
