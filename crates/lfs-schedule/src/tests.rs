//! Each strategy on its own, and all together, against brute force on seeded small nets.

mod brute_force;
mod cycles;
mod drawings;
mod nets;

use fastrand::Rng;
use lfs_internal::Meter;
use lfs_internal::sat::Settings;
use lfs_net::{Budget, Condition, Net, PlaceId, Sequence, Time, replay};
use lfs_solve::Options;

use crate::anneal::Annealing;
use crate::beam::{Beam, Estimator};
use crate::portfolio::{Best, Strategy};
use crate::problem::Problem;
use crate::shop::{Learning, Serial, Shop, Tabu};
use crate::{Goal, ScheduleError, schedule};

fn options() -> Options {
    let mut options = Options::default();
    options.effort = Some(200_000_000);
    options
}

/// Which strategies applied: the exact shop, tabu search, serial generation.
fn agrees(net: &Net, first: &Sequence, goal: Goal, optimum: Time, seed: u64) -> [bool; 3] {
    let found = schedule(net, net.initial_marking(), first, goal, &options()).unwrap();
    assert!(found.length <= optimum && found.lower_bound <= optimum, "seed {seed}: {found:?} against {optimum}");
    assert!(found.resources.iter().all(|resource| resource.load > 0.0 && resource.load < 1.000_001), "seed {seed}");

    let problem = Problem::new(net, net.initial_marking(), first, goal).unwrap();
    let timed = &problem.reduced;
    let start = Best::of(timed, &problem.order);
    let time = |ticks: i64| problem.time(ticks.into(), 1).unwrap();
    let run = |strategy: &mut dyn Strategy, effort| {
        let mut best = start.clone();
        _ = strategy.run(&mut best, &mut Meter::new(&Budget::unlimited(), Some(effort)));
        assert!(time(best.bound) <= optimum && time(best.plan.makespan) >= optimum, "seed {seed}");
        best.is_optimal()
    };
    let (shop, budget) = (Shop::extract(timed, &start.plan.order), Budget::unlimited());
    let estimator = Estimator::new(timed, &timed.counts_of(&problem.order), &budget);
    assert!(time(estimator.at_start(timed)) <= optimum, "seed {seed}");
    assert!(!shop.is_exact || time(shop.lower_bound()) <= optimum, "seed {seed}");
    assert!(run(&mut Beam::new(timed, &estimator, 1 << 26), u64::MAX) && found.is_optimal(), "seed {seed}");
    let mut learning = Learning::new(timed, &shop, start.plan.makespan, Settings::default()).unwrap();
    assert!(run(&mut learning, u64::MAX) || !shop.is_exact, "seed {seed}");
    run(&mut Annealing::new(timed, &start.plan, seed), 10_000);
    let tabu = Tabu::new(timed, &shop, &start, seed).map(|mut tabu| run(&mut tabu, 10_000));
    let serial = Serial::new(timed, &shop, seed).map(|mut serial| run(&mut serial, 10_000));
    [shop.is_exact, tabu.is_some(), serial.is_some()]
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("LFS_SEEDS").map_or(usual, |seeds| seeds.parse().unwrap())
}

#[test]
fn any_net_gets_the_optimum_for_its_counts() {
    for seed in seeds(1500) {
        let mut rng = Rng::with_seed(seed);
        let net = nets::tangle(&mut rng);
        let walk = nets::walk(&net, 7, &mut rng);
        let [is_exact, ..] = agrees(&net, &walk, Goal::Counts, brute_force::of_counts(&net, &walk), seed);
        assert!(is_exact);
    }
}

#[test]
fn shops_get_the_optimum_for_their_counts_and_over_all_routes() {
    let mut applied = [0; 3];
    for seed in seeds(500) {
        let mut rng = Rng::with_seed(seed);
        let (net, first) = nets::shop(&mut rng);
        agrees(&net, &first, Goal::Counts, brute_force::of_counts(&net, &first), seed);
        let used = agrees(&net, &first, Goal::Marking, brute_force::of_marking(&net, &first, 12), seed);
        applied.iter_mut().zip(used).for_each(|(count, used)| *count += usize::from(used));
    }
    assert!(applied.iter().all(|&count| count > 30), "{applied:?}");
}

