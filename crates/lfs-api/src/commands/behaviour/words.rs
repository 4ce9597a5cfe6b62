//! A net's behaviour, in plain words. They differ from the definitions in one thing: a net that stops only at its end
//! has finished, and has no deadlock.

use lfs_draw::{Annotation, Outcome, Verdict};
use lfs_net::{Sequence, Stop};
use lfs_query::Property::{self, Bounded, DeadlockFree, Live, QuasiLive, Reversible, Safe, Sound, StopsOnlyAtEnd};
use lfs_query::{Behaviour, Census, Finding, Technique, Witness};

use crate::Text;
use crate::text::{Subject, cause, counted, grouped, sentence, sequence};

/// The rows of a report, with their labels.
const ROWS: [(Property, &str); 7] = [
    (Sound, "Sound"),
    (DeadlockFree, "Deadlock"),
    (Bounded, "Bounded"),
    (Safe, "Safe"),
    (QuasiLive, "Quasi-live"),
    (Live, "Live"),
    (Reversible, "Reversible"),
];

/// A picture shows a loop so often, so that its tokens are seen to pile up.
const ROUNDS_SHOWN: u64 = 3;

pub(super) struct Words<'a> {
    subject: &'a Subject<'a>,
    found: &'a Behaviour,
}

impl<'a> Words<'a> {
    pub(super) fn new(subject: &'a Subject<'a>, found: &'a Behaviour) -> Self {
        Self { subject, found }
    }

    /// A row for each property.
    pub(super) fn write(&self, text: &mut Text) {
        let mut last_shown = None;
        for (property, label) in ROWS {
            self.write_row(property, label, true, &mut last_shown, text);
        }
        if let Some(census) = &self.found.census {
            text.row("Markings", &format!("{} reachable", number(census)));
            text.list("Bounds", self.bounds(census));
        }
        text.rows("Note", self.caveat());
    }

    /// Rows for what matters most, and one for the rest.
    pub(super) fn write_in_brief(&self, text: &mut Text) {
        let (mut last_shown, mut brief, mut open) = (None, Vec::new(), Vec::new());
        for (property, label) in ROWS {
            let name = label.to_lowercase();
            match (self.finding(property).map(Finding::holds), property) {
                (None, _) => {}
                (Some(None), _) => open.push(name),
                (_, Sound | DeadlockFree) | (Some(Some(false)), Bounded | QuasiLive) => {
                    self.write_row(property, label, false, &mut last_shown, text);
                }
                (Some(Some(true)), QuasiLive) if self.finding(Live).and_then(Finding::holds) == Some(true) => {}
                // It goes without saying that a net that has finished stays so.
                (Some(Some(false)), Live | Reversible) if self.finishes() => {}
                (Some(Some(holds)), _) => brief.push(in_brief(property, holds).to_owned()),
            }
        }
        brief.extend(
            self.found.census.as_ref().map(|census| format!("{} reachable {}", number(census), markings(census))),
        );
        text.list("Behaviour", brief);
        if !open.is_empty() {
            let prose = format!("{}; `lfs-tool behaviour` looks for longer", open.join(", "));
            text.judgement("Undecided", Outcome::Unknown, &prose, &[]);
        }
        text.rows("Note", self.caveat());
    }

    /// A run that was `last_shown` is not spelled out again.
    fn write_row(
        &self,
        property: Property,
        label: &str,
        in_full: bool,
        last_shown: &mut Option<&'a Witness>,
        text: &mut Text,
    ) {
        match self.finding(property) {
            None => {}
            Some(Finding::Open(stop)) => text.judgement(label, Outcome::Unknown, &self.doubt(property, *stop), &[]),
            Some(Finding::Holds(technique)) => {
                let proof = if in_full { format!(" ({})", proof(*technique)) } else { String::new() };
                text.judgement(label, Outcome::Yes, &format!("{}{proof}", self.assurance(property)), &[]);
            }
            Some(Finding::Fails(_, witness)) => {
                let is_repeat =
                    last_shown.is_some_and(|last| last.sequence == witness.sequence && last.start == witness.start);
                let run = witness.sequence.as_ref().filter(|run| !run.is_empty() && !is_repeat);
                let answer = if property == DeadlockFree { "" } else { "no: " };
                let colon = if run.is_some() { ":" } else { "" };
                let prose = format!("{answer}{}{colon}", self.fault(property, witness, is_repeat));
                let run = run.map(|run| sequence::in_short(self.subject, run));
                text.judgement(label, Outcome::No, &prose, run.as_deref().unwrap_or_default());
                if let Some(repeated) = &witness.repeated {
                    text.words("  the loop", &sequence::in_short(self.subject, repeated));
                }
                if run.is_some() {
                    *last_shown = Some(witness);
                    if in_full && matches!(property, Sound | DeadlockFree) {
                        text.list("  leaving", self.subject.marking(&witness.marking));
                    }
                }
            }
        }
    }

