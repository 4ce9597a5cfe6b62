//! Looks for a longer sequence: first by refiring the best one's tail at random, then among all dead ends.
//!
//! The longest sequence ends in a dead end, and stubborn sets keep every dead end reachable. A set starts from an
//! enabled transition; it holds whatever an enabled member could disable or be disabled by, and whatever raises one
//! place that a disabled member lacks. Some member fires on every way to a dead end, and the first can go first.

use fastrand::Rng;
use lfs_internal::{Marks, Meter};
use lfs_net::{Sequence, Stop};
use rustc_hash::FxHashSet;

use crate::instance::Instance;
use crate::search::{Board, State};
use crate::{Options, order};

/// Tells whether the sequence is the longest in the end. No sequence leaves less than `least_loss` unfired.
pub(super) fn improve(
    instance: &Instance,
    weights: &[u64],
    least_loss: u64,
    sequence: &mut Sequence,
    options: &Options,
    meter: &mut Meter,
) -> bool {
    let Some(board) = Board::new(instance) else { return false };
    let best: Vec<_> = sequence.firings().map(|transition| transition.index()).collect();
    let weigh = |counts: &[u64]| {
        counts.iter().zip(weights).map(|(&count, &weight)| u128::from(count) * u128::from(weight)).sum()
    };
    let mut search = Improver {
        best_weight: weigh(&order::tally(sequence, weights.len())),
        most_weight: weigh(&instance.counts) - u128::from(least_loss),
        best,
        weights,
        state: State::new(&board),
        members: Marks::new(weights.len()),
    };
    let start_weight = search.best_weight;
    let proved = meter.within(meter.left() / 8, |meter| search.visit_dead_ends(options.memory, meter)).is_ok()
        || meter.within(meter.left() / 2, |meter| search.refire_tails(options.seed, meter)).is_ok()
        || search.visit_dead_ends(options.memory, meter).is_ok();
    if search.best_weight > start_weight {
        *sequence = order::fold(&search.best);
    }
    proved
}

struct Improver<'a> {
    weights: &'a [u64],
    best: Vec<usize>,
    best_weight: u128,
    most_weight: u128,
    state: State<'a>,
    members: Marks,
}

impl Improver<'_> {
    /// Keeps the path if it is no worse than the best, and returns the work done.
    fn judge(&mut self) -> usize {
        let weight = self.state.path().iter().map(|&transition| u128::from(self.weights[transition])).sum();
        if weight >= self.best_weight {
            self.best_weight = weight;
            self.state.path().clone_into(&mut self.best);
        }
        self.state.path().len() + self.state.take_work()
    }

    fn refire_tails(&mut self, seed: u64, meter: &mut Meter) -> Result<(), Stop> {
        let mut rng = Rng::with_seed(seed);
        while self.best_weight < self.most_weight {
            let tail = rng.usize(..=self.best.len());
            self.state.follow(&self.best[..self.best.len() - (tail >> rng.u32(..4))]);
            while let Some(&next) = rng.choice(self.state.enabled()) {
                self.state.fire(next);
                meter.spend(self.state.take_work())?;
            }
            meter.spend(self.judge() + 8)?;
        }
        Ok(())
    }

    fn visit_dead_ends(&mut self, memory: usize, meter: &mut Meter) -> Result<(), Stop> {
        let most_states = memory / (8 * self.weights.len() + 64);
        let mut seen = FxHashSet::default();
        self.state.follow(&[]);
        let mut untried = vec![self.stubborn_set()];
        while self.best_weight < self.most_weight
            && let Some(choices) = untried.last_mut()
        {
            meter.spend(self.state.take_work() + self.weights.len() + 64)?;
            let Some(next) = choices.pop() else {
                untried.pop();
                self.state.undo();
                continue;
            };
            self.state.fire(next);
            if seen.contains(self.state.left()) {
                self.state.undo();
                continue;
            } else if seen.len() < most_states {
                seen.insert(self.state.left().to_vec());
            }
            if self.state.enabled().is_empty() {
                meter.spend(self.judge())?;
            }
            untried.push(self.stubborn_set());
        }
        Ok(())
    }

    /// The enabled members.
    fn stubborn_set(&mut self) -> Vec<usize> {
        let (board, state) = (self.state.board(), &mut self.state);
        let (mut open, mut enabled): (Vec<_>, _) = (state.enabled().last().copied().into_iter().collect(), Vec::new());
        self.members.assign(&open);
        while let Some(member) = open.pop() {
            let lacked = state.lacked(member).min_by_key(|&place| board.raisers[place].len());
            let mut add =
                |other: usize| open.extend((state.left()[other] > 0 && self.members.insert(other)).then_some(other));
            if let Some(place) = lacked {
                board.raisers[place].iter().copied().for_each(add);
                state.add_work(board.raisers[place].len() + 8);
                continue;
            }
            enabled.push(member);
            let needed = || board.arcs[member].iter().filter(|arc| arc.need > 0);
            needed().flat_map(|arc| &board.needs[arc.place]).for_each(|need| add(need.transition));
            state.add_work(needed().map(|arc| board.needs[arc.place].len()).sum());
        }
        enabled
    }
}
