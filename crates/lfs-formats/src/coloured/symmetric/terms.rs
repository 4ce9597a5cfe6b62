//! The terms of symmetric nets.

use lfs_unfold::{ColourSet, ColouredNet, Operator, Pattern, SetId, Term};

use super::declarations::{Constant, Declarations, integer, members, only_child};
use crate::coloured::fault::{Fault, Read};
use crate::coloured::{bind, not, operation, unit};
use crate::xml::Element;

pub(super) struct Typed {
    pub(super) term: Term,
    /// That of its colours, where the term itself tells it.
    sort: Option<SetId>,
    is_multiset: bool,
}

impl Typed {
    fn single(term: Term, sort: Option<SetId>) -> Self {
        Self { term, sort, is_multiset: false }
    }

    fn multiset(term: Term, sort: Option<SetId>) -> Self {
        Self { term, sort, is_multiset: true }
    }
}

impl<'t> Declarations<'t> {
    /// `wanted` is the sort that the context asks for. It tells what the name of a partition's class stands for.
    pub(super) fn term(&mut self, element: Element<'t>, wanted: Option<SetId>, net: &mut ColouredNet) -> Read<Typed> {
        let element = unwrapped(element)?;
        self.nested(element, |this| match element.name() {
            "numberof" | "scalarproduct" | "add" | "subtract" | "all" | "empty" => this.multiset(element, wanted, net),
            "tuple" => this.tuple(element, wanted, net),
            "useroperator" => this.user_constant(element, wanted, net),
            "successor" | "predecessor" => this.neighbour(element, wanted, net),
            "partitionelementof" => this.class_of(element, net),
            "variable" | "dotconstant" | "booleanconstant" | "numberconstant" | "finiteintrangeconstant" => {
                this.atom(element, net)
            }
            "and" | "or" | "not" | "imply" | "cardinality" => {
                this.logic(element, net).map(|it| Typed::single(it, None))
            }
            _ => this.binary(element, net).map(|term| Typed::single(term, None)),
        })
    }

    fn terms(
        &mut self,
        elements: impl Iterator<Item = Element<'t>>,
        wanted: Option<SetId>,
        net: &mut ColouredNet,
    ) -> Read<Vec<Term>> {
        elements.map(|element| Ok(self.term(element, wanted, net)?.term)).collect()
    }

    fn atom(&mut self, element: Element<'t>, net: &mut ColouredNet) -> Read<Typed> {
        Ok(match element.name() {
            "variable" => {
                let (variable, set) = self.variable(element)?;
                Typed::single(Term::Variable(variable), Some(set))
            }
            "dotconstant" => Typed::single(unit(), Some(self.dot)),
            "booleanconstant" => match element.required("value")?.trim() {
                "true" | "1" => Typed::single(Term::Bool(true), None),
                "false" | "0" => Typed::single(Term::Bool(false), None),
                _ => return Err(Fault::of(element, "a truth value must be true or false")),
            },
            _ => {
                let range = element.child("finiteintrange").map(|range| self.sort(range, net)).transpose()?;
                Typed::single(integer(element, "value")?, range)
            }
        })
    }

    fn multiset(&mut self, element: Element<'t>, wanted: Option<SetId>, net: &mut ColouredNet) -> Read<Typed> {
        let mut operands = element.children();
        let count = operands.clone().count();
        let term = match element.name() {
            "empty" => operation(Operator::Sum, []),
            "all" => {
                let set = self.sort(unwrapped(only_child(element)?)?, net)?;
                return Ok(Typed::multiset(operation(Operator::All(set), []), Some(set)));
            }
            "add" => Term::Operation(Operator::Sum, self.terms(operands, wanted, net)?),
            "numberof" if count == 1 => Term::Operation(Operator::Sum, self.terms(operands, wanted, net)?),
            name => {
                let first = operands.next().filter(|_| count > 1).ok_or_else(|| wrong_count(element, "two"))?;
                let (operator, its_sort) =
                    if name == "subtract" { (Operator::Difference, wanted) } else { (Operator::Scale, None) };
                let first = self.term(first, its_sort, net)?.term;
                if let (Operator::Scale, Term::Int(count @ ..0)) = (operator, &first) {
                    return Err(Fault::of(element, format!("there cannot be {count} tokens")));
                }
                let mut rest = self.terms(operands, wanted, net)?;
                operation(
                    operator,
                    [first, if count == 2 { rest.remove(0) } else { Term::Operation(Operator::Sum, rest) }],
                )
            }
        };
        Ok(Typed::multiset(term, wanted))
    }

