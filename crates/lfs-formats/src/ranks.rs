//! Whether some transitions go before others in the editor.

use crate::notes::{Notes, Topic};

/// Priorities matter only if they differ. In a stochastic net, immediate transitions also go before timed ones.
#[derive(Default)]
pub(crate) struct Ranks {
    first: Option<Rank>,
    /// The first transition that ranks otherwise, and whether it is for being timed or not.
    deviant: Option<(String, bool)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rank {
    Timed,
    /// With its priority, if that is known.
    Immediate(Option<i64>),
}

impl Ranks {
    pub(crate) fn add(&mut self, rank: Rank, id: &str) {
        let first = *self.first.get_or_insert(rank);
        if rank != first && self.deviant.is_none() {
            self.deviant = Some((id.to_owned(), rank == Rank::Timed || first == Rank::Timed));
        }
    }

    pub(crate) fn judge(&self, notes: &mut Notes) {
        const IMMEDIATE: Topic =
            Topic::warning("priorities", "immediate transitions go before timed ones in the editor, but not here");
        if let Some((id, by_timing)) = &self.deviant {
            notes.mention(if *by_timing { IMMEDIATE } else { Topic::PRIORITIES }, id);
        }
    }
}
