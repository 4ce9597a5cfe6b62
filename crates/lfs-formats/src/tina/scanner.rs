//! The names, numbers and arc kinds that both of TINA's formats are made of.

use std::borrow::Cow;

use super::is_name_char;
use crate::ReadError;
use crate::draft::{LinkKind, unsupported_arc};
use crate::error::{Span, quoted};

/// A position in a text. Each method that reads skips the blanks and comments before its token.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, position: 0 }
    }

    /// Where the last token ended.
    pub(super) fn position(&self) -> usize {
        self.position
    }

    /// The text from the next token on.
    pub(super) fn rest(&self) -> &'a str {
        let mut rest = &self.text[self.position..];
        loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{1a}');
            // One that touches a name may be meant as a part of it.
            let touches_name = || self.text[..self.text.len() - rest.len()].ends_with(is_name_char);
            match rest.strip_prefix('#').filter(|_| !touches_name()) {
                Some(comment) => rest = comment.trim_start_matches(|c| c != '\n' && c != '\r'),
                None => return rest,
            }
        }
    }

    /// Where the next token starts.
    pub(super) fn start(&self) -> usize {
        self.text.len() - self.rest().len()
    }

    /// Whether the line of the last token has no further one.
    pub(super) fn at_line_end(&self) -> bool {
        let start = self.start();
        start == self.text.len() || self.text[self.position..start].contains(['\n', '\r'])
    }

    /// The run of name characters that comes next, which may be empty.
    pub(super) fn peek_word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|c| !is_name_char(c)).unwrap_or(rest.len())]
    }

    pub(super) fn eat(&mut self, token: &str) -> bool {
        let rest = self.rest().strip_prefix(token);
        rest.inspect(|rest| self.position = self.text.len() - rest.len()).is_some()
    }

    pub(super) fn expect(&mut self, token: &str) -> Result<(), ReadError> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&quoted(token))) }
    }

    /// Everything up to the next blank.
    pub(super) fn field(&mut self) -> &'a str {
        let field = self.rest().split(char::is_whitespace).next().unwrap_or_default();
        self.position = self.start() + field.len();
        field
    }

    pub(super) fn name(&mut self) -> Result<Cow<'a, str>, ReadError> {
        let (start, word) = (self.start(), self.peek_word());
        if !word.is_empty() {
            self.position = start + word.len();
            return Ok(word.into());
        }
        let mut chars = self.rest().strip_prefix('{').ok_or_else(|| self.expected("a name"))?.chars();
        let mut name = String::new();
        while let Some(c) = chars.next() {
            match c {
                '}' => {
                    self.position = self.text.len() - chars.as_str().len();
                    return Ok(name.into());
                }
                '\\' if chars.as_str().starts_with(['{', '}', '\\']) => name.extend(chars.next()),
                '\r' if chars.as_str().starts_with('\n') => {}
                // Left to run on, a name that lacks its brace would swallow the declarations up to the next name.
                '{' if name.contains(['\n', '\r']) => break,
                c => name.push(c),
            }
        }
        Err(syntax("this brace is never closed", start..start + 1))
    }

    /// Digits, and perhaps a letter for a power of 1000.
    pub(super) fn number(&mut self) -> Result<u64, ReadError> {
        let word = self.peek_word();
        let span = self.start()..self.start() + word.len();
        let (digits, suffix) = word.split_at(word.find(|c: char| !c.is_ascii_digit()).unwrap_or(word.len()));
        let power = ["", "K", "M", "G", "T", "P", "E"].iter().position(|&known| known == suffix);
        let Some(power) = power.filter(|_| !digits.is_empty() && !self.text[span.end..].starts_with('.')) else {
            let message = format!("expected a whole number from 0 up, found {}", self.found());
            return Err(ReadError::new("bad-number", message).at(span).with_hint("write it like 3, or 3K for 3000"));
        };
        self.position = span.end;
        digits.parse::<u64>().ok().and_then(|number| number.checked_mul(1000u64.pow(power as u32))).ok_or_else(|| {
            ReadError::new("number-too-large", format!("the number {} does not fit in 64 bits", quoted(word))).at(span)
        })
    }

    /// The sign of a read or an inhibitor arc, if one comes next.
    pub(super) fn special_kind(&mut self) -> Result<Option<LinkKind>, ReadError> {
        if self.rest().starts_with('!') {
            return Err(unsupported_arc("stopwatch").at(self.start()..self.start() + 1));
        }
        Ok([("?-", LinkKind::Inhibitor), ("?", LinkKind::Read)]
            .into_iter()
            .find(|(sign, _)| self.eat(sign))
            .map(|(_, kind)| kind))
    }

    pub(super) fn expected(&self, what: &str) -> ReadError {
        let mut ahead = *self;
        ahead.field();
        let span = if self.rest().is_empty() { self.position..self.position } else { self.start()..ahead.position };
        syntax(&format!("expected {what}, found {}", self.found()), span)
    }

    fn found(&self) -> String {
        match self.clone().field() {
            "" => "the end of the file".to_owned(),
            field => quoted(field),
        }
    }
}

pub(super) fn syntax(message: &str, span: Span) -> ReadError {
    ReadError::new("tina-syntax", message)
        .at(span)
        .with_hint("a name that is not made of letters, digits, _ and ' needs {braces}")
}
