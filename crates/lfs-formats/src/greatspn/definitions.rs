//! A net's constants and template parameters. Only one that a marking or a weight uses needs a value.

use std::collections::BTreeMap;

use crate::error::quoted;
use crate::expression::{self, Division, Number};
use crate::notes::Notes;
use crate::value::Value;
use crate::xml::Element;
use crate::{Note, ReadError, ReadOptions};

pub(super) struct Definitions<'t> {
    by_name: BTreeMap<&'t str, Definition<'t>>,
    /// The first name that the expression in hand lacked a value for.
    lacking: Option<String>,
}

struct Definition<'t> {
    /// None for a parameter that nothing sets.
    text: Option<&'t str>,
    division: Division,
    /// Whether the text is only what the editor last tried for a parameter.
    is_last_used: bool,
    state: State,
}

#[derive(Clone, Copy)]
enum State {
    Unused,
    /// While it is being worked out, and if that failed.
    Open,
    Known(Number),
}

impl<'t> Definitions<'t> {
    pub(super) fn new(project: Element<'t>, page: Element<'t>, options: &'t ReadOptions) -> Result<Self, ReadError> {
        let (mut by_name, measured) = (BTreeMap::new(), measured(project, page));
        let nodes = page.children_named("nodes").flat_map(Element::children);
        for node in nodes.filter(|node| matches!(node.name(), "constant" | "template")) {
            let (name, is_template) = (node.required("name")?, node.name() == "template");
            let text = match is_template {
                true => filled(node, "last-binding").or_else(|| *measured.get(name)?),
                false => filled(node, "value"),
            };
            let is_real = node.attribute(if is_template { "type" } else { "consttype" }) == Some("REAL");
            let division = if is_real { Division::Exact } else { Division::Whole };
            let definition = Definition { text, division, is_last_used: is_template, state: State::Unused };
            if by_name.insert(name, definition).is_some() {
                return Err(node.error("duplicate-id", format!("{} is defined twice", quoted(name))));
            }
        }
        let mut definitions = Self { by_name, lacking: None };
        options.parameters.iter().try_for_each(|(name, text)| definitions.set(name, text))?;
        Ok(definitions)
    }

    fn set(&mut self, name: &str, text: &'t str) -> Result<(), ReadError> {
        let Some(definition) = self.by_name.get_mut(name) else {
            let known: Vec<_> = self.by_name.keys().take(20).map(|name| quoted(name)).collect();
            return Err(crate::read::unknown_parameter(name, &known));
        };
        let value = expression::evaluate(text, Division::Exact, 0, &mut |_, _| None);
        let is_real = definition.division == Division::Exact;
        let value = value.filter(|value| is_real || value.is_integer()).ok_or_else(|| {
            let wanted = if is_real { "a number" } else { "a whole number" };
            ReadError::new("bad-number", format!("{} takes {wanted}, and not {}", quoted(name), quoted(text)))
        })?;
        (definition.state, definition.is_last_used) = (State::Known(value), false);
        Ok(())
    }

    /// The value of an expression that must be a whole number. `what` says what it counts.
    pub(super) fn count(&mut self, value: &Value<'_>, what: &str) -> Result<u64, ReadError> {
        if value.text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
            return value.number(what);
        }
        self.lacking = None;
        let number = expression::evaluate(value.text, Division::Whole, 0, &mut |name, depth| self.value(name, depth));
        number.and_then(expression::whole).ok_or_else(|| self.fault(value.text, what).at(value.span.clone()))
    }

    /// The value of an expression that need not be whole, if it is constant.
    pub(super) fn real(&mut self, text: &str) -> Option<Number> {
        expression::constant(text)
            .or_else(|| expression::evaluate(text, Division::Exact, 0, &mut |name, depth| self.value(name, depth)))
    }

    fn value(&mut self, name: &str, depth: usize) -> Option<Number> {
        let Some(definition @ &mut Definition { text, division, state, .. }) = self.by_name.get_mut(name) else {
            self.lacking.get_or_insert_with(|| name.to_owned());
            return None;
        };
        match (state, text) {
            (State::Known(value), _) => Some(value),
            (State::Open, _) => None,
            (State::Unused, None) => {
                self.lacking.get_or_insert_with(|| name.to_owned());
                None
            }
            (State::Unused, Some(text)) => {
                definition.state = State::Open;
                let value = expression::evaluate(text, division, depth, &mut |name, depth| self.value(name, depth))?;
                self.by_name.get_mut(name)?.state = State::Known(value);
                Some(value)
            }
        }
    }

    fn fault(&self, text: &str, what: &str) -> ReadError {
        let subject = format!("the {what} {}", quoted(text));
        match &self.lacking {
            _ if text.contains('#') => ReadError::new("unsupported-arc", format!("{subject} depends on the marking"))
                .with_hint("a place/transition net has fixed weights: give the arc a number"),
            Some(name) if self.by_name.contains_key(name.as_str()) => {
                ReadError::new("missing-parameter", format!("{subject} needs a value for {}", quoted(name)))
                    .with_hint(format!("give it one, as in --param {name}=3"))
            }
            Some(name) => {
                ReadError::new("bad-number", format!("{subject} uses {}, which is not defined", quoted(name)))
                    .with_hint("add a constant of that name to the net")
            }
            None => ReadError::new("bad-number", format!("{subject} does not come to a whole number from 0 up"))
                .with_hint(
                    "it may hold numbers, names, + - * /, brackets, Min, Max, Mod, Pow, Abs, Floor, Ceil and Round",
                ),
        }
    }

    /// Warns of the parameters whose value was not chosen by the user.
    pub(super) fn tell(&self, notes: &mut Notes) {
        let settings = self.by_name.iter().filter_map(|(name, definition)| match definition.state {
            State::Known(value) if definition.is_last_used => Some(format!("{name}={value}")),
            _ => None,
        });
        let settings = settings.collect::<Vec<_>>().join(", ");
        if !settings.is_empty() {
            let message = format!("the net was read with {settings}, as last used in GreatSPN: --param sets others");
            notes.push(Note::warning("parameters", message));
        }
    }
}

/// What the pages of measures for a net give each parameter: none if they differ, or if one tries several values.
fn measured<'t>(project: Element<'t>, page: Element<'t>) -> BTreeMap<&'t str, Option<&'t str>> {
    let measures = project.children_named("measures").filter(|it| it.attribute("gspn-name") == page.attribute("name"));
    let mut values = BTreeMap::new();
    for assignment in measures.flat_map(|it| it.children_named("assignments")).flat_map(Element::children) {
        let is_single = assignment.attribute("bind-model") == Some("SINGLE_VALUE");
        let value = filled(assignment, "single-val").filter(|_| is_single);
        let known = values.entry(assignment.attribute("varname").unwrap_or_default()).or_insert(value);
        *known = known.filter(|&known| Some(known) == value);
    }
    values
}

fn filled<'t>(element: Element<'t>, attribute: &str) -> Option<&'t str> {
    element.attribute(attribute).map(str::trim).filter(|text| !text.is_empty())
}
