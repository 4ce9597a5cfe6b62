//! List scheduling (Graham 1966): whenever tokens become ready, start whatever can start, the most urgent first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use lfs_internal::Meter;

use crate::timed::{Ticks, TimedNet};
use crate::work;

/// A run of the net in which no step waits without need.
pub(crate) struct Dispatcher<'a> {
    net: &'a TimedNet,
    urgency: &'a [Ticks],
    /// How often each step may still fire.
    pub(crate) left: Vec<usize>,
    pub(crate) now: Ticks,
    pub(crate) ready: Vec<i64>,
    /// When, where and how many.
    pub(crate) coming: BinaryHeap<Reverse<(Ticks, usize, i64)>>,
    /// The steps that may be enabled now.
    woken: BinaryHeap<(Ticks, usize)>,
    /// Each other step waits at one place that holds too little for it.
    asleep: Vec<BinaryHeap<(Ticks, usize)>>,
    /// The place that woke a step, which wakes its next sleeper once this one has had its turn.
    woken_by: Vec<Option<usize>>,
    /// The sleepers that a place has too little for, while it wakes its others.
    passed_over: Vec<Vec<usize>>,
    /// The sleepers looked at. Where many wait for several pools, that is most of them for each firing.
    work: usize,
}

impl<'a> Dispatcher<'a> {
    pub(crate) fn new(net: &'a TimedNet, marking: &[i64], counts: Vec<usize>, urgency: &'a [Ticks]) -> Self {
        Self {
            net,
            urgency,
            woken: (0..counts.len()).filter(|&step| counts[step] > 0).map(|step| (urgency[step], step)).collect(),
            woken_by: vec![None; counts.len()],
            left: counts,
            now: 0,
            ready: marking.to_vec(),
            coming: BinaryHeap::new(),
            asleep: vec![BinaryHeap::new(); marking.len()],
            passed_over: vec![Vec::new(); marking.len()],
            work: 0,
        }
    }

    /// The order in which all of the counts fire, unless the run ends in a deadlock or the meter stops it.
    pub(crate) fn order(mut self, meter: &mut Meter) -> Option<Vec<usize>> {
        let mut order = Vec::new();
        while let Some(step) = self.next() {
            order.push(step);
            meter.spend(std::mem::take(&mut self.work)).ok()?;
        }
        self.left.iter().all(|&left| left == 0).then_some(order)
    }

    /// Wakes the most urgent sleeper that `place` has enough for. Waking all would be quadratic at a busy machine.
    fn wake_one(&mut self, place: usize) {
        while self.ready[place] > 0
            && let Some((urgency, step)) = self.asleep[place].pop()
        {
            self.work += 4;
            if self.net.steps[step].taken(place) <= self.ready[place] {
                self.woken_by[step] = Some(place);
                return self.woken.push((urgency, step));
            }
            self.passed_over[place].push(step);
        }
    }

    fn receive(&mut self) {
        while let Some(&Reverse((time, place, tokens))) = self.coming.peek()
            && time <= self.now
        {
            self.coming.pop();
            self.ready[place] += tokens;
            self.asleep[place].extend(self.passed_over[place].drain(..).map(|step| (self.urgency[step], step)));
            self.wake_one(place);
        }
    }
}

impl Iterator for Dispatcher<'_> {
    type Item = usize;

    /// Fires the next step. It starts at `self.now`.
    fn next(&mut self) -> Option<usize> {
        loop {
            self.receive();
            let Some(entry @ (_, index)) = self.woken.pop() else {
                self.now = self.coming.peek()?.0.0;
                continue;
            };
            let step = &self.net.steps[index];
            let lacking = step.takes.iter().find(|&&(place, weight)| self.ready[place] < weight);
            if let Some(&(place, _)) = lacking {
                self.asleep[place].push(entry);
            } else {
                step.takes.iter().for_each(|&(place, weight)| self.ready[place] -= weight);
                let now = self.now;
                self.coming
                    .extend(step.gives.iter().map(|g| Reverse((now.saturating_add(g.delay), g.place, g.weight))));
                self.left[index] -= 1;
                self.woken.extend((self.left[index] > 0).then_some(entry));
            }
            if let Some(place) = self.woken_by[index].take() {
                self.wake_one(place);
            }
            if lacking.is_none() {
                return Some(index);
            }
        }
    }
}

/// For each step, the least time from its start to the end: the longest remaining path goes first.
pub(crate) fn urgencies(net: &TimedNet) -> Vec<Ticks> {
    let tails = work::tails(net);
    net.steps.iter().map(|step| work::tail_of(net, step, &tails)).collect()
}
