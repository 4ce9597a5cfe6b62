//! Lists the orders of X, by backtracking from one that is known.
//!
//! A branch is entered only once the solver has found an order in it, so each order costs at most one question for each
//! firing and enabled transition. This is the flashlight method (Read and Tarjan 1975). The ends of an order are varied
//! first, since those questions are the smallest.

use std::collections::BTreeSet;
use std::ops::Bound;

use lfs_internal::{MOMENT, Meter};
use lfs_net::{Counts, Hindrance, Marking, Net, Sequence, Step, Stop, TransitionId, hindrances, replay};

use crate::compile::compile;
use crate::outcome::Status;
use crate::{Options, SolveError, auto};

/// Only so many firings at the end of an order are spelled out and varied.
const WINDOW: usize = 1 << 20;

/// The orders may take this part of the memory. Their text takes as much again, and the solver has the rest.
const MEMORY_PARTS: usize = 4;

/// The work that goes into learning whether there are more orders than were asked for.
const LOOK_AHEAD: u64 = 16 * MOMENT;

/// Different orders of one X.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Orders {
    /// The checker has replayed each. The first is the one that was given.
    pub sequences: Vec<Sequence>,
    /// Whether it is proved that there are no others.
    pub is_complete: bool,
    /// Why there are fewer than were asked for, although more may exist.
    pub stop: Option<Stop>,
}

/// Lists up to `most` orders of the counts of `first`, which is one of them.
///
/// Of the `options` it uses the budget, the effort, the memory, the seed, the threads and `single_round`.
pub fn orders(
    net: &Net,
    start: &Marking,
    first: &Sequence,
    most: usize,
    options: &Options,
) -> Result<Orders, SolveError> {
    net.check_marking(start)?;
    let counts = first.counts(net).map_err(rejected)?;
    let end = replay(net, start, first).map_err(rejected)?;
    let room = options.memory / MEMORY_PARTS;
    let options = Options { memory: options.memory - 2 * room, ..options.for_a_guess() };
    let mut search = Backtracking::new(net, first, end, &options);
    let mut meter = Meter::new(&options.budget, options.effort);
    let (mut sequences, mut bytes) = (vec![first.clone()], 0);
    let ended = loop {
        if sequences.len() >= most {
            let is_complete = meter.within(LOOK_AHEAD, |meter| search.advance(meter)) == Ok(false);
            return Ok(Orders { sequences, is_complete, stop: None });
        } else if bytes > room {
            break Err(Stop::Limit);
        }
        match search.advance(&mut meter) {
            Ok(true) => {}
            ended => break ended,
        }
        let order = search.order();
        replay(net, start, &order).map_err(rejected)?;
        if order.counts(net).as_ref() != Ok(&counts) || (options.single_round && order.first_scattered().is_some()) {
            return Err(rejected("it is no order of X"));
        }
        bytes += size_of::<Sequence>() + 2 * size_of::<Step>() * order.steps().len();
        sequences.push(order);
    };
    Ok(Orders { sequences, is_complete: ended.is_ok(), stop: ended.err() })
}

fn rejected(fault: impl ToString) -> SolveError {
    SolveError::Rejected(fault.to_string())
}

/// One firing of the current order, with the others that were tried in its place.
struct Level {
    fired: TransitionId,
    /// The transition that fired here first.
    first: TransitionId,
    /// The others are tried in ascending order. This is the last so far.
    tried: Option<TransitionId>,
}

struct Backtracking<'a> {
    net: &'a Net,
    options: &'a Options,
    /// What comes before the window.
    head: Sequence,
    levels: Vec<Level>,
    /// After the levels.
    marking: Marking,
    /// What the levels leave of X.
    left: Counts,
    /// The transitions that have a firing left, and whose places allow it.
    enabled: BTreeSet<TransitionId>,
    /// Whether a branch was passed over because of a limit of ours.
    has_gaps: bool,
    /// The work that has not been booked yet.
    work: u64,
}

impl<'a> Backtracking<'a> {
    fn new(net: &'a Net, first: &Sequence, end: Marking, options: &'a Options) -> Self {
        let mut window = Vec::new();
        collect_backwards(first, &mut window);
        let head = first.prefix(first.length() - window.len() as u128);
        let levels = window.into_iter().rev().map(|fired| Level { fired, first: fired, tried: None }).collect();
        let (left, has_gaps) = (Counts::filled(net.transitions().len(), 0), !head.is_empty());
        Self { net, options, head, levels, marking: end, left, enabled: BTreeSet::new(), has_gaps, work: 0 }
    }

    fn order(&self) -> Sequence {
        let mut order = self.head.clone();
        order.append(Sequence::folded(&self.levels.iter().map(|level| level.fired).collect::<Vec<_>>()));
        order
    }

