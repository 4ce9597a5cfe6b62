//! The least makespan, by trying every order on the user's own net.

use lfs_net::{Condition, Marking, Net, PlaceId, Sequence, Time, TransitionId, hindrances, replay};

#[derive(Clone)]
struct Run {
    /// When each token of each place is ready, sorted.
    tokens: Vec<Vec<Time>>,
    left: Vec<u64>,
    now: Time,
    end: Time,
}

impl Run {
    fn marking(&self) -> Marking {
        self.tokens.iter().map(|tokens| tokens.len() as u64).collect()
    }

    fn after(&self, net: &Net, transition: TransitionId) -> Self {
        let mut run = self.clone();
        for &(place, weight) in net.inputs(transition) {
            run.now = run.tokens[place.index()].drain(..weight as usize).fold(run.now, Time::max);
        }
        let end = run.now.checked_add(net.duration(transition)).unwrap();
        for &(place, weight) in net.outputs(transition) {
            run.tokens[place.index()].extend((0..weight).map(|_| end.checked_add(net.hold(place)).unwrap()));
            run.tokens[place.index()].sort();
        }
        run.left[transition.index()] -= 1;
        run.end = run.end.max(end);
        run
    }

    fn search(&self, net: &Net, depth: u128, is_goal: &dyn Fn(&Self) -> bool, best: &mut Time) {
        if self.end >= *best {
            return;
        }
        if is_goal(self) {
            *best = self.end;
        }
        let marking = self.marking();
        for transition in net.transitions().filter(|t| depth > 0 && self.left[t.index()] > 0) {
            if hindrances(net, &marking, transition).next().is_none() {
                self.after(net, transition).search(net, depth - 1, is_goal, best);
            }
        }
    }
}

fn least(net: &Net, left: Vec<u64>, depth: u128, is_goal: &dyn Fn(&Run) -> bool) -> Time {
    let tokens = net.initial_marking().as_slice().iter().map(|&tokens| vec![Time::ZERO; tokens as usize]).collect();
    let mut best = Time::from(u64::MAX);
    Run { tokens, left, now: Time::ZERO, end: Time::ZERO }.search(net, depth, is_goal, &mut best);
    best
}

pub(super) fn of_counts(net: &Net, first: &Sequence) -> Time {
    let counts = first.counts(net).unwrap().as_slice().to_vec();
    least(net, counts, first.length(), &|run| run.left.iter().all(|&left| left == 0))
}

/// Over all sequences of up to `depth` firings whose end meets the conditions.
pub(super) fn of_conditions(net: &Net, conditions: &[Condition<PlaceId>], depth: u128) -> Time {
    let meets = |run: &Run| conditions.iter().all(|condition| condition.holds(&run.marking()));
    least(net, vec![u64::MAX; net.transitions().len()], depth, &meets)
}

/// Over all sequences of up to `depth` firings that end where `first` does.
pub(super) fn of_marking(net: &Net, first: &Sequence, depth: u128) -> Time {
    let target = replay(net, net.initial_marking(), first).unwrap();
    least(net, vec![u64::MAX; net.transitions().len()], depth, &|run| run.marking() == target)
}
