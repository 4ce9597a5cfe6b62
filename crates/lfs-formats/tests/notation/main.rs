//! Tests of vectors and sequences as text.

mod conditions;
mod habits;
mod limits;
mod round_trip;
mod sequences;
mod times;
mod traces;
mod vectors;
mod workbooks;

use lfs_formats::{ReadError, Source};
use lfs_net::{Net, NetBuilder, Node};

/// Transitions with these ids and names, and places `p1` (capacity 5) and `p2`, named `free slots`.
fn net_of(transitions: &[(&str, &str)]) -> Net {
    let mut builder = NetBuilder::new();
    let bounded = builder.add_place(Node::new("p1"), 0);
    builder.set_capacity(bounded, Some(5));
    builder.add_place(Node::new("p2").named("free slots"), 0);
    for (id, name) in transitions {
        builder.add_transition(Node::new(id).named(name));
    }
    builder.build().unwrap()
}

fn laundry() -> Net {
    net_of(&[("t1", "wash"), ("t2", "hang up"), ("t3", "Send(a,b)"), ("t4", "")])
}

/// Its counts in most tests are 4, 2 and 3.
fn shop() -> Net {
    net_of(&[("t1", "cut"), ("t2", "spot weld"), ("t3", "polié")])
}

fn source(text: &str) -> Source {
    Source::from_text("input", text)
}

/// The code, and the line and column if there are any.
fn fault(error: &ReadError) -> String {
    let spot = error.location().map(|at| format!(" {}:{}", at.line(), at.column()));
    format!("{}{}", error.code(), spot.unwrap_or_default())
}
