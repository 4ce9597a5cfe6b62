//! Any text as the body of a file of LoLA, of Woflan and of GreatSPN, so that each input reaches all three parsers.

#![no_main]

use lfs_formats::Source;
use lfs_formats_fuzz::{read_small, write_back};

libfuzzer_sys::fuzz_target!(|body: &str| {
    for text in [format!("PLACE p, {body}"), format!("place p; {body}"), format!("<project>{body}</project>")] {
        if let Some(model) = read_small(&Source::from_text("fuzzed", text)) {
            write_back(&model);
        }
    }
});
