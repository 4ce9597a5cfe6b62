//! `reach`: can a marking be reached, and how?

use lfs_draw::{Annotation, Outcome};
use lfs_formats::write_sequence;
use lfs_net::{Counts, Marking, Sequence};
use lfs_query::Reachability;
use serde::Serialize;

use crate::job::Job;
use crate::report::Present;
use crate::text::{Subject, counted, first_few, grouped, verdict};
use crate::{Context, Error, Input, Model, Named, Report, Stream, Text, Verdict};

/// What to reach.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// The marking; by default the net's final marking.
    pub target: Option<Input>,
}

/// Finds a way to a marking, or the reason that there is none.
pub fn run(model: &Model, request: &Request, context: &Context) -> Result<Report<Reached>, Error> {
    let job = Job::new(model, context);
    let target = match &request.target {
        Some(input) => model.parse("--target", input, lfs_formats::parse_marking)?,
        None => job.net().final_marking().cloned().ok_or_else(|| {
            Error::new("usage", "--target is missing, and the file has no final marking")
                .with_hint("give all places that are to hold tokens, as in --target 'done=2,machine=1'")
        })?,
    };
    job.begin("searching");
    let way = lfs_query::reach(job.net(), job.start(), &target, &job.options()).map_err(job.refused())?;
    Ok(job.report(Reached {
        target: job.named(target),
        verdict: verdict_on(&job, &way.verdict),
        counts: job.named(way.counts),
        length: way.sequence.length(),
        sequence: job.named(way.sequence),
        remaining: job.named(Counts::filled(job.net().transitions().len(), 0)),
    }))
}

/// The search's verdict, with its reason in words.
pub(crate) fn verdict_on(job: &Job, verdict: &Reachability) -> Verdict {
    match verdict {
        Reachability::Found => Verdict::Found,
        Reachability::Unknown(stop) => Verdict::unknown(job, *stop),
        Reachability::Impossible(barrier) => {
            Verdict::impossible(job, barrier.proof.name(), verdict::barrier(&job.subject, barrier), &barrier.places)
        }
    }
}

/// A target with its verdict.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Reached {
    /// The marking that was asked for.
    pub target: Named<Marking>,
    /// Whether it can be reached.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// How often δ fires each transition.
    pub counts: Named<Counts>,
    /// The firings in δ.
    pub length: u128,
    /// δ, the way to the target; empty unless it was found.
    pub sequence: Named<Sequence>,
    /// Always empty. It is there so that one reader serves this answer and that of `solve`.
    pub remaining: Named<Counts>,
}

impl Reached {
    fn headline(&self) -> String {
        match &self.verdict {
            Verdict::Found => format!("found: δ reaches the target ({})", counted(self.length, "firing")),
            Verdict::Impossible { .. } => "impossible: no legal sequence reaches the target".to_owned(),
            Verdict::Unknown { stopped } => verdict::unknown(**stopped),
        }
    }

    /// Start and target side by side. It shows a place that the user forgot to list, which must then be empty.
    fn changes(&self, subject: &Subject) -> Vec<String> {
        let marked =
            self.verdict.blamed().iter().filter(|&&place| subject.start()[place] > 0 || self.target[place] > 0);
        first_few(marked, 150, |&place| {
            format!("{} {} → {}", subject.name(place), grouped(subject.start()[place]), grouped(self.target[place]))
        })
    }
}

impl Present for Reached {
    fn outcome(&self) -> Outcome {
        self.verdict.outcome()
    }

    fn write(&self, subject: &Subject, text: &mut Text) {
        if self.has_result() {
            text.verbatim(write_sequence(&self.sequence, subject.net));
        }
        text.to(Stream::Remarks).verdict(self.outcome(), &self.headline());
        text.rows("Why", self.verdict.why());
        text.list("Asked for", self.changes(subject));
    }

    fn annotation(&self, subject: &Subject) -> Annotation {
        let mut annotation = subject.model.annotation();
        annotation.shows_end = true;
        annotation.reason = self.verdict.blamed().to_vec();
        annotation.verdict = Some(verdict::caption(self.outcome(), &self.headline(), self.verdict.why()));
        annotation.sequence = self.has_result().then(|| Sequence::clone(&self.sequence));
        annotation.notes.insert(0, format!("The target is {}.", subject.marking(&self.target).join(", ")));
        annotation
    }

    fn has_result(&self) -> bool {
        self.outcome() == Outcome::Yes
    }
}
