//! A marking that knows what it enables. A firing costs only its neighbours.

use lfs_internal::IndexSet;

use crate::system::{Shift, System};

pub(super) struct Cursor<'a> {
    pub(super) system: &'a System,
    marking: Vec<u64>,
    /// For each transition, how many of its needs are unmet.
    unmet: Vec<u32>,
    enabled: IndexSet,
    work: u64,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(system: &'a System, marking: &[u64]) -> Self {
        let misses = |t| {
            let needs = system.touches(t).iter().map(|touch| (touch.need, marking[touch.need.place]));
            needs.map(|(need, tokens)| u32::from(tokens < need.least) + u32::from(tokens > need.most)).sum()
        };
        let unmet: Vec<u32> = (0..system.transitions()).map(misses).collect();
        let mut enabled = IndexSet::new(unmet.len());
        (0..unmet.len()).filter(|&t| unmet[t] == 0).for_each(|t| enabled.insert(t));
        Self { system, marking: marking.to_vec(), unmet, enabled, work: system.size() }
    }

    #[inline]
    pub(super) fn marking(&self) -> &[u64] {
        &self.marking
    }

    /// In no particular order.
    #[inline]
    pub(super) fn enabled(&self) -> &[usize] {
        self.enabled.items()
    }

    #[inline]
    pub(super) fn is_enabled(&self, transition: usize) -> bool {
        self.unmet[transition] == 0
    }

    /// The work since the last call.
    #[inline]
    pub(super) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// Fires an enabled transition. If a place would exceed 64 bits, it changes nothing and returns false.
    #[inline]
    pub(super) fn fire(&mut self, transition: usize) -> bool {
        let touches = self.system.touches(transition);
        let fits = touches.iter().all(|touch| touch.after(self.marking[touch.need.place]).is_some());
        for touch in touches.iter().filter(|touch| fits && touch.give != touch.need.least) {
            self.set(touch.need.place, self.marking[touch.need.place] - touch.need.least + touch.give);
        }
        fits
    }

    /// Takes back the last firing.
    #[inline]
    pub(super) fn undo(&mut self, transition: usize) {
        for touch in self.system.touches(transition).iter().filter(|touch| touch.give != touch.need.least) {
            self.set(touch.need.place, self.marking[touch.need.place] - touch.give + touch.need.least);
        }
    }

    #[inline]
    pub(super) fn set(&mut self, place: usize, after: u64) {
        let before = std::mem::replace(&mut self.marking[place], after);
        let (rising, falling) = (self.system.waiters(Shift::rise(place)), self.system.waiters(Shift::fall(place)));
        self.work += 4 + (rising.len() + falling.len()) as u64;
        for &(waiter, need) in rising {
            self.update(waiter, before < need.least, after < need.least);
        }
        for &(waiter, need) in falling {
            self.update(waiter, before > need.most, after > need.most);
        }
    }

    #[inline]
    fn update(&mut self, transition: usize, was_unmet: bool, is_unmet: bool) {
        let unmet = &mut self.unmet[transition];
        if is_unmet && !was_unmet {
            *unmet += 1;
            if *unmet == 1 {
                self.enabled.remove(transition);
            }
        } else if was_unmet && !is_unmet {
            *unmet -= 1;
            if *unmet == 0 {
                self.enabled.insert(transition);
            }
        }
    }
}
