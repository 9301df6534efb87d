//! Routing along shortest-path trees, under lengths that grow with congestion. It suits any hypergraph.

use rayon::prelude::*;

use super::Settings;
use super::loads::Loads;
use super::placing::tour_of;
use super::routing::{Crowding, Routed, Routing};
use crate::control::Control;
use crate::hypergraph::{Incidence, tree_work};
use crate::problem::Problem;
use crate::replay::{HubPlan, HubRouter, TreeFlow};

pub struct Trees<'a> {
    graph: &'a Incidence,
    settings: Settings,
    router: HubRouter<'a>,
    tour: Vec<u32>,
}

fn hub_work(graph: &Incidence) -> f64 {
    tree_work(graph) * graph.directions().len() as f64
}

impl<'a> Routing<'a> for Trees<'a> {
    const IS_ELECTRICAL: bool = false;
    const BYTES: (f64, f64) = (400.0, 70.0);

    fn setup_work(problem: &Problem) -> f64 {
        hub_work(&problem.graph)
    }

    fn least_round_work(problem: &Problem, settings: &Settings) -> f64 {
        (settings.trees.0 + 4) as f64 * hub_work(&problem.graph)
    }

    fn new(problem: &'a Problem, _: f64, settings: Settings, _: &Control) -> Option<Self> {
        let graph = &problem.graph;
        Some(Self {
            graph,
            settings,
            router: HubRouter::new(graph),
            tour: (0..graph.vertex_count() as u32).collect(),
        })
    }

    fn hub_count(&self, routed: usize) -> usize {
        (self.settings.trees.0 + routed / 8 * 2).min(self.settings.trees.1)
    }

    fn work(&self, hub_count: usize) -> f64 {
        (hub_count + 4) as f64 * hub_work(self.graph)
    }

    fn plan(&self, &Crowding { congestion, peak, stiffness, step, hub_count }: &Crowding) -> HubPlan {
        let length = |(congestion, weight): (&f64, &f64)| {
            let toll = (stiffness * (congestion / peak - 1.0)).exp() + self.settings.least_toll;
            // An edge too light for one tree's load is shunned, however empty it is.
            let capacity = peak * weight;
            let length =
                toll / capacity * (1.0 + (self.settings.trunk * step / hub_count as f64 / capacity).powi(2));
            HubPlan::stored_length(1e-10 * length)
        };
        let lengths = congestion.par_iter().zip(&self.graph.weights).with_min_len(4096).map(length).collect();
        HubPlan { lengths, rate: self.settings.foresight * stiffness * step / peak, ..HubPlan::default() }
    }

    fn tour(&self) -> &[u32] {
        &self.tour
    }

    fn median(&self, _: &[f32], _: &[f64]) -> u32 {
        let TreeFlow { tree, carried, .. } = &self.router.trees[0];
        *tree.order.iter().rfind(|&&vertex| carried[vertex as usize] > 0.5).unwrap_or(&tree.order[0])
    }

    fn route(&mut self, plan: &HubPlan, served: &[f64], gathering: f64, control: &Control) -> Option<Routed> {
        let graph = self.graph;
        self.router.start(plan, served);
        let mut loads = vec![vec![0.0; graph.edge_count()]; graph.directions().len()];
        for (loads, forest) in loads.iter_mut().zip(&self.router.forests) {
            forest.loads().for_each(|(edge, load)| loads[edge] += gathering * load);
        }
        let mut distances = vec![0.0; graph.vertex_count()];
        let mut outward = vec![0.0; if graph.directed { graph.edge_count() } else { 0 }];
        let visit = |hub: usize, trees: &[TreeFlow], forests: &[TreeFlow]| {
            let amounts: Vec<f64> = forests.iter().map(|forest| forest.carried[hub]).collect();
            let mut add = |edge: usize, load: f64| {
                loads.iter_mut().zip(&amounts).for_each(|(loads, amount)| loads[edge] += amount * load)
            };
            trees[0].loads().for_each(|(edge, load)| add(edge, load));
            if let [away, toward] = trees {
                // A hub is inside or outside, so an edge bears only the larger of its two flows.
                away.loads().for_each(|(edge, load)| outward[edge] += load);
                for (edge, load) in toward.loads() {
                    let shared = f64::min(load, outward[edge]);
                    outward[edge] -= shared;
                    add(edge, load - shared);
                }
                away.loads().for_each(|(edge, _)| outward[edge] = 0.0);
            }
            for (flow, amount) in trees.iter().zip(&amounts) {
                distances
                    .iter_mut()
                    .zip(&flow.tree.distance)
                    .for_each(|(sum, distance)| *sum += *amount as f32 * distance);
            }
        };
        self.router.route(plan, served, control, visit).then(|| {
            self.tour = tour_of(&self.router.trees[0].tree);
            Routed { loads: Loads { settled: loads, signed: Vec::new() }, costs: distances }
        })
    }

    fn orders(&self) -> Vec<Vec<u32>> {
        self.router.trees.iter().map(|flow| flow.tree.order.clone()).collect()
    }
}
