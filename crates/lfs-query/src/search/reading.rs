//! Finds a legal reading of a trace: a transition for each label, and silent ones between them.
//!
//! This is a search for an alignment without deviations (Adriansyah, 2014). A state is a marking and the number of steps
//! that are read. Every way on from it fires a transition with the next label, and only silent ones before that, so a
//! stubborn set that starts from those transitions keeps every reading of every prefix.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use lfs_internal::Meter;
use lfs_net::{ArcKind, Counts, Marking, Net, Node, Sequence, Stop, Trace, TransitionId};
use lfs_solve::Options;

use super::store::Store;
use super::stubborn::Stubborn;
use super::{BOOKKEEPING, MOST_MEMORY};
use crate::system::{Shift, System, sequence_of};

/// One state in so many is taken by age, so that silent steps without end cannot keep the search from other readings.
const OLDEST_EVERY: u64 = 8;

/// What the search for a legal reading of a trace found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reading {
    /// This reading can fire.
    Legal(Sequence),
    /// No reading can fire, or none with the counts that were asked for.
    #[non_exhaustive]
    Illegal {
        /// The most steps of the trace that any reading gets through.
        steps: u64,
        /// A legal reading of those.
        prefix: Sequence,
    },
    /// The search was cut off.
    Unknown(Stop),
}

/// Searches for a reading of `trace` that can fire from `start`, with exactly `counts` if those are given.
///
/// Silent transitions are filled in only as needed: before a step, or at the end to make up the counts.
///
/// # Panics
/// If `start`, `trace` or `counts` belongs to another net.
pub fn read_trace(net: &Net, start: &Marking, trace: &Trace, counts: Option<&Counts>, options: &Options) -> Reading {
    let counted = match counts.map(|counts| with_counters(net, counts)).transpose() {
        Ok(counted) => counted,
        Err(stop) => return Reading::Unknown(stop),
    };
    let system = System::new(counted.as_ref().unwrap_or(net));
    // The state's last entry is the number of steps read.
    let counters = counts.map_or(&[][..], Counts::as_slice);
    let state: Vec<u64> = start.as_slice().iter().chain(counters).copied().chain([0]).collect();
    let mut search = Search {
        system: &system,
        trace,
        is_free: net.transitions().map(|transition| trace.omits_silent && net.node(transition).is_silent()).collect(),
        counters: net.places().len()..state.len() - 1,
        stubborn: Stubborn::new(&system),
        store: Store::new(&state),
        visits: Vec::new(),
        frontier: BinaryHeap::new(),
        oldest: 0,
        furthest: (0, 0),
        overflowed: false,
        state,
    };
    let memory = options.memory.min(usize::try_from(MOST_MEMORY).unwrap_or(usize::MAX));
    search.run(&mut Meter::new(&options.budget, options.effort), memory).unwrap_or_else(Reading::Unknown)
}

/// The net with a place for each transition, which holds the firings that it has left.
fn with_counters(net: &Net, counts: &Counts) -> Result<Net, Stop> {
    let mut builder = net.to_builder();
    for transition in net.transitions() {
        let counter = builder.add_place(Node::new(""), counts[transition]);
        builder.add_arc(ArcKind::Input, counter, transition, 1);
    }
    builder.build().map_err(|_| Stop::Limit)
}

/// How a state was first reached.
struct Visit {
    from: u32,
    transition: u32,
    /// The silent firings since the last step of the trace.
    gap: u32,
    is_expanded: bool,
}

struct Search<'a> {
    system: &'a System,
    trace: &'a Trace,
    /// The transitions that may fire unrecorded.
    is_free: Vec<bool>,
    /// The entries of a state that must be 0 in the end.
    counters: std::ops::Range<usize>,
    stubborn: Stubborn<'a>,
    store: Store,
    visits: Vec<Visit>,
    /// The states that have read the most come first, and of those the ones with the shortest gap.
    frontier: BinaryHeap<(u64, Reverse<u32>, Reverse<u32>)>,
    /// All states before this one are expanded.
    oldest: usize,
    /// The most steps read, and the first state that did so.
    furthest: (u64, u32),
    overflowed: bool,
    state: Vec<u64>,
}

