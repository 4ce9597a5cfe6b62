//! GreatSPN's projects.

use lfs_formats::{Model, ReadError, ReadOptions, Source, read};

use crate::{codes, describe, model, reads_as, refusal};

fn page(name: &str, nodes: &str, arcs: &str) -> String {
    format!("<gspn name='{name}'><nodes>{nodes}</nodes><edges>{arcs}</edges></gspn>")
}

fn project(pages: &str) -> String {
    format!("<project version='121'>{pages}</project>")
}

/// A net with the one place `p`, and `definitions`.
fn marked(marking: &str, definitions: &str) -> String {
    page("n", &format!("<place name='p' marking='{marking}'/>{definitions}"), "")
}

fn joined(arc: &str) -> String {
    project(&page("n", "<place name='p'/><transition name='t' type='EXP'/>", &format!("<arc {arc}/>")))
}

fn read_with(text: &str, net: Option<&str>, parameters: &[(&str, &str)]) -> Result<Model, ReadError> {
    let mut options = ReadOptions::default();
    options.net = net.map(str::to_owned);
    options.parameters = parameters.iter().map(|&(name, value)| (name.to_owned(), value.to_owned())).collect();
    read(&Source::from_text("test", text), &options)
}

#[test]
fn an_arc_runs_from_its_tail_to_its_head_in_every_version() {
    reads_as(&joined("tail='p' head='t' kind='INHIBITOR' mult='2'"), "p=0, t: p<2 ->");
    reads_as(&joined("tail='p' head='t' type='INHIBITOR' multiplicity='2'"), "p=0, t: p<2 ->");
    reads_as(&joined("tail='t' head='p' kind='OUTPUT'"), "p=0, t: -> p");
    for (arc, code) in [
        ("tail='t' head='p' kind='INPUT'", "bad-arc"),
        ("tail='p' head='t' kind='RESET'", "unsupported-arc"),
        ("tail='p' head='t' mult='Max[1,#p]'", "unsupported-arc"),
        ("tail='p' head='t' mult=''", "bad-number"),
        ("tail='p'", "missing-attribute"),
    ] {
        assert_eq!(refusal(&joined(arc)).code(), code, "{arc}");
    }
}

#[test]
fn whole_numbers_divide_without_a_remainder_unless_a_function_rounds() {
    let constants =
        "<constant name='M' consttype='INTEGER' value='N/2'/><constant name='N' consttype='INTEGER' value='7'/>
        <constant name='r' consttype='REAL' value='1/2'/><constant name='loop' consttype='INTEGER' value='loop+1'/>";
    for (marking, tokens) in [
        ("M*2", 6),
        ("Ceil[N/2]", 4),
        ("Round[N*r] + N/2", 7),
        ("Max[1, Min[N, 4]]", 4),
        ("Pow[2, Mod[N, 4]]", 8),
        ("Abs[M - N]", 4),
    ] {
        reads_as(&project(&marked(marking, constants)), &format!("p={tokens}"));
    }
    for marking in ["r", "M-N", "K", "loop", "N/0", "Pow[9,999]", "Sin[0]", "Max[1,2)", "2.5"] {
        assert_eq!(refusal(&project(&marked(marking, constants))).code(), "bad-number", "{marking}");
    }
}

#[test]
fn constants_that_build_on_each_other_take_neither_long_nor_much_stack() {
    let chain = |length: usize| {
        let link = |n| format!("<constant name='c{n}' value='c{0}+c{0}'/>", n + 1);
        let links: String = (0..length).map(link).collect();
        project(&marked("c0", &format!("{links}<constant name='c{length}' value='1'/>")))
    };
    reads_as(&chain(60), &format!("p={}", 1u64 << 60));
    assert_eq!(refusal(&chain(5000)).code(), "bad-number");
}

#[test]
fn a_parameter_is_the_users_else_the_last_used_else_refused() {
    let template = |last: &str| marked("N+1", &format!("<template name='N' type='INTEGER' last-binding='{last}'/>"));
    let measure = |value: u8| {
        format!(
            "<measures gspn-name='n'><assignments>
             <assignment varname='N' bind-model='SINGLE_VALUE' single-val='{value}'/></assignments></measures>"
        )
    };
    let outcome = |pages: String, parameters: &[(&str, &str)]| match read_with(&project(&pages), None, parameters) {
        Ok(model) => describe(&model.net) + &codes(&model.notes),
        Err(error) => error.code().to_owned(),
    };
    assert_eq!(outcome(template("2"), &[("N", "5")]), "p=6");
    assert_eq!(outcome(template("2") + &measure(3), &[]), "p=3!parameters");
    assert_eq!(outcome(template("") + &measure(3), &[]), "p=4!parameters");
    assert_eq!(outcome(template("") + &measure(3) + &measure(4), &[]), "missing-parameter");
    assert_eq!(outcome(template(""), &[]), "missing-parameter");
    assert_eq!(outcome(template("2"), &[("N", "1.5")]), "bad-number");
    assert_eq!(outcome(template("2"), &[("n", "5")]), "unknown-parameter");
    assert_eq!(read_with("pl p", None, &[("N", "5")]).unwrap_err().code(), "unknown-parameter");
}

#[test]
fn only_the_chosen_net_must_be_plain() {
    let text = project(
        &[
            "<dta name='automaton'/><multinet name='all'/>".to_owned(),
            page("first", "<place name='a'/>", ""),
            page("second", "<place name='b'/>", ""),
            page("coloured", "<place name='c' domain='C' marking='&lt;All&gt;'/>", ""),
            page("fluid", "<place name='d' type='CONTINUOUS'/>", ""),
        ]
        .concat(),
    );
    assert_eq!(describe(&model(&text).net) + &codes(&model(&text).notes), "a=0!other-nets");
    for choice in ["second", "2"] {
        assert_eq!(describe(&read_with(&text, Some(choice), &[]).unwrap().net), "b=0");
    }
    for (choice, code) in
        [("coloured", "unsupported-colours"), ("fluid", "unsupported-node"), ("all", "unsupported-composition")]
    {
        assert_eq!(read_with(&text, Some(choice), &[]).unwrap_err().code(), code);
    }
    assert_eq!(refusal("<project><modelVersion/></project>").code(), "no-net");
}

#[test]
fn what_restricts_firing_in_the_editor_gets_a_warning() {
    for (first, second, notes) in [
        ("type='IMM'", "type='IMM' priority='1'", ""),
        ("type='IMM'", "type='IMM' priority='2'", "!priorities"),
        ("type='IMM'", "type='EXP'", "!priorities rates"),
        ("type='EXP' guard='True'", "type='EXP' guard='#p &gt; 0'", "!guards"),
    ] {
        let nodes = format!("<transition name='t' {first}/><transition name='u' {second}/>");
        assert_eq!(codes(&model(&project(&page("n", &nodes, ""))).notes), notes, "{second}");
    }
}
