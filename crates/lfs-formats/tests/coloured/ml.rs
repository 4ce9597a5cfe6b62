//! The values of CPN ML expressions, seen as the marking of a place.

use crate::cpn_file::{flat, ml, place};
use crate::{load, marking, notes, refusal, try_load};

fn marked(declarations: &str, set: &str, expression: &str) -> String {
    flat(declarations, &[place("P", set, expression)])
}

fn value(declarations: &str, set: &str, expression: &str) -> String {
    marking(&load(&marked(declarations, set, expression)).net)
}

#[test]
fn multisets_have_the_tokens_that_they_spell() {
    for (set, expression, tokens) in [
        ("E", "b", "P(b)"),
        ("E", "2`a ++ 1`c ++ 3`a", "5 P(a) + P(c)"),
        ("E", "E.all() -- 1`b", "P(a) + P(c)"),
        ("E", "2 ** (1`a ++ 2`b) ++ empty", "2 P(a) + 4 P(b)"),
        ("E", "(1 - 2)`a ++ 0`b ++ 1`c", "P(c)"),
        ("E", "[a, c, a]", "2 P(a) + P(c)"),
        ("E", "1`a ^^ 1`b", "P(a) + P(b)"),
        ("E", "[true] % a ++ [true, false] % b ++ [true] // 2`c", "P(a) + 2 P(c)"),
        ("E", "if a = b then 1`a else 1`b ++ 1`c (* (* nested *) comment *)", "P(b) + P(c)"),
        ("E", "5000000000000`a", "5000000000000 P(a)"),
        ("N", "1`1+1 ++ 1`3", "P(2) + P(3)"),
        ("N", "ext_col (fn k => k div 2) (N.all())", "2 P(0) + 2 P(1)"),
        ("N", "ext_ms (fn k => k`k) (2`2 ++ 1`1)", "P(1) + 4 P(2)"),
        ("EI", "EI.mult(2`b, I.all())", "2 P(b,w1) + 2 P(b,w2)"),
        ("R", "{at = c, who = w 2}", "P(w2,c)"),
        ("R", "R.set_at {at = c, who = w 1} a", "P(w1,a)"),
        ("U", "1`Ack ++ map Data [0, 3]", "P(Data0) + P(Data3) + P(Ack)"),
        ("REAL", "1`2.5 ++ 1`~0.0 ++ 1`0.0 ++ 1`~3.0", "P(-3.0) + 2 P(0.0) + P(2.5)"),
        ("UNIT", "3`()", "3 P"),
        ("", "7", "7 P"),
    ] {
        assert_eq!(value("", set, expression), tokens, "{expression}");
    }
}

