//! The words of a line.

use std::str::SplitAsciiWhitespace;

use crate::Fault;

pub(crate) struct Words<'a>(SplitAsciiWhitespace<'a>);

impl<'a> Words<'a> {
    pub(crate) fn new(line: &'a str) -> Self {
        Self(line.split_ascii_whitespace())
    }

    pub(crate) fn expect(&mut self, what: &str) -> Result<&'a str, Fault> {
        self.next().ok_or_else(|| Fault::Malformed(format!("expected {what}, but the line ends")))
    }

    pub(crate) fn end(&mut self) -> Result<(), Fault> {
        self.next().map_or(Ok(()), |word| Err(unexpected("the end of the line", word)))
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        self.0.next()
    }
}

pub(crate) fn unexpected(what: &str, word: &str) -> Fault {
    Fault::Malformed(format!("expected {what}, but found {}", quoted(word)))
}

pub(crate) fn quoted(word: &str) -> String {
    format!("{:?}", word.chars().take(60).collect::<String>())
}

pub(crate) fn number(word: &str) -> Result<u64, Fault> {
    word.parse().map_err(|_| unexpected("a number", word))
}

/// The two sides of `sign`.
pub(crate) fn split(word: &str, sign: char) -> Result<(&str, &str), Fault> {
    word.split_once(sign).ok_or_else(|| unexpected(&format!("a word with {sign}"), word))
}

/// A node's id, in which `%` and two hexadecimal digits stand for a byte.
pub(crate) fn id(word: &str) -> Result<String, Fault> {
    let mut pieces = word.split('%');
    let mut bytes = pieces.next().unwrap_or("").as_bytes().to_vec();
    for piece in pieces {
        let byte = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.ok_or_else(|| unexpected("two hexadecimal digits after %", word))?);
        bytes.extend(piece[2..].bytes());
    }
    String::from_utf8(bytes).map_err(|_| unexpected("an id in UTF-8", word))
}
