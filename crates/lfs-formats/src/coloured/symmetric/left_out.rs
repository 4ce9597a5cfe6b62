//! Notes on what a node or an arc of a symmetric net carries beside its colours.

use crate::ReadError;
use crate::notes::{Notes, Topic};
use crate::pnml::doubts::{Amount, Doubts, Form, Open, Stranger};
use crate::pnml::kinds;
use crate::xml::Element;

const UNKNOWN_ELEMENT: Topic = Topic::warning("unknown-element", "the element {} is unknown, and was left out");
const TOOL_DATA: Topic = Topic::remark("tool-data", "tool-specific data was left out");

/// The labels that are read, or that only say how things look.
const UNDERSTOOD: [&str; 11] = [
    "name",
    "graphics",
    "type",
    "hlinitialMarking",
    "initialMarking",
    "condition",
    "hlinscription",
    "inscription",
    "arcpath",
    "placeHolder",
    "label",
];

/// For a child of a net or a page that is neither a node, an arc nor a declaration.
pub(super) fn mention_object(element: Element<'_>, notes: &mut Notes) {
    notes.mention_with(UNKNOWN_ELEMENT, element.name(), element.attribute("id").unwrap_or(element.name()));
}

/// Refuses what may be a marking, a weight or, on an `ordinary` arc, a kind.
pub(super) fn mention(element: Element<'_>, node: &str, ordinary: bool, notes: &mut Notes) -> Result<(), ReadError> {
    let differs = |attribute, neutral: &[&str]| {
        let value = element.attribute(attribute).map(|value| value.replace(' ', ""));
        value.is_some_and(|value| !neutral.iter().any(|neutral| value.starts_with(neutral)))
    };
    // TAPAAL's input arcs have an age interval for an inscription, and its output arcs have a 1.
    let mut timed = differs("invariant", &["<inf"]) || differs("inscription", &["[0,inf)", "1"]);
    timed |= differs("urgent", &["false"]);
    let mut strangers = Vec::new();
    for label in element.children().filter(|&label| !UNDERSTOOD.contains(&label.name()) && !kinds::is_label(label)) {
        match label.name() {
            "colorinvariant" | "colorinterval" | "delay" => timed = true,
            "toolspecific" => {
                notes.mention(TOOL_DATA, node);
                strangers.extend(Stranger::within(label));
            }
            "priority" => notes.mention(Topic::PRIORITIES, node),
            _ => strangers.push(Stranger::label(label, Form::Label)),
        }
    }
    for attribute @ (name, _) in element.attributes() {
        match name {
            "id" | "name" | "source" | "target" | "type" | "initialMarking" | "inscription" | "weight" => {}
            "capacity" => strangers.push(Stranger::attribute(element, attribute, Form::Attribute)),
            _ => strangers.push(Stranger::attribute(element, attribute, Form::Part)),
        }
    }
    let amount = match element.name() {
        "place" => element.child("hlinitialMarking").is_none().then_some(Amount::Marking),
        "transition" | "shared-transition" => None,
        _ => element.child("hlinscription").is_none().then_some(Amount::Weight),
    };
    let mut doubts = Doubts::default();
    if let Some(value) = doubts.weigh(strangers, Open { amount, kind: ordinary }, node, notes)? {
        let error = ReadError::new("bad-inscription", "this number does not say which colours it means");
        return Err(error.at(value.span).with_hint("write it as <hlinitialMarking> or <hlinscription>"));
    }
    if timed {
        notes.mention(Topic::TIME, node);
    }
    if differs("priority", &["0"]) {
        notes.mention(Topic::PRIORITIES, node);
    }
    if differs("distribution", &["constant"]) {
        notes.mention(Topic::RATES, node);
    }
    doubts.settle()
}
