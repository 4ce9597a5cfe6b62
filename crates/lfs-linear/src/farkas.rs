//! Certificates that equations have no solution without negative values, by Farkas's lemma (1902).

use lfs_net::{Budget, Stop};
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::program::{Failure, Program};
use crate::row::{Relation, Row, Terms, exact_sum, transpose};
use crate::sharpen::sharpen;

/// A sum this small, relative to its terms, is meant to be 0.
const TIGHT: f64 = 1e-7;

/// Weights y for the equations A·x = b such that y·A ≥ 0 and y·b < 0, checked exactly. No x ≥ 0 can then solve them.
/// A row A·x ≥ b may take part if its weight is not positive.
pub(crate) struct Certificate {
    weights: Vec<BigRational>,
    columns: Vec<Terms>,
}

impl Certificate {
    /// Looks for a certificate that weighs few of the equations `rows`.
    pub(crate) fn find(rows: &[Row], variables: usize, budget: &Budget) -> Result<Self, Failure> {
        let columns = transpose(rows.iter().map(|row| &row.terms), variables);
        let bounds: Terms = rows.iter().map(|row| row.bound).enumerate().filter(|&(_, bound)| bound != 0).collect();
        let hint = guess(&columns, &bounds, rows, budget)?;
        let tight: Vec<&Terms> = columns.iter().filter(|column| nearly_zero(column, &hint)).collect();
        let weights = sharpen(&tight, &hint, budget)?;
        let valid = exact_sum(&bounds, &weights).is_negative()
            && rows.iter().zip(&weights).all(|(row, weight)| row.relation == Relation::Equal || !weight.is_positive())
            && columns.iter().all(|column| !exact_sum(column, &weights).is_negative());
        if valid { Ok(Self { weights, columns }) } else { Err(Stop::Stuck.into()) }
    }

    /// The equations that it rests on.
    pub(crate) fn rows(&self) -> Vec<usize> {
        (0..self.weights.len()).filter(|&row| !self.weights[row].is_zero()).collect()
    }

    /// The first variable whose column has a positive weight. It is 0 in every x ≥ 0 with A·x = 0.
    pub(crate) fn first_strict(&self) -> Option<usize> {
        self.columns.iter().position(|column| exact_sum(column, &self.weights).is_positive())
    }
}

/// Each weight is the difference of two variables, of which an inequality uses only the second. Minimising their sum
/// leaves most weights at 0.
fn guess(columns: &[Terms], bounds: &Terms, rows: &[Row], budget: &Budget) -> Result<Vec<f64>, Failure> {
    let split = |terms: &Terms, sign: i128| {
        let halves = terms.iter().flat_map(|&(row, factor)| [(2 * row, sign * factor), (2 * row + 1, -sign * factor)]);
        halves.filter(|&(half, _)| half % 2 == 1 || rows[half / 2].relation == Relation::Equal).collect()
    };
    let mut program = Program::new();
    (0..2 * rows.len()).for_each(|_| program.add_real(1.0));
    columns.iter().for_each(|column| program.add_row(&Row::at_least(split(column, 1), 0)));
    // Asking for as much as the largest bound keeps the weights well above the noise.
    let largest = bounds.iter().map(|&(_, bound)| bound.abs()).max().unwrap_or(1);
    program.add_row(&Row::at_least(split(bounds, -1), largest));
    Ok(program.solve(budget)?.values().chunks(2).map(|pair| pair[0] - pair[1]).collect())
}

fn nearly_zero(terms: &Terms, values: &[f64]) -> bool {
    let products = terms.iter().map(|&(variable, factor)| factor as f64 * values[variable]);
    products.clone().sum::<f64>() <= TIGHT * products.map(f64::abs).sum::<f64>()
}
