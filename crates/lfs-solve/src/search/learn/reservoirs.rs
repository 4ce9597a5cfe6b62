//! Each firing finds its tokens: Laborie's balance constraint (2003), as a pseudo-Boolean constraint with a slack.
//!
//! At best a firing comes after every gift to its place and before every take. Each way in which the order falls short
//! of that *loses* it tokens: a take before it, a gift after it, or a [pair](super::pairing) of both round it. The losses
//! must not exceed what it can spare.

use lfs_internal::Lists;
use lfs_internal::sat::{Conflict, Lit, Trail};

use super::firings::Firings;
use super::pairing::pair_up;
use super::precedence::Precedence;

/// These tokens are lost once both literals hold. One of them may be [`Lit::TRUE`].
#[derive(Clone, Copy, Default)]
struct Loss {
    lits: [Lit; 2],
    tokens: i64,
}

/// A loss, as one of its literals sees it.
#[derive(Clone, Copy)]
struct Occurrence {
    constraint: u32,
    other: Lit,
    tokens: i64,
}

/// One firing at one place.
#[derive(Clone, Copy)]
pub(super) struct Constraint {
    pub(super) place: usize,
    pub(super) firing: usize,
    /// What it can spare in all, and what is left of that after the losses so far.
    spare: i64,
    slack: i64,
}

#[derive(Clone, Copy)]
pub(super) struct Pair {
    /// Says that the taker precedes the giver. It holds at the root.
    pub(super) order: Lit,
    pub(super) tokens: i64,
}

pub(super) struct Reservoirs {
    constraints: Vec<Constraint>,
    /// For each constraint, the largest first.
    losses: Lists<Loss>,
    /// For each literal.
    occurrences: Vec<Vec<Occurrence>>,
    /// For each place.
    pairs: Vec<Vec<Pair>>,
    is_used: Vec<bool>,
    /// The losses so far: the position on the trail that completed each, its constraint and its tokens.
    booked: Vec<(u32, u32, i64)>,
    /// How much of the trail, and how many of the constraints, have been looked at.
    propagated: usize,
    enforced: usize,
}

impl Reservoirs {
    pub(super) fn new(places: usize) -> Self {
        Self {
            constraints: Vec::new(),
            losses: Lists::new(),
            occurrences: Vec::new(),
            pairs: vec![Vec::new(); places],
            is_used: vec![false; places],
            booked: Vec::new(),
            propagated: 0,
            enforced: 0,
        }
    }

    pub(super) fn constraint(&self, constraint: u32) -> &Constraint {
        &self.constraints[constraint as usize]
    }

    pub(super) fn pairs(&self, place: usize) -> &[Pair] {
        &self.pairs[place]
    }

    /// The places that have explained something.
    pub(super) fn used_places(&self) -> Vec<usize> {
        (0..self.is_used.len()).filter(|&place| self.is_used[place]).collect()
    }

    /// Adds a place's constraints. The trail must be at the root, and propagated.
    pub(super) fn post(&mut self, place: usize, firings: &Firings, precedence: &mut Precedence, trail: &mut Trail) {
        let [mut takers, mut givers] = firings.takers_and_givers(place);
        let pairs = pair_up(&mut takers, &mut givers, precedence);
        for &(taker, giver, tokens) in &pairs {
            self.pairs[place].push(Pair { order: precedence.literal(taker, giver, trail), tokens });
        }
        let at_best = firings.board.tokens[place] + givers.iter().map(|&(_, tokens)| tokens).sum::<i64>();
        let takes = takers.iter().map(|&(taker, tokens)| (Some(taker), None, tokens));
        let gifts = givers.iter().map(|&(giver, tokens)| (None, Some(giver), tokens));
        let loans = pairs.iter().map(|&(taker, giver, tokens)| (Some(taker), Some(giver), tokens));
        let changes: Vec<_> = takes.chain(gifts).chain(loans).filter(|&(.., tokens)| tokens > 0).collect();

        for need in &firings.board.needs[place] {
            for firing in firings.of(need.transition) {
                trail.add_work(64 + 64 * changes.len());
                let can_be_lost = |&&(taker, giver, _): &&(Option<usize>, Option<usize>, i64)| {
                    taker.is_none_or(|taker| taker != firing && !precedence.precedes(firing, taker))
                        && giver.is_none_or(|giver| !precedence.precedes(giver, firing))
                };
                let possible: Vec<_> = changes.iter().filter(can_be_lost).collect();
                let spare = at_best - need.tokens;
                if possible.iter().map(|&&(.., tokens)| tokens).sum::<i64>() <= spare {
                    continue;
                }
                let loss = |&(taker, giver, tokens): &(Option<usize>, Option<usize>, i64)| {
                    let taken_before = taker.map_or(Lit::TRUE, |taker| precedence.literal(taker, firing, trail));
                    let given_before = giver.map_or(Lit::FALSE, |giver| precedence.literal(giver, firing, trail));
                    Loss { lits: [taken_before, !given_before], tokens }
                };
                let losses = possible.into_iter().map(loss).collect();
                self.add(Constraint { place, firing, spare, slack: spare }, losses, trail);
            }
        }
    }

