//! The words, signs and comments that the formats of LoLA and Woflan are made of. Line ends mean nothing in either.

use lfs_net::Budget;

use crate::ReadError;
use crate::error::{Span, quoted};
use crate::source::span_in;
use crate::value::Value;

/// How one format cuts its text into words.
pub(crate) struct Lexicon {
    /// The code of its syntax errors.
    pub(crate) code: &'static str,
    /// Whether a character is a word of its own. A `"` that is one starts a word that runs up to the next.
    pub(crate) is_sign: fn(char) -> bool,
    /// The length of the comment that a text starts with, which is 0 for none, or what is wrong with it.
    pub(crate) comment: fn(&str) -> Result<usize, &'static str>,
}

/// A text, with its next word in view.
pub(crate) struct Words<'a> {
    text: &'a str,
    lexicon: &'a Lexicon,
    budget: &'a Budget,
    /// A slice of the text, which is empty only at its end.
    next: &'a str,
    taken: usize,
}

impl<'a> Words<'a> {
    pub(crate) fn new(text: &'a str, lexicon: &'a Lexicon, budget: &'a Budget) -> Result<Self, ReadError> {
        let mut words = Self { text, lexicon, budget, next: &text[..0], taken: 0 };
        words.take()?;
        Ok(words)
    }

    /// The next word, with its quotes if it has any. At the end it is empty.
    pub(crate) fn peek(&self) -> &'a str {
        self.next
    }

    pub(crate) fn span_of(&self, word: &str) -> Span {
        span_in(self.text, word)
    }

    /// Whether the next word is neither a sign, nor in quotes, nor the end.
    pub(crate) fn at_bare_word(&self) -> bool {
        self.next.starts_with(|c| !(self.lexicon.is_sign)(c))
    }

    pub(crate) fn take(&mut self) -> Result<&'a str, ReadError> {
        self.taken += 1;
        if self.taken.is_multiple_of(1 << 14) {
            self.budget.check()?;
        }
        let rest = self.past_comments(&self.text[self.span_of(self.next).end..])?;
        let is_sign = self.lexicon.is_sign;
        let length = match rest.chars().next() {
            Some('"') if is_sign('"') => {
                let end = rest[1..].find(['"', '\n', '\r']).filter(|&end| rest[1 + end..].starts_with('"'));
                end.ok_or_else(|| self.syntax("this quote is not closed on its line", &rest[..1]))? + 2
            }
            Some(sign) if is_sign(sign) => sign.len_utf8(),
            _ => rest.find(|c| is_blank(c) || is_sign(c)).unwrap_or(rest.len()),
        };
        Ok(std::mem::replace(&mut self.next, &rest[..length]))
    }

    fn past_comments(&self, mut rest: &'a str) -> Result<&'a str, ReadError> {
        loop {
            rest = rest.trim_start_matches(is_blank);
            match (self.lexicon.comment)(rest) {
                Ok(0) => return Ok(rest),
                Ok(length) => rest = &rest[length..],
                Err(fault) => return Err(self.syntax(fault, &rest[..rest.ceil_char_boundary(1)])),
            }
        }
    }

    /// Takes the next word if it is this one.
    pub(crate) fn eat(&mut self, word: &str) -> Result<bool, ReadError> {
        Ok(self.next == word && self.take().map(|_| true)?)
    }

    pub(crate) fn expect(&mut self, word: &str) -> Result<(), ReadError> {
        if self.eat(word)? { Ok(()) } else { Err(self.expected(&quoted(word))) }
    }

    /// Takes a whole number. `what` says what it counts.
    pub(crate) fn number(&mut self, what: &str) -> Result<u64, ReadError> {
        if !self.at_bare_word() {
            return Err(self.expected("a number"));
        }
        let text = self.take()?;
        Value { text, span: self.span_of(text) }.number(what)
    }

    pub(crate) fn expected(&self, what: &str) -> ReadError {
        let found = if self.next.is_empty() { "the end of the file".to_owned() } else { quoted(self.next) };
        self.syntax(&format!("expected {what}, found {found}"), self.next)
    }

    fn syntax(&self, message: &str, spot: &str) -> ReadError {
        ReadError::new(self.lexicon.code, message).at(self.span_of(spot))
    }
}

/// DOS's end-of-file mark is a blank too.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{1a}'
}
