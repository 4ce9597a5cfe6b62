//! PNML with one page and no reference nodes, which is the form that most tools open: as the standard has it, or as
//! ProM and pm4py do.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use lfs_net::{Arc, ArcKind, NodeId, Point, Time};

use super::sheet::{Escaped, Sheet, ends, nodes, to_text};
use super::{Format, WriteError};
use crate::Note;
use crate::error::printable;
use crate::fresh::FreshIds;
use crate::notes::{Notes, Topic};
use crate::pnml::{prom, saved};

const NAMESPACE: &str = "http://www.pnml.org/version-2009/grammar/pnml";
const STANDARD_TYPE: &str = "http://www.pnml.org/version-2009/grammar/ptnet";
const TINA_TYPE: &str = "http://www.laas.fr/tina/tpn";

const NUMBERED: Topic = Topic::remark(
    "shared-names",
    "TINA merges nodes that share a name, so the name got a number in the file; --to prom keeps it",
);
const FOREIGN_ID: Topic = Topic::remark("foreign-ids", "TAPAAL does not open a net with an id that is not in ASCII");
const WEIGHT_LOST: Topic =
    Topic::warning("inhibitor-weight", "pm4py and ProM ignore an inhibitor's weight, and block at any token");

pub(super) fn write_standard(sheet: &Sheet<'_>, notes: &mut Notes) -> String {
    let net = sheet.net;
    if net.size().inhibitors > 0 {
        let message = "standard PNML has no inhibitor arcs: they are spelled as TINA, TAPAAL, GreatSPN and pm4py read \
                       them, and another tool may take them for input arcs";
        notes.push(Note::warning("inhibitors", message));
    }
    for arc in net.arcs().filter(|arc| arc.kind == ArcKind::Inhibitor && arc.weight > 1) {
        notes.mention(WEIGHT_LOST, net.node(arc.transition).label());
    }
    for id in nodes(net).map(|node| sheet.ids.of(node)).filter(|id| !id.is_ascii()) {
        notes.mention(FOREIGN_ID, id);
    }
    let numbered = numbered_names(sheet);
    numbered.keys().for_each(|&node| notes.mention(NUMBERED, net.node(node).label()));
    to_text(|out| Document { sheet, numbered }.write(out))
}

pub(super) fn write_prom(sheet: &Sheet<'_>, notes: &mut Notes) -> Result<String, WriteError> {
    sheet.refuse_weighted_inhibitors("pm4py and ProM")?;
    if sheet.net.size().inhibitors > 0 {
        let message = "pm4py and ProM heed inhibitor arcs only in their methods for reset/inhibitor nets";
        notes.push(Note::warning("inhibitors", message));
    }
    if sheet.net.final_marking().is_none() {
        notes.push(Note::remark("final-marking", "the net has no final marking, which most methods of pm4py need"));
    }
    Ok(to_text(|out| Document { sheet, numbered: BTreeMap::new() }.write(out)))
}

/// A name of its own for each node that would share one. Transitions choose first, since sequences name them.
fn numbered_names(sheet: &Sheet<'_>) -> BTreeMap<NodeId, String> {
    let shown = |node| sheet.name(node).unwrap_or_else(|| sheet.ids.of(node).into());
    let mut taken = FreshIds::default();
    let in_turn = sheet.net.transitions().map(NodeId::from).chain(sheet.net.places().map(NodeId::from));
    let late: Vec<_> = in_turn.filter(|&node| !taken.reserve(shown(node).trim())).collect();
    late.into_iter().map(|node| (node, taken.claim(shown(node).trim()))).collect()
}

struct Document<'s> {
    sheet: &'s Sheet<'s>,
    numbered: BTreeMap<NodeId, String>,
}

