//! Demands that need no search, many in one pass.
//!
//! Take places that each hold too little for one of their consumers. If whatever raises one of them waits for one of
//! them, none will ever be raised: they are a siphon, and one needs more tokens. The same holds with time reversed,
//! from the final marking.

use lfs_internal::Meter;
use lfs_net::{Net, PlaceId, Stop, TransitionId};

use super::demands::Demand;
use super::problem::Problem;

/// Making a siphon minimal is quadratic, so larger ones stay as they are.
const LARGEST_TO_SHRINK: usize = 64;

/// Demands that `marking` does not meet, each with the places of its siphon. Those of one direction share no place.
pub(super) fn demands(
    problem: &Problem,
    marking: &[u64],
    meter: &mut Meter,
) -> Result<Vec<(Demand, Vec<PlaceId>)>, Stop> {
    let mut found = Vec::new();
    for backward in [false, true] {
        meter.charge(8 * (problem.net.arcs().len() + marking.len()) as u64)?;
        let mut finder = SiphonFinder::new(problem, marking, backward);
        for (transition, _) in problem.counts.nonzero() {
            while finder.waits_for[transition.index()] > 0 {
                let siphon = finder.grow(transition, meter)?;
                let siphon = finder.shrink(siphon, meter)?;
                let at_least: Vec<_> = siphon.iter().filter_map(|&place| finder.way_out(place, marking)).collect();
                finder.feed(siphon.clone());
                // Where there is no way out, the solver gives the reason.
                if !at_least.is_empty() {
                    found.push((Demand { at_least, at_most: Vec::new() }, siphon));
                }
            }
        }
    }
    Ok(found)
}

struct SiphonFinder<'a> {
    problem: &'a Problem<'a>,
    net: &'a Net,
    backward: bool,
    /// What each place holds when time starts; the most there is once something may have raised it.
    tokens: Vec<i128>,
    /// For each transition, how many of its places hold too little.
    waits_for: Vec<usize>,
    /// The places of the siphon at hand.
    chosen: Vec<bool>,
}

impl<'a> SiphonFinder<'a> {
    fn new(problem: &'a Problem<'a>, marking: &[u64], backward: bool) -> Self {
        let starts = marking.iter().zip(&problem.ranges);
        let tokens = starts.map(|(&start, range)| i128::from(start) + if backward { range.drift } else { 0 });
        let (net, chosen) = (problem.net, vec![false; marking.len()]);
        let mut finder = Self { problem, net, backward, tokens: tokens.collect(), waits_for: Vec::new(), chosen };
        finder.waits_for = net.transitions().map(|transition| finder.lacking(transition).count()).collect();
        let ready = problem.counts.nonzero().filter(|(transition, _)| finder.waits_for[transition.index()] == 0);
        finder.feed(ready.flat_map(|(transition, _)| finder.raised_by(transition)).collect());
        finder
    }

    /// Gives places all that they could want, and so in turn those that a transition can then raise.
    fn feed(&mut self, mut places: Vec<PlaceId>) {
        while let Some(place) = places.pop() {
            let had = std::mem::replace(&mut self.tokens[place.index()], i128::MAX);
            if had == i128::MAX {
                continue;
            }
            for (consumer, _) in self.consumers(place).filter(|&(_, needs)| had < needs) {
                self.waits_for[consumer.index()] -= 1;
                if self.waits_for[consumer.index()] == 0 {
                    places.extend(self.raised_by(consumer));
                }
            }
        }
    }

    /// Chooses a siphon that stops `first`, each time taking the place that brings the fewest new transitions.
    fn grow(&mut self, first: TransitionId, meter: &mut Meter) -> Result<Vec<PlaceId>, Stop> {
        let (mut siphon, mut open) = (Vec::new(), vec![first]);
        while let Some(transition) = open.pop() {
            if self.is_stopped(transition) {
                continue;
            }
            meter.charge(self.lacking(transition).map(|place| self.work_around(place)).sum())?;
            let news = |&place: &PlaceId| self.raisers(place).filter(|&raiser| !self.is_stopped(raiser)).count();
            let place = self.lacking(transition).min_by_key(news).expect("what raises an unfed place is waiting");
            self.chosen[place.index()] = true;
            siphon.push(place);
            open.extend(self.raisers(place));
        }
        Ok(siphon)
    }

