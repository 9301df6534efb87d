//! Routing between hubs and all vertices along shortest-path trees, from a plan that replays them.
//!
//! A certificate stores the plan and not the trees, so this file uses only exactly rounded arithmetic.

use rayon::prelude::*;

use super::length_of;
use crate::error::{Error, Result};
use crate::hypergraph::{Adjacency, Hypergraph, Incidence, NONE, Tree};

/// Trees grown at once, under the same lengths.
const TREES_AT_ONCE: usize = 4;
/// How sharply a vertex prefers the direction in which a hub is unusually near.
const PREFERENCE: f64 = 4.0;
/// How strongly a vertex leans back from the direction that it has used more.
const FEEDBACK: f64 = 0.25;
const BISECTIONS: usize = 7;

/// What fixes a sequence of trees.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct TreePlan {
    /// The first lengths, as the upper halves of `f32` values.
    pub lengths: Vec<u16>,
    /// After each tree, an edge's length grows by about `exp(rate * load / weight)`.
    pub rate: f64,
    pub hubs: Vec<u32>,
    /// A hub of amount `y` exchanges `y * share` with each vertex.
    pub amounts: Vec<f64>,
}

impl TreePlan {
    /// Refuses a plan that cannot be followed on this hypergraph.
    pub fn check(&self, hypergraph: &Hypergraph) -> Result<()> {
        let fits = self.lengths.len() == hypergraph.edge_count()
            && self.lengths.iter().all(|&bits| length_of(bits).is_normal() && length_of(bits) > 0.0)
            && (0.0..f64::INFINITY).contains(&self.rate)
            && self.hubs.len() == self.amounts.len()
            && self.hubs.iter().all(|&hub| (hub as usize) < hypergraph.vertex_count())
            && self.amounts.iter().all(|&amount| amount > 0.0 && amount.is_finite());
        if fits { Ok(()) } else { Err(Error::Invalid("a plan of trees does not fit the hypergraph".into())) }
    }
}

/// A flow as hops, each given by its positions among all the tails' members and all the heads'.
#[derive(Debug, Clone, Default)]
pub struct Hops {
    pub tail_pins: Vec<i64>,
    pub head_pins: Vec<i64>,
    pub amounts: Vec<f64>,
}

impl Hops {
    pub fn push(&mut self, hypergraph: &Hypergraph, edge: u32, (from, to): (u32, u32), amount: f64) {
        let (tail, head) = hypergraph.pins_of(edge, (from, to));
        self.tail_pins.push(tail as i64);
        self.head_pins.push(head as i64);
        self.amounts.push(amount);
    }
}

/// A tree, and what the link above each vertex carries.
#[derive(Debug, Clone, Default)]
pub struct LoadedTree {
    pub tree: Tree,
    pub carried: Vec<f64>,
}

/// One hub's flows. On an undirected hypergraph they are the same tree.
#[derive(Debug, Clone, Copy)]
pub struct HubFlow<'a> {
    pub outward: &'a LoadedTree,
    pub inward: &'a LoadedTree,
}

impl HubFlow<'_> {
    /// The vertices that both trees link to a parent.
    fn linked(&self) -> impl Iterator<Item = usize> {
        let links =
            self.outward.tree.link.iter().zip(&self.inward.tree.link).take(self.outward.carried.len());
        links
            .enumerate()
            .filter(|(_, (out, back))| out.edge != NONE && back.edge != NONE)
            .map(|(vertex, _)| vertex)
    }

    /// The outward and the inward flow, each with one hop a vertex, in the same order.
    pub fn hops(&self, hypergraph: &Hypergraph) -> [Hops; 2] {
        [(self.outward, true), (self.inward, false)].map(|(way, outward)| {
            let mut hops = Hops::default();
            for vertex in self.linked() {
                let link = way.tree.link[vertex];
                let (from, to) =
                    if outward { (link.parent, vertex as u32) } else { (vertex as u32, link.parent) };
                hops.push(hypergraph, link.edge, (from, to), way.carried[vertex]);
            }
            hops
        })
    }

    /// Calls `load(edge, amount)` for every link. Opposite hops through one edge count once.
    fn for_each_load(&self, mut load: impl FnMut(usize, f64)) {
        for vertex in self.linked() {
            let (out, back) = (self.outward.tree.link[vertex], self.inward.tree.link[vertex]);
            let (sent, returned) = (self.outward.carried[vertex], self.inward.carried[vertex]);
            if out == back {
                load(out.edge as usize, sent.max(returned));
            } else {
                load(out.edge as usize, sent);
                load(back.edge as usize, returned);
            }
        }
    }
}

