//! From an order of steps to their times. Every strategy hands in an order, and this gives it its starts.

use std::collections::VecDeque;

use crate::timed::{Ticks, TimedNet};

/// A legal schedule of a [`TimedNet`].
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    /// The steps, by start, in a legal order.
    pub(crate) order: Vec<usize>,
    pub(crate) starts: Vec<Ticks>,
    /// What each firing waited for last.
    causes: Vec<Option<Wait>>,
    pub(crate) makespan: Ticks,
}

/// A firing, by its position in the order, whose tokens on a place were waited for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wait {
    pub(crate) giver: usize,
    pub(crate) place: usize,
}

/// Tokens that are ready at the same time.
#[derive(Clone, Copy)]
struct Batch {
    ready: Ticks,
    tokens: i64,
    giver: Option<usize>,
}

impl Plan {
    /// Starts each step as soon as enough of the tokens are ready that those before it have left. If `order` is that
    /// of a legal schedule, no firing starts later than it did there.
    ///
    /// # Panics
    /// If `order` is not a legal sequence.
    pub(crate) fn earliest(net: &TimedNet, order: &[usize]) -> Self {
        let initial =
            |&tokens: &i64| (tokens > 0).then_some(Batch { ready: 0, tokens, giver: None }).into_iter().collect();
        let mut batches: Vec<VecDeque<Batch>> = net.marking.iter().map(initial).collect();
        let (mut starts, mut causes, mut makespan) = (Vec::with_capacity(order.len()), Vec::new(), 0);
        for (position, step) in order.iter().map(|&step| &net.steps[step]).enumerate() {
            let (mut start, mut cause) = (0, None);
            for &(place, weight) in &step.takes {
                let last = completing(&batches[place], weight);
                if last.ready > start || last.ready == start && cause.is_none() {
                    (start, cause) = (last.ready, last.giver.map(|giver| Wait { giver, place }));
                }
            }
            for &(place, weight) in &step.takes {
                take(&mut batches[place], weight, (net.takers[place].len() > 1).then_some(start));
            }
            for give in step.gives.iter().filter(|give| !net.takers[give.place].is_empty()) {
                let batch =
                    Batch { ready: start.saturating_add(give.delay), tokens: give.weight, giver: Some(position) };
                let queue = &mut batches[give.place];
                queue.insert(queue.partition_point(|other| other.ready <= batch.ready), batch);
            }
            makespan = makespan.max(start.saturating_add(step.length));
            starts.push(start);
            causes.push(cause);
        }
        let mut sorted: Vec<usize> = (0..order.len()).collect();
        sorted.sort_by_key(|&position| starts[position]);
        let mut moved = vec![0; order.len()];
        sorted.iter().enumerate().for_each(|(new, &old)| moved[old] = new);
        Self {
            order: sorted.iter().map(|&old| order[old]).collect(),
            starts: sorted.iter().map(|&old| starts[old]).collect(),
            causes: sorted
                .iter()
                .map(|&old| causes[old].map(|wait| Wait { giver: moved[wait.giver], ..wait }))
                .collect(),
            makespan,
        }
    }

    /// Firings from time 0 to the makespan, each with what it waited for: the firing before it in the chain.
    pub(crate) fn critical_chain(&self, net: &TimedNet) -> Vec<(usize, Option<Wait>)> {
        let end = |position: usize| self.starts[position] + net.steps[self.order[position]].length;
        let last = (0..self.order.len()).max_by_key(|&position| end(position));
        let positions = std::iter::successors(last, |&position| self.causes[position].map(|wait| wait.giver));
        let mut chain: Vec<_> = positions.map(|position| (position, self.causes[position])).collect();
        chain.reverse();
        chain
    }
}

/// The batch with which `weight` tokens are there.
fn completing(queue: &VecDeque<Batch>, mut weight: i64) -> Batch {
    let completes = |batch: &&Batch| {
        weight -= batch.tokens;
        weight <= 0
    };
    *queue.iter().find(completes).expect("the order is legal")
}

/// Takes the earliest tokens; or, to leave those to others, the latest that are ready at `start`.
fn take(queue: &mut VecDeque<Batch>, mut weight: i64, start: Option<Ticks>) {
    while weight > 0 {
        let index = start.map_or(0, |start| queue.partition_point(|batch| batch.ready <= start) - 1);
        let taken = weight.min(queue[index].tokens);
        weight -= taken;
        queue[index].tokens -= taken;
        if queue[index].tokens == 0 {
            queue.remove(index);
        }
    }
}

/// The legal order from `marking` that follows `wish`, except that a step waits until it is enabled. None if that ends
/// in a deadlock, or so many wait that it is likely to.
pub(crate) fn follow(net: &TimedNet, marking: &[i64], wish: &[usize]) -> Option<Vec<usize>> {
    const MOST_WAITING: usize = 64;
    let mut marking = marking.to_vec();
    let (mut order, mut waiting) = (Vec::with_capacity(wish.len()), Vec::new());
    for &step in wish {
        waiting.push(step);
        let mut from = waiting.len() - 1;
        while let Some(found) = waiting[from..].iter().position(|&step| net.steps[step].is_enabled(&marking)) {
            let step = waiting.remove(from + found);
            net.steps[step].fire(&mut marking);
            order.push(step);
            from = 0;
        }
        if waiting.len() > MOST_WAITING {
            return None;
        }
    }
    waiting.is_empty().then_some(order)
}