    /// A tuple, or the product of multisets if one of its parts is a multiset.
    fn tuple(&mut self, element: Element<'t>, wanted: Option<SetId>, net: &mut ColouredNet) -> Read<Typed> {
        if let Ok(only) = only_child(element) {
            return self.term(only, wanted, net);
        }
        let factors = match wanted.map(|set| net.set(set)) {
            Some(ColourSet::Product(factors)) => factors.clone(),
            _ => Vec::new(),
        };
        let (mut parts, mut is_multiset) = (Vec::new(), false);
        for (index, part) in element.children().enumerate() {
            let part = self.term(part, factors.get(index).copied(), net)?;
            is_multiset |= part.is_multiset;
            parts.push(part.term);
        }
        let term = if is_multiset { Term::Operation(Operator::Product, parts) } else { Term::Tuple(parts) };
        Ok(Typed { term, sort: wanted, is_multiset })
    }

    fn user_constant(&mut self, element: Element<'t>, wanted: Option<SetId>, net: &mut ColouredNet) -> Read<Typed> {
        let constant = match self.constant(element) {
            // So TAPAAL spells the plain token.
            Err(_) if element.attribute("declaration") == Some("dot") => return Ok(Typed::single(unit(), None)),
            found => found?,
        };
        let set = self.sort_of(constant, net)?;
        // GreatSPN lets a class stand for all its colours.
        if is_class(constant) && wanted.is_some_and(|wanted| wanted != set) {
            let colours = self.define_once(constant.element, net, |this, net| {
                Ok(Term::Operation(Operator::Sum, this.terms(constant.element.children(), wanted, net)?))
            });
            return Ok(Typed::multiset(colours?, wanted));
        }
        Ok(Typed::single(Term::Variant(set, constant.rank, None), Some(set)))
    }

    fn neighbour(&mut self, element: Element<'t>, wanted: Option<SetId>, net: &mut ColouredNet) -> Read<Typed> {
        let operand = self.term(only_child(element)?, wanted, net)?;
        let unordered = || Fault::of(element, "only a colour of an enumeration or range has neighbours");
        let set = operand.sort.filter(|_| !operand.is_multiset).ok_or_else(unordered)?;
        let step = if element.name() == "successor" { 1 } else { -1 };
        Ok(Typed::single(operation(Operator::Shift(set, step), [operand.term]), Some(set)))
    }

    fn class_of(&mut self, element: Element<'t>, net: &mut ColouredNet) -> Read<Typed> {
        let partition = self.named_sort(element, "refpartition")?;
        let set = self.sort(partition, net)?;
        let classify = self.define_once(partition, net, |this, net| {
            let mut clauses = Vec::new();
            for (rank, class) in members(partition).enumerate() {
                let colours = this.terms(class.children(), None, net)?.into_iter();
                clauses.extend(colours.map(|colour| (Pattern::Equal(colour), Term::Variant(set, rank, None))));
            }
            Ok(Term::function(false, clauses))
        })?;
        let colour = self.term(only_child(element)?, None, net)?.term;
        Ok(Typed::single(Term::Call(Box::new(classify), Box::new(colour)), Some(set)))
    }

    fn define_once(
        &mut self,
        declaration: Element<'t>,
        net: &mut ColouredNet,
        read: impl FnOnce(&mut Self, &mut ColouredNet) -> Read<Term>,
    ) -> Read<Term> {
        let spot = declaration.span().start;
        if !self.definitions.contains_key(&spot) {
            let term = read(self, net)?;
            self.definitions.insert(spot, net.define(term));
        }
        Ok(Term::Defined(self.definitions[&spot]))
    }

    fn logic(&mut self, element: Element<'t>, net: &mut ColouredNet) -> Read<Term> {
        let mut operands = self.terms(element.children(), None, net)?;
        match (element.name(), operands.len()) {
            ("and", 1..) => Ok(Term::And(operands)),
            ("or", 1..) => Ok(Term::Or(operands)),
            ("not", 1) => Ok(not(operands.remove(0))),
            ("cardinality", 1) => Ok(size(operands.remove(0))),
            ("imply", 2) => Ok(Term::Or(vec![not(operands.remove(0)), operands.remove(0)])),
            ("not" | "cardinality", _) => Err(wrong_count(element, "one")),
            _ => Err(wrong_count(element, "two")),
        }
    }

