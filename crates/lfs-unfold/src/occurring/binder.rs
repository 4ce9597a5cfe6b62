//! Finds a transition's bindings as a simulator does: by matching the tokens of its input arcs against given colours.

use std::collections::BTreeSet;

use lfs_net::ArcKind;

use crate::error::{Fallible, fault};
use crate::machine::{Doubt, Machine, pattern_variables};
use crate::value::Value;
use crate::{Cause, ColouredArc, ColouredPlace, ColouredTransition, Operator, Site, Term, VariableId};

/// The search recurses once for each step, and each step binds a variable.
const MAX_VARIABLES: usize = 1000;

pub(super) struct Binder<'n> {
    transition: ColouredTransition,
    /// In the order of their declaration.
    pub(super) variables: Vec<VariableId>,
    /// The parts of the guard that have no variables.
    constant_tests: Vec<&'n Term>,
    /// Each with the parts of the guard that can be tested after it.
    steps: Vec<(Step<'n>, Vec<&'n Term>)>,
}

#[derive(Clone, Copy)]
enum Step<'n> {
    /// Match a token of an input arc against the colours on its place.
    Take(ColouredArc, &'n Term),
    /// Match one side of an equation in the guard against the value of the other.
    Solve(&'n Term, &'n Term),
    /// Try each colour of a variable's set.
    Choose(VariableId),
}

/// A binding that the guard does not rule out. Only with a doubt can a variable lack its value.
pub(super) struct Proposal {
    pub(super) values: Vec<Option<Value>>,
    pub(super) doubt: Doubt,
}

/// A colour that one step must take, in place of those on offer.
pub(super) type Pivot<'v> = Option<(usize, &'v Value)>;

impl<'n> Binder<'n> {
    pub(super) fn new(machine: &mut Machine<'n>, transition: ColouredTransition) -> Fallible<Self> {
        let net = machine.net;
        let original = &net.transitions[transition.0];
        let variables = net.variables_of(transition);
        if variables.len() > MAX_VARIABLES {
            return Err(fault(Cause::Overflow, format!("it has more than {MAX_VARIABLES} variables")));
        }
        let mut takes = Vec::new();
        for &id in original.arcs.iter().filter(|arc| net.arcs[arc.0].kind == ArcKind::Input) {
            let arc = &net.arcs[id.0];
            let tokens = machine.certain_tokens(net.places[arc.place.0].set, &arc.tokens);
            takes.extend(tokens.into_iter().map(|token| Step::Take(id, token)));
        }
        let mut tests: Vec<_> = original.conjuncts().into_iter().map(|test| (test, test.variables())).collect();
        let mut open = variables.clone();
        let constant_tests = take_ready(&mut tests, &open);
        let (mut takes, mut steps) = (takes.into_iter(), Vec::new());
        while let Some(&first) = open.first() {
            machine.meter.spend((open.len() + tests.len()) as u64)?;
            let helps = |step: &Step| step.binds().iter().any(|variable| open.contains(variable));
            let step = match takes.find(helps).or_else(|| equations(&tests, &open).find(helps)) {
                Some(step) => step,
                None => Step::Choose(smallest(machine, &open)?.ok_or_else(|| machine.unbindable(first))?),
            };
            open = &open - &BTreeSet::from_iter(step.binds());
            steps.push((step, take_ready(&mut tests, &open)));
        }
        Ok(Self { transition, variables: variables.into_iter().collect(), constant_tests, steps })
    }

    /// The arcs whose places the search reads, each with the number of its step.
    pub(super) fn takes(&self) -> impl Iterator<Item = (usize, ColouredArc)> {
        let arc = |(number, (step, _)): (_, &(Step, _))| {
            if let Step::Take(arc, _) = step { Some((number, *arc)) } else { None }
        };
        self.steps.iter().enumerate().filter_map(arc)
    }

    /// At least every binding that the guard allows and whose input tokens are all on `offer`, which is by place.
    pub(super) fn propose(
        &self,
        machine: &mut Machine<'n>,
        offer: &[Vec<Value>],
        pivot: Pivot,
    ) -> Fallible<Vec<Proposal>> {
        let mut search = Search { binder: self, machine, offer, pivot, found: Vec::new() };
        // Binding the pivot's variables first narrows the steps before its own.
        let fits = match pivot {
            Some((number, colour)) => search.bind(self.steps[number].0, colour, &mut Vec::new())?,
            None => true,
        };
        if fits {
            search.test_and_descend(&self.constant_tests, 0, None)?;
        }
        search.machine.unbind(&self.variables);
        Ok(search.found)
    }
}

