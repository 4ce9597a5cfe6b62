//! Any bytes as a schedule.

#![no_main]

use lfs_formats::{Source, parse_schedule, write_schedule};
use lfs_formats_fuzz::{awkward_net, source};
use lfs_net::{replay_cycle, replay_schedule};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (Some(source), net) = (source(bytes), awkward_net()) else { return };
    let Ok(schedule) = parse_schedule(&source, &net) else { return };
    let _ = replay_schedule(&net, net.initial_marking(), &schedule.firings);
    if let Some((period, _)) = schedule.cycle {
        let _ = replay_cycle(&net, net.initial_marking(), &schedule.firings, period);
    }
    let written = Source::from_text("written", write_schedule(&schedule, &net));
    assert_eq!(parse_schedule(&written, &net).ok(), Some(schedule));
});
