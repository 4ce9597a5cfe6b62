//! Linear and integer programs in floating point. Only this module knows microlp, and all that it returns is a hint.
//!
//! microlp cannot be cancelled, and looks at its time limit only once in 1,000 pivots, so it runs on a [`worker`].

use lfs_internal::worker;
use lfs_net::{Budget, Stop};
use microlp::{ComparisonOp, Error, OptimizationDirection, Problem, Solution, SolveOptions, SolveOutcome, Variable};

use crate::row::{Relation, Row};

/// A larger program would take minutes, and gigabytes on a thread that nobody can stop.
const MOST_TERMS: usize = 400_000;

/// Branch and bound gives up when its nodes times the program's terms come to this. Unlike a time limit, that gives the
/// same answer on every run.
const BRANCHING: usize = 200_000;

/// Bounds on the number of nodes, whatever the size.
const FEWEST_NODES: usize = 4;
const MOST_NODES: usize = 500;

/// An integer solution this close to the best possible is good enough.
const GAP: f64 = 0.05;

/// Why a program gave no values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// The solver believes that there are none.
    Infeasible,
    Stopped(Stop),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// Minimises a cost over variables that are not negative.
pub(crate) struct Program {
    problem: Problem,
    variables: Vec<Variable>,
    terms: usize,
    contradictory: bool,
}

impl Program {
    pub(crate) fn new() -> Self {
        let problem = Problem::new(OptimizationDirection::Minimize);
        Self { problem, variables: Vec::new(), terms: 0, contradictory: false }
    }

    pub(crate) fn add_real(&mut self, cost: f64) {
        self.variables.push(self.problem.add_var(cost, (0.0, f64::INFINITY)));
    }

    /// The variable stays below 2^31.
    pub(crate) fn add_integer(&mut self, cost: f64) {
        self.variables.push(self.problem.add_integer_var(cost, (0, i32::MAX)));
    }

    pub(crate) fn add_row(&mut self, row: &Row) {
        if row.terms.is_empty() {
            self.contradictory |= !row.holds(&[]);
            return;
        }
        let (terms, relation, bound) = constraint(row, &self.variables);
        self.problem.add_constraint(terms, relation, bound);
        self.terms += row.terms.len();
    }

    pub(crate) fn solve(self, budget: &Budget) -> Result<Optimum, Failure> {
        let Self { problem, variables, terms, contradictory } = self;
        if contradictory {
            return Err(Failure::Infeasible);
        } else if terms > MOST_TERMS {
            return Err(Stop::Limit.into());
        }
        let mut options = SolveOptions::default();
        let nodes = (BRANCHING / terms.max(1)).clamp(FEWEST_NODES, MOST_NODES) as u64;
        (options.time_limit, options.node_limit, options.mip_gap) = (budget.time_left(), Some(nodes), GAP);
        let solution = worker::run(budget, move || solution_of(problem.solve_with(options)))??;
        Ok(Optimum { pivots: solution.stats().lp_iterations, solution, variables, terms })
    }
}

/// A solved program.
#[derive(Clone, Debug)]
pub(crate) struct Optimum {
    solution: Solution,
    variables: Vec<Variable>,
    terms: usize,
    /// Those that it took to get here from the optimum before, if there was one.
    pivots: u64,
}

impl Optimum {
    pub(crate) fn values(&self) -> Vec<f64> {
        self.variables.iter().map(|&variable| self.solution.var_value(variable)).collect()
    }

    /// A measure of the work that it took: each pivot visits the terms about once.
    pub(crate) fn work(&self) -> u64 {
        self.pivots.saturating_mul(self.terms as u64)
    }

    /// The optimum once `rows` hold too. It takes far fewer pivots than a fresh start.
    pub(crate) fn tighten(self, rows: &[Row], budget: &Budget) -> Result<Self, Failure> {
        let Self { solution, variables, terms, .. } = self;
        let before = solution.stats().lp_iterations;
        let constraints: Vec<_> = rows.iter().map(|row| constraint(row, &variables)).collect();
        let own_budget = budget.clone();
        let solution = worker::run(budget, move || {
            constraints.into_iter().try_fold(solution, |solution, (terms, relation, bound)| {
                own_budget.check()?;
                solution_of(solution.add_constraint(terms, relation, bound))
            })
        })??;
        let terms = terms + rows.iter().map(|row| row.terms.len()).sum::<usize>();
        let pivots = solution.stats().lp_iterations.saturating_sub(before) + rows.len() as u64;
        Ok(Self { solution, variables, terms, pivots })
    }
}

fn constraint(row: &Row, variables: &[Variable]) -> (Vec<(Variable, f64)>, ComparisonOp, f64) {
    let terms = row.terms.iter().map(|&(variable, factor)| (variables[variable], factor as f64)).collect();
    (terms, if row.relation == Relation::Equal { ComparisonOp::Eq } else { ComparisonOp::Ge }, row.bound as f64)
}

fn solution_of(outcome: Result<SolveOutcome, Error>) -> Result<Solution, Failure> {
    match outcome {
        Ok(outcome) => outcome.into_solution().map_err(|_| Stop::Limit.into()),
        Err(Error::Infeasible) => Err(Failure::Infeasible),
        Err(_) => Err(Stop::Stuck.into()),
    }
}
