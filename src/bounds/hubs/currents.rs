//! Routing by electrical flows, which spread over a whole cut at once. It suits undirected input with small separators.
//!
//! One factorisation serves hundreds of hubs. Between rounds, congested edges get more resistance.

use rayon::prelude::*;

use super::Settings;
use super::circuit::{Circuit, LANES, Powered};
use super::forest::Forest;
use super::loads::Loads;
use super::means::{Means, Solving};
use super::placing::fewest_hubs;
use super::routing::{Crowding, Routed, Routing};
use crate::control::Control;
use crate::hypergraph::{Incidence, order_by, position_of_max};
use crate::linalg::{RIDGE, written_zeros};
use crate::problem::Problem;
use crate::replay::HubPlan;

/// An ordering of an expander can take minutes. So above this size, the median distance must be this part of the root
/// of the vertex count, as in a plane mesh. Up to the second size, it is enough that parts have small factors.
const SURELY_ORDERED: usize = 200_000;
const MOST_PROBED: usize = 1_500_000;
const FLATNESS: f64 = 0.1;
/// The work of the ordering for each pin; of a factor for each entry and operation; and of a hub for each entry and pin.
/// A hub also counts for what it takes to verify.
const ORDERING_WORK: f64 = 250.0;
const FACTOR_WORK: (f64, f64) = (15.0, 0.05);
const HUB_WORK: (f64, f64) = (0.1, 1.0);
/// The solver allows for this many times the error that the ridge causes, which covers rounding on any machine.
const CAUTION: f64 = 8.0;
/// More than the verifier rounds a demand up by.
const SUMMATION: f64 = 1e-11;

pub struct Currents<'a> {
    graph: &'a Incidence,
    settings: Settings,
    circuit: Circuit,
    forest: Forest,
    /// Each branch's places and the branch, in the order of the places, which keeps memory access local.
    sorted: Vec<([u32; 2], u32)>,
    tour: Vec<u32>,
    /// The best cut's weight, beyond which an edge gains nothing by conducting more.
    cut_weight: f64,
    least_hubs: f64,
    /// By edge: the logarithm of the factor by which its resistance has grown.
    penalties: Vec<f32>,
    /// By vertex: the potentials of two recent hubs.
    samples: Vec<Vec<f32>>,
}

impl<'a> Routing<'a> for Currents<'a> {
    const IS_ELECTRICAL: bool = true;
    const BYTES: (f64, f64) = (300.0, 110.0);

    fn setup_work(problem: &Problem) -> f64 {
        if problem.graph.directed { f64::INFINITY } else { ORDERING_WORK * problem.graph.size() as f64 }
    }

    fn least_round_work(problem: &Problem, _: &Settings) -> f64 {
        8.0 * FACTOR_WORK.0 * problem.graph.size() as f64
    }

    fn new(problem: &'a Problem, cut_weight: f64, settings: Settings, control: &Control) -> Option<Self> {
        let graph = &problem.graph;
        let is_flat = || {
            graph.median_hops(problem.heaviest_vertex()) as f64
                > FLATNESS * (graph.vertex_count() as f64).sqrt()
        };
        let may_fit = || graph.size() <= MOST_PROBED && Circuit::may_fit(graph, control);
        if graph.size() > SURELY_ORDERED && !is_flat() && !may_fit() {
            return None;
        }
        let circuit = Circuit::new(graph)?;
        let (order, places) = circuit.pattern.order_and_places();
        let placed = circuit.ends.iter().map(|ends| ends.map(|end| places[end as usize]));
        let mut sorted: Vec<([u32; 2], u32)> = placed.zip(0..).collect();
        sorted.par_sort_unstable_by_key(|&([first, second], branch)| (first.min(second), branch));
        Some(Self {
            graph,
            settings,
            forest: Forest::new(&circuit, &graph.weights, &problem.shares),
            sorted,
            tour: order.iter().copied().filter(|&node| (node as usize) < graph.vertex_count()).collect(),
            circuit,
            cut_weight,
            least_hubs: settings.currents.2 * fewest_hubs(graph, cut_weight) as f64,
            penalties: vec![0.0; graph.edge_count()],
            samples: Default::default(),
        })
    }

    fn factor_bytes(&self) -> f64 {
        self.circuit.pattern.factor_bytes()
    }

    fn hub_count(&self, routed: usize) -> usize {
        let (factor, hub) = (self.work(0), self.work(1) - self.work(0));
        let count = (self.settings.currents.1 * factor / hub)
            .max(self.least_hubs)
            .min(self.tour.len() as f64)
            .max(self.settings.currents.0 * routed as f64);
        (count as usize).max(1).next_multiple_of(2 * LANES)
    }

    fn work(&self, hub_count: usize) -> f64 {
        let ((entries, operations), size) =
            (self.circuit.pattern.entries_and_operations(), self.graph.size() as f64);
        FACTOR_WORK.0 * (entries + 4.0 * size)
            + FACTOR_WORK.1 * operations
            + hub_count as f64 * (HUB_WORK.0 * entries + HUB_WORK.1 * size)
    }

    fn plan(&self, _: &Crowding) -> HubPlan {
        let length = |((weight, penalty), pins): ((&f64, &f32), &[_])| {
            // A wide edge conducts between its two halves as an edge of two members does.
            let conductance = (weight / self.cut_weight).min(1.0)
                * if pins.len() > 2 { 4.0 / pins.len() as f64 } else { 1.0 };
            HubPlan::stored_length(f64::from(penalty.exp()) / conductance)
        };
        let edges = self.graph.weights.iter().zip(&self.penalties).zip(self.graph.members.iter());
        HubPlan { lengths: edges.map(length).collect(), ..HubPlan::default() }
    }

    fn tour(&self) -> &[u32] {
        &self.tour
    }

    fn median(&self, costs: &[f32], served: &[f64]) -> u32 {
        (0..costs.len())
            .filter(|&vertex| served[vertex] > 0.0)
            .min_by(|&a, &b| costs[a].total_cmp(&costs[b]))
            .unwrap_or(0) as u32
    }

    fn route(&mut self, plan: &HubPlan, served: &[f64], gathering: f64, control: &Control) -> Option<Routed> {
        let powered = self.circuit.power(&plan.lengths, served, control)?;
        let placed = self.circuit.by_place(served).into_flattened();
        let solving =
            Solving { circuit: &self.circuit, powered: &powered, sorted: &self.sorted, served: &placed };
        let mut all = solving.means(&plan.hubs, control)?;
        let (errors, conductances) =
            (self.errors(&powered, &all, &plan.hubs, served), powered.into_conductances());
        self.samples = std::mem::take(&mut all.samples);

        let circuit = &self.circuit;
        // By branch: the mean size of its voltage, and the mean.
        let mut voltages = vec![(0.0, 0.0); conductances.len()];
        for (&(ends, branch), &size) in self.sorted.iter().zip(&all.voltages) {
            let [first, second] = ends.map(|end| all.potentials[end as usize][0]);
            voltages[branch as usize] = (size, first - second);
        }
        let [mut loads, mut powers] = [self.graph.edge_count(); 2].map(written_zeros::<f64>);
        let flow = |(branch, (size, mean)): (usize, (f64, f64))| {
            let (edge, conductance) = (circuit.edges[branch], conductances[branch]);
            loads[edge as usize] += circuit.part(branch) * conductance * size;
            powers[edge as usize] += conductance * size * size;
            (edge, gathering * circuit.part(branch) * conductance * mean)
        };
        let signed: Vec<(u32, f64)> = voltages.into_iter().enumerate().map(flow).collect();
        let (power, costs): (f64, _) = (powers.iter().sum(), self.costs(&all, served));
        let mut with_gathering = loads.clone();
        signed.iter().for_each(|&(edge, flow)| with_gathering[edge as usize] += flow.abs());
        self.learn(&with_gathering, &powers);
        for (branch, repair) in self.forest.repairs(errors) {
            loads[self.circuit.edges[branch] as usize] +=
                (1.0 + gathering) * self.circuit.part(branch) * repair;
        }
        power.is_normal().then(|| Routed { loads: Loads { settled: vec![loads], signed }, costs })
    }

    fn orders(&self) -> Vec<Vec<u32>> {
        self.samples.par_iter().map(|sample| order_by(sample.iter().copied().map(f64::from))).collect()
    }
}

