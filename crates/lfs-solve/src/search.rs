//! The search for instances that have no exact path: several strategies in a race, of which one is complete.

mod backtrack;
mod board;
mod heuristic;
mod line_up;
mod race;
mod reroute;
mod reschedule;
mod state;

use lfs_internal::{MOMENT, Meter};
use lfs_net::Stop;

pub(crate) use self::board::Board;
use self::line_up::Boards;
pub(crate) use self::state::State;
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
}

#[derive(Debug)]
enum Answer {
    Order(Vec<usize>),
    /// Places that alone make the instance impossible.
    Core(Vec<usize>),
    /// More work would not help this strategy.
    GaveUp,
}

/// The instance must satisfy the state equation.
///
/// If X has rounds, one round is the smaller problem and gets most of the work. Only the whole can give a "no".
pub(crate) fn decide(instance: &Instance, options: &Options, meter: &mut Meter) -> Outcome {
    let Some(boards) = Boards::new(instance) else { return Outcome::open(Method::Search, Stop::Limit) };
    let divided = Divided::of(instance);
    let round_boards = divided.as_ref().and_then(|divided| Some((Boards::new(&divided.round)?, divided.rounds)));
    let mut whole = boards.race(options);
    let mut round = round_boards.as_ref().map(|(boards, rounds)| (boards.race(options), *rounds));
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
            (Ok(Answer::Core(places)), _) => {
                return Outcome::impossible(Method::Search, Obstacle::Deadlock, places)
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
