//! A net as a file tells it: arcs may come before their nodes, and name them through references. Every reader of
//! place/transition nets fills a draft, so that all share one meaning of arcs and one set of errors.

mod arcs;
mod assemble;
mod classes;
mod diagram;
mod symbols;
mod times;

use compact_str::CompactString;
use lfs_net::{Node, Point};

use crate::error::Span;
use crate::notes::{Notes, Topic};
use crate::{ReadError, ReadOptions};
pub(crate) use classes::{Class, Classes};
pub(crate) use symbols::{Side, Symbol, Symbols};
pub(crate) use times::{Delay, Times, Unit};

/// How many ends of arcs are looked up together.
const BATCH: usize = 256;

const EMPTY_INHIBITOR: Topic = Topic::warning("zero-inhibitor", "an inhibitor arc of weight 0 was read as no arc");

pub(crate) struct Draft<'o> {
    pub(crate) options: &'o ReadOptions,
    pub(crate) notes: Notes,
    pub(crate) name: String,
    pub(crate) symbols: Symbols,
    pub(crate) classes: Classes,
    /// The parts of the initial marking. Those of one place and class add up.
    pub(crate) tokens: Vec<Entry>,
    /// Each holds for all classes of its place together.
    pub(crate) capacities: Vec<Entry>,
    pub(crate) final_marking: Option<Vec<Entry>>,
    pub(crate) counts: Option<Vec<Entry>>,
    pub(crate) times: Times,
    /// Transitions that stand for a subnet. They are dropped with their arcs.
    pub(crate) refined: Vec<Symbol>,
    /// Whether an arc between two transitions gives the first priority, as in TINA.
    pub(crate) has_priority_arcs: bool,
    /// How far right of and below its position the editor draws a node's centre.
    pub(crate) centre_offset: f64,
    places: Vec<Node>,
    transitions: Vec<Node>,
    links: Vec<Link>,
    /// The source and then the target of each link, but for those whose ids are still waiting.
    ends: Vec<Symbol>,
    waiting_ends: Vec<CompactString>,
    /// The corners of the links that have any, by their index and in its order.
    bends: Vec<(usize, Vec<Point>)>,
}

/// A number that the file gives for a node.
pub(crate) struct Entry {
    pub(crate) node: Symbol,
    pub(crate) class: Class,
    pub(crate) count: u64,
    pub(crate) spot: Spot,
}

impl Entry {
    pub(crate) fn new(node: Symbol, count: u64, span: Span) -> Self {
        Self { node, class: Class::FIRST, count, spot: span.into() }
    }
}

/// An arc as it was drawn, but for its ends.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    /// What the source is, if the format says so.
    pub(crate) from: Option<Side>,
    pub(crate) kind: LinkKind,
    pub(crate) class: Class,
    pub(crate) weight: u64,
    pub(crate) spot: Spot,
}

impl Link {
    pub(crate) fn new(kind: LinkKind, weight: u64, span: Span) -> Self {
        Self { from: None, kind, class: Class::FIRST, weight, spot: span.into() }
    }
}

/// Only a flow has a direction that matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LinkKind {
    Flow,
    /// A flow each way.
    Both,
    /// Needs tokens and leaves them. They may be the very tokens that an input arc takes.
    Read,
    /// Moves no token. As an input it needs one, of whatever class.
    Idle,
    Inhibitor,
}

/// A span in half the room, since each arc keeps one.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    start: u32,
    end: u32,
}

impl From<Span> for Spot {
    fn from(span: Span) -> Self {
        let narrow = |offset: usize| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { start: narrow(span.start), end: narrow(span.end) }
    }
}

impl Spot {
    /// Points an error here, unless the spot lies too far into the file to be known.
    pub(crate) fn blame(self, error: ReadError) -> ReadError {
        if self.end == u32::MAX { error } else { error.at(self.start as usize..self.end as usize) }
    }
}

