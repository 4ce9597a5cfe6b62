//! The project's chores, run as `cargo xtask <task>`. Each task has a module.

#![expect(clippy::print_stdout, reason = "a chore reports to the developer who runs it")]

mod api;
mod audit;
mod bench;
mod cargo;
mod dist;

use std::process::ExitCode;

use clap::Parser;

/// The project's chores
#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Check that the public API of the libraries still has all that was released
    Api(api::Options),
    /// Check the licences and minimum Rust versions of all that goes into the binary
    Audit,
    /// Time the command on generated nets; run it on a quiet machine
    Bench(bench::Options),
    /// Build the Python wheel, and an archive with the binary, its licences, the man page and shell completions
    Dist(dist::Options),
}

fn main() -> anyhow::Result<ExitCode> {
    if std::env::var_os(api::AS_RUSTDOC).is_some() {
        return api::rustdoc();
    }
    match Task::parse() {
        Task::Api(options) => api::run(&options),
        Task::Audit => audit::run(),
        Task::Bench(options) => bench::run(&options),
        Task::Dist(options) => dist::run(&options),
    }?;
    Ok(ExitCode::SUCCESS)
}
