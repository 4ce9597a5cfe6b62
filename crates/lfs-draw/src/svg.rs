//! The scene as SVG. The page shows the same elements, and its script finds them by their ids and classes.

mod frame;

pub(crate) use self::frame::{document, heading, sample};
use crate::drawing::{Drawing, Head, Label, Route, Style};
use crate::geometry::{Rect, Vector, xy};
use crate::scene::{Look, Scene, Shape, Tone};
use crate::text::{brief, escape_markup};

pub(crate) const STYLE: &str = include_str!("../page/net.css");

/// Tokens are dots up to this number, as on a die.
const MOST_DOTS: u128 = 5;

/// The patterns of dots that places refer to.
pub(crate) fn definitions() -> String {
    let patterns: [&[(f64, f64)]; MOST_DOTS as usize + 1] = [
        &[],
        &[(0.0, 0.0)],
        &[(-6.0, 0.0), (6.0, 0.0)],
        &[(0.0, -6.5), (-6.0, 4.0), (6.0, 4.0)],
        &[(-5.5, -5.5), (5.5, -5.5), (-5.5, 5.5), (5.5, 5.5)],
        &[(-7.0, -7.0), (7.0, -7.0), (0.0, 0.0), (-7.0, 7.0), (7.0, 7.0)],
    ];
    let pattern = |dots: &&[(f64, f64)]| {
        let radius = if dots.len() == 1 { 5.0 } else { 3.8 };
        let circles: String =
            dots.iter().map(|(x, y)| format!(r#"<circle cx="{x}" cy="{y}" r="{radius}"/>"#)).collect();
        format!(r#"<g id="dots{}">{circles}</g>"#, dots.len())
    };
    format!("<defs>{}</defs>\n", patterns.iter().map(pattern).collect::<String>())
}

/// The net itself, in the drawing's coordinates: arcs at the back, words in front.
pub(crate) fn net(scene: &Scene, drawing: &Drawing) -> String {
    let mut out = String::new();
    for &(page, area) in &drawing.frames {
        let name = format!(r#"<text x="{:.1}" y="{:.1}">"#, area.min.x + 12.0, area.min.y + 20.0);
        out += &format!(
            "<g class=\"page\">{}{name}{}</text></g>\n",
            rect("", area, 6.0),
            escape_markup(&scene.pages[page])
        );
    }
    for (link, route) in scene.links.iter().zip(&drawing.routes) {
        let ends = format!("{} {}", scene.figures[link.from].key(), scene.figures[link.to].key());
        out += &format!("<g class=\"arc {}\" data-ends=\"{ends}\">{}</g>\n", class(link.look), arc(route));
    }
    for (figure, outline) in scene.figures.iter().zip(&drawing.outlines) {
        let title = format!("<title>{}</title>", escape_markup(&figure.name));
        let (shape, centre) = (shape(figure.shape, outline.half, figure.look, figure.number), pair(outline.centre));
        out += &format!("<g id=\"{}\" transform=\"translate({centre})\">{title}{shape}</g>\n", figure.key());
    }
    for (link, label) in scene.links.iter().zip(&drawing.weights).filter(|(_, label)| !label.lines.is_empty()) {
        out += &format!("<g class=\"label {}\">{}</g>\n", class(link.look), words(label, None));
    }
    for ((figure, label), outline) in scene.figures.iter().zip(&drawing.labels).zip(&drawing.outlines) {
        let (class, words) = (class(figure.look), words(label, Some(outline.centre)));
        out += &format!("<g id=\"{}-label\" class=\"label {class}\">{words}</g>\n", figure.key());
    }
    out
}

/// A node round the origin, with its number inside. `half` is half its size.
fn shape(shape: Shape, half: Vector, look: Look, number: u128) -> String {
    let (class, area) = (class(look), Rect::around(Vector::default(), half * 2.0));
    match shape {
        Shape::Place => {
            let (dots, digits) = if number <= MOST_DOTS { (number, String::new()) } else { (0, brief(number)) };
            let ring = (look == Look::Reason).then(|| format!(r#"<circle class="ring" r="{}"/>"#, half.x + 4.0));
            let body = ring.unwrap_or_default() + &format!(r#"<circle class="body" r="{}"/>"#, half.x);
            format!(r##"<g class="place {class}">{body}<use href="#dots{dots}"/><text y="4.3">{digits}</text></g>"##)
        }
        Shape::Box => {
            let count = if number == 0 { String::new() } else { format!("×{}", brief(number)) };
            let size = if count.chars().count() > 4 { " class=\"long\"" } else { "" };
            format!(r#"<g class="transition {class}">{}<text y="4"{size}>{count}</text></g>"#, rect("body", area, 3.0))
        }
        Shape::Bar => format!(r#"<g class="transition silent {class}">{}</g>"#, rect("body", area, 1.0)),
        Shape::Subpage => {
            format!(r#"<g class="subpage">{}{}</g>"#, rect("body", area, 3.0), rect("inner", area.grown(-4.0), 1.0))
        }
    }
}

fn rect(class: &str, area: Rect, rounding: f64) -> String {
    let (Vector { x, y }, Vector { x: width, y: height }) = (area.min, area.size());
    format!(r#"<rect class="{class}" x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="{rounding}"/>"#)
}

fn arc(route: &Route) -> String {
    let mut path = format!("M{}", pair(route.start));
    for (_, control, end) in route.curves().filter(|&(start, _, end)| (end - start).length() > 0.05) {
        path += &control.map_or_else(|| "L".to_owned(), |control| format!("Q{} ", pair(control)));
        path += &pair(end);
    }
    format!(r#"<path class="line" d="{path}"/>{}"#, head(route.head, route.neck, route.tip))
}

/// Drawn as a shape and not as a marker, since a marker cannot take its arc's colour in every viewer.
fn head(head: Head, neck: Vector, tip: Vector) -> String {
    let (middle, wing) = (neck.towards(tip, 0.5), (tip - neck).normal() * 0.42);
    match head {
        Head::Arrow => {
            format!(r#"<path class="arrow" d="M{}L{}L{}Z"/>"#, pair(tip), pair(neck + wing), pair(neck - wing))
        }
        Head::Ring => format!(r#"<circle class="stop" cx="{:.1}" cy="{:.1}" r="4"/>"#, middle.x, middle.y),
    }
}

/// Lines are flush with the side that faces the `owner`, so they stay close to it whatever the font's true width.
fn words(label: &Label, owner: Option<Vector>) -> String {
    let area = label.area;
    let away = owner.map_or_else(Vector::default, |owner| area.centre() - owner);
    let (anchor, share) = match away.x {
        ..-1.0 => ("end", 1.0),
        1.0.. => ("start", 0.0),
        _ => ("middle", 0.5),
    };
    let x = area.min.towards(area.max, share).x;
    // Badges go next to their node, so they come first in a label that hangs below it.
    let leads = |style: Style| style.is_badge() && away.y > 0.5 * area.size().y;
    let leading: f64 = label.lines.iter().filter(|(style, _)| leads(*style)).map(|(it, _)| it.line_height()).sum();
    let mut tops = [area.min.y + leading, area.min.y];
    let line = |(style, line): &(Style, String)| {
        let top = tops[usize::from(leads(*style))];
        tops[usize::from(leads(*style))] += style.line_height();
        if style.is_badge() {
            return badge(*style, line, xy(x - share * style.width(line), top));
        }
        let position = format!(r#"x="{x:.1}" y="{:.1}" text-anchor="{anchor}""#, top + 0.5 + 0.85 * style.size());
        format!(r#"<text class="{}" {position}>{}</text>"#, style_class(*style), escape_markup(line))
    };
    label.lines.iter().map(line).collect()
}

/// White words on a dark ground, from their top left `corner` on.
fn badge(style: Style, line: &str, corner: Vector) -> String {
    let area = Rect { min: corner + xy(0.0, 1.0), max: corner + xy(style.width(line), style.line_height() - 0.5) };
    let (class, baseline) = (style_class(style), area.centre() + xy(0.0, 0.35 * style.size()));
    let text = format!(r#"<text class="{class}" x="{:.1}" y="{:.1}">"#, baseline.x, baseline.y);
    rect(class, area, 5.0) + &text + &escape_markup(line) + "</text>"
}

fn style_class(style: Style) -> &'static str {
    match style {
        Style::Name => "name",
        Style::Weight => "weight",
        Style::Exact => "exact",
        Style::Note(Tone::Fact) => "fact",
        Style::Note(Tone::Colours) => "colours",
        Style::Note(Tone::Order) => "order",
        Style::Note(Tone::Tag) => "tag",
        Style::Note(Tone::Trouble) => "trouble",
    }
}

fn class(look: Look) -> &'static str {
    match look {
        Look::Plain => "plain",
        Look::Used => "used",
        Look::Idle => "idle",
        Look::Starved => "starved",
        Look::Blocking => "blocking",
        Look::Reason => "reason",
    }
}

fn pair(point: Vector) -> String {
    format!("{:.1} {:.1}", point.x, point.y)
}
