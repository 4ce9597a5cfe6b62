//! Where each transition stands in δ, found without spelling out the repeats.

use std::collections::BTreeMap;
use std::fmt;

use lfs_net::{Sequence, Step, TransitionId};

use crate::text::grouped;

/// So many positions are listed in full.
const LISTED: usize = 4;

/// A list of more characters gives way to its first and last entry.
const LONGEST_LIST: usize = 20;

/// Some of a transition's positions, counted from 1.
#[derive(Debug, Default)]
pub(super) struct Positions {
    /// One more than are listed, to tell whether the list is whole.
    first: Vec<u128>,
    last: u128,
}

/// The positions of the transitions that are `drawn`. Recurses once for each level of repeats.
pub(super) fn of(block: &Sequence, drawn: &impl Fn(TransitionId) -> bool) -> BTreeMap<TransitionId, Positions> {
    let mut all: BTreeMap<_, Positions> = BTreeMap::new();
    let mut before: u128 = 0;
    for step in block.steps() {
        let end = before.saturating_add(step.length());
        match step {
            Step::Fire(transition) if drawn(*transition) => all.entry(*transition).or_default().extend([end], end),
            Step::Fire(_) => {}
            Step::Repeat { times, body } => {
                let round = body.length();
                for (transition, inner) in of(body, drawn) {
                    let starts = (0..*times).map(|done| before.saturating_add(round.saturating_mul(done.into())));
                    let first = starts.flat_map(|start| inner.first.iter().map(move |at| start.saturating_add(*at)));
                    all.entry(transition).or_default().extend(first, end - (round - inner.last));
                }
            }
        }
        before = end;
    }
    all
}

impl Positions {
    pub(super) fn first(&self) -> Option<u128> {
        self.first.first().copied()
    }

    pub(super) fn last(&self) -> u128 {
        self.last
    }

    fn extend(&mut self, first: impl IntoIterator<Item = u128>, last: u128) {
        let room = LISTED + 1 - self.first.len();
        self.first.extend(first.into_iter().take(room));
        self.last = last;
    }
}

impl fmt::Display for Positions {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let listed: Vec<_> = self.first.iter().map(|&at| format!("#{}", grouped(at))).collect();
        let short = |count: usize| listed[..count].join(" ").len() <= LONGEST_LIST;
        if listed.len() <= 2 || (listed.len() <= LISTED && short(listed.len())) {
            return out.write_str(&listed.join(" "));
        }
        let kept = if self.last < 1000 { 2 } else { 1 };
        write!(out, "{} … #{}", listed[..kept].join(" "), grouped(self.last))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folded_and_spelled_out_sequences_agree() {
        let [a, b, c] = [0, 1, 2].map(TransitionId::new);
        let mut round = Sequence::from_iter([a]);
        round.push_repeat(2, Sequence::from_iter([b, a]));
        let mut folded = Sequence::from_iter([c]);
        folded.push_repeat(2, round);
        folded.push(c);
        let words = |sequence| of(sequence, &|_| true).values().map(Positions::to_string).collect::<Vec<_>>();
        assert_eq!(words(&folded), ["#2 #4 … #11", "#3 #5 #8 #10", "#1 #12"]);
        assert_eq!(words(&folded), words(&folded.firings().collect()));
    }
}
