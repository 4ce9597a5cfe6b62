//! Conflict-driven clause learning (CDCL) modulo a theory that explains its inferences only when asked.
//!
//! The design is MiniSat's (Eén and Sörensson 2003), with Glucose's measure of a clause's worth (Audemard and Simon
//! 2009). The [`Theory`] holds the problem; the solver only decides, learns and restarts. Variables may be made at any
//! time.

mod activity;
mod analysis;
mod clauses;
mod log;
mod trail;

use lfs_net::Stop;

use self::activity::Activity;
use self::analysis::Analysis;
use self::clauses::Clauses;
pub use self::log::{Inference, Log, Rule};
use self::trail::Reason;
pub use self::trail::{Conflict, Lit, Trail};
use crate::{Luby, Meter};

/// Constraints that are not clauses.
pub trait Theory {
    /// Reads the literals that are new on the trail, and [implies](Trail::imply) what follows. It is called again until
    /// it adds nothing, so it may return early once it has implied something. It books its work on the trail.
    fn propagate(&mut self, trail: &mut Trail) -> Result<(), Conflict>;

    /// Adds to `premises` true literals, all among the first `before` of the trail, that imply `lit`. `tag` is what
    /// came with the implication.
    fn explain(&mut self, lit: Lit, tag: u32, before: usize, trail: &mut Trail, premises: &mut Vec<Lit>);

    /// All but the first `kept` literals are about to leave the trail. Those that stay had been propagated in full.
    fn backtrack(&mut self, kept: usize, trail: &Trail);

    /// An open literal to try ahead of the solver's own choice.
    fn decide(&mut self, _trail: &mut Trail) -> Option<Lit> {
        None
    }

    /// Called when no variable is open. Tells whether that is a solution; if not, it must have made a new variable or
    /// have something to propagate.
    fn accept(&mut self, _trail: &mut Trail) -> bool {
        true
    }

    /// Whether the [`Log`] needs the premises of the inferences with this tag.
    fn logs_premises(&self, _tag: u32) -> bool {
        false
    }
}

/// How a search is tuned.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The conflicts in the shortest run between two restarts. Runs follow the Luby sequence.
    pub restart_after: u64,
    /// The share of its activity that a variable keeps from one conflict to the next.
    pub decay: f64,
    /// Learnt clauses are halved when there are this many, and the number then grows by a tenth.
    pub first_reduction: usize,
    /// They are also halved when they take this many bytes.
    pub memory: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { restart_after: 100, decay: 0.95, first_reduction: 2000, memory: 1 << 28 }
    }
}

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The trail holds a solution.
    Satisfied,
    /// There is none.
    Refuted,
}

/// A search that can be stopped and taken up again.
pub struct Solver {
    settings: Settings,
    trail: Trail,
    clauses: Clauses,
    activity: Activity,
    analysis: Analysis,
    log: Option<Log>,
    luby: Luby,
    conflicts: u64,
    next_restart: u64,
    next_reduction: usize,
    is_refuted: bool,
}

