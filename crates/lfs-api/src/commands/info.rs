//! `info`: what is this net?

mod nodes;

use lfs_draw::{Annotation, Outcome};
use lfs_linear::{Coverage, is_conservative, is_consistent};
use lfs_net::{Budget, Class, Classes, Counts, Marking, Membership, Net, NodeId, classify};
use serde::Serialize;

pub use self::nodes::{Nodes, Place, Transition};
use crate::job::Job;
use crate::report::Present;
use crate::text::{Subject, counted};
use crate::{Context, Error, Model, Named, Report, Text, json};

/// The classes that make an order easy to find. `analyze` says of these alone that the net misses them.
const EASY: [Class; 4] = [Class::StateMachine, Class::MarkedGraph, Class::FreeChoice, Class::ConflictFree];
/// A net in the first class is in the second.
const IMPLIED: [(Class, Class); 6] = [
    (Class::FreeChoice, Class::ExtendedFreeChoice),
    (Class::ExtendedFreeChoice, Class::AsymmetricChoice),
    (Class::StronglyConnected, Class::Connected),
    (Class::ForwardConflictFree, Class::StructurallyPersistent),
    (Class::ForwardConflictFree, Class::ConflictFree),
    (Class::BackwardConflictFree, Class::ConflictFree),
];

/// What to tell.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// Also lists the places and transitions.
    pub nodes: bool,
}

/// Finds the net's size and classes.
pub fn run(model: &Model, request: &Request, context: &Context) -> Result<Report<Overview>, Error> {
    let job = Job::new(model, context);
    job.begin("classifying");
    let nodes = request.nodes.then(|| Nodes::new(&job));
    Ok(job.report(Overview { nodes, ..Overview::new(&job, &job.budget) }))
}

/// A net's size and classes.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Overview {
    /// The net's name.
    pub name: Option<String>,
    /// The kind of file, such as `pnml`, `pipe` or `tina-net`.
    pub dialect: &'static str,
    /// The size of the flat net.
    pub net: Size,
    /// For each class, whether the net is in it, unless that was left open.
    #[serde(serialize_with = "json::object")]
    #[cfg_attr(test, schemars(with = "std::collections::BTreeMap<String, Option<bool>>"))]
    pub classes: Vec<(&'static str, Option<bool>)>,
    /// For each missed class, a node that breaks it.
    #[serde(serialize_with = "json::object")]
    #[cfg_attr(test, schemars(with = "std::collections::BTreeMap<String, String>"))]
    pub broken_by: Vec<(&'static str, Named<NodeId>)>,
    /// The file's final marking.
    pub final_marking: Option<Named<Marking>>,
    /// The firing counts that were saved with the net.
    pub stored_counts: Option<Named<Counts>>,
    /// Every node, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nodes: Option<Nodes>,
    #[serde(skip)]
    structure: Classes,
    #[serde(skip)]
    coverage: [Fact; 2],
}

/// How large a net is. Parallel arcs are merged, and a self-loop is two arcs.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Size {
    /// The places.
    pub places: usize,
    /// The transitions.
    pub transitions: usize,
    /// The arcs, without inhibitors.
    pub arcs: usize,
    /// The tokens at the start.
    pub tokens: u128,
    /// The sum of the weights of `arcs`.
    pub weight_sum: u128,
    /// The inhibitor arcs.
    pub inhibitors: usize,
}

/// One class, whichever library decided it.
#[derive(Clone, Copy, Debug)]
struct Fact {
    key: &'static str,
    name: &'static str,
    holds: Option<bool>,
    culprit: Option<NodeId>,
}

impl Fact {
    fn of_coverage(key: &'static str, coverage: Coverage<impl Into<NodeId>>) -> Self {
        let (holds, culprit) = match coverage {
            Coverage::Covered => (Some(true), None),
            Coverage::Missed(node) => (Some(false), Some(node.into())),
            Coverage::Open(_) => (None, None),
        };
        Self { key, name: key, holds, culprit }
    }
}

fn facts(structure: &Classes, coverage: [Fact; 2]) -> impl Iterator<Item = Fact> {
    let structural = structure.iter().map(|(class, membership)| {
        let culprit = if let Membership::Missed(breach) = membership { breach.node() } else { None };
        Fact { key: class.key(), name: class.name(), holds: membership.holds(), culprit }
    });
    structural.chain(coverage)
}

