//! `check` on traces of labels.

use serde_json::json;

use crate::harness::{Desk, says};

/// A net with a token on `p0`, whose transitions each have an id, a label, an input place and an output place. Those
/// without a label are silent.
fn pnml(transitions: &[(&str, &str, u8, u8)]) -> String {
    let mut nodes = r#"<place id="p0"><initialMarking><text>1</text></initialMarking></place>"#.to_owned();
    nodes.extend((1..6).map(|place| format!(r#"<place id="p{place}"/>"#)));
    for (id, label, from, to) in transitions {
        let content = match *label {
            "" => r#"<toolspecific tool="ProM" version="6.4" activity="$invisible$"/>"#.to_owned(),
            label => format!("<name><text>{label}</text></name>"),
        };
        nodes += &format!(r#"<transition id="{id}">{content}</transition>"#);
        nodes += &format!(
            r#"<arc id="i{id}" source="p{from}" target="{id}"/><arc id="o{id}" source="{id}" target="p{to}"/>"#
        );
    }
    format!(
        r#"<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="g">{nodes}</page></net></pnml>"#
    )
}

fn desk() -> Desk {
    let desk = Desk::new();
    let door = [
        ("k2", "knock", 2, 3),
        ("k1", "knock", 0, 1),
        ("w", "wait", 1, 2),
        ("skip", "", 1, 2),
        ("e", "enter", 3, 4),
        ("end", "", 4, 5),
    ];
    desk.write("door.pnml", pnml(&door));
    desk
}

#[test]
fn a_legal_reading_is_found_and_shown() {
    let desk = desk();
    let answer = desk.json("check door.pnml --sequence knock,knock,enter", 0);
    assert_eq!((&answer["sequence"], &answer["length"]), (&json!(["k1", "skip", "k2", "e"]), &json!(4)));
    desk.write("answer.json", answer.to_string()).json("check door.pnml --sequence @answer.json --exact", 0);
    let reply = desk.run("check door.pnml --sequence knock,knock,enter").exits(0);
    assert_eq!(reply.stdout, "p4=1\n");
    says(&reply.stderr, "k1 skip k2 enter");
}

#[test]
fn a_failure_is_counted_in_the_steps_of_the_trace() {
    let answer = desk().json("check door.pnml --sequence knock,knock,wait,enter", 1);
    assert_eq!((&answer["failure"]["step"], &answer["failure"]["transition"]), (&json!(3), &json!("w")));
    assert_eq!((&answer["sequence"], &answer["marking"]), (&json!(["k1", "skip", "k2"]), &json!({"p3": 1})));
}

#[test]
fn counts_choose_the_reading() {
    let desk = desk();
    let answer = desk.json("check door.pnml --sequence knock,knock,enter --counts *=1,w=0", 0);
    assert_eq!(answer["sequence"], json!(["k1", "skip", "k2", "e", "end"]));
    assert_eq!(
        desk.json("check door.pnml --sequence knock,knock,enter --counts 1", 1)["failure"]["kind"],
        "other-counts"
    );
}

#[test]
fn a_firing_sequence_is_taken_as_it_stands() {
    let desk = desk();
    assert_eq!(desk.json("check door.pnml --sequence k1,k2", 1)["failure"]["step"], 2);
    desk.json("check door.pnml --sequence k1,k2,enter", 0);
    desk.json("check door.pnml --sequence k1,k2,enter --exact", 1);
    desk.error("check door.pnml --sequence knock --exact", "ambiguous-name");
}

#[test]
fn a_search_that_is_cut_off_is_no_verdict() {
    let desk = Desk::new();
    desk.write("loop.pnml", pnml(&[("go", "", 0, 1), ("back", "turn", 1, 0)]));
    let answer = desk.json("check loop.pnml --sequence turn^1e12 --timeout 0.2", 3);
    assert!(answer["legal"].is_null() && answer["stopped"].is_string() && answer.get("failure").is_none());
}

#[test]
fn an_empty_sequence_is_remarked_on() {
    let desk = desk();
    assert_eq!(
        desk.write("none.txt", "").json("check door.pnml --sequence @none.txt", 0)["notes"][0]["code"],
        "empty-sequence"
    );
    says(&desk.run("check door.pnml --sequence @none.txt").exits(0).stderr, "the sequence is empty");
}

#[test]
fn a_sheet_is_named_after_its_file() {
    let desk = desk();
    desk.write("order#1", "k1").json("check door.pnml --sequence @order#1", 0);
    desk.write("plan", "k1").error("check door.pnml --sequence @plan#1", "unknown-sheet");
    desk.run("check door.pnml --sequence @plan#1 --scn plan").exits(2);
}