    /// For people, the question of deadlocks is whether the net can stop anywhere but at its end.
    fn finding(&self, property: Property) -> Option<&'a Finding> {
        let own = self.found.get(property)?;
        let stops_at_end = match own {
            Finding::Fails(_, witness) => self.found.end.as_ref() == Some(&witness.marking),
            _ => false,
        };
        self.found.get(StopsOnlyAtEnd).filter(|_| property == DeadlockFree && stops_at_end).or(Some(own))
    }

    fn finishes(&self) -> bool {
        let holds = |property| self.found.get(property).and_then(Finding::holds);
        (holds(DeadlockFree), holds(StopsOnlyAtEnd)) == (Some(false), Some(true))
    }

    fn assurance(&self, property: Property) -> &'static str {
        match property {
            DeadlockFree if self.finishes() => "none: the net stops only when it has finished",
            DeadlockFree => "none: some transition can always fire",
            QuasiLive => "yes: every transition can fire",
            Live => "yes: whatever has happened, every transition can fire again",
            Reversible => "yes: the net can always return to its start",
            Safe => "yes: no place ever holds two tokens",
            Bounded => "yes: no place grows without limit",
            Sound => "yes: a case can always finish, leaves no token behind, and every transition can fire",
            _ => "yes",
        }
    }

    /// What `witness` shows. It ends where the firings are to follow.
    fn fault(&self, property: Property, witness: &Witness, is_repeat: bool) -> String {
        let (subject, length) = (self.subject, witness.sequence.as_ref().map_or(0, Sequence::length));
        let when = match (length, is_repeat) {
            (0, _) => "from the start".to_owned(),
            (1, true) => "after the same firing".to_owned(),
            (_, true) => format!("after the same {}", counted(length, "firing")),
            _ => format!("after {}", counted(length, "firing")),
        };
        let dead = match witness.transitions.len() {
            all if all == subject.net.transitions().len() && all > 1 => "no transition can".to_owned(),
            _ => format!("{} can never", subject.some_of(&witness.transitions)),
        };
        let places = subject.some_of(&witness.places);
        let is_usual = if self.finishes() { ", as in any net that finishes," } else { "" };
        match property {
            DeadlockFree | StopsOnlyAtEnd if length == 0 => "nothing can fire at the start".to_owned(),
            DeadlockFree | StopsOnlyAtEnd => format!("can deadlock {when}"),
            Sound if witness.sequence.is_some() => format!("a case cannot finish cleanly {when}"),
            Live if length > 0 => format!("{dead} fire again{is_usual} {when}"),
            Reversible => format!("there is no way back to the start{is_usual} {when}"),
            Safe if witness.places.len() == 1 => format!("{places} holds several tokens {when}"),
            Safe => format!("{places} hold several tokens {when}"),
            Bounded => format!("a loop can fill {places} without limit {when}"),
            _ => format!("{dead} fire"),
        }
    }

    fn doubt(&self, property: Property, stop: Stop) -> String {
        let can_finish = property == DeadlockFree && self.found.get(DeadlockFree).and_then(Finding::holds).is_some();
        let known = if can_finish { "the net can finish; whether it can also deadlock is " } else { "" };
        match stop {
            Stop::Timeout => format!("{known}unknown: time ran out; a longer --timeout may decide it"),
            Stop::Limit => format!("{known}unknown: no method could decide it; more --memory may help"),
            _ => format!("{known}unknown: {}", cause(stop)),
        }
    }

    fn bounds(&self, census: &Census) -> Vec<String> {
        match census.bounds.as_slice() {
            [first, others @ ..] if others.len() > 1 && others.iter().all(|bound| bound == first) => {
                vec![format!("{} on each place", counted(*first, "token"))]
            }
            _ => self.subject.marking(&census.bounds),
        }
    }

    /// Priorities and times forbid some of the runs that count here.
    fn caveat(&self) -> Option<&'static str> {
        let model = self.subject.model;
        (model.notes().any(|note| note.affects_firing) || self.subject.net.is_timed()).then_some(
            "times, priorities and whatever else the import left out play no part in this, so the editor may judge \
             differently",
        )
    }

    /// The properties whose failure is always bad news, worst first.
    pub(super) fn alarms(&self) -> impl Iterator<Item = Property> + use<> {
        [Sound, DeadlockFree, Bounded].into_iter()
    }

    /// The others.
    pub(super) fn flaws(&self) -> impl Iterator<Item = Property> + use<> {
        [QuasiLive, Live, Reversible, Safe].into_iter()
    }

    /// A picture of the run that refutes `property`, if there is one.
    pub(super) fn annotation(&self, property: Property) -> Option<Annotation> {
        let Finding::Fails(_, witness) = self.finding(property)? else { return None };
        let fault = self.fault(property, witness, false);
        let verdict = match ROWS.iter().find(|row| row.0 == property && property != DeadlockFree) {
            Some((_, label)) => format!("Not {}: {fault}.", label.to_lowercase()),
            None if witness.sequence.as_ref().is_some_and(Sequence::is_empty) => sentence(&fault),
            None => format!("The net {fault}."),
        };
        let mut annotation = self.subject.model.annotation();
        annotation.verdict = Some(Verdict::new(Outcome::No, verdict));
        annotation.shows_end = true;
        annotation.start = Some(witness.start.clone());
        annotation.sequence = witness.sequence.clone().map(|mut run| {
            run.push_repeat(ROUNDS_SHOWN, witness.repeated.clone().unwrap_or_default());
            run
        });
        let story = match &witness.repeated {
            Some(_) => format!("δ is that run, with its loop {ROUNDS_SHOWN} times."),
            None => format!("δ is that run. It leaves {}.", self.subject.marking(&witness.marking).join(", ")),
        };
        annotation.notes.splice(..0, annotation.sequence.as_ref().filter(|run| !run.is_empty()).map(|_| story));
        Some(annotation)
    }

    /// A picture for a net with nothing to show against it.
    pub(super) fn all_clear(&self) -> Annotation {
        let rows =
            ROWS.iter().filter_map(|&(property, label)| Some((property, label, self.finding(property)?.holds())));
        let is_decided = rows.clone().all(|(_, _, holds)| holds.is_some());
        let line = |(property, label, holds): (_, _, Option<bool>)| {
            format!("{label}: {}.", if holds.is_some() { self.assurance(property) } else { "unknown" })
        };
        let mut annotation = self.subject.model.annotation();
        annotation.verdict = Some(match is_decided {
            true => Verdict::new(Outcome::Yes, "Nothing that was asked for fails."),
            false => Verdict::new(Outcome::Unknown, "Nothing was seen to fail, but not all is decided."),
        });
        annotation.notes.splice(..0, rows.map(line));
        annotation
    }
}

