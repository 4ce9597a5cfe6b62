//! Runs the methods in rounds of equal work, and pools their facts between the rounds. So the answer is the same on any
//! number of threads.
//!
//! Each method has a thread, which sleeps when its turn is over. That lets it be plain code with no state to resume.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, Scope};

use lfs_internal::Meter;
use lfs_net::{Budget, Sequence, Stop, TransitionId};
use lfs_solve::Options;

use super::facts::Facts;
use super::{Property, Subject};

/// The first method works alone for so long. It finishes a small net, and no other thread starts.
const HEAD_START: u64 = 4_000_000;

/// The work for each share in a round. It doubles from the first to the second.
const FIRST_ROUND: u64 = 100_000;
const LONGEST_ROUND: u64 = 3_200_000;

/// Once every property is decided, counting the markings gets this much more work, or an eighth of what is left.
const COUNTING: u64 = 1_000_000_000;

/// One way to decide properties.
#[derive(Clone, Copy)]
pub(super) struct Method {
    /// Works until it has nothing more to find out, or its turn fails.
    pub(super) run: fn(&Subject<'_>, &mut Turn) -> Result<(), Stop>,
    /// Whether it could still help. If not, it is stopped for good.
    pub(super) is_useful: fn(&Facts) -> bool,
    /// Its shares of the work.
    pub(super) shares: u64,
    /// Its shares of the memory. Those of a method that has ended go to the others.
    pub(super) memory: usize,
    /// Bytes of stack.
    pub(super) stack: usize,
}

impl Method {
    pub(super) const fn new(
        run: fn(&Subject<'_>, &mut Turn) -> Result<(), Stop>,
        is_useful: fn(&Facts) -> bool,
        shares: u64,
        memory: usize,
    ) -> Self {
        Self { run, is_useful, shares, memory, stack: 1 << 21 }
    }
}

/// What a method is told at the start of a turn.
struct Grant {
    facts: Facts,
    work: u64,
    memory: usize,
}

/// What a method tells the portfolio at the end of a turn.
struct Report {
    method: usize,
    facts: Facts,
    has_ended: bool,
}

/// A method's view of the portfolio.
pub(super) struct Turn {
    /// The pooled facts, and what the method has added since.
    pub(super) facts: Facts,
    pub(super) meter: Meter,
    /// The reading of the meter at which the turn is over.
    pub(super) until: u64,
    /// The bytes that the method may hold.
    pub(super) memory: usize,
    pub(super) rng: fastrand::Rng,
    method: usize,
    turns: Receiver<Grant>,
    reports: Sender<Report>,
}

impl Turn {
    /// Books `work`, and sleeps if the turn is over. Fails if the method must stop.
    #[inline]
    pub(super) fn spend(&mut self, work: u64) -> Result<(), Stop> {
        self.meter.charge(work)?;
        while self.meter.spent() >= self.until {
            self.pause()?;
        }
        Ok(())
    }

    /// Ends the turn now.
    #[cold]
    pub(super) fn pause(&mut self) -> Result<(), Stop> {
        self.report(false);
        let Grant { facts, work, memory } = self.turns.recv().map_err(|_| Stop::Cancelled)?;
        (self.facts, self.until, self.memory) = (facts, self.until.saturating_add(work), memory);
        Ok(())
    }

    /// Fails if `bytes` are too many. A quarter of the memory is kept for a table that doubles.
    pub(super) fn hold(&self, bytes: usize) -> Result<(), Stop> {
        if bytes > self.memory / 4 * 3 { Err(Stop::Limit) } else { Ok(()) }
    }

    /// The firings of `sequence`, one by one. Fails if they do not fit in the memory.
    pub(super) fn spell(&self, sequence: &Sequence) -> Result<Vec<usize>, Stop> {
        self.hold(usize::try_from(sequence.length().saturating_mul(32)).unwrap_or(usize::MAX))?;
        Ok(sequence.firings().map(TransitionId::index).collect())
    }

    /// Options for a question to another solver, whose `effort` is booked first.
    pub(super) fn delegate(&mut self, effort: u64) -> Result<Options, Stop> {
        self.spend(effort)?;
        let mut options = Options::default();
        (options.budget, options.effort) = (self.side_budget(), Some(effort));
        (options.memory, options.seed) = (self.memory, self.rng.u64(..));
        Ok(options)
    }

    /// A deadline for a step that cannot pause, during which the other methods wait.
    pub(super) fn side_budget(&self) -> Budget {
        self.meter.budget().share(0.25)
    }

