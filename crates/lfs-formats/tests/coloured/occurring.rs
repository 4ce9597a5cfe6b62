//! CPN Tools models over infinite colour sets, unfolded over the colours that can occur.

use std::collections::BTreeSet;

use fastrand::Rng;
use lfs_formats::{Format, Source, write};
use lfs_net::{Net, Sequence, replay};

use crate::cpn_file::{arc, flat, ml, place, transition};
use crate::{load, marking, notes, refusal, rules, tokens, transition_names};

const SETS: &str = "
    <color><id>L</id><list><id>INT</id></list></color>
    <color><id>PACKET</id><product><id>INT</id><id>STRING</id></product></color>
    <color><id>JOB</id><record>
        <recordfield><id>no</id><id>INT</id></recordfield><recordfield><id>todo</id><id>L</id></recordfield>
    </record></color>
    <color><id>MAIL</id><union>
        <unionfield><id>Text</id><type><id>STRING</id></type></unionfield><unionfield><id>Stop</id></unionfield>
    </union></color>
    <var><type><id>L</id></type><id>l</id></var>
    <var><type><id>STRING</id></type><id>s</id><id>t</id></var>";

/// Places as (name, set, marking), and transitions as `name [guard]: place<input; place>output; place!`.
fn model(declarations: &str, places: &[(&str, &str, &str)], transitions: &[&str]) -> String {
    let mut parts: Vec<_> = places.iter().map(|(name, set, marking)| place(name, set, marking)).collect();
    for text in transitions {
        let (head, arcs) = text.split_once(": ").unwrap();
        let (name, guard) = head.split_once(' ').unwrap_or((head, ""));
        parts.push(transition(name, &[("cond", guard)]));
        for text in arcs.split("; ") {
            let (place, rest) = text.split_at(text.find(['<', '>', '!']).unwrap());
            let kind = ["PtoT", "TtoP", "Inhibitor"]["<>!".find(&rest[..1]).unwrap()];
            parts.push(arc(place, kind, name, &rest[1..]));
        }
    }
    flat(&format!("{SETS}{declarations}"), &parts)
}

fn place_names(net: &Net) -> Vec<&str> {
    net.places().map(|place| net.node(place).label()).collect()
}

#[test]
fn only_the_colours_that_occur_are_unfolded_and_the_model_says_so() {
    let model = load(&model("", &[("A", "INT", "1`1 ++ 2`7"), ("B", "INT", "")], &["T: A<i; B>i * 10"]));
    assert_eq!(rules(&model.net), ["T(1): A(1) -> B(10)", "T(7): A(7) -> B(70)"]);
    assert_eq!(marking(&model.net), "A(1) + 2 A(7)");
    assert!(model.one_marking_only);
    assert_eq!(notes(&model), ["one-marking!"]);
    assert!(!load(&flat("", &[place("A", "N", "1")])).one_marking_only);
}

#[test]
fn a_node_that_never_takes_part_stays() {
    let net = load(&model("", &[("A", "INT", "1"), ("B", "STRING", "")], &["T [i > 1]: A<i; B>\"x\""])).net;
    assert_eq!(place_names(&net), ["A(1)", "B", "T(never)"]);
    assert_eq!(rules(&net), ["T: T(never) ->"]);
}

#[test]
fn patterns_on_input_arcs_and_in_guards_bind_variables() {
    for (set, tokens, rule, expected) in [
        ("L", "1`[] ++ 1`[1] ++ 1`[2, 3]", "T: A<i :: l", "T(1,[]) T(2,[3])"),
        ("L", "1`[1] ++ 1`[2, 3] ++ 1`[4, 5, 6]", "T: A<1`[i, j]", "T(2,3)"),
        ("L", "1`[] ++ 1`[4, 5]", "T [[i, j] = l]: A<l", "T(4,5,[4,5])"),
        ("L", "1`[] ++ 1`[4, 5]", "T [i = hd l, l <> []]: A<l", "T(4,[4,5])"),
        ("INT", "1`1 ++ 1`2", "T [i < j]: A<[i, j]", "T(1,2)"),
        ("INT", "1`1 ++ 1`2 ++ 1`4", "T: A<1`i ++ 1`(i + 1)", "T(1)"),
        ("INT", "1`1 ++ 1`9", "T: A<n", "T(1)"),
        ("INT", "2`1", "T: A<two`i", "T(1)"),
        ("INT", "7", "T [(j, s) = (i div 2, \"x\")]: A<i", "T(7,3,\"x\")"),
        ("PACKET", "1`(1, \"a\") ++ 1`(2, \"b\")", "T: A<(2, s)", "T(\"b\")"),
        ("JOB", "1`{no = 1, todo = [5]} ++ 1`{no = 2, todo = []}", "T: A<{todo = j :: l, no = i}", "T(1,5,[])"),
        ("MAIL", "1`Stop ++ 1`Text \"hi\"", "T: A<Text s", "T(\"hi\")"),
    ] {
        let text = model(&ml("val two = 2"), &[("A", set, tokens)], &[rule]);
        assert_eq!(transition_names(&load(&text).net).join(" "), expected, "{rule}");
    }
}

