//! Seeded properties: writing loses nothing, and no damage to a file makes a reader panic.

use std::collections::BTreeSet;

use lfs_formats::{Format, Limits, ReadOptions, Source, read, write};
use lfs_net::{ArcKind, Net, NetBuilder, Node, PlaceId, Point, Sequence, TransitionId, replay};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::editors::FILES;
use crate::{describe, fixture, model};

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

fn point() -> impl Strategy<Value = Point> {
    (0..4000u16, 0..4000u16).prop_map(|(x, y)| Point { x: f64::from(x) / 4.0, y: f64::from(y) / 4.0 })
}

/// Pieces that mean something in one format or another.
fn name() -> impl Strategy<Value = String> {
    let pieces = [
        "a", "A", "7", "tr", "load", "<b>", "&lt;", "\"", "'", "{", "}", "\\", "#", "x y", "é", "倉", "]]>", ",", "->",
        "an", "/*", "SAFE",
    ];
    vec(select(pieces.to_vec()), 0..4).prop_map(|pieces| pieces.concat())
}

/// Ids are plain or awkward. Capacities come with small numbers, so that they bind.
fn nets(awkward_ids: bool, capacities: bool) -> impl Strategy<Value = Net> {
    let number = move || if capacities { (0..3u64).boxed() } else { prop_oneof![0..3u64, any::<u64>()].boxed() };
    let nodes = || vec((name(), name(), point(), number(), proptest::option::of(0..3u64)), 1..5);
    let kinds = select(vec![ArcKind::Input, ArcKind::Output, ArcKind::Inhibitor]);
    let arcs = vec((kinds, any::<Index>(), any::<Index>(), number(), proptest::option::of(point())), 0..10);
    (nodes(), nodes(), arcs).prop_filter_map("parallel arcs overflow", move |(places, transitions, arcs)| {
        let (mut builder, mut ids) = (NetBuilder::new(), BTreeSet::new());
        let mut node = |side: char, index: usize, id: &String, name: &str, position| {
            let id = if awkward_ids && ids.insert((side, id.clone())) { id.clone() } else { format!("{side}{index}") };
            Node::new(&id).named(name).at(Some(position))
        };
        for (index, (id, name, position, tokens, room)) in places.iter().enumerate() {
            let place = builder.add_place(node('p', index, id, name, *position), *tokens);
            builder.set_capacity(place, room.filter(|_| capacities).map(|room| tokens + room));
        }
        for (index, (id, name, position, ..)) in transitions.iter().enumerate() {
            builder.add_transition(node('t', index, id, name, *position));
        }
        for (kind, place, transition, weight, bend) in arcs {
            let (place, transition) =
                (PlaceId::new(place.index(places.len())), TransitionId::new(transition.index(transitions.len())));
            builder.add_arc(kind, place, transition, weight);
            builder.set_bends(kind, place, transition, bend.into_iter().collect());
        }
        builder.build().ok()
    })
}

/// The net after a trip through each format that can express it.
fn round_trips(net: &Net) -> impl Iterator<Item = (Format, Net)> {
    let heaviest = net.arcs().filter(|arc| arc.kind == ArcKind::Inhibitor).map(|arc| arc.weight).max().unwrap_or(0);
    let formats = Format::ALL.iter().filter(move |format| match format {
        Format::Pipe | Format::Prom => heaviest <= 1,
        Format::Lola => heaviest == 0,
        _ => true,
    });
    formats.map(|&format| (format, model(&write(net, None, format).unwrap().text).net))
}

fn nodes(net: &Net) -> impl Iterator<Item = &Node> {
    net.places().map(|place| net.node(place)).chain(net.transitions().map(|transition| net.node(transition)))
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn writing_and_reading_is_the_identity(net in nets(false, false)) {
        for (format, back) in round_trips(&net) {
            prop_assert!(format == Format::Lola || describe(&back) == describe(&net), "{}", format);
            prop_assert_eq!(back.initial_marking(), net.initial_marking());
            prop_assert!(back.arcs().eq(net.arcs()));
            prop_assert!(nodes(&back).map(Node::id).eq(nodes(&net).map(Node::id)));
            if format.has_positions() {
                prop_assert!(nodes(&back).map(Node::position).eq(nodes(&net).map(Node::position)));
                prop_assert!(net.arcs().all(|arc| back.bends(arc) == net.bends(arc)), "{}", format);
            }
        }
    }

    #[test]
    fn awkward_ids_leave_the_net_and_its_labels_as_they_are(net in nets(true, false)) {
        for (format, back) in round_trips(&net) {
            prop_assert!(back.arcs().eq(net.arcs()), "{}", format);
            prop_assert_eq!(back.initial_marking(), net.initial_marking());
            for (after, before) in nodes(&back).zip(nodes(&net)).filter(|(_, before)| !before.label().is_empty()) {
                prop_assert!(format == Format::Lola || after.label() == before.label(), "{}", format);
            }
        }
    }

    #[test]
    fn complement_places_allow_the_same_firings(net in nets(false, true), tries in vec(any::<Index>(), 20)) {
        for (format, back) in round_trips(&net) {
            let (mut marking, mut other) = (net.initial_marking().clone(), back.initial_marking().clone());
            for index in &tries {
                let step = Sequence::from_iter([TransitionId::new(index.index(net.transitions().len()))]);
                match (replay(&net, &marking, &step), replay(&back, &other, &step)) {
                    (Ok(next), Ok(other_next)) => (marking, other) = (next, other_next),
                    (ours, theirs) => prop_assert_eq!(ours.is_ok(), theirs.is_ok(), "{}", format),
                }
            }
        }
    }
}

const SPLINTERS: [&str; 20] = [
    "",
    "<",
    ">",
    "/",
    "&",
    "\"",
    "{",
    "}",
    "\\",
    "\n",
    " ",
    ",",
    "-",
    "?",
    "#",
    "é",
    "\0",
    "99999999999999999999",
    "<page>",
    "1e999",
];

proptest! {
    #![proptest_config(config(3000))]

    /// Cuts, and puts in a splinter or a piece of the file itself.
    #[test]
    fn a_damaged_file_is_refused_or_read_as_a_net_that_can_be_written(
        (file, ..) in select(FILES.to_vec()),
        edits in vec((any::<Index>(), 0..12usize, select(SPLINTERS.to_vec()), proptest::option::of(any::<Index>())), 1..4),
    ) {
        let mut bytes = fixture(file).text().as_bytes().to_vec();
        for (at, length, splinter, from) in edits {
            let range = |start: Index| start.index(bytes.len())..bytes.len().min(start.index(bytes.len()) + length);
            let (cut, piece) = (range(at), from.map_or(splinter.as_bytes(), |from| &bytes[range(from)]).to_vec());
            bytes.splice(cut, piece);
        }
        match Source::from_bytes(file, bytes, &Limits::default()).and_then(|source| read(&source, &ReadOptions::default())) {
            Ok(model) => prop_assert!(round_trips(&model.net).all(|(_, back)| back.arcs().eq(model.net.arcs()))),
            Err(error) => prop_assert!(error.file() == Some(file) && !error.message().contains(char::is_control)),
        }
    }
}
