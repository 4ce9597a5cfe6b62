//! Helpers that the crates of lfs-tool share. They are no promise, and must stand in no public signature.

mod lists;
mod meter;
mod sets;
pub mod text;

pub use lists::Lists;
pub use meter::{MOMENT, Meter};
pub use sets::{IndexSet, Marks};
