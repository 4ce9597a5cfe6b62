//! What a planner wants to be told about a schedule.

use lfs_formats::WrittenSchedule;
use lfs_net::{Stop, Time};
use lfs_schedule::Schedule;

use super::{Load, Scheduled, Timetable};
use crate::text::{Subject, cause, counted, first_few, verdict};
use crate::{Text, Verdict};

/// A resource that is this busy explains the result on its own.
const BUSY: f64 = 0.85;

pub(super) fn written(schedule: &Schedule) -> WrittenSchedule {
    WrittenSchedule::new(schedule.firings.clone(), schedule.rounds.map(|rounds| (schedule.length, rounds)))
}

/// With the net's unit, if it has one.
pub(crate) fn time(subject: &Subject, time: Time) -> String {
    subject.net.time_unit().map_or_else(|| time.to_string(), |unit| format!("{time} {unit}"))
}

impl Scheduled {
    pub(super) fn headline(&self, subject: &Subject) -> String {
        match (&self.verdict, &self.timetable) {
            (_, Some(Timetable { found, optimal, .. })) => {
                let (length, firings) = (time(subject, found.length), counted(found.firings.len(), "firing"));
                let quality = if *optimal { ", and no schedule is faster" } else { "" };
                match found.rounds {
                    None => format!("found: all is done after {length} ({firings}){quality}"),
                    Some(1) => format!("found: X repeats every {length} ({firings}){quality}"),
                    Some(rounds) => {
                        format!("found: X repeats every {length}, {rounds} rounds at a time ({firings}){quality}")
                    }
                }
            }
            (Verdict::Unknown { stopped }, _) => verdict::unknown(**stopped),
            _ if self.basis == "target" => "impossible: no legal sequence reaches the target".to_owned(),
            _ => "impossible: no order fires all of X".to_owned(),
        }
    }
}

impl Timetable {
    pub(super) fn explain(&self, subject: &Subject, text: &mut Text) {
        text.rows("Bound", self.found.stop.map(|stop| self.gap(subject, stop)));
        let load = |load: &Load| format!("{} {}", resource(subject, load), percent(load.load));
        text.list("Load", first_few(self.resources.iter(), 240, load));
        text.rows("Bottleneck", self.bottleneck(subject));
        let net = subject.net;
        // A firing that takes no time, and for whose tokens nothing waits, would only lengthen the list.
        let holds_up = |(index, critical): &(usize, &lfs_schedule::Critical)| {
            let next = self.found.critical.get(index + 1).and_then(|next| next.waits_at);
            let transition = self.found.firings[critical.firing].transition;
            !net.duration(transition).is_zero() || next.is_some_and(|place| !net.hold(place).is_zero())
        };
        let chain = self.found.critical.iter().enumerate().filter(holds_up);
        let mut names = first_few(chain, 240, |(_, critical)| subject.name(*self.schedule[critical.firing].transition));
        names.iter_mut().rev().skip(1).for_each(|name| name.push_str(" →"));
        if !names.is_empty() {
            text.words("Critical", &names);
        }
    }

    fn gap(&self, subject: &Subject, stop: Stop) -> String {
        let saving = 1.0 - self.found.lower_bound.to_f64() / self.found.length.to_f64();
        let why = match stop {
            Stop::Limit => "the search has nothing more to try",
            Stop::Timeout => "a longer --timeout may close the gap",
            _ => cause(stop),
        };
        let bound = time(subject, self.found.lower_bound);
        format!("no schedule beats {bound}, so at most {:.1}% can be saved; {why}", (1000.0 * saving).ceil() / 10.0)
    }

    /// The resource that is hardly ever free, or else that at which the critical firings wait most often.
    pub(super) fn bottleneck(&self, subject: &Subject) -> Option<String> {
        let waits = |load: &Load| self.found.critical.iter().filter(|it| it.waits_at == Some(*load.place)).count();
        let busiest = self.resources.first().filter(|load| load.load >= BUSY);
        let awaited =
            || self.resources.iter().take(100).rev().max_by_key(|load| waits(load)).filter(|load| waits(load) > 0);
        match busiest.or_else(awaited) {
            Some(load) => {
                let critical = match waits(load) {
                    0 => String::new(),
                    1 => ", and a critical firing waits for it".to_owned(),
                    waits => format!(", and {} wait for it", counted(waits, "critical firing")),
                };
                Some(format!("{} is in use {} of the time{critical}", resource(subject, load), percent(load.load)))
            }
            None if self.resources.is_empty() || self.critical.is_empty() => None,
            None => Some("no resource: the critical firings wait only for each other".to_owned()),
        }
    }
}

fn resource(subject: &Subject, load: &Load) -> String {
    let name = subject.name(*load.place);
    if load.units == 1 { name } else { format!("{name} ×{}", load.units) }
}

/// Only a resource that is never free has 100%.
fn percent(share: f64) -> String {
    format!("{:.0}%", (100.0 * share + 1e-9).floor())
}
