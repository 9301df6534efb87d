//! Choosing the number of clusters: modularity, at a resolution where its clusters are stable.
//!
//! At the usual resolution of 1, modularity merges the small groups of a large hypergraph and splits long
//! ones. Real groups come back unchanged over a range of resolutions, and such accidents do not.

use rayon::prelude::*;

use super::labelling::Labelling;
use super::level::Level;
use super::moves::Assignment;
use super::pieces::connected;
use super::score::Score;
use crate::control::{Control, Random, fork};

/// Resolutions are tried up to this many factors of √2 above and below 1.
const MOST_STEPS: i32 = 24;
/// Two clusterings agree if their variation of information is under this, in nats.
const MOST_VARIATION: f64 = 0.1;
/// Two clusters are the same if they have this share of the volume of each in common.
const LEAST_OVERLAP: f64 = 0.95;
/// Clusters must keep this share of the modularity at resolution 1, which rules out one giant among tiny ones.
const LEAST_MODULARITY: f64 = 1.0 / 3.0;
/// Clusters must keep more pins than this for each vertex. Pieces of any tree or mesh keep as many.
const TREE_PINS: f64 = 2.0;
/// A pass over an edge among single vertices takes the square of its size, and a wide one says little.
const MOST_MEMBERS: usize = 500;
/// A tie with chance, as within a clique, goes to the larger cluster.
const TIE: f64 = 1.0 - 1e-4;

/// Connected clusters that have weight, from the best of `trials` runs at the chosen resolution.
pub fn natural_clusters(level: &Level, trials: usize, random: &mut Random, control: &Control) -> Labelling {
    let narrow = level.without_edges_above(MOST_MEMBERS);
    let ladder = Ladder { level: &narrow, control };
    let start = [-1, 0, 1].map(|step| (step, fork(random)));
    let run = |(step, mut random)| ladder.louvain(&narrow, ladder.modularity(step), &mut random);
    let around: Vec<Labelling> = start.into_par_iter().map(run).collect();
    let (step, mut best) = ladder.stable_step([&around[0], &around[1], &around[2]], random);
    let score = ladder.modularity(step);
    let value = |clusters: &Labelling| Assignment::new(&narrow, clusters.clone(), score).score();
    for _ in (1..trials).take_while(|_| !control.is_over()) {
        // Starting from the blocks on which two runs agree undoes the early mistakes of either.
        let blocks = best.overlay(&ladder.louvain(&narrow, score, random));
        let child = ladder.coarsened(&narrow, blocks, score, random);
        if value(&child) > value(&best) {
            best = child;
        }
    }
    if step < 0 {
        // The lower resolution is there to undo accidents, and not to merge groups that last over a factor of
        // 4.
        let further = ladder.louvain(&narrow, ladder.modularity(3), random);
        let recurs = [&around[0], &around[2], &further].map(|others| ladder.recurring(&around[1], others));
        let is_stable = |&label: &u32| recurs.iter().all(|found| found[label as usize]);
        let stable = around[1].labels.iter().map(|&label| Some(label).filter(is_stable));
        best = ladder.moved(&narrow, best.overlay(&Labelling::numbered(stable)), score, random);
    }
    connected(level, &best.labels, None)
}

struct Ladder<'a> {
    level: &'a Level<'a>,
    control: &'a Control,
}

impl Ladder<'_> {
    fn modularity(&self, step: i32) -> Score {
        let squares: f64 = self.level.masses.iter().map(|mass| mass.squares).sum();
        Score::Modularity(TIE * 2f64.powf(f64::from(step) / 2.0) / (1.0 - squares))
    }

    /// The step nearest to 0 whose neighbours on both sides give the same clusters, or else 0. And its
    /// clusters.
    ///
    /// It starts from the clusters at steps −1, 0 and 1.
    fn stable_step(&self, [coarser, usual, finer]: [&Labelling; 3], random: &mut Random) -> (i32, Labelling) {
        if self.agree(finer, coarser) {
            return (0, usual.clone());
        }
        let value =
            |clusters: &Labelling, score| Assignment::new(self.level, clusters.clone(), score).score();
        let least = LEAST_MODULARITY * value(usual, self.modularity(0));
        let pins: f64 = self.level.masses.iter().map(|mass| mass.pins).sum();
        let linked = self.level.edges_of.iter().filter(|edges| !edges.is_empty()).count();
        let is_plausible = |clusters: &Labelling| {
            value(clusters, self.modularity(0)) > least
                && value(clusters, Score::Modularity(0.0)) * pins > TREE_PINS * linked as f64
        };

        // Each walk has its direction, the clusters one step back, and those at its own step.
        let mut walks = vec![(1, usual.clone(), finer.clone()), (-1, usual.clone(), coarser.clone())];
        for distance in (1..MOST_STEPS).take_while(|_| !self.control.is_over()) {
            walks.retain(|(_, _, current)| is_plausible(current));
            for (sign, previous, current) in &mut walks {
                let next = self.louvain(self.level, self.modularity(*sign * (distance + 1)), random);
                if self.agree(previous, &next) {
                    return (*sign * distance, current.clone());
                }
                *previous = std::mem::replace(current, next);
            }
        }
        (0, usual.clone())
    }

    /// For each of `clusters`, whether `others` has it too.
    fn recurring(&self, clusters: &Labelling, others: &Labelling) -> Vec<bool> {
        let blocks = clusters.overlay(others);
        let [own, other, common] = [clusters, others, &blocks].map(|sets| self.level.masses_of(sets));
        let mut recurs = vec![false; clusters.count];
        for node in 0..self.level.len() {
            let [first, second, block] = [clusters, others, &blocks].map(|sets| sets.labels[node] as usize);
            recurs[first] |=
                common[block].volume > LEAST_OVERLAP * own[first].volume.max(other[second].volume);
        }
        recurs
    }

    /// Whether the variation of information between two clusterings, by volume, is small.
    fn agree(&self, first: &Labelling, second: &Labelling) -> bool {
        let entropy = |clusters: &Labelling| -> f64 {
            let volumes = self.level.masses_of(clusters).into_iter().map(|mass| mass.volume);
            volumes.filter(|&volume| volume > 0.0).map(|volume| -volume * volume.ln()).sum()
        };
        2.0 * entropy(&first.overlay(second)) - entropy(first) - entropy(second) < MOST_VARIATION
    }

    /// The Louvain method, with moves again on the way back.
    fn louvain(&self, level: &Level, score: Score, random: &mut Random) -> Labelling {
        let clusters = self.moved(level, Labelling::singletons(level.len()), score, random);
        if clusters.count == level.len() { clusters } else { self.coarsened(level, clusters, score, random) }
    }

    fn coarsened(&self, level: &Level, blocks: Labelling, score: Score, random: &mut Random) -> Labelling {
        let merged = self.louvain(&level.contracted(&blocks), score, random);
        self.moved(level, blocks.then(&merged), score, random)
    }

    fn moved(&self, level: &Level, clusters: Labelling, score: Score, random: &mut Random) -> Labelling {
        Labelling::numbered(Assignment::new(level, clusters, score).refine(random, self.control).labels)
    }
}
