//! Recognising a good boundary, when no share is asked for.

use super::region::Extent;
use crate::hypergraph::Incidence;

/// A side is judged beside those of at least this many times its share.
const BEYOND: f64 = 1.5;
/// A sweep is clearly worse where its expansion is this many times as high.
const RISE: f64 = 1.25;
/// Growing still pays while it multiplies the odds that an edge leaves by less than this.
const FALL: f64 = 0.8;
/// A dense side lets at most this share of its edges leave, and keeps this many for each vertex. Trees keep 2.
const MOST_LEAVING: f64 = 0.55;
const LEAST_INNER_DEGREE: f64 = 4.0;

/// The first prefix, of at most `most`, that is the best so far and beyond which the sweep gets clearly worse.
pub fn first_dip(extents: &[Extent], most: f64) -> Option<Extent> {
    // Under weights other than degrees, a lone vertex of low degree would pass for a dip.
    let start = extents.iter().position(|extent| RISE * extent.boundary <= extent.volume)?;
    let mut best = extents[start];
    for &extent in &extents[start..] {
        if extent.share >= BEYOND * best.share && extent.expansion() > RISE * best.expansion() {
            return Some(best);
        }
        if extent.expansion() <= best.expansion() {
            best = extent;
        }
        if best.share > most {
            return None;
        }
    }
    // The sweep ended short of the region's room, so it has covered the seeds' whole component.
    extents.last().is_some_and(|last| last.share <= most).then_some(best)
}

/// The best side at one scale.
pub struct Candidate {
    pub vertices: Vec<usize>,
    share: f64,
    /// The share of its degrees that is boundary.
    leaving: f64,
    is_dense: bool,
}

impl Candidate {
    pub fn new(graph: &Incidence, vertices: Vec<usize>, extent: Extent) -> Self {
        let leaving = extent.boundary / extent.volume;
        let pins: usize = vertices.iter().map(|&vertex| graph.edges_of[vertex].len()).sum();
        let inner_degree = (1.0 - leaving) * pins as f64 / vertices.len() as f64;
        let is_dense = leaving <= MOST_LEAVING && inner_degree >= LEAST_INNER_DEGREE;
        Self { vertices, share: extent.share, leaving, is_dense }
    }

    pub fn is_outgrown_by(&self, other: &Self) -> bool {
        other.share >= BEYOND * self.share
    }

    /// Whether this side is dense, and growing to `larger` gains little. Leaky groups show no dip, but this.
    pub fn levels_off_at(&self, larger: &Self) -> bool {
        let odds = |side: &Self| side.leaving / (1.0 - side.leaving);
        self.is_dense && odds(larger) > FALL * odds(self)
    }
}
