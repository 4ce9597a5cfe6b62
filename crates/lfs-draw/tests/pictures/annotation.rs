//! δ, X and what stands in their way.

use lfs_draw::Annotation;
use lfs_net::{ArcKind, Counts, NetBuilder, Node, Sequence};

use crate::support::{Element, dot, firing, p, ring, t};

#[test]
fn a_bare_net_has_no_counts_and_no_trouble() {
    let svg = Element::svg(&ring(2).build().unwrap(), &Annotation::default());
    assert_eq!((svg.look("step0"), svg.look("place1")), ("transition plain", "place plain"));
    assert!(svg.notes("step0").is_empty());
    assert_eq!(svg.arcs().len(), 4);
}

#[test]
fn an_empty_net_is_a_picture_too() {
    let net = NetBuilder::new().build().unwrap();
    assert!(Element::svg(&net, &Annotation::default()).numbers("width")[0] > 0.0);
    assert!(dot(&net, &Annotation::default()).starts_with("digraph"));
}

#[test]
fn vast_repeats_give_exact_positions_and_counts() {
    let net = ring(2).build().unwrap();
    let annotation = firing(Sequence::from_iter([t(0), t(1)]).repeated(u64::MAX));
    let (positions, count) = ("#2 … #36,893,488,147,419,103,230", "×18,446,744,073,709,551,615");
    assert_eq!(Element::svg(&net, &annotation).notes("step1"), [positions, count]);
    let dot = dot(&net, &annotation);
    assert!(dot.contains(&format!("<b>{positions}</b></font></td></tr><tr><td>step1</td></tr><tr><td>{count}")));
}

#[test]
fn a_silent_transition_is_a_bar_and_namesakes_show_their_ids() {
    let mut builder = NetBuilder::new();
    let nodes = [Node::new("skip").silent(true), Node::new("a").named("check"), Node::new("b").named("check")];
    let annotation = firing(nodes.into_iter().map(|node| builder.add_transition(node)).collect());
    let net = builder.build().unwrap();
    let svg = Element::svg(&net, &annotation);
    assert_eq!(svg.look("skip"), "transition silent used");
    assert_eq!(svg.notes("check"), ["id a", "#2"]);
    let dot = dot(&net, &annotation);
    assert!(dot.contains("δ = skip, a, b") && dot.matches("fillcolor=\"black\"").count() == 1);
}

#[test]
fn a_failing_step_shows_all_that_is_in_its_way_and_nothing_else() {
    let mut builder = NetBuilder::new();
    let [stock, alarm, shelf, spare] = [("stock", 7), ("alarm", 0), ("shelf", 0), ("spare", 0)]
        .map(|(name, tokens)| builder.add_place(Node::new(name), tokens));
    let [make, later] = ["make", "later"].map(|name| builder.add_transition(Node::new(name)));
    builder.set_capacity(shelf, Some(2));
    builder.add_arc(ArcKind::Input, stock, make, 3);
    builder.add_arc(ArcKind::Inhibitor, alarm, make, 2);
    builder.add_arc(ArcKind::Output, alarm, make, 1);
    builder.add_arc(ArcKind::Output, shelf, make, 1);
    builder.add_arc(ArcKind::Input, spare, later, 1);
    let mut sequence = Sequence::from_iter([make]).repeated(1000);
    sequence.push(later);
    let svg = Element::svg(&builder.build().unwrap(), &firing(sequence));

    assert_eq!(svg.notes("make"), ["#1 #2", "fails at #3"]);
    assert_eq!(svg.notes("stock"), ["has 1, needs 3"]);
    assert_eq!(svg.notes("alarm"), ["has 2, must be under 2"]);
    assert_eq!(svg.notes("shelf"), ["capacity 2", "no room for 3 tokens"]);
    assert_eq!(
        ["make", "stock", "spare"].map(|name| svg.look(name)),
        ["transition starved", "place blocking", "place plain"]
    );
    assert_eq!(svg.arcs().iter().filter(|arc| arc.get("class") == "arc blocking").count(), 3);
}

#[test]
fn a_no_marks_the_reason_and_what_is_left_of_x() {
    let net = ring(3).build().unwrap();
    let mut annotation = firing(Sequence::from_iter([t(0)]));
    annotation.counts = Some(Counts::from(vec![2, 0, 1]));
    annotation.reason = vec![p(2)];
    let svg = Element::svg(&net, &annotation);

    assert_eq!(svg.notes("step0"), ["#1", "fired 1 of 2"]);
    let looks = ["step1", "step2", "place0", "place2"].map(|name| svg.look(name));
    assert_eq!(looks, ["transition idle", "transition starved", "place plain", "place reason"]);
    let tokens = |name| svg.node(name).unwrap().all().into_iter().find(|it| it.tag == "use").unwrap().get("href");
    assert_eq!([tokens("place0"), tokens("place1")], ["#dots0", "#dots1"], "the marking is the one where δ stops");

    let dot = dot(&net, &annotation);
    let line = |id: &str| dot.lines().find(|line| line.trim_start().starts_with(&format!("{id} ["))).unwrap();
    assert!(line("p2").contains("peripheries") && line("t2").contains("dashed") && line("t1").contains("dotted"));
    assert!(dot.contains("double ring: these places alone make X impossible"));
}
