//! Random formulas against brute force, as clauses of the solver's and as a theory that is slow to notice things.

use fastrand::Rng;
use lfs_net::Budget;

use super::*;

const VARS: u32 = 12;

struct LateClauses(Vec<Vec<Lit>>);

impl Theory for LateClauses {
    fn propagate(&mut self, trail: &mut Trail) -> Result<(), Conflict> {
        for (tag, clause) in self.0.iter().enumerate() {
            let is_awake = trail.level().is_multiple_of(2) || trail.lits().len() == trail.vars();
            if is_awake && clause[1..].iter().all(|&lit| trail.is_false(lit)) {
                trail.imply(clause[0], tag as u32)?;
            }
        }
        Ok(())
    }

    fn explain(&mut self, _: Lit, tag: u32, _: usize, _: &mut Trail, premises: &mut Vec<Lit>) {
        premises.extend(self.0[tag as usize][1..].iter().map(|&lit| !lit));
    }

    fn backtrack(&mut self, _: usize, _: &Trail) {}
}

#[test]
fn random_formulas_get_the_verdict_of_brute_force() {
    let (mut rng, mut refuted) = (Rng::with_seed(1), 0);
    for round in 0..300 {
        let mut clause = || (0..3).map(|_| Lit(rng.u32(2..2 * VARS + 2))).collect::<Vec<_>>();
        let formula: Vec<_> = (0..55).map(|_| clause()).collect();
        let satisfies = |is_true: &dyn Fn(Lit) -> bool| formula.iter().all(|lits| lits.iter().any(|&lit| is_true(lit)));
        let expected = (0..1_u32 << VARS).any(|bits| satisfies(&|lit| (bits << 1 >> lit.var() ^ lit.0) & 1 == 1));

        let mut solver = Solver::new(Settings { restart_after: 1, first_reduction: 4, ..Settings::default() });
        (0..VARS).for_each(|_| _ = solver.trail_mut().new_var());
        let (own, others) = formula.split_at(round % formula.len());
        own.iter().for_each(|clause| solver.add_clause(clause));
        let outcome = solver.solve(&mut LateClauses(others.to_vec()), &mut Meter::new(&Budget::unlimited(), None));
        assert_eq!(outcome, Ok(if expected { Outcome::Satisfied } else { Outcome::Refuted }), "{formula:?}");
        assert!(!expected || satisfies(&|lit| solver.trail().is_true(lit)));
        refuted += usize::from(!expected);
    }
    assert!((50..250).contains(&refuted));
}
