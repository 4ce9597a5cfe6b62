//! The structure of CPN Tools models.

use crate::cpn_file::{arc, file, flat, ml, page, pipe, place, substitution, transition};
use crate::{load, marking, notes, refusal, rules, transition_names, try_load};

#[test]
fn a_net_of_plain_tokens_keeps_its_names_and_ids() {
    let parts = [
        place("Idle", "UNIT", "2`()").replace(">Idle<", ">Idle\n  worker<"),
        place("Key", "", "1"),
        transition("Start", &[("cond", "[]"), ("time", "@+"), ("code", "input (); output (); action ();")]),
        arc("Idle", "PtoT", "Start", "2"),
        arc("Key", "BOTHDIR", "Start", ""),
    ];
    let model = load(&flat("", &parts));
    assert_eq!(rules(&model.net), ["Start: 2 Idle worker + Key -> Key"]);
    assert_eq!(model.net.places().map(|place| model.net.node(place).id()).collect::<Vec<_>>(), ["Idle", "Key"]);
    assert_eq!(model.notes, []);
}

#[test]
fn guards_choose_the_bindings() {
    let names = |guard| transition_names(&load(&pipe("", "N", &[("cond", guard)], "m", "n")).net).join(" ");
    assert_eq!(names("[m > 1, n < m - 1]"), "T(2,0) T(3,0) T(3,1)");
    assert_eq!(names("n = m + 2"), "T(0,2) T(1,3)");
    assert_eq!(names("[3 div m = n, m <> 0]"), "T(1,3) T(2,1) T(3,1)");
    assert_eq!(names("[false]"), "");
}

#[test]
fn a_variable_of_an_infinite_set_is_bound_by_an_input_arc_or_an_equation() {
    let net = load(&pipe("", "U", &[("cond", "[j = 3 - i, i < 2]")], "1`Data(i)", "Data j")).net;
    assert_eq!(rules(&net), ["T(0,3): P(Data0) -> Q(Data3)", "T(1,2): P(Data1) -> Q(Data2)"]);
    assert!(refusal(&pipe("", "N", &[], "i", "j")).contains("the variable j has the infinite colour set INT"));
    // With no token to take, `i` could be anything.
    assert!(refusal(&pipe("", "N", &[], "0`i", "0")).starts_with("infinite-colours"));
}

#[test]
fn a_binding_that_needs_a_token_out_of_range_is_no_transition() {
    let model = load(&pipe("", "N", &[], "n + 2", "n"));
    assert_eq!(rules(&model.net), ["T(0): P(2) -> Q(0)", "T(1): P(3) -> Q(1)"]);
    assert_eq!(model.notes, []);
}

#[test]
fn an_output_out_of_range_is_a_warning_if_it_may_happen() {
    let text = pipe("", "N", &[], "n", "n + 1");
    let model = load(&text);
    assert_eq!(transition_names(&model.net), ["T(0)", "T(1)", "T(2)"]);
    assert_eq!(notes(&model), ["out-of-range!"]);
    assert_eq!(load(&text.replace("N.all()", "1`0")).notes, []);
}

#[test]
fn a_partial_function_is_refused_only_if_its_gap_may_be_met() {
    let text = pipe(&ml("fun next a = b | next b = c"), "E", &[], "x", "next x");
    assert_eq!(
        refusal(&text),
        "bad-inscription: cannot unfold the inscription \"next x\" of the arc from the transition \"T\" to the place \
         \"Q\" on the page \"Top\": no case matches c for x = c"
    );
    assert_eq!(transition_names(&load(&text.replace("E.all()", "a")).net), ["T(a)", "T(b)"]);
}

#[test]
fn time_decides_no_token_and_gets_a_warning() {
    let declarations = format!("<color><id>S</id><timed/><alias><id>I</id></alias></color>{}", ml("fun late v = v@+1"));
    for (labels, output) in [
        (&[("time", "@+ discrete(1, 9)")][..], "w 2"),
        (&[], "w 2 @+ 2 * round (exponential (1.0 / 3.0)) + 1"),
        (&[], "1`w(2)@5 +++ empty"),
        (&[], "late (w 2)"),
    ] {
        let model = load(&pipe(&declarations, "S", labels, "w 1", output));
        assert_eq!(rules(&model.net), ["T: P(w1) -> Q(w2)"]);
        assert_eq!(notes(&model)[0], "time!");
    }
}

