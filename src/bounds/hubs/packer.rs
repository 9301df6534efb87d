//! The rounds of the packing.

use std::sync::Arc;

use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::Settings;
use super::demands::Demands;
use super::loads::Loads;
use super::placing::{climb, draw, fewest_hubs, rooms};
use super::routing::{Crowding, Routed, Routing};
use super::step::best_step;
use crate::certificate::{Packed, Packing, Range};
use crate::control::{Control, Random};
use crate::problem::{Objective, Problem};

/// Several packings of this many stay within the verifier's limit.
const MOST_HUBS_PER_VERTEX: usize = 1024;

pub struct Packer<'a, R> {
    problem: &'a Problem,
    settings: Settings,
    pub routing: R,
    demands: Demands,
    /// The corner of the curve, and the least share of a side under a balance.
    corner: f64,
    balance: f64,
    /// The plans, whose amounts sum to 1, and their loads.
    plans: Vec<Packed>,
    loads: Loads,
    /// By edge: its load over its weight. The peak is the highest, or at first the one that would prove the goal.
    congestion: Vec<f64>,
    peak: f64,
    rounds: usize,
    routed_hubs: usize,
    random: Random,
}

impl<'a, R: Routing<'a>> Packer<'a, R> {
    /// Prepares to bound the sides in `range`, of which the best scores about `goal`.
    pub fn new(
        problem: &'a Problem,
        components: &[u32],
        range: Range,
        goal: f64,
        settings: Settings,
        random: Random,
        control: &Control,
    ) -> Option<Self> {
        let (inside, outside) = problem.least_shares();
        let balance = if inside.min(outside) > 0.0 { range.lightest() } else { 0.0 };
        let cut_weight = goal * problem.objective.denominator(0.5, 0.5);
        Some(Self {
            problem,
            settings,
            demands: Demands::new(problem, components, balance)?,
            routing: R::new(problem, cut_weight, settings, control)?,
            corner: if problem.objective == Objective::Expansion { 0.5 } else { balance },
            balance,
            plans: Vec::new(),
            loads: Loads::default(),
            congestion: vec![0.0; problem.graph.edge_count()],
            peak: 0.5 / cut_weight,
            rounds: 0,
            routed_hubs: 0,
            random,
        })
    }

    /// Before the first round: about the work until the packing shows its pace.
    pub fn warm_up(&self) -> f64 {
        let fewest = fewest_hubs(&self.problem.graph, 0.5 / self.peak);
        (self.settings.first_rounds * self.round_work()).max(self.routing.work(fewest))
    }

    /// About the work of the next round.
    pub fn round_work(&self) -> f64 {
        self.routing.work(self.routing.hub_count(self.routed_hubs))
    }

    /// Routes one more plan, and says whether it could.
    pub fn round(&mut self, control: &Control) -> bool {
        let hub_count = self.routing.hub_count(self.routed_hubs);
        if self.routed_hubs > MOST_HUBS_PER_VERTEX * self.problem.vertex_count() {
            return false;
        }
        // Later rounds know more, so they count for more than in a plain mean.
        let step = (2.0 * hub_count as f64 / (self.routed_hubs + hub_count) as f64).min(1.0);
        let (first, growth, most) = self.settings.stiffness;
        let stiffness = (first + growth * (self.routed_hubs as f64).sqrt()).min(most);
        let crowding = Crowding { congestion: &self.congestion, peak: self.peak, stiffness, step, hub_count };
        let mut plan = self.routing.plan(&crowding);
        plan.discounts = self.demands.discounts();
        let (served, spared) = plan.demands(&self.problem.shares);
        let gathering = Packing::gathering(self.corner, spared);
        plan.hubs = self.draw_hubs(hub_count, step / hub_count as f64, &served, gathering);
        let Some(Routed { loads, costs }) = self.routing.route(&plan, &served, gathering, control) else {
            return false;
        };
        (self.rounds, self.routed_hubs) = (self.rounds + 1, self.routed_hubs + hub_count);
        self.demands.learn(&costs, &served, &self.problem.shares, self.worth(spared), &self.settings);
        self.mix(
            Packed { plan: Arc::new(plan), amount: 1.0, spared },
            loads,
            (2.0 * step).min(1.0),
            stiffness,
        );
        true
    }

    fn draw_hubs(&mut self, count: usize, amount: f64, served: &[f64], gathering: f64) -> Vec<u32> {
        let (graph, costs) = (&self.problem.graph, &self.demands.costs);
        // A hub's own edges carry all of its flow, and one heavy edge says little of the way on from it.
        let mut rooms = rooms(graph, |edge| {
            ((1.05 * self.peak - self.congestion[edge]) * graph.weights[edge] / amount).min(4.0)
        });
        if R::IS_ELECTRICAL {
            // A current takes all of its hub's edges, and cannot choose those that have room.
            rooms.par_iter_mut().enumerate().with_min_len(4096).for_each(|(vertex, room)| {
                let edges = graph.edges_of[vertex].iter();
                let fullest = edges.map(|edge| self.congestion[edge.index()]).fold(0.0, f64::max);
                *room *= (1.05 - fullest / self.peak) as f32;
            });
        }
        // Only a vertex that is served is sure to reach all the others.
        rooms.iter_mut().zip(served).filter(|(_, demand)| **demand == 0.0).for_each(|(room, _)| *room = 0.0);
        let fitness = |vertex: usize| f64::from(rooms[vertex].min(500.0)).powi(4);
        if self.corner == 0.5 && self.rounds % self.settings.median_every == 2 {
            return vec![self.routing.median(costs, served)];
        }
        // The less it costs to gather demand at far hubs, the more they should keep to the centre.
        let pull =
            if self.corner == 0.5 { self.settings.most_pull } else { (1.0 - gathering).max(0.0) as f32 };
        let of_served = costs.iter().zip(served).filter(|(_, demand)| **demand > 0.0);
        let least = of_served.fold(f32::INFINITY, |least, (&cost, _)| least.min(cost));
        let mass = |vertex: usize| served[vertex] * f64::from((least / costs[vertex]).min(1.0).powf(pull));
        let mut hubs = draw(self.routing.tour(), count, mass, fitness, &mut self.random);
        climb(graph, &mut hubs, rooms);
        if !R::IS_ELECTRICAL {
            // A tree's hub has the amount that is nearest to it, and needs no second turn.
            hubs.sort_unstable();
            hubs.dedup();
            hubs.shuffle(&mut self.random);
        }
        hubs
    }

    /// What serving a vertex adds to the curve at the least share, for the load that a mean vertex causes.
    fn worth(&self, spared: f64) -> f64 {
        let (share, kept) = ((self.balance - spared) / (1.0 - spared), 1.0 - spared);
        let growth =
            if self.corner == 0.5 { 1.0 / share } else { (1.0 - 2.0 * share) / (share * (1.0 - share)) };
        let of_direction = if self.problem.graph.directed { kept } else { 0.0 };
        1.0 + (growth * (1.0 - share) + of_direction) / (1.0 + Packing::gathering(self.corner, spared))
    }

    /// Gives a new plan at most the part `most` of the packing, or all of it.
    fn mix(&mut self, mut packed: Packed, loads: Loads, most: f64, stiffness: f64) {
        let (weights, range) = (&self.problem.graph.weights, Range { low: self.balance, high: 0.5 });
        if let Some(last) = self.plans.last() {
            if last.plan.discounts != packed.plan.discounts {
                self.loads.settle();
            }
            let score = |plans: Vec<Packed>| {
                let curve = self.packing_of(plans).curve();
                curve.lowest_score(self.problem.objective, range, Default::default())
            };
            // Congestion is convex in the step, so the line to the longest step lies above it.
            let furthest = || {
                let mut furthest = self.loads.clone();
                furthest.mix(&loads, most);
                furthest.congestions(weights)
            };
            let (old, far) = rayon::join(|| self.loads.congestions(weights), furthest);
            let ends = |(old, far): (&f64, &f64)| (old / self.peak, (old + (far - old) / most) / self.peak);
            let scores = (score(self.plans.clone()), score(vec![packed.clone()]));
            packed.amount =
                best_step(old.iter().flatten().zip(far.iter().flatten()).map(ends), scores, most, stiffness);
            self.loads.mix(&loads, packed.amount);
        } else {
            self.loads = loads;
        }
        self.plans.iter_mut().for_each(|old| old.amount *= 1.0 - packed.amount);
        self.plans.retain(|old| old.amount > 0.0);
        self.plans.push(packed);
        self.congestion.fill(0.0);
        for congestion in self.loads.congestions(weights) {
            self.congestion.iter_mut().zip(congestion).for_each(|(most, own)| *most = own.max(*most));
        }
        self.peak = self.congestion.iter().copied().fold(0.0, f64::max);
    }

    fn packing_of(&self, plans: Vec<Packed>) -> Packing {
        let (is_directed, is_electrical) = (self.problem.graph.directed, R::IS_ELECTRICAL);
        Packing { corner: self.corner, plans, is_directed, is_electrical, loads: Vec::new() }
    }

    /// The plans so far, scaled to fit in the edges, unless there are none that can be.
    pub fn packing(&self) -> Option<Packing> {
        let plans =
            self.plans.iter().map(|it| Packed { amount: it.amount / self.peak, ..it.clone() }).collect();
        let loads = self.congestion.iter().map(|congestion| (congestion / self.peak) as f32).collect();
        (self.rounds > 0 && (1e-270..1e270).contains(&self.peak))
            .then(|| Packing { loads, ..self.packing_of(plans) })
    }
}
