use std::io::{Cursor, Write};

use lfs_formats::{
    Limits, ReadError, ReadOptions, Source, parse_counts, parse_durations, parse_sequence, read, write_sequence,
};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::{fault, shop};

const PLAN: &str =
    "Week plan\n\n|Step|Count|Minutes\n|cut|4|1.125\n|spot weld|2.0000000000000004|30\n|polié|3|5\n|Total|9";

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook with sheets of these attributes and rows. Style 1 is a date.
fn xlsx_of(sheets: &[(&str, String)], styles: &str) -> Vec<u8> {
    const KINDS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut listed, mut links, mut parts) = (String::new(), String::new(), Vec::new());
    for (rank, (attributes, rows)) in sheets.iter().enumerate() {
        listed += &format!(r#"<sheet {attributes} r:id="s{rank}"/>"#);
        links += &format!(r#"<Relationship Id="s{rank}" Type="{KINDS}/worksheet" Target="worksheets/{rank}.xml"/>"#);
        parts.push((
            format!("xl/worksheets/{rank}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let root = format!(r#"<Relationship Id="b" Type="{KINDS}/officeDocument" Target="xl/workbook.xml"/>"#);
    let fixed = [
        ("[Content_Types].xml", "<Types/>".to_owned()),
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        ("xl/workbook.xml", format!(r#"<workbook xmlns:r="{KINDS}"><sheets>{listed}</sheets></workbook>"#)),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml", format!(r#"<styleSheet>{styles}<cellXfs><xf/><xf numFmtId="14"/></cellXfs></styleSheet>"#)),
    ];
    parts.extend(fixed.map(|(name, text)| (name.to_owned(), text)));
    zipped(&parts.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect::<Vec<_>>())
}

/// The rows of a table with `|` between its cells, as `cell` writes a number or else a text.
fn rows(table: &str, row: &str, cell: fn(&str, bool) -> String) -> String {
    let cells = |line: &str| line.split('|').map(|text| cell(text, text.parse::<f64>().is_ok())).collect::<String>();
    table.split('\n').map(|line| format!("<{row}>{}</{row}>", cells(line))).collect()
}

fn excel_rows(table: &str) -> String {
    rows(table, "row", |text, is_number| match is_number {
        true => format!("<c><f>A1</f><v>{text}</v></c>"),
        false => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    })
}

fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    xlsx_of(&sheets.iter().map(|&(attributes, table)| (attributes, excel_rows(table))).collect::<Vec<_>>(), "")
}

fn open_rows(table: &str) -> String {
    rows(table, "table:table-row", |text, is_number| {
        let value = if is_number { format!(r#"office:value="{text}""#) } else { String::new() };
        let (note, text) =
            ("<office:annotation><text:p>7</text:p></office:annotation>", text.replace(' ', "<text:s/>"));
        format!("<table:table-cell {value}>{note}<text:p><text:span>{text}</text:span></text:p></table:table-cell>")
    })
}

fn ods(rows: &str) -> Vec<u8> {
    let content =
        format!(r#"<office:spreadsheet><table:table table:name="A">{rows}</table:table></office:spreadsheet>"#);
    zipped(&[("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), ("content.xml", &content)])
}

fn open(bytes: &[u8]) -> Result<Source, ReadError> {
    let mut limits = Limits::default();
    limits.bytes = 32 << 20;
    Source::from_bytes("book", bytes, &limits)
}

fn counts(bytes: &[u8]) -> String {
    let counts = open(bytes).and_then(|source| parse_counts(&source, &shop()));
    counts.map_or_else(|error| fault(&error), |counts| format!("{:?}", counts.as_slice()))
}

#[test]
fn a_sheet_reads_as_a_table() {
    for book in [xlsx(&[(r#"name="A""#, PLAN)]), ods(&open_rows(PLAN))] {
        assert_eq!(counts(&book), "[4, 2, 3]");
        assert_eq!(parse_durations(&open(&book).unwrap(), &shop()).unwrap()[0].to_string(), "1.125");
        assert_eq!(read(&open(&book).unwrap(), &ReadOptions::default()).unwrap_err().code(), "not-text");
    }
    for table in ["Case|Activity\n1|cut\n1|spot weld", "Order\ncut\nspot weld", "cut|spot weld", "cut, t2"] {
        let sequence = parse_sequence(&open(&xlsx(&[(r#"name="A""#, table)])).unwrap(), &shop()).unwrap();
        assert_eq!(write_sequence(&sequence, &shop()), r#"cut "spot weld""#);
    }
}

#[test]
fn the_sheet_that_is_meant_is_found_or_asked_for() {
    let (plan, other) = ((r#"name="Plan""#, PLAN), "cut|1");
    for beside in [
        (r#"name="Notes""#, "cut first\n7"),
        (r#"name="Old" state="hidden""#, other),
        (r#"name="T""#, "step|time\ncut|9"),
    ] {
        assert_eq!(counts(&xlsx(&[beside, plan])), "[4, 2, 3]");
    }
    assert_eq!(counts(&xlsx(&[plan, (r#"name="New""#, "cut|1\nwled|2")])), "ambiguous-sheet");
    let two = open(&xlsx(&[plan, (r#"name="New""#, other)])).unwrap();
    assert_eq!(
        parse_counts(&two, &shop()).unwrap_err().message(),
        r#"the sheet "Plan" may be meant, or the sheet "New""#
    );
    assert_eq!(parse_counts(&two.clone().into_sheet("new").unwrap(), &shop()).unwrap().as_slice(), [1, 0, 0]);
    assert_eq!(two.into_sheet("Old").unwrap_err().hint(), Some(r#"it has "Plan", "New""#));
}

#[test]
fn a_cell_that_is_no_count_is_refused_in_its_row() {
    for cell in [
        r#"<c s="1"><v>45000</v></c>"#,
        r#"<c t="e"><v>#N/A</v></c>"#,
        r#"<c t="b"><v>1</v></c>"#,
        "<c><v>1e17</v></c>",
    ] {
        let rows = excel_rows("\nt2|1\ncut|2").replace("<c><f>A1</f><v>2</v></c>", cell);
        assert_eq!(counts(&xlsx_of(&[(r#"name="A""#, rows)], "")), "bad-number 3:5", "{cell}");
    }
}

#[test]
fn empty_cells_take_no_room_and_full_ones_have_a_limit() {
    let far = r#"<row r="1048576"><c r="XFD1048576" t="inlineStr"><is><t>end of the sheet</t></is></c></row>"#;
    assert_eq!(counts(&xlsx_of(&[(r#"name="A""#, excel_rows(PLAN) + far)], "")), "[4, 2, 3]");
    let vast = |value| {
        let cell = format!(r#"<table:table-cell table:number-columns-repeated="16384" {value}/>"#);
        ods(&format!(
            r#"{}<table:table-row table:number-rows-repeated="1000000000000">{cell}</table:table-row>"#,
            open_rows(PLAN)
        ))
    };
    assert_eq!(counts(&vast("")), "[4, 2, 3]");
    assert_eq!(counts(&vast(r#"office:value="123456789012345""#)), "file-too-large");
    assert_eq!(counts(&xlsx_of(&[(r#"name="A""#, " ".repeat(3 << 20))], "")), "file-too-large");
    let styles = format!(
        r#"<fonts><font><name val="{}"/></font></fonts><cellXfs>{}</cellXfs>"#,
        "a".repeat(9000),
        r#"<xf fontId="0"/>"#.repeat(900)
    );
    assert_eq!(counts(&xlsx_of(&[(r#"name="A""#, excel_rows(PLAN))], &styles)), "file-too-large");
}

#[test]
fn damage_is_an_error() {
    let book = xlsx(&[(r#"name="A""#, PLAN)]);
    assert_eq!(counts(&book[..book.len() / 2]), "not-text");
    assert_eq!(
        counts(&xlsx_of(&[(r#"name="A""#, r#"<row><c r="B2"><v>1</v></c><c r="A1"><v>1</v></c></row>"#.into())], "")),
        "broken-workbook"
    );
    assert_eq!(counts(&ods("<table:table-row>")), "broken-workbook");
    let stray = r#"<spreadsheet><table-row number-rows-repeated="1000000000000000000"><c value="1"/></table-row>"#;
    assert_eq!(counts(&zipped(&[("content.xml", &format!("{stray}</spreadsheet>"))])), "broken-workbook");
    assert_eq!(counts(&xlsx(&[(r#"name="A""#, "")])), "empty-file");
    assert_eq!(counts(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), "not-text");
}
