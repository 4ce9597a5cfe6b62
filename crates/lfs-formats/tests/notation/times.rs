use lfs_formats::{parse_counts, parse_durations, parse_holds};

use crate::{fault, shop, source};

fn durations(text: &str) -> String {
    let times = parse_durations(&source(text), &shop());
    times.map_or_else(|error| fault(&error), |times| times.iter().map(|time| format!("{time:#} ")).collect())
}

#[test]
fn times_are_exact_in_every_form() {
    for text in [
        "cut=3,t2=2.5,t3=1/8",
        "3 5/2 0.125",
        "*=3;t2=2.50;t3=.125",
        "3;2,5;0,125",
        r#"{"cut": 3, "t2": 2.5, "t3": "1/8"}"#,
        r#"{"durations": {"cut": 3, "t2": 2.5, "t3": 125e-3}}"#,
        "array([3.   , 2.5  , 0.125])",
        "step,count,minutes,price\ncut,4,3,1\nt2,2,2.5,1\nt3,3,1/8,1\nTotal,9,5.625,3",
        "Step;Time (h)\ncut;3\nt2;2,5\nt3;0,125",
        "cut: 3 min\nspot weld: 2.5 min\nt3: 1/8 min",
        "cut,t2,t3\n3,5/2,1/8",
    ] {
        assert_eq!(durations(text), "3 5/2 1/8 ", "{text}");
    }
}

#[test]
fn a_doubtful_time_is_refused() {
    for (text, expected) in [
        ("cut=-1", "bad-number 1:5"),
        ("cut=1/0", "bad-number 1:5"),
        ("cut=1e30", "number-too-large 1:5"),
        ("cut=2,5", "ambiguous-number 1:7"),
        ("cut;1.250", "ambiguous-number 1:5"),
        ("cut;1,250", "ambiguous-number 1:5"),
        ("cut,3 min\nt2,1 h", "mixed-units 2:4"),
        ("cut,1:30", "bad-number 1:5"),
        ("step,count\ncut,4", "missing-column 2:1"),
        ("step,setup time,run time\ncut,4,5", "ambiguous-column 2:1"),
    ] {
        assert_eq!(durations(text), expected, "{text}");
    }
}

#[test]
fn one_table_gives_each_vector_its_own_column() {
    let (net, table) = (shop(), source("step,qty,minutes\ncut,4,12"));
    assert_eq!(parse_counts(&table, &net).unwrap().as_slice(), [4, 0, 0]);
    assert_eq!(parse_durations(&table, &net).unwrap()[0], 12.into());
    assert_eq!(parse_holds(&source("place,tokens,hold\np2,1,7"), &net).unwrap(), [0.into(), 7.into()]);
}
