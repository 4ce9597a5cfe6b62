//! Stubborn sets (Valmari 1991): the few transitions worth trying at a marking.
//!
//! The set starts with the transitions that move one place the way the goal wants, so every way to the goal uses a
//! member. A disabled member brings in all that could meet one of its needs, so the first member on such a way is
//! enabled now. An enabled member brings in all that it could disable, so it can fire ahead of the outsiders before it.
//! Hence if there is a way, one of the same length starts with an enabled member.
//!
//! They keep one goal reachable, and no more: they are not safe for liveness or reversibility.

use lfs_internal::Marks;

use crate::system::{Shift, System};

/// Room to build sets in.
pub(super) struct Stubborn<'a> {
    system: &'a System,
    members: Vec<usize>,
    is_member: Marks,
    /// The shifts whose movers, and those whose waiters, are members already.
    has_movers: Marks,
    has_waiters: Marks,
}

impl<'a> Stubborn<'a> {
    pub(super) fn new(system: &'a System) -> Self {
        let (is_member, shifts) = (Marks::new(system.transitions()), Marks::new(2 * system.places()));
        Self { system, members: Vec::new(), is_member, has_movers: shifts.clone(), has_waiters: shifts }
    }

    /// Lists in `enabled` what to try at `marking`, if the goal wants `wanted`. Returns the work done.
    pub(super) fn list(&mut self, marking: &[u64], wanted: Shift, allowed: &[bool], enabled: &mut Vec<usize>) -> u64 {
        self.clear();
        self.add_movers(wanted, allowed);
        self.close(marking, allowed, enabled)
    }

    /// The same if every way to the goal fires one of `needed`, and only `allowed` transitions before the first of them.
    pub(super) fn list_before(
        &mut self,
        marking: &[u64],
        needed: &[usize],
        allowed: &[bool],
        enabled: &mut Vec<usize>,
    ) -> u64 {
        self.clear();
        self.members.extend(needed.iter().filter(|&&transition| self.is_member.insert(transition)));
        self.close(marking, allowed, enabled)
    }

    fn clear(&mut self) {
        self.is_member.clear();
        self.has_movers.clear();
        self.has_waiters.clear();
        self.members.clear();
    }

    fn close(&mut self, marking: &[u64], allowed: &[bool], enabled: &mut Vec<usize>) -> u64 {
        let system = self.system;
        enabled.clear();
        let (mut next, mut work) = (0, 0);
        while let Some(&member) = self.members.get(next) {
            next += 1;
            work += 2 * system.touches(member).len() as u64;
            let newcomers = |shift: &Shift| match self.has_movers.contains(shift.index()) {
                true => 0,
                false => system.movers(*shift).len(),
            };
            if let Some(cheapest) = system.wants(member, marking).min_by_key(newcomers) {
                self.add_movers(cheapest, allowed);
            } else {
                enabled.push(member);
                let shifts = system.touches(member).iter().filter_map(|touch| touch.shift());
                shifts.for_each(|shift| self.add_waiters(shift.opposite(), allowed));
            }
        }
        work
    }

    fn add_movers(&mut self, shift: Shift, allowed: &[bool]) {
        if self.has_movers.insert(shift.index()) {
            self.system.movers(shift).iter().for_each(|&mover| self.add(mover, allowed));
        }
    }

    fn add_waiters(&mut self, shift: Shift, allowed: &[bool]) {
        if self.has_waiters.insert(shift.index()) {
            self.system.waiters(shift).iter().for_each(|&(waiter, _)| self.add(waiter, allowed));
        }
    }

    fn add(&mut self, transition: usize, allowed: &[bool]) {
        if allowed[transition] && self.is_member.insert(transition) {
            self.members.push(transition);
        }
    }
}
