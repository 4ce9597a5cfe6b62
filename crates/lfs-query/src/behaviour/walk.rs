//! Random runs. They prove nothing but that a transition can fire, and find most counterexamples.

use fastrand::Rng;
use lfs_net::Stop;

use super::Property::{Bounded, Live, Reversible, Safe, Sound};
use super::cursor::Cursor;
use super::facts::{Counterexample, Facts};
use super::portfolio::{Method, Turn};
use super::pump::Pumps;
use super::{Property, Subject, Technique};
use crate::relax::Relaxation;
use crate::system::Need;

pub(super) const METHOD: Method = Method::new(run, |facts| facts.wants_any(Property::ALL), 2, 1);

/// The length of most runs. Every second run of a length is followed by one that is twice as long.
const SHORTEST: usize = 128;

/// A run looks at no more of the enabled transitions to choose one.
const MOST_CANDIDATES: usize = 24;

/// How a run chooses among the enabled transitions. No one way does well on all nets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Policy {
    Uniform,
    /// What has fired least, in all runs together.
    Rarest,
    /// By random priorities, which hold for the whole run. It drives tokens into a corner.
    Priorities,
    /// The same transition for as long as it is enabled.
    Insistent,
    /// What leaves the fewest transitions enabled.
    Narrowest,
    /// What has been enabled last, so that one process runs ahead of the others.
    Newest,
}

const POLICIES: [Policy; 6] =
    [Policy::Rarest, Policy::Priorities, Policy::Uniform, Policy::Insistent, Policy::Narrowest, Policy::Newest];

fn run(subject: &Subject<'_>, turn: &mut Turn) -> Result<(), Stop> {
    let mut walker = Walker::new(subject);
    for round in 1_usize.. {
        for policy in POLICIES {
            walker.restart();
            walker.walk(policy, length_of(round, subject, turn), turn)?;
            walker.judge_end(turn)?;
        }
    }
    Ok(())
}

/// The length of the runs in a `round`, from 1. Each length gets the same work in all (Luby 1993).
pub(super) fn length_of(round: usize, subject: &Subject<'_>, turn: &Turn) -> usize {
    let shortest = SHORTEST.max(subject.system.transitions());
    shortest.saturating_mul(1 << round.trailing_zeros()).min(turn.memory / 64)
}

/// A run from the start.
pub(super) struct Walker<'a> {
    subject: &'a Subject<'a>,
    pub(super) cursor: Cursor<'a>,
    pub(super) way: Vec<usize>,
    /// For each transition, its firings in all runs.
    firings: Vec<u64>,
    priorities: Vec<u64>,
    relaxation: Relaxation<'a>,
    pumps: Pumps<'a>,
}

impl<'a> Walker<'a> {
    pub(super) fn new(subject: &'a Subject<'a>) -> Self {
        let system = &subject.system;
        Self {
            subject,
            cursor: Cursor::new(system, subject.start.as_slice()),
            way: Vec::new(),
            firings: vec![0; system.transitions()],
            priorities: vec![0; system.transitions()],
            relaxation: Relaxation::new(system),
            pumps: Pumps::new(system),
        }
    }

    pub(super) fn restart(&mut self) {
        self.cursor = Cursor::new(&self.subject.system, self.subject.start.as_slice());
        self.way.clear();
    }

    /// Fires up to `length` more transitions.
    pub(super) fn walk(&mut self, policy: Policy, length: usize, turn: &mut Turn) -> Result<(), Stop> {
        self.priorities.fill_with(|| turn.rng.u64(..));
        // Without a slip now and then, a policy may circle for ever.
        let slips = 1 << turn.rng.u32(3..12);
        for _ in 0..length {
            if self.cursor.enabled().is_empty() {
                turn.facts.deadlock(self.subject, &self.way, self.cursor.marking(), Technique::Walk);
                break;
            }
            let policy = if turn.rng.u32(..) & (slips - 1) == 0 { Policy::Uniform } else { policy };
            let (transition, work) = self.choose(policy, &mut turn.rng);
            if !self.fire(transition, Technique::Walk, &mut turn.facts) {
                break;
            }
            turn.spend(15 + work as u64 + self.cursor.take_work())?;
        }
        Ok(())
    }

