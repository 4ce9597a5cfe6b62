//! The colours that occur in the reachable markings, by depth-first search.
//!
//! Tokens may pile up although their colours are few. As in Karp and Miller's tree, a marking that covers one on the
//! way to it shows that. The elements that grew are then *plentiful*: in every marking they are not counted, never
//! lack, and never inhibit. That only allows more, so a pass in which none becomes plentiful finds all that can occur.

use foldhash::{HashMap, HashSet};
use lfs_net::ArcKind;

use super::findings::{BindingId, ElementId, Findings, SharedTokens, Tokens};
use crate::error::{Fallible, fault, overflow};
use crate::machine::Machine;
use crate::value::Value;
use crate::{Cause, ColouredPlace, ColouredTransition};

/// For each node of the size limit: the entries of all markings that are stored.
const STORED: u64 = 10;
/// What a stored marking costs besides its entries.
const OVERHEAD: u64 = 4;

/// The counted tokens.
type Marking = SharedTokens;

/// A marking on the way from the initial one.
struct Frame {
    marking: Marking,
    tokens: u128,
    /// The nearest frame before this one that has fewer tokens. Any way on which tokens pile up has a marking that
    /// covers another along this chain, by Dickson's lemma.
    smaller: Option<usize>,
    /// The enabled bindings that have not been followed, with the next one last.
    pending: Vec<BindingId>,
}

/// What the search needs of a transition.
struct Needs {
    /// The places whose colours decide its proposals.
    read: Vec<ColouredPlace>,
    /// Places that must hold fewer tokens than this.
    ceilings: Vec<(ColouredPlace, u64)>,
    /// The proposals for each set of counted elements on the places that it reads.
    proposals: HashMap<Vec<ElementId>, Vec<BindingId>>,
}

struct Explorer<'e, 'n> {
    machine: &'e mut Machine<'n>,
    findings: &'e mut Findings<'n>,
    needs: Vec<Needs>,
    /// By place. The tokens on a place that nothing takes from or tests need no counting.
    is_input: Vec<bool>,
    inhibits: Vec<bool>,
    plentiful: HashSet<ElementId>,
    /// By place, the colours that are plentiful.
    offer: Vec<Vec<Value>>,
    /// By place, the tokens of the marking that is being expanded.
    on_place: Vec<Tokens>,
    /// By binding, the last of the `firings` that was its own.
    last_fired: Vec<u64>,
    firings: u64,
}

pub(super) fn run<'n>(machine: &mut Machine<'n>, findings: &mut Findings<'n>) -> Fallible<()> {
    let mut explorer = Explorer::new(machine, findings);
    loop {
        let before = explorer.plentiful.len();
        explorer.pass()?;
        if explorer.plentiful.len() == before {
            return Ok(());
        }
    }
}

impl<'e, 'n> Explorer<'e, 'n> {
    fn new(machine: &'e mut Machine<'n>, findings: &'e mut Findings<'n>) -> Self {
        let (net, places) = (machine.net, machine.net.places.len());
        let (mut is_input, mut inhibits, mut needs) = (vec![false; places], vec![false; places], Vec::new());
        for (transition, binder) in net.transitions.iter().zip(&findings.binders) {
            let arcs = transition.arcs.iter().map(|arc| &net.arcs[arc.0]);
            arcs.clone().for_each(|arc| is_input[arc.place.0] |= arc.kind == ArcKind::Input);
            // Other inhibitors are passed over, which only allows more.
            let must_be_empty = arcs.filter(|arc| net.tests_all_colours(arc)).map(|arc| (arc.place, 1));
            let ceilings: Vec<_> = must_be_empty.chain(transition.ceilings.iter().copied()).collect();
            ceilings.iter().for_each(|(place, _)| inhibits[place.0] = true);
            let mut read: Vec<_> = binder.takes().map(|(_, arc)| net.arcs[arc.0].place).collect();
            read.sort_unstable();
            read.dedup();
            needs.push(Needs { read, ceilings, proposals: HashMap::default() });
        }
        let (offer, on_place) = (vec![Vec::new(); places], vec![Vec::new(); places]);
        let (plentiful, last_fired) = (HashSet::default(), Vec::new());
        Self { machine, findings, needs, is_input, inhibits, plentiful, offer, on_place, last_fired, firings: 0 }
    }

