//! The plain net that the steps are about. If X has an order on the user's net, it has one here.
//!
//! Only the listed places and transitions are kept. Whatever the other transitions add to a place is there from the
//! start, and what they take stays.

use std::collections::BTreeMap;

use lfs_net::{Counts, Marking, Net, PlaceId, TransitionId};

use crate::header::{Counted, Header};
use crate::{Fault, require, words};

/// The most tokens that may pass through a place. A few such sums still fit in an `i128`.
const MOST_FLOW: i128 = 1 << 122;

/// What one firing needs of a place, and what it puts back.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub(crate) place: usize,
    pub(crate) transition: usize,
    pub(crate) need: i128,
    pub(crate) give: i128,
}

impl Link {
    pub(crate) fn change(self) -> i128 {
        self.give - self.need
    }
}

/// The firing of `transition` that has this `rank`, from 1.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Firing {
    pub(crate) transition: usize,
    pub(crate) rank: u64,
}

pub(crate) struct Instance {
    /// For each place.
    pub(crate) tokens: Vec<i128>,
    pub(crate) at_place: Vec<Vec<Link>>,
    /// For each transition. Its links are sorted by place.
    pub(crate) counts: Vec<u64>,
    pub(crate) of_transition: Vec<Vec<Link>>,
}

impl Instance {
    pub(crate) fn new(net: &Net, start: &Marking, counts: &Counts, header: &Header) -> Result<Self, Fault> {
        let mut own = Self {
            tokens: Vec::new(),
            at_place: Vec::new(),
            counts: vec![0; header.transitions.len()],
            of_transition: vec![Vec::new(); header.transitions.len()],
        };
        for (&transition, &index) in &header.transitions {
            own.counts[index] = if header.is_single_round { counts[transition].min(1) } else { counts[transition] };
        }
        for &(place, counted) in &header.places {
            require(net.capacity(place).is_none_or(|most| start[place] <= most), || "a place starts overfull".into())?;
            let added = arcs(net, start, counts, place, counted).and_then(|arcs| own.add_place(arcs, counts, header));
            let name = words::quoted(net.node(place).id());
            require(added.is_some(), || format!("too many tokens pass through {name} to be counted"))?;
        }
        Ok(own)
    }

    /// None if the numbers are too large.
    fn add_place(&mut self, (mut tokens, arcs): (i128, Arcs), counts: &Counts, header: &Header) -> Option<()> {
        let (place, mut links, mut flow, mut effect) = (self.tokens.len(), Vec::new(), tokens, 0);
        for (transition, (mut need, mut give)) in arcs {
            let (count, change) = (i128::from(counts[transition]), give - need);
            flow = flow.checked_add(change.abs().checked_mul(count)?).filter(|&flow| flow <= MOST_FLOW)?;
            let Some(&transition) = header.transitions.get(&transition) else {
                tokens += change.max(0) * count;
                continue;
            };
            effect += change * count;
            if header.is_single_round {
                need += (count - 1) * (-change).max(0);
                give = need + count * change;
            }
            if header.is_backwards {
                (need, give) = (give, need);
            }
            links.push(Link { place, transition, need, give });
        }
        self.tokens.push(if header.is_backwards { tokens + effect } else { tokens });
        links.iter().for_each(|&link| self.of_transition[link.transition].push(link));
        self.at_place.push(links);
        Some(())
    }

    /// It is all zeros if there is no arc.
    pub(crate) fn link(&self, transition: usize, place: usize) -> Link {
        let links = &self.of_transition[transition];
        let found = links.binary_search_by_key(&place, |link| link.place);
        found.map_or(Link { place, transition, need: 0, give: 0 }, |at| links[at])
    }

    /// Whether a firing that needs the place lacks tokens, if it finds no more than `most`.
    pub(crate) fn lacks(&self, transition: usize, place: usize, most: i128) -> bool {
        let need = self.link(transition, place).need;
        need > 0 && most < need
    }

    pub(crate) fn place(&self, word: &str) -> Result<usize, Fault> {
        index(word, self.tokens.len(), "the number of a place")
    }

    pub(crate) fn transition(&self, word: &str) -> Result<usize, Fault> {
        index(word, self.counts.len(), "the number of a transition")
    }

    /// `3.2` is the second firing of transition 3, and `3` its first.
    pub(crate) fn firing(&self, word: &str) -> Result<Firing, Fault> {
        let (transition, rank) = word.split_once('.').unwrap_or((word, "1"));
        let (transition, rank) = (self.transition(transition)?, words::number(rank)?);
        require((1..=self.counts[transition]).contains(&rank), || format!("X has no firing {}", words::quoted(word)))?;
        Ok(Firing { transition, rank })
    }
}

fn index(word: &str, listed: usize, what: &str) -> Result<usize, Fault> {
    let number = words::number(word)?;
    if (1..=listed as u64).contains(&number) { Ok(number as usize - 1) } else { Err(words::unexpected(what, word)) }
}

/// What each transition of X needs of one place, and gives to it.
type Arcs = BTreeMap<TransitionId, (i128, i128)>;

/// A place's first tokens and its arcs, or those of its room. None if the numbers are too large.
fn arcs(net: &Net, start: &Marking, counts: &Counts, place: PlaceId, counted: Counted) -> Option<(i128, Arcs)> {
    let neighbours = [net.consumers(place), net.producers(place), net.inhibited(place)].concat();
    let in_x = neighbours.into_iter().filter(|&(transition, _)| counts[transition] > 0);
    let mut arcs: Arcs = in_x.map(|(t, _)| (t, (net.takes(t, place).into(), net.gives(t, place).into()))).collect();
    let tokens = i128::from(start[place]);
    if counted == Counted::Tokens {
        return Some((tokens, arcs));
    }

    let mut most = tokens;
    for (&transition, &(takes, gives)) in &arcs {
        most = most.saturating_add((gives - takes).max(0).saturating_mul(counts[transition].into()));
    }
    let most = Some(net.capacity(place).map_or(most, i128::from)).filter(|&most| most <= MOST_FLOW)?;
    let thresholds: BTreeMap<_, _> = net.inhibited(place).iter().copied().collect();
    for (transition, arc) in &mut arcs {
        let rise = arc.1 - arc.0;
        // Fewer tokens than the threshold is the same as at least this much room.
        let tested = thresholds.get(transition).map_or(0, |&threshold| most - i128::from(threshold) + 1);
        let need = tested.max(rise).max(0);
        *arc = (need, need - rise);
    }
    Some((most - tokens, arcs))
}
