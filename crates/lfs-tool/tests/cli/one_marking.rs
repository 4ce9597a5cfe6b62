//! No command answers beyond the marking that a coloured net was unfolded for.

use crate::harness::{Desk, says};

const TARGET: &str = r#"--target 'Queue([])=1,Printer=1,Tray("memo")=1,Tray("report")=1'"#;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.copy_files("fixtures/coloured", ".");
    desk
}

#[test]
fn every_answer_says_that_it_holds_for_one_marking() {
    let desk = desk();
    for command in ["info", "invariants", "analyze", "behaviour"] {
        says(&desk.run(&format!("{command} print-queue.cpn")).exits(0).stderr, "holds for the file's marking only");
    }
    let reached = desk.json(&format!("reach print-queue.cpn {TARGET}"), 0);
    assert_eq!(reached["length"], 4);
    assert!(reached["notes"].as_array().unwrap().iter().any(|note| note["code"] == "one-marking"));
}

#[test]
fn other_markings_are_refused_even_after_converting() {
    let desk = desk();
    desk.copy_files("fixtures/written-by-0.2", ".");
    desk.run("convert print-queue.cpn -o again.pnml").exits(0);
    desk.run("convert again.pnml -o again.ndr").exits(0);
    for file in ["print-queue.cpn", "again.pnml", "again.ndr", "one-marking.pnml", "one-marking.net"] {
        desk.error(&format!("solve {file} --counts 1 --marking printer=1"), "one-marking");
        desk.error(&format!("min-marking {file} --counts 1"), "one-marking");
        desk.json(&format!("info {file} --marking desk_memo_1=1,desk_report_4=1,queue=1,printer=1"), 0);
    }
    desk.json("min-marking philosophers.cpn --counts 1", 0);
}

#[test]
fn a_binding_that_was_left_out_is_no_other_binding() {
    let desk = desk();
    desk.json(r#"solve print-queue.cpn --counts 'send("memo", 1, [])=1'"#, 0);
    for binding in [r#"Send("memo",2,[])"#, r#"Send("Memo",1,[])"#] {
        let error = desk.error(&format!("solve print-queue.cpn --counts '{binding}=1'"), "unknown-name");
        says(error["hint"].as_str().unwrap(), "cannot occur from the file's marking");
    }
}

#[test]
fn soundness_is_judged_only_if_the_marking_is_that_of_one_case() {
    let desk = desk();
    for cases in [1, 2] {
        let comment = "# lfs-tool: unfolded from a coloured net for this marking only";
        desk.write("flow.net", format!("{comment}\npl first ({cases})\ntr work first -> last"));
        for command in ["behaviour", "analyze"] {
            assert_eq!(desk.json(&format!("{command} flow.net"), 0)["behaviour"]["sound"].is_object(), cases == 1);
        }
    }
    desk.error("behaviour flow.net --require sound", "one-marking");
}
