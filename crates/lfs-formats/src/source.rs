//! The one way in for every file: bytes become text here, whatever their packing and encoding.

mod decode;
mod gzip;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::error::{Span, quoted};
use crate::workbook::{self, Sheet};
use crate::{Limits, Note, ReadError};

/// The name and the decoded text of a file.
///
/// gzip is unpacked. The encoding is taken from a byte-order mark, from UTF-16's pattern of zeros or from an XML
/// declaration; other text is UTF-8 or, failing that, Windows-1252. An Excel or OpenDocument workbook has no text of its
/// own, but sheets from which vectors and sequences are read.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    note: Option<Note>,
    sheets: Option<Vec<Sheet>>,
    most_steps: u64,
}

impl Source {
    /// Reads a file.
    pub fn from_path(path: impl AsRef<Path>, limits: &Limits) -> Result<Self, ReadError> {
        let name = path.as_ref().display().to_string();
        let bytes = read_file(path.as_ref(), &name, limits).map_err(|error| error.in_file(&name))?;
        Self::from_bytes(&name, bytes, limits)
    }

    /// Reads a stream to its end. `name` stands for it in errors.
    pub fn from_reader(name: &str, reader: impl Read, limits: &Limits) -> Result<Self, ReadError> {
        let bytes = read_up_to(reader, 0, limits.bytes).map_err(|error| unreadable(name, &error).in_file(name))?;
        Self::from_bytes(name, bytes, limits)
    }

    /// Decodes a file's bytes. `name` stands for it in errors.
    pub fn from_bytes(name: &str, bytes: impl Into<Vec<u8>>, limits: &Limits) -> Result<Self, ReadError> {
        let decoded = unpack(name, bytes.into(), limits).and_then(|bytes| match workbook::read(name, &bytes, limits) {
            Some(sheets) => Ok((String::new(), None, Some(sheets?))),
            None => decode::decode(name, bytes).map(|(text, note)| (text, note, None)),
        });
        let (text, note, sheets) = decoded.map_err(|error| error.in_file(name))?;
        Ok(Self { name: name.to_owned(), text, note, sheets, most_steps: limits.steps() })
    }

    /// Takes text as it is, but for a byte-order mark. `name` stands for it in errors.
    pub fn from_text(name: &str, text: impl Into<String>) -> Self {
        let text = decode::without_bom(text.into());
        Self { name: name.to_owned(), text, note: None, sheets: None, most_steps: Limits::default().steps() }
    }

    /// The sheet of this workbook that has `title`, in any letter case.
    pub fn into_sheet(self, title: &str) -> Result<Self, ReadError> {
        workbook::sheet(self.sheets.unwrap_or_default(), title).map_err(|error| error.in_file(&self.name))
    }

    /// What stands for the source in errors.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text, with its line ends as they were.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// A note on the encoding, if it had to be guessed.
    pub fn note(&self) -> Option<&Note> {
        self.note.as_ref()
    }

    /// Those of a workbook.
    pub(crate) fn sheets(&self) -> Option<&[Sheet]> {
        self.sheets.as_deref()
    }

    /// How many steps a sequence in it may spell out.
    pub(crate) fn most_steps(&self) -> u64 {
        self.most_steps
    }

    pub(crate) fn limited(self, limits: &Limits) -> Self {
        Self { most_steps: limits.steps(), ..self }
    }

    /// Where a slice of the text lies in it.
    pub(crate) fn span_of(&self, part: &str) -> Span {
        span_in(&self.text, part)
    }
}

/// Where `part`, a slice of `whole`, lies in it.
pub(crate) fn span_in(whole: &str, part: &str) -> Span {
    let start = part.as_ptr().addr().saturating_sub(whole.as_ptr().addr()).min(whole.len());
    start..start + part.len()
}

fn read_file(path: &Path, name: &str, limits: &Limits) -> Result<Vec<u8>, ReadError> {
    let failed = |error| unreadable(name, &error);
    let file = File::open(path).map_err(failed)?;
    let metadata = file.metadata().map_err(failed)?;
    if metadata.is_dir() {
        return Err(ReadError::new("unreadable-file", format!("{} is a directory, not a file", quoted(name))));
    }
    if metadata.len() > limits.bytes {
        return Err(too_large(name, "holds", limits.bytes));
    }
    read_up_to(file, metadata.len(), limits.bytes).map_err(failed)
}

/// Reads one byte more than `most` if there is one, so that the caller can tell.
fn read_up_to(reader: impl Read, expected: u64, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(usize::try_from(expected).unwrap_or(usize::MAX))?;
    reader.take(most.saturating_add(1)).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn unpack(name: &str, bytes: Vec<u8>, limits: &Limits) -> Result<Vec<u8>, ReadError> {
    /// Anything larger is measured before it is kept, so that a bomb is refused in little memory.
    const UNPACKED_AT_ONCE: u64 = 64 << 20;
    if bytes.len() as u64 > limits.bytes {
        return Err(too_large(name, "holds", limits.bytes));
    }
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes);
    }
    let broken = |error: io::Error| match error.kind() {
        io::ErrorKind::OutOfMemory => unreadable(name, &error),
        _ => ReadError::new("broken-gzip", format!("cannot unzip {}: {error}", quoted(name)))
            .with_hint("the file is damaged or was cut off: get a fresh copy"),
    };
    let most = limits.unzipped_bytes();
    let mut decoder = gzip::Members::new(&bytes);
    let head = read_up_to(&mut decoder, 0, UNPACKED_AT_ONCE.min(most)).map_err(broken)?;
    let room = most.saturating_add(1) - head.len() as u64;
    let rest = io::copy(&mut decoder.take(room), &mut io::sink()).map_err(broken)?;
    match head.len() as u64 + rest {
        size if size > most => Err(too_large(name, "unzips to", most)),
        _ if rest == 0 => Ok(head),
        size => {
            drop(head);
            read_up_to(gzip::Members::new(&bytes), size, size).map_err(broken)
        }
    }
}

fn unreadable(name: &str, error: &io::Error) -> ReadError {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        _ => error.to_string(),
    };
    ReadError::new("unreadable-file", format!("cannot read \"{name}\": {cause}"))
}

pub(crate) fn too_large(name: &str, verb: &str, limit: u64) -> ReadError {
    let limit = match limit {
        bytes if bytes >= 1 << 20 => format!("{} MiB", bytes >> 20),
        bytes => format!("{bytes} bytes"),
    };
    ReadError::new("file-too-large", format!("{} {verb} more than the limit of {limit}", quoted(name)))
        .with_hint("if the file really is that large, raise --max-size")
}
