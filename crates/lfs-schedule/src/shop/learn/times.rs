//! The theory of start times: difference constraints that literals switch on, and pools.
//!
//! Bounds follow along the edges as in Bellman and Ford's algorithm. A new edge closes a cycle of positive length just
//! if the rise that it starts comes back to it (Cesta and Oddi 1996).

use std::collections::VecDeque;

use lfs_internal::IndexSet;
use lfs_internal::sat::{Conflict, Lit, Theory, Trail};

use super::bounds::{Bounds, Cause, Edge, Fact, Reason};
use super::pools::{Inference, Pool};
use crate::timed::Ticks;

pub(super) struct Times {
    tasks: usize,
    bounds: Bounds,
    /// For each literal, the edges that it switches on. Each has a mirror between the negated views.
    switched: Vec<Vec<Edge>>,
    /// For each view, the edges from it that are on, and all that a literal switches.
    active: Vec<Vec<Edge>>,
    optional: Vec<Vec<Edge>>,
    /// The view of each active edge, with the position on the trail of the literal that switched it on.
    activations: Vec<(usize, usize)>,
    pools: Vec<Pool>,
    /// The pools that look at each start.
    watchers: Vec<Vec<usize>>,
    /// For each literal, the pools in which it makes a use present.
    present_in: Vec<Vec<usize>>,
    /// Views that have risen since their optional edges were looked at, and pools that may have more to infer.
    risen: IndexSet,
    stale: IndexSet,
    queue: VecDeque<(usize, Ticks)>,
    /// How many literals of the trail have been read.
    read: usize,
    deadline: Option<Ticks>,
    /// The schedule that decisions follow: its starts, and its literal of each variable but the bounds.
    guide: Vec<Ticks>,
    phases: Vec<Lit>,
    /// Literals whose phase the solver has overwritten.
    undone: Vec<Lit>,
}

impl Default for Times {
    fn default() -> Self {
        Self::new(0, 0)
    }
}

impl Times {
    /// After the tasks' starts come the makespan, time 0, and a time after all others.
    pub(super) fn makespan(tasks: usize) -> usize {
        tasks
    }

    pub(super) fn origin(tasks: usize) -> usize {
        tasks + 1
    }

    pub(super) fn forever(tasks: usize) -> usize {
        tasks + 2
    }

    pub(super) fn new(tasks: usize, horizon: Ticks) -> Self {
        let mut ranges = vec![(0, horizon); tasks + 1];
        ranges.extend([(0, 0), (horizon, horizon)]);
        let views = 2 * ranges.len();
        let mut risen = IndexSet::new(views);
        (0..views).for_each(|view| risen.insert(view));
        Self {
            tasks,
            bounds: Bounds::new(&ranges),
            switched: Vec::new(),
            active: vec![Vec::new(); views],
            optional: vec![Vec::new(); views],
            activations: Vec::new(),
            pools: Vec::new(),
            watchers: vec![Vec::new(); ranges.len()],
            present_in: Vec::new(),
            risen,
            stale: IndexSet::new(0),
            queue: VecDeque::new(),
            read: 0,
            deadline: None,
            guide: vec![0; ranges.len()],
            phases: Vec::new(),
            undone: Vec::new(),
        }
    }

    /// If `active` is true, `to` starts at least `lag` after `from`.
    pub(super) fn add_edge(&mut self, from: usize, to: usize, lag: Ticks, active: Lit) {
        let edge = Edge { from: 2 * from as u32, to: 2 * to as u32, lag, active };
        self.switched.resize(self.switched.len().max(active.index() + 1), Vec::new());
        self.switched[active.index()].push(edge);
        if active != Lit::TRUE {
            [edge, mirror(edge)].into_iter().for_each(|edge| self.optional[edge.from as usize].push(edge));
        }
    }

    pub(super) fn add_pool(&mut self, pool: Pool) {
        for start in pool.uses.iter().flat_map(|used| [used.from, used.until]) {
            self.bounds.give_literals(start);
            if self.watchers[start].last() != Some(&self.pools.len()) {
                self.watchers[start].push(self.pools.len());
            }
        }
        for present in pool.uses.iter().map(|used| used.present.index()) {
            self.present_in.resize(self.present_in.len().max(present + 1), Vec::new());
            self.present_in[present].push(self.pools.len());
        }
        self.pools.push(pool);
        self.stale = IndexSet::new(self.pools.len());
        (0..self.pools.len()).for_each(|pool| self.stale.insert(pool));
    }

