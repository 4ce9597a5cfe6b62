//! Drops the places that can never block, such as the paper's processor pools.
//!
//! Sound because a place is dropped only if it lets every transition fire even after all other firings that lower it.
//! The same sequences are legal with it and without, so this also serves the search for the longest.

use super::{Cutter, Part};
use crate::instance::Instance;

pub(crate) fn without_idle_places(instance: &Instance) -> Part {
    let used = || instance.links.iter().zip(&instance.counts).filter(|&(_, &count)| count > 0);
    let mut floor = instance.tokens.clone();
    for (links, &count) in used() {
        links.iter().for_each(|link| floor[link.place] += link.change().min(0) * i128::from(count));
    }
    let mut blocks = vec![false; instance.places()];
    for link in used().flat_map(|(links, _)| links).filter(|link| link.need > 0) {
        // The floor has this firing's own loss in it already.
        blocks[link.place] |= floor[link.place] < link.need.min(link.give).into();
    }
    Cutter::new(instance).cut((0..instance.transitions()).collect(), &instance.tokens, |place| blocks[place])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{instances, longest};

    #[test]
    fn dropping_idle_places_keeps_the_longest_sequence() {
        let mut dropped = 0;
        for instance in instances(2000) {
            let part = without_idle_places(&instance);
            dropped += instance.places() - part.instance.places();
            assert_eq!(longest(&part.instance), longest(&instance), "{instance:?}");
        }
        assert!(dropped > 100);
    }
}
