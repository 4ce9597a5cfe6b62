//! The default method: cut the instance into pieces, settle the easy ones at once, and search the others in turn.

use lfs_internal::{MOMENT, Meter};
use lfs_net::{Sequence, Stop};

use crate::instance::Instance;
use crate::outcome::{Outcome, Status};
use crate::reduce::{self, Cutter, Part};
use crate::{Method, Options, certificate, exact, greedy, large_counts, search, siphons};

/// Splitting frees places, which may allow another split. Each round is linear, and few are ever needed.
const MOST_SPLITS: usize = 6;

/// Decides any instance, given time. Without `exact_paths`, the search gets every piece.
pub(crate) fn decide(instance: &Instance, exact_paths: bool, options: &Options, meter: &mut Meter) -> Outcome {
    if let Some(outcome) = reduce::overdrawn(instance) {
        return outcome.certified(|core| options.certify.then(|| certificate::overdrawn(instance, core)));
    }
    let mut plan = Plan { pieces: Vec::new(), exact_paths, certify: options.certify };
    plan.add(reduce::without_idle_places(instance), MOST_SPLITS, meter);
    plan.search_in_turn(options, meter);
    plan.join(instance)
}

/// Pieces in firing order. Each starts from the marking that the earlier ones leave.
struct Plan {
    pieces: Vec<Piece>,
    exact_paths: bool,
    certify: bool,
}

struct Piece {
    /// One of its transitions.
    member: usize,
    /// In the whole's numbers.
    outcome: Outcome,
    /// What is to be searched, while there is hope of deciding it.
    hard: Option<Box<Part>>,
}

impl Plan {
    fn add(&mut self, part: Part, splits: usize, meter: &mut Meter) {
        let instance = &part.instance;
        let member = part.transitions.first().copied().unwrap_or(0);
        let mut outcome = meter.within(instance.brief_effort(), |meter| self.try_quickly(instance, meter));
        if outcome.is_open() && meter.spend(8 * instance.size()).is_ok() {
            let stages = if splits > 0 { reduce::stages(instance) } else { Vec::new() };
            if stages.len() > 1 {
                return self.add_stages(&part, stages, splits - 1, meter);
            }
            if meter.spend(4 * instance.size()).is_ok() {
                outcome = siphons::refute(instance).unwrap_or(outcome);
            }
        }
        let outcome = part.lift(with_barrier(outcome, instance, self.certify, meter));
        self.pieces.push(Piece { member, hard: outcome.is_open().then(|| part.into()), outcome });
    }

    fn add_stages(&mut self, part: &Part, stages: Vec<Vec<usize>>, splits: usize, meter: &mut Meter) {
        let (mut cutter, mut tokens) = (Cutter::new(&part.instance), part.instance.tokens.clone());
        for transitions in stages {
            let stage = cutter.cut(transitions, &tokens, |_| true);
            let end = stage.instance.tokens_after(&stage.instance.counts);
            stage.places.iter().zip(end).for_each(|(&place, end)| tokens[place] = end);
            self.add(part.adopt(stage.adopt(reduce::without_idle_places(&stage.instance))), splits, meter);
        }
    }

    /// An exact path if there is one, and else plain greed, which is all that most instances need.
    fn try_quickly(&self, instance: &Instance, meter: &mut Meter) -> Outcome {
        if let Some(outcome) = self.exact_paths.then(|| exact::decide(instance, meter)).flatten() {
            return outcome;
        }
        greedy::attempt(instance, Method::Search, meter)
    }

    /// A hard piece must not hide an impossible one, so while there are several, each gets a growing share.
    fn search_in_turn(&mut self, options: &Options, meter: &mut Meter) {
        let mut share = MOMENT;
        while !self.pieces.iter().any(Piece::is_impossible) {
            let hard: Vec<_> = self.pieces.iter_mut().filter(|piece| piece.hard.is_some()).collect();
            match (hard.len(), meter.check()) {
                (0, _) => return,
                (_, Err(stop)) => return hard.into_iter().for_each(|piece| piece.outcome.status = Status::Open(stop)),
                (1, _) => share = u64::MAX,
                _ => {}
            }
            for piece in hard {
                meter.within(share, |meter| piece.search(self.exact_paths, options, meter));
                if piece.is_impossible() || meter.check().is_err() {
                    break;
                }
            }
            share = share.saturating_mul(4);
        }
    }

    fn join(self, instance: &Instance) -> Outcome {
        let generality = [Method::StateMachine, Method::ConflictFree, Method::Persistent, Method::Search];
        let rank = |method: &Method| generality.iter().position(|other| other == method);
        let method = self.pieces.iter().map(|piece| piece.outcome.method).max_by_key(rank).unwrap_or(Method::Search);
        let mut whole = Outcome::found(method, Sequence::new());

        // After a piece that did not end, only pieces that share no place with it still start where they were meant to.
        let all_found = self.pieces.iter().all(|piece| piece.outcome.is_found());
        let groups = if all_found { Vec::new() } else { reduce::group_labels(instance) };
        let mut halted = rustc_hash::FxHashSet::default();
        for Piece { member, outcome, .. } in self.pieces {
            if all_found || !halted.contains(&groups[member]) {
                whole.sequence.append(outcome.sequence);
            }
            match (&whole.status, outcome.status) {
                (_, Status::Found) => continue,
                (Status::Impossible(_), _) => {}
                (_, status) => (whole.status, whole.method) = (status, outcome.method),
            }
            halted.insert(groups[member]);
        }
        whole
    }
}

impl Piece {
    fn is_impossible(&self) -> bool {
        matches!(self.outcome.status, Status::Impossible(_))
    }

    fn search(&mut self, exact_paths: bool, options: &Options, meter: &mut Meter) {
        let Some(part) = self.hard.take() else { return };
        let instance = &part.instance;
        let exact = exact_paths.then(|| exact::decide(instance, meter)).flatten();
        let exact = exact.map(|outcome| with_barrier(outcome, instance, options.certify, meter));
        let mut outcome = part.lift(exact.unwrap_or_else(|| match large_counts::are_large(instance) {
            true => large_counts::decide(instance, options, meter),
            false => search::decide(instance, options, meter),
        }));
        if outcome.sequence.length() < self.outcome.sequence.length() {
            std::mem::swap(&mut outcome.sequence, &mut self.outcome.sequence);
        }
        // A search that stops with work to spare has met a limit of size, which more work does not lift.
        let hopeless = matches!(outcome.status, Status::Open(Stop::Limit)) && meter.check().is_ok();
        self.hard = (outcome.is_open() && !hopeless).then_some(part);
        self.outcome = outcome;
    }
}

/// Certifies a "no" that took no search, if that is wanted.
fn with_barrier(outcome: Outcome, instance: &Instance, is_wanted: bool, meter: &Meter) -> Outcome {
    outcome.certified(|core| is_wanted.then(|| certificate::barrier(instance, core, meter.budget())).flatten())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_decided, instances, tight_instances, unlimited};

    #[test]
    fn small_instances_are_decided_with_and_without_the_exact_paths() {
        for instance in instances(2000).chain(tight_instances(2000)) {
            for exact_paths in [true, false] {
                assert_decided(&instance, &decide(&instance, exact_paths, &Options::default(), &mut unlimited()));
            }
        }
    }
}
