//! The colours and bindings that have been met, each with a number, and which of them can occur.

use std::collections::BTreeMap;
use std::rc::Rc;

use foldhash::HashMap;
use lfs_net::ArcKind;

use super::binder::{Binder, Pivot, Proposal};
use crate::error::{Fallible, at};
use crate::machine::{Doubt, Fit, Machine};
use crate::value::{Value, merge_neighbours};
use crate::{ColouredArc, ColouredNet, ColouredPlace, ColouredTransition, Site, Term};

/// What a table's entry costs besides its values, in cells.
const ENTRY: u64 = 8;

/// The number of an [`Element`].
pub(super) type ElementId = usize;

/// The number of a [`Binding`].
pub(super) type BindingId = usize;

/// Numbers of tokens, in ascending order of their elements.
pub(super) type Tokens = Vec<(ElementId, u64)>;

pub(super) type SharedTokens = Rc<[(ElementId, u64)]>;

/// Those of a transition's variables, in the order of their declaration.
type Values = Rc<[Option<Value>]>;

/// A token element, in Jensen's words: a place with a colour.
pub(super) struct Element {
    pub(super) place: ColouredPlace,
    pub(super) colour: Value,
    is_in_set: bool,
    pub(super) occurs: bool,
}

/// An element that was found to occur.
pub(super) struct Arrival {
    pub(super) element: ElementId,
    /// `None` for the initial marking.
    pub(super) arc: Option<ColouredArc>,
    /// The steps that had been taken by then.
    pub(super) steps: u64,
}

/// A transition with values for its variables. Its outputs are evaluated only once it can fire.
pub(super) struct Binding {
    transition: ColouredTransition,
    values: Values,
    doubt: Doubt,
    pub(super) inputs: Tokens,
    state: State,
}

enum State {
    Proposed,
    /// It can fire, with these outputs.
    Fired(SharedTokens),
    /// It would put a token outside a colour set.
    LeftOut,
}

pub(super) struct Findings<'n> {
    /// By transition.
    pub(super) binders: Vec<Binder<'n>>,
    pub(super) elements: Vec<Element>,
    element_ids: HashMap<(ColouredPlace, Value), ElementId>,
    pub(super) arrivals: Vec<Arrival>,
    pub(super) initial: Tokens,
    pub(super) bindings: Vec<Binding>,
    binding_ids: HashMap<(ColouredTransition, Values), BindingId>,
    out_of_range: BTreeMap<Site, String>,
}

/// All that can occur, and perhaps more, in ascending order.
pub(crate) struct Occurrences {
    /// By place.
    pub(crate) colours: Vec<Vec<Value>>,
    /// By transition.
    pub(crate) bindings: Vec<Vec<Values>>,
    pub(crate) out_of_range: Vec<(Site, String)>,
}

impl<'n> Findings<'n> {
    /// Knows the initial marking.
    pub(super) fn new(machine: &mut Machine<'n>) -> Fallible<Self> {
        let net = machine.net;
        let binder = |transition| Binder::new(machine, transition).map_err(at(Site::Transition(transition)));
        let mut findings = Self {
            binders: (0..net.transitions.len()).map(ColouredTransition).map(binder).collect::<Fallible<_>>()?,
            elements: Vec::new(),
            element_ids: HashMap::default(),
            arrivals: Vec::new(),
            initial: Tokens::new(),
            bindings: Vec::new(),
            binding_ids: HashMap::default(),
            out_of_range: BTreeMap::new(),
        };
        for (place, original) in (0..).map(ColouredPlace).zip(&net.places) {
            let Some(marking) = &original.marking else { continue };
            findings.mark(machine, place, marking).map_err(at(Site::Marking(place)))?;
        }
        Ok(findings)
    }

    fn mark(&mut self, machine: &mut Machine, place: ColouredPlace, marking: &Term) -> Fallible<()> {
        let tokens = merged(self.tokens(machine, place, marking)?)?;
        if let Some(stray) = self.stray(&tokens) {
            return Err(machine.outside(machine.net.places[place.0].set, stray));
        }
        tokens.iter().for_each(|&(element, _)| self.arrive(machine, element, None));
        self.initial.extend(tokens);
        Ok(())
    }

    /// At least every binding of the transition that the guard allows and whose input tokens are all on `offer`.
    pub(super) fn propose(
        &mut self,
        machine: &mut Machine<'n>,
        transition: ColouredTransition,
        offer: &[Vec<Value>],
        pivot: Pivot,
    ) -> Fallible<Vec<BindingId>> {
        let proposals = self.binders[transition.0].propose(machine, offer, pivot);
        let ids = proposals.and_then(|all| all.into_iter().map(|it| self.binding(machine, transition, it)).collect());
        ids.map_err(at(Site::Transition(transition)))
    }

    fn binding(
        &mut self,
        machine: &mut Machine,
        transition: ColouredTransition,
        Proposal { values, mut doubt }: Proposal,
    ) -> Fallible<BindingId> {
        let weight = values.iter().flatten().map(Value::weight).fold(1, u64::saturating_add);
        machine.meter.spend(weight)?;
        let key = (transition, Values::from(values));
        if let Some(&id) = self.binding_ids.get(&key) {
            return Ok(id);
        }
        machine.meter.allocate(weight + 2 * ENTRY)?;
        let arcs = self.evaluate_arcs(machine, transition, &key.1, ArcKind::Input, &mut doubt)?;
        let inputs = merged(arcs.into_iter().flat_map(|(_, tokens)| tokens).collect())?;
        self.bindings.push(Binding { transition, values: key.1.clone(), doubt, inputs, state: State::Proposed });
        self.binding_ids.insert(key, self.bindings.len() - 1);
        Ok(self.bindings.len() - 1)
    }

