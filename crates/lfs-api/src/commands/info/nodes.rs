//! `info --nodes`: the places and transitions, in the order that a vector of all entries has.

use lfs_internal::text::printable;
use lfs_net::{NodeId, PlaceId, TransitionId};
use serde::Serialize;

use crate::job::Job;
use crate::text::{Subject, counted};
use crate::{Named, Text};

/// Every node, in the net's order. The report's `names` has their names.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Nodes {
    /// The places.
    pub places: Vec<Place>,
    /// The transitions.
    pub transitions: Vec<Transition>,
}

/// One place.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Place {
    /// Which.
    pub id: Named<PlaceId>,
    /// Its tokens at the start.
    pub tokens: u64,
    /// The most that it may hold, if there is a limit.
    pub capacity: Option<u64>,
}

/// One transition.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Transition {
    /// Which.
    pub id: Named<TransitionId>,
    /// Whether a log leaves it out.
    pub silent: bool,
}

impl Nodes {
    pub(super) fn new(job: &Job) -> Self {
        let net = job.net();
        let place = |id| Place { id: job.named(id), tokens: job.start()[id], capacity: net.capacity(id) };
        let transition = |id| Transition { id: job.named(id), silent: net.node(id).is_silent() };
        Self { places: net.places().map(place).collect(), transitions: net.transitions().map(transition).collect() }
    }

    /// A line for each node: its kind, what to type for it, and what else there is to know.
    pub(super) fn write(&self, subject: &Subject, text: &mut Text) {
        for Place { id, tokens, capacity } in &self.places {
            let tokens = (*tokens > 0).then(|| counted(*tokens, "token"));
            let facts = tokens.into_iter().chain(capacity.map(|capacity| format!("capacity {capacity}")));
            text.verbatim(line(subject, "Place", (**id).into(), facts));
        }
        for Transition { id, silent } in &self.transitions {
            text.verbatim(line(subject, "Transition", (**id).into(), silent.then(|| "silent".to_owned())));
        }
    }
}

fn line(subject: &Subject, kind: &str, id: NodeId, facts: impl IntoIterator<Item = String>) -> String {
    let (node, name) = (subject.net.node(id), subject.names.get(id));
    let other = match (node.label(), node.id()) {
        (label, id) if label == id => None,
        (label, id) if name.trim_matches('"') == id => Some(format!("labelled {}", printable(label))),
        (_, id) => Some(format!("id {}", printable(id))),
    };
    let facts: Vec<_> = facts.into_iter().chain(other).collect();
    format!("{kind:<11} {name:<24} {}", facts.join(", ")).trim_end().to_owned()
}
