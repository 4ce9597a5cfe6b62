//! Stress layout: distances in the picture follow distances in the net, which brings out rings and symmetries.
//!
//! Pairs of nodes are corrected one at a time, by ever smaller steps: stochastic gradient descent (Zheng, Pawar and
//! Goodman 2019).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use lfs_net::Budget;

use super::{Layout, STEP, Sketch, spread};
use crate::geometry::{Vector, xy};

/// The corrections that all attempts together may make.
const WORK: usize = 12_000_000;
const ROUNDS: usize = 30;

/// Lengths are whole multiples of an ordinary edge's length divided by this.
const TICKS: f64 = 16.0;

struct Pair {
    ends: (u32, u32),
    distance: f32,
}

/// Positions for a connected sketch, in which an ordinary edge has length 1 and the long axis is level.
/// None if the budget ends first.
pub(super) fn positions(sketch: &Sketch, budget: &Budget) -> Option<Vec<Vector>> {
    let mut rng = Rng::with_seed(1);
    let mut pairs = pairs(sketch);
    // An attempt can end twisted, so a small net gets several.
    let attempts = (WORK / (ROUNDS * pairs.len().max(1))).clamp(1, 6);
    let attempts = (0..attempts).map_while(|_| descend(sketch.nodes.len(), &mut pairs, &mut rng, budget));
    let mut best = attempts.min_by(|a, b| a.0.total_cmp(&b.0))?.1;
    level(sketch, &mut best);
    Some(best)
}

/// The positions at the scale of our nodes, with room for each.
pub(super) fn lay_out(sketch: &Sketch, mut positions: Vec<Vector>) -> Layout {
    positions.iter_mut().for_each(|position| *position = *position * STEP);
    spread::apart(&mut positions, 0.8 * STEP);
    Layout::straight(sketch, positions)
}

/// All shortest paths. Edges at busy nodes are longer, to leave room round them.
fn pairs(sketch: &Sketch) -> Vec<Pair> {
    let neighbours = sketch.neighbours();
    let length =
        |a: usize, b: usize| (TICKS * ((neighbours[a].len() + neighbours[b].len()).max(4) as f64 / 4.0).sqrt()) as u32;
    let mut pairs = Vec::new();
    for source in 0..neighbours.len() {
        let mut distances = vec![u32::MAX; neighbours.len()];
        distances[source] = 0;
        let mut open = BinaryHeap::from([Reverse((0, source))]);
        while let Some(Reverse((distance, node))) = open.pop() {
            if distance > distances[node] {
                continue;
            }
            if node < source {
                pairs.push(Pair { ends: (node as u32, source as u32), distance: (f64::from(distance) / TICKS) as f32 });
            }
            for &next in &neighbours[node] {
                let further = distance + length(node, next);
                if further < distances[next] {
                    distances[next] = further;
                    open.push(Reverse((further, next)));
                }
            }
        }
    }
    pairs
}

/// One attempt from random positions. Returns the stress that is left, and the positions.
fn descend(nodes: usize, pairs: &mut [Pair], rng: &mut Rng, budget: &Budget) -> Option<(f64, Vec<Vector>)> {
    let mut positions: Vec<_> = (0..nodes).map(|_| xy(rng.f64(), rng.f64())).collect();
    let widest = f64::from(pairs.iter().map(|pair| pair.distance).fold(1.0, f32::max));
    let mut rate = widest * widest;
    let cooling = (0.02 / rate).powf(1.0 / (ROUNDS - 1) as f64);
    let mut stress = 0.0;
    // Swapping by 32-bit draws gives the same order on every platform.
    (1..pairs.len()).for_each(|at| pairs.swap(at, rng.u32(..=at as u32) as usize));
    for _ in 0..ROUNDS {
        budget.check().ok()?;
        stress = 0.0;
        for pair in &*pairs {
            let (a, b, wanted) = (pair.ends.0 as usize, pair.ends.1 as usize, f64::from(pair.distance));
            let way = positions[b] - positions[a];
            let length = way.length().max(1e-9);
            let (excess, weight) = (length - wanted, 1.0 / (wanted * wanted));
            let pull = way * ((rate * weight).min(1.0) * excess / (2.0 * length));
            (positions[a], positions[b]) = (positions[a] + pull, positions[b] - pull);
            stress += weight * excess * excess;
        }
        pairs.reverse();
        rate *= cooling;
    }
    Some((stress, positions))
}

/// Turns the drawing so that it is wider than high, with the first tokens on the left.
fn level(sketch: &Sketch, positions: &mut [Vector]) {
    let centre = positions.iter().fold(Vector::default(), |sum, &at| sum + at) * (1.0 / positions.len() as f64);
    let offsets = || positions.iter().map(|&at| at - centre);
    let moments = offsets().fold(Vector::default(), |sum, at| sum + xy(at.x * at.x - at.y * at.y, 2.0 * at.x * at.y));
    // The moments point at twice the long axis's angle, so the axis lies halfway between them and the x axis.
    let mut axis = (moments.unit() + xy(1.0, 1e-6)).unit();
    let marked = offsets().zip(&sketch.nodes).filter(|(_, node)| node.is_marked);
    if marked.map(|(at, _)| at.dot(axis)).sum::<f64>() > 0.0 {
        axis = axis * -1.0;
    }
    positions.iter_mut().for_each(|at| *at = xy((*at - centre).dot(axis), axis.cross(*at - centre)));
}
