//! Where a workflow net begins and ends. People often save one with neither a token nor a final marking.

use lfs_net::{Budget, Class, Marking, Net, PlaceId};

/// Where `net` is meant to stop: at its final marking; or, for a workflow net with tokens on its first place alone, with
/// as many on its last.
pub fn end_of(net: &Net, start: &Marking) -> Option<Marking> {
    net.final_marking().cloned().or_else(|| Workflow::of(net)?.end_from(start))
}

/// The two ends of a workflow net.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Workflow {
    /// The place without a producer.
    pub first: PlaceId,
    /// The place without a consumer.
    pub last: PlaceId,
    places: usize,
}

impl Workflow {
    /// The ends of `net`, if it is a [workflow net](Class::WorkflowNet).
    pub fn of(net: &Net) -> Option<Self> {
        let first = net.places().find(|&place| net.producers(place).is_empty())?;
        let last = net.places().find(|&place| net.consumers(place).is_empty())?;
        let is_workflow = Class::WorkflowNet.check(net, &Budget::unlimited()).holds() == Some(true);
        is_workflow.then_some(Self { first, last, places: net.places().len() })
    }

    /// One token on the first place.
    pub fn start(self) -> Marking {
        self.only(self.first, 1)
    }

    /// One token on the last place.
    pub fn finish(self) -> Marking {
        self.only(self.last, 1)
    }

    /// If `start` has tokens on the first place alone: as many on the last.
    fn end_from(self, start: &Marking) -> Option<Marking> {
        let cases = start[self.first];
        (cases > 0 && start.total() == cases.into()).then(|| self.only(self.last, cases))
    }

    fn only(self, place: PlaceId, tokens: u64) -> Marking {
        let mut marking = Marking::filled(self.places, 0);
        marking[place] = tokens;
        marking
    }
}
