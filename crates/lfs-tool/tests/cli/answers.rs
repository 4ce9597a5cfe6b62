//! Verdicts, their JSON and their exit status; and that one command's output is another's input.

use std::fs::File;

use serde_json::json;

use crate::harness::{Desk, Reply, says};

const BAKERY_ROUND: &str = "fixtures/bakery.pnml --counts mix=4,bake=3,pack=2";

#[test]
fn ywlfs_explains_the_papers_example() {
    let answer = Desk::new().json("solve fixtures/fig1.pnml --counts 1 --explain", 0);
    assert_eq!(answer["sequence"], json!(["t1", "t2", "t3", "t4"]));
    assert_eq!(answer["steps"][1], json!({"fired": "t2", "effects": {"t2": 3.0, "t4": 0.0}}));
    assert_eq!((&answer["verdict"], &answer["method"]), (&json!("found"), &json!("ywlfs")));
    assert_eq!((&answer["length"], &answer["remaining"]), (&json!(4), &json!({})));
}

#[test]
fn every_form_of_a_vector_means_the_same() {
    let desk = Desk::new();
    desk.write("x.json", r#"{"t1": 1, "t2": 2, "t3": 2, "t4": 1}"#)
        .write("x.csv", "task;n\r\nt1;1\r\nt2;2.0\r\nt3;2\r\nt4;1\r\n");
    for form in ["t1=1,t2=2,t3=2,t4=1", "*=1,t2=2,t3=2", "1,2,2,1", "'[1 2 2 1]'", "@x.json", "@x.csv"] {
        let answer = desk.json(&format!("solve fixtures/fig1.pnml --counts {form}"), 0);
        assert_eq!(answer["counts"], json!({"t1": 1, "t2": 2, "t3": 2, "t4": 1}), "{form}");
    }
}

#[test]
fn check_reads_all_that_solve_writes() {
    let (desk, question) = (Desk::new(), "fixtures/claim.pnml --counts *=1,t1=3,t2=3,t3=3,t4=3,t5=2,t8=0");
    desk.write("order.txt", desk.run(&format!("solve {question} --scn order.scn")).exits(0).stdout);
    desk.write("order.json", desk.run(&format!("solve {question} --json")).exits(0).stdout);
    desk.write("steps.txt", desk.run(&format!("solve {question} --explain")).exits(0).stdout);
    for file in ["order.txt", "order.json", "order.scn", "steps.txt"] {
        assert_eq!(desk.run(&format!("check {question} --sequence @{file}")).exits(0).stdout, "closed=1\n");
    }
}

#[test]
fn counts_at_the_edge_of_64_bits_stay_folded_and_exact() {
    let (desk, most) = (Desk::new(), u64::MAX);
    let reply = desk.run(&format!("solve fixtures/fig1.pnml --counts 1,{most},{most},1 --json")).exits(0);
    says(&reply.stdout, &format!("\"length\": {},", 2 * u128::from(most) + 2));
    assert!(reply.stdout.len() < 1000);
    desk.error("solve fixtures/fig1.pnml --counts 18446744073709551616", "number-too-large");
    desk.write("source.net", "tr make -> heap*2\n");
    desk.error(&format!("solve source.net --counts {most}"), "number-too-large");
    desk.error(&format!("check source.net --sequence make^{most}"), "number-too-large");
}

#[test]
fn a_no_comes_with_its_places_and_the_longest_sequence() {
    let answer = Desk::new().json(&format!("solve {BAKERY_ROUND}"), 1);
    assert_eq!(answer["verdict"], "impossible");
    assert_eq!(answer["reason"]["places"], json!(["rack", "rack_room"]));
    assert_eq!((&answer["sequence"], &answer["proved_longest"]), (&json!(["mix"]), &json!(true)));
    assert_eq!(answer["remaining"], json!({"mix": 3, "bake": 3, "pack": 2}));
}

#[test]
fn analyze_exits_0_whatever_the_verdict() {
    let answer = Desk::new().json(&format!("analyze {BAKERY_ROUND}"), 0);
    assert_eq!((&answer["verdict"], &answer["basis"]), (&json!("impossible"), &json!("given")));
    assert_eq!(answer["classes"]["marked_graph"], true);
}

#[test]
fn ywlfs_proves_nothing_when_it_gets_stuck() {
    let answer = Desk::new().json(&format!("solve {BAKERY_ROUND} --method ywlfs"), 3);
    assert_eq!((&answer["verdict"], &answer["stopped"]), (&json!("unknown"), &json!("stuck")));
}

#[test]
fn the_marking_and_single_round_change_the_question() {
    let desk = Desk::new();
    desk.json(&format!("solve {BAKERY_ROUND} --marking rack_room=6,shelf_room=8"), 0);
    desk.json(&format!("solve {BAKERY_ROUND} --marking rack_room=6,shelf_room=8 --single-round"), 1);
    desk.json(&format!("solve {BAKERY_ROUND} --marking rack_room=12,shelf_room=12 --single-round"), 0);
}

#[test]
fn info_counts_the_net_and_blames_nodes() {
    let answer = Desk::new().json("info fixtures/bakery.pnml", 0);
    let size = json!({"places": 4, "transitions": 3, "arcs": 8, "tokens": 17, "weight_sum": 34, "inhibitors": 0});
    assert_eq!(answer["net"], size);
    assert_eq!(answer["classes"].as_object().unwrap().len(), 18);
    assert_eq!((&answer["classes"]["consistent"], &answer["classes"]["state_machine"]), (&json!(true), &json!(false)));
    assert_eq!(answer["broken_by"]["state_machine"], "bake");
}

#[test]
fn check_names_the_step_that_fails() {
    let answer = Desk::new().json("check fixtures/fig1.pnml --sequence 't1 (t2 t3)^1000 t4 t2'", 1);
    assert_eq!((&answer["legal"], &answer["marking"]), (&json!(false), &json!({"p4": 1})));
    assert_eq!((&answer["failure"]["step"], &answer["failure"]["transition"]), (&json!(2003), &json!("t2")));
    assert_eq!(answer["failure"]["hindrances"], json!([{"kind": "lacks", "place": "p2", "needs": 1, "has": 0}]));
}

#[test]
fn check_holds_a_sequence_to_its_counts_and_to_one_round() {
    let (desk, check) = (Desk::new(), "check fixtures/fig1.pnml --sequence 't1 (t2 t3)^2'");
    assert_eq!(desk.json(check, 0)["marking"], json!({"p2": 1}));
    let answer = desk.json(&format!("{check} --counts 1"), 1);
    assert_eq!((&answer["remaining"], &answer["excess"]), (&json!({"t4": 1}), &json!({"t2": 1, "t3": 1})));
    assert_eq!(desk.json(&format!("{check} --single-round"), 1)["failure"]["kind"], "scattered");
}

#[test]
fn convert_lays_out_a_net_and_stores_its_counts() {
    let desk = Desk::new();
    desk.write("ring.net", "pl a (1)\ntr go a -> b\ntr back b -> a\n");
    let reply = desk.run("convert ring.net --counts 5 -o ring.pnml").exits(0);
    assert_eq!(reply.stdout, "");
    assert_eq!(desk.read("ring.pnml").matches("<position").count(), 4);
    assert_eq!(desk.json("solve ring.pnml", 0)["length"], 10);
    assert_eq!(desk.json("analyze ring.pnml", 0)["basis"], "stored");
}

#[test]
fn the_content_of_standard_input_tells_its_format() {
    let desk = Desk::new();
    for format in ["pnml", "pipe", "net", "ndr"] {
        desk.write("piped", desk.run(&format!("convert fixtures/workshop.pnml --to {format}")).exits(0).stdout);
        let reply = desk.command("info - --json").stdin(File::open(desk.path("piped")).unwrap()).output().unwrap();
        assert_eq!(Reply::from(reply).json()["net"]["weight_sum"], 26, "{format}");
    }
}

#[test]
fn a_listed_t_invariant_goes_straight_to_solve() {
    let desk = Desk::new();
    let listed = desk.run("invariants fixtures/bakery.pnml").exits(0).stdout;
    assert_eq!(listed, "mix=4,bake=3,pack=2\nrack + rack_room = 5\nshelf + shelf_room = 12\n");
    let cycle = desk.run("invariants fixtures/claim.pnml --only t").exits(0).stdout;
    assert_eq!(
        desk.json(&format!("solve fixtures/claim.pnml --marking draft=1 --counts '{}'", cycle.trim()), 0)["length"],
        5
    );
}

#[test]
fn a_list_that_the_limit_cuts_says_so() {
    let answer = Desk::new().json("invariants fixtures/workshop.pnml --limit 2", 3);
    assert_eq!((&answer["complete"], &answer["stopped"]), (&json!(false), &json!("limit")));
    assert_eq!(answer["p_invariants"].as_array().unwrap().len(), 2);
}

#[test]
fn invariants_wider_than_64_bits_are_printed_in_full() {
    let desk = Desk::new();
    desk.write("chain.net", (0..5).map(|n| format!("tr t{n} p{n} -> p{}*1000000000\n", n + 1)).collect::<String>());
    says(&desk.run("invariants chain.net --json").exits(0).stdout, &format!("\"p0\":1{},", "0".repeat(45)));
}

#[test]
fn reach_takes_the_final_marking_or_a_target() {
    let desk = Desk::new();
    desk.write("way.txt", desk.run("reach fixtures/claim.pnml").exits(0).stdout);
    assert_eq!(desk.run("check fixtures/claim.pnml --sequence @way.txt").exits(0).stdout, "closed=1\n");
    let answer = desk.json("reach fixtures/claim.pnml --target closed=2", 1);
    assert!(answer["reason"]["places"].as_array().unwrap().contains(&json!("p8")));
    assert_eq!(desk.json("analyze fixtures/claim.pnml", 0)["basis"], "final-marking");
}

#[test]
fn min_marking_sizes_the_buffers_and_saves_the_net() {
    let desk = Desk::new();
    for choice in ["--pin rack,shelf", "--pin rack --pin shelf", "--only rack_room,shelf_room"] {
        let answer = desk.json(&format!("min-marking {BAKERY_ROUND} {choice} -o sized.pnml"), 0);
        assert_eq!(answer["marking"], json!({"rack_room": 6, "shelf_room": 8}));
        assert_eq!(
            (&answer["tokens"], &answer["lower_bound"], &answer["optimal"]),
            (&json!(14), &json!(14), &json!(true))
        );
        assert_eq!(desk.json("solve sized.pnml", 0)["length"], 9);
    }
    assert_eq!(
        desk.json(&format!("min-marking {BAKERY_ROUND} --only shelf_room -o no.pnml"), 1)["verdict"],
        "impossible"
    );
    assert!(!desk.path("no.pnml").exists());
}

#[test]
fn an_empty_net_gets_an_answer_from_every_command() {
    let desk = Desk::new();
    desk.write("empty.pnml", r#"<pnml><net id="n"><page id="g"/></net></pnml>"#);
    for line in [
        "analyze",
        "info",
        "invariants",
        "solve --counts 1",
        "reach --target 0",
        "min-marking --counts 1",
        "check --sequence ''",
        "convert -o out.net",
    ] {
        desk.run(&format!("{line} empty.pnml --svg e.svg --dot e.dot --html e.html")).exits(0);
        desk.json(&format!("{line} empty.pnml"), 0);
    }
}

#[test]
fn json_names_the_nodes_that_it_speaks_of() {
    let desk = Desk::new();
    desk.write("a.net", "pl p : stock (1)\npl q\ntr t : sell p -> q\ntr u : idle q -> q\ntr q : twin q -> q");
    let names = |line, status| desk.json(line, status)["names"].take();
    assert_eq!(names("solve a.net --counts t=1", 0), json!({"t": "sell"}));
    assert_eq!(names("solve a.net --counts t=2", 1), json!({"p": "stock", "t": "sell"}));
    assert_eq!(names("solve a.net --counts t=1,q=1", 0), json!({"t": "sell", "q": "twin"}));
    // Here `q` is a place in the marking too.
    assert_eq!(names("check a.net --sequence 't q'", 0), json!({"t": "sell"}));
}
