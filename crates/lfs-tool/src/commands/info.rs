//! The arguments of `info`.

use lfs_api::{Error, Outcome, info};

use crate::args::Common;
use crate::job::{Call, Job, Plan};

pub(super) const EXAMPLES: &str = "\
Examples:
  lfs-tool info model.cpn --nodes
  lfs-tool info model.pnml --net 2 --json";

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// List the places and transitions, as they are to be typed
    #[arg(long)]
    nodes: bool,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(call: Call, args: &Args) -> Result<Outcome, Error> {
    let mut request = info::Request::default();
    request.nodes = args.nodes;
    Job::open(call, &args.common, Plan::default())?.run(info::run, &request)
}
