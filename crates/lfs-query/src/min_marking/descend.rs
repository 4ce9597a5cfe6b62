//! Takes tokens away and solves again. This is what lowers the total where counts are too vast to reorder.

use lfs_internal::Meter;
use lfs_net::Marking;

use super::best::Best;
use super::oracle::{Oracle, Query, Reply};
use super::problem::Problem;

#[derive(Default)]
pub(super) struct Descent {
    /// Counts the places tried, so that each round goes on where the last one ended.
    turn: usize,
    /// A marking from which no single token can go.
    tight: Option<Marking>,
}

impl Descent {
    pub(super) fn run(&mut self, problem: &Problem, oracle: &Oracle, best: &mut Best, work: u64, meter: &mut Meter) {
        if self.tight.is_some() && self.tight.as_ref() == best.marking() {
            return;
        }
        level_off(problem, oracle, best, work / 16, meter);
        let (places, mut proved_needed) = (problem.ranges.len(), 0);
        while proved_needed < places && best.marking().is_some() && meter.charge(1).and(meter.budget().check()).is_ok()
        {
            self.turn += 1;
            let is_needed = trim(problem, oracle, best, self.turn % places, work / 8, meter);
            proved_needed = if is_needed { proved_needed + 1 } else { 0 };
        }
        self.tight = best.marking().filter(|_| proved_needed == places).cloned();
    }
}

/// Tries a little slack above every floor, then more, as long as that is well below the best marking.
fn level_off(problem: &Problem, oracle: &Oracle, best: &mut Best, effort: u64, meter: &mut Meter) {
    let fewest: Vec<_> = problem.ranges.iter().map(|range| range.floor).collect();
    let excess = |marking: &Marking| marking.as_slice().iter().zip(&fewest).map(|(has, floor)| has - floor).max();
    let largest = best.marking().and_then(excess).unwrap_or(u64::MAX);
    let slacks = std::iter::successors(Some(1u64), |slack| slack.checked_mul(slack.isqrt() + 1));
    for slack in slacks.take_while(|&slack| slack <= largest / 4) {
        let most = problem.ranges.iter().map(|range| range.floor.saturating_add(slack).min(range.ceiling)).collect();
        if let Ok(Reply::Order(order)) = oracle.ask(&Query { fewest: fewest.clone(), most }, effort, meter) {
            return best.offer(order);
        }
    }
}

/// Takes tokens from one place, in steps that grow while it works. Tells whether not even one can go.
fn trim(problem: &Problem, oracle: &Oracle, best: &mut Best, place: usize, effort: u64, meter: &mut Meter) -> bool {
    let (floor, mut step) = (problem.ranges[place].floor, 1u64);
    while let Some(marking) = best.marking().map(Marking::as_slice).filter(|marking| marking[place] > floor) {
        let mut marking = marking.to_vec();
        marking[place] = marking[place].saturating_sub(step).max(floor);
        match oracle.ask(&Query::exactly(&marking), effort, meter) {
            Ok(Reply::Order(order)) => best.offer(order),
            Ok(Reply::Core(_)) => return step == 1,
            Err(_) => return false,
        }
        step = step.saturating_mul(4);
    }
    step == 1
}