    fn pass(&mut self) -> Fallible<()> {
        let (mut seen, mut stored, mut way) = (HashSet::<Marking>::default(), 0, Vec::<Frame>::new());
        let mut next = Some(self.findings.initial.clone());
        loop {
            if let Some(mut marking) = next.take() {
                marking.retain(|&(element, _)| self.is_counted(element));
                if !seen.contains(&marking[..]) {
                    let frame = self.frame(marking, &way)?;
                    stored += OVERHEAD + (frame.marking.len() + frame.pending.len() / 2) as u64;
                    if stored > self.machine.meter.allowance(STORED) {
                        return Err(fault(Cause::TooLarge, format!("there are more than {} markings", seen.len())));
                    }
                    seen.insert(frame.marking.clone());
                    way.push(frame);
                }
            }
            let Some(frame) = way.last_mut() else { return Ok(()) };
            match frame.pending.pop() {
                Some(binding) => next = self.successor(&frame.marking, binding)?,
                None => drop(way.pop()),
            }
        }
    }

    fn is_counted(&self, element: ElementId) -> bool {
        let place = self.findings.elements[element].place.0;
        (self.is_input[place] || self.inhibits[place]) && !self.plentiful.contains(&element)
    }

    /// The marking after an enabled binding, unless that is left out. It may hold elements that are not counted.
    fn successor(&mut self, marking: &[(ElementId, u64)], binding: BindingId) -> Fallible<Option<Tokens>> {
        self.firings += 1;
        self.last_fired[binding] = self.firings;
        let Some(outputs) = self.findings.fire(self.machine, binding)? else { return Ok(None) };
        let inputs = &self.findings.bindings[binding].inputs;
        self.machine.meter.spend(OVERHEAD + (marking.len() / 2 + inputs.len() + outputs.len()) as u64)?;
        let mut next = Tokens::with_capacity(marking.len() + outputs.len());
        next.extend_from_slice(marking);
        for &(element, weight) in inputs {
            if let Ok(index) = position(&next, element) {
                // Only a plentiful element can fall short.
                next[index].1 = next[index].1.saturating_sub(weight);
            }
        }
        for &(element, weight) in outputs.iter() {
            match position(&next, element) {
                Ok(index) => next[index].1 = next[index].1.checked_add(weight).ok_or_else(overflow)?,
                Err(index) => next.insert(index, (element, weight)),
            }
        }
        next.retain(|&(_, count)| count > 0);
        Ok(Some(next))
    }

    fn frame(&mut self, mut marking: Tokens, way: &[Frame]) -> Fallible<Frame> {
        let size = |marking: &Tokens| marking.iter().map(|&(_, count)| u128::from(count)).sum::<u128>();
        let nearest_below = |tokens| {
            std::iter::successors(way.len().checked_sub(1), |&index| way[index].smaller)
                .find(|&index| way[index].tokens < tokens)
        };
        for earlier in std::iter::successors(nearest_below(size(&marking)), |&index| way[index].smaller) {
            self.machine.meter.spend(1 + way[earlier].marking.len() as u64 / 4)?;
            if let Some(grown) = self.piling_up(&way[earlier].marking, &marking) {
                grown.into_iter().for_each(|element| self.make_plentiful(element));
                marking.retain(|&(element, _)| self.is_counted(element));
                break;
            }
        }
        let (tokens, pending) = (size(&marking), self.enabled(&marking)?);
        Ok(Frame { marking: marking.into(), tokens, smaller: nearest_below(tokens), pending })
    }

