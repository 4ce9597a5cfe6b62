//! Makes the places, transitions and arcs of the unfolding.

use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use lfs_net::{ArcKind, Copies, NetBuilder, Node, PlaceId, Time, TransitionId};

use super::copies::Copier;
use super::faulty::{Faulty, judge};
use super::layout::Layout;
use super::times::{self, Delay};
use crate::error::{Fallible, at, fault, overflow};
use crate::machine::{Colours, Doubt, Fit, Machine, WORDING};
use crate::value::{Value, merge_neighbours};
use crate::{Cause, ColouredArc, ColouredNet, ColouredPlace, ColouredTransition, Site, Term, Unfolding, VariableId};

/// For each node of the size limit.
const ARCS: u64 = 10;

/// Takes the places in their order, and then the transitions.
pub(super) struct Builder<'n> {
    flat: NetBuilder,
    copier: Copier<'n>,
    places: Vec<Cluster>,
    /// By coloured transition, the indices of its copies.
    bindings: Vec<Range<usize>>,
    place_count: usize,
    arc_count: u64,
    faulty: Vec<Faulty>,
    /// By coloured place, whether an inhibitor counts its tokens of all colours.
    counted: Vec<bool>,
    /// Those of all outputs, if any arc has one.
    delays: Option<Vec<Delay>>,
    unknown_delays: BTreeSet<ColouredArc>,
}

/// The places that one coloured place became.
struct Cluster {
    first: usize,
    colours: Rc<Colours>,
    /// Holds as many tokens as the others together, if an inhibitor needs that.
    total: Option<PlaceId>,
}

impl Cluster {
    fn indices(&self) -> Range<usize> {
        self.first..self.first + self.colours.len()
    }
}

/// Tokens on unfolded places, in ascending order.
type Tokens = Vec<(PlaceId, u64)>;

/// The number of a node's copy, and how many it has.
type Rank = (u64, u64);

impl<'n> Builder<'n> {
    pub(super) fn new(net: &'n ColouredNet, layout: Layout) -> Self {
        let mut flat = NetBuilder::new();
        flat.set_name(&net.name);
        let mut counted = vec![false; net.places.len()];
        for &(place, weight) in net.transitions.iter().flat_map(|transition| &transition.ceilings) {
            counted[place.0] |= weight > 1;
        }
        Self {
            flat,
            copier: Copier::new(net, layout),
            places: Vec::new(),
            bindings: vec![0..0; net.transitions.len()],
            place_count: 0,
            arc_count: 0,
            faulty: Vec::new(),
            counted,
            delays: net.arcs.iter().any(|arc| !arc.delays.is_empty()).then(Vec::new),
            unknown_delays: BTreeSet::new(),
        }
    }

    pub(super) fn finish(self, machine: &mut Machine) -> Fallible<Unfolding> {
        let mut net = self.flat.build().map_err(|error| fault(Cause::Overflow, error.to_string()))?;
        let late = self.delays.map(|delays| times::apply(&delays, &mut net)).unwrap_or_default();
        let places = machine.net.places.iter().zip(&self.places);
        let transitions = machine.net.transitions.iter().zip(self.bindings);
        Ok(Unfolding {
            places: places.map(|(it, cluster)| Copies::new(&it.node, cluster.indices())).collect(),
            transitions: transitions.map(|(it, copies)| Copies::new(&it.node, copies)).collect(),
            out_of_range: judge(self.faulty, &net, &mut machine.meter)?,
            net,
            unknown_delays: self.unknown_delays.into_iter().collect(),
            lengthened_delays: BTreeSet::from_iter(late).into_iter().collect(),
        })
    }

    pub(super) fn add_empty_place(&mut self, original: &Node, caption: &str, (index, of): Rank) -> PlaceId {
        self.place_count += 1;
        self.flat.add_place(self.copier.copy(original, caption, index, of), 0)
    }

    /// Adds a transition that waits for a place which nothing marks.
    pub(super) fn add_dead_transition(&mut self, net: &ColouredNet, original: ColouredTransition) {
        let node = &net.transitions[original.0].node;
        let never = self.add_empty_place(node, "never", (0, 2));
        let copy = self.copier.copy(node, "", 1, 2);
        let transition = self.add_copy(original, copy);
        self.flat.add_arc(ArcKind::Input, never, transition, 1);
    }

