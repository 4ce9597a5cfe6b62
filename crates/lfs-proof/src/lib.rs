//! Checks a certificate that firing counts X have no legal order. It shares the model with the solvers, and nothing
//! else. It does not search: each word of a certificate costs at most one pass over the net.
//!
//! The format, and why each rule is sound, are in `docs/certificates.md`.
//!
//! ```
//! use lfs_net::{ArcKind, Budget, Counts, NetBuilder, Node};
//!
//! let mut builder = NetBuilder::new();
//! let stock = builder.add_place(Node::new("stock"), 1);
//! let sell = builder.add_transition(Node::new("sell"));
//! builder.add_arc(ArcKind::Input, stock, sell, 1);
//! let net = builder.build()?;
//!
//! let certificate = "lfs-certificate 1\nplace 1 stock\ntransition 1 sell\noverdrawn 1\n";
//! let check = |sales| {
//!     lfs_proof::check(&net, net.initial_marking(), &Counts::from(vec![sales]), false, certificate, &Budget::unlimited())
//! };
//! assert_eq!(check(2), Ok(1));
//! assert!(check(1).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod barrier;
mod clauses;
mod header;
mod instance;
mod states;
mod words;

use lfs_net::{Budget, Counts, Marking, Net, Stop};

use crate::clauses::Clauses;
use crate::header::Header;
use crate::instance::Instance;
use crate::states::States;
use crate::words::Words;

/// Why a certificate was not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {fault}")]
#[non_exhaustive]
pub struct Rejection {
    /// The line at fault, from 1.
    pub line: usize,
    /// What is wrong with it.
    pub fault: Fault,
}

/// What is wrong with a line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// It does not keep to the format.
    #[error("{0}")]
    Malformed(String),
    /// It does not hold for this net and these counts.
    #[error("{0}")]
    Fails(String),
    /// The budget ran out before it was checked.
    #[error("the check was stopped")]
    Stopped(Stop),
}

/// Accepts a certificate only if `counts` cannot fire from `start`; with `single_round`, only if they cannot with each
/// transition's firings in a row. Returns the number of steps that showed it.
///
/// # Panics
/// If `start` or `counts` belongs to another net.
pub fn check(
    net: &Net,
    start: &Marking,
    counts: &Counts,
    single_round: bool,
    certificate: &str,
    budget: &Budget,
) -> Result<usize, Rejection> {
    let at = |line| move |fault| Rejection { line, fault };
    let lines = (1..).zip(certificate.trim_start_matches('\u{feff}').lines());
    let mut lines = lines.filter(|(_, text)| !text.trim_ascii().is_empty() && !text.starts_with('#')).peekable();

    let (mut last, first) = lines.next().unwrap_or((1, ""));
    let mut header = Header::new(net, single_round, Words::new(first)).map_err(at(last))?;
    while let Some((line, text)) = lines.next_if(|(_, text)| Header::has_line(text)) {
        header.read(Words::new(text)).map_err(at(line))?;
        last = line;
    }
    let instance = Instance::new(net, start, counts, &header).map_err(at(last))?;

    let (mut clauses, mut states) = (Clauses::new(&instance), States::new(&instance));
    for (steps, (line, text)) in (1..).zip(lines) {
        budget.check().map_err(Fault::Stopped).map_err(at(line))?;
        if step(Words::new(text), &instance, &mut clauses, &mut states).map_err(at(line))? == Shown::NoOrder {
            return Ok(steps);
        }
        last = line;
    }
    Err(at(last)(Fault::Fails("the certificate ends before it has shown that there is no order".into())))
}

/// What a step that holds has shown.
#[derive(PartialEq, Eq)]
enum Shown {
    Lemma,
    NoOrder,
}

fn step(mut words: Words, instance: &Instance, clauses: &mut Clauses, states: &mut States) -> Result<Shown, Fault> {
    let shown = match words.expect("a step")? {
        "overdrawn" => barrier::overdrawn(instance, &mut words)?,
        "barrier" => barrier::barrier(instance, &mut words)?,
        "pair" => clauses.pair(&mut words)?,
        "clause" => clauses.clause(&mut words)?,
        "dead" => states.dead(&mut words)?,
        "forget" => states.forget(&mut words)?,
        "start" => states.start(&mut words)?,
        other => return Err(words::unexpected("a step", other)),
    };
    words.end().map(|()| shown)
}

/// Fails the step unless `holds`.
fn require(holds: bool, complaint: impl FnOnce() -> String) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::Fails(complaint())) }
}
