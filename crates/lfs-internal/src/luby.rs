//! The lengths of runs between restarts (Luby, Sinclair and Zuckerman 1993).

/// The sequence 1, 1, 2, 1, 1, 2, 4, …, by Knuth's reluctant doubling.
#[derive(Clone, Copy, Debug)]
pub struct Luby {
    round: u64,
    term: u64,
}

impl Luby {
    /// At the first term.
    pub fn new() -> Self {
        Self { round: 1, term: 1 }
    }

    /// The current term.
    pub fn term(self) -> u64 {
        self.term
    }

    /// Moves to the next term, and returns it.
    pub fn advance(&mut self) -> u64 {
        if self.term == 1 << self.round.trailing_zeros() {
            (self.round, self.term) = (self.round + 1, 1);
        } else {
            self.term *= 2;
        }
        self.term
    }
}

impl Default for Luby {
    fn default() -> Self {
        Self::new()
    }
}
