//! Takes the detours out of a legal sequence, by regression from its end.

use lfs_internal::Meter;

use crate::system::{Need, System};

/// The longest detour that is seen as a whole.
const LOOKBACK: usize = 200;

/// A legal part of `way`, which ends in `end`, that has all the `essential` firings.
///
/// It works backwards, and knows what the firings kept so far need. It jumps to the earliest marking nearby that has
/// that, and keeps the firing before it. Once the budget has ended it looks no further back than one firing.
pub(super) fn slice(system: &System, end: &[u64], way: &[usize], essential: &[bool], meter: &mut Meter) -> Vec<usize> {
    let mut rewind = Rewind { system, marking: end.to_vec(), needs: Need::nothing(end.len()) };
    let (mut kept, mut at, mut lookback) = (Vec::new(), way.len(), LOOKBACK);
    loop {
        let (mut probe, mut unmet, from) = (at, 0, at);
        while probe > 0 && !essential[probe - 1] && at - probe < lookback {
            probe -= 1;
            unmet = rewind.undo(way[probe], unmet);
            at = if unmet == 0 { probe } else { at };
        }
        for &transition in &way[probe..at] {
            system.fire(transition, &mut rewind.marking);
        }
        if meter.charge(20 * (1 + from - probe) as u64).is_err() {
            lookback = 1;
        }
        let Some(previous) = at.checked_sub(1) else { break };
        at = previous;
        rewind.keep(way[at]);
        kept.push(way[at]);
    }
    kept.reverse();
    kept
}

struct Rewind<'a> {
    system: &'a System,
    marking: Vec<u64>,
    /// For each place, what the firings that were kept need of it.
    needs: Vec<Need>,
}

impl Rewind<'_> {
    /// Takes a firing back, and tells how many needs are unmet then, if `unmet` are now.
    fn undo(&mut self, transition: usize, unmet: usize) -> usize {
        let before = self.unmet_near(transition);
        self.system.undo(transition, &mut self.marking);
        unmet + self.unmet_near(transition) - before
    }

    fn unmet_near(&self, transition: usize) -> usize {
        let touches = self.system.touches(transition).iter();
        touches.filter(|touch| self.needs[touch.need.place].wants(&self.marking).is_some()).count()
    }

    /// Takes a firing back, and adds it to those that were kept. The marking meets the needs before and after.
    fn keep(&mut self, transition: usize) {
        self.system.undo(transition, &mut self.marking);
        for touch in self.system.touches(transition) {
            let (need, take) = (&mut self.needs[touch.need.place], touch.need.least);
            need.least = need.least.saturating_sub(touch.give) + take;
            need.most = (need.most - touch.give).saturating_add(take).min(touch.need.most);
        }
    }
}
