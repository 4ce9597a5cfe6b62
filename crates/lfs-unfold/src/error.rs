//! Why a net does not unfold.

use lfs_net::Stop;

use crate::Site;

/// Why a net does not unfold, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct UnfoldError {
    /// The kind of fault.
    pub cause: Cause,
    /// The fault in words, with the binding at which it showed.
    pub message: String,
    /// The part of the net at fault. For a net that is too large, its largest part.
    pub site: Option<Site>,
}

/// The kinds of [`UnfoldError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// A place or a variable has infinitely many colours, or those that occur keep growing.
    Infinite,
    /// The unfolding, or the work that it takes, is past the limit. A higher limit may help.
    TooLarge,
    /// A value has the wrong type.
    Type,
    /// A term has no value, as after a division by zero.
    Undefined,
    /// A number needs more than 64 bits, or calls or values nest too deeply.
    Overflow,
    /// The budget ended.
    Stopped(Stop),
}

/// Boxed, so that the evaluator's results stay small.
pub(crate) type Fallible<T> = Result<T, Box<UnfoldError>>;

#[cold]
pub(crate) fn fault(cause: Cause, message: impl Into<String>) -> Box<UnfoldError> {
    Box::new(UnfoldError { cause, message: message.into(), site: None })
}

#[cold]
pub(crate) fn overflow() -> Box<UnfoldError> {
    fault(Cause::Overflow, "a number needs more than 64 bits")
}

/// A count that may have saturated, in words.
pub(crate) fn spelled(count: u64, is_exact: bool) -> String {
    if is_exact && count < u64::MAX { count.to_string() } else { format!("at least {count}") }
}

/// Adds the site to an error that has none.
pub(crate) fn at(site: Site) -> impl Fn(Box<UnfoldError>) -> Box<UnfoldError> {
    move |mut error| {
        error.site.get_or_insert(site);
        error
    }
}
