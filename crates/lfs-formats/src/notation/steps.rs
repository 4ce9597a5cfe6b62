//! Collects a sequence's steps, whatever form they come in, and keeps to the limit on their number.
//!
//! A step takes four bytes here, an eighth of what it takes in a `Sequence`. So too many are refused in little memory.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use lfs_net::{Trace, TransitionId};

use super::MAX_REPEAT_DEPTH;
use super::directory::{Directory, Key};
use super::entries::Word;
use crate::error::Span;
use crate::{ReadError, Source};

const OPEN: u32 = u32::MAX;
const CLOSE: u32 = u32::MAX - 1;

/// A repeat takes as much memory as so many steps.
const STEPS_A_REPEAT: u64 = 5;

pub(super) struct Steps<'a> {
    source: &'a Source,
    pub(super) directory: &'a Directory<'a>,
    /// The index of a transition, that of a shared label after those, or a bracket.
    tokens: Vec<u32>,
    /// One for each `CLOSE`.
    times: Vec<u64>,
    depth: usize,
    /// How many more steps may come.
    room: u64,
    /// None if each name must mean one transition.
    labels: Option<Labels>,
}

/// How the steps of a trace were spelled.
#[derive(Default)]
struct Labels {
    /// The names that fit several transitions: for each its rank, and where it first stands.
    shared: HashMap<Key, (u32, Span)>,
    /// For each transition, whether a step names it alone.
    is_named: Vec<bool>,
    has_label: bool,
    /// Whether a step is an id that is no label.
    has_id: bool,
}

impl<'a> Steps<'a> {
    pub(super) fn new(source: &'a Source, directory: &'a Directory<'a>, is_trace: bool) -> Self {
        let labels = is_trace.then(|| Labels { is_named: vec![false; directory.len()], ..Labels::default() });
        Self { source, directory, tokens: Vec::new(), times: Vec::new(), depth: 0, room: source.most_steps(), labels }
    }

    /// Forgets all steps, so that the text can be read in another form.
    pub(super) fn restart(&mut self) {
        *self = Self::new(self.source, self.directory, self.labels.is_some());
    }

    pub(super) fn push(&mut self, word: &Word) -> Result<(), ReadError> {
        if let Some(index) = self.directory.find(&word.text) {
            return self.push_found(index, word);
        }
        let span = self.source.span_of(word.raw);
        let Some(labels) = self.labels.as_mut().filter(|_| self.directory.knows(&word.text)) else {
            return Err(self.directory.miss(&word.text).at(span));
        };
        labels.has_label = true;
        let next = labels.shared.len() as u32;
        let (rank, _) = *labels.shared.entry(self.directory.key(&word.text)).or_insert((next, span));
        self.add(self.directory.len() as u32 + rank, 1, word.raw)
    }

    /// Adds the one transition that `word` means.
    #[inline]
    pub(super) fn push_found(&mut self, index: usize, word: &Word) -> Result<(), ReadError> {
        if let Some(labels) = &mut self.labels {
            let node = self.directory.node(index);
            let is_id = node.id() == word.text && node.label() != word.text;
            labels.is_named[index] = true;
            labels.has_id |= is_id;
            labels.has_label |= !is_id;
        }
        self.add(index as u32, 1, word.raw)
    }

    /// Starts a repeat, which `spot` stands for in errors.
    pub(super) fn open(&mut self, spot: &str) -> Result<(), ReadError> {
        if self.depth == MAX_REPEAT_DEPTH {
            let message = format!("repeats are nested more than {MAX_REPEAT_DEPTH} deep");
            return Err(ReadError::new("nested-too-deeply", message).at(self.source.span_of(spot)));
        }
        self.depth += 1;
        self.add(OPEN, STEPS_A_REPEAT, spot)
    }

    pub(super) fn close(&mut self, times: u64) {
        self.depth -= 1;
        self.tokens.push(CLOSE);
        self.times.push(times);
    }

