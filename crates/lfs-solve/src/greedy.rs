//! Fires whatever is enabled until nothing is, each transition as often at once as its inputs allow.
//!
//! This is exact on persistent instances, and a quick first try on the others. The transition that was enabled last
//! goes first, so a token is followed round its cycle. With large counts, cycles are noticed and repeated at once.

mod repeats;

use lfs_internal::Meter;
use lfs_net::{Sequence, Step, Stop, TransitionId};

use self::repeats::Repeats;
use crate::instance::Instance;
use crate::outcome::{Outcome, Status};
use crate::reduce::Divided;
use crate::{Method, order};

/// Repeats are looked for where there are this many firings for each transition.
const DENSE: u128 = 4;

/// The most steps that are written down, which is about a gigabyte of them.
const MOST_STEPS: usize = 1 << 24;

const NOBODY: usize = usize::MAX;

/// A legal sequence within X.
pub(crate) struct Run {
    pub(crate) sequence: Sequence,
    /// `Ok` if all of X fired, and [`Stop::Stuck`] if nothing else can.
    pub(crate) end: Result<(), Stop>,
}

/// Tries one round of X if it has any, and then all of it. Being stuck proves nothing here.
pub(crate) fn attempt(instance: &Instance, method: Method, meter: &mut Meter) -> Outcome {
    if let Some(Divided { round, rounds }) = Divided::of(instance)
        && let Run { sequence, end: Ok(()) } = run(&round, meter)
    {
        return Outcome::found(method, sequence.repeated(rounds));
    }
    let Run { sequence, end } = run(instance, meter);
    Outcome { status: end.map_or_else(Status::Open, |()| Status::Found), method, sequence }
}

pub(crate) fn run(instance: &Instance, meter: &mut Meter) -> Run {
    run_in_order(instance, (0..instance.transitions()).collect(), meter)
}

/// `preference` lists every transition; the first is tried first.
pub(crate) fn run_in_order(instance: &Instance, mut preference: Vec<usize>, meter: &mut Meter) -> Run {
    preference.reverse();
    let dense = instance.firings() >= DENSE * instance.transitions() as u128;
    let mut greedy = Greedy {
        instance,
        stock: instance.tokens.iter().copied().chain(instance.counts.iter().map(|&count| count.into())).collect(),
        untried: preference,
        first_waiter: vec![NOBODY; instance.places()],
        next_waiter: vec![NOBODY; instance.transitions()],
        lacked: vec![0; instance.transitions()],
        steps: Vec::new(),
        repeats: dense.then(Repeats::default),
    };
    let end = greedy.fire_all(meter);
    Run { sequence: order::from_steps(greedy.steps), end }
}

struct Greedy<'a> {
    instance: &'a Instance,
    /// The tokens of each place, then the count left of each transition. Either limits a repeat in the same way.
    stock: Vec<i128>,
    untried: Vec<usize>,
    /// Each disabled transition waits in the linked list of one place that it lacks.
    first_waiter: Vec<usize>,
    next_waiter: Vec<usize>,
    /// The link that was lacking last. Going on from there keeps a transition with many inputs linear.
    lacked: Vec<usize>,
    steps: Vec<Step>,
    repeats: Option<Repeats>,
}

