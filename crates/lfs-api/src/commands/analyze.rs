//! `analyze`: everything at once, on one screen.

use std::time::Duration;

use lfs_draw::{Annotation, Outcome};
use lfs_net::replay;
use lfs_query::{Basis, Reachability, choose_counts};
use serde::Serialize;

use crate::behaviour::{Examined, Property};
use crate::info::Overview;
use crate::invariants::Lists;
use crate::job::Job;
use crate::report::Present;
use crate::solve::{Solved, Solver};
use crate::text::{Subject, counted, grouped, sentence, sequence, verdict};
use crate::{Context, Error, Input, Model, Report, Text};

/// The share of the time that classes and invariants may take, and the most that they get of it. They go first, so
/// that the verdict has all that they leave, and Ctrl-C finds them done.
const SIDE_QUESTIONS: (f64, Duration) = (0.2, Duration::from_secs(10));
/// The same for behaviour, and the most work that it gets, which is about a second's.
const BEHAVIOUR: (f64, Duration, u64) = (0.25, Duration::from_secs(2), 300_000_000);
/// Of each kind. `invariants` lists more.
const MOST_INVARIANTS: usize = 100;

/// What to analyse.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// X; by default the counts stored with the net, else the way to its final marking, else a tour.
    pub counts: Option<Input>,
    /// How to decide it.
    pub solver: Solver,
    /// The pictures show X and δ in any case. Otherwise, if X was neither given nor stored, they show the run that makes
    /// the net unsound, deadlocked or unbounded, if there is one.
    pub draw_order: bool,
}

/// Finds the net's size, classes, invariants and behaviour, an X, and an order for it.
pub fn run(model: &Model, request: &Request, context: &Context) -> Result<Report<Analysis>, Error> {
    let job = Job::new(model, context);
    let given = job.given_counts(request.counts.as_ref())?;

    job.begin("classifying");
    let side = job.budget.share(SIDE_QUESTIONS.0).part(SIDE_QUESTIONS.1);
    let overview = Overview::new(&job, &side.share(0.6));
    let invariants = Lists::both(&job, MOST_INVARIANTS, &side);

    job.begin("exploring");
    let mut options = job.options();
    (options.budget, options.effort) = (job.budget.share(BEHAVIOUR.0).part(BEHAVIOUR.1), Some(BEHAVIOUR.2));
    let examined = Examined::new(&job, Property::ALL, &options)?;

    job.begin("searching");
    let (solved, chosen_by, missed_final_marking) = match given {
        Some(counts) => (Solved::search(&job, &request.solver, counts)?, None, None),
        None => {
            let options = request.solver.options(&job);
            let chosen =
                choose_counts(job.net(), job.start(), model.stored_counts(), &options).map_err(job.refused())?;
            let solved = Solved::new(&job, &request.solver, chosen.counts, chosen.solution);
            (solved, Some(chosen.basis), chosen.missed_final_marking)
        }
    };
    let basis = chosen_by.map_or("given", Basis::name);
    let final_marking_verdict = missed_final_marking
        .as_ref()
        .map(|missed| if matches!(missed, Reachability::Impossible(_)) { "impossible" } else { "unknown" });
    Ok(job.report(Analysis {
        overview,
        invariants,
        examined,
        draws_order: request.draw_order || matches!(chosen_by, None | Some(Basis::Stored)),
        basis,
        final_marking_verdict,
        solved,
        chosen_by,
        missed_final_marking,
    }))
}

/// The answers of `info`, `invariants`, `behaviour` and `solve`, and why this X.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Analysis {
    /// Size and classes.
    #[serde(flatten)]
    pub overview: Overview,
    /// At most 100 invariants of each kind.
    #[serde(flatten)]
    pub invariants: Lists,
    /// The net's behaviour, as far as a second or two decide it.
    #[serde(flatten)]
    pub examined: Examined,
    /// Why this X: `given`, `stored`, `final-marking`, `cycle`, `tour` or `ones`.
    pub basis: &'static str,
    /// `impossible` or `unknown`, if a way to the final marking was sought in vain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub final_marking_verdict: Option<&'static str>,
    /// X and its verdict.
    #[serde(flatten)]
    pub solved: Solved,
    /// None if the user gave X.
    #[serde(skip)]
    chosen_by: Option<Basis>,
    #[serde(skip)]
    missed_final_marking: Option<Reachability>,
    #[serde(skip)]
    draws_order: bool,
}

