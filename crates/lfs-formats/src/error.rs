//! The one error of every reader: what is wrong, where, and what to do about it.

mod excerpt;

use std::fmt::{self, Display};
use std::ops::Range;

use lfs_internal::text;
use lfs_net::{NetError, Stop};
use miette::{Diagnostic, LabeledSpan, SourceCode};

use crate::Source;
pub use excerpt::Location;

/// Byte offsets into the text of a [`Source`].
pub(crate) type Span = Range<usize>;

/// Why a net, a vector or a sequence could not be read.
///
/// It keeps a short excerpt of the file and never the file itself. No text in it holds a control character.
#[derive(Clone, Debug)]
pub struct ReadError(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    code: &'static str,
    message: String,
    hint: Option<String>,
    span: Option<Span>,
    file: Option<String>,
    location: Option<Location>,
    stop: Option<Stop>,
    shows_markup: bool,
}

impl ReadError {
    /// A stable name for the kind of fault, such as `dangling-arc`.
    pub fn code(&self) -> &'static str {
        self.0.code
    }

    /// What is wrong. This is also what the error displays as.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What the user can do about it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The name of the source.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The spot in the source, if the fault has one.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    /// Why the budget ended, if that and no fault of the file stopped the reading.
    pub fn stop(&self) -> Option<Stop> {
        self.0.stop
    }

    /// `code` is in kebab case; `message` starts in lower case and has no full stop. Users' text goes in [`quoted`].
    #[cold]
    pub(crate) fn new(code: &'static str, message: impl AsRef<str>) -> Self {
        let message = printable(message.as_ref());
        let (hint, span, file, location, stop) = (None, None, None, None, None);
        Self(Box::new(Details { code, message, hint, span, file, location, stop, shows_markup: true }))
    }

    /// Points at a spot, unless the error already points at one.
    #[must_use]
    pub(crate) fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    #[must_use]
    pub(crate) fn with_hint(mut self, hint: impl AsRef<str>) -> Self {
        self.0.hint = Some(printable(hint.as_ref()));
        self
    }

    /// For a file whose users never see its XML: the excerpt then holds only the text between two tags.
    #[must_use]
    pub(crate) fn without_markup(mut self) -> Self {
        self.0.shows_markup = false;
        self
    }

    /// Turns the span into file, line, column and excerpt. Each public function does so once, on its way out.
    #[must_use]
    pub(crate) fn located(mut self, source: &Source) -> Self {
        if self.0.file.is_none() {
            self.0.location = self.0.span.clone().map(|span| Location::find(source, span, self.0.shows_markup));
        }
        self.in_file(source.name())
    }

    fn shown_location(&self) -> Option<&Location> {
        self.location().filter(|location| self.0.shows_markup || !location.excerpt().is_empty())
    }

    #[must_use]
    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.0.file.get_or_insert_with(|| printable(name));
        self
    }
}

impl From<Stop> for ReadError {
    fn from(stop: Stop) -> Self {
        let mut error = match stop {
            Stop::Cancelled => Self::new("cancelled", "reading was interrupted"),
            _ => Self::new("timeout", "time ran out while the file was being read").with_hint("raise --timeout"),
        };
        error.0.stop = Some(stop);
        error
    }
}

impl From<NetError> for ReadError {
    fn from(error: NetError) -> Self {
        let code = match error {
            NetError::OverCapacity { .. } => "over-capacity",
            NetError::WeightOverflow { .. } => "number-too-large",
            _ => "invalid-net",
        };
        Self::new(code, error.to_string())
    }
}

impl Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for ReadError {}

impl Diagnostic for ReadError {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.0.code))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        self.hint().map(|hint| Box::new(hint) as _)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.shown_location().map(|location| location as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.shown_location().map(|location| Box::new(std::iter::once(location.label())) as _)
    }
}

/// A user's text for a message: in quotes, on one line, and cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text::printable(&text::shortened(text, 80)))
}

/// Text that is safe on a terminal, and of bounded length.
pub(crate) fn printable(text: &str) -> String {
    text::printable(&text::shortened(text, 2000))
}
