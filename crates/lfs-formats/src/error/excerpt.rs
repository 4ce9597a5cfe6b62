//! A spot in a file, with a short window of its line. miette panics on a long line, so it never sees one.

use std::borrow::Cow;

use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use super::{Span, printable};
use crate::Source;

/// The most characters shown before the fault, of it, and after it.
const WINDOW: [usize; 3] = [36, 64, 24];

/// Where in its source a [`ReadError`](crate::ReadError) lies.
#[derive(Clone, Debug)]
pub struct Location {
    file: String,
    line: usize,
    column: usize,
    excerpt: String,
    /// The fault within the excerpt.
    marked: Span,
}

impl Location {
    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The part of the line round the fault.
    pub fn excerpt(&self) -> &str {
        &self.excerpt
    }

    pub(super) fn find(source: &Source, span: Span, shows_markup: bool) -> Self {
        let text = source.text();
        let (head, tail) = text.split_at(text.floor_char_boundary(span.start));
        let before = head.rsplit(['\n', '\r']).next().unwrap_or_default();
        let rest = tail.split(['\n', '\r']).next().unwrap_or_default();
        let (fault, after) = rest.split_at(rest.floor_char_boundary(span.len()));
        let column = before.chars().count() + 1;
        let [before, fault, after] = match shows_markup {
            true => [before, fault, after].map(Cow::Borrowed),
            false if fault.starts_with('<') => Default::default(),
            false => [before.rsplit('>').next(), Some(fault), after.split('<').next()]
                .map(Option::unwrap_or_default)
                .map(|text| quick_xml::escape::unescape(text).unwrap_or(text.into())),
        };

        let mut excerpt = last_chars(before.trim_start(), WINDOW[0]);
        let start = excerpt.len();
        excerpt += &first_chars(&fault, WINDOW[1]);
        let marked = start..excerpt.len();
        if fault.chars().nth(WINDOW[1]).is_none() {
            excerpt += &first_chars(after.trim_end(), WINDOW[2]);
        }
        // A line ends in LF, CR LF or CR.
        let breaks = head.matches('\n').count() + head.matches('\r').count() - head.matches("\r\n").count();
        Self { file: printable(source.name()), line: breaks + 1, column, excerpt, marked }
    }

    pub(super) fn label(&self) -> LabeledSpan {
        LabeledSpan::new_primary_with_span(None, self.marked.clone())
    }
}

impl SourceCode for Location {
    fn read_span(&self, _: &SourceSpan, _: usize, _: usize) -> Result<Box<dyn SpanContents<'_> + '_>, MietteError> {
        let (data, whole) = (self.excerpt.as_bytes(), (0..self.excerpt.len()).into());
        Ok(Box::new(MietteSpanContents::new_named(self.file.clone(), data, whole, self.line - 1, self.column - 1, 1)))
    }
}

fn first_chars(text: &str, count: usize) -> String {
    match text.char_indices().nth(count) {
        Some((cut, _)) => printable(&text[..cut]) + "…",
        None => printable(text),
    }
}

fn last_chars(text: &str, count: usize) -> String {
    match text.char_indices().nth_back(count) {
        Some((cut, _)) => format!("…{}", printable(&text[cut..])),
        None => printable(text),
    }
}
