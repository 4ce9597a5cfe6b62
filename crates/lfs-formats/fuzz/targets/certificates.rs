//! Any text as a certificate. None may be accepted for counts that have an order.

#![no_main]

use std::sync::LazyLock;

use lfs_formats::{ReadOptions, Source, parse_sequence, read};
use lfs_net::{Budget, Counts, Net, PlaceId, replay};

/// The net of the seeds, in which the two trains block each other.
const CROSSING: &str = include_str!("../../../../fixtures/written-by-0.2/certificates/crossing.net");

/// Additions to it that let the trains pass, each with such an order.
const WAYS_OUT: [(&str, &str); 3] = [
    ("pl middle (1)", "east_enters west_enters east_leaves west_leaves"),
    ("pl right (1)", "east_enters east_leaves west_enters west_leaves"),
    (
        "pl east_0 (1)\npl right (2)\ntr west_enters east_1?-1 ->\ntr west_leaves left -> left*2",
        "(east_enters east_leaves)^2 west_enters west_leaves",
    ),
];

static SOLVABLE: LazyLock<[(Net, Counts); 3]> = LazyLock::new(|| {
    WAYS_OUT.map(|(addition, order)| {
        let mut builder = net(addition).to_builder();
        builder.set_capacity(PlaceId::new(2), Some(2));
        let net = builder.build().expect("a net");
        let order = parse_sequence(&Source::from_text("order", order), &net).expect("a sequence");
        replay(&net, net.initial_marking(), &order).expect("a legal order");
        let counts = order.counts(&net).expect("small counts");
        (net, counts)
    })
});

static BLOCKED: LazyLock<Net> = LazyLock::new(|| net(""));

libfuzzer_sys::fuzz_target!(|text: &str| {
    let check = |net: &Net, counts: &Counts, single_round| {
        lfs_proof::check(net, net.initial_marking(), counts, single_round, text, &Budget::unlimited())
    };
    for (times, single_round) in [(1, false), (3, true), (u64::MAX, false), (u64::MAX, true)] {
        let _ = check(&BLOCKED, &Counts::filled(4, times), single_round);
    }
    assert!(SOLVABLE.iter().all(|(net, counts)| check(net, counts, false).is_err()));
});

fn net(addition: &str) -> Net {
    read(&Source::from_text("crossing.net", format!("{CROSSING}{addition}")), &ReadOptions::default())
        .expect("a net")
        .net
}
