//! Which nodes are drawn: all of a small net, and of a large one those that matter to the answer.

use std::collections::VecDeque;
use std::fmt;

use lfs_net::{Diagram, NodeId, PlaceId, Step, TransitionId, hindrances};

use crate::run::Run;
use crate::text::grouped;

/// A number of nodes and arcs.
#[derive(Clone, Copy, Debug)]
struct Room {
    nodes: usize,
    arcs: usize,
}

/// A net of this size is drawn whole, and so is an X.
const WHOLE: Room = Room { nodes: 500, arcs: 1000 };

/// Where something must be cut anyway, it is cut to a size that can be taken in.
const EXCERPT: Room = Room { nodes: 150, arcs: 250 };

/// A transition with more arcs would fill an excerpt on its own, so only so many of its places are added for it.
const MOST_ARCS_OF_TRANSITION: usize = 24;

/// The part of a large net that a picture shows. It displays as a sentence that says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// The number of places that are drawn.
    pub places: usize,
    /// The number of transitions that are drawn.
    pub transitions: usize,
    of: (usize, usize),
    around: &'static str,
}

impl fmt::Display for Part {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let [places, all_places, transitions, all_transitions] =
            [self.places, self.of.0, self.transitions, self.of.1].map(|count| grouped(count as u64));
        write!(out, "The net is large, so only {} is drawn: ", self.around)?;
        write!(out, "{places} of {all_places} places and {transitions} of {all_transitions} transitions.")
    }
}

/// The nodes that are drawn.
#[derive(Clone, Debug)]
pub(crate) struct Selection<'a> {
    /// It is drawn in place of the net, and stands for all of its nodes.
    pub(super) diagram: Option<&'a Diagram>,
    places: Vec<bool>,
    transitions: Vec<bool>,
    around: &'static str,
}

impl<'a> Selection<'a> {
    pub(crate) fn new(run: &Run<'a>) -> Self {
        let (net, whole) = (run.net, Self::everything(run));
        if whole
            .diagram
            .is_some_and(|it| it.places.len() + it.transitions.len() <= WHOLE.nodes && it.arcs.len() <= WHOLE.arcs)
        {
            return whole;
        }
        if net.places().len() + net.transitions().len() <= WHOLE.nodes && net.arcs().len() <= WHOLE.arcs {
            return Self { diagram: None, ..whole };
        }
        let used = || net.transitions().filter(|&transition| run.uses(transition));
        let mut all_of_x = Growth::new(run, WHOLE, usize::MAX, "what X uses");
        let fits = run.annotation.reason.iter().all(|&place| all_of_x.add_place(place))
            && used().all(|transition| all_of_x.add_transition(transition));
        if fits && used().next().is_some() {
            all_of_x.selection
        } else if run.is_stuck() {
            around_the_trouble(run)
        } else if !run.annotation.tags.is_empty() {
            around_the_tags(run)
        } else {
            around_the_start(run)
        }
    }

    pub(crate) fn everything(run: &Run<'a>) -> Self {
        Self { diagram: run.net.diagram().filter(|_| !run.annotation.unfolded), ..Self::filled(run, true, "all") }
    }

    fn filled(run: &Run, drawn: bool, around: &'static str) -> Self {
        let (places, transitions) = (run.net.places().len(), run.net.transitions().len());
        Self { diagram: None, places: vec![drawn; places], transitions: vec![drawn; transitions], around }
    }

    pub(crate) fn has(&self, node: impl Into<NodeId>) -> bool {
        match node.into() {
            NodeId::Place(place) => self.places[place.index()],
            NodeId::Transition(transition) => self.transitions[transition.index()],
        }
    }

    pub(crate) fn part(&self) -> Option<Part> {
        let count = |drawn: &[bool]| drawn.iter().filter(|&&drawn| drawn).count();
        let (places, transitions) = (count(&self.places), count(&self.transitions));
        let of = (self.places.len(), self.transitions.len());
        ((places, transitions) != of).then_some(Part { places, transitions, of, around: self.around })
    }
}

