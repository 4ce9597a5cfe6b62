//! Presolve: shrinks the system while keeping its extreme rays, and cuts what is left into cones.
//!
//! Four rules apply until none does:
//! - The variables of an equation with one sign are all 0.
//! - A variable that is alone with its sign in an equation is a positive sum of the others, and is substituted.
//! - Variables with equal rows are alternatives: a minimal invariant uses one of them at most, and any will do.
//! - A variable that is in no equation is an invariant by itself.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use lfs_internal::Meter;
use rustc_hash::FxHashMap;

use super::Halt;
use super::listing::{Listing, Term};
use super::matrix::Matrix;
use super::number::Number;
use super::rays::Cone;

/// Lists the invariants that the rules find, and returns the cones that hold the others, the smallest first.
pub(super) fn cones<N: Number>(
    matrix: Matrix<N>,
    listing: &mut Listing<N>,
    meter: &mut Meter,
) -> Result<Vec<Cone<N>>, Halt> {
    let (terms, equations) = ((0..matrix.height()).collect(), matrix.width());
    let mut system = Presolver { agenda: Agenda::new(equations), matrix, terms, by_fingerprint: FxHashMap::default() };
    system.apply_rules(listing, meter)?;
    let Presolver { mut matrix, terms, .. } = system;
    let variables: Vec<_> = (0..matrix.height()).filter(|&row| !matrix.row(row).is_empty()).collect();
    variables.iter().for_each(|&row| matrix.add_unit_column(row));
    solve_equations(&mut matrix, equations, meter)?;
    let term = |column: u32| terms[variables[(column - equations) as usize] as usize];
    let mut coordinates = vec![None; matrix.width() as usize];
    let mut cones = Vec::new();
    for &row in &variables {
        meter.spend(1)?;
        if !matrix.row(row).is_empty() {
            cones.push(take_cone(&mut matrix, row, &mut coordinates, term));
        }
    }
    cones.sort_by_key(|cone| cone.basis.len());
    Ok(cones)
}

/// Takes out the rows that shared columns link to `first`, and numbers their columns from 0 in `coordinates`.
fn take_cone<N: Number>(
    matrix: &mut Matrix<N>,
    first: u32,
    coordinates: &mut [Option<u32>],
    term: impl Fn(u32) -> Term,
) -> Cone<N> {
    let mut cone = Cone { terms: Vec::new(), basis: Vec::new() };
    let mut open = vec![first];
    while let Some(row) = open.pop() {
        let mut ray = matrix.take_row(row);
        for (column, _) in &mut ray {
            *column = *coordinates[*column as usize].get_or_insert_with(|| {
                open.extend(matrix.rows_in(*column));
                cone.terms.push(term(*column));
                cone.terms.len() as u32 - 1
            });
        }
        if !ray.is_empty() {
            ray.sort_unstable_by_key(|&(coordinate, _)| coordinate);
            cone.basis.push(ray);
        }
    }
    cone
}

struct Presolver<N> {
    matrix: Matrix<N>,
    /// What each row stands for.
    terms: Vec<Term>,
    agenda: Agenda,
    /// May be out of date: a hit is compared in full.
    by_fingerprint: FxHashMap<u64, u32>,
}

impl<N: Number> Presolver<N> {
    fn apply_rules(&mut self, listing: &mut Listing<N>, meter: &mut Meter) -> Result<(), Halt> {
        (0..self.matrix.height()).try_for_each(|row| self.settle(row, listing, meter))?;
        while let Some((column, pivot)) = self.agenda.next(|column| cheap_pivot(&self.matrix, column)) {
            meter.spend(1)?;
            let Some(pivot) = pivot else {
                for row in self.matrix.rows_in(column).collect::<Vec<_>>() {
                    self.take_row(row);
                }
                continue;
            };
            let (lead, entries) = ((column, self.matrix.row(pivot)[&column].clone()), self.take_row(pivot));
            for row in self.matrix.rows_in(column).collect::<Vec<_>>() {
                let combination = self.matrix.cancel(row, &lead, &entries, meter)?;
                self.terms[row as usize] =
                    listing.sum(self.terms[row as usize], self.terms[pivot as usize], combination)?;
                self.settle(row, listing, meter)?;
            }
        }
        Ok(())
    }

