//! What keeps transitions from firing.

use lfs_net::{Counts, Hindrance, Marking, PlaceId, Sequence, TransitionId, hindrances, replay};

use super::{Subject, counted, first_few, grouped};

/// The transitions that a report names as stuck.
const MOST_SHOWN: usize = 4;
/// Trying a whole round costs a copy of the marking, so only this many are tried.
const MOST_ROUNDS_TRIED: usize = 64;

/// `needs 2 tokens on a, which has 1, and …`, to follow a transition's name.
pub(crate) fn hindered_by(subject: &Subject, hindrances: &[Hindrance]) -> String {
    let clause = |hindrance: &Hindrance| {
        let place = subject.name(hindrance.place());
        match *hindrance {
            Hindrance::Lacks { needs, has: 0, .. } => format!("needs {} on {place}, which is empty", tokens(needs)),
            Hindrance::Lacks { needs, has, .. } => {
                format!("needs {} on {place}, which has {}", tokens(needs), grouped(has))
            }
            Hindrance::Inhibited { threshold: 1, has, .. } => format!("needs {place} empty, which has {}", tokens(has)),
            Hindrance::Inhibited { threshold, has, .. } => {
                format!("needs fewer than {} on {place}, which has {}", tokens(threshold), grouped(has))
            }
            Hindrance::Full { capacity, would_hold, .. } => {
                format!("would leave {} on {place}, whose capacity is {}", tokens(would_hold), grouped(capacity))
            }
            Hindrance::Overflow { .. } => format!("would leave more tokens on {place} than 64 bits can count"),
            _ => format!("is held up by {place}"),
        }
    };
    first_few(hindrances.iter(), 70, clause).join("; ")
}

fn tokens(count: impl Into<u128>) -> String {
    match count.into() {
        1 => "a token".to_owned(),
        count => counted(count, "token"),
    }
}

/// Where a δ that is short of X has come to a halt.
pub(crate) struct Halt<'a> {
    pub(crate) marking: &'a Marking,
    pub(crate) remaining: &'a Counts,
    /// The places of the proof, sorted; empty without one.
    pub(crate) reason: &'a [PlaceId],
    pub(crate) single_round: bool,
}

impl Halt<'_> {
    /// A line for each of the first transitions that starve. If any starve on the proof's places, only those are told,
    /// and those that stop in the middle of their round.
    pub(crate) fn starving(&self, subject: &Subject) -> Vec<String> {
        let blamed = self.lines(subject, |hindrance| self.reason.binary_search(&hindrance.place()).is_ok());
        if blamed.is_empty() { self.lines(subject, |_| true) } else { blamed }
    }

    fn lines(&self, subject: &Subject, matters: impl Fn(&Hindrance) -> bool) -> Vec<String> {
        let mut tries = if self.single_round { MOST_ROUNDS_TRIED } else { 0 };
        let mut stuck = self.remaining.nonzero().filter_map(|(transition, left)| {
            let (fired, mut in_the_way) = self.attempt(subject, transition, &mut tries)?;
            in_the_way.retain(|hindrance| fired > 0 || matters(hindrance));
            (!in_the_way.is_empty()).then_some((transition, left, fired, in_the_way))
        });
        let line = |(transition, left, fired, in_the_way): (_, u64, u128, Vec<_>)| {
            let midway =
                if fired > 0 { format!(" can fire {} in a row, and then", grouped(fired)) } else { String::new() };
            format!(
                "{} ({} left){midway} {}",
                subject.name(transition),
                grouped(left),
                hindered_by(subject, &in_the_way)
            )
        };
        let mut lines: Vec<_> = stuck.by_ref().take(MOST_SHOWN).map(line).collect();
        lines.extend(
            Some(stuck.count()).filter(|&more| more > 0).map(|more| format!("… and {}", counted(more, "other"))),
        );
        lines
    }

    /// How often the transition can fire before something is in its way, and what is.
    fn attempt(
        &self,
        subject: &Subject,
        transition: TransitionId,
        tries: &mut usize,
    ) -> Option<(u128, Vec<Hindrance>)> {
        let at_once: Vec<_> = hindrances(subject.net, self.marking, transition).collect();
        if !at_once.is_empty() {
            return Some((0, at_once));
        }
        *tries = tries.checked_sub(1)?;
        let round = Sequence::from_iter([transition]).repeated(self.remaining[transition]);
        replay(subject.net, self.marking, &round).err().map(|step| (step.fired, step.hindrances))
    }
}
