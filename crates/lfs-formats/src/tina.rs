//! TINA's two text formats. A node's name there is its id here, and its label is its name.

mod ndr;
mod net;
mod scanner;

use crate::{Model, ReadError, ReadOptions};

/// The words that start a declaration in `.net`. TINA writes a note as `an`, which its manual does not list.
const KEYWORDS: [&str; 7] = ["tr", "pl", "net", "pr", "nt", "an", "lb"];

/// The words with which a `.tpn` script composes nets.
const SCRIPT_WORDS: [&str; 8] = ["load", "dup", "sync", "merge", "chain", "ren", "new", "source"];

type Read = fn(&str, &ReadOptions) -> Result<Model, ReadError>;

/// The reader of the format whose files can start with this line.
pub(crate) fn reader_for(line: &str) -> Option<Read> {
    match line.split(|c: char| c.is_whitespace() || c == '{').next()? {
        "p" | "t" | "e" | "h" | "n" | "a" => Some(ndr::read),
        word if is_reserved(word) => Some(net::read),
        _ => None,
    }
}

/// A name as TINA writes it: in braces, unless it is a plain word.
pub(crate) fn braced(name: &str) -> String {
    if !name.is_empty() && name.chars().all(|c| c.is_ascii() && is_name_char(c)) && !is_reserved(name) {
        return name.to_owned();
    }
    format!("{{{}}}", name.replace('\\', "\\\\").replace('{', "\\{").replace('}', "\\}"))
}

fn is_reserved(word: &str) -> bool {
    KEYWORDS.contains(&word) || SCRIPT_WORDS.contains(&word)
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}
