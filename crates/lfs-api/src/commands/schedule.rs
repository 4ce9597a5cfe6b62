//! `schedule`: when should each firing start, so that all is done soonest, or a cycle repeats fastest?

mod csv;
pub(crate) mod words;

use lfs_draw::{Annotation, Bar, Gantt, Outcome};
use lfs_formats::Wanted;
use lfs_net::{Condition, Counts, Firing, PlaceId, Sequence, Time, TransitionId, replay};
use lfs_query::{Basis, Reachability, choose_counts};
use lfs_schedule::{Goal, Resource, Schedule, ScheduleError};
use serde::Serialize;

use crate::job::Job;
use crate::report::Present;
use crate::text::{Subject, sentence, verdict};
use crate::{Context, Error, Input, Model, Named, Note, Report, Stream, Text, Verdict, reach, solve};

/// If one round of X has no order, up to this many may still have one together.
const MOST_ROUNDS: u64 = 4;
/// The work that may go into learning which places an open target leaves empty: about a tenth of a second's.
const EMPTY_PLACES_EFFORT: u64 = 30_000_000;

/// What to schedule. With neither counts nor a target, X is chosen as `analyze` does.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// Fires exactly this X.
    pub counts: Option<Input>,
    /// Reaches this marking, or any that meets these conditions, by the routes that are quickest.
    pub target: Option<Input>,
    /// How long each transition takes, in place of the file's durations.
    pub durations: Option<Input>,
    /// How long a token must stay on each place, in place of the file's holds.
    pub holds: Option<Input>,
    /// Repeats X for ever, at the shortest period.
    pub cyclic: bool,
}

/// Finds the best schedule that it can within the timeout, or the reason that there is none.
pub fn run(model: &Model, request: &Request, context: &Context) -> Result<Report<Scheduled>, Error> {
    if request.target.is_some() && (request.counts.is_some() || request.cyclic) {
        let other = if request.cyclic { "--cyclic" } else { "--counts" };
        return Err(Error::new("usage", format!("--target cannot go with {other}")));
    }
    let model = &model.timed(request.durations.as_ref(), request.holds.as_ref())?;
    let job = Job::new(model, context);
    let counts = job.given_counts(request.counts.as_ref())?;
    let target = request.target.as_ref().map(|input| model.parse("--target", input, lfs_formats::parse_open_marking));
    let target = target.transpose()?;
    job.begin("searching");
    let mut first = match (counts, &target) {
        (Some(counts), _) => First::of_counts(&job, counts)?,
        (None, Some(target)) => {
            let way = reach::search(&job, target)?;
            First::new(reach::verdict_on(&job, &way.verdict), way.counts, way.sequence, "target")
        }
        (None, None) => First::chosen(&job, request.cyclic)?,
    };
    if request.cyclic {
        first.try_several_rounds(&job)?;
    }
    job.begin("scheduling");
    let advice = target.as_ref().and_then(|target| reach::open_form(&job, target, &first.verdict));
    let conditions;
    let goal = match target {
        None => Goal::Counts,
        Some(Wanted::Exactly(_)) => Goal::Marking,
        Some(Wanted::Meeting(given)) => {
            conditions = first.with_places_that_must_be_empty(&job, given);
            Goal::Meeting(&conditions)
        }
    };
    let schedule = matches!(first.verdict, Verdict::Found).then(|| match request.cyclic {
        true => lfs_schedule::cycle(job.net(), job.start(), &first.sequence, first.rounds, &job.options()),
        false => lfs_schedule::schedule(job.net(), job.start(), &first.sequence, goal, &job.options()),
    });
    let schedule = schedule.transpose().map_err(refused)?;
    if let (Some(schedule), Some(_)) = (&schedule, &request.target) {
        first.counts = Counts::filled(job.net().transitions().len(), 0);
        schedule.firings.iter().for_each(|firing| first.counts[firing.transition] += 1);
    }
    let timetable = schedule.map(|schedule| Timetable::new(&job, schedule)).transpose()?;
    let First { verdict, counts, basis, sequence, .. } = first;
    let counts = job.named(counts);
    let mut report = job.report(Scheduled { counts, basis, verdict, timetable, sequence, advice: advice.clone() });
    report.notes.extend(advice);
    Ok(report)
}

/// The order that a schedule starts from, or why there is none.
struct First {
    verdict: Verdict,
    counts: Counts,
    /// It fires the counts this many times.
    sequence: Sequence,
    rounds: u64,
    basis: &'static str,
}

impl First {
    fn new(verdict: Verdict, counts: Counts, sequence: Sequence, basis: &'static str) -> Self {
        Self { verdict, counts, sequence, rounds: 1, basis }
    }

