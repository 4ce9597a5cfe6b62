//! Draws annotated Petri nets as DOT, as SVG, and as a page that replays a firing sequence.
//!
//! An [`Annotation`] says what is known about a net, in plain data and text. A [`Picture`] turns both into one
//! description, and all three outputs draw from it. The same input gives the same bytes,
//! unless a budget cuts in.
//!
//! ```
//! use lfs_draw::{Annotation, Picture};
//! use lfs_net::{ArcKind, NetBuilder, Node, Sequence};
//!
//! let mut builder = NetBuilder::new();
//! let stock = builder.add_place(Node::new("stock"), 5);
//! let sell = builder.add_transition(Node::new("sell"));
//! builder.add_arc(ArcKind::Input, stock, sell, 2);
//! let net = builder.build()?;
//!
//! let mut annotation = Annotation::default();
//! annotation.sequence = Some(Sequence::from_iter([sell]).repeated(3));
//! let svg = Picture::new(&net, &annotation).svg();
//! assert!(svg.contains("has 1, needs 2"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod annotation;
mod dot;
mod drawing;
mod gantt;
mod geometry;
mod html;
mod layout;
mod picture;
mod run;
mod scene;
mod svg;
mod text;

pub use annotation::{Annotation, Outcome, Verdict};
pub use dot::DotOptions;
pub use gantt::{Bar, Gantt};
pub use layout::lay_out;
pub use picture::Picture;
pub use scene::Part;
