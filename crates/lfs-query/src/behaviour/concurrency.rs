//! The pairs of places that may be marked at the same time (Kovalyov 1992; the planners' h²).
//!
//! A place is paired with itself if it may hold two tokens. A transition may fire once all its input tokens are paired.
//! Its output tokens are then paired with each other, and with every token that is paired with all its inputs.
//! Inhibitors and capacities are ignored, which can only add pairs.

use std::collections::VecDeque;

use lfs_internal::set_bits;
use lfs_net::Stop;

use super::portfolio::Turn;
use crate::system::{Need, Shift, System};

/// More pairs than occur from some marking on.
pub(super) struct Concurrency {
    /// The words of a row.
    width: usize,
    /// A row of bits for each place, and then one of the places that may be marked at all.
    rows: Vec<u64>,
    /// For each transition, whether it may fire.
    pub(super) fires: Vec<bool>,
}

impl Concurrency {
    /// The pairs from `marking` on, if only `allowed` transitions fire. None if they do not fit in the memory.
    pub(super) fn new(
        system: &System,
        marking: &[u64],
        allowed: &[bool],
        turn: &mut Turn,
    ) -> Result<Option<Self>, Stop> {
        let (places, width) = (system.places(), system.places().div_ceil(64));
        if (places + 1).saturating_mul(width * size_of::<u64>()) > turn.memory {
            return Ok(None);
        }
        turn.spend((places * width) as u64)?;
        let mut pairs = Self { width, rows: vec![0; (places + 1) * width], fires: vec![false; allowed.len()] };
        let (mut beside, mut changed) = (vec![0; width], vec![0; width]);
        for tokens in marking.iter().copied().enumerate().filter(|&(_, tokens)| tokens > 0) {
            turn.spend(pairs.add(&[tokens], &mut beside, &mut changed))?;
        }
        let (mut queue, mut is_queued) = ((0..allowed.len()).collect::<VecDeque<_>>(), vec![true; allowed.len()]);
        let sources: Vec<usize> =
            (0..allowed.len()).filter(|&t| system.touches(t).iter().all(|touch| touch.need.least == 0)).collect();
        while let Some(transition) = queue.pop_front() {
            is_queued[transition] = false;
            let touches = system.touches(transition);
            turn.spend((4 + touches.len() * (2 + width / 2)) as u64)?;
            if !allowed[transition] || !pairs.enables(system, transition, &mut beside) {
                continue;
            }
            pairs.fires[transition] = true;
            let outputs = touches.iter().filter(|touch| touch.give > 0).map(|touch| (touch.need.place, touch.give));
            changed.fill(0);
            let mut work = pairs.add(&outputs.collect::<Vec<_>>(), &mut beside, &mut changed);
            let changed = changed.iter().enumerate().flat_map(|(index, &word)| set_bits(index, word));
            let sources = if changed.clone().next().is_some() { &sources[..] } else { &[] };
            let consumers = changed.flat_map(|place| system.waiters(Shift::rise(place))).map(|waiter| waiter.0);
            for waiter in consumers.chain(sources.iter().copied()) {
                work += 1;
                if !std::mem::replace(&mut is_queued[waiter], true) {
                    queue.push_back(waiter);
                }
            }
            turn.spend(work)?;
        }
        Ok(Some(pairs))
    }

    /// Whether both places may be marked at once; for one place, whether it may hold two tokens.
    pub(super) fn are_paired(&self, place: usize, other: usize) -> bool {
        self.rows[place * self.width + other / 64] >> (other % 64) & 1 == 1
    }

    /// Whether `place` may ever be marked.
    pub(super) fn may_be_marked(&self, place: usize) -> bool {
        self.are_paired(self.rows.len() / self.width - 1, place)
    }

    /// Whether the inputs of `transition` are all paired. If so, `beside` gets the places that are paired with them all.
    fn enables(&self, system: &System, transition: usize, beside: &mut [u64]) -> bool {
        let inputs = system.touches(transition).iter().map(|touch| touch.need).filter(|need| need.least > 0);
        let is_met = |(index, need): (usize, Need)| {
            let is_marked =
                self.may_be_marked(need.place) && (need.least == 1 || self.are_paired(need.place, need.place));
            is_marked && inputs.clone().take(index).all(|other| self.are_paired(need.place, other.place))
        };
        if !self.fires[transition] && !inputs.clone().enumerate().all(is_met) {
            return false;
        }
        beside.copy_from_slice(&self.rows[self.rows.len() - self.width..]);
        for need in inputs {
            beside.iter_mut().zip(&self.rows[need.place * self.width..]).for_each(|(all, paired)| *all &= paired);
        }
        true
    }

    /// Pairs new `tokens` with each other and with the places `beside`, which it uses up. Marks the places whose rows
    /// have `changed`, and returns the work done.
    fn add(&mut self, tokens: &[(usize, u64)], beside: &mut [u64], changed: &mut [u64]) -> u64 {
        let (width, marked) = (self.width, self.rows.len() - self.width);
        let mut work = 0;
        for &(place, count) in tokens {
            let (word, bit) = (place / 64, 1 << (place % 64));
            let mut has_changed = self.rows[marked + word] & bit == 0;
            self.rows[marked + word] |= bit;
            if count > 1 {
                beside[word] |= bit;
            }
            for (index, &others) in beside.iter().enumerate() {
                let new = others & !self.rows[place * width + index];
                self.rows[place * width + index] |= new;
                has_changed |= new != 0;
                work += 1 + 4 * u64::from(new.count_ones());
                set_bits(index, new).for_each(|other| self.rows[other * width + word] |= bit);
                changed[index] |= new;
            }
            changed[word] |= if has_changed { bit } else { 0 };
            beside[word] |= bit;
        }
        work
    }
}