impl Solver {
    /// A solver with no variable but that of [`Lit::TRUE`].
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            trail: Trail::new(),
            clauses: Clauses::default(),
            activity: Activity::default(),
            analysis: Analysis::default(),
            log: None,
            luby: Luby::new(),
            conflicts: 0,
            next_restart: settings.restart_after,
            next_reduction: settings.first_reduction,
            is_refuted: false,
        }
    }

    /// The same, but it logs how each clause follows. All constraints must then be the theory's.
    pub fn logging(settings: Settings) -> Self {
        Self { log: Some(Log::default()), ..Self::new(settings) }
    }

    /// The assignment so far.
    pub fn trail(&self) -> &Trail {
        &self.trail
    }

    /// The same, to make variables and set their phases.
    pub fn trail_mut(&mut self) -> &mut Trail {
        &mut self.trail
    }

    /// The conflicts so far.
    pub fn conflicts(&self) -> u64 {
        self.conflicts
    }

    /// The log so far, if one is kept.
    pub fn log(&self) -> Option<&Log> {
        self.log.as_ref()
    }

    /// Hands over the log, and keeps none from now on.
    pub fn take_log(&mut self) -> Option<Log> {
        self.log.take()
    }

    /// Takes back every decision. Constraints may then be added to the theory, or made stronger.
    pub fn restart(&mut self, theory: &mut impl Theory) {
        self.backtrack(0, theory);
    }

    /// Adds a constraint, after a [restart](Self::restart).
    pub fn add_clause(&mut self, lits: &[Lit]) {
        assert!(self.trail.level() == 0 && self.log.is_none(), "clauses are added at the root, and are not logged");
        let mut open: Vec<_> = lits.iter().copied().filter(|&lit| !self.trail.is_false(lit)).collect();
        open.sort_unstable();
        open.dedup();
        match open[..] {
            _ if open.iter().any(|&lit| self.trail.is_true(lit)) => {}
            [] => self.is_refuted = true,
            [unit] => self.trail.assign(unit, Reason::Decision),
            _ => _ = self.clauses.add(&open, 0, 0),
        }
    }

    /// Propagates what holds without a decision. Tells whether that is free of conflicts.
    pub fn settle(&mut self, theory: &mut impl Theory) -> bool {
        self.restart(theory);
        if !self.is_refuted
            && let Err(conflict) = self.propagate(theory)
        {
            self.learn_from(conflict, theory);
        }
        !self.is_refuted
    }

    /// Searches until there is an answer or the meter stops it.
    pub fn solve(&mut self, theory: &mut impl Theory, meter: &mut Meter) -> Result<Outcome, Stop> {
        while !self.is_refuted {
            meter.spend(self.trail.take_work())?;
            if let Err(conflict) = self.propagate(theory) {
                self.learn_from(conflict, theory);
            } else if self.conflicts >= self.next_restart {
                self.next_restart = self.conflicts + self.settings.restart_after * self.luby.advance();
                self.restart(theory);
            } else if self.clauses.learnt() >= self.next_reduction || self.clauses.bytes() > self.settings.memory {
                self.reduce(theory)?;
            } else if let Some(lit) = theory.decide(&mut self.trail).or_else(|| self.activity.pick(&mut self.trail)) {
                self.log_root(theory);
                self.trail.decide(lit);
            } else if theory.accept(&mut self.trail) {
                return Ok(Outcome::Satisfied);
            }
        }
        Ok(Outcome::Refuted)
    }

    /// Has the theory explain, back to the beginning, the root literals that conflicts relied on, and these others. A
    /// theory that notes which constraints it explains then knows all that a refutation rests on.
    pub fn explain_root(&mut self, others: &[Lit], theory: &mut impl Theory) {
        self.analysis.explain_root(others, &mut self.trail, &self.clauses, theory);
    }

    fn propagate(&mut self, theory: &mut impl Theory) -> Result<(), Conflict> {
        loop {
            self.clauses.propagate(&mut self.trail)?;
            let known = self.trail.lits().len();
            theory.propagate(&mut self.trail)?;
            if self.trail.lits().len() == known {
                return Ok(());
            }
        }
    }

    fn learn_from(&mut self, conflict: Conflict, theory: &mut impl Theory) {
        self.conflicts += 1;
        self.log_root(theory);
        self.analysis.derive(conflict, &mut self.trail, &mut self.clauses, &mut self.activity, theory);
        self.activity.decay(self.settings.decay);
        let step = match &mut self.log {
            Some(log) => self.analysis.log(conflict, log, &self.trail, &self.clauses, theory),
            None => 0,
        };
        let (glue, level) = self.analysis.glue_and_level(&self.trail);
        let Some(&asserted) = self.analysis.learnt().first() else { return self.is_refuted = true };
        self.backtrack(level, theory);
        let reason = match self.analysis.learnt() {
            [_] => Reason::Decision,
            lits => Reason::Clause(self.clauses.add(lits, glue, step)),
        };
        self.trail.assign(asserted, reason);
    }

    /// Root literals are logged while the clauses that imply them still exist, and before any step relies on them.
    fn log_root(&mut self, theory: &mut impl Theory) {
        if let (Some(log), 0) = (&mut self.log, self.trail.level()) {
            log.add_root(&mut self.trail, &self.clauses, theory);
        }
    }

    /// Fails if what cannot be forgotten does not fit in the memory.
    fn reduce(&mut self, theory: &mut impl Theory) -> Result<(), Stop> {
        let bytes = self.clauses.bytes();
        let is_full = bytes > self.settings.memory;
        self.restart(theory);
        self.log_root(theory);
        self.clauses.forget_half(is_full, &mut self.trail);
        self.next_reduction = self.next_reduction.max(self.clauses.learnt()) * 11 / 10 + 1;
        if is_full && self.clauses.bytes() == bytes { Err(Stop::Limit) } else { Ok(()) }
    }

    fn backtrack(&mut self, level: u32, theory: &mut impl Theory) {
        if let Some(kept) = self.trail.end_of_level(level) {
            theory.backtrack(kept, &self.trail);
            self.trail.lits()[kept..].iter().for_each(|lit| self.activity.reopen(lit.var()));
            self.clauses.backtrack(kept);
            self.trail.backtrack(level, kept);
        }
    }
}

#[cfg(test)]
mod tests;
