//! Which variable to decide next: the one that took part in most of the recent conflicts (VSIDS; Moskewicz and others
//! 2001).

use super::{Lit, Trail};

const ABSENT: u32 = u32::MAX;

/// Scores are scaled down before they overflow.
const MOST_SCORE: f64 = 1e100;

pub(super) struct Activity {
    scores: Vec<f64>,
    /// What a conflict adds to a score. To raise it is to let all scores decay.
    gain: f64,
    /// A binary heap that holds at least the open variables, and where each stands in it.
    heap: Vec<u32>,
    ranks: Vec<u32>,
}

impl Default for Activity {
    fn default() -> Self {
        Self { scores: Vec::new(), gain: 1.0, heap: Vec::new(), ranks: Vec::new() }
    }
}

impl Activity {
    /// Takes in the variables that were made since the last call.
    pub(super) fn grow(&mut self, vars: usize) {
        for var in self.scores.len()..vars {
            self.scores.push(0.0);
            self.ranks.push(ABSENT);
            self.reopen(var);
        }
    }

    pub(super) fn pick(&mut self, trail: &mut Trail) -> Option<Lit> {
        self.grow(trail.vars());
        loop {
            let lit = trail.phases[self.pop()?];
            trail.add_work(24);
            if trail.is_open(lit) {
                return Some(lit);
            }
        }
    }

    pub(super) fn reopen(&mut self, var: usize) {
        if self.ranks.get(var) == Some(&ABSENT) {
            self.heap.push(var as u32);
            self.sift_up(var, self.heap.len() - 1);
        }
    }

    pub(super) fn bump(&mut self, var: usize) {
        self.scores[var] += self.gain;
        if self.ranks[var] != ABSENT {
            self.sift_up(var, self.ranks[var] as usize);
        }
    }

    pub(super) fn decay(&mut self, kept: f64) {
        self.gain /= kept;
        if self.gain > MOST_SCORE {
            self.gain /= MOST_SCORE;
            self.scores.iter_mut().for_each(|score| *score /= MOST_SCORE);
        }
    }

    fn pop(&mut self) -> Option<usize> {
        let last = self.heap.pop()? as usize;
        let top = self.heap.first().map_or(last, |&top| top as usize);
        if top != last {
            self.sift_down(last);
        }
        self.ranks[top] = ABSENT;
        Some(top)
    }

    fn sift_up(&mut self, var: usize, mut rank: usize) {
        while rank > 0 && self.score_at((rank - 1) / 2) < self.scores[var] {
            self.put(self.heap[(rank - 1) / 2] as usize, rank);
            rank = (rank - 1) / 2;
        }
        self.put(var, rank);
    }

    fn sift_down(&mut self, var: usize) {
        let mut rank = 0;
        while 2 * rank + 1 < self.heap.len() {
            let (left, right) = (2 * rank + 1, (2 * rank + 2).min(self.heap.len() - 1));
            let child = if self.score_at(right) > self.score_at(left) { right } else { left };
            if self.score_at(child) <= self.scores[var] {
                break;
            }
            self.put(self.heap[child] as usize, rank);
            rank = child;
        }
        self.put(var, rank);
    }

    fn score_at(&self, rank: usize) -> f64 {
        self.scores[self.heap[rank] as usize]
    }

    fn put(&mut self, var: usize, rank: usize) {
        self.heap[rank] = var as u32;
        self.ranks[var] = rank as u32;
    }
}
