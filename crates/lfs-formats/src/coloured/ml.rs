//! CPN ML, the language of CPN Tools: the part of it that has no side effects, read into the unfolder's terms.

mod colour_sets;
mod declarations;
mod delays;
mod expressions;
mod infix;
mod lexer;
mod library;
mod parser;
mod patterns;
mod references;
mod set_functions;

use foldhash::{HashMap, HashSet};
use lfs_unfold::{ColouredNet, Operator, Pattern, SetId, Term, VariableId};

use crate::coloured::fault::Read;
use crate::coloured::{bind, operation, unit};
use crate::error::Span;
use crate::xml::Element;
use parser::Parser;

/// Each output of a code segment gets a copy of its action.
const MAX_OUTPUTS: usize = 64;

/// What the declarations so far have named. One that could not be read keeps its error until it is used.
#[derive(Default)]
pub(super) struct Scope<'t> {
    symbols: HashMap<&'t str, Symbol>,
    /// The built-in names, which operators still mean after a user has taken the name.
    library: HashMap<&'t str, Symbol>,
    /// Each name that a `val` or `fun` declared, with what it meant before.
    history: Vec<(&'t str, Option<Symbol>)>,
    sets: HashMap<&'t str, Read<SetId>>,
    /// In a transition's inscriptions they hide a `val` or a `fun` of the same name. Elsewhere they do not.
    variables: HashMap<&'t str, Read<VariableId>>,
    variable_sets: HashMap<VariableId, SetId>,
    timed_sets: HashSet<&'t str>,
    /// The references that nothing can change.
    fixed_references: HashSet<&'t str>,
}

#[derive(Clone)]
struct Symbol {
    meaning: Read<Meaning>,
    /// In a pattern a constructor is matched, where any other name is bound.
    is_constructor: bool,
    /// Whether a time stamp was left out of its definition.
    is_stamped: bool,
}

#[derive(Clone)]
enum Meaning {
    Value(Term),
    /// An alternative of a union that carries a value.
    Wrapper(SetId, usize),
}

impl Symbol {
    fn value(term: Read<Term>) -> Self {
        Self { meaning: term.map(Meaning::Value), is_constructor: false, is_stamped: false }
    }

    fn constructor(meaning: Read<Meaning>) -> Self {
        Self { meaning, is_constructor: true, is_stamped: false }
    }
}

/// A piece of CPN ML, and its spot in the file.
#[derive(Clone)]
pub(super) struct Code<'t> {
    pub(super) text: &'t str,
    pub(super) span: Span,
}

impl<'t> From<Element<'t>> for Code<'t> {
    fn from(element: Element<'t>) -> Self {
        Self { text: element.text(), span: element.text_span() }
    }
}

impl Code<'_> {
    /// The code without blanks and comments.
    pub(super) fn squeezed(&self) -> String {
        lexer::tokens(self.text).iter().map(|token| token.text).collect()
    }
}

/// An expression that was read.
pub(super) struct Expression {
    pub(super) term: Term,
    /// Whether a time stamp or a delay was left out of it.
    pub(super) is_stamped: bool,
}

/// A transition's code segment.
pub(super) struct Segment<'t> {
    /// The names that it sets, each with its variable if an arc could use it.
    pub(super) outputs: Vec<(&'t str, Option<VariableId>)>,
    /// Their value, or a tuple of their values.
    pub(super) action: Read<Term>,
}

impl<'t> Scope<'t> {
    /// Reads an expression that belongs to no transition.
    pub(super) fn expression(&self, code: &Code<'t>, net: &mut ColouredNet) -> Read<Expression> {
        Parser::new(code, self, net).finish()
    }

    /// Reads a guard or the inscription of an arc.
    pub(super) fn inscription(&self, code: &Code<'t>, net: &mut ColouredNet) -> Read<Expression> {
        Parser::new(code, self, net).in_transition().finish()
    }

    pub(super) fn is_timed(&self, set: &str) -> bool {
        self.timed_sets.contains(set)
    }

    /// The test that a code segment gives `variable` this value. Outside its colour set that is a fault, and not false.
    pub(super) fn assignment(&self, variable: VariableId, value: Term) -> Term {
        let is_legal = operation(Operator::Contains(self.variable_sets[&variable]), [Term::Local(0)]);
        let illegal = Term::Fail("an output is outside its colour set".into());
        let outcomes = vec![(Pattern::Equal(Term::Bool(true)), Term::Local(0)), (Pattern::Any, illegal)];
        let checked = Term::Match(Box::new(value), vec![(bind(), Term::Match(Box::new(is_legal), outcomes))]);
        operation(Operator::Equal, [Term::Variable(variable), checked])
    }

    /// Reads `input (…); output (…); action …`, of which each part may be missing.
    pub(super) fn segment(&self, code: &Code<'t>, net: &mut ColouredNet) -> Read<Segment<'t>> {
        let mut parser = Parser::new(code, self, net).in_transition();
        if parser.eat("input") {
            parser.skipping(Parser::expression)?;
            parser.eat(";");
        }
        let mut outputs = Vec::new();
        if parser.eat("output") {
            let output = |parser: &mut Parser<'_, 't>| {
                let name = parser.name()?;
                parser.skip_type();
                Ok((name, self.variables.get(name).and_then(|variable| variable.clone().ok())))
            };
            outputs = if parser.eat("(") { parser.separated(")", output)? } else { vec![output(&mut parser)?] };
            if outputs.len() > MAX_OUTPUTS {
                return Err(parser.error(&format!("it has more than {MAX_OUTPUTS} outputs")));
            }
            parser.eat(";");
        }
        if outputs.is_empty() && parser.is_done() {
            return Ok(Segment { outputs, action: Ok(unit()) });
        }
        parser.expect("action")?;
        Ok(Segment { outputs, action: parser.whole_expression() })
    }
}
