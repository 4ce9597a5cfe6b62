//! `val` and `fun`. A global one that cannot be read spoils only the names that it declares.

use lfs_unfold::{ColouredNet, Pattern, Term};

use super::lexer::{Kind, Token, tokens};
use super::parser::Parser;
use super::{Code, Read, Scope, Symbol};
use crate::coloured::bind;
use crate::coloured::fault::Fault;

const MAX_LOCAL_BLOCKS: usize = 8;

/// The value of a declaration is matched against its pattern, which binds the names.
pub(super) struct Declared<'t> {
    pub(super) names: Vec<&'t str>,
    pub(super) pattern: Pattern,
    pub(super) value: Term,
}

impl<'t> Scope<'t> {
    /// Reads any number of global declarations.
    pub(in crate::coloured) fn declare(&mut self, code: &Code<'t>, net: &mut ColouredNet) {
        self.declare_all(&tokens(code.text), code, net, 0);
    }

    /// `depth` counts the `local` blocks around the tokens.
    fn declare_all(&mut self, tokens: &[Token<'t>], code: &Code<'t>, net: &mut ColouredNet, depth: usize) {
        for tokens in split(tokens) {
            if let Some((hidden, shown)) = local_block(tokens).filter(|_| depth < MAX_LOCAL_BLOCKS) {
                let start = self.history.len();
                self.declare_all(hidden, code, net, depth + 1);
                let middle = self.history.len();
                self.declare_all(shown, code, net, depth + 1);
                self.hide(start, middle);
                continue;
            }
            let mut parser = Parser::over(tokens.to_vec(), code, self, net);
            let declared = parser.nested(Parser::declaration).and_then(|it| parser.expect_end().map(|()| it));
            let is_stamped = parser.is_stamped;
            match declared {
                Ok(declared) => self.define(declared, is_stamped, net),
                Err(error) => self.spoil(tokens, &error),
            }
        }
    }

    /// Undoes the declarations between two points of the history, and keeps those that follow.
    fn hide(&mut self, start: usize, end: usize) {
        let shown: Vec<_> = self.history[end..].iter().map(|&(name, _)| (name, self.symbols[name].clone())).collect();
        for (name, before) in self.history.drain(start..).rev() {
            match before {
                Some(symbol) => self.symbols.insert(name, symbol),
                None => self.symbols.remove(name),
            };
        }
        shown.into_iter().for_each(|(name, symbol)| self.insert(name, symbol));
    }

    fn insert(&mut self, name: &'t str, symbol: Symbol) {
        self.history.push((name, self.symbols.insert(name, symbol)));
    }

    fn define(&mut self, declared: Declared<'t>, is_stamped: bool, net: &mut ColouredNet) {
        let Declared { names, pattern, value } = declared;
        let parts = Term::Tuple((0..names.len()).map(Term::Local).collect());
        let is_plain = names.len() == 1 && matches!(pattern, Pattern::Bind(_));
        let whole = net.define(if is_plain { value } else { Term::Match(Box::new(value), vec![(pattern, parts)]) });
        for (index, name) in names.into_iter().enumerate() {
            let part = Term::Field((index + 1).to_string().into(), Box::new(Term::Defined(whole)));
            let term = if is_plain { Term::Defined(whole) } else { part };
            self.insert(name, Symbol { is_stamped, ..Symbol::value(Ok(term)) });
        }
    }

    /// Makes each name that the tokens may declare stand for the error, so that no older meaning shines through.
    fn spoil(&mut self, tokens: &[Token<'t>], error: &Fault) {
        let keyword = tokens[0].text;
        let makes_constructors = matches!(keyword, "datatype" | "exception" | "abstype" | "infix" | "infixr");
        let (mut in_head, mut before) = (false, "");
        for (token, depth) in tokens.iter().zip(depths(tokens)) {
            let is_visible = depth == 0 || keyword == "local";
            in_head = if is_visible && token.text == "val" { true } else { in_head && token.text != "=" };
            let is_declared = match (before, makes_constructors) {
                ("=" | "|" | "exception" | "and", true) => true,
                _ if keyword.starts_with("infix") => true,
                ("fun" | "and", false) => is_visible && !matches!(keyword, "type" | "structure" | "signature"),
                _ => in_head && before != ":" && !self.symbol(token.text).is_some_and(|known| known.is_constructor),
            };
            if is_declared && token.kind == Kind::Name {
                let meaning = Err(error.clone().prefixed(&format!("in the declaration of {}, ", token.text)));
                self.insert(token.text, Symbol { meaning, is_constructor: makes_constructors, is_stamped: false });
            }
            before = token.text;
        }
    }
}

/// How many brackets and blocks are open before each token.
pub(super) fn depths(tokens: &[Token<'_>]) -> impl Iterator<Item = usize> {
    tokens.iter().scan(0usize, |open, token| {
        let before = *open;
        match token.text {
            "(" | "[" | "{" | "let" | "local" | "struct" | "sig" | "abstype" => *open += 1,
            ")" | "]" | "}" | "end" => *open = open.saturating_sub(1),
            _ => {}
        }
        Some(before)
    })
}

/// The two parts of `local … in … end`.
fn local_block<'a, 't>(tokens: &'a [Token<'t>]) -> Option<(&'a [Token<'t>], &'a [Token<'t>])> {
    let find = |word| tokens.iter().zip(depths(tokens)).position(|(token, depth)| token.text == word && depth == 1);
    let (middle, end) = (tokens[0].text == "local").then(|| find("in").zip(find("end")))??;
    Some((&tokens[1..middle], tokens.get(middle + 1..end)?))
}

