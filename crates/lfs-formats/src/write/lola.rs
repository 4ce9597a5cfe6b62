//! LoLA's format, in the form that LoLA 1 and 2 and the Petri Net API all read: every number is given.

use std::fmt::{self, Write};

use lfs_net::{ArcKind, NodeId, PlaceId};

use super::WriteError;
use super::sheet::{Sheet, ends_in_words, nodes, to_text};
use crate::Note;
use crate::notes::{Notes, Topic};

const NAMES: Topic = Topic::remark("names", "LoLA knows a node by its id alone, so its name stands in a comment");

pub(super) fn write(sheet: &Sheet<'_>, notes: &mut Notes) -> Result<String, WriteError> {
    let net = sheet.net;
    if let Some(arc) = net.arcs().find(|arc| arc.kind == ArcKind::Inhibitor) {
        let message = format!("LoLA has no inhibitor arcs, and the net has one {}", ends_in_words(net, arc));
        return Err(WriteError::new("inhibitors", &message, "write the net as pnml, net or ndr"));
    }
    if net.places().len() == 0 || net.transitions().len() == 0 {
        notes.push(Note::warning("empty-net", "LoLA opens no net that lacks places or transitions"));
    }
    for node in nodes(net).filter(|&node| sheet.other_name(node).is_some()) {
        notes.mention(NAMES, net.node(node).label());
    }
    Ok(to_text(|out| document(out, sheet)))
}

fn document(out: &mut String, sheet: &Sheet<'_>) -> fmt::Result {
    let net = sheet.net;
    if let Some(name) = sheet.net_name() {
        writeln!(out, "{{ {name} }}")?;
    }
    writeln!(out, "PLACE")?;
    for place in net.places() {
        let end = if place.index() + 1 < net.places().len() { ',' } else { ';' };
        write!(out, "  {}{end}", sheet.ids.of(place))?;
        end_with_name(out, sheet, place.into())?;
    }
    if net.places().len() == 0 {
        writeln!(out, "  ;")?;
    }
    writeln!(out)?;
    list(out, sheet, "MARKING", net.initial_marking().nonzero())?;
    for transition in net.transitions() {
        write!(out, "\nTRANSITION {}", sheet.ids.of(transition))?;
        end_with_name(out, sheet, transition.into())?;
        list(out, sheet, "  CONSUME", net.inputs(transition).iter().copied())?;
        list(out, sheet, "  PRODUCE", net.outputs(transition).iter().copied())?;
    }
    Ok(())
}

fn end_with_name(out: &mut String, sheet: &Sheet<'_>, node: NodeId) -> fmt::Result {
    match sheet.other_name(node) {
        Some(name) => writeln!(out, " {{ {name} }}"),
        None => writeln!(out),
    }
}

fn list(
    out: &mut String,
    sheet: &Sheet<'_>,
    keyword: &str,
    amounts: impl Iterator<Item = (PlaceId, u64)>,
) -> fmt::Result {
    write!(out, "{keyword}")?;
    for (index, (place, amount)) in amounts.enumerate() {
        write!(out, "{} {}: {amount}", if index > 0 { "," } else { "" }, sheet.ids.of(place))?;
    }
    writeln!(out, ";")
}
