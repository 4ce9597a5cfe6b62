//! Asks the solver about a whole box of markings at once.
//!
//! More tokens only help, except on a place with an inhibitor or a capacity. Such a place gets a twin that takes over
//! these limits, so that the place itself can only have too few tokens and the twin only too many. A core then tells
//! which way each of its places is wrong.

use std::borrow::Cow;

use lfs_internal::Meter;
use lfs_net::{ArcKind, Marking, Net, NetBuilder, NetError, PlaceId, Sequence};
use lfs_solve::{Options, Reason, SolveError, Verdict, solve};

use super::problem::Problem;
use super::prove::Ending;

/// The markings from `fewest` to `most`. The solver sees the best of both: `most` where tokens are needed, `fewest`
/// where they are in the way. If X is impossible then, it is on every marking in the box.
#[derive(Clone, PartialEq)]
pub(super) struct Query {
    pub(super) fewest: Vec<u64>,
    pub(super) most: Vec<u64>,
}

impl Query {
    pub(super) fn exactly(marking: &[u64]) -> Self {
        Self { fewest: marking.to_vec(), most: marking.to_vec() }
    }
}

pub(super) enum Reply {
    Order(Sequence),
    Core(Core),
}

/// X is impossible as long as no `starved` place has more than the query's most, and no `crowded` one less than its
/// fewest.
pub(super) struct Core {
    pub(super) starved: Vec<usize>,
    pub(super) crowded: Vec<usize>,
    /// In the user's places.
    pub(super) reason: Reason,
}

pub(super) struct Oracle<'a> {
    problem: &'a Problem<'a>,
    /// The net, with the twins after its own places.
    net: Cow<'a, Net>,
    twins: Vec<Twin>,
    options: Options,
}

struct Twin {
    place: PlaceId,
    /// The tokens that the twin has beyond its place's, so that it never runs out.
    lead: u64,
    /// Whether 64 bits had no room for enough of them.
    may_run_out: bool,
}

impl<'a> Oracle<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, given: &Options) -> Result<Self, SolveError> {
        let two_sided = problem.net.places().filter(|place| problem.ranges[place.index()].two_sided);
        let twins: Vec<_> = two_sided.map(|place| Twin::of(problem, place)).collect();
        let net =
            if twins.is_empty() { Cow::Borrowed(problem.net) } else { Cow::Owned(with_twins(problem.net, &twins)?) };
        let mut options = Options::default();
        (options.single_round, options.seed) = (given.single_round, given.seed);
        (options.memory, options.budget) = (given.memory, given.budget.clone());
        Ok(Self { problem, net, twins, options })
    }

    /// The work that one question is worth at least.
    pub(super) fn least_effort(&self) -> u64 {
        let size = self.net.arcs().len() + self.net.places().len() + self.net.transitions().len();
        100_000 + 100 * size as u64
    }

    /// Spends up to about `most` work. The solver does not say what it used, so its limit grows step by step.
    pub(super) fn ask(&self, query: &Query, most: u64, meter: &mut Meter) -> Result<Reply, Ending> {
        let twins = self.twins.iter().map(|twin| query.fewest[twin.place.index()].saturating_add(twin.lead));
        let start: Marking = query.most.iter().copied().chain(twins).collect();
        let (mut options, mut effort) = (self.options.clone(), self.least_effort());
        loop {
            meter.budget().check()?;
            meter.charge(effort / 4)?;
            options.effort = Some(effort);
            let solution = solve(&self.net, &start, self.problem.counts, &options).map_err(Ending::Failed)?;
            match solution.verdict {
                Verdict::Found => return Ok(Reply::Order(solution.sequence)),
                Verdict::Impossible(reason) => return Ok(Reply::Core(self.core(reason))),
                Verdict::Unknown(stop) => {
                    meter.charge(effort - effort / 4)?;
                    effort = Some(effort.saturating_mul(4)).filter(|&next| next <= most).ok_or(stop)?;
                }
            }
        }
    }

    fn core(&self, mut reason: Reason) -> Core {
        let (mut starved, mut crowded) = (Vec::new(), Vec::new());
        for place in &mut reason.places {
            let twin = place.index().checked_sub(self.problem.ranges.len()).map(|at| &self.twins[at]);
            *place = twin.map_or(*place, |twin| twin.place);
            crowded.extend(twin.map(|_| place.index()));
            starved.extend(twin.is_none_or(|twin| twin.may_run_out).then_some(place.index()));
        }
        reason.places.sort_unstable();
        reason.places.dedup();
        starved.sort_unstable();
        starved.dedup();
        Core { starved, crowded, reason }
    }
}

impl Twin {
    fn of(problem: &Problem, place: PlaceId) -> Self {
        let Problem { net, counts, .. } = *problem;
        let taken = net.consumers(place).iter().map(|&(consumer, weight)| weight.saturating_mul(counts[consumer]));
        let enough = taken.fold(0, u64::saturating_add);
        let limits = net.inhibited(place).iter().map(|&(_, threshold)| threshold).chain(net.capacity(place));
        let room = (u64::MAX - limits.fold(problem.ranges[place.index()].ceiling, u64::max)) / 2;
        Self { place, lead: enough.min(room), may_run_out: enough > room }
    }
}

fn with_twins(net: &Net, twins: &[Twin]) -> Result<Net, NetError> {
    let mut builder = NetBuilder::new();
    for place in net.places() {
        builder.add_place(net.node(place).clone(), 0);
        builder.set_capacity(place, net.capacity(place));
    }
    for transition in net.transitions() {
        builder.add_transition(net.node(transition).clone());
    }
    let mut twin_of = vec![None; net.places().len()];
    for &Twin { place, lead, .. } in twins {
        let twin = builder.add_place(net.node(place).clone(), 0);
        builder.set_capacity(place, None);
        builder.set_capacity(twin, net.capacity(place).map(|capacity| capacity + lead));
        twin_of[place.index()] = Some((twin, lead));
    }
    for arc in net.arcs() {
        match (twin_of[arc.place.index()], arc.kind) {
            (Some((twin, lead)), ArcKind::Inhibitor) => {
                builder.add_arc(arc.kind, twin, arc.transition, arc.weight + lead)
            }
            (twin, _) => {
                let places = twin.map(|(twin, _)| twin).into_iter().chain([arc.place]);
                places.for_each(|place| builder.add_arc(arc.kind, place, arc.transition, arc.weight));
            }
        }
    }
    builder.build()
}
