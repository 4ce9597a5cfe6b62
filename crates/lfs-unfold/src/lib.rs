//! Unfolds coloured Petri nets into place/transition nets with the same behaviour.
//!
//! A [`ColouredNet`] holds [`ColourSet`]s and [`Term`]s, and knows no file format. Its unfolding has a place for each
//! place and colour, and a transition for each binding of a transition's variables that satisfies the guard. Every
//! token is checked against the colour set of its place, and evaluation is bounded in depth, time and memory.
//! [`ColouredNet::unfold_occurring`] keeps only the colours that can occur, so that colour sets may be infinite.
//!
//! ```
//! use lfs_net::{ArcKind, Budget, Node};
//! use lfs_unfold::{ColourSet, ColouredNet, Operator, Term};
//!
//! let mut net = ColouredNet::new("canteen");
//! let guests = net.add_set("GUEST", ColourSet::enumeration(["ada", "bo"]));
//! let guest = net.add_variable("g", guests);
//! let everyone = Term::Operation(Operator::All(guests), vec![]);
//! let hungry = net.add_place(Node::new("Hungry"), guests, Some(everyone));
//! let eat = net.add_transition(Node::new("Eat"), None);
//! net.add_arc(ArcKind::Input, hungry, eat, Term::Variable(guest));
//!
//! let flat = net.unfold(1000, &Budget::unlimited())?.net;
//! let names: Vec<_> = flat.transitions().map(|transition| flat.node(transition).label()).collect();
//! assert_eq!(names, ["Eat(ada)", "Eat(bo)"]);
//! # Ok::<(), lfs_unfold::UnfoldError>(())
//! ```

mod error;
mod machine;
mod model;
mod occurring;
mod term;
mod unfold;
mod value;

pub use error::{Cause, UnfoldError};
pub use model::{ColourSet, ColouredArc, ColouredNet, ColouredPlace, ColouredTransition, Site};
pub use model::{DefinitionId, SetId, VariableId};
pub use term::{Clause, Function, Operator, Pattern, Term};
pub use unfold::Unfolding;
