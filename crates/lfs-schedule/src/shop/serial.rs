//! A genetic search for projects: shops in which each task itself returns what it takes from any pools.
//!
//! A list of priorities becomes a schedule by serial generation (Kolisch 1996), which is then pushed to the end and back
//! (Valls, Ballestín and Quintanilla 2005). A child takes a stretch of time from one parent and the rest from the other
//! (Debels and Vanhoucke 2007).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use lfs_internal::Meter;
use lfs_net::{Budget, Stop};

use super::{Mode, Shop};
use crate::portfolio::{Best, Strategy};
use crate::timed::{Ticks, TimedNet};

/// The tasks that are placed between two looks at the clock.
const POLL_EVERY: usize = 256;
const POPULATION: usize = 64;
/// After this many children that set no record, the search starts afresh.
const PATIENCE: usize = 5000;

#[derive(Clone)]
struct Member {
    starts: Vec<Ticks>,
    modes: Vec<usize>,
    makespan: Ticks,
}

/// What is free of a resource, from each of these times until the next.
#[derive(Clone)]
struct Profile(Vec<(Ticks, i64)>);

impl Profile {
    fn stretch_at(&self, time: Ticks) -> usize {
        self.0.partition_point(|stretch| stretch.0 <= time) - 1
    }

    /// The first time from `start` on at which `amount` is free for `busy`. In the last stretch all is free.
    fn first_fit(&self, mut start: Ticks, busy: Ticks, amount: i64, work: &mut usize) -> Ticks {
        let mut index = self.stretch_at(start);
        while index < self.0.len() && self.0[index].0 < start + busy {
            if self.0[index].1 < amount {
                start = self.0[index + 1].0;
            }
            index += 1;
            *work += 1;
        }
        start
    }

    fn book(&mut self, start: Ticks, busy: Ticks, amount: i64) {
        let [from, until] = [start, start + busy].map(|time| {
            let index = self.stretch_at(time);
            if self.0[index].0 == time {
                return index;
            }
            self.0.insert(index + 1, (time, self.0[index].1));
            index + 1
        });
        self.0[from..until].iter_mut().for_each(|stretch| stretch.1 -= amount);
        for index in [until, from] {
            if self.0[index].1 == self.0[index - 1].1 {
                self.0.remove(index);
            }
        }
    }
}

pub(crate) struct Serial<'a> {
    net: &'a TimedNet,
    shop: &'a Shop,
    tails: Vec<Ticks>,
    population: Vec<Member>,
    since_record: usize,
    profiles: Vec<Profile>,
    work: usize,
    rng: Rng,
}

impl<'a> Serial<'a> {
    /// None unless the shop is of that kind.
    pub(crate) fn new(net: &'a TimedNet, shop: &'a Shop, seed: u64) -> Option<Self> {
        let mut loops = shop.kinds.iter().flatten().flat_map(|mode| &mode.loops);
        let is_project = shop.spans.is_empty() && loops.all(|l| l.busy > 0 && l.amount <= shop.capacities[l.resource]);
        is_project.then(|| Self {
            net,
            shop,
            tails: shop.heads_and_tails().1,
            population: Vec::new(),
            since_record: 0,
            profiles: vec![Profile(Vec::new()); shop.capacities.len()],
            work: 0,
            rng: Rng::with_seed(seed),
        })
    }

    /// The schedule that puts the longest remaining path first.
    pub(crate) fn first(&mut self, best: &mut Best, budget: &Budget) {
        let keys: Vec<_> = (0..self.shop.tasks()).map(|task| -self.tails[task] - self.shop.shortest(task)).collect();
        if let Ok(member) = self.justified(&keys, &vec![None; keys.len()], budget) {
            self.admit(member, best);
        }
    }

    /// The first start of `mode` from `start` on. Backwards, a start is the time from the task's end to the makespan.
    fn fit(&mut self, mode: &Mode, mut start: Ticks, is_backward: bool) -> Ticks {
        let mut agreed = 0;
        for used in mode.loops.iter().cycle() {
            let offset = if is_backward { mode.length - used.busy } else { 0 };
            let fit = self.profiles[used.resource].first_fit(start + offset, used.busy, used.amount, &mut self.work);
            agreed = if fit - offset == start { agreed + 1 } else { 1 };
            start = fit - offset;
            self.work += 8;
            if agreed == mode.loops.len() {
                break;
            }
        }
        start
    }

