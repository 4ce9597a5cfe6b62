use lfs_formats::{Limits, ReadError, Source, parse_counts, parse_marking, parse_places};
use lfs_net::Net;

use crate::{fault, laundry, net_of, source};

pub(crate) fn counts(net: &Net, text: &str) -> Result<Vec<u64>, ReadError> {
    parse_counts(&source(text), net).map(|counts| counts.as_slice().to_vec())
}

pub(crate) fn all_read_as(net: &Net, expected: &[u64], texts: &[&str]) {
    let wrong = texts.iter().map(|text| (text, counts(net, text).map_err(|error| fault(&error))));
    assert_eq!(wrong.filter(|(_, read)| read.as_deref() != Ok(expected)).collect::<Vec<_>>(), []);
}

pub(crate) fn all_refused(net: &Net, cases: &[(&str, &str)]) {
    let said = |text| counts(net, text).map_or_else(|error| fault(&error), |read| format!("{read:?}"));
    let wrong = cases.iter().filter(|&&(text, expected)| said(text) != expected).map(|&(text, _)| (text, said(text)));
    assert_eq!(wrong.collect::<Vec<_>>(), []);
}

#[test]
fn pairs_and_lists() {
    let pairs = [
        "t1=3,t2=1,t3=20",
        " wash = 3 ; hang up=1\nSend(a,b)=20, ",
        "WASH=3.0 'hang up'=1 send(a, b)=2e1",
        "*=1,t4=0,t1=\"3\",t3=20",
        "My plan\n# a comment, t4=9\nt1=3\nt2=1\nt3=20",
    ];
    all_read_as(&laundry(), &[3, 1, 20, 0], &pairs);
    let lists =
        ["3,1,20,0", "[3 1 20 0]", "[\n 3,\n 1,\n 20,\n 0\n]", "count\r\n3\r\n1\r\n\r\n20\r\n0", "3,0;1,0;20;0;"];
    all_read_as(&laundry(), &[3, 1, 20, 0], &lists);
    all_read_as(&laundry(), &[u64::MAX; 4], &["18446744073709551615", "*=18446744073709551615.0\n"]);
}

#[test]
fn tables_as_people_save_them() {
    let tables = [
        "t1 3\nhang up   1\nSend(a,b)\t20\n",
        "wash: 3\nhang up: 1\nt3: 20",
        "\u{feff}transition,count\r\nwash,3\r\n\r\nhang up,1\r\nSend(a,b),20\r\n,\r\n",
        "Laundry 2024\r\rName;Count;\rwash;3,0;\r\"hang up\";1;\rt3;20.00;\r;;",
        "sep=;\n\"Aufgabe\";\"Anzahl\"\n\"wash\";\"3\"\n\"t2\";\"1\"\n\"Send(a,b)\";\"20\"\n\"\";\"\"",
        "Weekly report,\n,\ntask, runs\nwash, 3\nt2, 1\n\"Send(a,b)\", 20",
        "Details,Values\nname,count\nwash,3\n#t4,1\nt2,1\nt3,20",
        "count\ttransition\n3\twash\n1\t\tt2\n20\tt3",
        "no,name,minutes,count,remarks\n1,wash,45,3,\"hot, long\"\n2,t2,5,1,\n3,t3,1,20,t4",
        "name,count,remarks\nwash,3,\nt2,1,slow\nt3,20,",
        "wash,hang up,\"Send(a,b)\"\n3,1,20",
        "wash,3\n*,1\nt3,20\nt4,0",
    ];
    all_read_as(&laundry(), &[3, 1, 20, 0], &tables);
    let utf16: Vec<_> = "\u{feff}name\tcount\r\nwash\t3\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let saved = Source::from_bytes("input", utf16, &Limits::default()).unwrap();
    assert_eq!(parse_counts(&saved, &laundry()).unwrap().as_slice(), [3, 0, 0, 0]);
}

