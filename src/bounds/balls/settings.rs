//! These sway how fast a packing of balls rises, and never whether its bound is true.

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// Above this share a ball is most of the hypergraph, and hubs that serve all of it do as well.
    pub most_share: f64,
    /// The work before the packing shows its pace, in whole trees.
    pub first_trees: f64,
    /// The first round may take the work of so many whole trees, and a later one so many times all before it.
    pub most_work: (f64, f64),
    /// How fast lengths grow with congestion: at first, from round to round, and at the most.
    pub stiffness: (f64, f64, f64),
    /// Prices are less stiff than lengths. A ball takes no heed of them as it grows, so a dear vertex could be
    /// covered only as a hub, which would congest its edges and keep other balls away.
    pub price_stiffness: f64,
    /// The part of the demand that a round renews, and the rounds that are kept. Keeping seven would prove about 2%
    /// more for the same work, but take longer to verify than to find.
    pub renewed: f64,
    pub kept_rounds: usize,
    /// A ball is sent while it is this near the best one, over the root of the stiffness: for parts, and for a side.
    pub slack: (f64, f64),
    /// It must also be this near the flows so far, over the stiffness.
    pub tolerance: f64,
    /// A group lowers those marks by this part of their margins, since they may have been chance.
    pub forgotten: f64,
    /// No length grows by more than this power of e for one ball.
    pub most_exponent: f64,
    /// A group has at least so many hubs, or else about so many members in all.
    pub group: (usize, usize),
    /// The part of the hubs that are drawn from the favoured vertices. The others are drawn by degree.
    pub favoured: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            most_share: 0.25,
            first_trees: 150.0,
            most_work: (100.0, 2.0),
            stiffness: (5.0, 1.12, 400.0),
            price_stiffness: 0.15,
            renewed: 0.4,
            kept_rounds: 3,
            slack: (3.3, 1.5),
            tolerance: 0.5,
            forgotten: 0.25,
            most_exponent: 3.0,
            group: (8, 2000),
            favoured: 0.6,
        }
    }
}
