//! The net as the searches see it. Inputs, inhibitors and capacities all become a range of tokens that a firing needs,
//! so one rule covers them, and the net can be run backwards.

use lfs_net::{Net, PlaceId, Sequence, TransitionId};

/// A place's tokens going up or going down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shift(usize);

impl Shift {
    pub(crate) fn rise(place: usize) -> Self {
        Self(2 * place)
    }

    pub(crate) fn fall(place: usize) -> Self {
        Self(2 * place + 1)
    }

    pub(crate) fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub(crate) fn place(self) -> usize {
        self.0 / 2
    }

    /// Below twice the number of places.
    pub(crate) fn index(self) -> usize {
        self.0
    }
}

/// A range of tokens on a place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Need {
    pub(crate) place: usize,
    pub(crate) least: u64,
    /// `u64::MAX` for no limit.
    pub(crate) most: u64,
}

impl Need {
    /// The needs that only `marking` meets.
    pub(crate) fn exactly(marking: &[u64]) -> Vec<Self> {
        marking.iter().enumerate().map(|(place, &tokens)| Self { place, least: tokens, most: tokens }).collect()
    }

    /// For each place, a need that any marking meets.
    pub(crate) fn nothing(places: usize) -> Vec<Self> {
        (0..places).map(|place| Self { place, least: 0, most: u64::MAX }).collect()
    }

    /// What must happen to `marking` before it meets the need.
    #[inline]
    pub(crate) fn wants(&self, marking: &[u64]) -> Option<Shift> {
        self.wants_of(marking[self.place])
    }

    /// What must happen to `tokens` before they meet the need.
    #[inline]
    pub(crate) fn wants_of(&self, tokens: u64) -> Option<Shift> {
        match tokens {
            tokens if tokens < self.least => Some(Shift::rise(self.place)),
            tokens if tokens > self.most => Some(Shift::fall(self.place)),
            _ => None,
        }
    }

    /// By how much `tokens` misses the range.
    #[inline]
    pub(crate) fn distance(&self, tokens: u64) -> u64 {
        self.least.saturating_sub(tokens).max(tokens.saturating_sub(self.most))
    }
}

/// What a transition does at one place: it takes the least that it needs, and gives `give`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Touch {
    pub(crate) need: Need,
    pub(crate) give: u64,
}

impl Touch {
    fn of(net: &Net, transition: TransitionId, place: PlaceId) -> Self {
        let (take, give) = (net.takes(transition, place), net.gives(transition, place));
        let inhibitors = net.inhibitors(transition);
        let inhibitor = inhibitors.binary_search_by_key(&place, |&(place, _)| place).ok();
        let below_inhibitor = inhibitor.map_or(u64::MAX, |found| inhibitors[found].1 - 1);
        // The capacity holds before the firing too. That is news only when the net runs backwards.
        let most = match net.capacity(place) {
            Some(capacity) => capacity.checked_sub(give.saturating_sub(take)).map(|most| most.min(below_inhibitor)),
            None => Some(below_inhibitor),
        };
        match most {
            Some(most) if most >= take => Self { need: Need { place: place.index(), least: take, most }, give },
            _ => Self { need: Need { place: place.index(), least: 1, most: 0 }, give: 1 },
        }
    }

    /// No number of tokens lets the transition fire.
    pub(crate) fn is_hopeless(&self) -> bool {
        self.need.least > self.need.most
    }

    #[inline]
    pub(crate) fn shift(&self) -> Option<Shift> {
        match self.give.cmp(&self.need.least) {
            std::cmp::Ordering::Greater => Some(Shift::rise(self.need.place)),
            std::cmp::Ordering::Less => Some(Shift::fall(self.need.place)),
            std::cmp::Ordering::Equal => None,
        }
    }

    /// What a firing leaves of `tokens`, which meet the need; none if that exceeds 64 bits.
    #[inline]
    pub(crate) fn after(&self, tokens: u64) -> Option<u64> {
        (tokens - self.need.least).checked_add(self.give)
    }

    fn reversed(&self) -> Self {
        let most = match self.need.most {
            _ if self.is_hopeless() => return *self,
            u64::MAX => u64::MAX,
            most => self.after(most).unwrap_or(u64::MAX),
        };
        Self { need: Need { place: self.need.place, least: self.give, most }, give: self.need.least }
    }
}

/// Places and transitions keep the indices that they have in the net.
#[derive(Debug)]
pub(crate) struct System {
    touches: Vec<Vec<Touch>>,
    movers: Vec<Vec<usize>>,
    waiters: Vec<Vec<(usize, Need)>>,
    size: u64,
}

