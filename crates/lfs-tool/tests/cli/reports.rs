//! What people read.

use crate::harness::{Desk, says};

#[test]
fn a_no_says_what_is_lacking_and_who_starves() {
    let desk = Desk::new();
    let report = desk.run("analyze fixtures/workshop.pnml --counts 1").exits(0).stdout;
    says(&report, "chairs is 1 token short in any order: it starts with 0, X gives it 1 and takes 2");
    says(&report, "δ has 6 of 7 firings; no legal sequence within X is longer");
    says(&report, "ship (1 left) needs 2 tokens on chairs, which has 1");
}

#[test]
fn a_round_that_cannot_be_finished_is_told_as_such() {
    let reply =
        Desk::new().run("solve fixtures/bakery.pnml --counts 4,3,2 --marking rack_room=6,shelf_room=8 --single-round");
    says(
        &reply.exits(1).stderr,
        "mix (4 left) can fire 2 in a row, and then needs 3 tokens on rack_room, which is empty",
    );
}

#[test]
fn a_no_on_trust_says_so() {
    let desk = Desk::new();
    let line = "solve fixtures/workshop.pnml --counts 1,1,1,2,2,2,1 --marking table_on_saw=1,chair_on_drill=1,chairs=1";
    assert_eq!(desk.json(line, 1)["reason"]["assumes_persistence"], false);
    let line = format!("{line} --assume-persistent");
    assert_eq!(desk.json(&line, 1)["reason"]["assumes_persistence"], true);
    says(&desk.run(&line).exits(1).stderr, "rests on --assume-persistent");
}

#[test]
fn inhibitors_are_told_in_their_own_words() {
    let desk = Desk::new();
    desk.write("gate.net", "pl alarm (2)\ntr open alarm?-1 -> door\n");
    says(
        &desk.run("check gate.net --sequence open").exits(1).stdout,
        "at step 1, open needs alarm empty, which has 2 tokens",
    );
}

#[test]
fn the_report_on_a_large_net_fits_one_screen() {
    let desk = Desk::new();
    let ring = (0..2000).map(|n| format!("tr step_number_{n} place_{n} -> place_{}\n", (n + 1) % 2000));
    desk.write("ring.net", ring.collect::<String>() + "pl place_0 (1)\n");
    let report = desk.run("analyze ring.net --counts *=1000000000000,step_number_0=1000000000001").exits(0).stdout;
    assert!(report.lines().count() <= 30 && report.lines().all(|line| line.chars().count() <= 100), "{report}");
    says(&report, "2,000,000,000,000,001 firings");
}

#[test]
fn a_final_marking_out_of_reach_is_not_passed_over() {
    let (desk, line) = (Desk::new(), "analyze fixtures/claim.pnml --marking draft=2");
    says(&desk.run(line).exits(0).stdout, "the file's final marking cannot be reached");
    assert_eq!(desk.json(line, 0)["final_marking_verdict"], "impossible");
}

#[test]
fn every_command_warns_of_what_was_left_out() {
    let desk = Desk::new();
    desk.write("timed.net", "pl a (1)\ntr go [2,5] a -> b\n");
    for line in [
        "analyze",
        "info",
        "invariants",
        "solve --counts 1",
        "reach --target b=1",
        "min-marking --counts 1",
        "check --sequence go",
        "convert -o out.pnml",
    ] {
        let reply = desk.run(&format!("{line} timed.net --json")).exits(0);
        says(&reply.stderr, "Warning intervals neither force nor forbid a firing");
        assert_eq!(reply.json()["notes"][0]["affects_firing"], true, "{line}");
    }
}

#[test]
fn names_cannot_steer_the_terminal() {
    let desk = Desk::new();
    let name = "red\u{1b}[31m\u{9b}2J\u{202e}";
    desk.write(
        "odd.net",
        format!("net {{{name}}}\npl {{p{name}}} (1)\ntr {{t{name}}} [1,2] {{p{name}}} -> {{p{name}}}\n"),
    );
    for line in [
        "analyze --explain",
        "info",
        "invariants",
        "solve --counts 1",
        "min-marking --counts 1",
        "check --sequence ''",
        "reach --target 2",
        "solve --counts tred=1",
    ] {
        let reply = desk.run(&format!("{line} odd.net"));
        let shown = reply.stdout + &reply.stderr;
        assert!(shown.contains("red") && !shown.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{line}: {shown:?}");
    }
}

#[test]
fn analyze_says_where_the_order_ends_and_what_a_tour_leaves_out() {
    let desk = Desk::new();
    desk.write("fork.net", "pl a (1)\ntr left a -> b\ntr on b -> c*2\ntr right a -> d\n");
    let report = desk.run("analyze fork.net").exits(0).stdout;
    says(&report, "Counts X how often each transition is to fire: left=1, on=1");
    says(&report, "the tour does not fire right");
    says(&report, "Order δ left on δ ends in c=2");
}

#[test]
fn every_node_is_listed_as_it_is_to_be_typed() {
    let desk = Desk::new();
    desk.write("twins.net", "pl {a b} (2)\ntr t1 : check {a b} ->\ntr t2 : check {a b} ->\n");
    says(&desk.run("info twins.net --nodes").exits(0).stdout, "Place \"a b\" 2 tokens Transition t1");
    let nodes = desk.json("info twins.net --nodes", 0)["nodes"].take();
    assert_eq!((&nodes["places"][0]["tokens"], &nodes["transitions"][1]["id"]), (&2.into(), &"t2".into()));
}

#[test]
fn the_same_run_gives_the_same_bytes() {
    let desk = Desk::new();
    let run = || desk.run("analyze fixtures/workshop.pnml --seed 7 --threads 2 --timeout 0 --html -").exits(0).stdout;
    assert_eq!(run(), run());
}
