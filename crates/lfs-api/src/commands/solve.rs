//! `solve`: in which order can X fire?

mod orders;

use lfs_draw::{Annotation, Outcome};
use lfs_formats::{Wanted, write_sequence, write_sequences};
use lfs_net::{Condition, Counts, Sequence, Stop, TransitionId, replay};
use lfs_solve::{Method, Options, Solution};
use serde::Serialize;

pub use self::orders::Orders;
use crate::job::Job;
use crate::report::Present;
use crate::text::firing::Halt;
use crate::text::{Subject, counted, grouped, verdict};
use crate::{Bounds, Context, Error, Input, Model, Named, Reason, Report, Stream, Text, Verdict};

/// What to solve.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// X, or conditions on it such as `ship>=3`; by default the counts stored with the net.
    pub counts: Option<Input>,
    /// Lists up to so many different orders of X; 0 for all.
    pub orders: Option<usize>,
    /// How to decide it.
    pub solver: Solver,
    /// With `impossible`, also makes a certificate, which the report gives as [`Format::Proof`](crate::Format::Proof).
    pub proof: bool,
    /// Reports what each strategy of the search has done.
    pub stats: bool,
    /// The [strategies](crate::STRATEGIES) to do without, so that their worth can be measured.
    pub without: Vec<String>,
}

impl Request {
    /// The first option that makes sense for one X only.
    fn needs_whole_counts(&self) -> Option<&'static str> {
        let Solver { method, single_round, explain, longest, .. } = self.solver;
        let options = [
            (self.proof, "--proof"),
            (method != Method::Auto, "--method"),
            (single_round, "--single-round"),
            (explain, "--explain"),
            (longest, "--longest"),
        ];
        options.into_iter().find_map(|(is_set, option)| is_set.then_some(option))
    }
}

/// How to decide one X. `analyze` takes the same.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Solver {
    /// The method. One that does not apply is an error.
    pub method: Method,
    /// Each transition's firings must be consecutive.
    pub single_round: bool,
    /// Takes it on trust that no firing disables another transition.
    pub assume_persistent: bool,
    /// Runs YWLFS, and reports each candidate's effect at each step.
    pub explain: bool,
    /// If X cannot fire, spends the time that is left on the longest sequence within X.
    pub longest: bool,
}

impl Solver {
    pub(crate) fn options(&self, job: &Job) -> Options {
        let mut options = job.options();
        options.method = self.method;
        options.single_round = self.single_round;
        options.assume_persistent = self.assume_persistent;
        options.explain = self.explain;
        options.longest = self.longest;
        options
    }
}

/// Finds an order in which X can fire, or the reason that there is none.
pub fn run(model: &Model, request: &Request, context: &Context) -> Result<Report<Solved>, Error> {
    let job = Job::new(model, context);
    let wanted = match &request.counts {
        Some(input) => model.parse("--counts", input, lfs_formats::parse_open_counts)?,
        None => Wanted::Exactly(job.stored_counts()?),
    };
    if let (Wanted::Meeting(_), Some(option)) = (&wanted, request.needs_whole_counts()) {
        return Err(Error::new("usage", format!("{option} needs a count for each transition, not conditions"))
            .with_hint("solve without it first, and then give the X that was found"));
    }
    job.begin("searching");
    let mut options = request.solver.options(&job);
    (options.certify, options.without) = (request.proof, request.without.clone());
    let mut solved = match wanted {
        Wanted::Meeting(conditions) => Solved::meeting(&job, &conditions, &options)?,
        Wanted::Exactly(counts) => {
            let solution = lfs_solve::solve(job.net(), job.start(), &counts, &options).map_err(job.refused())?;
            Solved::new(&job, &request.solver, counts, solution)
        }
    };
    solved.orders = request.orders.map(|most| Orders::of(&job, &solved, most, &options)).transpose()?;
    solved.certified = request.proof.then_some(solved.certificate.is_some());
    solved.statistics = request.stats.then(|| options.statistics.counters().into_iter().map(Counters::from).collect());
    Ok(job.report(solved))
}

