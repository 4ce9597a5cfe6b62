//! `check --schedule`: does each firing find its tokens ready when it starts?

use lfs_draw::Annotation;
use lfs_formats::WrittenSchedule;
use lfs_net::{Counts, ScheduleFault, Sequence, Time, replay_cycle, replay_schedule};

use super::{Checked, Failure, Hindrance, Request};
use crate::job::Job;
use crate::schedule::words::time;
use crate::text::firing::hindered_by;
use crate::text::{Subject, grouped};
use crate::{Context, Error, Input, Model, Report, Text};

pub(super) fn run(
    model: &Model,
    input: &Input,
    request: &Request,
    context: &Context,
) -> Result<Report<Checked>, Error> {
    if request.sequence.is_some() || request.single_round {
        return Err(Error::new("usage", "--schedule cannot go with --sequence or --single-round"));
    }
    let model = &model.timed(request.durations.as_ref(), request.holds.as_ref())?;
    let job = Job::new(model, context);
    let schedule = model.parse("--schedule", input, lfs_formats::parse_schedule)?;
    let wanted = job.given_counts(request.counts.as_ref())?;
    job.begin("checking");
    Ok(job.report(Checked::of_schedule(&job, schedule, wanted)?))
}

impl Checked {
    /// `wanted` is X, which a cycle must fire once in each of its rounds.
    fn of_schedule(job: &Job, schedule: WrittenSchedule, wanted: Option<Counts>) -> Result<Self, Error> {
        let (net, firings) = (job.net(), &schedule.firings);
        let rounds = schedule.cycle.map_or(1, |(_, rounds)| rounds);
        let wanted = wanted.map(|counts| counts.as_slice().iter().map(|count| count.saturating_mul(rounds)).collect());
        let sequence: Sequence = firings.iter().map(|firing| firing.transition).collect();
        let mut checked = Self::replay(job, sequence, wanted, false)?;
        let outcome = match schedule.cycle {
            None => replay_schedule(net, job.start(), firings).map(|finish| finish.makespan),
            Some((period, _)) => (beat(&schedule).ok_or(ScheduleFault::Overflow))
                .and_then(|beat| replay_cycle(net, job.start(), firings, beat).map(|()| period)),
        };
        match outcome {
            Err(fault) => {
                let failure = Failure::of_schedule(job, &schedule, fault)?;
                let before = checked.sequence.prefix(failure.step.map_or(u128::MAX, |step| step - 1));
                let marking = lfs_net::replay(net, job.start(), &before).unwrap_or_else(|illegal| illegal.marking);
                (checked.failure, checked.marking) = (Some(failure), job.named(marking));
            }
            Ok(makespan) if schedule.cycle.is_none() => checked.makespan = Some(job.named(makespan)),
            Ok(period) => {
                // One repeat on its own need not be a legal sequence, since the next may lend it tokens.
                let other = checked.wanted.as_ref().filter(|&wanted| *wanted != *checked.counts);
                checked.failure = other.map(|wanted| Failure::other_counts(job, wanted, &checked.counts));
                (checked.period, checked.marking) = (Some(job.named(period)), job.named(job.start().clone()));
            }
        }
        checked.legal = Some(checked.failure.is_none());
        checked.schedule = Some(schedule);
        Ok(checked)
    }

    /// What a schedule achieves, and with which times.
    pub(super) fn write_times(&self, subject: &Subject, text: &mut Text) {
        text.rows("Makespan", self.makespan.as_ref().map(|makespan| time(subject, **makespan)));
        text.rows("Period", self.period.as_ref().map(|period| time(subject, **period)));
        text.rows("Times", subject.model.notes_on_times().filter(|_| self.schedule.is_some()).map(|note| note.message));
    }

    /// Adds the chart of a legal schedule.
    pub(super) fn add_chart(&self, subject: &Subject, annotation: &mut Annotation) {
        let Some(schedule) = self.schedule.as_ref().filter(|_| self.failure.is_none()) else { return };
        // Where the numbers are too large to find the resources, each transition still gets its lane.
        let resources = lfs_schedule::resources(subject.net, subject.start(), &schedule.firings, beat(schedule));
        let gantt = crate::schedule::chart(&schedule.firings, beat(schedule), &resources.unwrap_or_default());
        annotation.counts = None;
        annotation.set_schedule(subject.net, &gantt);
    }
}

fn beat(schedule: &WrittenSchedule) -> Option<Time> {
    schedule.cycle.and_then(|(period, rounds)| period.checked_mul(rounds.into()))
}

impl Failure {
    /// A limit of ours is an error, and no verdict.
    fn of_schedule(job: &Job, schedule: &WrittenSchedule, fault: ScheduleFault) -> Result<Self, Error> {
        let subject = &job.subject;
        match fault {
            ScheduleFault::NotEnabled { index, time: when, hindrances, .. } => {
                let (transition, step) = (schedule.firings[index].transition, index as u128 + 1);
                let repeat = if when == schedule.firings[index].start { "" } else { ", repeated" };
                let (name, why) = (subject.name(transition), hindered_by(subject, &hindrances));
                let lacks = hindrances.iter().any(|hindrance| matches!(hindrance, lfs_net::Hindrance::Lacks { .. }));
                let caveat = if lacks { "; only tokens that are ready count" } else { "" };
                let message =
                    format!("at time {} (firing {}{repeat}), {name} {why}{caveat}", time(subject, when), grouped(step));
                Ok(Self {
                    step: Some(step),
                    transition: Some(job.named(transition)),
                    hindrances: hindrances.into_iter().map(|hindrance| Hindrance::new(job, hindrance)).collect(),
                    ..Self::new("not-enabled", message)
                })
            }
            ScheduleFault::NoReturn { place, change, .. } => {
                let place = subject.name(place);
                Ok(Self::new(
                    "no-cycle",
                    format!("it does not lead back to the start: it changes {place} by {change:+}"),
                ))
            }
            ScheduleFault::Overflow => Err(Error::new("number-too-large", fault)),
            _ => Err(Error::new("bad-schedule", fault)),
        }
    }
}