/// What it means that a lesser property holds or fails, with the field's word for it.
fn in_brief(property: Property, holds: bool) -> &'static str {
    match (property, holds) {
        (Bounded, _) => "no place grows without limit (bounded)",
        (Safe, true) => "no place ever holds two tokens (safe)",
        (Safe, false) => "a place can hold several tokens (not safe)",
        (Live, true) => "every transition can always fire again (live)",
        (Live, false) => "a transition can stop for good (not live)",
        (Reversible, true) => "it can always return to its start (reversible)",
        (Reversible, false) => "it cannot always return to its start (not reversible)",
        _ => "every transition can fire",
    }
}

/// What a "yes" rests on.
fn proof(technique: Technique) -> String {
    match technique {
        Technique::Implied(DeadlockFree) => "since it never stops".to_owned(),
        Technique::Implied(Reversible) => "since it is reversible".to_owned(),
        Technique::Implied(premise) => format!("since it is {}", premise.key()),
        Technique::DecisionDiagram => "by a decision diagram".to_owned(),
        Technique::Walk => "by random runs".to_owned(),
        Technique::Siphon => "by siphons".to_owned(),
        Technique::Concurrency => "by pairs of places".to_owned(),
        Technique::StateEquation => "by the state equation".to_owned(),
        Technique::Traps => "by traps and the state equation".to_owned(),
        _ => format!("by {}", technique.name().replace('-', " ")),
    }
}

/// The number of markings. One too long to read is rounded down.
fn number(census: &Census) -> String {
    match (census.markings.parse::<u64>(), census.markings.as_str()) {
        (Ok(exact), _) => grouped(exact),
        (_, digits) => format!("about {}.{}·10^{}", &digits[..1], &digits[1..2], digits.len() - 1),
    }
}

fn markings(census: &Census) -> &'static str {
    if census.markings == "1" { "marking" } else { "markings" }
}
