//! `behaviour`: can the net deadlock, is it live, bounded or sound?

mod words;

use lfs_draw::{Annotation, Outcome};
use lfs_net::{Class, Marking, Membership, PlaceId, Sequence, Stop, TransitionId};
pub use lfs_query::Property;
use lfs_query::{Behaviour, Finding, Technique};
use lfs_solve::Options;
use serde::Serialize;

use self::words::Words;
use crate::job::Job;
use crate::named::Digits;
use crate::report::Present;
use crate::text::Subject;
use crate::{Context, Error, Model, Named, Report, Text};

/// What to decide.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// The properties; if empty, all that apply to the net.
    pub only: Vec<Property>,
    /// Properties that are decided too, and whose failure makes the outcome a "no".
    pub require: Vec<Property>,
}

/// Decides each property, with a witness where it fails.
pub fn run(model: &Model, request: &Request, context: &Context) -> Result<Report<Examined>, Error> {
    let job = Job::new(model, context);
    let named = [request.only.as_slice(), &request.require].concat();
    named.iter().try_for_each(|&property| check_that_it_applies(&job, property))?;
    let mut asked = if request.only.is_empty() { Property::ALL.to_vec() } else { named.clone() };
    // The report tells a deadlock from an end, so these two go together.
    let stopping = [Property::DeadlockFree, Property::StopsOnlyAtEnd];
    if stopping.iter().any(|property| asked.contains(property)) {
        asked.extend(stopping);
    }
    job.begin("exploring");
    let examined = Examined::new(&job, &asked, &job.options())?;
    Ok(job.report(Examined { named, required: request.require.clone(), ..examined }))
}

fn check_that_it_applies(job: &Job, property: Property) -> Result<(), Error> {
    if property == Property::Sound
        && let Membership::Missed(breach) = Class::WorkflowNet.check(job.net(), &lfs_net::Budget::unlimited())
    {
        let why = breach.describe(|node| job.subject.name(node));
        return Err(Error::new("usage", format!("only a workflow net can be sound, and this is none: {why}")));
    }
    if property == Property::Sound {
        job.model.allow_soundness()?;
    }
    if property == Property::StopsOnlyAtEnd && lfs_query::end_of(job.net(), job.start()).is_none() {
        let message =
            "the net has no end: it has no final marking, and is no workflow net with its tokens at the start";
        return Err(Error::new("usage", message).with_hint("ask for deadlock_free"));
    }
    Ok(())
}

/// What is known of a net's behaviour.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Examined {
    /// Each property that was asked for and applies to the net, by its name.
    #[serde(serialize_with = "crate::json::object")]
    #[cfg_attr(test, schemars(with = "std::collections::BTreeMap<String, Judgement>"))]
    pub behaviour: Vec<(&'static str, Judgement)>,
    /// The number of reachable markings, if they were counted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub markings: Option<Named<Digits>>,
    /// The most tokens that each place ever holds, if the markings were counted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bounds: Option<Named<Marking>>,
    #[serde(skip)]
    found: Behaviour,
    #[serde(skip)]
    named: Vec<Property>,
    #[serde(skip)]
    required: Vec<Property>,
}

/// What is known of one property.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Judgement {
    /// Null if it was left open.
    pub holds: Option<bool>,
    /// What decided it, such as `enumeration`.
    pub method: Option<&'static str>,
    /// If the method is `implied`: the property that it follows from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub implied_by: Option<&'static str>,
    /// Why it was left open.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Named<Stop>>,
    /// The way to a marking at which it fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sequence: Option<Named<Sequence>>,
    /// The marking after `sequence`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub marking: Option<Named<Marking>>,
    /// Firings that can follow `sequence` for ever, and raise `places`.
    #[serde(rename = "loop", skip_serializing_if = "Option::is_none")]
    pub repeated: Option<Named<Sequence>>,
    /// Transitions that can never fire, or never after `sequence`. There may be others.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transitions: Option<Named<Vec<TransitionId>>>,
    /// The places that hold several tokens after `sequence`, or that `loop` raises.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub places: Option<Named<Vec<PlaceId>>>,
    /// Within `deadlock_free`, for a net that has an end: whether every other reachable marking enables a transition.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stops_only_at_end: Option<Box<Judgement>>,
}

