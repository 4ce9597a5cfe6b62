//! Relaxed reachability: once a place can rise it counts as full enough for anything, and once it can fall as empty
//! enough. What cannot fire even so can never fire.
//!
//! This is the delete relaxation of planning, and a plan in it is the FF heuristic (Hoffmann and Nebel 2001).

use crate::system::{Need, Shift, System};

/// The outcome of the last [`explore`](Self::explore), and room for the next.
pub(crate) struct Relaxation<'a> {
    system: &'a System,
    /// For each transition, its needs that an empty marking misses.
    inputs: Vec<u32>,
    /// For each transition, its needs that are still unmet.
    unmet: Vec<u32>,
    /// For each shift, where in `fired` the first transition to bring it about is.
    cause: Vec<Option<u32>>,
    fired: Vec<usize>,
    planned: Vec<bool>,
}

impl<'a> Relaxation<'a> {
    pub(crate) fn new(system: &'a System) -> Self {
        let inputs = |t| system.touches(t).iter().filter(|touch| touch.need.least > 0).count() as u32;
        let inputs: Vec<u32> = (0..system.transitions()).map(inputs).collect();
        let (cause, planned) = (vec![None; 2 * system.places()], vec![false; inputs.len()]);
        Self { system, unmet: inputs.clone(), inputs, cause, fired: Vec::new(), planned }
    }

    /// Fires, breadth first, all of the `allowed` transitions that it can.
    pub(crate) fn explore(&mut self, marking: &[u64], allowed: &[bool]) {
        self.count_unmet(marking);
        self.cause.fill(None);
        self.fired.clear();
        self.fired.extend((0..allowed.len()).filter(|&t| self.unmet[t] == 0 && allowed[t]));
        let mut next = 0;
        while let Some(&transition) = self.fired.get(next) {
            next += 1;
            for shift in self.system.touches(transition).iter().filter_map(|touch| touch.shift()) {
                if self.cause[shift.index()].is_some() {
                    continue;
                }
                self.cause[shift.index()] = Some(next as u32 - 1);
                for &(waiter, need) in self.system.waiters(shift) {
                    if need.wants(marking) == Some(shift) {
                        self.unmet[waiter] -= 1;
                        self.fired.extend((self.unmet[waiter] == 0 && allowed[waiter]).then_some(waiter));
                    }
                }
            }
        }
    }

    fn count_unmet(&mut self, marking: &[u64]) {
        self.unmet.copy_from_slice(&self.inputs);
        for (place, &tokens) in marking.iter().enumerate().filter(|&(_, &tokens)| tokens > 0) {
            for &(waiter, need) in self.system.waiters(Shift::rise(place)) {
                self.unmet[waiter] -= u32::from(need.least <= tokens);
            }
            for &(waiter, need) in self.system.waiters(Shift::fall(place)) {
                self.unmet[waiter] += u32::from(need.most < tokens);
            }
        }
    }

    /// The transitions that fired, nearest first.
    pub(crate) fn fired(&self) -> &[usize] {
        &self.fired
    }

    /// Whether `transition` fired, or would have if it had been allowed.
    pub(crate) fn enables(&self, transition: usize) -> bool {
        self.unmet[transition] == 0
    }

    /// How many transitions fired before `transition` was enabled, if it was.
    pub(crate) fn depth(&self, transition: usize, marking: &[u64]) -> u32 {
        self.system
            .wants(transition, marking)
            .filter_map(|shift| self.cause[shift.index()])
            .max()
            .map_or(0, |at| at + 1)
    }

    pub(crate) fn brings_about(&self, shift: Shift) -> bool {
        self.cause[shift.index()].is_some()
    }

    /// Picks transitions that meet `goal` in the relaxation, and counts them; none if there are no such transitions.
    pub(crate) fn plan(&mut self, marking: &[u64], goal: &[Need]) -> Option<u64> {
        self.planned.fill(false);
        let mut open: Vec<Shift> = goal.iter().filter_map(|need| need.wants(marking)).collect();
        let mut length = 0;
        while let Some(shift) = open.pop() {
            let transition = self.fired[self.cause[shift.index()]? as usize];
            if !std::mem::replace(&mut self.planned[transition], true) {
                length += 1;
                open.extend(self.system.wants(transition, marking));
            }
        }
        Some(length)
    }

    /// Whether the last [`plan`](Self::plan) has `transition`.
    pub(crate) fn is_planned(&self, transition: usize) -> bool {
        self.planned[transition]
    }
}
