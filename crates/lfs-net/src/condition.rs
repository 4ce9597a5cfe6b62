//! Conditions on a marking or on firing counts, such as `p1 + p2 ≤ 1`.

use std::ops::Index;

/// Bounds on the sum of some entries of a vector.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Condition<Id> {
    /// The places whose tokens, or the transitions whose firings, are added up.
    pub nodes: Vec<Id>,
    /// The least that the sum may be.
    pub least: u64,
    /// The most that it may be, if there is a limit.
    pub most: Option<u64>,
}

impl<Id: Copy> Condition<Id> {
    /// The sum over `nodes` lies between `least` and `most`, both included.
    pub fn new(nodes: Vec<Id>, least: u64, most: Option<u64>) -> Self {
        Self { nodes, least, most }
    }

    /// The sum over its nodes in a [`Marking`](crate::Marking) or in [`Counts`](crate::Counts).
    pub fn sum(&self, vector: &impl Index<Id, Output = u64>) -> u128 {
        self.nodes.iter().map(|&node| u128::from(vector[node])).sum()
    }

    /// Whether `vector` meets it.
    pub fn holds(&self, vector: &impl Index<Id, Output = u64>) -> bool {
        let sum = self.sum(vector);
        sum >= self.least.into() && self.most.is_none_or(|most| sum <= most.into())
    }
}
