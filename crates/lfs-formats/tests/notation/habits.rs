//! Counts and sequences as other programs print them and people jot them down.

use lfs_formats::parse_marking;
use lfs_net::{ArcKind, NetBuilder, Node};

use crate::sequences::all_give;
use crate::vectors::{all_read_as, all_refused, counts};
use crate::{net_of, shop, source};

#[test]
fn tables_with_other_columns_and_totals() {
    let tables = [
        ",step,n\n0,cut,4\n1,spot weld,2\n2,polié,3\n",
        ",step,n\n2,cut,4\n0,spot weld,2\n1,polié,3\n",
        "Unnamed: 0,step,planned\n0,cut,4\n1,spot weld,2\n2,polié,3\n",
        "\"\",\"step\",\"n\"\n\"1\",\"cut\",4\n\"2\",\"spot weld\",2\n\"3\",\"polié\",3\n",
        "\"step\" \"Freq\"\n\"1\" \"cut\" 4\n\"2\" \"spot weld\" 2\n\"3\" \"polié\" 3\n",
        ",0\ncut,4\nspot weld,2\npolié,3\n",
        ",0\n0,4\n1,2\n2,3\n",
        "\"\",\"x\"\n\"1\",4\n\"2\",2\n\"3\",3\n",
        ",count,minutes\ncut,4,12\nspot weld,2,30\npolié,3,5\n",
        "#,Step,Qty\n1,cut,4\n2,spot weld,2\n3,polié,3\n",
        "Operation,Qty,Value\ncut,4,120\nspot weld,2,80\npolié,3,45\nTotal,9,245",
        "Step,Quantity,Minutes\ncut,4 pcs,12\nspot weld,2 pcs,30\npolié,3 pcs,5\n",
        "Step;Unit price;Runs per day\ncut;1,20;4\nspot weld;8;2\npolié;4,5;3\nSumme;;9\n",
        "step,count,minutes\n,pcs,min\ncut,4,12\nspot weld,2,30\npolié,3,5\n",
        "Week:,12\nstep,count\ncut,4\nspot weld,2\nSubtotal,6\npolié,3\nSubtotal,3\nGrand total,9\nPrepared by the office,",
        "step,count\ncut,4\nspot weld,2\npolié,3\n,9\n",
        "step,count\ncut,4\nspot weld,2\npolié,3\nTotal,\n",
        "minutes,count,step\n12,4,cut\n30,2,spot weld\n5,3,polié\n47,9,Total",
        "```csv\nstep,count\ncut,4\nspot weld,2\npolie\u{301},3\n```\n",
        "## Plan\n\n| Step | Count |\n|:--|--:|\n| `cut` | 4 |\n| spot weld | **2** |\n| polié | 3 |\n| **Total** | **9** |",
        " step | count\n------+------\n cut | 4\n spot weld | 2\n polié | 3\n(3 rows)\n",
        "┌──┬──┐\n│ step │ n │\n├──┼──┤\n│ cut │ 4 │\n│ spot weld │ 2 │\n│ polié │ 3 │\n└──┴──┘",
        "counts:\n  - cut: 4\n  - spot weld: 2\n  - polié: 3\n",
    ];
    all_read_as(&shop(), &[4, 2, 3], &tables);
}

#[test]
fn tables_with_a_column_for_each_node() {
    let tables = [
        "step,cut,spot weld,polié\ncount,4,2,3\n",
        "Week plan\nstep,cut,spot weld,polié,Total\nminutes,12,30,5,47\ncount,4,2,3,9\n",
        ",cut,spot weld,polié\n0,4,2,3\n",
        "\"\",\"cut\",\"spot weld\",\"polié\"\n\"1\",4,2,3\n",
        "   cut  spot weld  polié\n0    4          2      3\n",
        "      cut spot weld \n        4         2 \n    polié \n        3 \n",
        "| cut | spot weld | polié |\n|---|---|---|\n| 4 | 2 | 3 |",
    ];
    all_read_as(&shop(), &[4, 2, 3], &tables);
}

#[test]
fn tables_as_programs_print_them() {
    let tables = [
        "        step  count\n0        cut      4\n1  spot weld      2\n2      polié      3\n\n[3 rows x 2 columns]",
        "           count  unit price\nstep\ncut            4         1.5\nspot weld      2         8.0\npolié          3         4.5",
        "activity\ncut          4\npolié        3\nspot weld    2\nName: count, dtype: int64",
        ">>> s\n0    4\n1    2\n2    3\ndtype: int64",
        "       step n\n1       cut 4\n2 spot weld 2\n3     polié 3",
        "# A tibble: 3 × 2\n  step          n\n  <chr>     <int>\n1 cut           4\n2 spot weld     2\n3 polié         3",
        "       Step        Count\n    ___________    _____\n\n    {'cut'      }  4\n    {'spot weld'}  2\n    {'polié'    }  3",
        "step  count  minutes\ncut  4  12\nspot weld  2  30\npolié  3  5",
        "4 cut\n2 spot weld\n3 polié",
    ];
    all_read_as(&shop(), &[4, 2, 3], &tables);
}

