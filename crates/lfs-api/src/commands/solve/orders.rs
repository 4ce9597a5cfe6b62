//! `solve --orders`: several orders of one X.

use lfs_net::{Sequence, Stop};
use lfs_solve::Options;
use serde::Serialize;

use super::Solved;
use crate::job::Job;
use crate::text::{cause, counted};
use crate::{Error, Named, Verdict};

/// Different orders of X.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Orders {
    /// Each fires all of X. The first is δ.
    pub sequences: Named<Vec<Sequence>>,
    /// Whether it is proved that X has no others.
    pub complete: bool,
    #[serde(skip)]
    stop: Option<Stop>,
}

impl Orders {
    /// At most `most`, or all if that is 0.
    pub(super) fn of(job: &Job, solved: &Solved, most: usize, options: &Options) -> Result<Self, Error> {
        let Verdict::Found = solved.verdict else {
            return Ok(Self {
                sequences: job.named(Vec::new()),
                complete: solved.verdict.reason().is_some(),
                stop: None,
            });
        };
        job.begin("listing orders");
        let most = if most == 0 { usize::MAX } else { most };
        // The rest of the time is for printing them.
        let mut options = options.clone();
        options.budget = job.budget.share(0.8);
        let found =
            lfs_solve::orders(job.net(), job.start(), &solved.sequence, most, &options).map_err(job.refused())?;
        Ok(Self { sequences: job.named(found.sequences), complete: found.is_complete, stop: found.stop })
    }

    /// How many there are; nothing if there is none.
    pub(super) fn summary(&self) -> Option<String> {
        let listed = counted(self.sequences.len(), "order");
        (!self.sequences.is_empty()).then(|| match self.stop {
            _ if self.complete => format!("X has {listed}, and no other"),
            Some(stop) => format!("{listed} of X, and then {}; there may be more", cause(stop)),
            None => format!("{listed} of X; there may be more"),
        })
    }
}
