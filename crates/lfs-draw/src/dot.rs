//! The scene as DOT, for Graphviz.

mod pinned;

use dot_writer::{Attributes, DotWriter, Scope};
use lfs_net::ArcKind;

use crate::drawing::Drawing;
use crate::scene::{Caption, Figure, Key, Link, Look, Scene, Shape, Tone};
use crate::text::{escape_markup, grouped, name_lines, wrap};

const FONT: &str = "Helvetica";
const INK: &str = "#1f2933";
const FAINT: &str = "#7b8794";
const ORDER: &str = "#17508f";
const TAG: &str = "#6b3fa0";
const TROUBLE: &str = "#b3360b";

/// Graphviz's layered layout can take minutes on more arcs, so they go to its stress layout.
const MOST_LAYERED_ARCS: usize = 300;

/// That one is quadratic, so more nodes go to its multilevel one.
const MOST_STRESSED_NODES: usize = 500;

/// How to write DOT.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct DotOptions {
    /// Pins nodes and arcs where the editor put them, or else where the SVG has them. Otherwise Graphviz decides.
    pub keep_positions: bool,
    /// Writes all of a large net, and not only its [`Part`](crate::Part).
    pub whole_net: bool,
}

/// What Graphviz may not move.
#[derive(Clone, Copy)]
pub(crate) enum Pins<'a> {
    None,
    /// The nodes keep the editor's positions, in a net that is too large for a drawing.
    Nodes,
    /// Nodes, arcs and labels stay where this drawing has them.
    All(&'a Drawing),
}

