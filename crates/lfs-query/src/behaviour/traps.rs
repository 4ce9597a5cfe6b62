//! Traps: sets of places to which every transition that takes from them gives. One that is marked stays so.

use lfs_net::Stop;

use super::portfolio::Turn;
use crate::system::{Shift, System, Touch};

/// So many traps are taken from one set of places.
const MOST_TRAPS: usize = 4;

pub(super) struct Traps<'a> {
    system: &'a System,
    allowed: Vec<bool>,
    /// For each place, the transitions that give to it, also those that give back what they took.
    givers: Vec<Vec<usize>>,
}

impl<'a> Traps<'a> {
    /// Only the `allowed` transitions count.
    pub(super) fn new(system: &'a System, allowed: Vec<bool>) -> Self {
        let mut givers = vec![Vec::new(); system.places()];
        for transition in (0..allowed.len()).filter(|&transition| allowed[transition]) {
            let outputs = system.touches(transition).iter().filter(|touch| touch.give > 0);
            outputs.for_each(|touch| givers[touch.need.place].push(transition));
        }
        Self { system, allowed, givers }
    }

    /// Some small traps among `places` that have a token in `marking`; none only if there are none.
    pub(super) fn marked_within(
        &self,
        mut places: Vec<bool>,
        marking: &[u64],
        turn: &mut Turn,
    ) -> Result<Vec<Vec<usize>>, Stop> {
        self.shrink_to_trap(&mut places);
        let mut seeds: Vec<usize> = (0..places.len()).filter(|&place| places[place] && marking[place] > 0).collect();
        turn.rng.shuffle(&mut seeds);
        seeds.truncate(MOST_TRAPS);
        turn.spend(2 * self.system.size() * (1 + seeds.len() as u64))?;
        Ok(seeds.into_iter().map(|seed| self.grow(seed, &places, &mut turn.rng)).collect())
    }

    /// Leaves the largest trap among `places`.
    fn shrink_to_trap(&self, places: &mut [bool]) {
        let system = self.system;
        let outputs = |t| system.touches(t).iter().filter(|touch| touch.give > 0 && places[touch.need.place]).count();
        let mut outputs: Vec<usize> = (0..system.transitions()).map(outputs).collect();
        let mut leaks: Vec<usize> = (0..outputs.len()).filter(|&t| self.allowed[t] && outputs[t] == 0).collect();
        while let Some(leak) = leaks.pop() {
            for touch in system.touches(leak).iter().filter(|touch| touch.need.least > 0) {
                if std::mem::replace(&mut places[touch.need.place], false) {
                    for &giver in &self.givers[touch.need.place] {
                        outputs[giver] -= 1;
                        leaks.extend((outputs[giver] == 0).then_some(giver));
                    }
                }
            }
        }
    }

    /// A trap with `seed` inside the trap `outer`. It adds a place only for a transition that gives to none so far.
    fn grow(&self, seed: usize, outer: &[bool], rng: &mut fastrand::Rng) -> Vec<usize> {
        let (mut trap, mut next) = (vec![seed], 0);
        let mut gives: Vec<bool> = self.allowed.iter().map(|allowed| !allowed).collect();
        self.givers[seed].iter().for_each(|&giver| gives[giver] = true);
        while let Some(&place) = trap.get(next) {
            next += 1;
            for &taker in self.system.movers(Shift::fall(place)) {
                let outputs =
                    self.system.touches(taker).iter().filter(|touch| touch.give > 0 && outer[touch.need.place]);
                // A place that is only read belongs to some other process.
                let preference = |touch: &&Touch| (touch.need.least > 0, rng.u8(..));
                if let Some(output) = outputs.filter(|_| !gives[taker]).min_by_key(preference) {
                    trap.push(output.need.place);
                    self.givers[output.need.place].iter().for_each(|&giver| gives[giver] = true);
                }
            }
        }
        trap
    }
}