impl Document<'_> {
    fn is_for_prom(&self) -> bool {
        self.sheet.format == Format::Prom
    }

    fn id(&self, node: impl Into<NodeId>) -> Escaped<'_> {
        Escaped::new(self.sheet.ids.of(node))
    }

    fn write(&self, out: &mut String) -> fmt::Result {
        let (net, prefix) = (self.sheet.net, &self.sheet.ids.free_prefix);
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        let net_type = if self.is_for_prom() {
            writeln!(out, "<pnml>")?;
            prom::NET_TYPE
        } else {
            writeln!(out, r#"<pnml xmlns="{NAMESPACE}">"#)?;
            if net.size().inhibitors > 0 { TINA_TYPE } else { STANDARD_TYPE }
        };
        writeln!(out, r#"  <net id="{prefix}net" type="{net_type}">"#)?;
        if let Some(name) = self.sheet.net_name() {
            writeln!(out, "    <name><text>{}</text></name>", Escaped::new(&name))?;
        }
        writeln!(out, r#"    <page id="{prefix}page">"#)?;
        nodes(net).try_for_each(|id| self.node(out, id))?;
        net.arcs().enumerate().try_for_each(|(index, arc)| self.arc(out, index + 1, arc))?;
        writeln!(out, "    </page>")?;
        if self.is_for_prom() {
            self.final_markings(out)?;
        }
        self.saved(out)?;
        writeln!(out, "  </net>\n</pnml>")
    }

    fn node(&self, out: &mut String, id: NodeId) -> fmt::Result {
        let sheet = self.sheet;
        let (tag, tokens) = match id {
            NodeId::Place(place) => ("place", sheet.net.initial_marking()[place]),
            NodeId::Transition(_) => ("transition", 0),
        };
        write!(out, r#"      <{tag} id="{}""#, self.id(id))?;
        content(out, tag, |out| {
            if let Some(name) = self.numbered.get(&id).map(Into::into).or_else(|| sheet.name(id)) {
                label(out, "name", Escaped::new(&name))?;
            }
            if tokens > 0 {
                label(out, "initialMarking", tokens)?;
            }
            if self.is_for_prom() && sheet.net.node(id).is_silent() {
                writeln!(out, r#"        <toolspecific tool="ProM" version="6.4" activity="{}"/>"#, prom::INVISIBLE)?;
            }
            // pm4py keeps no position that comes without a size.
            let size = if self.is_for_prom() { r#"<dimension x="25" y="25"/>"# } else { "" };
            graphics(out, sheet.positions.of(id).as_slice(), size)
        })
    }

    fn arc(&self, out: &mut String, number: usize, arc: Arc) -> fmt::Result {
        let ((source, target), prefix) = (ends(arc), &self.sheet.ids.free_prefix);
        write!(out, r#"      <arc id="{prefix}{number}" source="{}" target="{}""#, self.id(source), self.id(target))?;
        // TAPAAL reads the attribute, TINA and GreatSPN <type>, and pm4py and ProM <arctype>.
        let is_inhibitor = arc.kind == ArcKind::Inhibitor;
        let is_for_all = is_inhibitor && !self.is_for_prom();
        if is_for_all {
            write!(out, r#" type="inhibitor""#)?;
        }
        content(out, "arc", |out| {
            if is_for_all {
                writeln!(out, r#"        <type value="inhibitor"/>"#)?;
            }
            if is_inhibitor {
                label(out, "arctype", "inhibitor")?;
            }
            if arc.weight > 1 {
                label(out, "inscription", arc.weight)?;
            }
            graphics(out, &self.sheet.positions.bends(arc), "")
        })
    }

    /// ProM lists the empty places too, and so tells an empty final marking from none.
    fn final_markings(&self, out: &mut String) -> fmt::Result {
        let Some(marking) = self.sheet.net.final_marking() else { return Ok(()) };
        writeln!(out, "    <finalmarkings>\n      <marking>")?;
        for place in self.sheet.net.places() {
            writeln!(out, r#"        <place idref="{}"><text>{}</text></place>"#, self.id(place), marking[place])?;
        }
        writeln!(out, "      </marking>\n    </finalmarkings>")
    }

    /// What has no other place in the file.
    fn saved(&self, out: &mut String) -> fmt::Result {
        let net = self.sheet.net;
        let counted = |node: NodeId, count: u64| format!(r#"ref="{}" count="{count}""#, self.id(node));
        let mut lists = String::new();
        if let Some(marking) = net.final_marking().filter(|_| !self.is_for_prom()) {
            list(&mut lists, saved::FINAL_MARKING, marking.nonzero().map(|(id, count)| counted(id.into(), count)))?;
        }
        if let Some(counts) = self.sheet.counts {
            list(&mut lists, saved::COUNTS, counts.nonzero().map(|(id, count)| counted(id.into(), count)))?;
        }
        let mut silent = net.transitions().filter(|&transition| net.node(transition).is_silent()).peekable();
        if !self.is_for_prom() && silent.peek().is_some() {
            list(&mut lists, saved::SILENT, silent.map(|transition| format!(r#"ref="{}""#, self.id(transition))))?;
        }
        if !self.numbered.is_empty() {
            let entry = |(&node, written): (&NodeId, &String)| {
                let name = self.sheet.name(node).unwrap_or_default();
                format!(r#"ref="{}" name="{}" written="{}""#, self.id(node), Escaped::new(&name), Escaped::new(written))
            };
            list(&mut lists, saved::NAMES, self.numbered.iter().map(entry))?;
        }
        self.times(&mut lists)?;
        if lists.is_empty() {
            return Ok(());
        }
        writeln!(out, r#"    <toolspecific tool="{}" version="{}">"#, saved::TOOL, saved::VERSION)?;
        writeln!(out, "{lists}    </toolspecific>")
    }

    fn times(&self, out: &mut String) -> fmt::Result {
        let net = self.sheet.net;
        if !net.is_timed() {
            return Ok(());
        }
        let entry =
            |node: NodeId, time: Time| (!time.is_zero()).then(|| format!(r#"ref="{}" time="{time}""#, self.id(node)));
        list(out, saved::DURATIONS, net.transitions().filter_map(|id| entry(id.into(), net.duration(id))))?;
        list(out, saved::HOLDS, net.places().filter_map(|id| entry(id.into(), net.hold(id))))?;
        let unit = net.time_unit().map(|unit| format!(r#"name="{}""#, Escaped::new(&printable(unit))));
        list(out, saved::TIME_UNIT, unit.into_iter())
    }
}

/// Ends a start tag, and closes the element after its labels or, if there are none, at once.
fn content(out: &mut String, tag: &str, labels: impl FnOnce(&mut String) -> fmt::Result) -> fmt::Result {
    let bare = out.len();
    writeln!(out, ">")?;
    let opened = out.len();
    labels(out)?;
    if out.len() > opened {
        return writeln!(out, "      </{tag}>");
    }
    out.truncate(bare);
    writeln!(out, "/>")
}

fn label(out: &mut String, tag: &str, text: impl fmt::Display) -> fmt::Result {
    writeln!(out, "        <{tag}><text>{text}</text></{tag}>")
}

fn graphics(out: &mut String, points: &[Point], size: &str) -> fmt::Result {
    if points.is_empty() {
        return Ok(());
    }
    write!(out, "        <graphics>")?;
    points.iter().try_for_each(|Point { x, y }| write!(out, r#"<position x="{x}" y="{y}"/>"#))?;
    writeln!(out, "{size}</graphics>")
}

/// Each of `entries` holds the attributes of one.
fn list(out: &mut String, tag: &str, mut entries: impl Iterator<Item = String>) -> fmt::Result {
    writeln!(out, "      <{tag}>")?;
    entries.try_for_each(|attributes| writeln!(out, "        <entry {attributes}/>"))?;
    writeln!(out, "      </{tag}>")
}
