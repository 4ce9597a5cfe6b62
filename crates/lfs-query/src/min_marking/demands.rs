//! The smallest marking that meets a set of demands: a hitting set problem over amounts.
//!
//! Demands that share no place are solved apart. Each group is searched depth first for a marking within its bound, and
//! the bound rises whenever there is none: iterative deepening A* (Korf 1985).

use lfs_internal::Meter;
use lfs_net::Stop;

/// One of these must hold. Each is a place and a number of tokens.
pub(super) struct Demand {
    pub(super) at_least: Vec<(usize, u64)>,
    pub(super) at_most: Vec<(usize, u64)>,
}

impl Demand {
    fn places(&self) -> impl Iterator<Item = usize> {
        self.at_least.iter().chain(&self.at_most).map(|&(place, _)| place)
    }

    fn is_met(&self, marking: &[u64]) -> bool {
        self.at_least.iter().any(|&(place, tokens)| marking[place] >= tokens)
            || self.at_most.iter().any(|&(place, tokens)| marking[place] <= tokens)
    }
}

pub(super) struct Demands {
    all: Vec<Demand>,
    /// One that was merged into another is empty.
    groups: Vec<Group>,
    group_of: Vec<Option<usize>>,
    /// The groups with new demands, and some that were merged since.
    unsolved: Vec<usize>,
    floors: Vec<u64>,
    bound: u128,
    /// On the places of the solved groups, the smallest marking. During a search, the least tokens of the branch.
    marking: Vec<u64>,
    /// During a search, the most tokens of the branch.
    limits: Vec<u64>,
    /// Scratch for [`estimate`](Self::estimate); all 0 between calls.
    paid: Vec<u64>,
}

#[derive(Default)]
struct Group {
    demands: Vec<usize>,
    /// Its places need this many tokens above their floors, at least.
    extra: u128,
}

/// A demand that the search is meeting in each of its ways in turn.
struct Branch {
    /// The place, the tokens that it needs, and its tokens and limit before.
    ways: Vec<(usize, u64, u64, u64)>,
    tried: usize,
    extra: u128,
}

/// What all demands come to.
pub(super) enum Smallest<'a> {
    /// No marking with fewer tokens meets them.
    Marking(&'a [u64]),
    /// No marking meets these, numbered as they were added.
    Conflict(Vec<usize>),
}

/// What came of searching one group within a bound.
enum Iteration {
    Met,
    /// No marking within the bound meets the demands, and none with fewer extra tokens than these.
    Exceeded(u128),
    /// No branch was cut for its tokens, so no marking meets the demands.
    Unsatisfiable,
}

enum Estimate {
    AllMet,
    Hopeless,
    /// At least so many tokens more, and the demand with the fewest ways left.
    Needs(u128, usize),
}

impl Demands {
    pub(super) fn new(floors: Vec<u64>) -> Self {
        Self {
            all: Vec::new(),
            groups: Vec::new(),
            group_of: vec![None; floors.len()],
            unsolved: Vec::new(),
            bound: floors.iter().map(|&floor| u128::from(floor)).sum(),
            marking: floors.clone(),
            limits: vec![u64::MAX; floors.len()],
            paid: vec![0; floors.len()],
            floors,
        }
    }

    /// No marking that meets the demands has fewer tokens.
    pub(super) fn bound(&self) -> u128 {
        self.bound
    }

    /// Returns the work that it took.
    pub(super) fn add(&mut self, demand: Demand) -> u64 {
        let mut group = Group { demands: vec![self.all.len()], extra: 0 };
        for touched in demand.places().filter_map(|place| self.group_of[place]) {
            let Group { demands, extra } = std::mem::take(&mut self.groups[touched]);
            group.demands.extend(demands);
            group.extra += extra;
        }
        if group.demands.len() == 1 && demand.at_most.is_empty() {
            group.extra = demand.at_least.iter().map(|&(place, n)| n - self.floors[place]).min().unwrap_or(0).into();
            self.bound += group.extra;
        }
        self.all.push(demand);
        // Short demands first make for the better estimate.
        group.demands.sort_by_key(|&demand| self.all[demand].at_least.len());
        let mut work = 0;
        for place in group.demands.iter().flat_map(|&demand| self.all[demand].places()) {
            work += 1;
            self.group_of[place] = Some(self.groups.len());
        }
        self.unsolved.push(self.groups.len());
        self.groups.push(group);
        work
    }

