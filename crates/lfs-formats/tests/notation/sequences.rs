use lfs_formats::{MAX_REPEAT_DEPTH, parse_sequence, write_scn, write_sequence};
use lfs_net::Net;

use crate::{fault, laundry, net_of, source};

/// The sequence as we write it, or the fault.
fn reread(net: &Net, text: &str) -> String {
    parse_sequence(&source(text), net).map_or_else(|error| fault(&error), |sequence| write_sequence(&sequence, net))
}

pub(crate) fn all_give(net: &Net, cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter(|&&(text, expected)| reread(net, text) != expected);
    assert_eq!(wrong.map(|&(text, _)| (text, reread(net, text))).collect::<Vec<_>>(), []);
}

#[test]
fn flat_sequences_as_people_save_them() {
    let texts = [
        "t1 t2 t3",
        "wash, hang up, Send(a,b)",
        "\u{feff}WASH;\"hang up\";t3;\r\n",
        "# from the stepper\nt1\n{hang up}\n{Send(a,b)}\n",
        "Laundry\n\nTransition\nwash\nhang up\n\n\"Send(a,b)\"\n",
        "Firing order\nt1\tt2\tt3",
        "step,transition,remarks\n1,wash,t4\n2.0,hang up,\n3,\"Send(a,b)\",done",
        r#"["t1", "t2", "t3"]"#,
    ];
    all_give(&laundry(), &texts.map(|text| (text, r#"wash "hang up" Send(a,b)"#)));
}

#[test]
fn repeats() {
    let report =
        r#"{"schema": 1, "sequence": ["t1", {"sequence": ["t4", {"repeat": 2, "sequence": ["t1"]}], "repeat": 5}]}"#;
    let cases = [
        ("t1 (t4 t1^2)^5", "wash (t4 (wash)^2)^5"),
        ("t1(t4,(t1) ^ 2.0)^5", "wash (t4 (wash)^2)^5"),
        (report, "wash (t4 (wash)^2)^5"),
        ("Send(a,b)^1e12", "(Send(a,b))^1000000000000"),
        ("(t1)^0 (t4) ()^7", "t4"),
        ("", ""),
    ];
    all_give(&laundry(), &cases);
    let net = net_of(&[("a", ""), ("b", ""), ("a(b)", "")]);
    all_give(&net, &[("a(b)^2", "ambiguous-name 1:1"), ("a(b) a (b)^2 (a(b))^2", "a(b) a (b)^2 (a(b))^2")]);
}

#[test]
fn faults_are_named_with_their_spot() {
    let cases = [
        ("t9\nt1", "unknown-name 1:1"),
        ("iron\nt1", "unknown-name 1:1"),
        ("run t9\nt1", "unknown-name 1:1"),
        ("sequence", "unknown-name 1:1"),
        ("transition\niron\nt1", "unknown-name 2:1"),
        ("transition,count\nt1,2", "ambiguous-column 2:1"),
        ("step,transition\n2,t1\n1,t2", "unsorted-steps 3:1"),
        ("step,transition\n#DIV/0!,t1\n2,t2", "bad-number 2:1"),
        ("t1 (t2", "unmatched-bracket 1:4"),
        ("t1 t2)^2", "unmatched-bracket 1:6"),
        ("(t1)^", "bad-syntax 1:6"),
        ("t1=2", "bad-syntax 1:3"),
        ("t1^2^3", "bad-syntax 1:5"),
        ("t1^-1", "bad-number 1:4"),
        ("t1^1,000", "unknown-name 1:6"),
        ("t1 \"t2", "unclosed-quote 1:4"),
        (r#"{"sequence": ["t1", 2]}"#, "bad-json 1:21"),
        (r#"{"sequence": [{"sequence": []}]}"#, "missing-key 1:16"),
    ];
    all_give(&laundry(), &cases);
}

#[test]
fn nesting_has_a_limit() {
    for (open, name, close) in [("(", "t1", ")"), (r#"[{"repeat": 1, "sequence": "#, r#"["t1"]"#, "}]")] {
        let nested = |depth| reread(&laundry(), &format!("{}{name}{}", open.repeat(depth), close.repeat(depth)));
        assert_eq!(nested(MAX_REPEAT_DEPTH), "wash");
        assert!(nested(MAX_REPEAT_DEPTH + 1).starts_with("nested-too-deeply"));
        assert!(nested(5000).starts_with("nested-too-deeply"));
    }
}

#[test]
fn scn_spells_out_all_but_the_vast() {
    let net = net_of(&[("t1", "wash"), ("a {b}", "")]);
    let scn = |text| write_scn(&parse_sequence(&source(text), &net).unwrap(), &net);
    assert_eq!(scn("wash^2 'a {b}'").unwrap(), "t1\nt1\n{a \\{b\\}}\n");
    assert_eq!(scn("wash^1e12").unwrap_err().firings, 1_000_000_000_000);
}
