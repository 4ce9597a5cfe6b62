//! Collects a vector's named entries, whatever form they come in.

use std::borrow::Cow;

use super::copies::{Copies, after_each};
use super::directory::Directory;
use super::heading::is_one_of;
use super::measure::Measure;
use super::number::{self, Number};
use crate::error::quoted;
use crate::{ReadError, Source};

/// A name or a number, as it stands in the source and as it reads without its quotes.
#[derive(Clone, Debug)]
pub(super) struct Word<'a> {
    pub(super) raw: &'a str,
    pub(super) text: Cow<'a, str>,
}

impl<'a> Word<'a> {
    pub(super) fn bare(raw: &'a str) -> Self {
        Self { raw, text: raw.into() }
    }

    /// The index of the node that the word names.
    pub(super) fn node(&self, source: &Source, directory: &Directory) -> Result<usize, ReadError> {
        directory.find(&self.text).ok_or_else(|| directory.miss(&self.text).at(source.span_of(self.raw)))
    }

    pub(super) fn number(&self, source: &Source) -> Result<u64, ReadError> {
        number::parse(&self.text).map_err(|error| error.at(source.span_of(self.raw)))
    }
}

/// What the readers of a vector's forms share.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) source: &'a Source,
    pub(super) directory: &'a Directory<'a>,
    pub(super) measure: &'a Measure,
    /// Whether the point in `1.250` is known to separate no thousands.
    pub(super) decimal_point: bool,
}

impl Context<'_> {
    pub(super) fn number<N: Number>(&self, word: &Word) -> Result<N, ReadError> {
        // A number in quotes was typed by a person, whatever holds it.
        let decimal_point = self.decimal_point && (N::HAS_FRACTIONS || !word.raw.starts_with(['"', '\'']));
        N::read(&word.text, decimal_point).map_err(|error| error.at(self.source.span_of(word.raw)))
    }

    /// A number, and the unit after it or else `""`.
    pub(super) fn with_unit<N: Number>(&self, word: &Word) -> Result<(N, &'static str), ReadError> {
        let digits = word.text.trim_end_matches(|c: char| c.is_alphabetic() || c == '×');
        let unit = self.measure.units.iter().find(|&&unit| is_one_of(&word.text[digits.len()..], &[unit]));
        match unit.filter(|_| !digits.is_empty()) {
            Some(unit) => Ok((self.number(&Word { raw: word.raw, text: digits.trim_end().into() })?, unit)),
            None => Ok((self.number(word)?, "")),
        }
    }
}

pub(super) struct Entries<'a, N> {
    context: Context<'a>,
    copies: Copies<'a>,
    /// One for each node, and a last one for `*`.
    values: Vec<Option<N>>,
    /// The index after the last one that was set.
    next: usize,
    /// That of the first number above 0.
    unit: Option<&'static str>,
}

impl<'a, N: Number> Entries<'a, N> {
    pub(super) fn new(context: Context<'a>) -> Self {
        let (copies, values) = (Copies::new(context.directory), vec![None; context.directory.len() + 1]);
        Self { context, copies, values, next: 0, unit: None }
    }

    /// Sets a node's entry, those of `each Eat(*)`, or for `*` that of all the others, and returns it. A fault in the
    /// name is reported first.
    pub(super) fn set(&mut self, name: &Word, value: Option<&Word>) -> Result<N, ReadError> {
        let source = self.context.source;
        let copies = match after_each(&name.text, self.context.directory) {
            Some(pattern) => self.copies.of(pattern).map_err(|error| error.at(source.span_of(name.raw)))?,
            None => None,
        };
        let indices = match &copies {
            Some(copies) => copies.as_slice(),
            None => &[self.index_of(name)?],
        };
        let number = self.number(value.ok_or_else(|| missing_number(source, name))?)?;
        self.next = indices[indices.len() - 1] + 1;
        if indices.iter().all(|&index| self.values[index].replace(number).is_none()) {
            return Ok(number);
        }
        let noun = self.context.directory.kind.noun();
        Err(ReadError::new("duplicate-entry", format!("{} is given a second time", quoted(&name.text)))
            .with_hint(format!("give each {noun} once, by its id or by its name; a file holds one vector"))
            .at(source.span_of(name.raw)))
    }

    pub(super) fn finish(mut self) -> Vec<N> {
        let rest = self.values.pop().flatten().unwrap_or_default();
        self.values.iter().map(|value| value.unwrap_or(rest)).collect()
    }

    fn number(&mut self, word: &Word) -> Result<N, ReadError> {
        if word.text.ends_with(|c: char| c.is_ascii_digit()) && !N::HAS_FRACTIONS {
            return self.context.number(word);
        }
        let (number, unit) = self.context.with_unit(word)?;
        if N::HAS_FRACTIONS && number != N::default() && *self.unit.get_or_insert(unit) != unit {
            let message = format!("{} has another unit than the times before it", quoted(&word.text));
            return Err(ReadError::new("mixed-units", message)
                .with_hint("give all times in one unit")
                .at(self.context.source.span_of(word.raw)));
        }
        Ok(number)
    }

    fn index_of(&self, name: &Word) -> Result<usize, ReadError> {
        let Context { source, directory, .. } = self.context;
        let nodes = directory.len();
        if name.raw == "*" || (name.text == "*" && !directory.knows("*")) {
            return Ok(nodes);
        }
        // Programs list ids in the net's order, and then no index needs building.
        let in_order = (self.next..nodes).take(4).find(|&index| directory.node(index).id() == name.text);
        in_order.map_or_else(|| name.node(source, directory), Ok)
    }
}

/// A name without a number.
pub(super) fn missing_number(source: &Source, name: &Word) -> ReadError {
    ReadError::new("missing-number", format!("{} has no number", quoted(&name.text)))
        .with_hint("write name=number, or in a file a name and its number on each line")
        .at(source.span_of(name.raw))
}
