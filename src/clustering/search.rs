//! The trials, and their recombination.

use rand::RngExt;
use rayon::prelude::*;

use super::barriers::{or_basins, parted_at_barriers};
use super::cells::cells;
use super::embedding::embed;
use super::labelling::Labelling;
use super::level::Level;
use super::moves::{Assignment, Move};
use super::pieces::{components, connected};
use super::resolution::{natural_clusters, usual_clusters};
use super::score::Score;
use super::watch::Watch;
use crate::control::{Control, Random, fork, seeded};
use crate::diagnostics::Round;
use crate::error::{Error, Result};
use crate::hypergraph::{Incidence, Rows, shares_of};

const MOST_DIMENSIONS: usize = 32;
/// One embedding suits sparse networks with whiskers, and the other meshes.
const REGULARISATIONS: [f64; 2] = [1.0, 0.01];
/// A trial starts from up to this many cells for each cluster.
const MOST_CELLS: f64 = 6.0;
/// The share of the clusters that merge between two refinements.
const MERGED_SHARE: f64 = 0.3;
/// At effort 1, the trials together cover this many pins, within `TRIALS`.
const TRIAL_PINS: f64 = 4e5;
const TRIALS: (f64, f64) = (2.0, 24.0);
/// The trials that run side by side. It is fixed, so that the result does not depend on the threads.
const BATCH: usize = 4;

pub struct Request {
    /// Without one, the search chooses.
    pub count: Option<usize>,
    /// Row r holds what an edge of r vertices adds to a cluster's boundary with 0 to r of them in it.
    pub costs: Rows<f64>,
    pub effort: f64,
    pub seed: u64,
}

/// Each vertex's cluster. Every cluster has weight, and is connected or made of whole components but for
/// those without weight. That holds even if `control` ends the search at once.
pub fn partition(
    graph: &Incidence,
    weights: &[f64],
    request: &Request,
    control: &Control,
    progress: &mut (dyn FnMut(&Round) + Send),
) -> Result<Vec<u32>> {
    let (shares, _) = shares_of(weights, graph.vertex_count())?;
    let weighted = shares.iter().filter(|&&share| share > 0.0).count();
    let Request { count, ref costs, effort, seed } = *request;
    if let Some(count) = count.filter(|count| !(1..=weighted).contains(count)) {
        return Err(Error::Invalid(format!("k is {count}, but only {weighted} vertices have weight")));
    }
    let is_priced = |size: usize| size < costs.len() && (size == 0 || costs[size].len() == size + 1);
    if !graph.members.iter().all(|pins| is_priced(pins.len())) {
        return Err(Error::Invalid("the costs leave out the size of some edge".into()));
    }

    let (level, random) = (Level::finest(graph, costs, &shares), &mut seeded(seed));
    let trials = (effort * (TRIAL_PINS / level.size() as f64).clamp(TRIALS.0, TRIALS.1)).ceil() as usize;
    let watch = &mut Watch::new(control, progress);
    let clusters = match count {
        Some(count) => Search { level: &level, count, weighted, control }.best(trials, random, watch),
        None => natural_clusters(&level, trials, random, watch),
    };
    if control.is_stopped() {
        return Ok(clusters.labels);
    }
    let parted = parted_at_barriers(&level, clusters);
    Ok(if count.is_some() { or_basins(&level, parted) } else { parted }.labels)
}

struct Search<'a> {
    level: &'a Level<'a>,
    count: usize,
    weighted: usize,
    control: &'a Control,
}

impl<'a> Search<'a> {
    fn best(&self, trials: usize, random: &mut Random, watch: &mut Watch) -> Labelling {
        let Self { level, count, control, .. } = *self;
        let components = components(level);
        if self.weighted_in(&components) >= count {
            return connected(level, &components.labels, Some(count));
        }
        // A trial is of no use until it ends, so a time limit calls for a quicker answer first.
        let hurried = Search { control: &watch.first_answer, ..*self };
        let quick = control.seconds_left().is_finite().then(|| hurried.quick(&mut random.clone()));
        match (self.best_trial(trials, random, watch), quick) {
            (Some(best), Some(quick))
                if control.is_over() && self.scored(quick.clone()).score() > best.score() =>
            {
                quick
            }
            (Some(best), _) => best.labelling(),
            (None, quick) => quick.unwrap_or_else(|| self.quick(random)),
        }
    }

    /// The clusters of the Louvain method, merged down to the number wanted as far as time allows.
    fn quick(&self, random: &mut Random) -> Labelling {
        let mut clusters = usual_clusters(self.level, random, self.control);
        if self.weighted_in(&clusters) < self.count {
            let mut spare = 0..self.count;
            let alone =
                self.level.masses.iter().map(|mass| (mass.weighted > 0).then(|| spare.next()).flatten());
            clusters = clusters.overlay(&Labelling::numbered(alone));
        }
        let merged = self.agglomerate(self.level, clusters.clone(), random);
        merged.map_or_else(|| connected(self.level, &clusters.labels, Some(self.count)), |it| it.labelling())
    }

    /// The number of clusters that have weight.
    fn weighted_in(&self, clusters: &Labelling) -> usize {
        self.level.masses_of(clusters).iter().filter(|mass| mass.weighted > 0).count()
    }

