//! Goes through the bindings that satisfy a guard, by backtracking.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::plan::{Domain, Plan, Step};
use crate::error::{Fallible, spelled};
use crate::machine::{Colours, Doubt, Fit, Machine};
use crate::value::Value;
use crate::{Cause, Site};

/// A variable that is being tried.
struct Level {
    values: Candidates,
    next: usize,
    /// From the tests of the levels before.
    doubt: Doubt,
}

enum Candidates {
    Set(Rc<Colours>),
    Matched(Rc<[Value]>),
    Fixed(Option<Value>),
}

impl Candidates {
    fn get(&self, index: usize) -> Option<&Value> {
        match self {
            Self::Set(colours) => colours.get(index),
            Self::Matched(values) => values.get(index),
            Self::Fixed(value) => value.as_slice().get(index),
        }
    }
}

impl Plan<'_> {
    /// The number of bindings that the guard does not rule out, and whether it is exact: counting ends past `limit`.
    pub(super) fn count(&self, machine: &mut Machine, limit: u64) -> Fallible<(u64, bool)> {
        let free = self.steps[self.guarded..].iter().filter_map(|step| step.domain.as_ref());
        let each = free.map(Domain::size).fold(1, u64::saturating_mul);
        let (mut found, mut exact) = (0u64, true);
        let search = self.search(machine, self.guarded, |_, _| {
            found += 1;
            // A little past the limit comes cheap, and often gives the exact size.
            exact = found <= limit && (found < 10_000 || found.saturating_mul(each) <= limit);
            Ok(if exact { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        });
        search.map_err(|mut error| {
            let domains = self.steps.iter().filter_map(|step| step.domain.as_ref());
            if error.cause == Cause::TooLarge && self.needs_search() {
                let bindings = spelled(domains.map(Domain::size).fold(1, u64::saturating_mul), true);
                error.message += &format!(", and the guard chooses among {bindings} bindings");
            }
            error
        })?;
        Ok((found.saturating_mul(each), exact))
    }

    /// Calls `visit` with each binding of the first `depth` variables in the machine.
    pub(super) fn search<'n>(
        &self,
        machine: &mut Machine<'n>,
        depth: usize,
        mut visit: impl FnMut(&mut Machine<'n>, Doubt) -> Fallible<ControlFlow<()>>,
    ) -> Fallible<()> {
        let mut levels = Vec::<Level>::new();
        let mut passed = machine.test(self.transition, &self.variables, &self.constant_tests, None)?;
        loop {
            match passed.take() {
                Some(doubt) if levels.len() < depth => {
                    let values = self.candidates(machine, &self.steps[levels.len()])?;
                    levels.push(Level { values, next: 0, doubt });
                }
                Some(doubt) => {
                    let flow = visit(machine, doubt)?;
                    if flow.is_break() {
                        break;
                    }
                }
                None => {}
            }
            let Some(last) = levels.len().checked_sub(1) else { break };
            let (step, level) = (&self.steps[last], &mut levels[last]);
            let value = level.values.get(level.next).cloned();
            level.next += 1;
            machine.meter.spend(1)?;
            machine.binding[step.variable.0] = value;
            if machine.binding[step.variable.0].is_some() {
                passed = machine.test(self.transition, &self.variables, &step.tests, level.doubt.clone())?;
            } else {
                levels.pop();
            }
        }
        machine.unbind(&self.variables);
        Ok(())
    }

    fn candidates(&self, machine: &mut Machine, step: &Step) -> Fallible<Candidates> {
        let set = machine.net.variables[step.variable.0].1;
        let fixed = step.equals.map(|term| {
            let value = machine.evaluate(term)?;
            Ok((machine.checked_fit(set, &value)? == Fit::Member).then_some(value))
        });
        let fixed: Option<Fallible<_>> = fixed;
        match (fixed, &step.domain) {
            (Some(Ok(value)), _) => Ok(Candidates::Fixed(value)),
            (Some(Err(error)), domain) if error.cause != Cause::Undefined || domain.is_none() => {
                Err(machine.explain(&self.variables, Site::Guard(self.transition), error))
            }
            (_, Some(Domain::Matched(values))) => Ok(Candidates::Matched(values.clone())),
            _ => machine.colours(set).map(Candidates::Set),
        }
    }
}