    /// Applies the two rules that look at a row.
    fn settle(&mut self, row: u32, listing: &mut Listing<N>, meter: &mut Meter) -> Result<(), Halt> {
        let (term, fingerprint) = (self.terms[row as usize], self.matrix.fingerprint(row));
        if self.matrix.row(row).is_empty() {
            return listing.list(&[(term, N::one())], meter);
        }
        let twin = self.by_fingerprint.entry(fingerprint).or_insert(row);
        if *twin != row && self.matrix.row(*twin) == self.matrix.row(row) {
            self.terms[*twin as usize] = listing.either(self.terms[*twin as usize], term);
            self.take_row(row);
        } else {
            *twin = row;
        }
        Ok(())
    }

    fn take_row(&mut self, row: u32) -> Vec<(u32, N)> {
        let entries = self.matrix.take_row(row);
        entries.iter().for_each(|&(column, _)| self.agenda.revisit(column));
        entries
    }
}

/// The cost of a rule on a column, and its pivot if it is a substitution.
fn cheap_pivot<N: Number>(matrix: &Matrix<N>, column: u32) -> Option<(usize, Option<u32>)> {
    let [positive, negative] = matrix.signs(column);
    if positive.is_empty() || negative.is_empty() {
        return Some((0, None));
    }
    let alone = [positive, negative].into_iter().filter(|rows| rows.len() == 1).flatten().copied();
    let pivot = alone.min_by_key(|&row| matrix.row(row).len())?;
    Some(((positive.len() + negative.len() - 1) * matrix.row(pivot).len(), Some(pivot)))
}

/// Gaussian elimination of the first `equations` columns. The rows that stay are a basis of the solutions, written in
/// the unit columns; each is positive in its own, where all the others are 0.
fn solve_equations<N: Number>(matrix: &mut Matrix<N>, equations: u32, meter: &mut Meter) -> Result<(), Halt> {
    let sparsest = |matrix: &Matrix<N>, column| {
        let rank = |&row: &u32| (!matrix.row(row)[&column].abs().is_one(), matrix.row(row).len(), row);
        let pivot = matrix.rows_in(column).min_by_key(rank)?;
        Some(((matrix.rows_in(column).count() - 1) * matrix.row(pivot).len(), pivot))
    };
    let mut agenda = Agenda::new(equations);
    while let Some((column, pivot)) = agenda.next(|column| sparsest(matrix, column)) {
        meter.spend(1)?;
        let (lead, entries) = ((column, matrix.row(pivot)[&column].clone()), matrix.take_row(pivot));
        for row in matrix.rows_in(column).collect::<Vec<_>>() {
            matrix.cancel(row, &lead, &entries, meter)?;
        }
    }
    Ok(())
}

/// Columns to look at, the cheapest first. Costs change all the time, so they are checked on the way out.
struct Agenda {
    queue: BinaryHeap<Reverse<(usize, u32)>>,
    queued: Vec<bool>,
}

impl Agenda {
    fn new(columns: u32) -> Self {
        Self { queue: (0..columns).map(|column| Reverse((0, column))).collect(), queued: vec![true; columns as usize] }
    }

    fn revisit(&mut self, column: u32) {
        if !std::mem::replace(&mut self.queued[column as usize], true) {
            self.queue.push(Reverse((0, column)));
        }
    }

    /// The next column for which `plan` has a cost and a plan.
    fn next<T>(&mut self, plan: impl Fn(u32) -> Option<(usize, T)>) -> Option<(u32, T)> {
        loop {
            let Reverse((expected, column)) = self.queue.pop()?;
            match plan(column) {
                Some((cost, _)) if cost > expected => self.queue.push(Reverse((cost, column))),
                planned => {
                    self.queued[column as usize] = false;
                    if let Some((_, plan)) = planned {
                        return Some((column, plan));
                    }
                }
            }
        }
    }
}
