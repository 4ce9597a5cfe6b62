//! Firing sequences as running text: `t1 (t2 t3)^5 t4`, `a → b×2`, or a numbered list.
//!
//! A word that means a transition always is one. Only what does not is tried as an arrow, a number or a bullet.

use super::directory::Directory;
use super::entries::Word;
use super::log::several_cases;
use super::number::has_thousands;
use super::rows::{self, is_frame};
use super::scanner::{ARROWS, SUPERSCRIPTS, Scanner, before_sign, bracket_length, closing_quote, ends_word};
use super::steps::Steps;
use crate::error::quoted;
use crate::{ReadError, Source};

/// Reads `text`. If it `is_enclosed` in brackets, as a list is, then lists within it are several traces.
pub(super) fn read(source: &Source, text: &str, is_enclosed: bool, steps: &mut Steps) -> Result<(), ReadError> {
    let directory = steps.directory;
    let scanner = Scanner::new(source, text, directory);
    let mut reader =
        Reader { source, directory, scanner, open: Vec::new(), factor: None, numbered: None, has_arrow: false };
    while let Some(next) = reader.scanner.skip_gap() {
        match next {
            '(' => reader.open_block(steps)?,
            ')' => reader.close_block(is_enclosed, steps)?,
            _ => reader.step(steps)?,
        }
    }
    if let Some((bracket, _)) = reader.open.pop() {
        return Err(unmatched(source, bracket, "is never closed"));
    }
    let mut lines = rows::lines(text, directory).map(str::trim);
    let is_joined =
        |above: &str, below: &str| ARROWS.iter().any(|arrow| above.ends_with(arrow) || below.starts_with(arrow));
    let new_start = lines
        .clone()
        .zip(lines.by_ref().skip(1))
        .take_while(|_| reader.has_arrow)
        .find(|(above, below)| !is_joined(above, below));
    new_start.map_or(Ok(()), |(_, line)| Err(several_cases().at(source.span_of(line))))
}

struct Reader<'a> {
    source: &'a Source,
    directory: &'a Directory<'a>,
    scanner: Scanner<'a>,
    /// Each open bracket, and the factor before it.
    open: Vec<(&'a str, Option<u64>)>,
    /// The 3 of `3×`, until its step comes.
    factor: Option<u64>,
    /// The number before the last line of a numbered list.
    numbered: Option<u64>,
    has_arrow: bool,
}

impl<'a> Reader<'a> {
    fn open_block(&mut self, steps: &mut Steps) -> Result<(), ReadError> {
        let bracket = self.scanner.take(1);
        self.open.push((bracket, self.factor.take()));
        steps.open(bracket)
    }

    fn close_block(&mut self, is_enclosed: bool, steps: &mut Steps) -> Result<(), ReadError> {
        let bracket = self.scanner.take(1);
        let (opening, factor) = self.open.pop().ok_or_else(|| unmatched(self.source, bracket, "was never opened"))?;
        let times = if factor.is_some() { factor } else { self.times()? };
        if times.is_none() && is_enclosed && self.scanner.rest.trim_start().starts_with(',') {
            return Err(several_cases().at(self.source.span_of(opening)));
        }
        steps.close(times.unwrap_or(1));
        Ok(())
    }

    fn step(&mut self, steps: &mut Steps) -> Result<(), ReadError> {
        let start = self.scanner.rest;
        let word = self.transition()?;
        if word.raw.is_empty() || !self.directory.knows(&word.text) {
            self.scanner.rest = start;
            if self.factor.is_none() && self.skip_other()? {
                return Ok(());
            }
            return Err(match word.raw.chars().next() {
                None => self.scanner.unexpected("the name of a transition"),
                Some('<' | '⟨' | '[' | ']' | '⟩') => several_cases().at(self.source.span_of(word.raw)),
                Some(_) => self.directory.miss(&word.text).at(self.source.span_of(word.raw)),
            });
        }
        match self.factor.take().map_or_else(|| self.times(), |factor| Ok(Some(factor)))? {
            Some(times) => steps.push_repeated(&word, times)?,
            None => steps.push(&word)?,
        }
        self.scanner.skip_gap();
        while let Some((index, word)) = self.scanner.plain_node() {
            steps.push_found(index, &word)?;
        }
        Ok(())
    }

