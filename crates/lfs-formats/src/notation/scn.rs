//! TINA's `.scn` files, which its stepper plays: names between blanks. The reader of sequences takes them as they are.

use std::fmt::Display;

use foldhash::HashMap;
use lfs_net::{Net, Node, Sequence};
use miette::Diagnostic;

use crate::tina::braced;
use crate::{Dialect, Model, Note, Written};

/// The longest sequence that [`write_scn`] spells out.
pub const MAX_SCN_FIRINGS: u128 = 10_000_000;

/// Writes a sequence for TINA's stepper, one firing a line. Transitions go by their ids, as in the `.net` and `.ndr`
/// files that [`write`](crate::write()) makes.
pub fn write_scn(sequence: &Sequence, net: &Net) -> Result<String, ScnTooLong> {
    spell_out(sequence, net, Node::id)
}

/// The same for the very file that `model` was read from. In PNML, TINA knows a transition by its name.
pub fn write_scn_for(sequence: &Sequence, model: &Model) -> Result<Written, ScnTooLong> {
    use Dialect::{GreatSpn, Pnml, Prom, TinaPnml, Woped, Yasper};
    let net = &model.net;
    let has_names = net.transitions().any(|transition| net.node(transition).label() != net.node(transition).id());
    if !has_names || !matches!(model.dialect, Pnml | TinaPnml | GreatSpn | Prom | Woped | Yasper) {
        return Ok(Written { text: write_scn(sequence, net)?, notes: Vec::new() });
    }
    let (name, message): (fn(&Node) -> &str, _) = match names_tell_apart(net) {
        true => (Node::label, "the .scn file has the transitions' names, and plays in TINA on this PNML file"),
        false => (
            Node::id,
            "TINA goes by the transitions' names, which do not tell them apart: the .scn file has their ids, and \
             plays on the net as convert --to net or ndr writes it",
        ),
    };
    Ok(Written { text: spell_out(sequence, net, name)?, notes: vec![Note::remark("scn-names", message)] })
}

/// Whether each transition's name fits on a line, and is no other transition's name or id.
fn names_tell_apart(net: &Net) -> bool {
    let mut owners: HashMap<_, _> = net.transitions().map(|owner| (net.node(owner).id(), owner)).collect();
    net.transitions().all(|transition| {
        let name = net.node(transition).label();
        !name.contains(char::is_control) && *owners.entry(name).or_insert(transition) == transition
    })
}

fn spell_out(sequence: &Sequence, net: &Net, name: fn(&Node) -> &str) -> Result<String, ScnTooLong> {
    let firings = sequence.length();
    if firings > MAX_SCN_FIRINGS {
        return Err(ScnTooLong { firings });
    }
    let lines: Vec<_> = net.transitions().map(|transition| braced(name(net.node(transition))) + "\n").collect();
    Ok(sequence.firings().map(|transition| lines[transition.index()].as_str()).collect())
}

/// A `.scn` file has no repeats, and the sequence is too long to spell out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a .scn file has no repeats, and {firings} firings are more than the limit of {MAX_SCN_FIRINGS}")]
#[non_exhaustive]
pub struct ScnTooLong {
    /// The sequence's length.
    pub firings: u128,
}

impl Diagnostic for ScnTooLong {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new("sequence-too-long"))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new("save the sequence as text or JSON, which keep its repeats folded"))
    }
}
