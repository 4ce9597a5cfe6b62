//! Excel and OpenDocument workbooks. Each sheet becomes text with tabs between its cells, and is then read as any table.
//!
//! Only cells that hold something take room, and all that is unzipped or written counts against one limit.

mod ods;
mod xlsx;

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use crate::error::quoted;
use crate::{Limits, ReadError, Source};

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

const MOST_SHEETS: usize = 1000;

#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    pub(crate) title: String,
    pub(crate) is_hidden: bool,
    /// Its lines are the sheet's rows, so that an error's line is the row's number.
    pub(crate) source: Source,
}

/// The sheets of the file `name`, if its bytes are a workbook.
pub(crate) fn read(name: &str, bytes: &[u8], limits: &Limits) -> Option<Result<Vec<Sheet>, ReadError>> {
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Some(Err(other_format("an .xls file, or a workbook with a password")));
    }
    let Ok(mut archive) = ZipArchive::new(Cursor::new(bytes.starts_with(b"PK\x03\x04").then_some(bytes)?)) else {
        return Some(Err(other_format("a workbook or an archive that is damaged or was cut off")));
    };
    let has = |part: &str| archive.index_for_name(part).is_some();
    let (is_excel, is_open_document) = (has("[Content_Types].xml") && !has("word/document.xml"), has("content.xml"));
    if has("xl/workbook.bin") {
        return Some(Err(other_format("an .xlsb file")));
    }
    let mut book = Book { name, limits, room: limits.workbook_bytes(), sheets: Vec::new(), open: None };
    let read = match (is_excel, is_open_document) {
        (true, _) => xlsx::read(bytes, &mut archive, &mut book),
        (_, true) => ods::read(&mut archive, &mut book),
        _ => return None,
    };
    book.close_sheet();
    Some(read.map(|()| book.sheets))
}

pub(crate) fn sheet(mut sheets: Vec<Sheet>, title: &str) -> Result<Source, ReadError> {
    let found = sheets.iter().position(|sheet| sheet.title.to_lowercase() == title.to_lowercase());
    found.map(|index| sheets.swap_remove(index).source).ok_or_else(|| {
        let titles: Vec<_> = sheets.iter().map(|sheet| quoted(&sheet.title)).collect();
        let hint =
            if titles.is_empty() { "it is no workbook".to_owned() } else { format!("it has {}", titles.join(", ")) };
        ReadError::new("unknown-sheet", format!("the file has no sheet {}", quoted(title))).with_hint(hint)
    })
}

/// The sheets so far.
struct Book<'a> {
    name: &'a str,
    limits: &'a Limits,
    /// How many more bytes may be unzipped or written.
    room: u64,
    sheets: Vec<Sheet>,
    open: Option<OpenSheet>,
}

struct OpenSheet {
    title: String,
    is_hidden: bool,
    text: String,
    /// The row and the column that the text has come to.
    end: (u64, u64),
}

impl Book<'_> {
    fn open_sheet(&mut self, title: &str, is_hidden: bool) -> Result<(), ReadError> {
        self.close_sheet();
        if self.sheets.len() == MOST_SHEETS {
            return Err(ReadError::new("file-too-large", format!("the workbook has more than {MOST_SHEETS} sheets")));
        }
        self.open = Some(OpenSheet { title: title.to_owned(), is_hidden, text: String::new(), end: (0, 0) });
        Ok(())
    }

    fn close_sheet(&mut self) {
        if let Some(OpenSheet { title, is_hidden, text, .. }) = self.open.take() {
            let source = Source::from_text(&format!("{}#{title}", self.name), text).limited(self.limits);
            self.sheets.push(Sheet { title, is_hidden, source });
        }
    }

    /// Adds a cell to the open sheet. Cells come by rows, from left to right.
    fn put(&mut self, (row, column): (u64, u64), text: &str) -> Result<(), ReadError> {
        if text.trim().is_empty() {
            return Ok(());
        }
        let sheet = self.open.as_ref().ok_or_else(|| broken("it has a cell outside any sheet"))?;
        if (row, column) <= sheet.end && !sheet.text.is_empty() {
            return Err(broken("its cells are out of order"));
        }
        let (rows, columns) = (row - sheet.end.0, if row == sheet.end.0 { column - sheet.end.1 } else { column });
        self.spend(rows.saturating_add(columns).saturating_add(text.len() as u64))?;
        let Some(sheet) = &mut self.open else { return Ok(()) };
        sheet.text.extend(std::iter::repeat_n('\n', rows as usize).chain(std::iter::repeat_n('\t', columns as usize)));
        let text = text.trim().replace(['\t', '\n', '\r'], " ");
        // A cell on its own may hold a whole vector or sequence, so only what would be misread gets quotes.
        let is_open = text.matches('(').count() != text.matches(')').count()
            || text.starts_with('\'')
            || text.starts_with('"') && column > 0;
        sheet.text += &if is_open { format!("\"{}\"", text.replace('"', "\"\"")) } else { text };
        sheet.end = (row, column);
        Ok(())
    }

    /// Unzips a part into `sink`. The size that the archive states is not trusted.
    fn unzip(&mut self, archive: &mut Archive, index: usize, sink: &mut impl io::Write) -> Result<(), ReadError> {
        let part = archive.by_index(index).map_err(broken)?;
        let size = io::copy(&mut part.take(self.room.saturating_add(1)), sink).map_err(broken)?;
        self.spend(size)
    }

    fn spend(&mut self, bytes: u64) -> Result<(), ReadError> {
        self.room = self.room.checked_sub(bytes).ok_or_else(|| {
            crate::source::too_large(self.name, "unpacks to", self.limits.workbook_bytes())
                .with_hint("save the sheet on its own or as CSV, or raise --max-size")
        })?;
        Ok(())
    }
}

/// A number as a spreadsheet shows it: to 15 digits, past which there is only the noise of its arithmetic.
fn number(value: f64) -> String {
    const LARGEST_EXACT: f64 = (1u64 << 53) as f64;
    if value.abs() >= LARGEST_EXACT {
        return format!("{value:e}, rounded by the spreadsheet");
    }
    let shown = if value.fract() == 0.0 { value } else { format!("{value:.14e}").parse().unwrap_or(value) };
    let text = shown.to_string();
    // With three decimals the point could be taken for a thousands separator.
    if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) { text + "0" } else { text }
}

fn broken(cause: impl ToString) -> ReadError {
    ReadError::new("broken-workbook", format!("the workbook cannot be read: {}", quoted(&cause.to_string())))
        .with_hint("the file is damaged or was cut off: save it again, or as CSV")
}

fn other_format(what: &str) -> ReadError {
    ReadError::new("not-text", format!("this is not a text file, but {what}"))
        .with_hint("save it as .xlsx, .ods or CSV, without a password")
}
