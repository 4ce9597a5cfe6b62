//! What detours can do as the draft's cursor moves on.
//!
//! A detour fires the draft's next firing if it can, or strikes it out. It may add a firing that uses its surplus
//! tokens. A new detour begins with any firing added or struck out.

use fastrand::Rng;
use lfs_internal::{Lists, Marks};

use super::beam::Beam;
use super::detour::{Detour, bit};
use super::draft::{Draft, Edit};
use crate::search::Board;

pub(super) struct Moves<'a> {
    board: &'a Board,
    beam: Beam<'a>,
    /// For each transition, its inputs; those with few consumers, which are seldom marked, come first.
    inputs: Lists<(usize, i64)>,
    seen: Marks,
}

impl<'a> Moves<'a> {
    pub(super) fn new(board: &'a Board, rng: Rng) -> Self {
        let inputs = board.arcs.iter().map(|arcs| {
            let mut inputs: Vec<_> = arcs.iter().filter(|arc| arc.need > 0).map(|arc| (arc.place, arc.need)).collect();
            inputs.sort_by_key(|&(place, _)| board.needs[place].len());
            inputs
        });
        Self { board, beam: Beam::new(board, rng), inputs: inputs.collect(), seen: Marks::new(board.transitions()) }
    }

    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.beam.work)
    }

    /// Moves the cursor on by one firing, unless a detour comes back first. Returns the edits of one that does.
    pub(super) fn advance(&mut self, draft: &mut Draft) -> Option<Vec<Edit>> {
        self.add_what_the_last_firing_enabled(draft);
        let mut grown = 0;
        while let Some(detour) = self.beam.detours.get_mut(grown) {
            grown += 1;
            if std::mem::take(&mut detour.is_fresh) {
                let detour = *detour;
                self.add_what_uses_surplus(draft, &detour);
            }
        }
        match draft.next() {
            Some(_) if self.beam.has_winner() => {}
            Some(next) => self.pass(draft, next),
            None => self.beam.finish(),
        }
        self.beam.work += 32 + 4 * grown;
        self.beam.take_winner()
    }

    /// Any other addition was as possible one firing earlier, and was tried there.
    fn add_what_the_last_firing_enabled(&mut self, draft: &Draft) {
        let (board, earlier) = (self.board, self.beam.detours.len());
        let spare = self.beam.detours.iter().fold(0, |spare, detour| spare | detour.surplus);
        let mut add = |transition: usize| {
            self.beam.work += 2;
            let bits = self.inputs[transition].iter().try_fold((0, 0), |(all, lacking), &(place, need)| {
                let lacked = if draft.tokens[place] < need { bit(place) } else { 0 };
                (lacked & !spare == 0).then_some((all | bit(place), lacking | lacked))
            });
            let Some((all, lacking)) = bits else { return };
            self.beam.work += earlier;
            for at in 0..earlier {
                let detour = &self.beam.detours[at];
                let may_fire = (detour.surplus & all != 0) & (lacking & !detour.surplus == 0) & !detour.is_fresh;
                if may_fire && self.is_enabled(draft, detour, transition) {
                    self.beam.offer(draft, &{ *detour }, transition, 1);
                }
            }
            if lacking == 0 {
                self.beam.offer(draft, &Detour::default(), transition, 1);
            }
        };
        match draft.previous().filter(|_| draft.next().is_some()) {
            Some(previous) => {
                let given = board.arcs[previous].iter().filter(|arc| arc.need + arc.change > 0);
                given.flat_map(|arc| &board.needs[arc.place]).for_each(|need| add(need.transition));
            }
            None => (0..board.transitions()).for_each(add),
        }
    }

    fn add_what_uses_surplus(&mut self, draft: &Draft, detour: &Detour) {
        self.seen.clear();
        for at in 0..self.beam.differences(detour).tokens.nonzero().len() {
            let tokens = &self.beam.differences(detour).tokens;
            let place = tokens.nonzero()[at];
            let consumers = if tokens.get(place) > 0 { &self.board.needs[place] } else { &[] };
            self.beam.work += 2 + consumers.len();
            for need in consumers {
                if self.is_enabled(draft, detour, need.transition) && self.seen.insert(need.transition) {
                    self.beam.offer(draft, detour, need.transition, 1);
                }
            }
        }
    }

    #[inline]
    fn is_enabled(&self, draft: &Draft, detour: &Detour, transition: usize) -> bool {
        let differences = &self.beam.differences(detour).tokens;
        self.inputs[transition].iter().all(|&(place, need)| draft.tokens[place] + differences.get(place) >= need)
    }

    /// A detour that cannot fire the next firing must strike it out. One that would come closer by that may.
    fn pass(&mut self, draft: &mut Draft, next: usize) {
        let arcs = &self.board.arcs[next];
        let touched = arcs.iter().fold(0, |touched, arc| touched | bit(arc.place));
        for at in 0..self.beam.detours.len() {
            let detour = self.beam.detours[at];
            if detour.differing & touched == 0 {
                continue;
            }
            let is_blocked = !self.is_enabled(draft, &detour, next);
            if is_blocked {
                self.beam.detours[at].rank = f32::INFINITY;
            }
            if is_blocked
                || arcs.iter().any(|arc| arc.change * self.beam.differences(&detour).tokens.get(arc.place) > 0)
            {
                self.beam.offer(draft, &detour, next, -1);
            }
        }
        self.beam.offer(draft, &Detour::default(), next, -1);
        self.beam.prune();
        draft.pass();
    }
}
