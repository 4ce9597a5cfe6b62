//! The arguments of `behaviour`.

use lfs_api::behaviour::{self, Property};
use lfs_api::{Error, Outcome};

use crate::args::{Common, Search, values};
use crate::job::{Call, Job, Plan};

pub(super) const EXAMPLES: &str = "\
Examples:
  lfs-tool behaviour model.pnml --html witness.html
  lfs-tool behaviour workflow.pnml --only sound --require sound

The pictures and --scn show the run that refutes a property: one that you named, or else the worst.
The exit status is 1 if a required property fails, else 3 if a property is left open, else 0.";

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Decide only these properties, given with commas
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = values::property(), ignore_case = true)]
    only: Vec<Property>,
    /// Exit with 1 if one of these fails
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = values::property(), ignore_case = true)]
    #[arg(hide_possible_values = true)]
    require: Vec<Property>,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    common: Common,
}

pub(super) fn run(call: Call, args: &Args) -> Result<Outcome, Error> {
    let plan = Plan { lists_files: true, ..Plan::searching(&None, &args.search) };
    let job = Job::open(call, &args.common, plan)?;
    let mut request = behaviour::Request::default();
    request.only.clone_from(&args.only);
    request.require.clone_from(&args.require);
    job.run(behaviour::run, &request)
}