#[test]
fn no_short_route_through_any_net_beats_the_bound() {
    let mut options = options();
    options.effort = Some(300_000);
    for seed in seeds(400) {
        let mut rng = Rng::with_seed(seed);
        let net = nets::tangle(&mut rng);
        let walk = nets::walk(&net, 5, &mut rng);
        let found = schedule(&net, net.initial_marking(), &walk, Goal::Marking, &options).unwrap();
        assert!(found.lower_bound <= brute_force::of_marking(&net, &walk, 6), "seed {seed}");
    }
}

/// Some of what holds after `first`.
fn conditions_met_by(net: &Net, first: &Sequence, rng: &mut Rng) -> Vec<Condition<PlaceId>> {
    let end = replay(net, net.initial_marking(), first).unwrap();
    let condition = |_| {
        let size = rng.usize(1..=2);
        let mut condition = Condition::new(rng.choose_multiple(net.places(), size), 0, None);
        let sum = condition.sum(&end) as u64;
        (condition.least, condition.most) = [(sum, None), (sum, Some(sum)), (0, Some(sum))][rng.usize(..3)];
        condition
    };
    (0..net.places().len().div_ceil(2)).map(condition).collect()
}

#[test]
fn an_open_target_gets_the_optimum_over_all_markings_that_meet_it() {
    let mut limited = options();
    limited.effort = Some(300_000);
    for seed in seeds(300) {
        let mut rng = Rng::with_seed(seed);
        let (net, first) = nets::shop(&mut rng);
        let conditions = conditions_met_by(&net, &first, &mut rng);
        let found = schedule(&net, net.initial_marking(), &first, Goal::Meeting(&conditions), &options()).unwrap();
        let optimum = brute_force::of_conditions(&net, &conditions, 12);
        assert!(found.length <= optimum && found.is_optimal(), "seed {seed}");

        let net = nets::tangle(&mut rng);
        let walk = nets::walk(&net, 5, &mut rng);
        let conditions = conditions_met_by(&net, &walk, &mut rng);
        let found = schedule(&net, net.initial_marking(), &walk, Goal::Meeting(&conditions), &limited).unwrap();
        assert!(found.lower_bound <= brute_force::of_conditions(&net, &conditions, 6), "seed {seed}");
    }
}

#[test]
fn what_cannot_be_counted_is_refused() {
    let error = |duration: &str, other: &str, times| {
        let mut draft = nets::Draft::default();
        let machine = draft.place(1, 0);
        let [one, two] = [duration, other].map(|duration| {
            let transition = draft.step(&[(machine, 1)], &[(machine, 1)], 0);
            draft.builder.set_duration(transition, duration.parse().unwrap());
            transition
        });
        let (net, first) = (draft.build(), Sequence::from_iter([one, two]).repeated(times));
        schedule(&net, net.initial_marking(), &first, Goal::Counts, &options()).err()
    };
    assert_eq!(error("1e18", "2e18", 3), None);
    assert_eq!(error("1e18", "2e18", 7), Some(ScheduleError::TimeOverflow));
    assert_eq!(error("1e18", "1", 1), Some(ScheduleError::TimeOverflow));
    assert_eq!(error("1/9999999967", "1/9999999943", 1), Some(ScheduleError::TimeOverflow));
    assert!(matches!(error("1", "1", 500_001), Some(ScheduleError::TooManyFirings { firings: 1_000_002 })));
}

#[test]
fn a_state_with_many_children_does_not_overrun_a_turn() {
    let mut draft = nets::Draft::default();
    let machine = draft.place(1, 0);
    let first: Sequence = (1..2000).map(|time| draft.step(&[(machine, 1)], &[(machine, 1)], time)).collect();
    let (net, budget) = (draft.build(), Budget::unlimited());
    let problem = Problem::new(&net, net.initial_marking(), &first, Goal::Counts).unwrap();
    let timed = &problem.reduced;
    let estimator = Estimator::new(timed, &timed.counts_of(&problem.order), &budget);
    let mut meter = Meter::new(&budget, Some(10_000));
    assert!(Beam::new(timed, &estimator, 1 << 20).run(&mut Best::of(timed, &problem.order), &mut meter).is_err());
    assert!(meter.spent() < 100_000, "{}", meter.spent());
}
