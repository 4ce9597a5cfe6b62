//! The XML that both PIPE 4.3 and PIPE 5 open: no namespace, no page, every label present, and ASCII alone.
//! PIPE 5 gives up after some elements that it does not know, so an arc has neither `<graphics>` nor `<tagged>`.

use std::fmt::{self, Write};

use lfs_net::{Arc, ArcKind, NodeId, PlaceId, Point, TransitionId};

use super::WriteError;
use super::sheet::{Escaped, Sheet, ends, to_text};
use crate::pnml::pipe::{CENTRE_OFFSET, UNNAMED_NET};

const NO_OFFSET: &str = r#"<graphics><offset x="0.0" y="0.0"/></graphics>"#;

pub(super) fn write(sheet: &Sheet<'_>) -> Result<String, WriteError> {
    sheet.refuse_weighted_inhibitors("PIPE 5")?;
    Ok(to_text(|out| document(out, sheet)))
}

fn document(out: &mut String, sheet: &Sheet<'_>) -> fmt::Result {
    let name = sheet.net_name();
    writeln!(out, r#"<?xml version="1.0" encoding="ISO-8859-1"?>"#)?;
    writeln!(out, "<pnml>")?;
    writeln!(out, r#"  <net id="{}" type="P/T net">"#, Escaped::ascii(name.as_deref().unwrap_or(UNNAMED_NET)))?;
    writeln!(out, r#"    <token id="Default" enabled="true" red="0" green="0" blue="0"/>"#)?;
    sheet.net.places().try_for_each(|id| place(out, sheet, id))?;
    sheet.net.transitions().try_for_each(|id| transition(out, sheet, id))?;
    sheet.net.arcs().enumerate().try_for_each(|(index, each)| arc(out, sheet, index + 1, each))?;
    writeln!(out, "  </net>\n</pnml>")
}

fn place(out: &mut String, sheet: &Sheet<'_>, place: PlaceId) -> fmt::Result {
    open_node(out, sheet, "place", place.into())?;
    let tokens = sheet.net.initial_marking()[place];
    writeln!(out, "      <initialMarking><value>Default,{tokens}</value>{NO_OFFSET}</initialMarking>")?;
    writeln!(out, "      <capacity><value>{}</value></capacity>", sheet.net.capacity(place).unwrap_or(0))?;
    writeln!(out, "    </place>")
}

fn transition(out: &mut String, sheet: &Sheet<'_>, transition: TransitionId) -> fmt::Result {
    open_node(out, sheet, "transition", transition.into())?;
    let labels =
        [("orientation", "0"), ("rate", "1.0"), ("timed", "false"), ("infiniteServer", "false"), ("priority", "1")];
    labels.iter().try_for_each(|(tag, value)| writeln!(out, "      <{tag}><value>{value}</value></{tag}>"))?;
    writeln!(out, "    </transition>")
}

fn open_node(out: &mut String, sheet: &Sheet<'_>, tag: &str, node: NodeId) -> fmt::Result {
    let (id, name) = (sheet.ids.of(node), sheet.name(node));
    writeln!(out, r#"    <{tag} id="{}">"#, Escaped::ascii(id))?;
    if let Some(Point { x, y }) = sheet.positions.of(node) {
        writeln!(out, r#"      <graphics><position x="{x}" y="{y}"/></graphics>"#)?;
    }
    writeln!(out, "      <name><value>{}</value>{NO_OFFSET}</name>", Escaped::ascii(name.as_deref().unwrap_or(id)))
}

fn arc(out: &mut String, sheet: &Sheet<'_>, number: usize, arc: Arc) -> fmt::Result {
    let (source, target) = ends(arc);
    let (from, to) = (Escaped::ascii(sheet.ids.of(source)), Escaped::ascii(sheet.ids.of(target)));
    writeln!(out, r#"    <arc id="{}{number}" source="{from}" target="{to}">"#, sheet.ids.free_prefix)?;
    writeln!(out, "      <inscription><value>Default,{}</value></inscription>", arc.weight)?;
    let path =
        sheet.positions.of(source).into_iter().chain(sheet.positions.bends(arc)).chain(sheet.positions.of(target));
    for (index, point) in path.enumerate() {
        let (x, y) = (point.x + CENTRE_OFFSET, point.y + CENTRE_OFFSET);
        writeln!(out, r#"      <arcpath id="{index:03}" x="{x}" y="{y}" curvePoint="false"/>"#)?;
    }
    writeln!(out, r#"      <type value="{}"/>"#, if arc.kind == ArcKind::Inhibitor { "inhibitor" } else { "normal" })?;
    writeln!(out, "    </arc>")
}
