//! Tells a firing sequence's form from its text.

use super::directory::Directory;
use super::heading::{self, sounds_like_title};
use super::literal::{self, Shape};
use super::log::{self, several_cases};
use super::running;
use super::scanner::{Scanner, ends_word, is_gap};
use super::steps::Steps;
use super::{json, rows, xes};
use crate::{ReadError, Source};

/// The most bytes of records. They are held as a tree, which takes many times their room.
const LONGEST_RECORDS: usize = 4 << 20;

pub(super) fn parse(source: &Source, steps: &mut Steps) -> Result<(), ReadError> {
    let directory = steps.directory;
    let mut lines = rows::lines(source.text(), directory).map(|line| source.span_of(line));
    let content = lines.next().map_or(0..0, |first| first.start..lines.next_back().map_or(first.end, |last| last.end));
    let text = source.text()[content].trim();
    if ![source.text().trim_start(), text].iter().any(|text| starts_with_node(source, text, directory)) {
        if is_json(text) {
            return json::sequence(source, text, steps).or_else(|error| {
                let is_ours = text.contains("\"sequence\"") || json::is_report(source);
                let is_other_form = matches!(error.code(), "bad-json" | "missing-key") && !is_ours;
                is_other_form.then(|| records(source, text, steps)).flatten().unwrap_or(Err(error))
            });
        }
        if xes::is_log(text) {
            return xes::read(source, steps);
        }
        if let Some(read) = text.contains("':").then(|| records(source, text, steps)).flatten() {
            return read;
        }
        if let Some(inner) = unwrapped(source, text, directory) {
            return running::read(source, inner, true, steps);
        }
        if let Some(read) = log::in_text(source, steps) {
            return read;
        }
    }
    below_titles(source, steps)
}

fn below_titles(source: &Source, steps: &mut Steps) -> Result<(), ReadError> {
    let directory = steps.directory;
    let body = heading::below_titles(source, directory);
    let inner = unwrapped(source, body.trim(), directory);
    running::read(source, inner.unwrap_or(body), inner.is_some(), steps).map_err(|error| {
        let mut lines = rows::lines(body, directory);
        let fails_at_once = lines.next().is_some_and(|line| !starts_with_node(source, line.trim(), directory));
        let has_no_title = body.len() == source.text().len();
        let may_be_title = has_no_title && error.code() == "unknown-name" && fails_at_once && lines.next().is_some();
        if may_be_title { heading::or_title(error) } else { error }
    })
}

/// TINA puts names in braces, and any name may look like syntax, so this is asked before the form is.
fn starts_with_node(source: &Source, text: &str, directory: &Directory) -> bool {
    // JSON's first "name" can be as long as the file, and is not worth looking up.
    let head = &text[..text.floor_char_boundary(directory.survey().reach * 3)];
    let mut scanner = Scanner::new(source, head, directory);
    let is_whole = scanner.word(ends_word).is_ok_and(|word| directory.knows(&word.text));
    scanner.rest = head;
    is_whole || scanner.name().is_ok_and(|word| !word.raw.is_empty() && directory.knows(&word.text))
}

fn is_json(text: &str) -> bool {
    text.strip_prefix(['{', '[']).is_some_and(|rest| rest.trim_start().starts_with(['"', '{', '}', ']']))
}

/// A log as records, or a list under a key of the user's own.
fn records(source: &Source, text: &str, steps: &mut Steps) -> Option<Result<(), ReadError>> {
    let shape = (text.len() <= LONGEST_RECORDS).then(|| literal::read(text, steps.directory))??;
    steps.restart();
    match shape {
        Shape::List(words) => Some(words.iter().try_for_each(|word| steps.push(word))),
        Shape::Table(rows) => {
            let several = || Err(several_cases().at(source.span_of(rows[rows.len() - 1].line)));
            Some(log::read(source, &rows[0], rows[1..].iter().cloned(), false, steps).unwrap_or_else(several))
        }
        Shape::Pairs(_) => None,
    }
}

/// What stands after `δ =`, or within `<…>`, `[…]` or `c(…)`; none if there is nothing of the kind round `text`.
fn unwrapped<'a>(source: &Source, text: &'a str, directory: &Directory) -> Option<&'a str> {
    let is_variable = |&(name, rest): &(&str, &str)| {
        let is_marked = literal::opening(rest).is_some() || sounds_like_title(name) || name.chars().count() == 1;
        is_marked
            && !rest.is_empty()
            && !heading::words(name).any(|word| directory.knows_word(word))
            && !name.contains([',', '\t'])
            && !text[name.len()..].starts_with(":concept")
            && !text[name.len()..].starts_with(":name")
    };
    if starts_with_node(source, text, directory) {
        return None;
    }
    let mut inner = literal::assigned(text).filter(is_variable).map_or(text, |(_, rest)| rest);
    for _ in 0..3 {
        let Some((at, close)) = literal::opening(inner).filter(|_| !starts_with_node(source, inner, directory)) else {
            break;
        };
        let mut content = inner[at..].chars();
        let is_list = match content.next() {
            // Without a name before it, this is a block; and braces without quotes hold one of TINA's names.
            Some('(') => at > 0,
            Some('{') => content.as_str().trim_start().starts_with(['\'', '"']),
            _ => true,
        };
        let Some(content) = content.as_str().trim_end_matches(is_gap).strip_suffix(close).filter(|_| is_list) else {
            break;
        };
        inner = content.rsplit_once("dtype=").filter(|_| at > 0).map_or(content, |(list, _)| list).trim_matches(is_gap);
    }
    (inner.len() < text.len()).then_some(inner)
}
