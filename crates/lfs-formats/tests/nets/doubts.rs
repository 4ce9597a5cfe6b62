//! What is unknown in PNML is never passed over if it may be a marking, a weight or a kind of arc.

use crate::{codes, model, page, reads_as, refusal};

/// `rest` is what follows the ends in the arc's start tag.
fn arc(rest: &str) -> String {
    page(&format!("<place id='p'/><transition id='t'/><arc source='p' target='t'{rest}</arc>"))
}

fn place(rest: &str) -> String {
    page(&format!("<place id='p'{rest}</place>"))
}

#[test]
fn a_plain_word_for_the_amount_is_read() {
    for rest in [
        "><value>2</value>",
        "><multiplicity><text>2</text></multiplicity>",
        " Weight='2'>",
        " weight='2'><inscription/>",
    ] {
        reads_as(&arc(rest), "p=0, t: p*2 ->");
    }
    for rest in ["><tokens>2</tokens>", " initial_marking='2'>", "><initialMarking text='2'/>", " marking='2'>"] {
        reads_as(&place(rest), "p=2");
    }
}

#[test]
fn what_may_be_an_amount_or_a_kind_is_refused() {
    for rest in [
        ">2",
        "><text>2</text>",
        "><label><text>2</text></label>",
        " mult='2'>",
        "><arcWeight>n</arcWeight>",
        "><gewicht>2</gewicht>",
        " poids='2'>",
        "><data><weight>2</weight></data>",
        "><toolspecific tool='x'><property key='weight'>2</property></toolspecific>",
        "><inhibitor/>",
        " inhibitor='true'>",
        " kind='reset'>",
        " xsi:type='net:InhibitorArc'>",
        "><inscription>2</inscription><isReadArc>true</isReadArc>",
        "><toolspecific tool='x' version='1'><kind>inhibitor</kind></toolspecific>",
    ] {
        assert_eq!(refusal(&arc(rest)).code(), "ambiguous-label", "{rest}");
    }
    for rest in [
        ">2",
        "><value>2</value>",
        "><token/>",
        " isInitial='true'>",
        "><jetons>2</jetons>",
        " tokens='2'><InitialMarking>3</InitialMarking>",
        "><toolspecific tool='x'><tokenCount>2</tokenCount></toolspecific>",
    ] {
        assert_eq!(refusal(&place(rest)).code(), "ambiguous-label", "{rest}");
    }
}

#[test]
fn what_cannot_be_one_is_left_out() {
    for (rest, notes) in [
        ("><gewicht>1</gewicht>", "!unknown-label"),
        ("><cost>5</cost>", "!unknown-label"),
        ("><inscription>2</inscription><gewicht>3</gewicht>", "!unknown-label"),
        (" lineWeight='2' inhibitor='false'>", "!unknown-attribute !unknown-attribute"),
        ("><name><text>2</text></name><label><text>reset</text></label>", ""),
        ("><toolspecific tool='x' version='2'><slot>4</slot></toolspecific>", "tool-data"),
    ] {
        assert_eq!(codes(&model(&arc(rest)).notes), notes, "{rest}");
    }
    // A file that spells a marking as the standard does has no second word for it.
    reads_as(&page("<place id='p' floor='2'/><place id='q'><initialMarking>1</initialMarking></place>"), "p=0, q=1");
}

#[test]
fn a_known_label_may_not_hide_or_contradict_its_content() {
    for (rest, code) in [
        ("><type><inhibitor/></type>", "unsupported-arc"),
        ("><arctype name='inhibitor'/>", "unsupported-arc"),
        (" type='normal'><type value='inhibitor'/>", "duplicate-label"),
        ("><inscription count='2'/>", "bad-number"),
        ("><inscription><text>2</text><value>3</value></inscription>", "duplicate-label"),
        (" inscription='2'><inscription>3</inscription>", "duplicate-label"),
        ("><inscription>1</inscription><multiplicity>2</multiplicity>", "duplicate-label"),
    ] {
        assert_eq!(refusal(&arc(rest)).code(), code, "{rest}");
    }
}

#[test]
fn no_part_of_the_net_hides_in_an_unknown_element() {
    for (content, code) in [
        ("<resetArc source='p' target='t'/>", "unsupported-arc"),
        ("<places><place id='q'/></places>", "ambiguous-label"),
        ("<transition id='t'><subnet><place id='q'/></subnet></transition>", "ambiguous-label"),
        ("<initialmarkings><place idref='p'><text>1</text></place></initialmarkings>", "ambiguous-label"),
        ("<referencePlace id='r' ref='p'><initialMarking>1</initialMarking></referencePlace>", "ambiguous-label"),
        ("<instance id='i' ref='m'/>", "ambiguous-label"),
    ] {
        assert_eq!(refusal(&page(&format!("<place id='p'/>{content}"))).code(), code, "{content}");
    }
    assert_eq!(refusal("<pnml><net/><page><place id='p'/></page></pnml>").code(), "ambiguous-label");
}

#[test]
fn a_coloured_net_is_read_with_the_same_care() {
    let dot = "<structure><subterm><subterm><dotconstant/></subterm></subterm></structure>";
    let coloured = |rest: &str| {
        let marked = format!("<place id='p'><hlinitialMarking>{dot}</hlinitialMarking></place>");
        arc(rest)
            .replace("<place id='p'/>", &marked)
            .replace("<net ", "<module><net ")
            .replace("</net>", "</net></module>")
    };
    reads_as(&coloured("><arcType>inhibitor</arcType>"), "p=1, t: p<1 ->");
    for (rest, code) in [
        ("><inhibitor/>", "ambiguous-label"),
        ("><value>2</value>", "ambiguous-label"),
        (" type='normal'><arctype>inhibitor</arctype>", "duplicate-label"),
        ("><hlinscription><structure><dotconstant/><dotconstant/></structure></hlinscription>", "bad-inscription"),
        (&format!("><hlinscription>{dot}</hlinscription><hlinscription>{dot}</hlinscription>"), "duplicate-label"),
    ] {
        assert_eq!(refusal(&coloured(rest)).code(), code, "{rest}");
    }
}
