//! Branch and bound with clause learning, for any shop. When it runs out of schedules, the best one is optimal.
//!
//! For a machine it decides which of two uses comes first, and learns clauses over those decisions alone (Siala,
//! Artigues and Hebrard 2015). For a pool it decides bounds on starts, which time-tabling explains (Schutt and others
//! 2011). Decisions follow the best schedule so far (Demirović, Chu and Stuckey 2018).
//!
//! Tokens that return at no delay make the order within an instant matter: two jobs cannot swap machines. Then each
//! tick is cut into a moment for every task, and such tokens return one moment later.

mod bounds;
mod pools;
mod times;

use lfs_internal::Meter;
use lfs_internal::sat::{Lit, Outcome, Settings, Solver};
use lfs_net::Stop;

use self::pools::{Pool, Use};
use self::times::Times;
use super::Shop;
use crate::portfolio::{Best, Strategy};
use crate::timed::{Ticks, TimedNet};

/// Beyond these, the search would never get far. A machine with too many pairs is treated as a pool.
const MOST_MODES: usize = 3000;
const MOST_PAIRS: usize = 150_000;
const MOST_VARIABLES: usize = 1 << 19;

pub(crate) struct Learning<'a> {
    net: &'a TimedNet,
    shop: &'a Shop,
    solver: Solver,
    times: Times,
    /// For each task, a literal for each mode.
    modes: Vec<Vec<Lit>>,
    /// The moments in a tick.
    scale: Ticks,
    /// The makespan that is to be beaten.
    limit: Ticks,
}

impl<'a> Learning<'a> {
    /// None if the shop is too large.
    pub(crate) fn new(net: &'a TimedNet, shop: &'a Shop, makespan: Ticks, settings: Settings) -> Option<Self> {
        let tasks = shop.tasks();
        if (0..tasks).map(|task| shop.modes(task).len()).sum::<usize>() > MOST_MODES {
            return None;
        }
        let mut solver = Solver::new(settings);
        let modes = (0..tasks).map(|task| exactly_one(&mut solver, shop.modes(task).len())).collect();
        let mut learning = Self { net, shop, solver, times: Times::default(), modes, scale: 1, limit: Ticks::MAX };
        let mut uses = learning.uses();
        if uses.iter().flatten().any(|used| used.delay == 0 && used.until < tasks) {
            learning.scale = tasks as Ticks + 1;
        }
        let longest = net.steps.iter().flat_map(|step| step.gives.iter().map(|give| give.delay).chain([step.length]));
        let horizon = longest.fold(makespan, Ticks::max).checked_mul(learning.scale).filter(|&time| time < 1 << 59)?;
        uses.iter_mut().flatten().for_each(|used| used.delay = (used.delay * learning.scale).max(1));
        learning.times = Times::new(tasks, horizon);
        learning.add_links();
        let mut pairs = 0;
        for (uses, &capacity) in uses.into_iter().zip(&shop.capacities) {
            let total = uses.iter().try_fold(0i64, |total, used| total.checked_add(used.amount))?;
            let fills =
                |used: &Use| used.amount > capacity / 2 && used.amount <= capacity && used.from.max(used.until) < tasks;
            if total <= capacity {
                continue;
            } else if uses.iter().all(fills) && pairs + uses.len().pow(2) / 2 <= MOST_PAIRS {
                pairs += uses.len().pow(2) / 2;
                learning.add_machine(&uses);
            } else {
                learning.times.add_pool(Pool::new(capacity, uses));
            }
        }
        Some(learning)
    }

    /// The uses of each resource, in ticks.
    fn uses(&self) -> Vec<Vec<Use>> {
        let (shop, tasks) = (self.shop, self.shop.tasks());
        let mut uses = vec![Vec::new(); shop.capacities.len()];
        for task in 0..tasks {
            for (mode, &present) in shop.modes(task).iter().zip(&self.modes[task]) {
                for used in &mode.loops {
                    uses[used.resource].push(Use {
                        from: task,
                        until: task,
                        delay: used.busy,
                        amount: used.amount,
                        present,
                    });
                }
            }
        }
        for span in &shop.spans {
            let (from, until) =
                (span.from.unwrap_or(Times::origin(tasks)), span.until.unwrap_or(Times::forever(tasks)));
            let used = Use { from, until, delay: 0, amount: span.amount, present: Lit::TRUE };
            let Some(task) = span.until else {
                uses[span.resource].push(used);
                continue;
            };
            let modes = shop.modes(task).iter().zip(&self.modes[task]);
            uses[span.resource].extend(modes.map(|(mode, &present)| Use {
                delay: mode.length + span.lag,
                present,
                ..used
            }));
        }
        uses
    }

