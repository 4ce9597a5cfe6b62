//! The paper's approximate problem: when X does not fire, the longest legal sequence within it.

mod bound;
mod improve;

use std::time::Duration;

use lfs_internal::{MOMENT, Meter};
use lfs_net::{Budget, Sequence, Step, Stop};

use crate::exact::{Side, persistent};
use crate::instance::Instance;
use crate::outcome::{Outcome, Status};
use crate::reduce::{self, Cutter};
use crate::{Method, Options, auto, greedy, large_counts, order};

/// How long the last greedy run may take when the time is already up.
const GRACE: Duration = Duration::from_millis(2);

/// Replaces the outcome's sequence with a longer one if it can, and tells whether that is the longest. A firing of
/// transition t counts `weights[t]` times.
pub(crate) fn lengthen(
    instance: &Instance,
    weights: &[u64],
    outcome: &mut Outcome,
    options: &Options,
    meter: &mut Meter,
) -> bool {
    let brief = instance.brief_effort();
    let proved = if meter.check().is_err() {
        extend(instance, &mut outcome.sequence, &mut Meter::new(&Budget::within(GRACE), Some(brief)));
        false
    } else {
        let effort = if options.longest { u64::MAX } else { brief };
        meter.within(effort, |meter| lengthen_groups(instance, weights, &mut outcome.sequence, options, meter))
    };
    // Only an open question can end this way, or a "no" that rests on a false assumption.
    if outcome.sequence.length() == instance.firings() {
        (outcome.status, outcome.method) = (Status::Found, Method::Search);
        return true;
    }
    let is_proved_no = matches!(outcome.status, Status::Impossible(_)) && !options.assume_persistent;
    let lost = lost_weight(instance, weights, &outcome.sequence);
    proved || is_proved_no && weights.iter().all(|&weight| u128::from(weight) >= lost)
}

fn lost_weight(instance: &Instance, weights: &[u64], sequence: &Sequence) -> u128 {
    let fired = order::tally(sequence, instance.transitions());
    (0..fired.len()).map(|t| u128::from(instance.counts[t] - fired[t]) * u128::from(weights[t])).sum()
}

/// Fires on from the sequence's end. Tells whether nothing more can fire then.
fn extend(instance: &Instance, sequence: &mut Sequence, meter: &mut Meter) -> bool {
    let run = greedy::run(&instance.after_sequence(sequence), meter);
    sequence.append(run.sequence);
    matches!(run.end, Ok(()) | Err(Stop::Stuck))
}

/// Groups that share no place are separate problems, and their lengths add up.
fn lengthen_groups(
    instance: &Instance,
    weights: &[u64],
    sequence: &mut Sequence,
    options: &Options,
    meter: &mut Meter,
) -> bool {
    let ended = extend(instance, sequence, meter);
    let busy = reduce::without_idle_places(instance).instance;
    if persistent::contested_place(&busy, Side::Consumers).is_none() {
        return ended;
    }
    let groups = reduce::independent_groups(&busy);
    let mut home = vec![(0, 0); busy.transitions()];
    for (group, members) in groups.iter().enumerate() {
        members.iter().enumerate().for_each(|(own, &transition)| home[transition] = (group, own));
    }
    let mut shares = deal(sequence, &home);
    let mut cutter = Cutter::new(&busy);
    let mut open: Vec<_> =
        groups.into_iter().map(|members| cutter.cut(members, &busy.tokens, |_| true)).enumerate().collect();
    let parts: Vec<_> = open.iter().map(|(_, part)| part.transitions.clone()).collect();

    let mut share = MOMENT / 8;
    while !open.is_empty() && meter.check().is_ok() {
        let before = meter.spent();
        open.retain(|(group, part)| {
            let weights: Vec<_> = part.transitions.iter().map(|&transition| weights[transition]).collect();
            let own = shares.entry(*group).or_default();
            !meter.within(share, |meter| lengthen_group(&part.instance, &weights, own, options, meter))
        });
        if meter.spent() - before < share {
            break;
        }
        share = share.saturating_mul(4);
    }
    *sequence = Sequence::new();
    shares.iter().for_each(|(&group, own)| sequence.append(order::substitute(own, &|t| (parts[group][t], 1))));
    open.is_empty()
}

/// Deals a sequence's firings to their groups, in each group's own numbers.
fn deal(sequence: &Sequence, home: &[(usize, usize)]) -> std::collections::BTreeMap<usize, Sequence> {
    let mut shares = std::collections::BTreeMap::<usize, Sequence>::new();
    for step in sequence.steps() {
        match step {
            Step::Fire(transition) => {
                let (group, own) = home[transition.index()];
                order::push_run(shares.entry(group).or_default(), own, 1);
            }
            Step::Repeat { times, body } => {
                deal(body, home)
                    .into_iter()
                    .for_each(|(group, body)| shares.entry(group).or_default().push_repeat(*times, body));
            }
        }
    }
    shares
}

/// Tells whether the sequence is the longest in the end.
fn lengthen_group(
    instance: &Instance,
    weights: &[u64],
    sequence: &mut Sequence,
    options: &Options,
    meter: &mut Meter,
) -> bool {
    if sequence.length() == instance.firings() {
        return true;
    } else if meter.spend(16 * instance.size()).is_err() {
        return false;
    }
    let trimmed = bound::trimmed(instance);
    if sequence.length() == trimmed.firings() {
        return true;
    }
    let ended = extend(&trimmed, sequence, meter);
    if persistent::contested_place(&reduce::without_idle_places(&trimmed).instance, Side::Consumers).is_none() {
        return ended;
    }
    let options = options.for_side_question();
    let mut outcome = meter.within(meter.left() / 3, |meter| auto::decide(&trimmed, true, &options, meter));
    extend(&trimmed, &mut outcome.sequence, meter);
    if lost_weight(&trimmed, weights, &outcome.sequence) < lost_weight(&trimmed, weights, sequence) {
        *sequence = outcome.sequence;
    }
    let least_loss = match outcome.status {
        Status::Impossible(_) => weights.iter().copied().min().unwrap_or(0),
        _ => 0,
    };
    lost_weight(&trimmed, weights, sequence) <= least_loss.into()
        || !large_counts::are_large(&trimmed)
            && improve::improve(&trimmed, weights, least_loss, sequence, &options, meter)
}
