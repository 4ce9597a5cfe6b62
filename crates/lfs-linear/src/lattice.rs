//! Whether equations have a solution in integers of any sign. Branch and bound never ends on `2x − 2y = 1`; this does.
//!
//! Euclid's column operations give each equation a coefficient of 1, as in a Hermite normal form (Schrijver 1986,
//! chapter 4).

use lfs_net::{Budget, Stop};
use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::elimination::{Elimination, Line, combine, common_factor};
use crate::row::Row;

/// Some of the equations `rows` that have no integer solution together; none if all of them have one.
pub(crate) fn contradiction(rows: &[Row], variables: usize, budget: &Budget) -> Result<Option<Vec<usize>>, Stop> {
    // The bound goes in the column after the variables.
    let line = |row: &Row| {
        let bound = (row.bound != 0).then_some((variables, -row.bound));
        row.terms.iter().copied().chain(bound).map(|(column, factor)| (column, factor.into())).collect()
    };
    let mut elimination = Elimination::new(rows.iter().map(line).collect(), variables + 1, budget)?;
    let mut sources = vec![Vec::new(); rows.len()];
    while let Some((index, mut line)) = elimination.take_shortest() {
        if line.is_empty() {
            continue;
        }
        // The line has no common factor, so one that its variables share does not divide its bound.
        if !common_factor(unknowns(&line, variables)).is_one() {
            return Ok(Some(ancestors(index, &sources)));
        }
        let column = make_unit(&mut elimination, &mut line, variables)?;
        for changed in elimination.clear(column, &line)? {
            sources[changed].push(index);
        }
    }
    Ok(None)
}

fn unknowns(line: &Line, variables: usize) -> &[(usize, BigInt)] {
    &line[..line.partition_point(|&(column, _)| column < variables)]
}

/// Euclid's algorithm on the coefficients of `line`, which are coprime, until one is ±1. That variable is then an
/// integer whenever the others are, so it can be eliminated.
fn make_unit(elimination: &mut Elimination<'_>, line: &mut Line, variables: usize) -> Result<usize, Stop> {
    loop {
        let terms = unknowns(line, variables);
        let least = terms.iter().min_by_key(|(column, factor)| (factor.magnitude(), elimination.users(*column)));
        let (column, least) = least.cloned().ok_or(Stop::Stuck)?;
        if least.magnitude().is_one() {
            return Ok(column);
        }
        let others = terms.iter().filter(|(other, _)| *other != column);
        let shift: Line =
            others.map(|(other, factor)| (*other, factor / &least)).filter(|(_, n)| !n.is_zero()).collect();
        elimination.shear(column, &shift)?;
        *line = combine(line, &BigInt::one(), &shift, &least);
    }
}

/// `row`, and all rows that went into it.
fn ancestors(row: usize, sources: &[Vec<usize>]) -> Vec<usize> {
    let (mut included, mut open) = (vec![false; sources.len()], vec![row]);
    while let Some(next) = open.pop() {
        if !std::mem::replace(&mut included[next], true) {
            open.extend(&sources[next]);
        }
    }
    (0..sources.len()).filter(|&row| included[row]).collect()
}
