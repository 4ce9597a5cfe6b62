//! Puts a frame round each page of a diagram, and sets the frames side by side.

use super::Drawing;
use crate::geometry::{Rect, Vector, xy};
use crate::layout::shelve;
use crate::scene::Scene;
use crate::text::{self, NAME_SIZE};

/// The room inside a frame, above it for its name, and between two frames.
const PADDING: f64 = 14.0;
const HEADING: f64 = 22.0;
const GAP: f64 = 24.0;

/// Only now that the labels are set is it known how much room a page takes.
pub(super) fn add(scene: &Scene, drawing: &mut Drawing) {
    let page_of = |figure: usize| scene.figures[figure].page as usize;
    let pages = (0..scene.pages.len()).filter(|&page| (0..scene.figures.len()).any(|figure| page_of(figure) == page));
    let frame = |page: usize| {
        let Rect { min, max } = drawing.extent(scene, |figure| page_of(figure) == page).grown(PADDING);
        let right = min.x + 2.0 * PADDING + 1.1 * text::width(&scene.pages[page], NAME_SIZE);
        (page, Rect { min: min - xy(0.0, HEADING), max: xy(max.x.max(right), max.y) })
    };
    let frames: Vec<_> = pages.map(frame).collect();
    let sizes: Vec<_> = frames.iter().map(|(_, area)| area.size() + xy(GAP, GAP)).collect();
    for ((page, area), corner) in frames.into_iter().zip(shelve(&sizes)) {
        let by = corner - area.min;
        for figure in (0..scene.figures.len()).filter(|&figure| page_of(figure) == page) {
            drawing.outlines[figure].centre = drawing.outlines[figure].centre + by;
            shift(&mut drawing.labels[figure].area, by);
        }
        for link in (0..scene.links.len()).filter(|&link| page_of(scene.links[link].from) == page) {
            drawing.routes[link].shift(by);
            shift(&mut drawing.weights[link].area, by);
        }
        drawing.frames.push((page, Rect { min: corner, max: area.max + by }));
    }
    if !drawing.frames.is_empty() {
        drawing.bounds = Rect::holding(drawing.frames.iter().flat_map(|(_, area)| [area.min, area.max])).grown(4.0);
    }
}

fn shift(area: &mut Rect, by: Vector) {
    *area = Rect { min: area.min + by, max: area.max + by };
}
