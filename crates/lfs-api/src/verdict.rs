//! The verdict that the searching commands share.

use lfs_draw::Outcome;
use lfs_net::{PlaceId, Stop};
use lfs_query::{Barrier, Reachability};
use serde::Serialize;

use crate::Named;
use crate::job::Job;
use crate::text::Subject;

/// Whether a search found what was asked for.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(tag = "verdict", rename_all = "kebab-case")]
pub enum Verdict {
    /// It did, and the checker agrees.
    Found,
    /// It is proved that there is none.
    #[non_exhaustive]
    Impossible {
        /// The proof.
        reason: Reason,
    },
    /// There may still be one.
    #[non_exhaustive]
    Unknown {
        /// Why the search ended.
        stopped: Named<Stop>,
    },
}

impl Verdict {
    /// The proof, if the verdict is `impossible`.
    pub fn reason(&self) -> Option<&Reason> {
        if let Self::Impossible { reason } = self { Some(reason) } else { None }
    }

    pub(crate) fn impossible(job: &Job, kind: &'static str, message: String, places: &[PlaceId]) -> Self {
        Self::Impossible { reason: Reason::new(job, kind, message, places) }
    }

    /// The verdict of a search for a way, with its barrier put into `words`.
    pub(crate) fn of_reach(job: &Job, verdict: &Reachability, words: fn(&Subject, &Barrier) -> String) -> Self {
        match verdict {
            Reachability::Found => Self::Found,
            Reachability::Unknown(stop) => Self::unknown(job, *stop),
            Reachability::Impossible(barrier) => {
                Self::impossible(job, barrier.proof.name(), words(&job.subject, barrier), &barrier.places)
            }
        }
    }

    pub(crate) fn unknown(job: &Job, stop: Stop) -> Self {
        Self::Unknown { stopped: job.named(stop) }
    }

    pub(crate) fn outcome(&self) -> Outcome {
        match self {
            Self::Found => Outcome::Yes,
            Self::Impossible { .. } => Outcome::No,
            Self::Unknown { .. } => Outcome::Unknown,
        }
    }

    /// The proof in words, if there is one.
    pub(crate) fn why(&self) -> Option<&str> {
        self.reason().map(|reason| reason.message.as_str())
    }

    /// The places of the proof, sorted; empty without one.
    pub(crate) fn blamed(&self) -> &[PlaceId] {
        self.reason().map_or(&[], |reason| &reason.places)
    }
}

/// The proof behind `impossible`.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Reason {
    /// The kind of proof, such as `siphon`.
    pub kind: &'static str,
    /// The proof, for people.
    pub message: String,
    /// Cut the net down to these places, and it is still impossible.
    pub places: Named<Vec<PlaceId>>,
    /// Whether the proof holds only if the net is persistent, as the request said it is.
    pub assumes_persistence: bool,
}

impl Reason {
    pub(crate) fn new(job: &Job, kind: &'static str, message: String, places: &[PlaceId]) -> Self {
        Self { kind, message, places: job.named(places.to_vec()), assumes_persistence: false }
    }
}
