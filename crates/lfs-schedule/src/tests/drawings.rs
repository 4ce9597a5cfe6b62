//! One job shop in many drawings, and shops that are too large for brute force.

use fastrand::Rng;
use lfs_net::{ArcKind, Net, Sequence, Time};

use super::nets::Draft;
use super::options;
use crate::portfolio::Best;
use crate::problem::Problem;
use crate::shop::{Shop, Tabu};
use crate::{Goal, schedule};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Drawing {
    SelfLoop,
    StartAndEnd,
    StartWorkEnd,
    IdleAndBusy,
    Capacity,
    Inhibitor,
    Queue,
}

fn job_shop(jobs: usize, machines: usize, drawing: Drawing) -> (Net, Sequence) {
    let (mut draft, mut first, mut rng) = (Draft::default(), Vec::new(), Rng::with_seed(3));
    let mut machines: Vec<_> = (0..machines).map(|_| (draft.place(1, 0), draft.place(0, 0))).collect();
    for _ in 0..jobs {
        rng.shuffle(&mut machines);
        let mut stage = draft.place(1, 0);
        for &(idle, busy) in &machines {
            let (time, next) = (rng.u64(1..=20), draft.place(0, 0));
            let (taken, given) = match drawing {
                Drawing::Capacity | Drawing::Inhibitor => (vec![], vec![(busy, 1)]),
                Drawing::IdleAndBusy => (vec![(idle, 1)], vec![(busy, 1)]),
                _ => (vec![(idle, 1)], vec![]),
            };
            let with = |arcs: &[_], place| [arcs, &[(place, 1)]].concat();
            if matches!(drawing, Drawing::Queue | Drawing::StartWorkEnd) {
                let inner = draft.place(0, 0);
                first.push(draft.step(
                    &with(if drawing == Drawing::Queue { &[] } else { &taken }, stage),
                    &[(inner, 1)],
                    0,
                ));
                stage = inner;
            }
            if matches!(drawing, Drawing::SelfLoop | Drawing::Queue) {
                first.push(draft.step(&with(&taken, stage), &with(&taken, next), time));
            } else {
                let is_work = drawing == Drawing::StartWorkEnd;
                let working = draft.place(0, if is_work { 0 } else { time });
                let takes = with(if is_work { &[] } else { &taken }, stage);
                let start = draft.step(&takes, &with(&given, working), if is_work { time } else { 0 });
                first.extend([start, draft.step(&with(&given, working), &with(&taken, next), 0)]);
                draft.builder.add_arc(ArcKind::Inhibitor, busy, start, (drawing == Drawing::Inhibitor).into());
                draft.builder.set_capacity(busy, (drawing == Drawing::Capacity).then_some(1));
            }
            stage = next;
        }
    }
    (draft.build(), first.into_iter().collect())
}

#[test]
fn every_drawing_is_seen_as_the_same_job_shop() {
    use Drawing::*;
    let mut answers = Vec::new();
    for drawing in [SelfLoop, StartAndEnd, StartWorkEnd, IdleAndBusy, Capacity, Inhibitor, Queue] {
        let (net, first) = job_shop(6, 5, drawing);
        for goal in [Goal::Counts, Goal::Marking] {
            let Problem { reduced, order, .. } = Problem::new(&net, net.initial_marking(), &first, goal).unwrap();
            let (shop, best) = (Shop::extract(&reduced, &order), Best::of(&reduced, &order));
            assert!(
                order.len() == 30 && shop.is_exact && Tabu::new(&reduced, &shop, &best, 0).is_some(),
                "{drawing:?}"
            );
            let found = schedule(&net, net.initial_marking(), &first, goal, &options()).unwrap();
            let bookings: Vec<_> = found.resources.iter().map(|resource| resource.bookings.len()).collect();
            assert_eq!((found.is_optimal(), bookings), (true, vec![6; 5]), "{drawing:?}");
            answers.push(found.length);
        }
    }
    assert!(answers.iter().all(|&makespan| makespan == answers[0]), "{answers:?}");
}

#[test]
fn the_critical_chain_runs_from_0_to_the_makespan_without_a_gap() {
    let (net, first) = job_shop(6, 5, Drawing::SelfLoop);
    let found = schedule(&net, net.initial_marking(), &first, Goal::Counts, &options()).unwrap();
    let end = found.critical.iter().map(|critical| found.firings[critical.firing]).fold(Time::ZERO, |now, firing| {
        assert_eq!(firing.start, now);
        now.checked_add(net.duration(firing.transition)).unwrap()
    });
    assert_eq!(end, found.length);
}

#[test]
fn ten_thousand_firings_get_a_close_schedule_without_any_search() {
    let (net, first) = job_shop(500, 20, Drawing::SelfLoop);
    let mut options = options();
    options.effort = Some(0);
    let found = schedule(&net, net.initial_marking(), &first, Goal::Counts, &options).unwrap();
    assert!(found.firings.len() == 10_000 && found.length.to_f64() < 1.1 * found.lower_bound.to_f64());
}

#[test]
fn a_second_thread_changes_nothing() {
    let (net, first) = job_shop(10, 10, Drawing::SelfLoop);
    let [one, two] = [1, 2].map(|threads| {
        let mut options = options();
        (options.threads, options.effort) = (threads, Some(3_000_000));
        schedule(&net, net.initial_marking(), &first, Goal::Counts, &options).unwrap()
    });
    assert_eq!(one, two);
}
