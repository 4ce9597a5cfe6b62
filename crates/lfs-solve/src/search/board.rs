//! An instance laid out for firing one transition at a time, millions of times a second.

use fastrand::Rng;
use lfs_internal::Lists;

use crate::instance::{Instance, Link};

/// The longest path that a search spells out, unless the net is so large that `FIRINGS_EACH` allows more.
const MOST_FIRINGS: u64 = 1 << 22;
const FIRINGS_EACH: u64 = 64;

/// The longest path where X is too large to be spelled out, and only a "no" can come of the search.
const MOST_PROBED: u64 = 1 << 15;

/// What a transition needs of a place and does to it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Arc {
    pub(crate) place: usize,
    pub(crate) need: i64,
    pub(crate) change: i64,
}

/// A transition that needs tokens on a place.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Need {
    pub(crate) transition: usize,
    pub(crate) tokens: i64,
}

pub(crate) struct Board {
    pub(crate) tokens: Vec<i64>,
    pub(crate) counts: Vec<u64>,
    /// The sum of the counts, up to `u64::MAX`.
    pub(crate) firings: u64,
    /// A search that gets this deep without firing all of X gives up.
    pub(crate) most_depth: u64,
    /// For each transition.
    pub(crate) arcs: Lists<Arc>,
    /// For each place.
    pub(crate) needs: Lists<Need>,
    /// For each place, the transitions that raise it.
    pub(crate) raisers: Lists<usize>,
    /// For each transition, what a firing adds to the hash of a state.
    pub(crate) hashes: Vec<u64>,
}

impl Board {
    /// None if the tokens along some path would not fit in 63 bits.
    pub(crate) fn new(instance: &Instance) -> Option<Self> {
        let firings = u64::try_from(instance.firings()).unwrap_or(u64::MAX);
        let is_spelled = firings <= MOST_FIRINGS.max(FIRINGS_EACH * instance.transitions() as u64);
        let most_depth = if is_spelled { firings } else { MOST_PROBED };
        let mut most_tokens = instance.tokens.clone();
        for (links, &count) in instance.links.iter().zip(&instance.counts) {
            // Room for twice the flow lets a strategy add and subtract any two sums of tokens.
            let firings = i128::from(count.min(most_depth) + 1);
            links.iter().for_each(|link| most_tokens[link.place] += 2 * firings * i128::from(link.need.max(link.give)));
        }
        most_tokens.iter().all(|&tokens| i64::try_from(tokens).is_ok()).then_some(())?;

        let arc = |link: &Link| Arc { place: link.place, need: link.need as i64, change: link.change() as i64 };
        let arcs: Lists<_> = instance.links.iter().map(|links| links.iter().map(arc)).collect();
        let need = |transition, arc: &Arc| (arc.need > 0).then_some((arc.place, Need { transition, tokens: arc.need }));
        let mut rng = Rng::with_seed(0);
        Some(Self {
            hashes: instance.counts.iter().map(|_| rng.u64(..)).collect(),
            tokens: instance.tokens.iter().map(|&tokens| tokens as i64).collect(),
            counts: instance.counts.clone(),
            firings,
            most_depth,
            needs: arcs.transposed(instance.places(), need),
            raisers: instance.transitions_by_place(Link::raises),
            arcs,
        })
    }

    pub(crate) fn places(&self) -> usize {
        self.tokens.len()
    }

    pub(crate) fn transitions(&self) -> usize {
        self.counts.len()
    }
}
