//! The command line, with a file for each command. Help, man page and completions all come from these definitions.

mod analyze;
mod behaviour;
mod check;
mod convert;
mod generate;
mod info;
mod invariants;
mod min_marking;
mod reach;
mod schedule;
mod solve;

use std::time::Instant;

use clap::{Parser, Subcommand};
use lfs_api::{Error, Outcome};

use crate::args::Run;
use crate::job::Call;

const OVERVIEW: &str = "\
Examples:
  lfs-tool analyze model.pnml --html model.html
  lfs-tool solve model.pnml --counts 'cut=2,drill=1'

X says how often each transition is to fire. δ is a legal order of those firings.

Exit status:
  0  found, legal, done
  1  proved impossible, not legal
  2  bad usage or input
  3  undecided: time ran out, or YWLFS got stuck";

/// Finds an order in which the transitions of a Petri net can fire, or the reason that there is none
#[derive(Debug, Parser)]
#[command(name = "lfs-tool", version, max_term_width = 120, after_help = OVERVIEW)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    pub(crate) run: Run,
}

// Deferred, so that a run builds the options of one command only.
#[derive(Debug, Subcommand)]
#[command(defer = true)]
enum Command {
    /// Everything at once: behaviour, size, classes, invariants, firing counts X and an order δ
    #[command(alias = "analyse", after_help = analyze::EXAMPLES)]
    Analyze(analyze::Args),
    /// Can the net deadlock? Is it live, bounded, sound?
    #[command(alias = "behavior", after_help = behaviour::EXAMPLES)]
    Behaviour(behaviour::Args),
    /// What is this net? Its size, its classes, and what the import left out
    #[command(after_help = info::EXAMPLES)]
    Info(info::Args),
    /// In which order can each transition fire as often as X says?
    #[command(after_help = solve::EXAMPLES)]
    Solve(solve::Args),
    /// When should each firing start, so that all is done soonest, or a cycle repeats fastest?
    #[command(after_help = schedule::EXAMPLES)]
    Schedule(schedule::Args),
    /// Is this order legal, and where does it end?
    #[command(after_help = check::EXAMPLES)]
    Check(check::Args),
    /// Write the net for another editor, or as a picture
    #[command(after_help = convert::EXAMPLES)]
    Convert(convert::Args),
    /// List the minimal T- and P-invariants
    #[command(after_help = invariants::EXAMPLES)]
    Invariants(invariants::Args),
    /// Can this marking be reached, and how?
    #[command(after_help = reach::EXAMPLES)]
    Reach(reach::Args),
    /// What are the fewest tokens on which X can fire?
    #[command(after_help = min_marking::EXAMPLES)]
    MinMarking(min_marking::Args),
    /// Print the man page, or completions for a shell
    #[command(after_help = generate::EXAMPLES)]
    Generate(generate::Args),
}

pub(crate) fn run(cli: &Cli, started: Instant) -> Result<Outcome, Error> {
    let call = Call { run: &cli.run, started };
    match &cli.command {
        Command::Analyze(args) => analyze::run(call, args),
        Command::Behaviour(args) => behaviour::run(call, args),
        Command::Info(args) => info::run(call, args),
        Command::Solve(args) => solve::run(call, args),
        Command::Schedule(args) => schedule::run(call, args),
        Command::Check(args) => check::run(call, args),
        Command::Convert(args) => convert::run(call, args),
        Command::Invariants(args) => invariants::run(call, args),
        Command::Reach(args) => reach::run(call, args),
        Command::MinMarking(args) => min_marking::run(call, args),
        Command::Generate(args) => generate::run(call, args),
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_definitions_are_consistent() {
        super::Cli::command().debug_assert();
    }
}
