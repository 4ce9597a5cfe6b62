//! The declarations of colour sets and variables, which CPN Tools saves as elements and not as text.

use lfs_unfold::{ColourSet, ColouredNet, SetId, Term};

use super::{Code, Meaning, Read, Scope, Symbol};
use crate::coloured::fault::Fault;
use crate::coloured::unit;
use crate::error::quoted;
use crate::xml::Element;

impl<'t> Scope<'t> {
    /// Reads a `<color>`.
    pub(in crate::coloured) fn declare_set(&mut self, declaration: Element<'t>, net: &mut ColouredNet) {
        let Some(name) = declaration.child("id").map(Element::text) else { return };
        if declaration.child("timed").is_some() {
            self.timed_sets.insert(name);
        } else {
            self.timed_sets.remove(name);
        }
        let kind = declaration.children().find(|child| !matches!(child.name(), "id" | "timed" | "layout" | "declare"));
        let Some(kind) = kind else {
            let error = Fault::of(declaration, format!("the editor did not parse the colour set {name}"));
            self.sets.insert(name, Err(error.with_hint("correct its declaration, and save the net again")));
            return;
        };
        let set = match kind.name() {
            "alias" => self.part(kind),
            _ => self.definition(name, kind, net).map(|set| net.add_set(name, set)),
        };
        self.declare_constructors(kind, &set);
        self.sets.insert(name, set);
    }

    /// Reads a `<var>`.
    pub(in crate::coloured) fn declare_variables(&mut self, declaration: Element<'t>, net: &mut ColouredNet) {
        let set = self.part(declaration.child("type").unwrap_or(declaration));
        for name in ids(declaration) {
            let variable = set.clone().map(|set| {
                let variable = net.add_variable(name, set);
                self.variable_sets.insert(variable, set);
                variable
            });
            self.variables.insert(name, variable);
        }
    }

    /// The colour set with this name.
    pub(in crate::coloured) fn set(&self, name: &str) -> Read<SetId> {
        let unknown = || Fault::new(format!("the colour set {} is not declared", quoted(name)));
        self.sets.get(name).cloned().unwrap_or_else(|| Err(unknown()))
    }

    /// The colour set that an element's `<id>` names.
    fn part(&self, element: Element<'t>) -> Read<SetId> {
        self.set(ids(element).next().unwrap_or_default()).map_err(|error| error.at(element.span()))
    }

    fn definition(&self, name: &str, kind: Element<'t>, net: &mut ColouredNet) -> Read<ColourSet> {
        let with = kind.child("with");
        Ok(match (kind.name(), with) {
            ("unit", _) => ColourSet::Unit,
            ("bool", _) => ColourSet::Bool,
            ("int" | "intinf" | "time", None) => ColourSet::Integers,
            ("int" | "intinf", Some(bounds)) => self.range(bounds, net)?,
            ("real", None) => ColourSet::Reals,
            ("real", Some(bounds)) => {
                let limits = Term::Tuple(vec![self.argument(bounds, 0, net)?, self.argument(bounds, 1, net)?]);
                ColourSet::Filtered(net.add_set(name, ColourSet::Reals), self.call("Real.within", limits))
            }
            ("string", None) => ColourSet::Texts,
            ("string", Some(bounds)) => {
                let (texts, test) = (net.add_set(name, ColourSet::Texts), self.string_test(bounds, net)?);
                ColourSet::Filtered(texts, Term::Defined(net.define(test)))
            }
            ("enum", _) => ColourSet::enumeration(ids(kind)),
            ("index", _) => {
                let numbers = self.range(kind, net).map(|range| net.add_set(name, range))?;
                ColourSet::Union(ids(kind).map(|id| (id.to_owned(), Some(numbers))).collect())
            }
            ("product", _) => {
                let factors = kind.children_named("id").map(|id| self.set(id.text()).map_err(|it| it.at(id.span())));
                ColourSet::Product(factors.collect::<Read<_>>()?)
            }
            ("record", _) => ColourSet::Record(kind.children().map(|field| self.field(field)).collect::<Read<_>>()?),
            ("union", _) => ColourSet::Union(kind.children().map(|field| self.variant(field)).collect::<Read<_>>()?),
            ("list", _) => {
                let lengths = with.map_or(Ok(ColourSet::Integers), |bounds| self.range(bounds, net))?;
                ColourSet::List(self.part(kind)?, net.add_set(name, lengths))
            }
            ("subset", Some(list)) => ColourSet::Listed(self.part(kind)?, self.argument(list, 0, net)?),
            ("subset", None) => {
                ColourSet::Filtered(self.part(kind)?, self.argument(kind.child("by").unwrap_or(kind), 0, net)?)
            }
            _ => {
                let error = Fault::of(kind, format!("colour sets like {name} are not supported"));
                return Err(
                    error.with_hint("list the colours, as in `with a | b` or `subset STRING with [\"a\", \"b\"]`")
                );
            }
        })
    }

