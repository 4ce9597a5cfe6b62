//! Renew: tokens written out one by one, and virtual copies of nodes.

use super::Reader;
use crate::draft::{Class, Side};
use crate::error::quoted;
use crate::notes::Topic;
use crate::value::Value;
use crate::xml::Element;
use crate::{Dialect, ReadError};

pub(super) const TOOL: &str = "renew";

const NUMBER_AS_COUNT: Topic = Topic::warning(
    "number-as-count",
    "a number was read as that many tokens; in a reference net it is one token's value",
);

impl Reader<'_> {
    /// Reads `[];[]` as two tokens.
    pub(super) fn black_tokens(&mut self, value: &Value<'_>, what: &str, node: &str) -> Result<(), ReadError> {
        let tokens = value.text.split(';').map(str::trim).filter(|token| !token.is_empty());
        let is_black = |token: &str| token.strip_prefix('[').is_some_and(|rest| rest.trim_start() == "]");
        let count = if tokens.clone().all(is_black) {
            tokens.count() as u64
        } else if value.text.bytes().all(|byte| byte.is_ascii_digit()) {
            self.draft.notes.mention(NUMBER_AS_COUNT, node);
            value.number(what)?
        } else {
            let message = format!("the {what} {} is an expression, not a list of black tokens", quoted(value.text));
            let hint = "only Renew's place/transition nets are read: write [] for each token";
            return Err(ReadError::new("unsupported-inscription", message).at(value.span.clone()).with_hint(hint));
        };
        self.amounts.push((Class::FIRST, count));
        Ok(())
    }

    pub(super) fn virtual_nodes(&mut self, toolspecific: Element<'_>) -> Result<(), ReadError> {
        self.recognise(Some(Dialect::Renew));
        toolspecific.children().try_for_each(|copy| match copy.name() {
            "VirtualPlace" => self.reference(Side::Place, copy, "semanticPlaceFigure"),
            "VirtualTransition" => self.reference(Side::Transition, copy, "semanticTransitionFigure"),
            _ => Ok(()),
        })
    }
}
