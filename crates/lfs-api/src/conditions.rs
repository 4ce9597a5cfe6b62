//! The conditions of an open vector, as a report repeats them.

use lfs_net::{Condition, NodeId};
use serde::Serialize;

use crate::Named;
use crate::job::Job;
use crate::text::{Subject, first_few};

/// One condition: bounds on a sum of tokens or of firings.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Bounds {
    /// The places or transitions that are added up.
    pub sum: Named<Vec<NodeId>>,
    /// The least that the sum may be.
    pub least: u64,
    /// The most, if there is a limit.
    pub most: Option<u64>,
}

impl Bounds {
    pub(crate) fn of<Id: Into<NodeId> + Copy>(job: &Job, conditions: &[Condition<Id>]) -> Vec<Self> {
        let bounds = |condition: &Condition<Id>| Self {
            sum: job.named(condition.nodes.iter().map(|&node| node.into()).collect()),
            least: condition.least,
            most: condition.most,
        };
        conditions.iter().map(bounds).collect()
    }

    /// The first few conditions, as they are typed.
    pub(crate) fn in_words(subject: &Subject, conditions: &[Self]) -> Vec<String> {
        first_few(conditions.iter(), 150, |Self { sum, least, most }| {
            let sum = first_few(sum.iter(), 70, |&node| subject.name(node)).join("+");
            match (*least, *most) {
                (least, None) => format!("{sum}>={least}"),
                (least, Some(most)) if least == most => format!("{sum}={most}"),
                (0, Some(most)) => format!("{sum}<={most}"),
                (least, Some(most)) => format!("{sum}>={least}, {sum}<={most}"),
            }
        })
    }
}
