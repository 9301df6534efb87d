//! From seeds to their group.

use super::diffusion::Walk;
use super::improve::{Aim, LEEWAY, best_side, cost};
use super::joining::joined;
use super::region::{Extent, Region, sweep};
use super::stopping::{Candidate, Dip, first_dip, is_one_group};
use crate::control::{Control, seeded};
use crate::error::{Error, Result};
use crate::hypergraph::{Hypergraph, Incidence, shares_of};

/// The walk gives a ranking after each of these runs of steps. Sparse groups need the longer.
const STAGES: [usize; 2] = [16, 48];
/// A region holds this many times the wanted share.
const ROOM: f64 = 1.5 * LEEWAY;
/// Without a share, a side above this is most of the hypergraph, and needs a reason.
const MOST: f64 = 2.0 / 3.0;
/// The shares of a side that holds everything add up to more than this, however they are rounded.
const NEARLY_ALL: f64 = 1.0 - 1e-8;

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
        let search = Search { index: self, shares: &shares, seeds: &seeds, seed: request.seed, control };
        let side = match request.share {
            Some(wanted) => search.side_of(wanted)?,
            None => search.first_good_side()?,
        };
        // Counting is exact, where the shares of a side that holds everything need not add up to 1.
        let weighted = shares.iter().filter(|&&share| share > 0.0).count();
        let is_cut =
            |side: &Vec<usize>| (1..weighted).contains(&side.iter().filter(|&&at| shares[at] > 0.0).count());
        Ok([joined(&self.graph, &side, &seeds), side].into_iter().find(is_cut).unwrap_or(seeds))
    }
}

struct Search<'a> {
    index: &'a LocalIndex,
    shares: &'a [f64],
    seeds: &'a [usize],
    seed: u64,
    control: &'a Control,
}

impl Search<'_> {
    fn share_of(&self, vertices: &[usize]) -> f64 {
        vertices.iter().map(|&vertex| self.shares[vertex]).sum()
    }

    /// A region for each stage of a walk that suits a group of this share.
    fn regions(&self, share: f64) -> Vec<Region> {
        let LocalIndex { graph, degrees, volume } = self.index;
        let seeds_volume: f64 = self.seeds.iter().map(|&seed| degrees[seed]).sum();
        let mut walk = Walk::new(graph, degrees, self.seeds, seeds_volume.max(share * volume));
        let mut regions = Vec::new();
        for steps in STAGES {
            walk.advance(steps, self.control);
            if !regions.is_empty() && self.control.is_over() {
                break;
            }
            regions.push(Region::new(
                graph,
                self.shares,
                self.seeds,
                &walk.ranking(),
                ROOM * share,
                f64::INFINITY,
            ));
        }
        regions
    }

    /// The best side of about the wanted share in any of the regions.
    fn best_of(&self, regions: &[Region], wanted: Aim) -> Result<(Vec<usize>, Extent)> {
        let (mut best, mut random) = ((self.seeds.to_vec(), Extent::default()), seeded(self.seed));
        for region in regions {
            let side = best_side(region, wanted, &mut random, self.control)?;
            if cost(side.extent, wanted) < cost(best.1, wanted) {
                best = (side.vertices(), side.extent);
            }
            if self.control.is_over() {
                break;
            }
        }
        Ok(best)
    }

    fn side_of(&self, share: f64) -> Result<Vec<usize>> {
        let wanted = Aim::about(share);
        let (side, extent) = self.best_of(&self.regions(share), wanted)?;
        if cost(extent, wanted).0 == 0.0 || self.control.is_over() {
            return Ok(side);
        }
        // What the walk ranks may hang together only through a vertex that does not fit. Every prefix of a
        // region without a ranking hangs on the seeds.
        let most = wanted.most.min(LEEWAY * share);
        let region = Region::new(&self.index.graph, self.shares, self.seeds, &[], most, most);
        let (grown, reach) = self.best_of(&[region], wanted)?;
        Ok(if cost(reach, wanted) < cost(extent, wanted) { grown } else { side })
    }

    /// Doubles the share until a boundary is good, or else settles for the best up to half of the weight.
    fn first_good_side(&self) -> Result<Vec<usize>> {
        let lowest = |a: &Extent, b: &Extent| a.expansion().total_cmp(&b.expansion());
        let mut share = self.share_of(self.seeds).max(1.0 / self.shares.len() as f64);
        let mut waiting: Vec<Candidate> = Vec::new();
        loop {
            share = (2.0 * share).min(0.5);
            let regions = self.regions(share);
            let sweeps: Vec<_> = regions.iter().map(sweep).collect();
            let is_whole = share == 0.5;
            let dips =
                sweeps.iter().filter_map(|extents| first_dip(extents, if is_whole { 1.0 } else { share }));
            let dip = dips.min_by(|a, b| lowest(&a.bottom, &b.bottom));
            let is_last = dip.is_some() || is_whole || self.control.is_over();
            let seen = sweeps.iter().flatten().filter(|it| is_last && it.share > 0.0 && it.share <= share);
            let settled = seen.copied().min_by(lowest).map_or(share, |it| it.share);
            let up_to = |most| Aim { share: settled, most };
            let (mut side, mut extent) = self.best_of(&regions, dip.map_or(up_to(NEARLY_ALL), Dip::aim))?;
            if extent.share > MOST {
                let half = self.best_of(&regions, up_to(MOST))?;
                if !is_one_group(extent, half.1) {
                    (side, extent) = half;
                }
            }

            let latest = Candidate::new(&self.index.graph, side, extent);
            let mut outgrown = waiting.extract_if(.., |earlier| earlier.is_outgrown_by(&latest));
            if let Some(earlier) = outgrown.find(|earlier| earlier.levels_off_at(&latest)) {
                return Ok(earlier.vertices);
            }
            drop(outgrown);
            if is_last {
                return Ok(latest.vertices);
            }
            waiting.push(latest);
        }
    }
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