    /// Records that a binding may become enabled. Returns its outputs, or `None` if it is left out.
    pub(super) fn fire(&mut self, machine: &mut Machine, id: BindingId) -> Fallible<Option<SharedTokens>> {
        if let State::Proposed = self.bindings[id].state {
            let site = Site::Transition(self.bindings[id].transition);
            self.bindings[id].state = self.fire_first_time(machine, id).map_err(at(site))?;
        }
        Ok(if let State::Fired(outputs) = &self.bindings[id].state { Some(outputs.clone()) } else { None })
    }

    fn fire_first_time(&mut self, machine: &mut Machine, id: BindingId) -> Fallible<State> {
        let binding = &mut self.bindings[id];
        let (transition, values, mut doubt) = (binding.transition, binding.values.clone(), binding.doubt.take());
        let arcs = self.evaluate_arcs(machine, transition, &values, ArcKind::Output, &mut doubt)?;
        if let Some(error) = doubt {
            return Err(error);
        }
        if let Some((arc, stray)) = arcs.iter().find_map(|(arc, tokens)| Some((*arc, self.stray(tokens)?))) {
            let error = machine.outside(machine.net.places[machine.net.arcs[arc.0].place.0].set, stray);
            self.out_of_range.entry(Site::Arc(arc)).or_insert(error.message);
            return Ok(State::LeftOut);
        }
        for (arc, tokens) in &arcs {
            tokens.iter().for_each(|&(element, _)| self.arrive(machine, element, Some(*arc)));
        }
        Ok(State::Fired(merged(arcs.into_iter().flat_map(|(_, tokens)| tokens).collect())?.into()))
    }

    /// The tokens on each arc of a kind. An arc without a value is passed over, and raises a doubt.
    fn evaluate_arcs(
        &mut self,
        machine: &mut Machine,
        transition: ColouredTransition,
        values: &[Option<Value>],
        kind: ArcKind,
        doubt: &mut Doubt,
    ) -> Fallible<Vec<(ColouredArc, Tokens)>> {
        let (net, mut arcs) = (machine.net, Vec::new());
        machine.bind(&self.binders[transition.0].variables, values);
        let is_whole = values.iter().all(Option::is_some);
        for &id in net.transitions[transition.0].arcs.iter().filter(|arc| net.arcs[arc.0].kind == kind) {
            let arc = &net.arcs[id.0];
            if !is_whole && arc.tokens.variables().iter().any(|variable| machine.binding[variable.0].is_none()) {
                continue;
            }
            match self.tokens(machine, arc.place, &arc.tokens) {
                Ok(tokens) => arcs.push((id, tokens)),
                Err(error) => {
                    doubt.get_or_insert(machine.doubt(&self.binders[transition.0].variables, Site::Arc(id), error)?);
                }
            }
        }
        machine.unbind(&self.binders[transition.0].variables);
        Ok(arcs)
    }

    fn tokens(&mut self, machine: &mut Machine, place: ColouredPlace, inscription: &Term) -> Fallible<Tokens> {
        let multiset = machine.multiset(machine.net.places[place.0].set, inscription)?;
        machine.meter.allocate(1 + multiset.runs().len() as u64)?;
        let runs = multiset.runs().iter().filter(|(_, count)| *count > 0);
        runs.map(|(colour, count)| Ok((self.element(machine, place, colour)?, *count))).collect()
    }

    fn element(&mut self, machine: &mut Machine, place: ColouredPlace, colour: &Value) -> Fallible<ElementId> {
        machine.meter.spend(colour.weight())?;
        let key = (place, colour.clone());
        if let Some(&id) = self.element_ids.get(&key) {
            return Ok(id);
        }
        machine.meter.allocate(colour.weight().saturating_add(ENTRY))?;
        let is_in_set = machine.checked_fit(machine.net.places[place.0].set, colour)? == Fit::Member;
        self.elements.push(Element { place, colour: colour.clone(), is_in_set, occurs: false });
        self.element_ids.insert(key, self.elements.len() - 1);
        Ok(self.elements.len() - 1)
    }

    /// A colour that is outside the set of its place.
    fn stray(&self, tokens: &Tokens) -> Option<&Value> {
        tokens.iter().map(|&(id, _)| &self.elements[id]).find(|it| !it.is_in_set).map(|it| &it.colour)
    }

    fn arrive(&mut self, machine: &Machine, element: ElementId, arc: Option<ColouredArc>) {
        if !std::mem::replace(&mut self.elements[element].occurs, true) {
            self.arrivals.push(Arrival { element, arc, steps: machine.meter.steps() });
        }
    }

    pub(super) fn finish(self, net: &ColouredNet) -> Occurrences {
        let (mut colours, mut bindings) = (vec![Vec::new(); net.places.len()], vec![Vec::new(); net.transitions.len()]);
        for element in self.elements.into_iter().filter(|element| element.occurs) {
            colours[element.place.0].push(element.colour);
        }
        for binding in self.bindings.into_iter().filter(|binding| matches!(binding.state, State::Fired(_))) {
            bindings[binding.transition.0].push(binding.values);
        }
        colours.iter_mut().for_each(|of_place| of_place.sort_unstable());
        bindings.iter_mut().for_each(|of_transition| of_transition.sort_unstable());
        Occurrences { colours, bindings, out_of_range: self.out_of_range.into_iter().collect() }
    }
}

pub(super) fn merged(mut tokens: Tokens) -> Fallible<Tokens> {
    tokens.sort_unstable();
    merge_neighbours(&mut tokens).map(|()| tokens)
}
