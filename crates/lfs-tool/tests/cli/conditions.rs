//! Open vectors, and lists of orders.

use serde_json::json;

use crate::harness::{Desk, says};

const MUTEX: &str = "pl idle1 (1)\npl idle2 (1)\npl lock (1)\ntr enter1 idle1 lock -> in1\ntr enter2 idle2 lock -> in2
tr leave1 in1 -> idle1 lock\ntr leave2 in2 -> idle2 lock\n";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("mutex.net", MUTEX);
    desk
}

#[test]
fn mutual_exclusion_can_be_asked() {
    let answer = desk().json("reach mutex.net --target in1+in2>=2", 1);
    assert_eq!(answer["conditions"], json!([{"sum": ["in1", "in2"], "least": 2, "most": null}]));
    assert_eq!(answer["reason"]["places"], json!(["lock", "in1", "in2"]));
}

#[test]
fn an_impossible_whole_marking_shows_the_open_form_and_that_works() {
    let desk = desk();
    says(&desk.run("reach mutex.net --target in1=1").exits(1).stderr, "had to be empty");
    for command in ["reach", "schedule"] {
        let notes = desk.json(&format!("{command} mutex.net --target in1=1"), 1)["notes"].take();
        let note = notes.as_array().unwrap().iter().find(|note| note["code"] == "whole-marking").unwrap();
        let (_, form) = note["message"].as_str().unwrap().split_once("give ").unwrap();
        assert_eq!(desk.json(&format!("{command} mutex.net {form}"), 0)["counts"], json!({"enter1": 1}));
    }
}

#[test]
fn a_workflow_heads_for_its_last_place() {
    let desk = Desk::new();
    desk.write("flow.net", "tr a in -> mid\ntr b mid -> out\n");
    says(&desk.run("reach flow.net").exits(1).stderr, "--marking in=1");
    assert_eq!(desk.json("reach flow.net --marking in=2", 0)["target"], json!({"out": 2}));
}

#[test]
fn open_counts_choose_the_rest() {
    let desk = desk();
    assert_eq!(desk.json("solve mutex.net --counts leave1=3,*=?", 0)["counts"], json!({"enter1": 3, "leave1": 3}));
    let reply = desk.run("solve mutex.net --counts enter1>=2,leave1=0").exits(1);
    says(&reply.stderr, "no legal sequence has counts that meet the conditions");
    says(&desk.run("solve mutex.net --counts enter1>=2,enter1<=1").exits(1).stderr, "contradict each other");
    desk.error("solve mutex.net --counts enter1>=2 --proof why.txt", "usage");
    desk.error("min-marking mutex.net --counts enter1>=2", "open-vector");
}

#[test]
fn an_open_target_is_scheduled_by_its_quickest_route() {
    let desk = Desk::new();
    desk.write("routes.net", "pl raw (3)\npl m (1)\ntr slow raw -> done\ntr fast raw m -> done m\n");
    let answer = desk.json("schedule routes.net --durations slow=5,fast=2 --target done>=2", 0);
    assert_eq!((&answer["makespan"], &answer["optimal"]), (&json!(4), &json!(true)));
}

#[test]
fn orders_are_listed_one_a_line() {
    let desk = desk();
    let reply = desk.run("solve mutex.net --counts 1 --orders 0").exits(0);
    let mut lines: Vec<_> = reply.stdout.lines().collect();
    lines.sort_unstable();
    assert_eq!(lines, ["enter1 leave1 enter2 leave2", "enter2 leave2 enter1 leave1"]);
    says(&reply.stderr, "X has 2 orders, and no other");
    assert_eq!(desk.json("solve mutex.net --counts 1 --orders 1", 0)["complete"], false);
    let none = desk.json("solve mutex.net --counts enter1=2 --orders 3", 1);
    assert_eq!((&none["sequences"], &none["complete"]), (&json!([]), &json!(true)));
    let vast = desk.json("solve mutex.net --counts 1000000000000 --orders 3", 0);
    assert_eq!(vast["sequences"].as_array().unwrap().len(), 3);
}
