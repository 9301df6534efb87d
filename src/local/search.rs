//! From seeds to their group.

use super::diffusion::Walk;
use super::improve::{LEEWAY, best_side, cost};
use super::joining::joined;
use super::region::{Extent, Region, sweep};
use crate::control::{Control, seeded};
use crate::error::{Error, Result};
use crate::hypergraph::{Hypergraph, Incidence, shares_of};

/// The walk gives a ranking after each of these runs of steps. Sparse groups need the longer.
const STAGES: [usize; 2] = [16, 48];
/// A region holds this many times the wanted share.
const ROOM: f64 = 1.5 * LEEWAY;
/// Without a share, each look is at this many times the weight of the last.
const GROWTH: f64 = 4.0;
/// A boundary is good if, at `BEYOND` times its share, the sweep's expansion is `RISE` times as high.
const BEYOND: f64 = 1.5;
const RISE: f64 = 1.25;

pub struct Request {
    pub seeds: Vec<u32>,
    pub share: Option<f64>,
    pub seed: u64,
}

/// What is built once for a hypergraph, and serves any number of searches.
pub struct LocalIndex {
    graph: Incidence,
    degrees: Vec<f64>,
    volume: f64,
}

impl LocalIndex {
    pub fn new(hypergraph: &Hypergraph) -> Self {
        let graph = Incidence::from(hypergraph);
        let mut degrees = vec![0.0; graph.vertex_count()];
        graph.members.pairs().for_each(|(edge, pin)| degrees[pin.index()] += graph.weights[edge as usize]);
        Self { volume: degrees.iter().sum(), graph, degrees }
    }

    /// The vertices of the group. It or the rest lacks weight only if the search met no side that is a cut.
    pub fn group(&self, weights: &[f64], request: &Request, control: &Control) -> Result<Vec<usize>> {
        let count = self.graph.vertex_count();
        let (shares, _) = shares_of(weights, count)?;
        let mut seeds: Vec<usize> = request.seeds.iter().map(|&seed| seed as usize).collect();
        seeds.sort_unstable();
        seeds.dedup();
        match seeds.last() {
            None => return Err(Error::Invalid("seeds is empty, but must hold at least one vertex".into())),
            Some(&index) if index >= count => return Err(Error::VertexOutOfRange { index, count }),
            Some(_) => {}
        }
        let search = Search { index: self, shares: &shares, seeds: &seeds, control };
        let wanted = request.share.unwrap_or_else(|| search.first_good_share());
        let side = search.side_of_about(wanted, request.seed)?;
        let together = joined(&self.graph, &side, &seeds);
        let is_cut = Extent { boundary: 0.0, share: search.share_of(&together) }.expansion().is_finite();
        Ok(if is_cut { together } else { side })
    }
}

struct Search<'a> {
    index: &'a LocalIndex,
    shares: &'a [f64],
    seeds: &'a [usize],
    control: &'a Control,
}

impl Search<'_> {
    fn share_of(&self, vertices: &[usize]) -> f64 {
        vertices.iter().map(|&vertex| self.shares[vertex]).sum()
    }

    /// A region for each stage of a walk that suits a group of this share.
    fn regions(&self, share: f64) -> impl Iterator<Item = Region> {
        let LocalIndex { graph, degrees, volume } = self.index;
        let seeds_volume: f64 = self.seeds.iter().map(|&seed| degrees[seed]).sum();
        let mut walk = Walk::new(graph, degrees, self.seeds, seeds_volume.max(share * volume));
        STAGES.into_iter().map(move |steps| {
            walk.advance(steps, self.control);
            Region::new(graph, self.shares, self.seeds, &walk.ranking(), ROOM * share)
        })
    }

    fn side_of_about(&self, wanted: f64, seed: u64) -> Result<Vec<usize>> {
        let (mut best, mut random) = (((f64::INFINITY, 0.0), self.seeds.to_vec()), seeded(seed));
        for region in self.regions(wanted) {
            let side = best_side(&region, wanted, &mut random, self.control)?;
            if cost(side.extent, wanted) < best.0 {
                best = (cost(side.extent, wanted), side.vertices());
            }
            if self.control.is_over() {
                break;
            }
        }
        Ok(best.1)
    }

    /// Looks ever further for a good boundary. If there is none, it settles for the best up to half the weight.
    fn first_good_share(&self) -> f64 {
        let least = self.share_of(self.seeds).max(1.0 / self.shares.len() as f64);
        let mut share = least;
        loop {
            share = (GROWTH * share).min(0.5);
            let sweeps: Vec<_> = self.regions(share).map(|region| sweep(&region)).collect();
            let lowest = |a: &Extent, b: &Extent| a.expansion().total_cmp(&b.expansion());
            let good = sweeps.iter().filter_map(|extents| first_good(extents, share)).min_by(lowest);
            if good.is_some() || share == 0.5 || self.control.is_over() {
                let seen = sweeps.into_iter().flatten().filter(|extent| extent.share <= share);
                return good.or_else(|| seen.min_by(lowest)).map_or(least, |extent| extent.share.max(least));
            }
        }
    }
}

/// The first prefix, of at most `most`, that is the best so far and beyond which the sweep gets clearly worse.
fn first_good(extents: &[Extent], most: f64) -> Option<Extent> {
    let mut best = *extents.first()?;
    for &extent in extents {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hypergraph::Rows;

    #[test]
    fn it_finds_the_seeds_clique_in_a_chain() -> Result<()> {
        let is_edge = |&[a, b]: &[u32; 2]| a < b && (a / 6 == b / 6 || b == a + 1);
        let edges: Rows = (0..3600).map(|pair| [pair / 60, pair % 60]).filter(is_edge).collect();
        let index =
            LocalIndex::new(&Hypergraph::new(60, edges.clone(), edges.clone(), vec![1.0; edges.len()])?);
        for share in [None, Some(0.1)] {
            let request = Request { seeds: vec![20], share, seed: 0 };
            let mut group = index.group(&[1.0; 60], &request, &Control::default())?;
            group.sort_unstable();
            assert!(group.into_iter().eq(18..24));
        }
        Ok(())
    }
}
