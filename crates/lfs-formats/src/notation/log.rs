//! A sequence as a table with a row for each firing: a plan, or the event log of one case.

use super::cells::{Row, Separator};
use super::columns::Columns;
use super::entries::Word;
use super::heading::{ACTIVITY_WORDS, MOST_TITLES, NODE_WORDS, STEP_WORDS, heads_nodes, is_one_of, mentions, words};
use super::measure::{COUNTS, Claim, heads_row_numbers};
use super::number::{counts_up, is_numeric};
use super::rows::{self, LONGEST_ROW};
use super::steps::Steps;
use super::table::{is_subheader, missing_name};
use crate::error::quoted;
use crate::{ReadError, Source};

const CASE_WORDS: &[&str] = &["case", "caseid", "casenr", "trace", "instance", "variant", "session", "run", "fall"];
const CLOCK_WORDS: &[&str] = &["timestamp", "start", "time", "date", "datetime", "end", "complete"];
const RESOURCE_WORDS: &[&str] =
    &["resource", "machine", "station", "user", "worker", "operator", "role", "group", "org"];

/// The columns are told from so many rows. The rest are only streamed, since there may be millions.
const SAMPLE: usize = 200;

/// Reads the source as a table; none unless it has a header above a column of transitions.
pub(super) fn in_text(source: &Source, steps: &mut Steps) -> Option<Result<(), ReadError>> {
    let directory = steps.directory;
    let lines = rows::lines(source.text(), directory);
    let top: Vec<_> = lines.clone().take(MOST_TITLES + 2).take_while(|line| line.len() <= LONGEST_ROW).collect();
    let separator = Separator::of(top.iter().rev().copied(), directory);
    let is_heading =
        |text: &str| [NODE_WORDS, ACTIVITY_WORDS, STEP_WORDS, CASE_WORDS].iter().any(|all| is_one_of(text, all));
    let is_title = |row: &Row| {
        !row.filled().any(|text| directory.knows(text) && !is_heading(text) && !mentions(text, CLOCK_WORDS))
    };
    let titles = top.iter().map(|line| separator.cut(line, directory)).take_while(is_title).enumerate();
    let headers = titles.filter(|(_, row)| row.width() > 1 && !row.filled().any(is_numeric) && !row.line.contains('^'));
    let rated = headers.map(|(at, row)| {
        (
            row.filled().map(|text| 2 * usize::from(is_heading(text)) + usize::from(heads_nodes(text))).sum::<usize>(),
            at,
            row,
        )
    });
    let (_, at, mut header) = rated.filter(|&(rating, ..)| rating > 0).max_by_key(|&(rating, at, _)| (rating, at))?;
    let cut = move |line: &'_ str| {
        separator.cut(&source.text()[source.span_of(line)][..line.floor_char_boundary(LONGEST_ROW)], directory)
    };
    let mut rows = lines.skip(at + 1).map(cut).skip_while(|row| is_subheader(row) && is_title(row)).peekable();
    header.indent_to(rows.peek()?);
    read(source, &header, rows, separator.is_blank(), steps)
}

