//! A coloured net as a reader puts it together. Nothing is evaluated here, so what is never used is never judged.

use std::collections::BTreeSet;
use std::sync::Arc;

use lfs_net::{ArcKind, Node, Point};

use crate::{Operator, Term};

macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) usize);
    )*};
}

handles! {
    /// A colour set of a [`ColouredNet`].
    SetId,
    /// A variable of a [`ColouredNet`].
    VariableId,
    /// A constant or a function of a [`ColouredNet`].
    DefinitionId,
    /// A place of a [`ColouredNet`].
    ColouredPlace,
    /// A transition of a [`ColouredNet`].
    ColouredTransition,
    /// An arc of a [`ColouredNet`].
    ColouredArc,
}

/// A net whose tokens have colours. Using a handle from another net is a bug, and may panic.
#[derive(Clone, Debug, Default)]
pub struct ColouredNet {
    pub(crate) name: String,
    pub(crate) sets: Vec<(String, ColourSet)>,
    pub(crate) variables: Vec<(String, SetId)>,
    pub(crate) definitions: Vec<Term>,
    pub(crate) places: Vec<Place>,
    pub(crate) transitions: Vec<Transition>,
    pub(crate) arcs: Vec<Link>,
}

/// The values that a token or a variable can take. For [`ColouredNet::unfold`], that of a place must be finite.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ColourSet {
    /// Only the empty tuple. On a place of this set, a number stands for so many tokens.
    Unit,
    /// False and true.
    Bool,
    /// All integers.
    Integers,
    /// All strings.
    Texts,
    /// The integers from the first to the second, both included.
    Range(Term, Term),
    /// Named alternatives, each of which may carry a value of another set. See [`Term::Variant`].
    Union(Vec<(String, Option<SetId>)>),
    /// Tuples.
    Product(Vec<SetId>),
    /// Records with these fields.
    Record(Vec<(Arc<str>, SetId)>),
    /// Lists of the first set's colours, whose lengths are in the second set.
    List(SetId, SetId),
    /// The colours of a set for which a function is true.
    Filtered(SetId, Term),
    /// The colours of a set that a list names.
    Listed(SetId, Term),
    /// All finite floating-point numbers.
    Reals,
}

impl ColourSet {
    /// A union of plain constants.
    pub fn enumeration(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::Union(names.into_iter().map(|name| (name.into(), None)).collect())
    }
}

/// The part of a [`ColouredNet`] that a message is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Site {
    /// A place's colour set.
    Colours(ColouredPlace),
    /// A place's initial marking.
    Marking(ColouredPlace),
    /// A transition with its variables.
    Transition(ColouredTransition),
    /// A transition's guard.
    Guard(ColouredTransition),
    /// An arc's inscription.
    Arc(ColouredArc),
}

#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub(crate) node: Node,
    pub(crate) set: SetId,
    pub(crate) marking: Option<Term>,
}

#[derive(Clone, Debug)]
pub(crate) struct Transition {
    pub(crate) node: Node,
    pub(crate) guard: Option<Term>,
    pub(crate) arcs: Vec<ColouredArc>,
    /// Places that must hold fewer tokens than this, whatever their colours.
    pub(crate) ceilings: Vec<(ColouredPlace, u64)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) kind: ArcKind,
    pub(crate) place: ColouredPlace,
    pub(crate) tokens: Term,
    pub(crate) bends: Vec<Point>,
    pub(crate) delays: Vec<Term>,
}

impl Transition {
    /// The parts of the guard, all of which must hold.
    pub(crate) fn conjuncts(&self) -> Vec<&Term> {
        let (mut found, mut pending) = (Vec::new(), Vec::from_iter(&self.guard));
        while let Some(term) = pending.pop() {
            match term {
                Term::And(parts) => pending.extend(parts.iter().rev()),
                _ => found.push(term),
            }
        }
        found
    }
}

