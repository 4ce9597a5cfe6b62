//! Grows a walk with care, leg by leg. A leg leads to the nearest unused transition, but one that puts others out of
//! reach for good waits until nothing cheaper is left.

use fastrand::Rng;
use lfs_internal::Meter;
use lfs_net::Stop;

use super::random_walk::random_leg;
use super::walk::Walk;
use crate::relax::Relaxation;
use crate::search::{End, Goal, Guide, Search};
use crate::system::System;

/// After so many searches in vain, the other transitions of the same loss are put aside unsearched.
const MOST_MISSES: u32 = 8;

/// A search for a leg may visit about so many markings, times the square of the attempts on that transition.
const LEG_MARKINGS: u64 = 60;

/// What is known of an unused transition during one walk.
#[derive(Clone, Copy, Default)]
struct Prospect {
    /// How many other transitions went out of reach when it was last tried.
    loss: usize,
    /// No leg to it was found.
    put_aside: bool,
}

pub(super) struct Explorer<'a> {
    system: &'a System,
    fireable: &'a [bool],
    relaxation: Relaxation<'a>,
    /// For each transition, the searches for it that failed in any walk.
    failures: Vec<u64>,
    memory: usize,
    rng: Rng,
}

impl<'a> Explorer<'a> {
    pub(super) fn new(system: &'a System, fireable: &'a [bool], memory: usize, rng: Rng) -> Self {
        Self { system, fireable, relaxation: Relaxation::new(system), failures: vec![0; fireable.len()], memory, rng }
    }

    /// Extends `walk` until no more unused transitions are found.
    pub(super) fn grow(&mut self, walk: &mut Walk<'_>, meter: &mut Meter) -> Result<(), Stop> {
        let mut prospects = vec![Prospect::default(); self.fireable.len()];
        loop {
            let before = walk.variety();
            self.sweep(walk, &mut prospects, meter)?;
            if walk.variety() == before {
                return Ok(());
            }
            prospects.iter_mut().for_each(|prospect| prospect.put_aside = false);
        }
    }

    /// Goes on until each unused transition is out of reach or put aside.
    fn sweep(&mut self, walk: &mut Walk<'_>, prospects: &mut [Prospect], meter: &mut Meter) -> Result<(), Stop> {
        let (mut potential, mut misses) = (self.potential(walk, meter)?, 0);
        while let Some(aim) = self.aim(walk, prospects, meter)? {
            let Some(leg) = self.leg(walk, aim, prospects, meter)? else {
                prospects[aim].put_aside = true;
                misses += 1;
                if misses >= MOST_MISSES {
                    self.put_aside_level(walk, prospects[aim].loss, prospects);
                    misses = 0;
                }
                continue;
            };
            let (length, reached) = (walk.way().len(), leg.last().copied().unwrap_or(aim));
            prospects[reached].put_aside |= !walk.extend(&leg);
            let left = self.potential(walk, meter)?;
            let loss = potential.saturating_sub(left);
            if loss > prospects[aim].loss {
                prospects[reached].loss = loss;
                walk.truncate(length);
            } else {
                (potential, misses) = (left, 0);
            }
        }
        Ok(())
    }

    /// The transitions that `walk` has used or may still use.
    fn potential(&mut self, walk: &Walk<'_>, meter: &mut Meter) -> Result<usize, Stop> {
        meter.charge(self.system.size())?;
        self.relaxation.explore(walk.marking(), self.fireable);
        Ok(walk.variety() + self.relaxation.fired().iter().filter(|&&t| !walk.used()[t]).count())
    }

    /// The most promising of the unused transitions that the used ones may enable.
    fn aim(&mut self, walk: &Walk<'_>, prospects: &[Prospect], meter: &mut Meter) -> Result<Option<usize>, Stop> {
        meter.charge(self.system.size())?;
        self.relaxation.explore(walk.marking(), walk.used());
        let open =
            |&t: &usize| self.fireable[t] && !walk.used()[t] && !prospects[t].put_aside && self.relaxation.enables(t);
        Ok((0..self.fireable.len()).filter(open).min_by_key(|&t| {
            let depth = self.relaxation.depth(t, walk.marking());
            (prospects[t].loss, depth > 0, self.failures[t], depth, self.rng.u32(..))
        }))
    }

    /// Used transitions, and then `aim` or another unused one that loses no more.
    fn leg(
        &mut self,
        walk: &Walk<'_>,
        aim: usize,
        prospects: &[Prospect],
        meter: &mut Meter,
    ) -> Result<Option<Vec<usize>>, Stop> {
        if self.system.is_enabled(aim, walk.marking()) {
            return Ok(Some(vec![aim]));
        }
        let attempts = 1 + self.failures[aim].min(5);
        let effort = LEG_MARKINGS * (self.system.size() + 500) * attempts * attempts;
        let needs = self.system.touches(aim).iter().map(|touch| touch.need).collect();
        let goal = Goal { system: self.system, allowed: walk.used(), start: walk.marking(), needs };
        let end = Search::new(goal, Guide::Plan, self.memory, self.rng.u64(..)).run(meter, meter.spent() + effort)?;
        if let Some(End::Found(mut leg)) = end {
            leg.push(aim);
            return Ok(Some(leg));
        }
        self.failures[aim] += 1;
        let welcome = |t: usize| prospects[t].loss <= prospects[aim].loss;
        if end.is_some() { Ok(None) } else { random_leg(walk, welcome, effort, &mut self.rng, meter) }
    }

    /// Puts aside the transitions of this loss that would need a search.
    fn put_aside_level(&self, walk: &Walk<'_>, loss: usize, prospects: &mut [Prospect]) {
        for (t, prospect) in prospects.iter_mut().enumerate().filter(|(_, prospect)| prospect.loss == loss) {
            prospect.put_aside |= self.relaxation.enables(t) && !self.system.is_enabled(t, walk.marking());
        }
    }
}
