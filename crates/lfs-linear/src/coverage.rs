//! Whether invariants cover a net, decided without listing them.

use lfs_net::{Budget, Net, PlaceId, Stop, TransitionId};
use num_traits::{Signed, Zero};

use crate::farkas::Certificate;
use crate::program::{Failure, Program};
use crate::row::{Row, Terms, effects, exact_sum, transpose};
use crate::sharpen::sharpen;

/// Whether one invariant has a positive entry for every node of a kind. Yes and no are checked in exact arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coverage<Id> {
    /// There is such an invariant.
    Covered,
    /// No invariant has this node.
    Missed(Id),
    /// The question is left open.
    Open(Stop),
}

/// Whether a T-invariant covers every transition: some X ≥ 1 has A·X = 0.
pub fn is_consistent(net: &Net, budget: &Budget) -> Coverage<TransitionId> {
    coverage(transpose(&effects(net), net.places().len()), net.transitions().len(), TransitionId::new, budget)
}

/// Whether a P-invariant covers every place: some y ≥ 1 has y·A = 0.
pub fn is_conservative(net: &Net, budget: &Budget) -> Coverage<PlaceId> {
    coverage(effects(net), net.places().len(), PlaceId::new, budget)
}

/// Whether it can be proved that, from any start, the places stay bounded while the `dead` transitions do not fire:
/// no X ≥ 0 raises a place without lowering another or passing a capacity.
pub fn is_proved_bounded(net: &Net, dead: impl Fn(TransitionId) -> bool, budget: &Budget) -> bool {
    let columns: Vec<Terms> =
        net.transitions().zip(effects(net)).filter(|&(t, _)| !dead(t)).map(|pair| pair.1).collect();
    let row =
        |(place, terms)| if net.capacity(place).is_some() { Row::equal(terms, 0) } else { Row::at_least(terms, 0) };
    let mut rows: Vec<Row> = net.places().zip(transpose(&columns, net.places().len())).map(row).collect();
    let gains = columns.iter().map(|column| column.iter().map(|&(_, change)| change).sum::<i128>());
    let gains: Terms = gains.enumerate().filter(|&(_, gain)| gain != 0).collect();
    if gains.iter().all(|&(_, gain)| gain < 0) {
        return true;
    }
    rows.push(Row::at_least(gains, 1));
    Certificate::find(&rows, columns.len(), budget).is_ok()
}

fn coverage<Id>(equations: Vec<Terms>, variables: usize, id: fn(usize) -> Id, budget: &Budget) -> Coverage<Id> {
    match uncovered(equations, variables, budget) {
        Ok(None) => Coverage::Covered,
        Ok(Some(variable)) => Coverage::Missed(id(variable)),
        Err(Failure::Stopped(stop)) => Coverage::Open(stop),
        Err(Failure::Infeasible) => Coverage::Open(Stop::Stuck),
    }
}

/// A variable that is 0 whenever all `equations` sum to 0 and no variable is negative.
fn uncovered(equations: Vec<Terms>, variables: usize, budget: &Budget) -> Result<Option<usize>, Failure> {
    let one_sided = |terms: &&Terms| terms.iter().all(|term| term.1 > 0) || terms.iter().all(|term| term.1 < 0);
    if let Some(&(variable, _)) = equations.iter().filter(one_sided).flatten().min() {
        return Ok(Some(variable));
    }
    // The variables stand for what each entry has beyond 1.
    let beyond_one = |terms: Terms| {
        let sum: i128 = terms.iter().map(|&(_, factor)| factor).sum();
        Row::equal(terms, -sum)
    };
    let rows: Vec<Row> = equations.into_iter().map(beyond_one).collect();
    if rows.iter().all(|row| row.bound == 0) {
        return Ok(None);
    }
    match confirm_covered(&rows, variables, budget) {
        Ok(()) => Ok(None),
        Err(_) => Ok(Some(Certificate::find(&rows, variables, budget)?.first_strict().ok_or(Stop::Stuck)?)),
    }
}

fn confirm_covered(rows: &[Row], variables: usize, budget: &Budget) -> Result<(), Failure> {
    let mut program = Program::new();
    (0..variables).for_each(|_| program.add_real(1.0));
    rows.iter().for_each(|row| program.add_row(row));
    let hint: Vec<f64> = program.solve(budget)?.values().iter().map(|beyond| beyond + 1.0).collect();
    let equations: Vec<&Terms> = rows.iter().map(|row| &row.terms).collect();
    let invariant = sharpen(&equations, &hint, budget)?;
    let valid = invariant.iter().all(Signed::is_positive)
        && equations.iter().all(|terms| exact_sum(terms, &invariant).is_zero());
    if valid { Ok(()) } else { Err(Stop::Stuck.into()) }
}