/// Reads the rows below `header`; none unless they are a table of steps. Where only `blanks` part the cells, it takes
/// more to tell one from a title above running text.
pub(super) fn read<'a>(
    source: &Source,
    header: &Row,
    mut rows: impl Iterator<Item = Row<'a>>,
    blanks: bool,
    steps: &mut Steps,
) -> Option<Result<(), ReadError>> {
    let directory = steps.directory;
    let sample: Vec<_> = rows.by_ref().take(SAMPLE).collect();
    let first = sample.first()?;
    let columns = Columns { header, rows: &sample.iter().collect::<Vec<_>>() };
    let candidates = columns
        .all()
        .filter(|&column| !heads_cases(columns.heading(column)) && !heads_lifecycle(columns.heading(column)));
    let names = match columns.names(candidates, directory) {
        Ok(names) => names?,
        Err(error) => {
            return columns
                .all()
                .any(|column| !blanks && heads_nodes(columns.heading(column)))
                .then(|| Err(error.at(source.span_of(first.line))));
        }
    };
    let mut order = Order::of(columns, names);
    let runs_on = (header.width()..first.width()).any(|column| blanks || directory.knows_word(first.text(column)));
    let is_all_nodes = first.filled().all(|text| directory.knows(text));
    let is_headed = !blanks && heads_nodes(columns.heading(names));
    if runs_on
        || first.line.contains('^') && !is_headed
        || !(is_headed || (order.is_given(columns, names) && !is_all_nodes))
    {
        return None;
    }
    if let Some(counts) = order.counts(columns, names) {
        let message =
            format!("this may be a sequence, or a vector with its counts under {}", quoted(columns.heading(counts)));
        return Some(Err(ReadError::new("ambiguous-column", message)
            .with_hint("give counts with --counts; a sequence has a row for each firing, and no such column")
            .at(source.span_of(first.line))));
    }
    Some(sample.into_iter().chain(rows).try_for_each(|row| {
        order.check(source, header, &row)?;
        steps.push(row.cells.get(names).ok_or_else(|| missing_name(source, &row))?)
    }))
}

fn heads_cases(heading: &str) -> bool {
    let is_other = mentions(heading, CLOCK_WORDS) || mentions(heading, &["step", "position", "index"]);
    mentions(heading, CASE_WORDS) && !is_other && !mentions(heading, &["transition", "activity"])
}

fn heads_lifecycle(heading: &str) -> bool {
    mentions(heading, &["lifecycle"])
}

/// The columns that show whether the rows are one sequence, in its order. Each has the cell that it last held.
struct Order {
    /// Those that may not change.
    cases: Vec<(usize, String)>,
    lifecycle: Option<(usize, String)>,
    step: Option<(usize, Option<u64>)>,
    /// Those of the times that have not gone back yet. One must be left.
    clocks: Vec<(usize, String)>,
}

impl Order {
    fn of(columns: Columns, names: usize) -> Self {
        let others = || columns.all().filter(move |&column| column != names);
        let is_log = is_one_of(columns.heading(names), ACTIVITY_WORDS);
        let repeats = |column| {
            columns
                .texts(column)
                .enumerate()
                .any(|(row, text)| !text.is_empty() && columns.texts(column).take(row).any(|above| above == text))
        };
        // A log may call its cases anything: patient, order id, ticket.
        let may_be_case = |column: usize| {
            let heading = columns.heading(column);
            let is_id = words(heading).count() > 1
                && mentions(heading, &["id"])
                && !mentions(heading, &NODE_WORDS[1..])
                && !mentions(heading, ACTIVITY_WORDS);
            let is_first = is_log && column < names && !heads_nodes(heading) && !mentions(heading, CLOCK_WORDS);
            (is_id || is_first) && !mentions(heading, RESOURCE_WORDS) && repeats(column)
        };
        let is_case = |&column: &usize| heads_cases(columns.heading(column)) || may_be_case(column);
        let is_step = |column: &usize| {
            mentions(columns.heading(*column), STEP_WORDS)
                && !is_case(column)
                && (!is_log || columns.holds_numbers(*column))
        };
        let is_clock = |&column: &usize| {
            let heading = columns.heading(column);
            mentions(heading, CLOCK_WORDS)
                && (columns.texts(column).all(is_iso_date)
                    || (mentions(heading, &CLOCK_WORDS[..2])
                        && columns.texts(column).all(|text| text.parse::<f64>().is_ok())))
        };
        let fresh = |column| (column, String::new());
        Self {
            cases: others().filter(is_case).map(fresh).collect(),
            lifecycle: others().find(|&column| heads_lifecycle(columns.heading(column))).map(fresh),
            step: others().find(is_step).map(|column| (column, None)),
            clocks: others().filter(is_clock).map(fresh).collect(),
        }
    }

    /// Whether a column says that the rows are events.
    fn is_given(&self, columns: Columns, names: usize) -> bool {
        let is_index = |column| heads_row_numbers(columns.heading(column)) && counts_up(columns.texts(column));
        !self.cases.is_empty() || !self.clocks.is_empty() || (0..names).any(is_index)
    }

