//! Each rule holds where it should, and fails for each of its conditions.

use lfs_net::{ArcKind, Budget, Counts, NetBuilder, Node};
use lfs_proof::Fault;

const HEADER: &str = "lfs-certificate 1\nplace 1 key\nplace 2 in%20a\nplace 3 in%20b\nplace 4 sign\n\
                      transition 1 enter_a\ntransition 2 leave_a\ntransition 3 enter_b\ntransition 4 leave_b\n";

/// Two people borrow a key. Each can only leave once both have signed in, so one key is not enough.
fn check(keys: u64, counts: [u64; 4], certificate: &str) -> Result<usize, Fault> {
    let mut builder = NetBuilder::new();
    let [key, in_a, in_b, sign] = [("key", keys), ("in a", 0), ("in b", 0), ("sign", 0)]
        .map(|(id, tokens)| builder.add_place(Node::new(id), tokens));
    for (name, inside) in [("a", in_a), ("b", in_b)] {
        let [enter, leave] =
            ["enter", "leave"].map(|verb| builder.add_transition(Node::new(&format!("{verb}_{name}"))));
        let inputs = [(key, enter, 1), (inside, leave, 1), (sign, leave, 2)].map(|arc| (ArcKind::Input, arc));
        let outputs = [(inside, enter, 1), (sign, enter, 1), (key, leave, 1), (sign, leave, 2)];
        for (kind, (place, transition, weight)) in inputs.into_iter().chain(outputs.map(|arc| (ArcKind::Output, arc))) {
            builder.add_arc(kind, place, transition, weight);
        }
    }
    let (net, counts) = (builder.build().unwrap(), Counts::from(counts.to_vec()));
    lfs_proof::check(&net, net.initial_marking(), &counts, false, certificate, &Budget::unlimited())
        .map_err(|rejection| rejection.fault)
}

fn steps(keys: u64, steps: &str) -> Result<usize, Fault> {
    check(keys, [1; 4], &format!("{HEADER}{steps}"))
}

#[track_caller]
fn assert_fails(result: Result<usize, Fault>, complaint: &str) {
    assert!(matches!(&result, Err(Fault::Fails(text)) if text.contains(complaint)), "{result:?}");
}

const CLAUSES: &str = "clause 1 1<2 by 2@2\nclause 2 3<4 by 4@3\npair 1 1<2 1\npair 1 3<4 1\n\
                       clause 3 3<2 by 2@4\nclause 4 1<4 by 4@4\nclause 5 by 3@1:3<1 1@1\n";

const STATES: &str = "dead 1 1=1 @1 @4\ndead 2 1=0 3=1 @1 @4\ndead 3 3=0 1#1 3#2\nforget 1\nstart #3\n";

#[test]
fn each_kind_of_certificate_holds_only_while_tokens_are_short() {
    for (keys, certificate, length) in [(1, CLAUSES, 7), (1, STATES, 5), (0, "barrier 1@1 2@2 3@1 4@3", 1)] {
        assert_eq!(steps(keys, certificate), Ok(length));
        assert!(matches!(steps(keys + 1, certificate), Err(Fault::Fails(_))));
    }
    assert_eq!(check(1, [1, 0, 1, 0], &format!("{HEADER}overdrawn 1")), Ok(1));
    assert_fails(steps(1, "overdrawn 1"), "ends with 1 tokens");
}

#[test]
fn transitions_that_are_not_listed_give_their_tokens_at_the_start() {
    let certificate = "lfs-certificate 1\nplace 1 key\ntransition 1 enter_a\nbarrier 1@1";
    assert_eq!(check(0, [1, 0, 0, 0], certificate), Ok(1));
    assert_fails(check(0, [1, 0, 0, 1], certificate), "may find 1 tokens");
}

#[test]
fn a_step_that_claims_too_much_fails() {
    let claims = [
        ("barrier", "empty"),
        ("barrier 1@2", "enough to fire"),
        ("barrier 1.2@1", "no firing"),
        ("pair 1 1<2 1", "not known to precede"),
        ("clause 1 1<2 by 2@2\npair 1 1<2 1\npair 1 1<2 1", "more tokens are paired"),
        ("clause 1 1<2 by", "no contradiction"),
        ("clause 1 1<2 by 1<3<2", "is not known"),
        ("clause 1 1<2 by #1", "no clause"),
        ("clause 1 1<3 3<1 by\nclause 2 by #1", "two literals"),
        ("clause 1 1<2 by 2@2", "ends before"),
        ("dead 1", "no transition is blocked"),
        ("dead 1 1=2", "fewer than 2"),
        ("dead 1 1=1 @1", "may raise"),
        ("dead 1 1=1 @1 @4\nstart #1", "better state"),
        ("dead 1 1=1 @1 @4\ndead 2 1=0 1#1", "may have to fire before"),
        ("dead 1 1=1 @1 @4\ndead 2 1=0 1#1 3#1", "better state"),
        ("dead 1 1=1 @1 @4\ndead 2 3#1", "not enabled"),
        ("dead 1 1=1 @1 @4\ndead 2 1#1", "no firing left"),
        ("dead 1 1=1 @1 @4\nforget 1\nstart #1", "no dead state"),
        ("place 5 key", "twice"),
        ("transition 5 nobody", "no transition \"nobody\""),
    ];
    claims.into_iter().for_each(|(text, complaint)| assert_fails(steps(1, text), complaint));
}

#[test]
fn other_text_is_malformed() {
    for text in ["overdrawn", "overdrawn 0", "overdrawn 5", "clause 1 1<1 by", "place 7 key", "room 5 %e", "hence"] {
        assert!(matches!(steps(1, text), Err(Fault::Malformed(_))), "{text}");
    }
    for text in ["", "lfs-certificate 2", "t1 t2"] {
        assert!(matches!(check(1, [1; 4], text), Err(Fault::Malformed(_))), "{text}");
    }
}

#[test]
fn a_file_that_windows_saved_reads_the_same() {
    let text = format!("\u{feff}# why\n\n{HEADER}{STATES}").replace('\n', " \r\n");
    assert_eq!(check(1, [1; 4], &text), Ok(5));
}
