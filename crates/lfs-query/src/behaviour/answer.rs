//! Answers about a net's behaviour. They are data: the caller puts them into words.

use lfs_net::{Marking, PlaceId, Sequence, Stop, TransitionId};

/// Something that is true or false of all the runs of a net together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Property {
    /// Every reachable marking enables a transition.
    DeadlockFree,
    /// Every reachable marking but the [end](crate::Behaviour::end) enables a transition. Only for a net that has one.
    StopsOnlyAtEnd,
    /// Every transition can fire.
    QuasiLive,
    /// From every reachable marking, every transition can still fire.
    Live,
    /// The start can be reached from every reachable marking.
    Reversible,
    /// No place ever holds two tokens.
    Safe,
    /// The reachable markings are finite in number.
    Bounded,
    /// One token on the last place, and nothing else, can always be reached, and every transition can fire. Only for a
    /// workflow net, which is started with one token on its first place whatever its marking.
    Sound,
}

impl Property {
    /// Every property.
    pub const ALL: &'static [Self] = &[
        Self::DeadlockFree,
        Self::StopsOnlyAtEnd,
        Self::QuasiLive,
        Self::Live,
        Self::Reversible,
        Self::Safe,
        Self::Bounded,
        Self::Sound,
    ];

    /// The property's name in lower case with underscores, such as `deadlock_free`.
    pub fn key(self) -> &'static str {
        match self {
            Self::DeadlockFree => "deadlock_free",
            Self::StopsOnlyAtEnd => "stops_only_at_end",
            Self::QuasiLive => "quasi_live",
            Self::Live => "live",
            Self::Reversible => "reversible",
            Self::Safe => "safe",
            Self::Bounded => "bounded",
            Self::Sound => "sound",
        }
    }
}

/// What is known of a net's behaviour.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Behaviour {
    /// The properties that were asked for and apply to the net, in the order of [`Property::ALL`].
    pub findings: Vec<(Property, Finding)>,
    /// The reachable markings, if they were counted.
    pub census: Option<Census>,
    /// Where the net is meant to stop. See [`end_of`](crate::end_of).
    pub end: Option<Marking>,
}

impl Behaviour {
    /// What is known of `property`, if it was asked for and applies.
    pub fn get(&self, property: Property) -> Option<&Finding> {
        self.findings.iter().find(|(asked, _)| *asked == property).map(|(_, finding)| finding)
    }
}

/// What is known of one property.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    /// It was proved in this way.
    Holds(Technique),
    /// It was refuted in this way.
    Fails(Technique, Witness),
    /// It was left open.
    Open(Stop),
}

impl Finding {
    /// Whether the property holds, if that is known.
    pub fn holds(&self) -> Option<bool> {
        match self {
            Self::Holds(_) => Some(true),
            Self::Fails(..) => Some(false),
            Self::Open(_) => None,
        }
    }
}

/// What shows that a property fails. The checker has replayed its firings.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The marking that the run starts from.
    pub start: Marking,
    /// The way to a marking at which the property fails. None if it fails because `transitions` never fire at all.
    pub sequence: Option<Sequence>,
    /// The marking after `sequence`.
    pub marking: Marking,
    /// For [`Property::Bounded`]: firings that can follow `sequence` again and again.
    pub repeated: Option<Sequence>,
    /// Transitions that can never fire from `marking` on. There may be others.
    pub transitions: Vec<TransitionId>,
    /// For [`Property::Safe`], the places that hold several tokens; for [`Property::Bounded`], those that grow.
    pub places: Vec<PlaceId>,
}

/// The size of a state space.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Census {
    /// The number of reachable markings, in decimal digits: it may have hundreds.
    pub markings: String,
    /// The most tokens that each place ever holds.
    pub bounds: Marking,
}

/// What decided a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Technique {
    /// The reachable markings were visited one by one, nearest first.
    Enumeration,
    /// A part of them was visited, in which stubborn sets keep all that the property depends on.
    StubbornSets,
    /// All of them were computed at once, as a decision diagram.
    DecisionDiagram,
    /// Random runs.
    Walk,
    /// A search for a marking, which found it or proved it out of reach.
    Search,
    /// Places that are short of tokens stay so, since whatever could fill them waits for them.
    Siphon,
    /// The pairs of places that may be marked at the same time.
    Concurrency,
    /// The state equation, or an invariant that follows from it.
    StateEquation,
    /// The state equation, together with traps and with places that are never marked at the same time.
    Traps,
    /// Some transitions cannot go on firing for ever, and by [`Traps`](Self::Traps) they stop only at the marking that
    /// is to be reached.
    Termination,
    /// It follows from this property, which holds.
    Implied(Property),
}

impl Technique {
    /// The name in lower case with hyphens, such as `stubborn-sets`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Enumeration => "enumeration",
            Self::StubbornSets => "stubborn-sets",
            Self::DecisionDiagram => "decision-diagram",
            Self::Walk => "walk",
            Self::Search => "search",
            Self::Siphon => "siphon",
            Self::Concurrency => "concurrency",
            Self::StateEquation => "state-equation",
            Self::Traps => "traps",
            Self::Termination => "termination",
            Self::Implied(_) => "implied",
        }
    }
}
