//! Random runs that favour what has fired least. A step costs only its neighbours, so they suit nets of any size.

use fastrand::Rng;
use lfs_internal::Meter;
use lfs_net::Stop;

use super::slice::slice;
use super::walk::Walk;
use crate::system::System;

/// A run that has met nothing new for so many firings is given up.
const LONGEST_STALL: usize = 5_000;

/// Extends `walk` by an unused transition whenever one is enabled, and else at random. It never looks ahead.
pub(super) fn extend(walk: &mut Walk<'_>, rng: &mut Rng, meter: &mut Meter) -> Result<(), Stop> {
    let mut run = Run::new(walk);
    let mut leg = Vec::new();
    let longest = LONGEST_STALL.min(20 * run.system.transitions());
    while leg.len() < longest {
        let fresh = run.take_fresh(|_| true);
        let Some(transition) = fresh.or_else(|| run.choose(rng)) else { break };
        let Some(work) = run.fire(transition) else { break };
        leg.push(transition);
        if fresh.is_some() {
            walk.extend(&leg);
            leg.clear();
        }
        meter.charge(work)?;
    }
    meter.charge(run.system.size())
}

/// Firings that follow `walk`: used transitions, and last an unused one that is `welcome`. Gives up after `effort`.
pub(super) fn random_leg(
    walk: &Walk<'_>,
    welcome: impl Fn(usize) -> bool,
    effort: u64,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Result<Option<Vec<usize>>, Stop> {
    let until = meter.spent() + effort;
    while meter.spent() < until {
        meter.charge(walk.system.size())?;
        let (mut run, mut leg) = (Run::new(walk), Vec::new());
        while leg.len() < LONGEST_STALL && meter.spent() < until {
            let fresh = run.take_fresh(&welcome);
            let Some(transition) = fresh.or_else(|| run.choose(rng)) else { break };
            let Some(work) = run.fire(transition) else { break };
            meter.charge(work)?;
            leg.push(transition);
            if fresh.is_some() {
                let last: Vec<bool> = (1..=leg.len()).map(|length| length == leg.len()).collect();
                return Ok(Some(slice(run.system, &run.marking, &leg, &last, meter)));
            }
        }
    }
    Ok(None)
}

struct Run<'a> {
    system: &'a System,
    marking: Vec<u64>,
    /// For each transition, how many of its needs are unmet.
    unmet: Vec<u32>,
    /// For each transition, 0 if it is unused, and else 1 plus its firings in this run.
    visits: Vec<u32>,
    /// The used transitions that are enabled, and some that no longer are.
    known: Vec<usize>,
    /// The same of the unused ones.
    fresh: Vec<usize>,
    listed: Vec<bool>,
}

impl<'a> Run<'a> {
    fn new(walk: &Walk<'a>) -> Self {
        let (system, marking) = (walk.system, walk.marking().to_vec());
        let unmet: Vec<u32> = (0..system.transitions()).map(|t| system.wants(t, &marking).count() as u32).collect();
        let visits = walk.used().iter().map(|&used| used.into()).collect();
        let listed: Vec<bool> = unmet.iter().map(|&unmet| unmet == 0).collect();
        let (known, fresh) = (0..listed.len()).rev().filter(|&t| listed[t]).partition(|&t| walk.used()[t]);
        Self { system, marking, unmet, visits, known, fresh, listed }
    }

    /// The unused transition that was enabled last, of those that are `welcome`. It counts as used from now on.
    fn take_fresh(&mut self, welcome: impl Fn(usize) -> bool) -> Option<usize> {
        while let Some(transition) = self.fresh.pop() {
            if self.unmet[transition] == 0 && welcome(transition) {
                self.known.push(transition);
                return Some(transition);
            }
            self.listed[transition] = false;
        }
        None
    }

    /// The less visited of two enabled transitions that are used.
    fn choose(&mut self, rng: &mut Rng) -> Option<usize> {
        let pair = [self.draw(rng)?, self.draw(rng)?];
        pair.into_iter().min_by_key(|&transition| self.visits[transition])
    }

    fn draw(&mut self, rng: &mut Rng) -> Option<usize> {
        while !self.known.is_empty() {
            let index = rng.usize(..self.known.len());
            if self.unmet[self.known[index]] == 0 {
                return Some(self.known[index]);
            }
            self.listed[self.known.swap_remove(index)] = false;
        }
        None
    }

    /// Returns the work done; none if a place would exceed 64 bits.
    fn fire(&mut self, transition: usize) -> Option<u64> {
        let mut work = 20;
        self.visits[transition] = self.visits[transition].saturating_add(1);
        for touch in self.system.touches(transition) {
            let Some(shift) = touch.shift() else { continue };
            let before = self.marking[shift.place()];
            let after = touch.after(before)?;
            self.marking[shift.place()] = after;
            for side in [shift, shift.opposite()] {
                work += 1 + self.system.waiters(side).len() as u64;
                for &(waiter, need) in self.system.waiters(side) {
                    self.unmet[waiter] += u32::from(need.wants_of(after) == Some(side));
                    self.unmet[waiter] -= u32::from(need.wants_of(before) == Some(side));
                    if self.unmet[waiter] == 0 && !std::mem::replace(&mut self.listed[waiter], true) {
                        if self.visits[waiter] > 0 { &mut self.known } else { &mut self.fresh }.push(waiter);
                    }
                }
            }
        }
        Some(work)
    }
}
