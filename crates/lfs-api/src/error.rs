//! Why a run ends without an answer, for people and for programs.

use std::fmt::Display;

use lfs_formats::{ReadError, WriteError};
use lfs_internal::text::printable;
use lfs_net::{Net, NetError, Stop};
use lfs_solve::SolveError;
use miette::{Diagnostic, LabeledSpan, SourceCode};
use serde::{Serialize, Serializer};

use crate::SCHEMA;

/// An error with a stable code and, where we know one, a way out. It serializes as the command's JSON.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    code: &'static str,
    message: String,
    hint: Option<String>,
    /// The id of the node at fault.
    node: Option<String>,
    /// Knows the file and the spot.
    origin: Option<ReadError>,
    stop: Option<Stop>,
}

impl Error {
    /// An error of the caller's own, to be shown as ours are. `code` is in kebab case.
    pub fn new(code: &'static str, message: impl Display) -> Self {
        Self { code, message: printable(&message.to_string()), hint: None, node: None, origin: None, stop: None }
    }

    /// Adds what the user can do about it.
    #[must_use]
    pub fn with_hint(self, hint: &str) -> Self {
        Self { hint: Some(printable(hint)), ..self }
    }

    /// A stable name for the kind of fault, such as `unknown-name`.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// What the user can do about it.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }

    /// Why the budget ended, if that and no fault of the input stopped the reading.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    /// What the command prints with `--json`.
    pub fn to_json(&self) -> String {
        crate::json::to_string(self)
    }

    /// What the solver refused. Its errors speak of `net`.
    pub(crate) fn of_solver(error: &SolveError, net: &Net) -> Self {
        match error {
            SolveError::NotApplicable { node, .. } => Self {
                node: Some(net.node(*node).id().to_owned()),
                ..Self::new("method-not-applicable", error).with_hint("--method auto decides any net")
            },
            SolveError::NothingToExplain(_) => {
                Self::new("usage", error).with_hint("--explain shows the choices of YWLFS: leave out --method")
            }
            SolveError::Overflow { .. } => Self::new("number-too-large", error),
            SolveError::Marking(error) => error.clone().into(),
            _ => Self::internal(error),
        }
    }

    /// A bug, such as a failed check of our own result.
    pub fn internal(message: impl std::fmt::Display) -> Self {
        Self::new("internal", message).with_hint("this is a bug in lfs-tool: please report it, with the net")
    }
}

/// The error for a reading that was stopped.
impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        let error = match stop {
            Stop::Cancelled => Self::new("cancelled", "interrupted while the input was being read"),
            _ => Self::new("timeout", "time ran out while the input was being read")
                .with_hint("raise --timeout, or lift it with --timeout 0"),
        };
        Self { stop: Some(stop), ..error }
    }
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        if let Some(stop) = error.stop() {
            return stop.into();
        }
        let plain = Self::new(error.code(), error.message());
        Self { hint: error.hint().map(str::to_owned), origin: Some(error), ..plain }
    }
}

impl From<NetError> for Error {
    fn from(error: NetError) -> Self {
        ReadError::from(error).into()
    }
}

impl From<WriteError> for Error {
    fn from(error: WriteError) -> Self {
        Self::new(error.code(), &error).with_hint(error.hint())
    }
}

impl Diagnostic for Error {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.code))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        self.hint.as_ref().map(|hint| Box::new(hint) as _)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.origin.as_ref()?.source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.origin.as_ref()?.labels()
    }
}

impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let location = self.origin.as_ref().and_then(ReadError::location);
        let error = Details {
            code: self.code,
            message: &self.message,
            hint: self.hint.as_deref(),
            node: self.node.as_deref(),
            file: self.origin.as_ref().and_then(ReadError::file),
            line: location.map(|location| location.line()),
            column: location.map(|location| location.column()),
        };
        let undecided = self.stop.filter(|&stop| stop != Stop::Cancelled).map(|_| Undecided {
            verdict: "unknown",
            stopped: Stop::Timeout.name(),
            length: 0,
            sequence: [],
        });
        ErrorReport { schema: SCHEMA, error, undecided }.serialize(serializer)
    }
}

/// A run that ended without an answer.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct ErrorReport<'a> {
    schema: u32,
    error: Details<'a>,
    #[serde(flatten)]
    undecided: Option<Undecided>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Error"))]
struct Details<'a> {
    code: &'a str,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    hint: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    node: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
}

/// After a timeout. A script that knows status 3 as "unknown" needs no second way to read it.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Undecided {
    verdict: &'static str,
    stopped: &'static str,
    length: u8,
    sequence: [String; 0],
}