    /// The copies of a transition are added one after the other.
    fn add_copy(&mut self, original: ColouredTransition, copy: Node) -> TransitionId {
        let (transition, copies) = (self.flat.add_transition(copy), &mut self.bindings[original.0]);
        *copies = transition.index() - copies.len()..transition.index() + 1;
        transition
    }

    pub(super) fn add_places(
        &mut self,
        machine: &mut Machine,
        place: ColouredPlace,
        colours: Rc<Colours>,
    ) -> Fallible<()> {
        let original = &machine.net.places[place.0];
        let counted = self.counted[place.0] && colours.len() > 1;
        let copies = colours.len() + usize::from(counted);
        for index in 0..copies {
            let caption = match colours.get(index) {
                Some(_) if copies == 1 && machine.has_one_colour(original.set) => String::new(),
                Some(colour) => machine.caption([(original.set, colour)]),
                None => "total".to_owned(),
            };
            let node = self.copier.copy(&original.node, &caption, index as u64, copies as u64);
            machine.meter.spend(1 + (node.id().len() + node.label().len()) as u64 / 4)?;
            self.flat.add_place(node, 0);
        }
        let total = counted.then(|| PlaceId::new(self.place_count + colours.len()));
        self.places.push(Cluster { first: self.place_count, colours, total });
        self.place_count += copies;

        let Some(marking) = &original.marking else { return Ok(()) };
        let tokens = self.tokens(machine, place, marking).and_then(|tokens| {
            let tokens = tokens.map_err(|stray| machine.outside(original.set, &stray))?;
            self.with_total(place, tokens)
        });
        for (place, count) in tokens.map_err(at(Site::Marking(place)))? {
            self.flat.set_tokens(place, count);
        }
        Ok(())
    }

    /// What an inscription stands for on a place, or a token of it that is outside the place's colour set.
    fn tokens(&self, machine: &mut Machine, place: ColouredPlace, term: &Term) -> Fallible<Result<Tokens, Value>> {
        let (set, cluster) = (machine.net.places[place.0].set, &self.places[place.0]);
        let multiset = machine.multiset(set, term)?;
        let mut tokens = Tokens::with_capacity(multiset.runs().len());
        for (colour, count) in multiset.runs() {
            match machine.find(&cluster.colours, colour)? {
                Some(rank) => tokens.push((PlaceId::new(cluster.first + rank), *count)),
                None if machine.fit(set, colour)? == Fit::Outside => return Ok(Err(colour.clone())),
                // It never occurs, so only an inhibitor can name it.
                None => {}
            }
        }
        tokens.sort_unstable();
        merge_neighbours(&mut tokens)?;
        Ok(Ok(tokens))
    }

    fn with_total(&self, place: ColouredPlace, mut tokens: Tokens) -> Fallible<Tokens> {
        if let Some(total) = self.places[place.0].total {
            let sum = tokens.iter().try_fold(0u64, |sum, (_, count)| sum.checked_add(*count));
            tokens.push((total, sum.ok_or_else(overflow)?));
        }
        Ok(tokens)
    }

    /// Adds the transition for the machine's binding, and tells whether that makes one.
    pub(super) fn add_binding(
        &mut self,
        machine: &mut Machine,
        original: ColouredTransition,
        variables: &[VariableId],
        doubt: Doubt,
        rank: Rank,
    ) -> Fallible<bool> {
        let Some(arcs) = self.evaluate_arcs(machine, original, variables, doubt)? else { return Ok(false) };
        let transition = self.add_transition(machine, original, variables, rank)?;
        self.add_arcs(machine, original, transition, &arcs)?;
        self.add_delays(machine, transition, &arcs).map(|()| true)
    }

