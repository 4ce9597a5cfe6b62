//! An arc's kind has five spellings. To miss one would turn a test into consumption.

use crate::draft::{LinkKind, unsupported_arc};
use crate::error::quoted;
use crate::value::Value;
use crate::xml::Element;
use crate::{Dialect, ReadError};

/// The kind on which all spellings that the arc has agree.
pub(crate) fn of_arc(arc: Element<'_>, dialect: Dialect) -> Result<LinkKind, ReadError> {
    let mut kind = (arc.name() == "inhibitorArc").then_some(LinkKind::Inhibitor);
    let labels = arc.children().filter(|label| is_label(*label));
    let labels = labels.map(|label| Value::of_strict_label(label, "unsupported-arc", "kind"));
    for value in Value::of_attribute(arc, "type").map(Ok).into_iter().chain(labels) {
        let Value { text, span } = value?;
        if text.is_empty() {
            continue;
        }
        let named = named(text, dialect).map_err(|error| error.at(span.clone()))?;
        if *kind.get_or_insert(named) != named {
            let error = ReadError::new("duplicate-label", format!("the arc is {} and of another kind", quoted(text)));
            return Err(error.at(span).with_hint("remove one of the two"));
        }
    }
    Ok(kind.unwrap_or(LinkKind::Flow))
}

pub(crate) fn is_label(label: Element<'_>) -> bool {
    matches!(label.name(), "type" | "arctype" | "arcType")
}

fn named(name: &str, dialect: Dialect) -> Result<LinkKind, ReadError> {
    match name.to_ascii_lowercase().as_str() {
        "normal" | "ordinary" | "regular" | "timed" | "transport" => Ok(LinkKind::Flow),
        "inhibitor" | "tapninhibitor" | "inhibition" => Ok(LinkKind::Inhibitor),
        // Renew does not let a transition take the token that it tests.
        "test" if dialect == Dialect::Renew => Ok(LinkKind::Both),
        "test" | "read" => Ok(LinkKind::Read),
        "both" | "biflow" => Ok(LinkKind::Both),
        "reset" | "clear" => Err(unsupported_arc("reset")),
        "multi-ordinary" | "multi-both" => Err(unsupported_arc("flexible")),
        kind if kind.starts_with("stopwatch") => Err(unsupported_arc("stopwatch")),
        _ => Err(ReadError::new("unsupported-arc", format!("the arc kind {} is unknown", quoted(name)))
            .with_hint("the known kinds are normal, inhibitor, test, read and both")),
    }
}
