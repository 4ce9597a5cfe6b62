//! Arcs, with their inscriptions and delays.

use foldhash::HashMap;
use lfs_net::{ArcKind, Node, Point};
use lfs_unfold::{ColourSet, ColouredTransition, Operator, Site, Term};

use super::hierarchy::{Hierarchy, Page};
use super::places::Added;
use super::spot::{Spot, mention};
use super::{Reader, inscription, position};
use crate::coloured::fault::Fault;
use crate::coloured::ml::Segment;
use crate::coloured::{operation, unit};
use crate::error::quoted;
use crate::notes::Topic;
use crate::xml::Element;
use crate::{Note, ReadError};

/// An arc of the file, with its ends found.
#[derive(Clone, Copy)]
pub(super) struct Drawn<'t> {
    element: Element<'t>,
    transition: Element<'t>,
    /// Its rank on the page.
    place: usize,
}

/// Tokens that go one way along an arc, and wait for their transition to be added.
pub(super) struct Flow {
    kind: ArcKind,
    place: Added,
    pub(super) tokens: Term,
    delay: Option<Term>,
    spot: Spot,
    /// From the source to the target.
    bends: Vec<Point>,
}

impl<'t> Reader<'_, 't> {
    /// A page's arcs, by the ids of their transitions.
    pub(super) fn arcs_of(
        &mut self,
        page: &Page<'t>,
        hierarchy: &Hierarchy<'t>,
    ) -> Result<HashMap<&'t str, Vec<Drawn<'t>>>, ReadError> {
        let transitions = page.element.children_named("trans").map(|it| Ok((it.required("id")?, it)));
        let transitions = transitions.collect::<Result<HashMap<_, _>, ReadError>>()?;
        let mut arcs = HashMap::<_, Vec<_>>::default();
        let ends_of = |arc: Element<'t>| ["placeend", "transend"].map(|end| arc.child(end)?.attribute("idref"));
        let is_deleted = |id: Option<&str>| id.is_some_and(|id| !hierarchy.ids.contains(id));
        let mut degrees = HashMap::<_, usize>::default();
        page.element.children_named("arc").for_each(|arc| *degrees.entry(ends_of(arc)[1]).or_default() += 1);
        let all_have_arcs = transitions.keys().all(|&id| degrees.contains_key(&Some(id)));
        for element in page.element.children_named("arc") {
            let [place, transition] = ends_of(element);
            // CPN IDE leaves the arcs of a deleted transition in the file. An id that was damaged looks different: it
            // is on one arc only, or leaves its transition without any.
            if is_deleted(transition) && (is_deleted(place) || (degrees[&transition] > 1 && all_have_arcs)) {
                let message =
                    format!("the arcs of deleted transitions on the page {} were left out", quoted(page.name));
                self.notes.push(Note::warning("stray-arcs", message));
                continue;
            }
            let [place_id, transition_id] = [place, transition].map(Option::unwrap_or_default);
            let (known, lacking) = match (page.rank(place_id), transitions.get(transition_id)) {
                (Some(place), Some(&transition)) => {
                    arcs.entry(transition_id).or_default().push(Drawn { element, transition, place });
                    continue;
                }
                (Some(place), None) => (format!(" at {}", mention(page.places[place])), "transition"),
                (None, Some(&transition)) => (format!(" at {}", mention(transition)), "place"),
                (None, None) => (String::new(), "node"),
            };
            let message = format!("an arc{known} leads to no {lacking} of its page {}", quoted(page.name));
            return Err(element.error("dangling-arc", message).without_markup());
        }
        Ok(arcs)
    }

    /// What an arc of the transition `node` takes, gives or tests.
    pub(super) fn flows(
        &mut self,
        arc: Drawn<'t>,
        (page, places): (&Page<'t>, &[Added]),
        node: &Node,
        segment: Option<&Segment<'t>>,
    ) -> Result<Vec<Flow>, ReadError> {
        let (drawn_place, place) = (page.places[arc.place], places[arc.place]);
        let kinds = kinds(arc.element, &Spot::arc(arc.element, [drawn_place, arc.transition], page.name))?;
        let ends = position(drawn_place).filter(|_| place.is_leader).zip(node.position());
        let mut flows = Vec::new();
        for &kind in kinds {
            let mut ends_in_order = [drawn_place, arc.transition];
            let mut bends = ends.map(|(from, to)| bends(arc.element, from, to)).unwrap_or_default();
            if kind == ArcKind::Output {
                ends_in_order.reverse();
                bends.reverse();
            }
            let mut spot = Spot::arc(arc.element, ends_in_order, page.name);
            let parts = match inscription(arc.element, "annot") {
                // An inhibitor needs its place empty, whatever is written on it.
                _ if kind == ArcKind::Inhibitor => vec![(operation(Operator::All(place.set), []), None)],
                None if matches!(self.net.set(place.set), ColourSet::Unit) => vec![(unit(), None)],
                None => return Err(spot.refuse(Fault::new("it has no inscription"))),
                Some(code) => {
                    spot = spot.label("inscription", &code);
                    let whole = self.scope.inscription(&code, &mut self.net).map_err(|error| spot.refuse(error))?;
                    let is_timed_output = kind == ArcKind::Output && place.is_timed;
                    match is_timed_output.then(|| self.scope.delayed(&code, segment, &mut self.net)).flatten() {
                        Some(parts) => parts.into_iter().map(|(part, delay)| (self.keep(part, node), delay)).collect(),
                        None => vec![(self.tokens(whole, &code, place.set, node), None)],
                    }
                }
            };
            let flow = |(tokens, delay)| Flow { kind, place, tokens, delay, spot: spot.clone(), bends: bends.clone() };
            flows.extend(parts.into_iter().map(flow));
        }
        Ok(flows)
    }

    /// `delay` is that of the transition, which is called `name`. Only tokens of a timed colour set heed it.
    pub(super) fn add_flow(&mut self, flow: Flow, transition: ColouredTransition, delay: Option<&Term>, name: &str) {
        let arc = self.net.add_arc(flow.kind, flow.place.place, transition, flow.tokens);
        self.net.set_bends(arc, flow.bends);
        self.spots.insert(Site::Arc(arc), flow.spot);
        if flow.kind == ArcKind::Output {
            self.delayed.insert(arc, name.to_owned());
            for delay in delay.filter(|_| flow.place.is_timed).cloned().into_iter().chain(flow.delay) {
                self.notes.mention(Topic::TIME, name);
                self.net.add_delay(arc, delay);
            }
        }
    }
}

