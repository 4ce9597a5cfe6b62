//! The type check: whether a value belongs to a colour set.

use super::{Colours, Machine};
use crate::error::{Fallible, fault};
use crate::value::Value;
use crate::{Cause, ColourSet, SetId, UnfoldError};

/// How a value stands to a set, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    Member,
    /// Of the right type, but out of range.
    Outside,
    /// Of another type.
    Alien,
}

impl Machine<'_> {
    /// The rank of a value, or `None` if it is out of range. One of another type is an error.
    pub(crate) fn find(&mut self, colours: &Colours, value: &Value) -> Fallible<Option<usize>> {
        self.meter.spend(value.weight())?;
        match colours.rank(value) {
            Some(rank) => Ok(Some(rank)),
            None => self.checked_fit(colours.set, value).map(|_| None),
        }
    }

    /// As [`Self::fit`], but a value of another type is an error.
    pub(crate) fn checked_fit(&mut self, set: SetId, value: &Value) -> Fallible<Fit> {
        match self.fit(set, value)? {
            Fit::Alien => Err(self.mistyped(value, &format!("of the type {}", self.net.set_name(set)))),
            fit => Ok(fit),
        }
    }

    pub(crate) fn outside(&self, set: SetId, value: &Value) -> Box<UnfoldError> {
        fault(Cause::Undefined, format!("{} is outside the colour set {}", self.show(value), self.net.set_name(set)))
    }

    pub(crate) fn fit(&mut self, set: SetId, value: &Value) -> Fallible<Fit> {
        self.nested(|machine| machine.fit_step(set, value))
    }

    fn fit_step(&mut self, set: SetId, value: &Value) -> Fallible<Fit> {
        let within = |inside| if inside { Fit::Member } else { Fit::Outside };
        match (self.net.set(set), value) {
            (ColourSet::Unit, Value::Compound(parts)) if parts.values.is_empty() => Ok(Fit::Member),
            (ColourSet::Bool, Value::Bool(_)) | (ColourSet::Integers, Value::Int(_)) => Ok(Fit::Member),
            (ColourSet::Texts, Value::Text(_)) | (ColourSet::Reals, Value::Real(_)) => Ok(Fit::Member),
            (ColourSet::Range(low, high), Value::Int(number)) => {
                self.bounds(set, low, high).map(|(low, high)| within((low..=high).contains(number)))
            }
            (ColourSet::Union(variants), Value::Variant(its_set, rank, carried)) if *its_set == set => {
                match (variants.get(*rank as usize), carried) {
                    (Some((_, None)), None) => Ok(Fit::Member),
                    (Some((_, Some(inner))), Some(carried)) => self.fit(*inner, &carried.values[0]),
                    _ => Ok(Fit::Alien),
                }
            }
            (ColourSet::Product(factors), Value::Compound(parts))
                if parts.labels.is_empty() && parts.values.len() == factors.len() =>
            {
                self.worst_fit(factors.iter().copied().zip(parts.values.iter().map(Some)))
            }
            (ColourSet::Record(fields), Value::Compound(parts)) if parts.labels.len() == fields.len() => {
                self.worst_fit(fields.iter().map(|(label, set)| (*set, value.field(label))))
            }
            (ColourSet::List(items, lengths), Value::List(list)) => {
                let length = Value::Int(i64::try_from(list.length()?).unwrap_or(i64::MAX));
                let parts = list.runs.iter().map(|(item, _)| (*items, Some(item)));
                self.worst_fit(parts.chain([(*lengths, Some(&length))]))
            }
            (ColourSet::Filtered(whole, _) | ColourSet::Listed(whole, _), _) => {
                match (self.fit(*whole, value)?, self.net.set(set)) {
                    (Fit::Member, ColourSet::Filtered(_, test)) => {
                        let passes = self.constant(test).and_then(|test| self.call(&test, value))?;
                        self.truth(&passes).map(within)
                    }
                    (Fit::Member, _) => Ok(within(self.colours(set)?.rank(value).is_some())),
                    (worse, _) => Ok(worse),
                }
            }
            _ => Ok(Fit::Alien),
        }
    }

    fn worst_fit<'v>(&mut self, mut parts: impl Iterator<Item = (SetId, Option<&'v Value>)>) -> Fallible<Fit> {
        parts.try_fold(Fit::Member, |worst, (set, part)| {
            Ok(worst.max(part.map_or(Ok(Fit::Alien), |part| self.fit(set, part))?))
        })
    }
}
