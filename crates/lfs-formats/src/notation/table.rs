//! A vector from rows of cells: titles, a header, a row for each node, and totals.

use super::cells::{Row, Separator};
use super::columns::Columns;
use super::directory::Directory;
use super::entries::{Context, Entries, Word};
use super::heading::{MOST_TITLES, heads_nodes, is_one_of, is_title, or_title, sounds_like_title, words};
use super::measure::{Claim, heads_entries};
use super::number::{Number, counts_up, is_numeric};
use crate::error::quoted;
use crate::{ReadError, Source};

const TOTAL_WORDS: &[&str] =
    &["total", "subtotal", "sum", "all", "σ", "∑", "summe", "gesamt", "somme", "suma", "totaal"];

/// Reads a table whose rows, or else whose columns, stand for nodes. `rows` is not empty.
pub(super) fn read<N: Number>(context: Context, rows: Vec<Row>) -> Result<Vec<N>, ReadError> {
    let directory = context.directory;
    let (mut rows, titles) = match super::turn::upright::<N>(&rows, context)? {
        Some(turned) => turned,
        None => {
            let titles = count_titles::<N>(&rows, context);
            (rows, titles)
        }
    };
    if titles == rows.len() {
        return Err(ReadError::new("empty-vector", "no row has a name and a number")
            .with_hint("write name=number, or a name and its number on each line")
            .at(context.source.span_of(rows[0].line)));
    }
    let mut data = rows.split_off(titles);
    let header = find_header(rows, &data);
    while header.is_some() && data.len() > 1 && data.last().is_some_and(|row| is_footnote(row, directory)) {
        data.pop();
    }
    match header {
        Some(header) if is_wide(&header, &data) => entries(context, Some(&header), &data),
        // Without a header that says otherwise, a row is a name and a number, however they are padded.
        _ => {
            let header = header.map(|header| squeezed(header, directory)).filter(|header| header.width() == 2);
            let data: Vec<_> = data.into_iter().map(|row| squeezed(row, directory)).collect();
            entries(context, header.as_ref(), &data)
        }
    }
}

/// How many rows are titles and headers.
fn count_titles<N: Number>(rows: &[Row], context: Context) -> usize {
    let directory = context.directory;
    let has_unit = |cell: &Word| context.with_unit::<N>(cell).is_ok_and(|(_, unit)| !unit.is_empty());
    let is_data = |row: &Row| {
        let has_number = row.filled().any(is_numeric) && !is_unnamed_series(row);
        let is_caption = || sounds_like_title(row.line) || row.filled().take(1).any(|label| label.ends_with(':'));
        // A node may be called as a column is.
        row.filled().any(|text| directory.knows(text) && (has_number || !sounds_like_title(text)))
            || (has_number && !is_caption())
            || row.cells.iter().any(has_unit)
    };
    let top = &rows[..rows.len().min(MOST_TITLES)];
    let top = &top[..top.iter().position(is_data).unwrap_or(top.len())];
    // Above an unmistakable header, a title may be anything but a row of data.
    match top.iter().rposition(is_header) {
        Some(header) => header + 1 + top[header + 1..].iter().take_while(|row| is_subheader(row)).count(),
        None => top.iter().take_while(|row| is_title(row.line, directory) || is_unnamed_series(row)).count(),
    }
}

/// pandas heads a column that has no name with `0`.
fn is_unnamed_series(row: &Row) -> bool {
    row.cells.len() == 2 && row.text(0).is_empty() && row.text(1) == "0"
}

/// Whether a row has no number, and a word such as `count` where one belongs.
fn is_header(row: &Row) -> bool {
    let names = row.filled().position(heads_nodes);
    let is_indented = row.text(0).is_empty() || row.line.starts_with(' ');
    let heads_values = |(values, text): (usize, &str)| match names {
        Some(names) => names != values,
        None => {
            (values > 0 && (text.len() > 1 || row.filled().count() > 2))
                || (row.width() > 1 && (is_indented || row.filled().all(sounds_like_title)))
        }
    };
    row.filled().enumerate().filter(|(_, text)| heads_entries(text)).any(heads_values)
        && !row.filled().any(|text| text.starts_with(char::is_numeric))
}

