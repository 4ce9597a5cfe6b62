//! Tables on instances that have an order: YWLFS beside `auto`, and how time grows.

use anyhow::Result;
use fastrand::Rng;

use super::instance::Instance;
use super::runner::{Run, Runner, Verdict};

/// Makes an instance with so many transitions.
type Family = fn(usize, &mut Rng) -> Instance;

/// The experiment of 1993: its numbers of nets and their sizes, with X = k·1.
pub(super) fn papers_table(runner: &Runner, rng: &mut Rng) -> Result<()> {
    println!("| nets | k | YWLFS finds | its mean length | `auto` finds | `auto`'s time over YWLFS's |");
    println!("| --- | --- | --- | --- | --- | --- |");
    for (kind, how_many, fewest, layers) in [("state machines", 600, 9, 0.0), ("general nets", 127, 13, 0.5)] {
        let nets: Vec<_> =
            (0..how_many).map(|_| Instance::tight(rng.usize(fewest..=97), layers, rng).with_pools(rng)).collect();
        for k in 1..=3 {
            let [ywlfs, auto] = compare(runner, &nets, k)?;
            println!(
                "| {how_many} {kind} | {k} | {:.0}% | {:.2} | {:.0}% | {:.2} |",
                ywlfs.percent_found(),
                ywlfs.mean_length(),
                auto.percent_found(),
                auto.seconds() / ywlfs.seconds()
            );
        }
    }
    Ok(())
}

/// Denser general nets, up to a hundred times the paper's size.
pub(super) fn tight_nets(runner: &Runner, rng: &mut Rng) -> Result<()> {
    println!("| transitions | YWLFS finds | its mean length | `auto` finds | its mean length | its mean time |");
    println!("| --- | --- | --- | --- | --- | --- |");
    for size in [100, 1000, 10_000] {
        let nets: Vec<_> = (0..10).map(|_| Instance::tight(size, 1.0, rng)).collect();
        let [ywlfs, auto] = compare(runner, &nets, 1)?;
        println!(
            "| {size} | {:.0}% | {:.2} | {:.0}% | {:.2} | {:.3} s |",
            ywlfs.percent_found(),
            ywlfs.mean_length(),
            auto.percent_found(),
            auto.mean_length(),
            auto.seconds() / nets.len() as f64
        );
    }
    Ok(())
}

/// Time as the net grows tenfold, and as the counts grow by a factor of 10^12.
pub(super) fn scaling(runner: &Runner, rng: &mut Rng) -> Result<()> {
    println!("| net | 30,000 transitions | 300,000, over that | 300 with X times 10^12, over X |");
    println!("| --- | --- | --- | --- |");
    let families: [(&str, Family); 3] = [
        ("state machine", Instance::tour),
        ("marked graph", Instance::conveyor),
        ("shared machines", Instance::job_ring),
    ];
    for (name, family) in families {
        let mut seconds = |size, k| runner.best_time(&family(size, &mut rng.fork()).question(k));
        let (small, large) = (seconds(30_000, 1)?, seconds(300_000, 1)?);
        let vast = seconds(300, 1_000_000_000_000)? / seconds(300, 1)?;
        println!("| {name} | {small:.3} s | {:.1} | {vast:.1} |", large / small);
    }
    Ok(())
}

/// YWLFS and `auto` take turns on each net, so that both meet the same machine.
fn compare(runner: &Runner, nets: &[Instance], k: u64) -> Result<[Tally; 2]> {
    let mut tallies = [Tally(Vec::new()), Tally(Vec::new())];
    for net in nets {
        let question = net.question(k);
        for (tally, method) in tallies.iter_mut().zip(["ywlfs", "auto"]) {
            tally.0.push(runner.solve(&question, &["--method", method], 1)?);
        }
    }
    Ok(tallies)
}

struct Tally(Vec<Run>);

impl Tally {
    fn percent_found(&self) -> f64 {
        100.0 * self.0.iter().filter(|run| run.verdict == Verdict::Found).count() as f64 / self.0.len() as f64
    }

    fn mean_length(&self) -> f64 {
        self.0.iter().map(|run| run.share_fired).sum::<f64>() / self.0.len() as f64
    }

    fn seconds(&self) -> f64 {
        self.0.iter().map(|run| run.seconds).sum()
    }
}
