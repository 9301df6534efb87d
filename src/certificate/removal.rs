//! The search over sets of a few removed edges. `docs/bound.md` gives the argument.

use rayon::prelude::*;

use crate::control::Control;
use crate::hypergraph::{Cut, Direction, Objective, Problem, mask_of};
use crate::replay::{NONE, Roads, Tree};

/// The weights that further edges may add are checked in this many spans.
const SPANS: usize = 32;
/// Edges that are not tried may cut off this share each way. So the root's strong component stays the
/// heaviest, and the verifier, whose trees differ from ours, meets no set of edges that fails.
const MOST_CUT_OFF: f64 = 0.24;
const ROOT_TRIES: usize = 4;
/// Branches searched at once, between checks of the budget.
const BRANCHES_AT_ONCE: usize = 16;

/// A search for proof that every side scores at least `target`.
pub(super) struct Removal<'a> {
    pub problem: &'a Problem,
    /// One for each direction that differs.
    pub roads: &'a [Roads],
    /// The vertices, best connected first.
    pub hubs: &'a [u32],
    /// Lighter edges are taken to be absent.
    pub threshold: f64,
    pub target: f64,
    pub control: &'a Control,
}

/// What a part of the search found.
pub(super) struct Findings {
    /// The target, or the lowest score that could not be ruled out.
    pub bound: f64,
    pub cut: Option<Cut>,
    /// The passes over the hypergraph that it took.
    pub passes: usize,
}

impl Findings {
    fn absorb(&mut self, other: Findings) {
        if other.bound < self.bound {
            (self.bound, self.cut) = (other.bound, other.cut);
        }
        self.passes += other.passes;
    }
}

/// The state of one branch.
#[derive(Clone)]
struct Branch {
    /// Infinite for an edge that is removed or absent, and otherwise 1.
    lengths: Vec<f32>,
    /// Edges that an earlier branch has dealt with.
    settled: Vec<bool>,
    removed_weight: f64,
    trees: Vec<Tree>,
}

