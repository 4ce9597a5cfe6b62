//! PIPE's token classes, capacities, inhibitors and expressions.

use lfs_formats::{ReadOptions, Source, read};
use lfs_net::Point;

use crate::{codes, model, reads_as, refusal};

const PIPE_4: &str = "id='Net-One' type='P/T net'";
const PIPE_5: &str = "";

fn net(generation: &str, classes: &[&str], content: &[String]) -> String {
    let tokens: String = classes.iter().map(|class| format!("<token id='{class}' enabled='true'/>")).collect();
    format!("<pnml><net {generation}>{tokens}<transition id='t'/>{}</net></pnml>", content.concat())
}

fn place(id: &str, marking: &str, capacity: u64) -> String {
    format!(
        "<place id='{id}'><initialMarking><value>{marking}</value></initialMarking><capacity><value>{capacity}</value></capacity></place>"
    )
}

fn arc(source: &str, target: &str, weight: &str, kind: &str) -> String {
    format!(
        "<arc source='{source}' target='{target}'><inscription><value>{weight}</value></inscription><type value='{kind}'/></arc>"
    )
}

#[test]
fn each_class_gets_its_own_place() {
    let content = [
        place("p", "Dark red,2,Blue,1", 0),
        arc("p", "t", "Blue,0,Dark red,2", "normal"),
        arc("t", "p", "Blue,1", "normal"),
    ];
    reads_as(&net(PIPE_4, &["Blue", "Dark red"], &content), "p(Blue)=1, p(Dark red)=2, t: p(Dark red)*2 -> p(Blue)");
}

#[test]
fn the_ids_of_split_places_stay_distinct() {
    let net = model(&net(PIPE_4, &["b)(c", "c"], &[place("a", "", 0), place("a(b)", "", 0)])).net;
    let ids: Vec<_> = net.places().map(|place| net.node(place).id()).collect();
    assert_eq!(ids, ["a(b)(c)", "a(c)", "a(b)(b)(c)", "a(b)(c)_2"]);
}

#[test]
fn a_disabled_class_counts_only_if_it_is_used() {
    let text = |marking| net(PIPE_4, &["A"], &["<token id='B' enabled='false'/>".to_owned(), place("p", marking, 0)]);
    reads_as(&text("A,1,B,0"), "p=1, t: ->");
    reads_as(&text("A,1,B,2"), "p(A)=1, p(B)=2, t: ->");
    assert_eq!(codes(&model(&text("A,1,B,2")).notes), "!token-class unfolded");
}

#[test]
fn classes_share_a_capacity() {
    let content = [place("p", "A,1,B,1", 5), arc("p", "t", "A,1", "normal"), arc("t", "p", "B,3", "normal")];
    reads_as(&net(PIPE_5, &["A", "B"], &content), "p(A)=1, p(B)=1, p_free=3, t: p(A) p_free*2 -> p(B)*3");
    assert_eq!(refusal(&net(PIPE_5, &["A", "B"], &[place("p", "A,3,B,3", 5)])).code(), "over-capacity");
    reads_as(&net(PIPE_5, &["A"], &[place("p", "A,3", 5), place("q", "A,3", 0)]), "p=3/5, q=3, t: ->");
}

#[test]
fn each_generation_has_its_own_inhibitors() {
    for (generation, classes, weight, arcs, notes) in [
        (PIPE_4, &["A"][..], "", "p<1", ""),
        (PIPE_4, &["A"], "A,1", "p<1", ""),
        (PIPE_4, &["A"], "A,0", "p<1", "!inhibitor-weight"),
        (PIPE_4, &["A"], "A,3", "p<3", "!inhibitor-weight"),
        (PIPE_5, &["A"], "A,3", "p<1", "!inhibitor-weight"),
        (PIPE_4, &["A", "B"], "A,0,B,1", "p(B)<1", "!inhibitor-weight unfolded"),
        (PIPE_5, &["A", "B"], "", "p(A)<1 p(B)<1", "unfolded"),
    ] {
        let model = model(&net(generation, classes, &[place("p", "", 0), arc("p", "t", weight, "inhibitor")]));
        assert!(crate::describe(&model.net).ends_with(&format!("t: {arcs} ->")), "{generation} {weight}");
        assert_eq!(codes(&model.notes), notes, "{generation} {weight}");
    }
}

