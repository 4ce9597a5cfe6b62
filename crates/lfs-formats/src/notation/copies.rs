//! Patterns such as `Eat(*)` and `Sent(d1,*)`, which stand for the copies of a coloured node.
//!
//! They go by the names that unfolding gives, so they also work on a net that was converted since.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};
use lfs_net::{Net, PlaceId};

use super::directory::{Directory, Kind};
use crate::ReadError;
use crate::error::quoted;

/// The nodes that the patterns of one text may visit: so many, and so many more for each node of the net.
const SPARE_VISITS: usize = 1 << 20;
const VISITS_A_NODE: usize = 16;

/// Finds the nodes that patterns stand for.
pub(super) struct Copies<'a> {
    directory: &'a Directory<'a>,
    /// The nodes by their names up to the first bracket. It is built on first use.
    by_head: Option<HashMap<&'a str, Vec<usize>>>,
    visits_left: usize,
}

impl<'a> Copies<'a> {
    pub(super) fn new(directory: &'a Directory<'a>) -> Self {
        Self { directory, by_head: None, visits_left: SPARE_VISITS + VISITS_A_NODE * directory.len() }
    }

    /// The nodes that `text` stands for, in the net's order and at least one; `None` if it is no pattern.
    pub(super) fn of(&mut self, text: &str) -> Result<Option<Vec<usize>>, ReadError> {
        let directory = self.directory;
        let Some((stem, wanted)) = pattern(text).filter(|_| !directory.knows(text)) else { return Ok(None) };
        let by_head = self.by_head.get_or_insert_with(|| {
            let mut by_head = HashMap::<_, Vec<_>>::new();
            (0..directory.len())
                .for_each(|index| by_head.entry(head(directory.node(index).label())).or_default().push(index));
            by_head
        });
        let candidates = by_head.get(head(stem)).map_or(&[][..], Vec::as_slice);
        self.visits_left = self.visits_left.checked_sub(candidates.len()).ok_or_else(|| {
            ReadError::new("file-too-large", "the patterns stand for far more nodes than the net has")
        })?;
        let (mut copies, mut labels) = (Vec::new(), HashSet::new());
        for index in without_total(directory, stem, candidates) {
            let label = directory.node(index).label();
            if !fits(label, stem, &wanted)? {
                continue;
            }
            // Names that were cut short may well be the same.
            if !labels.insert(label) && !label.ends_with("…)") {
                let message = format!("{} fits several nodes that are called {}", quoted(text), quoted(label));
                return Err(ReadError::new("ambiguous-name", message).with_hint("rename one, or give the copies by id"));
            }
            copies.push(index);
        }
        if copies.is_empty() { Err(directory.miss(text)) } else { Ok(Some(copies)) }
    }
}

/// What follows the word `each`, unless that is part of a node's name.
pub(super) fn after_each<'t>(text: &'t str, directory: &Directory) -> Option<&'t str> {
    text.strip_prefix("each ").filter(|_| !directory.knows(text)).map(str::trim_start)
}

fn head(label: &str) -> &str {
    label.split_once('(').map_or(label, |(head, _)| head)
}

/// The name before the last pair of brackets and the parts between them, if one of those is `*`.
fn pattern(text: &str) -> Option<(&str, Vec<&str>)> {
    // A name has few brackets of its own, and each try reads the rest.
    const MOST_BRACKETS: usize = 8;
    let inner = text.strip_suffix(')')?;
    let mut readings = inner.match_indices('(').take(MOST_BRACKETS);
    readings
        .find_map(|(at, _)| Some((&inner[..at], parts(&inner[at + 1..])?)))
        .filter(|(_, parts)| parts.contains(&"*"))
}

/// What stands between the commas that are in no bracket or string; `None` if a bracket is not paired.
fn parts(text: &str) -> Option<Vec<&str>> {
    let (mut parts, mut start, mut depth, mut in_string) = (Vec::new(), 0, 0_usize, false);
    for (at, c) in text.char_indices() {
        match c {
            '"' => in_string = !in_string,
            _ if in_string => {}
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.checked_sub(1)?,
            ',' if depth == 0 => parts.push(text[std::mem::replace(&mut start, at + 1)..at].trim()),
            _ => {}
        }
    }
    parts.push(text[start..].trim());
    (depth == 0 && !in_string).then_some(parts)
}

fn fits(label: &str, stem: &str, wanted: &[&str]) -> Result<bool, ReadError> {
    let Some(rest) = label.strip_prefix(stem) else { return Ok(false) };
    let caption = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    match caption {
        // A node with a single colour keeps its plain name.
        None => Ok(rest.is_empty() && wanted == ["*"]),
        Some(_) if wanted == ["*"] => Ok(true),
        Some(caption) => match parts(caption).filter(|parts| parts.len() == wanted.len()) {
            Some(parts) => Ok(parts.iter().zip(wanted).all(|(part, &wanted)| wanted == "*" || *part == wanted)),
            None => {
                Err(ReadError::new("unknown-name", format!("{} does not have {} parts", quoted(label), wanted.len()))
                    .with_hint(format!("write {stem}(*) for all copies, or give a colour or a * for each part")))
            }
        },
    }
}

/// The unfolding may add a place `P(total)` for an inhibitor, whose tokens must not be counted a second time. A colour
/// may be called so too, so the arcs decide.
fn without_total(directory: &Directory, stem: &str, candidates: &[usize]) -> Vec<usize> {
    let label = |index: usize| directory.node(index).label().strip_prefix(stem);
    let mut nodes: Vec<usize> = candidates.iter().copied().filter(|&index| label(index).is_some()).collect();
    if let [others @ .., last] = &nodes[..]
        && directory.kind == Kind::Place
        && label(*last) == Some("(total)")
        && !others.is_empty()
        && is_sum(directory.net, *last, others)
    {
        nodes.pop();
    }
    nodes
}

/// Whether `total` always holds as many tokens as the `others` together.
fn is_sum(net: &Net, total: usize, others: &[usize]) -> bool {
    let (mut tokens, mut changes) = (0_i128, BTreeMap::<_, i128>::new());
    for (place, sign) in others.iter().map(|&place| (place, 1)).chain([(total, -1)]) {
        let place = PlaceId::new(place);
        tokens += sign * i128::from(net.initial_marking()[place]);
        for (arcs, sign) in [(net.producers(place), sign), (net.consumers(place), -sign)] {
            arcs.iter()
                .for_each(|&(transition, weight)| *changes.entry(transition).or_default() += sign * i128::from(weight));
        }
    }
    tokens == 0 && changes.values().all(|&change| change == 0)
}
