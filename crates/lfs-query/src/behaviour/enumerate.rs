//! Visits every reachable marking, nearest first. It decides everything on a bounded net, with the shortest witnesses.

use lfs_net::Stop;

use super::Property::{Bounded, DeadlockFree, Live, Reversible, Safe, Sound, StopsOnlyAtEnd};
use super::Technique::Enumeration;
use super::components::Components;
use super::cursor::Cursor;
use super::facts::{Counterexample, Facts};
use super::packed::Packed;
use super::portfolio::{Method, Turn};
use super::pump::Pumps;
use super::{Census, Property, Subject};

pub(super) const METHOD: Method = Method::new(run, is_useful, 3, 8);

/// Every new marking is tested for a loop that raises a place until that has taken so much work. From then on the tests
/// get a small share.
const FREE_PUMP_WORK: u64 = 1_000_000;

/// A state space of this size gets its components even if they can only shorten a witness.
const FEW_MARKINGS: usize = 100_000;

fn is_useful(facts: &Facts) -> bool {
    facts.wants_any(Property::ALL) || facts.wants_census()
}

fn run(subject: &Subject<'_>, turn: &mut Turn) -> Result<(), Stop> {
    let mut space = Space {
        subject,
        store: Packed::new(subject.system.places(), turn.memory),
        cursor: Cursor::new(&subject.system, subject.start.as_slice()),
        arrivals: Arrivals(Vec::new()),
        bounds: subject.start.as_slice().to_vec(),
        seen: Seen::default(),
        pumps: Pumps::new(&subject.system),
        pump_work: 0,
    };
    space.explore(turn)?;
    let Space { mut store, arrivals, bounds, .. } = space;
    turn.facts.count(Census { markings: store.len().to_string(), bounds: bounds.into() }, Enumeration);
    turn.facts.rest_is_dead(Enumeration);
    turn.facts.prove_unless_refuted(DeadlockFree, Enumeration);
    turn.facts.prove_unless_refuted(StopsOnlyAtEnd, Enumeration);
    if store.len() <= FEW_MARKINGS || turn.facts.wants_any(&[Live, Reversible, Sound]) {
        judge_components(subject, &mut store, &arrivals, turn)?;
    }
    Ok(())
}

/// For each marking but the first, the marking and the firing that led to it.
struct Arrivals(Vec<(u32, u32)>);

impl Arrivals {
    /// A shortest way to `marking`, last firing first.
    fn back_from(&self, marking: u32) -> impl Iterator<Item = usize> {
        let arrival = |marking: u32| marking.checked_sub(1).map(|index| self.0[index as usize]);
        std::iter::successors(arrival(marking), move |&(from, _)| arrival(from)).map(|(_, firing)| firing as usize)
    }

    fn way_to(&self, marking: u32) -> Vec<usize> {
        let mut way: Vec<usize> = self.back_from(marking).collect();
        way.reverse();
        way
    }

    fn memory(&self) -> usize {
        size_of_val(self.0.as_slice())
    }
}

/// What has been met already. The first of each kind is the nearest.
#[derive(Default)]
struct Seen {
    deadlocks: usize,
    two_tokens: bool,
    pump: bool,
    leftover: bool,
}

struct Space<'a> {
    subject: &'a Subject<'a>,
    store: Packed,
    cursor: Cursor<'a>,
    arrivals: Arrivals,
    bounds: Vec<u64>,
    seen: Seen,
    pumps: Pumps<'a>,
    pump_work: u64,
}