#[test]
fn priorities_matter_only_if_they_differ() {
    let with =
        |a, b| notes(&load(&flat("", &[transition("A", &[("priority", a)]), transition("B", &[("priority", b)])])));
    assert_eq!(with("P_HIGH", ""), ["priorities!"]);
    assert!(with("P_HIGH", "P_HIGH").is_empty() && with("P_NORMAL", "").is_empty());
}

#[test]
fn a_code_segment_counts_as_far_as_it_decides_tokens() {
    let with = |code, output| pipe("", "N", &[("code", code), ("cond", "n < 2")], "n", output);
    let computed = load(&with("input (n); output (i, j); action (n + 1, 3);", "1`i ++ 1`j"));
    assert_eq!(rules(&computed.net), ["T(0,1,3): P(0) -> Q(1) + Q(3)", "T(1,2,3): P(1) -> Q(2) + Q(3)"]);
    assert_eq!(notes(&load(&with("input (n); action print \"hi\"", "n"))), ["code"]);
    assert_eq!(notes(&load(&with("output (i); action discrete (1, 9)", "n @+ i"))), ["time!", "unknown-times", "code"]);
    assert_eq!(
        notes(&load(&with("output (delay); action normal (5.0, 1.0)", "n @+ delay"))),
        ["time!", "unknown-times", "code"]
    );
    assert!(refusal(&with("output (m); action discrete (0, 3)", "m")).contains("the code segment"));
    assert!(refusal(&with("input (n); output (m); action n + 3", "m")).contains("outside its colour set"));
}

#[test]
fn an_inhibitor_needs_every_colour_absent_and_a_reset_is_refused() {
    let with = |kind| flat("", &[place("P", "I", ""), transition("T", &[]), arc("P", kind, "T", "x")]);
    assert_eq!(rules(&load(&with("Inhibitor")).net), ["T: -> unless P(w1) + P(w2)"]);
    assert!(refusal(&with("Reset")).starts_with("unsupported-arc"));
}

fn two_machines(fusion: &str) -> String {
    let top = [
        place("Raw", "UNIT", "3"),
        place("Half", "UNIT", ""),
        place("Oil", "UNIT", "5"),
        substitution("Saw", "Machine", "(In,Raw)(Out,Half)"),
        substitution("Drill", "Machine", "(In,Half)"),
        arc("Raw", "PtoT", "Saw", ""),
    ];
    let machine = [
        place("In", "UNIT", "9"),
        place("Out", "UNIT", "1"),
        place("Can", "UNIT", "5"),
        transition("Work", &[]),
        arc("In", "PtoT", "Work", ""),
        arc("Can", "PtoT", "Work", ""),
        arc("Out", "TtoP", "Work", ""),
    ];
    file("", &(page("Machine", &machine) + &page("Top", &top) + fusion))
}

#[test]
fn each_use_of_a_page_is_a_copy_whose_ports_are_their_sockets() {
    let net = load(&two_machines("")).net;
    assert_eq!(rules(&net), ["Saw.Work: Raw + Saw.Can -> Half", "Drill.Work: Half + Drill.Can -> Out"]);
    assert_eq!(marking(&net), "3 Raw + 5 Oil + 5 Saw.Can + Out + 5 Drill.Can");
    let copies: Vec<_> = net.transitions().map(|it| (net.node(it).id(), net.node(it).page())).collect();
    assert_eq!(copies, [("Work", 1), ("Work.2", 2)]);
}

#[test]
fn a_fusion_set_is_one_place_in_all_instances() {
    let text = two_machines("<fusion id='F' name='F'><fusion_elm idref='Can'/><fusion_elm idref='Oil'/></fusion>");
    let net = load(&text).net;
    assert_eq!(rules(&net), ["Saw.Work: Raw + Oil -> Half", "Drill.Work: Half + Oil -> Out"]);
    assert_eq!(marking(&net), "3 Raw + 5 Oil + Out");
    assert!(refusal(&text.replacen(">5<", ">6<", 1)).contains("another place of its fusion set"));
}

