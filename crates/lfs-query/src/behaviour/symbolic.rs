//! Computes all reachable markings at once, as a decision diagram. On a net of many loosely coupled parts that takes
//! moments, where enumeration would take centuries.

mod forest;
mod order;
mod saturation;

use lfs_net::{Marking, Stop};

use self::forest::{EMPTY, Node};
use self::order::{Groups, inverse};
use self::saturation::{ANYWHERE, Direction, Events, Sets};
use super::Property::{Bounded, DeadlockFree, Live, Reversible, Sound, StopsOnlyAtEnd};
use super::Technique::DecisionDiagram;
use super::facts::{Counterexample, Facts};
use super::portfolio::{Method, Turn};
use super::walk::{Policy, Walker, length_of};
use super::{Census, Property, Subject};
use crate::reach;

pub(super) const METHOD: Method = Method { stack: 4096 * MOST_PLACES, ..Method::new(run, is_useful, 3, 4) };

/// Operations recurse once for each place.
const MOST_PLACES: usize = 8192;

/// No one order of the places does well on all nets. So many take turns, each both ways up.
const ORDERS: usize = 3;

/// The work that an order gets at first, and the factor from one of its turns to the next.
const FIRST_EFFORT: u64 = 2_000_000;
const GROWTH: u64 = 5;

/// The work of the first search for a way to a marking.
const FIRST_SEARCH: u64 = 1_000_000;

fn is_useful(facts: &Facts) -> bool {
    facts.counterexample(Bounded).is_none() && (facts.wants_any(Property::ALL) || facts.wants_census())
}

fn run(subject: &Subject<'_>, turn: &mut Turn) -> Result<(), Stop> {
    let (system, places) = (&subject.system, subject.system.places());
    if places == 0 || places > MOST_PLACES {
        return Ok(());
    }
    // By the next turn, most transitions that never fire are known.
    turn.pause()?;
    let groups = Groups::new(system, &turn.facts.allowed());
    let (mut orders, mut effort) = (vec![(0..places).collect::<Vec<_>>()], FIRST_EFFORT);
    loop {
        for index in 0..ORDERS {
            if index == orders.len() {
                let rough = if index == 1 { orders[0].clone() } else { groups.sweep_from_rim(turn)? };
                orders.push(groups.sift(groups.force(rough, turn)?, turn)?);
            }
            let levels = &orders[index];
            let flipped: Vec<usize> = levels.iter().map(|level| places - 1 - level).collect();
            for levels in if groups.is_top_heavy(levels) { [&flipped, levels] } else { [levels, &flipped] } {
                if attempt(subject, levels, effort, turn)? {
                    return Ok(());
                }
            }
        }
        effort = effort.checked_mul(GROWTH).filter(|&effort| effort / 16 < turn.memory as u64).ok_or(Stop::Limit)?;
    }
}

/// Decides all, and says so, if `effort` and the memory suffice to compute the reachable markings in this order.
fn attempt(subject: &Subject<'_>, levels: &[usize], effort: u64, turn: &mut Turn) -> Result<bool, Stop> {
    turn.spend(10 * subject.system.size())?;
    let (events, limit) = (Events::new(&subject.system, &turn.facts.allowed(), levels), turn.meter.spent() + effort);
    let mut space = Space { subject, sets: Sets::new(&events, turn), places: inverse(levels) };
    space.sets.limit = limit;
    let decided = space.closure(subject.start.as_slice(), ANYWHERE, Direction::Forwards).and_then(|reachable| {
        space.sets.limit = u64::MAX;
        space.decide(reachable)
    });
    match decided {
        Err(Stop::Limit) => Ok(false),
        decided => decided.map(|()| true),
    }
}

struct Space<'a> {
    subject: &'a Subject<'a>,
    sets: Sets<'a>,
    /// For each level, its place.
    places: Vec<usize>,
}

