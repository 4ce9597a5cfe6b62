//! Coloured nets, from the file to the unfolding.

mod cpn;
mod cpn_file;
mod fixtures;
mod ml;
mod mutations;
mod occurring;
mod symmetric;
mod times;

use lfs_formats::{Model, ReadError, ReadOptions, Source, read};
use lfs_net::{Net, PlaceId};

fn try_load(text: &str) -> Result<Model, ReadError> {
    let mut options = ReadOptions::default();
    // The bounds on evaluation follow this one.
    options.limits.unfolding = 1000;
    read(&Source::from_text("model", text), &options)
}

fn load(text: &str) -> Model {
    try_load(text).unwrap_or_else(|error| panic!("{error}"))
}

/// The code and the message.
fn refusal(text: &str) -> String {
    let error = try_load(text).expect_err("the net should be refused");
    format!("{}: {error}", error.code())
}

/// Places by name, as in `2 Stock(nut) + Idle`.
fn tokens(net: &Net, tokens: impl IntoIterator<Item = (PlaceId, u64)>) -> String {
    let show = |(place, count)| match count {
        1 => net.node(place).label().to_owned(),
        _ => format!("{count} {}", net.node(place).label()),
    };
    tokens.into_iter().filter(|(_, count)| *count > 0).map(show).collect::<Vec<_>>().join(" + ")
}

fn marking(net: &Net) -> String {
    tokens(net, net.places().map(|place| (place, net.initial_marking()[place])))
}

/// Each transition as `name: inputs -> outputs`, and then `unless inhibitors` if it has any.
fn rules(net: &Net) -> Vec<String> {
    let rule = |transition| {
        let sides = [net.inputs(transition), net.outputs(transition), net.inhibitors(transition)];
        let [inputs, outputs, inhibitors] = sides.map(|side| tokens(net, side.iter().copied()));
        let unless = if inhibitors.is_empty() { "" } else { " unless " };
        let rule = format!("{}: {inputs} -> {outputs}{unless}{inhibitors}", net.node(transition).label());
        rule.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    net.transitions().map(rule).collect()
}

fn transition_names(net: &Net) -> Vec<&str> {
    net.transitions().map(|transition| net.node(transition).label()).collect()
}

/// The codes of the notes, with a `!` after each warning.
fn notes(model: &Model) -> Vec<String> {
    model.notes.iter().map(|note| format!("{}{}", note.code, if note.affects_firing { "!" } else { "" })).collect()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
