//! Lower bounds from the longest path, and from each resource or set of machines on its own.

use std::collections::{BTreeSet, BinaryHeap};

use super::{Mode, Shop};
use crate::timed::Ticks;

/// How many sets of alternative resources are tried, times the number of modes.
const MOST_SET_WORK: usize = 1 << 20;

/// Work that cannot start before `head`, and is followed by at least `tail`.
#[derive(Clone, Copy)]
struct Job {
    head: Ticks,
    work: i128,
    tail: Ticks,
}

impl Shop {
    pub(crate) fn lower_bound(&self) -> Ticks {
        let (heads, tails) = self.heads_and_tails();
        let mut bound =
            (0..self.tasks()).map(|task| heads[task] + self.shortest(task) + tails[task]).fold(0, Ticks::max);
        let mut jobs = vec![Vec::new(); self.capacities.len()];
        for span in &self.spans {
            let (Some(from), Some(until)) = (span.from, span.until) else { continue };
            let work = i128::from(span.amount) * i128::from(span.least + self.shortest(until) + span.lag);
            jobs[span.resource].push(Job { head: heads[from], work, tail: tails[until] - span.lag });
        }
        let job_in = |task: usize, is_member: &dyn Fn(usize) -> bool| {
            let mut job = Job { head: heads[task], work: i128::MAX, tail: Ticks::MAX };
            for mode in self.modes(task) {
                let loops = mode.loops.iter().filter(|l| is_member(l.resource));
                job.tail = job.tail.min(tails[task] + mode.length - loops.clone().map(|l| l.busy).max()?);
                job.work = job.work.min(loops.map(|l| i128::from(l.amount) * i128::from(l.busy)).sum());
            }
            Some(job)
        };
        for task in 0..self.tasks() {
            for used in self.modes(task)[0].loops.iter().map(|l| l.resource) {
                jobs[used].extend(job_in(task, &|resource| resource == used));
            }
        }
        for (jobs, &capacity) in jobs.into_iter().zip(&self.capacities) {
            bound = bound.max(preemptive(jobs, capacity.into()));
        }
        let modes: usize = (0..self.tasks()).map(|task| self.modes(task).len()).sum();
        for set in self.alternatives().into_iter().take(1 + MOST_SET_WORK / modes.max(1)) {
            let is_member = |resource| set.binary_search(&resource).is_ok();
            let jobs: Vec<_> = (0..self.tasks()).filter_map(|task| job_in(task, &is_member)).collect();
            bound = bound.max(preemptive(jobs, set.iter().map(|&r| i128::from(self.capacities[r])).sum()));
        }
        bound
    }

    /// The least time before each task's start, and after its end.
    pub(super) fn heads_and_tails(&self) -> (Vec<Ticks>, Vec<Ticks>) {
        let (mut heads, mut tails) = (vec![0; self.tasks()], vec![0; self.tasks()]);
        for task in 0..self.tasks() {
            let ends =
                self.predecessors[task].iter().map(|link| heads[link.task] + self.shortest(link.task) + link.lag);
            heads[task] = ends.fold(0, Ticks::max);
        }
        for task in (0..self.tasks()).rev() {
            let rests = self.successors[task].iter().map(|link| link.lag + self.shortest(link.task) + tails[link.task]);
            tails[task] = rests.fold(0, Ticks::max);
        }
        (heads, tails)
    }

    /// The union of the sets of resources among which some task chooses, and then each of them.
    fn alternatives(&self) -> Vec<Vec<usize>> {
        let resources = |modes: &Vec<Mode>| modes.iter().flat_map(|mode| &mode.loops).map(|l| l.resource).collect();
        let sets: BTreeSet<BTreeSet<usize>> =
            self.kinds.iter().filter(|modes| modes.len() > 1).map(resources).collect();
        let union: BTreeSet<usize> = sets.iter().flatten().copied().collect();
        [union].into_iter().chain(sets).filter(|set| set.len() > 1).map(Vec::from_iter).collect()
    }
}

/// The makespan if jobs could be interrupted and share out the whole capacity: Jackson's preemptive schedule (Carlier
/// 1982), which always works on the job with the longest tail. Time runs in units of 1 / `capacity`.
fn preemptive(mut jobs: Vec<Job>, capacity: i128) -> Ticks {
    if !(1..1 << 60).contains(&capacity) {
        return 0;
    }
    jobs.sort_by_key(|job| std::cmp::Reverse(job.head));
    let (mut now, mut end, mut open) = (0, 0, BinaryHeap::new());
    while let Some(job) = jobs.pop() {
        now = now.max(i128::from(job.head) * capacity);
        open.push((job.tail, job.work));
        let next_head = jobs.last().map_or(i128::MAX, |next| i128::from(next.head) * capacity);
        while now < next_head
            && let Some((tail, work)) = open.pop()
        {
            let done = work.min(next_head - now);
            now += done;
            if done < work {
                open.push((tail, work - done));
            } else {
                end = end.max(now + i128::from(tail) * capacity);
            }
        }
    }
    ((end + capacity - 1) / capacity) as Ticks
}
