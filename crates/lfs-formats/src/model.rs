//! What reading a file yields.

use std::collections::HashSet;
use std::fmt::{self, Display};

use lfs_net::{Counts, Net, NodeId};

use crate::error::quoted;
use crate::{Note, ReadError};

/// A net as it was read from a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Model {
    /// The net. Its places have distinct ids, and so have its transitions.
    pub net: Net,
    /// The kind of file that it came from.
    pub dialect: Dialect,
    /// What was left out, guessed or translated.
    pub notes: Vec<Note>,
    /// The firing counts X that were saved with the net.
    pub counts: Option<Counts>,
    /// Whether the net stands for the user's model from its own initial marking only.
    ///
    /// That is so for a coloured net that was unfolded over the colours that can occur. From another marking the model
    /// may do what the net cannot, and the net's classes and invariants need not be the model's.
    pub one_marking_only: bool,
}

impl Model {
    /// A net that a program has built. It is refused if an id is empty, or stands for two places or two transitions.
    pub fn new(net: Net) -> Result<Self, ReadError> {
        check_ids(&net, net.places(), "place")?;
        check_ids(&net, net.transitions(), "transition")?;
        Ok(Self { net, dialect: Dialect::Built, notes: Vec::new(), counts: None, one_marking_only: false })
    }
}

fn check_ids(net: &Net, nodes: impl Iterator<Item = impl Into<NodeId>>, kind: &str) -> Result<(), ReadError> {
    let mut seen = HashSet::new();
    match nodes.map(|node| net.node(node).id()).find(|id| id.is_empty() || !seen.insert(*id)) {
        Some("") => Err(ReadError::new("missing-id", format!("a {kind} has an empty id"))),
        Some(id) => Err(ReadError::new("duplicate-id", format!("two {kind}s have the id {}", quoted(id)))),
        None => Ok(()),
    }
}

macro_rules! dialects {
    ($($variant:ident $key:literal $title:literal,)*) => {
        /// A file format, as one editor writes it. It displays as its name for people.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Dialect {
            $(#[doc = concat!($title, ".")] $variant,)*
        }

        impl Dialect {
            /// A stable name for programs, such as `tina-net`.
            pub fn key(self) -> &'static str {
                match self {
                    $(Self::$variant => $key,)*
                }
            }
        }

        impl Display for Dialect {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $title,)*
                })
            }
        }
    };
}

dialects! {
    Pnml "pnml" "PNML",
    SymmetricNet "symmetric-net" "coloured PNML",
    CpnTools "cpn-tools" "CPN Tools",
    GreatSpn "greatspn" "GreatSPN PNML",
    Pipe "pipe" "PIPE",
    Prom "prom" "ProM or pm4py PNML",
    Renew "renew" "Renew PNML",
    Tapaal "tapaal" "TAPAAL",
    TinaNdr "tina-ndr" "TINA .ndr",
    TinaNet "tina-net" "TINA .net",
    TinaPnml "tina-pnml" "TINA PNML",
    VipTool "viptool" "VipTool PNML",
    Woped "woped" "WoPeD PNML",
    Yasper "yasper" "Yasper PNML",
    GreatSpnProject "greatspn-project" "GreatSPN project",
    Lola "lola" "LoLA",
    Woflan "woflan" "Woflan",
    Built "built" "built by a program",
}
