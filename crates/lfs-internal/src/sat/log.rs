//! How each learnt clause follows, in the manner of LRAT (Cruz-Filipe and others 2017): a checker need not search.

use super::analysis::explain;
use super::clauses::Clauses;
use super::trail::Reason;
use super::{Lit, Theory, Trail};
use crate::Lists;

/// What an inference rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// The clause of this step.
    Step(u32),
    /// The theory, with this tag.
    Theory(u32),
}

impl Default for Rule {
    fn default() -> Self {
        Self::Step(0)
    }
}

/// A literal that follows from the root, the negation of its step's clause, and the inferences before it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Inference {
    /// What follows.
    pub lit: Lit,
    /// Why.
    pub rule: Rule,
    premises: (u32, u32),
}

/// Numbered steps. Each has a clause, and inferences that lead from its negation to a contradiction. A clause of one
/// literal holds in all later steps, which do not cite it. The last clause of a refutation is empty.
#[derive(Clone, Debug, Default)]
pub struct Log {
    clauses: Lists<Lit>,
    inferences: Lists<Inference>,
    premises: Vec<Lit>,
    /// The root literals that have their step.
    root: usize,
}

impl Log {
    /// The number of steps.
    pub fn steps(&self) -> usize {
        self.clauses.len()
    }

    /// What a step shows.
    pub fn clause(&self, step: usize) -> &[Lit] {
        &self.clauses[step]
    }

    /// How it does.
    pub fn inferences(&self, step: usize) -> &[Inference] {
        &self.inferences[step]
    }

    /// The theory's explanation, if it [asked](Theory::logs_premises) for that to be kept.
    pub fn premises(&self, inference: &Inference) -> &[Lit] {
        &self.premises[inference.premises.0 as usize..inference.premises.1 as usize]
    }

    /// With the room that growing vectors keep spare.
    pub fn bytes(&self) -> usize {
        2 * (size_of_val(self.clauses.items()) + size_of_val(self.inferences.items()) + size_of_val(&self.premises[..]))
    }

    /// For each step, whether the last one may rest on it.
    pub fn needed(&self) -> Vec<bool> {
        let mut is_needed: Vec<_> = self.clauses.iter().map(|clause| clause.len() <= 1).collect();
        for step in (0..self.steps()).rev() {
            for inference in self.inferences(step) {
                if let (true, Rule::Step(cited)) = (is_needed[step], inference.rule) {
                    is_needed[cited as usize] = true;
                }
            }
        }
        is_needed
    }

    pub(super) fn add<'a>(
        &mut self,
        clause: &[Lit],
        implied: impl IntoIterator<Item = (Lit, Reason, &'a [Lit])>,
        clauses: &Clauses,
        theory: &impl Theory,
    ) -> u32 {
        self.clauses.push(clause.iter().copied());
        self.inferences.push(implied.into_iter().map(|(lit, reason, premises)| {
            let start = self.premises.len() as u32;
            let rule = match reason {
                Reason::Decision => unreachable!("a decision is in the clause"),
                Reason::Clause(clause) => Rule::Step(clauses.step(clause)),
                Reason::Theory(tag) => {
                    self.premises.extend(if theory.logs_premises(tag) { premises } else { &[] });
                    Rule::Theory(tag)
                }
            };
            Inference { lit, rule, premises: (start, self.premises.len() as u32) }
        }));
        self.steps() as u32 - 1
    }

    /// Gives a step to each root literal that has none yet.
    pub(super) fn add_root(&mut self, trail: &mut Trail, clauses: &Clauses, theory: &mut impl Theory) {
        let mut premises = Vec::new();
        while let Some(&lit) = trail.lits().get(self.root) {
            let reason = trail.assignments[lit.var()].reason;
            if reason != Reason::Decision {
                premises.clear();
                if matches!(reason, Reason::Theory(tag) if theory.logs_premises(tag)) {
                    explain(lit, reason, self.root, trail, clauses, theory, &mut premises);
                }
                self.add(&[lit], [(lit, reason, &premises[..])], clauses, theory);
            }
            self.root += 1;
        }
    }
}
