//! The state equation: the counts X of any sequence from M0 to M satisfy M0 + A·X = M (Murata 1989).

mod rounding;

use std::ops::RangeInclusive;

use lfs_net::{Budget, Counts, Marking, Net, PlaceId, Stop, TransitionId};

use self::rounding::Rounding;
use crate::farkas::Certificate;
use crate::lattice;
use crate::program::{Failure, Optimum};
use crate::row::{Relation, Row, Terms, effects, narrow, transpose, widen};

/// The state equation of a net, with further demands on X.
///
/// It knows nothing of order, so a solution need not be able to fire. Methods panic on a marking or an id of another
/// net.
#[derive(Clone, Debug)]
pub struct StateEquation {
    /// One for each place, then one for each of the `ceilings`, then the demands.
    rows: Vec<Row>,
    places: usize,
    /// The places with an upper limit that is a row of its own.
    ceilings: Vec<usize>,
    /// The price of a firing; none for a transition that must not fire.
    costs: Vec<Option<f64>>,
    least: Vec<u64>,
    /// The last optimum in fractions and the number of rows that it knew, while only rows have been added since.
    last: Option<(Optimum, usize)>,
}

/// Why [`StateEquation::solve`] gave no counts. None of this is a proof: ask [`StateEquation::refute`] for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsolved {
    /// In floating point there seems to be no solution.
    #[error("the state equation seems to have no solution")]
    Infeasible,
    /// There seem to be solutions in fractions, but none in whole numbers was found.
    #[error("the state equation was solved only in fractions")]
    Fractional,
    /// The solver gave up.
    #[error("the state equation was not solved")]
    Stopped(Stop),
}

impl From<Failure> for Unsolved {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Infeasible => Self::Infeasible,
            Failure::Stopped(stop) => Self::Stopped(stop),
        }
    }
}

/// An exact proof that a state equation has no solution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refutation {
    /// The equations of these places alone have none. Sorted, and never empty.
    pub places: Vec<PlaceId>,
    /// If true, no integers solve them, even negative ones. If false, a Farkas certificate shows that no numbers do
    /// unless some are negative.
    pub rests_on_integers: bool,
}

impl StateEquation {
    /// The equation of the sequences that lead from `start` to `target`.
    pub fn new(net: &Net, start: &Marking, target: &Marking) -> Self {
        Self::with_rows(net, |place, terms| Row::equal(terms, i128::from(target[place]) - i128::from(start[place])))
    }

    /// The inequalities of the sequences that lead from `start` to any marking within the capacities.
    pub fn open_ended(net: &Net, start: &Marking) -> Self {
        Self::within(net, start, [])
    }

    /// The inequalities of the sequences that lead from `start` to a marking within the capacities and these `ranges`.
    pub fn within(
        net: &Net,
        start: &Marking,
        ranges: impl IntoIterator<Item = (PlaceId, RangeInclusive<u64>)>,
    ) -> Self {
        let mut limits: Vec<_> = net.places().map(|place| (0, net.capacity(place).unwrap_or(u64::MAX))).collect();
        for (place, range) in ranges {
            let (least, most) = limits[place.index()];
            limits[place.index()] = (least.max(*range.start()), most.min(*range.end()));
        }
        let mut equation = Self::with_rows(net, |place, terms| {
            let (least, most) = limits[place.index()];
            let row = if least == most && most != u64::MAX { Row::equal } else { Row::at_least };
            row(terms, i128::from(least) - i128::from(start[place]))
        });
        for (place, (least, most)) in net.places().zip(limits) {
            if most != least && most != u64::MAX {
                let removed = equation.rows[place.index()].terms.iter().map(|&(t, change)| (t, -change)).collect();
                equation.rows.push(Row::at_least(removed, i128::from(start[place]) - i128::from(most)));
                equation.ceilings.push(place.index());
            }
        }
        equation
    }

    fn with_rows(net: &Net, row: impl Fn(PlaceId, Terms) -> Row) -> Self {
        let (places, transitions) = (net.places().len(), net.transitions().len());
        let rows = net.places().zip(transpose(&effects(net), places)).map(|(place, terms)| row(place, terms)).collect();
        let (costs, least) = (vec![Some(1.0); transitions], vec![0; transitions]);
        Self { rows, places, ceilings: Vec::new(), costs, least, last: None }
    }

