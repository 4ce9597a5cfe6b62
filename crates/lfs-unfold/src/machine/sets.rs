//! Colour sets: how large one is, and its colours.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::colours::{Colours, Ranks};
use super::{Fit, Machine};
use crate::error::{Fallible, fault, spelled};
use crate::value::{Runs, Value};
use crate::{Cause, ColourSet, SetId, Term};

/// What has been worked out about a set.
#[derive(Clone, Default)]
pub(super) struct Known {
    size: Option<Option<u64>>,
    bounds: Option<(i64, i64)>,
    colours: Option<Rc<Colours>>,
}

impl Machine<'_> {
    /// The number of colours, saturating, or `None` for infinitely many. Only subsets are listed to find it.
    pub(crate) fn size(&mut self, set: SetId) -> Fallible<Option<u64>> {
        if let Some(size) = self.sets[set.0].size {
            return Ok(size);
        }
        let size = self.nested(|machine| machine.count(set))?;
        self.sets[set.0].size = Some(size);
        Ok(size)
    }

    /// Whether a colour of the set tells nothing, so that names leave it out.
    pub(crate) fn has_one_colour(&mut self, set: SetId) -> bool {
        matches!(self.size(set), Ok(Some(1)))
    }

    fn count(&mut self, set: SetId) -> Fallible<Option<u64>> {
        Ok(match self.net.set(set) {
            ColourSet::Unit => Some(1),
            ColourSet::Bool => Some(2),
            ColourSet::Integers | ColourSet::Reals | ColourSet::Texts => None,
            ColourSet::Range(low, high) => {
                let (low, high) = self.bounds(set, low, high)?;
                Some(if high < low { 0 } else { high.abs_diff(low).saturating_add(1) })
            }
            ColourSet::Union(variants) => {
                let sizes = variants.iter().map(|(_, carried)| carried.map_or(Ok(Some(1)), |set| self.size(set)));
                sizes.collect::<Fallible<Option<Vec<_>>>>()?.map(|sizes| sizes.into_iter().fold(0, u64::saturating_add))
            }
            ColourSet::Product(factors) => self.product_size(factors.iter().copied())?,
            ColourSet::Record(fields) => self.product_size(fields.iter().map(|(_, set)| *set))?,
            ColourSet::List(items, lengths) => match (self.size(*items)?, self.size(*lengths)?) {
                (Some(items), Some(_)) => {
                    let of_length = |length| items.saturating_pow(u32::try_from(length).unwrap_or(u32::MAX));
                    Some(self.lengths(*lengths)?.into_iter().map(of_length).fold(0, u64::saturating_add))
                }
                _ => None,
            },
            ColourSet::Filtered(whole, _) if self.size(*whole)?.is_none() => None,
            ColourSet::Filtered(..) | ColourSet::Listed(..) => Some(self.colours(set)?.len() as u64),
        })
    }

    fn product_size(&mut self, factors: impl Iterator<Item = SetId>) -> Fallible<Option<u64>> {
        let sizes = factors.map(|set| self.size(set)).collect::<Fallible<Option<Vec<_>>>>()?;
        Ok(sizes.map(|sizes| sizes.into_iter().fold(1, u64::saturating_mul)))
    }

    pub(super) fn bounds(&mut self, set: SetId, low: &Term, high: &Term) -> Fallible<(i64, i64)> {
        if let Some(bounds) = self.sets[set.0].bounds {
            return Ok(bounds);
        }
        let (low, high) = (self.constant(low)?, self.constant(high)?);
        let bounds = (self.integer(&low)?, self.integer(&high)?);
        Ok(*self.sets[set.0].bounds.insert(bounds))
    }

    fn lengths(&mut self, set: SetId) -> Fallible<Vec<u64>> {
        self.colours(set)?.iter().map(|length| self.token_count(length)).collect()
    }

    /// The size of a set that must be finite.
    pub(crate) fn finite_size(&mut self, set: SetId) -> Fallible<u64> {
        if let Some(size) = self.size(set)? {
            return Ok(size);
        }
        let mut core = set;
        while let Some(part) = self.infinite_part(core) {
            core = part;
        }
        let (name, core_name) = (self.net.set_name(set), self.net.set_name(core));
        let reason = if core_name == name { String::new() } else { format!(", because {core_name} is not") };
        Err(fault(Cause::Infinite, format!("the colour set {name} is not finite{reason}")))
    }

    /// A set that this one is made of, and that was found to be infinite.
    fn infinite_part(&self, set: SetId) -> Option<SetId> {
        let parts = match self.net.set(set) {
            ColourSet::Union(variants) => variants.iter().filter_map(|(_, carried)| *carried).collect(),
            ColourSet::Product(factors) => factors.clone(),
            ColourSet::Record(fields) => fields.iter().map(|(_, set)| *set).collect(),
            ColourSet::List(part, _) | ColourSet::Filtered(part, _) => vec![*part],
            _ => Vec::new(),
        };
        parts.into_iter().find(|part| self.sets[part.0].size == Some(None))
    }

    pub(crate) fn colours(&mut self, set: SetId) -> Fallible<Rc<Colours>> {
        if let Some(colours) = &self.sets[set.0].colours {
            return Ok(colours.clone());
        }
        if !matches!(self.net.set(set), ColourSet::Filtered(..) | ColourSet::Listed(..)) {
            let (size, name) = (self.finite_size(set)?, self.net.set_name(set));
            if size > self.meter.allowance(1) {
                let size = spelled(size, true);
                return Err(fault(Cause::TooLarge, format!("the colour set {name} has {size} colours")));
            }
        }
        let as_multiset = self.nested(|machine| machine.enumerate(set).and_then(|runs| machine.list(runs, true)))?;
        self.meter.keep(as_multiset.weight())?;
        let list = self.as_list(&as_multiset)?.clone();
        let ranks = match (self.net.set(set), list.runs.first()) {
            (ColourSet::Range(..), Some((Value::Int(first), _))) => Ranks::Numbers(*first),
            (ColourSet::Union(variants), _) if variants.iter().all(|(_, carried)| carried.is_none()) => {
                Ranks::Constants
            }
            (ColourSet::Product(factors), _) => {
                Ranks::Digits(factors.iter().map(|factor| self.colours(*factor)).collect::<Fallible<_>>()?)
            }
            _ => Ranks::Table(list.items().cloned().zip(0..).collect()),
        };
        Ok(self.sets[set.0].colours.insert(Rc::new(Colours { set, list, ranks, as_multiset })).clone())
    }

    /// Some distinct colours of a set, as if they were all.
    pub(crate) fn some_colours(&mut self, set: SetId, colours: Vec<Value>) -> Fallible<Rc<Colours>> {
        let as_multiset = self.list(colours.into_iter().map(|colour| (colour, 1)).collect(), true)?;
        let list = self.as_list(&as_multiset)?.clone();
        let ranks = Ranks::Table(list.items().cloned().zip(0..).collect());
        Ok(Rc::new(Colours { set, list, ranks, as_multiset }))
    }

    fn enumerate(&mut self, set: SetId) -> Fallible<Runs> {
        let mut colours = Vec::new();
        match self.net.set(set) {
            ColourSet::Unit => colours.push(Value::tuple(Vec::new())?),
            ColourSet::Bool => colours.extend([false, true].map(Value::Bool)),
            ColourSet::Integers | ColourSet::Reals | ColourSet::Texts => unreachable!("the set was found to be finite"),
            ColourSet::Range(low, high) => {
                let (low, high) = self.bounds(set, low, high)?;
                colours.extend((low..=high).map(Value::Int));
            }
            ColourSet::Union(variants) => {
                for (rank, (_, carried)) in variants.iter().enumerate() {
                    let carried = match carried {
                        Some(carried) => self.colours(*carried)?.iter().cloned().map(Some).collect(),
                        None => vec![None],
                    };
                    for value in carried {
                        colours.push(Value::variant(set, rank, value)?);
                    }
                }
            }
            ColourSet::Product(factors) => return self.choices(factors.iter().copied(), Value::tuple),
            ColourSet::Record(fields) => {
                let record =
                    |values| Value::record(fields.iter().map(|(label, _)| label.clone()).zip(values).collect());
                return self.choices(fields.iter().map(|(_, set)| *set), record);
            }
            ColourSet::List(items, lengths) => {
                let list = |items: Vec<Value>| Value::list(items.into_iter().map(|item| (item, 1)).collect(), false);
                for length in self.lengths(*lengths)? {
                    self.meter.allocate(length)?;
                    colours.extend(self.choices((0..length).map(|_| *items), list)?.into_iter().map(|(list, _)| list));
                }
            }
            ColourSet::Filtered(whole, test) => {
                let test = self.constant(test)?;
                for colour in self.colours(*whole)?.iter() {
                    let passes = self.call(&test, colour)?;
                    colours.extend(self.truth(&passes)?.then(|| colour.clone()));
                }
            }
            ColourSet::Listed(whole, list) => colours = self.listed(*whole, list)?,
        }
        Ok(colours.into_iter().map(|colour| (colour, 1)).collect())
    }

    fn choices(
        &mut self,
        factors: impl Iterator<Item = SetId>,
        join: impl Fn(Vec<Value>) -> Fallible<Value>,
    ) -> Fallible<Runs> {
        let factors = factors.map(|set| self.colours(set)).collect::<Fallible<Vec<_>>>()?;
        self.combine(&factors.iter().map(|colours| &colours.list.runs).collect::<Vec<_>>(), join)
    }

    fn listed(&mut self, whole: SetId, list: &Term) -> Fallible<Vec<Value>> {
        let list = self.constant(list)?;
        let (mut colours, mut seen) = (Vec::new(), BTreeSet::new());
        for (colour, _) in &self.as_list(&list)?.runs {
            if self.checked_fit(whole, colour)? == Fit::Outside {
                return Err(self.outside(whole, colour));
            }
            colours.extend(seen.insert(colour).then(|| colour.clone()));
        }
        Ok(colours)
    }
}
