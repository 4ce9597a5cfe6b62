//! How deeply a term's type nests lists, by abstract interpretation.
//!
//! On a place of lists, `[]` is one token or none. No value tells which, but the type of the inscription does.

use std::rc::Rc;
use std::sync::Arc;

use crate::{Clause, ColourSet, ColouredNet, Function, Operator, Pattern, SetId, Term};

/// The most terms, patterns and sets that are looked at for one answer. This bounds the recursion too.
const FUEL: u32 = 2_000;

/// What is known of a type.
#[derive(Clone)]
enum Shape {
    Unknown,
    /// A number, a string, a truth value or an alternative of a union.
    Plain,
    List(Rc<Shape>),
    /// A record, or a tuple with the fields `1`, `2` and so on.
    Compound(Rc<[(Arc<str>, Shape)]>),
    Function(Arc<Function>, Rc<[Shape]>),
}

/// The levels of lists round a type that is no list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Depth {
    Exactly(u32),
    AtLeast(u32),
}

pub(super) fn depth_of_term(net: &ColouredNet, term: &Term) -> Depth {
    Inference { net, fuel: FUEL, calls: Vec::new() }.term(term, &mut Vec::new()).depth()
}

pub(super) fn depth_of_set(net: &ColouredNet, mut set: SetId) -> u32 {
    let mut depth = 0;
    loop {
        (set, depth) = match net.set(set) {
            ColourSet::List(items, _) => (*items, depth + 1),
            ColourSet::Filtered(whole, _) | ColourSet::Listed(whole, _) => (*whole, depth),
            _ => return depth,
        };
    }
}

impl Shape {
    fn list(item: Self) -> Self {
        Self::List(Rc::new(item))
    }

    fn tuple(parts: Vec<Self>) -> Self {
        Self::Compound(
            parts.into_iter().zip(1..).map(|(part, rank): (_, u32)| (rank.to_string().into(), part)).collect(),
        )
    }

    fn depth(&self) -> Depth {
        let (mut shape, mut depth) = (self, 0);
        while let Self::List(item) = shape {
            (shape, depth) = (item, depth + 1);
        }
        if matches!(shape, Self::Unknown) { Depth::AtLeast(depth) } else { Depth::Exactly(depth) }
    }

    /// A list's items. Any other value is its own only token.
    fn item(&self) -> Self {
        if let Self::List(item) = self { (**item).clone() } else { self.clone() }
    }

    fn field(&self, label: &str) -> Self {
        let Self::Compound(fields) = self else { return Self::Unknown };
        fields.iter().find(|(known, _)| &**known == label).map_or(Self::Unknown, |(_, field)| field.clone())
    }
}

struct Inference<'n> {
    net: &'n ColouredNet,
    fuel: u32,
    /// The functions that are being called. A recursive call tells nothing that the other clauses do not.
    calls: Vec<Arc<Function>>,
}

