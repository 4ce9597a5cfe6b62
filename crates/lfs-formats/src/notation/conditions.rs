//! Open vectors: `done>=3, p1+p2<=1, buffer=0, *=?`.

use lfs_net::Condition;

use super::copies::{Copies, after_each};
use super::directory::Directory;
use super::entries::{Word, missing_number};
use super::rows::is_line_end;
use super::scanner::{Scanner, bare_length, is_gap};
use crate::error::quoted;
use crate::{ReadError, Source};

/// A text has at most so many conditions, and so many more for each node of the net.
const SPARE_CONDITIONS: usize = 1 << 16;
const CONDITIONS_A_NODE: usize = 8;

/// A name without quotes may hold so many signs.
const MOST_SIGNS_IN_A_NAME: usize = 16;

/// The longer signs come first.
const SIGNS: [(&str, Sign); 8] = [
    (">=", Sign::AtLeast),
    ("<=", Sign::AtMost),
    ("==", Sign::Equal),
    ("≥", Sign::AtLeast),
    ("≤", Sign::AtMost),
    (">", Sign::Above),
    ("<", Sign::Below),
    ("=", Sign::Equal),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Equal,
    AtLeast,
    AtMost,
    Above,
    Below,
}

/// The least and the most.
type Bounds = (u64, Option<u64>);

const FREE: Bounds = (0, None);

/// The conditions on the nodes' indices; `None` if the text is not meant as an open vector.
///
/// An error says what is wrong if it is one. A table may look like one too, so the caller tries that before it gives up.
pub(super) fn parse(source: &Source, directory: &Directory) -> Option<Result<Vec<Condition<usize>>, ReadError>> {
    let text = source.text();
    if !text.contains(is_relation) || !text.contains(['<', '>', '≤', '≥', '+', '?', '*']) {
        return None;
    }
    let mut reader = Reader {
        source,
        directory,
        scanner: Scanner::new(source, text, directory),
        copies: Copies::new(directory),
        conditions: Vec::new(),
        terms: 0,
        is_named: vec![false; directory.len()],
        rest: None,
        has_inequality_or_sum: false,
        has_free_entry: false,
    };
    let read = reader.read();
    // An arrow ends in a sign too.
    let has_arrow = read.is_err() && text.contains("->");
    let is_open = (reader.has_inequality_or_sum || reader.has_free_entry) && !has_arrow;
    is_open.then(|| read.map(|()| reader.finish()))
}

struct Reader<'a> {
    source: &'a Source,
    directory: &'a Directory<'a>,
    scanner: Scanner<'a>,
    copies: Copies<'a>,
    conditions: Vec<Condition<usize>>,
    terms: usize,
    is_named: Vec<bool>,
    /// What `*` asks of each node that is not named.
    rest: Option<Bounds>,
    has_inequality_or_sum: bool,
    has_free_entry: bool,
}

