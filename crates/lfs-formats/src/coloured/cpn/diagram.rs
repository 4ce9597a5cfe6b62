//! What the editor shows: each instance of a page, with its ports and the transitions that stand for other pages.

use foldhash::HashMap;
use lfs_net::{ArcKind, Diagram, DrawnArc, DrawnNode, Node};
use lfs_unfold::Unfolding;

use super::arcs::kinds_of;
use super::hierarchy::{Hierarchy, Member};
use super::names::{Names, one_line};
use super::{caption, inscription, position};
use crate::xml::Element;

/// The unfolding has a place for each leader among the `members`, and the transitions of all instances, in order.
pub(super) fn of(hierarchy: &Hierarchy, members: &[Member], names: &Names, unfolding: &Unfolding) -> Diagram {
    let mut diagram = Diagram::default();
    diagram.pages = names.instances().to_vec();
    let mut places = unfolding.places.iter().cloned();
    for member in members {
        let copies = diagram.places.get(member.leader).map_or_else(|| places.next(), |leader| leader.copies.clone());
        let node = node(member.element, member.instance);
        diagram.places.push(DrawnNode::new(node, copies, text(member.element, "type")));
    }
    let mut transitions = unfolding.transitions.iter().cloned();
    for (number, instance) in hierarchy.instances.iter().enumerate() {
        let page = &hierarchy.pages[instance.page];
        let mut ranks = HashMap::default();
        for element in page.element.children_named("trans") {
            ranks.insert(element.attribute("id"), diagram.transitions.len());
            let copies = if element.child("subst").is_some() { None } else { transitions.next() };
            diagram.transitions.push(DrawnNode::new(node(element, number), copies, text(element, "cond")));
        }
        for arc in page.element.children_named("arc") {
            let [place, transition] = ["placeend", "transend"].map(|end| arc.child(end)?.attribute("idref"));
            if let (Some(place), Some(&transition)) = (place.and_then(|id| page.rank(id)), ranks.get(&transition)) {
                diagram.arcs.extend(arcs(arc, instance.first_place + place, transition));
            }
        }
    }
    diagram
}

fn node(element: Element, instance: usize) -> Node {
    let node = Node::new(element.attribute("id").unwrap_or_default()).named(&one_line(caption(element)));
    node.on_page(u32::try_from(instance).unwrap_or(u32::MAX)).at(position(element))
}

/// An arc that runs both ways is two, of which one bears the inscription.
fn arcs(arc: Element, place: usize, transition: usize) -> Vec<DrawnArc> {
    let kinds = kinds_of(arc.attribute("orientation").unwrap_or_default()).unwrap_or_default();
    let drawn = |(rank, &kind): (usize, &ArcKind)| {
        let bends = arc.children_named("bendpoint").filter_map(position).collect();
        DrawnArc::new(kind, place, transition, if rank == 0 { text(arc, "annot") } else { "" }, bends)
    };
    kinds.iter().enumerate().map(drawn).collect()
}

fn text<'t>(element: Element<'t>, label: &str) -> &'t str {
    inscription(element, label).map_or("", |code| code.text)
}
