use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use lfs_formats::{Limits, Source, parse_counts, parse_sequence};

use crate::{shop, source};

fn limits(bytes: u64) -> Limits {
    let mut limits = Limits::default();
    limits.bytes = bytes;
    limits
}

#[test]
fn steps_have_a_limit_in_every_form() {
    // A repeat counts as several steps, so few are needed.
    let (limits, net) = (limits(8 << 20), shop());
    for (open, step, close) in
        [("", "t1^2 ", ""), ("", "((((((((t1))))))))", ""), ("[", r#"{"repeat":2,"sequence":["t1"]},"#, r#""t1"]"#)]
    {
        let read = |steps| {
            let text = format!("{open}{}{close}", step.repeat(steps));
            parse_sequence(&Source::from_bytes("input", text, &limits).unwrap(), &net).map_err(|error| error.code())
        };
        assert!(read(1000).is_ok());
        assert_eq!(read(180_000), Err("sequence-too-long"));
    }
}

#[test]
fn a_list_may_unzip_to_less_than_a_net() {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(&b"t1 ".repeat(1 << 19)).unwrap();
    let (packed, limits) = (encoder.finish().unwrap(), limits(8 << 20));
    assert!(Source::from_bytes("input", packed.clone(), &limits).is_ok());
    assert_eq!(Source::from_bytes("input", packed, &limits.for_lists()).unwrap_err().code(), "file-too-large");
}

#[test]
fn a_vector_is_limited_by_its_net() {
    for piece in ["1,1,1,1,1,1,1,1\n", "t1,", "[[1],"] {
        let text = piece.repeat((2 << 20) / piece.len());
        assert_eq!(parse_counts(&source(&text), &shop()).unwrap_err().code(), "file-too-large");
    }
}
