//! What each format must translate, and what it must refuse.

use lfs_formats::{Format, ReadOptions, read, write, write_scn_for};
use lfs_net::{Counts, Net, NetBuilder, Node, Point, Sequence, TransitionId};

use crate::{codes, describe, fixture, model, page, silent};

/// A shelf with room for two, a transition that only looks at it, and a final marking.
fn shop() -> Net {
    let mut builder =
        model("pl crates (3) pl shelf : Étagère (1) tr stock crates -> shelf tr look shelf -> shelf").net.to_builder();
    builder.set_capacity(lfs_net::PlaceId::new(1), Some(2));
    let mut net = builder.build().unwrap();
    net.set_final_marking(Some(vec![2, 2].into())).unwrap();
    net
}

const SHOP: &str = "crates=3, Étagère=1/2, stock: crates -> Étagère, look: Étagère -> Étagère";
const SHOP_WITH_COMPLEMENT: &str =
    "crates=3, Étagère=1, Étagère_free=1, stock: crates Étagère_free -> Étagère, look: Étagère -> Étagère";

#[test]
fn a_capacity_survives_every_format() {
    for (format, expected, notes) in [
        (Format::Pnml, SHOP_WITH_COMPLEMENT, "capacities final-marking"),
        (Format::Prom, SHOP_WITH_COMPLEMENT, "capacities"),
        (Format::Pipe, SHOP, "final-marking"),
        (Format::Net, SHOP_WITH_COMPLEMENT, "capacities final-marking"),
        (Format::Ndr, SHOP_WITH_COMPLEMENT, "capacities final-marking"),
    ] {
        let written = write(&shop(), None, format).unwrap();
        assert_eq!((describe(&model(&written.text).net).as_str(), codes(&written.notes).as_str()), (expected, notes));
    }
}

#[test]
fn pnml_keeps_the_final_marking_and_the_counts() {
    let counts = Counts::from(vec![1, u64::MAX]);
    let back = model(&write(&shop(), Some(&counts), Format::Pnml).unwrap().text);
    assert_eq!((back.net.final_marking().unwrap().as_slice(), back.counts), (&[2, 2, 0][..], Some(counts)));
    assert_eq!(write(&shop(), Some(&vec![1].into()), Format::Pnml).unwrap_err().code(), "wrong-length");
}

#[test]
fn files_of_version_0_1_are_still_read() {
    let model_of = |file: &str| read(&fixture(&format!("written-0.1/{file}")), &ReadOptions::default()).unwrap();
    assert_eq!(describe(&model_of("shop.xml").net), SHOP);
    for file in ["shop.pnml", "shop.net", "shop.ndr"] {
        assert_eq!(describe(&model_of(file).net), SHOP_WITH_COMPLEMENT, "{file}");
    }
    let saved = model_of("shop.pnml");
    assert_eq!(
        (saved.net.final_marking().unwrap().as_slice(), saved.counts),
        (&[2, 2, 0][..], Some(vec![1, 4].into()))
    );
}

#[test]
fn pipe_gets_only_what_its_versions_agree_on() {
    assert_eq!(write(&model("tr t p?-2 ->").net, None, Format::Pipe).unwrap_err().code(), "weighted-inhibitor");
    let text = write(&shop(), None, Format::Pipe).unwrap().text;
    assert!(text.is_ascii() && !text.contains("xmlns") && !text.contains("<page") && !text.contains("<text>"));
    assert!(!text.contains("<graphics/>") && !text.contains("<tagged>"));
}

#[test]
fn an_inhibitor_is_spelled_for_every_editor_or_refused() {
    let written = |weight: u8, format| write(&model(&format!("tr t p?-{weight} ->")).net, None, format);
    let standard = written(2, Format::Pnml).unwrap();
    for spelling in [r#" type="inhibitor">"#, r#"<type value="inhibitor"/>"#, "<arctype><text>inhibitor<", "tina/tpn"] {
        assert!(standard.text.contains(spelling), "{spelling}");
    }
    assert_eq!(codes(&standard.notes), "!inhibitor-weight !inhibitors");
    assert!(written(1, Format::Prom).unwrap().text.contains("<arctype><text>inhibitor<"));
    assert_eq!(written(2, Format::Prom).unwrap_err().code(), "weighted-inhibitor");
    assert_eq!(written(1, Format::Lola).unwrap_err().code(), "inhibitors");
}

#[test]
fn what_an_editor_will_not_open_is_noted() {
    let notes = |text: &str, format| codes(&write(&model(text).net, None, format).unwrap().notes);
    for &format in Format::ALL {
        assert!(notes("tr t p*2147483648 ->", format).starts_with("!large-number"), "{format}");
        assert!(!notes("tr t p*2147483647 ->", format).contains("large-number"), "{format}");
    }
    assert_eq!(notes("pl Tür", Format::Pnml), "foreign-ids");
    assert_eq!(notes("pl p", Format::Lola), "!empty-net");
}

