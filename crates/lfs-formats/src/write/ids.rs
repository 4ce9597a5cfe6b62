//! Ids that a format allows, distinct across places and transitions. An id changes only if it must.

use lfs_net::{Net, NodeId};

use super::Format;
use super::sheet::nodes;
use crate::fresh::FreshIds;
use crate::lola;
use crate::notes::{Notes, Topic};

const CHANGED: Topic =
    Topic::remark("ids", "an id that the format does not allow was changed; the node keeps its name");

pub(super) struct Ids {
    places: usize,
    /// Places, then transitions.
    ids: Vec<String>,
    /// No node's id starts with it, so arcs, pages and nets can be numbered after it.
    pub(super) free_prefix: String,
}

impl Ids {
    pub(super) fn new(net: &Net, format: Format, notes: &mut Notes) -> Self {
        // PIPE 4 compares ids without regard to case.
        let mut taken = FreshIds::new(format == Format::Pipe);
        // Transitions choose first, since sequences and counts name them.
        let keeps = |node| {
            let id = net.node(node).id();
            (allowed(id, format) == id && taken.reserve(id)).then(|| id.to_owned())
        };
        let kept: Vec<_> = nodes(net).rev().map(keeps).collect();
        let mut substitute = |node| {
            notes.mention(CHANGED, net.node(node).id());
            taken.claim(&allowed(net.node(node).id(), format))
        };
        let ids: Vec<_> =
            nodes(net).zip(kept.into_iter().rev()).map(|(node, id)| id.unwrap_or_else(|| substitute(node))).collect();
        Self { places: net.places().len(), free_prefix: free_prefix(&ids), ids }
    }

    pub(super) fn of(&self, node: impl Into<NodeId>) -> &str {
        match node.into() {
            NodeId::Place(place) => &self.ids[place.index()],
            NodeId::Transition(transition) => &self.ids[self.places + transition.index()],
        }
    }
}

/// The first of `id0-`, `id1-` and so on that starts no id.
fn free_prefix(ids: &[String]) -> String {
    let number = |id: &String| id.strip_prefix("id")?.split_once('-')?.0.parse().ok();
    let used: std::collections::BTreeSet<usize> = ids.iter().filter_map(number).collect();
    format!("id{}-", (0..used.len()).find(|number| !used.contains(number)).unwrap_or(used.len()))
}

fn allowed(id: &str, format: Format) -> String {
    let is_pnml = format == Format::Pnml;
    let is_bad = |c: char| match c {
        '0'..='9' | '-' | '.' => false,
        c if is_pnml => !starts_xml_name(c),
        c if format == Format::Lola => !lola::is_name_char(c),
        c => c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
    };
    let id = id.trim_matches(is_bad).replace(is_bad, "_");
    let needs_prefix = match format {
        Format::Pnml => !id.starts_with(starts_xml_name),
        Format::Lola => id.is_empty() || lola::is_reserved(&id),
        _ => id.is_empty(),
    };
    if needs_prefix { format!("_{id}") } else { id }
}

/// The letters of the common scripts on which every edition of XML 1.0 agrees. Validators still follow the older ones.
fn starts_xml_name(c: char) -> bool {
    matches!(c,
        '_' | 'A'..='Z' | 'a'..='z' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ı' | 'Ĵ'..='ľ' | 'Ł'..='ň' | 'Ŋ'..='ž'
        | '\u{38e}'..='\u{3a1}' | '\u{3a3}'..='\u{3ce}' | '\u{401}' | '\u{410}'..='\u{44f}' | '\u{451}'..='\u{45c}'
        | '\u{5d0}'..='\u{5ea}' | '\u{621}'..='\u{63a}' | '\u{641}'..='\u{64a}'
        | '\u{3041}'..='\u{3094}' | '\u{30a1}'..='\u{30fa}' | '\u{4e00}'..='\u{9fa5}' | '\u{ac00}'..='\u{d7a3}')
}
