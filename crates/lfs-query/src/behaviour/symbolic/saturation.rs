//! Saturation (Ciardo, Lüttgen and Siminiceanu 2001), also within a given set (Zhao and Ciardo 2009).
//!
//! A node is saturated if firing the transitions that touch nothing above it adds no marking. Every node is saturated as
//! soon as it is made, from the bottom up. The recursion is as deep as there are levels, which the caller limits.

use lfs_net::Stop;

use super::forest::{EMPTY, Edge, Forest, LEAF, Node};
use crate::behaviour::portfolio::Turn;
use crate::system::{System, Touch};

/// As a limit: none.
pub(super) const ANYWHERE: Node = Node::MAX;

/// The operations in the cache. Those of each event follow.
const UNION: u32 = 0;
const STUCK: u32 = 1;
const SATURATE: u32 = 2;
const OPERATIONS: u32 = 4;

/// The work of an operation that is not in the cache, beside that for its edges.
const NODE_WORK: u64 = 30;

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Forwards,
    Backwards,
}

/// A transition, or its reverse. Its touches have levels in place of places, and the top level, 0, comes first.
pub(super) struct Event {
    pub(super) transition: usize,
    direction: Direction,
    touches: Vec<Touch>,
}

impl Event {
    /// Its operations in the cache: one fires it, and the next keeps the markings that disable it.
    fn operation(&self) -> u32 {
        OPERATIONS + 4 * self.transition as u32 + 2 * self.direction as u32
    }
}

/// For each direction and level, the events whose highest place is there.
pub(super) struct Events([Vec<Vec<Event>>; 2]);

impl Events {
    /// Those of the `allowed` transitions that touch a place, if each place has its level in `levels`.
    pub(super) fn new(system: &System, allowed: &[bool], levels: &[usize]) -> Self {
        let reversed = system.reversed();
        Self([(system, Direction::Forwards), (&reversed, Direction::Backwards)].map(|(system, direction)| {
            let mut by_level: Vec<Vec<Event>> = levels.iter().map(|_| Vec::new()).collect();
            for transition in (0..allowed.len()).filter(|&transition| allowed[transition]) {
                let mut touches = system.touches(transition).to_vec();
                touches.iter_mut().for_each(|touch| touch.need.place = levels[touch.need.place]);
                touches.sort_unstable_by_key(|touch| touch.need.place);
                if let Some(top) = touches.first() {
                    by_level[top.need.place].push(Event { transition, direction, touches });
                }
            }
            by_level
        }))
    }

    pub(super) fn at(&self, direction: Direction, level: usize) -> &[Event] {
        &self.0[direction as usize][level]
    }
}

/// Operations on the sets of a forest.
pub(super) struct Sets<'a> {
    pub(super) forest: Forest,
    pub(super) events: &'a Events,
    pub(super) turn: &'a mut Turn,
    /// The reading of the meter at which operations give up.
    pub(super) limit: u64,
    /// For each level, room for the one node that is being made there, and for its tokens that have yet to fire.
    drafts: Vec<(Vec<Edge>, Vec<u32>)>,
}

impl<'a> Sets<'a> {
    pub(super) fn new(events: &'a Events, turn: &'a mut Turn) -> Self {
        let drafts = vec![Default::default(); events.0[0].len()];
        Self { forest: Forest::new(turn.memory), events, turn, limit: u64::MAX, drafts }
    }

    /// The set of one marking, whose `tokens` are given from the top level down.
    pub(super) fn single(&mut self, mut tokens: impl DoubleEndedIterator<Item = u64>) -> Result<Node, Stop> {
        tokens.try_rfold(LEAF, |below, tokens| self.forest.node(&[(narrow(Some(tokens))?, below)]))
    }

