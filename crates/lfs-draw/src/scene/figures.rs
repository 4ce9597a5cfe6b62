//! Puts the answer on each place and transition: its number, its look, and the notes under its name.

use std::collections::{BTreeMap, BTreeSet};

use lfs_net::{Hindrance, NodeId, PlaceId, TransitionId};

use super::positions::{self, Positions};
use super::{Figure, Look, Shape, Tone};
use crate::run::Run;
use crate::text::{counted, grouped, printable};

/// A coloured transition lists the positions of so many bindings.
const MOST_BINDINGS: usize = 5;

/// A coloured place lists its tokens in so many lines of so many characters. The page's script keeps to the same.
const COLOUR_LINES: usize = 3;
const COLOUR_COLUMNS: usize = 28;

/// A node shows so many tags.
const MOST_TAGS: usize = 6;

pub(super) fn annotate(run: &Run, figures: &mut [Figure], obstacles: &[(TransitionId, Hindrance)]) {
    let mut in_the_way: BTreeMap<usize, Vec<Hindrance>> = BTreeMap::new();
    for &(_, why) in obstacles {
        in_the_way.entry(why.place().index()).or_default().push(why);
    }
    let reason: BTreeSet<_> = run.annotation.reason.iter().map(|place| place.index()).collect();
    let mut is_drawn = vec![false; run.net.transitions().len()];
    figures.iter().filter(|it| !it.is_place()).for_each(|figure| is_drawn[figure.copies.clone()].fill(true));
    let positions = positions::of(&run.legal, &|transition| is_drawn[transition.index()]);
    let mut tags: BTreeMap<NodeId, Vec<&str>> = BTreeMap::new();
    run.annotation.tags.iter().for_each(|(node, tag)| tags.entry(*node).or_default().push(tag));
    for figure in figures {
        if figure.is_place() {
            let hindrances = in_the_way.range(figure.copies.clone()).flat_map(|(_, all)| all).copied().collect();
            place(run, figure, reason.range(figure.copies.clone()).next().is_some(), hindrances);
        } else if figure.shape != Shape::Subpage {
            transition(run, figure, &positions);
        }
        tag(figure, &tags);
    }
}

fn place(run: &Run, figure: &mut Figure, in_reason: bool, hindrances: Vec<Hindrance>) {
    let copies = figure.copies.clone().map(PlaceId::new);
    figure.is_marked = copies.clone().any(|place| run.net.initial_marking()[place] > 0);
    figure.number = copies.map(|place| u128::from(run.shown()[place])).sum();
    figure.look = match (in_reason, hindrances.is_empty()) {
        (true, _) => Look::Reason,
        (false, true) => Look::Plain,
        (false, false) => Look::Blocking,
    };
    figure.notes.extend(colours(run, figure).into_iter().map(|line| (Tone::Colours, line)));
    for why in nearest(hindrances) {
        let colour = figure.colour(run.net, why.place()).map(|colour| colour + ": ").unwrap_or_default();
        figure.notes.push((Tone::Trouble, colour + &complaint(why)));
    }
}

/// The tokens of a coloured place, as `2×red, blue`.
fn colours(run: &Run, figure: &Figure) -> Vec<String> {
    let marked = figure.copies.clone().map(PlaceId::new).filter(|&place| run.shown()[place] > 0);
    let mut lines: Vec<String> = Vec::new();
    for place in marked {
        let Some(colour) = figure.colour(run.net, place) else { continue };
        let tokens =
            if run.shown()[place] == 1 { colour } else { format!("{}×{colour}", grouped(run.shown()[place])) };
        let is_full = lines.len() == COLOUR_LINES;
        match lines.last_mut() {
            Some(line) if line.chars().count() + tokens.chars().count() < COLOUR_COLUMNS => {
                *line = format!("{line}, {tokens}");
            }
            Some(line) if is_full => {
                line.push_str(", …");
                break;
            }
            _ => lines.push(tokens),
        }
    }
    lines
}