#[test]
fn json_alone_or_in_a_report() {
    let objects = [
        r#"{"t1": 3, "hang\u0020up": 1.0, "t3": "20"}"#,
        r#"{"schema": 1, "marking": {"p1": 1}, "counts": {"t3": 2e1, "t2": 1, "t1": 3}, "sequence": []}"#,
    ];
    all_read_as(&laundry(), &[3, 1, 20, 0], &objects);
    assert_eq!(parse_marking(&source(objects[1]), &laundry()).unwrap().as_slice(), [1, 0]);
    all_read_as(&laundry(), &[9_007_199_254_740_993, 0, 0, 0], &[r#"{"t1": 9007199254740993.0}"#]);
    all_read_as(&net_of(&[("schema", ""), ("counts", "")]), &[1, 2], &[r#"{"schema": 1, "counts": 2}"#]);
}

#[test]
fn odd_names_are_not_mistaken_for_syntax() {
    all_read_as(
        &net_of(&[("1", ""), ("2", ""), ("3", ""), ("4", "")]),
        &[0, 7, 0, 9],
        &["2,7\n4,9", "2=7,4=9", "0 7 0 9"],
    );
    all_read_as(&net_of(&[("#1", ""), ("a=b", "")]), &[2, 3], &["#1,2\na=b,3", "#1=2\n\"a=b\"=3"]);
    all_read_as(&net_of(&[("transition1", ""), ("transition2", "")]), &[0, 3], &["transition,count\ntransition2,3"]);
    all_read_as(&net_of(&[("a", "b"), ("b", "A")]), &[1, 2], &["a=1,b=2", "a=1,A=2"]);
}

#[test]
fn a_slip_in_the_first_row_is_no_header() {
    let cases = [
        ("t9,3\nt2,1", "unknown-name 1:1"),
        ("iron,3\nt2,1", "unknown-name 1:1"),
        ("iron 3\nt2,1", "unknown-name 1:1"),
        ("wash,three\nt2,1", "bad-number 1:6"),
        ("wsah,three\nt2,1", "unknown-name 1:1"),
        ("iron,3x\nt2,1", "unknown-name 1:1"),
        ("iron,\nt2,1", "unknown-name 1:1"),
        ("wash3\nt2,1", "unknown-name 1:1"),
        ("wash\nt2,1", "missing-number 1:1"),
        ("wash\nt2=1", "missing-number 1:1"),
        ("name,count\niron,x\nt2,1", "unknown-name 2:1"),
        ("task,count\niron,x\nt2,1", "unknown-name 2:1"),
        ("iron,3\nname,count\nt2,1", "unknown-name 1:1"),
        ("count\n1\n2\n3", "wrong-length 2:1"),
    ];
    all_refused(&laundry(), &cases);
}

#[test]
fn faults_are_named_with_their_spot() {
    let cases = [
        (" \n", "empty-vector"),
        ("name,count\n", "empty-vector 1:1"),
        ("t1=1,wash=1", "duplicate-entry 1:6"),
        ("*=1,*=2", "duplicate-entry 1:5"),
        (r#"{"t1": 1, "t1": 2}"#, "duplicate-entry 1:11"),
        ("t1=1.000", "ambiguous-number 1:4"),
        ("t1=1,000", "ambiguous-number 1:6"),
        ("t1;1,000", "ambiguous-number 1:4"),
        ("t1 1,000", "ambiguous-number 1:4"),
        ("1,000,2,3", "ambiguous-number 1:3"),
        ("t1,1.23457E+11", "ambiguous-number 1:4"),
        ("t1,1,000", "extra-cell 1:6"),
        ("name,a,b\nt1,1,2", "ambiguous-column 2:1"),
        ("t1=2.5", "bad-number 1:4"),
        ("t1=-1", "bad-number 1:4"),
        ("-1", "bad-number 1:1"),
        ("1,x,2,3", "bad-number 1:3"),
        (r#"{"t1": null}"#, "bad-number 1:8"),
        ("t1=18446744073709551616", "number-too-large 1:4"),
        ("t1=1e999999999", "number-too-large 1:4"),
        ("t1=", "missing-number 1:1"),
        ("t1", "missing-number 1:1"),
        ("t1=1,t2", "missing-number 1:6"),
        ("1,2,3", "wrong-length 1:1"),
        ("[3]", "wrong-length 1:1"),
        ("1,3\n2,4", "unknown-name 1:1"),
        ("t1,3\n#N/A,1", "unknown-name 2:1"),
        ("t1,3\nTotal,4", "wrong-total 2:1"),
        ("\"t1=3", "unclosed-quote 1:1"),
        ("{\"t1\": 1,\n]", "bad-json 2:1"),
        (r#"{"schema": 1, "marking": {}}"#, "missing-key 1:2"),
    ];
    all_refused(&laundry(), &cases);
    assert_eq!(parse_marking(&source("p1=6"), &laundry()).unwrap_err().code(), "over-capacity");
}

#[test]
fn errors_help_to_find_the_name() {
    let hint = |text| counts(&laundry(), text).unwrap_err().hint().unwrap().to_owned();
    assert_eq!(hint("wsah=1"), r#"did you mean "wash"?"#);
    assert_eq!(hint("p1=1"), r#""p1" is a place, but a transition is needed here"#);
    let twins = net_of(&[("a", "go"), ("b", "go"), ("c", "Stop"), ("d", "STOP")]);
    assert_eq!(counts(&twins, "go=1").unwrap_err().message(), r#""go" fits 2 transitions, with the ids "a", "b""#);
    assert_eq!(counts(&twins, "stop 1").unwrap_err().message(), r#""stop" fits 2 transitions, with the ids "c", "d""#);
    assert_eq!(counts(&twins, "STOP=1").unwrap(), [0, 0, 0, 1]);
}

#[test]
fn lists_of_places() {
    let net = laundry();
    let places = |text| parse_places(&source(text), &net).map_err(|error| fault(&error));
    for text in ["*", "p2 p1 p2", r#"["free slots", "p1"]"#, "free slots, P1", "place\n\"free slots\"\np1\n"] {
        assert_eq!(places(text), Ok(net.places().collect()), "{text}");
    }
    assert_eq!(places("p1,t1"), Err("unknown-name 1:4".to_owned()));
}
