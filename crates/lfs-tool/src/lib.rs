//! The `lfs-tool` command: arguments, files, the terminal and signals, round the library `lfs-api`.
//!
//! Each command opens a job, turns its arguments into a request, and has the job run it. Programs should use `lfs-api`.

mod args;
mod commands;
mod job;
mod terminal;
mod watch;

use std::ffi::OsString;
use std::path::Path;
use std::time::Instant;

use clap::Parser;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use lfs_api::{Error, Outcome};

use crate::commands::Cli;

/// The whole of `main`, for the binary and for the Python package's script. It prints, and it may end the process.
#[doc(hidden)]
pub fn run(arguments: &[OsString]) -> u8 {
    let started = Instant::now();
    match Cli::try_parse_from(arguments) {
        Ok(cli) => match commands::run(&cli, started) {
            Ok(Outcome::Yes) => 0,
            Ok(Outcome::No) => 1,
            Ok(Outcome::Unknown) => terminal::UNDECIDED,
            Err(error) => terminal::fail(&error, cli.run.json),
        },
        Err(error) => refuse_or_help(&error, arguments),
    }
}

/// clap hands over `--help` and `--version` as errors too.
fn refuse_or_help(error: &clap::Error, arguments: &[OsString]) -> u8 {
    let json = arguments.iter().take_while(|&argument| argument != "--").any(|argument| argument == "--json");
    if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
        && error.kind() == ErrorKind::InvalidSubcommand
        && Path::new(word).is_file()
    {
        let error = Error::new("usage", "a command must come before the file");
        return terminal::fail(&error.with_hint(&format!("try: lfs-tool analyze {word}")), json);
    }
    let printed = terminal::unless_closed(error.print());
    if !error.use_stderr() {
        return printed.map_or_else(|error| terminal::fail(&error, false), |()| 0);
    }
    if json {
        // The first paragraph says what is wrong; tips and the usage line follow.
        let text = error.to_string();
        let fault = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        let error = Error::new("usage", fault.split_whitespace().collect::<Vec<_>>().join(" "));
        let _ = terminal::print(|out| lfs_api::write_json(out, &error.with_hint("see lfs-tool --help")));
    }
    terminal::FAILED
}
