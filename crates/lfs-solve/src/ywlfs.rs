//! YWLFS, the heuristic of Yamauchi, Nakamura and Watanabe (1993), section 4, under the paper's names.
//!
//! Numbers in comments are the paper's steps. `docs/algorithms.md` lists where we read its pseudocode differently from
//! how it is printed. Each candidate's work is limited to the nodes that SEARCH_LFS touches.

use lfs_internal::{Lists, Meter};
use lfs_net::Stop;

use crate::instance::{Instance, Link};

/// Effects closer than this are a tie.
const TIE: f64 = 1e-9;

/// YWLFS spells δ out, so it gives up at this length, or at `FIRINGS_EACH` for each transition if that is more.
const MOST_FIRINGS: usize = 1 << 20;
const FIRINGS_EACH: usize = 16;

/// The most effects that are recorded, which is more than anyone reads.
const MOST_EFFECTS: usize = 1 << 18;

/// The state of a run.
pub(crate) struct Ywlfs<'a> {
    instance: &'a Instance,
    /// For each place, its consumers with α.
    consumers: Lists<(usize, u64)>,
    m: Vec<i128>,
    x_rest: Vec<u64>,
    /// For each place, what X_rest still brings to it. Kept up to date, as no candidate changes it.
    beta_sum: Vec<i128>,
    /// The transitions that are fireable and have a count left, in file order.
    f: std::collections::BTreeSet<usize>,
    /// `visit`, `max` and `beta_visit` (the paper's β′) are 0 between candidates.
    visit: Vec<u64>,
    max: Vec<i128>,
    beta_visit: Vec<i128>,
    visited: Vec<usize>,
    pub(crate) delta: Vec<usize>,
    /// If asked for: at each firing, the effect of each member of F.
    pub(crate) effects: Option<Vec<Vec<(usize, f64)>>>,
    effects_recorded: usize,
}

/// One call of SEARCH_LFS: its transition, and how far its two loops have come.
struct Call {
    t_f: usize,
    output: usize,
    consumer: usize,
}

impl<'a> Ywlfs<'a> {
    pub(crate) fn new(instance: &'a Instance, explain: bool) -> Self {
        let (places, transitions) = (instance.places(), instance.transitions());
        let mut beta_sum = vec![0_i128; places];
        for (links, &count) in instance.links.iter().zip(&instance.counts) {
            for link in links {
                beta_sum[link.place] = beta_sum[link.place].saturating_add(times(link.give, count));
            }
        }
        let mut ywlfs = Self {
            instance,
            consumers: instance
                .links
                .transposed(places, |t, link| (link.need > 0).then_some((link.place, (t, link.need)))),
            m: instance.tokens.clone(),
            x_rest: instance.counts.clone(),
            beta_sum,
            f: Default::default(),
            visit: vec![0; transitions],
            max: vec![0; places],
            beta_visit: vec![0; places],
            visited: Vec::new(),
            delta: Vec::new(),
            effects: explain.then(Vec::new),
            effects_recorded: 0,
        };
        ywlfs.f = (0..transitions).filter(|&t| ywlfs.is_fireable(t)).collect();
        ywlfs
    }

    /// FIRE: fires the transition with the largest effect until F is empty. `Ok` means that X_rest is 0.
    pub(crate) fn fire(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        while let Some(&first) = self.f.first() {
            if self.delta.len() >= self.most_firings() || self.effects_recorded >= MOST_EFFECTS {
                return Err(Stop::Limit);
            }
            let effects =
                if self.f.len() > 1 || self.effects.is_some() { self.comp_effect(meter)? } else { Vec::new() };
            // 6 to 9
            let better = |best: (usize, f64), &(t, effect): &(usize, f64)| {
                if effect > best.1 + TIE { (t, effect) } else { best }
            };
            let (next_t, _) = effects.iter().fold((first, f64::NEG_INFINITY), better);
            if let Some(all) = &mut self.effects {
                self.effects_recorded += effects.len();
                all.push(effects);
            }
            let work = self.fire_once(next_t);
            meter.spend(work)?;
        }
        if self.x_rest.iter().all(|&left| left == 0) { Ok(()) } else { Err(Stop::Stuck) }
    }

    fn most_firings(&self) -> usize {
        MOST_FIRINGS.max(FIRINGS_EACH * self.instance.transitions())
    }

    /// FIRE 10 to 12. Returns the work done.
    fn fire_once(&mut self, next_t: usize) -> usize {
        let links = &self.instance.links[next_t];
        self.x_rest[next_t] -= 1;
        self.delta.push(next_t);
        for link in links {
            self.m[link.place] += link.change();
            self.beta_sum[link.place] -= i128::from(link.give);
        }
        let changed = links.iter().filter(|link| link.change() != 0);
        let neighbours: Vec<_> =
            changed.flat_map(|link| &self.consumers[link.place]).map(|&(t, _)| t).chain([next_t]).collect();
        for &t in &neighbours {
            if self.is_fireable(t) {
                self.f.insert(t);
            } else {
                self.f.remove(&t);
            }
        }
        8 * (links.len() + neighbours.len())
    }