impl<'o> Draft<'o> {
    pub(crate) fn new(options: &'o ReadOptions) -> Self {
        Self {
            options,
            notes: Notes::default(),
            name: String::new(),
            symbols: Symbols::default(),
            classes: Classes::default(),
            tokens: Vec::new(),
            capacities: Vec::new(),
            final_marking: None,
            counts: None,
            times: Times::default(),
            refined: Vec::new(),
            has_priority_arcs: false,
            centre_offset: 0.0,
            places: Vec::new(),
            transitions: Vec::new(),
            links: Vec::new(),
            ends: Vec::new(),
            waiting_ends: Vec::new(),
            bends: Vec::new(),
        }
    }

    /// Adds a node, unless another of its side has its id.
    pub(crate) fn declare(&mut self, side: Side, node: Node) -> Result<Symbol, ReadError> {
        self.check_size(self.places.len() + self.transitions.len() + 1)?;
        let symbol = self.symbols.intern(node.id());
        let nodes = if side == Side::Place { &mut self.places } else { &mut self.transitions };
        self.symbols.define(symbol, side, nodes.len())?;
        nodes.push(node);
        Ok(symbol)
    }

    /// The node with this id, which is added if there is none.
    pub(crate) fn mention(&mut self, side: Side, id: &str) -> Result<Symbol, ReadError> {
        let symbol = self.symbols.intern(id);
        match self.symbols.node(symbol, side) {
            Some(_) => Ok(symbol),
            None => self.declare(side, Node::new(id)),
        }
    }

    /// Changes the name or the looks of a node, if it was added before.
    pub(crate) fn amend(&mut self, side: Side, symbol: Symbol, change: impl FnOnce(Node) -> Node) {
        let nodes = if side == Side::Place { &mut self.places } else { &mut self.transitions };
        if let Some(index) = self.symbols.node(symbol, side) {
            nodes[index] = change(nodes[index].clone());
        }
    }

    /// The position of a node that was added before.
    pub(crate) fn position(&self, symbol: Symbol) -> Option<Point> {
        let place = self.symbols.node(symbol, Side::Place).map(|index| &self.places[index]);
        place.or_else(|| self.symbols.node(symbol, Side::Transition).map(|index| &self.transitions[index]))?.position()
    }

    pub(crate) fn transition_count(&self) -> usize {
        self.transitions.len()
    }

    /// Adds an arc, with the ids of its source and target, and its corners from one to the other.
    pub(crate) fn link(&mut self, ends: [CompactString; 2], link: Link, bends: Vec<Point>) -> Result<(), ReadError> {
        self.check_arcs(self.links.len() + 1).map_err(|error| link.spot.blame(error))?;
        if link.weight == 0 && link.kind == LinkKind::Inhibitor {
            self.notes.mention(EMPTY_INHIBITOR, &ends[1]);
        }
        if !bends.is_empty() {
            self.bends.push((self.links.len(), bends));
        }
        self.links.push(link);
        self.waiting_ends.extend(ends);
        if self.waiting_ends.len() >= BATCH {
            self.look_up_ends();
        }
        Ok(())
    }

    fn look_up_ends(&mut self) {
        self.symbols.intern_all(&self.waiting_ends, &mut self.ends);
        self.waiting_ends.clear();
    }

    fn check_arcs(&self, arcs: usize) -> Result<(), ReadError> {
        within(arcs, self.options.limits.arcs, "arcs", "split the net into parts that can be studied alone")
    }

    fn check_size(&self, nodes: usize) -> Result<(), ReadError> {
        within(
            nodes,
            self.options.limits.nodes.min(u64::from(u32::MAX / 4)),
            "places and transitions",
            "raise --max-nodes",
        )
    }
}

fn within(count: usize, limit: u64, parts: &str, hint: &str) -> Result<(), ReadError> {
    if count as u64 > limit {
        let error = ReadError::new("net-too-large", format!("the net has more than the limit of {limit} {parts}"));
        return Err(error.with_hint(hint));
    }
    Ok(())
}

/// The refusal of an arc that no place/transition net can stand in for. `kind` is a word such as `reset`.
pub(crate) fn unsupported_arc(kind: &str) -> ReadError {
    ReadError::new("unsupported-arc", format!("a {kind} arc has no meaning in a place/transition net"))
        .with_hint("remove the arc, or model its effect with ordinary and inhibitor arcs")
}
