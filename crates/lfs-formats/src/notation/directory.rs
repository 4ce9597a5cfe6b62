//! Finds the node that a user means.

use std::borrow::Cow;
use std::sync::OnceLock;

use compact_str::CompactString;
use hashbrown::HashMap;
use lfs_net::{Net, Node, PlaceId, TransitionId};
use unicode_normalization::UnicodeNormalization;

use super::index::{Fit, Index, Spelling};
use super::number::is_numeric;
use crate::ReadError;
use crate::error::quoted;

/// Which half of a net's nodes a text speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Place,
    Transition,
}

impl Kind {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Place => "place",
            Self::Transition => "transition",
        }
    }

    fn other(self) -> Self {
        match self {
            Self::Place => Self::Transition,
            Self::Transition => Self::Place,
        }
    }
}

/// The nodes of one kind, by id, by name, and by either in any letter case. Each index is built on first use.
#[derive(Debug)]
pub(super) struct Directory<'a> {
    pub(super) net: &'a Net,
    pub(super) kind: Kind,
    ids: OnceLock<Index>,
    names: OnceLock<Index>,
    loose: OnceLock<Index>,
    survey: OnceLock<Survey>,
}

/// A text as it is looked up.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Exact(CompactString),
    Loose(CompactString),
}

/// What the ids and names look like. A form that could be mistaken for one of them is not read.
#[derive(Debug, Default)]
pub(super) struct Survey {
    /// No text of more bytes than this means a node.
    pub(super) reach: usize,
    /// One has a blank in it.
    pub(super) has_phrase: bool,
    /// One is a number.
    pub(super) has_number: bool,
    /// One starts with `#`.
    pub(super) has_hash: bool,
    /// One starts like `x4`.
    pub(super) has_x: bool,
}

impl<'a> Directory<'a> {
    pub(super) fn new(net: &'a Net, kind: Kind) -> Self {
        Self {
            net,
            kind,
            ids: OnceLock::new(),
            names: OnceLock::new(),
            loose: OnceLock::new(),
            survey: OnceLock::new(),
        }
    }

    pub(super) fn survey(&self) -> &Survey {
        self.survey.get_or_init(|| {
            let mut survey = Survey { reach: 64, ..Survey::default() };
            for text in self.nodes().flat_map(spellings) {
                // A loose spelling may have decomposed accents and spare blanks.
                survey.reach = survey.reach.max(4 * text.len() + 64);
                survey.has_phrase |= text.contains(char::is_whitespace);
                survey.has_number |= is_numeric(text);
                survey.has_hash |= text.trim_start().starts_with('#');
                survey.has_x |= matches!(text.as_bytes(), [b'x' | b'X'] | [b'x' | b'X', b'0'..=b'9', ..]);
            }
            survey
        })
    }

    pub(super) fn len(&self) -> usize {
        match self.kind {
            Kind::Place => self.net.places().len(),
            Kind::Transition => self.net.transitions().len(),
        }
    }

