//! Routing between hubs and all vertices, with hubs drawn where they gain most for their cost.

use rand::RngExt;
use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::{Offer, Prices, RoutingOracle};
use crate::certificate::Route;
use crate::control::{Control, Random};
use crate::hypergraph::{Direction, Objective, Problem, is_undirected, order_by};
use crate::linalg::dot;
use crate::replay::{Router, Tree, TreePlan};
use crate::sdp::GOLDEN;

/// A round has the hubs that so many visits to pins pay for. It gets more, up to `USEFUL_HUBS`, if they
/// come within `MOST_VISITS`.
const USUAL_VISITS: usize = 1_000_000;
const MOST_VISITS: usize = 100_000_000;
const USEFUL_HUBS: usize = 72;
/// A hub may move along the tour by the gap between hubs, over this.
const LEEWAY: usize = 24;
/// The hubs' distribution is learnt for sparsity once a round has a hub for every so many vertices.
const VERTICES_PER_HUB: usize = 4;
const HUBS_PER_PROBE: usize = 8;
/// Within a plan, lengths grow at this share of the rate at which multipliers do.
const CAUTION: f64 = 0.7;

/// Offers one plan of shortest-path trees a round.
pub struct TreeOracle<'a> {
    problem: &'a Problem,
    router: Router,
    /// The weighted vertices, with those near each other together.
    tour: Vec<u32>,
    /// By vertex: the share of the trees that it should be the hub of.
    probability: Vec<f64>,
    offset: f64,
    /// Hubs that the rounds so far have earned but not used.
    credit: f64,
}

impl<'a> TreeOracle<'a> {
    /// Prepares for a problem whose weighted vertices are strongly connected.
    pub fn new(problem: &'a Problem) -> Self {
        let router = Router::new(&problem.graph, &problem.shares);
        let tour = tour(problem, &router);
        Self { problem, router, tour, probability: problem.shares.clone(), offset: 0.5, credit: 0.0 }
    }

    /// The hubs for a round in which trees give all of the bound.
    fn full_count(&self) -> usize {
        let cost = self.problem.graph.size() * self.problem.graph.directions().len();
        let affordable = (USUAL_VISITS / cost).max(USEFUL_HUBS).min((MOST_VISITS / cost).max(4));
        affordable.min(self.tour.len())
    }

    /// About `count` hubs, evenly spaced along the tour by probability, with amounts that stand for the rest.
    fn draw(&mut self, count: usize, prices: &Prices, random: &mut Random) -> (Vec<u32>, Vec<f64>) {
        // Vertices of more probability than `gap` are always drawn.
        let mut gap = if count < self.tour.len() { 1.0 / count as f64 } else { f64::MIN_POSITIVE };
        for _ in 0..3 {
            let chances: f64 = self.probability.iter().map(|probability| (probability / gap).min(1.0)).sum();
            gap *= (chances / count as f64).min(1.0);
        }
        self.offset = (self.offset + GOLDEN).fract();
        let (mut position, mut drawn) = (self.offset, Vec::new());
        let reach = self.tour.len() / (count * LEEWAY);
        for (place, &vertex) in self.tour.iter().enumerate() {
            let probability = self.probability[vertex as usize];
            position += (probability / gap).min(1.0);
            if position >= 1.0 {
                position -= 1.0;
                // A hub's own edges carry all of its trees, so a light one hands over to a roomier neighbour.
                let near = &self.tour[place.saturating_sub(reach)..self.tour.len().min(place + reach + 1)];
                let roomiest =
                    near.iter().max_by(|&&a, &&b| self.room(a, prices).total_cmp(&self.room(b, prices)));
                let vertex = roomiest.filter(|_| probability < gap / 2.0).copied().unwrap_or(vertex);
                // A heavy hub goes in several trees, which can then take different ways.
                let copies = (probability * count as f64 / 2.0).ceil().max(1.0);
                drawn.extend(std::iter::repeat_n((vertex, probability.max(gap) / copies), copies as usize));
            }
        }
        drawn.shuffle(random);
        drawn.into_iter().unzip()
    }

    /// The free capacity at a vertex, in the direction that has less.
    fn room(&self, vertex: u32, prices: &Prices) -> f64 {
        let graph = &self.problem.graph;
        let free = |&direction: &Direction| -> f64 {
            let edges = graph.edges_of[vertex as usize].iter().filter(|edge| edge.enters(direction));
            edges.map(|edge| prices.capacities[edge.index()] * (1.0 - prices.congestion[edge.index()])).sum()
        };
        graph.directions().iter().map(free).fold(f64::INFINITY, f64::min)
    }

