//! Evaluates terms. The [`Meter`] bounds its depth, time and memory.

mod colours;
mod guards;
mod membership;
mod meter;
mod operators;
mod patterns;
mod sets;
mod shape;
mod show;
mod tokens;

use std::rc::Rc;

use foldhash::HashMap;
use lfs_net::Budget;

use crate::error::{Fallible, fault};
use crate::value::{List, Value};
use crate::{Cause, Clause, ColouredNet, DefinitionId, Term, UnfoldError, VariableId};
pub(crate) use colours::Colours;
pub(crate) use guards::{Doubt, WORDING};
pub(crate) use membership::Fit;
pub(crate) use meter::{Meter, STACK_BYTES, STEPS_IN_ALL};
pub(crate) use tokens::pattern_variables;

pub(crate) struct Machine<'n> {
    pub(crate) net: &'n ColouredNet,
    pub(crate) meter: Meter<'n>,
    /// The value of each variable that is bound.
    pub(crate) binding: Vec<Option<Value>>,
    definitions: Vec<Option<Value>>,
    sets: Vec<sets::Known>,
    /// For terms of the net, by their addresses.
    depths: HashMap<usize, shape::Depth>,
}

/// The values of [`Term::Local`].
type Locals = Vec<Value>;

impl<'n> Machine<'n> {
    pub(crate) fn new(net: &'n ColouredNet, limit: u64, budget: &'n Budget) -> Self {
        Self {
            net,
            meter: Meter::new(limit, budget),
            binding: vec![None; net.variables.len()],
            definitions: vec![None; net.definitions.len()],
            sets: vec![sets::Known::default(); net.sets.len()],
            depths: HashMap::default(),
        }
    }

    /// The value of a term that stands by itself.
    pub(crate) fn evaluate(&mut self, term: &Term) -> Fallible<Value> {
        self.value(term, &mut Locals::new())
    }

    fn holds(&mut self, term: &Term) -> Fallible<bool> {
        let value = self.evaluate(term)?;
        self.truth(&value)
    }

    pub(crate) fn bind(&mut self, variables: &[VariableId], values: &[Option<Value>]) {
        variables.iter().zip(values).for_each(|(variable, value)| self.binding[variable.0].clone_from(value));
    }

    pub(crate) fn unbind(&mut self, variables: &[VariableId]) {
        variables.iter().for_each(|variable| self.binding[variable.0] = None);
    }

    /// Runs a step that may recurse.
    fn nested<T>(&mut self, step: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        self.meter.enter()?;
        let result = step(self);
        self.meter.leave();
        result
    }

    fn value(&mut self, term: &Term, locals: &mut Locals) -> Fallible<Value> {
        self.nested(|machine| machine.step(term, locals))
    }

    fn step(&mut self, term: &Term, locals: &mut Locals) -> Fallible<Value> {
        match term {
            Term::Bool(truth) => Ok(Value::Bool(*truth)),
            Term::Int(number) => Ok(Value::Int(*number)),
            Term::Real(number) => Value::real(*number),
            Term::Text(text) => Ok(Value::Text(text.clone())),
            Term::Variable(variable) => self.variable(*variable),
            Term::Defined(definition) => self.definition(*definition),
            Term::Local(level) => locals.get(*level).cloned().ok_or_else(|| fault(Cause::Type, "a name is not bound")),
            Term::Tuple(parts) => Value::tuple(self.values(parts, locals)?),
            Term::Record(fields) => {
                let values = self.values(fields.iter().map(|(_, field)| field), locals)?;
                Value::record(fields.iter().map(|(label, _)| label.clone()).zip(values).collect())
            }
            Term::Variant(set, rank, carried) => {
                Value::variant(*set, *rank, carried.as_ref().map(|term| self.value(term, locals)).transpose()?)
            }
            Term::List(items) => {
                let items = self.values(items, locals)?;
                self.list(items.into_iter().map(|item| (item, 1)).collect(), false)
            }
            Term::Field(label, whole) => {
                let whole = self.value(whole, locals)?;
                whole.field(label).cloned().ok_or_else(|| self.mistyped(&whole, &format!("a value with field {label}")))
            }
            Term::And(parts) => self.any_is(false, parts, locals).map(|found| Value::Bool(!found)),
            Term::Or(parts) => self.any_is(true, parts, locals).map(Value::Bool),
            Term::Match(value, clauses) => {
                let value = self.value(value, locals)?;
                self.choose(clauses, &value, locals)
            }
            Term::Function(function) => {
                self.meter.allocate(locals.len() as u64)?;
                Value::closure(function.clone(), locals.clone())
            }
            Term::Call(function, argument) => {
                let (function, argument) = (self.value(function, locals)?, self.value(argument, locals)?);
                self.call(&function, &argument)
            }
            Term::Operation(operator, operands) => match &operands[..] {
                // Guards are mostly comparisons: spare them the allocation.
                [only] => self.value(only, locals).and_then(|only| self.operate(*operator, &[only])),
                [left, right] => {
                    let operands = [self.value(left, locals)?, self.value(right, locals)?];
                    self.operate(*operator, &operands)
                }
                _ => self.values(operands, locals).and_then(|operands| self.operate(*operator, &operands)),
            },
            Term::Fail(reason) => Err(fault(Cause::Undefined, &**reason)),
        }
    }

