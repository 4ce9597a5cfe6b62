//! The delays of CPN Tools, as durations and holds.

use crate::cpn_file::{arc, flat, ml, place, transition};
use crate::{load, notes};

const TIMED: &str = "<color><id>S</id><timed/><alias><id>N</id></alias></color>
    <globref><id>pause</id><ml>6</ml></globref>";

/// The times above 0, and the notes besides that on time itself.
fn times(parts: &[String]) -> String {
    let model = load(&flat(&format!("{TIMED}{}", ml("fun late v = v@+1")), parts));
    let net = &model.net;
    let durations = net.transitions().map(|it| (net.node(it).label(), net.duration(it)));
    let holds = net.places().map(|it| (net.node(it).label(), net.hold(it)));
    let times = durations.chain(holds).filter(|(_, time)| !time.is_zero()).map(|(name, time)| format!("{name}={time}"));
    times.chain(notes(&model).into_iter().filter(|note| !note.starts_with("time"))).collect::<Vec<_>>().join(" ")
}

/// `T` takes a 1 or a 2, and gives to the timed places `Q` and `R` and the untimed `U`.
fn with(labels: &[(&str, &str)], outputs: &[(&str, &str)]) -> Vec<String> {
    let labels = [labels, &[("cond", "[n > 0, n < 3]")]].concat();
    let mut parts =
        vec![place("P", "S", "1`1@0 +++ 1`2@0"), place("Q", "S", ""), place("R", "S", ""), place("U", "N", "")];
    parts.extend([transition("T", &labels), arc("P", "PtoT", "T", "n")]);
    parts.extend(outputs.iter().map(|(place, tokens)| arc(place, "TtoP", "T", tokens)));
    parts
}

#[test]
fn delays_become_durations_and_what_is_left_becomes_holds() {
    for (delay, outputs, expected) in [
        ("@+5", &[("Q", "n")][..], "T(1)=5 T(2)=5"),
        ("@+ 2 * n + 1", &[("Q", "n @+ 10")], "T(1)=13 T(2)=15"),
        ("@++2.5", &[("Q", "n")], "T(1)=2.5 T(2)=2.5"),
        ("@++ real n / 3.0", &[("Q", "n")], "T(1)=0.333333 T(2)=0.666667"),
        ("@+ !pause", &[("Q", "n")], "T(1)=6 T(2)=6"),
        ("@+5", &[("Q", "n"), ("R", "0 @+ 2")], "T(1)=5 T(2)=5 R(0)=2"),
        ("", &[("Q", "if n = 1 then 1`n else empty @+ 7")], "T(1)=7"),
        ("", &[("Q", "1`0 @+ 1 +++ 1`3 @+ 4")], "T(1)=1 T(2)=1 Q(3)=3"),
        // An untimed token is there at once.
        ("@+5", &[("Q", "n"), ("U", "n")], "Q(1)=5 Q(2)=5"),
        ("@+5", &[("U", "n")], ""),
        // T(2) could take the 5 by itself, but T(1) needs them as a hold.
        ("@+5", &[("Q", "0"), ("U", "if n = 1 then 1`0 else empty")], "Q(0)=5"),
        ("@+ n", &[("Q", "0"), ("U", "0")], "Q(0)=2 approximate-times"),
        ("@+ discrete (1, 9)", &[("Q", "n @+ 3")], "T(1)=3 T(2)=3 unknown-times"),
        ("@+ m", &[("Q", "n")], "unknown-times"),
        ("", &[("Q", "late n")], "unknown-times"),
    ] {
        assert_eq!(times(&with(&[("time", delay)], outputs)), expected, "{delay} {outputs:?}");
    }
}

#[test]
fn a_code_segment_may_compute_a_delay() {
    let computed = |action| times(&with(&[("code", action), ("time", "@+ i")], &[("Q", "n @+ j")]));
    assert_eq!(computed("input (n); output (i, j); action (n * 10, 1)"), "T(1)=11 T(2)=21 code");
    assert_eq!(computed("output (i, j); action (discrete (1, 9), 1)"), "code unknown-times");
}

#[test]
fn the_stamps_of_initial_tokens_are_left_out_with_a_note() {
    assert_eq!(times(&[place("P", "S", "1`1@5")]), "unknown-times");
}
