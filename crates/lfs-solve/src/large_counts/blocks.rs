//! Lets greedy firing find blocks that repeat, and gives the small rest to the search.

use fastrand::Rng;
use lfs_internal::{MOMENT, Meter};
use lfs_net::{Sequence, Step, Stop};

use super::are_large;
use crate::instance::Instance;
use crate::outcome::{Outcome, Status};
use crate::{Method, Options, auto, greedy, order};

/// How often a try may wander off without finding another block.
const PATIENCE: usize = 24;

/// Tries choices of blocks until the rest has an order or the work is used up.
pub(super) fn attempt(
    instance: &Instance,
    reserve: u64,
    rng: &mut Rng,
    options: &Options,
    meter: &mut Meter,
) -> Outcome {
    let mut best = Sequence::new();
    while meter.check().is_ok() {
        let before = meter.spent();
        let (mut sequence, rest) = take_blocks(instance, reserve, rng, meter);
        if !are_large(&rest) {
            let effort = MOMENT.max(meter.spent() - before).max(before / 16);
            let outcome = meter.within(effort, |meter| auto::decide(&rest, true, &options.for_a_guess(), meter));
            sequence.append(outcome.sequence);
            if let Status::Found = outcome.status {
                return Outcome::found(Method::Search, sequence);
            }
        }
        if sequence.length() > best.length() {
            best = sequence;
        }
    }
    Outcome::open(Method::Search, Stop::Limit).after(best)
}

/// Fires greedily in a random order, and keeps what leads up to a block. Blocks leave `reserve` firings of each
/// transition, which the way to other blocks and to the end may need.
fn take_blocks(instance: &Instance, reserve: u64, rng: &mut Rng, meter: &mut Meter) -> (Sequence, Instance) {
    let (mut kept, mut rest) = (Sequence::new(), instance.clone());
    let mut misses = 0;
    while misses < PATIENCE && meter.spend(8 * instance.size()).is_ok() {
        let mut run_within = |from: &Instance, count: &dyn Fn(u64) -> u64| {
            let mut preference: Vec<_> = (0..from.transitions()).collect();
            rng.shuffle(&mut preference);
            let limited = Instance { counts: from.counts.iter().map(|&left| count(left)).collect(), ..from.clone() };
            meter.within(from.brief_effort(), |meter| greedy::run_in_order(&limited, preference, meter)).sequence
        };
        let wandered = run_within(&rest, &|left| left.min(misses.min(1) as u64));
        let mut sequence = wandered.prefix(wandered.length() * misses as u128 / (PATIENCE as u128 - 1));
        let run = run_within(&rest.after_sequence(&sequence), &|left| left.saturating_sub(reserve));
        let is_block = |step: &Step| matches!(step, Step::Repeat { times, .. } if *times > reserve);
        let Some(last_block) = run.steps().iter().rposition(is_block) else {
            misses += 1;
            continue;
        };
        sequence.append(order::from_steps(run.steps()[..=last_block].iter().cloned()));
        rest = rest.after_sequence(&sequence);
        kept.append(sequence);
        misses = 0;
    }
    (kept, rest)
}
