//! OpenDocument's `.ods`. calamine spells out every repeated and empty cell as it opens one, so that a file of a
//! kilobyte can take gigabytes. The cells are therefore streamed from the XML here.

use hashbrown::HashSet;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{Archive, Book, broken, number, other_format};
use crate::ReadError;

pub(super) fn read(archive: &mut Archive, book: &mut Book) -> Result<(), ReadError> {
    let mut bytes = Vec::new();
    book.unzip(archive, archive.index_for_name("content.xml").unwrap_or_default(), &mut bytes)?;
    let xml = str::from_utf8(&bytes).map_err(|_| other_format("a workbook with a password"))?;
    let mut reader = Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let (mut style, mut hiding_styles, mut row) = (None, HashSet::new(), 0_u64);
    loop {
        let tag = match reader.read_event().map_err(broken)? {
            Event::Start(tag) => tag,
            Event::End(tag) if tag.local_name().as_ref() == "spreadsheet" => return Ok(()),
            Event::Eof => return Err(broken("it has no whole spreadsheet")),
            _ => continue,
        };
        match tag.local_name().as_ref() {
            "style" => style = attribute(&tag, "name")?,
            "table-properties" if attribute(&tag, "display")?.as_deref() == Some("false") => {
                hiding_styles.extend(style.take())
            }
            "table" => {
                let is_hidden = attribute(&tag, "style-name")?.is_some_and(|style| hiding_styles.contains(&style));
                book.open_sheet(&attribute(&tag, "name")?.unwrap_or_default(), is_hidden)?;
                row = 0;
            }
            "table-row" => {
                let (end, cells) =
                    (row.saturating_add(repeats(&tag, "number-rows-repeated")?), cells(&mut reader, book)?);
                for row in (row..end).take_while(|_| !cells.is_empty()) {
                    for (columns, text) in &cells {
                        columns.clone().try_for_each(|column| book.put((row, column), text))?;
                    }
                }
                row = end;
            }
            // A chart or a drawing may hold a table of its own.
            "shapes" => _ = reader.read_to_end(tag.name()).map_err(broken)?,
            _ => {}
        }
    }
}

/// The cells of a row that hold something, each with the columns that it fills.
fn cells(reader: &mut Reader<&[u8]>, book: &mut Book) -> Result<Vec<(std::ops::Range<u64>, String)>, ReadError> {
    let (mut cells, mut column) = (Vec::new(), 0_u64);
    loop {
        match reader.read_event().map_err(broken)? {
            Event::Start(tag) => {
                let end = column.saturating_add(repeats(&tag, "number-columns-repeated")?);
                let shown = shown_text(reader)?;
                let text = value(&tag)?.unwrap_or(shown);
                if !text.trim().is_empty() && column < end {
                    book.spend(size_of::<String>() as u64)?;
                    cells.push((column..end, text));
                }
                column = end;
            }
            Event::End(_) | Event::Eof => return Ok(cells),
            _ => {}
        }
    }
}

/// A cell's number or date, which its text may show rounded or in the user's language.
fn value(cell: &BytesStart) -> Result<Option<String>, ReadError> {
    if let Some(digits) = attribute(cell, "value")? {
        // LibreOffice gives a formula that failed the value 0.
        let failed = cell
            .attributes()
            .with_checks(false)
            .flatten()
            .any(|attribute| attribute.key.local_name().as_ref() == "value-type" && attribute.value == "error");
        return Ok(digits.parse().ok().filter(|_| !failed).map(number));
    }
    Ok(attribute(cell, "date-value")?.or(attribute(cell, "time-value")?))
}

/// The text within the element that has just opened, without comments and drawings.
fn shown_text(reader: &mut Reader<&[u8]>) -> Result<String, ReadError> {
    let (mut text, mut depth) = (String::new(), 1_usize);
    while depth > 0 {
        match reader.read_event().map_err(broken)? {
            Event::Start(tag) if tag.name().0.starts_with("text:") => {
                depth += 1;
                text.extend(matches!(tag.local_name().as_ref(), "p" | "s" | "tab" | "line-break").then_some(' '));
            }
            Event::Start(tag) => _ = reader.read_to_end(tag.name()).map_err(broken)?,
            Event::Text(piece) => text += &piece.xml10_content(),
            Event::CData(piece) => text += &piece.xml10_content(),
            Event::GeneralRef(name) => match name.resolve_char_ref().map_err(broken)? {
                Some(c) => text.push(c),
                None => text += resolve_xml_entity(&name).ok_or_else(|| broken("it has an unknown entity"))?,
            },
            Event::End(_) | Event::Eof => depth -= 1,
            _ => {}
        }
    }
    Ok(text)
}

fn repeats(tag: &BytesStart, name: &str) -> Result<u64, ReadError> {
    attribute(tag, name)?.map_or(Ok(1), |times| times.parse().map_err(broken))
}

fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>, ReadError> {
    let mut attributes = tag.attributes();
    let found = attributes.with_checks(false).flatten().find(|attribute| attribute.key.local_name().as_ref() == name);
    found
        .map(|attribute| attribute.normalized_value(XmlVersion::Implicit1_0).map(Into::into).map_err(broken))
        .transpose()
}
