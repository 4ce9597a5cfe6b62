//! Woflan's `.tpn`.

use crate::{codes, model, reads_as, refusal, refused_at, silent};

#[test]
fn names_may_be_bare_and_keywords_have_any_case() {
    reads_as(
        "PLACE \"in\" INIT 2; -- place x;\ntrans #t# In \"in\",\"in\" OUT p.1; place p.1; trans \"a; b\" in out;",
        "in=2, p.1=0, #t#: in*2 -> p.1, a; b: ->",
    );
}

#[test]
fn a_label_may_end_in_the_kind_of_its_event() {
    let text = r#"trans a~"cut\ncomplete"; trans b~"cut\nstart"; trans c~"skip\n$invisible$"; trans "d\n$invisible$";"#;
    reads_as(text, r"cut: ->, cut\nstart: ->, skip: ->, d: ->");
    assert_eq!(silent(&model(text).net), ["skip", "d"]);
}

#[test]
fn what_is_left_out_or_added_is_noted() {
    assert_eq!(codes(&model("place p bound 2 init 1;").notes), "!bounds");
    assert_eq!(codes(&model("trans t in \"p\";").notes), "!undeclared-place");
    reads_as("trans t in \"p\" out \"p\";", "p=0, t: p -> p");
}

#[test]
fn faults_are_refused_at_their_spot() {
    for (line, code, column) in [
        ("trans t in p*2;", "dangling-arc", 12),
        ("place out;", "woflan-syntax", 7),
        ("trans t in p trans u;", "woflan-syntax", 14),
        ("trans t in p", "woflan-syntax", 13),
        ("trans \"t in p;\ntrans \"u\";", "woflan-syntax", 7),
        ("place q init x;", "bad-number", 14),
        ("place \"p\";", "duplicate-id", 8),
    ] {
        refused_at(&format!("place p;\n{line}"), code, (2, column));
    }
    assert_eq!(refusal("place,tokens\np,1").code(), "unknown-format");
}
