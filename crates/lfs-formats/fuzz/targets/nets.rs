//! Any bytes as a net; what is read must survive each writer.

#![no_main]

use lfs_formats_fuzz::{read_small, source, write_back};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(model) = source(bytes).and_then(|source| read_small(&source)) {
        write_back(&model);
    }
});