    fn report(&self, has_ended: bool) {
        // If nobody listens any more, the next turn fails.
        drop(self.reports.send(Report { method: self.method, facts: self.facts.clone(), has_ended }));
    }
}

impl Drop for Turn {
    /// Also after a panic, which would otherwise leave the portfolio waiting.
    fn drop(&mut self) {
        self.report(true);
    }
}

enum Worker {
    Unstarted,
    Waiting(Sender<Grant>),
    Ended,
}

struct Portfolio<'scope, 'env> {
    scope: &'scope Scope<'scope, 'env>,
    subject: &'env Subject<'env>,
    methods: &'env [Method],
    options: &'env Options,
    workers: Vec<Worker>,
    /// The bytes for each share. They never fall.
    memory_share: usize,
    reports: (Sender<Report>, Receiver<Report>),
}

/// Adds to `facts` until nothing is wanted or no method can go on. Tells why it stopped, for what is still open.
pub(super) fn run(subject: &Subject<'_>, methods: &[Method], facts: &mut Facts, options: &Options) -> Stop {
    thread::scope(|scope| {
        let workers = methods.iter().map(|_| Worker::Unstarted).collect();
        let memory_share = options.memory / methods.iter().map(|method| method.memory).sum::<usize>();
        let mut portfolio = Portfolio { scope, subject, methods, options, workers, memory_share, reports: channel() };
        let mut left = options.effort.unwrap_or(u64::MAX);
        portfolio.round(&[0], HEAD_START.min(left / methods[0].shares), facts);
        let (mut work, mut is_counting) = (FIRST_ROUND, false);
        loop {
            if let Err(stop) = options.budget.check() {
                return stop;
            }
            if !facts.wants_any(Property::ALL) && !std::mem::replace(&mut is_counting, true) {
                left = COUNTING.min(left / 8);
            }
            let active = portfolio.retire(facts);
            let shares: u64 = active.iter().map(|&method| methods[method].shares).sum();
            if shares == 0 || left < shares {
                return Stop::Limit;
            }
            portfolio.memory_share = options.memory / active.iter().map(|&one| methods[one].memory).sum::<usize>();
            work = work.min(left / shares);
            portfolio.round(&active, work, facts);
            (left, work) = (left - work * shares, LONGEST_ROUND.min(2 * work));
        }
    })
}

impl Portfolio<'_, '_> {
    /// Stops the methods that cannot help any more, and lists the others.
    fn retire(&mut self, facts: &Facts) -> Vec<usize> {
        for (worker, _) in self.workers.iter_mut().zip(self.methods).filter(|(_, method)| !(method.is_useful)(facts)) {
            *worker = Worker::Ended;
        }
        (0..self.workers.len()).filter(|&method| !matches!(self.workers[method], Worker::Ended)).collect()
    }

    fn round(&mut self, active: &[usize], work: u64, facts: &mut Facts) {
        let (mut waiting, mut running, mut reports) = (active.iter(), 0, Vec::new());
        loop {
            while running < self.options.threads.max(1)
                && let Some(&method) = waiting.next()
            {
                running += usize::from(self.resume(method, work * self.methods[method].shares, facts.clone()));
            }
            let Some(report) = (running > 0).then(|| self.reports.1.recv().ok()).flatten() else { break };
            // A method that was retired reports once more as it ends.
            if !matches!(self.workers[report.method], Worker::Ended) {
                running -= 1;
                if report.has_ended {
                    self.workers[report.method] = Worker::Ended;
                }
                reports.push(report);
            }
        }
        reports.sort_by_key(|report| report.method);
        reports.into_iter().for_each(|report| facts.merge(report.facts));
        facts.conclude(self.subject);
    }

    /// Gives `method` a turn, and tells whether it will report. If the system refuses a thread, the others go on.
    fn resume(&mut self, method: usize, work: u64, facts: Facts) -> bool {
        let (Method { run, memory, stack, .. }, subject) = (self.methods[method], self.subject);
        let memory = self.memory_share * memory;
        if let Worker::Waiting(turns) = &self.workers[method] {
            return turns.send(Grant { facts, work, memory }).is_ok();
        }
        let (sender, turns) = channel();
        let mut turn = Turn {
            facts,
            meter: Meter::new(&self.options.budget, None),
            until: work,
            memory,
            rng: fastrand::Rng::with_seed(self.options.seed.wrapping_add(method as u64)),
            method,
            turns,
            reports: self.reports.0.clone(),
        };
        let builder = thread::Builder::new().stack_size(stack);
        let started = builder.spawn_scoped(self.scope, move || run(subject, &mut turn).is_ok()).is_ok();
        self.workers[method] = if started { Worker::Waiting(sender) } else { Worker::Ended };
        started
    }
}
