//! The maximum flows of the oracle. They are in whole units, so every vertex passes on exactly what it gets.

use std::sync::Arc;

use super::answer::Flow;
use crate::control::Control;
use crate::flow::Network;
use crate::hypergraph::{Hypergraph, Rows};
use crate::replay::{FlowHop, FlowPlan, MAX_UNITS};

/// The most units in a supply. The network's own sums then stay exact.
const MOST_UNITS: f64 = (MAX_UNITS / 16) as f64;

/// A supply in whole units.
#[derive(Debug, Clone)]
pub struct Units {
    pub counts: Vec<f64>,
    pub unit: f64,
    /// What the sources offer, and what the sinks take.
    pub totals: [f64; 2],
}

impl Units {
    /// Rounds a supply to multiples of `unit`, or of the least that keeps sums exact.
    ///
    /// Each vertex passes its error to the next, so sources and sinks that balance still do.
    pub fn of(supply: &[f64], unit: f64) -> Self {
        let sums = [1.0, -1.0].map(|sign| supply.iter().map(|amount| (sign * amount).max(0.0)).sum::<f64>());
        let larger = sums[0].max(sums[1]);
        let most = (larger / unit).ceil().min(MOST_UNITS);
        let totals =
            sums.map(|sum| if sum > larger * (1.0 - 1e-9) { most } else { (most * sum / larger).round() });
        let (mut exact, mut rounded) = ([0.0; 2], [0.0; 2]);
        let count = |&amount: &f64| {
            let end = usize::from(amount < 0.0);
            exact[end] += amount.abs();
            let before = std::mem::replace(&mut rounded[end], (exact[end] / sums[end] * totals[end]).round());
            (rounded[end] - before).copysign(amount)
        };
        Self { counts: supply.iter().map(count).collect(), unit: larger / most, totals }
    }

    pub fn reversed(&self) -> Self {
        let counts = self.counts.iter().map(|count| -count).collect();
        Self { counts, unit: self.unit, totals: [self.totals[1], self.totals[0]] }
    }

    /// What must leave a side.
    pub fn surplus(&self, side: &[bool]) -> f64 {
        self.counts.iter().zip(side).map(|(count, &inside)| f64::from(inside) * count).sum::<f64>()
            * self.unit
    }

    pub fn times(&self, factor: f64) -> Vec<f64> {
        self.counts.iter().map(|count| count * self.unit * factor + 0.0).collect()
    }
}

/// A maximum flow of α times a supply. It can be carried on at a lower α.
pub struct Routing<'a> {
    network: &'a mut Network,
    supply: &'a Units,
    /// By edge: the units that it holds at the last α. It is empty before the first.
    capacities: Vec<f64>,
    alpha: f64,
}

impl<'a> Routing<'a> {
    pub fn new(network: &'a mut Network, supply: &'a Units) -> Self {
        Self { network, supply, capacities: Vec::new(), alpha: 0.0 }
    }

    /// The share of the supply that flows within `capacities`. A lower α has larger capacities in units.
    pub fn route(&mut self, capacities: &[f64], alpha: f64, control: &Control) -> f64 {
        let (per_unit, counts) = ((alpha * self.supply.unit).recip(), &self.supply.counts);
        let units: Vec<f64> = capacities.iter().map(|capacity| (capacity * per_unit).floor()).collect();
        let routed = match self.capacities.is_empty() {
            true => self.network.route(&units, counts, control),
            false => self.network.widen(&self.capacities, &units, counts, control),
        };
        (self.capacities, self.alpha) = (units, alpha);
        routed / self.supply.totals[0]
    }

    /// The largest side of a minimum cut, and the smallest.
    pub fn sides(&self) -> [Vec<bool>; 2] {
        [self.network.largest_source_side(), self.network.smallest_source_side()]
    }

    /// The flow as a certificate stores it, and its demands as the verifier will find them.
    pub fn into_flow(self, hypergraph: &Hypergraph, seed: u32, control: &Control) -> Option<Flow> {
        self.network.return_excess(&self.supply.counts, control);
        if control.is_over() {
            return None;
        }
        let pins = self.network.flow_by_pin(&self.capacities, &self.supply.counts);
        let plan = FlowPlan::new(hypergraph, &hops(hypergraph, &pins), seed);
        let split = plan.decompose(hypergraph).ok()?;
        let demands = split.segments.iter().filter(|segment| segment.demand > 0);
        Some(Flow {
            plan: Arc::new(plan),
            unit: self.alpha * self.supply.unit,
            demands: demands.map(|segment| (segment.first, segment.last, segment.demand as f64)).collect(),
            loads: split
                .hops
                .iter()
                .zip(split.carried())
                .map(|(hop, units)| (hop.edge, units as f64))
                .collect(),
        })
    }
}

/// Pairs off what each edge's members send into it with what others take from it.
fn hops(hypergraph: &Hypergraph, pins: &[(u32, (u32, f64))]) -> Vec<FlowHop> {
    let mut hops = Vec::with_capacity(pins.len());
    for (members, edge) in Rows::group(hypergraph.edge_count(), pins.iter().copied()).iter().zip(0u32..) {
        let pin = |sides: &Rows, vertex: u32| {
            sides.offsets()[edge as usize]
                + sides[edge as usize].partition_point(|&other| other < vertex) as u32
        };
        let mut receivers = members.iter().filter(|(_, sent)| *sent < 0.0);
        let (mut head_pin, mut wanted) = (0, 0.0);
        for &(sender, mut left) in members {
            while left > 0.0 {
                if wanted == 0.0 {
                    let Some(&(receiver, sent)) = receivers.next() else { break };
                    (head_pin, wanted) = (pin(hypergraph.heads(), receiver), -sent);
                }
                let units = left.min(wanted);
                hops.push(FlowHop {
                    edge,
                    tail_pin: pin(hypergraph.tails(), sender),
                    head_pin,
                    units: units as u64,
                });
                (left, wanted) = (left - units, wanted - units);
            }
        }
    }
    hops
}
