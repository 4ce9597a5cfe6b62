//! Reads and writes the files of Petri net editors.
//!
//! A [`Source`] is a file's decoded text. [`read`] tells its dialect from its content and returns a [`Model`]: the
//! net, and a [`Note`] on whatever was left out. [`write()`] translates a net exactly, or refuses.
//!
//! ```
//! use lfs_formats::{Dialect, Format, ReadOptions, Source, read, write};
//!
//! let source = Source::from_text("shop.net", "pl stock (6)\ntr sell [0,5] stock*2 -> sold");
//! let model = read(&source, &ReadOptions::default())?;
//! assert_eq!(model.dialect, Dialect::TinaNet);
//! assert_eq!(model.net.size().tokens, 6);
//! assert_eq!(model.notes[0].code, "time");
//!
//! let pnml = write(&model.net, None, Format::Pnml)?;
//! assert!(pnml.text.contains(r#"<transition id="sell"/>"#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod choice;
mod coloured;
mod complement;
mod draft;
mod error;
mod expression;
mod fresh;
mod greatspn;
mod lola;
mod model;
mod notation;
mod notes;
mod one_marking;
mod options;
mod pnml;
mod ranks;
mod read;
mod source;
mod tina;
mod value;
mod woflan;
mod words;
mod workbook;
mod write;
mod xml;

pub use error::{Location, ReadError};
pub use model::{Dialect, Model};
pub use notation::{
    MAX_REPEAT_DEPTH, MAX_SCN_FIRINGS, Names, ScnTooLong, Wanted, WrittenSchedule, parse_counts, parse_durations,
    parse_holds, parse_marking, parse_open_counts, parse_open_marking, parse_places, parse_schedule, parse_sequence,
    parse_trace, write_counts, write_marking, write_schedule, write_scn, write_scn_for, write_sequence,
    write_sequences,
};
pub use notes::Note;
pub use options::{Limits, ReadOptions};
pub use read::read;
pub use source::Source;
pub use write::{Format, WriteError, Written, write};
