//! TINA's `.net` and `.ndr`.

use lfs_formats::{ReadOptions, read};
use lfs_net::Point;

use crate::{codes, fixture, model, reads_as, refused_at};

#[test]
fn declarations_are_laid_over_each_other() {
    reads_as(
        "tr t p -> q\npl p (2K) t*3 -> t*2 u?-4 v?2\ntr t ->",
        "p=2000, q=0, t: p*3 -> p*3 q, u: p<4 ->, v: p*2 -> p*2",
    );
    reads_as("tr t p p->q pl q(1)", "p=0, q=1, t: p*2 -> q");
    reads_as("tr a a -> a", "a=0, a: a -> a");
}

#[test]
fn a_keyword_counts_only_at_the_start_of_a_line() {
    for word in ["pl", "tr", "net", "pr", "nt", "an", "lb", "load"] {
        reads_as(
            &format!("tr t a -> {word} q\npl {word} (1)"),
            &format!("a=0, {word}=1, q=0, t: a -> {}", sorted(word)),
        );
        reads_as(&format!("tr {word} : {word} {word} ->"), &format!("{word}=0, {word}: {word} ->"));
    }
    reads_as("an n0 1 {tr t}\npl p -> tr", "p=0, tr: p ->");
}

/// A word and `q`, as a description lists them.
fn sorted(word: &str) -> String {
    if word < "q" { format!("{word} q") } else { format!("q {word}") }
}

#[test]
fn a_read_arc_needs_only_what_the_input_arc_does_not_take() {
    reads_as("tr t p*2 p?5 p?3 ->", "p=0, t: p*5 -> p*3");
    reads_as("tr t p?1 p*2 ->", "p=0, t: p*2 ->");
}

#[test]
fn braces_hold_any_name_and_labels_become_names() {
    let net =
        model("# tr x\nnet {my net}\nlb {tr} early\ntr {a \\{b\\} \\\\ #} {tr} ->\nnt n 1 {tr y}\npl p' : {x y}").net;
    assert_eq!(net.name(), Some("my net"));
    assert_eq!(crate::describe(&net), r"early=0, x y=0, a {b} \ #: early ->");
    assert_eq!(net.places().map(|place| net.node(place).id()).collect::<Vec<_>>(), ["tr", "p'"]);
}

#[test]
fn what_is_left_out_or_guessed_is_noted() {
    for (text, notes) in [
        ("tr t [0,w[ ->", ""),
        ("tr t ]0,w[ ->", "!time"),
        ("tr t [0,3] ->", "!time"),
        ("pr a b > c", "!priorities"),
        ("tr t -> p\nq", "!continued-line"),
        ("tr t -> pl q # no arcs", "keyword-as-name"),
        ("tr t -> q pl q (1)", "!shared-line"),
        ("pl p (1)\npl p (2)", "!repeated-marking"),
        ("t 0 0 a 0 w n\nt 0 0 b 0 w n\ne a b 1 n", "!priorities"),
        ("t 0 0 a c -1 w n {} n", "!time durations"),
    ] {
        assert_eq!(codes(&model(text).notes), notes, "{text}");
    }
}

#[test]
fn ndr_forms_differ_in_their_number_of_fields() {
    let text = "p 1.0 2.0 p 2K w s s\r\np 0 0 {a b} 0 n\r\nt 0 0 t w 0 w w w w\r\na 0 0 n0 1 {two\r\nlines}\r\n\
        e p t 1 n\r\ne p 0.1 5 t 0.2 5 2 n\r\ne {a b} t ?-3 n\r\ne {a b} t ?2 n\r\nh name large #ffffff\r\n";
    reads_as(text, "s=2000, a b=0, w: a b*2 s*3 a b<3 -> a b*2");
}

#[test]
fn a_curve_bends_at_its_handles() {
    let net = read(&fixture("tina.ndr"), &ReadOptions::default()).unwrap().net;
    assert_eq!(net.arcs().flat_map(|arc| net.bends(arc)).collect::<Vec<_>>(), [&Point { x: 330.0, y: 180.0 }]);
}

#[test]
fn faults_are_refused_at_their_spot() {
    let nodes = "p 0 0 p 0 n\nt 0 0 t 0 w n\n";
    for (text, code, spot) in [
        ("tr t p!1 ->", "unsupported-arc", (1, 7)),
        ("tr t p -> q\nload other.net", "unsupported-script", (2, 1)),
        ("tr t p\ntr u", "tina-syntax", (2, 1)),
        ("pl p (1) tr t p -> q", "ambiguous-keyword", (1, 10)),
        ("tr t -> p#1 q", "tina-syntax", (1, 10)),
        ("tr t :\ntr u p -> q", "tina-syntax", (2, 1)),
        ("tr t -> p\nan a b", "tina-syntax", (2, 6)),
        ("tr t -> p?1", "tina-syntax", (1, 9)),
        ("tr t p? ->", "bad-number", (1, 9)),
        ("tr {t ->\ntr {u} ->", "tina-syntax", (1, 4)),
        ("pl p (1.5)", "bad-number", (1, 7)),
        ("pl p (19E)", "number-too-large", (1, 7)),
        ("pl p (18E)\rpl p (18E)", "number-too-large", (2, 7)),
        (&format!("{nodes}e p t !-1 n"), "unsupported-arc", (3, 7)),
        (&format!("{nodes}e p t 1,5 n"), "tina-syntax", (3, 8)),
        (&format!("{nodes}e p u 1 n"), "dangling-arc", (3, 1)),
        (&format!("{nodes}e p p 1 n"), "bad-arc", (3, 1)),
        (&format!("{nodes}e p t 1"), "tina-syntax", (3, 1)),
        (&format!("{nodes}p 0 0 p 0 n"), "duplicate-id", (3, 1)),
        (&format!("{nodes}p 0 0 t 0 n\ne t t 1 n"), "ambiguous-arc", (4, 1)),
    ] {
        refused_at(text, code, spot);
    }
}
