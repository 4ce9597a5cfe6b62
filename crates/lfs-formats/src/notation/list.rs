//! Vectors without names: a number for each node, in the net's order.

use super::cells::cell;
use super::directory::Directory;
use super::entries::{Context, Word};
use super::number::Number;
use super::scanner::is_gap;
use super::turn::several_vectors;
use super::{literal, rows};
use crate::error::quoted;
use crate::{ReadError, Source};

/// `1,1,0,2`, `[1 1 0 2]`, a column of numbers, or one number for all.
pub(super) fn read<N: Number>(context: Context, lines: &[&str]) -> Result<Vec<N>, ReadError> {
    let source = context.source;
    let whole = source.span_of(lines[0]).start..source.span_of(lines[lines.len() - 1]).end;
    let text = source.text()[whole.clone()].trim();
    let bracketed = text.starts_with('[') && text.ends_with(']');
    let is_row = |part: &&str| items(part.split(']').next().unwrap_or(part)).nth(1).is_some();
    if let Some(second) =
        text.split('[').filter(is_row).nth(1).filter(|_| bracketed && text[1..].trim_start().starts_with('['))
    {
        return Err(several_vectors().at(source.span_of(second)));
    }
    // Where semicolons separate, a comma is a decimal mark.
    let commas_separate = !lines.iter().any(|line| line.trim_matches(is_gap).contains(';'));
    let separates = |c| (is_gap(c) && (c != ',' || commas_separate)) || (bracketed && matches!(c, '[' | ']'));
    let mut words = Vec::new();
    for line in lines {
        // R starts each line with the position of its first number.
        let position = format!("[{}", words.len() + 1);
        let rest = line
            .trim_start()
            .strip_prefix(&position)
            .and_then(|rest| rest.strip_prefix("] ").or(rest.strip_prefix(",] ")));
        words.extend(
            rest.filter(|_| !bracketed).unwrap_or(line).split(separates).filter(|item| !item.is_empty()).map(cell),
        );
    }
    match &words[..] {
        [each] if !text.starts_with('[') => Ok(vec![context.number(each)?; context.directory.len()]),
        _ => numbers(context, &words).map_err(|error| error.at(whole)),
    }
}

/// One number for each node.
pub(super) fn of_words<N: Number>(context: Context, words: &[Word]) -> Result<Vec<N>, ReadError> {
    let span = |word: &Word| context.source.span_of(word.raw);
    let whole = words.first().zip(words.last()).map(|(first, last)| span(first).start..span(last).end);
    numbers(context, words).map_err(|error| whole.into_iter().fold(error, ReadError::at))
}

fn numbers<N: Number>(context: Context, words: &[Word]) -> Result<Vec<N>, ReadError> {
    let read = |(position, word): (usize, &Word)| match word.text.as_bytes() {
        [b'0', b'0'..=b'9', b'0'..=b'9'] if position > 0 => Err(stray_digits(context.source, word)),
        _ => context.number(word),
    };
    let entries = words.iter().enumerate().map(read).collect::<Result<Vec<_>, _>>()?;
    let (given, nodes, noun) = (entries.len(), context.directory.len(), context.directory.kind.noun());
    if given == nodes {
        return Ok(entries);
    }
    let plural = |count| if count == 1 { "" } else { "s" };
    let message =
        format!("the list has {given} number{}, but the net has {nodes} {noun}{}", plural(given), plural(nodes));
    let hint = format!("give one number for each {noun} in the file's order, or name=number for some");
    Err(ReadError::new("wrong-length", message).with_hint(hint))
}

/// The numbers of `X = 4 2 3`, in a row or in a column; none if `X` may be a slip for a node.
pub(super) fn assigned<'a, N: Number>(text: &'a str, directory: &Directory) -> Option<Vec<Word<'a>>> {
    let (name, rest) = literal::assigned(text)?;
    let numbers = rows::lines(rest, directory).flat_map(|line| line.split(is_gap)).filter(|item| !item.is_empty());
    let is_list = numbers.clone().nth(1).is_some() && numbers.clone().all(N::is_meant);
    (is_list && !directory.resembles(name)).then(|| numbers.map(Word::bare).collect())
}

/// A slip among the numbers still leaves a list, as long as they are the most.
pub(super) fn holds_numbers<N: Number>(line: &str) -> bool {
    let lead: isize = items(line).map(|item| if N::is_meant(item) { 1 } else { -1 }).sum();
    items(line).take(1).all(N::is_meant) && (lead > 0 || line.contains(['[', ']']))
}

pub(super) fn items(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c| is_gap(c) || matches!(c, '[' | ']' | '"')).filter(|item| !item.is_empty())
}

pub(super) fn stray_digits(source: &Source, digits: &Word) -> ReadError {
    ReadError::new("ambiguous-number", format!("{} may be part of the number before it", quoted(&digits.text)))
        .with_hint("write each number with digits only, without a thousands separator or a decimal comma")
        .at(source.span_of(digits.raw))
}
