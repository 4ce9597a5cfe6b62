//! Finds the [`Shop`] in a net.

use std::collections::VecDeque;

use lfs_internal::{Lists, Marks};
use rustc_hash::FxHashMap;

use super::{Link, Loop, Mode, Shop, Span};
use crate::timed::{Give, Step, Ticks, TimedNet};

/// How many tasks back a give looks for the take that it answers. To miss it only weakens the propagation.
const MOST_ANCESTORS: usize = 64;

/// What the modes of a task share: all arcs but the self-loops, with delays counted from the end.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Arcs {
    takes: Vec<(usize, i64)>,
    gives: Vec<Give>,
}

impl Arcs {
    fn of(step: &Step) -> Self {
        let mut takes: Vec<_> = step.takes.iter().copied().filter(|take| step.change(take.0) != 0).collect();
        let gives = step.gives.iter().filter(|give| step.change(give.place) != 0);
        let mut gives: Vec<_> = gives.map(|give| Give { delay: give.delay - step.length, ..*give }).collect();
        takes.sort_unstable();
        gives.sort_unstable();
        Self { takes, gives }
    }
}

/// What the tasks do at one place.
#[derive(Clone, Default)]
struct Traffic {
    /// Kinds of tasks, and their weights.
    takers: Vec<(usize, i64)>,
    givers: Vec<(usize, Give)>,
    has_loops: bool,
}

impl Traffic {
    /// Whether its tokens pass in order from at most one kind to another, or it never lacks any.
    fn is_channel(&self) -> bool {
        match (&self.takers[..], &self.givers[..]) {
            _ if self.has_loops => false,
            ([], _) | (_, []) => true,
            ([taker], [giver]) => taker.0 != giver.0,
            _ => false,
        }
    }
}

impl Shop {
    /// The shop whose tasks are the firings of a legal `order`.
    pub(crate) fn extract(net: &TimedNet, order: &[usize]) -> Self {
        let Kinds { mut kinds, arcs, mode_of } = kinds(net);
        let kind_of: Vec<_> = order.iter().map(|&step| mode_of[step].expect("a step that fires is a mode").0).collect();
        let by_task: Lists<usize> = kind_of.iter().map(|&kind| [kind]).collect();
        let tasks_of = by_task.transposed(kinds.len(), |task, &kind| Some((kind, task)));
        let mut traffic = vec![Traffic::default(); net.places.len()];
        for (kind, arcs) in arcs.iter().enumerate().filter(|&(kind, _)| !tasks_of[kind].is_empty()) {
            arcs.takes.iter().for_each(|&(place, weight)| traffic[place].takers.push((kind, weight)));
            arcs.gives.iter().for_each(|&give| traffic[give.place].givers.push((kind, give)));
            kinds[kind].iter().flat_map(|mode| &mode.loops).for_each(|l| traffic[l.resource].has_loops = true);
        }
        let mut links = vec![Vec::new(); order.len()];
        let (mut capacities, mut resource_of) = (Vec::new(), vec![None; net.places.len()]);
        for (place, traffic) in traffic.iter().enumerate() {
            if traffic.is_channel() {
                link(traffic, net.marking[place], &tasks_of, &mut links);
            } else {
                resource_of[place] = Some(capacities.len());
                capacities.push(net.marking[place]);
            }
        }
        for mode in kinds.iter_mut().flatten() {
            mode.loops =
                mode.loops.iter().filter_map(|l| Some(Loop { resource: resource_of[l.resource]?, ..*l })).collect();
        }
        let predecessors: Lists<Link> = links.into_iter().collect();
        let successors = predecessors.transposed(order.len(), |task, link| Some((link.task, Link { task, ..*link })));
        // Equal parts with a choice of modes may overtake each other, so the k-th to start need not be the k-th to end.
        let keeps_order = (0..kinds.len()).all(|kind| kinds[kind].len() == 1 || tasks_of[kind].len() <= 1);
        let is_exact = (net.has_counts() || has_one_count(net, &kinds))
            && (keeps_order || parts_stay_apart(net, &traffic, &tasks_of));
        let spans = Vec::new();
        let mut shop = Self {
            kinds,
            kind_of,
            mode_of,
            tasks_of,
            successors,
            predecessors,
            capacities,
            spans,
            keeps_order,
            is_exact,
        };
        shop.add_spans(&arcs, &resource_of);
        shop
    }

    /// Pairs each give with takes of the task itself or of its nearest predecessors. A resource's level is the same
    /// under any such pairing.
    fn add_spans(&mut self, arcs: &[Arcs], resource_of: &[Option<usize>]) {
        let mut held: Vec<Vec<(usize, i64)>> = Vec::new();
        let mut seen = Marks::new(self.tasks());
        for task in 0..self.tasks() {
            let arcs = &arcs[self.kind_of[task]];
            held.push(arcs.takes.iter().filter_map(|&(place, weight)| Some((resource_of[place]?, weight))).collect());
            for give in &arcs.gives {
                let Some(resource) = resource_of[give.place] else { continue };
                let mut span =
                    Span { resource, amount: give.weight, from: None, until: Some(task), lag: give.delay, least: 0 };
                for (ancestor, least) in self.ancestors(task, &mut seen) {
                    for (_, tokens) in held[ancestor].iter_mut().filter(|take| take.0 == resource) {
                        let amount = span.amount.min(*tokens);
                        self.spans.extend((amount > 0).then_some(Span { amount, from: Some(ancestor), least, ..span }));
                        *tokens -= amount;
                        span.amount -= amount;
                    }
                }
                self.capacities[resource] = self.capacities[resource].saturating_add(span.amount);
                self.spans.extend((span.amount > 0).then_some(span));
            }
        }
        for (task, takes) in held.into_iter().enumerate() {
            let kept = |(resource, amount)| Span { resource, amount, from: Some(task), until: None, lag: 0, least: 0 };
            self.spans.extend(takes.into_iter().filter(|take| take.1 > 0).map(kept));
        }
    }

