//! Values as programming languages print them: `{'a': 4}`, `array([4, 2])`, `c(a = 4)`, `X = [4; 2];`, JSON records.
//!
//! They all are words in nested brackets, with or without keys, and become a list or the rows of a table.

use super::cells::Row;
use super::directory::Directory;
use super::entries::Word;
use super::heading::is_one_of;
use super::number::is_numeric;
use super::scanner::{bare_length, is_gap, unquote};

/// Records in a list in an object in a call.
const DEEPEST: usize = 8;

/// Functions that only hold their argument. Any other may compute something, as `rep(1, 3)` does.
const CONTAINERS: &[&str] = &[
    "array",
    "asarray",
    "matrix",
    "tensor",
    "series",
    "dataframe",
    "frame",
    "c",
    "list",
    "tuple",
    "vector",
    "dict",
    "ordereddict",
    "counter",
    "int",
    "uint",
    "float",
    "str_",
    "string",
    "any",
];

#[derive(Debug)]
pub(super) enum Value<'a> {
    Word(Word<'a>),
    /// Its text, and what it holds.
    Group(&'a str, Vec<Item<'a>>),
}

#[derive(Debug)]
pub(super) struct Item<'a> {
    key: Option<Word<'a>>,
    value: Value<'a>,
}

/// What a value is, seen as a vector or as a log.
pub(super) enum Shape<'a> {
    List(Vec<Word<'a>>),
    Pairs(Vec<(Word<'a>, Word<'a>)>),
    Table(Vec<Row<'a>>),
}

/// The text after `X =`, `x <-` or `Out[3]:`, and the name before that.
pub(super) fn assigned(text: &str) -> Option<(&str, &str)> {
    let head = &text[..text.floor_char_boundary(64)];
    let (at, sign) =
        [":=", "<-", "=", ":"].iter().filter_map(|sign| Some((head.find(sign)?, sign))).min_by_key(|&(at, _)| at)?;
    let name = text[..at].trim();
    let is_name = name.starts_with(char::is_alphabetic) && !name.contains(['\n', '\r', '"', '\'', '{', ';']);
    is_name.then(|| (name, text[at + sign.len()..].trim_start()))
}

/// The opening bracket at the start of `text`, or after the name of a container there: its offset and its partner.
pub(super) fn opening(text: &str) -> Option<(usize, char)> {
    let at = text.find(|c: char| !(c.is_ascii_alphanumeric() || matches!(c, '.' | '_')))?;
    let callee = text[..at].rsplit('.').next()?.trim_end_matches(|c: char| c.is_ascii_digit());
    let close = match text[at..].chars().next()? {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        '<' => '>',
        '⟨' => '⟩',
        '〈' => '〉',
        _ => return None,
    };
    (at == 0 || is_one_of(callee, CONTAINERS)).then_some((at, close))
}

/// The shape of `text`, if all of it is one value in brackets, or one record on each line.
pub(super) fn read<'a>(text: &'a str, directory: &Directory) -> Option<Shape<'a>> {
    let text = if opening(text).is_some() { text } else { assigned(text)?.1 };
    opening(text)?;
    let mut parser = Parser { rest: text, directory };
    let mut items = Vec::new();
    while !parser.rest.is_empty() {
        opening(parser.rest)?;
        items.push(Item { key: None, value: parser.value(0)? });
        let transposed = ["'", ".'", "^T", "ᵀ", ".T"].iter().find_map(|sign| parser.rest.strip_prefix(sign));
        parser.rest = transposed.unwrap_or(parser.rest).trim_start_matches(is_gap);
    }
    shape(Value::Group(text, items), directory)
}

struct Parser<'a, 'd> {
    rest: &'a str,
    directory: &'d Directory<'d>,
}

impl<'a> Parser<'a, '_> {
    fn value(&mut self, depth: usize) -> Option<Value<'a>> {
        let start = self.rest;
        let word = self.bare_length();
        let Some((at, close)) = opening(start).filter(|_| !self.directory.knows_word(start[..word].trim_end())) else {
            return self.word(word).map(Value::Word);
        };
        if depth == DEEPEST {
            return None;
        }
        self.rest = start[at..].get(start[at..].chars().next()?.len_utf8()..)?;
        let (mut items, mut rows) = (Vec::new(), Vec::new());
        loop {
            let content = self.rest.trim_start_matches(is_gap);
            // In MATLAB a semicolon ends a row of a matrix.
            if self.rest[..self.rest.len() - content.len()].contains(';') {
                rows.push(Item { key: None, value: Value::Group(start, std::mem::take(&mut items)) });
            }
            self.rest = content;
            if let Some(rest) = self.rest.strip_prefix(close) {
                self.rest = rest;
                break;
            }
            items.push(self.item(depth + 1)?);
        }
        items.retain(|item| at == 0 || item.key.as_ref().is_none_or(|key| key.raw != "dtype"));
        let text = &start[..start.len() - self.rest.len()];
        if !rows.is_empty() {
            rows.extend((!items.is_empty()).then_some(Item { key: None, value: Value::Group(text, items) }));
            return Some(Value::Group(text, rows));
        }
        Some(Value::Group(text, items))
    }

    fn item(&mut self, depth: usize) -> Option<Item<'a>> {
        let value = self.value(depth)?;
        let rest = self.rest.trim_start();
        let Some(rest) = ["=>", "->", "→", ":", "="].iter().find_map(|sign| rest.strip_prefix(sign)) else {
            return Some(Item { key: None, value });
        };
        self.rest = rest.trim_start();
        Some(Item { key: Some(only_word(&value)?.clone()), value: self.value(depth)? })
    }

    /// A name without quotes may hold blanks; a number ends at the first.
    fn bare_length(&self) -> usize {
        let text = &self.rest[..self.rest.floor_char_boundary(self.directory.survey().reach)];
        let ends = |c| {
            matches!(
                c,
                ',' | ';' | ':' | '=' | '→' | '\n' | '\r' | ')' | '[' | ']' | '{' | '}' | '<' | '>' | '⟩' | '〉'
            )
        };
        let word = &text[..bare_length(text, ends)];
        let word = if text[word.len()..].starts_with('>') { word.strip_suffix('-').unwrap_or(word) } else { word };
        let first = word.split(char::is_whitespace).next().unwrap_or(word);
        if first.starts_with(|c: char| c.is_ascii_digit()) && !self.directory.knows_word(word.trim_end()) {
            first.len()
        } else {
            word.len()
        }
    }

    fn word(&mut self, bare: usize) -> Option<Word<'a>> {
        let word = match self.rest.chars().next()? {
            quote @ ('"' | '\'' | '`') => {
                let (length, text) = unquote(self.rest, quote)?;
                let raw = &self.rest[..length];
                Word { raw, text: serde_json::from_str::<String>(raw).unwrap_or(text).into() }
            }
            _ if bare == 0 => return None,
            _ => {
                let raw = &self.rest[..bare];
                // R marks an integer with an L.
                let number = raw.strip_suffix('L').filter(|digits| is_numeric(digits) && !self.directory.knows(raw));
                Word { raw, text: number.unwrap_or(raw).trim_end().into() }
            }
        };
        self.rest = &self.rest[word.raw.len()..];
        Some(word)
    }
}