impl Search<'_> {
    fn run(&mut self, meter: &mut Meter, memory: usize) -> Result<Reading, Stop> {
        // A trace may repeat a block 10^12 times, so it is spelled out only as far as the search gets.
        let (mut rest, mut steps) = (self.trace.sequence.firings(), Vec::new());
        let (mut needed, mut enabled) = (Vec::new(), Vec::new());
        self.arrive(Visit { from: 0, transition: 0, gap: 0, is_expanded: false });
        for turn in 1.. {
            let Some(from) = self.next_state(turn) else { break };
            self.store.load(from, &mut self.state);
            let read = self.state[self.counters.end] as usize;
            if read == steps.len() {
                steps.extend(rest.next());
            }
            needed.clear();
            let work = if let Some(step) = steps.get(read) {
                let choices = self.trace.choices.get(step).map_or(std::slice::from_ref(step), Vec::as_slice);
                needed.extend(choices.iter().map(|choice: &TransitionId| choice.index()));
                self.stubborn.list_before(&self.state, &needed, &self.is_free, &mut enabled)
            } else if let Some(counter) = self.counters.clone().find(|&counter| self.state[counter] > 0) {
                self.stubborn.list(&self.state, Shift::fall(counter), &self.is_free, &mut enabled)
            } else {
                return Ok(Reading::Legal(self.way_to(from)));
            };
            for &transition in &enabled {
                // A silent transition that the trace names may also fire unrecorded.
                if needed.contains(&transition) {
                    self.fire(from, transition, true);
                }
                if self.is_free[transition] {
                    self.fire(from, transition, false);
                }
            }
            meter.charge(work + (1 + enabled.len() as u64) * (BOOKKEEPING + self.state.len() as u64))?;
            // A vector that grows doubles, so stop at half.
            if self.memory_held() + size_of_val(&steps[..]) > memory / 2 {
                return Err(Stop::Limit);
            }
        }
        let (steps, state) = self.furthest;
        if self.overflowed { Err(Stop::Limit) } else { Ok(Reading::Illegal { steps, prefix: self.way_to(state) }) }
    }

    /// A state that has not been expanded, if one is left.
    fn next_state(&mut self, turn: u64) -> Option<u32> {
        self.oldest += self.visits[self.oldest..].iter().position(|visit| !visit.is_expanded)?;
        let mut best = std::iter::from_fn(|| self.frontier.pop()).map(|(_, _, Reverse(state))| state);
        let state = match turn % OLDEST_EVERY {
            0 => self.oldest as u32,
            _ => best.find(|&state| !self.visits[state as usize].is_expanded)?,
        };
        self.visits[state as usize].is_expanded = true;
        Some(state)
    }

    /// Stores what an enabled transition leads to, as a step of the trace or unrecorded, and takes the firing back.
    fn fire(&mut self, from: u32, transition: usize, is_step: bool) {
        if !self.system.fire(transition, &mut self.state) {
            self.overflowed = true;
            return;
        }
        let gap = if is_step { 0 } else { self.visits[from as usize].gap + 1 };
        self.state[self.counters.end] += u64::from(is_step);
        self.arrive(Visit { from, transition: transition as u32, gap, is_expanded: false });
        self.state[self.counters.end] -= u64::from(is_step);
        self.system.undo(transition, &mut self.state);
    }

    fn arrive(&mut self, visit: Visit) {
        let Some(number) = self.store.insert(&self.state) else { return };
        let read = self.state[self.counters.end];
        if read > self.furthest.0 {
            self.furthest = (read, number);
        }
        self.frontier.push((read, Reverse(visit.gap), Reverse(number)));
        self.visits.push(visit);
    }

    fn way_to(&self, mut state: u32) -> Sequence {
        let mut way = Vec::new();
        while state > 0 {
            let visit = &self.visits[state as usize];
            way.push(visit.transition as usize);
            state = visit.from;
        }
        way.reverse();
        sequence_of(&way)
    }

    fn memory_held(&self) -> usize {
        self.store.memory() + (self.visits.capacity() + self.frontier.capacity()) * size_of::<Visit>()
    }
}
