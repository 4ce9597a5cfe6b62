//! `convert`: the net in another format.

use lfs_draw::{Annotation, Outcome};
use lfs_net::Counts;
use serde::Serialize;

use crate::job::Job;
use crate::report::Present;
use crate::text::Subject;
use crate::{Context, Error, Input, Model, Report, Text};

/// What to save with the net.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Request {
    /// The firing counts to store; by default those that were stored before.
    pub counts: Option<Input>,
    /// How long each transition takes, in place of the file's durations.
    pub durations: Option<Input>,
    /// How long a token must stay on each place, in place of the file's holds.
    pub holds: Option<Input>,
    /// Where the caller will put the file. The report only repeats it.
    pub output: String,
}

/// Makes the net ready to be saved. [`Report::file`] then gives it in any format.
pub fn run(model: &Model, request: &Request, context: &Context) -> Result<Report<Converted>, Error> {
    let model = &model.with_times(request.durations.as_ref(), request.holds.as_ref())?;
    let job = Job::new(model, context);
    let counts = job.given_counts(request.counts.as_ref())?.or_else(|| model.stored_counts().cloned());
    job.begin("converting");
    Ok(job.report(Converted { output: request.output.clone(), counts }))
}

/// A net that is ready to be saved.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Converted {
    /// Where it goes.
    pub output: String,
    #[serde(skip)]
    counts: Option<Counts>,
}

impl Present for Converted {
    fn outcome(&self) -> Outcome {
        Outcome::Yes
    }

    fn write(&self, _: &Subject, _: &mut Text) {}

    fn annotation(&self, _: &Subject) -> Annotation {
        let mut annotation = Annotation::default();
        annotation.counts = self.counts.clone();
        annotation
    }
}