fn around_the_trouble(run: &Run) -> Selection<'static> {
    // A reason of few places would be lost in a full excerpt.
    let nodes = (50 + 10 * run.annotation.reason.len()).min(EXCERPT.nodes);
    let room = Room { nodes, arcs: EXCERPT.arcs * nodes / EXCERPT.nodes };
    let mut growth = Growth::new(run, room, MOST_ARCS_OF_TRANSITION, "the part where δ gets stuck");
    let starved = || run.net.transitions().filter(|&transition| run.is_starved(transition));
    let blocked = |transition| hindrances(run.net, &run.end, transition).map(|why| why.place());
    // Half of the room is kept for the transitions that show why these places matter.
    let culprits = run.annotation.reason.iter().copied().chain(run.failing.into_iter().flat_map(blocked));
    let culprits: Vec<_> = culprits.take(nodes / 2).filter(|&place| growth.add_place(place)).collect();
    let victims = starved().filter(|&transition| blocked(transition).any(|place| culprits.contains(&place)));
    // Nothing is known of the others but that their turn never came, so those nearest to δ's end go first.
    let others = starved().filter(|&transition| run.fired(transition) > 0 || is_fed(run, transition));
    let _ = run.failing.into_iter().chain(victims).take(nodes / 4).all(|transition| growth.add_transition(transition));
    growth.spread(others.chain(starved()), |transition| run.uses(transition));
    growth.selection
}

fn around_the_tags(run: &Run) -> Selection<'static> {
    let mut growth = Growth::new(run, EXCERPT, MOST_ARCS_OF_TRANSITION, "the part round the first marks");
    let _ = run.annotation.tags.iter().all(|(node, _)| match *node {
        NodeId::Place(place) => growth.add_place(place),
        NodeId::Transition(transition) => growth.add_transition(transition),
    });
    growth.spread(std::iter::empty(), |_| true);
    growth.selection
}

fn around_the_start(run: &Run) -> Selection<'static> {
    let around = if run.legal.is_empty() { "the part round its initial tokens" } else { "the part where δ begins" };
    let mut growth = Growth::new(run, EXCERPT, MOST_ARCS_OF_TRANSITION, around);
    let mut blocks = vec![run.legal.steps().iter()];
    while let Some(block) = blocks.last_mut() {
        match block.next() {
            Some(Step::Fire(transition)) if !growth.add_transition(*transition) => return growth.selection,
            Some(Step::Fire(_)) => {}
            Some(Step::Repeat { body, .. }) => blocks.push(body.steps().iter()),
            None => drop(blocks.pop()),
        }
    }
    let fed = run.net.transitions().filter(|&transition| is_fed(run, transition));
    growth.spread(fed.chain(run.net.transitions()), |_| true);
    let lone = run.net.places().filter(|&place| run.transitions_of(place).next().is_none());
    let _ = lone.into_iter().all(|place| growth.add_place(place));
    growth.selection
}

fn is_fed(run: &Run, transition: TransitionId) -> bool {
    run.net.inputs(transition).iter().any(|&(place, _)| run.shown()[place] > 0)
}

/// A selection that grows until its room is used up. Each `add` tells whether the node is now drawn.
struct Growth<'a> {
    run: &'a Run<'a>,
    selection: Selection<'static>,
    room: Room,
    /// Places whose other transitions have not been looked at.
    rim: VecDeque<PlaceId>,
    arcs_of_transition: usize,
}

impl<'a> Growth<'a> {
    fn new(run: &'a Run, room: Room, arcs_of_transition: usize, around: &'static str) -> Self {
        Self { run, selection: Selection::filled(run, false, around), room, rim: VecDeque::new(), arcs_of_transition }
    }

    fn add_place(&mut self, place: PlaceId) -> bool {
        if !self.selection.has(place) && self.room.nodes > 0 {
            self.room.nodes -= 1;
            self.selection.places[place.index()] = true;
            self.rim.push_back(place);
        }
        self.selection.has(place)
    }

    /// A transition comes with its places, or not at all.
    fn add_transition(&mut self, transition: TransitionId) -> bool {
        if self.selection.has(transition) {
            return true;
        }
        let places = self.run.places_of(transition).take(self.arcs_of_transition);
        let (arcs, new) = (places.clone().count(), places.clone().filter(|&place| !self.selection.has(place)).count());
        if new >= self.room.nodes || arcs > self.room.arcs {
            return false;
        }
        self.selection.transitions[transition.index()] = true;
        self.room = Room { nodes: self.room.nodes - 1, arcs: self.room.arcs - arcs };
        places.into_iter().all(|place| self.add_place(place))
    }

    /// Breadth first from what is drawn, and from the next seed whenever that runs dry.
    fn spread(&mut self, mut seeds: impl Iterator<Item = TransitionId>, matters: impl Fn(TransitionId) -> bool) {
        loop {
            let goes_on = match self.rim.pop_front() {
                Some(place) => {
                    let mut neighbours = self.run.transitions_of(place).filter(|&transition| matters(transition));
                    neighbours.all(|transition| self.add_transition(transition))
                }
                None => seeds.next().is_some_and(|seed| self.add_transition(seed)),
            };
            if !goes_on {
                return;
            }
        }
    }
}
