//! The arguments of `analyze`.

use lfs_api::{Error, Outcome, analyze};

use crate::args::{Common, Solver, with_vectors};
use crate::job::{Call, Job, Plan};

pub(super) const EXAMPLES: &str = with_vectors!(
    "\
Examples:
  lfs-tool analyze model.pnml
  lfs-tool analyze model.pnml --counts '*=2,ship=1' --svg model.svg

The exit status is 0 whenever there is a report, whatever the verdict."
);

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// How often each transition fires [default: those in the file, else the way to its final marking, else a tour]
    #[arg(long, value_name = "VECTOR", allow_negative_numbers = true)]
    counts: Option<String>,
    #[command(flatten)]
    solver: Solver,
    #[command(flatten)]
    common: Common,
    /// Draw X and δ even if the net is unsound, unbounded or can deadlock
    #[arg(long, help_heading = "Pictures")]
    draw_order: bool,
}

pub(super) fn run(call: Call, args: &Args) -> Result<Outcome, Error> {
    let plan = Plan { lists_files: true, ..Plan::searching(&args.counts, &args.solver.search) };
    let job = Job::open(call, &args.common, plan)?;
    let mut request = analyze::Request::default();
    request.counts = job.input(&args.counts)?;
    request.solver = args.solver.request();
    request.draw_order = args.draw_order;
    job.run(analyze::run, &request)
}
