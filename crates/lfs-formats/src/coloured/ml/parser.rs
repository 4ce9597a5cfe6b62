//! The state of the parser, which resolves names as it goes and so makes terms in one pass.

use lfs_unfold::{ColouredNet, Term};

use super::lexer::{Kind, Token, tokens, unquoted};
use super::{Code, Expression, Read, Scope};
use crate::coloured::fault::Fault;
use crate::error::quoted;

/// How deep expressions and patterns may nest. Parsing, copying and dropping them recurse.
const MAX_DEPTH: usize = 150;

/// How many local names can be in scope. Finding one takes a scan.
const MAX_LOCALS: usize = 1000;

pub(super) struct Parser<'p, 't> {
    code: &'p Code<'t>,
    tokens: Vec<Token<'t>>,
    next: usize,
    pub(super) scope: &'p Scope<'t>,
    pub(super) net: &'p mut ColouredNet,
    /// The name of each [`Term::Local`].
    pub(super) locals: Vec<&'t str>,
    /// Set in a part that is left out, where only the syntax counts.
    pub(super) is_skipping: bool,
    /// Whether a time other than 0 was left out.
    pub(super) is_stamped: bool,
    pub(super) is_in_transition: bool,
    depth: usize,
    /// The greatest depth within the chain that is being read.
    peak: usize,
}

impl<'p, 't> Parser<'p, 't> {
    pub(super) fn new(code: &'p Code<'t>, scope: &'p Scope<'t>, net: &'p mut ColouredNet) -> Self {
        Self::over(tokens(code.text), code, scope, net)
    }

    /// A parser of some of the code's tokens.
    pub(super) fn over(
        tokens: Vec<Token<'t>>,
        code: &'p Code<'t>,
        scope: &'p Scope<'t>,
        net: &'p mut ColouredNet,
    ) -> Self {
        let (locals, is_skipping, is_stamped, is_in_transition) = (Vec::new(), false, false, false);
        Self { code, tokens, next: 0, scope, net, locals, is_skipping, is_stamped, is_in_transition, depth: 0, peak: 0 }
    }

    pub(super) fn in_transition(self) -> Self {
        Self { is_in_transition: true, ..self }
    }

    /// Reads all tokens as one expression.
    pub(super) fn finish(mut self) -> Read<Expression> {
        self.whole_expression().map(|term| Expression { term, is_stamped: self.is_stamped })
    }

    pub(super) fn peek(&self) -> Option<Token<'t>> {
        self.tokens.get(self.next).copied()
    }

    pub(super) fn is_done(&self) -> bool {
        self.peek().is_none()
    }

    pub(super) fn sees(&self, text: &str) -> bool {
        self.peek().is_some_and(|token| token.text == text)
    }

    pub(super) fn advance(&mut self) {
        self.next += 1;
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.sees(text);
        self.next += usize::from(found);
        found
    }

    pub(super) fn expect(&mut self, text: &str) -> Read<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub(super) fn expect_end(&mut self) -> Read<()> {
        self.eat(";");
        if self.is_done() { Ok(()) } else { Err(self.expected("the end")) }
    }

    pub(super) fn name(&mut self) -> Read<&'t str> {
        self.one_of(&[Kind::Name], "a name")
    }

    /// The name of a record's field, or the number of a tuple's.
    pub(super) fn label(&mut self) -> Read<&'t str> {
        self.one_of(&[Kind::Name, Kind::Integer], "the name of a field")
    }

    fn one_of(&mut self, kinds: &[Kind], what: &str) -> Read<&'t str> {
        let token = self.peek().filter(|token| kinds.contains(&token.kind)).ok_or_else(|| self.expected(what))?;
        self.advance();
        Ok(token.text)
    }

    /// A number or a string, if one comes next.
    pub(super) fn literal(&mut self) -> Read<Option<Term>> {
        let Some(token) = self.peek() else { return Ok(None) };
        let value = match token.kind {
            Kind::Integer => {
                token.text.replace('~', "-").parse().map(Term::Int).or(Err("the number needs over 64 bits"))
            }
            Kind::Text => {
                unquoted(token.text).map(|text| Term::Text(text.into())).ok_or("this escape is not supported")
            }
            Kind::Real => {
                let number = token.text.replace('~', "-").parse().ok().filter(|number: &f64| number.is_finite());
                number.map(Term::Real).ok_or("the number needs over 64 bits")
            }
            _ => return Ok(None),
        };
        let value = self.lenient(value.map_err(|message| self.error(message)))?;
        self.advance();
        Ok(Some(value))
    }

    /// Items between commas, up to and with the closing bracket.
    pub(super) fn separated<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Passes over `: type`, if that comes next. Values are checked where they are used.
    pub(super) fn skip_type(&mut self) {
        if !self.eat(":") {
            return;
        }
        let mut open = 0usize;
        while let Some(token) = self.peek() {
            match token.text {
                "(" | "{" => open += 1,
                ")" | "}" if open > 0 => open -= 1,
                "*" | "->" => {}
                _ if open > 0 || token.kind == Kind::Name => {}
                _ => break,
            }
            self.advance();
        }
    }

    /// Reads something that is then left out, so that its names need not be known.
    pub(super) fn skipping(&mut self, read: impl FnOnce(&mut Self) -> Read<Term>) -> Read<Term> {
        let before = std::mem::replace(&mut self.is_skipping, true);
        let result = read(self);
        self.is_skipping = before;
        result
    }

    /// Forgives an error in a part that is left out.
    pub(super) fn lenient(&self, term: Read<Term>) -> Read<Term> {
        term.or_else(|error| if self.is_skipping { Ok(Term::Fail("it was left out".into())) } else { Err(error) })
    }

    /// Reads something one level further down. The locals that it brings into scope end with it.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.depth += 1;
        let (outer_peak, outer_locals) = (std::mem::replace(&mut self.peak, self.depth), self.locals.len());
        let result = self.check_depth().and_then(|()| read(self));
        self.locals.truncate(outer_locals);
        (self.depth, self.peak) = (self.depth - 1, self.peak.max(outer_peak));
        result
    }

    /// Records that what has been read at this level is wrapped once more, as in `a + b + c`.
    pub(super) fn wrap(&mut self) -> Read<()> {
        self.peak += 1;
        self.check_depth()
    }

    fn check_depth(&self) -> Read<()> {
        if self.peak > MAX_DEPTH {
            Err(self.error(&format!("it nests more than {MAX_DEPTH} levels deep")))
        } else if self.locals.len() > MAX_LOCALS {
            Err(self.error(&format!("it has more than {MAX_LOCALS} local names")))
        } else {
            Ok(())
        }
    }

    pub(super) fn expected(&self, what: &str) -> Fault {
        let found = self.peek().map_or_else(|| "the end".to_owned(), |token| quoted(token.text));
        self.error(&format!("expected {what}, but found {found}"))
    }

    /// An error at the next token.
    pub(super) fn error(&self, message: &str) -> Fault {
        let whole = self.code.span.clone();
        // Where entities or CR LF make the file differ from the text, offsets do not carry over.
        let token = self.peek().filter(|_| whole.len() == self.code.text.len());
        let span = token.map(|token| whole.start + token.offset..whole.start + token.offset + token.text.len());
        Fault::new(message).at(span.unwrap_or(whole))
    }
}
