//! The words beside nodes and arcs, and the search for a spot where each hides nothing and is plainly its owner's.

use super::obstacles::{Obstacle, Obstacles};
use super::{PLACE_RADIUS, Route};
use crate::geometry::{Rect, Segment, Vector, xy};
use crate::scene::{Figure, Link, Look, Shape, Tone};
use crate::text::{self, NAME_SIZE, NOTE_SIZE, ORDER_SIZE, brief, grouped, name_lines};

/// Each label looks for a better spot so many times, as the others move.
const ROUNDS: usize = 3;

/// What an overlap with a node or another label costs, where one with an arc costs 2.
const OVERLAP: f64 = 1000.0;

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub(crate) lines: Vec<(Style, String)>,
    pub(crate) area: Rect,
    /// From the owner's centre to the label's near edge.
    reach: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Name,
    Weight,
    /// The whole of a number that is too long for its node.
    Exact,
    Note(Tone),
}

impl Style {
    pub(crate) fn size(self) -> f64 {
        match self {
            Self::Name => NAME_SIZE,
            Self::Note(Tone::Order) => ORDER_SIZE,
            _ => NOTE_SIZE,
        }
    }

    /// Whether it is white on a dark ground.
    pub(crate) fn is_badge(self) -> bool {
        matches!(self, Self::Note(Tone::Order | Tone::Tag))
    }

    pub(crate) fn line_height(self) -> f64 {
        self.size() + if self.is_badge() { 6.0 } else { 2.0 }
    }

    pub(crate) fn width(self, line: &str) -> f64 {
        let bold = self.is_badge() || matches!(self, Self::Weight | Self::Note(Tone::Trouble));
        text::width(line, self.size()) * if bold { 1.08 } else { 1.0 } + if self.is_badge() { 9.0 } else { 0.0 }
    }
}

impl Label {
    pub(super) fn of_figure(figure: &Figure) -> Self {
        let style = if figure.shape == Shape::Bar { Style::Note(Tone::Fact) } else { Style::Name };
        let name = name_lines(&figure.name, 20).into_iter().map(|line| (style, line.to_owned()));
        let fits = match figure.shape {
            Shape::Bar => figure.number <= 1,
            _ => brief(figure.number) == figure.number.to_string(),
        };
        let exact = (!fits).then(|| grouped(figure.number));
        let exact = exact.map(|it| (Style::Exact, if figure.is_place() { it + " tokens" } else { format!("×{it}") }));
        let notes = figure.notes.iter().map(|(tone, note)| (Style::Note(*tone), note.clone()));
        let ring = if figure.look == Look::Reason { 4.0 } else { 0.0 };
        Self::new(name.chain(notes).chain(exact).collect(), PLACE_RADIUS + 4.0 + ring)
    }

    pub(super) fn of_link(link: &Link) -> Self {
        let is_number = |line: &str| line.chars().all(|sign| sign.is_ascii_digit() || sign == ',');
        let style = |line: &str| if is_number(line) { Style::Weight } else { Style::Note(Tone::Fact) };
        Self::new(link.words.iter().map(|line| (style(line), line.clone())).collect(), 3.0)
    }

    fn new(lines: Vec<(Style, String)>, reach: f64) -> Self {
        let width = lines.iter().map(|(style, line)| style.width(line)).fold(0.0, f64::max);
        let height = lines.iter().map(|(style, _)| style.line_height()).sum();
        Self { lines, area: Rect::around(Vector::default(), xy(width, height)), reach }
    }

    /// Spots round a node, each with how little we like it.
    fn spots_round(&self, centre: Vector) -> Vec<(Rect, f64)> {
        let size = self.area.size();
        let mut spots = Vec::new();
        for (further, dislike) in [(0.0, 0.0), (9.0, 0.5), (20.0, 1.4)] {
            let (side, corner) = (self.reach + further, 0.84 * self.reach + further);
            let mut add = |gap: Vector, lean: Vector, rank: f64| {
                spots.push((Rect::around(centre + gap + lean.stretched(size) * 0.5, size), dislike + rank));
            };
            for (sign, rank) in [(1.0, 0.0), (-1.0, 0.03)] {
                add(xy(0.0, sign * side), xy(0.0, sign), rank);
                add(xy(sign * (side + 1.0), 0.0), xy(sign, 0.0), rank + 0.08);
                for other in [1.0, -1.0] {
                    add(xy(other * corner, sign * corner), xy(other, sign), rank + 0.16);
                    add(xy(other * 6.0, sign * side), xy(other, sign), rank + 0.2);
                    add(xy(other * side, sign * 5.0), xy(other, sign), rank + 0.22);
                    add(xy(other * -12.0, sign * side), xy(other, sign), rank + 0.24);
                }
            }
        }
        spots
    }

    /// Spots on both sides of an arc, the middle first.
    fn spots_along(&self, line: &[Vector]) -> Vec<(Rect, f64)> {
        let (size, length) = (self.area.size(), Segment::along(line).map(Segment::length).sum::<f64>());
        let mut spots = vec![(Rect::around(line[0], size), OVERLAP)];
        for share in [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1] {
            let mut left = share * length;
            let Some(piece) = Segment::along(line).find(|piece| {
                left -= piece.length();
                left <= 0.0
            }) else {
                continue;
            };
            let way = (piece.1 - piece.0).unit();
            let distance = self.reach + (way.y.abs() * size.x + way.x.abs() * size.y) / 2.0;
            for side in [distance, -distance] {
                let centre = piece.1 + way * left + way.normal() * side;
                spots.push((Rect::around(centre, size), f64::abs(share - 0.5)));
            }
        }
        spots
    }
}

