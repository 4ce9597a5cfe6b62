//! Proves that some marking, the home, can always be reached: the start of a reversible net, or a workflow's finish.
//!
//! It picks transitions that cannot go on firing for ever. If every reachable marking but the home enables one of them,
//! firing them leads home. An [`Abstraction`] shows that.

use std::cmp::Reverse;

use lfs_net::Stop;

use super::Property::{Live, Reversible, Sound};
use super::abstraction::{Abstraction, Step, case_of};
use super::facts::Facts;
use super::portfolio::{Method, Turn};
use super::{Subject, Technique};
use crate::system::{Shift, System, Touch};

pub(super) const METHOD: Method = Method::new(run, |facts| wants_start(facts) || facts.wants(Sound), 2, 1);

/// Distances stop here, so that no sum of them overflows.
const FAR: i128 = 1 << 30;

fn wants_start(facts: &Facts) -> bool {
    facts.is_open(Reversible) && facts.wants_any(&[Reversible, Live])
}

fn run(subject: &Subject<'_>, turn: &mut Turn) -> Result<(), Stop> {
    if let Some(finish) = subject.finish
        && is_home(subject, finish.as_slice(), turn)?
    {
        turn.facts.can_always_finish(Technique::Termination);
    }
    if wants_start(&turn.facts) && is_home(subject, subject.start.as_slice(), turn)? {
        turn.facts.prove(Reversible, Technique::Termination);
    }
    Ok(())
}

/// Whether it is proved that `home` can be reached from every reachable marking.
fn is_home(subject: &Subject<'_>, home: &[u64], turn: &mut Turn) -> Result<bool, Stop> {
    let system = &subject.system;
    let distances = distances(system, home, turn)?;
    let homeward = terminating(system, home, &distances, turn.facts.allowed());
    let cases = (0..homeward.len()).filter(|&t| homeward[t]).map(|transition| subject.needs_of(transition));
    let mut abstraction = Abstraction::new(subject, cases.chain(case_of(home)).collect(), turn)?;
    loop {
        match abstraction.step(turn)? {
            Step::Refuted => {}
            Step::Unrefuted(_) => return Ok(false),
            Step::Exhausted => return Ok(true),
        }
    }
}

/// For each place, a guess at the firings that bring one of its tokens home. None is negative.
fn distances(system: &System, home: &[u64], turn: &mut Turn) -> Result<Vec<i128>, Stop> {
    let mut distances: Vec<i128> = home.iter().map(|&tokens| if tokens > 0 { 0 } else { FAR }).collect();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        turn.spend(2 * system.size())?;
        for touches in (0..system.transitions()).map(|transition| system.touches(transition)) {
            let rest: i128 = touches.iter().map(|touch| change(touch).max(0) * distances[touch.need.place]).sum();
            for touch in touches.iter().filter(|touch| change(touch) < 0) {
                let distance = 1 + rest / -change(touch);
                has_changed |= distance < distances[touch.need.place];
                distances[touch.need.place] = distance.min(distances[touch.need.place]);
            }
        }
    }
    Ok(distances)
}

/// Some of the `candidates`, which together cannot fire for ever from any marking.
///
/// A transition is finite if it lowers a place that only finite ones raise. Those that remain must lower the sum of the
/// tokens' `distances`. Until they all do, the one that raises it most is dropped.
fn terminating(system: &System, home: &[u64], distances: &[i128], mut candidates: Vec<bool>) -> Vec<bool> {
    let drift =
        |t: usize| system.touches(t).iter().map(|touch| change(touch) * distances[touch.need.place]).sum::<i128>();
    let mut doubtful: Vec<usize> = (0..candidates.len()).filter(|&t| !candidates[t] || drift(t) >= 0).collect();
    doubtful.sort_by_cached_key(|&t| (candidates[t], !system.is_enabled(t, home), Reverse(drift(t))));
    // For each place, the transitions that raise it and are neither finite nor dropped.
    let mut raisers: Vec<usize> = (0..home.len()).map(|place| system.movers(Shift::rise(place)).len()).collect();
    let mut drained: Vec<usize> = (0..home.len()).filter(|&place| raisers[place] == 0).collect();
    let mut is_settled = vec![false; candidates.len()];
    let mut settle = |transition: usize, drained: &mut Vec<usize>| {
        let is_new = !std::mem::replace(&mut is_settled[transition], true);
        for touch in system.touches(transition).iter().filter(|touch| is_new && change(touch) > 0) {
            raisers[touch.need.place] -= 1;
            drained.extend((raisers[touch.need.place] == 0).then_some(touch.need.place));
        }
        is_new
    };
    for transition in doubtful {
        while let Some(place) = drained.pop() {
            system.movers(Shift::fall(place)).iter().for_each(|&finite| _ = settle(finite, &mut drained));
        }
        if settle(transition, &mut drained) {
            candidates[transition] = false;
        }
    }
    candidates
}

fn change(touch: &Touch) -> i128 {
    i128::from(touch.give) - i128::from(touch.need.least)
}
