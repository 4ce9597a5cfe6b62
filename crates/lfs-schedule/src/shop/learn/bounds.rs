//! The bounds on each start, with the history that explains them.
//!
//! A *view* is a start, or with an odd number its negation, so that an upper bound is the lower bound of a view. Only
//! starts that a pool looks at have literals. A bound on any other is explained by the literals that led to it.

use lfs_internal::sat::{Conflict, Lit, Trail};

use crate::timed::Ticks;

const NONE: u32 = u32::MAX;

/// The tags of a literal's own reason, and of a conflict's.
const IMPLIED: u32 = 0;
const FAILED: u32 = 1;

/// That one view is at least `lag` above another, if `active` is true.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) lag: Ticks,
    pub(super) active: Lit,
}

/// Something that is true now.
#[derive(Clone, Copy)]
pub(super) enum Fact {
    AtLeast(usize, Ticks),
    Lit(Lit),
}

/// Why a bound has risen.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    Edge(Edge),
    Lit(Lit),
    /// A range of the noted facts.
    Facts(u32, u32),
}

/// Why a literal was implied.
#[derive(Clone, Copy)]
pub(super) enum Reason {
    /// The cause has raised a view to at least this.
    Risen(Cause, Ticks),
    /// These two bounds.
    Bounds([(u32, Ticks); 2]),
}

#[derive(Clone, Copy)]
struct Change {
    view: u32,
    /// The view's change before this one.
    previous: u32,
    old: Ticks,
    cause: Cause,
    /// The length of the trail at the time.
    stamp: usize,
}

#[derive(Default)]
pub(super) struct Bounds {
    lower: Vec<Ticks>,
    /// For each view, its last change since the root.
    latest: Vec<u32>,
    changes: Vec<Change>,
    facts: Vec<(Fact, usize)>,
    /// For each view that has them, literals for "at least this", sorted.
    lits: Vec<Option<Vec<(Ticks, Lit)>>>,
    /// For each literal that is such a bound, its view and value.
    meanings: Vec<Option<(u32, Ticks)>>,
    /// For each variable.
    reasons: Vec<Option<Reason>>,
    failure: Option<Reason>,
    open: Vec<(usize, Ticks)>,
}

impl Bounds {
    pub(super) fn new(ranges: &[(Ticks, Ticks)]) -> Self {
        let lower: Vec<_> = ranges.iter().flat_map(|&(least, most)| [least, -most]).collect();
        Self { latest: vec![NONE; lower.len()], lits: vec![None; lower.len()], lower, ..Self::default() }
    }

    #[inline]
    pub(super) fn lower(&self, view: usize) -> Ticks {
        self.lower[view]
    }

    #[inline]
    pub(super) fn upper(&self, view: usize) -> Ticks {
        -self.lower[view ^ 1]
    }

    pub(super) fn give_literals(&mut self, start: usize) {
        self.lits[2 * start..2 * start + 2].fill(Some(Vec::new()));
    }

    pub(super) fn has_literals(&self, view: usize) -> bool {
        self.lits[view].is_some()
    }

    pub(super) fn meaning(&self, lit: Lit) -> Option<(usize, Ticks)> {
        self.meanings.get(lit.index())?.map(|(view, value)| (view as usize, value))
    }

    /// A literal of each variable that is a bound.
    pub(super) fn literals(&self) -> impl Iterator<Item = Lit> {
        self.lits.iter().step_by(2).flatten().flatten().map(|entry| entry.1)
    }

    /// The facts of a cause that is no edge.
    pub(super) fn facts_of(&self, cause: Cause) -> Vec<Fact> {
        match cause {
            Cause::Facts(start, end) => self.facts[start as usize..end as usize].iter().map(|entry| entry.0).collect(),
            Cause::Lit(lit) => vec![Fact::Lit(lit)],
            Cause::Edge(_) => unreachable!("an edge without room is switched off"),
        }
    }

    /// The literal for a bound that is neither true nor false yet.
    pub(super) fn literal(&mut self, view: usize, value: Ticks, trail: &mut Trail) -> Lit {
        let known = self.lits[view].as_deref().unwrap_or_default();
        if let Ok(found) = known.binary_search_by_key(&value, |entry| entry.0) {
            return known[found].1;
        }
        let lit = trail.new_var();
        self.meanings.resize(2 * trail.vars(), None);
        for (view, value, lit) in [(view, value, lit), (view ^ 1, 1 - value, !lit)] {
            let known = self.lits[view].get_or_insert_default();
            known.insert(known.partition_point(|entry| entry.0 < value), (value, lit));
            self.meanings[lit.index()] = Some((view as u32, value));
        }
        lit
    }

