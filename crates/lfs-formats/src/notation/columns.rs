//! The second step in reading a table: which column holds the names, and which the numbers.
//!
//! Where two columns could be meant, both are named in an error.

use lfs_net::Time;

use super::cells::Row;
use super::directory::Directory;
use super::entries::Context;
use super::heading::{NODE_WORDS, heads_nodes, mentions};
use super::measure::{Claim, heads_row_numbers};
use super::number::{Number, counts_up, is_numeric};
use crate::ReadError;
use crate::error::quoted;

/// A header and the rows of data below it, of which there is at least one.
#[derive(Clone, Copy)]
pub(super) struct Columns<'a> {
    pub(super) header: &'a Row<'a>,
    pub(super) rows: &'a [&'a Row<'a>],
}

impl<'a> Columns<'a> {
    pub(super) fn all(self) -> std::ops::Range<usize> {
        0..self.header.width()
    }

    pub(super) fn heading(self, column: usize) -> &'a str {
        self.header.text(column)
    }

    pub(super) fn texts(self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.rows.iter().map(move |row| row.text(column))
    }

    /// Whether a cell of the column is a number or a fraction, with or without a unit.
    pub(super) fn holds_numbers(self, column: usize) -> bool {
        self.texts(column).any(|text| {
            Time::is_meant(
                text.trim_matches(|c: char| !c.is_alphanumeric()).trim_end_matches(|c: char| !c.is_ascii_digit()),
            )
        })
    }

    /// The column of names among `candidates`, if one holds names or is headed so.
    pub(super) fn names(
        self,
        candidates: impl Iterator<Item = usize> + Clone,
        directory: &Directory,
    ) -> Result<Option<usize>, ReadError> {
        let known = |column| self.texts(column).filter(|text| !text.is_empty() && directory.knows(text)).count();
        let is_headed = |&column: &usize| heads_nodes(self.heading(column));
        let mut fitting: Vec<_> = candidates.clone().filter(|&column| 2 * known(column) >= self.rows.len()).collect();
        prefer(&mut fitting, is_headed);
        prefer(&mut fitting, |&column| known(column) == self.rows.len());
        prefer(&mut fitting, |column| is_headed(column) || !self.texts(*column).all(is_numeric));
        // A name that several nodes share says less than their ids.
        prefer(&mut fitting, |&column| self.texts(column).all(|text| directory.find(text).is_some()));
        let Some((&first, others)) = fitting.split_first() else {
            let noun = [directory.kind.noun()];
            let mut headed = noun
                .chunks(1)
                .chain(NODE_WORDS.chunks(1))
                .flat_map(|word| candidates.clone().filter(move |&column| mentions(self.heading(column), word)));
            let some_known = candidates.clone().find(|&column| known(column) > 0 && !self.holds_numbers(column));
            return Ok(some_known.or_else(|| headed.next()).or_else(|| candidates.clone().find(is_headed)));
        };
        let nodes = |column| self.texts(column).map(|text| directory.find(text));
        match others.iter().find(|&&other| !nodes(first).eq(nodes(other))) {
            Some(&other) => {
                Err(self.doubt(&format!("{}s", directory.kind.noun()), &[first, other], directory.kind.noun()))
            }
            None => Ok(Some(first)),
        }
    }

    /// The column of a vector's entries, if the names are in the column `names`.
    pub(super) fn numbers(self, names: usize, context: Context) -> Result<usize, ReadError> {
        let measure = context.measure;
        let is_index = |column| {
            let is_headed_so = heads_row_numbers(self.heading(column)) && self.rows.len() > 1;
            column < names && is_headed_so && counts_up(self.texts(column))
        };
        let claims = self.all().filter(|&column| column != names && !is_index(column));
        let claims = claims.map(|column| (column, measure.claim(self.heading(column))));
        let mut claims: Vec<_> =
            claims.filter(|&(column, claim)| claim >= Claim::Own || self.holds_numbers(column)).collect();
        prefer(&mut claims, |&(_, claim)| claim == Claim::Settled);
        prefer(&mut claims, |&(_, claim)| claim >= Claim::Own);
        prefer(&mut claims, |&(column, _)| self.holds_numbers(column));
        // A vague heading outweighs those that are known to mean something else, but no other.
        if claims.iter().any(|&(_, claim)| claim == Claim::Vague) {
            claims.retain(|&(_, claim)| claim >= Claim::Unknown);
        }
        prefer(&mut claims, |&(column, claim)| {
            claim != Claim::Aside || !heads_row_numbers(self.heading(column)) || column > names
        });
        let advice = format!("head the column of the {} \"{}\"", measure.key, measure.heading);
        match claims[..] {
            [] => {
                Err(ReadError::new("missing-column", format!("no column holds the {}", measure.key)).with_hint(advice))
            }
            [(column, Claim::Foreign)] if !measure.borrows => {
                let (heading, key) = (quoted(self.heading(column)), measure.key);
                let message =
                    format!("the only numbers are headed {heading}: they may be the {key}, or something else");
                Err(ReadError::new("missing-column", message).with_hint(advice))
            }
            [(first, _), ref others @ ..]
                if others.iter().all(|&(other, _)| self.texts(first).eq(self.texts(other))) =>
            {
                Ok(first)
            }
            _ => Err(self.doubt(
                measure.key,
                &claims.iter().map(|&(column, _)| column).collect::<Vec<_>>(),
                measure.heading,
            )),
        }
    }

    /// Names the columns that may hold `what`, each with its first cell.
    fn doubt(self, what: &str, columns: &[usize], heading: &str) -> ReadError {
        let show = |&column: &usize| format!("{} ({}, …)", quoted(self.heading(column)), self.rows[0].text(column));
        let readings: Vec<_> = columns.iter().take(6).map(show).collect();
        ReadError::new("ambiguous-column", format!("the {what} may be those under {}", readings.join(" or under ")))
            .with_hint(format!("head the one that you mean \"{heading}\", and rename or remove the other"))
    }
}

/// Keeps only the items that are `better`, if any is.
fn prefer<T>(items: &mut Vec<T>, better: impl Fn(&T) -> bool) {
    if items.len() > 1 && items.iter().any(&better) {
        items.retain(better);
    }
}
