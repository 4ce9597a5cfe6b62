//! `invariants`: the minimal T- and P-invariants.

use std::thread;

use lfs_draw::{Annotation, Outcome};
use lfs_linear::{Invariant, Invariants, Weight, p_invariants, t_invariants};
use lfs_net::{Budget, NodeId, PlaceId, Stop, TransitionId};
use serde::Serialize;

use crate::job::Job;
use crate::report::Present;
use crate::text::{Subject, cause, counted, first_few, sentence};
use crate::{Context, Error, Model, Named, Report, Stream, Text};

/// A list that has grown for the whole timeout needs the rest of it to be printed.
const LISTING: f64 = 0.9;
/// The invariants of each kind that `analyze` spells out.
const IN_BRIEF: usize = 2;
/// The invariants of each kind that a picture marks. They are called X and Y there, since T1 and P1 are nodes' names.
const DRAWN: usize = 6;
const T: (char, &str) = ('T', "firings that lead back to the start");
const P: (char, &str) = ('P', "token sums that no firing changes");

/// What to list.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// One kind; by default both.
    pub only: Option<Kind>,
    /// The most of each kind, 100,000 by default; 0 for all.
    pub limit: usize,
}

impl Default for Request {
    fn default() -> Self {
        Self { only: None, limit: 100_000 }
    }
}

/// A kind of invariant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Firing counts that lead back to the start.
    T,
    /// Weighted sums of tokens that no firing changes.
    P,
}

/// Lists the minimal invariants.
pub fn run(model: &Model, request: &Request, context: &Context) -> Result<Report<Listing>, Error> {
    let job = Job::new(model, context);
    job.begin("listing invariants");
    let (net, budget) = (job.net(), job.budget.share(LISTING));
    let limit = if request.limit == 0 { usize::MAX } else { request.limit };
    let lists = match request.only {
        Some(Kind::T) => Lists::new(&job, Some(t_invariants(net, limit, &budget)), None),
        Some(Kind::P) => Lists::new(&job, None, Some(p_invariants(net, limit, &budget))),
        None => Lists::both(&job, limit, &budget),
    };
    let stopped = lists.t_stop.or(lists.p_stop).map(|stop| job.named(stop));
    Ok(job.report(Listing { lists, stopped }))
}

/// Invariants, and what cut them short.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Listing {
    /// The invariants.
    #[serde(flatten)]
    pub lists: Lists,
    /// Why they are not complete.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stopped: Option<Named<Stop>>,
}

/// The invariants of the kinds that were asked for.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Lists {
    /// Firing counts that lead back to the start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub t_invariants: Option<Named<Vec<Invariant<TransitionId>>>>,
    /// Weighted sums of tokens that no firing changes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub p_invariants: Option<Named<Vec<Invariant<PlaceId>>>>,
    /// False if a limit or the timeout cut a list short.
    pub complete: bool,
    #[serde(skip)]
    t_stop: Option<Stop>,
    #[serde(skip)]
    p_stop: Option<Stop>,
}

impl Lists {
    fn new(job: &Job, t: Option<Invariants<TransitionId>>, p: Option<Invariants<PlaceId>>) -> Self {
        let (t_stop, p_stop) = (t.as_ref().and_then(|t| t.stop), p.as_ref().and_then(|p| p.stop));
        let (t_invariants, p_invariants) = (t.map(|t| job.named(t.list)), p.map(|p| job.named(p.list)));
        Self { t_invariants, p_invariants, complete: t_stop.is_none() && p_stop.is_none(), t_stop, p_stop }
    }

    /// Neither kind can take all the time from the other: they run side by side, or else the first gets half.
    pub(crate) fn both(job: &Job, limit: usize, budget: &Budget) -> Self {
        let net = job.net();
        let (t, p) = thread::scope(|scope| {
            let list_p = || p_invariants(net, limit, budget);
            match (job.context.threads > 1).then(|| thread::Builder::new().spawn_scoped(scope, list_p)) {
                Some(Ok(beside)) => {
                    let t = t_invariants(net, limit, budget);
                    (t, beside.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                }
                _ => (t_invariants(net, limit, &budget.share(0.5)), list_p()),
            }
        });
        Self::new(job, Some(t), Some(p))
    }

    /// How many there are of each kind, and the shortest few.
    pub(crate) fn write_in_brief(&self, subject: &Subject, text: &mut Text) {
        let sum = |invariant: &_| sum_in_brief(subject, invariant);
        let counts = |invariant: &_| counts_in_brief(subject, invariant);
        let p = self.p_invariants.iter().flat_map(|p| in_brief(p, self.p_stop, P, sum));
        let t = self.t_invariants.iter().flat_map(|t| in_brief(t, self.t_stop, T, counts));
        text.rows("Invariants", p.chain(t));
    }
}

impl Present for Listing {
    fn outcome(&self) -> Outcome {
        if self.lists.complete { Outcome::Yes } else { Outcome::Unknown }
    }

