//! LoLA's format.

use crate::{codes, model, reads_as, refused_at};

#[test]
fn a_name_is_whatever_has_no_sign_in_it() {
    reads_as(
        "PLACE a.<1|x>,7,VAR;MARKING 7,7:2;TRANSITION 7 CONSUME a.<1|x>,7:0;PRODUCE VAR:2,VAR;",
        "a.<1|x>=0, 7=3, VAR=0, 7: a.<1|x> -> VAR*3",
    );
    reads_as("PLACE p; MARKING; TRANSITION t CONSUME; PRODUCE;", "p=0, t: ->");
}

#[test]
fn comments_hide_what_they_hold() {
    for comment in ["/* q, {\n*/", "{ q,\n r, }", "{ {q}, r, }\n", "{ q, } r, }\n", "{q} {r}\n"] {
        reads_as(&format!("{comment} PLACE {comment} p; MARKING;"), "p=0");
    }
}

#[test]
fn safe_is_no_capacity_and_the_question_is_passed_over() {
    let text = "PLACE SAFE: p; SAFE 3: q; r; MARKING p; TRANSITION t WEAK FAIR CONSUME; PRODUCE p; FORMULA (p > 1)";
    reads_as(text, "p=1, q=0, r=0, t: -> p");
    assert_eq!(codes(&model(text).notes), "bounds fairness");
}

#[test]
fn faults_are_refused_at_their_spot() {
    for (rest, code, column) in [
        ("q; MARKING; TRANSITION t CONSUME p;", "lola-syntax", 36),
        ("q r; MARKING;", "lola-syntax", 3),
        ("SAFE; MARKING;", "lola-syntax", 1),
        ("q {a}, r {b}; MARKING;", "lola-syntax", 3),
        ("q; /* MARKING;", "lola-syntax", 4),
        ("p; MARKING;", "duplicate-id", 1),
        ("q; MARKING r;", "unknown-node", 12),
        ("q; MARKING q: -1;", "bad-number", 15),
        ("q; MARKING; TRANSITION t CONSUME r; PRODUCE;", "dangling-arc", 34),
        ("q; MARKING; transition t", "lola-syntax", 13),
        ("q; MARKING; FORMULA x TRANSITION t CONSUME", "lola-syntax", 36),
        ("q: dice; MARKING;", "unsupported-colours", 2),
        ("q; MARKING; TRANSITION t VAR x", "unsupported-colours", 26),
    ] {
        refused_at(&format!("PLACE p,\n{rest}"), code, (2, column));
    }
    refused_at("SORT dice = [1,6];", "unsupported-colours", (1, 1));
}
