//! Finds the end of a run that can repeat for ever and raises a place: the test of Karp and Miller (1969).
//!
//! The firings must lower no place. Nor may they raise a place whose inhibitor or capacity one of them heeds. They are
//! then legal again at the marking that they lead to.

use lfs_internal::Marks;

use crate::system::System;

/// Room for the test.
pub(super) struct Pumps<'a> {
    system: &'a System,
    /// The places whose entry in `gains` is in use.
    touched: Marks,
    /// For each place, what the firings add to it, and whether one of them limits its tokens.
    gains: Vec<(i128, bool)>,
}

impl<'a> Pumps<'a> {
    pub(super) fn new(system: &'a System) -> Self {
        Self { system, touched: Marks::new(system.places()), gains: vec![(0, false); system.places()] }
    }

    /// The length of the shortest such end of a legal run, whose firings are given `last_first`. Adds its `work`.
    pub(super) fn find(&mut self, last_first: impl Iterator<Item = usize>, work: &mut u64) -> Option<usize> {
        let spoils = |(gain, is_limited): (i128, bool)| usize::from(gain < 0 || (gain > 0 && is_limited));
        let (mut spoilers, mut raised) = (0, 0);
        self.touched.clear();
        for (index, transition) in last_first.enumerate() {
            *work += 4 + 2 * self.system.touches(transition).len() as u64;
            for touch in self.system.touches(transition) {
                let place = touch.need.place;
                let before = if self.touched.insert(place) { (0, false) } else { self.gains[place] };
                let gain = before.0 + i128::from(touch.give) - i128::from(touch.need.least);
                self.gains[place] = (gain, before.1 || touch.need.most < u64::MAX);
                spoilers = spoilers + spoils(self.gains[place]) - spoils(before);
                raised = raised + usize::from(gain > 0) - usize::from(before.0 > 0);
            }
            if spoilers == 0 && raised > 0 {
                return Some(index + 1);
            }
        }
        None
    }
}