impl Step<'_> {
    fn binds(&self) -> Vec<VariableId> {
        match *self {
            Self::Take(_, pattern) | Self::Solve(pattern, _) => pattern_variables(pattern),
            Self::Choose(variable) => vec![variable],
        }
    }
}

type Tests<'n> = Vec<(&'n Term, BTreeSet<VariableId>)>;

fn take_ready<'n>(tests: &mut Tests<'n>, open: &BTreeSet<VariableId>) -> Vec<&'n Term> {
    tests.extract_if(.., |(_, variables)| variables.is_disjoint(open)).map(|(test, _)| test).collect()
}

/// The equations of which one side has a value by now.
fn equations<'n>(tests: &Tests<'n>, open: &BTreeSet<VariableId>) -> impl Iterator<Item = Step<'n>> {
    let sides = tests.iter().filter_map(|(test, _)| match test {
        Term::Operation(Operator::Equal, sides) if sides.len() == 2 => Some((&sides[0], &sides[1])),
        _ => None,
    });
    let readings = sides.flat_map(|(left, right)| [(left, right), (right, left)]);
    readings
        .filter(|(_, known)| known.variables().is_disjoint(open))
        .map(|(pattern, known)| Step::Solve(pattern, known))
}

/// The variable with the fewest colours, unless all have infinitely many.
fn smallest(machine: &mut Machine, variables: &BTreeSet<VariableId>) -> Fallible<Option<VariableId>> {
    let mut sizes = Vec::new();
    for &variable in variables {
        sizes.extend(machine.size(machine.net.variables[variable.0].1)?.map(|size| (size, variable)));
    }
    Ok(sizes.into_iter().min().map(|(_, variable)| variable))
}

struct Search<'s, 'n> {
    binder: &'s Binder<'n>,
    machine: &'s mut Machine<'n>,
    offer: &'s [Vec<Value>],
    pivot: Pivot<'s>,
    found: Vec<Proposal>,
}

impl Search<'_, '_> {
    fn test_and_descend(&mut self, tests: &[&Term], number: usize, doubt: Doubt) -> Fallible<()> {
        let binder = self.binder;
        let Some(doubt) = self.machine.test(binder.transition, &binder.variables, tests, doubt)? else { return Ok(()) };
        let Some((step, tests)) = binder.steps.get(number) else { return self.record(doubt) };
        match *step {
            _ if self.pivot.is_some_and(|(pivot, _)| pivot == number) => {
                self.test_and_descend(tests, number + 1, doubt)
            }
            Step::Take(arc, _) => {
                let ColouredPlace(place) = self.machine.net.arcs[arc.0].place;
                self.try_each(self.offer[place].iter(), number, &doubt)
            }
            Step::Choose(variable) => {
                let colours = self.machine.colours(self.machine.net.variables[variable.0].1)?;
                self.try_each(colours.iter(), number, &doubt)
            }
            Step::Solve(_, known) => match self.machine.evaluate(known) {
                Ok(value) => self.try_each([&value].into_iter(), number, &doubt),
                Err(error) => {
                    let error = self.machine.doubt(&binder.variables, Site::Guard(binder.transition), error)?;
                    self.record(doubt.or(Some(error)))
                }
            },
        }
    }

    fn try_each<'v>(&mut self, values: impl Iterator<Item = &'v Value>, number: usize, doubt: &Doubt) -> Fallible<()> {
        let (step, tests) = &self.binder.steps[number];
        let mut bound = Vec::new();
        for value in values {
            if self.bind(*step, value, &mut bound)? {
                self.test_and_descend(tests, number + 1, doubt.clone())?;
            }
            self.machine.unbind(&bound);
            bound.clear();
        }
        Ok(())
    }

    fn bind(&mut self, step: Step, value: &Value, bound: &mut Vec<VariableId>) -> Fallible<bool> {
        let guard = Site::Guard(self.binder.transition);
        let (site, fits) = match step {
            Step::Take(arc, token) => (Site::Arc(arc), self.machine.unify(token, value, bound)),
            Step::Solve(pattern, _) => (guard, self.machine.unify(pattern, value, bound)),
            Step::Choose(variable) => (guard, self.machine.unify(&Term::Variable(variable), value, bound)),
        };
        fits.map_err(|error| self.machine.explain(&[], site, error))
    }

    fn record(&mut self, doubt: Doubt) -> Fallible<()> {
        let variables = &self.binder.variables;
        self.machine.meter.allocate(2 + variables.len() as u64)?;
        let values = variables.iter().map(|variable| self.machine.binding[variable.0].clone()).collect();
        self.found.push(Proposal { values, doubt });
        Ok(())
    }
}
