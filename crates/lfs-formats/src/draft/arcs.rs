//! Turns the links of a draft into the arcs of a net.

use std::collections::BTreeMap;
use std::mem::take;

use lfs_net::{ArcKind, Marking, NetBuilder, PlaceId, Point, TransitionId};

use super::assemble::Kept;
use super::{Draft, Link, LinkKind, Side, Symbol};
use crate::ReadError;
use crate::error::quoted;
use crate::notes::Topic;

impl Draft<'_> {
    pub(super) fn add_arcs(
        &mut self,
        builder: &mut NetBuilder,
        kept: &Kept,
        marking: &Marking,
    ) -> Result<(), ReadError> {
        let classes = self.classes.count();
        self.check_arcs(self.links.iter().map(|link| link.class.indices(classes).len()).sum())?;
        let mut bends = take(&mut self.bends).into_iter().peekable();
        let mut reads =
            self.links.iter().any(|link| matches!(link.kind, LinkKind::Read | LinkKind::Idle)).then(Reads::default);
        let fillable = self.links.iter().any(|link| link.kind == LinkKind::Idle).then(|| self.fillable(marking));
        for (index, (link, &ends)) in self.links.iter().zip(self.ends.as_chunks().0).enumerate() {
            if index.is_multiple_of(4096) {
                self.options.budget.check()?;
            }
            let corners = bends.next_if(|&(bent, _)| bent == index).filter(|_| self.is_drawn_as_read(ends));
            if self.has_priority_arcs && self.joins_only_transitions(ends) {
                self.notes.mention(Topic::PRIORITIES, self.symbols.text(ends[0]));
                continue;
            }
            let (place, transition, from) = self.nodes_at(ends, link)?;
            let Some(transition) = kept[transition] else { continue };
            if let (LinkKind::Idle, Side::Place, Some(fillable), Some(reads)) = (link.kind, from, &fillable, &mut reads)
            {
                reads.add(self.only_fillable(place, fillable, ends[0], link)?, transition, link);
            }
            for place in link.class.indices(classes).map(|class| PlaceId::new(place * classes + class)) {
                for &kind in arc_kinds(link.kind, from) {
                    if link.kind != LinkKind::Read {
                        builder.add_arc(kind, place, transition, link.weight);
                    }
                    if let (Some(reads), ArcKind::Input) = (&mut reads, kind) {
                        reads.add(place, transition, link);
                    }
                    if let Some((_, corners)) = &corners {
                        let backwards = (kind == ArcKind::Output) == (from == Side::Place);
                        builder.set_bends(kind, place, transition, self.bends_of(corners, backwards));
                    }
                }
            }
        }
        reads.unwrap_or_default().add_loops(builder);
        Ok(())
    }

    fn joins_only_transitions(&self, ends: [Symbol; 2]) -> bool {
        let is = |end, side| self.symbols.node(end, side).is_some();
        ends.into_iter().all(|end| is(end, Side::Transition) && !is(end, Side::Place))
    }

    /// For each place and class, whether it has a token or an arc that brings some.
    fn fillable(&self, marking: &Marking) -> Vec<bool> {
        let classes = self.classes.count();
        let mut fillable: Vec<_> = marking.as_slice().iter().map(|&tokens| tokens > 0).collect();
        for (link, &ends) in self.links.iter().zip(self.ends.as_chunks::<2>().0) {
            let target = self.symbols.node(ends[1], Side::Place);
            if let Some(place) = target.filter(|_| link.kind == LinkKind::Flow && link.weight > 0) {
                link.class.indices(classes).for_each(|class| fillable[place * classes + class] = true);
            }
        }
        fillable
    }

    /// The class of a place that an idle arc must find a token of. No arc can ask for one of several.
    fn only_fillable(&self, place: usize, fillable: &[bool], id: Symbol, link: &Link) -> Result<PlaceId, ReadError> {
        let first = place * self.classes.count();
        let mut candidates = (first..first + self.classes.count()).filter(|&index| fillable[index]);
        match (candidates.next(), candidates.next()) {
            (only, None) => Ok(PlaceId::new(only.unwrap_or(first))),
            _ => {
                let place = quoted(self.symbols.text(id));
                let message = format!("an arc without a weight asks {place} for a token of any of several classes");
                let hint = "give the arc a weight, or remove it";
                Err(link.spot.blame(ReadError::new("unsupported-arc", message).with_hint(hint)))
            }
        }
    }

    /// The indices of a link's place and transition, and the side that it starts from.
    #[inline]
    pub(super) fn nodes_at(&self, ends: [Symbol; 2], link: &Link) -> Result<(usize, usize, Side), ReadError> {
        let starting_from = |from: Side| {
            let (source, target) = (self.symbols.node(ends[0], from)?, self.symbols.node(ends[1], from.other())?);
            let nodes = if from == Side::Place { (source, target, from) } else { (target, source, from) };
            (link.from != Some(from.other())).then_some(nodes)
        };
        match (starting_from(Side::Place), starting_from(Side::Transition)) {
            (Some(nodes), None) | (None, Some(nodes)) => Ok(nodes),
            (either_way, _) => Err(link.spot.blame(self.bad_ends(ends, either_way.is_some()))),
        }
    }

    #[cold]
    fn bad_ends(&self, ends: [Symbol; 2], ambiguous: bool) -> ReadError {
        if let Some(&end) = ends.iter().find(|&&end| !self.symbols.is_known(end)) {
            return self.symbols.unknown("dangling-arc", "an arc", end, None);
        }
        let arc =
            format!("the arc from {} to {}", quoted(self.symbols.text(ends[0])), quoted(self.symbols.text(ends[1])));
        let joins = |side: &Side| ends.iter().all(|&end| self.symbols.node(end, *side).is_some());
        match [Side::Place, Side::Transition].into_iter().find(joins) {
            _ if ambiguous => {
                let message = format!("{arc} could run either way, since a place and a transition share an id");
                ReadError::new("ambiguous-arc", message).with_hint("rename the place or the transition in the editor")
            }
            Some(side) => ReadError::new("bad-arc", format!("{arc} joins two {side}s"))
                .with_hint(format!("put a {} between them", side.other())),
            None => {
                ReadError::new("bad-arc", format!("{arc} runs the wrong way for its kind")).with_hint("swap its ends")
            }
        }
    }

    /// Corners are of no use if an end was drawn elsewhere as a reference, or is split into token classes.
    fn is_drawn_as_read(&self, ends: [Symbol; 2]) -> bool {
        self.classes.count() == 1 && !ends.iter().any(|&end| self.symbols.is_reference(end))
    }

    pub(super) fn bends_of(&self, corners: &[Point], backwards: bool) -> Vec<Point> {
        let offset = self.centre_offset;
        let moved = corners.iter().map(|point| Point { x: point.x - offset, y: point.y - offset });
        if backwards { moved.rev().collect() } else { moved.collect() }
    }
}

