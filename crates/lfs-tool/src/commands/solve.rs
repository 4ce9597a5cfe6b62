//! The arguments of `solve`.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use lfs_api::{Error, Format, Outcome, Output, STRATEGIES, solve};

use crate::args::{Common, Solver, with_vectors};
use crate::job::{Call, Job, Plan};

pub(super) const EXAMPLES: &str = with_vectors!(
    "\
Examples:
  lfs-tool solve model.pnml --counts 'cut=2,drill=1' > order.txt
  lfs-tool solve model.pnml --counts 'ship=3,*=?' --orders 5
  lfs-tool solve model.pnml --counts 1 --method ywlfs --explain
  lfs-tool solve model.pnml --counts @week.csv --proof why-not.txt

Standard output gets δ alone, as `check` reads it; short of all of X, the longest legal sequence met."
);

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// How often each transition fires: X, or conditions such as 'ship>=3' [default: the counts stored in the file]
    #[arg(long, value_name = "VECTOR", allow_negative_numbers = true)]
    counts: Option<String>,
    /// List up to N different orders of X, one a line; 0 for all
    #[arg(long, value_name = "N")]
    orders: Option<usize>,
    #[command(flatten)]
    solver: Solver,
    /// If X cannot fire, save a certificate that `check` can judge
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// Show what each strategy of the search has done
    #[arg(long)]
    stats: bool,
    /// Search without these strategies, to measure their worth
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = PossibleValuesParser::new(STRATEGIES))]
    without: Vec<String>,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(call: Call, args: &Args) -> Result<Outcome, Error> {
    let mut plan = Plan::searching(&args.counts, &args.solver.search);
    plan.outputs.extend(Output::of("--proof", &args.proof, Format::Proof));
    let job = Job::open(call, &args.common, plan)?;
    let mut request = solve::Request::default();
    request.counts = job.input(&args.counts)?;
    request.orders = args.orders;
    request.solver = args.solver.request();
    (request.proof, request.stats, request.without) = (args.proof.is_some(), args.stats, args.without.clone());
    job.run(solve::run, &request)
}
