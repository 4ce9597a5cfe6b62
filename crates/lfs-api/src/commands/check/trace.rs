//! Checks a trace of labels: a reading is searched for, and then replayed like any sequence.

use std::mem::take;

use lfs_internal::MOMENT;
use lfs_net::{Counts, Sequence, Trace};
use lfs_query::{Reading, read_trace};

use super::{Checked, Failure};
use crate::Error;
use crate::job::Job;
use crate::text::firing::hindered_by;
use crate::text::grouped;

/// The work that may go into explaining a verdict that already stands.
const EXPLAINING: u64 = 100 * MOMENT;

pub(super) fn check(job: &Job, mut trace: Trace, wanted: Option<Counts>) -> Result<Checked, Error> {
    let mut plain = Checked::replay(job, take(&mut trace.sequence), wanted.clone(), false)?;
    if plain.failure.is_none() {
        return Ok(if trace.choices.is_empty() { plain } else { plain.into_reading(job) });
    }
    trace.sequence = take(&mut plain.sequence);
    let mut options = job.options();
    let mut reading = read_trace(job.net(), job.start(), &trace, wanted.as_ref(), &options);
    // No reading has the counts. One without them shows whether the order or the counts are at fault.
    let is_refuted = matches!(reading, Reading::Illegal { .. });
    if is_refuted && wanted.is_some() {
        options.effort = Some(EXPLAINING);
        reading = read_trace(job.net(), job.start(), &trace, None, &options);
    }
    match reading {
        Reading::Legal(sequence) => {
            let mut checked = Checked::replay(job, sequence, wanted, false)?;
            match &mut checked.failure {
                None if !is_refuted => {}
                Some(failure) if is_refuted && failure.step.is_none() => failure.message += ", and no other reading is",
                _ => return Err(Error::internal("the reading of the trace does not replay as it should")),
            }
            Ok(checked.into_reading(job))
        }
        Reading::Illegal { steps, prefix, .. } => dead_end(job, &trace, plain, steps, prefix),
        Reading::Unknown(stop) if !is_refuted => {
            (plain.legal, plain.failure, plain.stopped) = (None, None, Some(job.named(stop)));
            plain.marking = job.named(job.start().clone());
            Ok(plain)
        }
        _ => {
            plain.sequence = trace.sequence;
            plain.failure = Some(Failure::new("other-counts", "no reading of the trace can fire as X".to_owned()));
            Ok(plain)
        }
    }
}

/// The answer if `prefix` reads the first `steps` of the trace, and no reading gets further.
fn dead_end(job: &Job, trace: &Trace, mut checked: Checked, steps: u64, prefix: Sequence) -> Result<Checked, Error> {
    let mut attempt = prefix.clone();
    let next = trace.sequence.firings().nth(steps as usize);
    next.into_iter().for_each(|transition| attempt.push(transition));
    let step = lfs_net::replay(job.net(), job.start(), &attempt).err().filter(|step| step.fired == prefix.length());
    let step = step.ok_or_else(|| Error::internal("the reading of the trace does not fail as it should"))?;
    let (transition, hindrances) = (job.subject.name(step.transition), hindered_by(&job.subject, &step.hindrances));
    let ways_out = match (trace.choices.is_empty(), trace.omits_silent) {
        (true, _) => "no silent steps help",
        (false, false) => "no other choice among equal labels helps",
        (false, true) => "no silent steps and no other choice among equal labels help",
    };
    checked.failure = Some(Failure {
        step: Some(u128::from(steps) + 1),
        message: format!("at step {}, {transition} {hindrances}; {ways_out}", grouped(steps + 1)),
        ..Failure::not_enabled(job, &step)
    });
    (checked.marking, checked.sequence) = (job.named(step.marking), attempt);
    checked.reading = Some(job.named(prefix));
    Ok(checked)
}
