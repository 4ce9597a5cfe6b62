//! Any bytes as a firing sequence or a trace.

#![no_main]

use lfs_formats::{Source, parse_sequence, write_sequence};
use lfs_formats_fuzz::{awkward_net, source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (Some(source), net) = (source(bytes), awkward_net()) else { return };
    let _ = lfs_formats::parse_trace(&source, &net);
    let Ok(sequence) = parse_sequence(&source, &net) else { return };
    let _ = lfs_net::replay(&net, net.initial_marking(), &sequence);
    let written = Source::from_text("written", write_sequence(&sequence, &net));
    assert_eq!(parse_sequence(&written, &net).ok(), Some(sequence));
});
