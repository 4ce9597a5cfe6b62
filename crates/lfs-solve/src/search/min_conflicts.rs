//! Min-conflicts (Minton, Johnston, Philips and Laird 1992) with breakout weights (Morris 1993): a local search that
//! keeps all of X and gives up legality. Every firing has a key, and some lack tokens.
//!
//! A step takes a firing that lacks tokens, or a neighbour that could make up for them, and gives it the key at which
//! the weighted shortfall is least, with some noise. A shortfall gains weight whenever it is picked, so the
//! search digs itself out of local minima. One misplaced token is one fault here, while it stops a backtracking search
//! dead, so this is the strategy for large nets with few tokens. It never proves a "no".

mod permutation;

use fastrand::Rng;
use lfs_internal::Meter;
use lfs_net::Stop;

use self::permutation::{END_OF_KEYS, Permutation};
use super::{Answer, Board, State, Strategy};
use crate::search::tuning::min_conflicts::{FOCUS, TEMPERATURE};

/// The most firings that this strategy takes on.
const MOST_FIRINGS: u64 = 1 << 22;

pub(super) struct MinConflicts<'a> {
    board: &'a Board,
    permutation: Permutation<'a>,
    rng: Rng,
    /// The keys at which the moving firing's cost changes, and by how much.
    breaks: Vec<(u64, f32)>,
    steps: usize,
    fewest_short: usize,
    longest: Vec<usize>,
}

impl<'a> MinConflicts<'a> {
    /// The visits to places that an average step reads, or none if the instance is too large.
    pub(super) fn visits_per_step(board: &Board, memory: usize) -> Option<u64> {
        let mut visits = vec![0_u64; board.places()];
        (board.firings <= MOST_FIRINGS).then_some(())?;
        for (arcs, &count) in board.arcs.iter().zip(&board.counts) {
            arcs.iter().for_each(|arc| visits[arc.place] += count);
        }
        let fits = 64 * visits.iter().sum::<u64>() <= memory as u64;
        fits.then(|| visits.iter().map(|visits| visits * visits / board.firings.max(1)).sum())
    }

    pub(super) fn new(board: &'a Board, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let permutation = Permutation::new(board, &mut rng);
        Self { board, permutation, rng, breaks: Vec::new(), steps: 0, fewest_short: usize::MAX, longest: Vec::new() }
    }

    /// Returns the work done.
    fn step(&mut self) -> usize {
        let firing = match self.rng.f32() < FOCUS {
            true => self.permutation.blame(&mut self.rng),
            false => self.rng.usize(..self.permutation.firings()),
        };
        let visited = self.permutation.take_out(firing, &mut self.breaks);
        let key = self.choose_key();
        self.permutation.put_back(firing, key);
        self.steps += 1;
        let upkeep = if self.steps.is_multiple_of(self.permutation.firings()) {
            self.permutation.fade() + self.keep_longest()
        } else {
            0
        };
        32 + 3 * visited + 8 * self.breaks.len() + upkeep
    }

    /// Picks a key with a chance that falls exponentially with its cost.
    fn choose_key(&mut self) -> u64 {
        self.breaks.sort_unstable_by_key(|&(key, _)| key);
        self.breaks.push((END_OF_KEYS, 0.0));
        // Each entry comes to describe the stretch that ends at its key: first its cost, then the odds up to it.
        let (mut start, mut cost, mut least) = (0, 0.0, f32::MAX);
        for (end, entry) in &mut self.breaks {
            let rise = std::mem::replace(entry, cost);
            least = if *end > start { least.min(cost) } else { least };
            (start, cost) = (*end, cost + rise);
        }
        let (mut start, mut odds) = (0, 0.0);
        for (end, entry) in &mut self.breaks {
            let excess = (*entry - least) / TEMPERATURE;
            if *end > start && excess < 12.0 {
                odds += (*end - start) as f32 * (-excess).exp();
            }
            (start, *entry) = (*end, odds);
        }
        let drawn = self.rng.f32() * odds;
        let stretch = self.breaks.iter().position(|&(_, odds)| odds > drawn).unwrap_or(0);
        let start = stretch.checked_sub(1).map_or(0, |before| self.breaks[before].0);
        self.rng.u64(start..=self.breaks[stretch].0).min(END_OF_KEYS - 1)
    }

    /// When the permutation is better than ever, fires it as far as it goes, letting those wait that must.
    fn keep_longest(&mut self) -> usize {
        if self.permutation.short_places() >= self.fewest_short {
            return 0;
        }
        self.fewest_short = self.permutation.short_places();
        let (mut state, mut due) = (State::new(self.board), vec![0_u64; self.board.transitions()]);
        for transition in self.permutation.order() {
            due[transition] += 1;
            let mut woken = vec![transition];
            while let Some(next) = woken.pop() {
                if due[next] > 0 && state.is_enabled(next) {
                    due[next] -= 1;
                    state.fire(next);
                    let raised = self.board.arcs[next].iter().filter(|arc| arc.change > 0);
                    woken.extend(
                        raised.flat_map(|arc| &self.board.needs[arc.place]).map(|need| need.transition).chain([next]),
                    );
                }
            }
        }
        if state.path().len() > self.longest.len() {
            state.path().clone_into(&mut self.longest);
        }
        2 * state.take_work() + 32 * self.permutation.firings()
    }
}

impl Strategy for MinConflicts<'_> {
    fn advance(&mut self, meter: &mut Meter) -> Result<Answer, Stop> {
        while self.permutation.short_places() > 0 {
            meter.spend(self.step())?;
        }
        Ok(Answer::Order(self.permutation.order()))
    }

    fn longest(&self) -> &[usize] {
        &self.longest
    }

    fn steps(&self) -> (&'static str, u64) {
        ("moves", self.steps as u64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::assert_answers;

    #[test]
    fn min_conflicts_solves_small_instances() {
        assert_answers(|board, meter| MinConflicts::new(board, 1).advance(meter), false);
    }
}