    pub(super) fn smallest(&mut self, meter: &mut Meter) -> Result<Smallest<'_>, Stop> {
        while let Some(&group) = self.unsolved.last() {
            let (demands, extra) = (self.groups[group].demands.clone(), self.groups[group].extra);
            match self.search(&demands, extra, meter)? {
                Iteration::Met => drop(self.unsolved.pop()),
                Iteration::Unsatisfiable => return Ok(Smallest::Conflict(demands)),
                Iteration::Exceeded(next) => {
                    self.bound += next - extra;
                    self.groups[group].extra = next;
                }
            }
        }
        Ok(Smallest::Marking(&self.marking))
    }

    /// Meets the demands with `allowed` extra tokens, or tells the least number that might do.
    fn search(&mut self, demands: &[usize], allowed: u128, meter: &mut Meter) -> Result<Iteration, Stop> {
        let mut size = 0;
        for place in demands.iter().flat_map(|&demand| self.all[demand].places()) {
            (self.marking[place], self.limits[place]) = (self.floors[place], u64::MAX);
            size += 1;
        }
        let (mut path, mut extra, mut next) = (Vec::new(), 0, None);
        loop {
            meter.charge(size)?;
            match self.estimate(demands) {
                Estimate::AllMet if extra <= allowed => return Ok(Iteration::Met),
                Estimate::AllMet => next = Some(next.unwrap_or(u128::MAX).min(extra)),
                Estimate::Hopeless => {}
                Estimate::Needs(more, _) if extra + more > allowed => {
                    next = Some(next.unwrap_or(u128::MAX).min(extra + more))
                }
                Estimate::Needs(_, demand) => {
                    let way = |(place, tokens)| (place, tokens, self.marking[place], self.limits[place]);
                    let ways = open_ways(&self.all[demand], &self.limits).map(way).collect();
                    path.push(Branch { ways, tried: 0, extra });
                }
            }
            match self.advance(&mut path) {
                Some(now) => extra = now,
                None => return Ok(next.map_or(Iteration::Unsatisfiable, Iteration::Exceeded)),
            }
        }
    }

    /// Takes the next way of the deepest branch that has one, with those before it ruled out. Returns the extra tokens.
    fn advance(&mut self, path: &mut Vec<Branch>) -> Option<u128> {
        loop {
            let branch = path.last_mut()?;
            if let Some(&(place, tokens, before, _)) = branch.ways[..branch.tried].last() {
                (self.marking[place], self.limits[place]) = (before, tokens - 1);
            }
            if let Some(&(place, tokens, before, _)) = branch.ways.get(branch.tried) {
                (self.marking[place], branch.tried) = (tokens, branch.tried + 1);
                return Some(branch.extra + u128::from(tokens - before));
            }
            branch.ways.iter().for_each(|&(place, _, _, limit)| self.limits[place] = limit);
            path.pop();
        }
    }

    /// Each unmet demand pays for as much of its cheapest way as no earlier one has, and is credited on all its ways.
    /// The demands that a place meets in the end have then paid no more than it gets.
    fn estimate(&mut self, demands: &[usize]) -> Estimate {
        let Self { all, marking, limits, paid, .. } = self;
        let (mut sum, mut tightest, mut credited) = (0, None, Vec::new());
        for &demand in demands.iter().filter(|&&demand| !all[demand].is_met(marking)) {
            let ways = open_ways(&all[demand], limits);
            let rank = (ways.clone().count(), demand);
            tightest = Some(tightest.map_or(rank, |best| rank.min(best)));
            match ways.clone().map(|(place, tokens)| (tokens - marking[place]).saturating_sub(paid[place])).min() {
                None => break,
                Some(0) => {}
                Some(price) => {
                    sum += u128::from(price);
                    credited.extend(ways.map(|(place, _)| place).inspect(|&place| paid[place] += price));
                }
            }
        }
        credited.into_iter().for_each(|place| paid[place] = 0);
        match tightest {
            None => Estimate::AllMet,
            Some((0, _)) => Estimate::Hopeless,
            Some((_, demand)) => Estimate::Needs(sum, demand),
        }
    }
}

/// Tokens only rise along a branch, so an unmet "at most" stays unmet.
fn open_ways(demand: &Demand, limits: &[u64]) -> impl Iterator<Item = (usize, u64)> + Clone {
    demand.at_least.iter().copied().filter(|&(place, tokens)| tokens <= limits[place])
}
