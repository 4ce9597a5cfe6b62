use lfs_formats::{parse_sequence, parse_trace};
use lfs_net::{Net, NetBuilder, Node};

use crate::{fault, source};

fn door() -> Net {
    let mut builder = NetBuilder::new();
    for (id, name) in [("k1", "knock"), ("k2", "knock"), ("w", "wait"), ("go", ""), ("go2", "go")] {
        builder.add_transition(Node::new(id).named(name));
    }
    builder.add_transition(Node::new("skip").silent(true));
    builder.build().unwrap()
}

/// The ids that each step may be, and `+` if silent steps may be filled in.
fn readings(text: &str) -> String {
    let net = door();
    parse_trace(&source(text), &net).map_or_else(
        |error| fault(&error),
        |trace| {
            let step = |first| {
                let choices = trace.choices.get(&first).cloned().unwrap_or(vec![first]);
                choices.iter().map(|&choice| net.node(choice).id()).collect::<Vec<_>>().join("|")
            };
            trace
                .sequence
                .firings()
                .map(step)
                .chain(trace.omits_silent.then(|| "+".to_owned()))
                .collect::<Vec<_>>()
                .join(" ")
        },
    )
}

#[test]
fn a_label_stands_for_all_that_have_it() {
    assert_eq!(readings("knock wait knock^2"), "k1|k2 w k1|k2 k1|k2 +");
    assert_eq!(readings("k1 KNOCK"), "k1 k2|k1 +");
    assert_eq!(readings("wait go"), "w go|go2 +");
    assert_eq!(readings("k1 k2 knock"), "ambiguous-name 1:7");
    assert_eq!(parse_sequence(&source("knock"), &door()).unwrap_err().code(), "ambiguous-name");
}

#[test]
fn a_firing_sequence_leaves_nothing_open() {
    assert_eq!(readings("k1 w k2"), "k1 w k2");
    assert_eq!(readings("wait skip"), "w skip");
    assert_eq!(readings("go go2 skip"), "go go2 skip");
}
