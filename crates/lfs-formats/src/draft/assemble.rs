//! Makes a net of a draft.

use std::mem::take;

use lfs_net::{Counts, Marking, NetBuilder, Node, PlaceId, TransitionId};

use super::{Draft, Entry, Side};
use crate::complement::{Bound, with_complements};
use crate::error::quoted;
use crate::fresh::FreshIds;
use crate::{Dialect, Model, Note, ReadError};

/// The id in the net of each of the draft's transitions, if it is kept.
pub(super) type Kept = [Option<TransitionId>];

impl Draft<'_> {
    pub(crate) fn finish(mut self, dialect: Dialect) -> Result<Model, ReadError> {
        self.look_up_ends();
        self.symbols.resolve_references()?;
        let mut builder = NetBuilder::new();
        builder.set_name(&self.name);
        let places = self.places.len();
        self.check_unfolding(places * self.classes.count() + self.transitions.len())?;
        let marking = self.marking(&self.tokens, places)?;
        let last = self.final_marking.as_ref().map(|entries| self.marking(entries, places)).transpose()?;
        let diagram = self.diagram();
        self.add_places(&mut builder, &marking)?;
        let kept = self.add_transitions(&mut builder);
        self.add_arcs(&mut builder, &kept, &marking)?;
        let bounds = self.bounds(&marking)?;
        let counts = self.counts.as_ref().map(|entries| self.firing_counts(entries, &kept)).transpose()?;
        let timing = self.timing(&kept);
        let (options, mut notes) = (self.options, take(&mut self.notes));
        // Building takes the most memory.
        drop((self, kept, marking));

        options.budget.check()?;
        let (single, shared): (Vec<_>, Vec<_>) = bounds.into_iter().partition(|bound| bound.places.len() == 1);
        single.iter().for_each(|bound| builder.set_capacity(bound.places[0], Some(bound.capacity)));
        let mut net = builder.build()?;
        net.set_final_marking(last)?;
        timing.apply(&mut net);
        if !shared.is_empty() {
            net = with_complements(&net, &shared)?;
            let message = "a capacity holds for all token classes together, which takes a place for the free room";
            notes.push(Note::remark("capacities", message));
        }
        diagram.into_iter().for_each(|diagram| net.set_diagram(diagram));
        Ok(Model { net, dialect, notes: notes.finish(), counts, one_marking_only: false })
    }

    fn marking(&self, entries: &[Entry], places: usize) -> Result<Marking, ReadError> {
        let classes = self.classes.count();

        let mut marking = vec![0u64; places * classes];
        for entry in entries {
            let tokens = &mut marking[self.node_of(entry, Side::Place)? * classes + entry.class.indices(classes).start];
            let too_many = || ReadError::new("number-too-large", "the place's tokens add up to more than 64 bits hold");
            *tokens = tokens.checked_add(entry.count).ok_or_else(|| entry.spot.blame(too_many()))?;
        }
        Ok(marking.into())
    }

    fn check_unfolding(&self, nodes: usize) -> Result<(), ReadError> {
        let limit = self.options.limits.unfolding;
        if self.classes.count() > 1 && nodes as u64 > limit {
            let message = format!("the token classes unfold to {nodes} nodes, more than the limit of {limit}");
            return Err(ReadError::new("unfolding-too-large", message).with_hint("raise --max-unfolding"));
        }
        self.check_size(nodes)
    }

    fn firing_counts(&self, entries: &[Entry], kept: &Kept) -> Result<Counts, ReadError> {
        let mut counts = Counts::filled(kept.iter().flatten().count(), 0);
        for entry in entries {
            if let Some(transition) = kept[self.node_of(entry, Side::Transition)?] {
                counts[transition] = entry.count;
            }
        }
        Ok(counts)
    }

    fn node_of(&self, entry: &Entry, side: Side) -> Result<usize, ReadError> {
        let unknown = || entry.spot.blame(self.symbols.unknown("unknown-node", "this entry", entry.node, Some(side)));
        self.symbols.node(entry.node, side).ok_or_else(unknown)
    }

    fn add_places(&mut self, builder: &mut NetBuilder, marking: &Marking) -> Result<(), ReadError> {
        let (places, classes) = (take(&mut self.places), self.classes.names());
        if classes.len() <= 1 {
            places.into_iter().zip(marking.as_slice()).for_each(|(node, &tokens)| _ = builder.add_place(node, tokens));
            return Ok(());
        }
        let mut ids = FreshIds::default();
        for (node, tokens) in places.iter().zip(marking.as_slice().chunks(classes.len())) {
            self.options.budget.check()?;
            for (class, &tokens) in classes.iter().zip(tokens) {
                let copy = Node::new(&ids.claim(&format!("{}({class})", node.id())));
                let copy = copy.named(&format!("{}({class})", node.label())).at(node.position()).on_page(node.page());
                builder.add_place(copy, tokens);
            }
        }
        let message = format!("each place was split into one for each of the {} token classes", classes.len());
        self.notes.push(Note::remark("unfolded", message));
        Ok(())
    }

    fn add_transitions(&mut self, builder: &mut NetBuilder) -> Vec<Option<TransitionId>> {
        let mut dropped = vec![false; self.transitions.len()];
        let refined = self.refined.iter().filter_map(|&symbol| self.symbols.node(symbol, Side::Transition));
        refined.for_each(|index| dropped[index] = true);
        let transitions = take(&mut self.transitions).into_iter().zip(dropped);
        transitions.map(|(node, dropped)| (!dropped).then(|| builder.add_transition(node))).collect()
    }

    fn bounds(&self, marking: &Marking) -> Result<Vec<Bound>, ReadError> {
        let classes = self.classes.count();
        let bound = |entry: &Entry| {
            let (first, id) = (self.node_of(entry, Side::Place)? * classes, self.symbols.text(entry.node));
            let places: Vec<_> = (first..first + classes).map(PlaceId::new).collect();
            let tokens: u128 = places.iter().map(|&place| u128::from(marking[place])).sum();
            if tokens > u128::from(entry.count) {
                let message =
                    format!("place {} holds {tokens} tokens, but its capacity is {}", quoted(id), entry.count);
                let error = ReadError::new("over-capacity", message).with_hint("raise the capacity, or remove tokens");
                return Err(entry.spot.blame(error));
            }
            Ok(Bound { id: id.to_owned(), places, capacity: entry.count })
        };
        self.capacities.iter().map(bound).collect()
    }
}
