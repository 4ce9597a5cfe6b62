//! Orders of the places. A diagram stays small if the places of each transition stand close together.

use lfs_net::Stop;

use crate::behaviour::portfolio::Turn;
use crate::system::System;

/// FORCE seldom improves after so many rounds.
const FORCE_ROUNDS: usize = 100;

/// The places that belong together: those of each transition.
pub(super) struct Groups {
    members: Vec<Vec<usize>>,
    /// For each place, its groups.
    of_place: Vec<Vec<usize>>,
    size: u64,
}

impl Groups {
    pub(super) fn new(system: &System, allowed: &[bool]) -> Self {
        let places_of =
            |transition| system.touches(transition).iter().map(|touch| touch.need.place).collect::<Vec<_>>();
        let mut members: Vec<_> = (0..allowed.len()).filter(|&t| allowed[t]).map(places_of).collect();
        members.retain(|places| places.len() > 1);
        members.sort_unstable();
        members.dedup();
        let mut of_place = vec![Vec::new(); system.places()];
        for (group, places) in members.iter().enumerate() {
            places.iter().for_each(|&place| of_place[place].push(group));
        }
        Self { members, of_place, size: system.size() }
    }

    /// The levels that the groups span, summed up.
    fn span(&self, levels: &[usize]) -> u64 {
        self.members.iter().map(|places| extent(places, levels)).map(|(top, bottom)| (bottom - top) as u64).sum()
    }

    /// Whether saturation should find it easier upside down: it likes the groups to reach no higher than they must.
    pub(super) fn is_top_heavy(&self, levels: &[usize]) -> bool {
        let middles: usize =
            self.members.iter().map(|places| extent(places, levels)).map(|(top, bottom)| top + bottom).sum();
        middles < self.members.len() * levels.len().saturating_sub(1)
    }

    /// FORCE (Aloul, Markov and Sakallah 2003): moves each place to the mean of its groups' centres, again and again.
    pub(super) fn force(&self, mut levels: Vec<usize>, turn: &mut Turn) -> Result<Vec<usize>, Stop> {
        let mean = |all: &[usize], value: &dyn Fn(usize) -> f64| {
            all.iter().map(|&one| value(one)).sum::<f64>() / all.len() as f64
        };
        let mut best = (self.span(&levels), levels.clone());
        for _ in 0..FORCE_ROUNDS {
            turn.spend(3 * self.size + 10 * levels.len() as u64)?;
            let centres: Vec<f64> = self.members.iter().map(|places| mean(places, &|p| levels[p] as f64)).collect();
            let pulls: Vec<f64> = self.of_place.iter().map(|groups| mean(groups, &|group| centres[group])).collect();
            let mut order: Vec<usize> = inverse(&levels);
            order.sort_by(|&one, &other| pulls[one].abs().total_cmp(&pulls[other].abs()));
            let moved = inverse(&order);
            if moved == levels {
                break;
            }
            levels = moved;
            best = best.min((self.span(&levels), levels.clone()));
        }
        Ok(best.1)
    }

    /// Sweeps the net from where a first sweep has ended, which is far out (after Sloan 1986).
    pub(super) fn sweep_from_rim(&self, turn: &mut Turn) -> Result<Vec<usize>, Stop> {
        let levels = self.sweep(0, turn)?;
        self.sweep(inverse(&levels)[levels.len() - 1], turn)
    }

    /// From `first` on, always takes the place whose groups are most complete.
    fn sweep(&self, first: usize, turn: &mut Turn) -> Result<Vec<usize>, Stop> {
        let places = self.of_place.len();
        // For each place, the share of its groups' other members that have a level, and when it last grew.
        let mut pulls = vec![(0.0_f64, 0); places];
        let (mut rest, mut order): (Vec<usize>, Vec<usize>) = ((0..places).collect(), Vec::new());
        pulls[first].0 = 1.0;
        let score = |place: usize, pulls: &[(f64, usize)]| pulls[place].0 / self.of_place[place].len().max(1) as f64;
        while let Some(index) = (0..rest.len()).max_by(|&a, &b| {
            let (a, b) = (rest[a], rest[b]);
            score(a, &pulls).total_cmp(&score(b, &pulls)).then(pulls[a].1.cmp(&pulls[b].1))
        }) {
            let place = rest.swap_remove(index);
            order.push(place);
            let mut work = 2 * rest.len();
            for &group in &self.of_place[place] {
                work += self.members[group].len();
                for &other in &self.members[group] {
                    pulls[other] = (pulls[other].0 + 1.0 / (self.members[group].len() - 1) as f64, order.len());
                }
            }
            turn.spend(work as u64)?;
        }
        Ok(inverse(&order))
    }

    /// Moves one place after the other to the level where the groups span least, until that gains little.
    pub(super) fn sift(&self, mut levels: Vec<usize>, turn: &mut Turn) -> Result<Vec<usize>, Stop> {
        let mut order = inverse(&levels);
        let mut span = self.span(&levels);
        loop {
            for place in order.clone() {
                turn.spend(self.size + 2 * order.len() as u64)?;
                let (from, to) = (levels[place], self.best_level(place, &levels));
                order.remove(from);
                order.insert(to, place);
                (from.min(to)..=from.max(to)).for_each(|level| levels[order[level]] = level);
            }
            let before = std::mem::replace(&mut span, self.span(&levels));
            if span + span / 100 >= before {
                return Ok(levels);
            }
        }
    }

    fn best_level(&self, place: usize, levels: &[usize]) -> usize {
        // How the span changes from one level to the next.
        let mut steps = vec![0_i64; levels.len() + 1];
        let mut slopes = vec![0_i64; levels.len() + 1];
        let without = |other: usize| levels[other] - usize::from(levels[other] > levels[place]);
        for places in &self.members {
            let others = places.iter().filter(|&&other| other != place).map(|&other| without(other));
            let (top, bottom) =
                others.fold((usize::MAX, 0), |(top, bottom), level| (top.min(level), bottom.max(level)));
            if places.binary_search(&place).is_ok() {
                slopes[1] -= 1;
                slopes[top + 1] += 1;
                slopes[bottom + 2] += 1;
            } else {
                steps[top + 1] += 1;
                steps[bottom + 1] -= 1;
            }
        }
        let (mut slope, mut span) = (0, 0);
        let spans = (0..levels.len()).map(|level| {
            slope += slopes[level];
            span += slope + steps[level];
            (span, level.abs_diff(levels[place]), level)
        });
        spans.min().map_or(0, |(_, _, level)| level)
    }
}

/// The highest and the lowest level of `places`.
fn extent(places: &[usize], levels: &[usize]) -> (usize, usize) {
    places.iter().fold((usize::MAX, 0), |(top, bottom), &place| (top.min(levels[place]), bottom.max(levels[place])))
}

/// Turns the places' levels into the levels' places, and back.
pub(super) fn inverse(permutation: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; permutation.len()];
    permutation.iter().enumerate().for_each(|(index, &image)| inverse[image] = index);
    inverse
}
