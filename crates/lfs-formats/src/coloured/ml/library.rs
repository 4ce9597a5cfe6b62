//! The names that CPN ML knows without a declaration.

use lfs_unfold::{ColourSet, ColouredNet, Operator, Pattern, Term};

use super::parser::Parser;
use super::references::fixed_references;
use super::{Code, Meaning, Read, Scope, Symbol};
use crate::coloured::bind;
use crate::xml::Element;

/// Operators of the unfolder, as functions of so many arguments in a tuple.
const PRIMITIVES: [(&str, Operator, usize); 11] = [
    ("not", Operator::Not, 1),
    ("~", Operator::Negate, 1),
    ("real", Operator::ToReal, 1),
    ("floor", Operator::Floor, 1),
    ("size", Operator::Length, 1),
    ("explode", Operator::Characters, 1),
    ("list_to_ms", Operator::Sum, 1),
    ("Core.interval", Operator::Interval, 2),
    ("Core.flatMap", Operator::FlatMap, 2),
    ("Core.fold", Operator::Fold, 3),
    ("Core.difference", Operator::Difference, 2),
];

/// The rest of the library, in its own language.
const PRELUDE: &str = r#"
    val empty = list_to_ms []
    fun ms_to_list ms = ms ^^ []
    fun abs n = if n < ~ n then ~ n else n
    val Int.abs = abs
    fun Int.min (a, b) = if a < b then a else b
    fun Int.max (a, b) = if a < b then b else a
    fun Int.toString n =
        if n < 0 then "~" ^ Int.toString (0 - n)
        else if n > 9 then Int.toString (n div 10) ^ Int.toString (n mod 10)
        else case n of 0 => "0" | 1 => "1" | 2 => "2" | 3 => "3" | 4 => "4" | 5 => "5" | 6 => "6" | 7 => "7"
            | 8 => "8" | _ => "9"
    fun Int.mkstr n = if n < 0 then "(" ^ Int.toString n ^ ")" else Int.toString n
    fun Int.quot (a, b) = if (a < 0) = (b < 0) then a div b else 0 - abs a div abs b
    fun Int.rem (a, b) = a - b * Int.quot (a, b)
    fun Int.sign n = if n < 0 then ~1 else if n > 0 then 1 else 0
    fun Int.toInt n = n
    val (IntInf.toInt, IntInf.fromInt, IntInf.toString) = (Int.toInt, Int.toInt, Int.toString)
    fun ceil x = ~ (floor (~ x))
    fun trunc x = if x < 0.0 then ceil x else floor x
    fun round x =
        let val (below, rest) = (floor x, x - real (floor x))
        in if rest < 0.5 orelse (rest <= 0.5 andalso below mod 2 = 0) then below else below + 1 end
    val (Real.fromInt, Real.floor, Real.ceil, Real.trunc, Real.round) = (real, floor, ceil, trunc, round)
    val (Real.abs, Real.min, Real.max) = (abs, Int.min, Int.max)
    fun Real.within (low, high) x = low <= x andalso x <= high
    fun Bool.toString truth = if truth then "true" else "false"
    fun Function.compose (f, g) x = f (g x)
    fun isSome NONE = false | isSome _ = true
    fun valOf (SOME x) = x
    fun getOpt (SOME x, _) = x | getOpt (NONE, other) = other
    fun Option.map f (SOME x) = SOME (f x) | Option.map _ NONE = NONE
    val (Option.isSome, Option.valOf, Option.getOpt) = (isSome, valOf, getOpt)

    val length = size
    fun null xs = size xs = 0
    fun hd (x :: _) = x
    fun tl (_ :: xs) = xs
    fun foldl f first xs = Core.fold (f, first, xs)
    fun rev xs = foldl (op ::) [] xs
    fun foldr f first xs = foldl f first (rev xs)
    fun map f xs = Core.flatMap (fn x => [f x], xs)
    fun filter p xs = Core.flatMap (fn x => if p x then [x] else [], xs)
    val (List.length, List.null, List.hd, List.tl, List.rev) = (length, null, hd, tl, rev)
    val (List.foldl, List.foldr, List.map, List.filter) = (foldl, foldr, map, filter)
    fun List.concat lists = Core.flatMap (fn xs => xs, lists)
    fun List.exists p xs = foldl (fn (x, found) => found orelse p x) false xs
    fun List.all p xs = foldl (fn (x, so_far) => so_far andalso p x) true xs
    fun List.find p xs = foldl (fn (x, NONE) => if p x then SOME x else NONE | (_, found) => found) NONE xs
    fun List.tabulate (n, f) = if n < 0 then raise Size else map f (Core.interval (0, n - 1))
    fun List.drop (xs, n) = if n < 0 then raise Subscript else foldl (fn (_, rest) => tl rest) xs (Core.interval (1, n))
    fun List.take (xs, n) = rev (List.drop (rev xs, length xs - n))
    fun List.nth (xs, n) = hd (List.drop (xs, n))
    fun List.last xs = hd (rev xs)
    fun List.partition p xs = (filter p xs, filter (fn x => not (p x)) xs)
    fun List.mapPartial f xs = Core.flatMap (fn x => case f x of SOME y => [y] | NONE => [], xs)
    fun List.revAppend (xs, ys) = rev xs ^^ ys
    fun ListPair.zip (x :: xs, y :: ys) = (x, y) :: ListPair.zip (xs, ys) | ListPair.zip _ = []
    fun ListPair.unzip pairs = (map #1 pairs, map #2 pairs)
    (* Stable. CPN Tools' order differs from that only if each of two items is less than the other. *)
    fun sort less xs =
        let fun is_before x y = less (x, y) andalso (x = y orelse not (less (y, x)) orelse raise UnorderedItems)
            fun insert (x, sorted) = case List.partition (is_before x) sorted of (after, rest) => rest ^^ x :: after
        in foldl insert [] xs end
    val (flatten, sort_ms) = (List.concat, sort)
    fun mem xs x = List.exists (fn y => y = x) xs
    fun ins xs x = xs ^^ [x]
    fun ins_new xs x = if mem xs x then xs else ins xs x
    fun rm x xs = ms_to_list (Core.difference (xs, [x]))
    fun rmall x xs = filter (fn y => y <> x) xs
    fun contains xs ys = List.all (mem xs) ys
    fun contains_all xs ys = null (Core.difference (ys, xs))
    fun remdupl xs = foldr (fn (x, later) => if mem later x then later else x :: later) [] xs
    fun union xs ys = xs ^^ ys
    fun intersect xs ys = rev (Core.difference (rev xs, Core.difference (xs, ys)))
    fun listsub xs ys = if contains_all xs ys then ms_to_list (Core.difference (xs, ys)) else raise Subtract

    (* A character is a string of one. *)
    fun concat texts = foldl (fn (text, whole) => whole ^ text) "" texts
    fun str character = character ^ ""
    fun substring (text, from, count) = concat (List.take (List.drop (explode text, from), count))
    val (implode, String.implode, String.concat, String.explode) = (concat, concat, concat, explode)
    val (String.size, String.str, String.substring) = (size, str, substring)
    fun String.sub (text, index) = List.nth (explode text, index)
    fun String.concatWith _ [] = ""
      | String.concatWith glue (first :: rest) = concat (first :: map (fn text => glue ^ text) rest)
    fun String.standsAt part text from =
        from >= 0 andalso from + size part <= size text andalso substring (text, from, size part) = part
    fun String.isPrefix part text = String.standsAt part text 0
    fun String.isSuffix part text = String.standsAt part text (size text - size part)
    fun String.isSubstring part text = List.exists (String.standsAt part text) (Core.interval (0, size text))
    fun String.within (low, high, shortest, longest) text =
        shortest <= size text andalso size text <= longest
        andalso List.all (fn character => low <= character andalso character <= high) (explode text)

    fun cf (x, ms) = size (filter (fn y => y = x) ms)
    fun ms_to_col [x] = x
    fun ext_col f ms = list_to_ms (map f ms)
    fun ext_ms f ms = list_to_ms (Core.flatMap (f, ms))
    fun Multiset.tokensIf (tests, ms) = if List.all (fn test => test) tests then ms else empty
    fun Multiset.colourIf (tests, x) = Multiset.tokensIf (tests, 1`x)
    fun Multiset.within (a, b) = null (Core.difference (a, b))
    fun Multiset.covers (a, b) = Multiset.within (b, a)
    fun Multiset.equal (a, b) = Multiset.within (a, b) andalso Multiset.within (b, a)
    fun Multiset.differ pair = not (Multiset.equal pair)
    fun Multiset.less (a, b) = Multiset.within (a, b) andalso size a < size b
    fun Multiset.greater (a, b) = Multiset.less (b, a)
    fun Multiset.minus (a, b) = if Multiset.within (b, a) then Core.difference (a, b) else raise Subtract
"#;

const RANDOM: &str = "bernoulli beta binomial chisq discrete erlang exponential gamma normal poisson random rayleigh student uniform weibull";

impl<'t> Scope<'t> {
    /// A scope for this model that knows the library.
    pub(in crate::coloured) fn new(cpnet: Element<'t>, net: &mut ColouredNet) -> Self {
        let mut scope = Self { fixed_references: fixed_references(cpnet), ..Self::default() };
        // No place can hold an option, so what `SOME` carries is never checked against this.
        let anything = net.add_set("UNIT", ColourSet::Unit);
        let option =
            net.add_set("option", ColourSet::Union(vec![("NONE".into(), None), ("SOME".into(), Some(anything))]));
        let constants = [
            ("true", Meaning::Value(Term::Bool(true))),
            ("false", Meaning::Value(Term::Bool(false))),
            ("nil", Meaning::Value(Term::List(Vec::new()))),
            ("NONE", Meaning::Value(Term::Variant(option, 0, None))),
            ("SOME", Meaning::Wrapper(option, 1)),
        ];
        scope.symbols.extend(constants.map(|(name, meaning)| (name, Symbol::constructor(Ok(meaning)))));
        for (name, operator, arity) in PRIMITIVES {
            scope.symbols.insert(name, Symbol::value(Ok(Term::Defined(net.define(function(operator, arity))))));
        }
        scope.declare(&Code { text: PRELUDE, span: 0..0 }, net);
        scope.library = std::mem::take(&mut scope.symbols);
        scope.sets.insert("UNIT", Ok(anything));
        scope
    }

    pub(super) fn symbol(&self, name: &str) -> Option<&Symbol> {
        self.symbols.get(name).or_else(|| self.library.get(name))
    }

    /// Whether the name still has the meaning that the library gives it.
    pub(in crate::coloured) fn is_built_in(&self, name: &str) -> bool {
        !self.symbols.contains_key(name) && !self.variables.contains_key(name)
    }

    /// A call of one of the library's functions. The library itself cannot make one.
    pub(super) fn call(&self, name: &str, argument: Term) -> Term {
        match self.library.get(name).map(|symbol| &symbol.meaning) {
            Some(Ok(Meaning::Value(function))) => Term::Call(Box::new(function.clone()), Box::new(argument)),
            _ => Term::Fail(format!("the library lacks {name}").into()),
        }
    }
}

impl Parser<'_, '_> {
    /// The meaning of a name that no declaration gives one: that of a colour set's function, or an error.
    pub(super) fn undeclared(&mut self, name: &str) -> Read<Term> {
        if let Some((set, member)) = name.split_once('.')
            && let Some(set) = self.scope.sets.get(set)
            && let Some(function) = self.scope.set_function(set.clone()?, member, self.net)
        {
            return Ok(Term::Defined(self.net.define(function)));
        }
        Err(match name {
            "time" | "step" | "inst" | "ModelTime.toString" => {
                self.error(&format!("{name} depends on the run of the simulator"))
            }
            _ if name.ends_with(".ran")
                || name.starts_with("Random.")
                || RANDOM.split(' ').any(|random| random == name) =>
            {
                self.error(&format!("{name} is random"))
                    .with_hint("use a variable that no input arc binds: each of its values then becomes a transition")
            }
            _ => self
                .error(&format!("{name} is neither declared nor among the supported functions"))
                .with_hint("files that `use` names are not read: move what the net needs into its declarations"),
        })
    }
}

pub(super) fn function(operator: Operator, arity: usize) -> Term {
    let pattern = if arity == 1 { bind() } else { Pattern::Tuple(vec![bind(); arity]) };
    Term::function(false, vec![(pattern, Term::Operation(operator, (0..arity).map(Term::Local).collect()))])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xml::Tree;

    #[test]
    fn the_whole_library_is_read() {
        let tree = Tree::parse("<cpnet/>", &lfs_net::Budget::unlimited()).unwrap();
        let scope = Scope::new(tree.root(), &mut ColouredNet::new(""));
        let spoilt: Vec<_> = scope.library.iter().filter(|(_, it)| it.meaning.is_err()).map(|(name, _)| name).collect();
        assert!(spoilt.is_empty(), "{spoilt:?}");
    }
}