    /// Keeps facts for as long as they hold, as the cause of what is inferred next.
    pub(super) fn note(&mut self, facts: impl IntoIterator<Item = Fact>, trail: &Trail) -> Cause {
        let start = self.facts.len();
        self.facts.extend(facts.into_iter().map(|fact| (fact, trail.lits().len())));
        Cause::Facts(start as u32, self.facts.len() as u32)
    }

    pub(super) fn imply(&mut self, lit: Lit, reason: Reason, trail: &mut Trail) -> Result<(), Conflict> {
        if trail.is_false(lit) {
            self.failure = Some(reason);
            return trail.imply(lit, FAILED);
        }
        if !trail.is_true(lit) {
            self.reasons.resize(trail.vars(), None);
            self.reasons[lit.var()] = Some(reason);
        }
        trail.imply(lit, IMPLIED)
    }

    /// Raises a lower bound to a value that is above it, and not above the upper bound.
    #[inline]
    pub(super) fn raise(&mut self, view: usize, value: Ticks, cause: Cause, trail: &mut Trail) -> Result<(), Conflict> {
        let old = std::mem::replace(&mut self.lower[view], value);
        if trail.level() > 0 {
            let previous = std::mem::replace(&mut self.latest[view], self.changes.len() as u32);
            self.changes.push(Change { view: view as u32, previous, old, cause, stamp: trail.lits().len() });
        }
        if self.has_literals(view) { self.imply_passed(view, old, cause, trail) } else { Ok(()) }
    }

    /// Implies the literals that a rise from `old` has passed. The strongest comes first, and explains the others.
    fn imply_passed(&mut self, view: usize, old: Ticks, mut cause: Cause, trail: &mut Trail) -> Result<(), Conflict> {
        let value = self.lower[view];
        if trail.level() > 0 {
            self.literal(view, value, trail);
        }
        let known = self.lits[view].take().unwrap_or_default();
        let passed = known[..known.partition_point(|entry| entry.0 <= value)].iter().rev();
        trail.add_work(16);
        let outcome = passed.take_while(|entry| entry.0 > old).try_for_each(|&(value, lit)| {
            self.imply(lit, Reason::Risen(cause, value), trail)?;
            if !matches!(cause, Cause::Edge(_)) {
                cause = Cause::Lit(lit);
            }
            Ok(())
        });
        self.lits[view] = Some(known);
        outcome
    }

    /// Why a view first reached `value`; none if it had at the root.
    pub(super) fn cause_of(&self, view: usize, value: Ticks) -> Option<Cause> {
        let mut change = self.changes.get(self.latest[view] as usize)?;
        while change.old >= value {
            change = self.changes.get(change.previous as usize)?;
        }
        Some(change.cause)
    }

    pub(super) fn explain(&mut self, lit: Lit, tag: u32, trail: &mut Trail, premises: &mut Vec<Lit>) {
        // What holds at the root needs no premise, and its facts are not kept.
        if trail.level() == 0 {
            return;
        }
        match if tag == FAILED { self.failure } else { self.reasons[lit.var()] }.expect("the literal was implied") {
            Reason::Risen(cause, value) => self.unfold(cause, value, premises),
            Reason::Bounds(bounds) => self.open.extend(bounds.map(|(view, value)| (view as usize, value))),
        }
        while let Some((view, value)) = self.open.pop() {
            trail.add_work(8);
            let Some(cause) = self.cause_of(view, value) else { continue };
            match &self.lits[view] {
                Some(known) => premises.push(known[known.partition_point(|entry| entry.0 < value)].1),
                None => self.unfold(cause, value, premises),
            }
        }
    }

    /// Adds what `cause` needs to raise its view to `value`, which may be less than it did raise it to.
    fn unfold(&mut self, cause: Cause, value: Ticks, premises: &mut Vec<Lit>) {
        match cause {
            Cause::Edge(edge) => {
                premises.push(edge.active);
                self.open.push((edge.from as usize, value - edge.lag));
            }
            Cause::Lit(lit) => premises.push(lit),
            Cause::Facts(start, end) => {
                for &(fact, _) in &self.facts[start as usize..end as usize] {
                    match fact {
                        Fact::AtLeast(view, value) => self.open.push((view, value)),
                        Fact::Lit(lit) => premises.push(lit),
                    }
                }
            }
        }
    }

    pub(super) fn backtrack(&mut self, kept: usize) {
        while let Some(change) = self.changes.pop_if(|change| change.stamp > kept) {
            (self.lower[change.view as usize], self.latest[change.view as usize]) = (change.old, change.previous);
        }
        self.facts.truncate(self.facts.partition_point(|&(_, stamp)| stamp <= kept));
    }
}
