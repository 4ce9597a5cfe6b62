//! From a conflict to a clause: resolution up to the first unique implication point (Zhang and others 2001), then
//! recursive minimisation (Sörensson and Biere 2009).

use std::ops::Range;

use super::activity::Activity;
use super::clauses::Clauses;
use super::log::Log;
use super::trail::Reason;
use super::{Conflict, Lit, Theory, Trail};

/// How many reasons deep minimisation looks. Each may cost the theory an explanation.
const MOST_DEPTH: u32 = 6;

/// What the current conflict has found out about a variable.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mark {
    #[default]
    Unseen,
    /// In the clause, or resolved away.
    Seen,
    /// It follows from the clause's other literals, or it was not shown to.
    Redundant,
    Needed,
    Logged,
}

#[derive(Default)]
pub(super) struct Analysis {
    /// The literal that it asserts comes first, and one of the highest level among the others second.
    learnt: Vec<Lit>,
    marks: Vec<Mark>,
    /// The premises of the literals that this conflict has asked about, and where those of each variable stand. The
    /// conflict's own come first.
    premises: Vec<Lit>,
    spans: Vec<Option<(u32, u32)>>,
    conflict_premises: usize,
    touched: Vec<usize>,
    /// For each variable, whether it is assigned at the root and some conflict has relied on that.
    is_relied_on: Vec<bool>,
    /// For each level, the last conflict with a literal of that level in its clause.
    levels: Vec<u64>,
    conflicts: u64,
}

impl Analysis {
    pub(super) fn learnt(&self) -> &[Lit] {
        &self.learnt
    }

    /// The clause is empty if the conflict needs no decision.
    pub(super) fn derive(
        &mut self,
        conflict: Conflict,
        trail: &mut Trail,
        clauses: &mut Clauses,
        activity: &mut Activity,
        theory: &mut impl Theory,
    ) {
        self.reset(trail);
        activity.grow(trail.vars());
        if let Reason::Clause(clause) = conflict.reason {
            clauses.note_use(clause);
        }
        explain(conflict.lit, conflict.reason, trail.lits().len(), trail, clauses, theory, &mut self.premises);
        self.conflict_premises = self.premises.len();
        self.premises.push(!conflict.lit);

        // A theory may notice a conflict late, so that it lies below the current level.
        let level = self.premises.iter().map(|&lit| trail.level_of(lit)).max().unwrap_or(0);
        let (mut span, mut pending, mut position) = (0..self.premises.len(), 0, trail.lits().len());
        self.learnt.push(Lit::TRUE);
        loop {
            trail.add_work(4 * span.len());
            for at in span {
                let lit = self.premises[at];
                if trail.level_of(lit) == 0 {
                    self.is_relied_on[lit.var()] = true;
                } else if self.marks[lit.var()] == Mark::Unseen {
                    self.mark(lit, Mark::Seen);
                    activity.bump(lit.var());
                    trail.add_work(12);
                    if trail.level_of(lit) == level { pending += 1 } else { self.learnt.push(!lit) }
                }
            }
            let latest = trail.lits()[..position].iter().rposition(|lit| self.marks[lit.var()] == Mark::Seen);
            let Some(latest) = latest else { return self.learnt.clear() };
            let lit = trail.lits()[latest];
            (position, pending) = (latest, pending - 1);
            if pending == 0 {
                self.learnt[0] = !lit;
                return self.minimise(trail, clauses, theory);
            }
            if let Reason::Clause(clause) = trail.assignments[lit.var()].reason {
                clauses.note_use(clause);
            }
            span = self.premises_of(lit, trail, clauses, theory);
        }
    }

    fn reset(&mut self, trail: &Trail) {
        for var in self.touched.drain(..) {
            (self.marks[var], self.spans[var]) = (Mark::Unseen, None);
        }
        self.marks.resize(trail.vars(), Mark::Unseen);
        self.spans.resize(trail.vars(), None);
        self.is_relied_on.resize(trail.vars(), false);
        self.levels.resize(self.levels.len().max(trail.level() as usize + 1), 0);
        self.premises.clear();
        self.learnt.clear();
        self.conflicts += 1;
    }

    fn mark(&mut self, lit: Lit, mark: Mark) {
        self.marks[lit.var()] = mark;
        self.touched.push(lit.var());
    }

    /// Where in `premises` those of an implied literal stand. Its variable must get a mark.
    fn premises_of(
        &mut self,
        lit: Lit,
        trail: &mut Trail,
        clauses: &Clauses,
        theory: &mut impl Theory,
    ) -> Range<usize> {
        let (start, end) = *self.spans[lit.var()].get_or_insert_with(|| {
            let (start, reason) = (self.premises.len(), trail.assignments[lit.var()].reason);
            explain(lit, reason, trail.position(lit), trail, clauses, theory, &mut self.premises);
            (start as u32, self.premises.len() as u32)
        });
        start as usize..end as usize
    }

