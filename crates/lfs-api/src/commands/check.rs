//! `check`: is this order legal?

mod schedule;
mod trace;

use lfs_draw::{Annotation, Outcome};
use lfs_net::{Counts, IllegalStep, Marking, PlaceId, Sequence, Stop, Time, Trace, TransitionId, replay};
use serde::Serialize;

use crate::job::Job;
use crate::report::Present;
use crate::text::firing::hindered_by;
use crate::text::sequence::in_short;
use crate::text::{Subject, counted, first_few, grouped, verdict};
use crate::{Context, Error, Input, Model, Named, Note, Report, Stream, Text};

const EMPTY: &str = "the sequence is empty, so nothing was fired";

/// What to check.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// The order.
    pub sequence: Option<Input>,
    /// Also checks that each transition fires exactly this often.
    pub counts: Option<Input>,
    /// Also checks that each transition's firings are consecutive.
    pub single_round: bool,
    /// Takes the order as it stands, and never as a trace of labels. `single_round` implies this.
    pub exact: bool,
    /// A schedule, to be checked in place of an order.
    pub schedule: Option<Input>,
    /// How long each transition takes, in place of the file's durations.
    pub durations: Option<Input>,
    /// How long a token must stay on each place, in place of the file's holds.
    pub holds: Option<Input>,
}

/// Replays a sequence by the plain firing rule. For a trace of labels it first searches for a legal reading, which fills
/// in silent transitions and chooses among equal labels.
pub fn run(model: &Model, request: &Request, context: &Context) -> Result<Report<Checked>, Error> {
    if let Some(input) = &request.schedule {
        return schedule::run(model, input, request, context);
    }
    let job = Job::new(model, context);
    let input = request.sequence.as_ref().ok_or_else(|| Error::new("usage", "--sequence is missing"))?;
    let trace = match request.exact || request.single_round {
        true => Trace::from(model.parse("--sequence", input, lfs_formats::parse_sequence)?),
        false => model.parse("--sequence", input, lfs_formats::parse_trace)?,
    };
    let wanted = job.given_counts(request.counts.as_ref())?;
    job.begin("checking");
    let mut report = job.report(match trace.is_exact() {
        true => Checked::replay(&job, trace.sequence, wanted, request.single_round)?,
        false => trace::check(&job, trace, wanted)?,
    });
    if report.length == 0 {
        report.notes.push(Note { code: "empty-sequence", message: EMPTY.to_owned(), affects_firing: false });
    }
    Ok(report)
}

/// A sequence that has been replayed.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Checked {
    /// Whether the sequence passed every check; null if the search for a reading of a trace was cut off.
    pub legal: Option<bool>,
    /// Why that search was cut off.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Named<Stop>>,
    /// If a trace needed a reading: the one that was found, or else a legal one of the steps before the failure.
    #[serde(rename = "sequence", skip_serializing_if = "Option::is_none")]
    pub reading: Option<Named<Sequence>>,
    /// The firings of the whole sequence.
    pub length: u128,
    /// How often the whole sequence fires each transition.
    pub counts: Named<Counts>,
    /// The marking at its end, or before the step that fails.
    pub marking: Named<Marking>,
    /// If X was given: what the sequence leaves of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remaining: Option<Named<Counts>>,
    /// If X was given: what the sequence fires beyond it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub excess: Option<Named<Counts>>,
    /// The first check that failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<Failure>,
    /// For a legal schedule: when its last firing ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub makespan: Option<Named<Time>>,
    /// For a legal cyclic one: its period.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<Named<Time>>,
    #[serde(skip)]
    schedule: Option<lfs_formats::WrittenSchedule>,
    #[serde(skip)]
    sequence: Sequence,
    /// X.
    #[serde(skip)]
    wanted: Option<Counts>,
}

/// Why a sequence is not legal.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Failure {
    /// `not-enabled`, `other-counts`, `scattered` or `no-cycle`.
    pub kind: &'static str,
    /// The same for people.
    pub message: String,
    /// The firing that is not enabled, counted from 1.
    pub step: Option<u128>,
    /// The transition at fault.
    pub transition: Option<Named<TransitionId>>,
    /// What is in its way.
    pub hindrances: Vec<Hindrance>,
}

/// What keeps a transition from firing at one place.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are those of lfs_net::Hindrance")]
pub enum Hindrance {
    /// An input place holds too little.
    #[non_exhaustive]
    Lacks { place: Named<PlaceId>, needs: u64, has: u64 },
    /// An inhibiting place holds too much.
    #[non_exhaustive]
    Inhibited { place: Named<PlaceId>, threshold: u64, has: u64 },
    /// An output place would exceed its capacity.
    #[non_exhaustive]
    Full { place: Named<PlaceId>, capacity: u64, would_hold: u128 },
    /// An output place would hold more than 64 bits can count.
    #[non_exhaustive]
    Overflow { place: Named<PlaceId> },
    /// A kind that has no name of its own here.
    #[non_exhaustive]
    Other { place: Named<PlaceId> },
}

