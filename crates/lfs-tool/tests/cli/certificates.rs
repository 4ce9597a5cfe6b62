//! `solve --proof` and `check --proof`, and the counters of the search.

use crate::harness::{Desk, says};

const BAKERY: &str = "fixtures/bakery.pnml --counts mix=4,bake=3,pack=2";

#[test]
fn a_certificate_holds_for_its_instance_and_names_the_step_that_fails_on_another() {
    let desk = Desk::new();
    assert_eq!(desk.json(&format!("solve {BAKERY} --proof no.txt"), 1)["certified"], true);
    assert_eq!(desk.json(&format!("check {BAKERY} --proof no.txt"), 0)["valid"], true);
    let roomy = desk.json(&format!("check {BAKERY} --proof no.txt --marking '*=100'"), 1);
    let line = roomy["failure"]["line"].as_u64().unwrap() as usize;
    assert_eq!(desk.read("no.txt").lines().nth(line - 1), roomy["failure"]["step"].as_str());
}

#[test]
fn other_verdicts_leave_the_file_alone_and_say_so() {
    let desk = Desk::new();
    desk.write("no.txt", "old");
    says(&desk.run("solve fixtures/fig1.pnml --counts 1 --proof no.txt").exits(0).stderr, "none was made");
    assert_eq!(desk.read("no.txt"), "old");
    says(
        desk.error(&format!("check {BAKERY} --proof no.txt"), "bad-certificate")["message"].as_str().unwrap(),
        "line 1",
    );
    desk.error(&format!("check {BAKERY} --proof no.txt --svg no.txt"), "output-clash");
}

#[test]
fn ids_of_any_spelling_come_back() {
    let desk = Desk::new();
    desk.write("odd.net", "tr {100% sure} {a\u{a0}b #} -> \n");
    desk.json("solve odd.net --counts 1 --proof no.txt", 1);
    desk.json("check odd.net --counts 1 --proof no.txt", 0);
}

#[test]
fn the_certificates_of_version_1_still_hold() {
    let desk = Desk::new();
    desk.copy_files("fixtures/written-by-0.2/certificates", ".");
    for name in ["clauses", "states", "backwards"] {
        desk.json(&format!("check crossing.net --counts 1 --proof {name}.txt"), 0);
    }
    desk.json(&format!("check {BAKERY} --proof barrier.txt"), 0);
}

#[test]
fn only_the_strategies_that_are_left_on_have_counters() {
    let desk = Desk::new();
    desk.copy_files("fixtures/written-by-0.2/certificates", ".");
    let answer = desk.json("solve crossing.net --counts 1 --stats --without backtracking,reverse", 1);
    assert_eq!(answer["statistics"][0]["strategy"], "learning");
    assert_eq!(answer["statistics"][0]["answers"], 1);
}
