//! Vectors as people jot them down: `cut: 4, weld: 2`, `4 cut + 2 weld`, `cut ×4`, `cut -> 4`.

use super::directory::Directory;
use super::entries::Word;
use super::scanner::bare_length;

/// What may stand between a name and the number after it, and between a number and the name after it.
const AFTER_NAME: [&str; 10] = [":", "=>", "->", "→", "×", "*", "^", " x", " -", " –"];
const BEFORE_NAME: [&str; 7] = ["×", "*", "·", "x ", "'", "`", " "];

/// The name and the number of each term; none unless all that stands between commas, semicolons and plus signs is one.
pub(super) fn read<'a>(
    lines: impl Iterator<Item = &'a str>,
    directory: &Directory,
) -> Option<Vec<(Word<'a>, Word<'a>)>> {
    let mut terms = Vec::new();
    for mut rest in lines {
        while !rest.is_empty() {
            let (piece, after) = rest.split_at(bare_length(rest, |c| matches!(c, ',' | ';' | '+')));
            if !piece.trim().is_empty() {
                terms.push(term(piece.trim(), directory)?);
            }
            rest = after.get(1..).unwrap_or(after);
        }
    }
    terms.iter().any(|(name, _)| directory.knows_word(&name.text)).then_some(terms)
}

/// The reading whose name is known, or else the first, so that a slip in a name is reported.
fn term<'a>(piece: &'a str, directory: &Directory) -> Option<(Word<'a>, Word<'a>)> {
    let is_digit = |c: char| c.is_ascii_digit() || matches!(c, '.' | '/');
    let (head, last) = piece.split_at(piece.trim_end_matches(is_digit).len());
    let (first, tail) = piece.split_at(piece.len() - piece.trim_start_matches(is_digit).len());
    // In "cut -4" the dash is a minus.
    let signs = AFTER_NAME.iter().filter(|sign| !sign.ends_with(['-', '–']) || head.ends_with(' '));
    let before = head.strip_suffix(' ').into_iter().chain(signs.filter_map(|sign| head.trim_end().strip_suffix(sign)));
    let after = BEFORE_NAME.iter().filter_map(|sign| tail.trim_start().strip_prefix(sign).or(tail.strip_prefix(sign)));
    let readings = before.map(|name| (name, last)).chain(after.map(|name| (name, first)));
    let readings = readings.filter(|(name, number)| name.contains(char::is_alphabetic) && !number.is_empty());
    let mut readings: Vec<_> = readings.map(|(name, number)| (super::cells::cell(name), Word::bare(number))).collect();
    let known = readings.iter().position(|(name, _)| directory.knows(&name.text));
    let shortest = || (0..readings.len()).min_by_key(|&index| readings[index].0.text.len());
    known.or_else(shortest).map(|index| readings.swap_remove(index))
}
