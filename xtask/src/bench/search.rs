//! Tables on what the search decides in a second, and what each of its strategies adds.

use std::path::Path;

use anyhow::Result;
use fastrand::Rng;
use lfs_solve::STRATEGIES;

use super::instance::Instance;
use super::runner::{Question, Run, Runner, Verdict};
use super::runs;
use super::trades::{TRADES, Trade};

const OF_A_SIZE: usize = 8;

pub(super) fn hard(runner: &Runner, rng: &mut Rng) -> Result<()> {
    println!("| trade | sizes | found | impossible | unknown | PAR-2 | certified | mean time to check |");
    println!("| --- | --- | --- | --- | --- | --- | --- | --- |");
    for trade in &TRADES {
        let questions = of_trade(trade, rng);
        let runs = solve_all(runner, &questions, &[])?;
        let refuted = questions.iter().zip(&runs).filter(|(_, run)| run.verdict == Verdict::Impossible);
        let checks = refuted.map(|(question, _)| runner.certify(question, 1)).collect::<Result<Vec<_>>>()?;
        let checks: Vec<_> = checks.into_iter().flatten().collect();
        let [found, impossible, unknown] =
            [Verdict::Found, Verdict::Impossible, Verdict::Unknown].map(|verdict| count(&runs, verdict));
        println!(
            "| {} | {} to {} | {found} | {impossible} | {unknown} | {:.3} s | {} | {:.3} s |",
            trade.name,
            trade.sizes[0],
            trade.sizes[2],
            par2(&runs),
            checks.len(),
            checks.iter().fold(0.0, |sum, seconds| sum + seconds) / checks.len().max(1) as f64
        );
    }
    Ok(())
}

pub(super) fn runs(runner: &Runner, folder: &Path, rng: &mut Rng) -> Result<()> {
    let (names, questions): (Vec<_>, Vec<_>) = runs::on_nets_in(folder, rng)?.into_iter().unzip();
    let runs = solve_all(runner, &questions, &[])?;
    let open = names.into_iter().zip(&runs).filter(|(_, run)| run.verdict == Verdict::Unknown);
    let open: Vec<_> = open.map(|(name, _)| name).collect();
    println!("| runs | found | PAR-2 | left open, with their firings |\n| --- | --- | --- | --- |");
    println!("| {} | {} | {:.3} s | {} |", runs.len(), count(&runs, Verdict::Found), par2(&runs), open.join(", "));
    Ok(())
}

/// A cell has the instances that are left open, and PAR-2 over that of the whole search.
pub(super) fn strategies(runner: &Runner, folder: &Path, rng: &mut Rng) -> Result<()> {
    let hard = TRADES.iter().flat_map(|trade| of_trade(trade, rng)).collect();
    let mut tight = |size, k| (0..OF_A_SIZE).map(|_| Instance::tight(size, 1.0, rng).question(k)).collect::<Vec<_>>();
    let tight = [(100, 1), (1000, 1), (3000, 1), (100, 100), (1000, 100)].into_iter().flat_map(|it| tight(it.0, it.1));
    let families: [Vec<_>; 3] =
        [hard, tight.collect(), runs::on_nets_in(folder, rng)?.into_iter().map(|run| run.1).collect()];
    let [hard, tight, runs] = families.each_ref().map(Vec::len);
    println!("| without | {hard} hard | {tight} tight | {runs} runs |\n| --- | --- | --- | --- |");
    let mut wholes = [None; 3];
    for without in [None].into_iter().chain(STRATEGIES.iter().map(Some)) {
        let options = without.map_or_else(Vec::new, |&name| vec!["--without", name]);
        print!("| {} |", without.unwrap_or(&"nothing"));
        for (questions, whole) in families.iter().zip(&mut wholes) {
            let runs = solve_all(runner, questions, &options)?;
            print!(" {}, {:.2} |", count(&runs, Verdict::Unknown), par2(&runs) / *whole.get_or_insert(par2(&runs)));
        }
        println!();
    }
    Ok(())
}

fn of_trade(trade: &Trade, rng: &mut Rng) -> Vec<Question> {
    trade.sizes.repeat(OF_A_SIZE).into_iter().map(|size| (trade.make)(size, rng).question(1)).collect()
}

fn solve_all(runner: &Runner, questions: &[Question], options: &[&str]) -> Result<Vec<Run>> {
    questions.iter().map(|question| runner.solve(question, options, 1)).collect()
}

fn count(runs: &[Run], verdict: Verdict) -> usize {
    runs.iter().filter(|run| run.verdict == verdict).count()
}

/// The mean time, in which an instance that is left open counts as twice the timeout.
fn par2(runs: &[Run]) -> f64 {
    runs.iter().map(|run| if run.verdict == Verdict::Unknown { 2.0 } else { run.seconds }).sum::<f64>()
        / runs.len() as f64
}
