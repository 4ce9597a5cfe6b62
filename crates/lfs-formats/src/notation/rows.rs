//! Cuts text into the lines that hold something.

use super::cells::Separator;
use super::directory::Directory;
use super::measure::heads_entries;
use super::scanner::{bare_length, ends_word, is_gap};

/// The most bytes of a title, or of a row in a table of steps.
pub(super) const LONGEST_ROW: usize = 1 << 16;

pub(super) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// The lines that hold something: no empty row, no comment and no frame.
pub(super) fn lines<'a>(text: &'a str, directory: &Directory) -> impl DoubleEndedIterator<Item = &'a str> + Clone {
    text.split(is_line_end).filter(|line| {
        let content = line.trim_matches(is_gap);
        let is_empty = content.chars().all(|c| is_gap(c) || c == '"') && !(content == "\"\"" && directory.knows(""));
        !(is_empty || is_comment(content, directory) || (is_frame(content) && !starts_with_node(content, directory)))
    })
}

/// A line that starts with `#` is a comment, unless it starts with a node's name or a spreadsheet's error, heads a column
/// of row numbers, or is R's remark that rows were left out.
pub(super) fn is_comment(line: &str, directory: &Directory) -> bool {
    line.strip_prefix('#').is_some_and(|rest| !is_error_value(rest) && !is_cut_short(rest) && !is_header(rest))
        && !(directory.survey().has_hash && starts_with_node(line, directory))
}

fn starts_with_node(line: &str, directory: &Directory) -> bool {
    let head = &line[..line.floor_char_boundary(LONGEST_ROW)];
    directory.knows(&head[..bare_length(head, ends_word)])
        || Separator::ALL.iter().any(|separator| directory.knows(separator.cut(head, directory).text(0)))
}

/// Whether `text` starts as `#N/A`, `#DIV/0!` or `#NAME?` goes on.
fn is_error_value(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_uppercase() || matches!(c, '/' | '0'));
    matches!(&text[..text.len() - rest.len()], "N/A" | "NV")
        || (rest.len() < text.len() && rest.starts_with(['!', '?']))
}

fn is_header(after_hash: &str) -> bool {
    let has_cells = |&sign: &char| after_hash.starts_with(sign) && after_hash.matches(sign).nth(1).is_some();
    ['\t', ';', ','].iter().any(has_cells) && heads_entries(after_hash) && !after_hash.contains(char::is_numeric)
}

fn is_cut_short(comment: &str) -> bool {
    comment.trim_start().starts_with(['ℹ', 'i', '…', '.']) && comment.contains(" more row")
}

/// Whether a line is one that programs print round their data. Dots never are: they stand for data that was left out.
pub(super) fn is_frame(line: &str) -> bool {
    let draws = |c: char| matches!(c, '-' | '=' | '_' | '+' | '|' | ':' | '\u{2500}'..='\u{257f}');
    let is_rule = || line.len() >= 3 && line.chars().all(|c| draws(c) || c.is_whitespace());
    // Each digit stands for any number.
    let reads = |patterns: &[&str]| {
        let shape = || line.chars().filter(|c| !c.is_ascii_digit());
        patterns.iter().any(|pattern| shape().eq(pattern.chars()))
    };
    let is_r_header = || line.split_whitespace().all(|word| word.starts_with("[,") && word.ends_with(']'));
    match line.chars().next() {
        Some('`' | '~') => line.starts_with("```") || line.starts_with("~~~"),
        Some('/') => line.starts_with("//"),
        Some('(' | '[') => reads(&["( rows)", "( row)", "[ rows x  columns]"]) || is_r_header(),
        Some('C') => reads(&["Columns  through ", "Columns  through :", "Columns  and ", "Column "]),
        Some('d' | 'N') => line.starts_with("dtype: ") || (line.starts_with("Name: ") && line.contains(", dtype: ")),
        Some('s') => line == "sep=" || line == "sep=|",
        _ => is_rule(),
    }
}
