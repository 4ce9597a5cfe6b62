//! Schedules as a table of starts, or as the JSON of our report.

use std::fmt::Write;

use lfs_net::{Firing, Net, Time, TransitionId};

use super::cells::Separator;
use super::directory::{Directory, Kind};
use super::entries::Word;
use super::names::Names;
use super::number::Number;
use super::scanner::Scanner;
use super::{json, rows, sheets};
use crate::{ReadError, Source};

/// What may stand between the cells of a table, beside blanks.
const SIGNS: [char; 4] = ['\t', ';', ',', '|'];

/// A schedule as it stands in a file. Nothing says that it is legal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WrittenSchedule {
    /// By start. Those that start together keep the file's order.
    pub firings: Vec<Firing>,
    /// If it repeats: its period, and the rounds after which it starts again.
    pub cycle: Option<(Time, u64)>,
}

impl WrittenSchedule {
    /// Sorts the firings by start.
    pub fn new(mut firings: Vec<Firing>, cycle: Option<(Time, u64)>) -> Self {
        firings.sort_by_key(|firing| firing.start);
        Self { firings, cycle }
    }
}

/// Writes a table of starts, ends and transitions, without a last line end. [`parse_schedule`] reads it back.
pub fn write_schedule(schedule: &WrittenSchedule, net: &Net) -> String {
    let end = |firing: &Firing| firing.start.checked_add(net.duration(firing.transition));
    let times =
        |firing: &Firing| [firing.start.to_string(), end(firing).map_or_else(|| "?".into(), |end| end.to_string())];
    let times: Vec<_> = schedule.firings.iter().map(times).collect();
    let width = times.iter().flatten().map(String::len).fold("start".len(), usize::max);
    let mut text =
        schedule.cycle.map(|(period, rounds)| format!("period {period}\nrounds {rounds}\n")).unwrap_or_default();
    _ = write!(text, "{:>width$}  {:>width$}  transition", "start", "end");
    let names = Names::new(net);
    for (firing, [start, end]) in schedule.firings.iter().zip(times) {
        _ = write!(text, "\n{start:>width$}  {end:>width$}  {}", names.get(firing.transition));
    }
    text
}

/// Reads a schedule: JSON that holds it under `schedule`, or a table whose header has `start`, and `transition` or `id`.
/// Lines `period` and `rounds` above the header, or a column `repeats_after`, make it a cycle.
pub fn parse_schedule(source: &Source, net: &Net) -> Result<WrittenSchedule, ReadError> {
    let directory = Directory::new(net, Kind::Transition);
    sheets::read(source, &directory, |source| {
        let mut reader = Reader { source, directory: &directory, firings: Vec::new(), period: None, rounds: 1 };
        if source.text().trim_start().starts_with(['{', '[']) {
            json::schedule(source, &mut reader)?;
        } else {
            reader.table()?;
        }
        Ok(WrittenSchedule::new(reader.firings, reader.period.map(|period| (period, reader.rounds))))
    })
}

pub(super) struct Reader<'a> {
    source: &'a Source,
    directory: &'a Directory<'a>,
    firings: Vec<Firing>,
    period: Option<Time>,
    rounds: u64,
}

/// Where a table has what.
struct Header {
    separator: Separator,
    start: usize,
    transition: usize,
    beat: Option<usize>,
}

impl<'a> Reader<'a> {
    fn number<N: Number>(&self, word: &Word) -> Result<N, ReadError> {
        N::read(&word.text, true).map_err(|error| error.at(self.source.span_of(word.raw)))
    }

    pub(super) fn add_firing(&mut self, transition: &Word, start: &Word) -> Result<(), ReadError> {
        // A spreadsheet's cell may have an apostrophe that keeps it from being a formula.
        let unguarded = || self.directory.find(transition.text.strip_prefix('\'')?);
        let index = transition.node(self.source, self.directory).or_else(|error| unguarded().ok_or(error))?;
        self.firings.push(Firing { transition: TransitionId::new(index), start: self.number(start)? });
        Ok(())
    }

