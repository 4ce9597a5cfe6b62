//! Reachability, minimum initial markings and tours of Petri nets.
//!
//! These are the questions that come before the legal firing sequence problem: nobody has given an X yet.
//!
//! ```
//! use lfs_net::{ArcKind, Marking, NetBuilder, Node};
//! use lfs_query::{Basis, Reachability, choose_counts, reach};
//! use lfs_solve::Options;
//!
//! let mut builder = NetBuilder::new();
//! let [off, on] = [("off", 1), ("on", 0)].map(|(id, tokens)| builder.add_place(Node::new(id), tokens));
//! for (id, from, to) in [("start", off, on), ("stop", on, off)] {
//!     let transition = builder.add_transition(Node::new(id));
//!     builder.add_arc(ArcKind::Input, from, transition, 1);
//!     builder.add_arc(ArcKind::Output, to, transition, 1);
//! }
//! let (net, options) = (builder.build()?, Options::default());
//!
//! let way = reach(&net, net.initial_marking(), &Marking::from(vec![0, 1]), &options)?;
//! assert_eq!((way.verdict, way.sequence.length()), (Reachability::Found, 1));
//!
//! let chosen = choose_counts(&net, net.initial_marking(), None, &options)?;
//! assert_eq!((chosen.basis, chosen.counts.as_slice()), (Basis::Cycle, [1, 1].as_slice()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod behaviour;
mod choose;
mod min_marking;
mod reach;
mod refine;
mod relax;
mod search;
mod system;
#[cfg(test)]
mod tests;
mod tour;

pub use behaviour::{Behaviour, Census, Finding, Property, Technique, Witness, Workflow, behaviour, end_of};
pub use choose::{Basis, Chosen, choose_counts};
pub use min_marking::{MinMarking, Sizing, SizingError, min_marking};
pub use reach::{Barrier, Proof, Reach, Reachability, fire_meeting, reach, reach_meeting};
pub use search::reading::{Reading, read_trace};
