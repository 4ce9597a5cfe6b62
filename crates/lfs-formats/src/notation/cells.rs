//! The first step in reading a table: from lines to rows of cells.

use super::directory::Directory;
use super::entries::Word;
use super::scanner::bare_length;

/// A row of a table, wherever it came from.
#[derive(Clone, Debug)]
pub(super) struct Row<'a> {
    /// Its text in the source.
    pub(super) line: &'a str,
    pub(super) cells: Vec<Word<'a>>,
}

impl<'a> Row<'a> {
    /// The cell in a column, unless it is empty.
    pub(super) fn get(&self, column: usize) -> Option<&Word<'a>> {
        self.cells.get(column).filter(|cell| !cell.text.is_empty())
    }

    pub(super) fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    /// The texts of the cells that are not empty.
    pub(super) fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|cell| &*cell.text).filter(|text| !text.is_empty())
    }

    /// The number of cells up to the last that is not empty.
    pub(super) fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)
    }

    /// Gives a header an empty first cell if it has none above the names of the rows, as R and pandas print them.
    pub(super) fn indent_to(&mut self, below: &Row) {
        let indent = |row: &Row| row.line.len() - row.line.trim_start().len();
        if self.width() + 1 == below.width() && (indent(self) > indent(below) || below.line.starts_with('"')) {
            self.cells.insert(0, Word::bare(&self.line[..0]));
        }
    }
}

/// What stands between the cells of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Separator {
    /// This character, as in CSV.
    Sign(char),
    /// The last run of blanks, so that there are two cells at most.
    LastBlank,
    /// Any run of blanks that is not within quotes or within a node's name.
    Blanks,
}

impl Separator {
    /// The least likely to be part of a name first.
    pub(super) const ALL: [Self; 8] = [
        Self::Sign('\t'),
        Self::Sign(';'),
        Self::Sign(','),
        Self::Sign(':'),
        Self::LastBlank,
        Self::Sign('|'),
        Self::Sign('│'),
        Self::Blanks,
    ];

    /// The separator that sets a node's name apart in the first of `lines` where one does; else the first that occurs.
    pub(super) fn of<'a>(mut lines: impl Iterator<Item = &'a str> + Clone, directory: &Directory) -> Self {
        let showing = |line| Self::ALL.into_iter().find(|separator| separator.shows_node(line, directory));
        lines.clone().find_map(showing).unwrap_or_else(|| {
            let line = lines.next().unwrap_or_default();
            Self::ALL
                .into_iter()
                .find(|separator| separator.cut(line, directory).cells.len() > 1)
                .unwrap_or(Self::LastBlank)
        })
    }

    fn shows_node(self, line: &str, directory: &Directory) -> bool {
        if matches!(self, Self::Sign(sign) if !line.contains(sign)) {
            return false;
        }
        let row = self.cut(line, directory);
        let is_part = self == Self::LastBlank && row.text(0).contains(char::is_whitespace);
        row.cells.len() > 1 && row.filled().take(if is_part { 1 } else { usize::MAX }).any(|text| directory.knows(text))
    }

    pub(super) fn is_blank(self) -> bool {
        !matches!(self, Self::Sign(_))
    }

    /// The cells of a line, trimmed and unquoted as in CSV, and without markup.
    pub(super) fn cut<'a>(self, line: &'a str, directory: &Directory) -> Row<'a> {
        let mut cells = match self {
            Self::Sign(sign @ ('|' | '│')) => {
                let inner = line.trim().strip_prefix(sign).unwrap_or(line).trim_end();
                at_sign(inner.strip_suffix(sign).unwrap_or(inner), sign)
            }
            Self::Sign(sign) => at_sign(line, sign),
            Self::LastBlank => at_last_blank(line.trim()),
            Self::Blanks => at_blanks(line, directory),
        };
        cells.iter_mut().for_each(|cell| strip_markup(cell, directory));
        Row { line, cells }
    }
}