#[test]
fn values_as_programs_print_them() {
    let values = [
        "{'cut': 4, 'spot weld': 2, 'polié': 3}",
        "plan = {\n  \"cut\": 4,\n  \"spot weld\": 2,\n  \"poli\\u00e9\": 3,\n}",
        "Counter({'cut': np.int64(4), 'polié': np.int64(3), 'spot weld': np.float64(2.0)})",
        "{cut: 4, spot weld: 2, polié: 3}",
        "dict(cut=4, t2=2, polié=3)",
        "OrderedDict([('cut', 4), ('spot weld', 2), ('polié', 3)])",
        "x <- c(cut = 4L, `spot weld` = 2L, polié = 3L)",
        "Dict(\"cut\" => 4, \"t2\" => 2, \"t3\" => 3)",
        r#"[{"step": "cut", "count": 4}, {"count": 2, "step": "spot weld"}, {"step": "polié", "count": 3}]"#,
        "{\"step\":\"cut\",\"n\":4}\n{\"step\":\"t2\",\"n\":2}\n{\"step\":\"t3\",\"n\":3}\n",
        r#"{"plan": [{"step": "cut", "qty": 4, "price": 9}, {"step": "t2", "qty": 2, "price": 1}, {"step": "t3", "qty": 3, "price": 1}]}"#,
        r#"{"step": ["cut", "spot weld", "polié"], "count": [4, 2, 3]}"#,
        r#"{"step":{"0":"cut","1":"spot weld","2":"polié"},"count":{"0":4,"1":2,"2":3}}"#,
        r#"{"columns":["step","n"],"index":[0,1,2],"data":[["cut",4],["t2",2],["t3",3]]}"#,
        r#"{"count": {"cut": 4, "t2": 2, "t3": 3}}"#,
        r#"{"cut": {"count": 4, "minutes": 1}, "t2": {"count": 2, "minutes": 1}, "t3": {"count": 3, "minutes": 1}}"#,
        r#"[{"cut": 4, "t2": 2, "t3": 3}]"#,
        r#"{"cut": [4], "t2": [2], "t3": [3]}"#,
        r#"{"counts": [4, 2, 3]}"#,
        "['cut:4', 't2:2', 'polié:3']",
        "array([4, 2, 3])",
        "Out[3]: array([4., 2., 3.], dtype=float32)",
        "np.array([[4],\n       [2],\n       [3]])",
        "[4. 2. 3.]",
        "4.000000000000000000e+00\n2.000000000000000000e+00\n3.000000000000000000e+00\n",
        "(4, 2, 3)",
        "X = (4, 2, 3)^T",
        "X = [4; 2; 3];",
        "x = [4 2 3]';",
        "ans =\n\n     4\n     2\n     3\n",
        "X =\n\n  Columns 1 through 2\n\n     4     2\n\n  Column 3\n\n     3\n",
        "c(4, 2, 3)",
        "> x\n[1] 4 2\n[3] 3",
        "     [,1]\n[1,]    4\n[2,]    2\n[3,]    3",
        "cut: 4, spot weld: 2, polié: 3",
        "4 cut + 2·spot weld + 3*polié",
        "cut ×4, spot weld x2; polié -> 3",
        "4x cut\n2x spot weld\n3x polié",
        "[cut^4, t2^2, polié^3]",
        "cut=4,spot weld=2,polie\u{301}=3",
    ];
    all_read_as(&shop(), &[4, 2, 3], &values);
}

