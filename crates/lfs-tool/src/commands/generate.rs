//! `generate`: the man page and shell completions.

use std::io::{self, Write};

use clap::{Command, CommandFactory, ValueEnum};
use clap_complete::Shell;
use clap_mangen::Man;
use lfs_api::{Error, Outcome, SCHEMA, write_json};
use serde_json::json;

use super::Cli;
use crate::job::Call;
use crate::terminal;

pub(super) const EXAMPLES: &str = "\
Examples:
  lfs-tool generate man > ~/.local/share/man/man1/lfs-tool.1
  lfs-tool generate bash > ~/.local/share/bash-completion/completions/lfs-tool";

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// What to print
    what: Generated,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Generated {
    Man,
    Bash,
    Zsh,
    Fish,
    Powershell,
    Elvish,
}

pub(super) fn run(call: Call, args: &Args) -> Result<Outcome, Error> {
    let text = match args.what {
        Generated::Man => man_page().map_err(|error| Error::new("internal", error))?,
        Generated::Bash => completions(Shell::Bash),
        Generated::Zsh => completions(Shell::Zsh),
        Generated::Fish => completions(Shell::Fish),
        Generated::Powershell => completions(Shell::PowerShell),
        Generated::Elvish => completions(Shell::Elvish),
    };
    terminal::print(|out| match call.run.json {
        true => write_json(out, &json!({"schema": SCHEMA, "text": String::from_utf8_lossy(&text)})),
        false => out.write_all(&text),
    })?;
    Ok(Outcome::Yes)
}

/// Into memory, since clap_complete panics on a failed write.
fn completions(shell: Shell) -> Vec<u8> {
    let mut text = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "lfs-tool", &mut text);
    text
}

/// One page with a section for each command. clap_mangen alone would point to a page for each.
fn man_page() -> io::Result<Vec<u8>> {
    let tool = Cli::command();
    let (man, mut page) = (Man::new(tool.clone()), Vec::new());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    writeln!(page, ".SH DESCRIPTION")?;
    write_examples(&tool, &mut page)?;
    man.render_options_section(&mut page)?;
    for command in tool.get_subcommands() {
        let mut options = Vec::new();
        Man::new(command.clone().disable_help_flag(true)).render_options_section(&mut options)?;
        writeln!(page, ".SH \"LFS\\-TOOL {}\"", command.get_name().to_uppercase())?;
        writeln!(page, "{}\n.PP", command.get_about().map(ToString::to_string).unwrap_or_default())?;
        write_examples(command, &mut page)?;
        page.extend(String::from_utf8_lossy(&options).replace("\n.SH ", "\n.SS ").bytes());
    }
    Ok(page)
}

/// The end of the command's help, with its lines and indents as they are.
fn write_examples(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    writeln!(page, ".nf\n{}\n.fi", text.replace('-', "\\-").replace('\'', "\\(aq"))
}
