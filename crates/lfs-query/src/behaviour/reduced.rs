//! Visits the markings that stubborn sets leave, and reads the properties off their terminal components.
//!
//! From every reachable marking, a terminal component of this graph can be reached. Whatever can fire from a marking of
//! the graph fires in the graph too. So it keeps deadlocks, liveness and home markings, but not the bounds of places.

use lfs_net::{Marking, Stop};

use super::Property::{DeadlockFree, Live, Reversible, Sound, StopsOnlyAtEnd};
use super::Subject;
use super::Technique::StubbornSets;
use super::components::Components;
use super::facts::{Counterexample, Facts};
use super::packed::Packed;
use super::portfolio::{Method, Turn};
use super::stubborn::StrongSets;
use crate::reach::is_reachable;

pub(super) const METHOD: Method = Method::new(run, is_useful, 3, 3);

/// With more terminal components, the ways back from them are not looked for.
const MOST_ENDS: usize = 16;

/// The work of the first search for a way back.
const FIRST_EFFORT: u64 = 200_000;

fn is_useful(facts: &Facts) -> bool {
    facts.wants_firings() || facts.wants_any(&[DeadlockFree, StopsOnlyAtEnd, Live, Reversible, Sound])
}

fn run(subject: &Subject<'_>, turn: &mut Turn) -> Result<(), Stop> {
    let system = &subject.system;
    let mut store = Packed::new(system.places(), turn.memory);
    let sets = StrongSets::new(system, (0..system.transitions()).collect());
    let mut components = Components::new(subject, &mut store, Some(sets));
    // The terminal components without the start, each as a way and its end.
    let mut ends: Vec<(Vec<usize>, Marking)> = Vec::new();
    let (mut deadlocks, mut is_live, mut can_finish) = (0, true, true);
    while components.advance(turn, StubbornSets)? {
        if !components.is_terminal() {
            continue;
        }
        let marking = components.cursor.marking();
        // Of the dead markings, one may be the end.
        if components.cursor.enabled().is_empty() && deadlocks < 2 {
            deadlocks += 1;
            turn.facts.deadlock(subject, &components.way(), marking, StubbornSets);
        }
        if !components.is_live() && std::mem::replace(&mut is_live, false) {
            turn.facts.starvation(&components.way(), components.dead(), StubbornSets);
        }
        if subject.finish.is_some() && !components.can_finish() && std::mem::replace(&mut can_finish, false) {
            turn.facts.refute(Sound, Counterexample::after(&components.way(), StubbornSets));
        }
        if !components.has_start() && ends.len() <= MOST_ENDS && turn.facts.wants(Reversible) {
            ends.push((components.way(), marking.to_vec().into()));
        }
    }
    drop(components);
    drop(store);
    turn.facts.rest_is_dead(StubbornSets);
    for property in [DeadlockFree, StopsOnlyAtEnd, Live] {
        turn.facts.prove_unless_refuted(property, StubbornSets);
    }
    if can_finish {
        turn.facts.can_always_finish(StubbornSets);
    }
    find_ways_back(subject, &ends, turn)
}

/// The net is reversible if the start can be reached from each terminal component.
fn find_ways_back(subject: &Subject<'_>, ends: &[(Vec<usize>, Marking)], turn: &mut Turn) -> Result<(), Stop> {
    let (mut rest, mut effort) = (ends, FIRST_EFFORT);
    while turn.facts.wants(Reversible) {
        let Some((way, end)) = rest.first() else {
            if ends.len() <= MOST_ENDS {
                turn.facts.prove(Reversible, StubbornSets);
            }
            break;
        };
        match is_reachable(subject.net, end, subject.start, &turn.delegate(effort)?) {
            Some(true) => rest = &rest[1..],
            Some(false) => turn.facts.refute(Reversible, Counterexample::after(way, StubbornSets)),
            None => effort = effort.saturating_mul(2),
        }
    }
    Ok(())
}