    /// The tokens on each arc under the machine's binding, or `None` if the binding makes no transition.
    fn evaluate_arcs(
        &mut self,
        machine: &mut Machine,
        transition: ColouredTransition,
        variables: &[VariableId],
        mut doubt: Doubt,
    ) -> Fallible<Option<Vec<(ColouredArc, Tokens)>>> {
        let net = machine.net;
        let (mut arcs, mut stray_output) = (Vec::new(), None);
        for &id in &net.transitions[transition.0].arcs {
            let arc = &net.arcs[id.0];
            if net.tests_all_colours(arc) {
                let Cluster { first, colours, .. } = &self.places[arc.place.0];
                arcs.push((id, (*first..first + colours.len()).map(|place| (PlaceId::new(place), 1)).collect()));
                continue;
            }
            match self.tokens(machine, arc.place, &arc.tokens) {
                Ok(Ok(tokens)) if arc.kind == ArcKind::Inhibitor => arcs.push((id, tokens)),
                Ok(Ok(tokens)) => arcs.push((id, self.with_total(arc.place, tokens)?)),
                Ok(Err(_)) if arc.kind == ArcKind::Input => return Ok(None),
                Ok(Err(stray)) => {
                    let error = machine.outside(net.places[arc.place.0].set, &stray);
                    let slot = if arc.kind == ArcKind::Output { &mut stray_output } else { &mut doubt };
                    slot.get_or_insert(machine.explain(variables, Site::Arc(id), error));
                    machine.meter.spend(WORDING)?;
                }
                Err(error) => doubt = doubt.or(Some(machine.doubt(variables, Site::Arc(id), error)?)),
            }
        }
        let out_of_range = doubt.is_none();
        let Some(error) = doubt.or(stray_output) else { return Ok(Some(arcs)) };
        let inputs = arcs.iter().filter(|(id, _)| net.arcs[id.0].kind == ArcKind::Input).flat_map(|(_, tokens)| tokens);
        let needs: Vec<_> = inputs.filter(|(_, count)| *count > 0).map(|(place, _)| *place).collect();
        self.count_arcs(machine, needs.len())?;
        self.faulty.push(Faulty { needs, error, out_of_range });
        Ok(None)
    }

    fn add_transition(
        &mut self,
        machine: &mut Machine,
        original: ColouredTransition,
        variables: &[VariableId],
        (index, of): Rank,
    ) -> Fallible<TransitionId> {
        let net = machine.net;
        let mut telling = Vec::new();
        for variable in variables {
            let set = net.variables[variable.0].1;
            if !machine.has_one_colour(set) {
                telling.extend(machine.binding[variable.0].clone().map(|value| (set, value)));
            }
        }
        let caption = machine.caption(telling.iter().map(|(set, value)| (*set, value)));
        let node = self.copier.copy(&net.transitions[original.0].node, &caption, index, of);
        machine.meter.spend(1 + (node.id().len() + node.label().len()) as u64 / 4)?;
        Ok(self.add_copy(original, node))
    }

    fn add_arcs(
        &mut self,
        machine: &mut Machine,
        original: ColouredTransition,
        transition: TransitionId,
        arcs: &[(ColouredArc, Tokens)],
    ) -> Fallible<()> {
        for (id, tokens) in arcs {
            let arc = &machine.net.arcs[id.0];
            self.count_arcs(machine, tokens.len())?;
            for &(place, weight) in tokens {
                self.flat.add_arc(arc.kind, place, transition, weight);
                if self.copier.layout.is_unchanged {
                    self.flat.set_bends(arc.kind, place, transition, arc.bends.clone());
                }
            }
        }
        for &(place, weight) in &machine.net.transitions[original.0].ceilings {
            let cluster = &self.places[place.0];
            let places = match cluster.total {
                Some(total) => total.index()..total.index() + 1,
                None => cluster.indices(),
            };
            self.count_arcs(machine, places.len())?;
            places.for_each(|place| self.flat.add_arc(ArcKind::Inhibitor, PlaceId::new(place), transition, weight));
        }
        Ok(())
    }

    fn add_delays(
        &mut self,
        machine: &mut Machine,
        transition: TransitionId,
        arcs: &[(ColouredArc, Tokens)],
    ) -> Fallible<()> {
        let (net, Some(delays)) = (machine.net, &mut self.delays) else { return Ok(()) };
        for (arc, tokens) in
            arcs.iter().filter(|(id, tokens)| net.arcs[id.0].kind == ArcKind::Output && !tokens.is_empty())
        {
            let mut time = Time::ZERO;
            for term in &net.arcs[arc.0].delays {
                match times::evaluate(machine, term)?.and_then(|more| time.checked_add(more)) {
                    Some(sum) => time = sum,
                    None => drop(self.unknown_delays.insert(*arc)),
                }
            }
            delays.extend(tokens.iter().map(|&(place, _)| Delay { arc: *arc, transition, place, time }));
        }
        Ok(())
    }

    fn count_arcs(&mut self, machine: &mut Machine, arcs: usize) -> Fallible<()> {
        self.arc_count += arcs as u64;
        match machine.meter.allowance(ARCS) {
            most if self.arc_count <= most => machine.meter.spend(arcs as u64),
            most => Err(fault(Cause::TooLarge, format!("the unfolding has more than {most} arcs"))),
        }
    }
}