    /// Adds one transition, `times` over.
    pub(super) fn push_repeated(&mut self, word: &Word, times: u64) -> Result<(), ReadError> {
        self.add(OPEN, STEPS_A_REPEAT, word.raw)?;
        self.depth += 1;
        self.push(word)?;
        self.close(times);
        Ok(())
    }

    #[inline]
    fn add(&mut self, token: u32, cost: u64, spot: &str) -> Result<(), ReadError> {
        self.room = self.room.checked_sub(cost).ok_or_else(|| {
            let message = format!("the sequence spells out more than the limit of {} steps", self.source.most_steps());
            ReadError::new("sequence-too-long", message)
                .with_hint("write repeats as (t1 t2)^1000, or raise --max-size")
                .at(self.source.span_of(spot))
        })?;
        self.tokens.push(token);
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<Trace, ReadError> {
        let (mut trace, stand_ins) = match self.labels.take() {
            Some(labels) => labels.resolve(self.directory)?,
            None => Default::default(),
        };
        let (mut open, mut times) = (Vec::new(), self.times.into_iter());
        for token in self.tokens {
            match token {
                OPEN => open.push(std::mem::take(&mut trace.sequence)),
                CLOSE => {
                    let body = std::mem::replace(&mut trace.sequence, open.pop().unwrap_or_default());
                    trace.sequence.push_repeat(times.next().unwrap_or(1), body);
                }
                index => trace.sequence.push(match (index as usize).checked_sub(self.directory.len()) {
                    Some(rank) => stand_ins[rank],
                    None => TransitionId::new(index as usize),
                }),
            }
        }
        Ok(trace)
    }
}

impl Labels {
    /// A trace without steps, and the transition that stands in for each shared label.
    fn resolve(mut self, directory: &Directory) -> Result<(Trace, Vec<TransitionId>), ReadError> {
        let is_silent = |&index: &usize| directory.node(index).is_silent();
        let named: Vec<_> = (0..directory.len()).filter(|&index| self.is_named[index]).collect();
        let mut names_silent = named.iter().any(is_silent);
        // Among labels, an id that is its own transition's label and that of others is one too.
        let is_label = |&index: &usize| {
            let node = directory.node(index);
            !self.has_id && node.label() == node.id() && directory.is_name(node.id())
        };
        let owners: Vec<_> = named.iter().copied().filter(is_label).collect();
        let mut shared: Vec<_> = self.shared.into_iter().collect();
        shared.sort_unstable_by_key(|(_, (rank, _))| *rank);
        let keys = owners.iter().map(|&index| directory.key(directory.node(index).id()));
        let keys: Vec<_> = keys.chain(shared.iter().map(|(key, _)| key.clone())).collect();

        let (mut choices, mut stand_ins) = (BTreeMap::new(), Vec::new());
        for (rank, mut group) in directory.all(&keys).into_iter().enumerate() {
            let owner = owners.get(rank).copied();
            match group.iter().all(is_silent) {
                true => names_silent = true,
                false => group.retain(|index| !is_silent(index) || Some(*index) == owner),
            }
            // The stand-in must be one that no step names alone, since the trace could not tell the two apart.
            let free = owner.or_else(|| group.iter().copied().find(|&index| !self.is_named[index] || group.len() == 1));
            let first = free.ok_or_else(|| {
                let (Key::Exact(text) | Key::Loose(text), (_, span)) = &shared[rank - owners.len()];
                directory.miss(text).at(span.clone())
            })?;
            self.is_named[first] = true;
            stand_ins.extend(owner.is_none().then_some(TransitionId::new(first)));
            if group.len() > 1 {
                group.sort_by_key(|&index| index != first);
                choices.insert(TransitionId::new(first), group.into_iter().map(TransitionId::new).collect());
            }
        }
        // Who names a silent transition, or gives only ids, writes a firing sequence and leaves nothing out.
        let mut trace = Trace::default();
        trace.choices = choices;
        trace.omits_silent = self.has_label && !names_silent && (0..directory.len()).any(|index| is_silent(&index));
        Ok((trace, stand_ins))
    }
}
