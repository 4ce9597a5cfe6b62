//! The order in which a transition's variables are bound, so that each part of its guard is tested early.

use std::collections::BTreeSet;
use std::rc::Rc;

use lfs_net::ArcKind;

use crate::error::{Fallible, at};
use crate::machine::{Machine, pattern_variables};
use crate::value::Value;
use crate::{ColouredTransition, Operator, Site, Term, VariableId};

pub(super) struct Plan<'n> {
    pub(super) transition: ColouredTransition,
    /// In the order of their declaration.
    pub(super) variables: Vec<VariableId>,
    /// The parts of the guard that have no variables.
    pub(super) constant_tests: Vec<&'n Term>,
    pub(super) steps: Vec<Step<'n>>,
    /// How many steps bind the guard's variables. They come first.
    pub(super) guarded: usize,
}

pub(super) struct Step<'n> {
    pub(super) variable: VariableId,
    pub(super) domain: Option<Domain>,
    /// What the guard equates the variable with, if that is known by now.
    pub(super) equals: Option<&'n Term>,
    /// The parts of the guard whose last variable this is.
    pub(super) tests: Vec<&'n Term>,
}

/// The values to try for a variable.
#[derive(Clone)]
pub(super) enum Domain {
    /// All of its colour set, which has so many.
    Set(u64),
    /// Those that an input arc can find on its place.
    Matched(Rc<[Value]>),
}

impl Domain {
    pub(super) fn size(&self) -> u64 {
        match self {
            Self::Set(size) => *size,
            Self::Matched(values) => values.len() as u64,
        }
    }
}

/// A part of the guard that still waits for variables.
struct Test<'n> {
    term: &'n Term,
    unbound: BTreeSet<VariableId>,
    /// The ways to read it as `variable = term`.
    equations: Vec<(VariableId, &'n Term)>,
}

impl<'n> Plan<'n> {
    pub(super) fn new(machine: &mut Machine<'n>, transition: ColouredTransition) -> Fallible<Self> {
        let mut tests: Vec<_> = machine.net.transitions[transition.0].conjuncts().into_iter().map(Test::new).collect();
        let variables = machine.net.variables_of(transition);
        let mut open = Vec::new();
        for &variable in &variables {
            open.push((variable, domain(machine, transition, variable)?));
        }

        let constant_tests = take_ready(&mut tests);
        let (mut steps, mut guarded) = (Vec::new(), 0);
        while let Some((first, _)) = open.first() {
            machine.meter.spend((open.len() * (tests.len() + 1)) as u64)?;
            let (index, equals) = choose(&open, &tests).ok_or_else(|| machine.unbindable(*first))?;
            let (variable, domain) = open.remove(index);
            guarded += usize::from(!tests.is_empty());
            for test in &mut tests {
                test.unbound.remove(&variable);
            }
            steps.push(Step { variable, domain, equals, tests: take_ready(&mut tests) });
        }
        Ok(Self { transition, variables: variables.into_iter().collect(), constant_tests, steps, guarded })
    }

    pub(super) fn needs_search(&self) -> bool {
        self.guarded > 0
    }
}

impl<'n> Test<'n> {
    fn new(term: &'n Term) -> Self {
        let sides = match term {
            Term::Operation(Operator::Equal, sides) if sides.len() == 2 => &sides[..],
            _ => &[],
        };
        let equations = sides.iter().zip(sides.iter().rev()).filter_map(|(side, other)| match side {
            Term::Variable(variable) if !other.variables().contains(variable) => Some((*variable, other)),
            _ => None,
        });
        Self { term, unbound: term.variables(), equations: equations.collect() }
    }
}

fn take_ready<'n>(tests: &mut Vec<Test<'n>>) -> Vec<&'n Term> {
    tests.extract_if(.., |test| test.unbound.is_empty()).map(|test| test.term).collect()
}

/// The variable to bind next: one that an equation fixes, or else one that brings a test closest to being decided.
fn choose<'n>(open: &[(VariableId, Option<Domain>)], tests: &[Test<'n>]) -> Option<(usize, Option<&'n Term>)> {
    let equations = |test: &Test<'n>, variable| test.equations.iter().find(|(side, _)| *side == variable).copied();
    let fixed = open.iter().enumerate().find_map(|(index, &(variable, _))| {
        let last_in = |test: &&Test| test.unbound.len() == 1 && test.unbound.contains(&variable);
        tests.iter().filter(last_in).find_map(|test| equations(test, variable)).map(|(_, term)| (index, Some(term)))
    });
    let urgency = |&index: &usize| {
        let variable = open[index].0;
        let its_tests = tests.iter().filter(|test| test.unbound.contains(&variable));
        // Better to wait if an equation will fix it.
        let waits = |test: &Test<'n>| (test.unbound.len(), equations(test, variable).is_some());
        its_tests.map(waits).min().unwrap_or((usize::MAX, true))
    };
    fixed.or_else(|| (0..open.len()).filter(|&index| open[index].1.is_some()).min_by_key(urgency).zip(Some(None)))
}

/// The variable's colour set, or what an input arc can match if its place has fewer colours than that.
fn domain(machine: &mut Machine, transition: ColouredTransition, variable: VariableId) -> Fallible<Option<Domain>> {
    let net = machine.net;
    let set = net.variables[variable.0].1;
    let size = machine.size(set)?;
    for &id in &net.transitions[transition.0].arcs {
        let arc = &net.arcs[id.0];
        machine.meter.spend(1)?;
        let place_set = net.places[arc.place.0].set;
        let place_size = machine.finite_size(place_set)?;
        if arc.kind != ArcKind::Input || size.is_some_and(|size| size <= place_size) {
            continue;
        }
        let tokens = machine.certain_tokens(place_set, &arc.tokens);
        let Some(token) = tokens.into_iter().find(|token| pattern_variables(token).contains(&variable)) else {
            continue;
        };
        let (mut values, mut bound) = (BTreeSet::new(), Vec::new());
        for colour in machine.colours(place_set)?.iter() {
            if machine.unify(token, colour, &mut bound).map_err(at(Site::Arc(id)))? {
                values.extend(machine.binding[variable.0].clone());
            }
            machine.unbind(&bound);
            bound.clear();
        }
        return Ok(Some(Domain::Matched(values.into_iter().collect())));
    }
    Ok(size.map(Domain::Set))
}
