//! Options that several commands share. Comments on the structs are plain ones: clap would show others as help.

pub(crate) mod values;

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueHint};
use lfs_api::{Limits, Method, ReadOptions, solve};

/// Ends a command's examples with the forms of a vector.
macro_rules! with_vectors {
    ($examples:literal) => {
        concat!(
            $examples,
            "

A VECTOR is one of:
  t1=2,t4=1     by id or name; the rest are 0
  '*=1,t4=0'    * sets the rest
  3             every entry is 3
  1,1,0,2       all entries, in the file's order
  @FILE         any of these, a JSON object, or a name and a number on each line (text, CSV or TSV)"
        )
    };
}

pub(crate) use with_vectors;

#[derive(Debug, Args)]
#[command(next_help_heading = "Every command", next_display_order = 100)]
pub(crate) struct Run {
    /// Print one JSON object, also on failure
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Stop after this long and print the best so far, as Ctrl-C does; 0 for no limit
    #[arg(long, global = true, value_name = "SECONDS", default_value = "10")]
    #[arg(value_parser = values::seconds, allow_negative_numbers = true)]
    pub(crate) timeout: Duration,
    /// Seed for the search's random choices
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub(crate) seed: u64,
    /// Strategies to run side by side [default: the number of cores]
    #[arg(long, global = true, value_name = "N", value_parser = values::positive)]
    pub(crate) threads: Option<usize>,
}

// The net to read, and the pictures to draw of it.
#[derive(Debug, Args)]
pub(crate) struct Common {
    /// The net, from PIPE, TINA, CPN Tools, GreatSPN, LoLA or any PNML editor, gzipped or not; - for standard input
    #[arg(value_hint = ValueHint::FilePath, help_heading = None::<&str>)]
    pub(crate) model: PathBuf,

    /// Draw the net and the result as SVG; - for standard output, in place of the report
    #[arg(long, value_name = "FILE", help_heading = "Pictures")]
    pub(crate) svg: Option<PathBuf>,
    /// The same as a page that replays δ, and works offline
    #[arg(long, value_name = "FILE", help_heading = "Pictures")]
    pub(crate) html: Option<PathBuf>,
    /// The same for Graphviz
    #[arg(long, value_name = "FILE", help_heading = "Pictures")]
    pub(crate) dot: Option<PathBuf>,
    /// Draw a coloured net's unfolding, and not the net as it was drawn
    #[arg(long, help_heading = "Pictures")]
    pub(crate) unfolded: bool,
    /// In DOT, keep the nodes where the editor put them
    #[arg(long, help_heading = "Pictures")]
    pub(crate) keep_positions: bool,
    /// In DOT, draw all of a large net, and not only the part that matters
    #[arg(long, help_heading = "Pictures")]
    pub(crate) whole_net: bool,

    /// Start from this marking, in place of the file's
    #[arg(long, value_name = "VECTOR", allow_negative_numbers = true, help_heading = "Reading the net")]
    pub(crate) marking: Option<String>,
    /// Which of the file's nets to read: its id, name or number [default: the first]
    #[arg(long, help_heading = "Reading the net")]
    net: Option<String>,
    /// Set a template parameter or a constant of a GreatSPN project; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = values::setting)]
    #[arg(help_heading = "Reading the net")]
    param: Vec<(String, String)>,
    /// Refuse a file that is larger once unzipped [default: 1G, or less under a memory limit]
    #[arg(long, value_name = "SIZE", value_parser = values::bytes, help_heading = "Reading the net")]
    max_size: Option<usize>,
    /// Refuse a net with more places and transitions
    #[arg(long, value_name = "N", default_value_t = Limits::default().nodes, help_heading = "Reading the net")]
    max_nodes: u64,
    /// Refuse a coloured net that unfolds to more places and transitions
    #[arg(long, value_name = "N", default_value_t = Limits::default().unfolding, help_heading = "Reading the net")]
    max_unfolding: u64,
}

impl Common {
    pub(crate) fn reading(&self) -> ReadOptions {
        let mut options = lfs_api::affordable_reading();
        options.net.clone_from(&self.net);
        options.parameters.clone_from(&self.param);
        let limits = &mut options.limits;
        limits.bytes = self.max_size.map_or(limits.bytes, |bytes| bytes as u64);
        (limits.nodes, limits.unfolding) = (self.max_nodes, self.max_unfolding);
        options
    }
}

// For the commands that solve one X.
#[derive(Debug, Args)]
pub(crate) struct Solver {
    /// How to decide
    #[arg(long, default_value = "auto", value_parser = values::method())]
    method: Method,
    /// Each transition's firings must be consecutive
    #[arg(long)]
    single_round: bool,
    /// Take it on trust that no firing disables another transition
    #[arg(long)]
    assume_persistent: bool,
    /// Run YWLFS, and show each candidate's effect at each step
    #[arg(long)]
    explain: bool,
    /// If X cannot fire, spend the time that is left on the longest sequence within X
    #[arg(long)]
    longest: bool,
    #[command(flatten)]
    pub(crate) search: Search,
}

impl Solver {
    pub(crate) fn request(&self) -> solve::Solver {
        let mut solver = solve::Solver::default();
        solver.method = self.method;
        solver.single_round = self.single_round;
        solver.assume_persistent = self.assume_persistent;
        solver.explain = self.explain;
        solver.longest = self.longest;
        solver
    }
}

// For the commands that heed times, or save them.
#[derive(Debug, Args)]
pub(crate) struct Times {
    /// How long each transition takes, in place of the file's durations
    #[arg(long, value_name = "VECTOR", allow_negative_numbers = true)]
    pub(crate) durations: Option<String>,
    /// How long a token must stay on each place after it has come, in place of the file's holds
    #[arg(long, value_name = "VECTOR", allow_negative_numbers = true)]
    pub(crate) holds: Option<String>,
}

impl Times {
    pub(crate) fn values(&self) -> impl Iterator<Item = &String> {
        self.durations.iter().chain(&self.holds)
    }
}

// For every command that searches for a δ.
#[derive(Debug, Args)]
pub(crate) struct Search {
    /// The most that the search may remember; reaching it only slows the search [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    pub(crate) memory: Option<usize>,
    /// Save δ for TINA's stepper
    #[arg(long, value_name = "FILE")]
    pub(crate) scn: Option<PathBuf>,
}
