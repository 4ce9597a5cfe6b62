//! Runs foreign code that cannot be interrupted, so that its caller can still keep to a budget.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use lfs_net::{Budget, Stop};

/// How often the budget is looked at while the work runs.
const POLL: Duration = Duration::from_millis(2);

/// The workers that have outlasted their budgets.
static ABANDONED: Mutex<Vec<(Budget, JoinHandle<()>)>> = Mutex::new(Vec::new());

/// Runs `work` on a thread of its own. If it panics, the error is [`Stop::Stuck`]. If the budget ends first, this
/// returns at once, and the thread runs on until [`join_abandoned`] has waited for it.
pub fn run<T: Send + 'static>(budget: &Budget, work: impl FnOnce() -> T + Send + 'static) -> Result<T, Stop> {
    budget.check()?;
    let (sender, receiver) = channel();
    let worker = thread::Builder::new().spawn(move || drop(sender.send(work()))).map_err(|_| Stop::Limit)?;
    loop {
        match receiver.recv_timeout(POLL) {
            Err(RecvTimeoutError::Timeout) => {}
            ended => return worker.join().ok().and(ended.ok()).ok_or(Stop::Stuck),
        }
        if let Err(stop) = budget.check() {
            let mut abandoned = ABANDONED.lock().unwrap_or_else(PoisonError::into_inner);
            abandoned.retain(|(_, worker)| !worker.is_finished());
            abandoned.push((budget.clone(), worker));
            return Err(stop);
        }
    }
}

/// Waits for the workers that outlasted `budget` or one of its parts. Those of other budgets are not its concern.
pub fn join_abandoned(budget: &Budget) {
    let mut abandoned = ABANDONED.lock().unwrap_or_else(PoisonError::into_inner);
    let own: Vec<_> = abandoned.extract_if(.., |(part, _)| part.is_part_of(budget)).collect();
    drop(abandoned);
    own.into_iter().for_each(|(_, worker)| drop(worker.join()));
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    #[test]
    fn a_panic_is_an_error() {
        assert_eq!(run(&Budget::unlimited(), || 7), Ok(7));
        assert_eq!(run(&Budget::unlimited(), || -> u8 { panic!("a bug in another crate") }), Err(Stop::Stuck));
    }

    #[test]
    fn an_abandoned_worker_is_joined_by_its_own_budget_alone() {
        let (whole, (release, released), held) = (Budget::unlimited(), channel::<()>(), Arc::new(()));
        let part = whole.share(0.5);
        let (own_budget, holder) = (part.clone(), Arc::clone(&held));
        let blocked = move || {
            own_budget.cancel();
            let _ = released.recv();
            thread::sleep(10 * POLL);
            drop(holder);
        };
        assert_eq!(run(&part, blocked), Err(Stop::Cancelled));
        join_abandoned(&Budget::unlimited());
        assert_eq!(Arc::strong_count(&held), 2);
        drop(release);
        join_abandoned(&whole);
        assert_eq!(Arc::strong_count(&held), 1);
    }
}