    /// By vertex: about what a unit amount of trees from it costs, from its distances to a few probes.
    fn costs(&self, lengths: &[f32], probes: usize, random: &mut Random) -> Vec<f64> {
        let (shares, directions) = (&self.problem.shares, self.problem.graph.directions());
        let (mut position, mut roots) = (random.random::<f64>(), Vec::new());
        for &vertex in &self.tour {
            position += shares[vertex as usize] * probes as f64;
            while position >= 1.0 {
                position -= 1.0;
                roots.extend(directions.iter().map(|&direction| (vertex, direction)));
            }
        }
        let distances = |&(root, direction): &(u32, Direction)| {
            let mut tree = Tree::default();
            self.router.roads(direction).grow(root, lengths, &mut tree);
            tree.distance
        };
        let mut costs = vec![0.0; shares.len()];
        for distances in roots.par_iter().map(distances).collect::<Vec<_>>() {
            self.tour
                .iter()
                .for_each(|&v| costs[v as usize] += f64::from(distances[v as usize]) / probes as f64);
        }
        costs
    }

    fn learn(&mut self, prices: &Prices, costs: &[f64]) {
        // A probe is at no distance from itself, which would make it look cheaper than it is.
        let (mean_cost, mean_gain) =
            (dot(costs, &self.probability), dot(prices.hub_gains, &self.probability));
        for &vertex in &self.tour {
            let vertex = vertex as usize;
            let merit = (prices.hub_gains[vertex] / mean_gain) / (costs[vertex] / mean_cost).max(0.5);
            let (probability, share) = (
                self.probability[vertex] * merit.clamp(0.1, 10.0).powf(prices.step),
                self.problem.shares[vertex],
            );
            self.probability[vertex] = probability.max(1e-3 * share);
        }
        let total: f64 = self.probability.iter().sum();
        self.probability.iter_mut().for_each(|probability| *probability /= total);
    }
}

impl RoutingOracle for TreeOracle<'_> {
    fn offer(&mut self, prices: &Prices, random: &mut Random, control: &Control) -> Offer {
        self.credit += (2.0 * prices.routed_share).clamp(0.1, 1.0);
        if self.credit < 1.0 {
            return Offer::default();
        }
        self.credit -= 1.0;
        let (graph, count) = (&self.problem.graph, self.full_count());
        // In a directed hypergraph, an undirected edge often serves both directions with one load.
        let length = |(pins, length): (_, &f64)| {
            if graph.directed && is_undirected(pins) { length / 2.0 } else { *length }
        };
        let lengths: Vec<f32> = graph
            .members
            .iter()
            .zip(prices.lengths)
            .map(|edge| (length(edge) as f32).clamp(1e-20, 1e20))
            .collect();
        // With few hubs a round, their even spacing does more for sparsity than noisy preferences can.
        if self.problem.objective == Objective::Expansion || count * VERTICES_PER_HUB >= self.tour.len() {
            let costs = self.costs(&lengths, (count / HUBS_PER_PROBE).max(4), random);
            self.learn(prices, &costs);
        }
        let (hubs, amounts) = self.draw(count, prices, random);
        let gain: f64 =
            hubs.iter().zip(&amounts).map(|(&hub, amount)| amount * prices.hub_gains[hub as usize]).sum();
        // Capacities are the weights in another unit, apart from the few that were capped.
        let unit = graph
            .weights
            .iter()
            .zip(prices.capacities)
            .filter(|&(_, &c)| c > 0.0)
            .map(|(w, c)| w / c)
            .fold(f64::INFINITY, f64::min);
        let rate = CAUTION * prices.stiffness * prices.allotment / gain * unit;
        let lengths = lengths.iter().map(|length| (length.to_bits() >> 16) as u16).collect();
        self.router.start(TreePlan { lengths, rate, hubs, amounts });
        while self.router.advance() {
            if control.is_over() {
                return Offer::default();
            }
        }
        let (plan, loads) = self.router.finish();
        Offer { route: Some((Route::Trees(plan), loads)), sides: Vec::new() }
    }
}

/// The weighted vertices in the depth-first order of a shortest-path tree.
fn tour(problem: &Problem, router: &Router) -> Vec<u32> {
    let (mut tree, count) = (Tree::default(), problem.vertex_count());
    router.roads(Direction::Forward).grow(
        problem.heaviest_vertex() as u32,
        &vec![1.0; problem.graph.edge_count()],
        &mut tree,
    );
    let mut sizes = vec![1.0; count];
    tree.accumulate(&mut sizes);
    let (mut place, mut next) = (vec![0.0; count], vec![1.0; count]);
    for vertex in tree.order[1..].iter().map(|&vertex| vertex as usize) {
        let parent = tree.link[vertex].parent as usize;
        place[vertex] = next[parent];
        next[parent] += sizes[vertex];
        next[vertex] = place[vertex] + 1.0;
    }
    order_by(place).into_iter().filter(|&vertex| problem.shares[vertex as usize] > 0.0).collect()
}