impl Judgement {
    fn new(job: &Job, finding: &Finding) -> Self {
        let mut judgement = Self { holds: finding.holds(), ..Self::default() };
        match finding {
            Finding::Open(stop) => judgement.stopped = Some(job.named(*stop)),
            Finding::Holds(technique) => {
                judgement.method = Some(technique.name());
                judgement.implied_by = if let Technique::Implied(by) = technique { Some(by.key()) } else { None };
            }
            Finding::Fails(technique, witness) => {
                judgement.method = Some(technique.name());
                judgement.sequence = witness.sequence.clone().map(|sequence| job.named(sequence));
                judgement.marking = witness.sequence.is_some().then(|| job.named(witness.marking.clone()));
                judgement.repeated = witness.repeated.clone().map(|repeated| job.named(repeated));
                judgement.transitions =
                    (!witness.transitions.is_empty()).then(|| job.named(witness.transitions.clone()));
                judgement.places = (!witness.places.is_empty()).then(|| job.named(witness.places.clone()));
            }
        }
        judgement
    }
}

impl Examined {
    pub(crate) fn new(job: &Job, asked: &[Property], options: &Options) -> Result<Self, Error> {
        let is_allowed = |property: &Property| *property != Property::Sound || job.model.allow_soundness().is_ok();
        let asked: Vec<_> = asked.iter().copied().filter(is_allowed).collect();
        let found = lfs_query::behaviour(job.net(), job.start(), &asked, options).map_err(job.refused())?;
        let judge = |(property, finding): &(Property, Finding)| {
            let at_end = found.get(Property::StopsOnlyAtEnd).filter(|_| *property == Property::DeadlockFree);
            let stops_only_at_end = at_end.map(|finding| Box::new(Judgement::new(job, finding)));
            (property.key(), Judgement { stops_only_at_end, ..Judgement::new(job, finding) })
        };
        let own = found.findings.iter().filter(|(property, _)| *property != Property::StopsOnlyAtEnd);
        Ok(Self {
            behaviour: own.map(judge).collect(),
            markings: found.census.as_ref().map(|census| job.named(Digits(census.markings.clone()))),
            bounds: found.census.as_ref().map(|census| job.named(census.bounds.clone())),
            found,
            named: Vec::new(),
            required: Vec::new(),
        })
    }

    /// Whether `property` holds; none if it is open, was not asked for, or does not apply.
    pub fn holds(&self, property: Property) -> Option<bool> {
        self.found.get(property)?.holds()
    }

    /// The rows that lead the report of `analyze`.
    pub(crate) fn write_in_brief(&self, subject: &Subject, text: &mut Text) {
        Words::new(subject, &self.found).write_in_brief(text);
    }

    /// A picture of a run that shows the net unsound, deadlocked or unbounded, if it is one of these.
    pub(crate) fn alarm(&self, subject: &Subject) -> Option<Annotation> {
        let words = Words::new(subject, &self.found);
        words.alarms().find_map(|property| words.annotation(property))
    }
}

impl Present for Examined {
    fn outcome(&self) -> Outcome {
        let counts = |property: &Property| *property != Property::StopsOnlyAtEnd || self.named.contains(property);
        if self.required.iter().any(|&property| self.holds(property) == Some(false)) {
            Outcome::No
        } else if self.found.findings.iter().any(|(property, finding)| counts(property) && finding.holds().is_none()) {
            Outcome::Unknown
        } else {
            Outcome::Yes
        }
    }

    fn write(&self, subject: &Subject, text: &mut Text) {
        text.heading(&subject.heading());
        Words::new(subject, &self.found).write(text);
        let failed = self.required.iter().filter(|&&property| self.holds(property) == Some(false));
        let failed: Vec<&str> = failed.map(|property| property.key()).collect();
        if !failed.is_empty() {
            text.verdict(Outcome::No, &format!("required, but false: {}", failed.join(", ")));
        }
    }

    fn annotation(&self, subject: &Subject) -> Annotation {
        let words = Words::new(subject, &self.found);
        let mut shown = self.required.iter().chain(&self.named).copied().chain(words.alarms()).chain(words.flaws());
        shown.find_map(|property| words.annotation(property)).unwrap_or_else(|| words.all_clear())
    }

    fn has_result(&self) -> bool {
        self.behaviour.iter().any(|(_, judgement)| judgement.sequence.is_some())
    }
}
