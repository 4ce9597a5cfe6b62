//! `schedule` and `check --schedule`.

use serde_json::json;

use crate::harness::{Desk, says};

/// Two jobs cross two machines. One may also take a slow lathe.
const SHOP: &str = "pl saw (1)\npl drill (1)\npl lathe (1)\npl a0 (1)\npl b0 (1)
tr saw_a a0 saw -> a1 saw\ntr drill_a a1 drill -> a2 drill
tr drill_b b0 drill -> b1 drill\ntr saw_b b1 saw -> b2 saw\ntr turn_b b1 lathe -> b2 lathe";
const TIMES: &str = "--durations saw_a=7/2,drill_a=1,drill_b=1,saw_b=2,turn_b=3";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("shop.net", SHOP);
    desk
}

#[test]
fn counts_fix_the_routes_and_a_target_leaves_them_free() {
    let desk = desk();
    let fixed = desk.json(&format!("schedule shop.net --counts *=1,turn_b=0 {TIMES}"), 0);
    assert_eq!(
        (&fixed["makespan"], &fixed["lower_bound"], &fixed["optimal"]),
        (&json!("11/2"), &json!("11/2"), &json!(true))
    );
    assert_eq!(fixed["resources"][0], json!({"place": "saw", "units": 1, "load": 1.0}));
    let free = desk.json(&format!("schedule shop.net --target a2=1,b2=1,saw=1,drill=1,lathe=1 {TIMES}"), 0);
    assert_eq!(
        (&free["makespan"], &free["optimal"], &free["counts"]["turn_b"]),
        (&json!("9/2"), &json!(true), &json!(1))
    );
}

#[test]
fn every_form_of_a_schedule_is_checked_as_it_was_made() {
    let desk = desk();
    desk.write("odd.net", "pl m (1)\ntr {=cut, \"a\"} m -> m\ntr {période 2} m -> m");
    for (question, times, key, value) in [
        ("shop.net --counts *=1,turn_b=0", TIMES, "makespan", json!("11/2")),
        ("odd.net --counts 2", "--durations 1,2.5", "makespan", json!(7)),
        ("fixtures/workshop.pnml --cyclic", "--holds *=2", "period", json!(null)),
    ] {
        let made = desk.run(&format!("schedule {question} {times} --csv plan.csv")).exits(0);
        desk.write("plan.txt", made.stdout);
        let report = desk.run(&format!("schedule {question} {times} --json")).exits(0);
        let value = if value.is_null() { report.json()[key].clone() } else { value };
        desk.write("plan.json", report.stdout);
        let net = question.split(' ').next().unwrap();
        for file in ["plan.txt", "plan.json", "plan.csv"] {
            assert_eq!(desk.json(&format!("check {net} --schedule @{file} {times}"), 0)[key], value, "{net} {file}");
        }
    }
}

