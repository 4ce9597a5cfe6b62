//! The arguments of `min-marking`.

use std::path::PathBuf;

use lfs_api::{Error, Format, Outcome, Output, min_marking};

use crate::args::{Common, Search, values, with_vectors};
use crate::job::{Call, Job, Plan};

pub(super) const EXAMPLES: &str = with_vectors!(
    "\
Examples:
  lfs-tool min-marking model.pnml --counts 1
  lfs-tool min-marking model.pnml --counts 'mix=4,bake=3' --pin rack,shelf -o sized.pnml"
);

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// How often each transition fires: X [default: the counts stored in the file]
    #[arg(long, value_name = "VECTOR", allow_negative_numbers = true)]
    counts: Option<String>,
    /// Places that keep the file's marking: names between commas, or @FILE
    #[arg(long, value_name = "PLACES")]
    pin: Vec<String>,
    /// Size only these places, and pin all others
    #[arg(long, value_name = "PLACES", conflicts_with = "pin")]
    only: Vec<String>,
    /// Each transition's firings must be consecutive
    #[arg(long)]
    single_round: bool,
    /// Save the net with the marking found, and with X
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format of the saved net [default: by its extension]
    #[arg(long, value_name = "FORMAT", ignore_case = true, requires = "output")]
    #[arg(value_parser = values::format())]
    to: Option<Format>,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(call: Call, args: &Args) -> Result<Outcome, Error> {
    let mut plan = Plan::searching(&args.counts, &args.search);
    plan.values.extend(args.pin.iter().chain(&args.only));
    if let Some(path) = &args.output {
        plan.outputs.insert(0, Output::for_net(path, args.to)?);
    }
    let job = Job::open(call, &args.common, plan)?;
    let mut request = min_marking::Request::default();
    request.counts = job.input(&args.counts)?;
    request.pin = job.inputs(&args.pin)?;
    request.only = job.inputs(&args.only)?;
    request.single_round = args.single_round;
    job.run(min_marking::run, &request)
}
