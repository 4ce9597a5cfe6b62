//! The net as a scheduler would put it: tasks with modes, precedences, and resources that are held for a while.
//!
//! Every net has this form once the counts are fixed. A place with one giver and one taker is a set of precedences. Any
//! other is a resource, whose tokens are each held from a take to a later give.

mod bound;
mod extract;
mod learn;
mod serial;
mod tabu;

use lfs_internal::Lists;

pub(crate) use self::learn::Learning;
pub(crate) use self::serial::Serial;
pub(crate) use self::tabu::Tabu;
use crate::timed::Ticks;

/// One of the steps that can do a task. They differ only in their lengths and their self-loops.
#[derive(Clone, Debug)]
struct Mode {
    step: usize,
    length: Ticks,
    loops: Vec<Loop>,
}

/// Tokens that a mode takes from a resource and itself returns.
#[derive(Clone, Copy, Debug)]
struct Loop {
    resource: usize,
    amount: i64,
    busy: Ticks,
}

/// A task that starts at least `lag` after another has ended. The lag may be negative, but not below minus the length.
#[derive(Clone, Copy, Debug, Default)]
struct Link {
    task: usize,
    lag: Ticks,
}

/// Tokens of a resource that are held from the start of one task until `lag` after the end of the same or a later one.
#[derive(Clone, Copy, Debug)]
struct Span {
    resource: usize,
    amount: i64,
    /// None: they were not there at first.
    from: Option<usize>,
    /// None: they never return.
    until: Option<usize>,
    lag: Ticks,
    /// The least time from the start of `from` to the start of `until`.
    least: Ticks,
}

/// Tasks are numbered in a legal order, so links lead from lower to higher numbers.
pub(crate) struct Shop {
    /// The modes of each kind of task.
    kinds: Vec<Vec<Mode>>,
    /// For each task.
    kind_of: Vec<usize>,
    /// For each step that is a mode: its kind, and its rank there.
    mode_of: Vec<Option<(usize, usize)>>,
    /// The tasks of each kind.
    tasks_of: Lists<usize>,
    successors: Lists<Link>,
    predecessors: Lists<Link>,
    /// What each resource holds when nothing is held.
    capacities: Vec<i64>,
    spans: Vec<Span>,
    /// Whether the tasks of a kind can be taken to start in the order of their numbers.
    keeps_order: bool,
    /// Whether every schedule of the net is one of the shop. If not, a bound on the shop proves nothing.
    pub(crate) is_exact: bool,
}

impl Shop {
    fn tasks(&self) -> usize {
        self.kind_of.len()
    }

    fn modes(&self, task: usize) -> &[Mode] {
        &self.kinds[self.kind_of[task]]
    }

    fn shortest(&self, task: usize) -> Ticks {
        self.modes(task).iter().map(|mode| mode.length).min().unwrap_or(0)
    }

    /// The task and the mode of each step of a legal order. None if its counts are not the shop's.
    fn tasks_in(&self, order: &[usize]) -> Option<Vec<(usize, usize)>> {
        let mut started = vec![0; self.kinds.len()];
        let task = |&step: &usize| {
            let (kind, mode) = self.mode_of[step]?;
            started[kind] += 1;
            Some((*self.tasks_of[kind].get(started[kind] - 1)?, mode))
        };
        order.iter().map(task).collect::<Option<Vec<_>>>().filter(|tasks| tasks.len() == self.tasks())
    }

    /// The steps in the order of their tasks' starts. No task may wait for a resource that is returned at no delay.
    fn order_by(&self, start: impl Fn(usize) -> Ticks, mode: impl Fn(usize) -> usize) -> Vec<usize> {
        let mut tasks: Vec<_> = (0..self.tasks()).collect();
        tasks.sort_by_key(|&task| start(task));
        tasks.into_iter().map(|task| self.modes(task)[mode(task)].step).collect()
    }
}