    fn scored(&self, clusters: Labelling) -> Assignment<'a> {
        Assignment::new(self.level, clusters, Score::Divergence)
    }

    /// None, here and below, means that `control` ended the work first.
    fn best_trial(&self, trials: usize, random: &mut Random, watch: &mut Watch) -> Option<Assignment<'a>> {
        let dimensions = (2 * self.count + 2).min(MOST_DIMENSIONS).min(self.level.len());
        let embeddings =
            REGULARISATIONS.map(|shift| embed(self.level, dimensions, shift, random, self.control));
        let mut best: Option<Assignment> = None;
        for first in (0..trials.max(1)).step_by(BATCH) {
            let batch: Vec<_> =
                (first..trials.max(1)).take(BATCH).map(|trial| (trial, fork(random))).collect();
            let run = |(trial, mut random): (usize, Random)| self.trial(&embeddings[trial % 2], &mut random);
            for found in batch.into_par_iter().filter_map(run).collect::<Vec<_>>() {
                best = Some(match best {
                    Some(best) => self.recombine(best, found, random),
                    None => found,
                });
            }
            if !watch.goes_on() {
                break;
            }
        }
        best
    }

    fn trial(&self, vectors: &[Vec<f64>], random: &mut Random) -> Option<Assignment<'a>> {
        if self.control.is_over() {
            return None;
        }
        let dimensions = random.random_range(self.count.min(vectors.len())..=vectors.len());
        let surplus = MOST_CELLS.powf(random.random());
        let count = ((self.count as f64 * surplus).round() as usize).min(self.weighted);
        let cells = cells(&vectors[..dimensions], &self.level.masses, count, random, self.control)?;
        self.agglomerate(self.level, cells, random)
    }

    /// As many clusters, after moves, and each connected.
    fn refined(&self, level: &Level, clusters: Labelling, random: &mut Random) -> Option<Labelling> {
        let count = (!self.control.is_over()).then_some(clusters.count)?;
        let moved = Assignment::new(level, clusters, Score::Divergence).refine(random, self.control);
        (!self.control.is_over()).then(|| connected(level, &moved.labels, Some(count)))
    }

    /// Refines and merges by turns, down to the number of clusters wanted.
    fn agglomerate<'b>(
        &self,
        level: &'b Level,
        mut clusters: Labelling,
        random: &mut Random,
    ) -> Option<Assignment<'b>> {
        loop {
            let refined = self.refined(level, clusters, random)?;
            let count = refined.count;
            if count == self.count {
                return Some(Assignment::new(level, refined, Score::Divergence));
            }
            let merges =
                ((MERGED_SHARE * count as f64) as usize).min((count - self.count).div_ceil(2)).max(1);
            clusters = refined.then(&merge(&level.contracted(&refined), merges));
        }
    }

    /// Improves the better of two clusterings by moving the blocks on which they agree.
    fn recombine(
        &self,
        first: Assignment<'a>,
        second: Assignment<'a>,
        random: &mut Random,
    ) -> Assignment<'a> {
        let (better, worse) = if first.score() >= second.score() { (first, second) } else { (second, first) };
        if self.control.is_over() {
            return better;
        }
        let blocks = better.labelling().overlay(&worse.labelling());
        let overlay = self.level.contracted(&blocks);
        let mut kept = Labelling { labels: vec![0; blocks.count], count: self.count };
        blocks
            .labels
            .iter()
            .zip(&better.labels)
            .for_each(|(&block, &label)| kept.labels[block as usize] = label);
        let mut children =
            vec![Assignment::new(&overlay, kept, Score::Divergence).refine(random, self.control)];
        // Merging afresh can join two clusters and split a third, which no move of one block does.
        children.extend(self.agglomerate(&overlay, Labelling::singletons(blocks.count), random));
        children.iter().fold(better, |best, child| {
            let child = self.agglomerate(self.level, blocks.then(&child.labelling()), random);
            child.filter(|child| child.score() > best.score()).unwrap_or(best)
        })
    }
}

/// Merges the best disjoint pairs of neighbours, up to `most`.
fn merge(level: &Level, most: usize) -> Labelling {
    let mut singletons = Assignment::new(level, Labelling::singletons(level.len()), Score::Divergence);
    let mut leaders = singletons.labels.clone();
    let mut moves: Vec<Move> = (0..level.len()).filter_map(|node| singletons.best_move(node)).collect();
    moves.sort_by(|a, b| b.gain.total_cmp(&a.gain));
    let mut taken = vec![false; level.len()];
    // A pair that clashes with a better one still uses up its turn, so that poor pairs wait.
    for Move { node, target, .. } in moves.into_iter().take(most) {
        if !taken[node] && !taken[target] {
            (taken[node], taken[target], leaders[node]) = (true, true, target as u32);
        }
    }
    Labelling::numbered(leaders)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hypergraph::Hypergraph;

    #[test]
    fn it_finds_the_cliques_of_a_ring() -> Result<()> {
        let is_edge = |&[a, b]: &[u32; 2]| a < b && (a / 5 == b / 5 || b == a + 1 || b - a == 29);
        let edges: Rows = (0..900).map(|pair| [pair / 30, pair % 30]).filter(is_edge).collect();
        let ring = Hypergraph::new(30, edges.clone(), edges.clone(), vec![1.0; edges.len()])?;
        for count in [Some(6), None] {
            let costs = [vec![], vec![], vec![0.0, 1.0, 0.0]].into_iter().collect();
            let request = Request { count, costs, effort: 1.0, seed: 0 };
            let labels =
                partition(&Incidence::from(&ring), &[1.0; 30], &request, &Control::default(), &mut |_| ())?;
            assert!(Labelling::numbered(labels).labels.into_iter().eq((0..30).map(|vertex| vertex / 5)));
        }
        Ok(())
    }
}
