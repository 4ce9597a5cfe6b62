//! The unfolding: first its size is counted, so that a refusal is quick, and then it is built.

mod build;
mod copies;
mod faulty;
mod layout;
mod plan;
mod search;
mod times;

use std::ops::ControlFlow;
use std::thread;

use lfs_net::{Budget, Copies, Net, Stop};

use crate::error::{Fallible, at, fault, spelled};
use crate::machine::{Machine, STACK_BYTES};
use crate::occurring::Occurrences;
use crate::{Cause, ColouredArc, ColouredNet, ColouredPlace, ColouredTransition, Site, UnfoldError};
use build::Builder;
use layout::Layout;
use plan::Plan;

/// The place/transition net that a coloured net stands for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unfolding {
    /// The net. Its nodes have names such as `Eat(ph2)` and distinct ids such as `t4_ph2`, and stand in clusters where
    /// their originals stood. A node that has a single colour or no variables keeps its name and id.
    pub net: Net,
    /// What each coloured place has become, in the order in which they were added.
    pub places: Vec<Copies>,
    /// The same for each transition.
    pub transitions: Vec<Copies>,
    /// The arcs that, for some binding that may become enabled, put a token outside the colour set of their place,
    /// each with an example in words. Such bindings are left out of the net.
    pub out_of_range: Vec<(Site, String)>,
    /// The arcs with a delay that has no value for some binding, or is no time. It counts as 0 there.
    pub unknown_delays: Vec<ColouredArc>,
    /// The arcs whose tokens are ready later than their delays say, because a place has only one hold.
    pub lengthened_delays: Vec<ColouredArc>,
}

impl ColouredNet {
    /// Unfolds the net, if that takes at most `limit` places and transitions together.
    ///
    /// The arcs, and the work and memory of evaluation, are limited in proportion. Nodes that can never be marked or
    /// fired stay. A binding is left out if it needs a token outside the colour set of its place, or if one of its
    /// terms has no value and it needs a token that can never arrive.
    pub fn unfold(&self, limit: u64, budget: &Budget) -> Result<Unfolding, UnfoldError> {
        on_own_stack(limit, |limit| unfold(&mut Machine::new(self, limit, budget)))
    }
}

/// Users' functions recurse, so they get a stack of a known size. The work is given the limit that can be met.
pub(crate) fn on_own_stack(
    limit: u64,
    work: impl FnOnce(u64) -> Fallible<Unfolding> + Send,
) -> Result<Unfolding, UnfoldError> {
    // The ids of a net's nodes have 32 bits.
    let limit = limit.min(u64::from(u32::MAX / 2));
    let outcome = thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || work(limit));
        let worker = worker.map_err(|error| fault(Cause::Stopped(Stop::Limit), format!("no thread: {error}")))?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    });
    outcome.map_err(|error| *error)
}

fn unfold(machine: &mut Machine) -> Fallible<Unfolding> {
    let net = machine.net;
    let mut census = Census { limit: machine.meter.limit, total: 0, largest: None };
    let mut originals = Vec::new();
    for (index, place) in net.places.iter().enumerate() {
        let site = Site::Colours(ColouredPlace(index));
        let colours = machine.finite_size(place.set).map_err(at(site))?;
        census.add(site, colours);
        originals.push((&place.node, colours));
    }
    census.check(false)?;

    let mut plans = Vec::new();
    let mut complete = true;
    for transition in (0..net.transitions.len()).map(ColouredTransition) {
        let site = Site::Transition(transition);
        let plan = Plan::new(machine, transition).map_err(at(site))?;
        // Past the limit, the size is worth knowing only if that takes no search.
        if census.total > census.limit && plan.needs_search() {
            complete = false;
            continue;
        }
        let (bindings, exact) = plan.count(machine, census.limit).map_err(at(site))?;
        complete &= exact;
        census.add(site, bindings);
        originals.push((&net.transitions[transition.0].node, bindings));
        plans.push((plan, bindings));
    }
    census.check(complete)?;

    let mut builder = Builder::new(net, Layout::new(&originals));
    for (place, original) in (0..).map(ColouredPlace).zip(&net.places) {
        let added = machine.colours(original.set).and_then(|colours| builder.add_places(machine, place, colours));
        added.map_err(at(Site::Colours(place)))?;
    }
    for (plan, bindings) in plans.iter().filter(|(_, bindings)| *bindings > 0) {
        let mut index = 0;
        let search = plan.search(machine, plan.steps.len(), |machine, doubt| {
            let is_added = builder.add_binding(machine, plan.transition, &plan.variables, doubt, (index, *bindings))?;
            index += u64::from(is_added);
            Ok(ControlFlow::Continue(()))
        });
        search.map_err(at(Site::Transition(plan.transition)))?;
    }
    builder.finish(machine)
}

/// The unfolding over these colours and bindings. A node that has none stays, so that no question overlooks it.
pub(crate) fn build_occurring(machine: &mut Machine, occurrences: Occurrences) -> Fallible<Unfolding> {
    let (net, Occurrences { colours, bindings, out_of_range }) = (machine.net, occurrences);
    let mut census = Census { limit: machine.meter.limit, total: 0, largest: None };
    let mut originals = Vec::new();
    for (index, (place, colours)) in net.places.iter().zip(&colours).enumerate() {
        let copies = colours.len().max(1) as u64;
        census.add(Site::Colours(ColouredPlace(index)), copies);
        originals.push((&place.node, copies));
    }
    for (index, (transition, bindings)) in net.transitions.iter().zip(&bindings).enumerate() {
        let copies = if bindings.is_empty() { 2 } else { bindings.len() as u64 };
        census.add(Site::Transition(ColouredTransition(index)), copies);
        originals.push((&transition.node, copies));
    }
    census.check(true)?;

    let mut builder = Builder::new(net, Layout::new(&originals));
    for (place, colours) in (0..).map(ColouredPlace).zip(colours) {
        if colours.is_empty() {
            builder.add_empty_place(&net.places[place.0].node, "", (0, 1));
        }
        let colours = machine.some_colours(net.places[place.0].set, colours);
        colours.and_then(|colours| builder.add_places(machine, place, colours)).map_err(at(Site::Colours(place)))?;
    }
    for (transition, bindings) in (0..).map(ColouredTransition).zip(bindings) {
        if bindings.is_empty() {
            builder.add_dead_transition(net, transition);
        }
        let variables = Vec::from_iter(net.variables_of(transition));
        for (index, values) in (0..).zip(&bindings) {
            machine.bind(&variables, values);
            let added = builder.add_binding(machine, transition, &variables, None, (index, bindings.len() as u64));
            added.map_err(at(Site::Transition(transition)))?;
        }
        machine.unbind(&variables);
    }
    Ok(Unfolding { out_of_range, ..builder.finish(machine)? })
}

/// The nodes that have been counted.
struct Census {
    limit: u64,
    total: u64,
    largest: Option<(Site, u64)>,
}

impl Census {
    fn add(&mut self, site: Site, nodes: u64) {
        self.total = self.total.saturating_add(nodes);
        if self.largest.is_none_or(|(_, most)| nodes > most) {
            self.largest = Some((site, nodes));
        }
    }

    fn check(&self, complete: bool) -> Fallible<()> {
        let Some((site, _)) = self.largest.filter(|_| self.total > self.limit) else { return Ok(()) };
        let (total, limit) = (spelled(self.total, complete), self.limit);
        let message = format!("the unfolding has {total} places and transitions, and the limit is {limit}");
        Err(at(site)(fault(Cause::TooLarge, message)))
    }
}