    pub(super) fn union(&mut self, level: usize, one: Node, other: Node) -> Result<Node, Stop> {
        let (low, high) = (one.min(other), one.max(other));
        if low == EMPTY || low == high {
            return Ok(high);
        }
        let key = [UNION, low, high];
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let mut draft = self.draft(level, high)?;
        let mut indices = [0, 0];
        loop {
            let next =
                [self.forest.edges(low).get(indices[0]).copied(), self.forest.edges(high).get(indices[1]).copied()];
            let Some(tokens) = next.iter().flatten().map(|edge| edge.0).min() else { break };
            let children = next.map(|edge| edge.filter(|edge| edge.0 == tokens).map_or(EMPTY, |edge| edge.1));
            indices = [0, 1].map(|side| indices[side] + usize::from(children[side] != EMPTY));
            draft.push((tokens, self.union(level + 1, children[0], children[1])?));
        }
        self.finish(level, draft, key)
    }

    /// All that can be reached from `set` in a `direction` without leaving `within`, of which `set` is a part.
    pub(super) fn saturate(
        &mut self,
        level: usize,
        set: Node,
        within: Node,
        direction: Direction,
    ) -> Result<Node, Stop> {
        if set <= LEAF || set == within {
            return Ok(set);
        }
        let key = [SATURATE + direction as u32, set, within];
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let mut draft = self.draft(level, set)?;
        for index in 0..self.forest.edges(set).len() {
            let (tokens, child) = self.forest.edges(set)[index];
            draft.push((tokens, self.saturate(level + 1, child, self.limit_below(within, tokens), direction)?));
        }
        self.fire_to_fixed_point(level, &mut draft, within, direction)?;
        self.finish(level, draft, key)
    }

    /// Saturates a `draft` whose children are saturated.
    fn fire_to_fixed_point(
        &mut self,
        level: usize,
        draft: &mut Vec<Edge>,
        within: Node,
        direction: Direction,
    ) -> Result<(), Stop> {
        let events = self.events.at(direction, level);
        if events.is_empty() {
            return Ok(());
        }
        let mut pending = std::mem::take(&mut self.drafts[level].1);
        pending.clear();
        pending.extend(draft.iter().map(|edge| edge.0));
        let mut next = 0;
        while let Some(&tokens) = pending.get(next) {
            next += 1;
            self.spend(4 * events.len() as u64 + (pending.len() - next + draft.len()) as u64 / 16)?;
            self.turn.hold(16 * pending.len())?;
            let mut from = draft.partition_point(|edge| edge.0 < tokens);
            for event in events {
                let Some(after) = step(&event.touches[0], tokens)? else { continue };
                let image = self.fire(level + 1, draft[from].1, self.limit_below(within, after), event, 1)?;
                match draft.binary_search_by_key(&after, |edge| edge.0) {
                    _ if image == EMPTY => continue,
                    Ok(to) => match self.union(level + 1, draft[to].1, image)? {
                        union if union == draft[to].1 => continue,
                        union => draft[to].1 = union,
                    },
                    Err(to) => {
                        draft.insert(to, (after, image));
                        from += usize::from(to <= from);
                    }
                }
                if !pending[next..].contains(&after) {
                    pending.push(after);
                }
            }
        }
        self.drafts[level].1 = pending;
        Ok(())
    }

    /// Fires what is left of `event` after its first `done` touches on a saturated `set`, and saturates the result.
    fn fire(&mut self, level: usize, set: Node, within: Node, event: &Event, done: usize) -> Result<Node, Stop> {
        let touch = event.touches.get(done);
        if within == EMPTY {
            return Ok(EMPTY);
        } else if set == LEAF || (touch.is_none() && (within == ANYWHERE || within == set)) {
            return Ok(set);
        }
        // Below its last touch, one event is like another.
        let operation = if touch.is_some() { event.operation() } else { Node::MAX - event.direction as u32 };
        let key = [operation, set, within];
        if let Some(known) = self.forest.recall(key) {
            self.spend(NODE_WORK / 4)?;
            return Ok(known);
        }
        let touch = touch.filter(|touch| touch.need.place == level);
        let mut draft = self.draft(level, set)?;
        for index in 0..self.forest.edges(set).len() {
            let (tokens, child) = self.forest.edges(set)[index];
            let Some(after) = touch.map_or(Ok(Some(tokens)), |touch| step(touch, tokens))? else { continue };
            let done = done + usize::from(touch.is_some());
            let image = self.fire(level + 1, child, self.limit_below(within, after), event, done)?;
            draft.extend((image != EMPTY).then_some((after, image)));
        }
        self.fire_to_fixed_point(level, &mut draft, within, event.direction)?;
        self.finish(level, draft, key)
    }

