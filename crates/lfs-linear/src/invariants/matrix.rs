//! A sparse matrix with a row for each variable and a column for each equation.
//!
//! Rows change in place, so that adding a short row to a hub's long one costs only the short one.

use std::hash::BuildHasher;

use lfs_internal::Meter;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::number::{Number, cancelling, common_divisor};
use super::{Halt, check_memory};

/// An entry in its row's map and its column's set, with their slack.
const BYTES_PER_ENTRY: usize = 40;

pub(super) struct Matrix<N> {
    rows: Vec<FxHashMap<u32, N>>,
    /// For each row the sum of its entries' hashes, which can be kept current entry by entry.
    fingerprints: Vec<u64>,
    /// For each column the rows that are positive in it, and those that are negative.
    columns: Vec<[FxHashSet<u32>; 2]>,
    bytes: usize,
    /// The bytes of the net's own entries, which are not held against the limit.
    given: usize,
}

/// How a row was replaced: by `(own * row + pivot * pivot row) / divisor`.
pub(super) struct Combination<N> {
    pub(super) own: N,
    pub(super) pivot: N,
    pub(super) divisor: N,
}

impl<N: Number> Matrix<N> {
    pub(super) fn new(
        rows: usize,
        columns: usize,
        entries: impl Iterator<Item = (usize, usize, i128)>,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let (fingerprints, columns) = (vec![0; rows], vec![Default::default(); columns]);
        let mut matrix = Self { rows: vec![FxHashMap::default(); rows], fingerprints, columns, bytes: 0, given: 0 };
        for (row, column, change) in entries {
            meter.spend(1)?;
            matrix.insert(row as u32, column as u32, N::from_change(change)?);
        }
        matrix.given = matrix.bytes;
        Ok(matrix)
    }

    pub(super) fn height(&self) -> u32 {
        self.rows.len() as u32
    }

    pub(super) fn width(&self) -> u32 {
        self.columns.len() as u32
    }

    pub(super) fn row(&self, row: u32) -> &FxHashMap<u32, N> {
        &self.rows[row as usize]
    }

    /// Equal rows have equal fingerprints.
    pub(super) fn fingerprint(&self, row: u32) -> u64 {
        self.fingerprints[row as usize]
    }

    /// The rows that are positive in a column, and those that are negative.
    pub(super) fn signs(&self, column: u32) -> &[FxHashSet<u32>; 2] {
        &self.columns[column as usize]
    }

    pub(super) fn rows_in(&self, column: u32) -> impl Iterator<Item = u32> {
        self.signs(column).iter().flatten().copied()
    }

    /// Adds a column that is 1 in `row` alone.
    pub(super) fn add_unit_column(&mut self, row: u32) {
        self.columns.push(Default::default());
        self.insert(row, self.width() - 1, N::one());
    }

    /// Empties a row and returns its entries.
    pub(super) fn take_row(&mut self, row: u32) -> Vec<(u32, N)> {
        let entries: Vec<_> = std::mem::take(&mut self.rows[row as usize]).into_iter().collect();
        entries.iter().for_each(|(column, value)| self.forget(row, *column, value));
        entries
    }

    /// Adds a multiple of `pivot`, whose entry in `column` is `lead`, to a positive multiple of `row`, so that `column`
    /// cancels.
    pub(super) fn cancel(
        &mut self,
        row: u32,
        (column, lead): &(u32, N),
        pivot: &[(u32, N)],
        meter: &mut Meter,
    ) -> Result<Combination<N>, Halt> {
        let (own, factor) = cancelling(&self.row(row)[column], lead);
        self.rescale(row, &own, meter, N::times)?;
        for (column, value) in pivot {
            let sum = value.mul_add(&factor, &self.remove(row, *column))?;
            meter.spend(1 + sum.bulk())?;
            self.insert(row, *column, sum);
        }
        let divisor = common_divisor(self.row(row).values());
        self.rescale(row, &divisor, meter, |value, divisor| Ok(value.over(divisor)))?;
        check_memory(self.bytes.saturating_sub(self.given))?;
        Ok(Combination { own, pivot: factor, divisor })
    }

    fn rescale(
        &mut self,
        row: u32,
        by: &N,
        meter: &mut Meter,
        scale: fn(&N, &N) -> Result<N, Halt>,
    ) -> Result<(), Halt> {
        if !by.is_one() {
            for (column, value) in self.take_row(row) {
                meter.spend(1 + value.bulk())?;
                self.insert(row, column, scale(&value, by)?);
            }
        }
        Ok(())
    }

    /// The entry must be absent.
    fn insert(&mut self, row: u32, column: u32, value: N) {
        if !value.is_zero() {
            let fingerprint = &mut self.fingerprints[row as usize];
            *fingerprint = fingerprint.wrapping_add(hash(column, &value));
            self.bytes += BYTES_PER_ENTRY + 8 * value.bulk();
            self.columns[column as usize][usize::from(value.is_negative())].insert(row);
            self.rows[row as usize].insert(column, value);
        }
    }

    fn remove(&mut self, row: u32, column: u32) -> N {
        let value = self.rows[row as usize].remove(&column);
        value.inspect(|value| self.forget(row, column, value)).unwrap_or_else(N::zero)
    }

    fn forget(&mut self, row: u32, column: u32, value: &N) {
        let fingerprint = &mut self.fingerprints[row as usize];
        *fingerprint = fingerprint.wrapping_sub(hash(column, value));
        self.bytes -= BYTES_PER_ENTRY + 8 * value.bulk();
        let rows = &mut self.columns[column as usize][usize::from(value.is_negative())];
        rows.remove(&row);
        // Walking a set costs its capacity.
        if rows.capacity() > 16 + 8 * rows.len() {
            rows.shrink_to_fit();
        }
    }
}

/// Fx alone is close to linear, and sums of it would collide.
fn hash<N: Number>(column: u32, value: &N) -> u64 {
    let hash = FxBuildHasher.hash_one((column, value));
    (hash ^ hash >> 29).wrapping_mul(hash | 1)
}
