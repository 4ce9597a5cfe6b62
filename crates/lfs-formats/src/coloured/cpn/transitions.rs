//! Transitions, with their guards, delays and code segments.

use std::collections::BTreeSet;

use lfs_net::Node;
use lfs_unfold::{Site, Term, VariableId};

use super::arcs::Drawn;
use super::hierarchy::{Hierarchy, Page};
use super::places::Added;
use super::spot::Spot;
use super::{Reader, inscription};
use crate::ReadError;
use crate::coloured::fault::Fault;
use crate::coloured::ml::Segment;
use crate::notes::Topic;
use crate::xml::Element;

const CODE: Topic = Topic::remark("code", "code segments that decide no token were left out");
const CONSTRAINTS: Topic =
    Topic::warning("constraints", "Declare constraints were left out, and may forbid orders that are legal here");

impl<'t> Reader<'_, 't> {
    pub(super) fn add_transitions(&mut self, hierarchy: &Hierarchy<'t>, places: &[Added]) -> Result<(), ReadError> {
        let mut priorities = Vec::new();
        for (number, instance) in hierarchy.instances.iter().enumerate() {
            let page = &hierarchy.pages[instance.page];
            if page.element.child("constraints").is_some_and(|list| list.children().next().is_some()) {
                self.notes.mention(CONSTRAINTS, page.name);
            }
            let mut arcs = self.arcs_of(page, hierarchy)?;
            for element in page.element.children_named("trans").filter(|it| it.child("subst").is_none()) {
                self.options.budget.check()?;
                let node = self.node(element, number)?;
                let priority = inscription(element, "priority").map(|code| code.squeezed());
                priorities.push((priority.filter(|it| it != "P_NORMAL" && it != "1000"), node.label().to_owned()));
                let its_arcs = arcs.remove(node.id()).unwrap_or_default();
                self.add_transition(element, node, &its_arcs, (page, &places[instance.first_place..]))?;
            }
        }
        // Priorities that are all the same change nothing.
        if priorities.iter().any(|(priority, _)| *priority != priorities[0].0) {
            let special = priorities.iter().filter(|(priority, _)| priority.is_some());
            special.for_each(|(_, name)| self.notes.mention(Topic::PRIORITIES, name));
        }
        Ok(())
    }

    fn add_transition(
        &mut self,
        element: Element<'t>,
        node: Node,
        arcs: &[Drawn<'t>],
        (page, places): (&Page<'t>, &[Added]),
    ) -> Result<(), ReadError> {
        let own = Spot::node(element, page.name);
        let labelled = |tag, role| inscription(element, tag).map(|code| (own.label(role, &code), code));
        if let Some((spot, _)) = labelled("channel", "channel") {
            return Err(spot.refuse(Fault::new("channels are not supported")));
        }
        let (mut segment, mut segment_spot) = (None, None);
        if let Some((spot, code)) = labelled("code", "code segment") {
            segment = Some(self.scope.segment(&code, &mut self.net).map_err(|error| spot.refuse(error))?);
            segment_spot = Some(spot);
        }
        let mut flows = Vec::new();
        for &arc in arcs {
            flows.extend(self.flows(arc, (page, places), &node, segment.as_ref())?);
        }
        let (mut tests, mut guard_spot) = (Vec::new(), None);
        if let Some((spot, code)) = labelled("cond", "guard") {
            let guard = self.scope.inscription(&code, &mut self.net).map_err(|error| spot.refuse(error))?;
            tests = match guard.term {
                Term::List(tests) => tests,
                test => vec![test],
            };
            guard_spot = Some(spot);
        }
        if let Some((segment, spot)) = segment.as_ref().zip(segment_spot) {
            let on_arcs = flows.iter().flat_map(|flow| flow.tokens.variables()).collect();
            let equations = self.equations(segment, &node, &on_arcs).map_err(|error| spot.refuse(error))?;
            if !equations.is_empty() {
                guard_spot = Some(guard_spot.map_or(spot, |_| own.clone()));
            }
            tests.extend(equations);
        }
        let delay =
            inscription(element, "time").and_then(|code| self.scope.delay(&code, segment.as_ref(), &mut self.net));

        let name = node.label().to_owned();
        let transition = self.net.add_transition(node, Some(Term::And(tests)));
        self.spots.extend(guard_spot.map(|spot| (Site::Guard(transition), spot)));
        self.spots.insert(Site::Transition(transition), own);
        flows.into_iter().for_each(|flow| self.add_flow(flow, transition, delay.as_ref(), &name));
        Ok(())
    }

    /// A code segment whose outputs reach a token amounts to equations in the guard.
    fn equations(
        &mut self,
        segment: &Segment,
        node: &Node,
        on_arcs: &BTreeSet<VariableId>,
    ) -> Result<Vec<Term>, Fault> {
        let outputs = segment.outputs.iter().zip(1..).filter_map(|((_, output), rank)| output.zip(Some(rank)));
        let used: Vec<_> = outputs.filter(|(output, _)| on_arcs.contains(output)).collect();
        if used.is_empty() {
            if !matches!(&segment.action, Ok(Term::Tuple(parts)) if parts.is_empty()) {
                self.notes.mention(CODE, node.label());
            }
            return Ok(Vec::new());
        }
        let action = segment.action.clone()?;
        let value = |rank: usize| match segment.outputs.len() {
            1 => action.clone(),
            _ => Term::Field(rank.to_string().into(), Box::new(action.clone())),
        };
        Ok(used.into_iter().map(|(output, rank)| self.scope.assignment(output, value(rank))).collect())
    }
}