impl Greedy<'_> {
    fn fire_all(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        while let Some(transition) = self.untried.pop() {
            meter.spend(4)?;
            if self.stock[self.instance.places() + transition] == 0 || self.waits(transition) {
                continue;
            }
            self.untried.push(transition);
            self.fire(transition);
            let repeat_work = self.repeat();
            meter.spend(4 * self.instance.links[transition].len() + repeat_work)?;
            if self.steps.len() > MOST_STEPS {
                return Err(Stop::Limit);
            }
        }
        if self.stock[self.instance.places()..].iter().all(|&left| left == 0) { Ok(()) } else { Err(Stop::Stuck) }
    }

    /// Puts a disabled transition to sleep on a place that it lacks.
    fn waits(&mut self, transition: usize) -> bool {
        let links = &self.instance.links[transition];
        let mut circle = (self.lacked[transition]..links.len()).chain(0..self.lacked[transition]);
        let Some(lacked) = circle.find(|&at| self.stock[links[at].place] < links[at].need.into()) else { return false };
        self.lacked[transition] = lacked;
        self.next_waiter[transition] = std::mem::replace(&mut self.first_waiter[links[lacked].place], transition);
        true
    }

    fn wake(&mut self, place: usize) {
        let mut waiter = std::mem::replace(&mut self.first_waiter[place], NOBODY);
        while waiter != NOBODY {
            self.untried.push(waiter);
            waiter = self.next_waiter[waiter];
        }
    }

    fn fire(&mut self, transition: usize) {
        let (links, count) = (&self.instance.links[transition], self.instance.places() + transition);
        let mut times = self.stock[count];
        for link in links.iter().filter(|link| link.lowers()) {
            let spare = self.stock[link.place] - i128::from(link.need);
            if spare < (times - 1) * -link.change() {
                times = spare / -link.change() + 1;
            }
        }
        self.shift(count, -times, self.stock[count] - times);
        for link in links {
            let slack = self.stock[link.place] - i128::from(link.need) + (times - 1) * link.change().min(0);
            self.shift(link.place, times * link.change(), slack);
        }
        self.steps.push(match times {
            1 => Step::Fire(TransitionId::new(transition)),
            _ => Step::Repeat { times: times as u64, body: order::from_firings([transition]) },
        });
    }

    /// Changes an entry of the stock, by firings that could have done with `slack` less of it.
    fn shift(&mut self, entry: usize, change: i128, slack: i128) {
        self.stock[entry] += change;
        if change > 0 {
            self.wake(entry);
        }
        if let Some(repeats) = &mut self.repeats {
            repeats.record(entry, change, slack);
        }
    }

    /// Repeats the latest steps if they can be, then the longer stretch that ends with that block, and so on.
    /// Returns the work done.
    fn repeat(&mut self) -> usize {
        let (mut level, mut work) = (0, 0);
        while let Some(block) = self.repeats.as_mut().and_then(|repeats| repeats.close(level, self.steps.len())) {
            work += 16 * block.shifts.len();
            block.shifts.into_iter().for_each(|(entry, change, slack)| self.shift(entry, change, slack));
            let body = order::from_steps(self.steps.drain(block.start..));
            self.steps.push(Step::Repeat { times: block.times, body });
            level += 1;
        }
        work + self.repeats.as_mut().map_or(0, |repeats| 32 * repeats.reopen(level, self.steps.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_legal, instance, instances, unlimited};

    #[test]
    fn a_run_is_legal_and_ends_only_when_nothing_can_fire() {
        for (mut instance, scale) in instances(3000).zip([1, 7, 300].into_iter().cycle()) {
            instance.counts.iter_mut().enumerate().for_each(|(t, count)| *count = *count * scale + t as u64);
            let run = run(&instance, &mut unlimited());
            assert_legal(&instance, &run.sequence);
            let rest = instance.after_sequence(&run.sequence);
            assert_eq!(run.end.is_ok(), rest.firings() == 0);
            let lacking = |t: usize| rest.links[t].iter().any(|link| rest.tokens[link.place] < link.need.into());
            assert!((0..rest.transitions()).all(|t| rest.counts[t] == 0 || lacking(t)), "{instance:?}");
        }
    }

    #[test]
    fn loops_within_loops_become_nested_repeats() {
        // The third transition refills what a million turns of the first two have used up.
        const TURNS: u64 = 1_000_000;
        let nested = instance(
            &[1, 0, TURNS, 0],
            &[
                (TURNS * TURNS, &[(0, 1, 0), (1, 0, 1), (2, 1, 0)]),
                (TURNS * TURNS, &[(1, 1, 0), (0, 0, 1), (3, 0, 1)]),
                (TURNS - 1, &[(3, TURNS, 0), (2, 0, TURNS)]),
            ],
        );
        let mut meter = unlimited();
        let run = run(&nested, &mut meter);
        assert_legal(&nested, &run.sequence);
        assert_eq!(run.end, Ok(()));
        assert!(meter.spent() < 100_000);
    }
}
