//! The minimal P- and T-invariants: the extreme rays of the cone of all x ≥ 0 with C·x = 0.
//!
//! [`reduce`] first takes out all that needs no search, which is often everything. What is left falls into independent
//! cones, whose rays [`rays`] finds. Each ray is listed as soon as it is known to be extreme, so a list that is cut short
//! holds minimal invariants only.

mod listing;
mod matrix;
mod number;
mod rays;
mod reduce;
mod supports;
mod weight;

use lfs_internal::Meter;
use lfs_net::{Budget, Counts, Marking, Net, PlaceId, Stop, TransitionId};
use num_bigint::{BigInt, BigUint};

use self::listing::Listing;
use self::matrix::Matrix;
use self::number::Number;
pub use self::weight::Weight;

/// Lists up to `limit` minimal P-invariants: weights on places whose sum over the tokens no firing changes.
///
/// Inhibitors and capacities play no part.
pub fn p_invariants(net: &Net, limit: usize, budget: &Budget) -> Invariants<PlaceId> {
    let entries = incidence(net).map(|(place, transition, change)| (place.index(), transition.index(), change));
    minimal((net.places().len(), net.transitions().len()), entries, limit, budget, PlaceId::new)
}

/// Lists up to `limit` minimal T-invariants: firing counts that, in any order, lead back to the marking they start from.
///
/// Inhibitors and capacities play no part, and nothing says that such an order is legal.
///
/// ```
/// use lfs_net::{ArcKind, Budget, NetBuilder, Node};
///
/// let mut builder = NetBuilder::new();
/// let shelf = builder.add_place(Node::new("shelf"), 0);
/// let bake = builder.add_transition(Node::new("bake"));
/// let sell = builder.add_transition(Node::new("sell"));
/// builder.add_arc(ArcKind::Output, shelf, bake, 6);
/// builder.add_arc(ArcKind::Input, shelf, sell, 4);
/// let net = builder.build()?;
///
/// let cycles = lfs_linear::t_invariants(&net, 100, &Budget::unlimited());
/// assert!(cycles.is_complete());
/// assert_eq!(cycles.list[0].to_counts(&net), Some(vec![2, 3].into()));
/// # Ok::<(), lfs_net::NetError>(())
/// ```
pub fn t_invariants(net: &Net, limit: usize, budget: &Budget) -> Invariants<TransitionId> {
    let entries = incidence(net).map(|(place, transition, change)| (transition.index(), place.index(), change));
    minimal((net.transitions().len(), net.places().len()), entries, limit, budget, TransitionId::new)
}

/// A net's minimal invariants of one kind.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Invariants<Id> {
    /// Sorted by their nodes. Each is minimal, even if the list is cut short.
    pub list: Vec<Invariant<Id>>,
    /// What cut the list short: the budget, or as [`Stop::Limit`] the caller's limit or ours on memory.
    pub stop: Option<Stop>,
}

impl<Id> Invariants<Id> {
    /// Whether the list is known to hold every minimal invariant.
    pub fn is_complete(&self) -> bool {
        self.stop.is_none()
    }
}

/// A minimal invariant: no other uses only some of its nodes, and its weights have no common divisor.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Invariant<Id>(Vec<(Id, Weight)>);

impl<Id> Invariant<Id> {
    /// The nodes in the net's order, each with its positive weight; never empty.
    pub fn terms(&self) -> &[(Id, Weight)] {
        &self.0
    }
}

impl Invariant<PlaceId> {
    /// The weighted sum of a marking's tokens, which every marking reached from it shares.
    pub fn weigh(&self, marking: &Marking) -> Weight {
        Weight::from_big(self.0.iter().map(|(place, weight)| weight.to_big() * marking[*place]).sum::<BigUint>())
    }
}

impl Invariant<TransitionId> {
    /// The invariant as firing counts, if they fit in 64 bits.
    pub fn to_counts(&self, net: &Net) -> Option<Counts> {
        let mut counts = Counts::filled(net.transitions().len(), 0);
        for (transition, weight) in &self.0 {
            counts[*transition] = weight.to_u64()?;
        }
        Some(counts)
    }
}

fn incidence(net: &Net) -> impl Iterator<Item = (PlaceId, TransitionId, i128)> + Clone {
    net.transitions()
        .flat_map(|transition| net.effect(transition).map(move |(place, change)| (place, transition, change)))
}

/// `shape` counts the variables and the equations, and `entries` are (variable, equation, coefficient).
fn minimal<Id: Ord>(
    shape: (usize, usize),
    entries: impl Iterator<Item = (usize, usize, i128)> + Clone,
    limit: usize,
    budget: &Budget,
    id: fn(usize) -> Id,
) -> Invariants<Id> {
    let (mut found, mut outcome) = attempt::<i64>(shape, entries.clone(), limit, budget);
    if outcome == Err(Halt::Overflow) {
        (found, outcome) = attempt::<BigInt>(shape, entries, limit, budget);
    }
    let name = |found: Invariant<u32>| Invariant(found.0.into_iter().map(|(at, n)| (id(at as usize), n)).collect());
    let mut list: Vec<_> = found.into_iter().map(name).collect();
    list.sort_unstable();
    let stop = outcome.err().map(|halt| if let Halt::Stop(stop) = halt { stop } else { Stop::Limit });
    Invariants { list, stop }
}

fn attempt<N: Number>(
    (variables, equations): (usize, usize),
    entries: impl Iterator<Item = (usize, usize, i128)>,
    limit: usize,
    budget: &Budget,
) -> (Vec<Invariant<u32>>, Result<(), Halt>) {
    let mut listing = Listing::<N>::new(variables, limit);
    let meter = &mut Meter::new(budget, None);
    let outcome = (meter.check().map_err(Halt::Stop))
        .and_then(|()| Matrix::new(variables, equations, entries, meter))
        .and_then(|matrix| reduce::cones(matrix, &mut listing, meter))
        .and_then(|cones| cones.into_iter().try_for_each(|cone| rays::enumerate(cone, &mut listing, meter)));
    (listing.finish(), outcome)
}

/// Why an attempt ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Halt {
    /// The numbers need a wider type.
    Overflow,
    Stop(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

/// The bytes that each of the matrix, the rays and the list may take.
const MEMORY: usize = 256 << 20;

fn check_memory(bytes: usize) -> Result<(), Halt> {
    if bytes > MEMORY { Err(Halt::Stop(Stop::Limit)) } else { Ok(()) }
}
