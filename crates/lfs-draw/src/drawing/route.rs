//! The path of each arc: from border to border, round the nodes in its way, and apart from its opposite.

use std::collections::BTreeMap;

use lfs_net::ArcKind;

use super::{Outline, detour};
use crate::geometry::{Segment, Vector};
use crate::layout::Layout;
use crate::scene::{Look, Scene};

const HEAD_LENGTH: f64 = 9.0;

/// The cosine of a turn so sharp that the arc runs back along itself.
const SPIKE: f64 = -0.96;

#[derive(Debug)]
pub(crate) struct Route {
    pub(crate) start: Vector,
    /// Each leads on to its second point: straight, or bent towards the first.
    pieces: Vec<(Option<Vector>, Vector)>,
    /// Where the line ends and the head begins.
    pub(crate) neck: Vector,
    pub(crate) tip: Vector,
    pub(crate) head: Head,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Head {
    Arrow,
    Ring,
}

pub(super) fn all(scene: &Scene, layout: &Layout, outlines: &[Outline]) -> Vec<Route> {
    let mut twins: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    let outline = |node: usize| outlines[node].grown(if scene.figures[node].look == Look::Reason { 5.0 } else { 1.0 });
    let mut lines = Vec::new();
    for (index, link) in scene.links.iter().enumerate() {
        let mut line = layout.line(index, link.from, link.to);
        // An editor's corner may have ended up under one of our nodes; the last such is where the arc leaves it.
        line.drain(..line.iter().take_while(|&&point| outline(link.from).holds(point)).count().min(line.len() - 1) - 1);
        let buried = line[1..].iter().rev().take_while(|&&point| outline(link.to).holds(point)).count();
        line.truncate(line.len() + 1 - buried.max(1));
        straighten(&mut line);
        if line.len() == 2 && is_aimed(&line, layout.centres[link.from], layout.centres[link.to]) {
            twins.entry(link.ends()).or_default().push(index);
        }
        lines.push(line);
    }
    let route = |(index, mut line): (usize, Vec<Vector>)| {
        let link = &scene.links[index];
        let mut rounding = 10.0;
        let lanes = twins.get(&link.ends()).map_or(&[][..], Vec::as_slice);
        if let Some(lane) = lanes.iter().position(|&twin| twin == index).filter(|_| lanes.len() > 1) {
            let across = (line[1] - line[0]).unit().normal() * if link.from < link.to { 1.0 } else { -1.0 };
            let bulge = (lane as f64 / (lanes.len() - 1) as f64 - 0.5)
                * (18.0 + 0.12 * (line[1] - line[0]).length().min(200.0));
            line.insert(1, line[0].towards(line[1], 0.5) + across * bulge);
            rounding = 80.0;
        }
        if let Some(clear) = detour::round_nodes(&line, &layout.centres, [link.from, link.to]) {
            (line, rounding) = (clear, f64::max(rounding, 40.0));
        }
        let head = if link.kind == ArcKind::Inhibitor { Head::Ring } else { Head::Arrow };
        Route::new(line, outline(link.from), outline(link.to), rounding, head)
    };
    lines.into_iter().enumerate().map(route).collect()
}

/// Drops the corners that turn by nothing to speak of, and those that turn right round.
fn straighten(line: &mut Vec<Vector>) {
    let mut at = 1;
    while at + 1 < line.len() {
        let turn = (line[at] - line[at - 1]).unit().dot((line[at + 1] - line[at]).unit());
        if turn < SPIKE || Segment(line[at - 1], line[at + 1]).passes_within(1.5, line[at]) {
            line.remove(at);
            at = (at - 1).max(1);
        } else {
            at += 1;
        }
    }
}

/// Whether a straight line runs from centre to centre, and not along a lane of its own.
fn is_aimed(line: &[Vector], from: Vector, to: Vector) -> bool {
    line.iter().all(|&point| Segment(from, to).passes_within(2.0, point))
}

impl Route {
    /// `line` starts inside `from` and ends inside `to`.
    fn new(mut line: Vec<Vector>, from: Outline, to: Outline, rounding: f64, head: Head) -> Self {
        // A corner just outside the node leaves no room for the head.
        while line.len() > 2 && to.grown(HEAD_LENGTH - 2.0).holds(line[line.len() - 2]) {
            line.remove(line.len() - 2);
        }
        let last = line.len() - 1;
        let (start, tip) = (from.exit(line[0], line[1]), to.exit(line[last], line[last - 1]));
        let neck = tip - (line[last] - line[last - 1]).unit() * HEAD_LENGTH;
        (line[0], line[last]) = (start, neck);
        let mut pieces = Vec::new();
        for at in 1..last {
            // A side between two corners is shared by both.
            let cut = |next: usize| {
                let side = line[next] - line[at];
                line[at] + side.unit() * rounding.min(side.length() * if next == 0 || next == last { 1.0 } else { 0.5 })
            };
            pieces.extend([(None, cut(at - 1)), (Some(line[at]), cut(at + 1))]);
        }
        pieces.push((None, neck));
        Self { start, pieces, neck, tip, head }
    }

    pub(super) fn shift(&mut self, by: Vector) {
        let corners = self.pieces.iter_mut().flat_map(|(control, end)| control.iter_mut().chain([end]));
        corners.chain([&mut self.start, &mut self.neck, &mut self.tip]).for_each(|point| *point = *point + by);
    }

    /// The start, the control point if it is bent, and the end of each piece.
    pub(crate) fn curves(&self) -> impl Iterator<Item = (Vector, Option<Vector>, Vector)> {
        self.pieces
            .iter()
            .scan(self.start, |start, &(control, end)| Some((std::mem::replace(start, end), control, end)))
    }

    /// Points on the path, close enough to join with straight lines.
    pub(super) fn outline(&self) -> Vec<Vector> {
        let mut points = vec![self.start];
        for (start, control, end) in self.curves() {
            points.extend(control.map(|control| control.towards(start.towards(end, 0.5), 0.5)));
            points.push(end);
        }
        points.push(self.tip);
        points.dedup_by(|a, b| (*a - *b).length() < 0.01);
        points
    }
}
