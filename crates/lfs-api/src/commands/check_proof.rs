//! `check --proof`: does this certificate show that X has no order?

use lfs_draw::{Annotation, Outcome};
use lfs_internal::text::printable;
use lfs_net::{Counts, Stop};
use lfs_proof::Fault;
use serde::Serialize;

use crate::job::Job;
use crate::report::Present;
use crate::text::{Subject, counted, verdict};
use crate::{Context, Error, Input, Model, Named, Report, Text};

/// The characters of a failing step that are shown.
const SHOWN: usize = 80;

/// What to check.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// The certificate, as `solve` makes it.
    pub proof: Option<Input>,
    /// X; by default the counts stored with the net.
    pub counts: Option<Input>,
    /// It need only rule out the orders in which each transition's firings are consecutive.
    pub single_round: bool,
}

/// Follows a certificate step by step, with a checker that shares no code with the solver.
pub fn run(model: &Model, request: &Request, context: &Context) -> Result<Report<CheckedProof>, Error> {
    let job = Job::new(model, context);
    let input = request.proof.as_ref().ok_or_else(|| Error::new("usage", "--proof is missing"))?;
    let source = model.source("--proof", input)?;
    let (counts, single_round) = (job.required_counts(request.counts.as_ref())?, request.single_round);
    job.begin("checking");
    let checked = lfs_proof::check(job.net(), job.start(), &counts, single_round, source.text(), &job.budget);
    let mut answer = CheckedProof {
        valid: None,
        counts: job.named(counts),
        steps: None,
        failure: None,
        stopped: None,
        single_round,
    };
    match checked.map_err(|rejection| (rejection.line, rejection.fault)) {
        Ok(steps) => (answer.valid, answer.steps) = (Some(true), Some(steps)),
        Err((_, Fault::Stopped(stop))) => answer.stopped = Some(job.named(stop)),
        Err((line, Fault::Fails(message))) => {
            let step = source.text().lines().nth(line - 1).unwrap_or("");
            let cut = step.char_indices().nth(SHOWN).map(|(end, _)| format!("{}…", &step[..end]));
            let step = printable(cut.as_deref().unwrap_or(step));
            (answer.valid, answer.failure) = (Some(false), Some(FailedStep { line, step, message }));
        }
        Err((line, fault)) => {
            let error = Error::new("bad-certificate", format!("line {line} of \"{}\": {fault}", source.name()));
            return Err(error.with_hint("`lfs-tool solve --proof FILE` writes a certificate"));
        }
    }
    Ok(job.report(answer))
}

/// A certificate that has been checked.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct CheckedProof {
    /// Whether it shows that X has no order; none if the check was stopped.
    pub valid: Option<bool>,
    /// X.
    pub counts: Named<Counts>,
    /// If it is valid: its steps.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<usize>,
    /// If it is not: the first step that fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<FailedStep>,
    /// Why the check was stopped.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Named<Stop>>,
    #[serde(skip)]
    single_round: bool,
}

/// A line of a certificate that does not hold for this net and these counts.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct FailedStep {
    /// Its number, from 1.
    pub line: usize,
    /// How it starts.
    pub step: String,
    /// Why it fails, for people.
    pub message: String,
}

impl CheckedProof {
    fn headline(&self) -> String {
        let manner = if self.single_round { " with each transition's firings in a row" } else { "" };
        match (&self.failure, &self.stopped) {
            (Some(FailedStep { line, message, .. }), _) => format!("not proved: line {line} fails: {message}"),
            (None, Some(stop)) => verdict::unknown(**stop),
            (None, None) => {
                let steps = counted(self.steps.unwrap_or(0) as u128, "step");
                format!("proved: no order fires all of X{manner} ({steps})")
            }
        }
    }
}

impl Present for CheckedProof {
    fn outcome(&self) -> Outcome {
        match self.valid {
            Some(true) => Outcome::Yes,
            Some(false) => Outcome::No,
            None => Outcome::Unknown,
        }
    }

    fn write(&self, _: &Subject, text: &mut Text) {
        text.verdict(self.outcome(), &self.headline());
        text.rows("Step", self.failure.iter().map(|failure| &failure.step));
    }

    fn annotation(&self, subject: &Subject) -> Annotation {
        let mut annotation = subject.model.annotation();
        annotation.verdict = Some(verdict::caption(self.outcome(), &self.headline(), None));
        annotation.counts = Some(Counts::clone(&self.counts));
        annotation
    }
}