    /// Starts afresh with a legal `way`.
    pub(super) fn follow(&mut self, way: Vec<usize>, technique: Technique, facts: &mut Facts) {
        self.restart();
        way.into_iter().all(|transition| self.fire(transition, technique, facts));
        if self.cursor.enabled().is_empty() {
            facts.deadlock(self.subject, &self.way, self.cursor.marking(), technique);
        }
    }

    /// Fires an enabled transition, and notes what that shows. False if a place would exceed 64 bits.
    fn fire(&mut self, transition: usize, technique: Technique, facts: &mut Facts) -> bool {
        facts.fired(transition, technique);
        if !self.cursor.fire(transition) {
            return false;
        }
        self.way.push(transition);
        self.firings[transition] += 1;
        let (marking, touches) = (self.cursor.marking(), self.subject.system.touches(transition));
        if facts.counterexample(Safe).is_none() && touches.iter().any(|touch| marking[touch.need.place] > 1) {
            facts.refute(Safe, Counterexample::after(&self.way, technique));
        }
        if facts.wants(Sound) && self.subject.has_leftover(marking) {
            facts.refute(Sound, Counterexample::after(&self.way, technique));
        }
        // What is enabled can fire, even if this run takes another turn. The newest stand last.
        self.cursor.enabled().iter().rev().take(4).for_each(|&enabled| facts.fired(enabled, technique));
        true
    }

    /// An enabled transition, and the work of choosing it.
    fn choose(&mut self, policy: Policy, rng: &mut Rng) -> (usize, usize) {
        let enabled = self.cursor.enabled();
        let first = rng.usize(..enabled.len());
        let any = enabled[first];
        let candidates = enabled[first..].iter().chain(&enabled[..first]).copied();
        match policy {
            Policy::Uniform => (any, 0),
            Policy::Rarest => {
                let rarest = candidates.take(MOST_CANDIDATES).min_by_key(|&transition| self.firings[transition]);
                (rarest.unwrap_or(any), enabled.len().min(MOST_CANDIDATES))
            }
            Policy::Priorities => (candidates.min_by_key(|&t| self.priorities[t]).unwrap_or(any), enabled.len()),
            Policy::Insistent => (self.way.last().copied().filter(|&t| self.cursor.is_enabled(t)).unwrap_or(any), 0),
            Policy::Newest => (enabled[enabled.len() - 1 - first.min(rng.usize(..2))], 0),
            Policy::Narrowest => {
                let candidates: Vec<usize> = candidates.take(MOST_CANDIDATES / 3).collect();
                (candidates.into_iter().min_by_key(|&transition| self.enabled_after(transition)).unwrap_or(any), 20)
            }
        }
    }

    fn enabled_after(&mut self, transition: usize) -> usize {
        if !self.cursor.fire(transition) {
            return usize::MAX;
        }
        let enabled = self.cursor.enabled().len();
        self.cursor.undo(transition);
        enabled
    }

    /// Looks for a loop that raises a place, and for places that stay short of tokens from here on.
    pub(super) fn judge_end(&mut self, turn: &mut Turn) -> Result<(), Stop> {
        let (subject, marking, mut work) = (self.subject, self.cursor.marking(), self.subject.system.size());
        if turn.facts.wants(Bounded)
            && let Some(length) = self.pumps.find(self.way.iter().rev().copied(), &mut work)
        {
            turn.facts.refute(Bounded, Counterexample::pump(&self.way, length, Technique::Walk));
        }
        if turn.facts.wants_any(&[Live, Reversible, Sound]) {
            let allowed = turn.facts.allowed();
            self.relaxation.explore(marking, &allowed);
            let dead = (0..allowed.len()).filter(|&transition| !self.relaxation.enables(transition)).collect();
            turn.facts.starvation(&self.way, dead, Technique::Siphon);
            for (property, home) in [(Reversible, Some(subject.start)), (Sound, subject.finish)] {
                if home.is_some_and(|home| self.relaxation.plan(marking, &Need::exactly(home.as_slice())).is_none()) {
                    turn.facts.refute(property, Counterexample::after(&self.way, Technique::Siphon));
                }
            }
            work += 3 * subject.system.size();
        }
        turn.spend(work)
    }
}
