//! Rules out transitions that no way from the start to the target can use, and keeps the reason for each.

use lfs_net::{Budget, PlaceId, Stop};

use super::{Barrier, Proof, Question};
use crate::relax::Relaxation;
use crate::system::{Need, Shift, System};

/// Each pass is linear in the net. What later ones would find is left to the other methods.
const MOST_PASSES: usize = 8;

/// The transitions that are ruled out.
pub(super) struct Pruning {
    /// False for those.
    pub(super) allowed: Vec<bool>,
    /// For each of those, a place that rules it out, given the ones that were ruled out before or with it, and how.
    culprits: Vec<Option<(usize, Proof)>>,
    /// Set if that alone leaves no way.
    pub(super) barrier: Option<Barrier>,
}

impl Pruning {
    pub(super) fn new(question: &Question<'_>, budget: &Budget) -> Result<Self, Stop> {
        let (system, start, needs) = (&question.forward, question.start.as_slice(), &question.needs);
        let hopeless = |t| system.touches(t).iter().find(|touch| touch.is_hopeless()).map(|touch| touch.need.place);
        let culprits: Vec<_> = (0..system.transitions()).map(|t| hopeless(t).zip(Some(Proof::Siphon))).collect();
        let mut pruning = Self { allowed: culprits.iter().map(Option::is_none).collect(), culprits, barrier: None };
        let room = |need: &Need| need.most.min(question.net.capacity(PlaceId::new(need.place)).unwrap_or(u64::MAX));
        if let Some(need) = needs.iter().find(|need| need.least > room(need)) {
            pruning.barrier = Some(Barrier { proof: Proof::StateEquation, places: vec![PlaceId::new(need.place)] });
            return Ok(pruning);
        }
        for _ in 0..MOST_PASSES {
            budget.check()?;
            let before = pruning.allowed.clone();
            pruning.drop_unreachable(system, start, needs, Proof::Siphon);
            if let Some((backward, target)) = &question.end {
                pruning.drop_unreachable(backward, target.as_slice(), &Need::exactly(start), Proof::Trap);
            }
            pruning.drop_one_way(system, start, needs);
            if pruning.barrier.is_some() || pruning.allowed == before {
                break;
            }
        }
        Ok(pruning)
    }

    /// Rules out what cannot fire from `start` even in the relaxation. The places that block are a siphon, or a trap if
    /// `system` runs backwards.
    fn drop_unreachable(&mut self, system: &System, start: &[u64], needs: &[Need], proof: Proof) {
        let mut relaxation = Relaxation::new(system);
        relaxation.explore(start, &self.allowed);
        let never = |shift: &Shift| !relaxation.brings_about(*shift);
        for transition in 0..system.transitions() {
            if let Some(shift) = system.wants(transition, start).find(never) {
                self.rule_out(transition, shift.place(), proof);
            }
        }
        let stuck = needs.iter().filter_map(|need| need.wants(start)).filter(never);
        if let (None, Some(shift)) = (&self.barrier, stuck.min_by_key(|&shift| system.movers(shift).len())) {
            // Unless a siphon or a trap rules out one of the place's movers, the equation alone is the proof.
            let mut proofs = system.movers(shift).iter().filter_map(|&mover| Some(self.culprits[mover]?.1));
            let proof = proofs.find(|&proof| proof != Proof::StateEquation).unwrap_or(Proof::StateEquation);
            self.barrier = Some(self.barrier_from(system, proof, vec![shift.place()]));
        }
    }

    /// A place that starts at an end of its range, and can only move beyond it, must not move at all.
    fn drop_one_way(&mut self, system: &System, start: &[u64], needs: &[Need]) {
        for &Need { place, least, most } in needs {
            let (is_at_most, is_at_least) = (start[place] == most && most < u64::MAX, start[place] == least);
            for (shift, leaves_range) in [(Shift::rise(place), is_at_most), (Shift::fall(place), is_at_least)] {
                if leaves_range && !system.movers(shift.opposite()).iter().any(|&mover| self.allowed[mover]) {
                    system.movers(shift).iter().for_each(|&mover| self.rule_out(mover, place, Proof::StateEquation));
                }
            }
        }
    }

    fn rule_out(&mut self, transition: usize, culprit: usize, proof: Proof) {
        self.allowed[transition] = false;
        self.culprits[transition].get_or_insert((culprit, proof));
    }

    /// The barrier of a proof about the places `open` that took the pruning for granted. It also has the places that rule
    /// out whatever else would move them.
    pub(super) fn barrier_from(&self, system: &System, proof: Proof, mut open: Vec<usize>) -> Barrier {
        let mut included = vec![false; system.places()];
        while let Some(place) = open.pop() {
            if !std::mem::replace(&mut included[place], true) {
                let movers = system.movers(Shift::rise(place)).iter().chain(system.movers(Shift::fall(place)));
                open.extend(movers.filter_map(|&mover| Some(self.culprits[mover]?.0)));
            }
        }
        Barrier { proof, places: (0..included.len()).filter(|&place| included[place]).map(PlaceId::new).collect() }
    }
}