    /// Moves on to the next order, and tells whether there is one.
    fn advance(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        while let Some(mut level) = self.levels.pop() {
            self.undo(level.fired);
            meter.charge(std::mem::take(&mut self.work))?;
            while let Some(other) = self.next_choice(&level) {
                level.tried = Some(other);
                if let Some(rest) = self.order_from(other, meter)? {
                    let mut firings = rest.firings();
                    self.push(Level { fired: firings.next().unwrap_or(other), ..level });
                    firings.for_each(|fired| self.push(Level { fired, first: fired, tried: None }));
                    return Ok(true);
                }
            }
        }
        if self.has_gaps { Err(Stop::Limit) } else { Ok(false) }
    }

    fn next_choice(&self, level: &Level) -> Option<TransitionId> {
        let is_within_a_round = self.levels.last().map_or(!self.head.is_empty(), |before| self.left[before.fired] > 0);
        if self.options.single_round && is_within_a_round {
            return None;
        }
        let untried = (level.tried.map_or(Bound::Unbounded, Bound::Excluded), Bound::Unbounded);
        self.enabled.range(untried).copied().find(|&transition| transition != level.first)
    }

    /// An order of what is left that starts with `transition`, if there is one.
    fn order_from(&mut self, transition: TransitionId, meter: &mut Meter) -> Result<Option<Sequence>, Stop> {
        let (net, single_round) = (self.net, self.options.single_round);
        meter.charge((net.places().len() + net.transitions().len() + self.levels.len()) as u64)?;
        let times = if single_round { self.left[transition] } else { 1 };
        let mut order = Sequence::from_iter([transition]).repeated(times);
        let Some(marking) = self.after(&order) else { return Ok(None) };
        let mut rest = self.left.clone();
        rest[transition] -= times;
        let (instance, origins) = compile(net, &marking, &rest, single_round).map_err(|_| Stop::Limit)?;
        let outcome = auto::decide(&instance, true, self.options, meter);
        match outcome.status {
            Status::Found => order.append(origins.sequence(&outcome.sequence)),
            Status::Impossible(_) => return Ok(None),
            Status::Open(stop) => return Err(stop),
        }
        // The solver counts in more than 64 bits.
        let fits = self.after(&order).is_some();
        self.has_gaps |= !fits;
        Ok(fits.then_some(order))
    }

    /// The marking after `firings`, if they are legal here.
    fn after(&mut self, firings: &Sequence) -> Option<Marking> {
        let fired = replay(self.net, &self.marking, firings);
        self.has_gaps |= fired.as_ref().is_err_and(|illegal| illegal.hindrances.iter().all(is_overflow));
        fired.ok()
    }

    fn push(&mut self, level: Level) {
        let transition = level.fired;
        self.net.inputs(transition).iter().for_each(|&(place, weight)| self.marking[place] -= weight);
        self.net.outputs(transition).iter().for_each(|&(place, weight)| self.marking[place] += weight);
        self.left[transition] -= 1;
        self.levels.push(level);
        // Nothing is left at the end of an order, and `undo` finds from there what is enabled.
        self.enabled.clear();
    }

    fn undo(&mut self, transition: TransitionId) {
        let net = self.net;
        net.outputs(transition).iter().for_each(|&(place, weight)| self.marking[place] -= weight);
        net.inputs(transition).iter().for_each(|&(place, weight)| self.marking[place] += weight);
        self.left[transition] += 1;
        let changed = net.effect(transition).map(|(place, _)| place);
        let arcs = changed.flat_map(|place| [net.consumers(place), net.producers(place), net.inhibited(place)]);
        for neighbour in arcs.flatten().map(|&(neighbour, _)| neighbour).chain([transition]) {
            self.work += 1;
            if self.left[neighbour] > 0 {
                self.work += (net.inputs(neighbour).len() + net.outputs(neighbour).len()) as u64;
                match hindrances(net, &self.marking, neighbour).all(|hindrance| is_overflow(&hindrance)) {
                    true => self.enabled.insert(neighbour),
                    false => self.enabled.remove(&neighbour),
                };
            }
        }
    }
}

fn is_overflow(hindrance: &Hindrance) -> bool {
    matches!(hindrance, Hindrance::Overflow { .. })
}

/// Adds the last firings of `sequence`, from its end, until the window is full.
fn collect_backwards(sequence: &Sequence, window: &mut Vec<TransitionId>) {
    for step in sequence.steps().iter().rev() {
        match step {
            _ if window.len() == WINDOW => return,
            Step::Fire(transition) => window.push(*transition),
            Step::Repeat { times, body } => {
                let rounds = (WINDOW - window.len()) as u128 / body.length() + 1;
                (0..rounds.min((*times).into())).for_each(|_| collect_backwards(body, window));
            }
        }
    }
}
