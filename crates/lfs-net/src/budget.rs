//! When a long computation must give up.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Why a computation ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The deadline passed.
    Timeout,
    /// [`Budget::cancel`] was called.
    Cancelled,
    /// A heuristic came to a dead end.
    Stuck,
    /// A limit on work or size was reached.
    Limit,
}

impl Stop {
    /// The cause's name in lower case, such as `timeout`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Timeout => "timeout",
            Self::Cancelled => "cancelled",
            Self::Stuck => "stuck",
            Self::Limit => "limit",
        }
    }
}

/// A deadline and a way to cancel. Clones share both, so one can be handed to a signal handler.
#[derive(Clone, Debug)]
pub struct Budget {
    deadline: Option<Instant>,
    cut_off: Option<Instant>,
    /// Those of the budgets that this one is a part of, then its own.
    cancelled: Vec<Arc<AtomicBool>>,
}

impl Budget {
    /// No deadline.
    pub fn unlimited() -> Self {
        Self { deadline: None, cut_off: None, cancelled: vec![Arc::default()] }
    }

    /// A deadline `limit` from now.
    pub fn within(limit: Duration) -> Self {
        Self::unlimited().part(limit)
    }

    /// No deadline, but it cancels itself after `limit`. Work cannot plan for that, so a run that ends sooner has done
    /// just what an unlimited one does.
    pub fn cancelled_after(limit: Duration) -> Self {
        Self { cut_off: Instant::now().checked_add(limit), ..Self::unlimited() }
    }

    /// A budget that ends with this one, or after `limit`. Cancelling it leaves this one running.
    #[must_use]
    pub fn part(&self, limit: Duration) -> Self {
        let deadline = self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min();
        Self { deadline, cancelled: self.cancelled.iter().cloned().chain([Arc::default()]).collect(), ..*self }
    }

    /// A [`part`](Self::part) with this fraction of the time that is left.
    ///
    /// # Panics
    /// May panic if `fraction` is not between 0 and 1.
    #[must_use]
    pub fn share(&self, fraction: f64) -> Self {
        self.part(self.time_left().map_or(Duration::MAX, |left| left.mul_f64(fraction)))
    }

    /// Whether this is `whole`, a clone of it, or a part of it at any depth.
    pub fn is_part_of(&self, whole: &Self) -> bool {
        whole.cancelled.last().is_some_and(|own| self.cancelled.iter().any(|flag| Arc::ptr_eq(flag, own)))
    }

    /// Ends this budget, its clones and its parts.
    pub fn cancel(&self) {
        if let Some(own) = self.cancelled.last() {
            own.store(true, Ordering::Relaxed);
        }
    }

    /// The time until the deadline, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Whether work may go on. This reads the clock: call it once in some thousand steps.
    pub fn check(&self) -> Result<(), Stop> {
        let is_cut_off = self.cut_off.is_some_and(|cut_off| cut_off <= Instant::now());
        if is_cut_off || self.cancelled.iter().any(|flag| flag.load(Ordering::Relaxed)) {
            Err(Stop::Cancelled)
        } else if self.time_left().is_some_and(|left| left.is_zero()) {
            Err(Stop::Timeout)
        } else {
            Ok(())
        }
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::unlimited()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_off_reaches_the_parts_and_is_no_deadline() {
        let (over, distant) =
            (Budget::cancelled_after(Duration::ZERO), Budget::cancelled_after(Duration::from_secs(9999)));
        assert_eq!(over.share(0.5).check(), Err(Stop::Cancelled));
        assert_eq!((distant.check(), distant.time_left()), (Ok(()), None));
    }
}
