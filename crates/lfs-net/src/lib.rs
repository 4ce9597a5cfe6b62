//! Petri nets: the model, its classes, and a checker for firing sequences.
//!
//! A [`Net`] is put together by a [`NetBuilder`] and knows no file format. [`replay`] is the judge of every
//! [`Sequence`], and [`replay_schedule`] of every schedule: they share nothing with the solvers but this model.
//!
//! ```
//! use lfs_net::{ArcKind, NetBuilder, Node, Sequence, replay};
//!
//! let mut builder = NetBuilder::new();
//! let stock = builder.add_place(Node::new("stock"), 6);
//! let sell = builder.add_transition(Node::new("sell"));
//! builder.add_arc(ArcKind::Input, stock, sell, 2);
//! let net = builder.build()?;
//!
//! let three_sales = Sequence::from_iter([sell]).repeated(3);
//! let end = replay(&net, net.initial_marking(), &three_sales)?;
//! assert_eq!(end[stock], 0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod budget;
mod builder;
mod classes;
mod condition;
mod diagram;
mod folding;
#[cfg(feature = "petgraph")]
mod graph;
mod ids;
mod net;
mod node;
mod replay;
mod rows;
mod schedule;
mod sequence;
mod time;
mod trace;
mod vector;

pub use budget::{Budget, Stop};
pub use builder::{NetBuilder, NetError};
pub use classes::{Breach, Class, Classes, Membership, classify};
pub use condition::Condition;
pub use diagram::{Copies, Diagram, DrawnArc, DrawnNode};
pub use ids::{NodeId, PlaceId, TransitionId};
pub use net::{Arc, ArcKind, Net, Size};
pub use node::{Node, Point};
#[cfg(feature = "petgraph")]
pub use petgraph;
pub use replay::{Hindrance, IllegalStep, hindrances, replay};
pub use schedule::{Finish, Firing, ScheduleFault, replay_cycle, replay_schedule};
pub use sequence::{CountOverflow, Sequence, Step};
pub use time::{Time, TimeError};
pub use trace::Trace;
pub use vector::{Counts, Marking};
