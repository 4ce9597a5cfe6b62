//! Runs the library without the GIL, and turns its errors, its panics and Ctrl-C into exceptions.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use lfs_api::Error;
use lfs_api::net::Budget;
use pyo3::prelude::*;

mod python {
    pyo3::import_exception!(lfs_tool._errors, Error);
}

/// How often signals are looked at.
const POLL: Duration = Duration::from_millis(20);
/// Work that takes longer than this does not notice the cost of a thread.
const QUICK: Duration = Duration::from_millis(1);
/// That of the command's main thread on Linux.
const STACK: usize = 8 << 20;

pub(crate) fn raise(error: Error) -> PyErr {
    python::Error::new_err(error.to_json())
}

/// Python handles signals on the caller's thread only, so `work` gets another. It has ended when this returns.
pub(crate) fn interruptible<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Budget) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let budget = &Budget::unlimited();
    py.detach(|| {
        thread::scope(|scope| {
            let (running, ended) = channel::<()>();
            let worker = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, move || {
                let _running = running;
                work(budget)
            })?;
            let mut signal = Ok(());
            while signal.is_ok() && ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                signal = Python::attach(|py| py.check_signals());
            }
            budget.cancel();
            let result = worker.join().unwrap_or_else(|panic| Err(of_panic(&*panic)));
            signal.and(result.map_err(raise))
        })
    })
}

/// The same for work that may be done twice. A thread costs more than a small solve, so it first gets a moment without.
pub(crate) fn probably_quick<T: Send>(
    py: Python<'_>,
    mut work: impl FnMut(&Budget) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let attempt = py.detach(|| {
        let budget = Budget::cancelled_after(QUICK);
        catch_unwind(AssertUnwindSafe(|| work(&budget))).ok().filter(|_| budget.check().is_ok())
    });
    attempt.map_or_else(|| interruptible(py, work), |result| result.map_err(raise))
}

fn of_panic(panic: &(dyn Any + Send)) -> Error {
    let message = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref().copied());
    Error::internal(message.unwrap_or("a panic"))
}
