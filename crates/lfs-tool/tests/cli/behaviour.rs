//! `behaviour`, and what `analyze` says of it.

use serde_json::json;

use crate::harness::{Desk, says};

/// A workflow as people save it, with neither a token nor a final marking.
const ORDER: &str = "tr take new -> pay pack\ntr paid pay -> ok\ntr packed pack -> box\ntr ship ok box -> done\n";

#[test]
fn a_deadlock_comes_with_the_shortest_run_which_check_accepts() {
    let desk = Desk::new();
    let answer = desk.json("behaviour fixtures/workshop.pnml", 0);
    let deadlock = &answer["behaviour"]["deadlock_free"];
    assert_eq!((&deadlock["holds"], &deadlock["sequence"]), (&json!(false), &json!(["saw_table", "drill_chair"])));
    let replayed = desk.json("check fixtures/workshop.pnml --sequence 'saw_table drill_chair'", 0);
    assert_eq!(replayed["marking"], deadlock["marking"]);
    assert_eq!(answer["bounds"]["chairs"], 2);
    assert_eq!(desk.json("analyze fixtures/workshop.pnml", 0)["behaviour"], answer["behaviour"]);
    says(&desk.run("analyze fixtures/workshop.pnml").stdout, "can deadlock after 2 firings: saw_table drill_chair");
}

#[test]
fn the_status_tells_what_is_required_and_what_is_open() {
    let desk = Desk::new();
    desk.run("behavior fixtures/workshop.pnml --require bounded,quasi-live").exits(0);
    desk.run("behaviour fixtures/workshop.pnml --require bounded,deadlock_free").exits(1);
    let answer = desk.json("behaviour fixtures/workshop.pnml --only live", 0);
    assert_eq!(answer["behaviour"].as_object().unwrap().keys().collect::<Vec<_>>(), ["live"]);
    desk.error("behaviour fixtures/workshop.pnml --require sound", "usage");
    desk.write("edge.net", format!("pl a ({})\npl b (1)\ntr t b -> a\n", u64::MAX));
    assert_eq!(
        desk.json("behaviour edge.net --only reversible --timeout 0.2", 3)["behaviour"]["reversible"]["holds"],
        json!(null)
    );
}

#[test]
fn a_workflow_that_finishes_has_no_deadlock_for_people() {
    let desk = Desk::new();
    desk.write("order.net", ORDER);
    let line = "behaviour order.net --marking new=1";
    says(&desk.run(line).exits(0).stdout, "the net stops only when it has finished");
    let deadlock = desk.json(line, 0)["behaviour"]["deadlock_free"].take();
    assert_eq!((&deadlock["holds"], &deadlock["stops_only_at_end"]["holds"]), (&json!(false), &json!(true)));
}

#[test]
fn a_workflow_without_tokens_is_judged_and_every_command_says_that_it_has_none() {
    let desk = Desk::new();
    desk.write("order.net", ORDER);
    assert_eq!(desk.json("behaviour order.net", 0)["behaviour"]["sound"]["holds"], true);
    for line in ["analyze", "behaviour", "info", "solve --counts 1", "reach --target done=1", "check --sequence take"] {
        let reply = desk.run(&format!("{line} order.net --json"));
        says(&reply.stderr, "the net has no tokens; to start a case, give --marking new=1");
        assert_eq!(reply.json()["notes"][0]["code"], "no-tokens", "{line}");
    }
}

#[test]
fn an_unbounded_net_shows_its_loop() {
    let desk = Desk::new();
    desk.write("tap.net", "pl shut (1)\ntr turn shut -> open\ntr drip open -> open sink\n");
    let bounded = desk.json("behaviour tap.net --only bounded", 0)["behaviour"]["bounded"].take();
    assert_eq!(
        [&bounded["sequence"], &bounded["loop"], &bounded["places"]],
        [&json!(["turn"]), &json!(["drip"]), &json!(["sink"])]
    );
}

#[test]
fn pictures_show_the_run_that_goes_wrong() {
    let desk = Desk::new();
    for command in ["analyze", "behaviour"] {
        let picture = desk.run(&format!("{command} fixtures/claim.pnml --dot -")).exits(0).stdout;
        says(&picture, "Not sound");
    }
    assert!(!desk.run("analyze fixtures/claim.pnml --draw-order --dot -").exits(0).stdout.contains("Not sound"));
}
