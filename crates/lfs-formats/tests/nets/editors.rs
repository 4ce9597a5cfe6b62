//! The same net as each editor saves it, and what only one editor can say.

use lfs_formats::{Dialect, ReadOptions, Source, read};
use lfs_net::Point;

use crate::{codes, describe, fixture, model, page, reads_as, refusal, silent};

pub(crate) const FILES: [(&str, Dialect, &str); 17] = [
    ("pages.pnml", Dialect::Pnml, ""),
    ("greatspn.pnml", Dialect::GreatSpn, ""),
    ("greatspn.PNPRO", Dialect::GreatSpnProject, ""),
    ("lola.lola", Dialect::Lola, "bounds fairness"),
    ("pipe2.xml", Dialect::Pipe, ""),
    ("pipe4.xml", Dialect::Pipe, ""),
    ("pipe5.xml", Dialect::Pipe, "rates durations durations"),
    ("prom.pnml", Dialect::Prom, ""),
    ("renew.pnml", Dialect::Renew, ""),
    ("tapaal.tapn", Dialect::Tapaal, ""),
    ("tina.ndr", Dialect::TinaNdr, "!time durations"),
    ("tina.net", Dialect::TinaNet, "!time durations"),
    ("tina.pnml", Dialect::TinaPnml, "!time durations"),
    ("viptool.pnml", Dialect::VipTool, ""),
    ("woflan.tpn", Dialect::Woflan, ""),
    ("woped.pnml", Dialect::Woped, ""),
    ("yasper.pnml", Dialect::Yasper, ""),
];

#[test]
fn every_editor_gives_the_same_net() {
    let expected = [
        "clean=0",
        "dirty=5",
        "idle=1",
        "load: dirty*2 idle -> washing",
        "unload: washing -> clean*2 idle",
        "washing=0",
    ];
    for (file, dialect, notes) in FILES {
        let model = read(&fixture(file), &ReadOptions::default()).unwrap();
        let description = describe(&model.net);
        let mut nodes: Vec<_> = description.split(", ").collect();
        nodes.sort_unstable();
        assert_eq!(
            (nodes.as_slice(), model.dialect, codes(&model.notes).as_str()),
            (&expected[..], dialect, notes),
            "{file}"
        );
        let dirty = model.net.node(model.net.places().next().unwrap());
        let is_drawn = !matches!(dialect, Dialect::TinaNet | Dialect::Lola | Dialect::Woflan);
        assert_eq!(dirty.position(), is_drawn.then_some(Point { x: 60.0, y: 60.0 }), "{file}");
    }
}

#[test]
fn a_final_marking_adds_no_places() {
    let net = read(&fixture("prom.pnml"), &ReadOptions::default()).unwrap().net;
    assert_eq!(net.final_marking().unwrap().as_slice(), [1, 1, 0, 4]);

    let marking = |place: &str| format!("<marking><place idref='{place}'><text>2</text></place></marking>");
    let without_page = |markings: &str| {
        format!("<pnml><net><finalmarkings>{markings}</finalmarkings><place id='p'/><place id='q'/></net></pnml>")
    };
    let two = model(&without_page(&(marking("q") + &marking("p"))));
    assert_eq!(
        (two.net.final_marking().unwrap().as_slice(), codes(&two.notes).as_str()),
        (&[0, 2][..], "!final-markings")
    );
    assert_eq!(model(&without_page("<marking/>")).net.final_marking(), None);
    assert_eq!(refusal(&without_page(&marking("r"))).code(), "unknown-node");

    let on_place = model(&page("<place id='p'/><place id='q'><finalMarking><text>3</text></finalMarking></place>"));
    assert_eq!(on_place.net.final_marking().unwrap().as_slice(), [0, 3]);
}

#[test]
fn a_final_marking_beside_a_net_belongs_to_it_also_in_a_module() {
    let end =
        |tokens: u8| format!("<finalmarkings><marking><place idref='p'>{tokens}</place></marking></finalmarkings>");
    let net = "<net><place id='p'><finalMarking>2</finalMarking></place></net>";
    for content in [
        format!("{net}{}", end(1)),
        format!("{}{net}", end(1)),
        format!("<module>{net}{}</module><module>{net}{}</module>", end(1), end(3)),
    ] {
        assert_eq!(model(&format!("<pnml>{content}</pnml>")).net.final_marking().unwrap().as_slice(), [1], "{content}");
    }
}

#[test]
fn silence_is_known_in_every_spelling() {
    let net = model(&page(
        "<transition id='a'><toolspecific tool='ProM' activity='$invisible$'/></transition>
         <transition id='b' invisible='true'/><transition id='c' invisible='false'/>
         <transition id='f'><silent>true</silent></transition>
         <transition id='d'><toolspecific tool='StochasticPetriNet'><property key='invisible'>true</property></toolspecific>
         </transition><transition id='e'><toolspecific tool='ProM' activity='make invisible'/></transition>",
    ));
    assert_eq!(silent(&net.net), ["a", "b", "f", "d"]);
}