fn kinds(arc: Element<'_>, spot: &Spot) -> Result<&'static [ArcKind], ReadError> {
    let orientation = arc.required("orientation")?;
    kinds_of(orientation).ok_or_else(|| {
        let message = format!("an arc of the kind {} has no place/transition equivalent", quoted(orientation));
        spot.refuse(Fault::new(message).with_code("unsupported-arc"))
    })
}

pub(super) fn kinds_of(orientation: &str) -> Option<&'static [ArcKind]> {
    match orientation.to_ascii_lowercase().as_str() {
        "ptot" => Some(&[ArcKind::Input]),
        "ttop" => Some(&[ArcKind::Output]),
        "bothdir" => Some(&[ArcKind::Input, ArcKind::Output]),
        "inhibitor" => Some(&[ArcKind::Inhibitor]),
        _ => None,
    }
}

/// The arc's corners. The file does not say at which end they start, so the shorter way is taken.
fn bends(arc: Element<'_>, from: Point, to: Point) -> Vec<Point> {
    let mut bends: Vec<_> = arc.children_named("bendpoint").filter_map(position).collect();
    let distance = |a: Point, b: Point| (a.x - b.x).hypot(a.y - b.y);
    if let (Some(&first), Some(&last)) = (bends.first(), bends.last())
        && distance(from, last) + distance(first, to) < distance(from, first) + distance(last, to)
    {
        bends.reverse();
    }
    bends
}