    fn binary(&mut self, element: Element<'t>, net: &mut ColouredNet) -> Read<Term> {
        let join: fn(Typed, Typed) -> Term = match element.name() {
            "equality" | "eq" => equal,
            "inequality" | "neq" => |a, b| not(equal(a, b)),
            "lessthan" | "lt" | "ltp" => |a, b| operation(Operator::Less, [a.term, b.term]),
            "greaterthan" | "gt" | "gtp" => |a, b| operation(Operator::Less, [b.term, a.term]),
            "lessthanorequal" | "leq" => |a, b| not(operation(Operator::Less, [b.term, a.term])),
            "greaterthanorequal" | "geq" => |a, b| not(operation(Operator::Less, [a.term, b.term])),
            "addition" => |a, b| operation(Operator::Add, [a.term, b.term]),
            "subtraction" => |a, b| operation(Operator::Subtract, [a.term, b.term]),
            "mult" => |a, b| operation(Operator::Multiply, [a.term, b.term]),
            "div" => |a, b| operation(Operator::Divide, [a.term, b.term]),
            "mod" => |a, b| operation(Operator::Modulo, [a.term, b.term]),
            "contains" => |a, b| contains(a.term, b.term),
            "cardinalityof" => |a, b| if b.is_multiset { occurrences(b, a) } else { occurrences(a, b) },
            name => return Err(Fault::of(element, format!("<{name}> is not a term of symmetric nets"))),
        };
        let [left, right] = element.children().collect::<Vec<_>>()[..] else { return Err(wrong_count(element, "two")) };
        // What a class stands for depends on the other operand, so that one is read first.
        let swap = self.constant(unwrapped(left)?).is_ok_and(is_class);
        let first = self.term(if swap { right } else { left }, None, net)?;
        let second = self.term(if swap { left } else { right }, first.sort, net)?;
        Ok(if swap { join(second, first) } else { join(first, second) })
    }
}

/// Some editors wrap an operand more than once.
fn unwrapped(mut element: Element<'_>) -> Read<Element<'_>> {
    while element.name() == "subterm" {
        element = only_child(element)?;
    }
    Ok(element)
}

fn is_class(constant: Constant<'_>) -> bool {
    constant.owner.name() == "partition"
}

fn wrong_count(element: Element<'_>, operands: &str) -> Fault {
    Fault::of(element, format!("the number of operands of <{}> must be {operands}", element.name()))
}

fn size(multiset: Term) -> Term {
    operation(Operator::Length, [operation(Operator::Sum, [multiset])])
}

fn contains(whole: Term, part: Term) -> Term {
    operation(Operator::Equal, [size(operation(Operator::Difference, [part, whole])), Term::Int(0)])
}

/// Evaluates two terms once, for a `body` that knows them as locals 0 and 1.
fn with_both(a: Term, b: Term, body: Term) -> Term {
    Term::Match(Box::new(Term::Tuple(vec![a, b])), vec![(Pattern::Tuple(vec![bind(), bind()]), body)])
}

fn equal(a: Typed, b: Typed) -> Term {
    let is_class = |side: &Typed| matches!(side.term, Term::Defined(_));
    match (a.is_multiset, b.is_multiset) {
        (false, false) => operation(Operator::Equal, [a.term, b.term]),
        // A colour "equals" the class that it is in.
        (true, false) if is_class(&a) => contains(a.term, b.term),
        (false, true) if is_class(&b) => contains(b.term, a.term),
        _ => {
            let both_ways = [(0, 1), (1, 0)].map(|(whole, part)| contains(Term::Local(whole), Term::Local(part)));
            with_both(a.term, b.term, Term::And(both_ways.into()))
        }
    }
}

fn occurrences(multiset: Typed, colour: Typed) -> Term {
    let all = || size(Term::Local(0));
    let others = operation(Operator::Difference, [Term::Local(0), operation(Operator::Scale, [all(), Term::Local(1)])]);
    with_both(multiset.term, colour.term, operation(Operator::Subtract, [all(), size(others)]))
}