/// The word that a value is, or holds alone, as `np.int64(4)` and `[4]` do.
fn only_word<'v, 'a>(value: &'v Value<'a>) -> Option<&'v Word<'a>> {
    match value {
        Value::Word(word) => Some(word),
        Value::Group(_, items) => match &items[..] {
            [Item { key: None, value }] => only_word(value),
            _ => None,
        },
    }
}

fn shape<'a>(value: Value<'a>, directory: &Directory) -> Option<Shape<'a>> {
    let Value::Group(text, mut items) = value else { return None };
    let has_keys = items.first().is_some_and(|item| item.key.is_some());
    if items.iter().any(|item| item.key.is_some() != has_keys) {
        return None;
    }
    if let Some(words) = items.iter().map(|item| only_word(&item.value).cloned()).collect::<Option<Vec<_>>>() {
        let keys = items.into_iter().filter_map(|item| item.key);
        return Some(if has_keys { Shape::Pairs(keys.zip(words).collect()) } else { Shape::List(words) });
    }
    let under = |name: &str| items.iter().position(|item| item.key.as_ref().is_some_and(|key| key.text == name));
    // A table may have its header and its rows under keys of their own, as from pandas.
    if let (Some(columns), Some(data)) = (under("columns"), under("data")) {
        let Value::Group(_, rows) = &items[data].value else { return None };
        let (mut all, rows) = (table(text, &items[columns..=columns])?, table(text, rows)?);
        all[0].cells.remove(0);
        all.extend(rows);
        return Some(Shape::Table(all));
    }
    match &items[..] {
        // A key on its own is a title, unless it may say what its numbers measure.
        [Item { key, value: Value::Group(_, inner) }]
            if key.is_none() || inner.iter().all(|item| item.key.is_none()) =>
        {
            let is_node = key.as_ref().is_some_and(|key| directory.knows(&key.text));
            if is_node { None } else { shape(items.pop()?.value, directory) }
        }
        _ => table(text, &items).map(Shape::Table),
    }
}

/// A row for each item, which starts with its key. The keys within the items make a header.
fn table<'a>(text: &'a str, items: &[Item<'a>]) -> Option<Vec<Row<'a>>> {
    let (mut header, mut rows) = (None, Vec::new());
    for item in items {
        let Value::Group(line, inner) = &item.value else { return None };
        let inner = match &inner[..] {
            [Item { key: None, value: Value::Group(_, content) }] => content,
            _ => inner,
        };
        let mut pairs =
            inner.iter().map(|item| Some((item.key.as_ref(), only_word(&item.value)?))).collect::<Option<Vec<_>>>()?;
        // Records may list the same keys in any order.
        let is_position = |key: Option<&Word>| key.is_none_or(|key| is_numeric(&key.text));
        if !pairs.iter().all(|&(key, _)| is_position(key)) {
            pairs.sort_by_key(|&(key, _)| key.map(|key| &*key.text));
        }
        let keys: Vec<_> = pairs.iter().filter_map(|&(key, _)| key).collect();
        let first: &Vec<&Word> = header.get_or_insert_with(|| keys.clone());
        if !keys.iter().map(|key| &key.text).eq(first.iter().map(|key| &key.text))
            || !(keys.is_empty() || keys.len() == pairs.len())
        {
            return None;
        }
        rows.push(Row { line, cells: item.key.iter().chain(pairs.iter().map(|&(_, word)| word)).cloned().collect() });
    }
    if let Some(keys) = header.filter(|keys| !keys.is_empty()) {
        let corner = items[0].key.as_ref().map(|_| Word::bare(&text[..0]));
        rows.insert(0, Row { line: keys[0].raw, cells: corner.into_iter().chain(keys.into_iter().cloned()).collect() });
    }
    Some(rows)
}
