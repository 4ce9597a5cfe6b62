//! A path of firings, with the marking and the enabled transitions at its end.
//!
//! Each transition counts its lacking inputs, so firing and undoing touch only its neighbours.

use lfs_internal::IndexSet;

use super::Board;

pub(crate) struct State<'a> {
    board: &'a Board,
    path: Vec<usize>,
    tokens: Vec<i64>,
    left: Vec<u64>,
    /// For each transition, its lacking inputs, and one more once its count is used up.
    lacking: Vec<u32>,
    enabled: IndexSet,
    unfinished: IndexSet,
    /// The least length that the path has had since it was last asked for.
    shortest: usize,
    hash: u64,
    work: usize,
}

impl<'a> State<'a> {
    pub(crate) fn new(board: &'a Board) -> Self {
        Self::with_counts(board, board.counts.clone())
    }

    pub(crate) fn with_counts(board: &'a Board, left: Vec<u64>) -> Self {
        let transitions = board.transitions();
        let mut state = Self {
            board,
            path: Vec::new(),
            tokens: board.tokens.clone(),
            left,
            lacking: Vec::with_capacity(transitions),
            enabled: IndexSet::new(transitions),
            unfinished: IndexSet::new(transitions),
            shortest: 0,
            hash: 0,
            work: 0,
        };
        for transition in 0..transitions {
            let lacking = state.lacked(transition).count() as u32;
            state.lacking.push(lacking + 1);
            if state.left[transition] > 0 {
                state.unfinished.insert(transition);
                state.relieve(transition);
            }
        }
        state
    }

    pub(crate) fn board(&self) -> &'a Board {
        self.board
    }

    pub(crate) fn path(&self) -> &[usize] {
        &self.path
    }

    pub(crate) fn left(&self) -> &[u64] {
        &self.left
    }

    /// A hash of the path's counts.
    pub(crate) fn hash(&self) -> u64 {
        self.hash
    }

    /// The transitions that have a count left and can fire, in no fixed order.
    pub(crate) fn enabled(&self) -> &[usize] {
        self.enabled.items()
    }

    pub(crate) fn is_enabled(&self, transition: usize) -> bool {
        self.lacking[transition] == 0
    }

    /// The transitions that have a count left, in no fixed order.
    pub(crate) fn unfinished(&self) -> &[usize] {
        self.unfinished.items()
    }

    /// The places that hold too little for a transition.
    pub(crate) fn lacked(&self, transition: usize) -> impl Iterator<Item = usize> {
        self.board.arcs[transition].iter().filter(|arc| self.tokens[arc.place] < arc.need).map(|arc| arc.place)
    }

    pub(crate) fn add_work(&mut self, work: usize) {
        self.work += work;
    }

    /// The work done since the last call.
    pub(crate) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// How much of the path is as it was at the last call.
    pub(crate) fn take_unchanged(&mut self) -> usize {
        std::mem::replace(&mut self.shortest, self.path.len())
    }

    pub(crate) fn fire(&mut self, transition: usize) {
        debug_assert!(self.is_enabled(transition));
        self.path.push(transition);
        self.left[transition] -= 1;
        if self.left[transition] == 0 {
            self.unfinished.remove(transition);
            self.hinder(transition);
        }
        self.move_tokens(transition, 1);
    }

    /// Takes back the last firing, if there is one.
    pub(crate) fn undo(&mut self) -> Option<usize> {
        let transition = self.path.pop()?;
        self.shortest = self.shortest.min(self.path.len());
        self.move_tokens(transition, -1);
        if self.left[transition] == 0 {
            self.unfinished.insert(transition);
            self.relieve(transition);
        }
        self.left[transition] += 1;
        Some(transition)
    }

    /// Makes `path`, which must be legal, the path.
    pub(crate) fn follow(&mut self, path: &[usize]) {
        let shared = self.path.iter().zip(path).take_while(|(own, other)| own == other).count();
        while self.path.len() > shared {
            self.undo();
        }
        path[shared..].iter().for_each(|&transition| self.fire(transition));
    }

    #[inline]
    fn move_tokens(&mut self, transition: usize, sign: i64) {
        let board = self.board;
        self.work += 8;
        self.hash = self.hash.wrapping_add(board.hashes[transition].wrapping_mul(sign as u64));
        for arc in board.arcs[transition].iter().filter(|arc| arc.change != 0) {
            let before = self.tokens[arc.place];
            let after = before + sign * arc.change;
            self.tokens[arc.place] = after;
            let needs = &board.needs[arc.place];
            self.work += 4 + needs.len();
            if after > before {
                let met = needs.iter().filter(|need| before < need.tokens && need.tokens <= after);
                met.for_each(|need| self.relieve(need.transition));
            } else {
                let unmet = needs.iter().filter(|need| after < need.tokens && need.tokens <= before);
                unmet.for_each(|need| self.hinder(need.transition));
            }
        }
    }

    #[inline]
    fn relieve(&mut self, transition: usize) {
        self.lacking[transition] -= 1;
        if self.lacking[transition] == 0 {
            self.enabled.insert(transition);
        }
    }

    #[inline]
    fn hinder(&mut self, transition: usize) {
        if self.lacking[transition] == 0 {
            self.enabled.remove(transition);
        }
        self.lacking[transition] += 1;
    }
}