    fn of_counts(job: &Job, counts: Counts) -> Result<Self, Error> {
        let solution = lfs_solve::solve(job.net(), job.start(), &counts, &job.options()).map_err(job.refused())?;
        Ok(Self::new(solve::verdict_on(job, &counts, &solution.verdict), counts, solution.sequence, "given"))
    }

    /// For a cycle, a tour takes the place of the way to the final marking.
    fn chosen(job: &Job, is_cyclic: bool) -> Result<Self, Error> {
        let mut net = std::borrow::Cow::Borrowed(job.net());
        if is_cyclic && net.final_marking().is_some() {
            net.to_mut().set_final_marking(None)?;
        }
        let mut options = job.options();
        options.budget = job.budget.share(0.5);
        let chosen = choose_counts(&net, job.start(), job.model.stored_counts(), &options).map_err(job.refused())?;
        let verdict = solve::verdict_on(job, &chosen.counts, &chosen.solution.verdict);
        Ok(Self::new(verdict, chosen.counts, chosen.solution.sequence, chosen.basis.name()))
    }

    /// If it is proved that the conditions leave no token where the first order leaves none, adds that to them. The
    /// scheduler's bounds rest on the places that must end empty.
    fn with_places_that_must_be_empty(&self, job: &Job, given: Vec<Condition<PlaceId>>) -> Vec<Condition<PlaceId>> {
        let (Verdict::Found, Ok(end)) = (&self.verdict, replay(job.net(), job.start(), &self.sequence)) else {
            return given;
        };
        let empty: Vec<_> = job.net().places().filter(|&place| end[place] == 0).collect();
        let with = |least, most| [given.as_slice(), &[Condition::new(empty.clone(), least, most)]].concat();
        let mut options = job.options();
        (options.budget, options.effort) = (job.budget.share(0.1), Some(EMPTY_PLACES_EFFORT));
        match lfs_query::reach_meeting(job.net(), job.start(), &with(1, None), &options).map(|way| way.verdict) {
            Ok(Reachability::Impossible(_)) => with(0, Some(0)),
            _ => given,
        }
    }

    /// Rounds that overlap can lend each other tokens.
    fn try_several_rounds(&mut self, job: &Job) -> Result<(), Error> {
        for rounds in (2..=MOST_ROUNDS).filter(|_| self.verdict.reason().is_some()).collect::<Vec<_>>() {
            let counts = self.counts.as_slice().iter().map(|count| count.checked_mul(rounds)).collect();
            let Some(counts) = counts else { break };
            let several = Self::of_counts(job, counts)?;
            if let Verdict::Found = several.verdict {
                (self.verdict, self.sequence, self.rounds) = (several.verdict, several.sequence, rounds);
                break;
            }
        }
        Ok(())
    }
}

fn refused(error: ScheduleError) -> Error {
    let (code, hint) = match error {
        ScheduleError::TooManyFirings { .. } => ("sequence-too-long", "for a long run of equal rounds, use --cyclic"),
        ScheduleError::TooManyTokens { .. } => ("number-too-large", "count in larger lots"),
        ScheduleError::TimeOverflow => ("number-too-large", "round the times, or use a larger unit"),
        ScheduleError::NoReturn { .. } => ("no-cycle", "`lfs-tool invariants` lists counts that do, as T-invariants"),
        ScheduleError::NoShortestPeriod => ("no-shortest-period", "a self-loop with one token makes a machine"),
        _ => ("internal", "this is a bug in lfs-tool: please report it, with the net"),
    };
    Error::new(code, error).with_hint(hint)
}

/// A schedule, or why there is none.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Scheduled {
    /// X: of one round, if it repeats.
    pub counts: Named<Counts>,
    /// Why this X: `given`, `target`, or as for `analyze`.
    pub basis: &'static str,
    /// Whether there is a schedule. It is `found` also if a better one may exist.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// If one was found.
    #[serde(flatten)]
    pub timetable: Option<Timetable>,
    /// The first order, or the longest that falls short of X.
    #[serde(skip)]
    sequence: Sequence,
    #[serde(skip)]
    advice: Option<Note>,
}

/// A legal schedule, and how good it is. A time that is not whole is a string, such as `7/2`.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Timetable {
    /// When the last firing ends, unless the schedule is cyclic.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub makespan: Option<Named<Time>>,
    /// The time for each round of X, if it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<Named<Time>>,
    /// It then fires X this many times, and starts again after as many periods.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounds: Option<u64>,
    /// No schedule has a smaller makespan or period.
    pub lower_bound: Named<Time>,
    /// Whether this one meets the bound.
    pub optimal: bool,
    /// The unit of all times, if the net names one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
    /// Every firing, by start. Those that start together stand in a legal order.
    pub schedule: Vec<Entry>,
    /// The machines, pools and buffers that it uses, the busiest first.
    pub resources: Vec<Load>,
    /// Indices into `schedule` of firings that each wait for the one before: from time 0 to the makespan, or around a
    /// cycle that sets the period.
    pub critical: Vec<usize>,
    #[serde(skip)]
    found: Schedule,
}

