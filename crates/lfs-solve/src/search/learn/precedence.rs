//! The order among the firings: its variables, and its transitive closure as rows of bits (Italiano 1986).

use std::collections::VecDeque;

use fastrand::Rng;
use lfs_internal::sat::{Conflict, Lit, Trail};
use lfs_internal::{Marks, set_bits};
use rustc_hash::FxHashMap;

use super::firings::Firings;

/// The tag of this theory's inferences.
pub(super) const TRANSITIVITY: u32 = u32::MAX;

pub(super) struct Precedence {
    firings: usize,
    /// The words in a row.
    words: usize,
    /// Each firing's successors, and then each firing's predecessors.
    closure: Vec<u64>,
    /// For each firing, those that it shares a variable with.
    partners: Vec<u64>,
    /// By the two firings, in rising order: the literal that they fire in that order.
    literals: FxHashMap<(u32, u32), Lit>,
    /// For each literal, the earlier firing and the later.
    ends: Vec<(u32, u32)>,
    /// For each firing, the later ends of its true literals, in the order of the trail.
    edges: Vec<Vec<(u32, Lit)>>,
    /// Words of the closure as they were, and for each literal on the trail, how many had changed before it.
    changed: Vec<(u32, u64)>,
    changed_before: Vec<u32>,
    /// A guess at where each firing stands, from 0 to 1. It sets the variables' first phases.
    guesses: Vec<f32>,
    transitions: Vec<u32>,
    earlier: Vec<(usize, u64)>,
    later: Vec<(usize, u64)>,
    visited: Marks,
    reached_by: Vec<(u32, Lit)>,
    queue: VecDeque<(u32, u32, Lit)>,
}

impl Precedence {
    pub(super) fn new(firings: &Firings, seed: u64) -> Self {
        let (len, words, mut rng) = (firings.len(), firings.len().div_ceil(64), Rng::with_seed(seed));
        let mut own = Self {
            firings: len,
            words,
            closure: vec![0; 2 * len * words],
            partners: vec![0; len * words],
            literals: FxHashMap::default(),
            ends: vec![(0, 0); 2],
            edges: vec![Vec::new(); len],
            changed: Vec::new(),
            changed_before: vec![0],
            guesses: Vec::new(),
            transitions: (0..len).map(|firing| firings.transition(firing) as u32).collect(),
            earlier: Vec::new(),
            later: Vec::new(),
            visited: Marks::new(len),
            reached_by: vec![(0, Lit::TRUE); len],
            queue: VecDeque::new(),
        };
        for firing in 0..len {
            let siblings = firings.of(firings.transition(firing));
            own.guesses.push(((firing - siblings.start) as f32 + rng.f32()) / siblings.len() as f32);
            for later in firing + 1..siblings.end {
                own.closure[firing * words + later / 64] |= 1 << (later % 64);
                own.closure[(len + later) * words + firing / 64] |= 1 << (firing % 64);
            }
            own.edges[firing].extend((firing + 1 < siblings.end).then_some((firing as u32 + 1, Lit::TRUE)));
        }
        own
    }

    #[inline]
    pub(super) fn precedes(&self, early: usize, late: usize) -> bool {
        self.closure[early * self.words + late / 64] >> (late % 64) & 1 == 1
    }

    fn successors(&self, firing: usize) -> &[u64] {
        &self.closure[firing * self.words..][..self.words]
    }

    fn predecessors(&self, firing: usize) -> &[u64] {
        self.successors(self.firings + firing)
    }

    pub(super) fn count_between(&self, early: usize, late: usize) -> u32 {
        self.successors(early).iter().zip(self.predecessors(late)).map(|(one, other)| (one & other).count_ones()).sum()
    }

    /// All firings, in an order that keeps every precedence.
    pub(super) fn sorted(&self) -> Vec<usize> {
        let mut firings: Vec<_> = (0..self.firings).collect();
        firings
            .sort_by_cached_key(|&firing| self.predecessors(firing).iter().map(|word| word.count_ones()).sum::<u32>());
        firings
    }

    /// The earlier firing and the later.
    pub(super) fn ends(&self, lit: Lit) -> (usize, usize) {
        let (early, late) = self.ends[lit.index()];
        (early as usize, late as usize)
    }

    /// The literal that `early` precedes `late`. The trail must be at the root.
    pub(super) fn literal(&mut self, early: usize, late: usize, trail: &mut Trail) -> Lit {
        if self.transitions[early] == self.transitions[late] {
            return if early < late { Lit::TRUE } else { Lit::FALSE };
        } else if early > late {
            return !self.literal(late, early, trail);
        } else if let Some(&lit) = self.literals.get(&(early as u32, late as u32)) {
            return lit;
        }
        let lit = trail.new_var();
        self.literals.insert((early as u32, late as u32), lit);
        self.ends.extend([(early as u32, late as u32), (late as u32, early as u32)]);
        trail.prefer(if self.guesses[early] < self.guesses[late] { lit } else { !lit });
        for (one, other, lit) in [(early, late, lit), (late, early, !lit)] {
            self.partners[one * self.words + other / 64] |= 1 << (other % 64);
            if self.precedes(one, other) {
                trail.imply(lit, TRANSITIVITY).expect("a new variable is open");
            }
        }
        lit
    }

