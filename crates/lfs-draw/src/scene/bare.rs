//! The figures and links of a scene before the answer is put on them: those of the net, or of its coloured diagram.

use lfs_net::{ArcKind, Diagram, DrawnNode, Node, NodeId, PlaceId, Point, TransitionId};

use super::{Figure, Link, Look, Selection, Shape, Tone};
use crate::run::Run;
use crate::text::{counted, grouped, name_lines, printable};

/// Longer names are cut: nobody reads them in a picture, and they would push everything else apart.
const LONGEST_NAME: usize = 200;

/// The same for a guard or the inscription of an arc, which can be a whole program.
const LONGEST_INSCRIPTION: usize = 60;

/// What the editors write for a token without a colour, and for a guard that always holds.
const SAYS_NOTHING: [&str; 10] = ["", "()", "1", "1`()", "1'dot", "1'(dot)", "dot", "UNIT", "true", "[true]"];

pub(super) fn of_net(run: &Run, selection: &Selection) -> (Vec<Figure>, Vec<Link>) {
    let net = run.net;
    let nodes = net.places().map(NodeId::from).chain(net.transitions().map(NodeId::from));
    let figure = |node: NodeId| {
        let mut figure = Figure::new(node, net.node(node));
        if run.namesakes.has(node) {
            figure.notes.push((Tone::Fact, format!("id {}", printable(net.node(node).id(), LONGEST_INSCRIPTION))));
        }
        if let NodeId::Place(place) = node {
            figure.notes.extend(net.capacity(place).map(|most| (Tone::Fact, format!("capacity {}", grouped(most)))));
        }
        figure
    };
    let mut figures: Vec<_> = nodes.filter(|&node| selection.has(node)).map(figure).collect();
    let rank = |node: NodeId| figures.binary_search_by_key(&node, |figure| figure.node).ok();
    let link = |arc: lfs_net::Arc| {
        let words = Vec::from_iter((arc.weight > 1).then(|| grouped(arc.weight)));
        Some(Link::new(arc.kind, rank(arc.place.into())?, rank(arc.transition.into())?, words, net.bends(arc)))
    };
    let drawn = net.arcs().filter(|arc| selection.has(arc.transition) && selection.has(arc.place));
    let links: Vec<_> = drawn.filter_map(link).collect();
    note_hidden_arcs(run, &mut figures, &links);
    (figures, links)
}

pub(super) fn of_diagram(diagram: &Diagram) -> (Vec<Figure>, Vec<Link>) {
    let places = diagram.places.iter().enumerate().map(|(rank, drawn)| (PlaceId::new(rank).into(), drawn));
    let transitions = diagram.transitions.iter().enumerate().map(|(rank, it)| (TransitionId::new(rank).into(), it));
    let figure = |(node, drawn): (NodeId, &DrawnNode)| {
        let mut figure = Figure::new(node, &drawn.node);
        figure.copies = drawn.copies.as_ref().map_or(0..0, |copies| copies.indices());
        figure.colours.clone_from(&drawn.copies);
        if drawn.copies.is_none() && !figure.is_place() {
            figure.shape = Shape::Subpage;
        }
        figure.notes.extend(inscription(&drawn.inscription).into_iter().map(|line| (Tone::Fact, line)));
        figure
    };
    let links = diagram.arcs.iter().map(|arc| {
        Link::new(arc.kind, arc.place, diagram.places.len() + arc.transition, inscription(&arc.inscription), &arc.bends)
    });
    (places.chain(transitions).map(figure).collect(), links.collect())
}

impl Figure {
    fn new(node: NodeId, drawn: &Node) -> Self {
        let (shape, index) = match node {
            NodeId::Place(place) => (Shape::Place, place.index()),
            NodeId::Transition(it) => (if drawn.is_silent() { Shape::Bar } else { Shape::Box }, it.index()),
        };
        Self {
            node,
            copies: index..index + 1,
            colours: None,
            id: drawn.id().to_owned(),
            name: printable(drawn.label(), LONGEST_NAME),
            shape,
            position: drawn.position(),
            page: drawn.page(),
            is_marked: false,
            number: 0,
            look: Look::Plain,
            notes: Vec::new(),
        }
    }
}

impl Link {
    fn new(kind: ArcKind, place: usize, transition: usize, words: Vec<String>, bends: &[Point]) -> Self {
        let (from, to) = if kind == ArcKind::Output { (transition, place) } else { (place, transition) };
        Self { kind, from, to, words, bends: bends.to_vec(), look: Look::Plain }
    }
}

fn inscription(text: &str) -> Vec<String> {
    let words: Vec<_> = text.split_whitespace().take(LONGEST_INSCRIPTION).collect();
    if SAYS_NOTHING.iter().any(|plain| plain.eq_ignore_ascii_case(&words.concat())) {
        return Vec::new();
    }
    name_lines(&printable(&words.join(" "), LONGEST_INSCRIPTION), 20).into_iter().map(str::to_owned).collect()
}

/// Where only a part is drawn, a node at its rim must not pass for a source or a sink.
fn note_hidden_arcs(run: &Run, figures: &mut [Figure], links: &[Link]) {
    let mut drawn = vec![0; figures.len()];
    links.iter().flat_map(|link| [link.from, link.to]).for_each(|end| drawn[end] += 1);
    for (figure, drawn) in figures.iter_mut().zip(drawn) {
        let arcs = match figure.node {
            NodeId::Place(place) => run.transitions_of(place).count(),
            NodeId::Transition(transition) => run.places_of(transition).count(),
        };
        if arcs > drawn {
            figure.notes.push((Tone::Fact, format!("+{}", counted((arcs - drawn) as u64, "arc"))));
        }
    }
}
