//! Can a marking be reached, and how?

mod answer;
mod open;
mod portfolio;
mod prune;
mod shrink;
mod strategies;

use lfs_net::{Hindrance, Marking, Net, PlaceId, Sequence, Stop, replay};
use lfs_solve::{Options, SolveError};

pub use self::answer::{Barrier, Proof, Reach, Reachability};
pub use self::open::{fire_meeting, reach_meeting};
use self::prune::Pruning;
use crate::choose::rejected;
use crate::system::{Need, System};

/// Looks for a legal sequence from `start` to `target`, or for a proof that there is none.
///
/// Of the `options` it uses the budget, the effort, the memory, the seed and the threads. Without a budget or an
/// effort it may never end on a net with very many markings.
pub fn reach(net: &Net, start: &Marking, target: &Marking, options: &Options) -> Result<Reach, SolveError> {
    net.check_marking(start)?;
    net.check_marking(target)?;
    answer_to(&Question::new(net, start, target), options)
}

/// Decides the question, and has a way checked or a barrier made small.
fn answer_to(question: &Question<'_>, options: &Options) -> Result<Reach, SolveError> {
    let net = question.net;
    let sequence = match decide(question, options) {
        Ok(Answer::Found(sequence)) => sequence,
        Ok(Answer::Impossible(barrier)) => {
            return Ok(Reach::without_a_way(net, Reachability::Impossible(shrink::shrink(question, barrier, options))));
        }
        Err(stop) => return Ok(Reach::without_a_way(net, Reachability::Unknown(stop))),
    };
    match replay(net, question.start, &sequence) {
        Ok(end) if question.is_met_by(&end) => {
            Ok(Reach { verdict: Reachability::Found, counts: sequence.counts(net).map_err(rejected)?, sequence })
        }
        Ok(_) => Err(rejected("it does not end in the target")),
        // A search does not count the tokens that nothing needs.
        Err(illegal) if matches!(illegal.hindrances[..], [Hindrance::Overflow { .. }, ..]) => {
            Ok(Reach::without_a_way(net, Reachability::Unknown(Stop::Limit)))
        }
        Err(illegal) => Err(rejected(illegal)),
    }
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
    if question.is_met_by(question.start) {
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
    /// What the end must hold on each place.
    needs: Vec<Need>,
    forward: System,
    /// The reversed system and the target, if that is one marking.
    end: Option<(System, &'a Marking)>,
}

impl<'a> Question<'a> {
    fn new(net: &'a Net, start: &'a Marking, target: &'a Marking) -> Self {
        let forward = System::new(net);
        Self { net, start, needs: Need::exactly(target.as_slice()), end: Some((forward.reversed(), target)), forward }
    }

    fn open(net: &'a Net, start: &'a Marking, needs: Vec<Need>) -> Self {
        Self { net, start, needs, forward: System::new(net), end: None }
    }

    fn is_met_by(&self, marking: &Marking) -> bool {
        self.needs.iter().all(|need| need.wants(marking.as_slice()).is_none())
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
