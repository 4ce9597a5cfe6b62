//! Any text as the parts of a workbook. Form feeds separate the parts, and each starts with a line that is its name.

#![no_main]

use std::io::{Cursor, Write};

use lfs_formats::{parse_counts, parse_durations, parse_trace};
use lfs_formats_fuzz::{awkward_net, source};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

// libFuzzer's hook would also stop at the panics of calamine, which the reader turns into errors.
libfuzzer_sys::fuzz_target!(init: drop(std::panic::take_hook()), |text: &str| {
    let (Some(source), net) = (zipped(text).and_then(|bytes| source(&bytes)), awkward_net()) else { return };
    let _ = (parse_counts(&source, &net), parse_durations(&source, &net), parse_trace(&source, &net));
});

fn zipped(text: &str) -> Option<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in text.split('\x0c').filter_map(|part| part.split_once('\n')) {
        archive.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).ok()?;
        archive.write_all(content.as_bytes()).ok()?;
    }
    Some(archive.finish().ok()?.into_inner())
}