impl Overview {
    /// Each of the three questions that can take long leaves time for the next.
    pub(crate) fn new(job: &Job, budget: &Budget) -> Self {
        let net = job.net();
        let structure = classify(net, &budget.share(1.0 / 3.0));
        let coverage = [
            Fact::of_coverage("consistent", is_consistent(net, &budget.share(0.5))),
            Fact::of_coverage("conservative", is_conservative(net, budget)),
        ];
        let lfs_net::Size { places, transitions, arcs, tokens, weight_sum, inhibitors, .. } = net.size();
        let blame = |fact: Fact| Some((fact.key, job.named(fact.culprit?)));
        Self {
            name: net.name().map(str::to_owned),
            dialect: job.model.file().dialect.key(),
            net: Size { places, transitions, arcs, tokens, weight_sum, inhibitors },
            classes: facts(&structure, coverage).map(|fact| (fact.key, fact.holds)).collect(),
            broken_by: facts(&structure, coverage).filter_map(blame).collect(),
            final_marking: net.final_marking().map(|marking| job.named(marking.clone())),
            stored_counts: job.model.stored_counts().map(|counts| job.named(counts.clone())),
            nodes: None,
            structure,
            coverage,
        }
    }

    /// The size, the classes that are open, and the `others`.
    pub(crate) fn write_opening(&self, subject: &Subject, others: Vec<String>, text: &mut Text) {
        text.list("Net", size_in_words(subject.net));
        text.list("Undecided", self.names(None).into_iter().map(|name| format!("{name}?")).collect());
        text.list("Classes", if others.is_empty() { vec!["none holds".to_owned()] } else { others });
    }

    /// The classes that hold, but for those that go without saying beside another.
    pub(crate) fn strongest(&self) -> Vec<String> {
        let holds = |class| self.structure.get(class) == Membership::Holds;
        let implied = IMPLIED.iter().filter(|&&(by, _)| holds(by)).map(|(_, class)| class.name());
        let mut names = self.names(Some(true));
        names.retain(|name| implied.clone().all(|other| other != name));
        names
    }

    /// The easy classes that the net misses, each with the node at fault.
    pub(crate) fn misses_in_brief(&self, subject: &Subject) -> Vec<String> {
        let is_easy = |fact: &Fact| EASY.iter().any(|class| class.key() == fact.key);
        let blame = |fact: Fact| Some(format!("not {} (at {})", fact.name, subject.name(fact.culprit?)));
        facts(&self.structure, self.coverage).filter(is_easy).filter_map(blame).collect()
    }

    fn misses(&self, subject: &Subject) -> Vec<String> {
        let structural = self.structure.iter().filter_map(|(class, membership)| match membership {
            Membership::Missed(breach) => {
                Some(format!("not {}: {}", class.name(), breach.describe(|node| subject.name(node))))
            }
            _ => None,
        });
        let uncovered = self.coverage.into_iter().zip(['T', 'P']).filter_map(|(fact, kind)| {
            Some(format!("not {}: {} is in no {kind}-invariant", fact.name, subject.name(fact.culprit?)))
        });
        structural.chain(uncovered).collect()
    }

    fn names(&self, holds: Option<bool>) -> Vec<String> {
        facts(&self.structure, self.coverage)
            .filter(|fact| fact.holds == holds)
            .map(|fact| fact.name.to_owned())
            .collect()
    }
}

impl Present for Overview {
    fn outcome(&self) -> Outcome {
        Outcome::Yes
    }

    fn write(&self, subject: &Subject, text: &mut Text) {
        text.heading(&subject.heading());
        self.write_opening(subject, self.names(Some(true)), text);
        text.rows("", self.misses(subject));
        text.gap();
        text.list("Start", subject.marking(subject.start()));
        if let Some(marking) = &self.final_marking {
            text.list("Final", subject.marking(marking));
        }
        if let Some(counts) = &self.stored_counts {
            text.list("Stored X", subject.counts(counts));
        }
        text.rows("Import", subject.model.notes().map(|note| note.message));
        if subject.model.notes().next().is_none() {
            text.row("Import", "nothing was left out");
        }
        if let Some(nodes) = &self.nodes {
            text.gap();
            nodes.write(subject, text);
        }
    }

    fn annotation(&self, subject: &Subject) -> Annotation {
        let mut annotation = subject.model.annotation();
        annotation.classes = self.strongest();
        annotation
    }
}

fn size_in_words(net: &Net) -> Vec<String> {
    let size = net.size();
    let mut words =
        vec![counted(size.places, "place"), counted(size.transitions, "transition"), counted(size.arcs, "arc")];
    words.extend((size.inhibitors > 0).then(|| counted(size.inhibitors, "inhibitor")));
    let limited = net.places().filter(|&place| net.capacity(place).is_some()).count();
    words.extend((limited > 0).then(|| format!("{} with a capacity", counted(limited, "place"))));
    let silent = net.transitions().filter(|&transition| net.node(transition).is_silent()).count();
    words.extend((silent > 0).then(|| counted(silent, "silent transition")));
    words.push(counted(size.tokens, "token"));
    words
}
