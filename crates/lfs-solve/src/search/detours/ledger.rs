//! How far a draft's counts are from X, and what that costs.

use crate::search::tuning::detours::{CURVE, GAIN, KEPT};

pub(super) struct Ledger {
    /// For each transition, its firings in the draft less its count.
    errors: Vec<i32>,
    /// For each transition, the weights of too few and of too many.
    weights: Vec<[f32; 2]>,
    wrong: u64,
}

impl Ledger {
    pub(super) fn new(counts: &[u64], firings: &[usize]) -> Self {
        let errors = counts.iter().map(|&count| -(count as i32)).collect();
        let mut ledger = Self { errors, weights: vec![[1.0; 2]; counts.len()], wrong: counts.iter().sum() };
        firings.iter().for_each(|&transition| ledger.book(transition, 1));
        ledger
    }

    /// The firings that are missing or too many.
    pub(super) fn wrong(&self) -> u64 {
        self.wrong
    }

    pub(super) fn error(&self, transition: usize) -> i32 {
        self.errors[transition]
    }

    pub(super) fn book(&mut self, transition: usize, firings: i32) {
        self.wrong -= u64::from(self.errors[transition].unsigned_abs());
        self.errors[transition] += firings;
        self.wrong += u64::from(self.errors[transition].unsigned_abs());
    }

    /// What `firings` more would cost, on top of `pending` ones that are not booked yet.
    pub(super) fn price(&self, transition: usize, pending: i32, firings: i32) -> f32 {
        let cost = |error: i32| {
            let size = error.abs() as f32;
            self.weights[transition][usize::from(error > 0)] * size * (1.0 + CURVE * size.min(4.0))
        };
        let error = self.errors[transition] + pending;
        cost(error + firings) - cost(error)
    }

    /// Returns the work done.
    pub(super) fn weigh(&mut self) -> usize {
        for (weights, &error) in self.weights.iter_mut().zip(&self.errors) {
            *weights = weights.map(|weight| 1.0 + (weight - 1.0) * KEPT);
            weights[usize::from(error > 0)] += if error == 0 { 0.0 } else { GAIN };
        }
        self.errors.len()
    }
}
