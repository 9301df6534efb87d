//! Moving nodes between clusters, one at a time.

use rand::seq::SliceRandom;

use super::labelling::Labelling;
use super::level::{Level, Tally, tally};
use super::score::{Mass, Score};
use crate::control::{Control, Random};

const MOST_SWEEPS: usize = 12;
/// Smaller gains are rounding.
const LEAST_GAIN: f64 = 1e-13;

#[derive(Debug, Clone, Copy, Default)]
struct Cluster {
    boundary: f64,
    mass: Mass,
    score: f64,
}

/// A move of one node, and what it changes.
#[derive(Debug, Clone, Copy)]
pub struct Move {
    pub node: usize,
    pub target: usize,
    pub gain: f64,
    source_boundary: f64,
    target_boundary: f64,
}

/// A clustering of a level's nodes, with the sums that price a move.
pub struct Assignment<'a> {
    level: &'a Level<'a>,
    score: Score,
    pub labels: Vec<u32>,
    clusters: Vec<Cluster>,
    /// Each edge's vertices by cluster, in the first `spans[edge]` of the places that its members have.
    tallies: Vec<Tally>,
    spans: Vec<u32>,
    /// Scratch: what each neighbouring cluster's boundary saves by sharing edges with the node.
    savings: Vec<Option<f64>>,
    neighbours: Vec<usize>,
}

impl<'a> Assignment<'a> {
    pub fn new(level: &'a Level, labelling: Labelling, score: Score) -> Self {
        let empty = |mass| Cluster { mass, ..Cluster::default() };
        let mut clusters: Vec<Cluster> = level.masses_of(&labelling).into_iter().map(empty).collect();
        let Labelling { labels, count } = labelling;
        let (mut tallies, mut spans) = (level.members.items().to_vec(), Vec::new());
        for (edge, members) in level.members.iter().enumerate() {
            let found = tally(members, &labels);
            found
                .iter()
                .for_each(|tally| clusters[tally.index as usize].boundary += level.cost(edge, tally.count));
            tallies[level.members.span(edge)][..found.len()].copy_from_slice(&found);
            spans.push(found.len() as u32);
        }
        clusters.iter_mut().for_each(|cluster| cluster.score = score.of(cluster.boundary, cluster.mass));
        Self {
            level,
            score,
            labels,
            clusters,
            tallies,
            spans,
            savings: vec![None; count],
            neighbours: Vec::new(),
        }
    }

    pub fn labelling(&self) -> Labelling {
        Labelling { labels: self.labels.clone(), count: self.clusters.len() }
    }

    pub fn score(&self) -> f64 {
        self.clusters.iter().map(|cluster| cluster.score).sum()
    }

    /// Makes each node's best move while that gains. A sweep visits only the edges that the last one changed.
    pub fn refine(mut self, random: &mut Random, control: &Control) -> Self {
        let level = self.level;
        let mut order: Vec<usize> = (0..level.len()).collect();
        order.shuffle(random);
        let mut changed: Vec<bool> = self.spans.iter().map(|&span| span > 1).collect();
        for _ in 0..MOST_SWEEPS {
            let active = std::mem::replace(&mut changed, vec![false; self.spans.len()]);
            for &node in order.iter().take_while(|_| !control.is_over()) {
                let edges = level.edges_of[node].iter().map(|pin| pin.index as usize);
                if self.may_leave(node)
                    && edges.clone().any(|edge| active[edge])
                    && let Some(best) = self.best_move(node).filter(|best| best.gain > LEAST_GAIN)
                {
                    self.apply(best);
                    edges.for_each(|edge| changed[edge] = true);
                }
            }
            if !changed.contains(&true) {
                break;
            }
        }
        let afresh = || Self::new(level, self.labelling(), self.score).score();
        debug_assert!((self.score() - afresh()).abs() < 1e-6);
        self
    }

    /// Where the number of clusters is given, each keeps a vertex that has weight.
    fn may_leave(&self, node: usize) -> bool {
        matches!(self.score, Score::Modularity(_))
            || self.clusters[self.labels[node] as usize].mass.weighted > self.level.masses[node].weighted
    }

    /// The best move to a cluster that shares an edge with the node.
    pub fn best_move(&mut self, node: usize) -> Option<Move> {
        let (level, source) = (self.level, self.labels[node] as usize);
        let (mut source_boundary, mut alone) = (self.clusters[source].boundary, 0.0);
        let mut save = |cluster: usize, amount: f64| {
            *self.savings[cluster].get_or_insert_with(|| {
                self.neighbours.push(cluster);
                0.0
            }) += amount;
        };
        for pin in &level.edges_of[node] {
            let edge = pin.index as usize;
            let own = level.cost(edge, pin.count);
            alone += own;
            for &Tally { index, count } in
                &self.tallies[level.members.span(edge)][..self.spans[edge] as usize]
            {
                if index as usize == source {
                    source_boundary += level.cost(edge, count - pin.count) - level.cost(edge, count);
                } else {
                    save(index as usize, own + level.cost(edge, count) - level.cost(edge, count + pin.count));
                }
            }
        }

        let (mass, from) = (level.masses[node], self.clusters[source]);
        let leaving = self.score.of(source_boundary, from.mass.with(mass, -1)) - from.score;
        let moves = self.neighbours.drain(..).map(|target| {
            let to = self.clusters[target];
            let target_boundary = to.boundary + alone - self.savings[target].take().unwrap_or(0.0);
            let gain = leaving + self.score.of(target_boundary, to.mass.with(mass, 1)) - to.score;
            Move { node, target, gain, source_boundary, target_boundary }
        });
        moves.max_by(|a, b| a.gain.total_cmp(&b.gain))
    }

    fn apply(&mut self, Move { node, target, source_boundary, target_boundary, .. }: Move) {
        let source = std::mem::replace(&mut self.labels[node], target as u32);
        for (label, boundary, sign) in [(source as usize, source_boundary, -1), (target, target_boundary, 1)]
        {
            let cluster = &mut self.clusters[label];
            cluster.mass = cluster.mass.with(self.level.masses[node], sign);
            (cluster.boundary, cluster.score) = (boundary, self.score.of(boundary, cluster.mass));
        }
        for pin in &self.level.edges_of[node] {
            let edge = pin.index as usize;
            let (tallies, mut span) =
                (&mut self.tallies[self.level.members.span(edge)], self.spans[edge] as usize);
            if let Some(at) = tallies[..span].iter().position(|tally| tally.index == source) {
                tallies[at].count -= pin.count;
                if tallies[at].count == 0 {
                    span -= 1;
                    tallies.swap(at, span);
                }
            }
            match tallies[..span].iter_mut().find(|tally| tally.index as usize == target) {
                Some(tally) => tally.count += pin.count,
                None => {
                    tallies[span] = Tally { index: target as u32, count: pin.count };
                    span += 1;
                }
            }
            self.spans[edge] = span as u32;
        }
    }
}
