//! A file for each command: its `Request`, its `run`, and its answer, which implements `Present`.

pub mod analyze;
pub mod behaviour;
pub mod check;
pub mod check_proof;
pub mod convert;
pub mod info;
pub mod invariants;
pub mod min_marking;
pub mod reach;
pub mod schedule;
pub mod solve;