    pub(super) fn node(&self, index: usize) -> &'a Node {
        match self.kind {
            Kind::Place => self.net.node(PlaceId::new(index)),
            Kind::Transition => self.net.node(TransitionId::new(index)),
        }
    }

    /// The index of the one node that `text` means.
    pub(super) fn find(&self, text: &str) -> Option<usize> {
        match self.fit(text)? {
            Fit::One(index) => Some(index as usize),
            Fit::Several => None,
        }
    }

    /// Whether `text` means one node or several.
    pub(super) fn knows(&self, text: &str) -> bool {
        self.fit(text).is_some()
    }

    /// Whether `text` means a node and is no number, which could be a count as well.
    pub(super) fn knows_word(&self, text: &str) -> bool {
        !is_numeric(text) && self.knows(text)
    }

    /// What the texts that mean the same nodes as `text` have in common.
    pub(super) fn key(&self, text: &str) -> Key {
        if self.exact_fit(text).is_some() { Key::Exact(text.into()) } else { Key::Loose(loosely(text).into()) }
    }

    /// For each of these different keys, every node that answers to it. This visits all nodes once.
    pub(super) fn all(&self, keys: &[Key]) -> Vec<Vec<usize>> {
        let ranks: HashMap<_, _> = keys.iter().zip(0..).collect();
        let mut groups = vec![Vec::new(); keys.len()];
        for index in (0..self.len()).filter(|_| !keys.is_empty()) {
            let own = spellings(self.node(index))
                .flat_map(|text| [Key::Exact(text.into()), Key::Loose(loosely(text).into())]);
            for &rank in own.filter_map(|key| ranks.get(&key)) {
                let group: &mut Vec<_> = &mut groups[rank];
                group.extend((group.last() != Some(&index)).then_some(index));
            }
        }
        groups
    }

    /// Whether a node has `text` for its name, and not for its id.
    pub(super) fn is_name(&self, text: &str) -> bool {
        self.name_fit(text).is_some()
    }

    /// Whether `text` means a node, or looks like a slip for one.
    pub(super) fn resembles(&self, text: &str) -> bool {
        let is_close = |(likeness, _)| likeness > 0.5 || (likeness == 0.5 && text.chars().count() <= 2);
        self.knows(text) || self.nearest(text).is_some_and(is_close)
    }

    /// A node's name if that leads back to it, else its id.
    pub(super) fn spelling(&self, index: usize) -> &'a str {
        let node = self.node(index);
        node.name().filter(|&name| name != node.id() && self.find(name) == Some(index)).unwrap_or(node.id())
    }

    /// Why [`find`](Self::find) found nothing.
    #[cold]
    pub(super) fn miss(&self, text: &str) -> ReadError {
        let noun = self.kind.noun();
        if self.knows(text) {
            return self.shared(text);
        }
        let error = ReadError::new("unknown-name", format!("the net has no {noun} {}", quoted(text)));
        let other = Self::new(self.net, self.kind.other());
        match self.nearest(text) {
            _ if other.exact_fit(text).is_some() => {
                error.with_hint(format!("{} is a {}, but a {noun} is needed here", quoted(text), other.kind.noun()))
            }
            _ if self.nodes().any(|node| node.label().strip_prefix(text).is_some_and(|rest| rest.starts_with('('))) => {
                error.with_hint(format!("name one of its copies; in a condition, {text}(*) is the sum over all"))
            }
            Some((likeness, name)) if likeness >= 0.5 => error.with_hint(format!("did you mean {}?", quoted(name))),
            Some((_, name)) => error.with_hint(format!("the nearest name is {}", quoted(name))),
            None => error,
        }
    }

    fn shared(&self, text: &str) -> ReadError {
        const MOST_LISTED: usize = 12;
        let ids: Vec<_> = self.all(&[self.key(text)])[0].iter().map(|&index| self.node(index).id()).collect();
        let mut listed: Vec<_> = ids.iter().copied().take(MOST_LISTED).map(quoted).collect();
        if ids.len() > MOST_LISTED {
            listed.push(format!("and {} more", ids.len() - MOST_LISTED));
        }
        let (text, count, noun, listed) = (quoted(text), ids.len(), self.kind.noun(), listed.join(", "));
        ReadError::new("ambiguous-name", format!("{text} fits {count} {noun}s, with the ids {listed}"))
            .with_hint("give the id of the one that you mean")
    }

    fn fit(&self, text: &str) -> Option<Fit> {
        self.exact_fit(text).or_else(|| {
            if text.len() > self.survey().reach {
                return None;
            }
            let key = |spelling| loosely(self.text(spelling));
            let all = || self.spelled(false).chain(self.spelled(true));
            self.loose.get_or_init(|| Index::new(all(), key)).get(&loosely(text), key)
        })
    }

    fn exact_fit(&self, text: &str) -> Option<Fit> {
        let key = |spelling| Cow::Borrowed(self.text(spelling));
        let by_id = self.ids.get_or_init(|| Index::new(self.spelled(false), key)).get(text, key);
        by_id.or_else(|| self.name_fit(text))
    }

    fn name_fit(&self, text: &str) -> Option<Fit> {
        let key = |spelling| Cow::Borrowed(self.text(spelling));
        self.names.get_or_init(|| Index::new(self.spelled(true), key)).get(text, key)
    }

    /// Every id, or every name that is not just the id.
    fn spelled(&self, is_name: bool) -> impl Iterator<Item = Spelling> + Clone {
        let nodes = (0..self.len()).filter(move |&index| !is_name || spellings(self.node(index)).count() > 1);
        nodes.map(move |index| Spelling { node: index as u32, is_name })
    }

    #[inline]
    fn text(&self, spelling: Spelling) -> &'a str {
        let node = self.node(spelling.node as usize);
        if spelling.is_name { node.label() } else { node.id() }
    }

    /// The id or name that the fewest edits turn `text` into, and a likeness from 0 to 1.
    fn nearest(&self, text: &str) -> Option<(f64, &'a str)> {
        // Comparing costs the product of the lengths.
        let head = |text: &str| text.chars().take(64).flat_map(char::to_lowercase).collect::<String>();
        let wanted = head(text);
        let rated = self.nodes().flat_map(spellings).map(|spelling| {
            let known = head(spelling);
            let longer = known.chars().count().max(wanted.chars().count()).max(1);
            (1.0 - strsim::osa_distance(&wanted, &known) as f64 / longer as f64, spelling)
        });
        rated.reduce(|best, next| if next.0 > best.0 { next } else { best })
    }

    fn nodes(&self) -> impl Iterator<Item = &'a Node> {
        (0..self.len()).map(|index| self.node(index))
    }
}

fn spellings(node: &Node) -> impl Iterator<Item = &str> {
    node.name().filter(|&name| name != node.id()).into_iter().chain([node.id()])
}

/// What is left of a name when letter case, the encoding of accents, kinds of blank and a word processor's punctuation
/// make no difference. A string in a colour, as in `Tray("memo")`, stays as it is: any other is another colour.
fn loosely(text: &str) -> Cow<'_, str> {
    let Some(bracket) = text.find('(').filter(|&at| text[at..].contains('"')) else { return loose_words(text) };
    let mut loose = loose_words(&text[..bracket]).into_owned();
    for (rank, piece) in text[bracket..].split('"').enumerate() {
        loose += &if rank % 2 == 1 { format!("\"{}\"", piece.nfc()).into() } else { loose_words(piece) };
    }
    loose.into()
}

fn loose_words(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return if text.bytes().any(|byte| byte.is_ascii_uppercase()) {
            text.to_ascii_lowercase().into()
        } else {
            text.into()
        };
    }
    let mut loose = String::with_capacity(text.len());
    for word in text.split_whitespace() {
        if !loose.is_empty() && !loose.ends_with(',') {
            loose.push(' ');
        }
        loose.extend(word.chars().flat_map(char::to_lowercase).nfc().map(|c| match c {
            '\u{2019}' => '\'',
            '\u{2013}' => '-',
            c => c,
        }));
    }
    loose.into()
}
