//! The instance, and what each place needs when it is looked at alone.

use std::cmp::Reverse;

use lfs_net::{Counts, Net, PlaceId};

use super::SizingError;
use super::span::Span;

pub(super) struct Problem<'a> {
    pub(super) net: &'a Net,
    pub(super) counts: &'a Counts,
    pub(super) single_round: bool,
    pub(super) ranges: Vec<Range>,
}

/// The tokens that are worth trying on a place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Range {
    /// No order fires on fewer, or the place is pinned to this many.
    pub(super) floor: u64,
    /// More are not allowed, or are more than any order needs.
    pub(super) ceiling: u64,
    /// What all of X does to the place.
    pub(super) drift: i128,
    pub(super) pinned: bool,
    /// Whether more tokens can do harm, through an inhibitor or a capacity.
    pub(super) two_sided: bool,
}

impl<'a> Problem<'a> {
    pub(super) fn new(
        net: &'a Net,
        counts: &'a Counts,
        pinned: &[PlaceId],
        single_round: bool,
    ) -> Result<Self, SizingError> {
        let (entries, transitions) = (counts.as_slice().len(), net.transitions().len());
        if entries != transitions {
            return Err(SizingError::WrongLength { entries, transitions });
        }
        let mut is_pinned = vec![false; net.places().len()];
        pinned.iter().for_each(|place| is_pinned[place.index()] = true);
        let mut blocks = vec![Vec::new(); net.places().len()];
        for (transition, times) in counts.nonzero() {
            Span::of(net, transition).for_each(|(place, span)| blocks[place.index()].push(span.repeated(times)));
        }
        let range = |(place, blocks): (PlaceId, Vec<Span>)| {
            let tokens = net.initial_marking()[place];
            let overflow = || SizingError::Overflow { place: net.node(place).label().to_owned() };
            // Fewer than 2^32 changes of this size add up without saturating.
            if blocks.iter().any(|block| block.change.unsigned_abs() >= 1 << 94) {
                return Err(overflow());
            }
            let drift = blocks.iter().map(|block| block.change).sum();
            if is_pinned[place.index()] {
                return Ok(Range { floor: tokens, ceiling: tokens, drift, pinned: true, two_sided: false });
            }
            let two_sided = net.capacity(place).is_some() || net.inhibited(place).iter().any(|&(by, _)| counts[by] > 0);
            let (floor, ceiling) = needs(blocks)
                .map(|(best, worst)| (best, net.capacity(place).map_or(worst, |capacity| worst.min(capacity))))
                .ok_or_else(overflow)?;
            // A floor above the capacity is left for the solver to refute, which gives the reason.
            Ok(Range { floor: floor.min(ceiling), ceiling, drift, pinned: false, two_sided })
        };
        let ranges = net.places().zip(blocks).map(range).collect::<Result<_, SizingError>>()?;
        Ok(Self { net, counts, single_round, ranges })
    }
}

/// What a place needs in the order that suits it best, and no less than in the worst; none if the first is beyond 64
/// bits.
///
/// The best order starts with what raises the place, the least demanding first, and ends with what lowers it, the one
/// that gives back least last: Johnson's rule (1954).
fn needs(blocks: Vec<Span>) -> Option<(u64, u64)> {
    let given_back = |block: &Span| block.least.saturating_add(block.change);
    let (mut raising, mut lowering): (Vec<Span>, Vec<Span>) = blocks.iter().partition(|block| block.change >= 0);
    raising.sort_by_key(|block| block.least);
    lowering.sort_by_key(|block| Reverse(given_back(block)));
    let best = raising.into_iter().chain(lowering).fold(Span::NOTHING, Span::then).least;
    let drained = blocks.iter().fold(0i128, |sum, block| sum.saturating_sub(block.change.min(0)));
    let borrowed = blocks.iter().map(|block| block.least.min(given_back(block))).max().unwrap_or(0);
    let best = u64::try_from(best).ok()?;
    Some((best, u64::try_from(drained.saturating_add(borrowed)).unwrap_or(u64::MAX)))
}
