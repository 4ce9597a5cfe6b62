//! The text, the number or the point that a label holds, wherever an editor puts it.

use lfs_net::Point;

use super::Reader;
use crate::draft::Class;
use crate::error::quoted;
use crate::value::Value;
use crate::xml::Element;
use crate::{Dialect, ReadError};

impl<'t> Value<'t> {
    /// The standard has `<text>`. Editors also use `<value>`, an attribute of either name, or the label's own text.
    pub(super) fn of_label(label: Element<'t>) -> Self {
        let filled = |name| label.child(name).filter(|holder| !holder.text().is_empty());
        let attribute = |name| Self::of_attribute(label, name).filter(|value| !value.text.is_empty());
        let held = filled("text").or_else(|| filled("value")).map(Self::of_text);
        held.or_else(|| attribute("value")).or_else(|| attribute("text")).unwrap_or_else(|| Self::of_text(label))
    }

    pub(super) fn of_numeric_label(label: Element<'t>) -> Result<Self, ReadError> {
        Self::of_strict_label(label, "bad-number", "number")
    }

    /// The same for a label that decides what can fire. It may be empty, but may not hold two texts that differ, nor
    /// something else in place of one. `what` says what it should hold.
    pub(super) fn of_strict_label(label: Element<'t>, code: &'static str, what: &str) -> Result<Self, ReadError> {
        let value = Self::of_label(label);
        let is_holder = |name: &str| matches!(name, "text" | "value");
        let children = label.children().filter(|child| is_holder(child.name())).map(Element::text);
        let attributes = label.attributes().filter(|(name, _)| is_holder(name)).map(|(_, text)| text.trim());
        let mut texts = children.chain(attributes).chain([label.text()]);
        if let Some(other) = texts.find(|&text| !text.is_empty() && text != value.text) {
            let message = format!("<{}> holds both {} and {}", label.name(), quoted(value.text), quoted(other));
            return Err(label.error("duplicate-label", message).with_hint("remove one of the two"));
        }
        if !value.text.is_empty() {
            return Ok(value);
        }
        let is_foreign = |child: &Element<'_>| match child.name() {
            "text" | "value" => child.children().next().is_some() || child.attributes().any(is_content),
            name => !matches!(name, "graphics" | "toolspecific"),
        };
        let (spot, foreign) = match (label.children().find(is_foreign), label.attributes().find(|&it| is_content(it))) {
            (Some(child), _) => (child, format!("a <{}>", child.name())),
            (None, Some((name, _))) => (label, format!("the attribute {}", quoted(name))),
            (None, None) => return Ok(value),
        };
        let error = spot.error(code, format!("<{}> holds {foreign} and no {what}", label.name()));
        Err(error.with_hint(format!("write the {what} between <text> and </text>")))
    }
}

/// Whether an attribute of a label may be what the label says.
fn is_content((name, value): (&str, &str)) -> bool {
    !(value.is_empty() || name.starts_with("xml") || matches!(name, "id" | "x" | "y"))
}

impl Reader<'_> {
    /// Adds to `self.amounts` what a marking or a weight gives for each token class. An empty one gives nothing.
    pub(super) fn read_amounts(&mut self, value: &Value<'_>, what: &str, node: &str) -> Result<(), ReadError> {
        match self.dialect {
            _ if value.text.is_empty() => {}
            Dialect::Renew => self.black_tokens(value, what, node)?,
            Dialect::Tapaal => self.amounts.push((Class::FIRST, self.contents.tapaal.number(value, what)?)),
            Dialect::Pipe => self.class_list(value, what, node)?,
            // Converters pass PIPE's spelling on.
            _ if value.text.starts_with("Default,") => self.class_list(value, what, node)?,
            _ => self.amounts.push((Class::FIRST, value.number(what)?)),
        }
        Ok(())
    }
}

pub(super) fn text(label: Element<'_>) -> &str {
    Value::of_label(label).text
}

/// A coordinate that cannot be read is no position: it changes nothing but the picture.
pub(super) fn point(element: Element<'_>, x: &str, y: &str) -> Option<Point> {
    let coordinate = |name| {
        let text = element.attribute(name)?.trim();
        text.parse().or_else(|_| text.replace(',', ".").parse()).ok()
    };
    Some(Point { x: coordinate(x)?, y: coordinate(y)? })
}

/// The error for a label that says again what another has said.
pub(super) fn repeated(label: Element<'_>, what: &str) -> ReadError {
    label.error("duplicate-label", format!("the {what} is given twice")).with_hint("remove one of the two")
}
