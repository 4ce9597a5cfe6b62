//! The arguments of `schedule`.

use std::path::PathBuf;

use lfs_api::{Error, Format, Outcome, Output, schedule};

use crate::args::{Common, Times, values, with_vectors};
use crate::job::{Call, Job, Plan};

pub(super) const EXAMPLES: &str = with_vectors!(
    "\
Examples:
  lfs-tool schedule shop.pnml --counts 1 --durations @times.csv --html shop.html
  lfs-tool schedule cell.pnml --target 'done=5,robot=1' --csv plan.csv
  lfs-tool schedule line.pnml --cyclic --svg gantt.svg

A firing takes its tokens when it starts, and gives them when it ends. A self-loop with one token is a machine.
A time is whole, or like 2.5 or 7/2. --svg draws a Gantt chart, and --html plays it beside the net."
);

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// How often each transition fires: X [default: as `analyze` chooses it]
    #[arg(long, value_name = "VECTOR", allow_negative_numbers = true)]
    counts: Option<String>,
    /// Reach this marking, or one that meets conditions such as 'done>=5', by the quickest routes
    #[arg(long, value_name = "VECTOR", allow_negative_numbers = true, conflicts_with_all = ["counts", "cyclic"])]
    target: Option<String>,
    /// Repeat X for ever, at the shortest period
    #[arg(long)]
    cyclic: bool,
    #[command(flatten)]
    times: Times,
    /// Save the schedule for a spreadsheet; - for standard output, in place of the report
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// The most that the search may remember [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    memory: Option<usize>,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(call: Call, args: &Args) -> Result<Outcome, Error> {
    let values = args.counts.iter().chain(&args.target).chain(args.times.values()).collect();
    let outputs = Output::of("--csv", &args.csv, Format::Csv).into_iter().collect();
    let job = Job::open(call, &args.common, Plan { values, outputs, memory: args.memory, ..Plan::default() })?;
    let mut request = schedule::Request::default();
    request.counts = job.input(&args.counts)?;
    request.target = job.input(&args.target)?;
    request.durations = job.input(&args.times.durations)?;
    request.holds = job.input(&args.times.holds)?;
    request.cyclic = args.cyclic;
    job.run(schedule::run, &request)
}
