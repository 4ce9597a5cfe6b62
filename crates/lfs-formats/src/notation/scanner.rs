//! Reads names, bare or in quotes, out of running text.

use super::cells::phrases;
use super::directory::Directory;
use super::entries::Word;
use super::rows::{is_comment, is_line_end};
use crate::error::quoted;
use crate::{ReadError, Source};

/// What may stand between the steps of a sequence.
pub(super) const ARROWS: [&str; 11] = ["-->", "->", "=>", "–>", "—>", ">", "→", "⟶", "⇒", "➔", "·"];
pub(super) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub(super) struct Scanner<'a> {
    source: &'a Source,
    directory: &'a Directory<'a>,
    /// What is left to read: a slice of the source.
    pub(super) rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: &'a Source, rest: &'a str, directory: &'a Directory<'a>) -> Self {
        Self { source, directory, rest }
    }

    /// Skips blanks, commas, semicolons and lines of comment, and returns the character after them.
    pub(super) fn skip_gap(&mut self) -> Option<char> {
        loop {
            self.rest = self.rest.trim_start_matches(is_gap);
            if !(self.rest.starts_with('#') && self.at_line_start() && is_comment(self.line(), self.directory)) {
                return self.rest.chars().next();
            }
            self.take(self.line().len());
        }
    }

    /// Skips blanks within the line.
    pub(super) fn skip_blanks(&mut self) {
        self.rest = self.rest.trim_start_matches(|c: char| c.is_whitespace() && !is_line_end(c));
    }

    pub(super) fn eat(&mut self, wanted: char) -> bool {
        self.rest.strip_prefix(wanted).map(|rest| self.rest = rest).is_some()
    }

    /// A short cut for the bulk of a long list: a known name of plain ASCII, with one separator and another after it.
    pub(super) fn plain_node(&mut self) -> Option<(usize, Word<'a>)> {
        let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
        let length = self.rest.bytes().position(|byte| !is_plain(&byte)).filter(|&length| length > 0)?;
        let [gap @ (b' ' | b'\n' | b','), next, ..] = &self.rest.as_bytes()[length..] else { return None };
        // The name may go on after a blank, or have `x4` after it.
        let stands_alone = is_plain(next) && (*gap != b' ' || (*next != b'x' && !self.directory.survey().has_phrase));
        let index = stands_alone.then(|| self.directory.find(&self.rest[..length]))??;
        Some((index, Word::bare(&self.take(length + 1)[..length])))
    }

    /// Reads a name in a list, and finds its node.
    pub(super) fn node(&mut self) -> Result<usize, ReadError> {
        let word = self.name()?;
        if word.raw.is_empty() {
            return Err(self.unexpected(&format!("the name of a {}", self.directory.kind.noun())));
        }
        word.node(self.source, self.directory)
    }

    /// Reads a name in a list. One with blanks needs no quotes, unless its words can be read in another way.
    pub(super) fn name(&mut self) -> Result<Word<'a>, ReadError> {
        if self.closing_quote(ends_word).is_some() {
            return self.word(ends_word);
        }
        let (window, knows) = (self.window(), |text: &str| self.directory.knows(text));
        let first_word = |text: &'a str| &text[..bare_length(text, ends_word)];
        let word = first_word(window);
        let (is_known, after) = (knows(word), window[word.len()..].trim_start_matches(' '));
        let may_go_on = self.directory.survey().has_phrase && word.len() + after.len() < window.len();
        if is_known && (!may_go_on || knows(first_word(after))) {
            return Ok(Word::bare(self.take(word.len())));
        }
        let ends_cell = |c: char| matches!(c, '\t' | '\n' | '\r') || (ends_word(c) && !c.is_whitespace());
        let cell = window[..bare_length(window, ends_cell)].trim_end();
        let fills_cell = |&length: &usize| {
            let rest = window[length..].trim_start_matches(' ');
            before_sign(rest).is_empty() || rest.starts_with(ends_cell)
        };
        let lengths: Vec<_> = phrases(window, self.directory, |c| ends_word(c) || is_sign(c) || c == '-').collect();
        let phrase =
            lengths.iter().copied().rfind(fills_cell).or(lengths.first().copied().filter(|_| lengths.len() == 1));
        let length = match phrase {
            _ if is_known && knows(cell.get(word.len()..).unwrap_or_default().trim_start()) => word.len(),
            _ if !is_known && knows(cell) => cell.len(),
            Some(length) => length,
            None if is_known || before_sign(word).is_empty() => word.len(),
            None => before_sign(word).len(),
        };
        Ok(Word::bare(self.take(length)))
    }

    /// As much of the rest as a name can take. Looking no further keeps `a->b->c…` from taking quadratic time.
    pub(super) fn window(&self) -> &'a str {
        &self.rest[..self.rest.ceil_char_boundary(self.directory.survey().reach + 1)]
    }

    /// The partner of the quote that comes next, if one does. In TINA a prime is a letter.
    fn closing_quote(&self, ends: impl Fn(char) -> bool) -> Option<char> {
        let is_quote = |&c: &char| c != '\'' || !self.directory.knows(&self.rest[..bare_length(self.window(), &ends)]);
        self.rest.chars().next().filter(is_quote).and_then(closing_quote)
    }

    /// Reads a word in quotes or in TINA's braces, or a bare one up to a character that `ends` it.
    pub(super) fn word(&mut self, ends: impl Fn(char) -> bool) -> Result<Word<'a>, ReadError> {
        let Some(close) = self.closing_quote(&ends) else {
            return Ok(Word::bare(self.take(bare_length(self.rest, ends)).trim_end()));
        };
        let Some((length, text)) = unquote(self.rest, close) else {
            return Err(ReadError::new("unclosed-quote", format!("the closing {close} of this name is missing"))
                .at(self.source.span_of(self.line())));
        };
        Ok(Word { raw: self.take(length), text: text.into() })
    }

    /// An error at the next character, which is not what was `expected`.
    pub(super) fn unexpected(&self, expected: &str) -> ReadError {
        let next = &self.rest[..self.line().chars().next().map_or(0, char::len_utf8)];
        let found = if next.is_empty() { "the end of the line".to_owned() } else { quoted(next) };
        ReadError::new("bad-syntax", format!("expected {expected}, but found {found}")).at(self.source.span_of(next))
    }

    pub(super) fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    pub(super) fn line(&self) -> &'a str {
        &self.rest[..self.rest.find(is_line_end).unwrap_or(self.rest.len())]
    }

    pub(super) fn at_line_start(&self) -> bool {
        let before = &self.source.text()[..self.source.span_of(self.rest).start];
        before.trim_end_matches([' ', '\t']).chars().next_back().is_none_or(is_line_end)
    }
}

