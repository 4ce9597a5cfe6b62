//! Reading and writing place/transition nets.

mod doubts;
mod editors;
mod errors;
mod greatspn;
mod lola;
mod pipe;
mod pnml;
mod properties;
mod source;
mod times;
mod tina;
mod woflan;
mod writing;

use std::path::PathBuf;

use lfs_formats::{Limits, Model, ReadError, ReadOptions, Source, read};
use lfs_net::{Net, Node, PlaceId};

fn try_read(text: &str) -> Result<Model, ReadError> {
    read(&Source::from_text("test", text), &ReadOptions::default())
}

#[track_caller]
fn model(text: &str) -> Model {
    try_read(text).unwrap()
}

#[track_caller]
fn refusal(text: &str) -> ReadError {
    try_read(text).map(|model| describe(&model.net)).unwrap_err()
}

/// `spot` is a line and a column.
#[track_caller]
fn refused_at(text: &str, code: &str, spot: (usize, usize)) {
    let error = refusal(text);
    let location = error.location().unwrap();
    assert_eq!((error.code(), (location.line(), location.column())), (code, spot), "{text}");
}

/// The labels of the silent transitions.
fn silent(net: &Net) -> Vec<&str> {
    net.transitions().map(|transition| net.node(transition)).filter(|node| node.is_silent()).map(Node::label).collect()
}

fn fixture_path(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "../../fixtures/editors", name].iter().collect()
}

fn fixture(name: &str) -> Source {
    Source::from_path(fixture_path(name), &Limits::default()).unwrap()
}

/// A standard document round the content of its page.
fn page(content: &str) -> String {
    format!("<pnml><net id='n'><page id='g'>\n{content}\n</page></net></pnml>")
}

/// All that decides what can fire, by the nodes' labels: `p=3/5` has capacity 5, and `p<2` is an inhibitor.
fn describe(net: &Net) -> String {
    let list = |arcs: &[(PlaceId, u64)], sign: &str| -> String {
        let arc = |&(place, weight): &(PlaceId, u64)| match (sign, weight) {
            ("*", 1) => format!(" {}", net.node(place).label()),
            _ => format!(" {}{sign}{weight}", net.node(place).label()),
        };
        let mut arcs: Vec<_> = arcs.iter().map(arc).collect();
        arcs.sort();
        arcs.concat()
    };
    let places = net.places().map(|place| {
        let capacity = net.capacity(place).map_or(String::new(), |capacity| format!("/{capacity}"));
        format!("{}={}{capacity}", net.node(place).label(), net.initial_marking()[place])
    });
    let transitions = net.transitions().map(|t| {
        let (inputs, inhibitors, outputs) =
            (list(net.inputs(t), "*"), list(net.inhibitors(t), "<"), list(net.outputs(t), "*"));
        format!("{}:{inputs}{inhibitors} ->{outputs}", net.node(t).label())
    });
    places.chain(transitions).collect::<Vec<_>>().join(", ")
}

#[track_caller]
fn reads_as(text: &str, expected: &str) {
    assert_eq!(describe(&model(text).net), expected);
}

/// The codes of the notes, with `!` before those that affect firing.
fn codes(notes: &[lfs_formats::Note]) -> String {
    let codes: Vec<_> =
        notes.iter().map(|note| format!("{}{}", if note.affects_firing { "!" } else { "" }, note.code)).collect();
    codes.join(" ")
}
