//! Users' text and large numbers, made fit to draw.

pub(crate) use lfs_internal::text::{counted, grouped};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The font size of a node's name.
pub(crate) const NAME_SIZE: f64 = 13.0;

/// The font size of the notes under it.
pub(crate) const NOTE_SIZE: f64 = 11.0;

/// The font size of the positions in δ. They are the answer, so they are the largest.
pub(crate) const ORDER_SIZE: f64 = 14.0;

/// `text` on one line, with a visible sign for each character that XML forbids or that would not show.
/// Past `most` characters it ends in an ellipsis.
pub(crate) fn printable(text: &str, most: usize) -> String {
    let visible = |character: char| match character {
        '\t' | '\n' | '\r' => ' ',
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    let mut characters = text.chars().map(visible);
    let mut line: String = characters.by_ref().take(most).collect();
    line.extend(characters.next().map(|_| '…'));
    line
}

/// Breaks `text` into lines of at most `columns`: at a space if it can, else after punctuation, else anywhere.
pub(crate) fn wrap(text: &str, columns: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    let mut rest = text.trim();
    while rest.width() > columns {
        let mut used = 0;
        let overflow = rest.char_indices().find(|&(at, character)| {
            used += character.width().unwrap_or(0);
            at > 0 && used > columns
        });
        let Some((end, next)) = overflow else { break };
        let after = |signs: &[char]| rest[..end].rfind(signs).map(|at| at + 1).filter(|&at| at > end / 3);
        let cut = if next == ' ' { end } else { after(&[' ']).or(after(&['_', ',', '.', '-', '('])).unwrap_or(end) };
        lines.push(rest[..cut].trim_end());
        rest = rest[cut..].trim_start();
    }
    lines.extend((!rest.is_empty()).then_some(rest));
    lines
}

/// A name's lines. One that is only a little longer than `columns` stays whole.
pub(crate) fn name_lines(name: &str, columns: usize) -> Vec<&str> {
    if name.width() <= columns + columns / 2 { vec![name] } else { wrap(name, columns) }
}

/// About how wide `text` is in Helvetica and its look-alikes; rather too wide than too narrow.
pub(crate) fn width(text: &str, size: f64) -> f64 {
    let ems = |character: char| match character {
        'i' | 'j' | 'l' | '\'' | '|' => 0.24,
        ' ' | '!' | ',' | '.' | '/' | ':' | ';' | 'I' | '[' | '\\' | ']' | 'f' | 't' => 0.29,
        '"' | '(' | ')' | '-' | '`' | 'r' | '{' | '}' => 0.35,
        'm' | 'M' | '%' => 0.86,
        'W' | '@' | '…' => 1.0,
        'A'..='Z' | 'w' | '&' => 0.73,
        '\0'..='\x7f' => 0.57,
        _ if character.width() == Some(0) => 0.0,
        '\u{80}'..='\u{7ff}' => 0.56 + if character.is_uppercase() { 0.24 } else { 0.08 },
        _ => 1.05,
    };
    size * text.chars().map(ems).sum::<f64>()
}

/// `text` as it must stand in XML and HTML, between tags or in double quotes.
pub(crate) fn escape_markup(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A number in about four characters, to fit inside a node; cut, not rounded. The page's script has a twin of this.
pub(crate) fn brief(number: u128) -> String {
    match number {
        ..10_000 => number.to_string(),
        10_000..1_000_000 => format!("{}k", number / 1000),
        1_000_000..1_000_000_000 => format!("{}M", number / 1_000_000),
        _ => format!("{}e{}", number / 10_u128.pow(number.ilog10()), number.ilog10()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_at_the_best_spot_and_lose_nothing() {
        assert_eq!(wrap("put the part on the belt", 12), ["put the part", "on the belt"]);
        assert_eq!(wrap("buffer_of_machine_2", 12), ["buffer_of_", "machine_2"]);
        assert_eq!(wrap("機械機械機械", 5), ["機械", "機械", "機械"]);
        assert_eq!(wrap("機", 1), ["機"]);
    }

    #[test]
    fn control_characters_become_visible() {
        assert_eq!(printable("a\0\x1b\nb\u{ffff}", 9), "a␀␛ b\u{fffd}");
        assert_eq!(printable("abcd", 3), "abc…");
    }
}