/// Follows plans on one hypergraph.
#[derive(Debug, Clone)]
pub struct Router {
    /// One for each direction that differs.
    adjacency: Vec<Adjacency>,
    shares: Vec<f64>,
    weights: Vec<f64>,
    trees: Vec<LoadedTree>,
    plan: TreePlan,
    /// The hubs of the current batch.
    batch: std::ops::Range<usize>,
    /// By edge: the length, how fast it grows with load, and the load so far.
    lengths: Vec<f32>,
    rates: Vec<f64>,
    split: Split,
}

impl Router {
    /// Prepares for a hypergraph whose weighted vertices are strongly connected.
    pub fn new(graph: &Incidence, shares: &[f64]) -> Self {
        Self {
            adjacency: graph.directions().iter().map(|&direction| Adjacency::new(graph, direction)).collect(),
            shares: shares.to_vec(),
            weights: graph.weights.clone(),
            trees: vec![LoadedTree::default(); TREES_AT_ONCE],
            plan: TreePlan::default(),
            batch: 0..0,
            lengths: Vec::new(),
            rates: Vec::new(),
            split: Split::default(),
        }
    }

    /// Begins a plan that passes [`TreePlan::check`].
    pub fn start(&mut self, plan: TreePlan) {
        self.lengths = plan.lengths.iter().copied().map(length_of).collect();
        self.rates = self.weights.iter().map(|weight| plan.rate / weight).collect();
        self.split = Split::new(if self.adjacency.len() == 2 { self.shares.len() } else { 0 });
        self.plan = plan;
        self.batch = 0..0;
    }

    /// Routes the next few hubs, and says whether any were left.
    pub fn advance(&mut self) -> bool {
        let ways = self.adjacency.len();
        self.batch = self.batch.end..self.plan.hubs.len().min(self.batch.end + TREES_AT_ONCE / ways);
        let (first, trees) = (self.batch.start, &mut self.trees[..self.batch.len() * ways]);
        trees.par_iter_mut().enumerate().for_each(|(slot, loaded)| {
            let turn = first + slot / ways;
            self.adjacency[slot % ways].grow(self.plan.hubs[turn], &self.lengths, &mut loaded.tree);
            loaded.carried.clear();
            loaded.carried.extend(self.shares.iter().map(|share| share * self.plan.amounts[turn]));
            if ways == 1 {
                loaded.tree.accumulate(&mut loaded.carried);
            }
        });
        if ways == 2 {
            for (turn, pair) in self.batch.clone().zip(trees.chunks_mut(2)) {
                self.split.choose(&self.shares, &self.plan.amounts, turn, pair);
            }
            trees.par_iter_mut().for_each(|loaded| loaded.tree.accumulate(&mut loaded.carried));
        }
        let mut lengths = std::mem::take(&mut self.lengths);
        let mut lengthen = |edge: usize, load: f64| {
            let root = 1.0 + 0.5 * (self.rates[edge] * load).min(8.0) as f32;
            lengths[edge] = (lengths[edge] * root * root).min(1e25);
        };
        self.flows().for_each(|flow| flow.for_each_load(&mut lengthen));
        self.lengths = lengths;
        !self.batch.is_empty()
    }

    /// The flows of the hubs that [`Self::advance`] last routed.
    pub fn flows(&self) -> impl Iterator<Item = HubFlow<'_>> {
        self.trees
            .chunks(self.adjacency.len())
            .take(self.batch.len())
            .map(|trees| HubFlow { outward: &trees[0], inward: &trees[trees.len() - 1] })
    }
}

/// Shares each exchange between its two directions.
///
/// Only their sum counts toward the bound, as long as every vertex ends up sending what it receives. So
/// each may favour the cheaper direction, which halves the load on a long directed cycle.
#[derive(Debug, Clone, Default)]
struct Split {
    /// By vertex: the mean so far of how much longer the way to a hub is than the way from it.
    usual_gap: Vec<f64>,
    /// The amounts so far, each times the vertex's tilt toward the outward direction.
    lead: Vec<f64>,
    /// The tilt that the vertex would like, and the least and most that it can still make up for.
    wishes: Vec<[f64; 3]>,
}

impl Split {
    fn new(count: usize) -> Self {
        Self { usual_gap: vec![0.0; count], lead: vec![0.0; count], wishes: vec![[0.0; 3]; count] }
    }

