//! The libraries' values as JSON spells them: nodes by id, vectors without their zeros, enums by name.

use std::fmt::{self, Debug};
use std::ops::Deref;

use lfs_linear::{Invariant, Weight};
use lfs_net::{Counts, Marking, Net, NodeId, PlaceId, Sequence, Step, Stop, Time, TransitionId};
use lfs_solve::Method;
use serde::ser::{Error as _, SerializeMap};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use crate::Model;

/// A value of the libraries, such as [`Counts`], to which it dereferences. It knows its net, so it can serialize with
/// the ids that the user gave.
#[derive(Clone)]
pub struct Named<T> {
    model: Model,
    value: T,
}

impl<T> Named<T> {
    pub(crate) fn new(model: &Model, value: T) -> Self {
        Self { model: model.clone(), value }
    }

    /// The value alone.
    pub fn into_inner(self) -> T {
        self.value
    }
}

impl<T> Deref for Named<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Debug> Debug for Named<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl<T: Spell> Serialize for Named<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.value.spell(self.model.net(), serializer)
    }
}

/// What can stand in a [`Named`].
pub(crate) trait Spell {
    /// A type with the same JSON, for the schema.
    #[cfg(test)]
    type Shape: schemars::JsonSchema;

    fn spell<S: Serializer>(&self, net: &Net, serializer: S) -> Result<S::Ok, S::Error>;

    /// Visits the nodes whose ids it spells.
    fn nodes(&self, visit: &mut impl FnMut(NodeId));
}

macro_rules! spell_nodes {
    ($($id:ty),*) => {$(
        impl Spell for $id {
            #[cfg(test)]
            type Shape = String;

            fn spell<S: Serializer>(&self, net: &Net, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(net.node(*self).id())
            }

            fn nodes(&self, visit: &mut impl FnMut(NodeId)) {
                visit((*self).into());
            }
        }
    )*};
}

spell_nodes!(PlaceId, TransitionId, NodeId);

macro_rules! spell_vectors {
    ($($vector:ty),*) => {$(
        impl Spell for $vector {
            #[cfg(test)]
            type Shape = crate::schema::Vector;

            fn spell<S: Serializer>(&self, net: &Net, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_map(self.nonzero().map(|(node, value)| (net.node(node).id(), value)))
            }

            fn nodes(&self, visit: &mut impl FnMut(NodeId)) {
                self.nonzero().for_each(|(node, _)| visit(node.into()));
            }
        }
    )*};
}

spell_vectors!(Counts, Marking);

macro_rules! spell_by_name {
    ($($type:ty),*) => {$(
        impl Spell for $type {
            #[cfg(test)]
            type Shape = String;

            fn spell<S: Serializer>(&self, _: &Net, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.name())
            }

            fn nodes(&self, _: &mut impl FnMut(NodeId)) {}
        }
    )*};
}

spell_by_name!(Stop, Method);

impl Spell for Time {
    #[cfg(test)]
    type Shape = crate::schema::Time;

    fn spell<S: Serializer>(&self, _: &Net, serializer: S) -> Result<S::Ok, S::Error> {
        match self.denominator() {
            1 => serializer.serialize_u64(self.numerator()),
            _ => serializer.collect_str(&format_args!("{self:#}")),
        }
    }

    fn nodes(&self, _: &mut impl FnMut(NodeId)) {}
}

impl<T: Spell> Spell for Vec<T> {
    #[cfg(test)]
    type Shape = Vec<T::Shape>;

    fn spell<S: Serializer>(&self, net: &Net, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(|item| Borrowed(net, item)))
    }

    fn nodes(&self, visit: &mut impl FnMut(NodeId)) {
        self.iter().for_each(|item| item.nodes(visit));
    }
}

/// A value for each of some nodes. It is an object.
impl<Id: Into<NodeId> + Copy, V: crate::json::Value> Spell for Box<[(Id, V)]> {
    #[cfg(test)]
    type Shape = std::collections::BTreeMap<String, V>;

    fn spell<S: Serializer>(&self, net: &Net, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(node, value)| (net.node(*node).id(), value)))
    }

    fn nodes(&self, visit: &mut impl FnMut(NodeId)) {
        self.iter().for_each(|&(node, _)| visit(node.into()));
    }
}

impl<Id: Into<NodeId> + Copy> Spell for Invariant<Id> {
    #[cfg(test)]
    type Shape = crate::schema::Vector;

    fn spell<S: Serializer>(&self, net: &Net, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.terms().iter().map(|(node, weight)| (net.node(*node).id(), Exact(weight))))
    }

    fn nodes(&self, visit: &mut impl FnMut(NodeId)) {
        self.terms().iter().for_each(|&(node, _)| visit(node.into()));
    }
}

impl Spell for Sequence {
    #[cfg(test)]
    type Shape = Vec<crate::schema::Step>;

    fn spell<S: Serializer>(&self, net: &Net, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.steps().iter().map(|step| Borrowed(net, step)))
    }

    fn nodes(&self, visit: &mut impl FnMut(NodeId)) {
        self.steps().iter().for_each(|step| step.nodes(visit));
    }
}

impl Spell for Step {
    #[cfg(test)]
    type Shape = crate::schema::Step;

    fn spell<S: Serializer>(&self, net: &Net, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Fire(transition) => transition.spell(net, serializer),
            Self::Repeat { times, body } => {
                let mut block = serializer.serialize_map(Some(2))?;
                block.serialize_entry("repeat", times)?;
                block.serialize_entry("sequence", &Borrowed(net, body))?;
                block.end()
            }
        }
    }

    fn nodes(&self, visit: &mut impl FnMut(NodeId)) {
        match self {
            Self::Fire(transition) => transition.nodes(visit),
            Self::Repeat { body, .. } => body.nodes(visit),
        }
    }
}

/// A whole number of any size, in decimal digits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Digits(pub String);

impl Spell for Digits {
    #[cfg(test)]
    type Shape = u128;

    fn spell<S: Serializer>(&self, _: &Net, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.parse() {
            Ok(small) => serializer.serialize_u64(small),
            Err(_) => RawValue::from_string(self.0.clone()).map_err(S::Error::custom)?.serialize(serializer),
        }
    }

    fn nodes(&self, _: &mut impl FnMut(NodeId)) {}
}

struct Borrowed<'a, T>(&'a Net, &'a T);

impl<T: Spell> Serialize for Borrowed<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.1.spell(self.0, serializer)
    }
}

/// A weight may be wider than any number that serde knows.
struct Exact<'a>(&'a Weight);

impl Serialize for Exact<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.to_u64() {
            Some(small) => serializer.serialize_u64(small),
            None => RawValue::from_string(self.0.to_string()).map_err(S::Error::custom)?.serialize(serializer),
        }
    }
}