#[test]
fn a_broken_hierarchy_is_refused() {
    let text = two_machines("");
    assert!(refusal(&text.replace("(In,Half)", "(In,Gone)")).starts_with("bad-reference"));
    assert!(refusal(&text.replacen("subpage='Machine'", "subpage='Top'", 1)).starts_with("cyclic-reference"));
    assert!(refusal(&text.replacen(">UNIT<", ">BOOL<", 1)).contains("another colour set"));
    assert!(refusal(&text.replace("id='Can'", "id='Oil'")).starts_with("duplicate-id"));
    assert!(refusal(&text.replace("idref='Can'", "idref='Oil'")).starts_with("dangling-arc"));
}

#[test]
fn pages_that_double_at_each_level_are_refused_by_their_count() {
    let level = |n: u32| {
        let uses = ["l", "r"].map(|side| substitution(&format!("{side}{n}"), &format!("P{}", n + 1), ""));
        page(&format!("P{n}"), if n < 50 { &uses } else { &[] })
    };
    let refusal = refusal(&file("", &(0..=50).map(level).collect::<String>()));
    assert!(refusal.starts_with("unfolding-too-large") && refusal.contains(&(1u64 << 50).to_string()), "{refusal}");
}

#[test]
fn a_refusal_names_the_page_and_the_node_and_shows_no_markup() {
    let tagged = pipe("", "E", &[], "", "a");
    assert_eq!(
        refusal(&tagged),
        "bad-inscription: cannot unfold the arc from the place \"P\" to the transition \"T\" on the page \"Top\": \
         it has no inscription"
    );
    let excerpt = |text: &str| try_load(text).unwrap_err().location().unwrap().excerpt().to_owned();
    assert_eq!(excerpt(&tagged), "");
    let guarded = pipe("", "N", &[("cond", "n < oops")], "n", "n");
    assert!(refusal(&guarded).contains("the guard \"n < oops\" of the transition \"T\" on the page \"Top\""));
    assert_eq!(excerpt(&guarded), "n < oops");
    assert!(refusal(&flat("", &[place("Level", "DEPTH", "")])).contains("the place \"Level\" on the page \"Top\""));
}

#[test]
fn the_arcs_of_a_deleted_transition_are_left_out_and_a_damaged_id_is_refused() {
    let with = |place_id| flat("", &[place("P", "UNIT", ""), arc(place_id, "PtoT", "Gone", "")]);
    assert_eq!(notes(&load(&with("Lost"))), ["stray-arcs!"]);
    let mut parts = vec![place("P", "UNIT", ""), arc("P", "PtoT", "Gone", ""), arc("P", "TtoP", "Gone", "")];
    assert_eq!(notes(&load(&flat("", &parts))), ["stray-arcs!"]);
    parts.push(transition("Renamed", &[]));
    assert!(refusal(&flat("", &parts)).starts_with("dangling-arc"));
    assert_eq!(
        refusal(&with("P")),
        "dangling-arc: an arc at the place \"P\" leads to no transition of its page \"Top\""
    );
}

#[test]
fn a_variable_hides_a_later_value_only_in_transitions() {
    let net = load(&pipe(&ml("val x = b; fun other () = x"), "E", &[("cond", "x <> other ()")], "x", "x")).net;
    assert_eq!(transition_names(&net), ["T(a)", "T(c)"]);
}

#[test]
fn a_reference_is_read_only_if_nothing_can_change_it() {
    let with = |more: &str, code| {
        pipe(&format!("<globref><id>r</id><ml>2</ml></globref>{more}"), "N", &[("code", code)], "0", "!r + 1")
    };
    assert_eq!(rules(&load(&with("", "")).net), ["T: P(0) -> Q(3)"]);
    for text in
        [with("", "action r := 1"), with(&ml("val alias = r"), ""), with("<use><ml>\"more.sml\"</ml></use>", "")]
    {
        assert!(refusal(&text).ends_with("the value of a reference can change"));
    }
    assert_eq!(notes(&load(&flat("<use><ml>\"more.sml\"</ml></use>", &[]))), ["used-file!"]);
}
