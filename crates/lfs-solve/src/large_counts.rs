//! Counts too large to spell out, on an instance that has no exact path.
//!
//! Two heuristics put the bulk of X into repeats; their failure proves nothing. In turn with them the search gets the
//! whole instance: it may run out of states long before it runs out of counts, or find an order for one round of X.

mod blocks;
mod near_multiple;

use fastrand::Rng;
use lfs_internal::Meter;
use lfs_net::Sequence;

use crate::instance::Instance;
use crate::outcome::Outcome;
use crate::{Method, Options, search};

/// More firings than this, and than `SPELLED_EACH` for each transition, are not worth spelling out.
const SPELLED: u128 = 1 << 18;
const SPELLED_EACH: u128 = 64;

pub(crate) fn are_large(instance: &Instance) -> bool {
    instance.firings() > SPELLED.max(SPELLED_EACH * instance.transitions() as u128)
}

#[derive(Clone, Copy)]
enum Way {
    /// Blocks leave this many firings of each transition.
    Blocks {
        reserve: u64,
    },
    Search,
    NearMultiple,
}

const WAYS: [Way; 4] = [Way::Blocks { reserve: 2 }, Way::Search, Way::NearMultiple, Way::Blocks { reserve: 16 }];

/// The instance must satisfy the state equation.
pub(crate) fn decide(instance: &Instance, options: &Options, meter: &mut Meter) -> Outcome {
    let mut rng = Rng::with_seed(options.seed);
    let mut best = Sequence::new();
    let mut share = instance.brief_effort();
    loop {
        for way in WAYS {
            let outcome = meter.within(share, |meter| match way {
                Way::Blocks { reserve } => Some(blocks::attempt(instance, reserve, &mut rng, options, meter)),
                Way::Search => Some(search::decide(instance, options, meter)),
                Way::NearMultiple => near_multiple::attempt(instance, options, meter),
            });
            match outcome {
                Some(outcome) if !outcome.is_open() => return outcome,
                Some(outcome) => best = std::cmp::max_by_key(best, outcome.sequence, Sequence::length),
                None => {}
            }
            if let Err(stop) = meter.check() {
                return Outcome::open(Method::Search, stop).after(best);
            }
        }
        share = share.saturating_mul(2);
    }
}