#[test]
fn constant_expressions_are_worked_out_and_others_refused() {
    let weighing = |weight: &str| net(PIPE_5, &["Default"], &[place("p", "", 7), arc("p", "t", weight, "normal")]);
    for weight in ["1+2*3", "Default,(1 + 13) / 2", "ceil(13/2)", "floor(7.9)", "cap(p)", "10-2-1", "-(-7)", "1/3*21"] {
        reads_as(&weighing(weight), "p=0/7, t: p*7 ->");
    }
    for weight in ["7/2", "1/0", "1-2", "2*(3", "cap(q)", "1,000", "Default,1,Other", &"(".repeat(9999)] {
        assert_eq!(refusal(&weighing(weight)).code(), "bad-number", "{weight}");
    }
    for weight in ["#(p)", "Default,#(p@Default)+1", "Default,#(p,Default)"] {
        assert_eq!(refusal(&weighing(weight)).code(), "unsupported-arc", "{weight}");
    }
    assert_eq!(codes(&model(&weighing("")).notes), "!empty-weight");
}

#[test]
fn in_pipe_5_an_arc_without_weight_moves_nothing_but_needs_a_token() {
    let both_ways = |generation, marking, weight| {
        let arcs = [arc("p", "t", weight, "normal"), arc("t", "q", weight, "normal")];
        net(generation, &["A", "B"], &[place("p", marking, 0), place("q", "", 0), arcs.concat()])
    };
    for weight in ["", "A,0", "A,0,B,0"] {
        reads_as(&both_ways(PIPE_5, "B,1", weight), "p(A)=0, p(B)=1, q(A)=0, q(B)=0, t: p(B) -> p(B)");
        reads_as(&both_ways(PIPE_5, "", weight), "p(A)=0, p(B)=0, q(A)=0, q(B)=0, t: p(A) -> p(A)");
        assert_eq!(codes(&model(&both_ways(PIPE_5, "", weight)).notes), "!empty-weight unfolded");
        assert_eq!(refusal(&both_ways(PIPE_5, "A,1,B,1", weight)).code(), "unsupported-arc");
    }
    reads_as(&both_ways(PIPE_4, "", "A,0"), "p(A)=0, p(B)=0, q(A)=0, q(B)=0, t: ->");
}

#[test]
fn a_shared_id_is_refused_only_where_an_arc_is_ambiguous() {
    let with_arc =
        |source| net(PIPE_4, &[], &[place("p", "1", 0), place("t", "0", 0), arc(source, "t", "1", "normal")]);
    reads_as(&with_arc("p"), "p=1, t=0, t: p ->");
    assert_eq!(refusal(&with_arc("t")).code(), "ambiguous-arc");
}

#[test]
fn immediate_transitions_beside_timed_ones_get_a_warning() {
    let timed = "<transition id='u'><timed><value>true</value></timed></transition>".to_owned();
    assert_eq!(codes(&model(&net(PIPE_4, &[], &[timed])).notes), "!priorities rates durations");
}

#[test]
fn a_path_gives_its_corners_without_its_ends() {
    let path = "<arc source='p' target='t'><arcpath x='0' y='0'/><arcpath x='45' y='75'/><arcpath x='9' y='9'/></arc>";
    let net = model(&net(PIPE_4, &[], &[place("p", "", 0), path.to_owned()])).net;
    assert_eq!(net.bends(net.arcs().next().unwrap()), [Point { x: 30.0, y: 60.0 }]);
}

#[test]
fn classes_count_against_the_unfolding_limit() {
    let source = Source::from_text("test", net(PIPE_4, &["A", "B", "C"], &[place("p", "", 0)]));
    let mut options = ReadOptions::default();
    options.limits.unfolding = 4;
    assert!(read(&source, &options).is_ok());
    options.limits.unfolding = 3;
    assert_eq!(read(&source, &options).unwrap_err().code(), "unfolding-too-large");
}
