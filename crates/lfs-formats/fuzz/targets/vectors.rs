//! Any bytes as counts, a marking, conditions, times and a list of places.

#![no_main]

use lfs_formats::{Source, parse_counts, parse_marking, parse_places, write_counts, write_marking};
use lfs_formats_fuzz::{awkward_net, source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (Some(source), net) = (source(bytes), awkward_net()) else { return };
    if let Ok(counts) = parse_counts(&source, &net) {
        assert_eq!(parse_counts(&Source::from_text("written", write_counts(&counts, &net)), &net).ok(), Some(counts));
    }
    if let Ok(marking) = parse_marking(&source, &net) {
        assert_eq!(
            parse_marking(&Source::from_text("written", write_marking(&marking, &net)), &net).ok(),
            Some(marking)
        );
    }
    let _ = parse_places(&source, &net);
    let _ = lfs_formats::parse_open_counts(&source, &net);
    let _ = lfs_formats::parse_open_marking(&source, &net);
    let _ = lfs_formats::parse_durations(&source, &net);
});
