//! All that tunes the default solver. The constants elsewhere are limits, margins, costs, and the parts of one heuristic.

use crate::bounds;
use crate::search;

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    pub search: search::Settings,
    pub bounds: bounds::Settings,
    /// With a time limit, the search that comes before any bound ends at this share of it.
    pub first_search: f64,
    /// The part of the time left that pieces may take, and that branching on heavy vertices may.
    pub pieces_time: f64,
    pub heavy_time: f64,
    /// Up to so many pins and vertices, pieces are sought first. Larger connected input has them sought only if the
    /// other methods leave more than the ordinary ratio.
    pub always_divided: usize,
    pub ordinary_ratio: f64,
    /// The most vertices at which a default run tries branching, and the links that it may visit.
    pub most_branched: usize,
    pub branching_links: usize,
    /// Above this ratio, and up to so many pins and vertices, it may visit this many.
    pub wide_gap: (f64, usize, usize),
    /// A gap that outlasts so many links may be the cut's. The search restarts then, and each time that the work doubles.
    pub first_restart: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            search: search::Settings::default(),
            bounds: bounds::Settings::default(),
            first_search: 0.5,
            pieces_time: 0.7,
            heavy_time: 0.5,
            always_divided: 20_000,
            ordinary_ratio: 2.0,
            most_branched: 300,
            branching_links: 2_000_000,
            wide_gap: (1.3, 25_000, 6_000_000),
            first_restart: 12_000_000,
        }
    }
}
