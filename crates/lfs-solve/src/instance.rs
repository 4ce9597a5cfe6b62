//! The compiled form that every solver runs on: plain places, and transitions with their counts.

use lfs_internal::{Lists, MOMENT};
use lfs_net::Sequence;

use crate::order;

/// Both arcs between a transition and a place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Link {
    pub(crate) place: usize,
    /// The paper's α.
    pub(crate) need: u64,
    /// The paper's β.
    pub(crate) give: u64,
}

impl Link {
    pub(crate) fn change(self) -> i128 {
        i128::from(self.give) - i128::from(self.need)
    }

    pub(crate) fn lowers(self) -> bool {
        self.give < self.need
    }

    pub(crate) fn raises(self) -> bool {
        self.give > self.need
    }
}

/// A net without inhibitors or capacities, its marking, and X.
///
/// Compiling has made sure that no sum of tokens comes near the limits of `i128`.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub(crate) tokens: Vec<i128>,
    pub(crate) counts: Vec<u64>,
    /// For each transition; at most one to a place.
    pub(crate) links: Lists<Link>,
}

impl Instance {
    pub(crate) fn places(&self) -> usize {
        self.tokens.len()
    }

    pub(crate) fn transitions(&self) -> usize {
        self.counts.len()
    }

    /// The work of one pass over the instance.
    pub(crate) fn size(&self) -> usize {
        self.places() + self.transitions() + self.links.items().len()
    }

    /// The work that a quick try gets: a moment, and enough for a few passes.
    pub(crate) fn brief_effort(&self) -> u64 {
        MOMENT + 64 * self.size() as u64
    }

    /// The paper's |X|.
    pub(crate) fn firings(&self) -> u128 {
        self.counts.iter().map(|&count| u128::from(count)).sum()
    }

    /// The marking after `counts`, in any order. Entries may be negative.
    pub(crate) fn tokens_after(&self, counts: &[u64]) -> Vec<i128> {
        let mut tokens = self.tokens.clone();
        for (links, &count) in self.links.iter().zip(counts) {
            links.iter().for_each(|link| tokens[link.place] += link.change() * i128::from(count));
        }
        tokens
    }

    /// What remains to be done once `fired` has.
    pub(crate) fn after(&self, fired: &[u64]) -> Self {
        let counts = self.counts.iter().zip(fired).map(|(count, fired)| count - fired).collect();
        Self { tokens: self.tokens_after(fired), counts, links: self.links.clone() }
    }

    /// The same for a sequence that stays within X.
    pub(crate) fn after_sequence(&self, sequence: &Sequence) -> Self {
        self.after(&order::tally(sequence, self.transitions()))
    }

    /// The instance with its arcs reversed, starting from the final marking. Its solutions are ours, read backwards.
    pub(crate) fn reversed(&self) -> Self {
        let flip = |link: &Link| Link { place: link.place, need: link.give, give: link.need };
        let links = self.links.iter().map(|links| links.iter().map(flip)).collect();
        Self { tokens: self.tokens_after(&self.counts), counts: self.counts.clone(), links }
    }

    /// For each place, the transitions whose link to it passes `test`.
    pub(crate) fn transitions_by_place(&self, test: impl Fn(Link) -> bool) -> Lists<usize> {
        self.links.transposed(self.places(), |transition, &link| test(link).then_some((link.place, transition)))
    }
}
