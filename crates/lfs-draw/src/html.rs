//! The page: the SVG's net, the data to replay δ on it, and the script and style of the `page` folder, in one file.

mod data;

use crate::drawing::Drawing;
use crate::run::Run;
use crate::scene::{Caption, Key, Look, Scene};
use crate::text::escape_markup;
use crate::{Verdict, gantt, svg};

const TEMPLATE: &str = include_str!("../page/page.html");
const STYLE: &str = include_str!("../page/page.css");

/// Each comes after those that it imports, so that they can be joined into one module without their imports.
const SCRIPTS: &[&str] = &[
    include_str!("../page/script/dom.js"),
    include_str!("../page/script/numbers.js"),
    include_str!("../page/script/sequence.js"),
    include_str!("../page/script/replay.js"),
    include_str!("../page/script/timed.js"),
    include_str!("../page/script/gantt.js"),
    include_str!("../page/script/overview.js"),
    include_str!("../page/script/viewport.js"),
    include_str!("../page/script/colours.js"),
    include_str!("../page/script/figures.js"),
    include_str!("../page/script/panel.js"),
    include_str!("../page/script/strip.js"),
    include_str!("../page/script/curve.js"),
    include_str!("../page/script/plot.js"),
    include_str!("../page/script/controls.js"),
    include_str!("../page/script/search.js"),
    include_str!("../page/script/main.js"),
];

pub(crate) fn page(run: &Run, scene: &Scene, drawing: &Drawing) -> String {
    let caption = &scene.caption;
    let (corner, size) = (drawing.bounds.min, drawing.bounds.size());
    let slot = |name: &str| match name {
        "title" => escape_markup(caption.title_or_default()),
        "style" => format!("<style>\n{}{}{STYLE}</style>", svg::STYLE, gantt::STYLE),
        "verdict" => caption.verdict.as_ref().map(verdict).unwrap_or_default(),
        "remarks" => list("classes", &caption.classes) + &list("notes", &caption.notes),
        "bounds" => format!("{:.1} {:.1} {:.1} {:.1}", corner.x, corner.y, size.x, size.y),
        "net" => svg::definitions() + &svg::net(scene, drawing),
        "schedule" => run.annotation.chart.as_ref().map(|chart| schedule(run, chart)).unwrap_or_default(),
        "legend" => legend(caption),
        "data" => data::json(run, scene),
        "script" => script(),
        _ => unreachable!("the template has no slot {name}"),
    };
    // One pass over the template alone, so that a user's text is never searched for slots.
    let mut parts = TEMPLATE.split("{{");
    let mut page = parts.next().unwrap_or_default().to_owned();
    for (name, rest) in parts.filter_map(|part| part.split_once("}}")) {
        page += &slot(name);
        page += rest;
    }
    page
}

fn schedule(run: &Run, chart: &gantt::Chart) -> String {
    let (elements, [width, height]) = gantt::elements(run.net, chart);
    format!(
        "<section id=\"schedule\"><svg id=\"gantt\" class=\"net\" viewBox=\"0 0 {width} {height}\" role=\"img\" \
         aria-label=\"The schedule\">\n{elements}</svg></section>"
    )
}

fn script() -> String {
    let lines = SCRIPTS.iter().flat_map(|script| script.lines());
    lines.filter(|line| !line.starts_with("import ")).flat_map(|line| [line, "\n"]).collect()
}

fn verdict(verdict: &Verdict) -> String {
    let (class, sign, text) = (verdict.outcome.class(), verdict.outcome.sign(), escape_markup(&verdict.text));
    format!("<p id=\"verdict\" class=\"{class}\">{sign} {text}</p>")
}

fn list(id: &str, items: &[String]) -> String {
    let items: String = items.iter().map(|item| format!("<li>{}</li>", escape_markup(item))).collect();
    format!("<ul id=\"{id}\">{items}</ul>\n")
}

/// The numbers in the page's nodes change with each firing, so two entries read differently here.
fn legend(caption: &Caption) -> String {
    let entry = |class: &str, key: Key, meaning: &str| {
        let sample = svg::sample(key);
        format!(
            "<li><svg class=\"net {class}\" viewBox=\"-15 -15 30 30\" aria-hidden=\"true\">{sample}</svg>{meaning}</li>\n"
        )
    };
    let entries = caption.legend.iter().map(|(key, meaning)| match key {
        Key::Tokens => entry("", *key, "place, with its tokens"),
        Key::Transition(Look::Used) => entry("", *key, "transition, with the firings left"),
        _ => entry("at-end", *key, meaning),
    });
    let mut out: String = entries.collect();
    out += &entry("enabled", Key::Transition(Look::Plain), "enabled");
    if caption.legend.iter().any(|(key, _)| *key == Key::Positions) {
        out += &entry("next", Key::Transition(Look::Plain), "fires next");
    }
    out
}
