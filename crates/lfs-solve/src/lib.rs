//! Solves the legal firing sequence problem of Petri nets: given firing counts X, find an order in which they can
//! fire, or prove that there is none.
//!
//! ```
//! use lfs_net::{ArcKind, Counts, NetBuilder, Node};
//! use lfs_solve::{Options, Verdict, solve};
//!
//! let mut builder = NetBuilder::new();
//! let shelf = builder.add_place(Node::new("shelf"), 0);
//! let sell = builder.add_transition(Node::new("sell"));
//! let bake = builder.add_transition(Node::new("bake"));
//! builder.add_arc(ArcKind::Input, shelf, sell, 2);
//! builder.add_arc(ArcKind::Output, shelf, bake, 1);
//! let net = builder.build()?;
//!
//! let solution = solve(&net, net.initial_marking(), &Counts::from(vec![1, 2]), &Options::default())?;
//! assert_eq!(solution.verdict, Verdict::Found);
//! assert_eq!(solution.sequence.firings().collect::<Vec<_>>(), [bake, bake, sell]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod auto;
mod certificate;
mod compile;
mod dispatch;
mod exact;
mod greedy;
mod instance;
mod large_counts;
mod longest;
mod options;
mod order;
mod orders;
mod outcome;
mod reduce;
mod search;
mod shrink;
mod siphons;
mod solution;
mod solve;
mod statistics;
#[cfg(test)]
mod testing;
mod ywlfs;

pub use options::{Method, Options, Progress};
pub use orders::{Orders, orders};
pub use search::STRATEGIES;
pub use solution::{Choice, Obstacle, Reason, Solution, SolveError, Verdict};
pub use solve::solve;
pub use statistics::{Counters, Statistics};
