//! The arguments of `convert`.

use std::path::{Path, PathBuf};

use lfs_api::{Error, Format, Outcome, Output, convert};

use crate::args::{Common, Times, values, with_vectors};
use crate::job::{Call, Job, Plan};

pub(super) const EXAMPLES: &str = with_vectors!(
    "\
Examples:
  lfs-tool convert model.cpn -o model.pnml
  lfs-tool convert model.net --to pipe -o model.xml
  lfs-tool convert model.tpn --to prom -o for-pm4py.pnml
  lfs-tool convert model.pnml --counts 3 -o with-counts.pnml

A net without positions is laid out. What the format lacks is translated exactly, with a note, or refused."
);

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE", required_unless_present = "to")]
    output: Option<PathBuf>,
    /// The format [default: by the extension of the output, where .xml is PIPE's]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = values::format())]
    to: Option<Format>,
    /// Store these firing counts with the net, for `analyze` and `solve` to find
    #[arg(long, value_name = "VECTOR", allow_negative_numbers = true)]
    counts: Option<String>,
    #[command(flatten)]
    times: Times,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(call: Call, args: &Args) -> Result<Outcome, Error> {
    let path = args.output.as_deref().unwrap_or(Path::new("-"));
    let (values, outputs) =
        (args.counts.iter().chain(args.times.values()).collect(), vec![Output::for_net(path, args.to)?]);
    let job = Job::open(call, &args.common, Plan { values, outputs, ..Plan::default() })?;
    let mut request = convert::Request::default();
    request.counts = job.input(&args.counts)?;
    request.durations = job.input(&args.times.durations)?;
    request.holds = job.input(&args.times.holds)?;
    request.output = path.to_string_lossy().into_owned();
    job.run(convert::run, &request)
}
