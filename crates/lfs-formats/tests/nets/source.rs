//! Encodings, gzip and the limit on size.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use lfs_formats::{Limits, ReadError, ReadOptions, Source, read};

use crate::editors::FILES;
use crate::{codes, describe, fixture, fixture_path};

fn decode(bytes: &[u8]) -> Result<Source, ReadError> {
    Source::from_bytes("test", bytes, &Limits::default())
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_dialect_reads_the_same_however_it_is_saved() {
    let net_of = |source: &Source| describe(&read(source, &ReadOptions::default()).unwrap().net);
    for (file, ..) in FILES {
        let text = fixture(file).text().replace("idle", "prêt");
        let (expected, with_bom) = (net_of(&Source::from_text(file, &text)), format!("\u{feff}{text}"));
        let (head, tail) = text.as_bytes().split_at(40);
        let variants = [
            text.clone().into_bytes(),
            with_bom.clone().into_bytes(),
            text.replace('\n', "\r\n\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("\n \n{text}\n\u{1a}").into_bytes(),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            utf16(&with_bom, u16::to_le_bytes),
            utf16(&with_bom, u16::to_be_bytes),
            [gzip(head), gzip(tail), vec![0; 500]].concat(),
            text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
            [gzip(head), gzip(tail)].concat(),
        ];
        for (index, bytes) in variants.iter().enumerate() {
            assert_eq!(net_of(&decode(bytes).unwrap()), expected, "{file}, variant {index}");
        }
    }
}

#[test]
fn a_declaration_is_honoured_and_a_guess_is_noted() {
    for (encoding, bytes, text, is_guess) in [
        ("ISO-8859-1", &b"\xe9"[..], "é", false),
        ("ISO-8859-2", b"\xb3", "ł", false),
        ("Shift_JIS", b"\x82\xa0", "あ", false),
        ("MacRoman", b"\x8e", "é", false),
        ("UTF-16", "é".as_bytes(), "é", false),
        ("unheard-of", b"e", "e", false),
        ("UTF-8", b"\x80", "€", true),
        ("ISO-8859-1", "ó".as_bytes(), "ó", true),
    ] {
        let declaration = format!("<?xml version='1.0' encoding = '{encoding}'?>");
        let source = decode(&[declaration.as_bytes(), bytes].concat()).unwrap();
        assert_eq!((&source.text()[declaration.len()..], source.note().is_some()), (text, is_guess), "{encoding}");
    }
    assert_eq!(codes(&read(&decode(b"pl {\xe9}").unwrap(), &ReadOptions::default()).unwrap().notes), "encoding");
}

#[test]
fn what_cannot_be_decoded_is_refused() {
    let zipped = gzip(b"pl p (1)");
    for (bytes, code) in [
        (&b"<?xml version='1.0' encoding='unheard-of'?>\xe9"[..], "bad-encoding"),
        (b"\xff\xfep\0l", "bad-encoding"),
        (b"\xff\xfe\0\0p\0\0\0", "not-text"),
        (b"PK\x03\x04\x14\0\0\0\x08\0", "not-text"),
        (&zipped[..zipped.len() - 3], "broken-gzip"),
    ] {
        assert_eq!(decode(bytes).unwrap_err().code(), code, "{bytes:?}");
    }
    for path in ["", "missing.pnml"] {
        assert_eq!(Source::from_path(fixture_path(path), &Limits::default()).unwrap_err().code(), "unreadable-file");
    }
}

#[test]
fn the_limit_on_size_holds_after_unzipping_and_on_endless_input() {
    let mut limits = Limits::default();
    limits.bytes = 100;
    assert_eq!(Source::from_bytes("test", gzip(&[b' '; 100]), &limits).unwrap().text().len(), 100);
    let too_large = [
        Source::from_bytes("test", gzip(&[b' '; 101]), &limits),
        Source::from_reader("test", std::io::repeat(b' '), &limits),
        Source::from_path(fixture_path("pipe4.xml"), &limits),
    ];
    assert_eq!(too_large.map(|source| source.unwrap_err().code()), ["file-too-large"; 3]);
}