impl Checked {
    pub(crate) fn replay(
        job: &Job,
        sequence: Sequence,
        wanted: Option<Counts>,
        single_round: bool,
    ) -> Result<Self, Error> {
        let counts = sequence.counts(job.net()).map_err(|overflow| {
            let transition = job.subject.name(overflow.transition);
            Error::new("number-too-large", format!("{transition} fires more often than 64 bits can count"))
        })?;
        let (marking, failure) = match replay(job.net(), job.start(), &sequence) {
            Err(step) => {
                let failure = Failure::not_enabled(job, &step);
                if failure.hindrances.iter().all(|hindrance| matches!(hindrance, Hindrance::Overflow { .. })) {
                    return Err(Error::new("number-too-large", failure.message));
                }
                (step.marking, Some(failure))
            }
            Ok(marking) => match &wanted {
                Some(wanted) if *wanted != counts => (marking, Some(Failure::other_counts(job, wanted, &counts))),
                _ if single_round => (marking, sequence.first_scattered().map(|at| Failure::scattered(job, at))),
                _ => (marking, None),
            },
        };
        let beyond = |more: &Counts, less: &Counts| {
            job.named(job.net().transitions().map(|at| more[at].saturating_sub(less[at])).collect::<Counts>())
        };
        Ok(Self {
            legal: Some(failure.is_none()),
            stopped: None,
            reading: None,
            makespan: None,
            period: None,
            schedule: None,
            length: sequence.length(),
            remaining: wanted.as_ref().map(|wanted| beyond(wanted, &counts)),
            excess: wanted.as_ref().map(|wanted| beyond(&counts, wanted)),
            counts: job.named(counts),
            marking: job.named(marking),
            failure,
            sequence,
            wanted,
        })
    }

    /// Shows the sequence as the reading of a trace.
    fn into_reading(self, job: &Job) -> Self {
        Self { reading: Some(job.named(self.sequence.clone())), ..self }
    }

    fn headline(&self) -> String {
        match (&self.failure, self.stopped.as_deref()) {
            (Some(failure), _) => format!("not legal: {}", failure.message),
            (_, Some(Stop::Limit)) => "unknown: the trace has more readings than can be searched".to_owned(),
            (_, Some(&stop)) => verdict::unknown(stop),
            _ if self.length == 0 => format!("legal, but {EMPTY}"),
            _ => format!("legal ({})", counted(self.length, "firing")),
        }
    }
}

impl Failure {
    fn new(kind: &'static str, message: String) -> Self {
        Self { kind, message, step: None, transition: None, hindrances: Vec::new() }
    }

    fn not_enabled(job: &Job, step: &IllegalStep) -> Self {
        let (transition, hindrances) = (job.subject.name(step.transition), hindered_by(&job.subject, &step.hindrances));
        Self {
            step: Some(step.fired + 1),
            transition: Some(job.named(step.transition)),
            hindrances: step.hindrances.iter().map(|&hindrance| Hindrance::new(job, hindrance)).collect(),
            ..Self::new("not-enabled", format!("at step {}, {transition} {hindrances}", grouped(step.fired + 1)))
        }
    }

    fn other_counts(job: &Job, wanted: &Counts, fired: &Counts) -> Self {
        let differing = job.net().transitions().filter(|&at| wanted[at] != fired[at]);
        let differences = first_few(differing, 150, |at| {
            format!("{} fires {}, not {}", job.subject.name(at), counted(fired[at], "time"), grouped(wanted[at]))
        });
        Self::new("other-counts", format!("the sequence can fire, but it is not X: {}", differences.join("; ")))
    }

    fn scattered(job: &Job, transition: TransitionId) -> Self {
        let message = format!("the firings of {} are not consecutive", job.subject.name(transition));
        Self { transition: Some(job.named(transition)), ..Self::new("scattered", message) }
    }
}

impl Hindrance {
    fn new(job: &Job, hindrance: lfs_net::Hindrance) -> Self {
        let place = job.named(hindrance.place());
        match hindrance {
            lfs_net::Hindrance::Lacks { needs, has, .. } => Self::Lacks { place, needs, has },
            lfs_net::Hindrance::Inhibited { threshold, has, .. } => Self::Inhibited { place, threshold, has },
            lfs_net::Hindrance::Full { capacity, would_hold, .. } => Self::Full { place, capacity, would_hold },
            lfs_net::Hindrance::Overflow { .. } => Self::Overflow { place },
            _ => Self::Other { place },
        }
    }
}

impl Present for Checked {
    fn outcome(&self) -> Outcome {
        self.legal.map_or(Outcome::Unknown, |legal| if legal { Outcome::Yes } else { Outcome::No })
    }

    fn write(&self, subject: &Subject, text: &mut Text) {
        if self.legal == Some(true) {
            text.verbatim(lfs_formats::write_marking(&self.marking, subject.net));
            text.to(Stream::Remarks).verdict(self.outcome(), &self.headline());
        } else {
            text.verdict(self.outcome(), &self.headline());
        }
        if let Some(reading) = self.reading.as_ref().filter(|reading| !reading.is_empty()) {
            text.words("Reading", &in_short(subject, reading));
        }
        self.write_times(subject, text);
        if self.failure.is_some() {
            text.list("Marking", subject.marking(&self.marking));
        }
    }

    fn annotation(&self, subject: &Subject) -> Annotation {
        let mut annotation = subject.model.annotation();
        annotation.verdict = Some(verdict::caption(self.outcome(), &self.headline(), None));
        annotation.counts.clone_from(&self.wanted);
        annotation.sequence = self.has_result().then(|| self.sequence.clone());
        self.add_chart(subject, &mut annotation);
        annotation
    }

    fn has_result(&self) -> bool {
        self.legal.is_some()
    }
}
