//! The search for instances that have no exact path: several strategies in a race, of which backtracking and learning are complete.

mod backtrack;
mod board;
mod detours;
mod learn;
mod min_conflicts;
mod portfolio;
mod race;
mod state;
mod tuning;

use lfs_internal::{MOMENT, Meter};
use lfs_net::Stop;

pub(crate) use self::board::Board;
use self::portfolio::Boards;
pub use self::portfolio::STRATEGIES;
pub(crate) use self::state::State;
use crate::certificate::Refutation;
use crate::instance::Instance;
use crate::outcome::Outcome;
use crate::reduce::Divided;
use crate::{Method, Obstacle, Options, order};

/// A way to look for an order that can be stopped and taken up again.
trait Strategy: Send {
    /// Works until there is an answer or the meter stops it.
    fn advance(&mut self, meter: &mut Meter) -> Result<Answer, Stop>;

    /// The longest legal sequence met so far.
    fn longest(&self) -> &[usize];

    /// Its own measure of how far it has come: what it counts, and how many there were.
    fn steps(&self) -> (&'static str, u64);
}

#[derive(Debug)]
enum Answer {
    Order(Vec<usize>),
    /// Places that alone make the instance impossible, and the proof if one was logged.
    Core(Vec<usize>, Option<Refutation>),
    /// More work would not help this strategy.
    GaveUp,
}

/// The instance must satisfy the state equation.
///
/// If X has rounds, one round is the smaller problem and gets most of the work. Only the whole can give a "no".
pub(crate) fn decide(instance: &Instance, options: &Options, meter: &mut Meter) -> Outcome {
    let Some(boards) = Boards::new(instance) else { return Outcome::open(Method::Search, Stop::Limit) };
    let divided = options.uses("rounds").then(|| Divided::of(instance)).flatten();
    let round_boards = divided.as_ref().and_then(|divided| Some((Boards::new(&divided.round)?, divided.rounds)));
    let mut whole = boards.race(options);
    let mut round = round_boards.as_ref().map(|(boards, rounds)| (boards.race(&options.for_a_guess()), *rounds));
    options.progress.restart();

    let mut share = MOMENT / 8;
    let stop = loop {
        if let Some((race, rounds)) = &mut round {
            match meter.within(8 * share, |meter| race.run(&options.progress, meter)) {
                Ok(Answer::Order(order)) => {
                    return Outcome::found(Method::Search, order::fold(&order).repeated(*rounds));
                }
                Ok(_) => round = None,
                Err(_) => {}
            }
        }
        match (meter.within(share, |meter| whole.run(&options.progress, meter)), meter.check()) {
            (Ok(Answer::Order(order)), _) => return Outcome::found(Method::Search, order::fold(&order)),
            (Ok(Answer::Core(places, refutation)), _) => {
                return Outcome::impossible(Method::Search, Obstacle::Deadlock, places)
                    .certified(|_| refutation)
                    .after(order::fold(whole.longest()));
            }
            (_, Err(stop)) => break stop,
            (Ok(Answer::GaveUp), _) if round.is_none() => break Stop::Limit,
            _ => share = (share + share / 2).min(16 * MOMENT),
        }
    };
    let longest = round.as_ref().map(|(race, _)| race.longest()).filter(|path| path.len() > whole.longest().len());
    Outcome::open(Method::Search, stop).after(order::fold(longest.unwrap_or(whole.longest())))
}

#[cfg(test)]
use self::testing::{assert_answers, random_dead_ends, rest_of};
#[cfg(test)]
mod testing;
