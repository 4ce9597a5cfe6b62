//! Conditions in place of a marking. A place is added for each sum, of tokens or of firings, so that every condition
//! becomes a range of tokens on one place. The added places never block a way that meets the conditions.

use std::collections::BTreeMap;

use lfs_net::{ArcKind, Condition, Marking, Net, NetBuilder, Node, PlaceId, Stop, TransitionId};
use lfs_solve::{Options, SolveError};

use super::{Barrier, Question, Reach, Reachability, answer_to};
use crate::system::Need;

/// Looks for a legal sequence from `start` to any marking that meets the `conditions`, or for a proof that there is none.
///
/// It uses the `options` as [`reach`](crate::reach) does.
///
/// # Panics
/// If a condition has a place of another net.
pub fn reach_meeting(
    net: &Net,
    start: &Marking,
    conditions: &[Condition<PlaceId>],
    options: &Options,
) -> Result<Reach, SolveError> {
    let mut observed = Observed::new(net, start)?;
    for condition in conditions {
        match condition.nodes[..] {
            [place] => observed.limit(place, condition),
            // Each of them must be empty, which tells the searches more than their sum would.
            _ if (condition.least, condition.most) == (0, Some(0)) => {
                condition.nodes.iter().for_each(|&place| observed.limit(place, condition));
            }
            _ if observed.add_sum(condition, start).is_some() => {}
            _ if conditions.iter().all(|condition| condition.holds(start)) => {
                return Ok(Reach::without_a_way(net, Reachability::Found));
            }
            _ => return Ok(Reach::without_a_way(net, Reachability::Unknown(Stop::Limit))),
        }
    }
    observed.answer(options)
}

/// Looks for a legal sequence from `start` whose counts meet the `conditions`, or for a proof that there is none. The
/// barrier has no places if the conditions contradict each other.
///
/// It uses the `options` as [`reach`](crate::reach) does.
///
/// # Panics
/// If a condition has a transition of another net.
pub fn fire_meeting(
    net: &Net,
    start: &Marking,
    conditions: &[Condition<TransitionId>],
    options: &Options,
) -> Result<Reach, SolveError> {
    let mut observed = Observed::new(net, start)?;
    // One counter serves for all that must not fire.
    let (barred, others): (Vec<_>, Vec<_>) = conditions.iter().partition(|it| (it.least, it.most) == (0, Some(0)));
    let barred = Condition::new(barred.iter().flat_map(|it| &it.nodes).copied().collect(), 0, Some(0));
    others.into_iter().chain([&barred]).for_each(|condition| observed.add_counter(condition));
    observed.answer(options)
}

/// The net with the added places.
struct Observed<'a> {
    net: &'a Net,
    builder: NetBuilder,
    /// One for each place.
    needs: Vec<Need>,
    /// For each added place, those of the user's that it sums up.
    members: Vec<&'a [PlaceId]>,
}

impl<'a> Observed<'a> {
    fn new(net: &'a Net, start: &Marking) -> Result<Self, SolveError> {
        net.check_marking(start)?;
        let mut builder = net.to_builder();
        net.places().for_each(|place| builder.set_tokens(place, start[place]));
        Ok(Self { net, builder, needs: Need::nothing(net.places().len()), members: Vec::new() })
    }

    fn limit<Id>(&mut self, place: PlaceId, condition: &Condition<Id>) {
        let need = &mut self.needs[place.index()];
        (need.least, need.most) = (need.least.max(condition.least), need.most.min(condition.most.unwrap_or(u64::MAX)));
    }

    fn add_place<Id>(&mut self, tokens: u64, condition: &Condition<Id>, members: &'a [PlaceId]) -> PlaceId {
        let place = self.builder.add_place(Node::new("sum"), tokens);
        self.needs.push(Need { place: place.index(), least: 0, most: u64::MAX });
        self.members.push(members);
        self.limit(place, condition);
        place
    }

    /// The place changes as the sum does. It has the tokens that a firing takes, since the members have them. `None`
    /// if its tokens or a weight would not fit in 64 bits.
    fn add_sum(&mut self, condition: &'a Condition<PlaceId>, start: &Marking) -> Option<()> {
        let net = self.net;
        let sum = self.add_place(condition.sum(start).try_into().ok()?, condition, &condition.nodes);
        let mut changes = BTreeMap::<TransitionId, i128>::new();
        for &place in &condition.nodes {
            for (arcs, sign) in [(net.producers(place), 1), (net.consumers(place), -1)] {
                arcs.iter().for_each(|&(t, weight)| *changes.entry(t).or_default() += sign * i128::from(weight));
            }
        }
        for (transition, change) in changes {
            let kind = if change < 0 { ArcKind::Input } else { ArcKind::Output };
            self.builder.add_arc(kind, sum, transition, change.unsigned_abs().try_into().ok()?);
        }
        Some(())
    }

    /// A count never falls, so a limit at the end is a limit all the way.
    fn add_counter(&mut self, condition: &Condition<TransitionId>) {
        let counter = self.add_place(0, condition, &[]);
        self.builder.set_capacity(counter, condition.most);
        condition.nodes.iter().for_each(|&transition| self.builder.add_arc(ArcKind::Output, counter, transition, 1));
    }

    fn answer(self, options: &Options) -> Result<Reach, SolveError> {
        let (whole, own) = (self.builder.build()?, self.net.places().len());
        let mut answer = answer_to(&Question::open(&whole, whole.initial_marking(), self.needs), options)?;
        if let Reachability::Impossible(Barrier { places, .. }) = &mut answer.verdict {
            let added = places.split_off(places.partition_point(|place| place.index() < own));
            places.extend(added.iter().flat_map(|place| self.members[place.index() - own]));
            places.sort_unstable();
            places.dedup();
        }
        Ok(answer)
    }
}
