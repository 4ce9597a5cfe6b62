use lfs_formats::{Wanted, parse_open_counts};
use lfs_net::{Condition, Net, TransitionId};

use crate::vectors::{all_read_as, all_refused};
use crate::{fault, laundry, net_of, source};

/// Conditions as `0+1:2..5` with the transitions' indices, a whole vector as a list, or the fault.
fn read(net: &Net, text: &str) -> String {
    let spell = |condition: &Condition<TransitionId>| {
        let nodes: Vec<_> = condition.nodes.iter().map(|node| node.index().to_string()).collect();
        let most = condition.most.map(|most| most.to_string()).unwrap_or_default();
        format!("{}:{}..{most}", nodes.join("+"), condition.least)
    };
    match parse_open_counts(&source(text), net) {
        Ok(Wanted::Meeting(conditions)) => conditions.iter().map(spell).collect::<Vec<_>>().join(" "),
        Ok(Wanted::Exactly(counts)) => format!("{:?}", counts.as_slice()),
        Err(error) => fault(&error),
    }
}

#[track_caller]
fn all_give(net: &Net, cases: &[(&str, &str)]) {
    let found: Vec<_> = cases.iter().map(|&(text, _)| (text, read(net, text))).collect();
    assert_eq!(found, cases.iter().map(|&(text, meaning)| (text, meaning.to_owned())).collect::<Vec<_>>());
}

#[test]
fn an_inequality_a_sum_or_a_question_mark_opens_a_vector() {
    let cases = [
        ("wash=3", "[3, 0, 0, 0]"),
        ("wash=3,*=1", "[3, 1, 1, 1]"),
        ("wash=3,*=?", "0:3..3"),
        ("wash>=3, t4=0", "0:3.. 3:0..0"),
        ("wash ≥ 3\nhang up < 2\n", "0:3.. 1:0..1"),
        ("hang up + wash <= 1", "0+1:0..1"),
        ("wash+Send(a,b)=2", "0+2:2..2"),
        ("wash>1,wash<=4,*=0", "0:2.. 0:0..4 1:0..0 2:0..0 3:0..0"),
        ("wash=?,t2=1", "1:1..1 2:0..0 3:0..0"),
        ("*=?", ""),
    ];
    all_give(&laundry(), &cases);
}

#[test]
fn a_name_that_holds_a_sign_keeps_meaning_its_node() {
    let net = net_of(&[("t1", "a"), ("t2", "b"), ("t3", "a+b"), ("t4", "x>"), ("t5", "x")]);
    let cases = [
        ("a+b=1", "[0, 0, 1, 0, 0]"),
        ("x>=2", "[0, 0, 0, 2, 0]"),
        ("a+b>=1", "2:1.."),
        ("a + b >= 1", "0+1:1.."),
        ("\"x\">=2", "4:2.."),
    ];
    all_give(&net, &cases);
}

#[test]
fn a_pattern_stands_for_the_copies_of_a_coloured_node() {
    let net = net_of(&[("t1", "Send(a,1)"), ("t2", "Send(a,2)"), ("t3", "Send(b,1)"), ("t4", "Sender")]);
    let cases = [("Send(*)>=2", "0+1+2:2.."), ("Send(*,1)=1", "0+2:1..1"), ("each Send(a,*)>=1", "0:1.. 1:1..")];
    all_give(&net, &cases);
    all_read_as(&net, &[2, 2, 2, 1], &["each Send(*)=2, Sender=1"]);
}

#[test]
fn slips_are_refused_with_their_spot() {
    let cases = [
        ("wush>=3", "unknown-name 1:1"),
        ("wash+wash>=3", "duplicate-entry 1:1"),
        ("wash>=-1", "bad-number 1:7"),
        ("wash<0", "bad-number 1:6"),
        ("wash>18446744073709551615", "bad-number 1:6"),
    ];
    all_give(&laundry(), &cases);
    all_refused(&laundry(), &[("wash>=3", "open-vector")]);
}
