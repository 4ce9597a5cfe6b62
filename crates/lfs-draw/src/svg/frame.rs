//! A whole SVG document: the caption above the net, and the legend below it.

use super::{STYLE, badge, definitions, head, net, pair, shape};
use crate::drawing::{Drawing, Head, Outline, Style};
use crate::geometry::{Vector, xy};
use crate::scene::{Caption, Key, Look, Scene, Shape, Tone};
use crate::text::{self, escape_markup, wrap};

const MARGIN: f64 = 20.0;

/// The words round the net are set for a width in this range. On a wider net they are enlarged, to stay legible
/// when it is fitted to a screen.
const TEXT_WIDTH: (f64, f64) = (520.0, 1100.0);

pub(crate) fn document(scene: &Scene, drawing: &Drawing) -> String {
    let size = drawing.bounds.size();
    let inner = size.x.max(TEXT_WIDTH.0).max(0.6 * size.y);
    let zoom = (inner / TEXT_WIDTH.1).max(1.0);
    let (heading, above) = heading(&scene.caption, inner / zoom);
    let (legend, below) = legend(&scene.caption, inner / zoom);
    let margin = MARGIN * zoom;
    let (width, height) = ((inner + 2.0 * margin).ceil(), (size.y + (above + below) * zoom + 2.0 * margin).ceil());
    let top = margin + above * zoom;
    let group = |at: Vector, zoom: f64, content: &str| {
        format!("<g transform=\"translate({}) scale({zoom:.3})\">\n{content}</g>\n", pair(at))
    };
    [
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"net at-end\" ",
        &format!("width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"img\">\n"),
        &format!("<title>{}</title>\n<style>\n{STYLE}</style>\n", escape_markup(scene.caption.title_or_default())),
        &definitions(),
        &format!("<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n"),
        &group(xy(margin, margin), zoom, &heading),
        &group(xy((width - size.x) / 2.0, top) - drawing.bounds.min, 1.0, &net(scene, drawing)),
        &group(xy(margin, top + size.y), zoom, &legend),
        "</svg>\n",
    ]
    .concat()
}

/// The elements, and their height.
pub(crate) fn heading(caption: &Caption, width: f64) -> (String, f64) {
    let mut paragraphs = vec![("title".to_owned(), 18.0, caption.title.clone())];
    paragraphs.extend(caption.verdict.iter().map(|verdict| {
        (format!("verdict {}", verdict.outcome.class()), 14.0, format!("{} {}", verdict.outcome.sign(), verdict.text))
    }));
    paragraphs.extend(caption.sequence.iter().map(|sequence| ("sequence".to_owned(), 13.0, sequence.clone())));
    let remarks = [caption.classes.join(" · ")].into_iter().chain(caption.notes.iter().cloned());
    paragraphs.extend(remarks.map(|remark| ("remark".to_owned(), 12.0, remark)));
    let (mut out, mut height) = (String::new(), 0.0);
    for (class, size, paragraph) in paragraphs.iter().filter(|(_, _, paragraph)| !paragraph.is_empty()) {
        // The larger sizes are bold.
        let room = if *size > 13.0 { width / 1.09 } else { width };
        let fits = |lines: &Vec<&str>| lines.iter().all(|line| text::width(line, *size) <= room);
        let mut attempts = (8..(2.6 * width / size) as usize).rev().step_by(3).map(|columns| wrap(paragraph, columns));
        for line in attempts.find(fits).unwrap_or_else(|| vec![paragraph]) {
            out += &format!("<text class=\"{class}\" y=\"{:.1}\">{}</text>\n", height + size, escape_markup(line));
            height += 1.3 * size;
        }
        height += 4.0;
    }
    (out, if height > 0.0 { height + 8.0 } else { 0.0 })
}

/// The elements, and their height.
fn legend(caption: &Caption, width: f64) -> (String, f64) {
    const ROW: f64 = 28.0;
    if caption.legend.is_empty() {
        return (String::new(), 0.0);
    }
    let mut out = format!("<path class=\"rule\" d=\"M0 10H{width:.1}\"/>\n");
    let mut next = xy(0.0, 32.0);
    for (key, meaning) in &caption.legend {
        let length = 32.0 + text::width(meaning, 12.0);
        if next.x + length > width {
            next = xy(0.0, next.y + ROW);
        }
        let words = format!("<text class=\"remark\" x=\"18\" y=\"4\">{meaning}</text>");
        out += &format!("<g transform=\"translate({})\">{}{words}</g>\n", pair(next + xy(14.0, 0.0)), sample(*key));
        next.x += length + 18.0;
    }
    (out, next.y + 8.0)
}

/// What a legend shows for `key`, within 14 units of the origin.
pub(crate) fn sample(key: Key) -> String {
    let small = |of: Shape, look: Look, number: u128| {
        format!("<g transform=\"scale(0.6)\">{}</g>", shape(of, Outline::of(of).half, look, number))
    };
    match key {
        Key::Tokens => small(Shape::Place, Look::Plain, 1),
        Key::Place(look) => small(Shape::Place, look, 0),
        Key::Transition(look) => small(Shape::Box, look, if look == Look::Used { 2 } else { 0 }),
        Key::Silent => small(Shape::Bar, Look::Plain, 0),
        Key::Subpage => small(Shape::Subpage, Look::Plain, 0),
        Key::Positions => {
            format!(r#"<g class="label">{}</g>"#, badge(Style::Note(Tone::Order), "#3", xy(-13.5, -10.0)))
        }
        Key::Inhibitor => {
            let head = head(Head::Ring, xy(3.0, 0.0), xy(12.0, 0.0));
            format!(r#"<g class="arc"><path class="line" d="M-13 0H3"/>{head}</g>"#)
        }
    }
}