/// An X with its verdict.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Solved {
    /// X. With conditions, it is the one that was found, and else empty.
    pub counts: Named<Counts>,
    /// The conditions, if X was open.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conditions: Option<Vec<Bounds>>,
    /// Whether X can fire.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// The method that gave the verdict.
    pub method: Named<Method>,
    /// The firings in δ.
    pub length: u128,
    /// δ. It is always legal; short of `found`, it is the longest met that stays within X.
    pub sequence: Named<Sequence>,
    /// What δ leaves of X.
    pub remaining: Named<Counts>,
    /// Whether no legal sequence within X is longer.
    pub proved_longest: bool,
    /// With `orders`: the orders of X.
    #[serde(flatten)]
    pub orders: Option<Orders>,
    /// With `explain`: each firing of YWLFS.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<Vec<Choice>>,
    /// With `proof`: whether there is a certificate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certified: Option<bool>,
    /// With `stats`: what each strategy that ran has done.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub statistics: Option<Vec<Counters>>,
    #[serde(skip)]
    certificate: Option<String>,
    #[serde(skip)]
    solver: Solver,
}

/// The totals of one strategy. With several threads they differ from run to run.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Counters {
    /// Its name.
    pub strategy: &'static str,
    /// Roughly, its visits to an arc.
    pub work: u64,
    /// Its own steps.
    pub steps: u64,
    /// What those are, such as `conflicts`.
    pub unit: &'static str,
    /// How often it came to an answer, over all parts of the instance.
    pub answers: u64,
}

impl From<lfs_solve::Counters> for Counters {
    fn from(lfs_solve::Counters { strategy, work, steps, unit, answers, .. }: lfs_solve::Counters) -> Self {
        Self { strategy, work, steps, unit, answers }
    }
}

/// One firing of YWLFS.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Choice {
    /// The transition that fired.
    pub fired: Named<TransitionId>,
    /// The paper's `effect` of each transition that could have.
    pub effects: Named<Box<[(TransitionId, f64)]>>,
}

impl Solved {
    pub(crate) fn search(job: &Job, solver: &Solver, counts: Counts) -> Result<Self, Error> {
        let solution =
            lfs_solve::solve(job.net(), job.start(), &counts, &solver.options(job)).map_err(job.refused())?;
        Ok(Self::new(job, solver, counts, solution))
    }

    /// Chooses an X that meets the conditions and can fire.
    fn meeting(job: &Job, conditions: &[Condition<TransitionId>], options: &Options) -> Result<Self, Error> {
        let way = lfs_query::fire_meeting(job.net(), job.start(), conditions, options).map_err(job.refused())?;
        let mut solved = Self::new(job, &Solver::default(), way.counts, Solution::found(job.net(), way.sequence));
        solved.verdict = Verdict::of_reach(job, &way.verdict, verdict::barrier_to_counts);
        solved.proved_longest = way.verdict == lfs_query::Reachability::Found;
        solved.conditions = Some(Bounds::of(job, conditions));
        Ok(solved)
    }

    pub(crate) fn new(job: &Job, solver: &Solver, counts: Counts, solution: Solution) -> Self {
        let choice = |choice: lfs_solve::Choice| Choice {
            fired: job.named(choice.fired),
            effects: job.named(choice.effects.into_boxed_slice()),
        };
        Self {
            verdict: verdict_on(job, &counts, &solution.verdict),
            counts: job.named(counts),
            conditions: None,
            orders: None,
            method: job.named(solution.method),
            length: solution.sequence.length(),
            sequence: job.named(solution.sequence),
            remaining: job.named(solution.remaining),
            proved_longest: solution.proved_longest,
            steps: solver.explain.then(|| solution.choices.into_iter().map(choice).collect()),
            certified: None,
            statistics: None,
            certificate: solution.certificate,
            solver: solver.clone(),
        }
    }

    /// The verdict and its reason.
    pub(crate) fn write_verdict(&self, text: &mut Text) {
        text.verdict(self.outcome(), &self.headline());
        text.rows("Why", self.verdict.why());
    }

    /// For a δ that is short of X: how long it is, and what starves at its end.
    pub(crate) fn write_halt(&self, subject: &Subject, text: &mut Text) {
        let quality = match self.verdict {
            Verdict::Found => return,
            _ if self.conditions.is_some() => return,
            _ if self.proved_longest => "no legal sequence within X is longer",
            Verdict::Impossible { .. } if !self.solver.longest => "a longer one may exist, and --longest looks for it",
            _ => "the longest that was met, and a longer one may exist",
        };
        let share = format!("{} of {}", grouped(self.length), counted(self.counts.total(), "firing"));
        text.row("Longest", &format!("δ has {share}; {quality}"));
        // Only the marking at the end is wanted here: the solver has had δ checked.
        if let Ok(marking) = &replay(subject.net, subject.start(), &self.sequence) {
            let (reason, single_round) = (self.verdict.blamed(), self.solver.single_round);
            text.rows("After δ", Halt { marking, remaining: &self.remaining, reason, single_round }.starving(subject));
        }
    }

