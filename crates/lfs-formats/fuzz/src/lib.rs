//! What the fuzz targets share.

use lfs_formats::{Format, Limits, Model, ReadOptions, Source, read, write};
use lfs_net::{ArcKind, Net, NetBuilder, Node};

/// The bytes as a file, if they can be decoded.
pub fn source(bytes: &[u8]) -> Option<Source> {
    Source::from_bytes("fuzzed", bytes, &limits()).ok()
}

/// Reads a net with limits that keep each run short.
pub fn read_small(source: &Source) -> Option<Model> {
    let mut options = ReadOptions::default();
    options.limits = limits();
    read(source, &options).ok()
}

/// Panics unless what each writer makes of the net reads back at the same size.
pub fn write_back(model: &Model) {
    let has_capacities = model.net.places().any(|place| model.net.capacity(place).is_some());
    for &format in Format::ALL {
        let Ok(written) = write(&model.net, model.counts.as_ref(), format) else { continue };
        let again = read(&Source::from_text("written", written.text), &ReadOptions::default()).expect("our own file");
        assert_eq!(again.net.transitions().len(), model.net.transitions().len(), "{format:?}");
        assert!(has_capacities || again.net.size() == model.net.size(), "{format:?}");
    }
}

fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.bytes, limits.unfolding) = (1 << 20, 500);
    limits
}

/// A ring whose names need quotes, differ only in case, are shared, or look like numbers.
pub fn awkward_net() -> Net {
    let names = [("a", ""), ("b", "A"), ("c", "x y"), ("d", "x y"), ("e", "Eat(p,1)"), ("1", "é\"*"), ("g", "a")];
    let mut builder = NetBuilder::new();
    let places = names.map(|(id, name)| builder.add_place(Node::new(id).named(name), 1));
    for (rank, (id, name)) in names.into_iter().enumerate() {
        let transition = builder.add_transition(Node::new(id).named(name));
        builder.add_arc(ArcKind::Input, places[rank], transition, 1);
        builder.add_arc(ArcKind::Output, places[(rank + 1) % places.len()], transition, 1 + rank as u64 % 2);
    }
    builder.build().expect("the ring is a valid net")
}