/// Whether a row below a header holds units or types, or names the first column.
pub(super) fn is_subheader(row: &Row) -> bool {
    let first = row.text(0);
    let is_label = row.width() == 1 && (heads_nodes(first) || is_one_of(first, &["step"]));
    !row.filled().any(|text| text.starts_with(char::is_numeric))
        && (is_label || !first.starts_with(|c: char| c.is_alphanumeric() || matches!(c, '.' | '…' | '#' | '*')))
}

fn find_header<'a>(mut titles: Vec<Row<'a>>, data: &[Row]) -> Option<Row<'a>> {
    let last = titles.iter().position(is_header).map_or(titles.len().checked_sub(1)?, |_| {
        let is_top = |row: &Row| is_header(row) && !is_subheader(row);
        titles.iter().rposition(is_top).or_else(|| titles.iter().position(is_header)).unwrap_or_default()
    });
    let mut header = titles.swap_remove(last);
    // Where blanks separate, a heading may have single ones.
    if header.width() > data[0].width() && !header.line.contains(['\t', ';', ',', '|']) {
        let cells: Vec<_> = header.line.split("  ").map(str::trim).filter(|text| !text.is_empty()).collect();
        if cells.len() > 1 {
            header.cells = cells.into_iter().map(Word::bare).collect();
        }
    }
    header.indent_to(&data[0]);
    Some(header)
}

fn is_wide(header: &Row, data: &[Row]) -> bool {
    let has_corner = header.text(0).is_empty() && data[0].get(0).is_some() && header.width() >= data[0].width();
    (header.filled().count() > 2 && data[0].cells.len() > 2) || (has_corner && header.width() > 1)
}

/// Whether a row below the data is a sentence in one of several cells.
fn is_footnote(row: &Row, directory: &Directory) -> bool {
    row.filled().count() == 1 && words(row.line).nth(2).is_some() && is_title(row.line, directory)
}

fn squeezed<'a>(mut row: Row<'a>, directory: &Directory) -> Row<'a> {
    row.cells.retain(|cell| !cell.text.is_empty());
    if let [only] = &row.cells[..]
        && !directory.knows(&only.text)
    {
        row.cells = Separator::LastBlank.cut(only.raw, directory).cells;
    }
    row
}

/// Whether a row sums up those above it. Only the last may do so without a word such as `total`.
fn is_total(row: &Row, is_last: bool, directory: &Directory) -> bool {
    let says_so =
        |text: &str| is_one_of(text, TOTAL_WORDS) || words(text).any(|word| is_one_of(word, &TOTAL_WORDS[..3]));
    let has_no_label =
        is_last && row.filled().all(is_numeric) && row.line.trim_start_matches(' ').starts_with(['\t', ';', ',', '|']);
    let label = row.filled().find(|text| !is_numeric(text));
    !row.filled().any(|text| directory.knows_word(text))
        && label.map_or(has_no_label && !directory.survey().has_number, says_so)
}

fn entries<N: Number>(context: Context, header: Option<&Row>, data: &[Row]) -> Result<Vec<N>, ReadError> {
    let Context { source, directory, .. } = context;
    let is_total = |index: usize| index > 0 && is_total(&data[index], index > 1 && index + 1 == data.len(), directory);
    let totals: Vec<_> = (0..data.len()).map(is_total).collect();
    let rows: Vec<_> = data.iter().zip(&totals).filter(|(_, is_total)| !**is_total).map(|(row, _)| row).collect();
    if let Some(numbers) = numbered_list::<N>(&rows, directory) {
        return numbers.map(|word| context.number(word)).collect();
    }
    let (names, numbers) =
        choose_columns(context, header, &rows).map_err(|error| error.at(source.span_of(data[0].line)))?;
    let width = header.map_or(2, Row::width);
    let mut entries = Entries::new(context);
    // That of all rows, and that of the rows since the last total.
    let mut sums = [Some(N::default()); 2];
    for (index, row) in data.iter().enumerate() {
        if totals[index] {
            check_total(context, row, numbers, sums)?;
            sums[1] = Some(N::default());
            continue;
        }
        let read = name_in(source, row, names, width).and_then(|name| entries.set(name, row.get(numbers)));
        let may_be_title = || index == 0 && data.len() > 1 && !row.filled().any(|text| directory.knows(text));
        let number = read.map_err(|error| if may_be_title() { or_title(error) } else { error })?;
        sums = sums.map(|sum| sum?.plus(number));
    }
    Ok(entries.finish())
}

