//! The layout of our JSON: a key of the outer object on each line, and no other spaces.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

/// The version of the JSON. It rises when a key changes its meaning or goes. New keys do not raise it.
pub const SCHEMA: u32 = 1;

/// Writes a [`Report`](crate::Report) or an [`Error`](crate::Error) as the command prints it.
pub fn write_json(mut out: impl Write, object: &impl Serialize) -> io::Result<()> {
    object.serialize(&mut serde_json::Serializer::with_formatter(&mut out, KeyALine { depth: 0 }))?;
    out.write_all(b"\n")
}

pub(crate) fn to_string(object: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    write_json(&mut bytes, object).expect("memory takes any write, and our keys are strings");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}

/// Serializes pairs as an object, in their order.
pub(crate) fn object<S: Serializer>(pairs: &[(impl Serialize, impl Serialize)], to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}

/// A plain value of an answer. Tests, which write the schema, ask more of it.
#[cfg(not(test))]
pub(crate) use serde::Serialize as Value;

#[cfg(test)]
pub(crate) use crate::schema::Value;

struct KeyALine {
    /// The objects that are open.
    depth: usize,
}

impl Formatter for KeyALine {
    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        out.write_all(b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b"," })?;
        out.write_all(if self.depth == 1 { b"\n  " } else { b"" })
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(if self.depth == 1 { b": " } else { b":" })
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        out.write_all(if self.depth == 0 { b"\n}" } else { b"}" })
    }
}
