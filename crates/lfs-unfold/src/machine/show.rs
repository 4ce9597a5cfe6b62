//! Values as text, for the names of nodes and for messages.

use std::fmt::Write;

use super::Machine;
use crate::value::Value;
use crate::{ColourSet, SetId, VariableId};

/// Longer text is cut off. Ids stay distinct all the same.
const MAX_BYTES: usize = 120;

impl Machine<'_> {
    pub(crate) fn show(&self, value: &Value) -> String {
        let mut text = String::new();
        self.write(&mut text, value);
        cut(text)
    }

    /// Colours as they stand between the brackets of a name: flat, and records in the order of their declaration.
    pub(crate) fn caption<'v>(&self, colours: impl IntoIterator<Item = (SetId, &'v Value)>) -> String {
        let mut text = String::new();
        self.write_each(&mut text, colours, |text, (set, colour)| match (self.net.set(set), colour) {
            (ColourSet::Record(fields), _) => {
                let parts = fields.iter().filter_map(|(label, _)| colour.field(label));
                self.write_each(text, parts, |text, part| self.write(text, part));
            }
            (_, Value::Compound(parts)) => self.write_each(text, &parts.values, |text, part| self.write(text, part)),
            _ => self.write(text, colour),
        });
        cut(text)
    }

    /// The variables that are bound, as in ` for p = ph2, n = 3`.
    pub(super) fn show_binding(&self, variables: &[VariableId]) -> String {
        let equation = |variable: &VariableId| {
            let value = self.binding[variable.0].as_ref()?;
            Some(format!("{} = {}", self.net.variables[variable.0].0, self.show(value)))
        };
        let equations: Vec<_> = variables.iter().filter_map(equation).collect();
        if equations.is_empty() { String::new() } else { cut(format!(" for {}", equations.join(", "))) }
    }

    fn write(&self, text: &mut String, value: &Value) {
        match value {
            Value::Bool(truth) => drop(write!(text, "{truth}")),
            Value::Int(number) => drop(write!(text, "{number}")),
            Value::Real(number) => drop(write!(text, "{:?}", number.get())),
            Value::Text(string) => text.extend("\"".chars().chain(string.chars().take(MAX_BYTES)).chain(['"'])),
            Value::Variant(set, rank, carried) => {
                if let ColourSet::Union(variants) = self.net.set(*set) {
                    text.extend(variants.get(*rank as usize).map(|(name, _)| name.as_str()));
                }
                match carried.as_ref().map(|carried| &carried.values[0]) {
                    None => {}
                    Some(number @ Value::Int(0..)) if !text.ends_with(char::is_numeric) => self.write(text, number),
                    Some(compound @ Value::Compound(_)) => self.write(text, compound),
                    Some(other) => {
                        text.push('(');
                        self.write(text, other);
                        text.push(')');
                    }
                }
            }
            Value::Compound(parts) => {
                text.push(if parts.labels.is_empty() { '(' } else { '{' });
                self.write_each(text, parts.values.iter().enumerate(), |text, (index, part)| {
                    text.extend(parts.labels.get(index).into_iter().flat_map(|label| [label, "="]));
                    self.write(text, part);
                });
                text.push(if parts.labels.is_empty() { ')' } else { '}' });
            }
            Value::List(list) => {
                text.push('[');
                self.write_each(text, list.items(), |text, item| self.write(text, item));
                text.push(']');
            }
            Value::Function(_) => text.push_str("a function"),
        }
    }

    fn write_each<T>(&self, text: &mut String, items: impl IntoIterator<Item = T>, write: impl Fn(&mut String, T)) {
        for (index, item) in items.into_iter().enumerate() {
            if text.len() > MAX_BYTES {
                break;
            }
            if index > 0 {
                text.push(',');
            }
            write(text, item);
        }
    }
}

fn cut(mut text: String) -> String {
    if text.len() > MAX_BYTES {
        text.truncate(text.floor_char_boundary(MAX_BYTES));
        text.push('…');
    }
    text
}