pub(crate) const TRUTHS: &[&str] = &[
    "1 + 2 * 3 = 7 andalso 10 - 3 - 2 = 5",
    "~7 div 2 = ~4 andalso ~7 mod 2 = 1 andalso 7 mod ~2 = ~1 andalso 7 div ~2 = ~4 andalso ~ (1 + 1) = ~2",
    "true orelse 1 div 0 = 0",
    "not (false andalso 1 div 0 = 0) andalso (false andalso false orelse true)",
    "2 <= 2 andalso 2 >= 2 andalso 1 < 2 andalso 2 > 1 andalso 1 <> 2",
    "abs ~3 = 3 andalso Int.min (1, 2) = 1 andalso Int.max (1, 2) = 2",
    r#""n" ^ Int.toString ~105 = "n~105" andalso String.size "a\"b" = 3"#,
    "#2 (a, w 1) = w 1 andalso #at {who = w 1, at = b} = b",
    "(case Data 2 of Ack => 0 | Data 1 => 1 | Data k => k * 5) = 10",
    "(fn {at, ...} => at) {who = w 1, at = c} = c",
    "(fn all as (p, _) :: _ => (p, length all)) [(1, 2), (3, 4)] = (1, 2)",
    "let val (p, q : int) = (1, 2); fun add r s = r + s + p in add q 10 end = 13",
    "let fun fact 0 = 1 | fact k = k * fact (k - 1) in fact 20 = 2432902008176640000 end",
    "let val rec down = fn 0 => [] | k => k :: down (k - 1) in length (down 500) = 500 end",
    "let val k = 1 val f = fn _ => k val k = 2 in f () + k = 3 end",
    "1 :: 2 :: [3] ^^ [4] = [1, 2, 3, 4] andalso [1, 2] <> [2, 1] andalso nil = []",
    "hd [1, 1, 2] = 1 andalso tl [1, 1, 2] = [1, 2] andalso rev [1, 2, 2] = [2, 2, 1] andalso null []",
    "foldl (op -) 0 [1, 2, 5] = 4 andalso foldr (op ::) [] [1, 2] = [1, 2]",
    "List.nth ([5, 6, 7], 1) = 6 andalso List.take ([5, 6, 7], 2) = [5, 6] andalso List.last [5, 6] = 6",
    "List.tabulate (3, fn k => k * k) = [0, 1, 4] andalso List.concat [[1], [], [2]] = [1, 2]",
    "List.exists (fn k => k > 1) [1, 2] andalso not (List.all (fn k => k > 1) [1, 2])",
    "List.find (fn k => k > 1) [1, 2, 3] = SOME 2 andalso not (isSome NONE) andalso valOf (SOME a) = a",
    "mem [a, b] b andalso rm a [a, b, a] = [b, a] andalso rmall a [a, b, a] = [b] andalso ins_new [a] a = [a]",
    "remdupl [a, b, a] = [b, a] andalso intersect [a, b, a, c] [c, a] = [a, c] andalso listsub [a, b] [a] = [b]",
    "contains [a] [a, a] andalso not (contains_all [a] [a, a]) andalso union [a] [a] = ins [a] a",
    "1`a ++ 1`b == 1`b ++ 1`a andalso 1`a <><> 2`a andalso 1`a << 2`a andalso 1`a <<= 1`a andalso 2`a >> 1`a",
    "2`a >>= 1`a andalso not (1`a >>= 1`b) andalso List.filter (fn k => k > 1) (ms_to_list (2`2 ++ 1`1)) = [2, 2]",
    "size (2`a ++ 1`b) = 3 andalso cf (a, 2`a ++ 1`b) = 2 andalso ms_to_col (1`c) = c",
    "E.size () = 3 andalso E.ord c = 2 andalso EI.col 1 = (a, w 2) andalso not (N.legal 4)",
    r#"String.concat ["a", "", "bc"] = "abc" andalso String.concatWith "," ["a", "b"] = "a,b" andalso size "é" = 1"#,
    r##"substring ("abbc", 1, 2) = "bb" andalso implode (rev (explode "ab")) = "ba" andalso String.sub ("ab", 1) = #"b""##,
    r#"String.isPrefix "ab" "abc" andalso not (String.isSuffix "abcd" "bcd") andalso String.isSubstring "b" "abc""#,
    r#"INT.mkstr ~2 = "(~2)" andalso E.mkstr b ^ I.mkstr (w 2) = "bw(2)" andalso Bool.toString (E.lt (a, b)) = "true""#,
    "sort (fn (p, q) => #1 p < #1 q) [(2, a), (1, c), (2, b), (1, a)] = [(1, c), (1, a), (2, a), (2, b)]",
    "List.partition (fn k => k > 1) [1, 2, 3] = ([2, 3], [1]) andalso (hd o tl) [1, 2] = 2 andalso sort N.lt [2, 1] = [1, 2]",
    "ListPair.unzip (ListPair.zip ([1, 2], [a])) = ([1], [a]) andalso List.mapPartial (fn k => k) [NONE, SOME 1] = [1]",
    "Int.quot (~7, 2) = ~3 andalso Int.rem (~7, 2) = ~1 andalso getOpt (Option.map abs (SOME ~1), 0) = 1",
    "map round [0.5, 1.5, 2.6, ~2.5] = [0, 2, 3, ~2] andalso (floor ~1.5, ceil ~1.5, trunc ~1.5) = (~2, ~1, ~1)",
    "floor (real 7 / 2.0 * 1e1 - 25.0E~1) = 32 andalso abs ~0.5 > 0.25 + 0.125",
    "U.of_Data (Data 1) andalso not (U.of_Ack (Data 1)) andalso (let val o = 1 in abs o end) = 1",
];

#[test]
fn truths_hold() {
    for truth in TRUTHS {
        assert_eq!(value("", "BOOL", truth), "P(true)", "{truth}");
    }
}

#[test]
fn every_kind_of_colour_set_has_its_colours() {
    let declarations = ml("fun odd k = k mod 2 = 1");
    for (definition, colours) in [
        ("<unit><with><id>e</id></with></unit>", "P"),
        ("<bool><with><id>no</id><id>yes</id></with></bool>", "P(false) + P(true)"),
        ("<timed/><int><with><ml>~1</ml><ml>2 - 1</ml></with></int>", "P(-1) + P(0) + P(1)"),
        ("<alias><id>I</id></alias>", "P(w1) + P(w2)"),
        ("<subset><id>N</id><by><ml>odd</ml></by></subset>", "P(1) + P(3)"),
        ("<subset><id>STRING</id><with><ml>[\"on\", \"off\"]</ml></with></subset>", "P(\"on\") + P(\"off\")"),
        ("<list><with><ml>0</ml><ml>1</ml></with><id>I</id></list>", "P([]) + P([w1]) + P([w2])"),
    ] {
        assert_eq!(value(&format!("{declarations}<color><id>S</id>{definition}</color>"), "S", "S.all()"), colours);
    }
}

