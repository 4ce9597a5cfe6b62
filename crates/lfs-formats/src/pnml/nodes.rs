//! Places, transitions and references to them.

use lfs_net::Node;

use super::doubts::{Amount, Open, Stranger};
use super::{Reader, labels, prom};
use crate::draft::{Entry, Side, Symbol};
use crate::error::quoted;
use crate::ranks::Rank;
use crate::value::Value;
use crate::xml::Element;
use crate::{Dialect, ReadError};

impl Reader<'_> {
    pub(super) fn place(&mut self, element: Element<'_>) -> Result<(), ReadError> {
        let (id, title) = (element.required("id")?, title(element)?);
        let mut marking = Value::of_attribute(element, "initialMarking");
        self.recognise(marking.as_ref().map(|_| Dialect::Tapaal));
        if self.is_border_place(id) {
            return Ok(());
        }
        let Some(place) = self.node(Side::Place, element)? else { return Ok(()) };
        self.place_time(element, place);
        marking = self.contents.tapaal.shared_marking(element).or(marking);
        let mut strangers = Vec::from_iter(Stranger::loose_text(element));
        self.omit_attributes(element, title, &mut strangers);
        marking.iter().try_for_each(|value| self.add_tokens(place, title, value))?;
        // The spelling and the text of the marking that has been read.
        let mut marked = marking.map(|value| ("", value.text));
        let mut capacity = Value::of_attribute(element, "capacity");
        for label in element.children() {
            match label.name() {
                "initialMarking" | "marking" => {
                    let said = (label.name(), labels::text(label));
                    match marked.replace(said) {
                        // Renew has a label for each group of tokens.
                        Some(_) if self.dialect == Dialect::Renew => self.marking(place, title, label)?,
                        // Some tools write both spellings.
                        Some((name, text)) if name != said.0 && text == said.1 && !text.is_empty() => {}
                        Some(_) => return Err(labels::repeated(label, "marking")),
                        None => self.marking(place, title, label)?,
                    }
                }
                "capacity" if capacity.is_some() => return Err(labels::repeated(label, "capacity")),
                "capacity" => capacity = Some(Value::of_numeric_label(label)?),
                "finalMarking" => self.final_tokens(place, label)?,
                "type" if labels::text(label) == "store" => return Err(unsupported(label, "a data store", title)),
                _ => self.omit_label(label, title, &mut strangers)?,
            }
        }
        let open = Open {
            amount: self.doubts.unless_given(Amount::Marking, marked.is_some_and(|(_, text)| !text.is_empty())),
            kind: false,
        };
        if let Some(value) = self.weigh(strangers, open, title)? {
            self.add_tokens(place, title, &value)?;
        }
        if let Some(value) = capacity.filter(|value| !value.text.is_empty()) {
            // 0 is no limit.
            let limit = Some(value.number("capacity")?).filter(|&limit| limit > 0);
            self.draft.capacities.extend(limit.map(|limit| Entry::new(place, limit, value.span)));
        }
        Ok(())
    }

    pub(super) fn transition(&mut self, element: Element<'_>) -> Result<(), ReadError> {
        let title = title(element)?;
        if let Some(transition) = self.node(Side::Transition, element)? {
            self.transition_time(element, transition, title);
        }
        self.data.guard(element, title);
        self.ranks.add(rank(element), title);
        let mut strangers = Vec::new();
        self.omit_attributes(element, title, &mut strangers);
        for label in element.children() {
            match label.name() {
                "type" | "jointype" | "joinType" | "splittype" | "splitType"
                    if matches!(labels::text(label), "XOR" | "OR") =>
                {
                    return Err(unsupported(label, &format!("an {} node", labels::text(label)), title));
                }
                "silent" | "delay" | "timed" => {}
                "rate" if rank(element) == Rank::Timed => {}
                _ => self.omit_label(label, title, &mut strangers)?,
            }
        }
        self.weigh(strangers, Open::NOTHING, title).map(drop)
    }

    /// `attribute` holds the id of the node that the reference stands for.
    pub(super) fn reference(&mut self, side: Side, element: Element<'_>, attribute: &str) -> Result<(), ReadError> {
        let id = element.required("id")?;
        let mut strangers = Vec::new();
        element.children().try_for_each(|label| self.omit_label(label, id, &mut strangers))?;
        let open = Open { amount: (side == Side::Place).then_some(Amount::Marking), kind: false };
        if let Some(value) = self.weigh(strangers, open, id)?.filter(|value| value.text != "0") {
            let message =
                format!("the reference {} has tokens, which may add to its place's or repeat them", quoted(id));
            return Err(ReadError::new("ambiguous-label", message).at(value.span).with_hint("mark the place itself"));
        }
        self.draft.symbols.refer(side, id, element.required(attribute)?, element.span().into())
    }

    /// Declares a node, unless another TAPAAL component has done so.
    fn node(&mut self, side: Side, element: Element<'_>) -> Result<Option<Symbol>, ReadError> {
        let (id, name) = (element.required("id")?, name(element));
        let position = match element.descend(&["graphics", "position"]) {
            Some(position) => labels::point(position, "x", "y"),
            None => labels::point(element, "positionX", "positionY"),
        };
        let node = match self.dialect {
            Dialect::Tapaal => self.component_node(side, element, id, name)?,
            _ => Some(Node::new(id).named(name)),
        };
        let Some(node) = node else { return Ok(None) };
        let node = node.at(position).on_page(self.page()).silent(side == Side::Transition && prom::is_silent(element));
        let symbol = self.draft.declare(side, node).map_err(|error| error.at(element.attribute_span("id")))?;
        if self.shared_id.is_none() && self.draft.symbols.node(symbol, side.other()).is_some() {
            self.shared_id = Some(self.draft.symbols.duplicate(symbol).at(element.attribute_span("id")));
        }
        Ok(Some(symbol))
    }

    /// WoPeD repeats in a subprocess the places that it starts and ends at.
    fn is_border_place(&mut self, id: &str) -> bool {
        self.scopes.last().is_some_and(|scope| scope.subprocess_from.is_some()) && {
            let symbol = self.draft.symbols.intern(id);
            self.draft.symbols.node(symbol, Side::Place).is_some()
        }
    }

    /// VipTool wraps the number in a `<token>`.
    fn marking(&mut self, place: Symbol, title: &str, label: Element<'_>) -> Result<(), ReadError> {
        if label.child("token").is_none() || !labels::text(label).is_empty() {
            return self.add_tokens(place, title, &Value::of_numeric_label(label)?);
        }
        for value in label.children_named("token").map(Value::of_label) {
            self.draft.tokens.push(Entry::new(place, value.number("marking")?, value.span));
        }
        Ok(())
    }

    fn add_tokens(&mut self, place: Symbol, title: &str, value: &Value<'_>) -> Result<(), ReadError> {
        self.read_amounts(value, "marking", title)?;
        let amounts = self.amounts.drain(..).filter(|&(_, count)| count > 0);
        self.draft
            .tokens
            .extend(amounts.map(|(class, count)| Entry { class, ..Entry::new(place, count, value.span.clone()) }));
        Ok(())
    }
}

fn rank(transition: Element<'_>) -> Rank {
    let label = |name| transition.child(name).map(labels::text);
    let property = |key| prom::property(transition, key);
    if label("timed") == Some("true") || property("distributionType").is_some_and(|kind| kind != "IMMEDIATE") {
        return Rank::Timed;
    }
    Rank::Immediate(label("priority").or_else(|| property("priority")).and_then(|text| text.parse().ok()))
}

fn name(node: Element<'_>) -> &str {
    node.child("name").map(labels::text).or(node.attribute("name")).unwrap_or_default()
}

/// What notes call a node: its name, or else its id.
fn title(node: Element<'_>) -> Result<&str, ReadError> {
    match name(node) {
        "" => node.required("id"),
        name => Ok(name),
    }
}

/// The special nodes of Yasper and YAWL do not follow the firing rule.
fn unsupported(label: Element<'_>, what: &str, title: &str) -> ReadError {
    label
        .error("unsupported-node", format!("{} is {what}, which a place/transition net does not have", quoted(title)))
        .with_hint("draw it with ordinary places and transitions")
}
