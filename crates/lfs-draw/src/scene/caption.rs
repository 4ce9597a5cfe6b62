//! The words round the net: heading, verdict, δ in short, and the legend.

use lfs_net::{ArcKind, Sequence, Step};

use super::{Figure, Link, Look, Part, Shape, Tone};
use crate::run::Run;
use crate::text::{counted, grouped, printable};
use crate::{Outcome, Verdict};

const LONGEST_TITLE: usize = 200;
const LONGEST_SENTENCE: usize = 1000;

/// δ is cut off once it has so many bytes.
const LONGEST_SEQUENCE: usize = 240;

#[derive(Clone, Debug)]
pub(crate) struct Caption {
    /// May be empty.
    pub(crate) title: String,
    pub(crate) verdict: Option<Verdict>,
    pub(crate) sequence: Option<String>,
    pub(crate) classes: Vec<String>,
    /// The caller's notes, and ours on a net that is drawn in part.
    pub(crate) notes: Vec<String>,
    /// Only what occurs in the picture.
    pub(crate) legend: Vec<(Key, String)>,
}

/// What an entry of the legend explains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Tokens,
    Transition(Look),
    Place(Look),
    Positions,
    Silent,
    Subpage,
    Inhibitor,
}

impl Caption {
    pub(super) fn new(run: &Run, part: Option<Part>, figures: &[Figure], links: &[Link]) -> Self {
        let annotation = run.annotation;
        let sentence = |text: &String| printable(text, LONGEST_SENTENCE);
        let verdict = annotation.verdict.as_ref().map(|verdict| Verdict::new(verdict.outcome, sentence(&verdict.text)));
        Self {
            title: printable(annotation.title.as_deref().or(run.net.name()).unwrap_or_default(), LONGEST_TITLE),
            verdict: verdict.or_else(|| failure(run)),
            sequence: annotation.sequence.as_ref().map(|sequence| in_short(run, sequence)),
            classes: annotation.classes.iter().map(sentence).collect(),
            notes: annotation.notes.iter().map(sentence).chain(part.map(|part| part.to_string())).collect(),
            legend: legend(run, figures, links),
        }
    }

    /// The same words for a picture without the net.
    pub(crate) fn without_net(&self, notes: &[String]) -> Self {
        Self { sequence: None, notes: self.notes[..notes.len()].to_vec(), ..self.clone() }
    }

    /// For a window or a tab, which must have a title.
    pub(crate) fn title_or_default(&self) -> &str {
        if self.title.is_empty() { "Petri net" } else { &self.title }
    }
}

/// A sequence that fails says so, even if the caller does not.
fn failure(run: &Run) -> Option<Verdict> {
    let name = printable(run.namesakes.spelling(run.net, run.failing?), LONGEST_TITLE);
    let position = grouped(run.legal.length().saturating_add(1));
    Some(Verdict::new(Outcome::No, format!("Firing {position} of δ, {name}, is not enabled.")))
}

fn in_short(run: &Run, sequence: &Sequence) -> String {
    if sequence.is_empty() {
        return "δ is empty".to_owned();
    }
    let mut text = String::new();
    spell(run, sequence, &mut text);
    if text.ends_with('…') {
        format!("δ ({}) = {text}", counted(sequence.length(), "firing"))
    } else {
        format!("δ = {text}")
    }
}

/// Commas part the firings, since names may hold spaces. Recurses once for each level of repeats.
fn spell(run: &Run, block: &Sequence, text: &mut String) {
    for (index, step) in block.steps().iter().enumerate() {
        if index > 0 {
            text.push_str(", ");
        }
        if text.len() > LONGEST_SEQUENCE {
            return text.push('…');
        }
        match step {
            Step::Fire(transition) => {
                text.push_str(&printable(run.namesakes.spelling(run.net, *transition), LONGEST_TITLE))
            }
            Step::Repeat { times, body } => {
                text.push('(');
                spell(run, body, text);
                text.push_str(&format!(")×{}", grouped(*times)));
            }
        }
    }
}

fn legend(run: &Run, figures: &[Figure], links: &[Link]) -> Vec<(Key, String)> {
    let occurs = |key| match key {
        Key::Tokens => figures.iter().any(Figure::is_place),
        Key::Place(look) => figures.iter().any(|figure| figure.is_place() && figure.look == look),
        Key::Transition(look @ (Look::Plain | Look::Used)) => {
            figures.iter().any(|figure| figure.shape == Shape::Box && figure.look == look)
        }
        Key::Transition(look) => figures.iter().any(|figure| figure.look == look),
        Key::Silent => figures.iter().any(|figure| figure.shape == Shape::Bar),
        Key::Subpage => figures.iter().any(|figure| figure.shape == Shape::Subpage),
        Key::Positions => figures.iter().flat_map(|figure| &figure.notes).any(|(tone, _)| *tone == Tone::Order),
        Key::Inhibitor => links.iter().any(|link| link.kind == ArcKind::Inhibitor),
    };
    let tokens = match (run.legal.is_empty(), run.is_stuck(), run.annotation.shows_end) {
        (false, true, _) => "place, with its tokens where δ stops",
        (false, false, true) => "place, with its tokens where δ ends",
        _ => "place, with its initial tokens",
    };
    let [used, idle, reason] = match run.annotation.counts {
        Some(_) => ["transition, with its count in X", "not in X", "these places alone make X impossible"],
        None => ["transition, with its count in δ", "not in δ", "these places are the reason"],
    };
    let has_bindings = figures.iter().flat_map(|it| &it.notes).any(|it| it.0 == Tone::Order && it.1.ends_with(')'));
    let entries = [
        (
            Key::Positions,
            if has_bindings { "position in the order δ, with the binding" } else { "position in the order δ" },
        ),
        (Key::Tokens, tokens),
        (Key::Transition(Look::Plain), "transition"),
        (Key::Transition(Look::Used), used),
        (Key::Silent, "silent transition"),
        (Key::Subpage, "stands for a page"),
        (Key::Transition(Look::Idle), idle),
        (Key::Transition(Look::Starved), if run.failing.is_some() { "is not enabled" } else { "falls short of X" }),
        (Key::Place(Look::Blocking), "blocks a transition"),
        (Key::Place(Look::Reason), reason),
        (Key::Inhibitor, "inhibitor arc"),
    ];
    entries.into_iter().filter(|&(key, _)| occurs(key)).map(|(key, text)| (key, text.to_owned())).collect()
}
