//! From a dead end, goes back to the first state on the path at which some transition was already starved.
//!
//! A transition is starved if it lacks tokens on a place that only starved transitions raise. None of them can be the
//! first to fire, so those places are a core. At a dead end every unfinished transition is starved. Undoing a firing
//! can only free some, since the undone transition could fire again. So each is watched on one place until none is
//! left, and the work is linear in what is undone.

use lfs_internal::Marks;

use crate::search::{Board, State};

const NOBODY: usize = usize::MAX;

pub(super) struct DeadEnd {
    /// The round of undoing in which a place got a raiser that is not starved, and in which a transition was freed.
    /// Rounds before `first_round` belong to earlier dead ends.
    raised_in: Vec<u64>,
    freed_in: Vec<u64>,
    first_round: u64,
    round: u64,
    /// Each starved transition is in the linked list of one place that it lacks.
    first_watcher: Vec<usize>,
    next_watcher: Vec<usize>,
    changed: Vec<usize>,
    /// The transitions freed in this round.
    freed: Vec<usize>,
    places_seen: Marks,
    transitions_seen: Marks,
}

impl DeadEnd {
    pub(super) fn new(board: &Board) -> Self {
        let (places, transitions) = (board.places(), board.transitions());
        Self {
            raised_in: vec![0; places],
            freed_in: vec![0; transitions],
            first_round: 0,
            round: 0,
            first_watcher: vec![NOBODY; places],
            next_watcher: vec![NOBODY; transitions],
            changed: Vec::new(),
            freed: Vec::new(),
            places_seen: Marks::new(places),
            transitions_seen: Marks::new(transitions),
        }
    }

    /// Undoes firings while some transition stays starved, and returns a core of the state that it stops in.
    pub(super) fn rewind_to_siphon(&mut self, state: &mut State) -> Vec<usize> {
        self.round += 1;
        self.first_round = self.round;
        let stuck = state.unfinished().to_vec();
        stuck.iter().for_each(|&transition| self.watch(state, transition));
        state.add_work(12 * stuck.len());
        let mut starved = stuck.len();
        loop {
            self.round += 1;
            self.freed.clear();
            let Some(undone) = state.undo() else {
                self.first_watcher.fill(NOBODY);
                self.freed.extend(stuck.iter().filter(|&&transition| self.freed_in[transition] < self.first_round));
                break;
            };
            self.changed.extend(state.board().arcs[undone].iter().filter(|arc| arc.change < 0).map(|arc| arc.place));
            self.let_give(state.board(), undone);
            self.rewatch(state);
            starved -= self.freed.len();
            if starved == 0 {
                state.fire(undone);
                break;
            }
        }
        self.smallest_siphon(state)
    }

    /// Watches a place that still starves the transition, or frees it.
    fn watch(&mut self, state: &State, transition: usize) {
        match state.lacked(transition).find(|&place| self.raised_in[place] < self.first_round) {
            Some(place) => {
                self.next_watcher[transition] = std::mem::replace(&mut self.first_watcher[place], transition)
            }
            None => {
                self.freed_in[transition] = self.round;
                self.freed.push(transition);
                self.let_give(state.board(), transition);
            }
        }
    }

    fn let_give(&mut self, board: &Board, transition: usize) {
        for arc in &board.arcs[transition] {
            if arc.change > 0 && self.raised_in[arc.place] < self.first_round {
                self.raised_in[arc.place] = self.round;
                self.changed.push(arc.place);
            }
        }
    }

    fn rewatch(&mut self, state: &mut State) {
        while let Some(place) = self.changed.pop() {
            let mut watcher = std::mem::replace(&mut self.first_watcher[place], NOBODY);
            while watcher != NOBODY {
                let next = self.next_watcher[watcher];
                self.watch(state, watcher);
                state.add_work(12);
                watcher = next;
            }
        }
    }

    /// Grows a siphon from a starved transition, and again from the last that it took in, while that makes it smaller.
    fn smallest_siphon(&mut self, state: &mut State) -> Vec<usize> {
        let (mut siphon, mut last) = self.siphon_from(state, self.freed[0]);
        while siphon.len() > 1 {
            let other = self.siphon_from(state, last);
            if other.0.len() >= siphon.len() {
                break;
            }
            (siphon, last) = other;
        }
        siphon
    }

    fn siphon_from(&mut self, state: &mut State, first: usize) -> (Vec<usize>, usize) {
        let board = state.board();
        self.places_seen.clear();
        self.transitions_seen.assign(&[first]);
        let (mut siphon, mut members, mut done) = (Vec::new(), vec![first], 0);
        while let Some(&member) = members.get(done) {
            done += 1;
            let is_unraised = |&place: &usize| !(self.first_round..self.round).contains(&self.raised_in[place]);
            if state.lacked(member).any(|place| self.places_seen.contains(place)) {
                continue;
            }
            let is_new = |raiser: usize, seen: &Marks| state.left()[raiser] > 0 && !seen.contains(raiser);
            let newcomers =
                |&place: &usize| board.raisers[place].iter().filter(|&&t| is_new(t, &self.transitions_seen)).count();
            let place = state.lacked(member).filter(is_unraised).min_by_key(newcomers).expect("a member is starved");
            self.places_seen.insert(place);
            siphon.push(place);
            members.extend(
                board.raisers[place].iter().filter(|&&t| state.left()[t] > 0 && self.transitions_seen.insert(t)),
            );
            state.add_work(16 + 3 * board.raisers[place].len());
        }
        (siphon, members[done - 1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::{random_dead_ends, rest_of};
    use crate::siphons;
    use crate::testing::fails_on;

    #[test]
    fn rewinding_stops_at_the_first_starved_state_with_a_core() {
        random_dead_ends(|instance, state| {
            let core = DeadEnd::new(state.board()).rewind_to_siphon(state);
            assert!(fails_on(&rest_of(instance, state), &core), "{instance:?}");
            assert!(state.undo().is_none() || siphons::siphon(&rest_of(instance, state)).is_none());
        });
    }
}
