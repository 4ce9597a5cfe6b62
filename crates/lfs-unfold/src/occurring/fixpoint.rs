//! The colours that could occur if tokens were never used up and inhibitors never held.
//!
//! This is the colour approximation of Bilgram, Jensen, Pedersen, Srba and Taankvist (2021), over single colours. As
//! in semi-naive Datalog evaluation, each new colour is joined once with those that came before it.

use foldhash::HashMap;

use super::findings::{BindingId, ElementId, Findings};
use crate::ColouredTransition;
use crate::error::Fallible;
use crate::machine::Machine;

pub(super) fn run<'n>(machine: &mut Machine<'n>, findings: &mut Findings<'n>) -> Fallible<()> {
    let net = machine.net;
    let (mut offer, mut takers) = (vec![Vec::new(); net.places.len()], vec![Vec::new(); net.places.len()]);
    let mut candidates = Vec::new();
    for transition in (0..net.transitions.len()).map(ColouredTransition) {
        for (step, arc) in findings.binders[transition.0].takes() {
            takers[net.arcs[arc.0].place.0].push((transition, step));
        }
        // This finds the bindings of the transitions that match no token.
        candidates.extend(findings.propose(machine, transition, &offer, None)?);
    }

    let (mut waiting, mut next) = (HashMap::<ElementId, Vec<BindingId>>::default(), 0);
    loop {
        for binding in candidates.drain(..) {
            let inputs = &findings.bindings[binding].inputs;
            machine.meter.spend(1 + inputs.len() as u64)?;
            match inputs.iter().find(|&&(element, _)| !findings.elements[element].occurs) {
                Some(&(missing, _)) => waiting.entry(missing).or_default().push(binding),
                None => drop(findings.fire(machine, binding)?),
            }
        }
        let Some(element) = findings.arrivals.get(next).map(|arrival| arrival.element) else { return Ok(()) };
        next += 1;
        let (place, colour) = (findings.elements[element].place, findings.elements[element].colour.clone());
        offer[place.0].push(colour.clone());
        candidates.extend(waiting.remove(&element).unwrap_or_default());
        for &(transition, step) in &takers[place.0] {
            candidates.extend(findings.propose(machine, transition, &offer, Some((step, &colour)))?);
        }
    }
}