#[test]
fn a_string_set_may_limit_its_characters_and_lengths() {
    let limits = "<ml>\"a\"</ml><ml>\"c\"</ml><and><ml>1</ml><ml>2</ml></and>";
    let words = format!("<color><id>S</id><string><with>{limits}</with></string></color>");
    assert_eq!(value(&words, "BOOL", r#"map S.legal ["ac", "ad", "", "abc"]"#), "3 P(false) + P(true)");
}

#[test]
fn on_a_place_of_lists_a_list_is_one_token() {
    let lists = "<color><id>L</id><list><with><ml>0</ml><ml>2</ml></with><id>I</id></list></color>";
    assert_eq!(value(lists, "L", "[]"), "P([])");
    assert_eq!(value(lists, "L", "0`[w 1]"), "");
    let empty = load(&marked(lists, "L", "empty"));
    assert_eq!((marking(&empty.net), notes(&empty)), ("P([])".into(), vec!["empty-list!".into()]));
    assert_eq!(value(lists, "L", "w 2 :: [w 1]"), "P([w2,w1])");
    assert_eq!(value(lists, "L", "2`[w 1] ++ 1`[]"), "P([]) + 2 P([w1])");
}

#[test]
fn later_declarations_hide_earlier_ones_but_local_ones_do_not() {
    let code = ml("val k = 1; fun f () = k; val k = 2; local val k = 0 in val g = k + 3 end; fun size _ = 0");
    assert_eq!(value(&code, "N", "[f (), k, g, size []] -- empty"), "P(0) + P(1) + P(2) + P(3)");
}

#[test]
fn a_broken_declaration_spoils_only_what_uses_it() {
    let code = ml("val k = 1; fun f _ = 1; fun f _ = discrete (1, 2); fun g v = f v; val r = ref 0 val ok = 2");
    assert_eq!(value(&code, "N", "k + ok"), "P(3)");
    assert_eq!(
        refusal(&marked(&code, "N", "g 1")),
        "bad-inscription: cannot unfold the marking \"g 1\" of the place \"P\" on the page \"Top\": \
         in the declaration of g, in the declaration of f, discrete is random"
    );
}

#[test]
fn an_unread_constructor_is_not_taken_for_a_variable() {
    let code = ml("datatype light = Red | Green; fun f Red = 1 | f _ = 2");
    assert!(refusal(&marked(&code, "N", "f 0")).contains("in the declaration of Red"));
}

#[test]
fn what_has_no_value_is_refused_with_the_cause() {
    let long_sum = format!("0{}", " + 0".repeat(5000));
    for (expression, cause) in [
        ("4", "4 is outside the colour set N"),
        ("a", "a is not of the type N"),
        ("n", "the variable n has no value outside a transition"),
        ("if a = w 1 then 0 else 1", "a is not of the same type as w1"),
        ("if 1 then 0 else 1", "1 is not of the same type as true"),
        ("1 div 0", "division by zero"),
        ("1`0 -- 1`1", "the exception Subtract is raised"),
        ("case a of b => 0", "no case matches a"),
        ("9223372036854775807 + 1", "more than 64 bits"),
        ("9223372036854775807 ** 3`0", "more than 64 bits"),
        ("N.ran ()", "N.ran is random"),
        ("1 + 1.5", "1.5 is not an integer"),
        ("7 / 2", "7 is not a real number"),
        ("floor 1e300", "more than 64 bits"),
        ("guess 1", "guess is neither declared"),
        ("map #1 (sort (fn (p, q) => #1 p <= #1 q) [(1, a), (1, b)])", "UnorderedItems is raised"),
        ("[0] @ [1]", "`^^` joins lists"),
        ("let fun w k = k in w 1 end", "a function cannot have the name of a constructor"),
        ("1`0 ++", "expected an expression, but found the end"),
        ("0 (* open", "expected the end"),
        ("let fun f k = 1 + f k in f 0 end", "a recursion may have no end"),
        ("let fun f k = f (k, k) in f 0 end", "a value nests more than"),
        ("let fun f l = f (l ^^ l) in f [0, 1] end", "one evaluation takes more than"),
        ("length (List.tabulate (1000000000000, fn k => k))", "one evaluation takes more than"),
        (&"(".repeat(5000), "nests more than"),
        (&"let val k = 1 in ".repeat(5000), "nests more than"),
        (&"fn (".repeat(5000), "expected a pattern"),
        (&long_sum, "nests more than"),
    ] {
        let refusal = refusal(&marked("", "N", expression));
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_marking_may_have_any_number_of_terms() {
    assert_eq!(value("", "E", &vec!["1`a"; 5000].join("++")), "5000 P(a)");
}

#[test]
fn a_refusal_points_at_the_word() {
    let text = marked("", "N", "1`0 ++\n   1`oops");
    let error = try_load(&text).unwrap_err();
    let line = text.lines().position(|line| line.contains("oops")).unwrap() + 1;
    let location = error.location().unwrap();
    assert_eq!((location.line(), location.column()), (line, 6));
}
