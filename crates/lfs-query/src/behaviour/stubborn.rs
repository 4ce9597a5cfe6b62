//! Strong stubborn sets (Valmari 1991): transitions whose enabled members neither disable an outsider nor are disabled
//! by one, and whose other members no outsider can enable.
//!
//! The sets of the best-first search keep one goal within reach. These keep every terminal component, provided that
//! none of the reduced graph puts off an enabled transition for ever.

use lfs_internal::{MOMENT, Marks};

use super::Technique;
use super::cursor::Cursor;
use crate::system::{Shift, System};

/// Room to build sets in.
pub(super) struct StrongSets<'a> {
    system: &'a System,
    /// For each transition, its turn as the first member of a set.
    ranks: Vec<usize>,
    seeds: Vec<usize>,
    /// The seeds that have had their turn at this marking.
    tried: Marks,
    members: Marks,
    /// The shifts whose movers, and those whose waiters, are all members.
    has_movers: Marks,
    has_waiters: Marks,
    /// The disabled members that have not been looked at yet.
    disabled: Vec<usize>,
    enabled: Vec<usize>,
    chosen: Vec<usize>,
    work: u64,
}

impl<'a> StrongSets<'a> {
    pub(super) fn new(system: &'a System, ranks: Vec<usize>) -> Self {
        let (transitions, shifts) = (Marks::new(system.transitions()), Marks::new(2 * system.places()));
        Self {
            system,
            ranks,
            seeds: Vec::new(),
            tried: transitions.clone(),
            members: transitions,
            has_movers: shifts.clone(),
            has_waiters: shifts,
            disabled: Vec::new(),
            enabled: Vec::new(),
            chosen: Vec::new(),
            work: 0,
        }
    }

    /// The enabled members of the last set.
    pub(super) fn chosen(&self) -> &[usize] {
        &self.chosen
    }

    /// Chooses a set with few enabled members, among them `member` if it is given. Returns the work done.
    pub(super) fn choose(&mut self, cursor: &Cursor<'_>, member: Option<usize>, dead: &[Option<Technique>]) -> u64 {
        let mut seeds = std::mem::take(&mut self.seeds);
        seeds.clear();
        seeds.extend_from_slice(if member.is_some() { member.as_slice() } else { cursor.enabled() });
        seeds.sort_unstable_by_key(|&seed| self.ranks[seed]);
        self.work = 10 + 4 * seeds.len() as u64;
        self.tried.clear();
        // All enabled transitions together are always stubborn.
        self.chosen.clear();
        self.chosen.extend_from_slice(cursor.enabled());
        for &seed in &seeds {
            if self.chosen.len() > 1 && self.close(seed, cursor, dead) {
                std::mem::swap(&mut self.chosen, &mut self.enabled);
            }
            self.tried.insert(seed);
            // To try every seed is quadratic where many transitions share a place.
            if self.work > MOMENT {
                break;
            }
        }
        self.chosen.sort_unstable_by_key(|&member| self.ranks[member]);
        self.seeds = seeds;
        self.work
    }

    /// Builds the set of `seed`. Gives up as soon as it will be no better than the one chosen so far.
    fn close(&mut self, seed: usize, cursor: &Cursor<'_>, dead: &[Option<Technique>]) -> bool {
        let system = self.system;
        [&mut self.members, &mut self.has_movers, &mut self.has_waiters].into_iter().for_each(Marks::clear);
        self.disabled.clear();
        self.enabled.clear();
        self.add(seed, cursor, dead);
        let mut next = 0;
        while self.enabled.len() < self.chosen.len() {
            if let Some(&member) = self.enabled.get(next) {
                if self.tried.contains(member) {
                    return false;
                }
                next += 1;
                for touch in system.touches(member) {
                    if let Some(shift) = touch.shift() {
                        self.add_waiters(shift.opposite(), cursor, dead);
                    }
                    if touch.need.least > 0 {
                        self.add_movers(Shift::fall(touch.need.place), cursor, dead);
                    }
                    if touch.need.most < u64::MAX {
                        self.add_movers(Shift::rise(touch.need.place), cursor, dead);
                    }
                }
            } else if let Some(member) = self.disabled.pop() {
                self.work += 4 + system.touches(member).len() as u64;
                if let Some(scapegoat) = self.scapegoat(member, cursor) {
                    self.add_movers(scapegoat, cursor, dead);
                }
            } else {
                return true;
            }
        }
        false
    }

    /// The unmet need of `member` that brings in least; none if one of them brings in nothing.
    fn scapegoat(&mut self, member: usize, cursor: &Cursor<'_>) -> Option<Shift> {
        let system = self.system;
        if system.wants(member, cursor.marking()).any(|shift| self.has_movers.contains(shift.index())) {
            return None;
        }
        system.wants(member, cursor.marking()).min_by_key(|&shift| {
            self.work += system.movers(shift).len() as u64;
            let newcomers = system.movers(shift).iter().filter(|&&mover| !self.members.contains(mover));
            newcomers.map(|&mover| if cursor.is_enabled(mover) { 1 << 10 } else { 1 }).sum::<usize>()
        })
    }

    fn add_movers(&mut self, shift: Shift, cursor: &Cursor<'_>, dead: &[Option<Technique>]) {
        if self.has_movers.insert(shift.index()) {
            self.system.movers(shift).iter().for_each(|&mover| self.add(mover, cursor, dead));
        }
    }

    fn add_waiters(&mut self, shift: Shift, cursor: &Cursor<'_>, dead: &[Option<Technique>]) {
        if self.has_waiters.insert(shift.index()) {
            self.system.waiters(shift).iter().for_each(|&(waiter, _)| self.add(waiter, cursor, dead));
        }
    }

    #[inline]
    fn add(&mut self, transition: usize, cursor: &Cursor<'_>, dead: &[Option<Technique>]) {
        self.work += 2;
        if self.members.insert(transition) && dead[transition].is_none() {
            if cursor.is_enabled(transition) { &mut self.enabled } else { &mut self.disabled }.push(transition);
        }
    }
}
