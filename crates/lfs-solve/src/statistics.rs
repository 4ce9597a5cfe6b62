//! What each of the search's strategies has done, so that its worth can be measured.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The totals of one strategy, over all threads and all parts of the instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// One of [`STRATEGIES`](crate::STRATEGIES).
    pub strategy: &'static str,
    /// In the units of [`Options::effort`](crate::Options::effort).
    pub work: u64,
    /// The strategy's own steps.
    pub steps: u64,
    /// What those are, such as `conflicts`.
    pub unit: &'static str,
    /// How often it came to an answer.
    pub answers: u64,
}

/// Collects [`Counters`]. Clones share them. With several threads they differ from run to run.
#[derive(Clone, Debug, Default)]
pub struct Statistics(Arc<Mutex<Vec<Counters>>>);

impl Statistics {
    /// Those of the strategies that have run, by name.
    pub fn counters(&self) -> Vec<Counters> {
        self.lock().clone()
    }

    pub(crate) fn add(&self, more: Counters) {
        let mut all = self.lock();
        match all.binary_search_by_key(&more.strategy, |counters| counters.strategy) {
            Ok(found) => {
                all[found].work += more.work;
                all[found].steps += more.steps;
                all[found].answers += more.answers;
            }
            Err(gap) => all.insert(gap, more),
        }
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Counters>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