impl System {
    pub(crate) fn new(net: &Net) -> Self {
        let touches = |transition| {
            let arcs = [net.inputs(transition), net.outputs(transition), net.inhibitors(transition)];
            let mut places: Vec<PlaceId> = arcs.into_iter().flatten().map(|&(place, _)| place).collect();
            places.sort_unstable();
            places.dedup();
            places.into_iter().map(|place| Touch::of(net, transition, place)).collect()
        };
        Self::index(net.places().len(), net.transitions().map(touches).collect())
    }

    /// The system in which each firing undoes one of this system.
    pub(crate) fn reversed(&self) -> Self {
        Self::index(self.places(), self.touches.iter().map(|all| all.iter().map(Touch::reversed).collect()).collect())
    }

    fn index(places: usize, touches: Vec<Vec<Touch>>) -> Self {
        let (mut movers, mut waiters) = (vec![Vec::new(); 2 * places], vec![Vec::new(); 2 * places]);
        for (transition, touch) in touches.iter().enumerate().flat_map(|(t, all)| all.iter().map(move |one| (t, one))) {
            if let Some(shift) = touch.shift() {
                movers[shift.index()].push(transition);
            }
            if touch.need.least > 0 {
                waiters[Shift::rise(touch.need.place).index()].push((transition, touch.need));
            }
            if touch.need.most < u64::MAX {
                waiters[Shift::fall(touch.need.place).index()].push((transition, touch.need));
            }
        }
        let size = (1 + places + touches.iter().map(|all| 1 + all.len()).sum::<usize>()) as u64;
        Self { touches, movers, waiters, size }
    }

    pub(crate) fn places(&self) -> usize {
        self.movers.len() / 2
    }

    pub(crate) fn transitions(&self) -> usize {
        self.touches.len()
    }

    /// The work of visiting every node and arc once.
    pub(crate) fn size(&self) -> u64 {
        self.size
    }

    #[inline]
    pub(crate) fn touches(&self, transition: usize) -> &[Touch] {
        &self.touches[transition]
    }

    /// The transitions that bring `shift` about.
    #[inline]
    pub(crate) fn movers(&self, shift: Shift) -> &[usize] {
        &self.movers[shift.index()]
    }

    /// The transitions that `shift` may help to enable, each with its need.
    #[inline]
    pub(crate) fn waiters(&self, shift: Shift) -> &[(usize, Need)] {
        &self.waiters[shift.index()]
    }

    /// The tokens beyond which a place makes no difference to a firing or to the `goal`, if it can only rise and is
    /// never too full. Not counting further keeps a log or a counter from making the markings endless.
    pub(crate) fn saturation(&self, goal: &Need) -> Option<u64> {
        let (rise, fall) = (Shift::rise(goal.place), Shift::fall(goal.place));
        let saturates = goal.most == u64::MAX && self.movers(fall).is_empty() && self.waiters(fall).is_empty();
        (saturates && !self.movers(rise).is_empty())
            .then(|| self.waiters(rise).iter().map(|(_, need)| need.least).fold(goal.least, u64::max))
    }

    /// What must happen to `marking` before `transition` is enabled.
    #[inline]
    pub(crate) fn wants(&self, transition: usize, marking: &[u64]) -> impl Iterator<Item = Shift> {
        self.touches[transition].iter().filter_map(|touch| touch.need.wants(marking))
    }

    #[inline]
    pub(crate) fn is_enabled(&self, transition: usize, marking: &[u64]) -> bool {
        self.wants(transition, marking).next().is_none()
    }

    /// Fires an enabled transition. If a place would exceed 64 bits, it changes nothing and returns false.
    #[inline]
    pub(crate) fn fire(&self, transition: usize, marking: &mut [u64]) -> bool {
        let touches = &self.touches[transition];
        let fits = touches.iter().all(|touch| touch.after(marking[touch.need.place]).is_some());
        for touch in touches.iter().filter(|_| fits) {
            marking[touch.need.place] = marking[touch.need.place] - touch.need.least + touch.give;
        }
        fits
    }

    /// Takes back the firing that led to `marking`.
    #[inline]
    pub(crate) fn undo(&self, transition: usize, marking: &mut [u64]) {
        for touch in &self.touches[transition] {
            marking[touch.need.place] = marking[touch.need.place] - touch.give + touch.need.least;
        }
    }
}

/// A search's way as a sequence, with its short loops folded.
pub(crate) fn sequence_of(way: &[usize]) -> Sequence {
    Sequence::folded(&way.iter().copied().map(TransitionId::new).collect::<Vec<_>>())
}
