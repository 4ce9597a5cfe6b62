//! The one description of the annotated net that DOT, SVG and the page draw. It has words, but no geometry.

mod bare;
mod caption;
mod figures;
mod focus;
mod names;
mod positions;

use std::collections::BTreeSet;
use std::ops::Range;

use lfs_net::{ArcKind, Copies, Hindrance, Net, NodeId, PlaceId, Point, TransitionId, hindrances};

pub(crate) use self::caption::{Caption, Key};
pub use self::focus::Part;
pub(crate) use self::focus::Selection;
pub(crate) use self::names::Namesakes;
use crate::run::Run;
use crate::text::printable;

/// Longer colours and names of pages are cut.
const LONGEST_COLOUR: usize = 28;
const LONGEST_PAGE_NAME: usize = 40;

#[derive(Debug)]
pub(crate) struct Scene {
    pub(crate) caption: Caption,
    /// Places, then transitions, each in the order of the net or of its diagram.
    pub(crate) figures: Vec<Figure>,
    pub(crate) links: Vec<Link>,
    /// The names of a diagram's pages, if it has several.
    pub(crate) pages: Vec<String>,
}

/// A place or a transition.
#[derive(Debug)]
pub(crate) struct Figure {
    /// Its rank in the net, or in the diagram.
    pub(crate) node: NodeId,
    /// The indices of the net's nodes that it stands for: its own, or those of a coloured node's copies.
    pub(crate) copies: Range<usize>,
    /// Tells the colour of each copy, in a diagram.
    colours: Option<Copies>,
    pub(crate) id: String,
    pub(crate) name: String,
    pub(crate) shape: Shape,
    pub(crate) position: Option<Point>,
    pub(crate) page: u32,
    /// Whether the net starts with tokens here.
    pub(crate) is_marked: bool,
    /// A place's tokens, or a transition's entry of X.
    pub(crate) number: u128,
    pub(crate) look: Look,
    /// The lines under the name.
    pub(crate) notes: Vec<(Tone, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Place,
    /// A transition.
    Box,
    /// A silent transition.
    Bar,
    /// A transition that stands for a page, and does not fire.
    Subpage,
}

/// A figure's role in the answer. Each has a shape or a line of its own, and not only a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Look {
    Plain,
    /// A transition that X asks for.
    Used,
    /// A transition that X leaves out.
    Idle,
    /// A transition that should go on where δ stops.
    Starved,
    /// A place that keeps such a transition from firing.
    Blocking,
    /// One of the places that alone make X impossible.
    Reason,
}

/// What a note is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    /// The net itself.
    Fact,
    /// The tokens of a coloured place.
    Colours,
    /// The order of δ.
    Order,
    /// The caller's tags.
    Tag,
    /// The marking where δ stops.
    Trouble,
}

/// An arc between two figures, given by their indices.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) kind: ArcKind,
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// The lines of its weight or its inscription; none for a weight of 1.
    pub(crate) words: Vec<String>,
    pub(crate) bends: Vec<Point>,
    /// `Plain`, `Idle` or `Blocking`.
    pub(crate) look: Look,
}

impl Scene {
    pub(crate) fn new(run: &Run, selection: &Selection) -> Self {
        let (mut figures, mut links) = selection.diagram.map_or_else(|| bare::of_net(run, selection), bare::of_diagram);
        let obstacles = obstacles(run);
        figures::annotate(run, &mut figures, &obstacles);
        let blocking = obstacles.iter().map(|&(it, why)| (kind_at_fault(why), why.place().index(), it.index()));
        let blocking: BTreeSet<_> = blocking.collect();
        for link in &mut links {
            let [place, transition] = link.ends().map(|end| &figures[end]);
            let mut at_place = blocking.range((link.kind, place.copies.start, 0)..(link.kind, place.copies.end, 0));
            if at_place.any(|(_, _, victim)| transition.copies.contains(victim)) {
                link.look = Look::Blocking;
            } else if transition.look == Look::Idle {
                link.look = Look::Idle;
            }
        }
        let pages = selection.diagram.iter().flat_map(|diagram| &diagram.pages);
        let pages: Vec<_> = pages.map(|name| printable(name, LONGEST_PAGE_NAME)).collect();
        let pages = if figures.iter().any(|figure| figure.page != figures[0].page) { pages } else { Vec::new() };
        Self { caption: Caption::new(run, selection.part(), &figures, &links), figures, links, pages }
    }
}

impl Link {
    /// Its place and its transition.
    pub(crate) fn ends(&self) -> [usize; 2] {
        [self.from.min(self.to), self.from.max(self.to)]
    }
}

impl Figure {
    /// An id that is safe in every format, as the user's own is not.
    pub(crate) fn key(&self) -> String {
        match self.node {
            NodeId::Place(place) => format!("p{}", place.index()),
            NodeId::Transition(transition) => format!("t{}", transition.index()),
        }
    }

    pub(crate) fn is_place(&self) -> bool {
        self.shape == Shape::Place
    }

    /// The colour that one of a coloured place's copies holds.
    pub(crate) fn colour(&self, net: &Net, copy: PlaceId) -> Option<String> {
        let colour = printable(self.colours.as_ref()?.colour(net.node(copy))?, LONGEST_COLOUR);
        // Names give a tuple without its brackets.
        Some(if colour.contains(',') && !colour.starts_with('[') { format!("({colour})") } else { colour })
    }

    /// Whether it is a place whose tokens have colours.
    pub(crate) fn is_coloured(&self, net: &Net) -> bool {
        self.is_place() && self.copies.clone().take(1).any(|copy| self.colour(net, PlaceId::new(copy)).is_some())
    }
}

/// All that blocks the starved transitions. If the reason blocks some, only theirs: the others' troubles follow from
/// it, and would drown it.
fn obstacles(run: &Run) -> Vec<(TransitionId, Hindrance)> {
    let starved = run.net.transitions().filter(|&transition| run.is_starved(transition));
    let mut all: Vec<_> = starved
        .flat_map(|transition| hindrances(run.net, &run.end, transition).map(move |why| (transition, why)))
        .collect();
    let reason: BTreeSet<_> = run.annotation.reason.iter().copied().collect();
    let victims: BTreeSet<_> =
        all.iter().filter(|(_, why)| reason.contains(&why.place())).map(|&(victim, _)| victim).collect();
    all.retain(|(transition, _)| victims.is_empty() || victims.contains(transition));
    all
}

fn kind_at_fault(hindrance: Hindrance) -> ArcKind {
    match hindrance {
        Hindrance::Lacks { .. } => ArcKind::Input,
        Hindrance::Inhibited { .. } => ArcKind::Inhibitor,
        _ => ArcKind::Output,
    }
}
