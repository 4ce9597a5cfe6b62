//! The arguments of `info`.

use lfs_api::{Error, Outcome, info};

use crate::args::Common;
use crate::job::{Call, Job, Plan};

pub(super) const EXAMPLES: &str = "\
Examples:
  lfs-tool info model.cpn
  lfs-tool info model.pnml --net 2 --json";

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(call: Call, args: &Args) -> Result<Outcome, Error> {
    Job::open(call, &args.common, Plan::default())?.run(info::run, &info::Request::default())
}