#[test]
fn a_queue_is_bounded_by_the_tokens_that_feed_it() {
    let places = [("Out", "INT", "1`1 ++ 1`2"), ("Line", "L", "[]")];
    let net =
        load(&model("", &places, &["Join: Out<i; Line<l; Line>l ^^ [i]", "Serve: Line<i :: l; Line>l; Out>i"])).net;
    let lines = ["Line([])", "Line([1])", "Line([1,2])", "Line([2])", "Line([2,1])"];
    assert_eq!(place_names(&net)[2..], lines);
    assert_eq!(steps(&net).len(), 8);
}

#[test]
fn tokens_may_pile_up_while_their_colours_stay_few() {
    // A sender repeats its packet for ever. Only the receiver's counter keeps the text from growing.
    let places = [
        ("Send", "PACKET", "1`(1, \"a\") ++ 1`(2, \"b\")"),
        ("Next", "INT", "1"),
        ("Wire", "PACKET", ""),
        ("Acks", "INT", ""),
        ("Wanted", "INT", "1"),
        ("Text", "STRING", "\"\""),
    ];
    let transitions = [
        "Post: Send<(i, s); Send>(i, s); Next<i; Next>i; Wire>(i, s)",
        "Get: Wire<(i, s); Wanted<j; Text<t; Wanted>if i = j then j + 1 else j; Text>if i = j then t ^ s else t; Acks>j",
        "Ack: Acks<i; Next<j; Next>i",
    ];
    let net = load(&model("", &places, &transitions)).net;
    let texts: Vec<_> = place_names(&net).into_iter().filter(|name| name.starts_with("Text")).collect();
    assert_eq!(texts, ["Text(\"\")", "Text(\"a\")", "Text(\"ab\")"]);
}

#[test]
fn an_inhibitor_can_be_what_stops_a_counter() {
    let text = model("", &[("A", "INT", "0"), ("Done", "INT", "")], &["T: A<i; A>i + 1; Done>i; Done!"]);
    assert_eq!(rules(&load(&text).net), ["T(0): A(0) -> A(1) + Done(0) unless Done(0)"]);
    let once = ["Give: Key>(); Key!; Used!", "T: Key<(); A<i; A>i + 1; Used>()"];
    let net = load(&model("", &[("A", "INT", "0"), ("Key", "UNIT", ""), ("Used", "UNIT", "")], &once)).net;
    assert_eq!(transition_names(&net), ["Give", "T(0)"]);
}

#[test]
fn growth_without_end_is_refused_at_the_arc_that_makes_it() {
    for (set, start, variable, next) in [
        ("INT", "0", "i", "i + 1"),
        ("INT", "1", "i", "2 * i"),
        ("STRING", "\"a\"", "s", "s ^ \"a\""),
        ("STRING", "\"a\"", "s", "s ^ s"),
        ("L", "[]", "l", "length l :: l"),
    ] {
        let places = [("A", set, start), ("B", set, ""), ("Log", set, "")];
        let grow = format!("Grow: A<{variable}; B>{next}");
        let pass = format!("Pass: B<{variable}; Log>{variable}; A>{variable}");
        let refusal = refusal(&model("", &places, &[&pass, &grow]));
        let expected = format!(
            "infinite-colours: cannot unfold the inscription \"{next}\" of the arc from the transition \"Grow\" to the \
             place \"B\" on the page \"Top\": the colours on that place keep growing"
        );
        assert!(refusal.starts_with(&expected), "{refusal}");
    }
}

#[test]
fn a_fault_counts_only_in_a_binding_that_is_enabled() {
    let with = |marking| model("", &[("A", "INT", marking), ("B", "INT", "")], &["T: A<2`i; B>6 div i"]);
    assert_eq!(rules(&load(&with("1`0 ++ 2`3")).net), ["T(3): 2 A(3) -> B(2)"]);
    assert!(refusal(&with("2`0")).ends_with("division by zero for i = 0"));

    let out_of_range = load(&model("", &[("A", "INT", "1`1 ++ 1`9"), ("B", "N", "")], &["T: A<i; B>i"]));
    assert_eq!(transition_names(&out_of_range.net), ["T(1)"]);
    assert_eq!(notes(&out_of_range), ["one-marking!", "out-of-range!"]);
    assert!(refusal(&model("", &[("A", "INT", "1")], &["T: A<s"])).contains("1 is not of the type STRING"));
    assert!(refusal(&model("", &[("A", "INT", "")], &["T: A>j"])).contains("neither an input arc nor an equation"));
}