    /// The markings of `set` that miss a need of `event`, other than its first `done`.
    pub(super) fn disabling(&mut self, level: usize, set: Node, event: &Event, done: usize) -> Result<Node, Stop> {
        let Some(touch) = event.touches.get(done).filter(|_| set != EMPTY) else { return Ok(EMPTY) };
        let key = [event.operation() + 1, set, 0];
        if let Some(known) = self.forest.recall(key) {
            return Ok(known);
        }
        let (is_here, mut draft) = (touch.need.place == level, self.draft(level, set)?);
        for index in 0..self.forest.edges(set).len() {
            let (tokens, mut child) = self.forest.edges(set)[index];
            if !is_here || touch.need.wants_of(tokens.into()).is_none() {
                child = self.disabling(level + 1, child, event, done + usize::from(is_here))?;
            }
            draft.extend((child != EMPTY).then_some((tokens, child)));
        }
        self.finish(level, draft, key)
    }

    /// The markings of `set` that enable none of the events from `level` down.
    pub(super) fn stuck(&mut self, level: usize, set: Node) -> Result<Node, Stop> {
        let key = [STUCK, set, 0];
        if let Some(known) = if set <= LEAF { Some(set) } else { self.forest.recall(key) } {
            return Ok(known);
        }
        let mut draft = self.draft(level, set)?;
        for index in 0..self.forest.edges(set).len() {
            let (tokens, child) = self.forest.edges(set)[index];
            let child = self.stuck(level + 1, child)?;
            draft.extend((child != EMPTY).then_some((tokens, child)));
        }
        let mut stuck = self.forest.node(&draft)?;
        self.drafts[level].0 = draft;
        for event in self.events.at(Direction::Forwards, level) {
            stuck = self.disabling(level, stuck, event, 0)?;
        }
        Ok(self.forest.remember(key, stuck))
    }

    #[inline]
    fn limit_below(&self, within: Node, tokens: u32) -> Node {
        if within == ANYWHERE { ANYWHERE } else { self.forest.child(within, tokens) }
    }

    /// Books the work of making a node from `source`, and gives room for its edges.
    #[inline]
    fn draft(&mut self, level: usize, source: Node) -> Result<Vec<Edge>, Stop> {
        self.spend(NODE_WORK + 4 * self.forest.edges(source).len() as u64)?;
        let mut draft = std::mem::take(&mut self.drafts[level].0);
        draft.clear();
        Ok(draft)
    }

    #[inline]
    fn finish(&mut self, level: usize, draft: Vec<Edge>, key: [u32; 3]) -> Result<Node, Stop> {
        let node = self.forest.node(&draft)?;
        self.drafts[level].0 = draft;
        Ok(self.forest.remember(key, node))
    }

    #[inline]
    fn spend(&mut self, work: u64) -> Result<(), Stop> {
        self.turn.spend(work)?;
        if self.turn.meter.spent() > self.limit { Err(Stop::Limit) } else { Ok(()) }
    }
}

/// What `touch` leaves of `tokens`, if they meet its need.
#[inline]
fn step(touch: &Touch, tokens: u32) -> Result<Option<u32>, Stop> {
    touch.need.wants_of(tokens.into()).is_none().then(|| narrow(touch.after(tokens.into()))).transpose()
}

/// Fails if `tokens` are too many for an edge.
#[inline]
fn narrow(tokens: Option<u64>) -> Result<u32, Stop> {
    tokens.and_then(|tokens| u32::try_from(tokens).ok()).ok_or(Stop::Limit)
}
