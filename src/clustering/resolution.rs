//! Choosing the number of clusters: modularity, at a resolution where its clusters are stable.
//!
//! At the usual resolution of 1, modularity merges the small groups of a large hypergraph and splits long
//! ones. Real groups come back unchanged over a range of resolutions, and such accidents do not.

use super::barriers::without_slopes;
use super::labelling::Labelling;
use super::level::Level;
use super::moves::Assignment;
use super::pieces::{components, connected};
use super::score::Score;
use super::watch::Watch;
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

/// The clusters of one run at resolution 1.
pub fn usual_clusters(level: &Level, random: &mut Random, control: &Control) -> Labelling {
    let narrow = level.without_edges_above(MOST_MEMBERS);
    Ladder { level: narrow.as_ref().unwrap_or(level), control }.at(0, random)
}

/// Connected clusters that have weight, from the best of `trials` runs at the chosen resolution.
pub fn natural_clusters(level: &Level, trials: usize, random: &mut Random, watch: &mut Watch) -> Labelling {
    let narrow = level.without_edges_above(MOST_MEMBERS);
    let ladder = Ladder { level: narrow.as_ref().unwrap_or(level), control: watch.control };
    let [mut low, mut middle, mut high] = [(); 3].map(|()| fork(random));
    // The usual resolution goes first, since it is the answer if time runs out.
    let ((usual, is_cut_short), (coarser, finer)) = rayon::join(
        || {
            (
                Ladder { control: &watch.first_answer, ..ladder }.at(0, &mut middle),
                watch.first_answer.is_over(),
            )
        },
        || rayon::join(|| ladder.at(-1, &mut low), || ladder.at(1, &mut high)),
    );
    let best = ladder.best([&coarser, &usual, &finer], trials, random, watch);
    let mut clusters = connected(level, &best.labels, None);
    if is_cut_short {
        // Such a run leaves crumbs, and a tree over them all would take far longer than the search.
        let most = components(level).count + level.len().isqrt();
        if clusters.count > most {
            clusters = connected(level, &clusters.labels, Some(most));
        }
    }
    without_slopes(level, &clusters)
}

struct Ladder<'a> {
    level: &'a Level<'a>,
    control: &'a Control,
}

impl Ladder<'_> {
    /// It starts from the clusters at steps −1, 0 and 1.
    fn best(
        &self,
        around: [&Labelling; 3],
        trials: usize,
        random: &mut Random,
        watch: &mut Watch,
    ) -> Labelling {
        let (level, [coarser, usual, finer]) = (self.level, around);
        let (step, mut best) = self.stable_step(around, random, watch).unwrap_or_else(|| (0, usual.clone()));
        let score = self.modularity(step);
        let value = |clusters: &Labelling| Assignment::new(level, clusters.clone(), score).score();
        for _ in (1..trials).take_while(|_| watch.goes_on()) {
            // Starting from the blocks on which two runs agree undoes the early mistakes of either.
            let blocks = best.overlay(&self.at(step, random));
            let child = self.coarsened(level, blocks, score, random);
            if !self.control.is_over() && value(&child) > value(&best) {
                best = child;
            }
        }
        if step < 0 {
            // The lower resolution is there to undo accidents, and not to merge groups that last over a factor
            // of 4.
            let further = self.at(3, random);
            let recurs = [coarser, finer, &further].map(|others| self.recurring(usual, others));
            let is_stable = |&label: &u32| recurs.iter().all(|found| found[label as usize]);
            let stable = usual.labels.iter().map(|&label| Some(label).filter(is_stable));
            best = self.moved(level, best.overlay(&Labelling::numbered(stable)), score, random);
        }
        best
    }

    fn at(&self, step: i32, random: &mut Random) -> Labelling {
        self.louvain(self.level, self.modularity(step), random)
    }

    fn modularity(&self, step: i32) -> Score {
        let squares: f64 = self.level.masses.iter().map(|mass| mass.squares).sum();
        Score::Modularity(TIE * 2f64.powf(f64::from(step) / 2.0) / (1.0 - squares))
    }

    /// The step nearest to 0 whose neighbours on both sides give the same clusters, and its clusters.
    fn stable_step(
        &self,
        [coarser, usual, finer]: [&Labelling; 3],
        random: &mut Random,
        watch: &mut Watch,
    ) -> Option<(i32, Labelling)> {
        if !watch.goes_on() || self.agree(finer, coarser) {
            return None;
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
        for distance in 1..MOST_STEPS {
            walks.retain(|(_, _, current)| is_plausible(current));
            for (sign, previous, current) in &mut walks {
                let next = self.at(*sign * (distance + 1), random);
                // A run that was cut short says nothing of its resolution.
                if !watch.goes_on() {
                    return None;
                }
                if self.agree(previous, &next) {
                    return Some((*sign * distance, current.clone()));
                }
                *previous = std::mem::replace(current, next);
            }
        }
        None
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
        if self.control.is_over() {
            return blocks;
        }
        let merged = self.louvain(&level.contracted(&blocks), score, random);
        self.moved(level, blocks.then(&merged), score, random)
    }

    fn moved(&self, level: &Level, clusters: Labelling, score: Score, random: &mut Random) -> Labelling {
        if self.control.is_over() {
            return clusters;
        }
        Labelling::numbered(Assignment::new(level, clusters, score).refine(random, self.control).labels)
    }
}
