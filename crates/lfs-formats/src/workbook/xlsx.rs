//! Excel's `.xlsx`, through calamine's stream of cells. Its ranges are never used: they hold every empty cell too.

use std::io::{self, Cursor};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use quick_xml::events::Event;

use super::{Archive, Book, broken, number};
use crate::ReadError;

pub(super) fn read(bytes: &[u8], archive: &mut Archive, book: &mut Book) -> Result<(), ReadError> {
    // calamine unzips without a limit, so everything is measured first.
    for index in 0..archive.len() {
        let is_styles = archive
            .name_for_index(index)
            .is_some_and(|name| name.is_ok_and(|name| name.to_lowercase().ends_with("styles.xml")));
        if is_styles {
            let mut styles = Vec::new();
            book.unzip(archive, index, &mut styles)?;
            book.spend(room_for_styles(&styles))?;
        } else {
            book.unzip(archive, index, &mut io::sink())?;
        }
    }
    catch_unwind(AssertUnwindSafe(|| sheets(bytes, book)))
        .unwrap_or_else(|_| Err(broken("its parts do not fit together")))
}

/// calamine keeps a record for each element, and copies a font's name and a number format into each style.
fn room_for_styles(xml: &[u8]) -> u64 {
    const RECORD: u64 = 64;
    let (mut reader, mut elements, mut styles, mut longest) = (quick_xml::Reader::from_reader(xml), 0, 0, 0);
    reader.config_mut().check_end_names = false;
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                elements += 1;
                match tag.local_name().as_ref() {
                    "xf" => styles += 1,
                    "styleSheet" => {}
                    _ => longest = longest.max(tag.len() as u64),
                }
            }
            Ok(Event::Text(text)) => longest = longest.max(text.len() as u64),
            // What follows a fault was not measured.
            Err(_) => return (xml.len() as u64).saturating_pow(2),
            Ok(Event::Eof) => return elements * RECORD + styles * longest,
            Ok(_) => {}
        }
    }
}

fn sheets(bytes: &[u8], book: &mut Book) -> Result<(), ReadError> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
    let sheets = workbook.sheets_metadata().to_vec();
    for sheet in sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        book.open_sheet(&sheet.name, sheet.visible != SheetVisible::Visible)?;
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(broken)?;
        while let Some(cell) = cells.next_cell().map_err(broken)? {
            let (row, column) = cell.get_position();
            book.spend(1)?;
            book.put((row.into(), column.into()), &text(cell.get_value()))?;
        }
    }
    Ok(())
}

fn text(value: &DataRef) -> String {
    match value {
        DataRef::Int(whole) => whole.to_string(),
        DataRef::Float(value) => number(*value),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(moment) => date(moment),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

/// Excel turns a typed `7/2` into a date, whose number of days must not pass for the user's.
fn date(moment: &ExcelDateTime) -> String {
    const LAST_DAY: f64 = 2_958_466.0;
    if !(0.0..LAST_DAY).contains(&moment.as_f64()) {
        return "a date out of range".to_owned();
    }
    let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
    format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{milli:03}")
}
