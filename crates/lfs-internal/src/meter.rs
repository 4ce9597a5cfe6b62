//! Counts work, so that strategies take turns in the same way on every run, and polls the budget.

use lfs_net::{Budget, Stop};

/// Work between two looks at the clock: some tens of microseconds.
const POLL_EVERY: u64 = 1 << 13;

/// Work that a person does not notice: a few milliseconds.
pub const MOMENT: u64 = 1 << 21;

/// A count of work, in visits to an arc, with a limit and a deadline.
#[derive(Clone, Debug)]
pub struct Meter {
    budget: Budget,
    spent: u64,
    limit: u64,
    next_poll: u64,
}

impl Meter {
    /// No work is spent yet.
    pub fn new(budget: &Budget, limit: Option<u64>) -> Self {
        Self { budget: budget.clone(), spent: 0, limit: limit.unwrap_or(u64::MAX), next_poll: POLL_EVERY }
    }

    /// Books the work of an inner loop. The limit, like the deadline, is only looked at once in a while.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.spent += work as u64;
        if self.spent < self.next_poll { Ok(()) } else { self.check() }
    }

    /// Books work of any size, and fails as soon as the limit is passed.
    #[inline]
    pub fn charge(&mut self, work: u64) -> Result<(), Stop> {
        self.spent = self.spent.saturating_add(work);
        if self.spent > self.limit {
            return Err(Stop::Limit);
        }
        if self.spent < self.next_poll { Ok(()) } else { self.check() }
    }

    /// Whether work may go on.
    #[cold]
    pub fn check(&mut self) -> Result<(), Stop> {
        self.budget.check()?;
        if self.spent > self.limit {
            return Err(Stop::Limit);
        }
        self.next_poll = self.spent.saturating_add(POLL_EVERY);
        Ok(())
    }

    /// The deadline.
    pub fn budget(&self) -> &Budget {
        &self.budget
    }

    /// The work so far.
    #[inline]
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The work until the limit.
    #[inline]
    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    /// A meter for another thread, with the same deadline and as much work as is left here.
    pub fn fork(&self) -> Self {
        Self::new(&self.budget, Some(self.left()))
    }

    /// Runs `task` with at most `effort` of the work that is left.
    pub fn within<T>(&mut self, effort: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.limit;
        self.limit = outer.min(self.spent.saturating_add(effort));
        let result = task(self);
        self.limit = outer;
        result
    }
}
