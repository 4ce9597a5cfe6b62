//! Nodes on the points of a grid, as a person would draw them. Simulated annealing untangles the arcs.

use fastrand::Rng;

use super::{Layout, STEP, Sketch};
use crate::geometry::{Rect, Segment, Vector, xy};

/// On more nodes the search does not settle in its time.
const MOST_NODES: usize = 120;

/// The tests of two shapes against each other that a whole net may use.
const WORK: f64 = 1.2e8;

const CROSSING: f64 = 5.0;
const NODE_ON_EDGE: f64 = 9.0;

/// Starts from `free`, in which an edge has length 1. The sketch is this `share` of the net.
pub(super) fn lay_out(sketch: &Sketch, free: &[Vector], share: f64) -> Option<Layout> {
    let neighbours = sketch.neighbours();
    let pairs = neighbours.iter().enumerate().flat_map(|(a, list)| list.iter().map(move |&b| (a, b)));
    let edges: Vec<_> = pairs.filter(|(a, b)| a < b).collect();
    let nodes = sketch.nodes.len();
    if nodes > MOST_NODES || edges.len() > 2 * MOST_NODES {
        return None;
    }
    let work_of_move = (2 * edges.len() * (edges.len() + nodes) / nodes + edges.len()) as f64;
    let moves = (share * WORK / (3.0 * work_of_move)) as usize;
    let attempts = (moves / (1500 * nodes)).clamp(1, 4);
    let attempt = |seed: usize| {
        let mut board = Placement { neighbours: &neighbours, edges: &edges, points: snap(free) };
        board.anneal((moves / attempts).min(1500 * nodes), &mut Rng::with_seed(seed as u64));
        ((0..nodes).map(|node| board.cost(node, f64::INFINITY)).sum::<f64>(), board.points)
    };
    let (_, mut points) = (0..attempts).map(attempt).min_by(|a, b| a.0.total_cmp(&b.0))?;
    let size = Rect::holding(points.iter().copied()).size();
    if size.y > size.x {
        points.iter_mut().for_each(|point| *point = point.normal());
    }
    Some(Layout::straight(sketch, points.iter().map(|point| point.stretched(xy(1.2 * STEP, STEP))).collect()))
}

/// Gives each node the free grid point that is nearest to it.
fn snap(free: &[Vector]) -> Vec<Vector> {
    let mut points = Vec::new();
    for &wish in free {
        let wish = wish * 1.2;
        let nearest_within = |reach: i32| {
            let square = (-reach..=reach).flat_map(|x| (-reach..=reach).map(move |y| xy(x.into(), y.into())));
            let vacant = square.map(|by| xy(wish.x.round(), wish.y.round()) + by).filter(|it| !points.contains(it));
            vacant.min_by(|&a, &b| (a - wish).length().total_cmp(&(b - wish).length()))
        };
        points.extend((1..).find_map(nearest_within));
    }
    points
}

struct Placement<'a> {
    neighbours: &'a [Vec<usize>],
    edges: &'a [(usize, usize)],
    points: Vec<Vector>,
}

impl Placement<'_> {
    /// A move takes a node to a point near itself or a neighbour, and swaps it with any node that is there.
    fn anneal(&mut self, moves: usize, rng: &mut Rng) {
        let pick = |rng: &mut Rng, count: usize| rng.u32(..count as u32) as usize;
        // With few moves, heat would only undo the good start.
        let heat = (moves as f64 / (600.0 * self.points.len() as f64)).min(2.0);
        // Most moves are refused, so a node's cost is usually still known.
        let mut known = vec![None; self.points.len()];
        for done in 0..moves {
            let temperature = heat * (1.0 - done as f64 / moves as f64);
            let node = pick(rng, self.points.len());
            let near = self.neighbours[node].get(pick(rng, 2 * self.neighbours[node].len())).unwrap_or(&node);
            let reach = if rng.u8(..4) == 0 { 2 } else { 1 };
            let target = self.points[*near] + xy(rng.i32(-reach..=reach).into(), rng.i32(-reach..=reach).into());
            let (origin, other) = (self.points[node], self.points.iter().position(|&point| point == target));
            let moved = || [node].into_iter().chain(other);
            let before: f64 = moved().map(|it| *known[it].get_or_insert_with(|| self.cost(it, f64::INFINITY))).sum();
            let allowed = before - temperature * rng.f64().ln();
            self.put(node, target, other, origin);
            if target != origin && moved().fold(allowed, |left, it| left - self.cost(it, left)) >= 0.0 {
                known.fill(None);
            } else {
                self.put(node, origin, other, target);
            }
        }
    }

    fn put(&mut self, node: usize, at: Vector, other: Option<usize>, other_at: Vector) {
        self.points[node] = at;
        other.into_iter().for_each(|other| self.points[other] = other_at);
    }

    /// All of the board's cost that depends on where `node` is, or as much of it as exceeds `limit`.
    fn cost(&self, node: usize, limit: f64) -> f64 {
        let at = self.points[node];
        let lines = || self.neighbours[node].iter().map(|&other| Segment(at, self.points[other]));
        let segments = || self.edges.iter().map(|&(a, b)| Segment(self.points[a], self.points[b]));
        let mut cost: f64 = lines().map(|line| cost_of_length(line.1 - line.0)).sum();
        for line in lines() {
            if cost > limit {
                return cost;
            }
            cost += CROSSING * segments().filter(|other| other.crosses(line)).count() as f64;
            cost += NODE_ON_EDGE * self.points.iter().filter(|&&point| grazes(line, point)).count() as f64;
        }
        cost + NODE_ON_EDGE * segments().filter(|&other| grazes(other, at)).count() as f64
    }
}

fn cost_of_length(way: Vector) -> f64 {
    let slant = if way.x == 0.0 || way.y == 0.0 { 0.0 } else { 0.5 };
    slant + way.length() + 0.25 * way.dot(way)
}

/// Whether a point lies beside the line, between its ends and within a third of a step. This is the inner loop, so
/// it neither divides nor branches.
fn grazes(line: Segment, point: Vector) -> bool {
    let (way, offset) = (line.1 - line.0, point - line.0);
    let (along, across, squared) = (way.dot(offset), way.cross(offset), way.dot(way));
    (along > 0.0) & (along < squared) & (9.0 * across * across < squared)
}
