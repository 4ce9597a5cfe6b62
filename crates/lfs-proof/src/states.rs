//! Dead states. A state says how often each transition has fired. It is *dead on a core* of places if the rest of X
//! has no order that is legal on those places.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::instance::{Instance, Link};
use crate::words::{self, Words};
use crate::{Fault, Shown, require};

/// A dead state, and with it all states that are no better on its core.
struct Dead {
    core: Vec<usize>,
    /// Of the transitions that matter on the core: the fewest and the most firings of those states.
    bounds: Vec<(usize, u64, u64)>,
}

pub(crate) struct States<'a> {
    instance: &'a Instance,
    /// The state of the last step, and its marking.
    fired: Vec<u64>,
    tokens: Vec<i128>,
    dead: FxHashMap<u64, Dead>,
}

impl<'a> States<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let fired = vec![0; instance.counts.len()];
        Self { instance, fired, tokens: instance.tokens.clone(), dead: FxHashMap::default() }
    }

    /// `dead ID TRANSITION=FIRED… @PLACE… TRANSITION#ID…`
    ///
    /// The transitions that lack tokens on a listed place, and those that lead to a dead state, are a stubborn set:
    /// one of them has to fire first, and none can.
    pub(crate) fn dead(&mut self, words: &mut Words) -> Result<Shown, Fault> {
        let id = words::number(words.expect("a number")?)?;
        let (mut blocking, mut failing) = (Vec::new(), Vec::new());
        for word in words {
            if let Some(place) = word.strip_prefix('@') {
                blocking.push(self.instance.place(place)?);
            } else if let Some((transition, cited)) = word.split_once('#') {
                failing.push((self.instance.transition(transition)?, words::number(cited)?));
            } else {
                let (transition, fired) = words::split(word, '=')?;
                self.set_fired(self.instance.transition(transition)?, words::number(fired)?)?;
            }
        }

        let blocked = blocking.iter().flat_map(|&place| self.unfinished_at(place)).filter(|link| self.lacks(link));
        let mut members: FxHashSet<_> = blocked.map(|link| link.transition).collect();
        members.extend(failing.iter().map(|&(transition, _)| transition));
        require(!members.is_empty(), || "no transition is blocked, or leads to a dead state".into())?;
        for link in blocking.iter().flat_map(|&place| self.unfinished_at(place)).filter(|link| link.change() > 0) {
            let complaint = || format!("transition {} may raise place {}", link.transition + 1, link.place + 1);
            require(members.contains(&link.transition), complaint)?;
        }
        let mut core = blocking;
        for (transition, cited) in failing {
            let dead = self.cited(cited)?;
            self.require_failure(transition, dead, &members)?;
            core.extend(&dead.core);
        }
        core.sort_unstable();
        core.dedup();
        self.dead.insert(id, Dead { bounds: self.bounds(&core), core });
        Ok(Shown::Lemma)
    }

    /// `forget ID`: no later step cites it.
    pub(crate) fn forget(&mut self, words: &mut Words) -> Result<Shown, Fault> {
        self.dead.remove(&words::number(words.expect("a number")?)?);
        Ok(Shown::Lemma)
    }

    /// `start #ID`: the state in which nothing has fired is no better than that one.
    pub(crate) fn start(&self, words: &mut Words) -> Result<Shown, Fault> {
        let dead = self.cited(words::number(words.expect("a step")?.trim_start_matches('#'))?)?;
        require(dead.bounds.iter().all(|&(_, fewest, _)| fewest == 0), || "the start may be a better state".into())?;
        Ok(Shown::NoOrder)
    }

    /// If `transition` were the first member to fire, it could fire now on the core of `dead`, and lead there.
    fn require_failure(&self, transition: usize, dead: &Dead, members: &FxHashSet<usize>) -> Result<(), Fault> {
        let number = transition + 1;
        require(self.is_unfinished(transition), || format!("transition {number} has no firing left"))?;
        let links = self.instance.of_transition[transition].iter();
        for link in links.filter(|link| dead.core.binary_search(&link.place).is_ok()) {
            require(!self.lacks(link), || format!("transition {number} is not enabled"))?;
            for rival in self.unfinished_at(link.place).filter(|rival| link.change() < 0 && rival.need > 0) {
                let complaint = || format!("transition {} may have to fire before {number}", rival.transition + 1);
                require(members.contains(&rival.transition), complaint)?;
            }
        }
        let is_no_better = dead.bounds.iter().all(|&(other, fewest, most)| {
            (fewest..=most).contains(&(self.fired[other] + u64::from(other == transition)))
        });
        require(is_no_better, || format!("transition {number} may lead to a better state than the one cited"))
    }

    /// A transition that lowers no place of the core may have fired less: it would only give its tokens later. One
    /// that gives nothing to the core may have fired more: it would only have taken its tokens earlier. One that needs
    /// nothing of the core can fire at any time.
    fn bounds(&self, core: &[usize]) -> Vec<(usize, u64, u64)> {
        let mut roles: FxHashMap<usize, (bool, bool, bool)> = FxHashMap::default();
        for link in core.iter().flat_map(|&place| &self.instance.at_place[place]) {
            let (needs, lowers, gives) = roles.entry(link.transition).or_default();
            *needs |= link.need > 0;
            *lowers |= link.change() < 0;
            *gives |= link.give > 0;
        }
        let needing = roles.into_iter().filter(|&(_, (needs, ..))| needs);
        let bound = |(transition, (_, lowers, gives))| {
            let fired = self.fired[transition];
            (transition, if lowers { fired } else { 0 }, if gives { fired } else { u64::MAX })
        };
        needing.map(bound).collect()
    }

    fn set_fired(&mut self, transition: usize, fired: u64) -> Result<(), Fault> {
        let complaint = || format!("X has fewer than {fired} firings of transition {}", transition + 1);
        require(fired <= self.instance.counts[transition], complaint)?;
        let more = i128::from(fired) - i128::from(std::mem::replace(&mut self.fired[transition], fired));
        self.instance.of_transition[transition].iter().for_each(|link| self.tokens[link.place] += more * link.change());
        Ok(())
    }

    fn cited(&self, id: u64) -> Result<&Dead, Fault> {
        self.dead.get(&id).ok_or_else(|| Fault::Fails(format!("there is no dead state #{id}")))
    }

    fn is_unfinished(&self, transition: usize) -> bool {
        self.fired[transition] < self.instance.counts[transition]
    }

    fn unfinished_at(&self, place: usize) -> impl Iterator<Item = &Link> {
        self.instance.at_place[place].iter().filter(|link| self.is_unfinished(link.transition))
    }

    fn lacks(&self, link: &Link) -> bool {
        link.need > 0 && self.tokens[link.place] < link.need
    }
}
