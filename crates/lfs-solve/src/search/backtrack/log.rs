//! Logs each failed state with the grounds for its failure, and writes those that a refutation needs as `dead` steps.

use lfs_internal::{Lists, Marks};
use lfs_net::Budget;

use crate::certificate::Refutation;
use crate::search::{Board, State};

/// Why a transition cannot be the first of a stubborn set to fire.
#[derive(Clone, Copy)]
pub(super) enum Ground {
    /// It lacks tokens on this place, all of whose raisers are in the set.
    Blocks { place: u32 },
    /// The state after it fails, by that step.
    Fails { transition: u32, step: u32 },
}

impl Default for Ground {
    fn default() -> Self {
        Self::Blocks { place: 0 }
    }
}

#[derive(Default)]
pub(super) struct Log {
    /// Each step's path: how much of the last step's it keeps, and what follows.
    kept: Vec<u32>,
    tails: Lists<u32>,
    grounds: Lists<Ground>,
    /// In bytes; 0 if nothing is logged.
    memory: usize,
}

impl Log {
    pub(super) fn within(memory: usize) -> Self {
        Self { memory, ..Self::default() }
    }

    /// Logs that the current state fails, and returns the step's number.
    pub(super) fn add(&mut self, state: &mut State, grounds: impl Iterator<Item = Ground>) -> u32 {
        if self.memory == 0 {
            return 0;
        }
        let (step, kept) = (self.kept.len() as u32, state.take_unchanged());
        self.kept.push(kept as u32);
        self.tails.push(state.path()[kept..].iter().map(|&transition| transition as u32));
        self.grounds.push(grounds);
        if 2 * (size_of_val(self.tails.items()) + size_of_val(self.grounds.items())) > self.memory {
            *self = Self::within(0);
        }
        step
    }

    /// The start fails by step `last`. None if the log was given up, or the time runs out.
    pub(super) fn refutation(&self, last: u32, board: &Board, budget: &Budget) -> Option<Refutation> {
        let last_uses = self.last_uses(self.kept.get(..=last as usize)?.len());
        let mut refutation = Refutation::new(board.places(), board.transitions());
        let (mut path, mut changed, mut seen) = (Vec::new(), Vec::new(), Marks::new(board.places()));
        let (mut fired, mut written) = (vec![0_u64; board.transitions()], vec![0; board.transitions()]);
        for (step, last_use) in last_uses.iter().enumerate() {
            for transition in path.drain(self.kept[step] as usize..) {
                fired[transition] -= 1;
                changed.push(transition);
            }
            for transition in self.tails[step].iter().map(|&transition| transition as usize) {
                fired[transition] += 1;
                changed.push(transition);
                path.push(transition);
            }
            if last_use.is_none() {
                continue;
            }
            budget.check().ok()?;
            write!(refutation, "dead {}", step + 1);
            for transition in changed.drain(..) {
                if std::mem::replace(&mut written[transition], fired[transition]) != fired[transition] {
                    write!(refutation, " {}={}", transition + 1, fired[transition]);
                }
            }
            seen.clear();
            for &ground in &self.grounds[step] {
                match ground {
                    Ground::Blocks { place } if !seen.insert(place as usize) => {}
                    Ground::Blocks { place } => write!(refutation, " @{}", place + 1),
                    Ground::Fails { transition, step } => write!(refutation, " {}#{}", transition + 1, step + 1),
                }
            }
            writeln!(refutation);
            for cited in self.cited(step).filter(|&cited| last_uses[cited] == Some(step)) {
                writeln!(refutation, "forget {}", cited + 1);
            }
        }
        writeln!(refutation, "start #{}", last + 1);
        Some(refutation)
    }

    /// For each of the first `steps`, the last one that cites it; none if the final step does not rest on it.
    fn last_uses(&self, steps: usize) -> Vec<Option<usize>> {
        let mut last_uses = vec![None; steps];
        last_uses[steps - 1] = Some(steps);
        for step in (0..steps).rev() {
            if last_uses[step].is_some() {
                self.cited(step).for_each(|cited| _ = last_uses[cited].get_or_insert(step));
            }
        }
        last_uses
    }

    fn cited(&self, step: usize) -> impl Iterator<Item = usize> {
        self.grounds[step].iter().filter_map(|ground| match *ground {
            Ground::Fails { step, .. } => Some(step as usize),
            Ground::Blocks { .. } => None,
        })
    }
}
