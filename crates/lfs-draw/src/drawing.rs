//! The scene's geometry: a spot for each node, a path for each arc, and a place for each label where it hides nothing.

mod detour;
mod frames;
mod labels;
mod obstacles;
mod outline;
mod route;

use lfs_net::Budget;

pub(crate) use self::labels::{Label, Style};
pub(crate) use self::outline::Outline;
pub(crate) use self::route::{Head, Route};
use crate::geometry::{Rect, Vector, xy};
use crate::layout::{Layout, Sketch};
use crate::scene::Scene;

pub(crate) const PLACE_RADIUS: f64 = 18.0;

/// Half a transition's side.
const TRANSITION_RADIUS: f64 = 16.0;

/// Half the thickness of a silent transition.
const BAR_RADIUS: f64 = 5.0;

/// The factors by which a layout is stretched to make room for labels. They are wide, so width comes first.
const STRETCHES: [Vector; 10] = [
    xy(1.0, 1.0),
    xy(1.15, 1.1),
    xy(1.35, 1.2),
    xy(1.6, 1.35),
    xy(1.9, 1.55),
    xy(2.3, 1.8),
    xy(2.9, 2.2),
    xy(3.7, 2.8),
    xy(5.0, 3.8),
    xy(7.0, 5.5),
];

#[derive(Debug)]
pub(crate) struct Drawing {
    /// One for each figure of the scene.
    pub(crate) outlines: Vec<Outline>,
    /// One for each figure.
    pub(crate) labels: Vec<Label>,
    /// One for each link.
    pub(crate) routes: Vec<Route>,
    /// One for each link; that of weight 1 has no lines.
    pub(crate) weights: Vec<Label>,
    /// The named pages, each with its number.
    pub(crate) frames: Vec<(usize, Rect)>,
    pub(crate) bounds: Rect,
}

impl Drawing {
    pub(crate) fn new(scene: &Scene, lay_out: fn(&Sketch, &Budget) -> Layout, budget: &Budget) -> Self {
        let labels: Vec<_> = scene.figures.iter().map(Label::of_figure).collect();
        let layout = lay_out(&Sketch::new(scene, labels.iter().map(|label| label.area.size())), budget);
        let attempt = |stretch: Vector| {
            let (drawing, clashes) = Self::stretched(scene, layout.clone(), stretch, labels.clone());
            // A larger picture has smaller letters once it is fitted to a screen.
            (clashes.cost() + 0.25 * (stretch.x - 1.0) * labels.len() as f64, clashes, drawing)
        };
        let mut best = attempt(STRETCHES[0]);
        for &stretch in STRETCHES[1..].iter().take_while(|_| budget.check().is_ok()) {
            let next = attempt(stretch);
            if next.0 < best.0 {
                best = next;
            } else if best.1.overlaps == 0 && next.0 > 1.3 * best.0 {
                break;
            }
        }
        frames::add(scene, &mut best.2);
        best.2
    }

    fn stretched(scene: &Scene, mut layout: Layout, by: Vector, mut labels: Vec<Label>) -> (Self, labels::Clashes) {
        layout.stretch(by, scene.links.iter().map(|link| (link.from, link.to)));
        let outlines = Outline::all(scene, &layout);
        let routes = route::all(scene, &layout, &outlines);
        labels.extend(scene.links.iter().map(Label::of_link));
        let clashes = labels::place(&mut labels, &layout.centres, &routes);
        let weights = labels.split_off(scene.figures.len());
        let mut drawing = Self { outlines, labels, routes, weights, frames: Vec::new(), bounds: Rect::default() };
        drawing.bounds = drawing.extent(scene, |_| true).grown(12.0);
        (drawing, clashes)
    }

    /// The room that some figures take, with their labels and the arcs that leave them.
    fn extent(&self, scene: &Scene, counts: impl Fn(usize) -> bool) -> Rect {
        let figures = (0..scene.figures.len()).filter(|&figure| counts(figure));
        let links = (0..scene.links.len()).filter(|&link| counts(scene.links[link].from));
        let nodes = figures.clone().map(|it| Rect::around(self.outlines[it].centre, xy(2.0, 2.0) * PLACE_RADIUS));
        let labels = figures.map(|figure| &self.labels[figure]).chain(links.clone().map(|link| &self.weights[link]));
        let boxes = nodes.chain(labels.filter(|label| !label.lines.is_empty()).map(|label| label.area));
        let corners = boxes.flat_map(|area| [area.min, area.max]);
        Rect::holding(corners.chain(links.flat_map(|link| self.routes[link].outline())))
    }
}
