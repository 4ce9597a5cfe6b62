//! Vectors, firing sequences and lists of places as text: what users type, save from a spreadsheet or get from us.
//!
//! A table is read in three steps: `cells` cuts its rows, `columns` tells which column holds what, and `directory` finds
//! the nodes. Workbooks, and what programs print, join at the first step that fits them.

mod cells;
mod columns;
mod conditions;
mod copies;
mod directory;
mod entries;
mod heading;
mod index;
mod json;
mod list;
mod literal;
mod log;
mod measure;
mod names;
mod number;
mod pairs;
mod rows;
mod running;
mod scanner;
mod schedule;
mod scn;
mod sequence;
mod sheets;
mod steps;
mod table;
mod terms;
mod turn;
mod vector;
mod xes;

use lfs_net::{Condition, Counts, Marking, Net, PlaceId, Sequence, Time, Trace, TransitionId};

use self::directory::{Directory, Kind};
use self::measure::Measure;
pub use self::names::{Names, write_counts, write_marking, write_sequence, write_sequences};
use self::number::Number;
use self::scanner::Scanner;
pub use self::schedule::{WrittenSchedule, parse_schedule, write_schedule};
pub use self::scn::{MAX_SCN_FIRINGS, ScnTooLong, write_scn, write_scn_for};
use self::steps::Steps;
use crate::{ReadError, Source};

/// How deep the repeats of a sequence may nest. Each level at least doubles a count, and counts have 64 bits.
pub const MAX_REPEAT_DEPTH: usize = 64;

/// Reads firing counts. A transition is given by its id, else by its name, else by either in another letter case.
///
/// | form | meaning |
/// | --- | --- |
/// | `t1=2,t4=1` | the rest are 0 |
/// | `*=1,t4=0` | `*` sets the rest |
/// | `3` | every entry is 3 |
/// | `1,1,0,2` or `[1 1 0 2]` | all entries, in the net's order |
/// | `{"t1": 2}` | a JSON object, or one that holds it under `counts` |
/// | `t1 2` on each line | a table as text, CSV, Markdown or a workbook, with or without a header |
/// | `{'t1': 2}`, `c(1, 1, 0, 2)` | what Python, NumPy, R and MATLAB print |
///
/// ```
/// use lfs_formats::{Source, parse_counts, write_counts};
/// use lfs_net::{NetBuilder, Node};
///
/// let mut builder = NetBuilder::new();
/// builder.add_transition(Node::new("t1").named("wash up"));
/// builder.add_transition(Node::new("t2").named("dry"));
/// let net = builder.build()?;
///
/// let counts = parse_counts(&Source::from_text("plan.csv", "task;count\r\nWash up;3.0\r\ndry;1\r\n"), &net)?;
/// assert_eq!(write_counts(&counts, &net), r#""wash up"=3,dry=1"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn parse_counts(source: &Source, net: &Net) -> Result<Counts, ReadError> {
    parse_vector(source, net, &measure::COUNTS).map(Counts::from)
}

/// Reads a marking in any form of [`parse_counts`]; JSON may hold it under `marking`. It must keep to the capacities.
pub fn parse_marking(source: &Source, net: &Net) -> Result<Marking, ReadError> {
    let marking = Marking::from(parse_vector(source, net, &measure::MARKING)?);
    net.check_marking(&marking).map_err(|error| ReadError::from(error).located(source))?;
    Ok(marking)
}

/// Reads a time for each transition, in any form of [`parse_counts`]. A time is whole, or like `2.5` or `7/2`. Its column
/// has a heading such as `duration`, `time` or `minutes`.
pub fn parse_durations(source: &Source, net: &Net) -> Result<Vec<Time>, ReadError> {
    parse_vector(source, net, &measure::DURATIONS)
}

/// Reads a time for each place, as [`parse_durations`] does for transitions.
pub fn parse_holds(source: &Source, net: &Net) -> Result<Vec<Time>, ReadError> {
    parse_vector(source, net, &measure::HOLDS)
}

fn parse_vector<N: Number>(source: &Source, net: &Net, measure: &Measure) -> Result<Vec<N>, ReadError> {
    let directory = Directory::new(net, measure.kind);
    sheets::read(source, &directory, |source| {
        vector::parse(source, &directory, measure).map_err(|error| match conditions::parse(source, &directory) {
            Some(Ok(_)) => ReadError::new("open-vector", "these are conditions, but here each entry needs its number")
                .with_hint("conditions go with --target and with `solve --counts`; `each Eat(*)=1` sets all copies"),
            _ => error,
        })
    })
}

