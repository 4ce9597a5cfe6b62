//! Leads an arc round the nodes in its way.

use super::PLACE_RADIUS;
use crate::geometry::{Segment, Vector};

/// An arc that comes nearer than this to another node's centre might be taken for one of that node's.
const CLEARANCE: f64 = PLACE_RADIUS + 5.0;

/// A detour passes a node's centre at one of these distances: the wide one if there is room.
const BERTHS: [f64; 2] = [CLEARANCE + 12.0, CLEARANCE + 4.0];

/// An arc that needs more detours runs through a thicket, and is easier to follow if it stays straight.
const MOST_DETOURS: usize = 10;

/// What a corner costs, as a length.
const CORNER: f64 = 15.0;

/// The line with a corner beside each node that it ran into. None if it ran into none, or cannot get clear.
/// `ends` are the ranks of its own nodes among the `centres`.
pub(super) fn round_nodes(line: &[Vector], centres: &[Vector], ends: [usize; 2]) -> Option<Vec<Vector>> {
    let others = || centres.iter().enumerate().filter(|(node, _)| !ends.contains(node)).map(|(_, &centre)| centre);
    let first_hit = |line: &[Vector]| {
        Segment::along(line).enumerate().find_map(|(at, piece)| {
            let hit = others().filter(|&centre| piece.passes_within(CLEARANCE, centre));
            hit.min_by(|a, b| (*a - piece.0).length().total_cmp(&(*b - piece.0).length())).map(|it| (at, piece, it))
        })
    };
    first_hit(line)?;
    let is_free = |point: Vector| others().all(|centre| (point - centre).length() >= CLEARANCE);
    // A corner that lies on a node was drawn for nodes that stood elsewhere, or were smaller.
    let corners = line[1..line.len() - 1].iter().copied().filter(|&corner| is_free(corner));
    let line: Vec<_> = [line[0]].into_iter().chain(corners).chain([line[line.len() - 1]]).collect();
    // Keeping to one side gives a bow along a row of nodes, and not a slalom.
    let attempt = |side: Option<f64>| {
        let mut line = line.clone();
        for _ in 0..=MOST_DETOURS {
            let Some((at, piece, centre)) = first_hit(&line) else { return Some(line) };
            let across = (piece.1 - piece.0).unit().normal();
            let near = if across.dot(centre - piece.0) > 0.0 { -1.0 } else { 1.0 };
            let sides = side.map_or([near, -near], |side| [side; 2]);
            let mut spots = sides.into_iter().flat_map(|side| BERTHS.map(|berth| centre + across * (side * berth)));
            line.insert(at + 1, spots.find(|&spot| is_free(spot))?);
        }
        None
    };
    let tightened = |mut line: Vec<Vector>, kept: &[Vector]| {
        // A later corner may have made an earlier one needless.
        let mut at = 1;
        while at + 1 < line.len() {
            if !kept.contains(&line[at]) && first_hit(&[line[at - 1], line[at + 1]]).is_none() {
                line.remove(at);
            } else {
                at += 1;
            }
        }
        line
    };
    let cost = |line: &Vec<Vector>| Segment::along(line).map(|piece| piece.length() + CORNER).sum::<f64>();
    let clear = [Some(1.0), Some(-1.0), None].into_iter().filter_map(attempt).map(|it| tightened(it, &line));
    clear.min_by(|a, b| cost(a).total_cmp(&cost(b)))
}
