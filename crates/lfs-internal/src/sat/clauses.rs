//! The clauses, and unit propagation with two watched literals (Moskewicz and others 2001).

use super::trail::Reason;
use super::{Conflict, Lit, Trail};

/// Clauses of at most this glue are kept as long as memory allows.
const LASTING_GLUE: u32 = 2;

#[derive(Clone, Copy)]
struct Clause {
    start: u32,
    len: u32,
    /// The number of levels among its literals when it was learnt; 0 for a constraint.
    glue: u32,
    /// Its step in the log.
    step: u32,
    /// Whether a conflict has relied on it since the last reduction.
    is_used: bool,
}

#[derive(Clone, Copy)]
struct Watch {
    clause: u32,
    /// Another of its literals. While that is true, the clause need not be read.
    blocker: Lit,
}

#[derive(Default)]
pub(super) struct Clauses {
    all: Vec<Clause>,
    /// Back to back. The first two of each clause are watched.
    lits: Vec<Lit>,
    /// For each literal, the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    learnt: usize,
    propagated: usize,
}

impl Clauses {
    pub(super) fn add(&mut self, lits: &[Lit], glue: u32, step: u32) -> u32 {
        let (clause, start) = (self.all.len() as u32, self.lits.len() as u32);
        self.all.push(Clause { start, len: lits.len() as u32, glue, step, is_used: true });
        self.lits.extend(lits);
        self.learnt += usize::from(glue > 0);
        let needed = lits.iter().map(|lit| lit.index() + 1).fold(self.watches.len(), usize::max);
        self.watches.resize_with(needed, Vec::new);
        self.watches[lits[0].index()].push(Watch { clause, blocker: lits[1] });
        self.watches[lits[1].index()].push(Watch { clause, blocker: lits[0] });
        clause
    }

    pub(super) fn lits(&self, clause: u32) -> &[Lit] {
        let Clause { start, len, .. } = self.all[clause as usize];
        &self.lits[start as usize..][..len as usize]
    }

    pub(super) fn step(&self, clause: u32) -> u32 {
        self.all[clause as usize].step
    }

    pub(super) fn note_use(&mut self, clause: u32) {
        self.all[clause as usize].is_used = true;
    }

    pub(super) fn learnt(&self) -> usize {
        self.learnt
    }

    /// With the room that growing vectors keep spare.
    pub(super) fn bytes(&self) -> usize {
        2 * (size_of_val(&self.lits[..]) + self.all.len() * (size_of::<Clause>() + 2 * size_of::<Watch>()))
    }

    pub(super) fn backtrack(&mut self, kept: usize) {
        self.propagated = self.propagated.min(kept);
    }

    pub(super) fn propagate(&mut self, trail: &mut Trail) -> Result<(), Conflict> {
        while let Some(&lit) = trail.lits().get(self.propagated) {
            self.propagated += 1;
            if self.watches.get((!lit).index()).is_some_and(|watches| !watches.is_empty()) {
                self.visit_watches(!lit, trail)?;
            }
        }
        Ok(())
    }

    fn visit_watches(&mut self, falsified: Lit, trail: &mut Trail) -> Result<(), Conflict> {
        let mut watches = std::mem::take(&mut self.watches[falsified.index()]);
        let (mut result, mut work) = (Ok(()), 4 + watches.len());
        watches.retain_mut(|watch| {
            if trail.is_true(watch.blocker) || result.is_err() {
                return true;
            }
            let Clause { start, len, .. } = self.all[watch.clause as usize];
            let lits = &mut self.lits[start as usize..][..len as usize];
            let other = if lits[0] == falsified { lits[1] } else { lits[0] };
            (lits[0], lits[1], watch.blocker) = (other, falsified, other);
            work += 4;
            if trail.is_true(other) {
                return true;
            }
            let replacement = lits[2..].iter().position(|&lit| !trail.is_false(lit));
            work += 4 + replacement.unwrap_or(lits.len()) / 2;
            match replacement {
                Some(at) => {
                    lits.swap(1, at + 2);
                    self.watches[lits[1].index()].push(*watch);
                    return false;
                }
                None if trail.is_false(other) => {
                    result = Err(Conflict { lit: other, reason: Reason::Clause(watch.clause) });
                }
                None => trail.assign(other, Reason::Clause(watch.clause)),
            }
            true
        });
        self.watches[falsified.index()] = watches;
        trail.add_work(work);
        result
    }

    /// Keeps the better half of the learnt clauses: first those of lasting glue, then those in use, each by glue and
    /// length. The trail must be at the root. Clauses that imply a root literal stay, so that it can be explained.
    pub(super) fn forget_half(&mut self, is_full: bool, trail: &mut Trail) {
        let mut is_kept: Vec<_> =
            self.all.iter().map(|clause| clause.glue == 0 || clause.glue <= LASTING_GLUE && !is_full).collect();
        let mut others: Vec<_> = (0..self.all.len()).filter(|&clause| !is_kept[clause]).collect();
        others.sort_by_key(|&clause| (!self.all[clause].is_used, self.all[clause].glue, self.all[clause].len));
        others[..others.len() / 2].iter().for_each(|&clause| is_kept[clause] = true);
        let root: Vec<_> = trail.lits().iter().map(|lit| lit.var()).collect();
        for &var in &root {
            if let Reason::Clause(clause) = trail.assignments[var].reason {
                is_kept[clause as usize] = true;
            }
        }

        trail.add_work(self.lits.len() + 32 * self.all.len() + self.watches.len() + root.len());
        let (old, lits) = (std::mem::take(&mut self.all), std::mem::take(&mut self.lits));
        self.watches.iter_mut().for_each(Vec::clear);
        self.learnt = 0;
        let mut numbers = vec![0; old.len()];
        for (number, clause) in old.iter().enumerate().filter(|&(number, _)| is_kept[number]) {
            numbers[number] = self.add(&lits[clause.start as usize..][..clause.len as usize], clause.glue, clause.step);
        }
        self.all.iter_mut().for_each(|clause| clause.is_used = false);
        for var in root {
            if let Reason::Clause(clause) = &mut trail.assignments[var].reason {
                *clause = numbers[*clause as usize];
            }
        }
    }
}