pub(super) fn is_gap(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';')
}

pub(super) fn ends_word(c: char) -> bool {
    is_gap(c) || matches!(c, '(' | ')' | '^' | '=')
}

/// Whether `c` ends an arrow, or starts a number of repeats.
fn is_sign(c: char) -> bool {
    matches!(c, '>' | '→' | '⟶' | '⇒' | '➔' | '·' | '×' | '*') || (!c.is_ascii() && SUPERSCRIPTS.contains(&c))
}

/// `text` up to its first arrow or number of repeats.
pub(super) fn before_sign(text: &str) -> &str {
    let (head, tail) = text.split_at(text.find(is_sign).unwrap_or(text.len()));
    if tail.starts_with('>') { head.trim_end_matches(['-', '–', '—']) } else { head }
}

/// The length of the bare word at the start of `text`. Brackets that it opens and closes, as `Send(a,b)` does, belong to
/// it with all that they hold.
pub(super) fn bare_length(text: &str, ends: impl Fn(char) -> bool) -> usize {
    let mut at = 0;
    loop {
        at += text[at..].find(|c| c == '(' || ends(c)).unwrap_or(text.len() - at);
        match bracket_length(&text[at..]).filter(|_| at > 0) {
            Some(length) => at += length,
            None if text[at..].starts_with('(') && !ends('(') => at += 1,
            None => return at,
        }
    }
}

/// The length of the `(…)` at the start of `text`, if it closes within the line and within reach.
pub(super) fn bracket_length(text: &str) -> Option<usize> {
    /// Keeps a line full of open brackets from taking quadratic time.
    const REACH: usize = 1024;
    let mut depth = 1;
    for (at, byte) in text.strip_prefix('(')?.bytes().take(REACH).enumerate() {
        match byte {
            b'(' => depth += 1,
            b')' if depth == 1 => return Some(at + 2),
            b')' => depth -= 1,
            b'\n' | b'\r' => break,
            _ => {}
        }
    }
    None
}

pub(super) fn closing_quote(open: char) -> Option<char> {
    match open {
        '"' | '\'' => Some(open),
        '\u{201c}' => Some('\u{201d}'),
        '{' => Some('}'),
        _ => None,
    }
}

/// The length and the meaning of the quoted word at the start of `text`. A doubled quote is a quote, as in CSV.
pub(super) fn unquote(text: &str, close: char) -> Option<(usize, String)> {
    let mut meaning = String::new();
    let mut chars = text.chars();
    chars.next();
    loop {
        match chars.next()? {
            '"' if close == '"' && chars.as_str().starts_with('"') => meaning.extend(chars.next()),
            c if c == close => return Some((text.len() - chars.as_str().len(), meaning)),
            '\\' => {
                let (c, length) = escape(chars.as_str(), close).unwrap_or(('\\', 0));
                meaning.push(c);
                chars = chars.as_str()[length..].chars();
            }
            c => meaning.push(c),
        }
    }
}

/// What a backslash before `text` stands for, and how much of `text` that uses.
fn escape(text: &str, close: char) -> Option<(char, usize)> {
    match text.chars().next()? {
        c if c == close || c == '\\' => Some((c, c.len_utf8())),
        // TINA has no other escapes.
        c if close == '}' => (c == '{').then_some((c, 1)),
        'n' => Some(('\n', 1)),
        'r' => Some(('\r', 1)),
        't' => Some(('\t', 1)),
        _ => {
            let digits = text.strip_prefix("u{")?;
            let length = digits.bytes().take(7).position(|byte| byte == b'}')?;
            Some((char::from_u32(u32::from_str_radix(&digits[..length], 16).ok()?)?, length + 3))
        }
    }
}
