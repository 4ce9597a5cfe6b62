//! The arguments of `invariants`.

use lfs_api::invariants::{self, Kind};
use lfs_api::{Error, Outcome};

use crate::args::Common;
use crate::job::{Call, Job, Plan};

pub(super) const EXAMPLES: &str = "\
Examples:
  lfs-tool invariants model.pnml
  lfs-tool solve model.pnml --counts \"$(lfs-tool invariants model.pnml --only t | head -n 1)\"

A T-invariant is a set of firing counts that leads back to the start. A P-invariant is a weighted sum of tokens that
no firing changes. The exit status is 3 if the limit or the timeout cut a list short.";

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// List only one kind
    #[arg(long, value_name = "KIND", ignore_case = true, value_parser = ["t", "p"])]
    only: Option<String>,
    /// List at most this many of each kind; 0 for all
    #[arg(long, value_name = "N", default_value_t = invariants::Request::default().limit)]
    limit: usize,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(call: Call, args: &Args) -> Result<Outcome, Error> {
    let mut request = invariants::Request::default();
    request.only = args.only.as_ref().map(|kind| if kind.eq_ignore_ascii_case("t") { Kind::T } else { Kind::P });
    request.limit = args.limit;
    Job::open(call, &args.common, Plan::default())?.run(invariants::run, &request)
}
