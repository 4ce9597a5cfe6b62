//! What a solver hands back, in its instance's own numbers.

use lfs_net::{Sequence, Stop};

use crate::certificate::Refutation;
use crate::{Method, Obstacle};

/// Places that alone make an instance impossible, and the kind of proof.
#[derive(Clone, Debug)]
pub(crate) struct Core {
    pub(crate) places: Vec<usize>,
    pub(crate) obstacle: Obstacle,
    pub(crate) refutation: Option<Box<Refutation>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Status {
    Found,
    Impossible(Core),
    Open(Stop),
}

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) status: Status,
    pub(crate) method: Method,
    /// Legal and within X; all of X if it was found.
    pub(crate) sequence: Sequence,
}

impl Outcome {
    pub(crate) fn found(method: Method, sequence: Sequence) -> Self {
        Self { status: Status::Found, method, sequence }
    }

    pub(crate) fn impossible(method: Method, obstacle: Obstacle, places: Vec<usize>) -> Self {
        let core = Core { places, obstacle, refutation: None };
        Self { status: Status::Impossible(core), method, sequence: Sequence::new() }
    }

    pub(crate) fn open(method: Method, stop: Stop) -> Self {
        Self { status: Status::Open(stop), method, sequence: Sequence::new() }
    }

    /// Adds the part of X that did fire.
    pub(crate) fn after(self, sequence: Sequence) -> Self {
        Self { sequence, ..self }
    }

    /// Gives a "no" its refutation, unless it has one.
    pub(crate) fn certified(mut self, refutation: impl FnOnce(&Core) -> Option<Refutation>) -> Self {
        if let Status::Impossible(core @ Core { refutation: None, .. }) = &mut self.status {
            core.refutation = refutation(core).map(Box::new);
        }
        self
    }

    pub(crate) fn is_found(&self) -> bool {
        matches!(self.status, Status::Found)
    }

    pub(crate) fn is_open(&self) -> bool {
        matches!(self.status, Status::Open(_))
    }
}