    /// The elements that grew, if `later` covers `earlier` and no inhibitor has come to hold between them.
    fn piling_up(&self, earlier: &[(ElementId, u64)], later: &[(ElementId, u64)]) -> Option<Vec<ElementId>> {
        let is_covered = |&(element, before): &_| count(later, element) >= before || !self.is_counted(element);
        if !earlier.iter().all(is_covered) {
            return None;
        }
        let grown = later.iter().filter(|&&(element, now)| now > count(earlier, element)).map(|&(element, _)| element);
        let place = |element: ElementId| self.findings.elements[element].place.0;
        let was_empty = |grown| earlier.iter().all(|&(element, _)| place(element) != grown);
        let may_block = grown.clone().map(place).any(|place| self.inhibits[place] && was_empty(place));
        (!may_block).then(|| grown.collect())
    }

    fn make_plentiful(&mut self, id: ElementId) {
        let element = &self.findings.elements[id];
        self.plentiful.insert(id);
        self.offer[element.place.0].push(element.colour.clone());
        for needs in self.needs.iter_mut().filter(|needs| needs.read.contains(&element.place)) {
            needs.proposals = HashMap::default();
        }
    }

    /// The enabled bindings. The one that has waited longest comes last, so that no part of the net is held up for
    /// long, and growth in it shows early.
    fn enabled(&mut self, marking: &Tokens) -> Fallible<Vec<BindingId>> {
        self.machine.meter.allocate(OVERHEAD + marking.len() as u64)?;
        for &(element, count) in marking {
            self.on_place[self.findings.elements[element].place.0].push((element, count));
        }
        let (mut enabled, mut key) = (Vec::new(), Vec::new());
        for transition in 0..self.needs.len() {
            let needs = &self.needs[transition];
            let held = |place: ColouredPlace| self.on_place[place.0].iter().map(|&(_, count)| u128::from(count));
            if needs.ceilings.iter().any(|&(place, ceiling)| held(place).sum::<u128>() >= ceiling.into()) {
                continue;
            }
            key.clear();
            key.extend(needs.read.iter().flat_map(|place| &self.on_place[place.0]).map(|&(element, _)| element));
            if !needs.proposals.contains_key(&key) {
                let proposals = self.propose(ColouredTransition(transition), &key)?;
                self.needs[transition].proposals.insert(key.clone(), proposals);
            }
            let proposals = &self.needs[transition].proposals[&key];
            self.machine.meter.spend((1 + key.len() / 2 + 2 * proposals.len()) as u64)?;
            let suffices =
                |&(element, weight): &_| count(marking, element) >= weight || self.plentiful.contains(&element);
            enabled.extend(proposals.iter().filter(|&&it| self.findings.bindings[it].inputs.iter().all(suffices)));
        }
        marking.iter().for_each(|&(element, _)| self.on_place[self.findings.elements[element].place.0].clear());
        self.last_fired.resize(self.findings.bindings.len(), 0);
        enabled.sort_by_key(|&binding: &BindingId| std::cmp::Reverse(self.last_fired[binding]));
        Ok(enabled)
    }

    /// The proposals from the plentiful elements together with these.
    fn propose(&mut self, transition: ColouredTransition, counted: &[ElementId]) -> Fallible<Vec<BindingId>> {
        self.machine.meter.allocate(OVERHEAD + counted.len() as u64)?;
        for element in counted.iter().map(|&id| &self.findings.elements[id]) {
            self.offer[element.place.0].push(element.colour.clone());
        }
        let proposals = self.findings.propose(self.machine, transition, &self.offer, None)?;
        counted.iter().for_each(|&id| drop(self.offer[self.findings.elements[id].place.0].pop()));
        Ok(proposals)
    }
}

fn position(marking: &[(ElementId, u64)], element: ElementId) -> Result<usize, usize> {
    marking.binary_search_by_key(&element, |&(element, _)| element)
}

fn count(marking: &[(ElementId, u64)], element: ElementId) -> u64 {
    position(marking, element).map_or(0, |index| marking[index].1)
}
