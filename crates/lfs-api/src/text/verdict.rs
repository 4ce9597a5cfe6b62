//! Methods and proofs, in plain words.

use lfs_draw::{Outcome, Verdict};
use lfs_net::{Counts, Marking, PlaceId, Stop, TransitionId};
use lfs_query::{Barrier, Proof};
use lfs_solve::{Method, Obstacle, Reason};

use super::{Subject, cause, counted, grouped, sentence};

/// The method's name, and what it is.
pub(crate) fn method(method: Method) -> String {
    let gloss = match method {
        Method::Ywlfs => "the paper's heuristic",
        Method::Persistent => "no firing disables another, so any enabled transition will do",
        Method::ConflictFree => "run forwards or backwards, the net offers no wrong choice",
        Method::StateMachine => "an Euler tour along the tokens' paths",
        Method::StateEquation => "counting tokens is enough",
        Method::Search => return "complete search".to_owned(),
        _ => return method.name().to_owned(),
    };
    format!("{} ({gloss})", method.name())
}

/// The verdict when there is none.
pub(crate) fn unknown(stop: Stop) -> String {
    let way_out = match stop {
        Stop::Timeout => "; a longer --timeout may decide it",
        Stop::Limit => "; the numbers or the net are too large for this method",
        _ => "",
    };
    format!("unknown: {}{way_out}", cause(stop))
}

/// A verdict as it stands over a picture, with its reason if it has one.
pub(crate) fn caption(outcome: Outcome, verdict: &str, why: Option<&str>) -> Verdict {
    Verdict::new(outcome, sentence(verdict) + &why.map(|why| format!(" {}", sentence(why))).unwrap_or_default())
}

/// Why no order fires `counts` from `start`.
pub(crate) fn reason(subject: &Subject, start: &Marking, counts: &Counts, reason: &Reason) -> String {
    let places = subject.some_of(&reason.places);
    let (they, suffice) = if reason.places.len() == 1 { ("it", "This place") } else { ("them", "These places") };
    let proof = match reason.obstacle {
        Obstacle::Overdrawn { missing, .. } => {
            let balance = balance(subject, start, counts, reason.places[0]);
            format!("place {places} is {} short in any order{balance}", counted(missing, "token"))
        }
        Obstacle::Overfull { excess, .. } => {
            let balance = balance(subject, start, counts, reason.places[0]);
            format!("place {places} ends {} above its capacity in any order{balance}", counted(excess, "token"))
        }
        Obstacle::Siphon => {
            format!("part of X can never start: it waits for {places}, and whatever could help waits for {they} too")
        }
        Obstacle::Trap => format!(
            "part of X can never finish: once it has fired for the last time, nothing can bring {places} to the \
             marking that X ends in"
        ),
        Obstacle::Deadlock => {
            format!("every order comes to a halt on {places}. {suffice} alone would stop X, whatever the others hold")
        }
        _ => other_proof(reason.obstacle.name(), &places),
    };
    let caveat =
        if reason.assumes_persistence { ". This rests on --assume-persistent, which was not checked" } else { "" };
    format!("{proof}{caveat}")
}

/// The sum behind a verdict of the state equation; nothing if it is too large to be worth reading.
fn balance(subject: &Subject, start: &Marking, counts: &Counts, place: PlaceId) -> String {
    let total = |arcs: &[(TransitionId, u64)]| {
        arcs.iter()
            .try_fold(0_u64, |sum, &(transition, weight)| sum.checked_add(counts[transition].checked_mul(weight)?))
    };
    let (given, taken) = (total(subject.net.producers(place)), total(subject.net.consumers(place)));
    given.zip(taken).map_or_else(String::new, |(given, taken)| {
        format!(
            ": it starts with {}, X gives it {} and takes {}",
            grouped(start[place]),
            grouped(given),
            grouped(taken)
        )
    })
}

/// Why a marking cannot be reached.
pub(crate) fn barrier(subject: &Subject, barrier: &Barrier) -> String {
    let places = subject.some_of(&barrier.places);
    match barrier.proof {
        Proof::StateEquation => format!("however often each transition fires, the tokens on {places} do not add up"),
        Proof::Divisibility => format!("the tokens on {places} would add up only with fractions of a firing"),
        Proof::Siphon => format!("the firings that it would take can never start, because of {places}"),
        Proof::Trap => format!("after the firings that it would take, nothing can bring {places} to the target"),
        Proof::Exhausted => format!("every way has been tried, and none leaves the target's tokens on {places}"),
        _ => other_proof(barrier.proof.name(), &places),
    }
}

/// Why no legal sequence has counts that meet some conditions.
pub(crate) fn barrier_to_counts(subject: &Subject, barrier: &Barrier) -> String {
    match barrier.proof {
        _ if barrier.places.is_empty() => "the conditions contradict each other".to_owned(),
        Proof::Trap | Proof::Exhausted => {
            format!("every way comes to a halt on {} before it meets them", subject.some_of(&barrier.places))
        }
        _ => self::barrier(subject, barrier),
    }
}

/// For a kind of proof that has no words of its own here. It must not borrow those of another.
fn other_proof(kind: &str, places: &str) -> String {
    format!("a proof of the kind {kind} rests on {places}")
}
