//! Takes out what a drawing spells out but no schedule has to decide, so that different drawings of a shop look alike.
//!
//! The rules are Berthelot's agglomerations and implicit places (1986), with times. Each keeps the best makespan and
//! period. A *buffer* is a place that starts empty, must end empty, and has one taker.

use std::collections::BTreeSet;

use super::{Give, Step, TimedNet};

/// Fusing a long chain would copy its parts again and again.
const MOST_PARTS: usize = 32;
/// Real drawings need two or three.
const MOST_PASSES: usize = 8;

impl TimedNet {
    pub(crate) fn reduced(&self) -> Self {
        let mut demanded = vec![false; self.places.len()];
        self.demands.iter().flat_map(|demand| &demand.places).for_each(|&place| demanded[place] = true);
        let mut draft = Draft {
            net: self,
            steps: self.steps.clone(),
            takers: self.takers.iter().map(|steps| steps.iter().copied().collect()).collect(),
            givers: self.givers.iter().map(|steps| steps.iter().copied().collect()).collect(),
            is_removed: vec![false; self.places.len()],
        };
        for _ in 0..MOST_PASSES {
            let mut changed = false;
            for place in (0..self.places.len()).filter(|&place| !demanded[place]) {
                changed |= draft.drop_implicit(place) || draft.fuse_follower(place) || draft.fuse_leader(place);
            }
            if !changed {
                break;
            }
        }
        draft.finish()
    }
}

struct Draft<'a> {
    net: &'a TimedNet,
    /// One that was fused into others has no parts.
    steps: Vec<Step>,
    takers: Vec<BTreeSet<usize>>,
    givers: Vec<BTreeSet<usize>>,
    is_removed: Vec<bool>,
}

fn only(steps: &BTreeSet<usize>) -> Option<usize> {
    steps.first().copied().filter(|_| steps.len() == 1)
}

impl Draft<'_> {
    /// If `place` is a buffer that gets just what one firing takes each time: its taker.
    fn taker_of_buffer(&self, place: usize) -> Option<usize> {
        let taker = only(&self.takers[place])?;
        let weight = self.steps[taker].taken(place);
        let feeds = |&giver: &usize| giver != taker && self.steps[giver].change(place) == weight;
        let is_empty = self.net.marking[place] == 0 && self.net.places[place].last == Some(0);
        (is_empty && !self.givers[place].is_empty() && self.givers[place].iter().all(feeds)).then_some(taker)
    }

    /// A step that needs nothing but a buffer loses nothing by starting at once, so it joins the buffer's givers.
    /// This turns "start, work, end" into one step with a self-loop.
    fn fuse_follower(&mut self, place: usize) -> bool {
        let Some(taker) = self.taker_of_buffer(place) else { return false };
        let follower = &self.steps[taker];
        let fits = |&giver: &usize| {
            let leader = &self.steps[giver];
            leader.parts.len() + follower.parts.len() <= MOST_PARTS
                && follower.gives.iter().all(|give| leader.give_to(give.place).is_none())
        };
        if follower.takes.len() > 1 || !self.givers[place].iter().all(fits) {
            return false;
        }
        let follower = self.remove_step(taker);
        for giver in self.givers[place].clone() {
            let leader = &mut self.steps[giver];
            let offset = leader.give_to(place).map_or(0, |give| give.delay);
            leader.length = leader.length.max(offset + follower.length);
            leader.parts.extend(follower.parts.iter().map(|&(part, start)| (part, offset + start)));
            for give in &follower.gives {
                leader.gives.push(Give { delay: offset + give.delay, ..*give });
                self.givers[give.place].insert(giver);
            }
        }
        self.remove_place(place);
        true
    }

    /// A step that takes no time and only fills a buffer loses nothing by waiting, so it joins the buffer's taker.
    /// This turns "choose a machine, then use it" into one step.
    fn fuse_leader(&mut self, place: usize) -> bool {
        let (Some(taker), Some(giver)) = (self.taker_of_buffer(place), only(&self.givers[place])) else { return false };
        let (leader, follower) = (&self.steps[giver], &self.steps[taker]);
        let is_instant = leader.length == 0 && matches!(leader.gives[..], [Give { delay: 0, .. }]);
        let fits = leader.parts.len() + follower.parts.len() <= MOST_PARTS
            && leader.takes.iter().all(|take| follower.taken(take.0) == 0);
        if !is_instant || !fits {
            return false;
        }
        let leader = self.remove_step(giver);
        leader.takes.iter().for_each(|take| _ = self.takers[take.0].insert(taker));
        self.steps[taker].takes.extend(leader.takes);
        self.steps[taker].parts.splice(0..0, leader.parts);
        self.remove_place(place);
        true
    }

    /// A place such as "machine busy" never holds anything up, if each of its takers also waits for a buffer from a
    /// step of its own that gives as much to the place, no later.
    fn drop_implicit(&mut self, place: usize) -> bool {
        if self.takers[place].is_empty() || self.takers[place].len() != self.givers[place].len() {
            return false;
        }
        let mut sponsors = BTreeSet::new();
        for &taker in &self.takers[place] {
            let weight = self.steps[taker].taken(place);
            let sponsor = |&(buffer, _): &(usize, i64)| {
                let giver = only(&self.givers[buffer])?;
                let (give, signal) = (self.steps[giver].give_to(place)?, self.steps[giver].give_to(buffer)?);
                let covers = buffer != place && give.weight == weight && give.delay <= signal.delay;
                (covers && self.taker_of_buffer(buffer).is_some() && !sponsors.contains(&giver)).then_some(giver)
            };
            let Some(giver) = self.steps[taker].takes.iter().find_map(sponsor) else { return false };
            sponsors.insert(giver);
        }
        self.remove_place(place);
        true
    }

    fn remove_step(&mut self, index: usize) -> Step {
        let empty = Step { takes: Vec::new(), gives: Vec::new(), parts: Vec::new(), ..self.steps[index] };
        let step = std::mem::replace(&mut self.steps[index], empty);
        step.takes.iter().for_each(|take| _ = self.takers[take.0].remove(&index));
        step.gives.iter().for_each(|give| _ = self.givers[give.place].remove(&index));
        step
    }

    fn remove_place(&mut self, place: usize) {
        for taker in std::mem::take(&mut self.takers[place]) {
            self.steps[taker].takes.retain(|take| take.0 != place);
        }
        for giver in std::mem::take(&mut self.givers[place]) {
            self.steps[giver].gives.retain(|give| give.place != place);
        }
        self.is_removed[place] = true;
    }

    fn finish(mut self) -> TimedNet {
        let (mut places, mut marking, mut renumbered) = (Vec::new(), Vec::new(), Vec::new());
        for (index, place) in self.net.places.iter().enumerate() {
            renumbered.push(places.len());
            if !self.is_removed[index] {
                places.push(place.clone());
                marking.push(self.net.marking[index]);
            }
        }
        self.steps.retain(|step| !step.parts.is_empty());
        for step in &mut self.steps {
            step.takes.iter_mut().for_each(|take| take.0 = renumbered[take.0]);
            step.gives.iter_mut().for_each(|give| give.place = renumbered[give.place]);
        }
        let mut demands = self.net.demands.clone();
        demands.iter_mut().flat_map(|demand| &mut demand.places).for_each(|place| *place = renumbered[*place]);
        TimedNet::new(self.steps, places, marking, demands)
    }
}
