//! These sway how tight a bound is, and never whether it is true: that rests on the test in `proof.rs` alone.
//!
//! Amounts are in units of the best cut's value.

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// A first [`Budget`](super::Budget). Of two figures, the second is for sparse input.
    pub evaluations: usize,
    pub hubs: (usize, usize),
    pub triangles: usize,
    pub settling_steps: usize,
    pub settling: (usize, usize),
    pub polishing: (usize, usize),
    /// The rounds before an estimate is believed. One that is this many times the bound is worth a proof sooner.
    pub first_rounds: usize,
    pub urgent: f64,
    /// A proof gets its budget after so many rounds, and more in proportion up to so many.
    pub careful_rounds: (usize, usize),
    /// Under a balance no side is small, and rough minima mislead less. These are then the evaluations, the
    /// settling steps, and the rounds up to which a proof's budget grows.
    pub balanced: (usize, usize, usize),
    /// A case that is ahead of the lowest by this factor has only one round in so many.
    pub resting: (f64, usize),
    /// What the directed edges' multipliers start with in all, and the evaluations that smooth the random vectors.
    pub first_load: f64,
    pub smoothing: usize,
    /// The most that a multiplier grows or shrinks by in a round.
    pub most_growth: f32,
    /// At a lower price of demand, the vectors huddle together before the paths have been found.
    pub least_price: f64,
    /// The width of the penalties in a round; before a proof, where more steadies the multipliers; and its growth there.
    pub softness: (f32, f32, f32),
    /// An edge's penalty is as wide as these parts of its length, the mean length and the scale's root, up to so much.
    pub edge_width: (f32, f32, f32, f32),
    /// One-way hops form long chains in sparse input, and this much more width keeps those from ringing.
    pub chained_width: f32,
    /// A triangle's width. A path's is this part of the scale, and of the distance between its ends.
    pub plane_width: f32,
    /// The paths' hops may be this many times the hypergraph's size, and a round adds at most this part of them.
    pub hops_per_pin: usize,
    pub new_hops: f64,
    pub paths_per_hub: usize,
    /// What a round's new paths, new triangles and new counts carry in all. With more, the rounds would ring.
    pub new_paths: f32,
    pub new_triangles: f64,
    pub new_counts: f64,
    /// A hub's new paths take at most this part of the narrowest edge on each, and a new count this part of its edge.
    pub path_load: f32,
    pub count_load: f32,
    /// A path or a triangle goes once it carries only this part of what a new one does.
    pub idle_path: f32,
    pub idle_triangle: f32,
    /// The triangles that are kept are at most as many as so many rounds add.
    pub triangle_rounds: usize,
    pub counts_per_edge: usize,
    /// A count of chosen members suits only the present vectors, so whole sides go first if they gain this part as much.
    pub whole_sides: f32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            evaluations: 15,
            hubs: (8, 24),
            triangles: 2500,
            settling_steps: 4,
            settling: (50, 80),
            polishing: (100, 130),
            first_rounds: 12,
            urgent: 2.5,
            careful_rounds: (20, 45),
            balanced: (11, 3, 25),
            resting: (1.08, 4),
            first_load: 20.0,
            smoothing: 30,
            most_growth: 10.0,
            least_price: 0.5,
            softness: (1.5, 2.5, 1.4),
            edge_width: (0.3, 3.0, 0.003, 0.08),
            chained_width: 0.006,
            plane_width: 0.05,
            hops_per_pin: 10,
            new_hops: 0.2,
            paths_per_hub: 120,
            new_paths: 0.2,
            new_triangles: 0.0125,
            new_counts: 4.0,
            path_load: 0.5,
            count_load: 0.1,
            idle_path: 0.1,
            idle_triangle: 0.3,
            triangle_rounds: 6,
            counts_per_edge: 3,
            whole_sides: 0.3,
        }
    }
}
