//! Reads a net, finds an order that fires each transition once, and prints the picture as SVG.
//!
//! `cargo run --example solve_and_draw -- fixtures/fig1.pnml > fig1.svg`

use std::io::Write;

use lfs_draw::{Annotation, Picture};
use lfs_formats::{Limits, ReadOptions, Source, read, write_sequence};
use lfs_net::Counts;
use lfs_solve::{Options, solve};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: solve_and_draw MODEL")?;
    let net = read(&Source::from_path(path, &Limits::default())?, &ReadOptions::default())?.net;

    let counts = Counts::filled(net.transitions().len(), 1);
    let solution = solve(&net, net.initial_marking(), &counts, &Options::default())?;
    writeln!(std::io::stderr(), "{:?}: {}", solution.verdict, write_sequence(&solution.sequence, &net))?;

    let mut annotation = Annotation::default();
    (annotation.counts, annotation.sequence) = (Some(counts), Some(solution.sequence));
    Ok(std::io::stdout().write_all(Picture::new(&net, &annotation).svg().as_bytes())?)
}