impl Space<'_> {
    fn explore(&mut self, turn: &mut Turn) -> Result<(), Stop> {
        let (mut number, mut enabled) = (0_u32, Vec::new());
        while (number as usize) < self.store.len() {
            self.store.jump(&mut self.cursor, number.saturating_sub(1), number);
            self.judge(number, &mut turn.facts);
            enabled.clear();
            enabled.extend_from_slice(self.cursor.enabled());
            enabled.sort_unstable();
            for &transition in &enabled {
                turn.facts.fired(transition, Enumeration);
                if let (new, true) = self.store.follow(number, &self.cursor, transition)? {
                    self.arrivals.0.push((number, transition as u32));
                    self.admit(new, transition, turn)?;
                }
            }
            turn.spend(self.cursor.take_work() + self.store.work() * (1 + enabled.len() as u64))?;
            number += 1;
        }
        Ok(())
    }

    /// Looks at the marking of the cursor.
    fn judge(&mut self, number: u32, facts: &mut Facts) {
        let marking = self.cursor.marking();
        // Of the dead markings, one may be the end and one the finish.
        if self.cursor.enabled().is_empty() && self.seen.deadlocks < 2 {
            self.seen.deadlocks += 1;
            facts.deadlock(self.subject, &self.arrivals.way_to(number), marking, Enumeration);
        }
        if !self.seen.leftover && self.subject.has_leftover(marking) {
            self.seen.leftover = true;
            facts.refute(Sound, Counterexample::after(&self.arrivals.way_to(number), Enumeration));
        }
    }

    /// Looks at the new marking that `transition` leads to from the cursor.
    fn admit(&mut self, number: u32, transition: usize, turn: &mut Turn) -> Result<(), Stop> {
        for touch in self.subject.system.touches(transition) {
            let tokens = touch.after(self.cursor.marking()[touch.need.place]).ok_or(Stop::Limit)?;
            self.bounds[touch.need.place] = self.bounds[touch.need.place].max(tokens);
            if tokens > 1 && !std::mem::replace(&mut self.seen.two_tokens, true) {
                turn.facts.refute(Safe, Counterexample::after(&self.arrivals.way_to(number), Enumeration));
            }
        }
        let may_pump = self.seen.two_tokens || self.pump_work < FREE_PUMP_WORK;
        let is_affordable = self.pump_work < FREE_PUMP_WORK + turn.meter.spent() / 8;
        if may_pump && is_affordable && !self.seen.pump && turn.facts.proof(Bounded).is_none() {
            let mut work = 0;
            if let Some(length) = self.pumps.find(self.arrivals.back_from(number), &mut work) {
                self.seen.pump = true;
                turn.facts.refute(Bounded, Counterexample::pump(&self.arrivals.way_to(number), length, Enumeration));
            }
            self.pump_work += work;
            turn.spend(work)?;
        }
        turn.hold(self.store.memory() + self.arrivals.memory())
    }
}

/// Finds the nearest markings from which a transition, the start or the finish is out of reach.
fn judge_components(
    subject: &Subject<'_>,
    store: &mut Packed,
    arrivals: &Arrivals,
    turn: &mut Turn,
) -> Result<(), Stop> {
    let mut components = Components::new(subject, store, None).beside(arrivals.memory());
    let (mut starved, mut astray, mut doomed) = (None::<(u32, Vec<usize>)>, None::<u32>, None::<u32>);
    while components.advance(turn, Enumeration)? {
        let nearest = components.members().iter().copied().min().unwrap_or(0);
        if !components.is_live() && starved.as_ref().is_none_or(|(known, _)| nearest < *known) {
            starved = Some((nearest, components.dead()));
            turn.spend(subject.system.transitions() as u64)?;
        }
        if !components.has_start() {
            astray = Some(astray.map_or(nearest, |known| known.min(nearest)));
        }
        if subject.finish.is_some() && !components.can_finish() {
            doomed = Some(doomed.map_or(nearest, |known| known.min(nearest)));
        }
    }
    let facts = &mut turn.facts;
    match starved {
        Some((marking, dead)) => facts.starvation(&arrivals.way_to(marking), dead, Enumeration),
        None => facts.prove(Live, Enumeration),
    }
    match astray {
        Some(marking) => facts.refute(Reversible, Counterexample::after(&arrivals.way_to(marking), Enumeration)),
        None => facts.prove(Reversible, Enumeration),
    }
    match doomed {
        Some(marking) => facts.refute(Sound, Counterexample::after(&arrivals.way_to(marking), Enumeration)),
        None => facts.can_always_finish(Enumeration),
    }
    Ok(())
}
