//! The built-in operations on numbers, lists, multisets and colour sets.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::{Fit, Machine};
use crate::error::{Fallible, fault, overflow};
use crate::value::{Runs, Value};
use crate::{Cause, Operator, SetId};

impl Machine<'_> {
    pub(super) fn operate(&mut self, operator: Operator, operands: &[Value]) -> Fallible<Value> {
        use Operator::*;
        match (operator, operands) {
            (Add | Subtract | Multiply, [a @ Value::Real(_), b]) | (Ratio, [a, b]) => {
                real_arithmetic(operator, self.real(a)?, self.real(b)?)
            }
            (Negate, [Value::Real(a)]) => Value::real(-a.get()),
            (Negate, [a]) => arithmetic(Subtract, 0, self.integer(a)?),
            (ToReal, [a]) => Value::real(self.integer(a)? as f64),
            (Floor, [a]) => i64::try_from(self.real(a)?.floor() as i128).map(Value::Int).map_err(|_| overflow()),
            (Add | Subtract | Multiply | Divide | Modulo, [a, b]) => {
                arithmetic(operator, self.integer(a)?, self.integer(b)?)
            }
            (Equal, [a, b]) => Ok(Value::Bool(self.compare(a, b)?.is_eq())),
            (Less, [a @ Value::List(_), _]) => Err(self.mistyped(a, "of an ordered type")),
            (Less, [a, b]) => Ok(Value::Bool(self.compare(a, b)?.is_lt())),
            (Not, [a]) => Ok(Value::Bool(!self.truth(a)?)),
            (Join, [a @ Value::Text(front), b @ Value::Text(back)]) => {
                self.meter.allocate(a.weight() + b.weight())?;
                Ok(Value::Text([&**front, back].concat().into()))
            }
            (Join, [Value::Text(_), other] | [other, _]) => Err(self.mistyped(other, "a string")),
            (Characters, [Value::Text(text)]) => {
                self.meter.allocate(text.len() as u64)?;
                self.list(text.chars().map(|it| (Value::Text(it.to_string().into()), 1)).collect(), false)
            }
            (Characters, [other]) => Err(self.mistyped(other, "a string")),
            (Length, [whole @ Value::Text(text)]) => {
                self.meter.spend(whole.weight())?;
                number(text.chars().count() as u64)
            }
            (Length, [list]) => {
                self.meter.spend(list.weight())?;
                number(self.as_list(list)?.length()?)
            }
            (Append, lists) => {
                lists.iter().try_for_each(|list| self.as_list(list).map(drop))?;
                self.concatenate(lists, false)
            }
            (Interval, [from, to]) => {
                let (from, to) = (self.integer(from)?, self.integer(to)?);
                self.meter.allocate(if to < from { 0 } else { to.abs_diff(from) })?;
                self.list((from..=to).map(|number| (Value::Int(number), 1)).collect(), false)
            }
            (FlatMap, [function, list]) => self.flat_map(function, list),
            (Fold, [function, first, list]) => self
                .as_list(list)?
                .items()
                .try_fold(first.clone(), |state, item| self.call(function, &Value::tuple(vec![item.clone(), state])?)),
            (Sum, multisets) => self.concatenate(multisets, true),
            (Scale, [factor, multiset]) => self.scale(factor, multiset),
            (Difference, [whole, part]) => self.difference(whole, part),
            (Product, factors) => self.product(factors),
            (All(set), []) => Ok(self.colours(set)?.as_multiset.clone()),
            (Contains(set), [value]) => Ok(Value::Bool(self.checked_fit(set, value)? == Fit::Member)),
            (Rank(set), [value]) => number(self.rank(set, value)? as u64),
            (Colour(set), [rank]) => {
                let (rank, colours) = (self.integer(rank)?, self.colours(set)?);
                let colour = usize::try_from(rank).ok().and_then(|rank| colours.get(rank));
                let missing = || format!("{} has no colour number {rank}", self.net.set_name(set));
                colour.cloned().ok_or_else(|| fault(Cause::Undefined, missing()))
            }
            (Shift(set, by), [value]) => {
                let (rank, colours) = (self.rank(set, value)? as i64, self.colours(set)?);
                Ok(colours[(rank + i64::from(by)).rem_euclid(colours.len() as i64) as usize].clone())
            }
            _ => Err(fault(Cause::Type, format!("an operator has the wrong number of operands: {}", operands.len()))),
        }
    }

    pub(super) fn compare(&mut self, a: &Value, b: &Value) -> Fallible<Ordering> {
        self.meter.spend(a.weight().min(b.weight()))?;
        if !a.is_comparable_to(b) {
            return Err(self.mistyped(a, &format!("of the same type as {}", self.show(b))));
        }
        Ok(a.cmp(b))
    }

    /// Makes a list, and pays for comparing its neighbours.
    pub(super) fn list(&mut self, runs: Runs, is_multiset: bool) -> Fallible<Value> {
        self.meter.spend(runs.iter().fold(0, |sum, (item, _)| item.weight().saturating_add(sum)))?;
        Value::list(runs, is_multiset)
    }

    fn concatenate(&mut self, parts: &[Value], is_multiset: bool) -> Fallible<Value> {
        let mut runs = Runs::new();
        parts.iter().try_for_each(|part| self.extend(&mut runs, part))?;
        self.list(runs, is_multiset)
    }

    fn extend(&mut self, runs: &mut Runs, more: &Value) -> Fallible<()> {
        let more = tokens(more);
        self.meter.allocate(more.len() as u64)?;
        runs.extend_from_slice(&more);
        Ok(())
    }

    fn flat_map(&mut self, function: &Value, list: &Value) -> Fallible<Value> {
        let mut runs = Runs::new();
        for (item, count) in &self.as_list(list)?.runs {
            let image = self.call(function, item)?;
            match &self.as_list(&image)?.runs[..] {
                [] => {}
                [(only, times)] => runs.push((only.clone(), times.checked_mul(*count).ok_or_else(overflow)?)),
                _ => (0..*count).try_for_each(|_| self.extend(&mut runs, &image))?,
            }
        }
        self.list(runs, false)
    }

    fn scale(&mut self, factor: &Value, multiset: &Value) -> Fallible<Value> {
        let factor = self.integer(factor)?.max(0).unsigned_abs();
        let mut runs = Runs::new();
        self.extend(&mut runs, multiset)?;
        for (_, count) in &mut runs {
            *count = count.checked_mul(factor).ok_or_else(overflow)?;
        }
        self.list(runs, true)
    }

    pub(crate) fn token_count(&self, value: &Value) -> Fallible<u64> {
        let count = self.integer(value)?;
        u64::try_from(count).map_err(|_| fault(Cause::Undefined, format!("there cannot be {count} tokens")))
    }

    fn difference(&mut self, whole: &Value, part: &Value) -> Fallible<Value> {
        self.meter.allocate(whole.weight().saturating_add(part.weight()))?;
        let (mut runs, part) = (tokens(whole).into_owned(), tokens(part));
        let mut owed = BTreeMap::<&Value, u128>::new();
        for (item, count) in part.iter() {
            if let Some((sample, _)) = runs.first() {
                self.compare(item, sample)?;
            }
            *owed.entry(item).or_default() += u128::from(*count);
        }
        for (item, count) in &mut runs {
            if let Some(owed) = owed.get_mut(item) {
                let cancelled = u64::try_from(*owed).unwrap_or(u64::MAX).min(*count);
                (*count, *owed) = (*count - cancelled, *owed - u128::from(cancelled));
            }
        }
        self.list(runs, true)
    }

    fn product(&mut self, factors: &[Value]) -> Fallible<Value> {
        let factors: Vec<_> = factors.iter().map(tokens).collect();
        let runs = self.combine(&factors, Value::tuple)?;
        self.list(runs, true)
    }

    /// Every choice of a token from each factor, with the last factor changing fastest.
    pub(super) fn combine(
        &mut self,
        factors: &[impl AsRef<[(Value, u64)]>],
        join: impl Fn(Vec<Value>) -> Fallible<Value>,
    ) -> Fallible<Runs> {
        let choices = factors.iter().fold(1u64, |product, factor| product.saturating_mul(factor.as_ref().len() as u64));
        self.meter.allocate(choices.saturating_mul(factors.len() as u64))?;
        let choose = |mut number: usize| {
            let (mut parts, mut count) = (Vec::with_capacity(factors.len()), 1u64);
            for factor in factors.iter().rev().map(AsRef::as_ref) {
                let (item, times) = &factor[number % factor.len()];
                number /= factor.len();
                count = count.checked_mul(*times).ok_or_else(overflow)?;
                parts.push(item.clone());
            }
            parts.reverse();
            self.meter.spend(1)?;
            Ok((join(parts)?, count))
        };
        (0..choices as usize).map(choose).collect()
    }

    fn rank(&mut self, set: SetId, value: &Value) -> Fallible<usize> {
        let colours = self.colours(set)?;
        self.find(&colours, value)?.ok_or_else(|| self.outside(set, value))
    }
}

/// A value as a multiset.
fn tokens(value: &Value) -> Cow<'_, [(Value, u64)]> {
    match value {
        Value::List(list) => Cow::Borrowed(&list.runs),
        _ => Cow::Owned(vec![(value.clone(), 1)]),
    }
}

fn number(count: u64) -> Fallible<Value> {
    i64::try_from(count).map(Value::Int).map_err(|_| overflow())
}

fn arithmetic(operator: Operator, a: i64, b: i64) -> Fallible<Value> {
    let (a, b) = (i128::from(a), i128::from(b));
    let rounded_down = || if b > 0 { a.div_euclid(b) } else { (-a).div_euclid(-b) };
    let result = match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        _ if b == 0 => return Err(fault(Cause::Undefined, "division by zero")),
        Operator::Divide => rounded_down(),
        _ => a - b * rounded_down(),
    };
    i64::try_from(result).map(Value::Int).map_err(|_| overflow())
}

fn real_arithmetic(operator: Operator, a: f64, b: f64) -> Fallible<Value> {
    Value::real(match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        _ if b == 0.0 => return Err(fault(Cause::Undefined, "division by zero")),
        _ => a / b,
    })
}
