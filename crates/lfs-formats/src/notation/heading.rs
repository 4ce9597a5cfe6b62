//! Tells titles and headers from data. In doubt a line is data, so that a slip in it is reported and never skipped.

use super::directory::Directory;
use super::measure::heads_entries;
use super::rows;
use super::scanner::{Scanner, ends_word, is_gap};
use crate::{ReadError, Source};

/// The most lines of title and header above the data.
pub(super) const MOST_TITLES: usize = 8;

/// Words that head a column of nodes, the surest first.
pub(super) const NODE_WORDS: &[&str] = &["id", "transition", "place", "name", "node", "label"];

/// Words that head a column of nodes where they fill the cell. Names have them too often to tell more.
pub(super) const ACTIVITY_WORDS: &[&str] =
    &["activity", "activities", "event", "task", "operation", "action", "concept:name"];

/// Words that head a column of positions in a sequence.
pub(super) const STEP_WORDS: &[&str] = &["step", "position", "index", "no", "nr", "number", "order"];

const TITLE_WORDS: &[&str] = &["sequence", "firing", "schedule", "trace", "run", "plan", "report", "delta", "δ"];

/// Whether `word`, in any letter case and in the singular or plural, is in `vocabulary`.
pub(super) fn is_one_of(word: &str, vocabulary: &[&str]) -> bool {
    let word = word.to_lowercase();
    vocabulary.iter().any(|&known| word == known || (known.len() > 1 && word.strip_suffix('s') == Some(known)))
}

/// Whether one of the words of `text` is in `vocabulary`.
pub(super) fn mentions(text: &str, vocabulary: &[&str]) -> bool {
    words(text).any(|word| is_one_of(word, vocabulary))
}

/// Whether a cell heads a column of nodes.
pub(super) fn heads_nodes(text: &str) -> bool {
    mentions(text, NODE_WORDS) || is_one_of(text, ACTIVITY_WORDS)
}

/// Whether `text` has a word that titles and headers have.
pub(super) fn sounds_like_title(text: &str) -> bool {
    heads_nodes(text) || heads_entries(text) || mentions(text, STEP_WORDS) || mentions(text, TITLE_WORDS)
}

/// Whether a line above a vector is a title, or the prompt at which it was printed. A lone word could be a wrong name
/// that lost its number.
pub(super) fn is_title(line: &str, directory: &Directory) -> bool {
    (words(line).nth(1).is_some() || line.starts_with('>') || sounds_like_title(line)) && is_prose(line, directory)
}

/// Adds the way out for a title that was taken for data.
pub(super) fn or_title(error: ReadError) -> ReadError {
    let advice = "if the line is a title, start it with #";
    let hint = error.hint().map_or_else(|| advice.to_owned(), |hint| format!("{hint} ({advice})"));
    error.with_hint(hint)
}

/// Whether nothing in a line suggests that it was meant as data: no node, nothing like one, and no number at its end.
fn is_prose(line: &str, directory: &Directory) -> bool {
    const MOST_WORDS: usize = 24;
    if line.len() > rows::LONGEST_ROW {
        return false;
    }
    let line = line.trim_matches(|c| is_gap(c) || c == '"');
    let ends_in_number = words(line).last().is_some_and(|word| word.starts_with(char::is_numeric));
    words(line).nth(MOST_WORDS).is_none()
        && !ends_in_number
        && !words(line).chain(line.split(is_gap)).any(|word| directory.knows(word))
        && !words(line).chain([line]).any(|word| directory.resembles(word))
}

/// A list of names without its titles.
///
/// Any word could be a wrong name here. So titles must be prose, and end with one that has a word such as `sequence`.
pub(super) fn below_titles<'a>(source: &'a Source, directory: &Directory) -> &'a str {
    let text = source.text();
    let starts_with_node = |line: &str| {
        let rest = text[source.span_of(line).start..].trim_start();
        Scanner::new(source, rest, directory).word(ends_word).is_ok_and(|word| directory.knows(&word.text))
    };
    let mut lines = rows::lines(text, directory).peekable();
    let mut last_title = None;
    for _ in 0..MOST_TITLES {
        let Some(line) = lines.next().filter(|_| lines.peek().is_some()) else { break };
        if starts_with_node(line) || line.contains('^') || !is_prose(line, directory) {
            break;
        }
        let heading = line.trim_matches(|c| is_gap(c) || matches!(c, '"' | '|'));
        if heads_nodes(heading) || mentions(line, STEP_WORDS) || mentions(line, TITLE_WORDS) {
            last_title = Some(line);
        }
    }
    &text[last_title.map_or(0, |line| source.span_of(line).end)..]
}

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}
