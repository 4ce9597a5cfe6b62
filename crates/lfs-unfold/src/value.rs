//! What terms evaluate to.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::sync::Arc;

use crate::error::{Fallible, fault, overflow};
use crate::{Cause, Function, SetId};

/// Comparing, hashing and dropping a value recurse once for each level.
const MAX_NESTING: u32 = 200;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Value {
    Bool(bool),
    Int(i64),
    Real(Real),
    Text(Arc<str>),
    /// An alternative of a union, by its rank. It carries one part or none.
    Variant(SetId, u32, Option<Rc<Parts>>),
    /// A tuple or a record.
    Compound(Rc<Parts>),
    List(Rc<List>),
    Function(Aside<Rc<Closure>>),
}

/// A finite floating-point number, as its bits. It is never -0, so equal numbers have equal bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Real(u64);

impl Real {
    pub(crate) fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        self.get().total_cmp(&other.get())
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Parts {
    pub(crate) values: Vec<Value>,
    /// A record's, in ascending order.
    pub(crate) labels: Vec<Arc<str>>,
    bulk: Aside<Bulk>,
}

/// A list or a multiset, as runs of equal items, so that a vast number of tokens takes no room.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct List {
    /// No run is empty, and neighbours differ.
    pub(crate) runs: Runs,
    /// Tells several tokens from one on a place whose colours are lists themselves.
    pub(crate) is_multiset: Aside<bool>,
    bulk: Aside<Bulk>,
}

pub(crate) type Runs = Vec<(Value, u64)>;

#[derive(Debug)]
pub(crate) struct Closure {
    pub(crate) function: Arc<Function>,
    pub(crate) locals: Vec<Value>,
    bulk: Bulk,
}

/// A value's size as a tree, although its parts may be shared.
#[derive(Clone, Copy, Debug)]
struct Bulk {
    weight: u64,
    nesting: u32,
}

impl Bulk {
    fn around<'v>(parts: impl IntoIterator<Item = &'v Value>) -> Fallible<Self> {
        let whole = parts.into_iter().map(Value::bulk).fold(Self { weight: 1, nesting: 1 }, |whole, part| Self {
            weight: whole.weight.saturating_add(part.weight),
            nesting: whole.nesting.max(part.nesting + 1),
        });
        if whole.nesting > MAX_NESTING {
            return Err(fault(Cause::Overflow, format!("a value nests more than {MAX_NESTING} levels deep")));
        }
        Ok(whole)
    }
}

impl Parts {
    fn new(values: Vec<Value>, labels: Vec<Arc<str>>) -> Fallible<Rc<Self>> {
        Ok(Rc::new(Self { bulk: Aside(Bulk::around(&values)?), values, labels }))
    }
}

impl Value {
    pub(crate) fn real(number: f64) -> Fallible<Self> {
        let real = Real(if number == 0.0 { 0 } else { number.to_bits() });
        number.is_finite().then_some(Self::Real(real)).ok_or_else(overflow)
    }

    pub(crate) fn tuple(values: Vec<Value>) -> Fallible<Self> {
        Parts::new(values, Vec::new()).map(Self::Compound)
    }

    pub(crate) fn record(mut fields: Vec<(Arc<str>, Value)>) -> Fallible<Self> {
        fields.sort_by(|a, b| a.0.cmp(&b.0));
        let (labels, values) = fields.into_iter().unzip();
        Parts::new(values, labels).map(Self::Compound)
    }

    pub(crate) fn variant(set: SetId, rank: usize, carried: Option<Value>) -> Fallible<Self> {
        let carried = carried.map(|value| Parts::new(vec![value], Vec::new())).transpose()?;
        Ok(Self::Variant(set, u32::try_from(rank).map_err(|_| overflow())?, carried))
    }

    pub(crate) fn list(mut runs: Runs, is_multiset: bool) -> Fallible<Self> {
        merge_neighbours(&mut runs)?;
        let bulk = Aside(Bulk::around(runs.iter().map(|(item, _)| item))?);
        Ok(Self::List(Rc::new(List { runs, is_multiset: Aside(is_multiset), bulk })))
    }

    pub(crate) fn closure(function: Arc<Function>, locals: Vec<Value>) -> Fallible<Self> {
        Ok(Self::Function(Aside(Rc::new(Closure { bulk: Bulk::around(&locals)?, function, locals }))))
    }

    /// The most work that comparing, hashing or printing the value takes.
    pub(crate) fn weight(&self) -> u64 {
        self.bulk().weight
    }

    fn bulk(&self) -> Bulk {
        match self {
            Self::Bool(_) | Self::Int(_) | Self::Real(_) | Self::Variant(_, _, None) => Bulk { weight: 1, nesting: 0 },
            Self::Text(text) => Bulk { weight: 1 + text.len() as u64 / 8, nesting: 0 },
            Self::Variant(_, _, Some(parts)) | Self::Compound(parts) => parts.bulk.0,
            Self::List(list) => list.bulk.0,
            Self::Function(closure) => closure.0.bulk,
        }
    }

    /// A record's field, or a tuple's by its number from 1.
    pub(crate) fn field(&self, label: &str) -> Option<&Value> {
        let Self::Compound(parts) = self else { return None };
        if parts.labels.is_empty() {
            return parts.values.get(label.parse::<usize>().ok()?.checked_sub(1)?);
        }
        parts.labels.binary_search_by(|known| (**known).cmp(label)).ok().map(|index| &parts.values[index])
    }

    /// Whether the two could be of one type, and one that has equality.
    pub(crate) fn is_comparable_to(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Bool(_), Self::Bool(_)) | (Self::Int(_), Self::Int(_)) | (Self::Text(_), Self::Text(_)) => true,
            (Self::Real(_), Self::Real(_)) => true,
            (Self::Variant(a, ..), Self::Variant(b, ..)) => a == b,
            (Self::Compound(a), Self::Compound(b)) => {
                (&a.labels, a.values.len()) == (&b.labels, b.values.len())
                    && a.values.iter().zip(&b.values).all(|(a, b)| a.is_comparable_to(b))
            }
            (Self::List(a), Self::List(b)) => a.runs.iter().zip(&b.runs).all(|(a, b)| a.0.is_comparable_to(&b.0)),
            _ => false,
        }
    }
}

impl List {
    pub(crate) fn length(&self) -> Fallible<u64> {
        self.runs.iter().try_fold(0u64, |sum, (_, count)| sum.checked_add(*count)).ok_or_else(overflow)
    }

    /// Whether it has so many items, or more if `more` may follow.
    pub(crate) fn starts_with(&self, items: usize, more: bool) -> bool {
        let seen = self.items().take(items + 1).count();
        seen == items || (seen > items && more)
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = &Value> {
        self.runs.iter().flat_map(|(item, count)| (0..*count).map(move |_| item))
    }
}

/// Drops empty runs, and joins neighbours with equal items.
pub(crate) fn merge_neighbours<T: PartialEq>(runs: &mut Vec<(T, u64)>) -> Fallible<()> {
    let mut fits = true;
    runs.retain(|(_, count)| *count > 0);
    runs.dedup_by(|run, kept| {
        let same = run.0 == kept.0;
        if same {
            kept.1 = kept.1.checked_add(run.1).unwrap_or_else(|| {
                fits = false;
                0
            });
        }
        same
    });
    fits.then_some(()).ok_or_else(overflow)
}

/// A field that plays no part in equality, order or hashing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Aside<T>(pub(crate) T);

impl<T> PartialEq for Aside<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Aside<T> {}

impl<T> PartialOrd for Aside<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Aside<T> {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl<T> Hash for Aside<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
