use lfs_net::ArcKind::{Inhibitor, Input, Output};
use lfs_net::{
    Firing, Hindrance, Net, PlaceId, ScheduleFault, Time, TimeError, TransitionId, replay_cycle, replay_schedule,
};

use crate::nets::draft;

fn time(text: &str) -> Time {
    text.parse().unwrap()
}

fn firings(lines: &[(usize, &str)]) -> Vec<Firing> {
    lines.iter().map(|&(t, start)| Firing { transition: TransitionId::new(t), start: time(start) }).collect()
}

/// Pallets on p0 pass t0 (2.5, on the machine p2), rest on p1 (1) and pass t1 (3).
fn line(pallets: u64) -> Net {
    let arcs =
        [(Input, 0, 0, 1), (Input, 2, 0, 1), (Output, 2, 0, 1), (Output, 1, 0, 1), (Input, 1, 1, 1), (Output, 0, 1, 1)];
    let mut builder = draft(&[pallets, 0, 1], 2, &arcs);
    builder.set_duration(TransitionId::new(0), time("2.5"));
    builder.set_duration(TransitionId::new(1), time("3"));
    builder.set_hold(PlaceId::new(1), Time::ONE);
    builder.set_time_unit("min");
    builder.build().unwrap()
}

fn play(net: &Net, lines: &[(usize, &str)]) -> Result<Time, ScheduleFault> {
    replay_schedule(net, net.initial_marking(), &firings(lines)).map(|finish| finish.makespan)
}

#[test]
fn times_are_read_and_printed_exactly() {
    let read = [("3", "3"), (" 2.50 ", "2.5"), ("7/2", "3.5"), (".5", "0.5"), ("1E-3", "0.001"), ("1.5e2", "150")];
    for (text, shown) in
        read.into_iter().chain([("2 / 6", "1/3"), ("-0.0", "0"), ("1/0.3", "10/3"), ("1e-7", "1/10000000")])
    {
        assert_eq!(time(text).to_string(), shown);
    }
    assert_eq!(format!("{:#}", time("2.5")), "5/2");
    for (texts, error) in [
        (&["", ".", "1,5", "1e", "--1", "1/-2", "inf", "1/2/3", "1.2.3"][..], TimeError::Malformed),
        (&["-1", "-1/2", "-1e99"], TimeError::Negative),
        (&["1/0"], TimeError::ZeroDenominator),
        (&["18446744073709551616", "1e20", "1e-20", "1e99999999999"], TimeError::Overflow),
    ] {
        texts.iter().for_each(|text| assert_eq!(text.parse::<Time>(), Err(error), "{text}"));
    }
    assert!(time("1/3") < time("0.34"));
    assert_eq!(Time::from(u64::MAX).checked_add(Time::ONE), None);
    assert_eq!(time("1/3").checked_sub(time("1/2")), None);
}

#[test]
fn a_derived_net_keeps_its_times() {
    let net = line(1).to_builder().build().unwrap();
    assert_eq!((net.duration(TransitionId::new(0)), net.hold(PlaceId::new(1))), (time("2.5"), Time::ONE));
    assert_eq!((net.time_unit(), net.is_timed()), (Some("min"), true));
    assert!(!draft(&[1], 1, &[]).build().unwrap().is_timed());
}

#[test]
fn a_firing_waits_for_durations_and_holds_and_may_overlap_itself() {
    let net = line(2);
    assert_eq!(play(&net, &[(0, "0"), (0, "2.5"), (1, "3.5"), (1, "6")]), Ok(time("9")));
    for early in [[(0, "0"), (0, "2.4")], [(0, "0"), (1, "3.4")]] {
        let Err(ScheduleFault::NotEnabled { index: 1, hindrances, .. }) = play(&net, &early) else { panic!() };
        assert!(matches!(hindrances[..], [Hindrance::Lacks { has: 0, .. }]));
    }
    assert!(matches!(play(&net, &[(0, "9"), (0, "1")]), Err(ScheduleFault::OutOfOrder { index: 1, .. })));
    assert_eq!(play(&net, &[(0, "18446744073709551615")]), Err(ScheduleFault::Overflow));
}

#[test]
fn tokens_on_their_way_inhibit_and_take_room() {
    let mut builder = draft(&[0], 2, &[(Output, 0, 0, 1), (Inhibitor, 0, 1, 1)]);
    builder.set_capacity(PlaceId::new(0), Some(1));
    builder.set_duration(TransitionId::new(0), time("5"));
    let net = builder.build().unwrap();
    assert_eq!(play(&net, &[(1, "0"), (0, "0")]), Ok(time("5")));
    assert!(play(&net, &[(0, "0"), (1, "1")]).is_err());
    assert!(play(&net, &[(0, "0"), (0, "1")]).is_err());
}

#[test]
fn a_cycle_is_played_until_its_rounds_overlap_in_full() {
    let round = firings(&[(0, "0"), (1, "3.5")]);
    let check = |pallets, beat| replay_cycle(&line(pallets), &vec![pallets, 0, 1].into(), &round, time(beat));
    assert_eq!((check(1, "6.5"), check(2, "3.25"), check(3, "2.5")), (Ok(()), Ok(()), Ok(())));
    for (pallets, beat) in [(1, "6.4"), (2, "3.2"), (3, "2.4")] {
        assert!(matches!(check(pallets, beat), Err(ScheduleFault::NotEnabled { index: 0, .. })));
    }
    assert_eq!(check(1, "0"), Err(ScheduleFault::PeriodTooShort));
    let half = replay_cycle(&line(1), &vec![1, 0, 1].into(), &round[..1], time("9"));
    assert!(matches!(half, Err(ScheduleFault::NoReturn { change: -1, .. })));
}

#[test]
fn a_later_round_may_enable_an_earlier_one_at_the_same_instant() {
    let net = draft(&[0], 2, &[(Output, 0, 0, 1), (Input, 0, 1, 1), (Inhibitor, 0, 0, 2)]).build().unwrap();
    assert_eq!(replay_cycle(&net, net.initial_marking(), &firings(&[(0, "0"), (1, "1")]), Time::ONE), Ok(()));
    assert!(replay_cycle(&net, net.initial_marking(), &firings(&[(0, "0"), (1, "3")]), Time::ONE).is_err());
    // t1 needs two tokens and returns one, so it waits for the next round's t0.
    let net = draft(&[0], 2, &[(Output, 0, 0, 1), (Input, 0, 1, 2), (Output, 0, 1, 1)]).build().unwrap();
    assert_eq!(replay_cycle(&net, net.initial_marking(), &firings(&[(0, "0"), (1, "1")]), Time::ONE), Ok(()));
}
