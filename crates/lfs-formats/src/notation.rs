//! Vectors, firing sequences and lists of places as text: what users type, save from a spreadsheet or get from us.

mod directory;
mod entries;
mod heading;
mod index;
mod json;
mod names;
mod number;
mod rows;
mod scanner;
mod scn;
mod sequence;
mod table;
mod vector;

use lfs_net::{Counts, Marking, Net, PlaceId, Sequence};

use self::directory::{Directory, Kind};
pub use self::names::{Names, write_counts, write_marking, write_sequence};
use self::scanner::Scanner;
pub use self::scn::{MAX_SCN_FIRINGS, ScnTooLong, write_scn, write_scn_for};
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
/// | `t1 2` on each line | a table as text, CSV or TSV, with or without a header |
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
    let entries = vector::parse(source, &Directory::new(net, Kind::Transition));
    entries.map(Counts::from).map_err(|error| error.located(source))
}

/// Reads a marking in any form of [`parse_counts`]; JSON may hold it under `marking`. It must keep to the capacities.
pub fn parse_marking(source: &Source, net: &Net) -> Result<Marking, ReadError> {
    let entries = vector::parse(source, &Directory::new(net, Kind::Place));
    let marking = Marking::from(entries.map_err(|error| error.located(source))?);
    net.check_marking(&marking).map_err(|error| ReadError::from(error).located(source))?;
    Ok(marking)
}

/// Reads a firing sequence: names between spaces, commas or line ends, with `(t1 t2)^1000` for repeats; a TINA `.scn`
/// file; or JSON that holds it under `sequence`.
pub fn parse_sequence(source: &Source, net: &Net) -> Result<Sequence, ReadError> {
    sequence::parse(source, &Directory::new(net, Kind::Transition)).map_err(|error| error.located(source))
}

/// Reads names of places between spaces, commas or line ends; `*` stands for all. The result is sorted, each place once.
pub fn parse_places(source: &Source, net: &Net) -> Result<Vec<PlaceId>, ReadError> {
    list_places(source, &Directory::new(net, Kind::Place)).map_err(|error| error.located(source))
}

fn list_places(source: &Source, directory: &Directory) -> Result<Vec<PlaceId>, ReadError> {
    let (_, body) = heading::split_off_titles(source, directory);
    let mut scanner = Scanner::new(source, body, directory);
    let (mut listed, mut all) = (vec![false; directory.len()], false);
    while scanner.skip_gap().is_some() {
        if scanner.eat('*') {
            all = true;
        } else {
            listed[scanner.node()?] = true;
        }
    }
    Ok((0..directory.len()).filter(|&index| all || listed[index]).map(PlaceId::new).collect())
}