/// What the labels still run into.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Clashes {
    /// With nodes and other labels.
    pub(super) overlaps: usize,
    /// With arcs, and what else is less than ideal.
    blemishes: f64,
}

impl Clashes {
    pub(super) fn cost(self) -> f64 {
        OVERLAP * self.overlaps as f64 + self.blemishes
    }
}

/// Moves the labels, which are those of the nodes and then those of the arcs, to their best spots.
pub(super) fn place(labels: &mut [Label], centres: &[Vector], routes: &[Route]) -> Clashes {
    let lines: Vec<_> = routes.iter().map(Route::outline).collect();
    let mut obstacles = Obstacles::new(Rect::holding(centres.iter().chain(lines.iter().flatten()).copied()));
    for (node, &centre) in centres.iter().enumerate() {
        obstacles.add(Obstacle::Node(node), Rect::around(centre, Vector::default()).grown(2.0 * PLACE_RADIUS));
    }
    for (link, (line, route)) in lines.iter().zip(routes).enumerate() {
        Segment::along(line).for_each(|piece| obstacles.add_line(link, piece));
        obstacles
            .add(Obstacle::Head(route.neck.towards(route.tip, 0.4)), Rect::holding([route.neck, route.tip]).grown(5.0));
    }
    let mut clashes = vec![Clashes::default(); labels.len()];
    for round in 0..ROUNDS {
        for rank in 0..labels.len() {
            if labels[rank].lines.is_empty() {
                continue;
            }
            let spots = match centres.get(rank) {
                Some(&centre) => labels[rank].spots_round(centre),
                None => labels[rank].spots_along(&lines[rank - centres.len()]),
            };
            let near =
                obstacles.near(Rect::holding(spots.iter().flat_map(|(spot, _)| [spot.min, spot.max])).grown(4.0));
            let judge = Scorer { rank, near, labels, centres, yields: round > 0 };
            let Some((spot, clash)) = judge.best(&spots) else { continue };
            if round == 0 || spot.min != labels[rank].area.min {
                obstacles.add(Obstacle::Label(rank), spot);
            }
            (labels[rank].area, clashes[rank]) = (spot, clash);
        }
    }
    let sum =
        |a: Clashes, b: Clashes| Clashes { overlaps: a.overlaps + b.overlaps, blemishes: a.blemishes + b.blemishes };
    clashes.into_iter().fold(Clashes::default(), sum)
}

/// Rates the spots of one label.
struct Scorer<'a> {
    rank: usize,
    near: Vec<Obstacle>,
    labels: &'a [Label],
    centres: &'a [Vector],
    /// In the first round labels ignore each other, so that none is pushed aside by one that has a good second choice.
    yields: bool,
}

impl Scorer<'_> {
    fn best(&self, spots: &[(Rect, f64)]) -> Option<(Rect, Clashes)> {
        let mut best: Option<(Rect, Clashes)> = None;
        for &(spot, dislike) in spots {
            let limit = best.map_or(f64::INFINITY, |(_, clashes)| clashes.cost());
            best = self.rate(spot, dislike, limit).map(|clashes| (spot, clashes)).or(best);
        }
        best
    }

    /// None if the spot costs `limit` or more.
    fn rate(&self, spot: Rect, dislike: f64, limit: f64) -> Option<Clashes> {
        let mut clashes = Clashes { overlaps: 0, blemishes: dislike };
        let owner = self.centres.get(self.rank).map(|&centre| spot.distance(centre));
        let mut next_arc = 2.0;
        for &obstacle in &self.near {
            if clashes.cost() >= limit {
                return None;
            }
            match obstacle {
                Obstacle::Node(node) if node != self.rank => {
                    let body = Rect::around(self.centres[node], Vector::default()).grown(self.labels[node].reach - 3.0);
                    clashes.overlaps += usize::from(spot.overlaps(body));
                    if owner.is_some_and(|owner| spot.distance(self.centres[node]) < owner + 6.0) {
                        clashes.blemishes += 1.2;
                    }
                }
                Obstacle::Label(other) if self.yields && other != self.rank => {
                    let other = self.labels[other].area;
                    clashes.overlaps += usize::from(spot.overlaps(other.grown(1.0)));
                    clashes.blemishes += if spot.overlaps(other.grown(6.0)) { 0.6 } else { 0.0 };
                }
                Obstacle::Head(head) if spot.distance(head) < 5.0 => clashes.blemishes += 3.0,
                Obstacle::Arc(link, line) if link + self.centres.len() != self.rank && line.meets(spot.grown(1.5)) => {
                    // In a thicket no spot is clear, and a larger picture would not help.
                    clashes.blemishes += next_arc;
                    next_arc *= 0.3;
                }
                _ => {}
            }
        }
        (clashes.cost() < limit).then_some(clashes)
    }
}
