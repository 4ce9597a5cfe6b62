//! What the commands put into their pictures.

use crate::harness::{Desk, says};

/// The contents of the SVG's `<text>` elements of a class.
fn texts(svg: &str, class: &str) -> Vec<String> {
    let starts = svg.split("<text class=\"").filter(|rest| rest.starts_with(&format!("{class}\"")));
    starts.map(|rest| rest.split(['>', '<']).nth(1).unwrap().to_owned()).collect()
}

fn coloured() -> Desk {
    let desk = Desk::new();
    desk.copy_files("fixtures/coloured", "fixtures");
    desk
}

#[test]
fn a_coloured_net_is_drawn_folded_with_its_bindings_and_colours() {
    let desk = coloured();
    for (file, seat) in [("philosophers.cpn", "ph"), ("philosophers.pnml", "s")] {
        let check = format!("check fixtures/{file} --sequence 'Take({seat}3) Take({seat}1) Take({seat}2)' --svg -");
        let svg = desk.run(&check).exits(1).stdout;
        assert_eq!(texts(&svg, "name").len(), 5);
        assert_eq!(texts(&svg, "order")[..2], [format!("#1 ({seat}3)"), format!("#2 ({seat}1)")]);
        assert!(texts(&svg, "colours").contains(&format!("{seat}1, {seat}3")), "those who eat where δ stops");
        assert!(texts(&svg, "trouble").contains(&format!("fails at #3 ({seat}2)")));
        assert_eq!(texts(&desk.run(&format!("{check} --unfolded")).exits(1).stdout, "name").len(), 25);
    }
}

#[test]
fn invariants_are_marked_on_their_nodes() {
    let desk = Desk::new();
    desk.write("pair.net", "pl one (2)\ntr join one*2 -> two\ntr part two -> one*2\ntr look ->");
    let svg = desk.run("invariants pair.net --only p --svg -").exits(0).stdout;
    assert_eq!(texts(&svg, "tag"), ["Y1", "Y1×2"]);
    says(&svg, "P-invariant Y1: one + 2*two = 2");
    assert_eq!(texts(&desk.run("invariants pair.net --only t --svg -").exits(0).stdout, "tag").len(), 3);
}

#[test]
fn a_witness_is_drawn_with_the_marking_that_it_leads_to() {
    let desk = Desk::new();
    desk.write("drain.net", "pl full (7)\ntr pour full*7 -> spilt*9");
    for line in ["behaviour drain.net --only deadlock_free", "reach drain.net --target spilt=9"] {
        let dot = desk.run(&format!("{line} --dot -")).exits(0).stdout;
        assert!(dot.contains("spilt\\n9 ●") && dot.contains("where δ ends"), "{dot}");
    }
}

#[test]
fn a_picture_bears_the_name_of_its_file() {
    let desk = Desk::new();
    desk.write("plain.net", "tr t ->").write("named.net", "net Bakery\ntr t ->");
    says(&desk.run("info plain.net --html -").exits(0).stdout, "<title>plain.net</title>");
    says(&desk.run("convert named.net --to svg -o -").exits(0).stdout, "<title>named.net: Bakery</title>");
}

#[test]
fn a_file_that_is_named_like_another_kind_of_picture_is_refused() {
    let desk = Desk::new();
    for option in ["--svg x.png", "--svg x.PDF", "--dot x.svg", "--html x.svg"] {
        desk.error(&format!("info fixtures/fig1.pnml {option}"), "usage");
    }
    desk.error("convert fixtures/fig1.pnml --to svg -o x.png", "usage");
    assert!(!desk.path("x.png").exists());
    desk.run("info fixtures/fig1.pnml --svg x.xml --dot x.txt --html x").exits(0);
}
