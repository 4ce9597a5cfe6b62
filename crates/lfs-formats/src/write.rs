//! Writes a net for an editor: exactly, or not at all.

mod ids;
mod lola;
mod pipe;
mod pnml;
mod positions;
mod sheet;
mod tina;

use std::borrow::Cow;
use std::fmt::{self, Display};

use lfs_net::{Counts, Net};
use miette::Diagnostic;

use crate::Note;
use crate::complement::{Bound, with_complements};
use crate::error::printable;
use crate::notes::{Notes, Topic};
use sheet::Sheet;

const COMPLEMENTED: Topic = Topic::remark("capacities", "a capacity became a further place, which holds the free room");

/// Translates a net, and the firing counts X if they are given and the format has room for them.
///
/// Nodes keep their order. The written net allows exactly the firing sequences that `net` allows.
pub fn write(net: &Net, counts: Option<&Counts>, format: Format) -> Result<Written, WriteError> {
    let (entries, transitions) = (counts.map(|counts| counts.as_slice().len()), net.transitions().len());
    if let Some(entries) = entries.filter(|&entries| entries != transitions) {
        let message = format!("the counts have {entries} entries, but the net has {transitions} transitions");
        return Err(WriteError::new("wrong-length", &message, "give one count for each transition"));
    }
    let mut notes = Notes::default();
    let net = without_foreign_capacities(net, format, &mut notes)?;
    let sheet = Sheet::new(&net, counts, format, &mut notes);
    let text = match format {
        Format::Pnml => pnml::write_standard(&sheet, &mut notes),
        Format::Pipe => pipe::write(&sheet)?,
        Format::Net => tina::write_net(&sheet),
        Format::Ndr => tina::write_ndr(&sheet, &mut notes),
        Format::Prom => pnml::write_prom(&sheet, &mut notes)?,
        Format::Lola => lola::write(&sheet, &mut notes)?,
    };
    Ok(Written { text, notes: notes.finish() })
}

/// Only PIPE has capacities, and there 0 means no limit.
fn without_foreign_capacities<'n>(net: &'n Net, format: Format, notes: &mut Notes) -> Result<Cow<'n, Net>, WriteError> {
    let bound = |place| {
        let capacity = net.capacity(place).filter(|&capacity| format != Format::Pipe || capacity == 0)?;
        notes.mention(COMPLEMENTED, net.node(place).label());
        Some(Bound { id: net.node(place).id().to_owned(), places: vec![place], capacity })
    };
    let bounds: Vec<_> = net.places().filter_map(bound).collect();
    if bounds.is_empty() {
        return Ok(Cow::Borrowed(net));
    }
    let failed = |error: lfs_net::NetError| WriteError::new("invalid-net", &error.to_string(), "write it for PIPE");
    with_complements(net, &bounds).map(Cow::Owned).map_err(failed)
}

/// A format that can be written. It displays as its [`name`](Self::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// PNML as ISO/IEC 15909-2 defines it.
    Pnml,
    /// The XML of PIPE 4 and 5.
    Pipe,
    /// TINA's textual `.net`.
    Net,
    /// TINA's graphical `.ndr`.
    Ndr,
    /// PNML as ProM and pm4py read it, with the final marking and the silent transitions.
    Prom,
    /// LoLA's text format.
    Lola,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Pnml, Self::Pipe, Self::Net, Self::Ndr, Self::Prom, Self::Lola];

    /// `pnml`, `pipe`, `net`, `ndr`, `prom` or `lola`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pnml => "pnml",
            Self::Pipe => "pipe",
            Self::Net => "net",
            Self::Ndr => "ndr",
            Self::Prom => "prom",
            Self::Lola => "lola",
        }
    }

    /// The format with this name or file extension, in any letter case. `xml` is PIPE's.
    pub fn from_name(name: &str) -> Option<Self> {
        let named = Self::ALL.iter().copied().find(|format| format.name().eq_ignore_ascii_case(name));
        named.or(name.eq_ignore_ascii_case("xml").then_some(Self::Pipe))
    }

    /// Whether the format stores positions. Where it needs them and a node has none, the node is put on a plain grid.
    pub fn has_positions(self) -> bool {
        !matches!(self, Self::Net | Self::Lola)
    }
}

impl Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A net as the text of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The file's content, to be saved as UTF-8.
    pub text: String,
    /// What had to be translated or left out.
    pub notes: Vec<Note>,
}

/// Why a format cannot express a net.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct WriteError {
    code: &'static str,
    message: String,
    hint: &'static str,
}

impl WriteError {
    /// A stable name for the kind of fault, such as `weighted-inhibitor`.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// What the user can do about it.
    pub fn hint(&self) -> &str {
        self.hint
    }

    fn new(code: &'static str, message: &str, hint: &'static str) -> Self {
        Self { code, message: printable(message), hint }
    }
}

impl Diagnostic for WriteError {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.code))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.hint))
    }
}
