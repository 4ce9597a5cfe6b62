//! The lines before the steps, which choose the part of the net that the steps are about.

use std::collections::{HashMap, HashSet};

use lfs_net::{Net, PlaceId, TransitionId};

use crate::words::{self, Words};
use crate::{Fault, require};

/// What a place of the certificate counts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Counted {
    Tokens,
    /// The tokens that the place could still take. It stands for a capacity and for inhibitor arcs.
    Room,
}

pub(crate) struct Header<'a> {
    pub(crate) is_single_round: bool,
    pub(crate) is_backwards: bool,
    pub(crate) places: Vec<(PlaceId, Counted)>,
    /// Each with its index.
    pub(crate) transitions: HashMap<TransitionId, usize>,
    may_be_single_round: bool,
    listed_places: HashSet<(PlaceId, Counted)>,
    place_ids: HashMap<&'a str, PlaceId>,
    transition_ids: HashMap<&'a str, TransitionId>,
}

impl<'a> Header<'a> {
    pub(crate) fn new(net: &'a Net, may_be_single_round: bool, mut first_line: Words) -> Result<Self, Fault> {
        match (first_line.next(), first_line.next(), first_line.next()) {
            (Some("lfs-certificate"), Some("1"), None) => {}
            (Some("lfs-certificate"), Some(version), None) => return Err(words::unexpected("version 1", version)),
            _ => return Err(Fault::Malformed("a certificate starts with \"lfs-certificate 1\"".into())),
        }
        Ok(Self {
            is_single_round: false,
            is_backwards: false,
            places: Vec::new(),
            transitions: HashMap::new(),
            may_be_single_round,
            listed_places: HashSet::new(),
            place_ids: net.places().map(|place| (net.node(place).id(), place)).collect(),
            transition_ids: net.transitions().map(|transition| (net.node(transition).id(), transition)).collect(),
        })
    }

    pub(crate) fn has_line(line: &str) -> bool {
        matches!(Words::new(line).next(), Some("single-round" | "backwards" | "place" | "room" | "transition"))
    }

    pub(crate) fn read(&mut self, mut words: Words) -> Result<(), Fault> {
        match words.expect("a keyword")? {
            "single-round" => {
                require(self.may_be_single_round, || "it rules out single-round orders only".into())?;
                self.is_single_round = true;
            }
            "backwards" => self.is_backwards = true,
            "transition" => {
                let index = self.transitions.len();
                let transition = node(&mut words, index, &self.transition_ids, "transition")?;
                require(self.transitions.insert(transition, index).is_none(), || "it is listed twice".into())?;
            }
            kind => {
                let place = node(&mut words, self.places.len(), &self.place_ids, "place")?;
                let place = (place, if kind == "room" { Counted::Room } else { Counted::Tokens });
                require(self.listed_places.insert(place), || "it is listed twice".into())?;
                self.places.push(place);
            }
        }
        words.end()
    }
}

fn node<T: Copy>(words: &mut Words, listed: usize, ids: &HashMap<&str, T>, kind: &str) -> Result<T, Fault> {
    let number = words.expect("a number")?;
    if words::number(number)? != listed as u64 + 1 {
        return Err(words::unexpected(&format!("{kind} number {}", listed + 1), number));
    }
    let id = words::id(words.next().unwrap_or(""))?;
    ids.get(&*id).copied().ok_or_else(|| Fault::Fails(format!("the net has no {kind} {}", words::quoted(&id))))
}
