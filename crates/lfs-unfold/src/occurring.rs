//! The unfolding over the colours that can occur from the initial marking.
//!
//! Two methods find a set of colours and bindings that holds all that can occur: a [`fixpoint`] that ignores how many
//! tokens there are, and the [`exploration`] of markings. Whether they end cannot be decided, so each gets a share of
//! the steps. Since the transitions keep their exact arcs, a binding too many is only a transition that never fires.

mod binder;
mod exploration;
mod findings;
mod fixpoint;
mod growth;

use lfs_net::Budget;

use crate::error::Fallible;
use crate::machine::{Machine, STEPS_IN_ALL};
use crate::unfold::{build_occurring, on_own_stack};
use crate::{Cause, ColouredNet, UnfoldError, Unfolding};
use findings::Findings;
pub(crate) use findings::Occurrences;

/// Steps for each node of the size limit. Colours that keep growing are refused after the first three, which come to
/// about a second at the default limit.
const FIRST_FIXPOINT: u64 = 1;
const FIRST_EXPLORATION: u64 = 12;
const SECOND_FIXPOINT: u64 = 3;
/// If the colours have stopped growing, a fixpoint with this many comes before an exploration with all.
const LAST_FIXPOINT: u64 = 30;

type Method = for<'n> fn(&mut Machine<'n>, &mut Findings<'n>) -> Fallible<()>;

impl ColouredNet {
    /// Unfolds the net over the colours that can occur, so that its colour sets may be infinite.
    ///
    /// **The result has the net's behaviour from the initial marking only.** It lacks colours and bindings that other
    /// markings would need. A place on which no colour occurs stays as one empty place. A transition that can never
    /// fire stays as one transition, which waits for an empty place of its own.
    ///
    /// If new colours keep appearing until the work that `limit` allows is done, the error's cause is
    /// [`Cause::Infinite`] and its site is the arc that makes them.
    pub fn unfold_occurring(&self, limit: u64, budget: &Budget) -> Result<Unfolding, UnfoldError> {
        on_own_stack(limit, |limit| {
            let occurrences = find(self, limit, budget)?;
            build_occurring(&mut Machine::new(self, limit, budget), occurrences)
        })
    }
}

fn find(net: &ColouredNet, limit: u64, budget: &Budget) -> Fallible<Occurrences> {
    let attempt = |method: Method, steps_per_node| {
        let mut machine = Machine::new(net, limit, budget);
        machine.meter.steps_per_node = steps_per_node;
        let mut findings = Findings::new(&mut machine)?;
        match method(&mut machine, &mut findings) {
            Ok(()) => Ok(findings.finish(net)),
            Err(error) => Err(growth::diagnose(&machine, &findings, error)),
        }
    };
    // A fault that the fixpoint meets may lie in a binding that is never enabled, so only exploration reports one.
    let fixpoint = |steps_per_node| match attempt(fixpoint::run, steps_per_node) {
        Err(error) if !matches!(error.cause, Cause::Stopped(_)) => None,
        outcome => Some(outcome),
    };
    fixpoint(FIRST_FIXPOINT).unwrap_or_else(|| match attempt(exploration::run, FIRST_EXPLORATION) {
        Err(error) if error.cause == Cause::Infinite => fixpoint(SECOND_FIXPOINT).unwrap_or(Err(error)),
        Err(error) if error.cause == Cause::TooLarge => {
            fixpoint(LAST_FIXPOINT).unwrap_or_else(|| attempt(exploration::run, STEPS_IN_ALL))
        }
        outcome => outcome,
    })
}