pub(super) fn arc_kinds(kind: LinkKind, from: Side) -> &'static [ArcKind] {
    match (kind, from) {
        (LinkKind::Flow, Side::Place) => &[ArcKind::Input],
        (LinkKind::Flow, Side::Transition) => &[ArcKind::Output],
        (LinkKind::Both | LinkKind::Read, _) => &[ArcKind::Input, ArcKind::Output],
        (LinkKind::Idle, _) => &[],
        (LinkKind::Inhibitor, _) => &[ArcKind::Inhibitor],
    }
}

/// For each place and transition: the most that a read arc needs, and what the input arcs take.
#[derive(Default)]
struct Reads(BTreeMap<(PlaceId, TransitionId), (u64, u64)>);

impl Reads {
    fn add(&mut self, place: PlaceId, transition: TransitionId, link: &Link) {
        let (read, taken) = self.0.entry((place, transition)).or_default();
        match link.kind {
            LinkKind::Read | LinkKind::Idle => *read = link.weight.max(*read),
            _ => *taken = taken.saturating_add(link.weight),
        }
    }

    /// What is read beyond what is taken anyway is taken and given back.
    fn add_loops(self, builder: &mut NetBuilder) {
        for ((place, transition), (read, taken)) in self.0 {
            builder.add_arc(ArcKind::Input, place, transition, read.saturating_sub(taken));
            builder.add_arc(ArcKind::Output, place, transition, read.saturating_sub(taken));
        }
    }
}