impl Inference<'_> {
    fn has_fuel(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    /// What two descriptions of one type tell together.
    fn merge(&mut self, a: Shape, b: Shape) -> Shape {
        match (a, b) {
            (Shape::Unknown, b) => b,
            (a, _) if !self.has_fuel() => a,
            (a @ Shape::List(_), b @ Shape::List(_)) => Shape::list(self.merge(a.item(), b.item())),
            (Shape::Compound(fields), b @ Shape::Compound(_)) => Shape::Compound(
                fields.iter().map(|(label, a)| (label.clone(), self.merge(a.clone(), b.field(label)))).collect(),
            ),
            // As in `if … then x else empty`: only a multiset can stand for both.
            (_, b @ Shape::List(_)) => b,
            (a, _) => a,
        }
    }

    fn merge_all(&mut self, shapes: impl IntoIterator<Item = Shape>) -> Shape {
        shapes.into_iter().fold(Shape::Unknown, |all, shape| self.merge(all, shape))
    }

    fn set(&mut self, set: SetId) -> Shape {
        match self.net.set(set) {
            _ if !self.has_fuel() => Shape::Unknown,
            ColourSet::Product(factors) => Shape::tuple(factors.iter().map(|factor| self.set(*factor)).collect()),
            ColourSet::Record(fields) => {
                Shape::Compound(fields.iter().map(|(label, set)| (label.clone(), self.set(*set))).collect())
            }
            ColourSet::List(items, _) => Shape::list(self.set(*items)),
            ColourSet::Filtered(whole, _) | ColourSet::Listed(whole, _) => self.set(*whole),
            _ => Shape::Plain,
        }
    }

    fn terms(&mut self, terms: &[Term], locals: &mut Vec<Shape>) -> Vec<Shape> {
        terms.iter().map(|term| self.term(term, locals)).collect()
    }

    fn term(&mut self, term: &Term, locals: &mut Vec<Shape>) -> Shape {
        match term {
            _ if !self.has_fuel() => Shape::Unknown,
            Term::Bool(_) | Term::Int(_) | Term::Text(_) | Term::Variant(..) | Term::And(_) | Term::Or(_) => {
                Shape::Plain
            }
            Term::Real(_) => Shape::Plain,
            Term::Variable(variable) => self.set(self.net.variables[variable.0].1),
            Term::Defined(definition) => self.term(&self.net.definitions[definition.0], &mut Vec::new()),
            Term::Local(level) => locals.get(*level).cloned().unwrap_or(Shape::Unknown),
            Term::Tuple(parts) => Shape::tuple(self.terms(parts, locals)),
            Term::Record(fields) => {
                Shape::Compound(fields.iter().map(|(label, field)| (label.clone(), self.term(field, locals))).collect())
            }
            Term::List(items) => {
                let items = self.terms(items, locals);
                Shape::list(self.merge_all(items))
            }
            Term::Field(label, whole) => self.term(whole, locals).field(label),
            Term::Match(value, clauses) => {
                let value = self.term(value, locals);
                self.clauses(clauses, &value, locals)
            }
            Term::Function(function) => Shape::Function(function.clone(), locals[..].into()),
            Term::Call(function, argument) => {
                let (function, argument) = (self.term(function, locals), self.term(argument, locals));
                self.call(&function, &argument)
            }
            Term::Operation(operator, operands) => {
                let operands = self.terms(operands, locals);
                self.operation(*operator, &operands)
            }
            Term::Fail(_) => Shape::Unknown,
        }
    }

    fn operation(&mut self, operator: Operator, operands: &[Shape]) -> Shape {
        use Operator::*;
        match (operator, operands) {
            (Append | Sum | Difference, lists) | (Scale, [_, lists @ ..]) => {
                Shape::list(self.merge_all(lists.iter().map(Shape::item)))
            }
            (Interval | Characters, _) => Shape::list(Shape::Plain),
            (FlatMap, [function, list]) => Shape::list(self.call(function, &list.item()).item()),
            (Fold, [function, first, list]) => {
                let next = self.call(function, &Shape::tuple(vec![list.item(), first.clone()]));
                self.merge(first.clone(), next)
            }
            (Product, factors) => Shape::list(Shape::tuple(factors.iter().map(Shape::item).collect())),
            (All(set), _) => Shape::list(self.set(set)),
            (Colour(set) | Shift(set, _), _) => self.set(set),
            _ => Shape::Plain,
        }
    }

    fn call(&mut self, callee: &Shape, argument: &Shape) -> Shape {
        let Shape::Function(function, locals) = callee else { return Shape::Unknown };
        if self.calls.iter().any(|active| Arc::ptr_eq(active, function)) {
            return Shape::Unknown;
        }
        let mut locals = locals.to_vec();
        locals.extend(function.recursive.then(|| callee.clone()));
        self.calls.push(function.clone());
        let result = self.clauses(&function.clauses, argument, &mut locals);
        self.calls.pop();
        result
    }

    fn clauses(&mut self, clauses: &[Clause], value: &Shape, locals: &mut Vec<Shape>) -> Shape {
        let (outer, mut result) = (locals.len(), Shape::Unknown);
        for (pattern, body) in clauses {
            self.bind(pattern, value, locals);
            let body = self.term(body, locals);
            result = self.merge(result, body);
            locals.truncate(outer);
        }
        result
    }

    fn bind(&mut self, pattern: &Pattern, value: &Shape, locals: &mut Vec<Shape>) {
        match pattern {
            // Without fuel no term is looked at again, so the locals no longer matter.
            _ if !self.has_fuel() => {}
            Pattern::Any | Pattern::Equal(_) => {}
            Pattern::Bind(inner) => {
                locals.push(value.clone());
                self.bind(inner, value, locals);
            }
            Pattern::Tuple(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    self.bind(part, &value.field(&(index + 1).to_string()), locals);
                }
            }
            Pattern::Record(fields) => fields.iter().for_each(|(label, it)| self.bind(it, &value.field(label), locals)),
            Pattern::Variant(set, rank, inner) => {
                let carried = match self.net.set(*set) {
                    ColourSet::Union(variants) => variants.get(*rank).and_then(|(_, carried)| *carried),
                    _ => None,
                };
                // Options are declared as carrying a unit, and may carry anything.
                let carried = carried.filter(|set| !matches!(self.net.set(*set), ColourSet::Unit));
                let carried = carried.map_or(Shape::Unknown, |set| self.set(set));
                self.bind(inner, &carried, locals);
            }
            Pattern::List(first, rest) => {
                first.iter().for_each(|item| self.bind(item, &value.item(), locals));
                rest.iter().for_each(|rest| self.bind(rest, value, locals));
            }
        }
    }
}
