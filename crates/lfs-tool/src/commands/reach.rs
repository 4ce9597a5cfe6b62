//! The arguments of `reach`.

use lfs_api::{Error, Outcome, reach};

use crate::args::{Common, Search, with_vectors};
use crate::job::{Call, Job, Plan};

pub(super) const EXAMPLES: &str = with_vectors!(
    "\
Examples:
  lfs-tool reach workflow.pnml
  lfs-tool reach model.pnml --target 'done=2,machine=1' --html way.html
  lfs-tool reach mutex.pnml --target 'critical1+critical2>=2'

A target with >=, <=, + or *=? leaves the places free that it does not name. Any other asks them to be empty."
);

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// The marking to reach, or conditions on it [default: the file's final marking, or a workflow's last place]
    #[arg(long, value_name = "VECTOR", allow_negative_numbers = true)]
    target: Option<String>,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(call: Call, args: &Args) -> Result<Outcome, Error> {
    let job = Job::open(call, &args.common, Plan::searching(&args.target, &args.search))?;
    let mut request = reach::Request::default();
    request.target = job.input(&args.target)?;
    job.run(reach::run, &request)
}