    /// Demands that `transition` does not fire. This overrides [`include`](Self::include).
    pub fn exclude(&mut self, transition: TransitionId) {
        self.costs[transition.index()] = None;
        self.last = None;
    }

    /// Demands that `transition` fires at least once.
    pub fn include(&mut self, transition: TransitionId) {
        self.least[transition.index()] = 1;
        self.last = None;
    }

    /// Demands that the counts of some transitions, each times its factor, add up to at least `least`.
    pub fn require(&mut self, factors: impl IntoIterator<Item = (TransitionId, u64)>, least: u64) {
        let mut sums = std::collections::BTreeMap::new();
        for (transition, factor) in factors.into_iter().filter(|&(_, factor)| factor > 0) {
            *sums.entry(transition.index()).or_default() += i128::from(factor);
        }
        self.rows.push(Row::at_least(sums.into_iter().collect(), least.into()));
    }

    /// Sets what one firing of `transition` costs; 1 by default.
    pub fn set_cost(&mut self, transition: TransitionId, cost: u32) {
        self.costs[transition.index()] = self.costs[transition.index()].and(Some(cost.into()));
        self.last = None;
    }

    /// Counts of low cost that meet the equation and the demands, checked exactly. After nothing but
    /// [`require`](Self::require), it goes on from the last solution, which is much quicker.
    pub fn solve(&mut self, budget: &Budget) -> Result<Counts, Unsolved> {
        let kept = self.kept();
        let costs: Vec<f64> = self.costs.iter().flatten().copied().collect();
        let settled = self.least.iter().zip(&kept).filter(|&(_, &kept)| kept).map(|(&least, _)| least).collect();
        let rounding = Rounding { rows: &narrow(&self.rows, &kept), costs: &costs, settled, budget };
        let optimum = match self.last.take() {
            Some((earlier, known)) => rounding.relax_from(earlier, known),
            None => rounding.relax(),
        }?;
        let fractions = optimum.values();
        self.last = Some((optimum, self.rows.len()));
        Ok(widen(rounding.finish(fractions)?, &kept).into())
    }

    /// Roughly how many coefficients the last [`solve`](Self::solve) visited to get its fractions, if it got any. Unlike
    /// its time, this is the same on every run.
    pub fn last_work(&self) -> Option<u64> {
        self.last.as_ref().map(|(optimum, _)| optimum.work())
    }

    /// Looks for a proof that there is no solution. Of the demands it uses only [`exclude`](Self::exclude).
    pub fn refute(&self, budget: &Budget) -> Option<Refutation> {
        let rows = narrow(&self.rows[..self.places + self.ceilings.len()], &self.kept());
        match Certificate::find(&rows, self.costs.iter().flatten().count(), budget) {
            Ok(certificate) => Some(self.refutation(certificate.rows(), false)),
            Err(_) => self.refute_in_integers(budget),
        }
    }

    /// The quicker half of [`refute`](Self::refute): it sees only that no integers, of any sign, solve the equations of
    /// the places whose tokens are fixed.
    pub fn refute_in_integers(&self, budget: &Budget) -> Option<Refutation> {
        let fixed: Vec<usize> =
            (0..self.places).filter(|&place| self.rows[place].relation == Relation::Equal).collect();
        let equations: Vec<Row> = fixed.iter().map(|&place| self.rows[place].clone()).collect();
        let rows = lattice::contradiction(&narrow(&equations, &self.kept()), self.costs.len(), budget).ok()??;
        Some(self.refutation(rows.into_iter().map(|row| fixed[row]).collect(), true))
    }

    fn refutation(&self, rows: Vec<usize>, rests_on_integers: bool) -> Refutation {
        let place = |row: usize| row.checked_sub(self.places).map_or(row, |ceiling| self.ceilings[ceiling]);
        let mut places: Vec<PlaceId> = rows.into_iter().map(place).map(PlaceId::new).collect();
        places.sort_unstable();
        places.dedup();
        Refutation { places, rests_on_integers }
    }

    fn kept(&self) -> Vec<bool> {
        self.costs.iter().map(Option::is_some).collect()
    }
}