pub(crate) fn write(scene: &Scene, pins: Pins) -> String {
    // dot-writer panics when a write fails, which one to memory does not.
    let mut bytes = Vec::new();
    {
        let mut writer = DotWriter::from(&mut bytes);
        let mut graph = writer.digraph();
        set_defaults(&mut graph, scene, pins);
        for (index, figure) in scene.figures.iter().enumerate() {
            let mut node = graph.node_named(figure.key());
            match pins {
                Pins::All(drawing) => pinned::shape_figure(&mut *node, figure, drawing, index),
                _ => shape_figure(&mut *node, figure),
            }
            if let (Pins::Nodes, Some(position)) = (pins, figure.position) {
                // The words are inside these nodes, so they need more room than the editor's.
                node.set("pos", &format!("{:.1},{:.1}", 2.0 * position.x, -2.0 * position.y), true);
            }
            paint_figure(&mut *node, figure);
        }
        if matches!(pins, Pins::None) {
            group_pages(&mut graph, scene);
        }
        for (index, link) in scene.links.iter().enumerate() {
            let edge = graph.edge(scene.figures[link.from].key(), scene.figures[link.to].key());
            let mut attributes = link_attributes(link);
            if let Pins::All(drawing) = pins {
                attributes.extend(pinned::link_attributes(drawing, index));
            }
            if !attributes.is_empty() {
                set_all(&mut edge.attributes(), &attributes);
            }
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

fn set_defaults(graph: &mut Scope, scene: &Scene, pins: Pins) {
    let engine: &[_] = match pins {
        Pins::All(_) | Pins::Nodes => &[("layout", "nop2")],
        _ if scene.links.len() <= MOST_LAYERED_ARCS => &[("ranksep", "0.35"), ("nodesep", "0.3"), ("pack", "16")],
        _ if scene.figures.len() <= MOST_STRESSED_NODES => {
            &[("layout", "neato"), ("overlap", "false"), ("sep", "+12"), ("outputorder", "edgesfirst")]
        }
        _ => &[("layout", "sfdp"), ("overlap", "false"), ("outputorder", "edgesfirst")],
    };
    let label = caption(&scene.caption);
    let heading = [("label", label.as_str()), ("labelloc", "b"), ("labeljust", "l"), ("pad", "0.2")];
    let font = [("fontname", FONT), ("fontsize", "11"), ("fontcolor", INK)];
    set_all(&mut graph.graph_attributes(), &[engine, &heading, &font].concat());
    let shape = [("color", INK), ("style", "filled"), ("fillcolor", "white"), ("height", "0.4"), ("width", "0.4")];
    set_all(&mut graph.node_attributes(), &[&font[..], &shape].concat());
    set_all(&mut graph.edge_attributes(), &[&font[..], &[("color", "#52606d"), ("arrowsize", "0.8")]].concat());
}

fn group_pages(graph: &mut Scope, scene: &Scene) {
    for (page, name) in (0..).zip(&scene.pages) {
        let mut cluster = graph.cluster();
        set_all(&mut cluster.graph_attributes(), &[("label", &*escape(name)), ("labelloc", "t"), ("color", FAINT)]);
        scene.figures.iter().filter(|figure| figure.page == page).for_each(|it| drop(cluster.node_named(it.key())));
    }
}

/// Graphviz keeps arcs clear of nodes but not of labels outside them, so all words go inside, but for a bar's.
fn shape_figure(node: &mut impl Attributes, figure: &Figure) {
    let number = match (figure.is_place(), figure.number) {
        (_, 0) => None,
        (true, tokens @ 1..=4) => Some("●".repeat(tokens as usize)),
        (true, tokens) => Some(format!("{} ●", grouped(tokens))),
        (false, count) => Some(format!("×{}", grouped(count))),
    };
    let plain = name_lines(&figure.name, 28).into_iter().chain(number.as_deref()).map(|line| (Tone::Fact, line));
    let words: Vec<_> = plain.chain(figure.notes.iter().map(|(tone, note)| (*tone, note.as_str()))).collect();
    set_all(node, &[("shape", if figure.is_place() { "ellipse" } else { "box" })]);
    if figure.shape == Shape::Bar {
        set_all(node, &[("label", ""), ("width", "0.5"), ("height", "0.12")]);
    }
    set_words(node, if figure.shape == Shape::Bar { "xlabel" } else { "label" }, &words);
}

/// Only a label in Graphviz's HTML can set the order apart, in white on dark and first.
fn set_words(node: &mut impl Attributes, attribute: &str, words: &[(Tone, &str)]) {
    let markup = |line: &str| escape_markup(&line.replace('\\', "\\\\"));
    let badge = |&(tone, line): &(Tone, &str)| {
        let (ground, size) = [(Tone::Order, (ORDER, 14)), (Tone::Tag, (TAG, 11))].iter().find(|it| it.0 == tone)?.1;
        let text = format!(r#"<font color="white" point-size="{size}"><b>{}</b></font>"#, markup(line));
        Some(format!(r#"<tr><td bgcolor="{ground}">{text}</td></tr>"#))
    };
    let badges: String = words.iter().filter_map(badge).collect();
    let plain = words.iter().filter(|word| badge(word).is_none()).map(|&(_, line)| line);
    if badges.is_empty() {
        node.set(attribute, &lines(plain), true);
    } else {
        let rest: String = plain.map(|line| format!("<tr><td>{}</td></tr>", markup(line))).collect();
        node.set(
            attribute,
            &format!(r#"<<table border="0" cellspacing="0" cellpadding="1">{badges}{rest}</table>>"#),
            false,
        );
    }
}

fn lines<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    lines.map(escape).collect::<Vec<_>>().join("\\n")
}

fn paint_figure(node: &mut impl Attributes, figure: &Figure) {
    let trouble = [("color", TROUBLE), ("fillcolor", "#ffe8d9"), ("penwidth", "2.2")];
    let mut paint = match figure.look {
        Look::Plain => Vec::new(),
        Look::Used => vec![("fillcolor", "#d6e8fb")],
        Look::Idle => vec![("color", FAINT), ("fontcolor", FAINT), ("style", "filled,dotted")],
        Look::Starved | Look::Blocking => [&trouble[..], &[("style", "filled,dashed")]].concat(),
        Look::Reason => [&trouble[..], &[("peripheries", "2")]].concat(),
    };
    if figure.shape == Shape::Bar {
        paint.retain(|(name, _)| *name != "fillcolor");
        paint.push(("fillcolor", if figure.look == Look::Idle { FAINT } else { "black" }));
    }
    paint.extend((figure.shape == Shape::Subpage).then_some(("peripheries", "2")));
    set_all(node, &paint);
}

fn link_attributes(link: &Link) -> Vec<(&'static str, String)> {
    let look: &[_] = match link.look {
        Look::Idle => &[("color", FAINT), ("style", "dotted")],
        Look::Blocking => &[("color", TROUBLE), ("style", "dashed"), ("penwidth", "2")],
        _ => &[],
    };
    let head = (link.kind == ArcKind::Inhibitor).then_some(&("arrowhead", "odot"));
    let weight = (!link.words.is_empty()).then(|| ("label", lines(link.words.iter().map(String::as_str))));
    look.iter().chain(head).map(|&(name, value)| (name, value.to_owned())).chain(weight).collect()
}

/// Heading and legend, as lines that are flush left.
fn caption(caption: &Caption) -> String {
    let mut paragraphs = vec![caption.title.clone()];
    paragraphs.extend(caption.verdict.iter().map(|verdict| format!("{} {}", verdict.outcome.sign(), verdict.text)));
    paragraphs.extend(caption.sequence.clone());
    paragraphs.push(caption.classes.join(" · "));
    paragraphs.extend(caption.notes.iter().cloned());
    let heading = paragraphs.iter().flat_map(|paragraph| wrap(paragraph, 110)).map(escape);
    let legend = caption.legend.iter().map(|(key, meaning)| format!("    {}: {meaning}", sign(*key)));
    let legend = (!caption.legend.is_empty()).then(|| "\\lLegend".to_owned()).into_iter().chain(legend);
    heading.chain(legend).fold("\\l".to_owned(), |text, line| text + &line + "\\l")
}

fn sign(key: Key) -> &'static str {
    match key {
        Key::Tokens => "round, ●",
        Key::Transition(Look::Used) => "box, ×2",
        Key::Transition(Look::Idle) => "dotted box",
        Key::Transition(Look::Starved) => "dashed box",
        Key::Transition(_) => "box",
        Key::Place(Look::Reason) => "double ring",
        Key::Place(_) => "dashed ring",
        Key::Positions => "#1 #4",
        Key::Silent => "black bar",
        Key::Subpage => "double box",
        Key::Inhibitor => "line that ends in a circle",
    }
}

/// dot-writer escapes nothing, and Graphviz reads both backslash codes and entities in a label.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

fn set_all(target: &mut impl Attributes, attributes: &[(&str, impl AsRef<str>)]) {
    for (name, value) in attributes {
        target.set(name, value.as_ref(), true);
    }
}