    /// Returns as soon as it has implied something, since the other constraints are cheaper.
    pub(super) fn propagate(&mut self, trail: &mut Trail) -> Result<(), Conflict> {
        let known = trail.lits().len();
        while let Some(&lit) = trail.lits().get(self.changed_before.len())
            && trail.lits().len() == known
        {
            let (early, late) = self.ends(lit);
            if self.precedes(late, early) {
                return trail.imply(!lit, TRANSITIVITY);
            }
            self.changed_before.push(self.changed.len() as u32);
            self.edges[early].push((late as u32, lit));
            trail.add_work(8);
            if !self.precedes(early, late) {
                self.close(early, late, trail)?;
            }
            if trail.level() == 0 {
                self.changed.clear();
            }
        }
        Ok(())
    }

    /// Lets all that ends at `early` precede all that starts at `late`.
    fn close(&mut self, early: usize, late: usize, trail: &mut Trail) -> Result<(), Conflict> {
        let (mut earlier, mut later) = (std::mem::take(&mut self.earlier), std::mem::take(&mut self.later));
        list_difference(&mut earlier, early, self.predecessors(early), self.predecessors(late));
        list_difference(&mut later, late, self.successors(late), self.successors(early));
        let (mut result, mut work) = (Ok(()), 2 * self.words);
        for firing in members(&earlier) {
            work += 2 + 2 * later.len();
            for &(word, bits) in &later {
                let at = firing * self.words + word;
                let news = self.add_bits(at, bits) & self.partners[at];
                for other in members(&[(word, news)]) {
                    work += 8;
                    let lit = self.literals[&(firing.min(other) as u32, firing.max(other) as u32)];
                    result = result.and_then(|()| trail.imply(if firing < other { lit } else { !lit }, TRANSITIVITY));
                }
            }
        }
        for firing in members(&later) {
            work += 2 + 2 * earlier.len();
            earlier
                .iter()
                .for_each(|&(word, bits)| _ = self.add_bits((self.firings + firing) * self.words + word, bits));
        }
        trail.add_work(work);
        (self.earlier, self.later) = (earlier, later);
        result
    }

    /// Returns those that are new.
    #[inline]
    fn add_bits(&mut self, at: usize, bits: u64) -> u64 {
        let old = self.closure[at];
        if bits & !old != 0 {
            self.changed.push((at as u32, old));
            self.closure[at] |= bits;
        }
        bits & !old
    }

    /// Adds the literals of a path, from its end to its start. It has as few as can be that do not hold at the root.
    pub(super) fn explain(&mut self, lit: Lit, before: usize, trail: &mut Trail, premises: &mut Vec<Lit>) {
        let (early, late) = self.ends(lit);
        self.visited.clear();
        self.queue.clear();
        self.queue.push_back((early as u32, 0, Lit::TRUE));
        while let Some((firing, from, by)) = self.queue.pop_front() {
            if !self.visited.insert(firing as usize) {
                continue;
            }
            self.reached_by[firing as usize] = (from, by);
            if firing as usize == late {
                break;
            }
            trail.add_work(8 + 2 * self.edges[firing as usize].len());
            for &(next, edge) in &self.edges[firing as usize] {
                let is_on_the_way = next as usize == late || self.precedes(next as usize, late);
                if is_on_the_way && !self.visited.contains(next as usize) {
                    if trail.position(edge) >= before {
                        break;
                    }
                    match trail.level_of(edge) {
                        0 => self.queue.push_front((next, firing, edge)),
                        _ => self.queue.push_back((next, firing, edge)),
                    }
                }
            }
        }
        assert!(self.visited.contains(late), "an inference has its path");
        let mut firing = late;
        while firing != early {
            let (from, by) = self.reached_by[firing];
            premises.extend((by != Lit::TRUE).then_some(by));
            firing = from as usize;
        }
    }

    pub(super) fn backtrack(&mut self, kept: usize, trail: &Trail) {
        let Some(&unchanged) = self.changed_before.get(kept) else { return };
        for (at, old) in self.changed.drain(unchanged as usize..).rev() {
            self.closure[at as usize] = old;
        }
        for lit in &trail.lits()[kept..self.changed_before.len()] {
            self.edges[self.ends[lit.index()].0 as usize].pop();
        }
        self.changed_before.truncate(kept);
    }
}

/// Lists `firing` and the members of `row` that are not in `except`, as the words that are not 0.
fn list_difference(list: &mut Vec<(usize, u64)>, firing: usize, row: &[u64], except: &[u64]) {
    list.clear();
    for (word, (&bits, &except)) in row.iter().zip(except).enumerate() {
        let bits = bits & !except | u64::from(word == firing / 64) << (firing % 64);
        list.extend((bits != 0).then_some((word, bits)));
    }
}

fn members(list: &[(usize, u64)]) -> impl Iterator<Item = usize> {
    list.iter().flat_map(|&(word, bits)| set_bits(word, bits))
}