    /// A line for each of YWLFS's firings.
    pub(crate) fn choices(&self, subject: &Subject) -> impl Iterator<Item = String> {
        self.steps.iter().flatten().zip(1..).map(|(Choice { fired, effects }, number): (_, u64)| {
            let effect = |&(candidate, effect): &(_, f64)| {
                format!("effect({}) = {}", subject.name(candidate), (effect * 1e4).round() / 1e4)
            };
            let effects: Vec<_> = effects.iter().map(effect).collect();
            format!("{number}. fire {}: {}", subject.name(**fired), effects.join(", "))
        })
    }

    /// Whether a certificate was made, and what the strategies did, if that was asked.
    fn write_extras(&self, text: &mut Text) {
        let proof = self.certified.map(|is_certified| match self.verdict {
            _ if is_certified => "a certificate was made; `lfs-tool check` with --counts and --proof judges it",
            Verdict::Impossible { .. } => "none was made, as it needs more time or memory",
            _ => "none was made, as only the verdict `impossible` has one",
        });
        text.rows("Proof", proof);
        let line = |Counters { strategy, work, steps, unit, answers }: &Counters| {
            format!("{strategy}: work {}, {unit} {}, answers {}", grouped(*work), grouped(*steps), grouped(*answers))
        };
        match self.statistics.as_deref() {
            Some([]) => text.row("Strategies", "none was needed"),
            all => text.rows("Strategies", all.into_iter().flatten().map(line)),
        }
    }

    fn headline(&self) -> String {
        let manner = if self.solver.single_round { " with each transition's firings in a row" } else { "" };
        match &self.verdict {
            Verdict::Found => format!(
                "found: the order δ fires all of the counts X{manner} ({})",
                counted(self.counts.total(), "firing")
            ),
            Verdict::Impossible { .. } if self.conditions.is_some() => {
                "impossible: no legal sequence has counts that meet the conditions".to_owned()
            }
            Verdict::Impossible { .. } => format!("impossible: no order fires all of the counts X{manner}"),
            Verdict::Unknown { stopped } if **stopped == Stop::Stuck && *self.method == Method::Ywlfs => {
                "unknown: YWLFS got stuck, which proves nothing; the default method decides".to_owned()
            }
            Verdict::Unknown { stopped } => verdict::unknown(**stopped),
        }
    }
}

/// The solver's verdict on `counts`, with its reason in words.
pub(crate) fn verdict_on(job: &Job, counts: &Counts, verdict: &lfs_solve::Verdict) -> Verdict {
    match verdict {
        lfs_solve::Verdict::Found => Verdict::Found,
        lfs_solve::Verdict::Unknown(stop) => Verdict::unknown(job, *stop),
        lfs_solve::Verdict::Impossible(proof) => {
            let message = verdict::reason(&job.subject, job.start(), counts, proof);
            let reason = Reason::new(job, proof.obstacle.name(), message, &proof.places);
            Verdict::Impossible { reason: Reason { assumes_persistence: proof.assumes_persistence, ..reason } }
        }
    }
}

impl Present for Solved {
    fn outcome(&self) -> Outcome {
        self.verdict.outcome()
    }

    fn write(&self, subject: &Subject, text: &mut Text) {
        // As comments, so that `check` still reads the whole.
        self.choices(subject).for_each(|line| text.verbatim(format!("# {line}")));
        match &self.orders {
            Some(orders) if !orders.sequences.is_empty() => {
                text.verbatim(write_sequences(&orders.sequences, subject.net))
            }
            _ => text.verbatim(write_sequence(&self.sequence, subject.net)),
        }
        self.write_verdict(text.to(Stream::Remarks));
        text.row("Method", &verdict::method(*self.method));
        if let Some(conditions) = &self.conditions {
            text.list("Asked for", Bounds::in_words(subject, conditions));
            text.list("X", if self.outcome() == Outcome::Yes { subject.counts(&self.counts) } else { Vec::new() });
        }
        text.rows("Orders", self.orders.as_ref().and_then(Orders::summary));
        self.write_halt(subject, text);
        self.write_extras(text);
    }

    fn certificate(&self) -> Option<&str> {
        self.certificate.as_deref()
    }

    fn annotation(&self, subject: &Subject) -> Annotation {
        let mut annotation = subject.model.annotation();
        annotation.verdict = Some(verdict::caption(self.outcome(), &self.headline(), self.verdict.why()));
        annotation.counts = Some(Counts::clone(&self.counts));
        annotation.sequence = Some(Sequence::clone(&self.sequence));
        annotation.reason = self.verdict.blamed().to_vec();
        annotation
    }
}
