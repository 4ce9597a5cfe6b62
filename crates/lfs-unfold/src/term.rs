//! The language of inscriptions: a small functional one, without side effects.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::{DefinitionId, SetId, VariableId};

/// An expression.
///
/// A multiset is a list whose order does not matter. Where one is expected, any other value counts as one token.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Term {
    /// A truth value.
    Bool(bool),
    /// An integer.
    Int(i64),
    /// A string.
    Text(Arc<str>),
    /// A variable of the transition.
    Variable(VariableId),
    /// A constant or function of the net.
    Defined(DefinitionId),
    /// What an enclosing [`Pattern::Bind`] or recursive [`Function`] bound, counted from the outermost, from 0.
    Local(usize),
    /// A tuple. The empty one is the colour of [`ColourSet::Unit`](crate::ColourSet::Unit).
    Tuple(Vec<Term>),
    /// A record, with its fields in any order.
    Record(Vec<(Arc<str>, Term)>),
    /// The alternative of a union with this rank, and what it carries.
    Variant(SetId, usize, Option<Box<Term>>),
    /// A list.
    List(Vec<Term>),
    /// A record's field, or a tuple's: those are called `1`, `2` and so on.
    Field(Arc<str>, Box<Term>),
    /// Whether all are true. Evaluation ends at the first that is not.
    And(Vec<Term>),
    /// Whether one is true. Evaluation ends there.
    Or(Vec<Term>),
    /// The body of the first clause that matches the value.
    Match(Box<Term>, Vec<Clause>),
    /// A function.
    Function(Arc<Function>),
    /// A function and its argument.
    Call(Box<Term>, Box<Term>),
    /// An operator and its operands.
    Operation(Operator, Vec<Term>),
    /// No value, for this reason.
    Fail(Arc<str>),
    /// A finite floating-point number.
    Real(f64),
}

/// A function of one argument.
#[derive(Clone, Debug)]
pub struct Function {
    pub(crate) recursive: bool,
    pub(crate) clauses: Vec<Clause>,
}

/// A pattern, and the result for the values that match it.
pub type Clause = (Pattern, Term);

/// A test on the shape of a value, which can name parts of it. They become [`Term::Local`]s, from left to right.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Pattern {
    /// Anything.
    Any,
    /// What the inner pattern matches. The whole value is bound before the inner pattern's parts.
    Bind(Box<Pattern>),
    /// The value of a term.
    Equal(Term),
    /// A tuple.
    Tuple(Vec<Pattern>),
    /// A record with at least these fields.
    Record(Vec<(Arc<str>, Pattern)>),
    /// The alternative of a union with this rank, which carries a value.
    Variant(SetId, usize, Box<Pattern>),
    /// A list that starts with these items. The rest matches the last pattern, or is empty if there is none.
    List(Vec<Pattern>, Option<Box<Pattern>>),
}

/// A built-in operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// `a + b`.
    Add,
    /// `a - b`.
    Subtract,
    /// `a * b`.
    Multiply,
    /// `a / b`, rounded down.
    Divide,
    /// The remainder of [`Divide`](Self::Divide), which has the sign of `b`.
    Modulo,
    /// `a = b`.
    Equal,
    /// `a < b`. The alternatives of a union are ordered by rank.
    Less,
    /// The opposite of a truth value.
    Not,
    /// Two strings joined.
    Join,
    /// The length of a string or a list; the number of tokens in a multiset.
    Length,
    /// Any number of lists, one after the other.
    Append,
    /// The list of the integers from `a` to `b`.
    Interval,
    /// For a function and a list, the lists that it returns for the items, one after the other.
    FlatMap,
    /// For a function of (item, state), a first state and a list: the last state.
    Fold,
    /// The sum of any number of multisets.
    Sum,
    /// For a number and a multiset, so many times the multiset: none if the number is negative.
    Scale,
    /// The tokens of one multiset that a second does not cancel.
    Difference,
    /// For any number of multisets, every tuple with a token from each.
    Product,
    /// One token of each colour of the set.
    All(SetId),
    /// Whether a value is in the set.
    Contains(SetId),
    /// The rank of a colour in the set, from 0.
    Rank(SetId),
    /// The colour of the set with a given rank.
    Colour(SetId),
    /// The colour so many steps after a given one, going round the set.
    Shift(SetId, i8),
    /// The list of a string's characters, each as a string.
    Characters,
    /// `-a`.
    Negate,
    /// `a / b`, for reals.
    Ratio,
    /// An integer as a real.
    ToReal,
    /// The greatest integer that is not above a real.
    Floor,
}

impl Term {
    /// A function. If it is `recursive`, a call binds the function itself before the parts of its argument.
    pub fn function(recursive: bool, clauses: Vec<Clause>) -> Self {
        Self::Function(Arc::new(Function { recursive, clauses }))
    }

    /// The transition's variables that occur in the term.
    pub fn variables(&self) -> BTreeSet<VariableId> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![self]);
        while let Some(term) = pending.pop() {
            match term {
                Self::Variable(variable) => drop(found.insert(*variable)),
                Self::Tuple(parts) | Self::List(parts) | Self::And(parts) | Self::Or(parts) => pending.extend(parts),
                Self::Operation(_, operands) => pending.extend(operands),
                Self::Record(fields) => pending.extend(fields.iter().map(|(_, field)| field)),
                Self::Variant(_, _, carried) => pending.extend(carried.as_deref()),
                Self::Field(_, whole) => pending.push(whole),
                Self::Match(value, clauses) => pending.extend(clauses.iter().map(|(_, body)| body).chain([&**value])),
                Self::Function(function) => pending.extend(function.clauses.iter().map(|(_, body)| body)),
                Self::Call(function, argument) => pending.extend([&**function, argument]),
                Self::Bool(_) | Self::Int(_) | Self::Real(_) | Self::Text(_) => {}
                Self::Defined(_) | Self::Local(_) | Self::Fail(_) => {}
            }
        }
        found
    }
}
