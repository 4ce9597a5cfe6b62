//! Infix operators, by precedence climbing.

use lfs_unfold::{Operator, Pattern, Term};

use super::Read;
use super::parser::Parser;
use crate::coloured::{bind, not, operation};

/// What an operator makes of its operands.
#[derive(Clone, Copy)]
enum Join {
    Build(fn(Term, Term) -> Term),
    /// A function of the library, which takes them as a pair.
    Library(&'static str),
    /// The left one. The right one is a time.
    Stamp,
}

/// The precedence of `::` and `^^`, which group to the right.
const LISTS: u8 = 5;

/// The precedences are those of CPN Tools, but that arithmetic binds tightest. That changes the meaning of no
/// well-typed expression, and keeps all of a delay such as `@+ 2 * d + 1` together.
fn operator(sign: &str) -> Option<(u8, Join)> {
    use Join::{Build, Library, Stamp};
    Some(match sign {
        "orelse" => (1, Build(|a, b| Term::Or(extended(if let Term::Or(all) = a { all } else { vec![a] }, b)))),
        "andalso" => (2, Build(|a, b| Term::And(extended(if let Term::And(all) = a { all } else { vec![a] }, b)))),
        "o" => (3, Library("Function.compose")),
        "==" => (3, Library("Multiset.equal")),
        "<><>" | "!=" => (3, Library("Multiset.differ")),
        "<<=" | "<<==" => (3, Library("Multiset.within")),
        ">>=" | ">>==" => (3, Library("Multiset.covers")),
        "<<" => (3, Library("Multiset.less")),
        ">>" => (3, Library("Multiset.greater")),
        "=" => (4, Build(|a, b| operation(Operator::Equal, [a, b]))),
        "<>" => (4, Build(|a, b| not(operation(Operator::Equal, [a, b])))),
        "<" => (4, Build(|a, b| operation(Operator::Less, [a, b]))),
        ">" => (4, Build(|a, b| operation(Operator::Less, [b, a]))),
        "<=" => (4, Build(|a, b| not(operation(Operator::Less, [b, a])))),
        ">=" => (4, Build(|a, b| not(operation(Operator::Less, [a, b])))),
        "::" => (LISTS, Build(|item, rest| operation(Operator::Append, [Term::List(vec![item]), rest]))),
        "^^" => (LISTS, Build(|a, b| operation(Operator::Append, [a, b]))),
        "++" | "+++" => (6, Build(sum)),
        "--" | "---" => (6, Library("Multiset.minus")),
        "%" => (7, Library("Multiset.colourIf")),
        "//" => (7, Library("Multiset.tokensIf")),
        "**" => (7, Build(|factor, tokens| operation(Operator::Scale, [factor, tokens]))),
        "`" => (8, Build(|count, colour| operation(Operator::Scale, [count, Term::List(vec![colour])]))),
        "@" | "@+" | "@++" | "@@+" => (9, Stamp),
        "+" => (10, Build(|a, b| operation(Operator::Add, [a, b]))),
        "-" => (10, Build(|a, b| operation(Operator::Subtract, [a, b]))),
        "^" => (10, Build(|a, b| operation(Operator::Join, [a, b]))),
        "*" => (11, Build(|a, b| operation(Operator::Multiply, [a, b]))),
        "div" => (11, Build(|a, b| operation(Operator::Divide, [a, b]))),
        "mod" => (11, Build(|a, b| operation(Operator::Modulo, [a, b]))),
        "/" => (11, Build(|a, b| operation(Operator::Ratio, [a, b]))),
        _ => return None,
    })
}

fn extended(mut terms: Vec<Term>, last: Term) -> Vec<Term> {
    terms.push(last);
    terms
}

fn sum(a: Term, b: Term) -> Term {
    let terms = if let Term::Operation(Operator::Sum, terms) = a { terms } else { vec![a] };
    Term::Operation(Operator::Sum, extended(terms, b))
}

impl Parser<'_, '_> {
    /// An expression whose operators have at least this precedence.
    pub(super) fn infix(&mut self, least: u8) -> Read<Term> {
        self.nested(|this| {
            let (mut left, mut last_sign) = (this.operand()?, "");
            while let Some(sign) = this.peek().map(|token| token.text)
                && let Some((precedence, join)) = operator(sign).filter(|(precedence, _)| *precedence >= least)
            {
                // These gather their operands side by side, so a marking can have any number of them.
                if sign != last_sign || !matches!(sign, "++" | "+++" | "andalso" | "orelse") {
                    this.wrap()?;
                }
                left = this.right_side(left, precedence, join)?;
                last_sign = sign;
            }
            Ok(left)
        })
    }

    fn right_side(&mut self, left: Term, precedence: u8, join: Join) -> Read<Term> {
        let least = precedence + u8::from(precedence != LISTS);
        if !matches!(join, Join::Stamp) {
            self.advance();
            let right = self.infix(least)?;
            return self.join(join, left, right);
        }
        // In Standard ML `@` joins lists. To take such a list for a time would lose it.
        let doubt = self.sees("@").then(|| self.error("`@` adds a time stamp in CPN ML, where `^^` joins lists"));
        self.advance();
        let time = self.skipping(|this| this.infix(least))?;
        self.is_stamped |= !matches!(time, Term::Int(0));
        let joins_lists =
            self.scope.timed_sets.is_empty() || [&left, &time].iter().any(|it| matches!(it, Term::List(_)));
        doubt.filter(|_| joins_lists).map_or(Ok(left), Err)
    }

    fn join(&mut self, join: Join, left: Term, right: Term) -> Read<Term> {
        Ok(match join {
            Join::Build(build) => build(left, right),
            Join::Library(name) => self.scope.call(name, Term::Tuple(vec![left, right])),
            Join::Stamp => return Err(self.error("a time stamp needs its operands")),
        })
    }

    /// What follows `op`.
    pub(super) fn operator_as_function(&mut self) -> Read<Term> {
        let (_, join) =
            self.peek().and_then(|token| operator(token.text)).ok_or_else(|| self.expected("an operator"))?;
        let body = self.join(join, Term::Local(self.locals.len()), Term::Local(self.locals.len() + 1))?;
        self.advance();
        Ok(Term::function(false, vec![(Pattern::Tuple(vec![bind(), bind()]), body)]))
    }
}