    fn values<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>, locals: &mut Locals) -> Fallible<Vec<Value>> {
        let terms = terms.into_iter();
        let mut values = Vec::with_capacity(terms.size_hint().0);
        self.meter.allocate(values.capacity() as u64)?;
        for term in terms {
            values.push(self.value(term, locals)?);
        }
        Ok(values)
    }

    fn variable(&self, variable: VariableId) -> Fallible<Value> {
        self.binding[variable.0].clone().ok_or_else(|| {
            let name = &self.net.variables[variable.0].0;
            fault(Cause::Type, format!("the variable {name} has no value outside a transition"))
        })
    }

    fn definition(&mut self, definition: DefinitionId) -> Fallible<Value> {
        if let Some(value) = &self.definitions[definition.0] {
            return Ok(value.clone());
        }
        let value = self.constant(&self.net.definitions[definition.0])?;
        self.meter.keep(value.weight())?;
        self.definitions[definition.0] = Some(value.clone());
        Ok(value)
    }

    /// The value of a term in a declaration. It is remembered, so it must not depend on the binding.
    fn constant(&mut self, term: &Term) -> Fallible<Value> {
        if let Some(variable) = term.variables().first() {
            let name = &self.net.variables[variable.0].0;
            return Err(fault(Cause::Type, format!("a declaration uses the variable {name}")));
        }
        self.evaluate(term)
    }

    fn any_is(&mut self, wanted: bool, terms: &[Term], locals: &mut Locals) -> Fallible<bool> {
        for term in terms {
            let value = self.value(term, locals)?;
            if self.truth(&value)? == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn call(&mut self, function: &Value, argument: &Value) -> Fallible<Value> {
        let Value::Function(closure) = function else { return Err(self.mistyped(function, "a function")) };
        let closure = &closure.0;
        self.meter.allocate(closure.locals.len() as u64)?;
        let mut locals = closure.locals.clone();
        if closure.function.recursive {
            locals.push(function.clone());
        }
        self.choose(&closure.function.clauses, argument, &mut locals)
    }

    fn choose(&mut self, clauses: &[Clause], value: &Value, locals: &mut Locals) -> Fallible<Value> {
        let outer = locals.len();
        for (pattern, body) in clauses {
            let result = self.matches(pattern, value, locals)?.then(|| self.value(body, locals));
            locals.truncate(outer);
            if let Some(result) = result {
                return result;
            }
        }
        Err(fault(Cause::Undefined, format!("no case matches {}", self.show(value))))
    }

    fn truth(&self, value: &Value) -> Fallible<bool> {
        match value {
            Value::Bool(truth) => Ok(*truth),
            _ => Err(self.mistyped(value, "true or false")),
        }
    }

    fn integer(&self, value: &Value) -> Fallible<i64> {
        match value {
            Value::Int(number) => Ok(*number),
            _ => Err(self.mistyped(value, "an integer")),
        }
    }

    fn real(&self, value: &Value) -> Fallible<f64> {
        match value {
            Value::Real(number) => Ok(number.get()),
            _ => Err(self.mistyped(value, "a real number")),
        }
    }

    fn as_list<'v>(&self, value: &'v Value) -> Fallible<&'v Rc<List>> {
        match value {
            Value::List(list) => Ok(list),
            _ => Err(self.mistyped(value, "a list")),
        }
    }

    #[cold]
    pub(crate) fn mistyped(&self, value: &Value, expected: &str) -> Box<UnfoldError> {
        fault(Cause::Type, format!("{} is not {expected}", self.show(value)))
    }
}
