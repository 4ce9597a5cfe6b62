//! Shops at random, and how close `schedule` comes to its own lower bound on them.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde_json::Value;
use tempfile::TempDir;

const SHOPS_OF_A_KIND: usize = 5;

/// A net in TINA's notation, its times, and the options that ask its question.
#[derive(Default)]
struct Shop {
    net: String,
    durations: String,
    holds: String,
    question: Vec<String>,
    steps: usize,
}

type Kind = fn(&mut Rng) -> Shop;

pub(super) fn table(binary: &Path, rng: &mut Rng) -> Result<()> {
    let kinds: [(&str, u32, Kind); 7] = [
        ("job shop, 10 × 10", 3, |rng| job_shop(10, 10, false, rng)),
        ("job shop, 20 × 15", 3, |rng| job_shop(20, 15, false, rng)),
        ("job shop, 100 × 100", 1, |rng| job_shop(100, 100, false, rng)),
        ("three machines to choose from, 15 × 8", 3, |rng| flexible(15, 8, rng)),
        ("no buffers, 10 × 5", 3, |rng| blocking(10, 5, rng)),
        ("project, 40 tasks on 4 pools", 3, |rng| project(40, 4, rng)),
        ("cyclic, 10 × 10 with 11 pallets a job", 3, |rng| job_shop(10, 10, true, rng)),
    ];
    println!("| shops | timeout | proved best | mean gap to the bound | mean time |");
    println!("| --- | --- | --- | --- | --- |");
    for (name, timeout, kind) in kinds {
        let runs = (0..SHOPS_OF_A_KIND).map(|_| kind(rng).run(binary, timeout)).collect::<Result<Vec<_>>>()?;
        let proved = runs.iter().filter(|&&(gap, _)| gap == 0.0).count();
        let mean = |of: fn(&(f64, f64)) -> f64| runs.iter().map(of).sum::<f64>() / runs.len() as f64;
        let (gap, seconds) = (100.0 * mean(|run| run.0), mean(|run| run.1));
        println!("| {name} | {timeout} s | {proved} of {SHOPS_OF_A_KIND} | {gap:.1}% | {seconds:.2} s |");
    }
    Ok(())
}

impl Shop {
    fn asking(question: &[&str]) -> Self {
        Self { question: question.iter().map(|&word| word.to_owned()).collect(), ..Self::default() }
    }

    fn mark(&mut self, place: &str, tokens: usize) {
        _ = writeln!(self.net, "pl {place} ({tokens})");
    }

    fn step(&mut self, takes: &str, gives: &str, duration: u32) {
        self.steps += 1;
        _ = writeln!(self.net, "tr t{} {takes} -> {gives}", self.steps);
        _ = writeln!(self.durations, "t{}={duration}", self.steps);
    }

    fn machines(&mut self, count: usize) -> Vec<String> {
        let machines: Vec<_> = (0..count).map(|machine| format!("m{machine}")).collect();
        machines.iter().for_each(|machine| self.mark(machine, 1));
        machines
    }

    /// How far the result is above its bound, and the seconds that the process took.
    fn run(&self, binary: &Path, timeout: u32) -> Result<(f64, f64)> {
        let folder = TempDir::new()?;
        let holds = format!("*=0\n{}", self.holds);
        for (name, text) in [("shop.net", &self.net), ("durations", &self.durations), ("holds", &holds)] {
            fs::write(folder.path().join(name), text)?;
        }
        let mut command = Command::new(binary);
        command.current_dir(&folder).args(["schedule", "shop.net", "--durations", "@durations", "--holds", "@holds"]);
        command.args(&self.question).args(["--json", "--timeout", &timeout.to_string()]);
        let start = Instant::now();
        let output = command.output()?;
        let seconds = start.elapsed().as_secs_f64();
        ensure!(output.status.success(), "schedule ended with {}", output.status);
        let answer: Value = serde_json::from_slice(&output.stdout)?;
        let length = time(answer.get("makespan").unwrap_or(&answer["period"]))?;
        Ok((length / time(&answer["lower_bound"])? - 1.0, seconds))
    }
}

