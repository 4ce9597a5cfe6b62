//! Expressions, but for their infix operators.

use lfs_unfold::{Clause, Pattern, Term};

use super::lexer::Kind;
use super::parser::Parser;
use super::{Meaning, Read, Symbol};
use crate::coloured::bind;

impl Parser<'_, '_> {
    pub(super) fn whole_expression(&mut self) -> Read<Term> {
        let term = self.expression()?;
        self.expect_end().map(|()| term)
    }

    pub(super) fn expression(&mut self) -> Read<Term> {
        let term = self.infix(0)?;
        self.skip_type();
        Ok(term)
    }

    /// What stands between infix operators. `if`, `case` and `fn` reach as far to the right as they can.
    pub(super) fn operand(&mut self) -> Read<Term> {
        if self.eat("if") {
            self.conditional()
        } else if self.eat("case") {
            let value = self.expression()?;
            self.expect("of")?;
            Ok(Term::Match(Box::new(value), self.clauses()?))
        } else if self.eat("fn") {
            Ok(Term::function(false, self.clauses()?))
        } else if self.eat("raise") {
            let name = self.peek().map_or("", |token| token.text);
            self.skipping(Self::expression)?;
            Ok(Term::Fail(format!("the exception {name} is raised").into()))
        } else {
            self.application()
        }
    }

    fn conditional(&mut self) -> Read<Term> {
        let condition = self.expression()?;
        self.expect("then")?;
        let then = self.expression()?;
        self.expect("else")?;
        let clauses = vec![(Pattern::Equal(Term::Bool(true)), then), (Pattern::Any, self.expression()?)];
        Ok(Term::Match(Box::new(condition), clauses))
    }

    pub(super) fn clauses(&mut self) -> Read<Vec<Clause>> {
        let mut clauses = Vec::new();
        while clauses.is_empty() || self.eat("|") {
            let outer = self.locals.len();
            let mut names = Vec::new();
            let pattern = self.pattern(&mut names)?;
            self.expect("=>")?;
            self.locals.extend(names);
            clauses.push((pattern, self.expression()?));
            self.locals.truncate(outer);
        }
        Ok(clauses)
    }

    fn application(&mut self) -> Read<Term> {
        let wrapper = self.peek().and_then(|token| self.scope.symbol(token.text)).map(|symbol| &symbol.meaning);
        let mut term = self.atom()?;
        // A constructor is applied here and now, so that the unfolder can see which variables an input arc binds.
        if let (Some(&Ok(Meaning::Wrapper(set, rank))), true) = (wrapper, self.sees_atom()) {
            term = Term::Variant(set, rank, Some(Box::new(self.atom()?)));
        }
        while self.sees_atom() {
            term = Term::Call(Box::new(term), Box::new(self.atom()?));
            self.wrap()?;
        }
        Ok(term)
    }

    fn sees_atom(&self) -> bool {
        self.peek().is_some_and(|token| match token.kind {
            // Standard ML's only infix name. CPN Tools refuses it as a variable, but other writers of its files do not.
            Kind::Name if token.text == "o" => self.is_declared("o"),
            Kind::Name | Kind::Integer | Kind::Real | Kind::Text => true,
            _ => matches!(token.text, "(" | "[" | "{" | "#" | "let" | "op" | "~" | "!"),
        })
    }

    pub(super) fn atom(&mut self) -> Read<Term> {
        if let Some(literal) = self.literal()? {
            return Ok(literal);
        }
        let Some(token) = self.peek().filter(|_| self.sees_atom()) else { return Err(self.expected("an expression")) };
        if token.kind == Kind::Name || token.text == "~" {
            let term = self.look_up(token.text);
            self.advance();
            return self.lenient(term);
        }
        self.advance();
        match token.text {
            "(" => {
                let mut parts = self.separated(")", Self::expression)?;
                Ok(if parts.len() == 1 { parts.remove(0) } else { Term::Tuple(parts) })
            }
            "[" => self.separated("]", Self::expression).map(Term::List),
            "{" => self.record(),
            "!" => self.dereference(),
            "#" if self.peek().is_some_and(|token| token.kind == Kind::Text) => self.character(),
            "#" => self.label().map(|label| self.function_of(|whole| Term::Field(label.into(), Box::new(whole)))),
            "let" => self.nested(Self::local_declarations),
            _ => self.operator_as_function(),
        }
    }

    /// What follows the `#` of `#"a"`. A character is a string of one.
    pub(super) fn character(&mut self) -> Read<Term> {
        self.literal()?.ok_or_else(|| self.expected("a character"))
    }

    fn is_declared(&self, name: &str) -> bool {
        self.locals.contains(&name) || self.scope.variables.contains_key(name) || self.scope.symbol(name).is_some()
    }

    fn record(&mut self) -> Read<Term> {
        let field = |this: &mut Self| {
            let label = this.label()?;
            this.expect("=")?;
            Ok((label.into(), this.expression()?))
        };
        self.separated("}", field).map(Term::Record)
    }

    /// `fn x => body x`.
    pub(super) fn function_of(&self, body: impl FnOnce(Term) -> Term) -> Term {
        Term::function(false, vec![(bind(), body(Term::Local(self.locals.len())))])
    }

    fn look_up(&mut self, name: &str) -> Read<Term> {
        if let Some(level) = self.locals.iter().rposition(|local| *local == name) {
            return Ok(Term::Local(level));
        }
        if let Some(variable) = self.scope.variables.get(name)
            && (self.is_in_transition || self.scope.symbol(name).is_none())
        {
            return variable.clone().map(Term::Variable);
        }
        let Some(Symbol { meaning, is_stamped, .. }) = self.scope.symbol(name) else { return self.undeclared(name) };
        self.is_stamped |= is_stamped;
        Ok(match meaning.clone()? {
            Meaning::Value(term) => term,
            Meaning::Wrapper(set, rank) => {
                self.function_of(|carried| Term::Variant(set, rank, Some(Box::new(carried))))
            }
        })
    }

    /// What follows `let`, up to and with `end`.
    fn local_declarations(&mut self) -> Read<Term> {
        while self.eat(";") {}
        if self.eat("in") {
            let body = self.expression()?;
            return self.expect("end").map(|()| body);
        }
        let declared = self.declaration()?;
        self.locals.extend(declared.names);
        Ok(Term::Match(Box::new(declared.value), vec![(declared.pattern, self.nested(Self::local_declarations)?)]))
    }
}