impl Analysis {
    /// The picture of X and δ.
    fn order(&self, subject: &Subject) -> Annotation {
        let mut annotation = self.solved.annotation(subject);
        annotation.classes = self.overview.strongest();
        let why = self.chosen_by.map(|_| format!("Why this X: {}", self.why_these_counts()));
        let notes = why.into_iter().chain(self.about_the_final_marking(subject));
        annotation.notes.splice(..0, notes.map(|note| sentence(&note)));
        annotation
    }

    /// X, δ and the verdict, each said to be what it is.
    fn write_order(&self, subject: &Subject, text: &mut Text) {
        let Solved { counts, sequence, .. } = &self.solved;
        text.introduced("Counts X", "how often each transition is to fire:", subject.counts(counts));
        text.row("Why this X", &self.why_these_counts());
        let unused: Vec<_> = subject.net.transitions().filter(|&transition| counts[transition] == 0).collect();
        if matches!(self.chosen_by, Some(Basis::Cycle | Basis::Tour)) && !unused.is_empty() {
            text.row("Left out", &format!("the tour does not fire {}", subject.some_of(&unused)));
        }
        text.rows("Note", self.about_the_final_marking(subject));
        self.solved.write_verdict(text);
        let is_whole = self.solved.outcome() == Outcome::Yes;
        let opening = (!is_whole).then(|| "a legal part of X:".to_owned());
        text.words("Order δ", &opening.into_iter().chain(sequence::in_short(subject, sequence)).collect::<Vec<_>>());
        match replay(subject.net, subject.start(), sequence).ok().filter(|_| is_whole && !sequence.is_empty()) {
            Some(end) if end == *subject.start() => text.row("δ ends in", "the start, so it can repeat for ever"),
            Some(end) => text.list("δ ends in", subject.marking(&end)),
            None => self.solved.write_halt(subject, text),
        }
        text.rows("Steps", self.solved.choices(subject));
    }

    fn why_these_counts(&self) -> String {
        let (used, all) = (self.solved.counts.nonzero().count(), self.overview.net.transitions);
        let through = match used == all {
            true => "every transition".to_owned(),
            false => format!("{} of the {}", grouped(used as u128), counted(all, "transition")),
        };
        match self.chosen_by {
            None => "it was given with --counts".to_owned(),
            Some(Basis::Stored) => "it is stored in the file".to_owned(),
            Some(Basis::FinalMarking) => "it leads to the file's final marking".to_owned(),
            Some(Basis::Cycle) => format!("it is a tour through {through} and back to the start"),
            Some(Basis::Tour) => format!("it is a tour through {through}"),
            Some(Basis::Ones) if all == 0 => "the net has no transitions".to_owned(),
            Some(Basis::Ones) => "no tour was found, so each transition is to fire once".to_owned(),
            Some(other) => format!("it was chosen by the rule {}", other.name()),
        }
    }

    fn about_the_final_marking(&self, subject: &Subject) -> Option<String> {
        match self.missed_final_marking.as_ref()? {
            Reachability::Impossible(barrier) => {
                Some(format!("the file's final marking cannot be reached: {}", verdict::barrier(subject, barrier)))
            }
            _ => Some("no way to the file's final marking was found; `lfs-tool reach` looks for longer".to_owned()),
        }
    }
}

impl Present for Analysis {
    fn outcome(&self) -> Outcome {
        Outcome::Yes
    }

    fn write(&self, subject: &Subject, text: &mut Text) {
        text.heading(&subject.heading());
        self.examined.write_in_brief(subject, text);
        text.gap();
        self.write_order(subject, text);
        text.gap();
        let classes = [self.overview.strongest(), self.overview.misses_in_brief(subject)].concat();
        self.overview.write_opening(subject, classes, text);
        self.invariants.write_in_brief(subject, text);
        text.rows("Import", subject.model.notes().filter(|note| !note.affects_firing).map(|note| note.message));
    }

    fn annotation(&self, subject: &Subject) -> Annotation {
        let Some(mut alarm) = self.examined.alarm(subject).filter(|_| !self.draws_order) else {
            return self.order(subject);
        };
        alarm.classes = self.overview.strongest();
        alarm.notes.push("With --draw-order, the picture shows an order for X instead.".to_owned());
        alarm
    }

    fn saved(&self, subject: &Subject) -> Option<Annotation> {
        Some(self.solved.annotation(subject))
    }
}
