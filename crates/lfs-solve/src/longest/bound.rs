//! Lowers the counts to what a legal sequence could fire at most.

use crate::instance::Instance;
use crate::siphons;

/// Lowering one count may lower another. Most of the gain comes in the first passes.
const PASSES: usize = 8;

/// The same legal sequences, with counts that are no larger.
pub(super) fn trimmed(instance: &Instance) -> Instance {
    let mut trimmed = instance.clone();
    for _ in 0..PASSES {
        let mut supply = trimmed.tokens.clone();
        for (links, &count) in trimmed.links.iter().zip(&trimmed.counts) {
            links.iter().for_each(|link| supply[link.place] += link.change().max(0) * i128::from(count));
        }
        let starved = siphons::starved(&trimmed);
        let most = |transition: usize| {
            let lowering = trimmed.links[transition].iter().filter(|link| link.lowers());
            let limits = lowering.map(|link| (supply[link.place] - i128::from(link.give)).max(0) / -link.change());
            if starved[transition] { 0 } else { limits.fold(trimmed.counts[transition].into(), i128::min) as u64 }
        };
        let counts: Vec<_> = (0..trimmed.transitions()).map(most).collect();
        if counts == trimmed.counts {
            break;
        }
        trimmed.counts = counts;
    }
    trimmed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{instances, longest};

    #[test]
    fn trimming_keeps_the_longest_sequence() {
        let cut = instances(2000).map(|instance| (trimmed(&instance), instance)).filter(|(trimmed, instance)| {
            assert_eq!(longest(trimmed), longest(instance), "{instance:?}");
            trimmed.firings() < instance.firings()
        });
        assert!(cut.count() > 100);
    }
}
