//! TINA's `.net` and `.ndr`. A node's id becomes its name there, and its name becomes its label.

use std::f64::consts::TAU;
use std::fmt::{self, Write};

use lfs_net::{Arc, ArcKind, NodeId, PlaceId, Point};

use super::sheet::{Sheet, ends, nodes, to_text};
use crate::notes::{Notes, Topic};
use crate::tina::braced;

const CURVED: Topic =
    Topic::remark("bends", "an arc with more than two corners became a curve along its first and last");

/// Every place has a line of its own, so that the nodes keep their order.
pub(super) fn write_net(sheet: &Sheet<'_>) -> String {
    let net = sheet.net;
    let heading = |node: NodeId| match label(sheet, node) {
        Some(label) => format!("{} : {label}", name(sheet, node)),
        None => name(sheet, node),
    };
    to_text(|out| {
        writeln!(out, "net {}", title(sheet))?;
        for place in net.places() {
            match net.initial_marking()[place] {
                0 => writeln!(out, "pl {}", heading(place.into()))?,
                tokens => writeln!(out, "pl {} ({tokens})", heading(place.into()))?,
            }
        }
        for transition in net.transitions() {
            write!(out, "tr {}", heading(transition.into()))?;
            arc_list(out, sheet, net.inputs(transition), "*")?;
            arc_list(out, sheet, net.inhibitors(transition), "?-")?;
            write!(out, " ->")?;
            arc_list(out, sheet, net.outputs(transition), "*")?;
            writeln!(out)?;
        }
        Ok(())
    })
}

fn arc_list(out: &mut String, sheet: &Sheet<'_>, arcs: &[(PlaceId, u64)], sign: &str) -> fmt::Result {
    arcs.iter().try_for_each(|&(place, weight)| match (sign, weight) {
        ("*", 1) => write!(out, " {}", name(sheet, place.into())),
        _ => write!(out, " {}{sign}{weight}", name(sheet, place.into())),
    })
}

pub(super) fn write_ndr(sheet: &Sheet<'_>, notes: &mut Notes) -> String {
    for arc in sheet.net.arcs().filter(|&arc| sheet.net.bends(arc).len() > 2) {
        notes.mention(CURVED, sheet.net.node(arc.transition).label());
    }
    to_text(|out| {
        nodes(sheet.net).try_for_each(|id| node(out, sheet, id))?;
        sheet.net.arcs().try_for_each(|arc| edge(out, sheet, arc))?;
        writeln!(out, "h {}", title(sheet))
    })
}

fn node(out: &mut String, sheet: &Sheet<'_>, id: NodeId) -> fmt::Result {
    let (Point { x, y }, name) = (centre(sheet, id), name(sheet, id));
    let spot = format!("{} {}", real(x), real(y));
    match (id, label(sheet, id)) {
        (NodeId::Place(place), None) => writeln!(out, "p {spot} {name} {} n", sheet.net.initial_marking()[place]),
        (NodeId::Place(place), Some(label)) => {
            writeln!(out, "p {spot} {name} {} n {label} s", sheet.net.initial_marking()[place])
        }
        (NodeId::Transition(_), None) => writeln!(out, "t {spot} {name} 0 w n"),
        (NodeId::Transition(_), Some(label)) => writeln!(out, "t {spot} {name} n 0 w n {label} s"),
    }
}

fn edge(out: &mut String, sheet: &Sheet<'_>, arc: Arc) -> fmt::Result {
    let ((source, target), bends) = (ends(arc), sheet.positions.bends(arc));
    write!(out, "e")?;
    for (end, corner) in [(source, bends.first()), (target, bends.last())] {
        write!(out, " {}", name(sheet, end))?;
        if let Some(corner) = corner {
            let (right, up) = (corner.x - centre(sheet, end).x, centre(sheet, end).y - corner.y);
            write!(out, " {:.10} {:.6}", (up.atan2(right) / TAU).rem_euclid(1.0), up.hypot(right))?;
        }
    }
    writeln!(out, " {}{} n", if arc.kind == ArcKind::Inhibitor { "?-" } else { "" }, arc.weight)
}

fn centre(sheet: &Sheet<'_>, node: NodeId) -> Point {
    sheet.positions.of(node).expect("every node has a position in this format")
}

/// With a decimal point, as TINA writes it.
fn real(coordinate: f64) -> String {
    if coordinate.fract() == 0.0 { format!("{coordinate:.1}") } else { coordinate.to_string() }
}

fn name(sheet: &Sheet<'_>, node: NodeId) -> String {
    braced(sheet.ids.of(node))
}

fn label(sheet: &Sheet<'_>, node: NodeId) -> Option<String> {
    sheet.other_name(node).map(|name| braced(&name))
}

fn title(sheet: &Sheet<'_>) -> String {
    braced(sheet.net_name().as_deref().unwrap_or("noname"))
}