    /// Places the tasks one by one, the least key first. A task without a mode takes that which ends first.
    fn generate(
        &mut self,
        keys: &[Ticks],
        modes: &[Option<usize>],
        is_backward: bool,
        budget: &Budget,
    ) -> Result<Member, Stop> {
        let shop = self.shop;
        let (before, after) =
            if is_backward { (&shop.successors, &shop.predecessors) } else { (&shop.predecessors, &shop.successors) };
        for (profile, &capacity) in self.profiles.iter_mut().zip(&shop.capacities) {
            profile.0.clear();
            profile.0.push((Ticks::MIN, capacity));
        }
        let mut member = Member { starts: vec![0; keys.len()], modes: vec![0; keys.len()], makespan: 0 };
        let mut waiting: Vec<_> = before.iter().map(<[_]>::len).collect();
        let mut free: BinaryHeap<_> =
            (0..keys.len()).filter(|&t| waiting[t] == 0).map(|t| Reverse((keys[t], t))).collect();
        while let Some(Reverse((_, task))) = free.pop() {
            let (release, all) = (member.starts[task], shop.modes(task));
            let allowed = modes[task].map_or(0..all.len(), |mode| mode..mode + 1);
            let ends = allowed.map(|mode| (self.fit(&all[mode], release, is_backward) + all[mode].length, mode));
            let (end, mode) = ends.min().expect("a task has a mode");
            (member.starts[task], member.modes[task]) = (end - all[mode].length, mode);
            member.makespan = member.makespan.max(end);
            for used in &all[mode].loops {
                let from = if is_backward { end - used.busy } else { member.starts[task] };
                self.profiles[used.resource].book(from, used.busy, used.amount);
            }
            for link in &after[task] {
                member.starts[link.task] = member.starts[link.task].max(end + link.lag);
                waiting[link.task] -= 1;
                free.extend((waiting[link.task] == 0).then_some(Reverse((keys[link.task], link.task))));
            }
            self.work += 25 + 15 * all[mode].loops.len();
            // A turn ends only between two members, but one of a vast project can outlast all the time there is.
            if task % POLL_EVERY == POLL_EVERY - 1 {
                budget.check()?;
            }
        }
        Ok(member)
    }

    fn justified(&mut self, keys: &[Ticks], modes: &[Option<usize>], budget: &Budget) -> Result<Member, Stop> {
        let mut member = self.generate(keys, modes, false, budget)?;
        let modes: Vec<_> = member.modes.iter().copied().map(Some).collect();
        for is_backward in [true, false] {
            let end = |task: usize| member.starts[task] + self.shop.modes(task)[member.modes[task]].length;
            let keys: Vec<_> = (0..keys.len()).map(|task| -end(task)).collect();
            member = self.generate(&keys, &modes, is_backward, budget)?;
        }
        Ok(member)
    }

    fn newcomer(&mut self, makespan: Ticks, budget: &Budget) -> Result<Member, Stop> {
        let noise = self.rng.i64(0..=makespan);
        let keys: Vec<_> = self.tails.iter().map(|tail| self.rng.i64(0..=noise) - tail).collect();
        self.justified(&keys, &vec![None; keys.len()], budget)
    }

    fn child(&mut self, budget: &Budget) -> Result<Member, Stop> {
        let [mother, father] = [(); 2].map(|()| &self.population[self.rng.usize(..self.population.len())]);
        let (span, tasks) = (mother.makespan.max(father.makespan) + 1, mother.starts.len());
        let [one, other] = [(); 2].map(|()| self.rng.i64(0..=span));
        let inherit = |task: usize| match mother.starts[task] {
            start if start < one.min(other) => (start - span, Some(mother.modes[task])),
            start if start > one.max(other) => (start + span, Some(mother.modes[task])),
            _ => (father.starts[task], Some(father.modes[task])),
        };
        let (mut keys, mut modes): (Vec<_>, Vec<_>) = (0..tasks).map(inherit).unzip();
        for _ in 0..self.rng.usize(1..=4) {
            let task = self.rng.usize(..tasks);
            keys[task] = keys[self.rng.usize(..tasks)];
            modes[task] = self.rng.bool().then(|| self.rng.usize(..self.shop.modes(task).len()));
        }
        self.justified(&keys, &modes, budget)
    }

    /// A member takes the place of the one most like it among those that are no better, which keeps the rest diverse.
    fn admit(&mut self, member: Member, best: &mut Best) {
        if member.makespan < best.plan.makespan {
            best.offer(self.net, &self.shop.order_by(|task| member.starts[task], |task| member.modes[task]));
        }
        let is_record = self.population.iter().all(|other| member.makespan < other.makespan);
        self.since_record = if is_record { 0 } else { self.since_record + 1 };
        if self.population.len() < POPULATION {
            return self.population.push(member);
        }
        self.work += POPULATION * member.starts.len() / 2;
        let distance = |other: &Member| other.starts.iter().zip(&member.starts).filter(|(a, b)| a != b).count();
        let distances: Vec<_> = self.population.iter().map(distance).collect();
        let nearest = (0..POPULATION).min_by_key(|&index| distances[index]).unwrap_or(0);
        let worst = (0..POPULATION).max_by_key(|&index| self.population[index].makespan).unwrap_or(0);
        let rival = if 3 * distances[nearest] <= member.starts.len() { nearest } else { worst };
        if member.makespan <= self.population[rival].makespan {
            self.population[rival] = member;
        }
    }
}

impl Strategy for Serial<'_> {
    fn run(&mut self, best: &mut Best, meter: &mut Meter) -> Result<(), Stop> {
        while !best.is_optimal() {
            if self.since_record > PATIENCE {
                self.population.clear();
            }
            let member = if self.population.len() < POPULATION {
                self.newcomer(best.plan.makespan, meter.budget())?
            } else {
                self.child(meter.budget())?
            };
            self.admit(member, best);
            meter.spend(std::mem::take(&mut self.work))?;
        }
        Ok(())
    }
}
