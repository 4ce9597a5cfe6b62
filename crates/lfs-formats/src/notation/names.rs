//! Writes nodes, vectors and sequences as text that reads back the same and is safe on a terminal.

use std::borrow::Cow;

use lfs_net::{Counts, Marking, Net, NodeId, Sequence, Step};

use super::directory::{Directory, Kind};
use super::scanner::{bare_length, closing_quote, ends_word};

/// The text that stands for each node of a net in vectors and sequences.
#[derive(Debug)]
pub struct Names<'a> {
    places: Directory<'a>,
    transitions: Directory<'a>,
}

impl<'a> Names<'a> {
    /// Costs nothing until a name is asked for.
    pub fn new(net: &'a Net) -> Self {
        Self { places: Directory::new(net, Kind::Place), transitions: Directory::new(net, Kind::Transition) }
    }

    /// The node's name if no other node of its kind answers to it, else its id. It is in quotes if it needs them, with
    /// control characters escaped.
    pub fn get(&self, node: impl Into<NodeId>) -> Cow<'a, str> {
        let spelling = match node.into() {
            NodeId::Place(place) => self.places.spelling(place.index()),
            NodeId::Transition(transition) => self.transitions.spelling(transition.index()),
        };
        if can_stand_bare(spelling) { spelling.into() } else { in_quotes(spelling).into() }
    }
}

/// Writes `t1=2,t4=1`, or `0` if nothing fires. [`parse_counts`](crate::parse_counts) reads it back.
pub fn write_counts(counts: &Counts, net: &Net) -> String {
    write_entries(net, counts.nonzero())
}

/// Writes `p1=2,p4=1`, or `0` if there are no tokens. [`parse_marking`](crate::parse_marking) reads it back.
pub fn write_marking(marking: &Marking, net: &Net) -> String {
    write_entries(net, marking.nonzero())
}

fn write_entries(net: &Net, entries: impl Iterator<Item = (impl Into<NodeId>, u64)>) -> String {
    let names = Names::new(net);
    let pairs: Vec<_> = entries.map(|(node, value)| format!("{}={value}", names.get(node))).collect();
    if pairs.is_empty() { "0".to_owned() } else { pairs.join(",") }
}

/// Writes `t1 (t2 t3)^5 t4` on one line, without a line end. [`parse_sequence`](crate::parse_sequence) reads it back.
pub fn write_sequence(sequence: &Sequence, net: &Net) -> String {
    write_sequences(std::slice::from_ref(sequence), net)
}

/// Writes each sequence on a line of its own, without a last line end.
pub fn write_sequences(sequences: &[Sequence], net: &Net) -> String {
    let spelled = vec![None; net.transitions().len()];
    let mut writer = SequenceWriter { names: Names::new(net), spelled, text: String::new() };
    for sequence in sequences {
        writer.steps(sequence);
        writer.text.push('\n');
    }
    writer.text.pop();
    writer.text
}

struct SequenceWriter<'a> {
    names: Names<'a>,
    spelled: Vec<Option<Cow<'a, str>>>,
    text: String,
}

impl SequenceWriter<'_> {
    fn steps(&mut self, sequence: &Sequence) {
        for (position, step) in sequence.steps().iter().enumerate() {
            if position > 0 {
                self.text.push(' ');
            }
            match step {
                Step::Fire(transition) => {
                    let name = self.spelled[transition.index()].get_or_insert_with(|| self.names.get(*transition));
                    self.text.push_str(name);
                }
                Step::Repeat { times, body } => {
                    self.text.push('(');
                    self.steps(body);
                    self.text.push_str(")^");
                    self.text.push_str(&times.to_string());
                }
            }
        }
    }
}

fn can_stand_bare(text: &str) -> bool {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return !text.is_empty();
    }
    let starts_well = |first| closing_quote(first).is_none() && !matches!(first, '#' | '*' | '[');
    text.chars().next().is_some_and(starts_well)
        && !text.contains(|c: char| c.is_whitespace() || is_hidden(c) || matches!(c, '"' | '^' | '='))
        && bare_length(text, ends_word) == text.len()
}

fn in_quotes(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => quoted.extend(c.escape_default()),
            _ if is_hidden(c) => quoted.extend(c.escape_unicode()),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// Characters that a terminal obeys, that cannot be seen, or that reorder the text around them.
fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
}
