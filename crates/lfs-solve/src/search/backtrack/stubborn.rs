//! Stubborn sets (Valmari 1990): which other firings a state must try after one has failed.
//!
//! Let t fail with core C. Take a solution on the places C, and move its first t to the front. That stays legal unless
//! a firing before it needs a place of C that t lowers, so one of those rivals fires before t. A rival that is disabled
//! must in turn wait for a raiser of a place that it lacks, and that place joins the core. The set is closed under both
//! rules, so the first of its members in any solution is enabled now and could go first. Once all the enabled members
//! have failed, the state has.

use std::ops::Range;

use lfs_internal::Marks;

use super::log::Ground;
use super::preference::Preference;
use crate::search::{Board, State};

/// What a failure means for the state before it.
pub(super) enum Verdict {
    /// This firing is still to be tried.
    Try(usize),
    /// It fails with this core, as every branch has. The [grounds](Branches::grounds) say why.
    Exhausted(Vec<usize>),
}

/// The states on the path that have had a failure.
pub(super) struct Branches {
    forks: Vec<Fork>,
    members: Marks,
    core: Marks,
    /// Those of all forks, oldest first. Once a fork is exhausted, its own start at `exhausted`.
    grounds: Vec<Ground>,
    exhausted: usize,
}

struct Fork {
    depth: usize,
    members: Vec<usize>,
    /// Enabled members that have not been fired.
    untried: Vec<usize>,
    core: Vec<usize>,
    /// Where its grounds stand.
    grounds: Range<usize>,
}

impl Branches {
    pub(super) fn new(board: &Board) -> Self {
        let (members, core) = (Marks::new(board.transitions()), Marks::new(board.places()));
        Self { forks: Vec::new(), members, core, grounds: Vec::new(), exhausted: 0 }
    }

    /// Why no member of the stubborn set that was last exhausted can be the first to fire.
    pub(super) fn grounds(&self) -> &[Ground] {
        &self.grounds[self.exhausted..]
    }

    pub(super) fn clear(&mut self) {
        self.forks.clear();
    }

    /// `failed` has just been undone, and the state after it fails with `core` by `step` of the log.
    pub(super) fn after_failure(
        &mut self,
        state: &mut State,
        failed: usize,
        (core, step): (&[usize], u32),
        preference: &mut Preference,
    ) -> Verdict {
        let (board, depth) = (state.board(), state.path().len());
        while self.forks.pop_if(|fork| fork.depth > depth).is_some() {}
        let end = self.forks.last().map_or(0, |fork| fork.grounds.end);
        self.grounds.truncate(end);
        self.grounds.push(Ground::Fails { transition: failed as u32, step });
        let mut fork = self.forks.pop_if(|fork| fork.depth == depth).unwrap_or_else(|| Fork {
            depth,
            members: vec![failed],
            untried: Vec::new(),
            core: Vec::new(),
            grounds: end..end,
        });
        self.members.assign(&fork.members);
        self.core.assign(&fork.core);
        fork.core.extend(core.iter().filter(|&&place| self.core.insert(place)));
        state.add_work(32 + fork.members.len() + fork.core.len());
        let closed = fork.members.len();
        for arc in board.arcs[failed].iter().filter(|arc| arc.change < 0 && core.contains(&arc.place)) {
            self.add(state, &mut fork, board.needs[arc.place].iter().map(|need| need.transition));
        }
        self.close(state, &mut fork, closed);
        (self.exhausted, fork.grounds.end) = (fork.grounds.start, self.grounds.len());

        match preference.draw(&fork.untried, state.left()).map(|position| fork.untried.swap_remove(position)) {
            Some(next) => {
                self.forks.push(fork);
                Verdict::Try(next)
            }
            None => Verdict::Exhausted(fork.core),
        }
    }

    fn add(&mut self, state: &mut State, fork: &mut Fork, transitions: impl ExactSizeIterator<Item = usize>) {
        state.add_work(transitions.len());
        fork.members.extend(transitions.filter(|&other| state.left()[other] > 0 && self.members.insert(other)));
    }

    /// Handles the members from `closed` on, and those that they bring in.
    fn close(&mut self, state: &mut State, fork: &mut Fork, mut closed: usize) {
        let board = state.board();
        while let Some(&member) = fork.members.get(closed) {
            closed += 1;
            if state.is_enabled(member) {
                fork.untried.push(member);
                continue;
            }
            let cost = |&place: &usize| {
                let new = board.raisers[place].iter().filter(|&&t| state.left()[t] > 0 && !self.members.contains(t));
                new.map(|&t| if state.is_enabled(t) { 8 } else { 2 }).sum::<usize>()
                    + 3 * usize::from(!self.core.contains(place))
            };
            let place = state.lacked(member).min_by_key(cost).expect("a disabled member lacks a place");
            fork.core.extend(self.core.insert(place).then_some(place));
            self.grounds.push(Ground::Blocks { place: place as u32 });
            state.add_work(16 + 2 * board.raisers[place].len());
            self.add(state, fork, board.raisers[place].iter().copied());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::backtrack::dead_end::DeadEnd;
    use crate::search::{random_dead_ends, rest_of};
    use crate::testing::{fails_on, solvable};

    /// Brute force stands in for the search below each branch, with all places as its core.
    #[test]
    fn a_state_fails_only_if_brute_force_agrees() {
        random_dead_ends(|instance, state| {
            let (mut branches, mut preference) = (Branches::new(state.board()), Preference::new(state.board(), 1));
            let mut core = DeadEnd::new(state.board()).rewind_to_siphon(state);
            while let Some(failed) = state.undo() {
                core = match branches.after_failure(state, failed, (&core, 0), &mut preference) {
                    Verdict::Exhausted(core) => core,
                    Verdict::Try(next) => {
                        state.fire(next);
                        if solvable(&rest_of(instance, state)) {
                            return;
                        }
                        (0..instance.places()).collect()
                    }
                };
                assert!(fails_on(&rest_of(instance, state), &core), "{instance:?}");
            }
        });
    }
}
