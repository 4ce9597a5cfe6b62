//! A legal sequence that grows and shrinks at its end.

use lfs_internal::Meter;

use super::slice::slice;
use crate::system::System;

/// A legal sequence, with the marking that it leads to and the transitions that it uses.
pub(super) struct Walk<'a> {
    pub(super) system: &'a System,
    start: &'a [u64],
    way: Vec<usize>,
    /// For each firing, whether it is its transition's first.
    firsts: Vec<bool>,
    marking: Vec<u64>,
    used: Vec<bool>,
    variety: usize,
}

impl<'a> Walk<'a> {
    pub(super) fn new(system: &'a System, start: &'a [u64]) -> Self {
        let used = vec![false; system.transitions()];
        Self { system, start, way: Vec::new(), firsts: Vec::new(), marking: start.to_vec(), used, variety: 0 }
    }

    pub(super) fn way(&self) -> &[usize] {
        &self.way
    }

    pub(super) fn marking(&self) -> &[u64] {
        &self.marking
    }

    pub(super) fn used(&self) -> &[bool] {
        &self.used
    }

    /// How many different transitions it uses.
    pub(super) fn variety(&self) -> usize {
        self.variety
    }

    /// Fires `firings` for as long as they are legal, and tells whether all were.
    pub(super) fn extend(&mut self, firings: &[usize]) -> bool {
        firings.iter().all(|&transition| {
            let legal =
                self.system.is_enabled(transition, &self.marking) && self.system.fire(transition, &mut self.marking);
            if legal {
                let first = !std::mem::replace(&mut self.used[transition], true);
                self.way.push(transition);
                self.firsts.push(first);
                self.variety += usize::from(first);
            }
            legal
        })
    }

    /// Takes back all but the first `length` firings.
    pub(super) fn truncate(&mut self, length: usize) {
        for (transition, first) in self.way.drain(length..).zip(self.firsts.drain(length..)).rev() {
            self.system.undo(transition, &mut self.marking);
            self.used[transition] &= !first;
            self.variety -= usize::from(first);
        }
    }

    pub(super) fn prefix(&self, length: usize) -> Self {
        self.along(&self.way[..length])
    }

    /// The walk without the firings that no transition's first firing depends on.
    pub(super) fn sliced(&self, meter: &mut Meter) -> Self {
        self.along(&slice(self.system, &self.marking, &self.way, &self.firsts, meter))
    }

    fn along(&self, way: &[usize]) -> Self {
        let mut walk = Self::new(self.system, self.start);
        walk.extend(way);
        walk
    }
}
