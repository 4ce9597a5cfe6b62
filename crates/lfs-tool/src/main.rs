//! The `lfs-tool` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    lfs_tool::run(&std::env::args_os().collect::<Vec<_>>()).into()
}