/// One vector, or any that meets some conditions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Wanted<V, Id> {
    /// This vector.
    Exactly(V),
    /// Any vector that meets them all. The entries that none of them has are free.
    Meeting(Vec<Condition<Id>>),
}

/// Reads firing counts as [`parse_counts`] does, or conditions on them.
///
/// | form | meaning |
/// | --- | --- |
/// | `ship>=3, scrap=0`, `a+b<=1` | the rest are free |
/// | `ship=3, *=?` | the same for equalities alone |
/// | `Take(*)>=2` | the sum over all copies of a coloured node |
pub fn parse_open_counts(source: &Source, net: &Net) -> Result<Wanted<Counts, TransitionId>, ReadError> {
    parse_open(source, &Directory::new(net, Kind::Transition), TransitionId::new, || parse_counts(source, net))
}

/// Reads a marking as [`parse_marking`] does, or conditions on it in the forms of [`parse_open_counts`].
pub fn parse_open_marking(source: &Source, net: &Net) -> Result<Wanted<Marking, PlaceId>, ReadError> {
    parse_open(source, &Directory::new(net, Kind::Place), PlaceId::new, || parse_marking(source, net))
}

fn parse_open<V, Id: Copy>(
    source: &Source,
    directory: &Directory,
    id: fn(usize) -> Id,
    whole: impl FnOnce() -> Result<V, ReadError>,
) -> Result<Wanted<V, Id>, ReadError> {
    let with_ids = |it: Condition<usize>| Condition::new(it.nodes.into_iter().map(id).collect(), it.least, it.most);
    match conditions::parse(source, directory) {
        Some(Ok(conditions)) => Ok(Wanted::Meeting(conditions.into_iter().map(with_ids).collect())),
        Some(Err(error)) => whole().map(Wanted::Exactly).map_err(|_| error.located(source)),
        None => whole().map(Wanted::Exactly),
    }
}

/// Reads a firing sequence: names between spaces, commas, arrows or line ends, with `(t1 t2)^1000` for repeats; a TINA
/// `.scn` file; a table or an event log of one case; or JSON that holds it under `sequence`.
pub fn parse_sequence(source: &Source, net: &Net) -> Result<Sequence, ReadError> {
    parse_steps(source, net, false).map(|trace| trace.sequence)
}

/// Reads a trace in any form of [`parse_sequence`]. A label may fit several transitions. Silent ones count as left out,
/// unless a step names one or all steps are ids that are no labels.
pub fn parse_trace(source: &Source, net: &Net) -> Result<Trace, ReadError> {
    parse_steps(source, net, true)
}

fn parse_steps(source: &Source, net: &Net, is_trace: bool) -> Result<Trace, ReadError> {
    let directory = Directory::new(net, Kind::Transition);
    sheets::read(source, &directory, |source| {
        let mut steps = Steps::new(source, &directory, is_trace);
        sequence::parse(source, &mut steps)?;
        steps.finish()
    })
}

/// Reads names of places between spaces, commas or line ends, or a JSON list of them; `*` stands for all. The result
/// is sorted, each place once.
pub fn parse_places(source: &Source, net: &Net) -> Result<Vec<PlaceId>, ReadError> {
    let directory = Directory::new(net, Kind::Place);
    sheets::read(source, &directory, |source| list_places(source, &directory))
}

fn list_places(source: &Source, directory: &Directory) -> Result<Vec<PlaceId>, ReadError> {
    let (mut listed, mut all) = (vec![false; directory.len()], false);
    if let Ok(names) = serde_json::from_str::<Vec<String>>(source.text())
        && !directory.knows(source.text().trim())
    {
        for name in &names {
            listed[directory.find(name).ok_or_else(|| directory.miss(name).located(source))?] = true;
        }
    } else {
        let mut scanner = Scanner::new(source, heading::below_titles(source, directory), directory);
        while scanner.skip_gap().is_some() {
            if scanner.eat('*') {
                all = true;
            } else {
                listed[scanner.node()?] = true;
            }
        }
    }
    Ok((0..directory.len()).filter(|&index| all || listed[index]).map(PlaceId::new).collect())
}
