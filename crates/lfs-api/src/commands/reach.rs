//! `reach`: can a marking be reached, and how?

use lfs_draw::{Annotation, Outcome};
use lfs_formats::{Wanted, write_sequence};
use lfs_net::{Counts, Marking, PlaceId, Sequence, replay};
use lfs_query::{Reach, Reachability, Workflow};
use serde::Serialize;

use crate::job::Job;
use crate::report::Present;
use crate::text::{Subject, as_argument, counted, first_few, grouped, verdict};
use crate::{Bounds, Context, Error, Input, Model, Named, Note, Report, Stream, Text, Verdict};

/// One marking, or any that meets some conditions.
pub(crate) type Target = Wanted<Marking, PlaceId>;

/// What to reach.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// A whole marking, or conditions such as `done>=3`. By default it is the net's final marking, or the last place
    /// of a workflow net.
    pub target: Option<Input>,
}

/// Finds a way to a marking, or the reason that there is none.
pub fn run(model: &Model, request: &Request, context: &Context) -> Result<Report<Reached>, Error> {
    let job = Job::new(model, context);
    let target = match &request.target {
        Some(input) => model.parse("--target", input, lfs_formats::parse_open_marking)?,
        None => Wanted::Exactly(default_target(&job)?),
    };
    job.begin("searching");
    let way = search(&job, &target)?;
    let verdict = verdict_on(&job, &way.verdict);
    let advice = request.target.as_ref().and_then(|_| open_form(&job, &target, &verdict));
    let (marking, conditions) = match target {
        Wanted::Exactly(marking) => (Some(marking), None),
        Wanted::Meeting(conditions) => {
            let end = replay(job.net(), job.start(), &way.sequence).ok().filter(|_| way.verdict == Reachability::Found);
            (end, Some(Bounds::of(&job, &conditions)))
        }
    };
    let mut report = job.report(Reached {
        target: marking.map(|marking| job.named(marking)),
        conditions,
        verdict,
        counts: job.named(way.counts),
        length: way.sequence.length(),
        sequence: job.named(way.sequence),
        remaining: job.named(Counts::filled(job.net().transitions().len(), 0)),
        advice: advice.clone(),
    });
    report.notes.extend(advice);
    Ok(report)
}

fn default_target(job: &Job) -> Result<Marking, Error> {
    let end = lfs_query::end_of(job.net(), job.start());
    end.or_else(|| Workflow::of(job.net()).map(Workflow::finish)).ok_or_else(|| {
        Error::new("usage", "--target is missing, and the file has no final marking")
            .with_hint("give conditions, as in --target 'done>=2', or a whole marking, as in 'done=2,machine=1'")
    })
}

pub(crate) fn search(job: &Job, target: &Target) -> Result<Reach, Error> {
    let (net, start, options) = (job.net(), job.start(), &job.options());
    let way = match target {
        Wanted::Exactly(marking) => lfs_query::reach(net, start, marking, options),
        Wanted::Meeting(conditions) => lfs_query::reach_meeting(net, start, conditions, options),
    };
    way.map_err(job.refused())
}

/// People who name two places often mean nothing by leaving out the others.
pub(crate) fn open_form(job: &Job, target: &Target, verdict: &Verdict) -> Option<Note> {
    let (Wanted::Exactly(marking), Verdict::Impossible { .. }) = (target, verdict) else { return None };
    let form = match marking.nonzero().count() {
        named if named == 0 || named == job.net().places().len() => return None,
        1..=6 => {
            format!("give --target {}", as_argument(&format!("{},*=?", lfs_formats::write_marking(marking, job.net()))))
        }
        _ => "add *=? to the target".to_owned(),
    };
    let message = format!("every place that the target does not name had to be empty; to leave them free, {form}");
    Some(Note { code: "whole-marking", message, affects_firing: false })
}

/// The search's verdict, with its reason in words.
pub(crate) fn verdict_on(job: &Job, verdict: &Reachability) -> Verdict {
    Verdict::of_reach(job, verdict, verdict::barrier)
}

/// A target with its verdict.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Reached {
    /// The marking that was asked for. With conditions, it is the one that δ ends in, if one was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<Named<Marking>>,
    /// The conditions, if the target was open.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conditions: Option<Vec<Bounds>>,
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
    #[serde(skip)]
    advice: Option<Note>,
}

impl Reached {
    fn headline(&self) -> String {
        match &self.verdict {
            Verdict::Found => format!("found: the sequence δ reaches the target ({})", counted(self.length, "firing")),
            Verdict::Impossible { .. } => "impossible: no legal sequence reaches the target".to_owned(),
            Verdict::Unknown { stopped } => verdict::unknown(**stopped),
        }
    }

    fn asked_for(&self, subject: &Subject) -> Vec<String> {
        match (&self.conditions, &self.target) {
            (Some(conditions), _) if !conditions.is_empty() => Bounds::in_words(subject, conditions),
            (None, Some(target)) => subject.marking(target),
            _ => vec!["any marking".to_owned()],
        }
    }

    /// Start and target side by side. It shows a place that the user forgot to list, which must then be empty.
    fn changes(&self, subject: &Subject, target: &Marking) -> Vec<String> {
        let marked = self.verdict.blamed().iter().filter(|&&place| subject.start()[place] > 0 || target[place] > 0);
        first_few(marked, 150, |&place| {
            format!("{} {} → {}", subject.name(place), grouped(subject.start()[place]), grouped(target[place]))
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
        match (&self.conditions, &self.target) {
            (None, Some(target)) => text.list("Asked for", self.changes(subject, target)),
            (_, Some(end)) => text.list("Ends in", subject.marking(end)),
            _ => text.list("Asked for", self.asked_for(subject)),
        }
        text.rows("Note", self.advice.as_ref().map(|note| &note.message));
    }

    fn annotation(&self, subject: &Subject) -> Annotation {
        let mut annotation = subject.model.annotation();
        annotation.shows_end = true;
        annotation.reason = self.verdict.blamed().to_vec();
        annotation.verdict = Some(verdict::caption(self.outcome(), &self.headline(), self.verdict.why()));
        annotation.sequence = self.has_result().then(|| Sequence::clone(&self.sequence));
        annotation.notes.insert(0, format!("The target is {}.", self.asked_for(subject).join(", ")));
        annotation
    }

    fn has_result(&self) -> bool {
        self.outcome() == Outcome::Yes
    }
}
