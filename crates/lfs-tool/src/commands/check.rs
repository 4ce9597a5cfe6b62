//! The arguments of `check`.

use std::path::PathBuf;

use lfs_api::{Error, Format, Outcome, Output, check, check_proof};

use crate::args::{Common, Times, with_vectors};
use crate::job::{Call, Job, Plan};

pub(super) const EXAMPLES: &str = with_vectors!(
    "\
Examples:
  lfs-tool check model.pnml --sequence 'start (cut drill)^1000 \"pack up\"'
  lfs-tool check model.pnml --sequence @order.txt --counts 'cut=2,drill=1' --html order.html
  lfs-tool check model.pnml --counts @week.csv --proof why-not.txt
  lfs-tool check shop.pnml --schedule @plan.txt --durations @times.csv

A sequence's file may hold such text, the output of `solve --json`, a TINA .scn, or a table or log of one case.
A trace of labels is legal if some reading of it is, and that reading is printed."
);

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The order to check: names, with (a b)^3 for repeats, or @FILE
    #[arg(long, required_unless_present_any = ["proof", "schedule"], conflicts_with_all = ["durations", "holds"])]
    sequence: Option<String>,
    /// In its place: a certificate from `solve --proof`, to check that the counts have no order
    #[arg(long, value_name = "FILE", conflicts_with_all = ["sequence", "scn", "exact", "durations", "holds"])]
    proof: Option<String>,
    /// Or the schedule to check: @FILE with what `schedule` prints, with or without --json
    #[arg(long, conflicts_with_all = ["sequence", "proof", "single_round", "exact", "scn"])]
    schedule: Option<String>,
    #[command(flatten)]
    times: Times,
    /// Also check that each transition fires exactly this often
    #[arg(long, value_name = "VECTOR", allow_negative_numbers = true)]
    counts: Option<String>,
    /// Also check that each transition's firings are consecutive
    #[arg(long)]
    single_round: bool,
    /// Fill in no silent transitions, and choose among no equal labels
    #[arg(long)]
    exact: bool,
    /// Save the sequence for TINA's stepper
    #[arg(long, value_name = "FILE")]
    scn: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(call: Call, args: &Args) -> Result<Outcome, Error> {
    if let Some(path) = &args.proof {
        return run_on_proof(call, args, &format!("@{}", path.strip_prefix('@').unwrap_or(path)));
    }
    let values = args.counts.iter().chain(&args.sequence).chain(&args.schedule).chain(args.times.values()).collect();
    let outputs = Output::of("--scn", &args.scn, Format::Scn).into_iter().collect();
    let job = Job::open(call, &args.common, Plan { values, outputs, ..Plan::default() })?;
    let mut request = check::Request::default();
    request.sequence = job.input(&args.sequence)?;
    request.schedule = job.input(&args.schedule)?;
    request.durations = job.input(&args.times.durations)?;
    request.holds = job.input(&args.times.holds)?;
    request.counts = job.input(&args.counts)?;
    request.single_round = args.single_round;
    request.exact = args.exact;
    job.run(check::run, &request)
}

fn run_on_proof(call: Call, args: &Args, proof: &String) -> Result<Outcome, Error> {
    let values = args.counts.iter().chain([proof]).collect();
    let job = Job::open(call, &args.common, Plan { values, ..Plan::default() })?;
    let mut request = check_proof::Request::default();
    request.proof = job.input([proof])?;
    request.counts = job.input(&args.counts)?;
    request.single_round = args.single_round;
    job.run(check_proof::run, &request)
}