/// The numbers of a table that has row numbers in place of names, and a row for every node.
fn numbered_list<'a, N: Number>(
    rows: &[&'a Row<'a>],
    directory: &Directory,
) -> Option<impl Iterator<Item = &'a Word<'a>>> {
    let is_list = rows.len() == directory.len()
        && rows.len() > 2
        && rows.iter().all(|row| row.width() == 2 && N::is_meant(row.text(1)))
        && counts_up(rows.iter().map(|row| row.text(0)))
        && !directory.survey().has_number;
    is_list.then(|| rows.iter().map(|row| &row.cells[1]))
}

/// The columns of the names and of the numbers.
fn choose_columns(context: Context, header: Option<&Row>, rows: &[&Row]) -> Result<(usize, usize), ReadError> {
    let (directory, first) = (context.directory, rows[0]);
    let starts_with_number = is_numeric(first.text(0)) && first.get(1).is_some() && !is_numeric(first.text(1));
    let plain_names =
        usize::from(starts_with_number && (directory.knows(first.text(1)) || !directory.knows(first.text(0))));
    let Some(header) = header else { return Ok((plain_names, 1 - plain_names)) };
    let columns = Columns { header, rows };
    let is_entries = |&column: &usize| {
        context.measure.claim(columns.heading(column)) >= Claim::Vague
            && is_numeric(first.text(column))
            && !heads_nodes(columns.heading(column))
    };
    let names = columns.names(columns.all().filter(|column| !is_entries(column)), directory)?;
    let names = names.or_else(|| columns.all().find(|&column| !columns.holds_numbers(column))).unwrap_or(plain_names);
    // A slip in the only other column is reported where it stands.
    if header.width() == 2 && !columns.holds_numbers(1 - names) {
        return Ok((names, 1 - names));
    }
    Ok((names, columns.numbers(names, context)?))
}

/// The name in a row that may have `width` cells.
fn name_in<'a>(source: &Source, row: &'a Row<'a>, column: usize, width: usize) -> Result<&'a Word<'a>, ReadError> {
    if let Some(extra) = (width..row.cells.len()).find_map(|column| row.get(column)) {
        return Err(ReadError::new("extra-cell", format!("{} is one cell too many in this row", quoted(&extra.text)))
            .with_hint("write numbers with digits only; other columns need a header row")
            .at(source.span_of(extra.raw)));
    }
    row.get(column).ok_or_else(|| missing_name(source, row))
}

pub(super) fn missing_name(source: &Source, row: &Row) -> ReadError {
    ReadError::new("missing-name", "this row has no name").at(source.span_of(row.line))
}

/// A total that is not the sum shows that a row is lost, or that another column was meant.
fn check_total<N: Number>(context: Context, row: &Row, column: usize, sums: [Option<N>; 2]) -> Result<(), ReadError> {
    let mut numbers = row.cells.iter().filter_map(|cell| context.with_unit::<N>(cell).ok()).peekable();
    if numbers.peek().is_none() || row.get(column).is_none() || numbers.any(|(number, _)| sums.contains(&Some(number)))
    {
        return Ok(());
    }
    let sum = sums[0].map_or_else(|| "more than 64 bits hold".to_owned(), |sum| sum.to_string());
    let message =
        format!("this row is no {} and no total: the rows above add up to {sum}", context.directory.kind.noun());
    Err(ReadError::new("wrong-total", message)
        .with_hint("correct the row, or remove it")
        .at(context.source.span_of(row.line)))
}
