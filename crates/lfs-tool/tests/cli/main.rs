//! Runs the real binary, as users and their scripts do.

mod answers;
mod behaviour;
mod certificates;
mod compatibility;
mod conditions;
mod errors;
mod harness;
mod help;
mod one_marking;
mod pictures;
mod reports;
mod schedules;

#[cfg(unix)]
mod docs;
#[cfg(target_os = "linux")]
mod files;
#[cfg(unix)]
mod stopping;
mod traces;
