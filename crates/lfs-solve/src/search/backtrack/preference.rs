//! Which enabled transition to try first.
//!
//! A transition is drawn with odds that rise steeply with the share of its count that is left, so that all counts run
//! out together. Those that lagged behind when earlier runs got stuck gain a lasting bias.

use fastrand::Rng;

use crate::search::Board;
use crate::search::tuning::backtracking::{BIAS_GAIN, BIAS_KEPT, COMPARED, MOST_BIAS};

pub(super) struct Preference {
    rng: Rng,
    counts: Vec<f32>,
    bias: Vec<f32>,
    /// The odds are the fourth power of this times the count left.
    worth: Vec<f32>,
}

impl Preference {
    pub(super) fn new(board: &Board, seed: u64) -> Self {
        let counts: Vec<_> = board.counts.iter().map(|&count| count.max(1) as f32).collect();
        let worth = counts.iter().map(|count| count.recip()).collect();
        Self { rng: Rng::with_seed(seed), bias: vec![0.0; counts.len()], counts, worth }
    }

    /// The position of one of the candidates, if there are any.
    pub(super) fn draw(&mut self, candidates: &[usize], left: &[u64]) -> Option<usize> {
        let first = match candidates.len() {
            0 => return None,
            1 => return Some(0),
            2..=COMPARED => 0,
            many => self.rng.usize(..=many - COMPARED),
        };
        let (mut sums, mut sum) = ([0.0; COMPARED], 0.0);
        for (running, &transition) in sums.iter_mut().zip(&candidates[first..]) {
            // Less a half, or a transition that fires once would be as urgent as can be from the start.
            let share = (left[transition] as f32 - 0.5) * self.worth[transition];
            sum += (share * share) * (share * share);
            *running = sum;
        }
        let drawn = self.rng.f32() * sum;
        let passed = sums[..candidates.len().min(COMPARED) - 1].iter().filter(|&&running| running <= drawn);
        Some(first + passed.count())
    }

    /// Learns from the counts that were left where a run got furthest.
    pub(super) fn learn(&mut self, left: &[u64]) {
        let overall = left.iter().map(|&left| left as f32).sum::<f32>() / self.counts.iter().sum::<f32>();
        for (transition, &left) in left.iter().enumerate() {
            let share = left as f32 / self.counts[transition];
            let lag = (share - overall) / (share + overall);
            self.bias[transition] = (BIAS_KEPT * self.bias[transition] + BIAS_GAIN * lag).clamp(-MOST_BIAS, MOST_BIAS);
            self.worth[transition] = (self.bias[transition] / 4.0).exp() / self.counts[transition];
        }
    }
}
