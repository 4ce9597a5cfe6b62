//! Tells a vector's form from its text.

use super::cells::Separator;
use super::directory::Directory;
use super::entries::{Context, Entries};
use super::heading::{MOST_TITLES, heads_nodes, is_title};
use super::list::{self, holds_numbers, items};
use super::literal::{self, Shape};
use super::measure::Measure;
use super::number::Number;
use super::scanner::is_gap;
use super::turn::several_vectors;
use super::{json, pairs, rows, table, terms};
use crate::{ReadError, Source};

/// One entry for each node of `directory`.
pub(super) fn parse<N: Number>(source: &Source, directory: &Directory, measure: &Measure) -> Result<Vec<N>, ReadError> {
    // Where semicolons separate, a point may separate thousands.
    let decimal_point = N::HAS_FRACTIONS && !source.text().contains(';');
    let context = Context { source, directory, measure, decimal_point };
    let as_json = source.text().trim_start().starts_with('{').then(|| json::vector(context));
    let json_error = match as_json {
        Some(Err(error)) if !json::is_report(source) => Some(error),
        Some(answer) => return answer,
        None => None,
    };
    let lines = content(context).map_err(|error| json_error.clone().unwrap_or(error))?;
    json_error.map_or_else(|| plain(context, &lines), Err).or_else(|error| match error.code() {
        // The form was understood, and another reading would only hide the doubt.
        "ambiguous-column" | "missing-column" | "several-vectors" | "wrong-total" | "wrong-length" => Err(error),
        _ => printed(context, &lines).unwrap_or(Err(error)),
    })
}

/// The lines that hold something. They are limited by the size of the net, since each cell takes room.
fn content<'a>(context: Context<'a>) -> Result<Vec<&'a str>, ReadError> {
    const SPARE_BYTES: usize = 1 << 20;
    const BYTES_A_NODE: usize = 256;
    let Context { source, directory, .. } = context;
    let (mut lines, mut bytes) = (Vec::new(), 0);
    for line in rows::lines(source.text(), directory) {
        bytes += line.len() + 1;
        if bytes > SPARE_BYTES && bytes - SPARE_BYTES > directory.len() * (BYTES_A_NODE + directory.survey().reach) {
            let message = format!("this is far too long for a vector of {} entries", directory.len());
            return Err(ReadError::new("file-too-large", message)
                .with_hint(format!("give each {} once, and leave out other data", directory.kind.noun())));
        }
        lines.push(line);
    }
    if lines.is_empty() {
        return Err(ReadError::new("empty-vector", "no entries are given").with_hint("write 0 if all are zero"));
    }
    Ok(lines)
}

/// Pairs, a list or a table. The last line decides, since the first may be a title.
fn plain<N: Number>(context: Context, lines: &[&str]) -> Result<Vec<N>, ReadError> {
    let (directory, last) = (context.directory, lines[lines.len() - 1]);
    if holds_pairs::<N>(last, directory) {
        return pairs::read(context, without_titles(lines, directory, |line| line.contains('=')));
    }
    let (top, bottom) = (lines.iter().take(MOST_TITLES + 1), lines.iter().rev().take(MOST_TITLES));
    let separator = Separator::of(bottom.chain(top.clone()).copied(), directory);
    let has_names = |line: &&str| separator.cut(line, directory).filled().any(|text| directory.knows_word(text));
    let heads_names = |line: &str| {
        let header = separator.cut(line, directory);
        header.width() == separator.cut(last, directory).width()
            && header.filled().any(heads_nodes)
            && !holds_numbers::<N>(line)
    };
    let is_list = holds_numbers::<N>(last)
        && (lines.len() == 1 || (items(last).all(N::is_meant) && !top.clone().any(has_names)))
        && !is_table_of_numbers::<N>(lines)
        && !(lines.len() > 2 && items(last).nth(2).is_some() && top.clone().any(|line| heads_names(line)));
    if is_list {
        return list::read(context, without_titles(lines, directory, holds_numbers::<N>));
    }
    table::read(context, lines.iter().map(|line| separator.cut(line, directory)).collect())
}

/// What programs print and people jot down; none if the lines are not that.
fn printed<N: Number>(context: Context, lines: &[&str]) -> Option<Result<Vec<N>, ReadError>> {
    let Context { source, directory, .. } = context;
    let end = source.span_of(lines[lines.len() - 1]).end;
    let titles = lines.len() - without_titles(lines, directory, |_| false).len();
    let mut texts = lines[..=titles].iter().map(|line| source.text()[source.span_of(line).start..end].trim());
    if let Some(shape) = texts.clone().find_map(|text| literal::read(text, directory)) {
        return Some(of_shape(Context { decimal_point: true, ..context }, shape));
    }
    if let Some(numbers) = texts.find_map(|text| list::assigned::<N>(text, directory)) {
        return Some(list::of_words(context, &numbers));
    }
    let data = without_titles(lines, directory, |line| line.contains(char::is_numeric));
    let terms = terms::read(data.iter().copied(), directory)?;
    Some(of_shape(context, Shape::Pairs(terms)))
}

fn of_shape<N: Number>(context: Context, shape: Shape) -> Result<Vec<N>, ReadError> {
    match shape {
        Shape::List(words) => {
            match terms::read(words.iter().map(|word| word.raw.trim_matches(['"', '\''])), context.directory) {
                Some(terms) => of_shape(context, Shape::Pairs(terms)),
                None => list::of_words(context, &words),
            }
        }
        Shape::Pairs(pairs) => {
            let mut entries = Entries::new(context);
            pairs.iter().try_for_each(|(name, value)| entries.set(name, Some(value)).map(drop))?;
            Ok(entries.finish())
        }
        Shape::Table(rows) if rows.iter().all(|row| row.filled().all(N::is_meant)) => {
            Err(several_vectors().at(context.source.span_of(rows[rows.len() - 1].line)))
        }
        Shape::Table(rows) => table::read(context, rows),
    }
}

/// A row of a table may have a name with `=` in it.
fn holds_pairs<N: Number>(line: &str, directory: &Directory) -> bool {
    line.rsplit_once('=').is_some_and(|(_, tail)| {
        let first_cell = || Separator::of([line].into_iter(), directory).cut(line, directory);
        N::is_meant(tail.trim_matches(is_gap)) || !directory.knows(first_cell().text(0))
    })
}

/// Several rows of two numbers each are nodes with numbers for ids, and their entries.
fn is_table_of_numbers<N: Number>(lines: &[&str]) -> bool {
    let is_pair = |line: &&str| !line.contains(['[', ']']) && line.split(is_gap).filter(|n| !n.is_empty()).count() == 2;
    let mut data = lines.iter().skip_while(|line| !holds_numbers::<N>(line) || line.trim() == ",0");
    data.clone().nth(1).is_some() && data.all(is_pair)
}

fn without_titles<'a, 'b>(lines: &'b [&'a str], directory: &Directory, is_data: fn(&str) -> bool) -> &'b [&'a str] {
    let candidates = lines[..lines.len() - 1].iter().take(MOST_TITLES);
    &lines[candidates.take_while(|line| !is_data(line) && is_title(line, directory)).count()..]
}
