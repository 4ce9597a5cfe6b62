use fastrand::Rng;
use lfs_net::{Net, Sequence, Time, replay};

use super::nets::{self, Draft};
use super::{brute_force, options, seeds};
use crate::{Schedule, ScheduleError, cycle};

fn best(net: &Net, first: &Sequence) -> Result<Schedule, ScheduleError> {
    let mut options = options();
    options.effort = Some(2_000_000);
    cycle(net, net.initial_marking(), first, 1, &options)
}

#[test]
fn a_marked_graph_gets_the_greatest_ratio_of_its_cycles() {
    for seed in seeds(300) {
        let (mut rng, mut draft) = (Rng::with_seed(seed), Draft::default());
        let durations: Vec<_> = (0..rng.usize(1..=5)).map(|_| rng.u64(1..=9)).collect();
        let size = durations.len();
        // From, to, tokens and hold. An arc that leads back has a token, so that the order 0, 1, … is legal.
        let mut arcs: Vec<_> = (0..rng.usize(0..=5)).map(|_| (rng.usize(..size), rng.usize(..size))).collect();
        arcs.push((0, 0));
        let arcs: Vec<_> =
            arcs.into_iter().map(|(a, b)| (a, b, rng.u64(0..=2) + u64::from(a >= b), rng.u64(0..=1))).collect();
        let places: Vec<_> = arcs.iter().map(|arc| (draft.place(arc.2, arc.3), 1)).collect();
        let at = |step, end: fn(&(usize, usize, u64, u64)) -> usize| -> Vec<_> {
            arcs.iter().zip(&places).filter(|(arc, _)| end(arc) == step).map(|(_, &place)| place).collect()
        };
        let first =
            (0..size).map(|step| draft.step(&at(step, |arc| arc.1), &at(step, |arc| arc.0), durations[step])).collect();
        let ratio = |set: usize| {
            let chosen = || arcs.iter().enumerate().filter(|(index, _)| set >> index & 1 == 1).map(|(_, arc)| arc);
            let is_closed = (0..size)
                .all(|step| chosen().filter(|a| a.0 == step).count() == chosen().filter(|a| a.1 == step).count());
            let (time, tokens) = chosen().fold((0, 0), |sum, arc| (sum.0 + durations[arc.0] + arc.3, sum.1 + arc.2));
            Time::ratio(time.into(), tokens.into()).filter(|_| is_closed)
        };
        let found = best(&draft.build(), &first).unwrap();
        assert_eq!(
            (Some(found.length), found.is_optimal()),
            ((1..1 << arcs.len()).filter_map(ratio).max(), true),
            "seed {seed}"
        );
    }
}

#[test]
fn any_net_repeats_no_slower_than_round_by_round_and_keeps_its_bound() {
    let (mut cycles, mut proved) = (0, 0);
    for seed in seeds(6000) {
        let mut rng = Rng::with_seed(seed);
        let net = nets::tangle(&mut rng);
        let walk = nets::walk(&net, rng.usize(2..=4), &mut rng);
        if walk.is_empty() || replay(&net, net.initial_marking(), &walk).unwrap() != *net.initial_marking() {
            continue;
        }
        let found = match best(&net, &walk) {
            Err(ScheduleError::NoShortestPeriod) => continue,
            found => found.unwrap(),
        };
        // Two rounds, and then the longest hold, can be repeated.
        let holds = net.places().map(|place| net.hold(place)).max().unwrap();
        let twice = brute_force::of_counts(&net, &walk.repeated(2)).checked_add(holds).unwrap();
        assert!(found.lower_bound.checked_mul(2.into()).unwrap() <= twice, "seed {seed}");
        (cycles, proved) = (cycles + 1, proved + usize::from(found.is_optimal()));
    }
    assert!(cycles > 100 && 10 * proved > 9 * cycles, "{proved} of {cycles}");
}

#[test]
fn weights_and_merges_without_choices_are_exact() {
    // The quick source's tokens overtake the slow one's.
    let mut draft = Draft::default();
    let [slow, quick, merged] = [2, 2, 1].map(|tokens| draft.place(tokens, 0));
    let sources = [(slow, 7), (quick, 2)].map(|(from, time)| draft.step(&[(from, 1)], &[(merged, 1)], time));
    let sink = draft.step(&[(merged, 2)], &[(slow, 1), (quick, 1)], 1);
    let found = best(&draft.build(), &Sequence::from_iter([sources[0], sources[1], sink])).unwrap();
    assert!(found.is_optimal() && found.length < Time::from(4), "{found:?}");
}

#[test]
fn with_enough_pallets_the_busiest_machine_sets_the_period() {
    let (mut draft, mut first, mut rng) = (Draft::default(), Sequence::new(), Rng::with_seed(1));
    let mut machines: Vec<_> = (0..4).map(|_| (draft.place(1, 0), 0)).collect();
    for _ in 0..4 {
        rng.shuffle(&mut machines);
        let stages = [5, 0, 0, 0].map(|tokens| draft.place(tokens, 0));
        for (rank, (machine, load)) in machines.iter_mut().enumerate() {
            let time = rng.u64(1..=20);
            first.push(draft.step(
                &[(stages[rank], 1), (*machine, 1)],
                &[(stages[(rank + 1) % 4], 1), (*machine, 1)],
                time,
            ));
            *load += time;
        }
    }
    let net = draft.build();
    let found = best(&net, &first).unwrap();
    assert_eq!((Some(found.length), found.is_optimal()), (machines.iter().map(|machine| machine.1.into()).max(), true));
    assert!(found.resources.iter().any(|resource| resource.load == 1.0));
    assert!(matches!(best(&net, &first.prefix(1)), Err(ScheduleError::NoReturn { change: -1, .. })));
}

#[test]
fn a_line_without_a_machine_has_no_shortest_period() {
    let mut draft = Draft::default();
    let belt = draft.place(0, 3);
    let first = Sequence::from_iter([draft.step(&[], &[(belt, 1)], 1), draft.step(&[(belt, 1)], &[], 1)]);
    assert_eq!(best(&draft.build(), &first), Err(ScheduleError::NoShortestPeriod));
}

#[test]
fn philosophers_eat_side_by_side_although_list_scheduling_deadlocks() {
    let mut draft = Draft::default();
    let forks: Vec<_> = (0..20).map(|_| (draft.place(1, 0), 1)).collect();
    let mut first = Vec::new();
    for (seat, &left) in forks.iter().enumerate() {
        let right = forks[(seat + 1) % forks.len()];
        let [thinks, waits, eats] = [1, 0, 0].map(|tokens| (draft.place(tokens, 0), 1));
        first.push(draft.step(&[thinks, left], &[waits], 1));
        first.push(draft.step(&[waits, right], &[eats], 0));
        first.push(draft.step(&[eats], &[thinks, left, right], 5));
    }
    let net = draft.build();
    let mut options = options();
    options.effort = Some(20_000_000);
    let found = cycle(&net, net.initial_marking(), &first.into_iter().collect(), 1, &options).unwrap();
    // Every other one eats at once, so 12 is easy. One after the other, it takes over 100.
    assert!(found.length <= Time::from(12), "{}", found.length);
}
