//! Standard output and standard error: their width, their colours, and a reader that has gone away.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write, stderr, stdout};

use clap::builder::styling::{AnsiColor, Style};
use lfs_api::net::Stop;
use lfs_api::{Error, Outcome, Stream, Text};
use miette::{MietteHandlerOpts, ReportHandler};
use terminal_size::{Width, terminal_size};

/// The exit status for bad usage or input.
pub(crate) const FAILED: u8 = 2;
/// Time ran out, or YWLFS got stuck.
pub(crate) const UNDECIDED: u8 = 3;
/// Ctrl-C came before there was anything to show. Shells report the signal itself with this number.
const INTERRUPTED: u8 = 130;

/// Writes a result to standard output.
pub(crate) fn print(write: impl FnOnce(&mut BufWriter<StdoutLock>) -> io::Result<()>) -> Result<(), Error> {
    let mut out = BufWriter::with_capacity(64 << 10, stdout().lock());
    unless_closed(write(&mut out).and_then(|()| out.flush()))
}

/// A reader that has seen enough, such as `head`, is no failure.
pub(crate) fn unless_closed(printed: io::Result<()>) -> Result<(), Error> {
    match printed {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new("unwritable-file", format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes lines to standard error. If that fails there is nowhere left to say so.
pub(crate) fn remark(lines: &str) {
    let _ = stderr().write_all(lines.as_bytes());
}

/// Prints each section of a text to its stream.
pub(crate) fn show(text: &Text) -> Result<(), Error> {
    let plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_none_or(|term| term == "dumb");
    for section in text.sections() {
        let is_result = section.stream() == Stream::Result;
        let terminal = if is_result { stdout().is_terminal() } else { stderr().is_terminal() };
        // Off a terminal the width is fixed, so that the same run gives the same bytes.
        let width = terminal.then(terminal_size).flatten().map_or(Text::WIDTH, |(Width(columns), _)| columns.into());
        let lines = section.lay_out(width, |label, outcome| {
            let style = if terminal && !plain { emphasis(outcome) } else { Style::new() };
            format!("{style}{label}{style:#}")
        });
        match is_result {
            true => print(|out| out.write_all(lines.as_bytes()))?,
            false => remark(&lines),
        }
    }
    Ok(())
}

fn emphasis(outcome: Option<Outcome>) -> Style {
    let colour = outcome.map(|outcome| match outcome {
        Outcome::Yes => AnsiColor::Green.into(),
        Outcome::No => AnsiColor::Red.into(),
        Outcome::Unknown => AnsiColor::Yellow.into(),
    });
    Style::new().bold().fg_color(colour)
}

/// Prints an error, and returns the status to end with.
pub(crate) fn fail(error: &Error, json: bool) -> u8 {
    let handler = MietteHandlerOpts::new().wrap_lines(stderr().is_terminal()).break_words(false).build();
    remark(&format!("Error: {}", std::fmt::from_fn(|out| handler.debug(error, out))));
    if json {
        // If standard output fails too, the message on standard error has to do.
        let _ = print(|out| lfs_api::write_json(out, error));
    }
    match error.stop() {
        None => FAILED,
        Some(Stop::Cancelled) => INTERRUPTED,
        Some(_) => UNDECIDED,
    }
}
