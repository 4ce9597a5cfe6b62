//! Inscriptions as tokens: the tokens that one stands for, and the binding that a token suggests.

use std::rc::Rc;

use super::shape::{Depth, depth_of_set, depth_of_term};
use super::{Fit, Machine};
use crate::error::Fallible;
use crate::value::{List, Value};
use crate::{ColourSet, Operator, SetId, Term, VariableId};

/// Colours, each with a number of tokens. They have not been checked against any colour set.
pub(crate) enum Multiset {
    OneColour([(Value, u64); 1]),
    Listed(Rc<List>),
}

impl Multiset {
    pub(crate) fn runs(&self) -> &[(Value, u64)] {
        match self {
            Self::OneColour(run) => run,
            Self::Listed(list) => &list.runs,
        }
    }
}

impl Machine<'_> {
    /// What an inscription stands for on a place of this set.
    pub(crate) fn multiset(&mut self, set: SetId, inscription: &Term) -> Fallible<Multiset> {
        let value = self.evaluate(inscription)?;
        Ok(match &value {
            Value::Int(_) if matches!(self.net.set(set), ColourSet::Unit) => {
                Multiset::OneColour([(Value::tuple(Vec::new())?, self.token_count(&value)?)])
            }
            Value::List(list) => {
                let is_one_token = match depth_of_set(self.net, set) {
                    0 => false,
                    colours => match self.depth(inscription) {
                        Depth::Exactly(depth) => depth == colours,
                        Depth::AtLeast(depth) => {
                            depth <= colours && !list.is_multiset.0 && self.fit(set, &value)? != Fit::Alien
                        }
                    },
                };
                if is_one_token { Multiset::OneColour([(value, 1)]) } else { Multiset::Listed(list.clone()) }
            }
            _ => Multiset::OneColour([(value, 1)]),
        })
    }

    fn depth(&mut self, term: &Term) -> Depth {
        *self.depths.entry(std::ptr::from_ref(term).addr()).or_insert_with(|| depth_of_term(self.net, term))
    }

    /// Tokens that an inscription on a place of this set holds under every binding.
    pub(crate) fn certain_tokens<'t>(&mut self, set: SetId, inscription: &'t Term) -> Vec<&'t Term> {
        let colours = Depth::Exactly(depth_of_set(self.net, set));
        if matches!(self.net.set(set), ColourSet::Unit) {
            // A number there is a count, and no token.
            return Vec::new();
        } else if self.depth(inscription) == colours {
            return vec![inscription];
        }
        let (mut tokens, mut multisets) = (Vec::new(), vec![inscription]);
        while let Some(multiset) = multisets.pop() {
            match multiset {
                Term::List(items) => tokens.extend(items),
                Term::Operation(Operator::Sum | Operator::Append, parts) => multisets.extend(parts.iter().rev()),
                Term::Operation(Operator::Scale, operands) => {
                    if let [factor, scaled] = &operands[..]
                        && factor.variables().is_empty()
                        && matches!(self.evaluate(factor), Ok(Value::Int(1..)))
                    {
                        multisets.push(scaled);
                    }
                }
                token if self.depth(token) == Depth::Exactly(0) => tokens.push(token),
                _ => {}
            }
        }
        tokens
    }

    /// Binds the [`pattern_variables`] of a term so that it could have this value, or returns false if none can.
    ///
    /// Parts that are no pattern, such as `n + 1`, are passed over: only evaluating the term decides. Variables that
    /// get a value are added to `bound`, even after a mismatch.
    pub(crate) fn unify(&mut self, pattern: &Term, value: &Value, bound: &mut Vec<VariableId>) -> Fallible<bool> {
        self.nested(|machine| machine.unify_step(pattern, value, bound))
    }

    fn unify_step(&mut self, pattern: &Term, value: &Value, bound: &mut Vec<VariableId>) -> Fallible<bool> {
        match (pattern, value) {
            (Term::Variable(variable), _) if self.binding[variable.0].is_none() => {
                let fits = self.checked_fit(self.net.variables[variable.0].1, value)? == Fit::Member;
                self.binding[variable.0] = Some(value.clone());
                bound.push(*variable);
                Ok(fits)
            }
            (Term::Variable(_) | Term::Bool(_) | Term::Int(_) | Term::Text(_) | Term::Variant(_, _, None), _) => {
                let wanted = self.evaluate(pattern)?;
                self.compare(value, &wanted).map(|order| order.is_eq())
            }
            (Term::Tuple(patterns), Value::Compound(parts))
                if parts.labels.is_empty() && parts.values.len() == patterns.len() =>
            {
                self.unify_all(patterns.iter().zip(&parts.values), bound)
            }
            (Term::Record(fields), Value::Compound(parts))
                if parts.labels.len() == fields.len() && fields.iter().all(|(it, _)| value.field(it).is_some()) =>
            {
                self.unify_all(fields.iter().filter_map(|(label, field)| Some((field, value.field(label)?))), bound)
            }
            (Term::Variant(set, rank, Some(inner)), Value::Variant(its_set, its_rank, carried)) if set == its_set => {
                match carried {
                    Some(carried) if *rank == *its_rank as usize => self.unify(inner, &carried.values[0], bound),
                    _ => Ok(false),
                }
            }
            (_, Value::List(list)) if let Some((first, rest)) = list_pattern(pattern) => {
                if !list.starts_with(first.len(), rest.is_some())
                    || !self.unify_all(first.iter().zip(list.items()), bound)?
                {
                    return Ok(false);
                }
                let Some(rest) = rest else { return Ok(true) };
                let tail = self.tail(list, first.len())?;
                self.unify(rest, &tail, bound)
            }
            _ if pattern_variables(pattern).is_empty() => Ok(true),
            _ => Err(self.mistyped(value, "of the type that the pattern expects")),
        }
    }

    fn unify_all<'a>(
        &mut self,
        pairs: impl Iterator<Item = (&'a Term, &'a Value)>,
        bound: &mut Vec<VariableId>,
    ) -> Fallible<bool> {
        for (pattern, value) in pairs {
            if !self.unify(pattern, value, bound)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The variables whose values can be read off the term's value.
pub(crate) fn pattern_variables(pattern: &Term) -> Vec<VariableId> {
    let (mut found, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(term) = pending.pop() {
        match term {
            Term::Variable(variable) => found.push(*variable),
            Term::Tuple(parts) => pending.extend(parts),
            Term::Record(fields) => pending.extend(fields.iter().map(|(_, field)| field)),
            Term::Variant(_, _, carried) => pending.extend(carried.as_deref()),
            _ => pending.extend(list_pattern(term).into_iter().flat_map(|(first, rest)| first.iter().chain(rest))),
        }
    }
    found
}

/// The first items and the rest of `[a, b]` or `a :: rest`.
fn list_pattern(term: &Term) -> Option<(&[Term], Option<&Term>)> {
    match term {
        Term::List(items) => Some((items, None)),
        Term::Operation(Operator::Append, parts) => match &parts[..] {
            [Term::List(first), rest] => Some((first, Some(rest))),
            _ => None,
        },
        _ => None,
    }
}
