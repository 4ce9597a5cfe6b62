//! Runs strategies side by side, so that the answer does not depend on which thread is faster.
//!
//! Each lane gives its strategies one turn after the other, and turns are measured in work. The answer that took the
//! least work wins, so a lane stops only once it has done more work than another's answer took.

use std::sync::atomic::{AtomicU64, Ordering};

use lfs_internal::Meter;
use lfs_net::Stop;

use super::{Answer, Strategy};
use crate::search::tuning::race::TURN;
use crate::{Counters, Options, Progress, Statistics};

/// A strategy in a race.
pub(super) struct Entrant<'a> {
    name: &'static str,
    /// Called on its first turn, so that a quick answer saves the others' set-up.
    start: Box<dyn Fn() -> Box<dyn Strategy + 'a> + Send + 'a>,
    strategy: Option<Box<dyn Strategy + 'a>>,
    /// It works on the reversed instance.
    backwards: bool,
    /// Its share of a lane's work.
    share: u64,
    spent: u64,
    has_answered: bool,
    /// Gets its counters when it is dropped.
    statistics: Statistics,
}

impl<'a> Entrant<'a> {
    pub(super) fn new<S: Strategy + 'a>(
        name: &'static str,
        share: u64,
        options: &Options,
        start: impl Fn() -> S + Send + 'a,
    ) -> Self {
        Self {
            name,
            start: Box::new(move || Box::new(start())),
            strategy: None,
            backwards: false,
            share,
            spent: 0,
            has_answered: false,
            statistics: options.statistics.clone(),
        }
    }

    pub(super) fn name(&self) -> &'static str {
        self.name
    }

    pub(super) fn backwards(mut self) -> Self {
        self.backwards = true;
        self
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Option<Answer> {
        let before = meter.spent();
        let strategy = self.strategy.get_or_insert_with(&self.start);
        let mut answer = meter.within(TURN, |meter| strategy.advance(meter)).ok();
        self.spent += meter.spent() - before;
        self.has_answered = matches!(answer, Some(Answer::Order(_) | Answer::Core(..)));
        match &mut answer {
            Some(Answer::Order(order)) if self.backwards => order.reverse(),
            Some(Answer::Core(_, Some(refutation))) => refutation.is_backwards = self.backwards,
            _ => {}
        }
        answer
    }

    fn longest(&self) -> &[usize] {
        self.strategy.as_ref().filter(|_| !self.backwards).map_or(&[], |strategy| strategy.longest())
    }
}

impl Drop for Entrant<'_> {
    fn drop(&mut self) {
        if let Some((unit, steps)) = self.strategy.as_ref().map(|strategy| strategy.steps()) {
            let answers = self.has_answered.into();
            self.statistics.add(Counters { strategy: self.name, work: self.spent, steps, unit, answers });
        }
    }
}

/// A race can be stopped and taken up again.
pub(super) struct Race<'a> {
    lanes: Vec<Lane<'a>>,
    firings: u64,
}

impl<'a> Race<'a> {
    pub(super) fn new(lanes: Vec<Vec<Entrant<'a>>>, firings: u64) -> Self {
        Self { lanes: lanes.into_iter().map(|entrants| Lane { entrants, retired: Vec::new() }).collect(), firings }
    }

    pub(super) fn run(&mut self, progress: &Progress, meter: &mut Meter) -> Result<Answer, Stop> {
        let track = Track { least_work: AtomicU64::new(u64::MAX), progress, firings: self.firings };
        // No thread starts before each entrant has had one turn, so an easy instance pays nothing for threads.
        for lane in self.lanes.iter_mut().take(2) {
            while lane.entrants.iter().any(|entrant| entrant.strategy.is_none()) {
                meter.check()?;
                if let Some(answer) = lane.give_turn(&track, meter) {
                    return Ok(answer);
                }
            }
        }
        let finishes = self.run_side_by_side(&track, meter);
        let most_work = finishes.iter().map(|&(work, _)| work).max().unwrap_or(0);
        let answers = finishes.into_iter().filter_map(|(work, answer)| Some((work, answer?)));
        let winner = answers.min_by_key(|&(work, _)| work);
        let _ = meter.spend(winner.as_ref().map_or(most_work, |&(work, _)| work) as usize);
        winner.map_or_else(|| meter.check().map(|()| Answer::GaveUp), |(_, answer)| Ok(answer))
    }

    /// Each lane's work, and its answer if it has one.
    fn run_side_by_side(&mut self, track: &Track, meter: &Meter) -> Vec<(u64, Option<Answer>)> {
        let Some((own, others)) = self.lanes.split_first_mut() else { return Vec::new() };
        std::thread::scope(|scope| {
            // A lane whose thread the system refuses is left out.
            let spawn =
                |lane| std::thread::Builder::new().spawn_scoped(scope, || Lane::run(lane, track, meter.fork())).ok();
            let threads: Vec<_> = others.iter_mut().filter_map(spawn).collect();
            let own = own.run(track, meter.fork());
            let others = threads
                .into_iter()
                .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            [own].into_iter().chain(others).collect()
        })
    }

    /// The longest legal sequence that any entrant has met.
    pub(super) fn longest(&self) -> &[usize] {
        let all =
            self.lanes.iter().flat_map(|lane| lane.entrants.iter().map(Entrant::longest).chain([&lane.retired[..]]));
        all.max_by_key(|sequence| sequence.len()).unwrap_or(&[])
    }
}

/// What the lanes share.
struct Track<'a> {
    least_work: AtomicU64,
    progress: &'a Progress,
    firings: u64,
}

struct Lane<'a> {
    entrants: Vec<Entrant<'a>>,
    /// The longest sequence of the entrants that gave up.
    retired: Vec<usize>,
}

impl Lane<'_> {
    fn run(&mut self, track: &Track, mut meter: Meter) -> (u64, Option<Answer>) {
        while !self.entrants.is_empty()
            && meter.spent() <= track.least_work.load(Ordering::Relaxed)
            && meter.check().is_ok()
        {
            if let Some(answer) = self.give_turn(track, &mut meter) {
                track.least_work.fetch_min(meter.spent(), Ordering::Relaxed);
                return (meter.spent(), Some(answer));
            }
        }
        (meter.spent(), None)
    }

    /// The turn goes to the entrant that is furthest behind its share.
    fn give_turn(&mut self, track: &Track, meter: &mut Meter) -> Option<Answer> {
        let (rank, entrant) =
            self.entrants.iter_mut().enumerate().min_by_key(|(_, entrant)| entrant.spent / entrant.share)?;
        let answer = entrant.take_turn(meter);
        track.progress.reach(entrant.longest().len() as f64 / track.firings as f64);
        if let Some(Answer::GaveUp) = answer {
            let entrant = self.entrants.remove(rank);
            if entrant.longest().len() > self.retired.len() {
                entrant.longest().clone_into(&mut self.retired);
            }
            return None;
        }
        answer
    }
}
