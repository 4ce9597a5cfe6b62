//! The disjunctive graph of one schedule (Roy and Sussmann 1964): the links, and an order on each machine.

use fastrand::Rng;
use lfs_internal::Marks;

use crate::shop::{Mode, Shop};
use crate::timed::Ticks;

/// Gives a task a mode, and a position among the other tasks of that mode's machine.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) task: usize,
    pub(super) mode: usize,
    pub(super) position: usize,
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// The longest path to its start, and from its start to the makespan.
    head: Ticks,
    tail: Ticks,
    /// The same by links alone: to its start, and from its end.
    release: Ticks,
    rest: Ticks,
    length: Ticks,
    /// How long it keeps its machine.
    busy: Ticks,
    /// Its neighbours there. The node after the last task stands for none, and all its times are 0.
    previous: usize,
    next: usize,
    /// Its position in the topological order.
    rank: usize,
}

#[derive(Clone, Copy, Default)]
struct Seat {
    mode: usize,
    machine: Option<usize>,
    position: usize,
}

#[derive(Clone)]
pub(super) struct Graph<'a> {
    pub(super) shop: &'a Shop,
    nodes: Vec<Node>,
    seats: Vec<Seat>,
    queues: Vec<Vec<usize>>,
    topological: Vec<usize>,
    pub(super) makespan: Ticks,
    marks: Marks,
    scratch: Vec<usize>,
}

impl<'a> Graph<'a> {
    /// The graph of a legal order. None unless all resources are machines, and no mode needs two.
    pub(super) fn new(shop: &'a Shop, order: &[usize]) -> Option<Self> {
        let fits =
            |mode: &Mode| mode.loops.len() <= 1 && mode.loops.iter().all(|l| l.amount == shop.capacities[l.resource]);
        if !shop.spans.is_empty() || !shop.kinds.iter().flatten().all(fits) {
            return None;
        }
        let none = shop.tasks();
        let mut graph = Self {
            shop,
            nodes: vec![Node { previous: none, next: none, ..Node::default() }; none + 1],
            seats: vec![Seat::default(); none],
            queues: vec![Vec::new(); shop.capacities.len()],
            topological: Vec::new(),
            makespan: 0,
            marks: Marks::new(none + 1),
            scratch: Vec::new(),
        };
        for (rank, (task, mode)) in shop.tasks_in(order)?.into_iter().enumerate() {
            let position = shop.modes(task)[mode].loops.first().map_or(0, |l| graph.queues[l.resource].len());
            graph.seat(Move { task, mode, position });
            graph.nodes[task].rank = rank;
            graph.topological.push(task);
        }
        graph.measure(0, none);
        Some(graph)
    }

    pub(super) fn tasks(&self) -> usize {
        self.seats.len()
    }

    pub(super) fn mode(&self, task: usize) -> usize {
        self.seats[task].mode
    }

    pub(super) fn modes(&self, task: usize) -> usize {
        self.shop.modes(task).len()
    }

    /// The steps in a legal order, by start.
    pub(super) fn order(&self) -> Vec<usize> {
        let mut tasks = self.topological.clone();
        tasks.sort_by_key(|&task| self.nodes[task].head);
        tasks.into_iter().map(|task| self.shop.modes(task)[self.mode(task)].step).collect()
    }

    /// One of the longest paths, chosen at random.
    pub(super) fn critical_path(&self, rng: &mut Rng, path: &mut Vec<usize>) {
        path.clear();
        let opening = self.topological.iter().copied().filter(|&task| self.nodes[task].tail == self.makespan);
        let mut next = one_of(opening, rng);
        while let Some(task) = next {
            path.push(task);
            let node = &self.nodes[task];
            let by_link = self.shop.successors[task].iter().map(|link| (link.task, node.length + link.lag));
            let onward = by_link.chain((node.next < self.tasks()).then_some((node.next, node.busy)));
            next = one_of(onward.filter(|&(to, gap)| gap + self.nodes[to].tail == node.tail).map(|arc| arc.0), rng);
        }
    }

    /// How many tasks at the start of `path` follow each other on one machine.
    pub(super) fn block_length(&self, path: &[usize]) -> usize {
        1 + path.windows(2).take_while(|pair| self.nodes[pair[0]].next == pair[1]).count()
    }