    /// Headlines are remarks, so that each line of the result is an invariant. `--counts` takes a T-invariant's line.
    fn write(&self, subject: &Subject, text: &mut Text) {
        if let Some(list) = &self.lists.t_invariants {
            text.to(Stream::Remarks).verbatim(headline(list.len(), self.lists.t_stop, T));
            for invariant in list.iter() {
                let counts = invariant.terms().iter().map(|(at, count)| format!("{}={count}", subject.names.get(*at)));
                text.to(Stream::Result).verbatim(counts.collect::<Vec<_>>().join(","));
            }
        }
        if let Some(list) = &self.lists.p_invariants {
            text.to(Stream::Remarks).verbatim(headline(list.len(), self.lists.p_stop, P));
            for invariant in list.iter() {
                let terms = invariant.terms().iter().map(|(at, weight)| term(&subject.names.get(*at), weight));
                let sum = terms.collect::<Vec<_>>().join(" + ");
                text.to(Stream::Result).verbatim(format!("{sum} = {}", invariant.weigh(subject.start())));
            }
        }
        if let Some(stop) = &self.stopped {
            let warning = format!("the list is not complete: {}; see --limit and --timeout", cause(**stop));
            text.to(Stream::Remarks).warning(&warning);
        }
    }

    fn annotation(&self, subject: &Subject) -> Annotation {
        let mut annotation = subject.model.annotation();
        let (t, p) = (&self.lists.t_invariants, &self.lists.p_invariants);
        let t =
            t.iter().map(|list| draw(list, self.lists.t_stop, T, |it| counts_in_brief(subject, it), &mut annotation));
        let t: Vec<_> = t.collect();
        let p = p.iter().map(|list| draw(list, self.lists.p_stop, P, |it| sum_in_brief(subject, it), &mut annotation));
        let found = t.into_iter().chain(p).collect::<Vec<_>>().join("; ");
        annotation.verdict = Some(lfs_draw::Verdict::new(self.outcome(), sentence(&found)));
        if !annotation.tags.is_empty() {
            annotation
                .notes
                .push("A node bears the invariants that it is in, with its weight if that is over 1.".into());
        }
        annotation
    }
}

/// Tags the nodes of the first invariants, and spells those out in notes. Returns the headline.
fn draw<Id: Copy + Into<NodeId>>(
    list: &[Invariant<Id>],
    stop: Option<Stop>,
    kind: (char, &str),
    spell: impl Fn(&Invariant<Id>) -> String,
    annotation: &mut Annotation,
) -> String {
    for (number, invariant) in (1..=DRAWN).zip(list) {
        let name = format!("{}{number}", if kind == T { 'X' } else { 'Y' });
        let tag = |weight: &Weight| if weight.to_u64() == Some(1) { name.clone() } else { format!("{name}×{weight}") };
        annotation.tags.extend(invariant.terms().iter().map(|(node, weight)| ((*node).into(), tag(weight))));
        annotation.notes.push(format!("{}-invariant {name}: {}", kind.0, spell(invariant)));
    }
    let part = (list.len() > DRAWN).then(|| format!(", of which the first {DRAWN} are marked"));
    headline(list.len(), stop, kind) + &part.unwrap_or_default()
}

fn sum_in_brief(subject: &Subject, invariant: &Invariant<PlaceId>) -> String {
    let terms = first_few(invariant.terms().iter(), 50, |(place, weight)| term(&subject.name(*place), weight));
    format!("{} = {}", terms.join(" + "), invariant.weigh(subject.start()))
}

fn counts_in_brief(subject: &Subject, invariant: &Invariant<TransitionId>) -> String {
    first_few(invariant.terms().iter(), 50, |(id, count)| format!("{}={count}", subject.name(*id))).join(", ")
}

fn headline(found: usize, stop: Option<Stop>, (kind, meaning): (char, &str)) -> String {
    let number = counted(found, &format!("{kind}-invariant"));
    match (found == 0, stop) {
        (true, None) => format!("no {kind}-invariants"),
        (true, Some(stop)) => format!("no {kind}-invariants were found before {}", cause(stop)),
        (false, None) => format!("{number} ({meaning})"),
        (false, Some(_)) => format!("at least {number} ({meaning})"),
    }
}

/// The headline, and the few shortest invariants under it.
fn in_brief<Id>(
    list: &[Invariant<Id>],
    stop: Option<Stop>,
    kind: (char, &str),
    spell: impl Fn(&Invariant<Id>) -> String,
) -> Vec<String> {
    let mut all: Vec<_> = list.iter().collect();
    // One of a single node says little, and those that are cut short may look alike.
    all.sort_by_key(|invariant| (invariant.terms().len() == 1, invariant.terms().len()));
    let mut lines: Vec<_> = all.iter().take(IN_BRIEF).map(|invariant| format!("  {}", spell(invariant))).collect();
    lines.dedup();
    let examples = if all.len() > lines.len() { ", such as" } else { "" };
    std::iter::once(headline(list.len(), stop, kind) + examples).chain(lines).collect()
}

fn term(place: &str, weight: &Weight) -> String {
    if weight.to_u64() == Some(1) { place.to_owned() } else { format!("{weight}*{place}") }
}