    fn minimise(&mut self, trail: &mut Trail, clauses: &Clauses, theory: &mut impl Theory) {
        self.learnt.iter().for_each(|&lit| self.levels[trail.level_of(lit) as usize] = self.conflicts);
        for at in (1..self.learnt.len()).rev() {
            if self.follows(!self.learnt[at], 0, trail, clauses, theory) {
                self.learnt.swap_remove(at);
            }
        }
        if let Some(highest) = (1..self.learnt.len()).max_by_key(|&at| trail.level_of(self.learnt[at])) {
            self.learnt.swap(1, highest);
        }
    }

    /// Whether a true literal follows from earlier ones whose negations are in the clause.
    fn follows(
        &mut self,
        lit: Lit,
        depth: u32,
        trail: &mut Trail,
        clauses: &Clauses,
        theory: &mut impl Theory,
    ) -> bool {
        let is_implied = trail.assignments[lit.var()].reason != Reason::Decision;
        if !is_implied || depth > MOST_DEPTH || self.levels[trail.level_of(lit) as usize] != self.conflicts {
            return false;
        }
        self.premises_of(lit, trail, clauses, theory).all(|at| {
            let premise = self.premises[at];
            trail.add_work(4);
            if trail.level_of(premise) == 0 {
                self.is_relied_on[premise.var()] = true;
                return true;
            }
            if self.marks[premise.var()] == Mark::Unseen {
                let follows = self.follows(premise, depth + 1, trail, clauses, theory);
                self.mark(premise, if follows { Mark::Redundant } else { Mark::Needed });
            }
            self.marks[premise.var()] != Mark::Needed
        })
    }

    /// The number of levels in the clause, and the one at which it asserts its first literal.
    pub(super) fn glue_and_level(&mut self, trail: &Trail) -> (u32, u32) {
        self.conflicts += 1;
        let is_first = |lit: &&Lit| {
            std::mem::replace(&mut self.levels[trail.level_of(**lit) as usize], self.conflicts) != self.conflicts
        };
        let glue = self.learnt.iter().filter(is_first).count();
        (glue as u32, self.learnt.get(1).map_or(0, |&lit| trail.level_of(lit)))
    }

    /// Logs the inferences that lead from the clause's negation to the conflict. Returns the number of that step.
    pub(super) fn log(
        &mut self,
        conflict: Conflict,
        log: &mut Log,
        trail: &Trail,
        clauses: &Clauses,
        theory: &impl Theory,
    ) -> u32 {
        self.learnt.iter().for_each(|lit| self.marks[lit.var()] = Mark::Logged);
        let (mut open, mut implied) = (self.premises[..=self.conflict_premises].to_vec(), Vec::new());
        while let Some(lit) = open.pop() {
            if trail.level_of(lit) > 0 && std::mem::replace(&mut self.marks[lit.var()], Mark::Logged) != Mark::Logged {
                let (start, end) = self.spans[lit.var()].expect("what is not in the clause has been explained");
                let premises = &self.premises[start as usize..end as usize];
                open.extend(premises);
                implied.push((lit, trail.assignments[lit.var()].reason, premises));
            }
        }
        implied.sort_unstable_by_key(|&(lit, ..)| trail.position(lit));
        implied.push((conflict.lit, conflict.reason, &self.premises[..self.conflict_premises]));
        log.add(&self.learnt, implied, clauses, theory)
    }

    pub(super) fn explain_root(
        &mut self,
        others: &[Lit],
        trail: &mut Trail,
        clauses: &Clauses,
        theory: &mut impl Theory,
    ) {
        self.is_relied_on.resize(trail.vars(), false);
        others.iter().for_each(|lit| self.is_relied_on[lit.var()] = true);
        for position in (0..trail.end_of_level(0).unwrap_or(trail.lits().len())).rev() {
            let lit = trail.lits()[position];
            if std::mem::take(&mut self.is_relied_on[lit.var()]) {
                self.premises.clear();
                explain(lit, trail.assignments[lit.var()].reason, position, trail, clauses, theory, &mut self.premises);
                self.premises.iter().for_each(|premise| self.is_relied_on[premise.var()] = true);
            }
        }
    }
}

/// Adds true literals, among the first `before` of the trail, that imply `lit`.
pub(super) fn explain(
    lit: Lit,
    reason: Reason,
    before: usize,
    trail: &mut Trail,
    clauses: &Clauses,
    theory: &mut impl Theory,
    premises: &mut Vec<Lit>,
) {
    let start = premises.len();
    match reason {
        Reason::Decision => {}
        Reason::Clause(clause) => {
            premises.extend(clauses.lits(clause).iter().filter(|&&other| other != lit).map(|&other| !other));
        }
        Reason::Theory(tag) => theory.explain(lit, tag, before, trail, premises),
    }
    debug_assert!(premises[start..].iter().all(|&premise| trail.is_true(premise) && trail.position(premise) < before));
}
