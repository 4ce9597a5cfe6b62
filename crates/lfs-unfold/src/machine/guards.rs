//! Tests guards, and words what goes wrong under a binding.

use super::Machine;
use crate::error::{Fallible, at, fault};
use crate::{Cause, ColouredTransition, Site, Term, UnfoldError, VariableId};

/// Why a term of a binding has no value. It does not matter if the binding is never enabled, or if another part of the
/// guard is false, as in `n > 0 and 6 / n = 2`.
pub(crate) type Doubt = Option<Box<UnfoldError>>;

/// The steps that it takes to put an error into words. A search may meet many.
pub(crate) const WORDING: u64 = 50;

impl Machine<'_> {
    /// `None` if one of these parts of a transition's guard is false.
    pub(crate) fn test(
        &mut self,
        transition: ColouredTransition,
        variables: &[VariableId],
        tests: &[&Term],
        mut doubt: Doubt,
    ) -> Fallible<Option<Doubt>> {
        for test in tests {
            match self.holds(test) {
                Ok(true) => {}
                Ok(false) => return Ok(None),
                Err(error) => doubt = doubt.or(Some(self.doubt(variables, Site::Guard(transition), error)?)),
            }
        }
        Ok(Some(doubt))
    }

    /// Explains an error. It is only a doubt if a term has no value, and otherwise ends the unfolding.
    #[cold]
    pub(crate) fn doubt(
        &mut self,
        variables: &[VariableId],
        site: Site,
        error: Box<UnfoldError>,
    ) -> Fallible<Box<UnfoldError>> {
        match self.explain(variables, site, error) {
            error if error.cause == Cause::Undefined => self.meter.spend(WORDING).map(|()| error),
            error => Err(error),
        }
    }

    /// Adds the site to an error, and the binding if that matters.
    #[cold]
    pub(crate) fn explain(
        &self,
        variables: &[VariableId],
        site: Site,
        mut error: Box<UnfoldError>,
    ) -> Box<UnfoldError> {
        if matches!(error.cause, Cause::Type | Cause::Undefined | Cause::Overflow) {
            error.message += &self.show_binding(variables);
        }
        at(site)(error)
    }

    pub(crate) fn unbindable(&self, variable: VariableId) -> Box<UnfoldError> {
        let (name, set) = &self.net.variables[variable.0];
        let (set, binders) = (self.net.set_name(*set), "neither an input arc nor an equation in the guard binds it");
        fault(Cause::Infinite, format!("the variable {name} has the infinite colour set {set}, and {binders}"))
    }
}