fn at_sign(line: &str, sign: char) -> Vec<Word<'_>> {
    let (mut cells, mut rest) = (Vec::new(), line);
    loop {
        rest = rest.trim_start_matches(|c: char| c != sign && c.is_whitespace());
        let skipped = quoted_length(rest).unwrap_or(0);
        let length = skipped + bare_length(&rest[skipped..], |c| c == sign);
        cells.push(cell(&rest[..length]));
        match rest[length..].strip_prefix(sign) {
            Some(after) => rest = after,
            None => return cells,
        }
    }
}

fn at_last_blank(line: &str) -> Vec<Word<'_>> {
    match line.rsplit_once(char::is_whitespace).filter(|_| quoted_length(line) != Some(line.len())) {
        Some((name, last)) => vec![cell(name), cell(last)],
        None => vec![cell(line)],
    }
}

fn at_blanks<'a>(line: &'a str, directory: &Directory) -> Vec<Word<'a>> {
    let (mut cells, mut rest) = (Vec::new(), line.trim());
    while !rest.is_empty() {
        // MATLAB prints a text in a table as {'hang up' }.
        let braced = rest.starts_with("{'").then(|| rest.bytes().take(1024).position(|byte| byte == b'}')).flatten();
        let skipped = quoted_length(rest).or(braced).unwrap_or(0);
        let word = skipped + rest[skipped..].find(char::is_whitespace).unwrap_or(rest.len() - skipped);
        let length = phrases(rest, directory, char::is_whitespace).last().unwrap_or(word).max(word);
        cells.push(cell(&rest[..length]));
        rest = rest[length..].trim_start();
    }
    cells
}

/// The lengths at which the start of `text` is a name with blanks, shortest first. A character that `ends` it follows.
/// Words that are each a name of their own do not count.
pub(super) fn phrases(text: &str, directory: &Directory, ends: impl Fn(char) -> bool) -> impl Iterator<Item = usize> {
    let survey = directory.survey();
    let reach = if survey.has_phrase { survey.reach / 2 } else { 0 };
    let line = text.char_indices().chain([(text.len(), '\n')]).take_while(move |&(at, _)| at <= reach);
    let mut is_over = false;
    let line = line.take_while(move |&(_, c)| !std::mem::replace(&mut is_over, matches!(c, '\n' | '\r')));
    line.filter(move |&(_, c)| ends(c)).map(|(at, _)| at).filter(move |&at| {
        let phrase = &text[..at];
        phrase.contains(char::is_whitespace)
            && !phrase.ends_with(char::is_whitespace)
            && directory.knows(phrase)
            && !phrase.split_whitespace().all(|word| directory.knows(word))
    })
}

pub(super) fn cell(raw: &str) -> Word<'_> {
    let raw = raw.trim();
    if quoted_length(raw) != Some(raw.len()) {
        return Word::bare(raw);
    }
    let (quote, inner) = (&raw[..1], &raw[1..raw.len() - 1]);
    Word { raw, text: if inner.contains(quote) { inner.replace(&quote.repeat(2), quote).into() } else { inner.into() } }
}

/// Takes off what Markdown, YAML and MATLAB put round a text, unless it is part of a node's name.
fn strip_markup(cell: &mut Word, directory: &Directory) {
    const MARKUP: [(&str, &str); 7] =
        [("- ", ""), ("* ", ""), ("• ", ""), ("**", "**"), ("*", "*"), ("`", "`"), ("{'", "'")];
    if !cell.raw.starts_with(['-', '*', '•', '`', '{']) {
        return;
    }
    for (open, close) in MARKUP {
        let text = if open == "{'" { cell.raw.trim_end_matches(['}', ' ']) } else { cell.raw };
        let inner = text.strip_prefix(open).and_then(|rest| rest.strip_suffix(close)).map(str::trim);
        // "- 3" is a negative number, and no item of a list.
        let is_text = |inner: &&str| inner.starts_with(|c: char| !(close.is_empty() && c.is_numeric()));
        if let Some(inner) = inner.filter(is_text).filter(|_| !directory.knows(&cell.text)) {
            *cell = Word::bare(inner);
        }
    }
}

/// The length of the quoted text at the start of `text`, if it is closed.
fn quoted_length(text: &str) -> Option<usize> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let mut length = 0;
    while text[length..].starts_with(quote) {
        length += text[length + 1..].find(quote)? + 2;
    }
    Some(length)
}
