//! The attributes that hold nodes, arcs and labels where a drawing has them.

use dot_writer::Attributes;

use super::{set_all, set_words};
use crate::drawing::{Drawing, Style};
use crate::geometry::Vector;
use crate::scene::{Figure, Shape, Tone};
use crate::text::brief;

const POINTS_PER_INCH: f64 = 72.0;

pub(super) fn shape_figure(node: &mut impl Attributes, figure: &Figure, drawing: &Drawing, index: usize) {
    let inside = match (figure.shape, figure.number) {
        (_, 0) | (Shape::Bar, _) => String::new(),
        (Shape::Place, tokens @ 1..=2) => "●".repeat(tokens as usize),
        (Shape::Place, tokens) => brief(tokens),
        (_, count) => format!("×{}", brief(count)),
    };
    let (outline, label) = (drawing.outlines[index], &drawing.labels[index]);
    let [width, height] = [outline.half.x, outline.half.y].map(|half| format!("{:.3}", 2.0 * half / POINTS_PER_INCH));
    let shape = if figure.is_place() { "circle" } else { "box" };
    set_all(
        node,
        &[("shape", shape), ("fixedsize", "true"), ("width", &width), ("height", &height), ("label", &inside)],
    );
    let tone = |style: Style| if let Style::Note(tone) = style { tone } else { Tone::Fact };
    set_words(node, "xlabel", &label.lines.iter().map(|(style, line)| (tone(*style), &**line)).collect::<Vec<_>>());
    set_all(node, &[("xlp", spot(drawing, label.area.centre())), ("pos", spot(drawing, outline.centre))]);
}

pub(super) fn link_attributes(drawing: &Drawing, index: usize) -> Vec<(&'static str, String)> {
    let (route, weight) = (&drawing.routes[index], &drawing.weights[index]);
    let mut spline = format!("e,{} {}", spot(drawing, route.tip), spot(drawing, route.start));
    for (start, control, end) in route.curves() {
        let control = control.unwrap_or(start.towards(end, 0.5));
        // Graphviz takes cubic curves only.
        for point in [start.towards(control, 2.0 / 3.0), end.towards(control, 2.0 / 3.0), end] {
            spline = spline + " " + &spot(drawing, point);
        }
    }
    let weight = (!weight.lines.is_empty()).then(|| ("lp", spot(drawing, weight.area.centre())));
    [("pos", spline)].into_iter().chain(weight).collect()
}

/// Graphviz's y axis points up.
fn spot(drawing: &Drawing, point: Vector) -> String {
    format!("{:.1},{:.1}", point.x - drawing.bounds.min.x, drawing.bounds.max.y - point.y)
}
