//! What holds for any command: its time, its threads, its memory, and who follows its progress.

use std::fmt;
use std::num::NonZero;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use lfs_net::Budget;
use lfs_solve::{Options, Progress};

/// Asking the system takes longer than a small solve.
static CORES: LazyLock<usize> = LazyLock::new(|| std::thread::available_parallelism().map_or(1, NonZero::get));

/// How to run a command. One context can serve many runs.
#[derive(Clone)]
#[non_exhaustive]
pub struct Context {
    /// When each run stops and reports its best so far; 10 seconds by default.
    pub timeout: Option<Duration>,
    /// Ends a run sooner. Cancel a clone of it to interrupt from another thread.
    pub budget: Budget,
    /// Seeds the search's random choices.
    pub seed: u64,
    /// How many strategies may run side by side; by default, as many as there are cores.
    pub threads: usize,
    /// The bytes that a search may spend on what it remembers; by default 1 GiB, or less under a memory limit.
    pub memory: usize,
    /// The LP solver cannot be interrupted, and on a large net it can overrun a timeout by seconds. A run waits for its
    /// thread by default. Set this to return on time, and leave that thread to end by itself.
    pub may_leave_threads: bool,
    /// Where a search reports how far it has come.
    pub progress: Progress,
    observer: Option<Arc<dyn Fn(&'static str) + Send + Sync>>,
}

impl Context {
    /// Has `observer` told of each activity as it begins, such as `searching`. The first begins when all inputs have
    /// been read.
    pub fn observe(&mut self, observer: impl Fn(&'static str) + Send + Sync + 'static) {
        self.observer = Some(Arc::new(observer));
    }

    pub(crate) fn announce(&self, activity: &'static str) {
        if let Some(observer) = &self.observer {
            observer(activity);
        }
    }
}

impl Default for Context {
    fn default() -> Self {
        let Options { budget, seed, memory, progress, .. } = Options::default();
        Self {
            timeout: Some(Duration::from_secs(10)),
            budget,
            seed,
            threads: *CORES,
            memory: crate::memory::affordable(memory),
            may_leave_threads: false,
            progress,
            observer: None,
        }
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Context").field("timeout", &self.timeout).field("seed", &self.seed))
            .field("threads", &self.threads)
            .field("memory", &self.memory)
            .finish_non_exhaustive()
    }
}