fn split<'a, 't>(tokens: &'a [Token<'t>]) -> Vec<&'a [Token<'t>]> {
    const OPENERS: [&str; 11] =
        ["val", "fun", "local", "datatype", "exception", "type", "open", "infix", "infixr", "structure", "abstype"];
    let (mut parts, mut start) = (Vec::new(), 0);
    for (index, depth) in depths(tokens).enumerate().skip(1) {
        if depth == 0 && (OPENERS.contains(&tokens[index].text) || tokens[index - 1].text == ";") {
            parts.push(&tokens[start..index]);
            start = index;
        }
    }
    parts.extend(Some(&tokens[start..]).filter(|rest| !rest.is_empty()));
    parts
}

impl<'t> Parser<'_, 't> {
    pub(super) fn declaration(&mut self) -> Read<Declared<'t>> {
        if self.eat("fun") {
            let symbol = self.peek().and_then(|token| self.scope.symbol(token.text));
            if symbol.is_some_and(|symbol| symbol.is_constructor) {
                return Err(self.error("a function cannot have the name of a constructor"));
            }
            let name = self.name()?;
            let value = self.nested(|this| this.function(name))?;
            return Ok(Declared { names: vec![name], pattern: bind(), value });
        }
        if !self.eat("val") {
            return Err(self.expected("`val` or `fun`"));
        }
        let (is_recursive, mut names) = (self.eat("rec"), Vec::new());
        let pattern = self.pattern(&mut names)?;
        self.expect("=")?;
        let value = match (is_recursive, &names[..]) {
            (true, &[name]) => self.nested(|this| {
                this.expect("fn")?;
                this.locals.push(name);
                Ok(Term::function(true, this.clauses()?))
            })?,
            _ => self.expression()?,
        };
        Ok(Declared { names, pattern, value })
    }

    /// The clauses of a `fun`, from after its name.
    ///
    /// It becomes `fn a => fn b => case (a, b) of …`, since no clause is tried before all arguments are there.
    fn function(&mut self, name: &'t str) -> Read<Term> {
        self.locals.push(name);
        let first_argument = self.locals.len();
        let (mut clauses, mut arity) = (Vec::new(), None);
        loop {
            let (mut patterns, mut names) = (Vec::new(), Vec::new());
            while patterns.is_empty() || !(self.sees("=") || self.sees(":")) {
                patterns.push(self.atomic_pattern(&mut names)?);
            }
            if *arity.get_or_insert(patterns.len()) != patterns.len() {
                return Err(self.error("the clauses of a function must have the same number of arguments"));
            }
            self.skip_type();
            self.expect("=")?;
            self.locals.truncate(first_argument);
            self.locals.extend(std::iter::repeat_n("", patterns.len()).chain(names));
            let pattern = if patterns.len() == 1 { patterns.remove(0) } else { Pattern::Tuple(patterns) };
            clauses.push((pattern, self.expression()?));
            if !self.eat("|") {
                break;
            }
            self.expect(name)?;
        }
        let arguments = first_argument..first_argument + arity.unwrap_or(1);
        let mut values: Vec<_> = arguments.clone().map(Term::Local).collect();
        let value = if values.len() == 1 { values.remove(0) } else { Term::Tuple(values) };
        arguments.rev().try_fold(Term::Match(Box::new(value), clauses), |body, argument| {
            self.wrap().map(|()| Term::function(argument == first_argument, vec![(bind(), body)]))
        })
    }
}
