//! Finds the sheet of a workbook that is meant.

use super::directory::Directory;
use super::scanner::{Scanner, ends_word};
use super::{cells, rows};
use crate::error::quoted;
use crate::{ReadError, Source};

/// What `read` makes of the source or, if that is a workbook, of the one sheet that holds such a thing.
///
/// A sheet that names nodes is never passed over, even if it has a fault: it may be the one that is meant.
pub(super) fn read<T: PartialEq>(
    source: &Source,
    directory: &Directory,
    read: impl Fn(&Source) -> Result<T, ReadError>,
) -> Result<T, ReadError> {
    let read = |source: &Source| read(source).map_err(|error| error.located(source));
    let Some(sheets) = source.sheets() else { return read(source) };
    let shown: Vec<_> = sheets.iter().filter(|sheet| !sheet.is_hidden && !sheet.source.text().is_empty()).collect();
    let naming: Vec<_> = shown.iter().copied().filter(|sheet| names_nodes(&sheet.source, directory)).collect();
    let (mut found, mut first_error): (Option<(&str, _)>, _) = (None, None);
    for sheet in if naming.is_empty() { &shown } else { &naming } {
        match (read(&sheet.source), &found) {
            // Such a sheet holds another vector, as one of times does beside one of counts.
            (Err(error), _) if naming.is_empty() || error.code() == "missing-column" => {
                first_error = first_error.or(Some(error))
            }
            (reading, None) => found = Some((&sheet.title, reading)),
            (Ok(value), Some((_, Ok(first)))) if value == *first => {}
            (_, Some((first, _))) => {
                let message =
                    format!("the sheet {} may be meant, or the sheet {}", quoted(first), quoted(&sheet.title));
                return Err(ReadError::new("ambiguous-sheet", message)
                    .with_hint(format!("name it after the file: @{}#{first}", source.name()))
                    .in_file(source.name()));
            }
        }
    }
    let empty =
        || ReadError::new("empty-file", "no sheet of the workbook has a cell with a value").in_file(source.name());
    found.map_or_else(|| Err(first_error.unwrap_or_else(empty)), |(_, reading)| reading)
}

/// Whether a cell is a node's name, or starts with one and goes on as a vector or a sequence does.
fn names_nodes(sheet: &Source, directory: &Directory) -> bool {
    let mut all =
        rows::lines(sheet.text(), directory).flat_map(|line| line.split('\t')).filter(|text| !text.is_empty());
    all.any(|text| {
        let mut scanner = Scanner::new(sheet, text, directory);
        let mut next_is_node = || {
            scanner.skip_gap().is_some() && scanner.word(ends_word).is_ok_and(|word| directory.knows_word(&word.text))
        };
        directory.knows_word(&cells::cell(text).text)
            || (next_is_node() && (text.contains(['=', '>', '→', '^']) || next_is_node()))
    })
}
