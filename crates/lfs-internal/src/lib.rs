//! Helpers that the crates of lfs-tool share. They are no promise, and must stand in no public signature.

mod lists;
mod luby;
mod meter;
pub mod sat;
mod sets;
pub mod text;
pub mod worker;

pub use lists::Lists;
pub use luby::Luby;
pub use meter::{MOMENT, Meter};
pub use sets::{IndexSet, Marks, set_bits};
