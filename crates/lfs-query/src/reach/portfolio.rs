//! A portfolio: runs strategies in rounds of equal work. The first in the list to finish in a round wins, so the answer
//! is the same on any number of threads.

use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use lfs_internal::Meter;
use lfs_net::{Budget, Stop};
use lfs_solve::Options;

use super::Answer;

/// Each strategy's work in the first round. It doubles up to [`LONGEST_ROUND`].
const FIRST_ROUND: u64 = 100_000;
const LONGEST_ROUND: u64 = 12_800_000;

/// One way to answer.
pub(super) trait Strategy: Send {
    /// Goes on until it has an answer, or the meter reads about `until`. An error ends the strategy.
    fn run(&mut self, meter: &mut Meter, until: u64) -> Result<Option<Answer>, Stop>;
}

/// A strategy, and how many shares of the work it gets.
pub(super) type Member<'a> = (Box<dyn Strategy + 'a>, u64);

struct Runner<'a> {
    member: Member<'a>,
    meter: Meter,
    state: Result<Option<Answer>, Stop>,
}

pub(super) fn run(members: Vec<Member<'_>>, options: &Options) -> Result<Answer, Stop> {
    let runner =
        |member| Runner { member, meter: Meter::new(&options.budget.part(Duration::MAX), None), state: Ok(None) };
    let mut runners: Vec<Runner<'_>> = members.into_iter().map(runner).collect();
    let shares: u64 = runners.iter().map(|runner| runner.member.1).sum();
    let last = options.effort.map_or(u64::MAX, |effort| effort / shares.max(1) + 1);
    let mut until = 0;
    while until < last && !runners.is_empty() {
        // An easy question starts no threads.
        let threads = if until == 0 { 1 } else { options.threads.min(runners.len()) };
        until = last.min(until.saturating_add(until.clamp(FIRST_ROUND, LONGEST_ROUND)));
        run_round(&mut runners, until, threads);
        if let Some(answer) = runners.iter_mut().find_map(|runner| runner.state.as_mut().ok()?.take()) {
            return Ok(answer);
        }
        options.budget.check()?;
        runners.retain(|runner| runner.state.is_ok());
    }
    Err(Stop::Limit)
}

fn run_round(runners: &mut [Runner<'_>], until: u64, threads: usize) {
    let budgets: Vec<Budget> = runners.iter().map(|runner| runner.meter.budget().clone()).collect();
    let queue = Mutex::new(runners.iter_mut().enumerate());
    let work = || {
        while let Some((index, Runner { member: (strategy, shares), meter, state })) =
            queue.lock().ok().and_then(|mut queue| queue.next())
        {
            *state = meter.budget().check().and_then(|()| strategy.run(meter, until.saturating_mul(*shares)));
            if matches!(state, Ok(Some(_))) {
                budgets[index + 1..].iter().for_each(Budget::cancel);
            }
        }
    };
    thread::scope(|scope| {
        // If the system refuses a thread, the others do its part.
        (1..threads).for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, work)));
        work();
    });
}
