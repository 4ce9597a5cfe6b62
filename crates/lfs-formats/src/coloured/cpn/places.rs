//! Places, with their colour sets and markings.

use lfs_unfold::{ColouredPlace, SetId, Site};

use super::hierarchy::Member;
use super::spot::Spot;
use super::{Reader, inscription};
use crate::ReadError;
use crate::coloured::fault::Fault;
use crate::coloured::ml::Code;
use crate::error::quoted;

/// What a place of an instance has become.
#[derive(Clone, Copy)]
pub(super) struct Added {
    pub(super) place: ColouredPlace,
    pub(super) set: SetId,
    pub(super) is_timed: bool,
    /// Whether the place stands where this member was drawn.
    pub(super) is_leader: bool,
}

impl<'t> Reader<'_, 't> {
    /// Adds one place for each group of members, and tells for each member which that is.
    pub(super) fn add_places(&mut self, members: &[Member<'t>]) -> Result<Vec<Added>, ReadError> {
        let markings = markings(members)?;
        let mut added = Vec::<Added>::new();
        for (member, marking) in members.iter().zip(markings) {
            self.options.budget.check()?;
            let colours = inscription(member.element, "type");
            let own = member.spot();
            // A place without a colour set holds plain tokens.
            let name = colours.map_or_else(|| "UNIT".to_owned(), |code| code.squeezed());
            let set = self.scope.set(&name).map_err(|error| own.refuse(error))?;
            if let Some(&leader) = added.get(member.leader) {
                if !self.are_alike(leader.set, set) {
                    let other = members[member.leader].spot().words;
                    let message = format!("it is one with {other}, which has another colour set");
                    return Err(own.refuse(Fault::new(message)));
                }
                added.push(Added { is_leader: false, ..leader });
                continue;
            }
            let node = self.node(member.element, member.instance)?;
            let (mut tokens, mut marking_spot) = (None, None);
            if let Some((spot, code)) = marking {
                let expression = self.scope.expression(&code, &mut self.net).map_err(|error| spot.refuse(error))?;
                (tokens, marking_spot) = (Some(self.tokens(expression, &code, set, &node)), Some(spot));
            }
            let place = self.net.add_place(node, set, tokens);
            self.spots.insert(Site::Colours(place), own);
            self.spots.extend(marking_spot.map(|spot| (Site::Marking(place), spot)));
            added.push(Added { place, set, is_timed: self.scope.is_timed(&name), is_leader: true });
        }
        Ok(added)
    }

    fn are_alike(&self, a: SetId, b: SetId) -> bool {
        a == b || [a, b].iter().all(|&set| matches!(self.net.set(set), lfs_unfold::ColourSet::Unit))
    }
}

/// The marking of each group, at its leader's number.
fn markings<'t>(members: &[Member<'t>]) -> Result<Vec<Option<(Spot, Code<'t>)>>, ReadError> {
    let mut markings: Vec<Option<(Spot, Code)>> = vec![None; members.len()];
    for member in members.iter().filter(|member| !member.has_socket) {
        let Some(code) = inscription(member.element, "initmark") else { continue };
        let spot = member.spot().label("marking", &code);
        let (_, first) = markings[member.leader].get_or_insert_with(|| (spot.clone(), code.clone()));
        if first.squeezed() != code.squeezed() {
            let message = format!("another place of its fusion set is marked {}", quoted(first.text));
            return Err(spot.refuse(Fault::new(message)));
        }
    }
    Ok(markings)
}
