//! The strongly connected components of a state space, each with the transitions that can still fire from it.
//!
//! This is the path-based depth-first search (Couvreur 1999, Gabow 2000). It stores no edges: it fires them again.

use lfs_net::Stop;

use super::cursor::Cursor;
use super::packed::Packed;
use super::portfolio::Turn;
use super::stubborn::StrongSets;
use super::{Subject, Technique};

/// The status of a marking that has not been visited.
const UNSEEN: u32 = 0;

/// Set in the status of a marking whose component is complete. The other bits number its future.
const CLOSED: u32 = 1 << 31;

/// The words for futures that lack a transition. Beyond them such a future counts as whole: liveness is refuted by then,
/// and only a shorter witness may be missed.
const MOST_FUTURE_WORDS: usize = 1 << 20;

/// A marking on the search's path.
struct Frame {
    marking: u32,
    /// The firing that leads on along the path.
    firing: u32,
    /// With stubborn sets: the length of `pending` below this frame. Without: the lowest transition yet to fire.
    next: u32,
}

/// The first marking of a component that is not complete yet.
struct Root {
    /// Its position in `open`.
    position: u32,
    /// No firing has left the component so far.
    is_terminal: bool,
}

/// A search that stops at each component when it is complete, so at the last first.
pub(super) struct Components<'a> {
    subject: &'a Subject<'a>,
    store: &'a mut Packed,
    /// At the root of the component.
    pub(super) cursor: Cursor<'a>,
    reduction: Option<StrongSets<'a>>,
    /// For each marking: [`UNSEEN`], 1 plus its position in `open`, or [`CLOSED`].
    status: Vec<u32>,
    open: Vec<u32>,
    path: Vec<Frame>,
    /// The members of the path's stubborn sets that are yet to fire.
    pending: Vec<u32>,
    roots: Vec<Root>,
    /// A future has a bit for each transition that can fire, and then one that says that the finish can be reached.
    width: usize,
    /// The future of each root, as far as it is known.
    root_futures: Vec<u64>,
    /// Those of complete components. The first two have all transitions, without and with the finish.
    futures: Vec<u64>,
    held_beside: usize,
}

impl<'a> Components<'a> {
    /// With a `reduction`, it fires only the members of stubborn sets.
    pub(super) fn new(subject: &'a Subject<'a>, store: &'a mut Packed, reduction: Option<StrongSets<'a>>) -> Self {
        let transitions = subject.system.transitions();
        let width = transitions / 64 + 1;
        let mut futures = vec![0; 2 * width];
        (0..transitions).for_each(|bit| insert(&mut futures, bit));
        (0..=transitions).for_each(|bit| insert(&mut futures[width..], bit));
        Self {
            cursor: Cursor::new(&subject.system, subject.start.as_slice()),
            status: vec![UNSEEN; store.len()],
            subject,
            store,
            reduction,
            open: Vec::new(),
            path: Vec::new(),
            pending: Vec::new(),
            roots: Vec::new(),
            width,
            root_futures: Vec::new(),
            futures,
            held_beside: 0,
        }
    }

    /// Counts `bytes` that the caller holds against the memory.
    pub(super) fn beside(self, bytes: usize) -> Self {
        Self { held_beside: bytes, ..self }
    }

    /// Goes on to the next complete component, and tells whether there is one.
    pub(super) fn advance(&mut self, turn: &mut Turn, technique: Technique) -> Result<bool, Stop> {
        if self.path.is_empty() {
            self.enter(0, turn)?;
        } else if self.path.len() == 1 {
            return Ok(false);
        } else {
            let future = self.close();
            self.leave();
            self.inherit(future);
        }
        loop {
            turn.spend(self.cursor.take_work() + self.store.work() + self.width as u64)?;
            if let Some(transition) = self.next_firing() {
                turn.facts.fired(transition, technique);
                self.follow(transition, turn)?;
            } else if self.top().marking != self.members()[0] {
                self.leave();
            } else if let Some(ignored) = self.ignored() {
                self.queue(Some(ignored), turn)?;
            } else {
                return Ok(true);
            }
        }
    }

    /// The numbers of the component's markings.
    pub(super) fn members(&self) -> &[u32] {
        &self.open[self.roots[self.roots.len() - 1].position as usize..]
    }

    /// Whether no firing leaves the component.
    pub(super) fn is_terminal(&self) -> bool {
        self.roots[self.roots.len() - 1].is_terminal
    }

    /// Whether the start is in the component.
    pub(super) fn has_start(&self) -> bool {
        self.path.len() == 1
    }

    /// Whether the finish of a workflow net can be reached from the component.
    pub(super) fn can_finish(&self) -> bool {
        contains(self.future(), self.subject.system.transitions())
    }

    /// Whether every transition may still fire.
    pub(super) fn is_live(&self) -> bool {
        self.futures.iter().zip(self.future()).all(|(all, own)| all & !own == 0)
    }

    /// Transitions that can never fire from the component on.
    pub(super) fn dead(&self) -> Vec<usize> {
        (0..self.subject.system.transitions()).filter(|&transition| !contains(self.future(), transition)).collect()
    }