fn time(value: &Value) -> Result<f64> {
    let fraction = || {
        let (above, below) = value.as_str()?.split_once('/')?;
        Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?)
    };
    value.as_f64().or_else(fraction).context("the answer lacks a time")
}

/// Each job visits each machine once, in an order of its own, as in Taillard's benchmarks (1993).
fn job_shop(jobs: usize, machines: usize, is_cyclic: bool, rng: &mut Rng) -> Shop {
    let mut shop = Shop::asking(if is_cyclic { &["--counts", "1", "--cyclic"] } else { &["--counts", "1"] });
    let mut route = shop.machines(machines);
    for job in 0..jobs {
        rng.shuffle(&mut route);
        shop.mark(&format!("j{job}_0"), if is_cyclic { machines + 1 } else { 1 });
        for (stage, machine) in route.iter().enumerate() {
            let next = if is_cyclic { (stage + 1) % machines } else { stage + 1 };
            shop.step(&format!("j{job}_{stage} {machine}"), &format!("j{job}_{next} {machine}"), rng.u32(1..=99));
        }
    }
    shop
}

fn flexible(jobs: usize, machines: usize, rng: &mut Rng) -> Shop {
    let mut shop = Shop::asking(&["--target"]);
    let mut choice = shop.machines(machines);
    for job in 0..jobs {
        shop.mark(&format!("j{job}_0"), 1);
        for stage in 0..machines {
            rng.shuffle(&mut choice);
            for machine in &choice[..3] {
                shop.step(
                    &format!("j{job}_{stage} {machine}"),
                    &format!("j{job}_{} {machine}", stage + 1),
                    rng.u32(1..=20),
                );
            }
        }
    }
    let marked = choice.into_iter().chain((0..jobs).map(|job| format!("j{job}_{machines}")));
    shop.question.push(marked.map(|place| format!("{place}=1")).collect::<Vec<_>>().join(","));
    shop
}

/// A job keeps its machine until it has the next.
fn blocking(jobs: usize, machines: usize, rng: &mut Rng) -> Shop {
    let mut shop = Shop::asking(&["--counts", "1"]);
    let mut route = shop.machines(machines);
    for job in 0..jobs {
        rng.shuffle(&mut route);
        shop.mark(&format!("j{job}_0"), 1);
        let mut held = "";
        for (stage, machine) in (1..).zip(&route) {
            shop.step(&format!("j{job}_{} {machine}", stage - 1), &format!("j{job}_{stage} {held}"), 0);
            _ = writeln!(shop.holds, "j{job}_{stage}={}", rng.u32(1..=99));
            held = machine;
        }
        shop.step(&format!("j{job}_{machines}"), held, 0);
    }
    shop
}

/// Each task follows up to two earlier ones, and needs a part of each pool.
fn project(tasks: usize, pools: usize, rng: &mut Rng) -> Shop {
    let mut shop = Shop::asking(&["--counts", "1"]);
    (0..pools).for_each(|pool| shop.mark(&format!("r{pool}"), 24));
    let links: Vec<_> = (3..tasks).flat_map(|task| [(rng.usize(..task), task), (rng.usize(..task), task)]).collect();
    for task in 0..tasks {
        let needs: Vec<_> = (0..pools).map(|pool| format!("r{pool}*{}", rng.u32(1..=10))).collect();
        let arcs = |end: fn(&(usize, usize)) -> usize| {
            let own =
                links.iter().enumerate().filter(|(_, link)| end(link) == task).map(|(link, _)| format!("l{link}"));
            own.chain(needs.iter().cloned()).collect::<Vec<_>>().join(" ")
        };
        shop.step(&arcs(|link| link.1), &arcs(|link| link.0), rng.u32(1..=10));
    }
    shop
}