#[test]
fn an_inhibitor_of_pm4py_blocks_at_any_token() {
    for (kind, weight, arcs, notes) in [
        ("pnmlcoremodel", 1, "p<1", ""),
        ("pnmlcoremodel", 2, "p<1", "!inhibitor-weight"),
        ("ptnet", 2, "p<2", "!inhibitor-weight"),
    ] {
        let model = model(&format!(
            "<pnml><net type='http://www.pnml.org/version-2009/grammar/{kind}'><place id='p'/><transition id='t'/>
             <arc source='p' target='t'><inscription>{weight}</inscription><arctype>inhibitor</arctype></arc></net></pnml>"
        ));
        assert_eq!((describe(&model.net), codes(&model.notes).as_str()), (format!("p=0, t: {arcs} ->"), notes));
    }
}

#[test]
fn only_tina_has_arcs_for_priorities() {
    let net = |kind: &str| {
        format!(
            "<pnml><net type='{kind}'><arc source='a' target='b'/><transition id='a'/><transition id='b'/></net></pnml>"
        )
    };
    assert_eq!(codes(&model(&net("http://www.laas.fr/tina/tpn")).notes), "!priorities");
    assert_eq!(refusal(&net("ptnet")).code(), "bad-arc");
}

#[test]
fn guards_are_refused_over_unbounded_variables_and_else_noted() {
    let net = |guard: &str, kind: &str| {
        page(&format!("<transition id='t' guard='{guard}'/><variables><variable type='java.lang.{kind}'/></variables>"))
    };
    assert_eq!(refusal(&net("x > 1", "Long")).code(), "unsupported-guard");
    assert_eq!(codes(&model(&net("x", "Boolean")).notes), "!guards");
    assert_eq!(codes(&model(&net("true", "Long")).notes), "");
}

#[test]
fn tapaal_components_join_at_shared_nodes() {
    let component = |id: &str, active: bool| {
        format!(
            "<net id='{id}' active='{active}'><place id='P0' name='own' initialMarking='1'/>
             <place id='P1' name='pool' initialMarking='0'/><transition id='T0' name='meet'/>
             <arc source='P0' target='T0' type='transport' inscription='[0,inf):1'/>
             <arc source='T0' target='P1' type='transport' inscription='[0,inf):1'/></net>"
        )
    };
    let text = format!(
        "<pnml>{}{}{}<shared-place name='pool' initialMarking='4'/><shared-transition name='meet'/></pnml>",
        component("A", true),
        component("B", false),
        component("C", true)
    );
    reads_as(&text, "A.own=1, pool=4, C.own=1, meet: A.own C.own -> pool*2");
    assert_eq!(codes(&model(&text).notes), "other-nets");

    let mut options = ReadOptions::default();
    options.net = Some("B".to_owned());
    assert_eq!(
        describe(&read(&Source::from_text("test", text), &options).unwrap().net),
        "own=1, pool=4, meet: own -> pool"
    );
}

#[test]
fn tapaal_engine_arcs_have_an_element_for_each_kind() {
    let text = "<pnml><net id='n' type='P/T net'><place id='p' initialMarking='1'/><place id='q' initialMarking='0'/>
        <transition id='t'/><transition id='u'/><inputArc source='p' target='t' inscription='[1,2]' weight='2'/>
        <outputArc source='t' target='q' inscription='1'/>
        <inhibitorArc source='q' target='t'><inscription><value>3</value></inscription></inhibitorArc>
        <transportArc source='q' transition='u' target='p' inscription='[0,inf)' weight='4'/></net></pnml>";
    reads_as(text, "p=1, q=0, t: p*2 q<3 -> q, u: q*4 -> p*4");
    assert_eq!(codes(&model(text).notes), "!time");
    assert_eq!(refusal(&text.replace("outputArc", "inputArc")).code(), "bad-arc");
}

#[test]
fn renew_counts_black_tokens_and_refuses_expressions() {
    let net = |marking: &str| {
        format!(
            "<pnml><net type='RefNet'><place id='p'><initialMarking><text>[]</text></initialMarking>
             <initialMarking><text>{marking}</text></initialMarking></place><transition id='t'/>
             <arc source='p' target='t'><type><text>both</text></type><inscription><text>[];[]</text></inscription></arc>
             </net></pnml>"
        )
    };
    reads_as(&net("[]; [ ];"), "p=3, t: p*2 -> p*2");
    assert_eq!(codes(&model(&net("7")).notes), "!number-as-count");
    assert_eq!(refusal(&net("[1,2]")).code(), "unsupported-inscription");
}

#[test]
fn an_empty_woped_subprocess_leaves_its_transition() {
    let text = "<pnml><net><place id='p'/><transition id='sub'/><arc source='p' target='sub'/>
        <page id='sub'><net><place id='p'/></net></page></net></pnml>";
    reads_as(text, "p=0, sub: p ->");
}

#[test]
fn nodes_with_a_firing_rule_of_their_own_are_refused() {
    for (node, kind) in [("transition", "XOR"), ("transition", "OR"), ("place", "store")] {
        let text = page(&format!("<{node} id='x'><type><text>{kind}</text></type></{node}>"));
        assert_eq!(refusal(&text).code(), "unsupported-node");
    }
}