impl Space<'_> {
    /// Reads the properties off the set of `reachable` markings.
    fn decide(&mut self, reachable: Node) -> Result<(), Stop> {
        let (subject, forest) = (self.subject, &self.sets.forest);
        let levels = forest.levels(reachable);
        let most = |nodes: &Vec<Node>| nodes.iter().filter_map(|&node| Some(forest.edges(node).last()?.0)).max();
        let bounds = self.marking_of(levels.iter().filter_map(most));
        let census = Census { markings: forest.count(&levels).to_string(), bounds };
        self.sets.turn.facts.count(census, DecisionDiagram);
        let unknown = |facts: &Facts, transition: usize| facts.fires[transition].is_none();
        let dead = self.never_enabled(reachable, unknown)?;
        let facts = &mut self.sets.turn.facts;
        (0..dead.len()).filter(|&t| !dead[t]).for_each(|transition| facts.fired(transition, DecisionDiagram));
        facts.rest_is_dead(DecisionDiagram);
        facts.conclude(subject);
        if self.sets.turn.facts.wants_any(&[DeadlockFree, StopsOnlyAtEnd]) {
            self.find_deadlocks(reachable)?;
        }
        if let Some(finish) = subject.finish.filter(|_| self.sets.turn.facts.wants(Sound))
            && self.is_home(finish, Sound, reachable)?
        {
            self.sets.turn.facts.can_always_finish(DecisionDiagram);
        }
        if self.sets.turn.facts.wants_any(&[Reversible, Live]) && self.is_home(subject.start, Reversible, reachable)? {
            self.sets.turn.facts.prove(Reversible, DecisionDiagram);
        }
        self.sets.turn.facts.conclude(subject);
        self.decide_liveness(reachable)?;
        self.find_two_tokens(&levels)
    }

    /// For each transition, whether no marking of `set` enables it. Those that are not `asked` count as enabled.
    fn never_enabled(&mut self, set: Node, asked: impl Fn(&Facts, usize) -> bool) -> Result<Vec<bool>, Stop> {
        let (system, levels) = (&self.subject.system, self.sets.forest.levels(set));
        let mut dead: Vec<bool> = (0..system.transitions()).map(|t| !system.touches(t).is_empty()).collect();
        for (level, nodes) in levels.iter().enumerate().take(self.places.len()) {
            for event in self.sets.events.at(Direction::Forwards, level) {
                let mut nodes = nodes.iter();
                let mut is_dead = asked(&self.sets.turn.facts, event.transition);
                while is_dead && let Some(&node) = nodes.next() {
                    is_dead = self.sets.disabling(level, node, event, 0)? == node;
                }
                dead[event.transition] = is_dead;
            }
        }
        Ok(dead)
    }

    fn find_deadlocks(&mut self, reachable: Node) -> Result<(), Stop> {
        let (subject, system) = (self.subject, &self.subject.system);
        let is_always_enabled = |transition| system.touches(transition).is_empty();
        let stuck =
            if (0..system.transitions()).any(is_always_enabled) { EMPTY } else { self.sets.stuck(0, reachable)? };
        let end = subject.end.map_or(Ok(EMPTY), |end| self.part_of(end.as_slice(), stuck))?;
        for (property, excused) in [(StopsOnlyAtEnd, end), (DeadlockFree, EMPTY)] {
            match self.pick(stuck, excused) {
                None => self.sets.turn.facts.prove(property, DecisionDiagram),
                Some(marking) => {
                    if let Some(way) = self.way_to(&marking, property)? {
                        self.sets.turn.facts.deadlock(subject, &way, marking.as_slice(), DecisionDiagram);
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether `home` can be reached from every reachable marking. If not, that refutes `property`.
    fn is_home(&mut self, home: &Marking, property: Property, reachable: Node) -> Result<bool, Stop> {
        if self.sets.turn.facts.counterexample(property).is_some() {
            return Ok(false);
        }
        let returning = self.closure(home.as_slice(), reachable, Direction::Backwards)?;
        let Some(astray) = self.pick(reachable, returning) else { return Ok(true) };
        if let Some(way) = self.way_to(&astray, property)? {
            self.sets.turn.facts.refute(property, Counterexample::after(&way, DecisionDiagram));
        }
        Ok(false)
    }

    /// A random run mostly ends in a terminal component. The net is live if those that have every transition can be
    /// reached from everywhere.
    fn decide_liveness(&mut self, reachable: Node) -> Result<(), Stop> {
        let (mut walker, mut settled) = (Walker::new(self.subject), EMPTY);
        while self.sets.turn.facts.wants(Live) {
            let (turn, subject) = (&mut *self.sets.turn, self.subject);
            walker.walk(Policy::Uniform, length_of(1, subject, turn), turn)?;
            turn.hold(size_of_val(walker.way.as_slice()))?;
            let future = self.closure(walker.cursor.marking(), ANYWHERE, Direction::Forwards)?;
            let dead = self.never_enabled(future, |_, _| true)?;
            if dead.contains(&true) {
                let dead = (0..dead.len()).filter(|&transition| dead[transition]).collect();
                self.sets.turn.facts.starvation(&walker.way, dead, DecisionDiagram);
                break;
            }
            let past = self.closure(walker.cursor.marking(), reachable, Direction::Backwards)?;
            if self.sets.union(0, future, past)? == past {
                settled = self.sets.union(0, settled, past)?;
                let Some(other) = self.pick(reachable, settled) else {
                    self.sets.turn.facts.prove(Live, DecisionDiagram);
                    break;
                };
                let way = self.way_to(&other, Live)?.unwrap_or_default();
                walker.follow(way, DecisionDiagram, &mut self.sets.turn.facts);
            }
        }
        Ok(())
    }

    /// Finds a way to a marking with two tokens on a place, in the set with these `levels`.
    fn find_two_tokens(&mut self, levels: &[Vec<Node>]) -> Result<(), Stop> {
        let forest = &self.sets.forest;
        let crowded = |&node: &Node| forest.edges(node).last().filter(|edge| edge.0 > 1).map(|&edge| (node, edge));
        let found = levels.iter().enumerate().find_map(|(level, nodes)| Some((level, nodes.iter().find_map(crowded)?)));
        let Some((level, (mut node, (tokens, below)))) = found else { return Ok(()) };
        let mut upwards = vec![tokens];
        for parents in levels[..level].iter().rev() {
            let edges = parents.iter().flat_map(|&parent| forest.edges(parent).iter().map(move |&edge| (parent, edge)));
            let (parent, (tokens, _)) = { edges }.find(|(_, edge)| edge.1 == node).ok_or(Stop::Stuck)?;
            upwards.push(tokens);
            node = parent;
        }
        let marking = self.marking_of(upwards.into_iter().rev().chain(forest.pick(below, EMPTY).ok_or(Stop::Stuck)?));
        if let Some(way) = self.way_to(&marking, Property::Safe)? {
            self.sets.turn.facts.refute(Property::Safe, Counterexample::after(&way, DecisionDiagram));
        }
        Ok(())
    }

    /// What can be reached from `marking` in a `direction`, `within` a set.
    fn closure(&mut self, marking: &[u64], within: Node, direction: Direction) -> Result<Node, Stop> {
        let single = self.part_of(marking, within)?;
        self.sets.saturate(0, single, within, direction)
    }

    /// The set of `marking` if that is in `set`, and else the empty one.
    fn part_of(&mut self, marking: &[u64], set: Node) -> Result<Node, Stop> {
        let single = self.sets.single(self.places.iter().map(|&place| marking[place]))?;
        Ok(if set == ANYWHERE || self.sets.union(0, single, set)? == set { single } else { EMPTY })
    }

    /// A marking of `set` that is not in its `part`.
    fn pick(&self, set: Node, part: Node) -> Option<Marking> {
        Some(self.marking_of(self.sets.forest.pick(set, part)?))
    }

    fn marking_of(&self, by_level: impl IntoIterator<Item = u32>) -> Marking {
        let mut marking = vec![0; self.places.len()];
        self.places.iter().zip(by_level).for_each(|(&place, tokens)| marking[place] = tokens.into());
        marking.into()
    }

    /// A way to a reachable `marking`. It is looked for as long as `property` is wanted.
    fn way_to(&mut self, marking: &Marking, property: Property) -> Result<Option<Vec<usize>>, Stop> {
        let (turn, mut effort) = (&mut *self.sets.turn, FIRST_SEARCH);
        while turn.facts.wants(property) {
            if let Some(way) = reach::way(self.subject.net, self.subject.start, marking, &turn.delegate(effort)?) {
                return turn.spell(&way).map(Some);
            }
            effort = effort.saturating_mul(2);
        }
        Ok(None)
    }
}