impl Removal<'_> {
    /// The findings, unless they take more than `budget` passes.
    pub fn run(&self, budget: usize) -> Option<Findings> {
        let weights = &self.problem.graph.weights;
        let lengths = weights
            .iter()
            .map(|&weight| if weight >= self.threshold { 1.0 } else { f32::INFINITY })
            .collect();
        let trees = vec![Tree::default(); self.roads.len()];
        let mut root = Branch { lengths, settled: vec![false; weights.len()], removed_weight: 0.0, trees };
        self.explore(&mut root, budget)
    }

    /// The removed weight from which any cut meets the target.
    fn enough(&self) -> f64 {
        self.target * self.problem.objective.demand(0.5, 0.5) * (1.0 - 1e-12)
    }

    /// Covers the sides that cut all of the branch's removed edges and none of its settled ones.
    fn explore(&self, branch: &mut Branch, budget: usize) -> Option<Findings> {
        let (mut findings, cut_off) = self.survey(branch, branch.removed_weight);
        if findings.bound < self.target && cut_off >= 0.5 {
            // Any side that cuts these edges is already at this bound.
            return Some(findings);
        }
        let weights = &self.problem.graph.weights;
        let is_last =
            |edge: &u32| branch.removed_weight + weights[*edge as usize] + self.threshold >= self.enough();
        let (last, deeper): (Vec<u32>, Vec<u32>) =
            self.suspects(branch, cut_off).into_iter().partition(is_last);
        self.clear(branch, &last, &mut findings, budget)?;
        let before = branch.settled.clone();
        for edges in deeper.chunks(BRANCHES_AT_ONCE) {
            // An even share of the budget, with room for branches to differ, gives up on hopeless searches early.
            let allowance =
                (budget.checked_sub(findings.passes)?).min(budget.saturating_mul(8) / deeper.len());
            let shared = &*branch;
            let explore_without = |(rank, &edge): (usize, &u32)| {
                let mut child = shared.clone();
                edges[..rank].iter().for_each(|&earlier| child.settled[earlier as usize] = true);
                child.lengths[edge as usize] = f32::INFINITY;
                child.removed_weight += weights[edge as usize];
                self.explore(&mut child, allowance)
            };
            let children: Option<Vec<Findings>> = edges.par_iter().enumerate().map(explore_without).collect();
            children?.into_iter().for_each(|child| findings.absorb(child));
            edges.iter().for_each(|&edge| branch.settled[edge as usize] = true);
        }
        branch.settled = before;
        Some(findings)
    }

    /// Covers cuts of the removed edges and any one of `edges`. Most are harmless even all together.
    fn clear(
        &self,
        branch: &mut Branch,
        edges: &[u32],
        findings: &mut Findings,
        budget: usize,
    ) -> Option<()> {
        if edges.is_empty() {
            return Some(());
        }
        if findings.passes > budget || self.control.is_over() {
            return None;
        }
        let lightest =
            edges.iter().map(|&edge| self.problem.graph.weights[edge as usize]).fold(f64::INFINITY, f64::min);
        edges.iter().for_each(|&edge| branch.lengths[edge as usize] = f32::INFINITY);
        let (together, _) = self.survey(branch, branch.removed_weight + lightest);
        edges.iter().for_each(|&edge| branch.lengths[edge as usize] = 1.0);
        if together.bound >= self.target || edges.len() == 1 {
            findings.absorb(together);
            return Some(());
        }
        findings.passes += together.passes;
        let (first, second) = edges.split_at(edges.len() / 2);
        self.clear(branch, first, findings, budget)?;
        self.clear(branch, second, findings, budget)
    }

    /// Bounds the sides that cut only removed edges, if they weigh `weight`, and returns the share cut off.
    ///
    /// It grows the branch's trees from a root whose strong component holds most of the weight. Where it
    /// finds no such root, it takes half to be cut off.
    fn survey(&self, branch: &mut Branch, weight: f64) -> (Findings, f64) {
        let (problem, count) = (self.problem, self.problem.vertex_count());
        let (mut tried, mut passes) = (vec![false; count], 0);
        let mut worst = (0.5, None);
        for _ in 0..ROOT_TRIES {
            let Some(&root) = self.hubs.iter().find(|&&hub| !tried[hub as usize]) else { break };
            self.roads
                .par_iter()
                .zip(&mut branch.trees)
                .for_each(|(roads, tree)| roads.grow(root, &branch.lengths, tree));
            passes += self.roads.len();
            let reached: Vec<Vec<bool>> =
                branch.trees.iter().map(|tree| mask_of(count, &tree.order)).collect();
            let component: Vec<bool> =
                (0..count).map(|vertex| reached.iter().all(|mask| mask[vertex])).collect();
            let missed: Vec<f64> = reached.iter().map(|mask| problem.split(mask).1).collect();
            let way = crate::hypergraph::position_of_max(&missed);
            if problem.split(&component).0 > 0.5 + 1e-9 {
                worst = (missed[way], Some(way));
                break;
            }
            // The heavy component is in no set that is closed and light.
            let hopeless = if missed[way] >= 0.5 { &reached[way] } else { &component };
            tried.iter_mut().zip(hopeless).for_each(|(tried, hopeless)| *tried |= hopeless);
        }
        let (cut_off, way) = worst;
        let bound = if cut_off > 0.0 {
            weight / problem.objective.demand(cut_off, 1.0 - cut_off)
        } else {
            f64::INFINITY
        };
        let side = |way: usize| {
            let forward = problem.graph.directions()[way] == Direction::Forward;
            mask_of(count, &branch.trees[way].order).into_iter().map(|reached| reached == forward).collect()
        };
        let fails = bound < self.target * (1.0 - 1e-12);
        let cut = way.filter(|_| fails).map(|way| problem.cut(side(way)));
        (Findings { bound: if fails { bound } else { self.target }, cut, passes }, cut_off)
    }

    /// The edges that carry too much of the branch's trees to be ruled out unseen.
    fn suspects(&self, branch: &Branch, cut_off: f64) -> Vec<u32> {
        let (weights, room) = (&self.problem.graph.weights, self.enough() - branch.removed_weight);
        // The most that further edges may cut off for each unit of their weight.
        let extra = |span: usize| self.threshold + (room - self.threshold) * span as f64 / SPANS as f64;
        let harmless = |weight: f64| {
            let demand = (branch.removed_weight + weight) / self.target;
            let sparse = self.problem.objective == Objective::Sparsity;
            MOST_CUT_OFF.min(if sparse { 0.5 - (0.25 - demand).max(0.0).sqrt() } else { demand })
        };
        let rate = (0..SPANS)
            .map(|span| (harmless(extra(span)) - cut_off) / extra(span + 1))
            .fold(f64::INFINITY, f64::min);
        let mut suspects = Vec::new();
        for tree in &branch.trees {
            let (mut below, mut carried) = (self.problem.shares.clone(), vec![0.0; weights.len()]);
            tree.accumulate(&mut below);
            let links =
                tree.order.iter().map(|&vertex| (tree.link[vertex as usize].edge, below[vertex as usize]));
            links.filter(|&(edge, _)| edge != NONE).for_each(|(edge, share)| carried[edge as usize] += share);
            let suspect = |&edge: &usize| {
                carried[edge] > rate.max(0.0) * weights[edge] && weights[edge] < room && !branch.settled[edge]
            };
            suspects.extend((0..weights.len()).filter(suspect).map(|edge| edge as u32));
        }
        suspects.sort_unstable();
        suspects.dedup();
        suspects
    }
}