impl<'a> Reader<'a> {
    fn read(&mut self) -> Result<(), ReadError> {
        while self.scanner.skip_gap().is_some() {
            let first = self.name()?;
            if first.raw == "*" {
                let bounds = self.bounds(&first)?;
                if self.rest.replace(bounds).is_some() {
                    return Err(self.fault("duplicate-entry", "is given a second time", &first));
                }
            } else if let Some(copies) = self.each(&first)? {
                let bounds = self.bounds(&first)?;
                copies.into_iter().for_each(|copy| self.add(vec![copy], bounds));
            } else {
                let (nodes, last) = self.sum(first)?;
                let bounds = self.bounds(&last)?;
                self.add(nodes, bounds);
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Vec<Condition<usize>> {
        let rest = self.rest.unwrap_or(if self.has_inequality_or_sum { FREE } else { (0, Some(0)) });
        for index in 0..self.is_named.len() {
            if !self.is_named[index] {
                self.add(vec![index], rest);
            }
        }
        self.conditions
    }

    fn add(&mut self, nodes: Vec<usize>, (least, most): Bounds) {
        nodes.iter().for_each(|&node| self.is_named[node] = true);
        if (least, most) != FREE {
            self.conditions.push(Condition::new(nodes, least, most));
        }
    }

    /// A name in quotes, or the longest that the net knows before a sign, or else all up to the first sign.
    fn name(&mut self) -> Result<Word<'a>, ReadError> {
        self.terms += 1;
        if self.terms > SPARE_CONDITIONS + CONDITIONS_A_NODE * self.directory.len() {
            let message = format!("these are far too many conditions on {} entries", self.directory.len());
            return Err(ReadError::new("file-too-large", message));
        }
        let ends_pair = |c: char| matches!(c, '=' | ',' | ';') || is_line_end(c);
        let window = self.scanner.window();
        let longest = &window[..bare_length(window, ends_pair)];
        let signs = longest.match_indices(|c| c == '+' || is_relation(c)).take(MOST_SIGNS_IN_A_NAME);
        let ends = signs.map(|(at, _)| at).chain([longest.len()]);
        let known = ends.filter(|&end| end > 0 && self.directory.knows(longest[..end].trim_end())).last();
        let word = match known {
            Some(end) if !longest.starts_with(['"', '{', '\u{201c}']) => Word::bare(self.scanner.take(end).trim_end()),
            _ => self.scanner.word(|c| c == '+' || is_relation(c) || ends_pair(c))?,
        };
        self.scanner.skip_blanks();
        // This is noted before the name is looked up, so that a slip in it is reported as one in a condition.
        self.has_inequality_or_sum |= self.scanner.rest.starts_with(|c| c == '+' || (is_relation(c) && c != '='));
        if word.raw.is_empty() {
            return Err(self.scanner.unexpected(&format!("the name of a {}", self.directory.kind.noun())));
        }
        Ok(word)
    }

    /// The copies that `each Eat(*)` stands for.
    fn each(&mut self, word: &Word) -> Result<Option<Vec<usize>>, ReadError> {
        let Some(pattern) = after_each(&word.text, self.directory) else { return Ok(None) };
        self.copies.of(pattern).map_err(|error| error.at(self.source.span_of(word.raw)))
    }

    /// The nodes of the sum that starts with `term`, sorted, and its last term.
    fn sum(&mut self, mut term: Word<'a>) -> Result<(Vec<usize>, Word<'a>), ReadError> {
        let (start, mut nodes) = (self.source.span_of(term.raw).start, Vec::new());
        loop {
            let copies = self.copies.of(&term.text).map_err(|error| error.at(self.source.span_of(term.raw)))?;
            self.has_inequality_or_sum |= copies.is_some();
            match copies {
                Some(copies) => nodes.extend(copies),
                None => nodes.push(term.node(self.source, self.directory)?),
            }
            if !self.scanner.eat('+') {
                break;
            }
            self.scanner.skip_blanks();
            term = self.name()?;
        }
        nodes.sort_unstable();
        if let Some(pair) = nodes.windows(2).find(|pair| pair[0] == pair[1]) {
            let message = format!("{} stands twice in this sum", quoted(self.directory.spelling(pair[0])));
            return Err(ReadError::new("duplicate-entry", message).at(start..self.source.span_of(term.raw).end));
        }
        Ok((nodes, term))
    }

    /// Reads the sign and the number after `name`.
    fn bounds(&mut self, name: &Word) -> Result<Bounds, ReadError> {
        let Some(&(spelling, sign)) = SIGNS.iter().find(|(spelling, _)| self.scanner.rest.starts_with(spelling)) else {
            return Err(self.scanner.unexpected("=, >= or <="));
        };
        self.scanner.take(spelling.len());
        self.scanner.skip_blanks();
        let value = self.scanner.word(is_gap)?;
        if value.raw.is_empty() {
            return Err(missing_number(self.source, name));
        } else if value.raw == "?" && sign == Sign::Equal {
            self.has_free_entry = true;
            return Ok(FREE);
        }
        let number = value.number(self.source)?;
        match sign {
            Sign::Equal => Some((number, Some(number))),
            Sign::AtLeast => Some((number, None)),
            Sign::AtMost => Some((0, Some(number))),
            Sign::Above => number.checked_add(1).map(|least| (least, None)),
            Sign::Below => number.checked_sub(1).map(|most| (0, Some(most))),
        }
        .ok_or_else(|| self.fault("bad-number", "leaves no number between 0 and 2^64 − 1", &value))
    }

    fn fault(&self, code: &'static str, complaint: &str, word: &Word) -> ReadError {
        ReadError::new(code, format!("{} {complaint}", quoted(&word.text))).at(self.source.span_of(word.raw))
    }
}

fn is_relation(c: char) -> bool {
    matches!(c, '=' | '<' | '>' | '≤' | '≥')
}
