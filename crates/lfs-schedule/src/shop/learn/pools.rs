//! Time-tabling (Le Pape 1988): what the uses of a pool must cover, whenever they start, leaves others no room.

use lfs_internal::sat::{Lit, Trail};

use super::bounds::{Bounds, Cause, Fact};
use crate::timed::Ticks;

/// Units that are held from the start of one task until `delay` after that of the same or a later one, if `present`.
#[derive(Clone, Copy)]
pub(super) struct Use {
    pub(super) from: usize,
    pub(super) until: usize,
    /// At least 1, so that a use is never empty.
    pub(super) delay: Ticks,
    pub(super) amount: i64,
    pub(super) present: Lit,
}

impl Use {
    fn starts_before(&self, time: Ticks) -> Fact {
        Fact::AtLeast(2 * self.from + 1, 1 - time)
    }

    fn ends_after(&self, time: Ticks) -> Fact {
        Fact::AtLeast(2 * self.until, time + 1 - self.delay)
    }
}

/// What a pool has found.
pub(super) enum Inference {
    AtLeast(usize, Ticks, Cause),
    Lit(Lit, Cause),
}

/// A stretch of time, from its start to just before its end, in which at least `level` is held.
#[derive(Clone, Copy)]
struct Stretch {
    start: Ticks,
    end: Ticks,
    level: i64,
}

pub(super) struct Pool {
    capacity: i64,
    /// The largest first, so that few of them explain a lack of room.
    pub(super) uses: Vec<Use>,
    /// For each use, the time that it must cover, which may be empty.
    cores: Vec<(Ticks, Ticks)>,
    events: Vec<(Ticks, i64)>,
    /// Only stretches in which some use has no room.
    profile: Vec<Stretch>,
}

impl Pool {
    pub(super) fn new(capacity: i64, mut uses: Vec<Use>) -> Self {
        uses.sort_by_key(|used| -used.amount);
        Self { capacity, uses, cores: Vec::new(), events: Vec::new(), profile: Vec::new() }
    }

    pub(super) fn infer(&mut self, bounds: &mut Bounds, trail: &mut Trail, found: &mut Vec<Inference>) {
        self.build_profile(bounds, trail);
        trail.add_work(4 * self.uses.len() + 8 * self.events.len());
        if let Some(over) = self.profile.iter().find(|stretch| stretch.level > self.capacity) {
            let middle = over.start.midpoint(over.end - 1);
            return found.push(Inference::Lit(Lit::FALSE, bounds.note(self.crowd(middle, middle + 1, 0), trail)));
        }
        let peak = self.profile.iter().map(|stretch| stretch.level).fold(0, i64::max);
        for (used, &core) in
            self.uses.iter().zip(&self.cores).take_while(|(used, _)| used.amount > self.capacity - peak)
        {
            let (first_start, last_start) = (bounds.lower(2 * used.from), bounds.upper(2 * used.from));
            let [first_end, last_end] =
                [bounds.lower(2 * used.until), bounds.upper(2 * used.until)].map(|t| t + used.delay);
            if trail.is_false(used.present) || core == (first_start, last_end) {
                continue;
            }
            trail.add_work(4 + self.profile.len());
            let is_full = |s: &&Stretch| s.level + used.amount > self.capacity && (s.start < core.0 || s.end > core.1);
            let mut full = self.profile.iter().filter(is_full);
            let mut because = |start: Ticks, end: Ticks, own: [Fact; 2]| {
                bounds.note(self.crowd(start, end, used.amount).chain(own), trail)
            };
            if trail.is_open(used.present) {
                if let Some(stretch) = full.find(|stretch| last_start < stretch.end && stretch.start < first_end) {
                    let start = stretch.end.min(first_end) - 1;
                    let end = start.max(last_start) + 1;
                    found.push(Inference::Lit(
                        !used.present,
                        because(start, end, [used.ends_after(start), used.starts_before(end)]),
                    ));
                }
                continue;
            }
            // A use that ends after a full stretch has begun starts after it, and the other way round.
            let present = Fact::Lit(used.present);
            if let Some(stretch) = full.clone().rfind(|stretch| first_start < stretch.end && stretch.start < first_end)
            {
                let start = stretch.end.min(first_end) - 1;
                found.push(Inference::AtLeast(
                    2 * used.from,
                    stretch.end,
                    because(start, stretch.end, [used.ends_after(start), present]),
                ));
            }
            if let Some(stretch) = full.find(|stretch| last_start < stretch.end && stretch.start < last_end) {
                let end = stretch.start.max(last_start) + 1;
                let cause = because(stretch.start, end, [used.starts_before(end), present]);
                found.push(Inference::AtLeast(2 * used.until + 1, used.delay - stretch.start, cause));
            }
        }
    }

    fn build_profile(&mut self, bounds: &Bounds, trail: &Trail) {
        self.cores.clear();
        self.events.clear();
        self.profile.clear();
        for used in &self.uses {
            let (start, end) = (bounds.upper(2 * used.from), bounds.lower(2 * used.until) + used.delay);
            if start < end && trail.is_true(used.present) {
                self.cores.push((start, end));
                self.events.extend([(start, used.amount), (end, -used.amount)]);
            } else {
                self.cores.push((0, 0));
            }
        }
        self.events.sort_unstable_by_key(|event| event.0);
        let (mut level, roomy) = (0, self.capacity - self.uses.first().map_or(0, |largest| largest.amount));
        for pair in self.events.windows(2) {
            level += pair[0].1;
            if pair[0].0 < pair[1].0 && level > roomy {
                self.profile.push(Stretch { start: pair[0].0, end: pair[1].0, level });
            }
        }
    }

    /// That enough uses cover the time from `start` to `end` to leave no room for `amount` more.
    fn crowd(&self, start: Ticks, end: Ticks, amount: i64) -> impl Iterator<Item = Fact> {
        let covering = self.uses.iter().zip(&self.cores).filter(move |(_, core)| core.0 <= start && end <= core.1);
        let needed = covering.scan(self.capacity - amount, |room, (used, _)| {
            let is_needed = *room >= 0;
            *room -= used.amount;
            is_needed.then_some(used)
        });
        needed.flat_map(move |used| [used.starts_before(start + 1), used.ends_after(end - 1), Fact::Lit(used.present)])
    }
}
