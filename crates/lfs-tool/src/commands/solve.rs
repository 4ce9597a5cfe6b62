//! The arguments of `solve`.

use lfs_api::{Error, Outcome, solve};

use crate::args::{Common, Solver, with_vectors};
use crate::job::{Call, Job, Plan};

pub(super) const EXAMPLES: &str = with_vectors!(
    "\
Examples:
  lfs-tool solve model.pnml --counts 'cut=2,drill=1' > order.txt
  lfs-tool solve model.pnml --counts 1 --method ywlfs --explain

Standard output gets δ alone, as `check` reads it; short of all of X, the longest legal sequence met."
);

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// How often each transition fires: X [default: the counts stored in the file]
    #[arg(long, value_name = "VECTOR", allow_negative_numbers = true)]
    counts: Option<String>,
    #[command(flatten)]
    solver: Solver,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(call: Call, args: &Args) -> Result<Outcome, Error> {
    let job = Job::open(call, &args.common, Plan::searching(&args.counts, &args.solver.search))?;
    let mut request = solve::Request::default();
    request.counts = job.input(&args.counts)?;
    request.solver = args.solver.request();
    job.run(solve::run, &request)
}
