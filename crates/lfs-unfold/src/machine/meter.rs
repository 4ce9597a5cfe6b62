//! Bounds on evaluation. They count work and not time, so a net is refused on every machine or on none.

use lfs_net::Budget;

use crate::Cause;
use crate::error::{Fallible, fault};

const MAX_DEPTH: u32 = 5_000;
/// Room for [`MAX_DEPTH`] levels without optimisation. Only the pages that are touched take memory.
pub(crate) const STACK_BYTES: usize = 64 << 20;

/// The allowances below are for each node of the size limit, but for no fewer nodes than this.
const LEAST_SCALE: u64 = 50_000;
pub(crate) const STEPS_IN_ALL: u64 = 100;
const STEPS_FOR_ONE_TERM: u64 = 15;
const CELLS_KEPT: u64 = 10;

const STEPS_PER_CELL: u64 = 3;
const STEPS_BETWEEN_POLLS: u64 = 1 << 13;

pub(crate) struct Meter<'b> {
    budget: &'b Budget,
    pub(crate) limit: u64,
    /// The allowance of steps in all.
    pub(crate) steps_per_node: u64,
    steps: u64,
    next_poll: u64,
    /// The steps that had been taken when the outermost evaluation began.
    term_began: u64,
    kept: u64,
    depth: u32,
}

impl<'b> Meter<'b> {
    pub(crate) fn new(limit: u64, budget: &'b Budget) -> Self {
        Self { budget, limit, steps_per_node: STEPS_IN_ALL, steps: 0, next_poll: 0, term_began: 0, kept: 0, depth: 0 }
    }

    /// The steps that were taken. A request that went past the allowance was not granted, and does not count.
    pub(crate) fn steps(&self) -> u64 {
        self.steps.min(self.allowance(self.steps_per_node))
    }

    pub(super) fn enter(&mut self) -> Fallible<()> {
        if self.depth == 0 {
            self.term_began = self.steps;
        } else if self.depth == MAX_DEPTH {
            let message = format!("evaluation nests more than {MAX_DEPTH} levels deep: a recursion may have no end");
            return Err(fault(Cause::Overflow, message));
        }
        self.spend(1)?;
        self.depth += 1;
        Ok(())
    }

    pub(super) fn leave(&mut self) {
        self.depth -= 1;
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: u64) -> Fallible<()> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps < self.next_poll { Ok(()) } else { self.poll() }
    }

    /// Pays for room for so many values. Call it before taking the room.
    pub(crate) fn allocate(&mut self, cells: u64) -> Fallible<()> {
        self.spend(cells.saturating_mul(STEPS_PER_CELL))
    }

    /// Pays for values that stay until the end.
    pub(crate) fn keep(&mut self, cells: u64) -> Fallible<()> {
        self.kept = self.kept.saturating_add(cells);
        match self.allowance(CELLS_KEPT) {
            most if self.kept <= most => Ok(()),
            most => Err(fault(Cause::TooLarge, format!("the colour sets and constants hold more than {most} values"))),
        }
    }

    #[cold]
    fn poll(&mut self) -> Fallible<()> {
        self.next_poll = self.steps.saturating_add(STEPS_BETWEEN_POLLS);
        self.budget.check().map_err(|stop| fault(Cause::Stopped(stop), "the unfolding was stopped before its end"))?;
        let (in_all, for_one) = (self.allowance(self.steps_per_node), self.allowance(STEPS_FOR_ONE_TERM));
        if self.depth > 0 && self.steps - self.term_began > for_one {
            return Err(fault(Cause::TooLarge, format!("one evaluation takes more than {for_one} steps")));
        }
        if self.steps > in_all {
            return Err(fault(Cause::TooLarge, format!("unfolding takes more than {in_all} steps")));
        }
        Ok(())
    }

    pub(crate) fn allowance(&self, per_node: u64) -> u64 {
        // Far from saturation, so that a count that has saturated is past every allowance.
        self.limit.clamp(LEAST_SCALE, u32::MAX.into()) * per_node
    }
}
