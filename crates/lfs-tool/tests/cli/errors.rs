//! Bad usage and bad input: exit status 2, a cause, and a spot.

use serde_json::json;

use crate::harness::{Desk, says};

#[test]
fn usage_errors_are_json_too() {
    let desk = Desk::new();
    for line in [
        "",
        "solve",
        "resolve fixtures/fig1.pnml",
        "solve fixtures/fig1.pnml",
        "solve fixtures/fig1.pnml --counts 1 --method guess",
        "solve fixtures/fig1.pnml --counts 1 --timeout -1",
        "solve fixtures/fig1.pnml --counts 1 --threads 0",
        "solve fixtures/fig1.pnml --counts 1 --memory 100",
        "solve fixtures/fig1.pnml --counts 1 --method search --explain",
        "solve - --counts @-",
        "reach fixtures/workshop.pnml",
        "convert fixtures/fig1.pnml -o fig1.docx",
    ] {
        assert_ne!(desk.error(line, "usage")["message"], "", "{line}");
        assert_eq!(desk.run(line).exits(2).stdout, "", "{line}");
    }
}

#[test]
fn a_file_without_a_command_gets_a_hint() {
    assert_eq!(Desk::new().error("fixtures/fig1.pnml", "usage")["hint"], "try: lfs-tool analyze fixtures/fig1.pnml");
}

#[test]
fn a_fault_in_a_file_has_its_line_and_column() {
    let desk = Desk::new();
    desk.write(
        "bad.pnml",
        "<pnml><net id='n'>\n<place id='p'/>\n  <arc id='a' source='p' target='nowhere'/>\n</net></pnml>",
    );
    let error = desk.error("info bad.pnml", "dangling-arc");
    assert_eq!((&error["file"], &error["line"]), (&json!("bad.pnml"), &json!(3)));
    let shown = desk.run("info bad.pnml").exits(2).stderr;
    says(&shown, &format!("bad.pnml:3:{}", error["column"]));
    says(&shown, "target='nowhere'");
}

#[test]
fn a_fault_far_into_one_line_is_shown_in_short() {
    let desk = Desk::new();
    desk.write("long.pnml", format!("<pnml>{}<net></pnml>", " ".repeat(200_000)));
    let reply = desk.run("info long.pnml --json").exits(2);
    assert!(reply.json()["error"]["column"].as_u64().unwrap() > 200_000);
    assert!(reply.stderr.len() < 2000);
}

#[test]
fn a_slip_in_a_vector_gets_a_hint() {
    let desk = Desk::new();
    let error = desk.error("solve fixtures/bakery.pnml --counts mix=1,bakr=1", "unknown-name");
    assert_eq!((&error["file"], &error["column"]), (&json!("--counts"), &json!(7)));
    says(error["hint"].as_str().unwrap(), "\"bake\"");
    desk.write("plan.txt", "mix 1\n");
    says(&desk.run("solve fixtures/bakery.pnml --counts plan.txt").exits(2).stderr, "--counts @plan.txt");
}

#[test]
fn a_method_that_does_not_apply_names_the_node() {
    let error = Desk::new()
        .error("solve fixtures/workshop.pnml --counts *=1,ship=0 --method conflict-free", "method-not-applicable");
    assert!(["saw", "drill"].contains(&error["node"].as_str().unwrap()), "{error}");
}

#[test]
fn what_is_no_net_is_refused_with_the_cause() {
    let desk = Desk::new();
    says(desk.error("info fixtures", "unreadable-file")["message"].as_str().unwrap(), "directory");
    says(desk.error("info missing.pnml", "unreadable-file")["message"].as_str().unwrap(), "no such file");
    says(&desk.run("info -").exits(2).stderr, "empty");
}

#[test]
fn each_limit_names_the_flag_that_raises_it() {
    let desk = Desk::new();
    says(&desk.run("info fixtures/fig1.pnml --max-size 1K").exits(2).stderr, "--max-size");
    says(&desk.run("info fixtures/fig1.pnml --max-nodes 7").exits(2).stderr, "--max-nodes");
    desk.run("info fixtures/fig1.pnml --max-size 1M --max-nodes 8").exits(0);
}

#[test]
fn net_picks_one_of_several() {
    let desk = Desk::new();
    desk.write("two.pnml", "<pnml><net id='a'><place id='p'/></net><net id='b'><transition id='t'/></net></pnml>");
    assert_eq!(desk.json("info two.pnml", 0)["net"]["places"], 1);
    assert_eq!(desk.json("info two.pnml --net b", 0)["net"]["transitions"], 1);
    says(&desk.run("info two.pnml --net c").exits(2).stderr, "\"c\"");
}
