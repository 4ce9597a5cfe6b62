//! Invariants and the state equation of Petri nets, checked in exact arithmetic.
//!
//! Floating point only ever suggests an answer. Every solution and every proof is checked in integers first.
//!
//! ```
//! use lfs_linear::{Coverage, StateEquation, is_consistent};
//! use lfs_net::{ArcKind, Budget, Marking, NetBuilder, Node};
//!
//! let mut builder = NetBuilder::new();
//! let stock = builder.add_place(Node::new("stock"), 6);
//! let sell = builder.add_transition(Node::new("sell"));
//! builder.add_arc(ArcKind::Input, stock, sell, 2);
//! let (net, budget) = (builder.build()?, Budget::unlimited());
//!
//! let down_to = |tokens| StateEquation::new(&net, net.initial_marking(), &Marking::from(vec![tokens]));
//! assert_eq!(down_to(0).solve(&budget)?[sell], 3);
//! assert!(down_to(1).refute(&budget).is_some());
//! assert_eq!(is_consistent(&net, &budget), Coverage::Missed(sell));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod coverage;
mod elimination;
mod equation;
mod farkas;
mod invariants;
mod lattice;
mod program;
mod row;
mod sharpen;

pub use coverage::{Coverage, is_conservative, is_consistent, is_proved_bounded};
pub use equation::{Refutation, StateEquation, Unsolved};
pub use invariants::{Invariant, Invariants, Weight, p_invariants, t_invariants};