/// One firing of a schedule.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Entry {
    /// What fires.
    pub transition: Named<TransitionId>,
    /// When it takes its tokens.
    pub start: Named<Time>,
    /// When it gives its own.
    pub end: Named<Time>,
}

/// How busy a resource is.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Load {
    /// The place whose tokens, or whose room, firings borrow.
    pub place: Named<PlaceId>,
    /// How many it has.
    pub units: u64,
    /// The share of the time, from 0 to 1, for which a unit is in use on average.
    pub load: f64,
}

impl Timetable {
    fn new(job: &Job, found: Schedule) -> Result<Self, Error> {
        let entry = |&Firing { transition, start }| {
            let end = start.checked_add(job.net().duration(transition)).ok_or(ScheduleError::TimeOverflow)?;
            Ok(Entry { transition: job.named(transition), start: job.named(start), end: job.named(end) })
        };
        let loads =
            found.resources.iter().map(|it| Load { place: job.named(it.place), units: it.units, load: it.load });
        let mut resources: Vec<_> = loads.collect();
        resources.sort_by(|one, other| other.load.total_cmp(&one.load));
        Ok(Self {
            makespan: found.rounds.is_none().then(|| job.named(found.length)),
            period: found.rounds.map(|_| job.named(found.length)),
            rounds: found.rounds,
            lower_bound: job.named(found.lower_bound),
            optimal: found.is_optimal(),
            unit: job.net().time_unit().map(str::to_owned),
            schedule: found.firings.iter().map(entry).collect::<Result<_, _>>().map_err(refused)?,
            resources,
            critical: found.critical.iter().map(|critical| critical.firing).collect(),
            found,
        })
    }
}

/// The chart of a legal schedule, with its resources as lanes.
pub(crate) fn chart(firings: &[Firing], beat: Option<Time>, resources: &[Resource]) -> Gantt {
    let mut gantt = Gantt::new(firings.to_vec(), beat);
    for resource in resources {
        let bars = resource.bookings.iter().map(|booking| Bar::new(booking.firing, booking.until, booking.units));
        gantt.add_lane(resource.place, resource.load, bars.collect());
    }
    gantt
}

impl Present for Scheduled {
    fn outcome(&self) -> Outcome {
        self.verdict.outcome()
    }

    fn write(&self, subject: &Subject, text: &mut Text) {
        if let Some(Timetable { found, .. }) = &self.timetable {
            text.verbatim(lfs_formats::write_schedule(&words::written(found), subject.net));
        }
        text.to(Stream::Remarks).verdict(self.outcome(), &self.headline(subject));
        text.rows("Why", self.verdict.why());
        if ![Basis::Stored.name(), "given"].contains(&self.basis) && (self.has_result() || self.basis != "target") {
            text.list("X", subject.counts(&self.counts));
        }
        if let Some(timetable) = &self.timetable {
            timetable.explain(subject, text);
        }
        text.rows("Note", self.advice.as_ref().map(|note| &note.message));
        text.rows("Times", subject.model.notes_on_times().map(|note| note.message));
    }

    fn annotation(&self, subject: &Subject) -> Annotation {
        let mut annotation = subject.model.annotation();
        annotation.verdict = Some(verdict::caption(self.outcome(), &self.headline(subject), self.verdict.why()));
        annotation.reason = self.verdict.blamed().to_vec();
        if let Some(timetable) = &self.timetable {
            let mut gantt = chart(&timetable.found.firings, timetable.found.beat(), &timetable.found.resources);
            gantt.critical.clone_from(&timetable.critical);
            annotation.set_schedule(subject.net, &gantt);
            annotation.notes.extend(timetable.bottleneck(subject).map(|why| format!("Bottleneck: {why}.")));
        } else if self.basis != "target" {
            annotation.sequence = Some(self.sequence.clone());
        }
        annotation.counts = (self.basis != "target" && !self.has_result()).then(|| Counts::clone(&self.counts));
        annotation.notes.extend(subject.model.notes_on_times().map(|note| sentence(&note.message)));
        annotation
    }

    fn has_result(&self) -> bool {
        self.timetable.is_some()
    }

    fn csv(&self, subject: &Subject) -> Option<String> {
        self.timetable.as_ref().map(|timetable| csv::table(subject.net, timetable))
    }
}
