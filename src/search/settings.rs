//! How much work the search gets, and what it spends that on.

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// The pins and vertices that a run's own generations may cover together, and the most of those.
    pub searched_pins: usize,
    pub most_generations: usize,
    /// What multiplies those, and the idle generations that end them. The narrower the range, the harder the problem.
    pub free: (usize, f64),
    pub constrained: (usize, f64),
    pub bisection: (usize, f64),
    /// What the search gets for each unit of work on the bound. That is doubled while it is owed generations, and
    /// fades with each idle one past its patience.
    pub share_of_work: f64,
    pub fading: f64,
    /// So many idle generations show that the pool has converged.
    pub stale: usize,
    /// A side that a bound points to is refined if it is within this factor of the best.
    pub worth_refining: f64,
    pub pool_size: usize,
    /// The balances to which fresh multilevel runs are steered, in turn.
    pub balances: [f64; 8],
    /// Without a balance, flow improvement is kept for cuts within this factor of the best.
    pub contender: f64,
    /// A long search lets each cut have another turn at it after so many multilevel runs.
    pub runs_per_extra_turn: usize,
    /// One attempt's perturbations may visit each pin this often, and so many in all.
    pub perturbation: (usize, usize),
    /// A side of at most this share is small.
    pub small_side: f64,
    /// Edges of more members than this, on average, leave single moves on a plateau.
    pub wide_edge: usize,
    /// Twins are merged only up to this share, since the best cut of one giant edge splits them.
    pub heaviest_twins: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            searched_pins: 2_000_000,
            most_generations: 4,
            free: (1, 2.0),
            constrained: (2, 3.0),
            bisection: (6, 24.0),
            share_of_work: 0.3,
            fading: 0.75,
            stale: 24,
            worth_refining: 3.0,
            pool_size: 8,
            balances: [0.4, 0.0, 0.25, 0.1, 0.45, 0.02, 0.33, 0.17],
            contender: 1.3,
            runs_per_extra_turn: 32,
            perturbation: (200, 1_000_000),
            small_side: 0.1,
            wide_edge: 8,
            heaviest_twins: 0.02,
        }
    }
}