    /// The task and its nearest predecessors, each with the length of a path from its start to the task's.
    fn ancestors(&self, task: usize, seen: &mut Marks) -> Vec<(usize, Ticks)> {
        let (mut found, mut open) = (Vec::new(), VecDeque::from([(task, 0)]));
        seen.clear();
        while found.len() < MOST_ANCESTORS
            && let Some((later, distance)) = open.pop_front()
        {
            found.push((later, distance));
            let unseen = self.predecessors[later].iter().take(MOST_ANCESTORS).filter(|link| seen.insert(link.task));
            open.extend(unseen.map(|link| (link.task, distance + self.shortest(link.task) + link.lag)));
        }
        found
    }
}

/// The steps, sorted into kinds of tasks.
struct Kinds {
    /// A loop's resource is still its place.
    kinds: Vec<Vec<Mode>>,
    arcs: Vec<Arcs>,
    mode_of: Vec<Option<(usize, usize)>>,
}

fn kinds(net: &TimedNet) -> Kinds {
    let mut can_rise = vec![false; net.places.len()];
    net.steps.iter().flat_map(Step::effect).for_each(|(place, change)| can_rise[place] |= change > 0);
    let (mut kinds, mut arcs, mut mode_of) = (Vec::<Vec<Mode>>::new(), Vec::new(), Vec::new());
    let mut by_arcs = FxHashMap::default();
    for (index, step) in net.steps.iter().enumerate() {
        if step.takes.iter().any(|&(place, weight)| weight > net.marking[place] && !can_rise[place]) {
            mode_of.push(None);
            continue;
        }
        let own = Arcs::of(step);
        let kind = if step.count.is_some() { kinds.len() } else { *by_arcs.entry(own.clone()).or_insert(kinds.len()) };
        if kind == kinds.len() {
            kinds.push(Vec::new());
            arcs.push(own);
        }
        let loops = step.gives.iter().filter(|give| step.change(give.place) == 0);
        let loops = loops.map(|give| Loop { resource: give.place, amount: give.weight, busy: give.delay }).collect();
        mode_of.push(Some((kind, kinds[kind].len())));
        kinds[kind].push(Mode { step: index, length: step.length, loops });
    }
    Kinds { kinds, arcs, mode_of }
}

/// Makes each taker of a channel follow the givers of the tokens that it gets, first in, first out.
fn link(traffic: &Traffic, initial: i64, tasks_of: &Lists<usize>, predecessors: &mut [Vec<Link>]) {
    let (&[(taker, weight)], &[(giver, give)]) = (&traffic.takers[..], &traffic.givers[..]) else { return };
    for (rank, &task) in (0..).zip(&tasks_of[taker]) {
        let (first, last) = (rank * weight - initial, (rank + 1) * weight - initial - 1);
        if last >= 0 {
            let givers = &tasks_of[giver][(first.max(0) / give.weight) as usize..=(last / give.weight) as usize];
            predecessors[task].extend(givers.iter().map(|&task| Link { task, lag: give.delay }));
        }
    }
}

/// Whether the goal leaves each kind just one count. A place with a known end, at which only one kind is still open,
/// settles that kind.
fn has_one_count(net: &TimedNet, kinds: &[Vec<Mode>]) -> bool {
    let is_known = |place: &usize| net.places[*place].last.is_some();
    let changed = |modes: &Vec<Mode>| net.steps[modes[0].step].effect().into_iter().map(|arc| arc.0).filter(is_known);
    let places_of: Lists<usize> = kinds.iter().map(changed).collect();
    let kinds_at = places_of.transposed(net.places.len(), |kind, &place| Some((place, kind)));
    let mut open_at: Vec<_> = kinds_at.iter().map(<[_]>::len).collect();
    let mut settling: Vec<_> = (0..open_at.len()).filter(|&place| open_at[place] == 1).collect();
    let mut is_settled = vec![false; kinds.len()];
    while let Some(place) = settling.pop() {
        let Some(&kind) = kinds_at[place].iter().find(|&&kind| !is_settled[kind]) else { continue };
        is_settled[kind] = true;
        for &other in &places_of[kind] {
            open_at[other] -= 1;
            settling.extend((open_at[other] == 1).then_some(other));
        }
    }
    is_settled.into_iter().all(|is_settled| is_settled)
}

/// Whether each task of a lot follows from just one task of another. Then tasks can be numbered by the part that they
/// work on, whichever overtakes which.
fn parts_stay_apart(net: &TimedNet, traffic: &[Traffic], tasks_of: &Lists<usize>) -> bool {
    let mut is_fed = vec![false; tasks_of.len()];
    traffic.iter().enumerate().filter(|(_, traffic)| traffic.is_channel()).all(|(place, traffic)| {
        let (&[(taker, weight)], &[(giver, give)]) = (&traffic.takers[..], &traffic.givers[..]) else { return true };
        let (takes, gives) = (tasks_of[taker].len(), tasks_of[giver].len());
        let is_one_to_one = takes == gives && weight == give.weight && net.marking[place] == 0;
        takes.max(gives) == 1 || is_one_to_one && !std::mem::replace(&mut is_fed[taker], true)
    })
}
