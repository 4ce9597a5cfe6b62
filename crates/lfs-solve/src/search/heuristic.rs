//! YWLFS as one of the search's strategies. It has a single run to offer.

use lfs_internal::Meter;
use lfs_net::Stop;

use super::{Answer, Strategy};
use crate::ywlfs::Ywlfs;

impl Strategy for Ywlfs<'_> {
    fn advance(&mut self, meter: &mut Meter) -> Result<Answer, Stop> {
        let before = self.delta.len();
        match self.fire(meter) {
            Ok(()) => Ok(Answer::Order(self.delta.clone())),
            // A choice that does not fit in one turn would start afresh in each.
            Err(Stop::Stuck | Stop::Limit) if self.is_stuck() || self.delta.len() == before => Ok(Answer::GaveUp),
            Err(stop) => Err(stop),
        }
    }

    fn longest(&self) -> &[usize] {
        &self.delta
    }

    fn steps(&self) -> (&'static str, u64) {
        ("firings", self.delta.len() as u64)
    }
}
