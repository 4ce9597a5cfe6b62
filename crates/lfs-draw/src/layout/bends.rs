//! Puts an arc's corners in order. Some files list them from the target to the source, and do not say so.

use crate::geometry::Vector;

/// A new order must save this share of the two sides that it replaces, so that a tie keeps the file's order.
const LEAST_GAIN: f64 = 0.02;

/// Turns round each run of corners that is shorter the other way: the 2-opt step of Croes (1958), with fixed ends.
pub(super) fn in_order(from: Vector, bends: &[Vector], to: Vector) -> Vec<Vector> {
    let mut line = [&[from], bends, &[to]].concat();
    let last = bends.len();
    // The longest runs come first, since a list that is reversed as a whole is the usual case.
    let runs = || (1..last).rev().flat_map(|span| (1..=last - span).map(move |first| (first, first + span)));
    let gains = |line: &[Vector], (first, last): (usize, usize)| {
        let joints = |a: usize, b: usize| (line[a] - line[first - 1]).length() + (line[last + 1] - line[b]).length();
        joints(last, first) < (1.0 - LEAST_GAIN) * joints(first, last)
    };
    while let Some((first, last)) = runs().find(|&run| gains(&line, run)) {
        line[first..=last].reverse();
    }
    line[1..=last].to_vec()
}