    /// The tasks that `task` passes on the way to another position on its machine, and whether they come after it.
    pub(super) fn passed(&self, task: usize, to: usize) -> (&[usize], bool) {
        let Seat { machine, position, .. } = self.seats[task];
        let queue = machine.map_or(&[][..], |machine| &self.queues[machine]);
        if position < to { (&queue[position + 1..=to], true) } else { (&queue[to..position], false) }
    }

    /// False only if no path leads from one task to the other.
    fn may_reach(&self, from: usize, to: usize) -> bool {
        let (a, b) = (&self.nodes[from], &self.nodes[to]);
        let by_link = self.shop.successors[from].iter().map(|link| a.length + link.lag);
        let gap = || by_link.chain((a.next < self.tasks()).then_some(a.busy)).min();
        from == to || a.rank < b.rank && gap().is_some_and(|gap| a.head + gap <= b.head && a.tail - gap >= b.tail)
    }

    fn may_follow(&self, task: usize, other: usize) -> bool {
        self.shop.successors[task].iter().all(|link| !self.may_reach(link.task, other))
    }

    fn may_precede(&self, task: usize, other: usize) -> bool {
        self.shop.predecessors[task].iter().all(|link| !self.may_reach(other, link.task))
    }

    /// The move of `task` to just beyond another on its machine, with its estimate. None if it might close a cycle.
    pub(super) fn rate_shift(&self, task: usize, beyond: usize) -> Option<(Move, Ticks)> {
        let position = self.seats[beyond].position;
        let is_forward = self.seats[task].position < position;
        if !if is_forward { self.may_follow(task, beyond) } else { self.may_precede(task, beyond) } {
            return None;
        }
        let (first, last) = if is_forward { (task, beyond) } else { (beyond, task) };
        let passed = self.passed(task, position).0.iter().copied();
        let shifted = (!is_forward).then_some(task).into_iter().chain(passed).chain(is_forward.then_some(task));
        let before = &self.nodes[self.nodes[first].previous];
        let mut free = before.head + before.busy;
        let mut estimate = 0;
        for node in shifted.map(|task| &self.nodes[task]) {
            let head = free.max(node.release);
            estimate = estimate.max(head + node.length + node.rest);
            free = head + node.busy;
        }
        let estimate = estimate.max(free + self.nodes[self.nodes[last].next].tail);
        Some((Move { task, mode: self.mode(task), position }, estimate))
    }

    /// The best move of `task` to another mode that is sure to close no cycle, with its estimate.
    pub(super) fn rate_transfer(&self, task: usize, mode: usize) -> (Move, Ticks) {
        let (node, Mode { length, loops, .. }) = (&self.nodes[task], &self.shop.modes(task)[mode]);
        let alone = node.release + length + node.rest;
        let Some(used) = loops.first() else { return (Move { task, mode, position: 0 }, alone) };
        let queue = &self.queues[used.resource][..];
        let rate = |before: Option<&usize>, after: Option<&usize>| {
            let head = before.map_or(0, |&other| self.nodes[other].head + self.nodes[other].busy).max(node.release);
            head + after.map_or(0, |&other| used.busy + self.nodes[other].tail).max(length + node.rest)
        };
        if self.seats[task].machine == Some(used.resource) {
            let position = self.seats[task].position;
            return (Move { task, mode, position }, rate(queue[..position].last(), queue.get(position + 1)));
        }
        // Its place in the topological order is always safe. From there, go on in both directions while that is.
        let safe = queue.partition_point(|&other| self.nodes[other].rank < node.rank);
        let at = |position: usize| (rate(queue[..position].last(), queue.get(position)), position);
        let mut best = at(safe);
        let is_late = |other: usize| self.nodes[other].head + self.nodes[other].busy > node.release;
        for position in (0..safe).rev().take_while(|&p| is_late(queue[p]) && self.may_precede(task, queue[p])) {
            best = best.min(at(position));
        }
        let is_urgent = |other: usize| used.busy + self.nodes[other].tail > length + node.rest;
        for position in (safe..queue.len()).take_while(|&p| is_urgent(queue[p]) && self.may_follow(task, queue[p])) {
            best = best.min(at(position + 1));
        }
        (Move { task, mode, position: best.1 }, best.0)
    }

