//! Finds out how bytes encode their text.

use encoding_rs::{Encoding, MACINTOSH, REPLACEMENT, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::quoted;
use crate::{Note, ReadError};

/// The text, and a note if its encoding was a guess. UTF-8 is not copied.
pub(super) fn decode(name: &str, bytes: Vec<u8>) -> Result<(String, Option<Note>), ReadError> {
    let head = &bytes[..bytes.len().min(1024)];
    if let Some(encoding) = utf16(head) {
        return Ok((without_bom(strictly(name, &bytes, encoding)?), None));
    }
    if head.contains(&0) {
        return Err(not_text(name, &bytes));
    }
    let label = declared_label(head).filter(|_| !bytes.is_ascii());
    let declared = label.as_deref().map(|label| encoding_named(name, label)).transpose()?;
    // A file that declares UTF-16 and got here has been saved again since.
    let declared = declared.map(Encoding::output_encoding);
    if let Some(encoding) = declared.filter(|&encoding| encoding != UTF_8 && encoding != WINDOWS_1252) {
        return Ok((strictly(name, &bytes, encoding)?, None));
    }
    let guess = |message: &str| Some(Note::remark("encoding", format!("{} {message}", quoted(name))));
    match (String::from_utf8(bytes), declared == Some(WINDOWS_1252)) {
        // Western text is next to never valid UTF-8 by chance, but text editors do leave a stale declaration.
        (Ok(text), true) => Ok((text, guess("declares another encoding, but is UTF-8 and was read as such"))),
        (Ok(text), false) => Ok((without_bom(text), None)),
        (Err(error), as_declared) => {
            let bytes = error.as_bytes();
            let (text, _) =
                WINDOWS_1252.decode_without_bom_handling(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes));
            Ok((text.into_owned(), guess("is not UTF-8, and was read as Windows-1252").filter(|_| !as_declared)))
        }
    }
}

pub(super) fn without_bom(mut text: String) -> String {
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text
}

/// Without a byte-order mark, UTF-16 shows by the zero byte beside each ASCII character.
fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = head.as_chunks::<2>();
    if units.contains(&[0, 0]) {
        return None;
    }
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    match head {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if zeros(1) > units.len() / 8 && zeros(1) > 4 * zeros(0) => Some(UTF_16LE),
        _ if zeros(0) > units.len() / 8 && zeros(0) > 4 * zeros(1) => Some(UTF_16BE),
        _ => None,
    }
}

fn declared_label(head: &[u8]) -> Option<String> {
    let declaration = head.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    rest.split(['"', '\'']).nth(1).map(str::to_owned)
}

fn encoding_named(name: &str, label: &str) -> Result<&'static Encoding, ReadError> {
    // Java's own name for it, which editors on a Mac write.
    let known =
        if label.eq_ignore_ascii_case("MacRoman") { Some(MACINTOSH) } else { Encoding::for_label(label.as_bytes()) };
    known.filter(|&encoding| encoding != REPLACEMENT).ok_or_else(|| {
        ReadError::new("bad-encoding", format!("{} declares the unknown encoding {}", quoted(name), quoted(label)))
            .with_hint("save the file as UTF-8, and say so in its first line")
    })
}

fn strictly(name: &str, bytes: &[u8], encoding: &'static Encoding) -> Result<String, ReadError> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(Into::into).ok_or_else(|| {
        ReadError::new(
            "bad-encoding",
            format!("{} starts as {}, but is not valid as such", quoted(name), encoding.name()),
        )
        .with_hint("the file may be cut off; if it is whole, save it as UTF-8")
    })
}

fn not_text(name: &str, bytes: &[u8]) -> ReadError {
    let hint = match bytes {
        [b'P', b'K', ..] => "it is a zip archive: unpack it",
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "it is in UTF-32: save it as UTF-8",
        _ if bytes.get(257..262) == Some(b"ustar") => "it is a tar archive: unpack it",
        _ => "export the net from its editor as PNML",
    };
    ReadError::new("not-text", format!("{} is not a text file: it holds NUL characters", quoted(name))).with_hint(hint)
}