#[test]
fn a_name_in_a_spreadsheet_is_never_a_formula() {
    let desk = desk();
    desk.write("odd.net", "pl {@m} (1)\ntr {=1+1} {@m} -> {@m}");
    let table = desk.run("schedule odd.net --counts 1 --durations 1/4 --csv -").exits(0).stdout;
    assert_eq!(table.lines().nth(1), Some(r#""'=1+1","'=1+1",0,0.25,0.25,"'@m",yes"#));
}

#[test]
fn a_schedule_that_starts_too_soon_is_not_legal() {
    let desk = desk();
    desk.write("plan.txt", "start end transition\n0 3.5 saw_a\n3 4 drill_a\n");
    let checked = desk.json(&format!("check shop.net --schedule @plan.txt {TIMES}"), 1);
    assert_eq!((&checked["failure"]["step"], &checked["failure"]["hindrances"][0]["place"]), (&json!(2), &json!("a1")));
    desk.write("plan.txt", "transition;start\ndrill_a;3,5\nsaw_a;0\n");
    desk.json(&format!("check shop.net --schedule @plan.txt {TIMES}"), 0);
    assert_eq!(
        desk.json(&format!("check shop.net --schedule @plan.txt --counts 1 {TIMES}"), 1)["failure"]["kind"],
        "other-counts"
    );
    desk.write("plan.txt", "period 9\nstart transition\n0 saw_a\n");
    assert_eq!(desk.json("check shop.net --schedule @plan.txt", 1)["failure"]["kind"], "no-cycle");
    desk.write("plan.txt", "saw_a 0\n").error("check shop.net --schedule @plan.txt", "missing-column");
}

#[test]
fn without_an_order_the_reason_is_that_of_solve() {
    let desk = desk();
    let [scheduled, solved] =
        ["schedule", "solve"].map(|command| desk.json(&format!("{command} shop.net --counts 1"), 1));
    assert_eq!((&scheduled["reason"], scheduled.get("schedule")), (&solved["reason"], None));
}

#[test]
fn rounds_that_lend_each_other_tokens_still_have_a_period() {
    let desk = desk();
    desk.write("lend.net", "pl m (1)\ntr give m -> m p\ntr look p*2 -> p*2\ntr take p ->");
    desk.json("solve lend.net --counts 1", 1);
    let cycle = desk.json("schedule lend.net --counts 1 --cyclic --durations give=3", 0);
    assert_eq!((&cycle["period"], &cycle["optimal"]), (&json!(3), &json!(true)));
}

#[test]
fn a_net_without_times_gets_1_for_each_firing_and_a_note() {
    let reply = desk().run("schedule shop.net --counts *=1,turn_b=0").exits(0);
    says(&reply.stderr, "all is done after 2 (4 firings)");
    says(&reply.stderr, "the net has no times, so each firing takes 1");
}

#[test]
fn bad_times_and_counts_that_do_not_return_are_errors() {
    let desk = desk();
    let ask = |options: &str, code| desk.error(&format!("schedule shop.net --counts *=1,turn_b=0 {options}"), code);
    says(ask("--durations saw_a=-1", "bad-number")["message"].as_str().unwrap(), "cannot be negative");
    ask("--holds 1e30", "number-too-large");
    ask("--durations *=1,saw_a=1e19", "number-too-large");
    says(ask("--cyclic", "no-cycle")["message"].as_str().unwrap(), "does not lead back to the start");
}

#[test]
fn a_bad_time_in_the_file_stops_only_what_needs_it() {
    let desk = Desk::new();
    let time = "<toolspecific tool='WoPeD'><time>-4</time><timeUnit>2</timeUnit></toolspecific>";
    desk.write("bad.pnml", format!("<pnml><net><transition id='t'>{time}</transition></net></pnml>"));
    desk.json("solve bad.pnml --counts 1", 0);
    desk.error("schedule bad.pnml --counts 1", "bad-time");
    assert_eq!(desk.json("schedule bad.pnml --counts 1 --durations 3", 0)["notes"], json!([]));
    desk.write("good.pnml", desk.read("bad.pnml").replace("-4", "4"));
    desk.json("convert good.pnml -o saved.pnml", 0);
    let answer = desk.json("schedule saved.pnml --counts 1", 0);
    assert_eq!((&answer["makespan"], &answer["unit"]), (&json!(4), &json!("h")));
}

#[test]
fn the_chart_has_a_lane_for_each_resource_and_a_bar_for_each_use() {
    let desk = desk();
    let svg = desk.run(&format!("schedule shop.net --counts *=1,turn_b=0 {TIMES} --svg -")).exits(0).stdout;
    assert_eq!((svg.matches("<g class=\"lane\">").count(), svg.matches("<g class=\"bar ").count()), (2, 4));
    says(&svg, "<title>saw_b: 3.5 to 5.5</title>");
}

#[test]
fn titles_above_a_schedule_are_passed_over_but_no_firing_or_period() {
    let desk = Desk::new();
    desk.write("one.net", "pl p (1)\ntr cut p -> p");
    for (title, status) in [("Plan for week 12,\n,", 0), ("0,cut", 2), ("Period: 5", 2)] {
        desk.write("plan.csv", format!("{title}\nstart,transition\n0,cut\n"));
        desk.run("check one.net --schedule @plan.csv").exits(status);
    }
}