    /// Bounds the makespan, at the root.
    pub(super) fn set_deadline(&mut self, deadline: Ticks) {
        self.deadline = Some(deadline);
    }

    /// Has decisions follow a schedule with these starts, in which the `chosen` literals hold.
    pub(super) fn guide_by(&mut self, starts: Vec<Ticks>, chosen: &[Lit], trail: &mut Trail) {
        self.guide[..self.tasks].copy_from_slice(&starts);
        self.phases.resize(self.switched.len().div_ceil(2).max(self.phases.len()), Lit::TRUE);
        for edge in self.switched.iter().skip(2).flatten() {
            let holds = self.guide[edge.from as usize / 2] + edge.lag <= self.guide[edge.to as usize / 2];
            self.phases[edge.active.var()] = if holds { edge.active } else { !edge.active };
        }
        for &lit in chosen {
            self.phases.resize(self.phases.len().max(lit.var() + 1), Lit::TRUE);
            self.phases[lit.var()] = lit;
        }
        self.phases.iter().for_each(|&lit| trail.prefer(lit));
        self.undone.extend(self.bounds.literals());
    }

    pub(super) fn earliest(&self, task: usize) -> Ticks {
        self.bounds.lower(2 * task)
    }

    fn read_literal(&mut self, lit: Lit, trail: &mut Trail) -> Result<(), Conflict> {
        if let Some((view, value)) = self.bounds.meaning(lit) {
            return self.raise(view, value, Cause::Lit(lit), trail);
        }
        for index in 0..self.switched.get(lit.index()).map_or(0, Vec::len) {
            let edge = self.switched[lit.index()][index];
            for edge in [edge, mirror(edge)] {
                self.active[edge.from as usize].push(edge);
                self.activations.push((edge.from as usize, self.read - 1));
                trail.add_work(6);
                self.relax(edge, Some(edge), trail)?;
                self.spread(Some(edge), trail)?;
            }
        }
        self.present_in.get(lit.index()).into_iter().flatten().for_each(|&pool| add(&mut self.stale, pool));
        Ok(())
    }

    /// Raises a view for another cause than an edge, and all that follows from it.
    fn raise(&mut self, view: usize, value: Ticks, cause: Cause, trail: &mut Trail) -> Result<(), Conflict> {
        if value > self.bounds.upper(view) {
            let facts = self.bounds.facts_of(cause).into_iter().chain([Fact::AtLeast(view ^ 1, 1 - value)]);
            let clash = self.bounds.note(facts, trail);
            return self.bounds.imply(Lit::FALSE, Reason::Risen(clash, 0), trail);
        }
        if value > self.bounds.lower(view) {
            self.bounds.raise(view, value, cause, trail)?;
            self.queue.push_back((view, value));
        }
        self.spread(None, trail)
    }

    /// `new` is the edge whose activation has led here, if one has.
    #[inline]
    fn relax(&mut self, edge: Edge, new: Option<Edge>, trail: &mut Trail) -> Result<(), Conflict> {
        let (to, value) = (edge.to as usize, self.bounds.lower(edge.from as usize) + edge.lag);
        if value <= self.bounds.lower(to) {
            Ok(())
        } else if new.is_some_and(|new| new.from == edge.to) {
            self.fail_on_cycle(edge, trail)
        } else if value > self.bounds.upper(to) {
            self.switch_off(edge, trail)
        } else {
            self.queue.push_back((to, value));
            self.bounds.raise(to, value, Cause::Edge(edge), trail)
        }
    }

    fn spread(&mut self, new: Option<Edge>, trail: &mut Trail) -> Result<(), Conflict> {
        while let Some((view, value)) = self.queue.pop_front() {
            if value < self.bounds.lower(view) {
                continue;
            }
            add(&mut self.risen, view);
            self.watchers[view / 2].iter().for_each(|&pool| add(&mut self.stale, pool));
            trail.add_work(10 + self.active[view].len());
            for index in 0..self.active[view].len() {
                self.relax(self.active[view][index], new, trail)?;
            }
        }
        Ok(())
    }

    /// `closing` would raise the view from which the last rises came.
    fn fail_on_cycle(&mut self, closing: Edge, trail: &mut Trail) -> Result<(), Conflict> {
        let before = |edge: &Edge| match self.bounds.cause_of(edge.from as usize, self.bounds.lower(edge.from as usize))
        {
            Some(Cause::Edge(earlier)) if edge.from != closing.to => Some(earlier),
            _ => None,
        };
        let cycle: Vec<_> = std::iter::successors(Some(closing), before).map(|edge| Fact::Lit(edge.active)).collect();
        let cause = self.bounds.note(cycle, trail);
        self.bounds.imply(Lit::FALSE, Reason::Risen(cause, 0), trail)
    }

