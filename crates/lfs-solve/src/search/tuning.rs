//! Every number that steers the search, with its reason. None of them bears on a verdict.
//!
//! `cargo xtask bench hard runs strategies` measures a change. Tune on one seed, and confirm on another.

/// How the strategies share the work.
pub(super) mod race {
    /// The work of one turn: a fraction of a millisecond, so that an easy instance waits little for its strategy.
    pub(crate) const TURN: u64 = 1 << 16;
    /// More lanes than this would only repeat one another.
    pub(crate) const MOST_LANES: usize = 64;
    /// Backtracking's turns in a lane of complete strategies. Most nets are drawn to be run forwards.
    pub(crate) const FORWARDS: u64 = 12;
    pub(crate) const BACKWARDS: u64 = 6;
    /// Learning's turns there. On a small model it decides the most, and on a large one a conflict costs too much.
    pub(crate) const LEARNING_SMALL: u64 = 36;
    pub(crate) const LEARNING_LARGE: u64 = 2;
    pub(crate) const SMALL_TERMS: u64 = 60_000;
    /// The turns in a lane of local searches. Detours get those that min-conflicts leaves.
    pub(crate) const LOCAL: u64 = 20;
    /// Min-conflicts reads all visits to a firing's places. With more than a few it is seldom the winner.
    pub(crate) const MIN_CONFLICTS_FEW: u64 = 16;
    pub(crate) const MIN_CONFLICTS_MANY: u64 = 1;
    pub(crate) const FEW_VISITS: u64 = 200;
}

pub(super) mod backtracking {
    /// The failures without progress in the shortest run, and the share of runs that start from the initial marking.
    /// The race wants the end or a proof, and a draft for detours only wants to get far quickly.
    pub(crate) const PATIENT: (u64, f32) = (100, 0.15);
    pub(crate) const HASTY: (u64, f32) = (25, 0.05);
    /// A run starts at least this many firings before the best dead end, or it would meet the same one.
    pub(crate) const SHORTEST_TAIL: f32 = 20.0;
    /// The nogoods kept at first. The number grows each time that the less useful half is forgotten.
    pub(crate) const FIRST_NOGOODS: usize = 8000;
    /// A failure that depends on this percentage of the transitions seldom matches another state, and as a nogood it
    /// would only slow down the others.
    pub(crate) const BROAD_PERCENT: usize = 80;
    /// Of more candidates than this, only so many take part in a draw, so that a step stays cheap.
    pub(crate) const COMPARED: usize = 48;
    /// The share of its bias that a transition keeps from one run to the next.
    pub(crate) const BIAS_KEPT: f32 = 0.99;
    /// The most bias that one run adds: one dead end is weak evidence.
    pub(crate) const BIAS_GAIN: f32 = 0.4;
    /// The largest bias, as a natural logarithm of odds. Beyond it a draw would be no draw.
    pub(crate) const MOST_BIAS: f32 = 8.0;
}

/// The SAT solver keeps its default settings.
pub(super) mod learning {
    /// The transitive closure is quadratic in the firings.
    pub(crate) const MOST_FIRINGS: u64 = 4096;
    /// A larger model takes longer to post than the other strategies take to answer.
    pub(crate) const MOST_TERMS: u64 = 400_000;
}

pub(super) mod min_conflicts {
    /// The share of steps that begin at a shortfall. The others move any firing, which loosens the order.
    pub(crate) const FOCUS: f32 = 0.8;
    /// A key that costs this much more is chosen e times less often. A token that lacks costs 1 at first.
    pub(crate) const TEMPERATURE: f32 = 0.2;
    /// What a shortfall gains in weight when it is picked, so that the search leaves a local minimum.
    pub(crate) const GAIN: f32 = 0.4;
    /// The share of its gains that a weight keeps after one step for each firing.
    pub(crate) const KEPT: f32 = 0.99;
}

pub(super) mod detours {
    /// The work that backtracking gets for a first draft: a fixed amount, and some for each firing of X.
    pub(crate) const DRAFTING: u64 = 4 * lfs_internal::MOMENT;
    pub(crate) const DRAFTING_EACH: u64 = 600;
    /// The percentages of backtracking's sequence that walks start from. At its end it had the least choice.
    pub(crate) const HEADS: [usize; 4] = [100, 70, 30, 5];
    /// How strongly a walk prefers the transitions that are behind.
    pub(crate) const CATCHING_UP: f32 = 1.2;
    /// The steps that a walk may take for each firing of X.
    pub(crate) const STEPS_EACH: u64 = 2;

    /// The wrong counts gain weight once in so many firings swept.
    pub(crate) const WEIGHING: u64 = 1000;
    /// What a wrong count gains in weight at each weighing.
    pub(crate) const GAIN: f32 = 0.7;
    /// The share of its gains that a weight keeps at each weighing.
    pub(crate) const KEPT: f32 = 0.998;
    /// The part of the cost that grows with the square of a small error, so that errors spread out.
    pub(crate) const CURVE: f32 = 0.3;

    /// The detours that are kept from one firing to the next, and the most at any time. A wider beam finds more in a
    /// sweep, but not in a second.
    pub(crate) const WIDTH: usize = 20;
    pub(crate) const SLOTS: usize = 100;
    /// Past these, a detour has no real chance of coming back.
    pub(crate) const MOST_DISTANCE: i64 = 1 << 10;
    pub(crate) const MOST_COUNTS: usize = 100;
    /// A detour's rank is its cost plus these, so that near and young ones are kept, and sweeps differ.
    pub(crate) const PER_TOKEN_AWAY: f32 = 1.8;
    pub(crate) const PER_FIRING_SWEPT: f32 = 0.03;
    pub(crate) const MOST_HANDICAP: f32 = 5.0;
    pub(crate) const MOST_NOISE: f32 = 2.3;
    /// Gains count for less and less past this. Otherwise detours that grab them and never come back fill the beam.
    pub(crate) const CREDIBLE_GAIN: f32 = 4.0;
    /// How much the bar rises with each firing at which the beam has room.
    pub(crate) const BAR_RISE: f32 = 0.6;
    /// A detour that costs this much is taken e times less often than a free one.
    pub(crate) const TEMPERATURE: f32 = 0.5;
}
