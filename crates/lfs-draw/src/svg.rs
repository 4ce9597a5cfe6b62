//! The scene as SVG. The page shows the same elements, and its script finds them by their ids and classes.

mod frame;

pub(crate) use self::frame::{document, heading, sample};
use crate::drawing::{Drawing, Head, Label, PLACE_RADIUS, Route, Style, TRANSITION_RADIUS};
use crate::geometry::{Vector, xy};
use crate::scene::{Look, Scene, Tone};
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
    for (link, route) in scene.links.iter().zip(&drawing.routes) {
        let ends = format!("{} {}", scene.figures[link.from].key(), scene.figures[link.to].key());
        out += &format!("<g class=\"arc {}\" data-ends=\"{ends}\">{}</g>\n", class(link.look), arc(route));
    }
    for (figure, &centre) in scene.figures.iter().zip(&drawing.centres) {
        let title = format!("<title>{}</title>", escape_markup(&figure.name));
        let shape = shape(figure.is_place(), figure.look, figure.number);
        out += &format!("<g id=\"{}\" transform=\"translate({})\">{title}{shape}</g>\n", figure.key(), pair(centre));
    }
    let weights = scene.links.iter().map(|link| link.look).zip(&drawing.weights).map(|(look, it)| (look, it, None));
    let names = scene.figures.iter().zip(&drawing.labels).zip(&drawing.centres);
    let names = names.map(|((figure, label), &centre)| (figure.look, label, Some(centre)));
    for (look, label, owner) in weights.chain(names).filter(|(_, label, _)| !label.lines.is_empty()) {
        out += &format!("<g class=\"label {}\">{}</g>\n", class(look), words(label, owner));
    }
    out
}

/// A node round the origin, with its number inside.
fn shape(is_place: bool, look: Look, number: u128) -> String {
    let class = class(look);
    if is_place {
        let (dots, digits) = if number <= MOST_DOTS { (number, String::new()) } else { (0, brief(number)) };
        let ring = if look == Look::Reason {
            format!(r#"<circle class="ring" r="{}"/>"#, PLACE_RADIUS + 4.0)
        } else {
            String::new()
        };
        let body = format!(r#"<circle class="body" r="{PLACE_RADIUS}"/>"#);
        format!(r##"<g class="place {class}">{ring}{body}<use href="#dots{dots}"/><text y="4.3">{digits}</text></g>"##)
    } else {
        let count = if number == 0 { String::new() } else { format!("×{}", brief(number)) };
        let size = if count.chars().count() > 4 { " class=\"long\"" } else { "" };
        let (corner, side) = (-TRANSITION_RADIUS, 2.0 * TRANSITION_RADIUS);
        let body = format!(r#"<rect class="body" x="{corner}" y="{corner}" width="{side}" height="{side}" rx="3"/>"#);
        format!(r#"<g class="transition {class}">{body}<text y="4"{size}>{count}</text></g>"#)
    }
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
    let (anchor, x) = match owner.map_or(0.0, |owner| area.centre().x - owner.x) {
        ..-1.0 => ("end", area.max.x),
        1.0.. => ("start", area.min.x),
        _ => ("middle", area.centre().x),
    };
    let mut top = area.min.y;
    let line = |(style, line): &(Style, String)| {
        let baseline = xy(x, top + 0.5 + 0.85 * style.size());
        top += style.line_height();
        let class = match style {
            Style::Name => "name",
            Style::Weight => "weight",
            Style::Exact => "exact",
            Style::Note(Tone::Fact) => "fact",
            Style::Note(Tone::Order) => "order",
            Style::Note(Tone::Trouble) => "trouble",
        };
        let position = format!(r#"x="{:.1}" y="{:.1}" text-anchor="{anchor}""#, baseline.x, baseline.y);
        format!(r#"<text class="{class}" {position}>{}</text>"#, escape_markup(line))
    };
    label.lines.iter().map(line).collect()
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
