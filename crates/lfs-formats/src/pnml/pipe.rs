//! PIPE 2 to 5: token classes, and the arcs on which its versions disagree.

use super::Reader;
use crate::draft::{Class, LinkKind};
use crate::error::quoted;
use crate::expression::{self, Division};
use crate::notes::Topic;
use crate::value::Value;
use crate::xml::Element;
use crate::{Dialect, ReadError};

/// How far right of and below its saved position PIPE draws a node's centre.
pub(crate) const CENTRE_OFFSET: f64 = 15.0;

/// The id that PIPE gives every net. It has no other place for a name.
pub(crate) const UNNAMED_NET: &str = "Net-One";

const DEFAULT_CLASS: &str = "Default";

/// Classes and capacities are looked up one by one, and the budget is not checked within a label.
const LONGEST_LIST: usize = 20_000;

const STRAY_CLASS: Topic = Topic::warning("token-class", "the token class {} is used but not enabled, and was counted");
const EMPTY_WEIGHT: Topic = Topic::warning("empty-weight", "an empty weight was read as 1, which PIPE does not do");
const NO_WEIGHT: Topic = Topic::warning(
    "empty-weight",
    "an arc whose weight is empty or 0 moves no token, but as an input it needs one, as in PIPE 5",
);
const WEIGHT_KEPT: Topic = Topic::warning(
    "inhibitor-weight",
    "an inhibitor blocks from its weight on, as in PIPE 4; PIPE 5 blocks at any token",
);
const WEIGHT_IGNORED: Topic =
    Topic::warning("inhibitor-weight", "an inhibitor blocks at any token, as in PIPE 5; PIPE 4 goes by its weight");

impl Reader<'_> {
    pub(super) fn token_class(&mut self, token: Element<'_>) -> Result<(), ReadError> {
        self.recognise(Some(Dialect::Pipe));
        let name = token.required("id")?.trim();
        if token.attribute("enabled") != Some("false") {
            self.draft.classes.intern(name).map_err(|error| error.at(token.span()))?;
        }
        Ok(())
    }

    /// The class of a number that names none.
    fn default_class(&self) -> Class {
        self.draft.classes.find(DEFAULT_CLASS).unwrap_or(Class::FIRST)
    }

    /// Reads `count` or `class,count,class,count`, where a count may be a constant expression.
    pub(super) fn class_list(&mut self, value: &Value<'_>, what: &str, node: &str) -> Result<(), ReadError> {
        if value.text.len() > LONGEST_LIST {
            let message = format!("the {what} is longer than {LONGEST_LIST} bytes");
            return Err(ReadError::new("bad-number", message).at(value.span.clone()));
        }
        if !value.text.contains(',') {
            self.amounts.push((self.default_class(), self.count(value, what)?));
            return Ok(());
        }
        let mut fields = value.text.trim_end_matches(',').split(',').map(str::trim);
        while let Some(name) = fields.next() {
            let known = self.draft.classes.find(name);
            // Otherwise 1,000 would be no tokens of the class 1.
            let Some(text) = fields.next().filter(|_| known.is_some() || name.parse::<f64>().is_err()) else {
                self.refuse_marking_dependence(value, what)?;
                let message = format!("the {what} {} is not a list of token classes and counts", quoted(value.text));
                return Err(ReadError::new("bad-number", message).at(value.span.clone()).with_hint("write Default,3"));
            };
            let count = self.count(&Value { text, span: value.span.clone() }, what)?;
            if count == 0 {
                continue;
            }
            if known.is_none() && name != DEFAULT_CLASS {
                self.draft.notes.mention_with(STRAY_CLASS, name, node);
            }
            let class = self.draft.classes.intern(name).map_err(|error| error.at(value.span.clone()))?;
            self.amounts.push((class, count));
        }
        Ok(())
    }

    fn count(&self, value: &Value<'_>, what: &str) -> Result<u64, ReadError> {
        if !value.text.contains(['+', '-', '*', '/', '(']) {
            return value.number(what);
        }
        self.refuse_marking_dependence(value, what)?;
        let mut capacity = |call: &str, _| {
            let id = call.strip_prefix("cap(")?.strip_suffix(')')?.trim();
            let entry = self.draft.capacities.iter().find(|entry| self.draft.symbols.text(entry.node) == id)?;
            Some(i128::from(entry.count).into())
        };
        expression::evaluate(value.text, Division::Exact, 0, &mut capacity).and_then(expression::whole).ok_or_else(
            || {
                let message = format!("the {what} {} does not come to a whole number from 0 up", quoted(value.text));
                let hint =
                    "it may hold numbers, + - * /, brackets, floor(), ceil() and cap() of a place with a capacity";
                ReadError::new("bad-number", message).at(value.span.clone()).with_hint(hint)
            },
        )
    }

    fn refuse_marking_dependence(&self, value: &Value<'_>, what: &str) -> Result<(), ReadError> {
        if !value.text.contains("#(") {
            return Ok(());
        }
        let message = format!("the {what} {} depends on the marking", quoted(value.text));
        let hint = "a place/transition net has fixed weights: give the arc a number";
        Err(ReadError::new("unsupported-arc", message).at(value.span.clone()).with_hint(hint))
    }

    /// Turns the weights in `self.amounts`, read from `inscription`, into those that PIPE means.
    pub(super) fn pipe_weights(&mut self, kind: LinkKind, inscription: Option<&str>, arc: &str) -> LinkKind {
        let is_empty = inscription.is_none_or(str::is_empty);
        let is_saved_by_pipe_5 = self.net_type.is_none() && inscription.is_some();
        if kind == LinkKind::Inhibitor {
            self.inhibitor_weights(arc, is_empty);
        } else if kind == LinkKind::Flow && is_saved_by_pipe_5 && self.amounts.iter().all(|&(_, weight)| weight == 0) {
            self.draft.notes.mention(NO_WEIGHT, arc);
            self.amounts = vec![(Class::FIRST, 1)];
            return LinkKind::Idle;
        } else if is_empty {
            self.draft.notes.mention(EMPTY_WEIGHT, arc);
            self.amounts.push((self.default_class(), 1));
        }
        kind
    }

    /// PIPE 4 blocks when a class reaches its weight. PIPE 5, whose nets have no type, blocks at any token of any class.
    fn inhibitor_weights(&mut self, arc: &str, is_unweighted: bool) {
        self.amounts.retain(|&(_, weight)| weight > 0);
        let blocks_at_any = self.net_type.is_none() || self.amounts.is_empty();
        let is_plain =
            self.amounts.len() >= self.draft.classes.count() && self.amounts.iter().all(|&(_, weight)| weight == 1);
        if !is_unweighted && !is_plain {
            self.draft.notes.mention(if blocks_at_any { WEIGHT_IGNORED } else { WEIGHT_KEPT }, arc);
        }
        if blocks_at_any {
            self.amounts = vec![(Class::EVERY, 1)];
        }
    }
}
