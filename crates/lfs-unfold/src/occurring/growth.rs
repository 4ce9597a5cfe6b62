//! Why a search for colours did not end: whether they were still growing, and through which arc.

use std::collections::BTreeMap;

use foldhash::HashSet;

use super::findings::{Arrival, Findings};
use crate::error::{at, fault};
use crate::machine::Machine;
use crate::value::Value;
use crate::{Cause, ColouredArc, Site, UnfoldError};

/// So many new values must have come through an arc before it is blamed.
const FEWEST_NEW_VALUES: usize = 8;

/// Restates an error that a limit caused.
pub(super) fn diagnose(machine: &Machine, findings: &Findings, mut error: Box<UnfoldError>) -> Box<UnfoldError> {
    if !matches!(error.cause, Cause::TooLarge | Cause::Overflow) {
        return error;
    }
    let Some((arc, newest)) = source_of_growth(findings, machine.meter.steps() / 2) else {
        if error.cause == Cause::TooLarge {
            error.message = format!("while the colours that can occur are sought, {}", error.message);
            error.site = error.site.or(findings.arrivals.iter().rev().find_map(|it| it.arc).map(Site::Arc));
        }
        return error;
    };
    let place = machine.net.arcs[arc.0].place;
    let colours = findings.elements.iter().filter(|element| element.occurs && element.place == place).count();
    let example = machine.show(newest);
    let message = format!("the colours on that place keep growing: it has had {colours} so far, such as {example}");
    at(Site::Arc(arc))(fault(Cause::Infinite, message))
}

/// If a tenth of all colours, by weight, came after so many `steps`: the arc that brought most of the new values in
/// that time, and its last colour. Arcs that only pass a value on bring none.
fn source_of_growth<'f>(findings: &'f Findings, steps: u64) -> Option<(ColouredArc, &'f Value)> {
    let colour = |arrival: &Arrival| &findings.elements[arrival.element].colour;
    let weight = |arrivals: &[Arrival]| arrivals.iter().map(|it| colour(it).weight()).fold(0, u64::saturating_add);
    let early = findings.arrivals.partition_point(|arrival| arrival.steps <= steps);
    if weight(&findings.arrivals[early..]) <= weight(&findings.arrivals) / 10 {
        return None;
    }
    let (mut seen, mut sources) = (HashSet::default(), BTreeMap::new());
    for (index, arrival) in findings.arrivals.iter().enumerate() {
        if add_leaves(colour(arrival), &mut seen)
            && let Some(arc) = arrival.arc
        {
            let (late, all, newest) = sources.entry(arc).or_insert((0, 0, index));
            (*late, *all, *newest) = (*late + usize::from(index >= early), *all + 1, index);
        }
    }
    let (arc, (_, _, newest)) = (sources.into_iter())
        .filter(|&(_, (late, all, _))| late > 0 && all >= FEWEST_NEW_VALUES)
        .max_by_key(|&(_, counts)| counts)?;
    Some((arc, colour(&findings.arrivals[newest])))
}

/// Adds the numbers, strings and lists that a colour is made of, and tells whether one is new.
fn add_leaves<'v>(colour: &'v Value, seen: &mut HashSet<&'v Value>) -> bool {
    match colour {
        Value::Compound(parts) | Value::Variant(_, _, Some(parts)) => {
            parts.values.iter().filter(|part| add_leaves(part, seen)).count() > 0
        }
        _ => seen.insert(colour),
    }
}
