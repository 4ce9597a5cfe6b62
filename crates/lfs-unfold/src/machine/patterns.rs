//! Matches values against patterns.

use super::{Locals, Machine};
use crate::Pattern;
use crate::error::Fallible;
use crate::value::{List, Value};

impl Machine<'_> {
    /// Pushes what the pattern binds onto `locals`. After a mismatch the caller drops what was pushed.
    pub(super) fn matches(&mut self, pattern: &Pattern, value: &Value, locals: &mut Locals) -> Fallible<bool> {
        self.nested(|machine| machine.match_step(pattern, value, locals))
    }

    fn match_step(&mut self, pattern: &Pattern, value: &Value, locals: &mut Locals) -> Fallible<bool> {
        match (pattern, value) {
            (Pattern::Any, _) => Ok(true),
            (Pattern::Bind(inner), _) => {
                locals.push(value.clone());
                self.matches(inner, value, locals)
            }
            (Pattern::Equal(term), _) => {
                let wanted = self.value(term, locals)?;
                self.compare(value, &wanted).map(|order| order.is_eq())
            }
            (Pattern::Tuple(patterns), Value::Compound(parts))
                if parts.labels.is_empty() && parts.values.len() == patterns.len() =>
            {
                self.all_match(patterns.iter().zip(&parts.values), locals)
            }
            (Pattern::Record(fields), _) if fields.iter().all(|(label, _)| value.field(label).is_some()) => {
                let pairs = fields.iter().filter_map(|(label, pattern)| Some((pattern, value.field(label)?)));
                self.all_match(pairs, locals)
            }
            (Pattern::Variant(set, rank, inner), Value::Variant(its_set, its_rank, carried)) if set == its_set => {
                match carried {
                    Some(carried) if *rank == *its_rank as usize => self.matches(inner, &carried.values[0], locals),
                    _ => Ok(false),
                }
            }
            (Pattern::List(first, rest), Value::List(list)) => self.list_matches(first, rest.as_deref(), list, locals),
            _ => Err(self.mistyped(value, "of the type that the pattern expects")),
        }
    }

    fn all_match<'a>(
        &mut self,
        pairs: impl Iterator<Item = (&'a Pattern, &'a Value)>,
        locals: &mut Locals,
    ) -> Fallible<bool> {
        for (pattern, value) in pairs {
            if !self.matches(pattern, value, locals)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn list_matches(
        &mut self,
        first: &[Pattern],
        rest: Option<&Pattern>,
        list: &List,
        locals: &mut Locals,
    ) -> Fallible<bool> {
        if !list.starts_with(first.len(), rest.is_some()) || !self.all_match(first.iter().zip(list.items()), locals)? {
            return Ok(false);
        }
        let Some(rest) = rest.filter(|rest| !matches!(rest, Pattern::Any)) else { return Ok(true) };
        let tail = self.tail(list, first.len())?;
        self.matches(rest, &tail, locals)
    }

    /// A list without its first items.
    pub(super) fn tail(&mut self, list: &List, first: usize) -> Fallible<Value> {
        let (mut runs, mut skip) = (list.runs.clone(), first as u64);
        for (_, count) in runs.iter_mut().take(first) {
            let skipped = skip.min(*count);
            (*count, skip) = (*count - skipped, skip - skipped);
        }
        self.list(runs, list.is_multiset.0)
    }
}