impl ColouredNet {
    /// A net without declarations or nodes.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    /// Declares a colour set.
    pub fn add_set(&mut self, name: &str, set: ColourSet) -> SetId {
        self.sets.push((name.to_owned(), set));
        SetId(self.sets.len() - 1)
    }

    /// A colour set that was declared before.
    pub fn set(&self, set: SetId) -> &ColourSet {
        &self.sets[set.0].1
    }

    /// Declares a variable. The name of an unfolded transition lists its variables' values in this order.
    ///
    /// The set may be infinite if, wherever the variable is used, an input arc or an equation in the guard binds it.
    pub fn add_variable(&mut self, name: &str, set: SetId) -> VariableId {
        self.variables.push((name.to_owned(), set));
        VariableId(self.variables.len() - 1)
    }

    /// Declares a constant or a function, which is evaluated when it is first needed.
    pub fn define(&mut self, term: Term) -> DefinitionId {
        self.definitions.push(term);
        DefinitionId(self.definitions.len() - 1)
    }

    /// Adds a place. Its marking, like an arc's inscription, is one colour or a list of colours.
    pub fn add_place(&mut self, node: Node, set: SetId, marking: Option<Term>) -> ColouredPlace {
        self.places.push(Place { node, set, marking });
        ColouredPlace(self.places.len() - 1)
    }

    /// Adds a transition.
    pub fn add_transition(&mut self, node: Node, guard: Option<Term>) -> ColouredTransition {
        self.transitions.push(Transition { node, guard, arcs: Vec::new(), ceilings: Vec::new() });
        ColouredTransition(self.transitions.len() - 1)
    }

    /// Adds an arc. An inhibitor tests each colour of `tokens` by itself.
    pub fn add_arc(
        &mut self,
        kind: ArcKind,
        place: ColouredPlace,
        transition: ColouredTransition,
        tokens: Term,
    ) -> ColouredArc {
        let arc = ColouredArc(self.arcs.len());
        self.arcs.push(Link { kind, place, tokens, bends: Vec::new(), delays: Vec::new() });
        self.transitions[transition.0].arcs.push(arc);
        arc
    }

    /// Adds an inhibitor that blocks once the place holds `weight` tokens, whatever their colours.
    ///
    /// Above a weight of 1 that takes one more place, which counts the tokens.
    pub fn add_total_inhibitor(&mut self, place: ColouredPlace, transition: ColouredTransition, weight: u64) {
        self.transitions[transition.0].ceilings.push((place, weight));
    }

    /// Sets an arc's corners, from its source to its target. They are kept if every node unfolds to a single one.
    pub fn set_bends(&mut self, arc: ColouredArc, bends: Vec<Point>) {
        self.arcs[arc.0].bends = bends;
    }

    /// Makes the tokens of an output arc ready so much later. An arc's delays add up, and only schedules heed them.
    ///
    /// The term's value is an integer or a real. It binds no variable.
    pub fn add_delay(&mut self, arc: ColouredArc, delay: Term) {
        self.arcs[arc.0].delays.push(delay);
    }

    /// The variables on a transition's arcs and in its guard.
    pub(crate) fn variables_of(&self, transition: ColouredTransition) -> BTreeSet<VariableId> {
        let original = &self.transitions[transition.0];
        let terms = original.arcs.iter().map(|arc| &self.arcs[arc.0].tokens).chain(&original.guard);
        terms.flat_map(Term::variables).collect()
    }

    /// Whether the arc is an inhibitor that needs its place empty.
    pub(crate) fn tests_all_colours(&self, arc: &Link) -> bool {
        let is_all =
            matches!(arc.tokens, Term::Operation(Operator::All(set), _) if set == self.places[arc.place.0].set);
        is_all && arc.kind == ArcKind::Inhibitor
    }

    pub(crate) fn set_name(&self, set: SetId) -> &str {
        &self.sets[set.0].0
    }
}
