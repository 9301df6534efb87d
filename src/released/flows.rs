//! Balanced two-way flows between the ends of a random projection: the paper's Case 2, tuned.

use super::{Offer, Prices, RoutingOracle};
use crate::certificate::Route;
use crate::control::{Control, Random};
use crate::flow::{Network, Path, Paths};
use crate::hypergraph::Problem;
use crate::linalg::dot;

/// Capacities shrink by the exponential of this times their congestion.
const AVOIDANCE: f64 = 3.0;
/// Each minimum cut lowers the supply to what that cut lets through.
const MAX_TRIES: usize = 8;
/// One-way flows whose paths have more hops than this for each pin make the certificate too large.
const MAX_HOPS_PER_PIN: usize = 4;
/// Where two-way paths are longer than this, as in meshes, they only crowd out trees.
const MAX_MEAN_HOPS: usize = 60;
/// A two-way flow keeps one path for so many pins, and at least the second number.
const PINS_PER_PATH: usize = 15;
const LEAST_PATHS: usize = 500;
/// It chooses them from this many times as many.
const CHOICE: usize = 3;
/// A flow pays if it gains this many times its cost, and this share of the best cut's value.
const LEAST_RETURN: f64 = 1.05;
const LEAST_GAIN: f64 = 0.002;
/// The first embeddings are too rough to route by.
const FIRST_REST: usize = 2;
/// A flow costs more than linear time, so even one that pays earns a round of rest for so many pins.
const PINS_PER_REST: usize = 200_000;

/// Offers maximum flows while they pay, and ever more rarely when they do not.
pub struct FlowOracle<'a> {
    problem: &'a Problem,
    network: Network,
    /// Rounds to sit out now, and after the next failure.
    resting: usize,
    next_rest: usize,
}

impl<'a> FlowOracle<'a> {
    /// Builds the flow network.
    pub fn new(problem: &'a Problem) -> Self {
        Self { problem, network: Network::new(&problem.graph), resting: FIRST_REST, next_rest: 1 }
    }

    fn most_paths(&self) -> usize {
        (self.problem.graph.size() / PINS_PER_PATH).max(LEAST_PATHS)
    }

    /// Each two-way path is balanced on its own, so only those that pay best need be kept.
    fn most_profitable(&self, paths: &Paths, prices: &Prices) -> Paths {
        let profit = |path: &Path| {
            let cost: f64 = path.edges.iter().map(|&edge| prices.lengths[edge as usize]).sum();
            path.amount * (prices.embedding.distance(path.ends().0, path.ends().1) - cost)
        };
        let mut paying: Vec<(f64, Path)> =
            paths.iter().map(|path| (profit(&path), path)).filter(|&(profit, _)| profit > 0.0).collect();
        paying.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut kept = Paths::default();
        paying.into_iter().take(self.most_paths()).for_each(|(_, path)| kept.push(path));
        kept
    }

    /// Routes the largest multiple of `supply` that fits, and in a directed hypergraph its opposite too.
    fn route(
        &mut self,
        mut supply: Vec<f64>,
        capacities: &[f64],
        sides: &mut Vec<Vec<bool>>,
        control: &Control,
    ) -> Option<Paths> {
        let graph = &self.problem.graph;
        // One-way paths are balanced only all together.
        let (most_paths, most_hops) = match graph.directed {
            true => (usize::MAX, MAX_HOPS_PER_PIN * graph.size()),
            false => (CHOICE * self.most_paths(), CHOICE * self.most_paths() * MAX_MEAN_HOPS),
        };
        let is_too_long = |paths: &Paths| paths.edges.items().len() > most_hops;
        for _ in (0..MAX_TRIES).take_while(|_| !control.is_over()) {
            let (mut paths, mut fit) = (Paths::default(), 1.0);
            for _ in graph.directions() {
                let offered: f64 = supply.iter().map(|amount| amount.max(0.0)).sum();
                let stuck = offered - self.network.route(capacities, &supply, control);
                if stuck > 1e-12 * offered {
                    let side = self.network.largest_source_side();
                    let behind: f64 = supply
                        .iter()
                        .zip(&side)
                        .filter(|&(_, &inside)| inside)
                        .map(|(amount, _)| amount)
                        .sum();
                    fit = 0.98 * (1.0 - stuck / behind);
                    *sides = vec![side];
                    break;
                }
                self.network.decompose(capacities, &supply, |path| {
                    paths.push(path);
                    paths.amounts.len() < most_paths && !is_too_long(&paths) && !control.is_over()
                });
                if is_too_long(&paths) || control.is_over() {
                    return None;
                }
                supply.iter_mut().for_each(|amount| *amount = -*amount);
            }
            if fit == 1.0 {
                return Some(paths);
            }
            supply.iter_mut().for_each(|amount| *amount *= fit.clamp(1e-6, 0.98));
        }
        None
    }
}

impl RoutingOracle for FlowOracle<'_> {
    fn offer(&mut self, prices: &Prices, random: &mut Random, control: &Control) -> Offer {
        if self.resting > 0 {
            self.resting -= 1;
            return Offer::default();
        }
        let (graph, shares) = (&self.problem.graph, &self.problem.shares);
        let projection = prices.embedding.project(random);
        let mean = dot(&projection, shares);
        // Too much to fit, as a rule: the first minimum cut then says how much does.
        let furthest = projection.iter().map(|x| (x - mean).abs()).fold(0.0, f64::max);
        let scale = 4.0 * furthest.recip().max(1e-3);
        let supply = projection.iter().zip(shares).map(|(x, share)| share * (x - mean) * scale).collect();
        let capacities: Vec<f64> = prices
            .capacities
            .iter()
            .zip(prices.congestion)
            .map(|(c, used)| c * (-AVOIDANCE * used).exp())
            .collect();
        let mut offer = Offer::default();
        if let Some(mut paths) = self.route(supply, &capacities, &mut offer.sides, control) {
            if !graph.directed {
                paths = self.most_profitable(&paths, prices);
            }
            let loads = paths.loads(graph.edge_count());
            let route = if graph.directed { Route::OneWay(paths) } else { Route::TwoWay(paths) };
            let (gain, cost) = (prices.gain(&route), dot(&loads, prices.lengths));
            if gain > LEAST_RETURN * cost && gain > LEAST_GAIN {
                offer.route = Some((route, loads));
            }
        }
        (self.resting, self.next_rest) = if offer.route.is_some() {
            (graph.size() / PINS_PER_REST, 1)
        } else {
            (self.next_rest, 2 * self.next_rest)
        };
        offer
    }
}
