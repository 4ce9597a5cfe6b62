//! What version 0.1 wrote and answered. Every later version is held to it, so it is never written anew.

use std::mem::discriminant;

use serde_json::{Value, json};

use crate::harness::Desk;

const NETS: [&str; 4] = ["claim.pnml", "claim.xml", "claim.net", "claim.ndr"];

fn desk() -> Desk {
    let desk = Desk::new();
    desk.copy_files("fixtures/written-by-0.1", "");
    desk
}

#[test]
fn nets_of_each_format_take_the_saved_sequences_and_vectors() {
    let desk = desk();
    for net in NETS {
        let size = json!({"places": 9, "transitions": 9, "arcs": 20, "tokens": 1, "weight_sum": 20, "inhibitors": 0});
        assert_eq!(desk.json(&format!("info {net}"), 0)["net"], size, "{net}");
        for sequence in ["order.txt", "order.scn", "solve.json", "analyze.json"] {
            let answer = desk.json(&format!("check {net} --sequence @{sequence} --counts @solve.json"), 0);
            assert_eq!((&answer["length"], &answer["marking"]), (&json!(107), &json!({"p8": 1})), "{net}, {sequence}");
        }
        assert_eq!(desk.json(&format!("solve {net} --counts @counts.txt --marking @min-marking.json"), 0)["length"], 5);
        desk.json(&format!("reach {net} --target @marking.txt"), 0);
    }
}

#[test]
fn stored_counts_and_the_final_marking_are_found() {
    let answer = desk().json("analyze claim.pnml", 0);
    assert_eq!((&answer["basis"], &answer["length"]), (&json!("stored"), &json!(107)));
    assert_eq!(answer["final_marking"], json!({"p8": 1}));
}

#[test]
fn the_formats_that_came_with_0_2_are_read_whole() {
    let desk = Desk::new();
    desk.copy_files("fixtures/written-by-0.2", "");
    for net in ["door.pnml", "door-prom.pnml", "door.lola"] {
        let size = json!({"places": 3, "transitions": 3, "arcs": 6, "tokens": 2, "weight_sum": 7, "inhibitors": 0});
        assert_eq!(desk.json(&format!("info {net}"), 0)["net"], size, "{net}");
        assert_eq!(desk.json(&format!("check {net} --sequence 't1 t2'"), 0)["marking"], json!({"inside": 1}), "{net}");
    }
    for net in ["door.pnml", "door-prom.pnml"] {
        let answer = desk.json(&format!("info {net}"), 0);
        assert_eq!(answer["final_marking"], json!({"inside": 1}), "{net}");
        assert_eq!(answer["stored_counts"], json!({"t1": 1, "t2": 1}), "{net}");
        assert_eq!((&answer["names"]["t1"], &answer["names"]["t2"]), (&json!("knock"), &json!("knock")), "{net}");
        assert!(desk.run(&format!("info {net}")).stdout.contains("1 silent transition"), "{net}");
    }
}

#[test]
fn times_and_schedules_of_0_2_are_read_whole() {
    let desk = Desk::new();
    desk.copy_files("fixtures/written-by-0.2/schedules", "");
    for net in ["timed.pnml", "timed-prom.pnml"] {
        for plan in ["plan.txt", "plan.csv", "plan.json"] {
            let answer = desk.json(&format!("check {net} --schedule @{plan}"), 0);
            assert_eq!((&answer["makespan"], &answer["length"]), (&json!("185/2"), &json!(10)), "{net} {plan}");
        }
        for cycle in ["cycle.txt", "cycle.json"] {
            assert_eq!(desk.json(&format!("check {net} --schedule @{cycle}"), 0)["period"], "185/2", "{net} {cycle}");
        }
        assert_eq!(desk.json(&format!("schedule {net}"), 0)["makespan"], "185/2", "{net}");
    }
}

#[test]
fn answers_keep_their_status_keys_types_and_values() {
    let desk = Desk::new();
    desk.copy_files("fixtures/answers-0.1", "");
    let cases: Vec<Value> = serde_json::from_str(&desk.read("answers.json")).unwrap();
    for case in cases {
        let line = case["line"].as_str().unwrap();
        let status = case["status"].as_i64().unwrap().try_into().unwrap();
        let answer = desk.json(&format!("{line} --threads 1 --timeout 0"), status);
        let may_change = case["may_change"].as_array().unwrap().iter().map(|key| key.as_str().unwrap());
        let free: Vec<_> = may_change.chain(ALWAYS_FREE).collect();
        assert_keeps(&case["answer"], &answer, &free, line);
    }
}

/// Words for people, and the choice of a node among several that break a class.
const ALWAYS_FREE: [&str; 4] = ["message", "hint", "notes", "broken_by"];
/// The keys of these objects are nodes, so a further key is another value.
const VECTORS: [&str; 10] = [
    "counts",
    "marking",
    "remaining",
    "excess",
    "target",
    "final_marking",
    "stored_counts",
    "effects",
    "t_invariants",
    "p_invariants",
];

/// `new` has all that `old` has. Under a key in `free` only the types must agree.
fn assert_keeps(old: &Value, new: &Value, free: &[&str], path: &str) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, old) in old {
                let path = format!("{path}: {key}");
                let new = new.get(key).unwrap_or_else(|| panic!("{path} is gone"));
                if free.contains(&key.as_str()) {
                    assert_same_type(key, old, new, &path);
                } else if VECTORS.contains(&key.as_str()) {
                    assert_eq!(old, new, "{path}");
                } else {
                    assert_keeps(old, new, free, &path);
                }
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter().zip(new).for_each(|(old, new)| assert_keeps(old, new, free, path));
        }
        _ => assert_eq!(old, new, "{path}"),
    }
}

fn assert_same_type(key: &str, old: &Value, new: &Value, path: &str) {
    assert_eq!(discriminant(old), discriminant(new), "{path} was {old}, and is {new}");
    match (old, new) {
        _ if key == "sequence" => assert!(is_sequence(new), "{path} is {new}"),
        (_, Value::Object(new)) if VECTORS.contains(&key) => assert!(new.values().all(Value::is_u64), "{path}"),
        (Value::Object(old), _) => old.iter().for_each(|(key, old)| assert_same_type(key, old, &new[key], path)),
        (Value::Array(old), Value::Array(new)) if !old.is_empty() => {
            new.iter().for_each(|new| assert_same_type(key, &old[0], new, path));
        }
        _ => {}
    }
}

fn is_sequence(value: &Value) -> bool {
    let is_step = |step: &Value| step.is_string() || (step["repeat"].is_u64() && is_sequence(&step["sequence"]));
    value.as_array().is_some_and(|steps| steps.iter().all(is_step))
}
