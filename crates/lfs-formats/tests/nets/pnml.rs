//! What all dialects of PNML have in common.

use lfs_formats::{ReadOptions, Source, read};
use lfs_net::Point;

use crate::{codes, describe, fixture, model, page, reads_as, refusal};

/// A page with the place `p`, the transition `t`, and `arcs`.
fn joined(arcs: &str) -> String {
    page(&format!("<place id='p'/><transition id='t'/>{arcs}"))
}

fn marked(label: &str) -> String {
    page(&format!("<place id='p'>{label}</place>"))
}

/// Each way to give an arc a kind, with `KIND` for the word.
const KIND_SPELLINGS: [&str; 5] = [
    " type='KIND'>",
    "><type value='KIND'/>",
    "><type><text>KIND</text></type>",
    "><type>KIND</type>",
    "><arctype><text>KIND</text></arctype>",
];

#[test]
fn every_kind_of_arc_is_known_in_every_spelling() {
    for spelling in KIND_SPELLINGS {
        let arc = |kind: &str| {
            let opening = spelling.replace("KIND", kind);
            joined(&format!("<arc source='p' target='t'{opening}<inscription><text>2</text></inscription></arc>"))
        };
        reads_as(&arc("normal"), "p=0, t: p*2 ->");
        for kind in ["inhibitor", "tapnInhibitor", "INHIBITOR"] {
            reads_as(&arc(kind), "p=0, t: p<2 ->");
        }
        for kind in ["test", "read", "both"] {
            reads_as(&arc(kind), "p=0, t: p*2 -> p*2");
        }
        for kind in ["reset", "stopwatch", "stopwatch-inhibitor", "sideways"] {
            assert_eq!(refusal(&arc(kind)).code(), "unsupported-arc", "{kind} as {spelling}");
        }
    }
}

#[test]
fn an_inhibitor_may_be_drawn_towards_its_place() {
    reads_as(&joined("<arc source='t' target='p' type='inhibitor'/>"), "p=0, t: p<1 ->");
}

#[test]
fn parallel_arcs_add_up_also_through_references() {
    let arcs = "<arc source='p' target='t'/><referencePlace id='r' ref='p'/><referenceTransition id='s' ref='t'/>
        <arc source='r' target='s'><inscription><text>2</text></inscription></arc>";
    reads_as(&joined(arcs), "p=0, t: p*3 ->");
}

#[test]
fn a_number_is_found_wherever_a_label_holds_it() {
    for content in [
        "<text>3</text>",
        "<value> 3 </value>",
        "3",
        "<text>+3</text>",
        "<text>3.0</text>",
        "<text>&#51;</text>",
        "<text><![CDATA[3]]></text>",
        "<text/><value>3</value>",
        "<text>Default,3</text>",
        "<toolspecific tool='x'><text>9</text></toolspecific><text>3</text>",
        "<token><value>1</value></token><token><value>2</value></token>",
    ] {
        reads_as(&marked(&format!("<initialMarking>{content}</initialMarking>")), "p=3");
    }
    reads_as(&marked("<initialMarking><text>18446744073709551615</text></initialMarking>"), "p=18446744073709551615");
    reads_as(&marked("<initialMarking>2</initialMarking><marking>2</marking>"), "p=2");
    reads_as(&marked("<initialMarking><graphics/><text/></initialMarking>"), "p=0");
}

#[test]
fn what_is_no_plain_number_is_never_read_as_one() {
    for text in ["-1", "1.5", "1.000", "1,000", "1 000", "1e3", "three", "<b>3</b>"] {
        assert_eq!(
            refusal(&marked(&format!("<initialMarking><text>{text}</text></initialMarking>"))).code(),
            "bad-number",
            "{text}"
        );
    }
    assert_eq!(refusal(&marked("<initialMarking><multiset/></initialMarking>")).code(), "bad-number");
    assert_eq!(refusal(&marked("<initialMarking>18446744073709551616</initialMarking>")).code(), "number-too-large");
    assert_eq!(refusal(&marked(&"<initialMarking>1</initialMarking>".repeat(2))).code(), "duplicate-label");
}

#[test]
fn a_capacity_holds_in_any_dialect() {
    reads_as(&marked("<capacity><text>2</text></capacity>"), "p=0/2");
    reads_as(&page("<place id='p' capacity='2'/>"), "p=0/2");
}