    /// Reads one name. In `a(b)^2` that is `a`, with a block after it, if `a` is a transition; else it is `a(b)`.
    fn transition(&mut self) -> Result<Word<'a>, ReadError> {
        let text = self.scanner.rest;
        let window = self.scanner.window();
        let (head, tail) = text.split_at(window.find(ends_word).unwrap_or(window.len()));
        let repeated = bracket_length(tail).filter(|&length| tail[length..].starts_with('^'));
        if let Some(length) = repeated.filter(|_| head.chars().next().and_then(closing_quote).is_none())
            && self.directory.knows(head)
        {
            let whole = &text[..head.len() + length];
            if self.directory.knows(whole) {
                let message = format!("{} may be one transition, or {} and a block", quoted(whole), quoted(head));
                return Err(ReadError::new("ambiguous-name", message)
                    .with_hint("put the name in quotes, or a space before the block")
                    .at(self.source.span_of(whole)));
            }
            return Ok(Word::bare(self.scanner.take(head.len())));
        }
        self.scanner.name()
    }

    /// The number in `^5`, `×5`, `*5`, `x5` or `⁵`, if that follows.
    fn times(&mut self) -> Result<Option<u64>, ReadError> {
        let scanner = &mut self.scanner;
        scanner.skip_blanks();
        if scanner.eat('^') {
            scanner.skip_blanks();
            return match self.digits(false) {
                "" => Err(self.scanner.unexpected("the number of repeats")),
                digits => Word::bare(digits).number(self.source).map(Some),
            };
        }
        let rest = scanner.rest;
        let raised = &rest[..rest.len() - rest.trim_start_matches(SUPERSCRIPTS).len()];
        let number =
            after_times_sign(rest, self.directory).filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        let starts_name = || {
            Scanner::new(self.source, rest, self.directory).name().is_ok_and(|word| self.directory.knows(&word.text))
        };
        if (raised.is_empty() && number.is_none()) || starts_name() {
            return Ok(None);
        }
        let word = if let Some(number) = number {
            self.scanner.rest = number;
            let raw = self.digits(true);
            Word { raw, text: if has_thousands(raw) { raw.replace(',', "").into() } else { raw.into() } }
        } else {
            let value = |c| {
                SUPERSCRIPTS.iter().position(|&digit| digit == c).and_then(|value| char::from_digit(value as u32, 10))
            };
            Word {
                raw: self.scanner.take(raised.len()),
                text: raised.chars().filter_map(value).collect::<String>().into(),
            }
        };
        word.number(self.source).map(Some)
    }

    /// Takes a number. Our pictures write one with commas between its `thousands`.
    fn digits(&mut self, thousands: bool) -> &'a str {
        let window = self.scanner.window();
        let end = |from: usize| {
            from + before_sign(&window[from..from + window[from..].find(ends_word).unwrap_or(window.len() - from)])
                .len()
        };
        let mut length = end(0);
        while thousands
            && window[length..].starts_with(',')
            && has_thousands(&window[..end(length + 1)])
            && !self.directory.survey().has_number
        {
            length = end(length + 1);
        }
        self.scanner.take(length)
    }

    /// Passes over an arrow, a factor, a bullet, a line's number or a frame, if one is next.
    fn skip_other(&mut self) -> Result<bool, ReadError> {
        let (rest, is_line_start) = (self.scanner.rest, self.scanner.at_line_start());
        let (digits, after) = rest.split_at(rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_digit()).len());
        let is_step = |text: &&str| {
            text.trim_start_matches([' ', '\t', ',', ';'])
                .starts_with(|c: char| !c.is_whitespace() && !matches!(c, ')' | '#'))
        };
        let repeated = after_times_sign(after.trim_start_matches(' '), self.directory).filter(is_step);
        self.scanner.rest = if is_line_start && is_frame(self.scanner.line().trim_end()) {
            &rest[self.scanner.line().len()..]
        } else if let Some(after) = ARROWS.iter().find_map(|arrow| rest.strip_prefix(arrow)) {
            self.has_arrow = true;
            after
        } else if let Some(step) = repeated.filter(|_| !digits.is_empty()) {
            self.factor = Some(Word::bare(digits).number(self.source)?);
            step
        } else if let Some(step) = is_line_start.then(|| self.after_mark(digits, after)).flatten().filter(is_step) {
            step
        } else {
            return Ok(false);
        };
        Ok(true)
    }

    /// What follows the bullet, the rising number or R's `[1]` at the start of a line. `after` follows its `digits`.
    fn after_mark(&mut self, digits: &str, after: &'a str) -> Option<&'a str> {
        if digits.is_empty() {
            let position = after.strip_prefix('[').map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
            return position.map_or_else(
                || after.strip_prefix(['-', '*', '•'])?.strip_prefix(' '),
                |rest| rest.strip_prefix("] "),
            );
        }
        let number: u64 = digits.parse().ok()?;
        let is_next = self.numbered.map_or(number <= 1, |last| number == last + 1);
        self.numbered = Some(number).filter(|_| is_next);
        // A bare number could be a slip for a transition, if some have numbers for names.
        let bare = Some(after).filter(|_| !self.directory.survey().has_number);
        after.strip_prefix(['.', ')', ':']).or(bare).filter(|step| is_next && step.starts_with([' ', '\t', ',', ';']))
    }
}

/// What follows a sign of multiplication. An `x` is none if a transition's name could be mistyped so.
fn after_times_sign<'a>(text: &'a str, directory: &Directory) -> Option<&'a str> {
    let letter =
        || text.strip_prefix('x').filter(|rest| !rest.starts_with(char::is_alphabetic) && !directory.survey().has_x);
    text.strip_prefix(['×', '*']).or_else(letter).map(|rest| rest.trim_start_matches(' '))
}

fn unmatched(source: &Source, bracket: &str, fault: &str) -> ReadError {
    ReadError::new("unmatched-bracket", format!("this bracket {fault}"))
        .with_hint("a repeat reads (t1 t2)^5; a name with a lone bracket needs quotes")
        .at(source.span_of(bracket))
}
