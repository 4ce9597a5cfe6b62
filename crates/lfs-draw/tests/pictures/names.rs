//! Users' text stays text.

use lfs_draw::{Annotation, Outcome, Picture, Verdict};
use lfs_net::{Net, NetBuilder, Node};

use crate::support::{Element, dot, firing};

const NAMES: [&str; 7] = ["</script><b>", "a\"b\\", "&lt;", "機械 قطعة", "\\N", "{{script}}", "<!--]]>"];

fn named(names: &[&str]) -> (Net, Annotation) {
    let mut builder = NetBuilder::new();
    for name in names {
        builder.add_place(Node::new(name), 0);
    }
    let mut annotation = Annotation::default();
    annotation.title = Some(names.concat());
    annotation.verdict = Some(Verdict::new(Outcome::Unknown, names.concat()));
    annotation.classes = vec![names.concat()];
    annotation.notes = vec![names.concat()];
    (builder.build().unwrap(), annotation)
}

#[test]
fn svg_shows_names_literally() {
    let (net, annotation) = named(&NAMES);
    let svg = Element::svg(&net, &annotation);
    for name in NAMES {
        assert!(svg.all().iter().any(|it| it.get("class") == "name" && it.text == name), "{name}");
    }
    assert_eq!(svg.children[0].text, NAMES.concat());
}

#[test]
fn dot_escapes_what_graphviz_would_read() {
    let (net, annotation) = named(&NAMES);
    let dot = dot(&net, &annotation);
    for label in [r#""</script><b>""#, r#""a\"b\\""#, r#""&amp;lt;""#, r#""機械 قطعة""#, r#""\\N""#] {
        assert!(dot.contains(&format!("label={label}")), "{label}");
    }
}

#[test]
fn dot_escapes_names_in_its_html_labels_too() {
    let mut builder = NetBuilder::new();
    let annotation = firing(NAMES.iter().map(|name| builder.add_transition(Node::new(name))).collect());
    let dot = dot(&builder.build().unwrap(), &annotation);
    for cell in ["&lt;/script&gt;&lt;b&gt;", r"a&quot;b\\", "&amp;lt;", r"\\N"] {
        assert!(dot.contains(&format!("<td>{cell}</td>")), "{cell}");
    }
}

#[test]
fn no_name_opens_or_closes_an_element_of_the_page() {
    let (net, annotation) = named(&NAMES);
    let page = Picture::new(&net, &annotation).html();
    assert_eq!(["<script", "</script", "<b>", "<!--"].map(|markup| page.matches(markup).count()), [2, 2, 0, 0]);
    assert_eq!(page.matches("class Replay").count(), 1, "a name was taken for a slot");
}

#[test]
fn control_characters_and_endless_names_do_no_harm() {
    let endless = "long ".repeat(100_000);
    let (net, annotation) = named(&["nul\0bell\x07", &endless]);
    let svg = Element::svg(&net, &annotation);
    assert!(svg.node("nul␀bell␇").is_some());
    assert!(svg.numbers("width")[0] < 1000.0 && svg.numbers("height")[0] < 1500.0);
}
