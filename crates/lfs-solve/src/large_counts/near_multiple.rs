//! X is often a T-invariant many times over, and a little more: a start, an end, or a last round that is cut short.
//!
//! A T-invariant's order returns to its marking, so it can be repeated at any point of the rest's order that lets it
//! fire once.

use lfs_internal::Meter;

use super::are_large;
use crate::instance::Instance;
use crate::outcome::Outcome;
use crate::{Method, Options, auto, order};

/// The invariant's smallest entry is looked for up to this.
const MOST_PER_ROUND: u64 = 360;

/// Rounds that stay with the rest. It may need one to get anywhere.
const SPARE_ROUNDS: [u64; 2] = [0, 1];

/// An order for all of X, if this finds one.
pub(super) fn attempt(instance: &Instance, options: &Options, meter: &mut Meter) -> Option<Outcome> {
    let (round, most_rounds) = invariant_in(instance, meter)?;
    let share = meter.left() / 4;
    let mut order_for = |part: &Instance| {
        let outcome = meter.within(share, |meter| auto::decide(part, true, &options.for_a_guess(), meter));
        outcome.is_found().then_some(outcome.sequence)
    };
    SPARE_ROUNDS.into_iter().find_map(|spare| {
        let rounds = most_rounds.checked_sub(spare)?;
        let rest = instance.after(&round.iter().map(|count| count * rounds).collect::<Vec<_>>());
        (!are_large(&rest)).then_some(())?;
        let firings: Vec<_> = order_for(&rest)?.firings().map(|transition| transition.index()).collect();
        [0, firings.len(), firings.len() / 2].into_iter().find_map(|point| {
            let mut sequence = order::fold(&firings[..point]);
            let tokens = instance.tokens_after(&order::tally(&sequence, round.len()));
            sequence.push_repeat(rounds, order_for(&Instance { tokens, counts: round.clone(), ..instance.clone() })?);
            sequence.append(order::fold(&firings[point..]));
            Some(Outcome::found(Method::Search, sequence))
        })
    })
}

/// A small T-invariant that the large counts are close to a multiple of, and how often it fits into X.
fn invariant_in(instance: &Instance, meter: &mut Meter) -> Option<(Vec<u64>, u64)> {
    let largest = instance.counts.iter().copied().max()?;
    let least_large = instance.counts.iter().copied().filter(|&count| count > largest.isqrt()).min()?;
    (1..=MOST_PER_ROUND.min(least_large)).take_while(|_| meter.spend(instance.size()).is_ok()).find_map(|per_round| {
        let rounds = least_large / per_round;
        let round: Vec<_> =
            instance.counts.iter().map(|count| count / rounds + u64::from(count % rounds > rounds / 2)).collect();
        let fitting = instance.counts.iter().zip(&round).filter_map(|(count, &each)| count.checked_div(each)).min()?;
        let is_small = round.iter().map(|&each| u128::from(each)).sum::<u128>() <= super::SPELLED;
        (is_small && fitting > 0 && instance.tokens_after(&round) == instance.tokens).then_some((round, fitting))
    })
}