#[test]
fn names_keep_their_references_and_prefixes_do_not_matter() {
    let text = "<x:pnml xmlns:x='urn:x'><x:net><x:place id='a&amp;b'><x:name><x:text> R &amp; &#x44; &lt;1&gt; </x:text></x:name>
        </x:place></x:net></x:pnml>";
    let net = model(text).net;
    let node = net.node(net.places().next().unwrap());
    assert_eq!((node.id(), node.name()), ("a&b", Some("R & D <1>")));
}

#[test]
fn pages_and_corners_are_kept() {
    let net = read(&fixture("pages.pnml"), &ReadOptions::default()).unwrap().net;
    assert_eq!(net.places().map(|place| net.node(place).page()).collect::<Vec<_>>(), [0, 0, 0, 1]);

    let corners = "<graphics><position x='1' y='2'/><position x='3,5' y='4'/></graphics>";
    let net = model(&joined(&format!("<arc source='p' target='t' type='test'>{corners}</arc>"))).net;
    let (first, second) = (Point { x: 1.0, y: 2.0 }, Point { x: 3.5, y: 4.0 });
    assert_eq!(net.arcs().map(|arc| net.bends(arc)).collect::<Vec<_>>(), [[first, second], [second, first]]);
}

#[test]
fn a_long_chain_of_references_needs_no_stack() {
    let chain: String = (0..50_000).map(|n| format!("<referencePlace id='r{n}' ref='r{}'/>", n + 1)).collect();
    reads_as(
        &page(&format!("{chain}<place id='r50000'/><transition id='t'/><arc source='r0' target='t'/>")),
        "r50000=0, t: r50000 ->",
    );
}

#[test]
fn a_net_is_chosen_by_id_then_name_then_number() {
    let text = "<pnml><net id='a'><place id='one'/></net>
        <net id='3'><place id='two'/><name><text>Mill</text></name></net><net id='c'><place id='three'/></net></pnml>";
    let choose = |choice: &str| {
        let mut options = ReadOptions::default();
        options.net = Some(choice.to_owned());
        read(&Source::from_text("test", text), &options).map(|model| describe(&model.net) + &codes(&model.notes))
    };
    for (choice, net) in [("c", "three=0"), ("Mill", "two=0"), ("mill", "two=0"), ("3", "two=0"), ("1", "one=0")] {
        assert_eq!(choose(choice).unwrap(), net, "{choice}");
    }
    assert_eq!(choose("4").unwrap_err().hint(), Some(r#"--net takes 1 or "a"; 2 or "3" or "Mill"; 3 or "c""#));
    assert_eq!(codes(&model(text).notes), "!other-nets");
}

#[test]
fn nothing_unknown_vanishes_silently() {
    for (content, notes) in [
        ("<place id='p'><owner><text>Ann</text></owner></place>", "!unknown-label"),
        ("<place id='p' owner='Ann'/>", "!unknown-attribute"),
        ("<group id='g'/>", "!unknown-element"),
        ("<place id='p'><toolspecific tool='x'><maxCapacity>2</maxCapacity></toolspecific></place>", "!tool-data"),
        ("<place id='p'><toolspecific tool='x'><colour>red</colour></toolspecific></place>", "tool-data"),
        ("<transition id='t'><condition><text>x</text></condition></transition>", "!guards"),
        ("<transition id='t'><priority><text>2</text></priority></transition><transition id='u'/>", "!priorities"),
        (
            "<place id='p'/><transition id='t'/><arc source='p' target='t' type='inhibitor' weight='0'/>",
            "!zero-inhibitor",
        ),
        ("<toolspecific tool='nupn'><structure/></toolspecific>", "tool-data"),
        ("<toolspecific tool='lfs-tool' version='2'><counts/></toolspecific>", "!saved-version"),
        ("<place id='p'><comment><text/><graphics/></comment></place>", ""),
    ] {
        assert_eq!(codes(&model(&page(content)).notes), notes, "{content}");
    }
}

#[test]
fn a_note_is_told_once_and_names_its_first_node() {
    let timed = |id: u8| {
        format!("<transition id='t{id}' urgent='true'><name><text>step {id}</text></name><time>2</time></transition>")
    };
    let notes = model(&page(&(1..=3).map(timed).collect::<String>())).notes;
    assert_eq!(notes.len(), 1);
    assert!(notes[0].message.ends_with(r#"(at "step 1" and 2 more)"#), "{}", notes[0]);
}
