//! Literals, and the assignment in the order in which it was made.

use std::ops::Not;

/// A variable or its negation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(pub(super) u32);

impl Lit {
    /// Holds from the start. Its variable is 0, and it is the first on the trail.
    pub const TRUE: Self = Self(0);
    /// To imply it is a conflict.
    pub const FALSE: Self = Self(1);

    /// Variables are numbered as they are made.
    #[inline]
    pub fn var(self) -> usize {
        self.index() / 2
    }

    /// Twice the variable, and one more for its negation.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    /// At the root: a clause of one literal, or one that has since been forgotten.
    Decision,
    Clause(u32),
    Theory(u32),
}

/// A literal is implied, but is false.
#[derive(Clone, Copy, Debug)]
pub struct Conflict {
    pub(super) lit: Lit,
    pub(super) reason: Reason,
}

#[derive(Clone, Copy)]
pub(super) struct Assignment {
    pub(super) level: u32,
    pub(super) position: u32,
    pub(super) reason: Reason,
}

/// The true literals, each with its reason.
pub struct Trail {
    /// For each literal.
    truths: Vec<bool>,
    pub(super) assignments: Vec<Assignment>,
    /// For each variable, the literal to try first: the one that it had last (phase saving).
    pub(super) phases: Vec<Lit>,
    lits: Vec<Lit>,
    /// The position of each decision.
    decisions: Vec<usize>,
    work: usize,
}

impl Trail {
    pub(super) fn new() -> Self {
        let (truths, assignments, phases, lits, decisions) = Default::default();
        let mut trail = Self { truths, assignments, phases, lits, decisions, work: 0 };
        let truth = trail.new_var();
        trail.assign(truth, Reason::Decision);
        trail
    }

    /// Makes a variable. The literal that is returned is the one to be tried first, and its index is even.
    pub fn new_var(&mut self) -> Lit {
        let lit = Lit(u32::try_from(self.truths.len()).expect("there are fewer than 2^31 variables"));
        self.truths.extend([false; 2]);
        self.assignments.push(Assignment { level: 0, position: 0, reason: Reason::Decision });
        self.phases.push(lit);
        lit
    }

    /// The number of variables.
    pub fn vars(&self) -> usize {
        self.phases.len()
    }

    /// Has `lit` tried ahead of its negation, until its variable is next assigned.
    pub fn prefer(&mut self, lit: Lit) {
        self.phases[lit.var()] = lit;
    }

    /// The true literals, oldest first.
    #[inline]
    pub fn lits(&self) -> &[Lit] {
        &self.lits
    }

    /// Whether `lit` holds.
    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.truths[lit.index()]
    }

    /// Whether its negation does.
    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.is_true(!lit)
    }

    /// Whether neither does.
    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        !self.is_true(lit) && !self.is_false(lit)
    }

    /// Where on the trail a literal's variable stands. It must be assigned.
    #[inline]
    pub fn position(&self, lit: Lit) -> usize {
        self.assignments[lit.var()].position as usize
    }

    /// The number of decisions that were in force when a literal's variable was assigned.
    #[inline]
    pub fn level_of(&self, lit: Lit) -> u32 {
        self.assignments[lit.var()].level
    }

    /// The number of decisions in force. The *root* is level 0.
    #[inline]
    pub fn level(&self) -> u32 {
        self.decisions.len() as u32
    }

    /// Makes `lit` true. The theory gets `tag` back if it has to explain why.
    #[inline]
    pub fn imply(&mut self, lit: Lit, tag: u32) -> Result<(), Conflict> {
        if self.is_false(lit) {
            return Err(Conflict { lit, reason: Reason::Theory(tag) });
        } else if !self.is_true(lit) {
            self.assign(lit, Reason::Theory(tag));
        }
        Ok(())
    }

    /// Books work, in the meter's units.
    #[inline]
    pub fn add_work(&mut self, work: usize) {
        self.work += work;
    }

    /// The work booked since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    #[inline]
    pub(super) fn assign(&mut self, lit: Lit, reason: Reason) {
        self.truths[lit.index()] = true;
        self.assignments[lit.var()] = Assignment { level: self.level(), position: self.lits.len() as u32, reason };
        self.lits.push(lit);
        self.work += 8;
    }

    pub(super) fn decide(&mut self, lit: Lit) {
        debug_assert!(self.is_open(lit));
        self.decisions.push(self.lits.len());
        self.assign(lit, Reason::Decision);
    }

    /// The number of literals up to this level; none if no level follows it.
    pub(super) fn end_of_level(&self, level: u32) -> Option<usize> {
        self.decisions.get(level as usize).copied()
    }

    pub(super) fn backtrack(&mut self, level: u32, kept: usize) {
        for lit in self.lits.drain(kept..) {
            self.truths[lit.index()] = false;
            self.phases[lit.var()] = lit;
        }
        self.decisions.truncate(level as usize);
    }
}
