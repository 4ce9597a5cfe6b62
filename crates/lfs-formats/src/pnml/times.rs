//! Where WoPeD, Yasper, PIPE and TINA keep the time of a transition.

use super::{Reader, labels};
use crate::draft::{Delay, Side, Symbol, Unit};
use crate::expression::{self, Division};
use crate::notes::Topic;
use crate::xml::Element;

/// By WoPeD's number for them, in seconds. Its month has 30 days, and its year 360.
const WOPED_UNITS: [Unit; 7] =
    [("s", 1), ("min", 60), ("h", 3600), ("d", 86_400), ("wk", 604_800), ("mo", 2_592_000), ("yr", 31_104_000)];

const BAD_UNIT: Topic = Topic::remark("bad-time", "the time unit {} is unknown");

impl Reader<'_> {
    pub(super) fn transition_time(&mut self, transition: Element<'_>, node: Symbol, title: &str) {
        for label in transition.children() {
            match (label.name(), label.attribute("tool")) {
                ("toolspecific", Some("WoPeD")) => self.service_time(label, node, title),
                ("toolspecific", Some("Yasper")) => self.processing_time(label, node, title),
                ("timed", _) if labels::text(label) == "true" => self.rate(transition, node, title),
                ("delay", _) => self.interval(label, node, title),
                _ => {}
            }
        }
    }

    /// WoPeD saves an operator that joins and splits as transitions around a place, and gives its time to all of them.
    pub(super) fn place_time(&mut self, place: Element<'_>, node: Symbol) {
        let is_inner = |data: Element<'_>| data.attribute("tool") == Some("WoPeD") && data.child("operator").is_some();
        if place.children_named("toolspecific").any(is_inner) {
            self.draft.times.inner_places.push(node);
        }
    }

    fn service_time(&mut self, data: Element<'_>, node: Symbol, title: &str) {
        let Some(time) = data.child("time").map(labels::text).filter(|time| !matches!(*time, "" | "0")) else { return };
        let code = data.child("timeUnit").map_or("1", labels::text);
        match code.parse().ok().and_then(|code: usize| WOPED_UNITS.get(code)) {
            Some(&unit) => self.draft.set_time(Side::Transition, node, time, Some(unit), title),
            None => self.draft.notes.mention_with(BAD_UNIT, code, title),
        }
    }

    fn processing_time(&mut self, data: Element<'_>, node: Symbol, title: &str) {
        let part = |name| data.descend(&["processingTime", name]).map(labels::text).filter(|text| !text.is_empty());
        let Some(mean) = part("mean") else { return };
        let is_random = part("deviation").is_some_and(|deviation| deviation.parse() != Ok(0.0));
        match expression::constant(mean).filter(|_| is_random) {
            Some(number) => self.draft.set_delay(node, Delay::Mean(number), mean, title),
            None => self.draft.set_time(Side::Transition, node, mean, None, title),
        }
    }

    fn rate(&mut self, transition: Element<'_>, node: Symbol, title: &str) {
        let label = |name| transition.child(name).map(labels::text);
        let text = label("rate").unwrap_or("1");
        let rate =
            expression::constant(text).or_else(|| expression::evaluate(text, Division::Exact, 0, &mut |_, _| None));
        self.draft.set_delay(node, rate.map_or(Delay::Unknown, Delay::Rate), text, title);
        if label("infiniteServer") != Some("true") {
            self.draft.omit_servers(title);
        }
    }

    fn interval(&mut self, delay: Element<'_>, node: Symbol, title: &str) {
        let Some(interval) = delay.child("interval") else { return self.draft.notes.mention(Topic::TIME, title) };
        let mut ends = interval.children().map(Element::text);
        let (earliest, latest) = (ends.next().unwrap_or("0"), ends.next());
        let is_closed = interval.attribute("closure").is_none_or(|closure| closure.starts_with("closed"));
        if (earliest, latest, is_closed) != ("0", Some("infty"), true) {
            self.draft.set_interval(node, earliest, title);
        }
    }
}
