//! Turns a table that has a column for each node into one that has a row for each.

use super::cells::Row;
use super::entries::{Context, Word};
use super::heading::{MOST_TITLES, is_title};
use super::number::{Number, counts_up};
use crate::ReadError;

/// The turned rows, and how many of them are a header; none unless a row of names stands above rows of numbers.
///
/// There may be several such blocks, as R prints a vector that is wider than the screen.
pub(super) fn upright<'a, N: Number>(
    rows: &[Row<'a>],
    context: Context,
) -> Result<Option<(Vec<Row<'a>>, usize)>, ReadError> {
    let directory = context.directory;
    let has_names = |row: &Row| row.filled().any(|text| directory.knows_word(text));
    let is_names = |row: &Row| has_names(row) && row.filled().all(|text| !N::is_meant(text) || directory.knows(text));
    let is_numbers = |row: &Row| !has_names(row) && row.filled().any(N::is_meant);
    let is_index = |row: &Row| row.text(0).is_empty() && counts_up(row.filled());
    let Some(start) = rows.iter().take(MOST_TITLES).position(has_names) else { return Ok(None) };
    let fits = is_names(&rows[start])
        && rows.get(start + 1).is_some_and(is_numbers)
        && rows[start..].iter().all(|row| is_names(row) || is_numbers(row))
        && (rows.len() == start + 2 || !rows[start].filled().any(N::is_meant))
        && rows[..start].iter().all(|row| is_title(row.line, directory) || is_index(row));
    if !fits {
        return Ok(None);
    }
    let (mut turned, mut headers) = (Vec::new(), 0);
    for block in rows[start..].chunk_by(|_, below| !has_names(below)) {
        let (mut names, values) = (block[0].clone(), &block[1..]);
        if let Some(first) = values.first() {
            names.indent_to(first);
        }
        if let Some(uneven) =
            block.last().filter(|_| values.is_empty()).or_else(|| values.iter().find(|row| row.width() > names.width()))
        {
            return Err(ReadError::new("extra-cell", "the names and the numbers below them do not pair up")
                .with_hint("give one number below each name, with digits only")
                .at(context.source.span_of(uneven.line)));
        }
        let is_label = |text: &str| {
            !directory.knows(text) && (text.is_empty() || !values.iter().any(|row| N::is_meant(row.text(0))))
        };
        let has_labels = is_label(names.text(0)) && values.iter().all(|row| row.get(0).is_some());
        if (values.len() > 1 && !has_labels) || (values.len() + 1) * names.width() > 4 * cells_in(block) {
            return Err(several_vectors().at(context.source.span_of(values[values.len() - 1].line)));
        }
        let is_first = turned.is_empty();
        headers += usize::from(has_labels && is_first);
        let columns = (usize::from(has_labels && !is_first)..names.width()).map(|column| {
            let cell = |row: &Row<'a>| {
                row.cells.get(column).cloned().unwrap_or_else(|| Word::bare(&row.line[row.line.len()..]))
            };
            let cells: Vec<_> = [&names].into_iter().chain(values).map(cell).collect();
            Row { line: cells[0].raw, cells }
        });
        turned.extend(columns.filter(|row| row.width() > 0));
    }
    Ok(Some((turned, headers)))
}

fn cells_in(rows: &[Row]) -> usize {
    rows.iter().map(|row| row.cells.len()).sum()
}

pub(super) fn several_vectors() -> ReadError {
    ReadError::new("several-vectors", "this may be several vectors, one a row, or one vector in several rows")
        .with_hint("keep only the vector that you mean, and write it on one line")
}
