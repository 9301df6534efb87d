//! Recognising a good boundary, when no share is asked for.

use super::improve::Aim;
use super::region::Extent;
use crate::hypergraph::Incidence;

/// A side is judged beside those of at least this many times its share.
const BEYOND: f64 = 1.5;
/// A sweep is clearly worse where its expansion is this many times as high.
const RISE: f64 = 1.25;
/// Where it is this many times as high, the sweep has crossed a boundary, however soon a better one follows.
const STEEP: f64 = 2.0;
/// Among this many first vertices the sweep is mostly noise, so a dip there must keep most of its edges.
const FEW: usize = 8;
/// Growing still pays while it multiplies the odds that an edge leaves by less than this.
const FALL: f64 = 0.8;
/// A dense side lets at most this share of its edges leave, and keeps this many for each vertex. Trees keep 2.
const MOST_LEAVING: f64 = 0.55;
const LEAST_INNER_DEGREE: f64 = 4.0;
/// Nearly any large network has a cheap rest that is smaller than this.
const LEAST_REST: f64 = 0.05;

/// A prefix of a sweep, and the share at which the sweep has become clearly worse.
#[derive(Clone, Copy)]
pub struct Dip {
    pub bottom: Extent,
    rim: f64,
}

impl Dip {
    /// Improving a side must not carry it over the rim, into the next group.
    pub fn aim(self) -> Aim {
        Aim { share: self.bottom.share, most: self.rim }
    }
}

/// The first prefix, of at most `most`, that is the best so far and beyond which the sweep gets clearly worse.
pub fn first_dip(extents: &[Extent], most: f64) -> Option<Dip> {
    // Under weights other than degrees, a lone vertex of low degree would pass for a dip.
    let is_group = |(length, extent): (usize, &Extent)| {
        extent.share > 0.0 && if length < FEW { 2.0 } else { RISE } * extent.boundary < extent.volume
    };
    let start = extents.iter().enumerate().position(is_group)?;
    let mut bottom = extents[start];
    for &extent in &extents[start..] {
        let rise = if extent.share >= BEYOND * bottom.share { RISE } else { STEEP };
        if extent.expansion() > rise * bottom.expansion() {
            return Some(Dip { bottom, rim: extent.share });
        }
        // Beyond half of the weight, expansion speaks of the rest, so only a steep fall marks the seeds'
        // group.
        let fall = if extent.share > 0.5 && bottom.share <= 0.5 { STEEP } else { 1.0 };
        if fall * extent.expansion() <= bottom.expansion() {
            bottom = extent;
        }
        if bottom.share > most {
            return None;
        }
    }
    // The sweep ended short of the region's room, so it has covered the seeds' whole component.
    extents.last().is_some_and(|last| last.share <= most).then_some(Dip { bottom, rim: 1.0 })
}

/// Whether a side that holds most of the weight is the seeds' group, beside their best side up to half.
///
/// Its boundary must be far better. If it leaves out only a crumb, the smaller side must be no group at all.
pub fn is_one_group(large: Extent, small: Extent) -> bool {
    let is_like_chance = RISE * small.boundary >= (1.0 - small.share / large.share) * small.volume;
    STEEP * large.expansion() <= small.expansion() && (1.0 - large.share >= LEAST_REST || is_like_chance)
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
