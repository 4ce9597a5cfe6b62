//! The way of an instance: compile, decide, tidy the evidence, translate it back, and have it checked.

use lfs_internal::Meter;
use lfs_net::{Counts, Hindrance, Marking, Net, Sequence, replay};

use crate::certificate::Refutation;
use crate::compile::{Origins, compile};
use crate::dispatch::{self, Dispatched};
use crate::instance::Instance;
use crate::outcome::{Outcome, Status};
use crate::{Choice, Method, Options, Reason, Solution, SolveError, Verdict, auto, longest, shrink};

/// Looks for an order in which `counts` can fire from `start`.
///
/// The sequence in the answer has been replayed by [`lfs_net::replay`].
pub fn solve(net: &Net, start: &Marking, counts: &Counts, options: &Options) -> Result<Solution, SolveError> {
    net.check_marking(start)?;
    let (entries, transitions) = (counts.as_slice().len(), net.transitions().len());
    if entries != transitions {
        return Err(SolveError::WrongLength { entries, transitions });
    }
    let (instance, origins) = compile(net, start, counts, options.single_round)?;
    let mut meter = Meter::new(&options.budget, options.effort);
    let Dispatched { mut outcome, assumes_persistence, choices } =
        dispatch::run(net, &instance, &origins, options, &mut meter)?;
    let refutation = options.certify.then(|| take_refutation(&instance, &mut outcome, options, &mut meter)).flatten();
    let may_search =
        matches!(options.method, Method::Auto | Method::Search | Method::StateEquation) && !assumes_persistence;
    let proved_longest = match outcome.method {
        _ if outcome.is_found() => true,
        Method::Ywlfs => false,
        _ => improve_evidence(&instance, &origins, &mut outcome, may_search, options, &mut meter),
    };
    drop(instance);

    let verdict = verdict(outcome.status, &origins, assumes_persistence);
    let certificate = refutation.map(|refutation| refutation.into_text(net, &origins, options.single_round));
    let sequence = origins.sequence(&outcome.sequence);
    let remaining = check(net, start, counts, &sequence, &verdict, options)?;
    let choice = |(fired, effects): (usize, Vec<(usize, f64)>)| Choice {
        fired: origins.transition(fired),
        effects: effects.into_iter().map(|(transition, effect)| (origins.transition(transition), effect)).collect(),
    };
    let choices = choices.into_iter().map(choice).collect();
    Ok(Solution { verdict, method: outcome.method, sequence, remaining, proved_longest, choices, certificate })
}

/// A method that the caller named keeps no log, so `auto` has to show its "no" again.
fn take_refutation(
    instance: &Instance,
    outcome: &mut Outcome,
    options: &Options,
    meter: &mut Meter,
) -> Option<Refutation> {
    let Status::Impossible(core) = &mut outcome.status else { return None };
    if dispatch::is_exact_path(options)
        && let Status::Impossible(again) = auto::decide(instance, true, options, meter).status
    {
        core.refutation = again.refutation;
    }
    core.refutation.take().map(|refutation| *refutation)
}

/// Makes the core smaller and the sequence longer. Tells whether the sequence is then the longest.
fn improve_evidence(
    instance: &Instance,
    origins: &Origins,
    outcome: &mut Outcome,
    may_search: bool,
    options: &Options,
    meter: &mut Meter,
) -> bool {
    if may_search && let Status::Impossible(core) = &mut outcome.status {
        shrink::shrink(instance, core, options, meter);
    }
    longest::lengthen(instance, &origins.runs(), outcome, options, meter)
}

fn verdict(status: Status, origins: &Origins, assumes_persistence: bool) -> Verdict {
    match status {
        Status::Found => Verdict::Found,
        Status::Open(stop) => Verdict::Unknown(stop),
        Status::Impossible(core) => {
            let mut places: Vec<_> = core.places.iter().map(|&place| origins.place(place)).collect();
            places.sort_unstable();
            places.dedup();
            Verdict::Impossible(Reason { obstacle: origins.obstacle(&core), places, assumes_persistence })
        }
    }
}

/// Has the checker judge the sequence, and returns what it leaves of X.
fn check(
    net: &Net,
    start: &Marking,
    counts: &Counts,
    sequence: &Sequence,
    verdict: &Verdict,
    options: &Options,
) -> Result<Counts, SolveError> {
    let rejected = |fault: &str| SolveError::Rejected(fault.to_owned());
    replay(net, start, sequence).map_err(|illegal| match illegal.hindrances[..] {
        [Hindrance::Overflow { place, .. }, ..] => SolveError::Overflow { place: net.node(place).label().to_owned() },
        _ => rejected(&illegal.to_string()),
    })?;
    if options.single_round && sequence.first_scattered().is_some() {
        return Err(rejected("it is not single-round"));
    }
    let fired = sequence.counts(net).map_err(|overflow| rejected(&overflow.to_string()))?;
    let remaining: Option<Counts> = net.transitions().map(|id| counts[id].checked_sub(fired[id])).collect();
    let remaining = remaining.ok_or_else(|| rejected("it exceeds X"))?;
    if (remaining.total() == 0) != (*verdict == Verdict::Found) {
        return Err(rejected("it contradicts the verdict"));
    }
    Ok(remaining)
}
