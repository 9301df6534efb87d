//! Balanced two-way flows between the ends of a random projection: the paper's Case 2, tuned.

use crate::certificate::{Route, dot};
use crate::control::{Control, Random};
use crate::flow::{Network, Path, Paths};
use crate::hypergraph::{Problem, order_by};
use crate::sdp::{Offer, Prices, RoutingOracle, knob};

/// Capacities shrink by the exponential of this times their congestion.
const AVOIDANCE: f64 = 3.0;
/// Each minimum cut lowers the supply to what that cut lets through.
const MAX_TRIES: usize = 8;
/// Flows whose paths have more hops than this for each pin make the certificate too large.
const MAX_HOPS_PER_PIN: usize = 4;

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
        Self {
            problem,
            network: Network::new(&problem.graph),
            resting: knob("FREST", 2.0) as usize,
            next_rest: 1,
        }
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
                self.network.decompose(capacities, &supply, |path| paths.push(path));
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
        let mut supply: Vec<f64> =
            projection.iter().zip(shares).map(|(x, share)| share * (x - mean)).collect();
        // Start from the supply that the best cut would just let through, were it where the demand is.
        let order = order_by(projection.iter().map(|x| -(x - mean).abs()));
        let scale = (projection[order[0] as usize] - mean).abs().recip().max(1e-3) * 4.0;
        supply.iter_mut().for_each(|amount| *amount *= scale);
        let capacities: Vec<f64> = prices
            .capacities
            .iter()
            .zip(prices.congestion)
            .map(|(c, used)| c * (-AVOIDANCE * used).exp())
            .collect();
        let mut offer = Offer::default();
        if let Some(mut paths) = self.route(supply, &capacities, &mut offer.sides, control) {
            let cost =
                |path: &Path| path.edges.iter().map(|&edge| prices.lengths[edge as usize]).sum::<f64>();
            if !graph.directed {
                // Each two-way path is balanced on its own, so only those that pay are kept.
                let all = std::mem::take(&mut paths);
                let all: Vec<Path> = all.iter().collect();
                let profits: Vec<f64> = all
                    .iter()
                    .map(|path| {
                        path.amount * (prices.embedding.distance(path.ends().0, path.ends().1) - cost(path))
                    })
                    .collect();
                let best = order_by(profits.iter().map(|profit| -profit))
                    .into_iter()
                    .take((graph.size() / knob("FPATHS", 40.0) as usize).max(500));
                best.filter(|&index| profits[index as usize] > 0.0)
                    .for_each(|index| paths.push(all[index as usize]));
            }
            let (loads, hops) = (paths.loads(graph.edge_count()), paths.edges.items().len());
            let route = if graph.directed { Route::OneWay(paths) } else { Route::TwoWay(paths) };
            let (gain, cost) = (prices.gain(&route), dot(&loads, prices.lengths));
            if knob("TRACE", 0.0) > 1.0 {
                eprintln!("    flow gain {gain:.4} cost {cost:.4} hops {hops}");
            }
            if gain > knob("FEFF", 1.05) * cost
                && gain > knob("FGAIN", 0.002)
                && hops <= MAX_HOPS_PER_PIN * graph.size()
            {
                offer.route = Some((route, loads));
            }
        }
        (self.resting, self.next_rest) = if offer.route.is_some() {
            (graph.size() / knob("FGAP", 100000.0) as usize, 1)
        } else {
            (self.next_rest, 2 * self.next_rest)
        };
        offer
    }
}