#[test]
fn standard_pnml_shows_no_name_twice_and_still_keeps_them() {
    let net = model("pl knock\ntr a : knock\ntr b : knock\ntr c : knock_2").net;
    let written = write(&net, None, Format::Pnml).unwrap();
    let (seen_by_others, _) = written.text.split_once("<toolspecific").unwrap();
    let seen_by_others = model(&format!("{seen_by_others}</net></pnml>")).net;
    assert_eq!(describe(&seen_by_others), "knock_4=0, knock: ->, knock_3: ->, knock_2: ->");
    assert_eq!((describe(&model(&written.text).net), codes(&written.notes).as_str()), (describe(&net), "shared-names"));
    let edited = written.text.replace("<text>knock_3<", "<text>ring<");
    assert_eq!(describe(&model(&edited).net), "knock=0, knock: ->, ring: ->, knock_2: ->");
}

#[test]
fn silence_is_kept_in_pnml_and_noted_elsewhere() {
    let net = model(r#"place p; trans t in p; trans u~"skip\n$invisible$";"#).net;
    for &format in Format::ALL {
        let written = write(&net, None, format).unwrap();
        let kept: &[&str] = if matches!(format, Format::Pnml | Format::Prom) { &["skip"] } else { &[] };
        assert_eq!(silent(&model(&written.text).net), kept, "{format}");
        assert_eq!(codes(&written.notes).contains("silent"), format != Format::Prom, "{format}");
    }
}

#[test]
fn prom_gets_the_final_marking_in_its_own_spelling() {
    let text = write(&shop(), Some(&vec![1, 4].into()), Format::Prom).unwrap().text;
    assert!(text.contains(r#"<place idref="shelf"><text>2</text></place>"#) && !text.contains("xmlns"));
    let back = model(&text);
    assert_eq!((back.net.final_marking().unwrap().as_slice(), back.counts), (&[2, 2, 0][..], Some(vec![1, 4].into())));
}

#[test]
fn lola_gets_ids_that_it_can_read_and_names_in_comments() {
    let net = model("net shop\npl {a(1)} (2)\npl SAFE\ntr t : {x\\}y} {a(1)}*2 -> SAFE").net;
    let expected = "{ shop }\nPLACE\n  a_1, { a(1) }\n  _SAFE; { SAFE }\n\nMARKING a_1: 2;\n\n\
                    TRANSITION t { x y }\n  CONSUME a_1: 2;\n  PRODUCE _SAFE: 1;\n";
    assert_eq!(write(&net, None, Format::Lola).unwrap().text, expected);
}

#[test]
fn the_stepper_gets_the_names_that_tina_sees_in_the_file() {
    let steps = Sequence::from_iter([0, 1].map(TransitionId::new));
    let named = |a: &str, b: &str| page(&format!("<transition id='a' name='{a}'/><transition id='b' name='{b}'/>"));
    for (text, scn) in [
        (named("hang up", ""), "{hang up}\nb\n"),
        (named("knock", "knock"), "a\nb\n"),
        (named("b", "c"), "a\nb\n"),
        ("tr a : x\ntr b : y".to_owned(), "a\nb\n"),
    ] {
        assert_eq!(write_scn_for(&steps, &model(&text)).unwrap().text, scn, "{text}");
    }
}

#[test]
fn ids_change_only_where_the_format_demands_it() {
    let net = model("pl {a b} pl a_b pl 7 pl T pl t pl {} pl {id0-page} tr t").net;
    for (format, ids) in [
        (Format::Pnml, ["a_b_2", "a_b", "_7", "T", "t_2", "_", "id0-page"]),
        (Format::Pipe, ["a b", "a_b", "7", "T_2", "t_3", "_", "id0-page"]),
        (Format::Net, ["a b", "a_b", "7", "T", "t_2", "_", "id0-page"]),
    ] {
        let text = write(&net, None, format).unwrap().text;
        let back = model(&text).net;
        assert_eq!(back.places().map(|place| back.node(place).id()).collect::<Vec<_>>(), ids);
        assert_eq!(describe(&back), "a b=0, a_b=0, 7=0, T=0, t=0, _=0, id0-page=0, t: ->");
        assert!(text.matches(r#"id="id0-page""#).count() <= 1);
    }
}

#[test]
fn characters_that_xml_forbids_are_not_written() {
    let mut builder = NetBuilder::new();
    builder.add_place(Node::new("p").named("a\u{1}b\u{ffff}c"), 0);
    let written = write(&builder.build().unwrap(), None, Format::Pnml).unwrap();
    assert_eq!((describe(&model(&written.text).net).as_str(), codes(&written.notes).as_str()), ("a b c=0", "names"));
}

#[test]
fn pages_go_side_by_side_on_the_canvas_and_the_rest_below() {
    let at = |id, x| format!("<place id='{id}'><graphics><position x='{x}' y='10'/></graphics></place>");
    let net = model(&page(&format!("{}{}<page>{}</page><place id='d'/>", at("a", -5), at("b", 95), at("c", -5)))).net;
    let back = model(&write(&net, None, Format::Ndr).unwrap().text).net;
    let positions: Vec<_> = back.places().map(|place| back.node(place).position().unwrap()).collect();
    assert_eq!(positions, [(45.0, 10.0), (145.0, 10.0), (235.0, 10.0), (90.0, 100.0)].map(|(x, y)| Point { x, y }));
}