    fn add(&mut self, mut constraint: Constraint, mut losses: Vec<Loss>, trail: &Trail) {
        losses.sort_by_key(|loss| -loss.tokens);
        self.occurrences.resize_with(2 * trail.vars(), Vec::new);
        let is_propagated = |lit: Lit| lit == Lit::TRUE || trail.is_true(lit) && trail.position(lit) < self.propagated;
        for &Loss { lits: [first, second], tokens } in &losses {
            if is_propagated(first) && is_propagated(second) {
                constraint.slack -= tokens;
            }
            for (own, other) in [(first, second), (second, first)].into_iter().filter(|&(own, _)| !is_propagated(own)) {
                self.occurrences[own.index()].push(Occurrence { constraint: self.losses.len() as u32, other, tokens });
            }
        }
        self.constraints.push(constraint);
        self.losses.push(losses);
    }

    pub(super) fn propagate(&mut self, trail: &mut Trail) -> Result<(), Conflict> {
        while self.enforced < self.constraints.len() {
            self.enforced += 1;
            if self.constraints[self.enforced - 1].slack < 0 {
                trail.imply(Lit::FALSE, self.enforced as u32 - 1)?;
            }
            self.forbid_losses(self.enforced as u32 - 1, trail)?;
        }
        while let Some(&lit) = trail.lits().get(self.propagated) {
            let position = self.propagated;
            self.propagated += 1;
            let occurrences = self.occurrences.get(lit.index()).map_or(&[][..], Vec::as_slice);
            trail.add_work(2 + 4 * occurrences.len());
            for &Occurrence { constraint, other, tokens } in occurrences {
                let slack = &mut self.constraints[constraint as usize].slack;
                let is_complete = trail.is_true(other) && trail.position(other) < position;
                if tokens > *slack {
                    trail.imply(if is_complete { !lit } else { !other }, constraint)?;
                } else if is_complete {
                    *slack -= tokens;
                    self.booked.push((position as u32, constraint, tokens));
                    self.forbid_losses(constraint, trail)?;
                }
            }
        }
        Ok(())
    }

    /// A loss that exceeds the slack must not be completed.
    fn forbid_losses(&self, constraint: u32, trail: &mut Trail) -> Result<(), Conflict> {
        let slack = self.constraints[constraint as usize].slack;
        for loss in self.losses[constraint as usize].iter().take_while(|loss| loss.tokens > slack) {
            trail.add_work(2);
            match loss.lits.map(|lit| trail.is_true(lit)) {
                [true, false] => trail.imply(!loss.lits[1], constraint)?,
                [false, true] => trail.imply(!loss.lits[0], constraint)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// Were `lit` false, there would be too many losses. Those that need no other premise count first, then the largest.
    pub(super) fn explain(
        &mut self,
        lit: Lit,
        constraint: u32,
        before: usize,
        trail: &mut Trail,
        premises: &mut Vec<Lit>,
    ) {
        let (Constraint { place, mut spare, .. }, losses) =
            (self.constraints[constraint as usize], &self.losses[constraint as usize]);
        self.is_used[place] = true;
        trail.add_work(6 * losses.len());
        let holds = |own: Lit| own == !lit || trail.is_true(own) && trail.position(own) < before;
        for is_first_pass in [true, false] {
            for loss in losses.iter().filter(|loss| holds(loss.lits[0]) && holds(loss.lits[1])) {
                let is_free = loss.lits.contains(&!lit) || loss.lits.iter().all(|&own| trail.level_of(own) == 0);
                if is_free == is_first_pass {
                    premises.extend(loss.lits.iter().filter(|&&own| own != !lit && own != Lit::TRUE));
                    spare -= loss.tokens;
                    if spare < 0 {
                        return;
                    }
                }
            }
        }
        assert!(spare < 0, "an inference has its losses");
    }

    pub(super) fn backtrack(&mut self, kept: usize) {
        while let Some((_, constraint, tokens)) = self.booked.pop_if(|&mut (position, ..)| position as usize >= kept) {
            self.constraints[constraint as usize].slack += tokens;
        }
        self.propagated = self.propagated.min(kept);
    }
}