    /// A way from the start to the component's root.
    pub(super) fn way(&self) -> Vec<usize> {
        self.path[..self.path.len() - 1].iter().map(|frame| frame.firing as usize).collect()
    }

    fn future(&self) -> &[u64] {
        &self.root_futures[self.root_futures.len() - self.width..]
    }

    fn future_mut(&mut self) -> &mut [u64] {
        let from = self.root_futures.len() - self.width;
        &mut self.root_futures[from..]
    }

    fn top(&mut self) -> &mut Frame {
        self.path.last_mut().expect("the start stays on the path")
    }

    fn next_firing(&mut self) -> Option<usize> {
        let next = self.top().next as usize;
        if self.reduction.is_some() {
            return (self.pending.len() > next).then(|| self.pending.pop()).flatten().map(|member| member as usize);
        }
        let transition = self.cursor.enabled().iter().copied().filter(|&transition| transition >= next).min()?;
        self.top().next = transition as u32 + 1;
        Some(transition)
    }

    fn follow(&mut self, transition: usize, turn: &mut Turn) -> Result<(), Stop> {
        insert(self.future_mut(), transition);
        let from = self.top().marking;
        let (marking, _) = self.store.follow(from, &self.cursor, transition)?;
        self.status.resize(self.store.len(), UNSEEN);
        match self.status[marking as usize] {
            UNSEEN => {
                self.top().firing = transition as u32;
                self.cursor.fire(transition);
                self.enter(marking, turn)?;
            }
            status if status & CLOSED != 0 => self.inherit(status & !CLOSED),
            status => self.merge_down_to(status - 1),
        }
        Ok(())
    }

    fn enter(&mut self, marking: u32, turn: &mut Turn) -> Result<(), Stop> {
        self.roots.push(Root { position: self.open.len() as u32, is_terminal: true });
        self.root_futures.resize(self.root_futures.len() + self.width, 0);
        self.open.push(marking);
        self.status[marking as usize] = self.open.len() as u32;
        self.path.push(Frame { marking, firing: 0, next: self.pending.len() as u32 });
        if self.cursor.enabled().is_empty() && self.subject.is_finish(self.cursor.marking()) {
            let finish = self.subject.system.transitions();
            insert(self.future_mut(), finish);
        }
        let numbers = self.status.len() + self.open.len() + self.pending.len() + 3 * self.path.len();
        let words = self.roots.len() + self.root_futures.len() + self.futures.len();
        turn.hold(self.held_beside + self.store.memory() + 4 * numbers + 8 * words)?;
        self.queue(None, turn)
    }

    /// Adds a stubborn set to what fires at the cursor; one with `member`, if that is given.
    fn queue(&mut self, member: Option<usize>, turn: &mut Turn) -> Result<(), Stop> {
        let Some(sets) = &mut self.reduction else { return Ok(()) };
        let work = sets.choose(&self.cursor, member, &turn.facts.dead);
        self.pending.extend(sets.chosen().iter().rev().map(|&transition| transition as u32));
        turn.spend(work)
    }

    /// A transition that a terminal component puts off for ever. It is enabled throughout, and so at the root.
    fn ignored(&self) -> Option<usize> {
        let enabled = self.cursor.enabled().iter().copied();
        enabled.filter(|&transition| self.is_terminal() && !contains(self.future(), transition)).min()
    }

    fn leave(&mut self) {
        self.path.pop();
        let firing = self.top().firing;
        self.cursor.undo(firing as usize);
    }

    /// A firing has closed a cycle, back to the marking at `position`.
    fn merge_down_to(&mut self, position: u32) {
        while let Some(root) = self.roots.pop_if(|root| root.position > position) {
            let (depth, kept) = (self.roots.len(), self.roots.len() * self.width);
            self.roots[depth - 1].is_terminal &= root.is_terminal;
            (kept..kept + self.width).for_each(|word| self.root_futures[word - self.width] |= self.root_futures[word]);
            self.root_futures.truncate(kept);
        }
    }

    /// A firing leads to a complete component, which has this future.
    fn inherit(&mut self, future: u32) {
        let depth = self.roots.len() - 1;
        self.roots[depth].is_terminal = false;
        let theirs = &self.futures[future as usize * self.width..];
        self.root_futures[depth * self.width..].iter_mut().zip(theirs).for_each(|(ours, theirs)| *ours |= theirs);
    }

    /// Puts the complete component away, and returns the number of its future.
    fn close(&mut self) -> u32 {
        let from = self.root_futures.len() - self.width;
        let future = if self.is_live() || self.futures.len() > MOST_FUTURE_WORDS.max(2 * self.width) {
            usize::from(self.can_finish())
        } else {
            self.futures.extend_from_slice(&self.root_futures[from..]);
            self.futures.len() / self.width - 1
        } as u32;
        let kept = self.open.len() - self.members().len();
        self.open.drain(kept..).for_each(|member| self.status[member as usize] = CLOSED | future);
        self.root_futures.truncate(from);
        self.roots.pop();
        future
    }
}

fn insert(bits: &mut [u64], bit: usize) {
    bits[bit / 64] |= 1 << (bit % 64);
}

fn contains(bits: &[u64], bit: usize) -> bool {
    bits[bit / 64] >> (bit % 64) & 1 == 1
}
