//! The most promising detours at the draft's cursor.
//!
//! They are ranked by their cost and by how far their marking is from the draft's, and of two with the same marking the
//! cheaper is kept. Hashes steer this and nothing else: a detour is back when its distance is 0.

use fastrand::Rng;

use super::detour::{Detour, Differences, bit};
use super::draft::{Draft, Edit};
use crate::search::Board;
use crate::search::tuning::detours::{
    BAR_RISE, CREDIBLE_GAIN, MOST_COUNTS, MOST_DISTANCE, MOST_HANDICAP, MOST_NOISE, PER_FIRING_SWEPT, PER_TOKEN_AWAY,
    SLOTS, TEMPERATURE, WIDTH,
};

pub(super) struct Beam<'a> {
    board: &'a Board,
    /// For each transition, the hash of its effect.
    hashes: Vec<u64>,
    pub(super) detours: Vec<Detour>,
    differences: Vec<Differences>,
    free_slots: Vec<usize>,
    /// The rank that a newcomer must beat.
    bar: f32,
    /// Every edit of a detour, with the one before it.
    trails: Vec<(usize, Edit)>,
    /// The trail of the cheapest detour that has come back, and the most that one may cost.
    winner: Option<usize>,
    affordable: f32,
    rng: Rng,
    pub(super) work: usize,
}

impl<'a> Beam<'a> {
    pub(super) fn new(board: &'a Board, mut rng: Rng) -> Self {
        let of_place: Vec<_> = (0..board.places()).map(|_| rng.u64(..)).collect();
        let hashes = board.arcs.iter().map(|arcs| {
            arcs.iter().fold(0_u64, |hash, arc| hash.wrapping_add(of_place[arc.place].wrapping_mul(arc.change as u64)))
        });
        Self {
            board,
            hashes: hashes.collect(),
            detours: Vec::new(),
            differences: (0..SLOTS).map(|_| Differences::new(board)).collect(),
            free_slots: (1..SLOTS).collect(),
            bar: f32::INFINITY,
            trails: Vec::new(),
            winner: None,
            affordable: 0.0,
            rng,
            work: 0,
        }
    }

    #[inline]
    pub(super) fn differences(&self, detour: &Detour) -> &Differences {
        &self.differences[detour.slot]
    }

    /// Lets `parent` with one firing more or less compete for a place in the beam.
    pub(super) fn offer(&mut self, draft: &Draft, parent: &Detour, transition: usize, firings: i16) {
        self.work += 8;
        let before = self.differences(parent);
        let cost = parent.cost + draft.ledger.price(transition, before.counts.get(transition) as i32, firings.into());
        let distance = self.board.arcs[transition].iter().fold(parent.distance, |distance, arc| {
            let difference = before.tokens.get(arc.place);
            distance + (difference + i64::from(firings) * arc.change).abs() - difference.abs()
        });
        let edit = Edit { position: draft.cursor(), transition, firings: firings.into() };
        if distance == 0 {
            let only_undoes =
                before.counts.nonzero() == [transition] && before.counts.get(transition) == -i64::from(firings);
            if cost <= self.affordable && !only_undoes {
                self.trails.push((parent.trail, edit));
                (self.winner, self.affordable) = (Some(self.trails.len()), cost);
            }
            return;
        }
        let is_far = distance > MOST_DISTANCE || before.counts.nonzero().len() > MOST_COUNTS;
        let handicap = match parent.slot {
            0 => MOST_HANDICAP * self.rng.f32() - PER_FIRING_SWEPT * draft.cursor() as f32,
            _ => parent.handicap,
        };
        let credible = if cost < 0.0 { -CREDIBLE_GAIN * (1.0 - cost / CREDIBLE_GAIN).ln() } else { cost };
        let rank = credible + PER_TOKEN_AWAY * distance as f32 + handicap + MOST_NOISE * self.rng.f32();
        if rank < self.bar && !is_far {
            let hash = parent.hash.wrapping_add(self.hashes[transition].wrapping_mul(firings as u64));
            self.admit(Detour { distance, hash, cost, rank, handicap, is_fresh: true, ..*parent }, edit);
        }
    }

    /// `detour` still has its parent's slot and trail.
    fn admit(&mut self, detour: Detour, edit: Edit) {
        self.work += 48;
        // Until the cursor has moved, striking out leads to a marking that is not to be compared with the others'.
        let is_outdone = |other: &Detour| other.hash == detour.hash && other.cost <= detour.cost + 1e-3;
        if edit.firings > 0 && self.detours.iter().any(is_outdone) {
            return;
        }
        let Some(slot) = self.free_slots.pop() else { return };
        let [own, parent] = self.differences.get_disjoint_mut([slot, detour.slot]).expect("a free slot is no parent's");
        own.derive(parent, self.board, edit.transition, edit.firings as i16);
        let (surplus, differing) = own.tokens.nonzero().iter().fold((0, 0), |(surplus, differing), &place| {
            (surplus | if own.tokens.get(place) > 0 { bit(place) } else { 0 }, differing | bit(place))
        });
        self.trails.push((detour.trail, edit));
        self.detours.push(Detour { slot, surplus, differing, trail: self.trails.len(), ..detour });
    }

    /// Drops the detours whose rank is infinite, and the worst if there are too many.
    pub(super) fn prune(&mut self) {
        let is_crowded = self.detours.len() > WIDTH + WIDTH / 3;
        if is_crowded {
            self.work += 8 * self.detours.len();
            self.detours.sort_unstable_by(|one, other| one.rank.total_cmp(&other.rank));
        }
        let mut kept = 0;
        for at in 0..self.detours.len() {
            let detour = self.detours[at];
            let is_spare =
                is_crowded && (kept == WIDTH || self.detours[..kept].iter().any(|other| other.hash == detour.hash));
            if is_spare || detour.rank.is_infinite() {
                self.free_slots.push(detour.slot);
            } else {
                self.detours[kept] = detour;
                kept += 1;
            }
        }
        self.detours.truncate(kept);
        self.bar =
            self.detours.last().filter(|_| is_crowded && kept == WIDTH).map_or(self.bar + BAR_RISE, |worst| worst.rank);
        self.affordable = -TEMPERATURE * (1.0 - self.rng.f32()).ln();
    }

    /// Nothing follows the draft's end, so there a detour need not come back.
    pub(super) fn finish(&mut self) {
        let changes_counts = |detour: &&Detour| !self.differences(detour).counts.nonzero().is_empty();
        let useful = self.detours.iter().filter(|detour| detour.cost <= self.affordable).filter(changes_counts);
        self.winner =
            useful.min_by(|one, other| one.cost.total_cmp(&other.cost)).map(|detour| detour.trail).or(self.winner);
        if self.winner.is_none() {
            self.clear();
        }
    }

    pub(super) fn has_winner(&self) -> bool {
        self.winner.is_some()
    }

    /// The edits of the detour that has come back, if one has. The others are then out of date.
    pub(super) fn take_winner(&mut self) -> Option<Vec<Edit>> {
        let trails = std::iter::successors(Some(self.winner.take()?), |&trail| {
            Some(self.trails[trail - 1].0).filter(|&before| before > 0)
        });
        let mut edits: Vec<_> = trails.map(|trail| self.trails[trail - 1].1).collect();
        edits.reverse();
        self.clear();
        Some(edits)
    }

    fn clear(&mut self) {
        self.free_slots.extend(self.detours.drain(..).map(|detour| detour.slot));
        self.trails.clear();
        (self.bar, self.affordable) = (f32::INFINITY, 0.0);
    }
}