#[test]
fn a_finite_set_that_is_too_large_is_unfolded_as_far_as_it_is_used() {
    let wide = "<color><id>W</id><int><with><ml>0</ml><ml>1000000000</ml></with></int></color>";
    let with = |guard| model(wide, &[("A", "W", "0")], &[&format!("T {guard}: A<i; A>i + 1")]);
    assert_eq!(place_names(&load(&with("[i < 2]")).net), ["A(0)", "A(1)", "A(2)"]);
    assert!(refusal(&with("[]")).ends_with("at least 1000000001 places and transitions, and the limit is 1000"));
    let counter = model("", &[("A", "INT", "0")], &["T [i < 600]: A<i; A>i + 1"]);
    assert!(refusal(&counter).ends_with("has 1201 places and transitions, and the limit is 1000"));
}

#[test]
fn the_type_of_an_inscription_tells_whether_an_empty_list_is_a_token() {
    let declarations = ml("fun singles [] = [] | singles (k :: rest) = [k] :: singles rest");
    for (inscription, output) in [
        ("l", "B([])"),
        ("filter (fn k => k > 0) l", "B([])"),
        ("if null l then empty else l", "B([])"),
        ("if null l then [] else 1`l", ""),
        ("map (fn k => [k]) l", ""),
        ("singles l", ""),
        ("filter (not o null) (1`l)", ""),
    ] {
        let text = model(&declarations, &[("A", "L", "[]"), ("B", "L", "")], &[&format!("T: A<l; B>{inscription}")]);
        assert_eq!(rules(&load(&text).net), [format!("T([]): A([]) -> {output}").trim()], "{inscription}");
    }
}

#[test]
fn every_written_file_remembers_that_it_holds_for_one_marking() {
    let net = load(&model("", &[("A", "INT", "1"), ("B", "INT", "")], &["T: A<i; B>i"])).net;
    for &format in Format::ALL {
        let mut written = write(&net, None, format).unwrap();
        assert!(!load(&written.text).one_marking_only);
        written.mark_one_marking_only(format);
        let again = lfs_formats::read(&Source::from_text("again", &written.text), &Default::default()).unwrap();
        assert!(again.one_marking_only && again.net.size() == net.size(), "{format}");
        assert_eq!(again.notes[0].code, "one-marking");
    }
}

/// Each marking within three firings of the start, with each transition that it enables, by their names.
fn steps(net: &Net) -> BTreeSet<(String, String)> {
    let (mut found, mut level) = (BTreeSet::new(), vec![net.initial_marking().clone()]);
    for _ in 0..4 {
        for marking in std::mem::take(&mut level) {
            let shown = tokens(net, net.places().map(|place| (place, marking[place])));
            for transition in net.transitions() {
                if let Ok(next) = replay(net, &marking, &Sequence::from_iter([transition]))
                    && found.insert((shown.clone(), net.node(transition).label().to_owned()))
                {
                    level.push(next);
                }
            }
        }
    }
    found
}

/// A net over 0..3 is unfolded whole, and again with a place that forces the other way. In half of them that place
/// is a counter which only the exploration finds to be bounded.
#[test]
fn random_nets_behave_as_their_whole_unfoldings() {
    let mut rng = Rng::with_seed(3);
    let mut busy = 0;
    for round in 0..60 {
        let pick = |rng: &mut Rng, choices: &[&str]| rng.choice(choices).unwrap().to_string();
        let markings = [(); 3].map(|()| pick(&mut rng, &["", "0", "1`1 ++ 1`2", "2`3", "N.all()"]));
        let mut transitions = Vec::new();
        for name in ["S", "T", "V"] {
            let mut arcs = vec![pick(&mut rng, &["A<m", "B<m", "C<m", "A<2`m", "B<1`m ++ 1`n", "C<(m + 1) mod 4"])];
            for _ in 0..rng.usize(1..4) {
                let ends = ["<n", "<1", "!", ">m", ">n", ">(m + n) mod 4", ">m + 1", ">if m > 1 then 2`0 else empty"];
                arcs.push(pick(&mut rng, &["A", "B", "C"]) + &pick(&mut rng, &ends));
            }
            let guard = pick(&mut rng, &["[]", "[]", "[m < n]", "[n = 3 - m]", "[m <> 2]"]);
            transitions.push(format!("{name} {guard}: {}", arcs.join("; ")));
        }
        transitions.extend((round % 2 == 1).then(|| "Count: Fuel<(); K<i; K>i + 1".to_owned()));
        let transitions: Vec<_> = transitions.iter().map(String::as_str).collect();
        let [whole, part] = ["N", "INT"].map(|set| {
            let [a, b, c] = markings.each_ref().map(String::as_str);
            let places = [("A", "N", a), ("B", "N", b), ("C", "N", c), ("Fuel", "UNIT", "1"), ("K", set, "0")];
            load(&model("", &places, &transitions))
        });
        assert!(!whole.one_marking_only && part.one_marking_only);
        let expected = steps(&whole.net);
        assert_eq!(steps(&part.net), expected, "{markings:?} {transitions:?}");
        busy += usize::from(expected.len() > 10);
    }
    assert!(busy > 15, "{busy}");
}