    fn is_fireable(&self, t: usize) -> bool {
        self.x_rest[t] > 0 && self.inputs(t).all(|link| self.m[link.place] >= link.need.into())
    }

    fn inputs(&self, t: usize) -> impl Iterator<Item = &'a Link> + use<'a> {
        self.instance.links[t].iter().filter(|link| link.need > 0)
    }

    /// COMP_EFFECT: the effect of each member of F.
    fn comp_effect(&mut self, meter: &mut Meter) -> Result<Vec<(usize, f64)>, Stop> {
        let f: Vec<_> = self.f.iter().copied().collect();
        f.into_iter().map(|t_f| Ok((t_f, self.effect(t_f, meter)?))).collect()
    }

    fn effect(&mut self, t_f: usize, meter: &mut Meter) -> Result<f64, Stop> {
        // 6 to 9
        let count = self
            .inputs(t_f)
            .fold(self.x_rest[t_f].into(), |count: i128, link| count.min(self.m[link.place] / i128::from(link.need)));
        self.add_visits(t_f, count as u64);
        // 10 and 11: M stands for M_v until the end of this function.
        self.inputs(t_f).for_each(|link| self.m[link.place] -= i128::from(link.need));
        let searched = self.search_lfs(t_f, meter);
        // 14 to 20. Where visit(t) is 0, so are count′ and the rate.
        let effect = self.visited.iter().map(|&t| self.rate(t)).sum::<f64>() + 0.0;

        self.inputs(t_f).for_each(|link| self.m[link.place] += i128::from(link.need));
        let mut work = 0;
        for t in self.visited.drain(..) {
            self.visit[t] = 0;
            self.instance.links[t].iter().for_each(|link| (self.max[link.place], self.beta_visit[link.place]) = (0, 0));
            work += 8 * self.instance.links[t].len();
        }
        searched.and(meter.spend(work)).map(|()| effect)
    }

    /// SEARCH_LFS: how often each transition could fire thanks to the tokens of `t_f`, and how many each place could get.
    fn search_lfs(&mut self, t_f: usize, meter: &mut Meter) -> Result<(), Stop> {
        let mut calls = vec![Call { t_f, output: 0, consumer: 0 }];
        while let Some(call) = calls.last_mut() {
            meter.spend(4)?;
            // 1
            let Some(&Link { place: p, give: beta, .. }) = self.instance.links[call.t_f].get(call.output) else {
                calls.pop();
                continue;
            };
            // 2 and 3
            if call.consumer == 0 {
                self.max[p] = self.max[p].max(times(beta, self.visit[call.t_f]));
            }
            // 4
            let Some(&(t, alpha)) = self.consumers[p].get(call.consumer).filter(|_| beta > 0) else {
                (call.output, call.consumer) = (call.output + 1, 0);
                continue;
            };
            call.consumer += 1;
            // 5 to 7
            let (deleted, count) = (times(alpha, self.visit[t]), self.x_rest[t] - self.visit[t]);
            let (wanted, available) = (deleted + i128::from(alpha), self.max[p] + self.m[p]);
            if count > 0 && self.m[p] < wanted && wanted <= available {
                // 8 to 11
                let k = (available - deleted) / i128::from(alpha);
                self.add_visits(t, k.min(count.into()) as u64);
                calls.push(Call { t_f: t, output: 0, consumer: 0 });
                if calls.len() >= self.most_firings() {
                    return Err(Stop::Limit);
                }
            }
        }
        Ok(())
    }

    fn add_visits(&mut self, t: usize, count: u64) {
        if self.visit[t] == 0 {
            self.visited.push(t);
        }
        self.visit[t] += count;
        for link in &self.instance.links[t] {
            self.beta_visit[link.place] = self.beta_visit[link.place].saturating_add(times(link.give, count));
        }
    }

    fn supply(&self, p: usize) -> f64 {
        if self.beta_sum[p] > 0 { self.beta_visit[p] as f64 / self.beta_sum[p] as f64 } else { 0.0 }
    }

    fn rate(&self, t: usize) -> f64 {
        let (mut alpha_sum, mut alpha_used) = (0.0, 0.0);
        for &Link { place: p, need: alpha, .. } in self.inputs(t) {
            let count = ((self.max[p] + self.m[p]) / i128::from(alpha)).min(self.visit[t].into());
            alpha_sum += alpha as f64;
            alpha_used += alpha as f64 * count as f64 * self.supply(p);
        }
        if alpha_sum > 0.0 { alpha_used / alpha_sum } else { 0.0 }
    }
}

/// A weight times a count. Only a self-loop with both near 2^64 reaches the cap, which then blurs a heuristic's score.
fn times(weight: u64, count: u64) -> i128 {
    (u128::from(weight) * u128::from(count)).min(1 << 125) as i128
}