    /// Tilts what the outward and the inward tree of the hub at `turn` deliver to each vertex.
    fn choose(&mut self, shares: &[f64], amounts: &[f64], turn: usize, trees: &mut [LoadedTree]) {
        let [outward, inward] = trees else { return };
        let (amount, later) = (amounts[turn], amounts[turn + 1..].iter().sum::<f64>());
        let feedback = FEEDBACK * amounts.len() as f64 / amounts.iter().sum::<f64>();
        let distances = |v: usize| (f64::from(outward.tree.distance[v]), f64::from(inward.tree.distance[v]));
        let weighted = || (0..shares.len()).filter(|&vertex| shares[vertex] > 0.0);
        let round_trip: f64 = weighted().map(|v| shares[v] * (distances(v).0 + distances(v).1)).sum();
        let (per_trip, per_amount, newest) = (round_trip.recip(), amount.recip(), 1.0 / (turn + 1) as f64);
        let mut reach: f64 = 0.0;
        for vertex in weighted() {
            let gap = (distances(vertex).1 - distances(vertex).0) * per_trip;
            self.usual_gap[vertex] += (gap - self.usual_gap[vertex]) * newest;
            let lead = self.lead[vertex];
            let wish = (PREFERENCE * (gap - self.usual_gap[vertex]) - feedback * lead).clamp(-8.0, 8.0);
            let limit = |room: f64| ((room - lead) * per_amount).clamp(-1.0, 1.0);
            self.wishes[vertex] = [wish, limit(-later), limit(later)];
            reach = reach.max(wish.abs());
        }

        // The hub must be balanced too, so the wishes are shifted until the tilts cancel.
        let tilt = |&[wish, least, most]: &[f64; 3], shift: f64| {
            let raised = if wish - shift > least { wish - shift } else { least };
            if raised < most { raised } else { most }
        };
        let net = |shift: f64| {
            // Separate sums do not wait for each other.
            let mut sums = [0.0; 4];
            for (wishes, shares) in self.wishes.chunks(4).zip(shares.chunks(4)) {
                for ((sum, wish), share) in sums.iter_mut().zip(wishes).zip(shares) {
                    *sum += share * tilt(wish, shift);
                }
            }
            sums.iter().sum::<f64>()
        };
        let (mut low, mut high) = (-reach - 1.0, reach + 1.0);
        for _ in 0..BISECTIONS {
            let middle = 0.5 * (low + high);
            *(if net(middle) > 0.0 { &mut low } else { &mut high }) = middle;
        }
        let (above, below) = (net(low), net(high));
        let blend = if above > below { (above / (above - below)).clamp(0.0, 1.0) } else { 0.0 };
        for (vertex, wish) in self.wishes.iter().enumerate() {
            let tilt = ((1.0 - blend) * tilt(wish, low) + blend * tilt(wish, high)).clamp(-1.0, 1.0);
            self.lead[vertex] += amount * tilt;
            outward.carried[vertex] *= 1.0 + tilt;
            inward.carried[vertex] *= 1.0 - tilt;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hypergraph::testing::{VERTICES, all_sides, random_hypergraph};

    #[test]
    fn the_load_of_trees_on_every_cut_covers_the_demand_across_it() {
        for hypergraph in (0..12).map(|seed| random_hypergraph(seed, true)) {
            let share = 1.0 / VERTICES as f64;
            let mut router = Router::new(&Incidence::from(&hypergraph), &[share; VERTICES]);
            let (hubs, amounts) = (vec![0, 4, 7, 4, 2], vec![1.0, 0.5, 2.0, 1.0, 0.25]);
            let plan = TreePlan { lengths: vec![0x3f80; hypergraph.edge_count()], rate: 1.0, hubs, amounts };
            let mut loads = vec![0.0; hypergraph.edge_count()];
            router.start(plan.clone());
            while router.advance() {
                router.flows().for_each(|flow| flow.for_each_load(&mut |edge, load| loads[edge] += load));
            }
            for side in all_sides() {
                let across = |hub: u32| {
                    side.iter().filter(|&&inside| inside != side[hub as usize]).count() as f64 * share
                };
                let demand: f64 =
                    plan.hubs.iter().zip(&plan.amounts).map(|(&hub, amount)| amount * across(hub)).sum();
                assert!(hypergraph.cut_edges(&side).map(|edge| loads[edge]).sum::<f64>() >= demand - 1e-9);
            }
        }
    }
}
