//! A cycle as software pipelining sees it: firings that run ahead once, then an order that repeats.

use super::ratio::Graph;
use crate::timed::TimedNet;

#[derive(Clone)]
pub(super) struct Kernel {
    /// How often each step has fired before the order first does.
    ahead: Vec<usize>,
    /// Where that has led.
    pub(super) marking: Vec<i64>,
    /// A legal order from there of X, `rounds` times.
    pub(super) order: Vec<usize>,
    pub(super) rounds: usize,
}

impl Kernel {
    pub(super) fn new(net: &TimedNet, order: Vec<usize>) -> Self {
        Self { ahead: vec![0; net.steps.len()], marking: net.marking.clone(), order, rounds: 1 }
    }

    pub(super) fn graph(&self, net: &TimedNet) -> Graph {
        Graph::of_tokens(net, &self.marking, &self.order)
    }

    /// Fires a step ahead of the order.
    pub(super) fn advance(&mut self, net: &TimedNet, step: usize) {
        net.steps[step].fire(&mut self.marking);
        self.ahead[step] += 1;
    }

    /// The same cycle, cut open `firings` later.
    pub(super) fn rotate(&mut self, net: &TimedNet, firings: usize) {
        (0..firings).for_each(|position| self.advance(net, self.order[position]));
        self.order.rotate_left(firings);
    }

    /// Starts one more round, and moves each that is under way on by one stage: steps fire up to their counts, but
    /// only on the tokens that were there before. The order must be found anew.
    pub(super) fn deepen(&mut self, net: &TimedNet, counts: &[usize]) {
        let mut old = self.marking.clone();
        for (index, step) in net.steps.iter().enumerate() {
            for _ in 0..counts[index] {
                if !step.is_enabled(&old) {
                    break;
                }
                step.takes.iter().for_each(|&(place, _)| old[place] += step.change(place).min(0));
                self.advance(net, index);
            }
        }
    }

    /// For each firing of the order, by how many repeats it runs ahead of the last.
    pub(super) fn leads(&self, net: &TimedNet) -> Vec<i128> {
        let (per_repeat, mut fired) = (net.counts_of(&self.order), self.ahead.clone());
        let lead = |&step: &usize| {
            fired[step] += 1;
            ((fired[step] - 1) / per_repeat[step]) as i128
        };
        let leads: Vec<_> = self.order.iter().map(lead).collect();
        let least = leads.iter().min().copied().unwrap_or(0);
        leads.into_iter().map(|lead| lead - least).collect()
    }
}
