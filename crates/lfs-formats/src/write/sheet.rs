//! A net made ready for one format: with ids, names and positions that the format allows.

use std::borrow::Cow;
use std::fmt::{self, Write};

use lfs_net::{Arc, ArcKind, Counts, Net, NodeId};

use super::ids::Ids;
use super::positions::Positions;
use super::{Format, WriteError};
use crate::Note;
use crate::error::quoted;
use crate::notes::{Notes, Topic};

const NAME_CLEANED: Topic = Topic::remark("names", "a character that the format forbids in a name became a blank");

pub(super) struct Sheet<'n> {
    pub(super) net: &'n Net,
    pub(super) counts: Option<&'n Counts>,
    pub(super) ids: Ids,
    pub(super) positions: Positions<'n>,
    pub(super) format: Format,
}

impl<'n> Sheet<'n> {
    pub(super) fn new(net: &'n Net, counts: Option<&'n Counts>, format: Format, notes: &mut Notes) -> Self {
        let (ids, positions) = (Ids::new(net, format, notes), Positions::new(net, format, notes));
        for node in nodes(net).map(|id| net.node(id)).filter(|node| node.label().contains(|c| is_forbidden(c, format)))
        {
            notes.mention(NAME_CLEANED, node.id());
        }
        note_unsaved(net, counts.is_some(), format, notes);
        note_large_number(net, format, notes);
        Self { net, counts, ids, positions, format }
    }

    /// A node's name. One without a name whose id had to change is named after its old id.
    pub(super) fn name(&self, id: impl Into<NodeId> + Copy) -> Option<Cow<'n, str>> {
        let node = self.net.node(id);
        let name = node.name().or(Some(node.id()).filter(|&old| !old.is_empty() && old != self.ids.of(id)));
        name.map(|name| self.clean(name))
    }

    /// The same, unless it only repeats the id.
    pub(super) fn other_name(&self, id: NodeId) -> Option<Cow<'n, str>> {
        self.name(id).filter(|name| name != self.ids.of(id))
    }

    /// For a format whose `readers` block at any token, whatever the weight.
    pub(super) fn refuse_weighted_inhibitors(&self, readers: &str) -> Result<(), WriteError> {
        let Some(arc) = self.net.arcs().find(|arc| arc.kind == ArcKind::Inhibitor && arc.weight > 1) else {
            return Ok(());
        };
        let (ends, weight) = (ends_in_words(self.net, arc), arc.weight);
        let message = format!("the inhibitor arc {ends} has weight {weight}, which {readers} would read as 1");
        Err(WriteError::new("weighted-inhibitor", &message, "write the net as pnml, net or ndr"))
    }

    pub(super) fn net_name(&self) -> Option<Cow<'n, str>> {
        self.net.name().map(|name| self.clean(name))
    }

    fn clean(&self, text: &'n str) -> Cow<'n, str> {
        let is_bad = |c| is_forbidden(c, self.format);
        if text.contains(is_bad) { text.replace(is_bad, " ").into() } else { text.into() }
    }
}

/// Tells what goes with a net and is lost, or lost to other tools.
fn note_unsaved(net: &Net, has_counts: bool, format: Format, notes: &mut Notes) {
    let extras = [
        ("final-marking", "final marking", net.final_marking().is_some()),
        ("silent", "marks on silent transitions", net.transitions().any(|transition| net.node(transition).is_silent())),
        ("counts", "firing counts", has_counts),
        ("times", "times", net.is_timed()),
    ];
    for (code, what, _) in extras.into_iter().filter(|&(.., is_given)| is_given) {
        let message = match format {
            Format::Pnml if !matches!(code, "counts" | "times") => {
                format!("only lfs-tool reads the {what} in standard PNML: for pm4py and ProM, use --to prom")
            }
            Format::Pnml | Format::Prom => continue,
            _ => format!("the {format} format has no room for the {what}: pnml and prom have"),
        };
        notes.push(Note::remark(code, message));
    }
}

fn note_large_number(net: &Net, format: Format, notes: &mut Notes) {
    let of_places = net.places().flat_map(|place| [net.initial_marking()[place], net.capacity(place).unwrap_or(0)]);
    let mut numbers = of_places.chain(net.arcs().map(|arc| arc.weight));
    let Some(large) = numbers.find(|&number| i32::try_from(number).is_err()) else { return };
    let reader = match format {
        Format::Pnml | Format::Net | Format::Ndr => "TINA",
        Format::Pipe => "PIPE",
        Format::Prom => "ProM",
        Format::Lola => "LoLA",
    };
    notes.push(Note::warning("large-number", format!("{reader} counts in 32 bits, and will not read {large} right")));
}

/// XML forbids most control characters, TINA's formats go line by line, and for LoLA a name stands in a comment.
fn is_forbidden(c: char, format: Format) -> bool {
    match c {
        '\t' | '\n' | '\r' => matches!(format, Format::Net | Format::Ndr | Format::Lola),
        '{' | '}' => format == Format::Lola,
        c => c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
    }
}

/// Places, then transitions.
pub(super) fn nodes(net: &Net) -> impl DoubleEndedIterator<Item = NodeId> + Clone + use<> {
    net.places().map(NodeId::from).chain(net.transitions().map(NodeId::from))
}

/// An arc's source and target.
pub(super) fn ends(arc: Arc) -> (NodeId, NodeId) {
    let (place, transition) = (arc.place.into(), arc.transition.into());
    if arc.kind == ArcKind::Output { (transition, place) } else { (place, transition) }
}

/// An arc from a place, for a message.
pub(super) fn ends_in_words(net: &Net, arc: Arc) -> String {
    format!("from {} to {}", quoted(net.node(arc.place).label()), quoted(net.node(arc.transition).label()))
}

/// Collects what `print` writes.
pub(super) fn to_text(print: impl FnOnce(&mut String) -> fmt::Result) -> String {
    let mut text = String::new();
    print(&mut text).expect("writing to a string does not fail");
    text
}

/// Displays text as the content of an XML element or attribute.
pub(super) struct Escaped<'t> {
    text: &'t str,
    ascii_only: bool,
}

impl<'t> Escaped<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        Self { text, ascii_only: false }
    }

    pub(super) fn ascii(text: &'t str) -> Self {
        Self { text, ascii_only: true }
    }
}

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        quick_xml::escape::escape(self.text).chars().try_for_each(|c| match c {
            c if c.is_control() || self.ascii_only && !c.is_ascii() => write!(f, "&#{};", u32::from(c)),
            c => f.write_char(c),
        })
    }
}