    /// A column that makes the table a vector. Reading its names alone would hide the mistake.
    fn counts(&self, columns: Columns, names: usize) -> Option<usize> {
        let is_events = self.is_given(columns, names) || self.step.is_some();
        let is_plain = !is_events && !mentions(columns.heading(names), NODE_WORDS);
        let is_case = |column| self.cases.iter().any(|&(case, _)| case == column);
        let numbers =
            columns.all().filter(|&column| column != names && columns.holds_numbers(column) && !is_case(column));
        numbers.filter(|&column| column > names || !counts_up(columns.texts(column))).find(|&column| {
            match COUNTS.claim(columns.heading(column)) {
                Claim::Own | Claim::Settled => true,
                Claim::Vague => self.cases.is_empty() && self.clocks.is_empty(),
                Claim::Unknown => is_plain,
                Claim::Foreign | Claim::Aside => false,
            }
        })
    }

    fn check(&mut self, source: &Source, header: &Row, row: &Row) -> Result<(), ReadError> {
        let at = |error: ReadError, cell: &Word| error.at(source.span_of(cell.raw));
        for (column, case) in &mut self.cases {
            if let Some(cell) = row.get(*column).filter(|cell| changes(case, &cell.text)) {
                let (heading, cases) = (quoted(header.text(*column)), [quoted(case), quoted(&cell.text)].join(" and "));
                return Err(at(more_than_one(&format!("the column {heading} has {cases}")), cell));
            }
        }
        if let Some((column, stage)) = &mut self.lifecycle
            && let Some(cell) = row.get(*column).filter(|cell| changes(stage, &cell.text.to_lowercase()))
        {
            return Err(at(two_stages(stage, &cell.text), cell));
        }
        if let Some((column, last)) = &mut self.step
            && let Some(cell) = row.cells.get(*column)
            && last.replace(cell.number(source)?) >= *last
        {
            let error = ReadError::new("unsorted-steps", "the steps are not numbered in rising order");
            return Err(at(error.with_hint("sort the rows by their step, and keep those of one case"), cell));
        }
        let Some(&(column, _)) = self.clocks.first() else { return Ok(()) };
        self.clocks.retain_mut(|(column, last)| {
            let now = row.text(*column);
            let is_later = match (last.parse::<f64>(), now.parse::<f64>()) {
                (Ok(last), Ok(now)) => last <= now,
                _ => !is_iso_date(now) || last.get(..19).unwrap_or(last) <= now,
            };
            now.clone_into(last);
            is_later
        });
        if self.clocks.is_empty() {
            let message = format!(
                "the order may be that of the rows or that of {}, which goes back here",
                quoted(header.text(column))
            );
            let error =
                ReadError::new("unsorted-steps", message).with_hint("sort the rows by time, or remove that column");
            return Err(error.at(source.span_of(row.line)));
        }
        Ok(())
    }
}

/// Remembers the first text, and says whether a later one differs.
pub(super) fn changes(first: &mut String, text: &str) -> bool {
    if first.is_empty() {
        first.push_str(text);
    }
    first != text
}

/// Whether `text` starts as `2024-01-31` does, and so sorts as text.
fn is_iso_date(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', _, _, _, b'-' | b'/', _, _, b'-' | b'/', _, _, ..])
}

/// Several lists, or lines, where one trace is expected.
pub(super) fn several_cases() -> ReadError {
    more_than_one("another seems to start here")
}

pub(super) fn more_than_one(evidence: &str) -> ReadError {
    ReadError::new("several-cases", format!("this may be a log of several cases, and not one sequence: {evidence}"))
        .with_hint("each case starts from the initial marking, so check one at a time")
}

pub(super) fn two_stages(first: &str, second: &str) -> ReadError {
    let stages = [quoted(first), quoted(second)].join(" and ");
    ReadError::new(
        "ambiguous-column",
        format!("the log has {stages} events: a firing may be each event, or one of a pair"),
    )
    .with_hint("keep only the events that stand for firings, such as those that complete")
}
