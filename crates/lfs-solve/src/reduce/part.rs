//! A piece of an instance, and the way back from its numbers to the whole's.

use lfs_internal::{Lists, Marks};
use lfs_net::Sequence;

use crate::certificate::Refutation;
use crate::instance::{Instance, Link};
use crate::order;
use crate::outcome::{Outcome, Status};

/// Some transitions of an instance, with some of the places that they touch.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) instance: Instance,
    /// The whole's number for each of ours, in rising order.
    pub(crate) transitions: Vec<usize>,
    pub(crate) places: Vec<usize>,
}

impl Part {
    /// The instance with only these places, and the transitions that touch them.
    pub(crate) fn around(whole: &Instance, places: &[usize]) -> Self {
        let mut kept = Marks::new(whole.places());
        kept.assign(places);
        let touching = |&transition: &usize| whole.links[transition].iter().any(|link| kept.contains(link.place));
        let transitions = (0..whole.transitions()).filter(touching).collect();
        Cutter::new(whole).cut(transitions, &whole.tokens, |place| kept.contains(place))
    }

    pub(crate) fn lift_sequence(&self, sequence: Sequence) -> Sequence {
        let same_numbers = self.transitions.last().is_none_or(|&last| last + 1 == self.transitions.len());
        if same_numbers { sequence } else { order::substitute(&sequence, &|own| (self.transitions[own], 1)) }
    }

    pub(crate) fn lift(&self, mut outcome: Outcome) -> Outcome {
        if let Status::Impossible(core) = &mut outcome.status {
            core.places.iter_mut().for_each(|place| *place = self.places[*place]);
            core.refutation.iter_mut().for_each(|refutation| self.lift_refutation(refutation));
        }
        Outcome { sequence: self.lift_sequence(outcome.sequence), ..outcome }
    }

    pub(crate) fn lift_refutation(&self, refutation: &mut Refutation) {
        refutation.places.iter_mut().for_each(|place| *place = self.places[*place]);
        refutation.transitions.iter_mut().for_each(|transition| *transition = self.transitions[*transition]);
    }

    /// A part of this part, as a part of the whole.
    pub(crate) fn adopt(&self, mut inner: Self) -> Self {
        inner.transitions.iter_mut().for_each(|transition| *transition = self.transitions[*transition]);
        inner.places.iter_mut().for_each(|place| *place = self.places[*place]);
        inner
    }
}

/// Cuts parts out of one instance, each in time that depends on the part's size alone.
pub(crate) struct Cutter<'a> {
    whole: &'a Instance,
    seen: Marks,
    numbers: Vec<usize>,
}

impl<'a> Cutter<'a> {
    pub(crate) fn new(whole: &'a Instance) -> Self {
        Self { whole, seen: Marks::new(whole.places()), numbers: vec![0; whole.places()] }
    }

    /// The part with these transitions and those of their places that pass `keep`, starting from `tokens`. Transitions
    /// whose count is 0 are left out.
    pub(crate) fn cut(&mut self, mut transitions: Vec<usize>, tokens: &[i128], keep: impl Fn(usize) -> bool) -> Part {
        transitions.retain(|&transition| self.whole.counts[transition] > 0);
        self.seen.clear();
        let (mut places, mut links) = (Vec::new(), Lists::new());
        for &transition in &transitions {
            links.push(self.whole.links[transition].iter().filter(|link| keep(link.place)).map(|link| {
                if self.seen.insert(link.place) {
                    self.numbers[link.place] = places.len();
                    places.push(link.place);
                }
                Link { place: self.numbers[link.place], ..*link }
            }));
        }
        let tokens = places.iter().map(|&place| tokens[place]).collect();
        let counts = transitions.iter().map(|&transition| self.whole.counts[transition]).collect();
        Part { instance: Instance { tokens, counts, links }, transitions, places }
    }
}