    pub(super) fn set_period(&mut self, period: &Word) -> Result<(), ReadError> {
        let time = self.number(period)?;
        if self.period.replace(time).is_some_and(|earlier| earlier != time) {
            return Err(self.error(
                "bad-number",
                "a schedule has one period, but this differs from the one above",
                period.raw,
            ));
        }
        Ok(())
    }

    pub(super) fn set_rounds(&mut self, rounds: &Word) -> Result<(), ReadError> {
        self.rounds = self.number(rounds)?;
        if self.rounds == 0 {
            Err(self.error("bad-number", "a cycle has at least one round", rounds.raw))
        } else {
            Ok(())
        }
    }

    fn error(&self, code: &'static str, message: &str, spot: &str) -> ReadError {
        ReadError::new(code, message).at(self.source.span_of(spot))
    }

    fn table(&mut self) -> Result<(), ReadError> {
        let mut lines = rows::lines(self.source.text(), self.directory);
        let mut first_fault = None;
        let header = loop {
            let line = lines.next().unwrap_or(&self.source.text()[..0]);
            match line.trim().split_once(char::is_whitespace).map(|(key, value)| (key, Word::bare(value.trim()))) {
                Some(("period", period)) => self.set_period(&period)?,
                Some(("rounds", rounds)) => self.set_rounds(&rounds)?,
                _ => match self.header(line) {
                    Ok(header) => break header,
                    Err(error) if line.is_empty() || !self.is_title(line) => return Err(first_fault.unwrap_or(error)),
                    Err(error) => drop(first_fault.get_or_insert(error)),
                },
            }
        };
        for line in lines {
            let cells = self.cells(line, header.separator)?;
            let cell = |column: usize| {
                let cell = cells.get(column).filter(|cell| !cell.raw.is_empty());
                cell.ok_or_else(|| self.error("missing-column", "this row lacks a cell that the header has", line))
            };
            let (transition, start, beat) =
                (cell(header.transition)?, cell(header.start)?, header.beat.map(cell).transpose()?);
            if header.separator == Separator::Blanks
                && cells.len() > header.transition.max(header.start) + 1
                && header.transition > header.start
            {
                return Err(self.error("bad-syntax", "a name with blanks needs quotes here", line));
            }
            self.add_firing(transition, start)?;
            beat.into_iter().try_for_each(|beat| self.set_period(beat))?;
        }
        Ok(())
    }

    /// A line above the header is passed over only if it can be neither a firing nor a word on a cycle.
    fn is_title(&self, line: &str) -> bool {
        let is_on_cycle = ["period", "round"].iter().any(|word| line.to_lowercase().contains(word));
        let mut words = line.split(SIGNS).chain(line.split_whitespace());
        !is_on_cycle && !words.any(|word| self.directory.knows(word.trim_matches([' ', '"'])))
    }

    fn header(&self, line: &'a str) -> Result<Header, ReadError> {
        let signs = SIGNS.into_iter().map(Separator::Sign);
        let header = signs.chain([Separator::Blanks]).find_map(|separator| {
            let cells = self.cells(line, separator).ok()?;
            let column = |heading: &str| cells.iter().position(|cell| cell.text.eq_ignore_ascii_case(heading));
            let transition = column("id").or(column("transition"))?;
            Some(Header { separator, start: column("start")?, transition, beat: column("repeats_after") })
        });
        header.ok_or_else(|| {
            let error =
                self.error("missing-column", "a schedule starts with a header that has `start` and `transition`", line);
            error.with_hint("give what `lfs-tool schedule` prints, with or without --json")
        })
    }

    fn cells(&self, line: &'a str, separator: Separator) -> Result<Vec<Word<'a>>, ReadError> {
        if separator != Separator::Blanks {
            return Ok(separator.cut(line, self.directory).cells);
        }
        let (mut scanner, mut cells) = (Scanner::new(self.source, line, self.directory), Vec::new());
        loop {
            scanner.skip_blanks();
            match scanner.word(char::is_whitespace)? {
                word if word.raw.is_empty() => return Ok(cells),
                word => cells.push(word),
            }
        }
    }
}
