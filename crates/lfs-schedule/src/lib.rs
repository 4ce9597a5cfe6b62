//! Timed and cyclic schedules of Petri nets, with proved lower bounds.
//!
//! The caller brings a legal sequence, from `lfs_solve::solve` or `lfs_query::reach`. So there is a schedule from the
//! first moment, and it never deadlocks. [`schedule`] then looks for the least makespan, and [`cycle`] for the shortest
//! period. Both have their answer checked by `lfs-net`.
//!
//! ```
//! use lfs_net::{ArcKind, NetBuilder, Node, Sequence, Time};
//! use lfs_schedule::{Goal, schedule};
//! use lfs_solve::Options;
//!
//! let mut builder = NetBuilder::new();
//! let ovens = builder.add_place(Node::new("ovens"), 2);
//! let bake = builder.add_transition(Node::new("bake"));
//! builder.add_arc(ArcKind::Input, ovens, bake, 1);
//! builder.add_arc(ArcKind::Output, ovens, bake, 1);
//! builder.set_duration(bake, Time::from(40));
//! let net = builder.build()?;
//!
//! let five_loaves = Sequence::from_iter([bake]).repeated(5);
//! let best = schedule(&net, net.initial_marking(), &five_loaves, Goal::Counts, &Options::default())?;
//! assert_eq!((best.length, best.is_optimal()), (Time::from(120), true));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod anneal;
mod answer;
mod beam;
mod cyclic;
mod dispatch;
mod makespan;
mod plan;
mod portfolio;
mod problem;
mod resources;
mod shop;
#[cfg(test)]
mod tests;
mod timed;
mod work;

pub use answer::{Booking, Critical, Resource, Schedule, ScheduleError};
pub use cyclic::cycle;
pub use makespan::schedule;
pub use problem::Goal;
pub use resources::resources;

/// The most firings that a schedule may have, since it lists each one.
pub const MOST_FIRINGS: usize = 1_000_000;