#[test]
fn a_doubt_is_never_guessed_past() {
    let cases = [
        ("Step,Lots,Value\ncut,4,120\nt2,2,80", "ambiguous-column 2:1"),
        ("Step,Qty,Pieces\ncut,4,120\nt2,2,80", "ambiguous-column 2:1"),
        ("Step,Planned,Minutes\ncut,4 lots,12\nt2,2 lots,30", "ambiguous-column 2:1"),
        ("from,to,count\ncut,t2,4\nt2,t3,2", "ambiguous-column 2:1"),
        ("step,cut,t2\nmonday,4,2\ntuesday,1,1", "ambiguous-column 1:6"),
        ("Step,Minutes\ncut,12\nt2,30", "missing-column 2:1"),
        ("Step Minutes\ncut 12\nt2 30", "missing-column 2:1"),
        ("No,Step,Remark\n1,cut,x\n2,t2,y", "missing-column 2:1"),
        ("step,transition\n1,cut\n2,t2", "missing-column 2:1"),
        ("No,Step,Quantity\n1,cut,4\n2,t2,\n3,t3,3", "missing-number 3:3"),
        ("No,Step,Quantity\n1,cut,\n2,t2,", "missing-number 2:3"),
        ("Step,Quantity,Minutes\ncut,4 dozen,12", "bad-number 2:5"),
        ("iron,4 pcs\ncut,2 pcs", "unknown-name 1:1"),
        ("iron x4\ncut x2", "unknown-name 1:1"),
        ("cut: 4, wled: 2", "unknown-name 1:9"),
        ("cut -4", "bad-number 1:5"),
        ("step count\ncut 1 200", "extra-cell 2:7"),
        ("cut,t2\n4,2\n1,1", "several-vectors 3:1"),
        ("[[4, 2], [3, 1]]", "several-vectors 1:11"),
        ("X = [4 2; 3 1]", "several-vectors 1:5"),
        ("array([4])", "wrong-length 1:8"),
        ("rep(4, 2, 3)", "unknown-name 1:1"),
        ("array([4, ..., 3])", "bad-number 1:11"),
        ("  step  n\n1 cut  4\n# ℹ 2 more rows", "extra-cell 3:7"),
        ("step,count\n...,...\ncut,4", "unknown-name 2:1"),
        ("X =\n   1.0e+03 *\n   4.0 2.0 3.0", "bad-number 2:12"),
    ];
    all_refused(&shop(), &cases);
    let error = counts(&shop(), cases[0].0).unwrap_err();
    assert_eq!(error.message(), r#"the counts may be those under "Lots" (4, …) or under "Value" (120, …)"#);
}

#[test]
fn row_numbers_are_not_taken_for_ids() {
    let net = net_of(&[("0", "weld"), ("1", "cut"), ("2", "polish")]);
    all_read_as(
        &net,
        &[2, 4, 0],
        &[",step,n\n0,cut,4\n1,weld,2", "count,transition\n4,1\n2,0", "id,count,minutes\n1,4,9\n0,2,9"],
    );
    all_refused(&net, &[("id,name,count\n0,cut,4\n1,weld,2", "ambiguous-column 2:1")]);
}

#[test]
fn tokens_may_be_hours() {
    assert_eq!(parse_marking(&source("place,hours\np1,3"), &shop()).unwrap().as_slice(), [3, 0]);
}

#[test]
fn several_invariants_are_not_one_vector() {
    let mut builder = NetBuilder::new();
    let [here, there] = ["here", "there"].map(|id| builder.add_place(Node::new(id), 0));
    for (id, from, to) in [("a", here, there), ("b", there, here), ("c", here, there), ("d", there, here)] {
        let transition = builder.add_transition(Node::new(id));
        builder.add_arc(ArcKind::Input, from, transition, 1);
        builder.add_arc(ArcKind::Output, to, transition, 1);
    }
    let net = builder.build().unwrap();
    all_refused(&net, &[("a=1,b=1\nc=1,d=1\n", "several-vectors 2:1"), ("a=1,b=1\na=1,d=1\n", "several-vectors 2:1")]);
    all_read_as(&net, &[1; 4], &["a=1,c=1\nb=1,d=1\n", "a=1,b=1,\nc=1,d=1", "a=1\nb=1\nc=1\nd=1"]);
}

#[test]
fn sequences_as_people_write_them() {
    let texts = [
        "cut -> spot weld -> polié",
        "cut->spot weld->polié",
        "cut → t2 →\n polié",
        "cut > spot weld => polié",
        "cut spot weld polié",
        "<cut,spot weld,polié>",
        "σ = ⟨cut, spot weld, polié⟩",
        "δ = cut, spot weld, polié",
        "Trace: cut t2 t3",
        "['cut', 'spot weld', 'polié']",
        "trace = [\n  \"cut\",\n  \"spot weld\",\n  \"polié\",\n]",
        "[\"cut\", \"t2\", \"t3\",]",
        "('cut', 'spot weld', 'polié')",
        "[('cut', 'spot weld', 'polié')]",
        "array(['cut', 'spot weld', 'polié'], dtype='<U9')",
        "c(\"cut\", \"spot weld\", \"polié\")",
        "[1] \"cut\" \"spot weld\"\n[3] \"polié\"",
        "s = {'cut', 'spot weld', 'polié'};",
        r#"{"trace": ["cut", "t2", "t3"]}"#,
        "1. cut\n2. spot weld\n3. polié",
        "```\n- cut\n- spot weld\n- polie\u{301}\n```",
        "0          cut\n1    spot weld\n2        polié\nName: activity, dtype: object",
        "activity\ncut\nspot weld\npolié",
        "case,activity\nA,cut\nA,spot weld\nA,polié",
        "case:concept:name,concept:name,lifecycle:transition,time:timestamp\n7,cut,complete,2024-01-01 09:00:00\n7,t2,complete,2024-01-01 09:00:00\n7,t3,complete,2024-01-02 08:00:00",
        "Case ID;Activity;Resource;Costs\n1;cut;Ann;50\n1;t2;Bob;5\n1;t3;Ann;1",
        ",step\n0,cut\n1,spot weld\n2,polié",
        "  case   activity\n0    A        cut\n1    A  spot weld\n2    A      polié",
        "| # | Task |\n|---|---|\n| 1 | cut |\n| 2 | spot weld |\n| 3 | polié |",
        r#"[{"case": 1, "activity": "cut"}, {"case": 1, "activity": "t2"}, {"case": 1, "activity": "t3"}]"#,
        &xes(&[&["cut", "spot weld", "poli&#233;"]]),
    ];
    all_give(&shop(), &texts.map(|text| (text, r#"cut "spot weld" polié"#)));
}

#[test]
fn repeats_as_people_write_them() {
    let texts = [
        "(cut)×4, (spot weld, polié)×1,000",
        "cut×4 (t2 t3) × 1000",
        "cut x4 -> (t2 -> t3)*1000",
        "4×cut 1000 x (t2 t3)",
        "<cut⁴,(t2,t3)¹⁰⁰⁰>",
    ];
    all_give(&shop(), &texts.map(|text| (text, r#"(cut)^4 ("spot weld" polié)^1000"#)));
    let net = net_of(&[("x1", ""), ("a", ""), ("a*2", ""), ("a>a", ""), ("a b", "")]);
    all_give(&net, &[("a x4", "unknown-name 1:3"), ("a*2 a>a a*3", "a*2 a>a (a)^3"), ("a b a", "\"a b\" a")]);
}

fn xes(traces: &[&[&str]]) -> String {
    let event = |name: &&str| format!(r#"<event><string key="concept:name" value="{name}"/></event>"#);
    let trace = |names: &&[&str]| {
        format!(
            "\n<trace><string key=\"concept:name\" value=\"1\"/>{}</trace>",
            names.iter().map(event).collect::<String>()
        )
    };
    format!("<?xml version=\"1.0\"?><log>{}</log>", traces.iter().map(trace).collect::<String>())
}

#[test]
fn several_cases_are_never_one_sequence() {
    let log = xes(&[&["cut"], &["cut"]]);
    let cases = [
        ("case,transition\nA,cut\nB,cut", "several-cases 3:1"),
        ("trace,activity\n1,cut\n2,t2", "several-cases 3:1"),
        ("concept:name,case:concept:name\ncut,1\nt2,1\ncut,2", "several-cases 4:5"),
        ("patient,activity\nAnn,cut\nAnn,t2\nBob,cut", "several-cases 4:1"),
        ("order_id,transition\n7,cut\n7,t2\n8,cut", "several-cases 4:1"),
        ("case activity\nA cut\nB cut", "several-cases 3:1"),
        ("<cut,t2>\n<cut,t3>", "several-cases 2:1"),
        ("[<cut,t2>^3, <cut>]", "bad-syntax 1:10"),
        ("[['cut', 't2'], ['cut']]", "several-cases 1:14"),
        ("[[\"cut\"], [\"t2\"]]", "several-cases 1:8"),
        ("[('cut', 't2'), ('cut',)]", "several-cases 1:2"),
        (r#"{"A": ["cut", "t2"], "B": ["cut", "t3"]}"#, "several-cases 1:27"),
        ("cut -> t2\ncut -> t3", "several-cases 2:1"),
        (&log, "several-cases 3:1"),
        ("1. cut\n2. t2\n1. cut", "unknown-name 3:1"),
        ("activity,timestamp\ncut,2024-02-01\nt2,2024-01-01", "unsorted-steps 3:1"),
        ("activity,lifecycle\ncut,start\ncut,complete", "ambiguous-column 3:5"),
        ("transition,qty\ncut,4\nt2,2", "ambiguous-column 2:1"),
        ("task,lots\ncut,4\nt2,2", "ambiguous-column 2:1"),
        ("case,activity\nA,iron\nA,cut", "unknown-name 2:3"),
    ];
    all_give(&shop(), &cases);
}