    fn add_links(&mut self) {
        let shop = self.shop;
        for task in 0..shop.tasks() {
            let links = shop.successors[task].iter().map(|link| (link.task, link.lag));
            let ends_last = links.clone().all(|(_, lag)| lag < 0);
            for (to, lag) in links.chain(ends_last.then_some((Times::makespan(shop.tasks()), 0))) {
                self.times.add_edge(task, to, (shop.shortest(task) + lag) * self.scale, Lit::TRUE);
                let modes = shop.modes(task).iter().zip(&self.modes[task]);
                for (mode, &chosen) in modes.filter(|(mode, _)| mode.length > shop.shortest(task)) {
                    self.times.add_edge(task, to, (mode.length + lag) * self.scale, chosen);
                }
            }
        }
        for pair in shop.tasks_of.iter().filter(|_| shop.keeps_order).flat_map(|tasks| tasks.windows(2)) {
            self.times.add_edge(pair[0], pair[1], 0, Lit::TRUE);
        }
    }

    fn add_machine(&mut self, uses: &[Use]) {
        for (index, one) in uses.iter().enumerate() {
            for other in uses[..index].iter().filter(|other| other.until != one.until || other.present == one.present) {
                let first = self.solver.trail_mut().new_var();
                let mut second = !first;
                if (one.present, other.present) != (Lit::TRUE, Lit::TRUE) {
                    second = self.solver.trail_mut().new_var();
                    self.solver.add_clause(&[!one.present, !other.present, first, second]);
                    self.solver.add_clause(&[!first, !second]);
                    for (order, present) in
                        [first, second].into_iter().flat_map(|l| [(l, one.present), (l, other.present)])
                    {
                        self.solver.add_clause(&[!order, present]);
                    }
                }
                self.times.add_edge(one.until, other.from, one.delay, first);
                self.times.add_edge(other.until, one.from, other.delay, second);
            }
        }
    }

    /// From now on, looks near the best schedule for a better one.
    fn aim_below(&mut self, best: &Best) {
        self.limit = best.plan.makespan;
        self.solver.restart(&mut self.times);
        self.times.set_deadline(self.limit * self.scale - 1);
        let Some(tasks) = self.shop.tasks_in(&best.plan.order) else { return };
        let (mut starts, mut chosen) = (vec![0; tasks.len()], Vec::new());
        for (position, (task, mode)) in tasks.into_iter().enumerate() {
            starts[task] = best.plan.starts[position] * self.scale + position as Ticks % self.scale;
            chosen
                .extend(self.modes[task].iter().enumerate().map(|(rank, &lit)| if rank == mode { lit } else { !lit }));
        }
        self.times.guide_by(starts, &chosen, self.solver.trail_mut());
    }
}

fn exactly_one(solver: &mut Solver, choices: usize) -> Vec<Lit> {
    if choices == 1 {
        return vec![Lit::TRUE];
    }
    let lits: Vec<_> = (0..choices).map(|_| solver.trail_mut().new_var()).collect();
    solver.add_clause(&lits);
    for (index, &one) in lits.iter().enumerate() {
        lits[..index].iter().for_each(|&other| solver.add_clause(&[!one, !other]));
    }
    lits
}

impl Strategy for Learning<'_> {
    fn run(&mut self, best: &mut Best, meter: &mut Meter) -> Result<(), Stop> {
        while !best.is_optimal() && self.solver.trail().vars() < MOST_VARIABLES {
            if best.plan.makespan < self.limit {
                self.aim_below(best);
            }
            if self.solver.solve(&mut self.times, meter)? == Outcome::Refuted {
                if self.shop.is_exact {
                    best.prove(self.limit);
                }
                break;
            }
            let mode =
                |task: usize| self.modes[task].iter().take_while(|&&lit| !self.solver.trail().is_true(lit)).count();
            best.offer(self.net, &self.shop.order_by(|task| self.times.earliest(task), mode));
            assert!(best.plan.makespan < self.limit, "a solution keeps its deadline");
        }
        Ok(())
    }
}
