//! The functions that come with a colour set, such as `Worker.all`.

use lfs_unfold::{Clause, ColourSet, ColouredNet, Operator, Pattern, SetId, Term};

use super::Scope;
use super::library::function;
use crate::coloured::{bind, operation};

impl Scope<'_> {
    /// `Set.member`, as a term without locals around it.
    pub(super) fn set_function(&self, set: SetId, member: &str, net: &ColouredNet) -> Option<Term> {
        let of_unit = |body| Term::function(false, vec![(Pattern::Tuple(Vec::new()), body)]);
        let all = || operation(Operator::All(set), []);
        Some(match (member, net.set(set)) {
            ("all", _) => of_unit(all()),
            ("size", _) => of_unit(operation(Operator::Length, [all()])),
            ("legal", _) => function(Operator::Contains(set), 1),
            ("ord", _) => function(Operator::Rank(set), 1),
            ("col", _) => function(Operator::Colour(set), 1),
            ("mult", ColourSet::Product(factors)) => function(Operator::Product, factors.len()),
            ("lt", ColourSet::Product(factors)) if factors.iter().all(|factor| is_simple(net.set(*factor))) => {
                function(Operator::Less, 2)
            }
            ("lt", simple) if is_simple(simple) => function(Operator::Less, 2),
            ("mkstr", _) => Term::function(false, self.spelling(set, net)?),
            (_, ColourSet::Union(variants)) => {
                let rank = variants.iter().position(|(name, _)| member.strip_prefix("of_") == Some(name))?;
                let pattern = match variants[rank].1 {
                    Some(_) => Pattern::Variant(set, rank, Box::new(Pattern::Any)),
                    None => Pattern::Equal(Term::Variant(set, rank, None)),
                };
                Term::function(false, vec![(pattern, Term::Bool(true)), (Pattern::Any, Term::Bool(false))])
            }
            (_, ColourSet::Record(fields)) => {
                let changed =
                    member.strip_prefix("set_").filter(|name| fields.iter().any(|(label, _)| &**label == *name))?;
                let kept = |label: &std::sync::Arc<str>| Term::Field(label.clone(), Box::new(Term::Local(0)));
                let fields = fields
                    .iter()
                    .map(|(label, _)| (label.clone(), if &**label == changed { Term::Local(1) } else { kept(label) }));
                let of_value = Term::function(false, vec![(bind(), Term::Record(fields.collect()))]);
                Term::function(false, vec![(bind(), of_value)])
            }
            _ => return None,
        })
    }

    /// The clauses of `mkstr`, for numbers, strings, enumerations and index sets.
    fn spelling(&self, set: SetId, net: &ColouredNet) -> Option<Vec<Clause>> {
        let text = |text: &str| Term::Text(text.into());
        let between = |before: &str, middle, after| {
            operation(Operator::Join, [operation(Operator::Join, [text(before), middle]), text(after)])
        };
        let number = || self.call("Int.mkstr", Term::Local(0));
        let alternative =
            |(rank, (name, carried)): (usize, &(String, Option<SetId>))| match carried.map(|it| net.set(it)) {
                None => Some((Pattern::Equal(Term::Variant(set, rank, None)), text(name))),
                Some(ColourSet::Range(..)) => {
                    Some((Pattern::Variant(set, rank, Box::new(bind())), between(&format!("{name}("), number(), ")")))
                }
                Some(_) => None,
            };
        match net.set(set) {
            ColourSet::Integers | ColourSet::Range(..) => Some(vec![(bind(), number())]),
            ColourSet::Texts => Some(vec![(bind(), between("\"", Term::Local(0), "\""))]),
            ColourSet::Union(variants) => variants.iter().enumerate().map(alternative).collect(),
            _ => None,
        }
    }
}

/// Whether the unfolder orders the set's colours as CPN Tools does.
fn is_simple(set: &ColourSet) -> bool {
    match set {
        ColourSet::Bool | ColourSet::Integers | ColourSet::Range(..) | ColourSet::Texts => true,
        ColourSet::Union(variants) => variants.iter().all(|(_, carried)| carried.is_none()),
        _ => false,
    }
}
