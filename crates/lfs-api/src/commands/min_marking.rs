//! `min-marking`: the fewest tokens on which X fires.

use lfs_draw::{Annotation, Outcome};
use lfs_formats::{parse_places, write_marking, write_sequence};
use lfs_net::{Counts, Marking, PlaceId, Sequence, Stop};
use lfs_query::{MinMarking, SizingError, min_marking};
use serde::Serialize;

use crate::job::Job;
use crate::report::Present;
use crate::text::{Subject, cause, counted, grouped, verdict};
use crate::{Context, Error, Input, Model, Named, Report, Text, Verdict};

/// What to size.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// X; by default the counts stored with the net.
    pub counts: Option<Input>,
    /// Lists of places that keep the net's marking.
    pub pin: Vec<Input>,
    /// Lists of places to size, with all others pinned. It does not go together with `pin`.
    pub only: Vec<Input>,
    /// Each transition's firings must be consecutive.
    pub single_round: bool,
}

/// Finds the marking with the fewest tokens on which X can fire.
pub fn run(model: &Model, request: &Request, context: &Context) -> Result<Report<Minimised>, Error> {
    model.allow_other_markings("min-marking")?;
    let job = Job::new(model, context);
    let counts = job.required_counts(request.counts.as_ref())?;
    let pinned = pinned_places(model, request)?;

    job.begin("looking for fewer tokens");
    let mut options = job.options();
    options.single_round = request.single_round;
    let answer = min_marking(job.net(), &counts, &pinned, &options).map_err(|error| match error {
        SizingError::Solve(error) => job.refused()(error),
        SizingError::Overflow { .. } => Error::new("number-too-large", error),
        _ => Error::new("internal", error),
    })?;
    Ok(job.report(Minimised::new(&job, counts, answer)))
}

fn pinned_places(model: &Model, Request { pin, only, .. }: &Request) -> Result<Vec<PlaceId>, Error> {
    if !pin.is_empty() && !only.is_empty() {
        return Err(Error::new("usage", "--pin and --only do not go together"));
    }
    let (option, inputs) = if only.is_empty() { ("--pin", pin) } else { ("--only", only) };
    let mut listed = vec![false; model.net().places().len()];
    for input in inputs {
        model.parse(option, input, parse_places)?.iter().for_each(|place| listed[place.index()] = true);
    }
    let is_pinned = |place: &PlaceId| if only.is_empty() { listed[place.index()] } else { !listed[place.index()] };
    Ok(model.net().places().filter(is_pinned).collect())
}

/// An X with the smallest marking that was found for it.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Minimised {
    /// X.
    pub counts: Named<Counts>,
    /// Whether X fires on some marking.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// With `found`: the marking.
    #[serde(flatten)]
    pub best: Option<Best>,
    /// A proved bound on the total of any marking on which X fires.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_bound: Option<u128>,
    /// The firings in δ.
    pub length: u128,
    /// δ, an order in which X fires on the marking; empty without one.
    pub sequence: Named<Sequence>,
    /// What δ leaves of X.
    pub remaining: Named<Counts>,
}

/// The smallest marking that was found.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Best {
    /// The marking, pinned places included.
    pub marking: Named<Marking>,
    /// Its total.
    pub tokens: u128,
    /// Whether the total meets the lower bound.
    pub optimal: bool,
    /// What ended the search before they met.
    #[serde(skip)]
    stop: Option<Stop>,
}

impl Minimised {
    fn new(job: &Job, counts: Counts, answer: MinMarking) -> Self {
        let (mut best, mut sequence, mut remaining) = (None, Sequence::new(), counts.clone());
        let (verdict, lower_bound) = match answer {
            MinMarking::Found(sizing) => {
                let (tokens, optimal) = (sizing.marking.total(), sizing.is_optimal());
                best = Some(Best { marking: job.named(sizing.marking), tokens, optimal, stop: sizing.stop });
                (sequence, remaining) = (sizing.sequence, Counts::filled(job.net().transitions().len(), 0));
                (Verdict::Found, Some(sizing.lower_bound))
            }
            MinMarking::Impossible(reason) => {
                let places = job.subject.some_of(&reason.places);
                let message =
                    format!("on any marking, pins, inhibitors or capacities bring every order to a halt on {places}");
                (Verdict::impossible(job, reason.obstacle.name(), message, &reason.places), None)
            }
            MinMarking::Unknown { stop, lower_bound, .. } => (Verdict::unknown(job, stop), Some(lower_bound)),
        };
        let (counts, length, remaining) = (job.named(counts), sequence.length(), job.named(remaining));
        Self { counts, verdict, best, lower_bound, length, sequence: job.named(sequence), remaining }
    }

    fn headline(&self) -> String {
        let tokens = counted(self.best.as_ref().map_or(0, |best| best.tokens), "token");
        match (&self.verdict, self.best.as_ref().and_then(|best| best.stop)) {
            (Verdict::Found, None) => format!("optimal: X fires on {tokens}, and on no fewer"),
            (Verdict::Found, Some(stop)) => format!("found: X fires on {tokens}; fewer may do, but {}", cause(stop)),
            (Verdict::Impossible { reason }, _) => format!("impossible: {}", reason.message),
            (Verdict::Unknown { stopped }, _) => verdict::unknown(**stopped),
        }
    }
}

impl Present for Minimised {
    fn outcome(&self) -> Outcome {
        self.verdict.outcome()
    }

    /// The marking and δ stand whole on a line each, to be copied into `--marking` and `--sequence`.
    fn write(&self, subject: &Subject, text: &mut Text) {
        text.verdict(self.outcome(), &self.headline());
        if let Some(best) = &self.best {
            text.words("Marking", &[write_marking(&best.marking, subject.net)]);
        }
        text.rows("Lower bound", self.lower_bound.map(grouped));
        if self.has_result() {
            text.words("δ", &[write_sequence(&self.sequence, subject.net)]);
        }
    }

    fn annotation(&self, subject: &Subject) -> Annotation {
        let mut annotation = subject.model.annotation();
        annotation.verdict = Some(verdict::caption(self.outcome(), &self.headline(), None));
        annotation.counts = Some(Counts::clone(&self.counts));
        annotation.start = self.best.as_ref().map(|best| Marking::clone(&best.marking));
        annotation.sequence = self.has_result().then(|| Sequence::clone(&self.sequence));
        annotation.reason = self.verdict.blamed().to_vec();
        annotation
    }

    fn has_result(&self) -> bool {
        self.best.is_some()
    }
}