    /// Leaves out each place in turn, with those that then drop out, if any remain. Afterwards none is chosen.
    fn shrink(&mut self, mut siphon: Vec<PlaceId>, meter: &mut Meter) -> Result<Vec<PlaceId>, Stop> {
        let candidates = if siphon.len() <= LARGEST_TO_SHRINK { siphon.clone() } else { Vec::new() };
        for left_out in candidates {
            let (mut rest, mut dropped) = (siphon.clone(), vec![left_out]);
            while !dropped.is_empty() {
                meter.charge(rest.iter().map(|&place| self.work_around(place)).sum())?;
                dropped.iter().for_each(|place| self.chosen[place.index()] = false);
                rest.retain(|place| self.chosen[place.index()]);
                dropped = rest.clone();
                dropped.retain(|&place| !self.raisers(place).all(|raiser| self.is_stopped(raiser)));
            }
            if !rest.is_empty() {
                siphon = rest;
            }
            siphon.iter().for_each(|place| self.chosen[place.index()] = true);
        }
        siphon.iter().for_each(|place| self.chosen[place.index()] = false);
        Ok(siphon)
    }

    /// The fewest tokens at the start with which the place stops one consumer less, if it may have that many.
    fn way_out(&self, place: PlaceId, marking: &[u64]) -> Option<(usize, u64)> {
        let (at, has) = (place.index(), self.tokens[place.index()]);
        let missing = self.consumers(place).map(|(_, needs)| needs - has).filter(|&n| n > 0).min()?;
        let tokens = marking[at].checked_add(missing.try_into().ok()?)?;
        (tokens <= self.problem.ranges[at].ceiling).then_some((at, tokens))
    }

    fn is_stopped(&self, transition: TransitionId) -> bool {
        self.lacking(transition).any(|place| self.chosen[place.index()])
    }

    fn lacking(&self, transition: TransitionId) -> impl Iterator<Item = PlaceId> {
        let inputs = if self.backward { self.net.outputs(transition) } else { self.net.inputs(transition) };
        inputs.iter().filter(|&&(place, needs)| self.tokens[place.index()] < needs.into()).map(|&(place, _)| place)
    }

    fn consumers(&self, place: PlaceId) -> impl Iterator<Item = (TransitionId, i128)> + use<'a> {
        let (arcs, counts) =
            (if self.backward { self.net.producers(place) } else { self.net.consumers(place) }, self.problem.counts);
        arcs.iter()
            .filter(move |&&(transition, _)| counts[transition] > 0)
            .map(|&(transition, n)| (transition, n.into()))
    }

    fn raisers(&self, place: PlaceId) -> impl Iterator<Item = TransitionId> {
        let arcs = if self.backward { self.net.consumers(place) } else { self.net.producers(place) };
        let returned = move |by| if self.backward { self.net.gives(by, place) } else { self.net.takes(by, place) };
        arcs.iter()
            .filter(move |&&(by, weight)| self.problem.counts[by] > 0 && weight > returned(by))
            .map(|&(by, _)| by)
    }

    fn raised_by(&self, transition: TransitionId) -> impl Iterator<Item = PlaceId> {
        self.net.effect(transition).filter(|&(_, change)| (change < 0) == self.backward).map(|(place, _)| place)
    }

    /// The work of looking at a place's arcs, and at those of all that raises it.
    fn work_around(&self, place: PlaceId) -> u64 {
        let arcs = |raiser| self.net.inputs(raiser).len() + self.net.outputs(raiser).len();
        let own = self.net.producers(place).len() + self.net.consumers(place).len();
        (own + self.raisers(place).map(arcs).sum::<usize>()) as u64
    }
}