    /// The bounds leave `edge` no room. What they exceed it by is shared between them, to weaken both.
    fn switch_off(&mut self, edge: Edge, trail: &mut Trail) -> Result<(), Conflict> {
        let (from, to) = (self.bounds.lower(edge.from as usize), self.bounds.upper(edge.to as usize));
        let least = from - (from + edge.lag - to - 1) / 2;
        self.bounds.imply(
            !edge.active,
            Reason::Bounds([(edge.from, least), (edge.to ^ 1, 1 - least - edge.lag)]),
            trail,
        )
    }

    fn switch_off_all(&mut self, trail: &mut Trail) -> Result<(), Conflict> {
        while let Some(&view) = self.risen.items().last() {
            self.risen.remove(view);
            trail.add_work(self.optional[view].len());
            let lower = self.bounds.lower(view);
            for index in 0..self.optional[view].len() {
                let edge = self.optional[view][index];
                if !trail.is_false(edge.active) && lower + edge.lag > self.bounds.upper(edge.to as usize) {
                    self.switch_off(edge, trail)?;
                }
            }
        }
        Ok(())
    }

    fn ask_pool(&mut self, pool: usize, trail: &mut Trail) -> Result<(), Conflict> {
        self.stale.remove(pool);
        let mut found = Vec::new();
        self.pools[pool].infer(&mut self.bounds, trail, &mut found);
        found.into_iter().try_for_each(|inference| match inference {
            Inference::AtLeast(view, value, cause) => self.raise(view, value, cause, trail),
            Inference::Lit(lit, cause) => self.bounds.imply(lit, Reason::Risen(cause, 0), trail),
        })
    }
}

fn mirror(edge: Edge) -> Edge {
    Edge { from: edge.to ^ 1, to: edge.from ^ 1, ..edge }
}

fn add(set: &mut IndexSet, item: usize) {
    if !set.contains(item) {
        set.insert(item);
    }
}

impl Theory for Times {
    fn propagate(&mut self, trail: &mut Trail) -> Result<(), Conflict> {
        if let Some(deadline) = self.deadline.take() {
            self.raise(2 * Self::makespan(self.tasks) + 1, -deadline, Cause::Lit(Lit::TRUE), trail)?;
        }
        let known = trail.lits().len();
        while let Some(&lit) = trail.lits().get(self.read) {
            self.read += 1;
            self.read_literal(lit, trail)?;
        }
        self.switch_off_all(trail)?;
        // Pools are slow, so clauses get their turn first. At the root a bound may rise without a new literal.
        while trail.lits().len() == known
            && let Some(&pool) = self.stale.items().first()
        {
            self.ask_pool(pool, trail)?;
            self.switch_off_all(trail)?;
        }
        Ok(())
    }

    fn explain(&mut self, lit: Lit, tag: u32, _before: usize, trail: &mut Trail, premises: &mut Vec<Lit>) {
        self.bounds.explain(lit, tag, trail, premises);
    }

    fn backtrack(&mut self, kept: usize, trail: &Trail) {
        self.bounds.backtrack(kept);
        while let Some((view, _)) = self.activations.pop_if(|&mut (_, position)| position >= kept) {
            self.active[view].pop();
        }
        self.read = self.read.min(kept);
        self.queue.clear();
        self.undone.extend(&trail.lits()[kept..]);
    }

    fn decide(&mut self, trail: &mut Trail) -> Option<Lit> {
        for lit in self.undone.drain(..) {
            trail.prefer(match self.bounds.meaning(lit) {
                Some((view, value)) if self.guide[view / 2] * [1, -1][view % 2] >= value => lit,
                Some(_) => !lit,
                None => self.phases.get(lit.var()).copied().unwrap_or(lit),
            });
        }
        None
    }

    /// Each start takes its lower bound. That keeps all edges, and keeps the pools once their starts are fixed.
    fn accept(&mut self, trail: &mut Trail) -> bool {
        let is_open =
            |&view: &usize| self.bounds.has_literals(view) && self.bounds.lower(view) < self.bounds.upper(view);
        let views = (0..self.tasks).map(|task| 2 * task);
        let Some(view) = views.filter(is_open).min_by_key(|&view| self.bounds.lower(view)) else { return true };
        self.bounds.literal(view ^ 1, -self.bounds.lower(view), trail);
        false
    }
}
