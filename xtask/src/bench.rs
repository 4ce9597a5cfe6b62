//! Times the release binary, as whole processes, on generated instances. Prints tables in Markdown.

mod instance;
mod planted;
mod runner;
mod runs;
mod search;
mod shops;
mod solvable;
mod trades;

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use fastrand::Rng;

use self::runner::Runner;
use crate::cargo::Metadata;

#[derive(Debug, Args)]
pub(crate) struct Options {
    /// The tables to print [default: all]
    tables: Vec<Table>,
    /// The nets for random runs, in any format that the command reads
    #[arg(long, value_name = "FOLDER", default_value = "fixtures")]
    nets: PathBuf,
    /// Seeds the generators
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The cargo profile to build with
    #[arg(long, default_value = "release")]
    profile: String,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Table {
    /// The experiment of 1993
    Paper,
    /// Larger nets with few tokens
    Tight,
    /// Time as nets and counts grow
    Scaling,
    /// Instances near the border between "found" and "impossible", and their certificates
    Hard,
    /// The counts of random runs on the nets of a folder
    Runs,
    /// The search without each of its strategies
    Strategies,
    /// Schedules
    Shops,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let binary = Metadata::load()?.build(&options.profile)?;
    let runner = Runner::new(binary.clone())?;
    for table in if options.tables.is_empty() { Table::value_variants() } else { &options.tables } {
        // A table has the same instances whichever others are printed.
        let rng = &mut Rng::with_seed(options.seed);
        match table {
            Table::Paper => solvable::papers_table(&runner, rng),
            Table::Tight => solvable::tight_nets(&runner, rng),
            Table::Scaling => solvable::scaling(&runner, rng),
            Table::Hard => search::hard(&runner, rng),
            Table::Runs => search::runs(&runner, &options.nets, rng),
            Table::Strategies => search::strategies(&runner, &options.nets, rng),
            Table::Shops => shops::table(&binary, rng),
        }?;
        println!();
    }
    Ok(())
}
