//! These sway how fast a packing rises, and never whether its bound is true.

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// The rounds before a packing shows its pace.
    pub first_rounds: f64,
    /// The rate at which lengths grow with congestion: at first, with the root of the hubs so far, and at the most.
    pub stiffness: (f64, f64, f64),
    /// Where no demand is gathered, hubs are drawn by this power of their centrality.
    pub most_pull: f32,
    /// There one round in so many has the median as its only hub, which is exact on a tree.
    pub median_every: usize,
    /// The part of a vertex's cost that the last rounds decide, beside the latest.
    pub cost_memory: f32,
    /// A vertex is spared only once it costs this many times its worth, since one round's costs are noisy.
    pub margin: f64,
    /// The power of its excess cost by which a demand falls, and by which it comes back.
    pub demand_response: (f32, f32),
    /// The most that a round may spare, as a part of what the balance has left.
    pub most_spared: f64,
    /// A round has from this many trees to that many. Early ones are short, since little is known of the lengths.
    pub trees: (usize, usize),
    /// What an idle edge costs beside a full one, so that paths stay short.
    pub least_toll: f64,
    /// The part of a hub's amount that one edge of its tree may be asked to carry.
    pub trunk: f64,
    /// Within a round, lengths grow this many times as fast as the loads alone would have them.
    pub foresight: f64,
    /// A round has this part of the currents so far, those that this part of a factor's work pays for, or this
    /// many times the fewest whose edges could carry the cut, whichever are most.
    pub currents: (f64, f64, f64),
    /// A resistance grows by this power of its excess congestion, taken within these limits, and by e to so much in all.
    pub resistance_response: f64,
    pub excess: (f64, f64),
    pub most_penalty: f32,
    /// What the way from a hub to the centre adds to a vertex's cost, for the mean way on from there.
    pub hub_cost: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            first_rounds: 2.9,
            stiffness: (3.0, 0.45, 200.0),
            most_pull: 2.0,
            median_every: 10,
            cost_memory: 0.6,
            margin: 1.1,
            demand_response: (1.3, 0.2),
            most_spared: 0.2,
            trees: (8, 24),
            least_toll: 3e-4,
            trunk: 0.3,
            foresight: 1.5,
            currents: (0.3, 0.3, 2.0),
            resistance_response: 1.3,
            excess: (0.5, 4.0),
            most_penalty: 12.0,
            hub_cost: 0.5,
        }
    }
}