    fn field(&self, field: Element<'t>) -> Read<(std::sync::Arc<str>, SetId)> {
        let mut names = ids(field);
        let (label, set) = (names.next().unwrap_or_default(), names.next().unwrap_or_default());
        Ok((label.into(), self.set(set).map_err(|error| error.at(field.span()))?))
    }

    fn variant(&self, field: Element<'t>) -> Read<(String, Option<SetId>)> {
        let carried = field.child("type").map(|set| self.part(set)).transpose()?;
        Ok((ids(field).next().unwrap_or_default().to_owned(), carried))
    }

    /// The test for `string with "a".."z" and 1..9`, of which the lengths may be missing.
    fn string_test(&self, bounds: Element<'t>, net: &mut ColouredNet) -> Read<Term> {
        let mut limits = vec![self.argument(bounds, 0, net)?, self.argument(bounds, 1, net)?];
        limits.extend(match bounds.child("and") {
            Some(lengths) => [self.argument(lengths, 0, net)?, self.argument(lengths, 1, net)?],
            None => [Term::Int(0), Term::Int(i64::MAX)],
        });
        Ok(self.call("String.within", Term::Tuple(limits)))
    }

    fn range(&self, bounds: Element<'t>, net: &mut ColouredNet) -> Read<ColourSet> {
        Ok(ColourSet::Range(self.argument(bounds, 0, net)?, self.argument(bounds, 1, net)?))
    }

    /// The expression in one of an element's `<ml>`s.
    fn argument(&self, element: Element<'t>, index: usize, net: &mut ColouredNet) -> Read<Term> {
        let missing = || Fault::of(element, "a part of its colour set's declaration is missing");
        let code = Code::from(element.children_named("ml").nth(index).ok_or_else(missing)?);
        self.expression(&code, net).map(|expression| Term::Defined(net.define(expression.term)))
    }

    fn declare_constructors(&mut self, kind: Element<'t>, set: &Read<SetId>) {
        let variant = |rank, carries| {
            set.clone().map(|set| {
                if carries { Meaning::Wrapper(set, rank) } else { Meaning::Value(Term::Variant(set, rank, None)) }
            })
        };
        let renamed = |values: Vec<Term>| {
            let names = kind.child("with").into_iter().flat_map(ids);
            names.zip(values).map(|(name, value)| (name, Ok(Meaning::Value(value)))).collect()
        };
        let constructors: Vec<_> = match kind.name() {
            "unit" => renamed(vec![unit()]),
            "bool" => renamed(vec![Term::Bool(false), Term::Bool(true)]),
            "enum" | "index" => {
                ids(kind).zip(0..).map(|(id, rank)| (id, variant(rank, kind.name() == "index"))).collect()
            }
            "union" => (kind.children().zip(0..))
                .filter_map(|(field, rank)| Some((ids(field).next()?, variant(rank, field.child("type").is_some()))))
                .collect(),
            _ => Vec::new(),
        };
        for (name, meaning) in constructors {
            self.variables.remove(name);
            self.symbols.insert(name, Symbol::constructor(meaning));
        }
    }
}

pub(super) fn ids(element: Element<'_>) -> impl Iterator<Item = &str> {
    element.children_named("id").map(Element::text)
}
