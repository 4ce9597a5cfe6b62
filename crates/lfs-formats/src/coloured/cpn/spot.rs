//! Where something stands, in the words of someone who knows the model from its editor and has never seen its XML.

use super::caption;
use crate::ReadError;
use crate::coloured::fault::Fault;
use crate::coloured::ml::Code;
use crate::error::{Span, quoted};
use crate::xml::Element;

/// A node, an arc or one of their inscriptions.
#[derive(Clone)]
pub(super) struct Spot {
    /// Such as `the guard "n > 0" of the transition "Send" on the page "Top"`.
    pub(super) words: String,
    span: Span,
}

impl Spot {
    pub(super) fn node(node: Element<'_>, page: &str) -> Self {
        Self { words: format!("{} on the page {}", mention(node), quoted(page)), span: node.span() }
    }

    /// `ends` are its source and its target.
    pub(super) fn arc(arc: Element<'_>, ends: [Element<'_>; 2], page: &str) -> Self {
        let [from, to] = ends.map(mention);
        Self { words: format!("the arc from {from} to {to} on the page {}", quoted(page)), span: arc.span() }
    }

    /// One of its inscriptions, such as its "guard".
    pub(super) fn label(&self, role: &str, code: &Code<'_>) -> Self {
        Self { words: format!("the {role} {} of {}", one_line(code.text), self.words), span: code.span.clone() }
    }

    /// Says that `reason` keeps it from being unfolded. The fault keeps its own spot in the file, if it has one.
    pub(super) fn refuse(&self, reason: Fault) -> ReadError {
        reason.at(self.span.clone()).into_error(&format!("cannot unfold {}: ", self.words)).without_markup()
    }
}

/// A place or a transition, by its name.
pub(super) fn mention(node: Element<'_>) -> String {
    let kind = if node.name() == "place" { "place" } else { "transition" };
    match caption(node) {
        "" => format!("a {kind} without a name"),
        name => format!("the {kind} {}", one_line(name)),
    }
}

fn one_line(text: &str) -> String {
    quoted(&text.split_whitespace().take(80).collect::<Vec<_>>().join(" "))
}
