//! Finds the tokens that are only borrowed: a firing takes them, and one that must come later gives them back.
//!
//! That is how a machine or a pool is drawn. Counted apart, the gift might come early and the take late; as a pair they
//! never add tokens, and the place becomes a disjunctive or cumulative constraint. Any pairing is sound.

use super::precedence::Precedence;

/// Moves amounts out of `takers` and `givers` into triples of a taker, a giver that follows it, and an amount. Equal
/// amounts go together first, and of those the firings that have the fewest others between them.
pub(super) fn pair_up(
    takers: &mut [(usize, i64)],
    givers: &mut [(usize, i64)],
    precedence: &Precedence,
) -> Vec<(usize, usize, i64)> {
    let mut candidates = Vec::new();
    for (take, &(taker, taken)) in takers.iter().enumerate() {
        for (give, &(giver, given)) in givers.iter().enumerate() {
            if precedence.precedes(taker, giver) {
                candidates.push((taken != given, precedence.count_between(taker, giver), take, give));
            }
        }
    }
    candidates.sort_unstable();
    let mut pairs = Vec::new();
    for (.., take, give) in candidates {
        let amount = takers[take].1.min(givers[give].1);
        if amount > 0 {
            takers[take].1 -= amount;
            givers[give].1 -= amount;
            pairs.push((takers[take].0, givers[give].0, amount));
        }
    }
    pairs
}
