//! What happens when δ is fired on the whole net: how far it gets, and what is left.

use std::borrow::Cow;

use lfs_net::{Marking, Net, PlaceId, Sequence, Step, TransitionId, replay};

use crate::Annotation;
use crate::scene::Namesakes;

/// The facts that a picture shows. They are worked out from the net, so they cannot contradict it.
#[derive(Debug)]
pub(crate) struct Run<'a> {
    pub(crate) net: &'a Net,
    pub(crate) annotation: &'a Annotation,
    pub(crate) start: &'a Marking,
    /// The legal beginning of δ.
    pub(crate) legal: Cow<'a, Sequence>,
    /// The marking after it.
    pub(crate) end: Marking,
    /// The firing of δ that follows it, and is not enabled.
    pub(crate) failing: Option<TransitionId>,
    pub(crate) namesakes: Namesakes,
    fired: Vec<u128>,
    wanted: Vec<u128>,
    stuck: bool,
}

impl<'a> Run<'a> {
    pub(crate) fn new(net: &'a Net, annotation: &'a Annotation) -> Self {
        let start = annotation.start.as_ref().unwrap_or(net.initial_marking());
        let whole = annotation.sequence.as_ref().map_or_else(Cow::default, Cow::Borrowed);
        let wanted = match &annotation.counts {
            Some(counts) => counts.as_slice().iter().map(|&count| count.into()).collect(),
            None => tally(net, &whole),
        };
        let (legal, end, failing) = match replay(net, start, &whole) {
            Ok(end) => (whole, end, None),
            Err(step) => (Cow::Owned(whole.prefix(step.fired)), step.marking, Some(step.transition)),
        };
        let fired = tally(net, &legal);
        let falls_short = annotation.sequence.is_some() && wanted.iter().zip(&fired).any(|(x, fired)| x > fired);
        let stuck = failing.is_some() || falls_short || !annotation.reason.is_empty();
        Self { net, annotation, start, legal, end, failing, namesakes: Namesakes::new(net), fired, wanted, stuck }
    }

    /// Whether there is an X or a δ to show.
    pub(crate) fn has_counts(&self) -> bool {
        self.annotation.counts.is_some() || self.failing.is_some() || !self.legal.is_empty()
    }

    /// Whether δ stops short of what was asked.
    pub(crate) fn is_stuck(&self) -> bool {
        self.stuck
    }

    /// The marking that a still picture shows: where δ gets stuck, or ends if that is the answer, or else where it starts.
    pub(crate) fn shown(&self) -> &Marking {
        if self.stuck || self.annotation.shows_end { &self.end } else { self.start }
    }

    /// How often X asks for a transition.
    pub(crate) fn wanted(&self, transition: TransitionId) -> u128 {
        self.wanted[transition.index()]
    }

    /// How often it fires.
    pub(crate) fn fired(&self, transition: TransitionId) -> u128 {
        self.fired[transition.index()]
    }

    /// Whether X or δ has a use for it.
    pub(crate) fn uses(&self, transition: TransitionId) -> bool {
        self.wanted(transition) > 0 || self.fired(transition) > 0 || self.failing == Some(transition)
    }

    /// Whether it should go on where δ stops. After a failing step nothing else had its turn.
    pub(crate) fn is_starved(&self, transition: TransitionId) -> bool {
        match self.failing {
            Some(failing) => failing == transition,
            None => self.stuck && self.wanted(transition) > self.fired(transition),
        }
    }

    /// The places on a transition's arcs; some may come twice.
    pub(crate) fn places_of(&self, transition: TransitionId) -> impl Iterator<Item = PlaceId> + Clone + use<'a> {
        let net = self.net;
        let arcs = [net.inputs(transition), net.inhibitors(transition), net.outputs(transition)];
        arcs.into_iter().flatten().map(|&(place, _)| place)
    }

    /// The transitions on a place's arcs; some may come twice.
    pub(crate) fn transitions_of(&self, place: PlaceId) -> impl Iterator<Item = TransitionId> + use<'a> {
        let arcs = [self.net.consumers(place), self.net.inhibited(place), self.net.producers(place)];
        arcs.into_iter().flatten().map(|&(transition, _)| transition)
    }
}

/// Like [`Sequence::counts`], but wide enough for any sequence that a user may hand in.
fn tally(net: &Net, sequence: &Sequence) -> Vec<u128> {
    let mut counts = vec![0_u128; net.transitions().len()];
    let mut blocks = vec![(sequence, 1_u128)];
    while let Some((block, factor)) = blocks.pop() {
        for step in block.steps() {
            match step {
                Step::Fire(fired) => counts[fired.index()] = counts[fired.index()].saturating_add(factor),
                Step::Repeat { times, body } => blocks.push((body, factor.saturating_mul((*times).into()))),
            }
        }
    }
    counts
}