/// One for each way in which a place is in the way: that of the transition which is nearest to firing.
fn nearest(hindrances: Vec<Hindrance>) -> impl Iterator<Item = Hindrance> {
    let mut nearest: BTreeMap<u8, (u128, Hindrance)> = BTreeMap::new();
    for why in hindrances {
        let (kind, gap) = match why {
            Hindrance::Lacks { needs, has, .. } => (0, (needs - has).into()),
            Hindrance::Inhibited { threshold, has, .. } => (1, (has - threshold).into()),
            Hindrance::Full { would_hold, .. } => (2, would_hold),
            _ => (3, 0),
        };
        if nearest.get(&kind).is_none_or(|&(least, _)| gap < least) {
            nearest.insert(kind, (gap, why));
        }
    }
    nearest.into_values().map(|(_, why)| why)
}

fn complaint(why: Hindrance) -> String {
    match why {
        Hindrance::Lacks { needs, has, .. } => format!("has {}, needs {}", grouped(has), grouped(needs)),
        Hindrance::Inhibited { threshold: 1, has, .. } => format!("has {}, must be empty", grouped(has)),
        Hindrance::Inhibited { threshold, has, .. } => {
            format!("has {}, must be under {}", grouped(has), grouped(threshold))
        }
        Hindrance::Full { would_hold, .. } => format!("no room for {}", counted(would_hold, "token")),
        _ => "would pass 64 bits".to_owned(),
    }
}

fn transition(run: &Run, figure: &mut Figure, positions: &BTreeMap<TransitionId, Positions>) {
    let copies = figure.copies.clone().map(TransitionId::new);
    let wanted = copies.clone().map(|id| run.wanted(id)).fold(0, u128::saturating_add);
    let fired = copies.clone().map(|id| run.fired(id)).fold(0, u128::saturating_add);
    let is_starved = copies.clone().any(|id| run.is_starved(id));
    figure.notes.extend(order(run, figure, positions).into_iter().map(|line| (Tone::Order, line)));
    if let Some(failing) = run.failing.filter(|failing| figure.copies.contains(&failing.index())) {
        let position = grouped(run.legal.length().saturating_add(1));
        figure.notes.push((Tone::Trouble, format!("fails at #{position}{}", binding(run, figure, failing))));
    } else if is_starved || fired > wanted {
        figure.notes.push((Tone::Trouble, format!("fired {} of {}", grouped(fired), grouped(wanted))));
    }
    figure.number = wanted;
    figure.look = if is_starved {
        Look::Starved
    } else if copies.clone().any(|id| run.uses(id)) {
        Look::Used
    } else if run.has_counts() {
        Look::Idle
    } else {
        Look::Plain
    };
}

/// A transition's positions in δ: a line for each binding, in the order of their first firings.
fn order(run: &Run, figure: &Figure, positions: &BTreeMap<TransitionId, Positions>) -> Vec<String> {
    let copies = TransitionId::new(figure.copies.start)..TransitionId::new(figure.copies.end);
    let mut fired: Vec<_> = positions.range(copies).collect();
    fired.sort_by_key(|(_, positions)| positions.first());
    let others = fired.split_off(if fired.len() > MOST_BINDINGS { MOST_BINDINGS - 1 } else { fired.len() });
    let last = others.iter().map(|(_, positions)| positions.last()).max();
    let lines = fired.iter().map(|(id, positions)| format!("{positions}{}", binding(run, figure, **id)));
    lines.chain(last.map(|last| format!("{} more, to #{}", grouped(others.len() as u64), grouped(last)))).collect()
}

/// As it follows the transition's name in δ, or nothing.
fn binding(run: &Run, figure: &Figure, copy: TransitionId) -> String {
    let colour = figure.colours.as_ref().and_then(|copies| copies.colour(run.net.node(copy)));
    colour.map(|colour| format!(" ({})", printable(colour, COLOUR_COLUMNS))).unwrap_or_default()
}

fn tag(figure: &mut Figure, tags: &BTreeMap<NodeId, Vec<&str>>) {
    let node = |index| if figure.is_place() { PlaceId::new(index).into() } else { TransitionId::new(index).into() };
    let copies: [NodeId; 2] = [node(figure.copies.start), node(figure.copies.end)];
    let own: BTreeSet<_> = tags.range(copies[0]..copies[1]).flat_map(|(_, tags)| tags).collect();
    let mut words: Vec<_> = own.iter().take(MOST_TAGS).map(|tag| printable(tag, COLOUR_COLUMNS)).collect();
    words.extend((own.len() > MOST_TAGS).then(|| "…".to_owned()));
    figure.notes.extend(words.chunks(4).map(|line| (Tone::Tag, line.join(" "))));
}