impl Currents<'_> {
    /// A vertex's potentials place it in a space in which each branch is as long as its mean voltage.
    fn costs(&self, all: &Means, served: &[f64]) -> Vec<f32> {
        let radii =
            self.circuit.places()[..served.len()].iter().map(|&place| all.potentials[place as usize][2]);
        let mean: f64 = radii.clone().zip(served).map(|(radius, demand)| radius * demand).sum();
        radii.map(|radius| (radius / mean + self.settings.hub_cost) as f32).collect()
    }

    /// By node: more than the verifier will find the flows to miss its demand by.
    fn errors(&self, powered: &Powered, all: &Means, hubs: &[u32], served: &[f64]) -> Vec<f64> {
        // By place: its branches, and the currents that their ends' potentials would drive to the ground.
        let mut nodes = vec![(0.0, 0.0); self.circuit.places().len()];
        for &(places, branch) in &self.sorted {
            let size: f64 = places.iter().map(|&place| all.potentials[place as usize][1]).sum();
            for place in places {
                let (branches, current) = &mut nodes[place as usize];
                (*branches, *current) =
                    (*branches + 1.0, *current + powered.conductances[branch as usize] * size);
            }
        }
        let demands = served.iter().chain(std::iter::repeat(&0.0));
        let error = |(&place, demand): (&u32, &f64)| {
            let (branches, current) = nodes[place as usize];
            CAUTION * ((RIDGE + f64::EPSILON * branches) * current + SUMMATION * demand)
        };
        let mut errors: Vec<f64> = self.circuit.places().iter().zip(demands).map(error).collect();
        let passing = errors.iter_mut().zip(self.circuit.throughputs(powered));
        passing.for_each(|(error, throughput)| *error += CAUTION * RIDGE * throughput);
        // What the demands' sum is off by flows between the hubs and the ground.
        hubs.iter().for_each(|&hub| errors[hub as usize] += CAUTION * SUMMATION / hubs.len() as f64);
        errors[position_of_max(served)] += CAUTION * SUMMATION;
        errors
    }

    /// Raises the resistance of the edges that are more congested than those across which the voltage falls.
    fn learn(&mut self, loads: &[f64], powers: &[f64]) {
        let congestion = |(load, weight): (&f64, &f64)| if *load > 0.0 { load / weight } else { 0.0 };
        let congestion: Vec<f64> = loads.iter().zip(&self.graph.weights).map(congestion).collect();
        let loaded = congestion.iter().zip(powers).filter(|&(&congestion, _)| congestion > 0.0);
        let usual =
            powers.iter().sum::<f64>() / loaded.map(|(congestion, power)| power / congestion).sum::<f64>();
        let Settings { resistance_response, excess, most_penalty, .. } = self.settings;
        self.penalties.par_iter_mut().zip(congestion).with_min_len(4096).for_each(|(penalty, congestion)| {
            let growth = resistance_response * (congestion / usual).clamp(excess.0, excess.1).ln();
            *penalty = (*penalty + growth as f32).clamp(0.0, most_penalty);
        });
    }
}
