//! Can a marking be reached, and how?

mod answer;
mod portfolio;
mod prune;
mod shrink;
mod strategies;

use lfs_net::{Marking, Net, PlaceId, Sequence, Stop, replay};
use lfs_solve::{Options, SolveError};

pub use self::answer::{Barrier, Proof, Reach, Reachability};
use self::prune::Pruning;
use crate::choose::rejected;
use crate::system::System;

/// Looks for a legal sequence from `start` to `target`, or for a proof that there is none.
///
/// Of the `options` it uses the budget, the effort, the memory, the seed and the threads. Without a budget or an
/// effort it may never end on a net with very many markings.
pub fn reach(net: &Net, start: &Marking, target: &Marking, options: &Options) -> Result<Reach, SolveError> {
    net.check_marking(start)?;
    net.check_marking(target)?;
    let question = Question::new(net, start, target);
    let (verdict, sequence) = match decide(&question, options) {
        Ok(Answer::Found(sequence)) => (Reachability::Found, sequence),
        Ok(Answer::Impossible(barrier)) => {
            (Reachability::Impossible(shrink::shrink(&question, barrier, options)), Sequence::new())
        }
        Err(stop) => (Reachability::Unknown(stop), Sequence::new()),
    };
    if verdict == Reachability::Found && replay(net, start, &sequence).map_err(rejected)? != *target {
        return Err(rejected("it does not end in the target"));
    }
    Ok(Reach { verdict, counts: sequence.counts(net).map_err(rejected)?, sequence })
}

/// A sequence from `start` to `target`, for a caller that has no use for a proof and will check the sequence.
pub(crate) fn way(net: &Net, start: &Marking, target: &Marking, options: &Options) -> Option<Sequence> {
    match decide(&Question::new(net, start, target), options) {
        Ok(Answer::Found(sequence)) => Some(sequence),
        _ => None,
    }
}

/// Whether `target` can be reached from `start`, if that is found out.
pub(crate) fn is_reachable(net: &Net, start: &Marking, target: &Marking, options: &Options) -> Option<bool> {
    match decide(&Question::new(net, start, target), options).ok()? {
        Answer::Found(sequence) => (replay(net, start, &sequence).ok()? == *target).then_some(true),
        Answer::Impossible(_) => Some(false),
    }
}

fn decide(question: &Question<'_>, options: &Options) -> Result<Answer, Stop> {
    if question.start == question.target {
        return Ok(Answer::Found(Sequence::new()));
    }
    let mut pruning = Pruning::new(question, &options.budget)?;
    match pruning.barrier.take() {
        Some(barrier) => Ok(Answer::Impossible(barrier)),
        None => portfolio::run(strategies::all(question, &pruning, options), options),
    }
}

struct Question<'a> {
    net: &'a Net,
    start: &'a Marking,
    target: &'a Marking,
    forward: System,
    backward: System,
}

impl<'a> Question<'a> {
    fn new(net: &'a Net, start: &'a Marking, target: &'a Marking) -> Self {
        let forward = System::new(net);
        Self { net, start, target, backward: forward.reversed(), forward }
    }
}

enum Answer {
    Found(Sequence),
    Impossible(Barrier),
}

impl Answer {
    /// A search does not tell which places it needed, so the barrier has them all.
    fn exhausted(system: &System) -> Self {
        Self::Impossible(Barrier { proof: Proof::Exhausted, places: (0..system.places()).map(PlaceId::new).collect() })
    }
}