    pub(super) fn apply(&mut self, shift: Move) {
        let (task, none) = (shift.task, self.tasks());
        if let Some(machine) = self.seats[task].machine {
            self.queues[machine].remove(self.seats[task].position);
            self.relink(machine, self.seats[task].position);
        }
        self.seat(shift);
        let Node { previous, next, rank, .. } = self.nodes[task];
        let (mut low, mut high) = (rank, rank);
        if previous < none && self.nodes[previous].rank > rank {
            high = self.nodes[previous].rank;
            self.delay_descendants(low, high);
        } else if next < none && self.nodes[next].rank < rank {
            low = self.nodes[next].rank;
            self.delay_descendants(low, high);
        }
        self.measure(low, high + 1);
    }

    fn seat(&mut self, Move { task, mode, position }: Move) {
        let (Mode { length, loops, .. }, none) = (&self.shop.modes(task)[mode], self.tasks());
        self.seats[task] = Seat { mode, machine: loops.first().map(|l| l.resource), position };
        let busy = loops.first().map_or(0, |l| l.busy);
        self.nodes[task] = Node { length: *length, busy, previous: none, next: none, ..self.nodes[task] };
        if let Some(used) = loops.first() {
            self.queues[used.resource].insert(position, task);
            self.relink(used.resource, position);
        }
    }

    /// Mends the positions and neighbours on a machine whose queue has changed at `from`.
    fn relink(&mut self, machine: usize, from: usize) {
        let (queue, none) = (&self.queues[machine], self.seats.len());
        for (position, &task) in queue.iter().enumerate().skip(from.saturating_sub(1)) {
            self.seats[task].position = position;
            self.nodes[task].previous = queue[..position].last().copied().unwrap_or(none);
            self.nodes[task].next = queue.get(position + 1).copied().unwrap_or(none);
        }
    }

    /// Mends the topological order after an arc from the task at rank `high` to that at `low` was added.
    fn delay_descendants(&mut self, low: usize, high: usize) {
        self.marks.assign(&[self.topological[low]]);
        self.scratch.clear();
        let mut kept = low;
        for rank in low..=high {
            let task = self.topological[rank];
            if self.marks.contains(task) {
                self.scratch.push(task);
                self.marks.insert(self.nodes[task].next);
                self.shop.successors[task].iter().for_each(|link| _ = self.marks.insert(link.task));
            } else {
                self.topological[kept] = task;
                kept += 1;
            }
        }
        self.topological[kept..=high].copy_from_slice(&self.scratch);
        (low..=high).for_each(|rank| self.nodes[self.topological[rank]].rank = rank);
    }

    /// Finds the heads from rank `low` on, and the tails below rank `high`. The others cannot have changed.
    fn measure(&mut self, low: usize, high: usize) {
        let nodes = &mut self.nodes[..];
        for &task in &self.topological[low..] {
            let links = self.shop.predecessors[task].iter();
            let release =
                links.map(|link| nodes[link.task].head + nodes[link.task].length + link.lag).fold(0, Ticks::max);
            let before = &nodes[nodes[task].previous];
            (nodes[task].head, nodes[task].release) = (release.max(before.head + before.busy), release);
        }
        for &task in self.topological[..high].iter().rev() {
            let rest =
                self.shop.successors[task].iter().map(|link| link.lag + nodes[link.task].tail).fold(0, Ticks::max);
            let Node { length, busy, next, .. } = nodes[task];
            let by_machine = if next < self.seats.len() { busy + nodes[next].tail } else { 0 };
            (nodes[task].tail, nodes[task].rest) = (by_machine.max(length + rest), rest);
        }
        self.makespan = nodes.iter().map(|node| node.tail).fold(0, Ticks::max);
    }
}

/// Reservoir sampling.
fn one_of(tasks: impl Iterator<Item = usize>, rng: &mut Rng) -> Option<usize> {
    tasks.zip(1..).filter(|&(_, seen)| seen == 1 || rng.u32(..seen) == 0).last().map(|(task, _)| task)
}
