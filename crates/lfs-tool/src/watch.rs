//! The clock, Ctrl-C and the progress line, kept by one thread beside the work.
//!
//! Computations poll the [`Budget`] and return their best so far. Reading has no such result and may be blocked on a
//! pipe, so there the watcher ends the process itself.

use std::io::{IsTerminal, stderr};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use lfs_api::net::{Budget, Stop};
use lfs_api::{Progress, Text};
use signal_hook::consts::SIGINT;

use crate::terminal;

const TICK: Duration = Duration::from_millis(20);
/// Reading may always take this long, so that a small net gets a proper answer however short the timeout is.
const LEAST_READING: Duration = Duration::from_millis(80);
/// Runs shorter than this show no progress.
const PATIENCE: Duration = Duration::from_millis(500);

/// The working thread's handle on the watcher.
pub(crate) struct Watch(Arc<Shared>);

struct Shared {
    started: Instant,
    timeout: Option<Duration>,
    json: bool,
    budget: Budget,
    progress: Progress,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    reading: bool,
    /// What the progress line says. There is none while results or warnings are printed.
    activity: Option<&'static str>,
    line: Option<ProgressBar>,
}

impl Watch {
    /// Counts `timeout` from `started`; zero stands for none.
    pub(crate) fn start(started: Instant, timeout: Duration, json: bool) -> Self {
        let timeout = (!timeout.is_zero()).then_some(timeout);
        let budget = budget_from(started, timeout);
        let state = Mutex::new(State { reading: true, activity: Some("reading"), line: None });
        let shared = Arc::new(Shared { started, timeout, json, budget, progress: Progress::default(), state });
        let pressed = Arc::new(AtomicBool::new(false));
        let (watcher, flag) = (Arc::clone(&shared), Arc::clone(&pressed));
        // Without a thread or a handler the work still keeps to its budget, and Ctrl-C ends it as it does any program.
        if thread::Builder::new().stack_size(256 << 10).spawn(move || watcher.keep_watch(&flag)).is_ok() {
            let _ = signal_hook::flag::register(SIGINT, pressed);
        }
        Self(shared)
    }

    /// Ends at the timeout, or on Ctrl-C.
    pub(crate) fn budget(&self) -> &Budget {
        &self.0.budget
    }

    /// For the readers. Ctrl-C need not reach it, since that ends the process.
    pub(crate) fn reading_budget(&self) -> Budget {
        budget_from(self.0.started, self.0.timeout.map(|timeout| timeout.max(LEAST_READING)))
    }

    /// Where a search reports to the progress line.
    pub(crate) fn progress(&self) -> Progress {
        self.0.progress.clone()
    }

    /// Says what is being computed.
    pub(crate) fn begin(&self, activity: &'static str) {
        self.0.state().activity = Some(activity);
    }

    /// For a command to call as each activity begins. The first ends the reading, and `warnings` are printed then.
    pub(crate) fn observer(&self, warnings: Text) -> impl Fn(&'static str) + use<> {
        let shared = Arc::clone(&self.0);
        move |activity| {
            if shared.state().reading {
                shared.state().fall_silent();
                let _ = terminal::show(&warnings);
            }
            shared.state().activity = Some(activity);
        }
    }

    /// Takes the progress line away, and leaves the terminal to the caller until the next [`begin`](Self::begin).
    pub(crate) fn fall_silent(&self) {
        self.0.state().fall_silent();
    }
}

fn budget_from(started: Instant, timeout: Option<Duration>) -> Budget {
    timeout.map_or_else(Budget::unlimited, |all| Budget::within(all.saturating_sub(started.elapsed())))
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.fall_silent();
    }
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn keep_watch(&self, pressed: &AtomicBool) {
        let mut first_press = None;
        loop {
            thread::sleep(TICK);
            let mut state = self.state();
            if pressed.swap(false, Ordering::Relaxed) {
                // `timeout` and other wrappers pass one signal on twice, in the same instant.
                let again = first_press.get_or_insert_with(Instant::now).elapsed() > 2 * TICK;
                if state.reading {
                    self.abandon(&mut state, Stop::Cancelled);
                } else if again {
                    state.fall_silent();
                    let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
                }
                self.budget.cancel();
            }
            let elapsed = self.started.elapsed();
            if state.reading && self.timeout.is_some_and(|timeout| elapsed > timeout.max(LEAST_READING)) {
                self.abandon(&mut state, Stop::Timeout);
            }
            if elapsed > PATIENCE && stderr().is_terminal() {
                self.show_progress(&mut state, elapsed);
            }
        }
    }

    /// Ends the process, since the working thread may be blocked for ever. The lock keeps it from printing an answer.
    fn abandon(&self, state: &mut State, stop: Stop) -> ! {
        state.fall_silent();
        std::process::exit(terminal::fail(&stop.into(), self.json).into())
    }

    fn show_progress(&self, state: &mut State, elapsed: Duration) {
        let Some(activity) = state.activity else { return };
        let line = state.line.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}");
            ProgressBar::new_spinner().with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        });
        let limit = self.timeout.map(|timeout| format!(" of {}", timeout.as_secs_f64())).unwrap_or_default();
        let share = self.progress.share();
        let best = if share > 0.0 && share < 1.0 {
            format!(", {:.1}% in order", (share * 1000.0).floor() / 10.0)
        } else {
            String::new()
        };
        let way_out = if state.reading { "" } else { " (Ctrl-C shows the best so far)" };
        line.set_message(format!("{activity}: {}{limit} s{best}{way_out}", elapsed.as_secs()));
        line.tick();
    }
}

impl State {
    fn fall_silent(&mut self) {
        (self.reading, self.activity) = (false, None);
        if let Some(line) = self.line.take() {
            line.finish_and_clear();
        }
    }
}
