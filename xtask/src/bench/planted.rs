//! Instances that have a solution by construction.

use fastrand::Rng;

use super::instance::{Instance, Transition};

impl Instance {
    /// A state machine whose transitions are the steps of one closed walk, with one token.
    pub(super) fn tour(size: usize, rng: &mut Rng) -> Self {
        let places = (size * 2 / 3).max(2);
        let mut stops: Vec<_> = (0..size).map(|stop| if stop < places { stop } else { rng.usize(..places) }).collect();
        rng.shuffle(&mut stops);
        let step = |rank: usize| Transition::plain(1, &[stops[rank]], &[stops[(rank + 1) % size]]);
        let mut transitions: Vec<_> = (0..size).map(step).collect();
        rng.shuffle(&mut transitions);
        Self { tokens: (0..places).map(|place| u64::from(place == 0)).collect(), transitions, has_order: true }
    }

    /// A tour with `layers` more inputs and outputs for each transition on average, laid as short weighted loops so
    /// that X = 1 stays a T-invariant. The marking is just what one miserly order needs.
    pub(super) fn tight(size: usize, layers: f64, rng: &mut Rng) -> Self {
        let mut instance = Self::tour(size, rng);
        for _ in 0..(layers * size as f64 / 3.0) as usize {
            let stops: Vec<_> = (0..rng.usize(2..=4)).map(|_| rng.usize(..instance.tokens.len())).collect();
            let weight = rng.u64(1..=2);
            for (rank, &stop) in stops.iter().enumerate() {
                let carrier = &mut instance.transitions[rng.usize(..size)];
                *carrier.inputs.entry(stop).or_default() += weight;
                *carrier.outputs.entry(stops[(rank + 1) % stops.len()]).or_default() += weight;
            }
        }
        instance.mark_for_a_miserly_order(rng);
        instance
    }

    /// Fires each transition once, and adds tokens only when nothing can fire, as few as will do.
    fn mark_for_a_miserly_order(&mut self, rng: &mut Rng) {
        self.tokens.fill(0);
        let (mut now, mut unfired): (_, Vec<_>) = (self.tokens.clone(), self.transitions.iter().collect());
        rng.shuffle(&mut unfired);
        while let Some(next) = (0..unfired.len()).min_by_key(|&rank| unfired[rank].lack(&now)) {
            let transition = unfired.remove(next);
            for (&place, &weight) in &transition.inputs {
                self.tokens[place] += weight.saturating_sub(now[place]);
                now[place] = now[place].saturating_sub(weight);
            }
            transition.outputs.iter().for_each(|(&place, &weight)| now[place] += weight);
        }
    }

    /// Adds the paper's processor pools: each transition borrows a token from one of two.
    pub(super) fn with_pools(mut self, rng: &mut Rng) -> Self {
        for transition in &mut self.transitions {
            let pool = self.tokens.len() + rng.usize(..2);
            transition.inputs.insert(pool, 1);
            transition.outputs.insert(pool, 1);
        }
        self.tokens.extend([1, 2]);
        self
    }

    /// A marked graph: a closed conveyor of one-slot stations, every third of them loaded, in a random file order.
    pub(super) fn conveyor(size: usize, rng: &mut Rng) -> Self {
        let (full, free) = (|station: usize| 2 * (station % size), |station: usize| 2 * (station % size) + 1);
        let step = |from: usize| Transition::plain(3, &[full(from), free(from + 1)], &[free(from), full(from + 1)]);
        let mut transitions: Vec<_> = (0..size).map(step).collect();
        rng.shuffle(&mut transitions);
        Self {
            has_order: true,
            tokens: (0..size).flat_map(|station| if station % 3 == 0 { [1, 0] } else { [0, 1] }).collect(),
            transitions,
        }
    }

    /// A general net that can deadlock: jobs in a ring, each of which holds its machine while it waits for the next.
    pub(super) fn job_ring(size: usize, rng: &mut Rng) -> Self {
        let jobs = size / 3;
        let job = |job: usize| {
            let (own, next, started, moved, count) =
                (3 * job, 3 * ((job + 1) % jobs), 3 * job + 1, 3 * job + 2, rng.u64(1..=4));
            [
                Transition::plain(count, &[own], &[started]),
                Transition::plain(count, &[started, next], &[moved, own]),
                Transition::plain(count, &[moved], &[next]),
            ]
        };
        Self { tokens: [1, 0, 0].repeat(jobs), transitions: (0..jobs).flat_map(job).collect(), has_order: true }
    }
}
