//! The flows of a plan of balls: each hub sends to every vertex near it as much as that vertex weighs.
//!
//! Only exactly rounded arithmetic is used.

use rayon::prelude::*;

use super::length_of;
use crate::hypergraph::{Adjacency, BallSearch, Incidence, Member};

/// The searches that can run side by side, and the hubs that a group may always have.
const LANES: usize = 8;

/// What fixes a sequence of balls.
#[derive(Debug, Clone, Default)]
pub struct BallPlan {
    /// The first lengths, as the upper halves of `f32` values.
    pub lengths: Vec<u16>,
    /// After each group, an edge's length grows by about `exp(rate * load / weight)`.
    pub rate: f64,
    pub hubs: Vec<u32>,
    pub amounts: Vec<f64>,
    /// By hub: the vertices of its ball, and under direction then those of the ball that leads to it.
    pub sizes: Vec<u32>,
    /// The counts of hubs that grow their balls under the same lengths.
    pub groups: Vec<u32>,
}

impl BallPlan {
    /// The most hubs in a group, whose balls are all held at once.
    pub fn most_in_group(vertex_count: usize) -> usize {
        (10_000_000 / vertex_count).max(LANES)
    }

    /// Whether it can be followed on this hypergraph.
    pub fn fits(&self, graph: &Incidence) -> bool {
        self.lengths.len() == graph.edge_count()
            && self.lengths.iter().all(|&bits| length_of(bits).is_normal() && length_of(bits) > 0.0)
            && self.amounts.iter().chain([&self.rate]).all(|number| (0.0..f64::INFINITY).contains(number))
            && self.hubs.iter().all(|&hub| (hub as usize) < graph.vertex_count())
            && self.amounts.len() == self.hubs.len()
            && self.sizes.len() == graph.directions().len() * self.hubs.len()
            && self.groups.iter().all(|&count| count as usize <= Self::most_in_group(graph.vertex_count()))
            && !self.sizes.contains(&0)
            && self.groups.iter().map(|&count| count as usize).sum::<usize>() == self.hubs.len()
    }
}

/// A ball's flow for an amount of 1.
#[derive(Debug, Clone, Default)]
pub struct BallFlow {
    pub members: Vec<Member>,
    /// By member: its share and that of all who come after it.
    pub carried: Vec<f64>,
    /// The ball's share above the most that a part may hold. That much must leave the hub's part.
    pub excess: f64,
    /// Each edge with what it carries, up to the excess: one such edge in the cut is as good as any more.
    /// If an edge pays for each part, it also carries at most one part's share.
    pub loads: Vec<(u32, f64)>,
}

impl BallFlow {
    fn carry(&mut self, shares: &[f64], (most, per_part): (f64, bool)) {
        self.carried.clear();
        self.carried.extend(self.members.iter().map(|member| shares[member.vertex as usize]));
        for (place, member) in self.members.iter().enumerate().skip(1).rev() {
            self.carried[member.parent as usize] += self.carried[place];
        }
        self.excess = (self.carried[0] - most).max(0.0);
        let cap = if per_part { self.excess.min(most) } else { self.excess };
        self.loads.clear();
        for (member, &carried) in self.members.iter().zip(&self.carried).skip(1) {
            match self.loads.last_mut() {
                Some((edge, load)) if *edge == member.edge => *load = cap.min(*load + carried),
                _ => self.loads.push((member.edge, cap.min(carried))),
            }
        }
    }
}

/// About `exp(exponent)`, for one that is not negative.
#[inline]
pub fn growth(exponent: f64) -> f32 {
    let root = 1.0 + 0.25 * exponent.min(40.0) as f32;
    (root * root) * (root * root)
}

/// Follows plans on one hypergraph.
pub struct BallRouter<'a> {
    graph: &'a Incidence,
    shares: &'a [f64],
    limit: (f64, bool),
    adjacency: Vec<Adjacency>,
    searches: Vec<BallSearch>,
    /// By edge: its length, and how fast that grows with its load.
    lengths: Vec<f32>,
    rates: Vec<f64>,
    /// Those of the last group, hub by hub.
    flows: Vec<BallFlow>,
}

/// A hub's flows, and the lengths and rates under which they grew.
pub type Grown<'g> = (&'g [BallFlow], &'g [f32], &'g [f64]);

impl<'a> BallRouter<'a> {
    /// `limit` is the most share of a part, and whether an edge pays for each part that it spans.
    pub fn new(graph: &'a Incidence, shares: &'a [f64], limit: (f64, bool)) -> Self {
        let adjacency = graph.directions().iter().map(|&way| Adjacency::new(graph, way)).collect();
        let searches = (0..LANES.min(rayon::current_num_threads())).map(|_| BallSearch::default()).collect();
        Self {
            graph,
            shares,
            limit,
            adjacency,
            searches,
            lengths: Vec::new(),
            rates: Vec::new(),
            flows: Vec::new(),
        }
    }

    pub fn start(&mut self, plan: &BallPlan) {
        self.lengths = plan.lengths.iter().copied().map(length_of).collect();
        self.rates = self.graph.weights.iter().map(|weight| plan.rate / weight).collect();
    }

    /// What these loads cost under the present lengths.
    pub fn cost_of(&self, loads: &[f64]) -> f64 {
        self.lengths.iter().zip(loads).map(|(&length, load)| f64::from(length) * load).sum()
    }

    /// Grows a group's balls, each for as long as the rule for its position takes vertices, and visits each hub's.
    pub fn grow<Rule: FnMut(u32, f32) -> bool, T: Send>(
        &mut self,
        hubs: &[u32],
        rule: impl Fn(usize) -> Rule + Sync,
        visit: impl Fn(Grown) -> T + Sync,
    ) -> Vec<T> {
        let (ways, per_lane) = (self.adjacency.len(), hubs.len().div_ceil(self.searches.len()).max(1));
        self.flows.resize(self.flows.len().max(ways * hubs.len()), BallFlow::default());
        let lanes = self.flows[..ways * hubs.len()].par_chunks_mut(ways * per_lane).zip(&mut self.searches);
        let found = lanes.enumerate().map(|(lane, (flows, search))| {
            let grown = flows.chunks_mut(ways).zip(lane * per_lane..).map(|(flows, turn)| {
                for (way, (flow, adjacency)) in flows.iter_mut().zip(&self.adjacency).enumerate() {
                    search.grow(
                        adjacency,
                        hubs[turn],
                        &self.lengths,
                        rule(ways * turn + way),
                        &mut flow.members,
                    );
                    flow.carry(self.shares, self.limit);
                }
                visit((flows, &self.lengths, &self.rates))
            });
            grown.collect::<Vec<T>>()
        });
        found.collect::<Vec<_>>().into_iter().flatten().collect()
    }

    /// Lengthens the edges that the last group's hub at this turn loads, and returns its flows.
    pub fn send(&mut self, turn: usize, amount: f64) -> &[BallFlow] {
        let flows = &self.flows[self.adjacency.len() * turn..][..self.adjacency.len()];
        for &(edge, load) in flows.iter().flat_map(|flow| &flow.loads) {
            let length = &mut self.lengths[edge as usize];
            *length = (*length * growth(self.rates[edge as usize] * load * amount)).min(1e30);
        }
        flows
    }

    /// Visits the flows of a plan's hubs, and passes each group's results on for as long as `take` returns true.
    pub fn replay<T: Send>(
        &mut self,
        plan: &BallPlan,
        visit: impl Fn(&[BallFlow]) -> T + Sync,
        mut take: impl FnMut(Vec<T>) -> bool,
    ) -> bool {
        self.start(plan);
        let (ways, mut first) = (self.adjacency.len(), 0);
        plan.groups.iter().map(|&count| count as usize).all(|count| {
            let rule = |position: usize| {
                let mut left = plan.sizes[ways * first + position];
                move |_, _| left.checked_sub(1).inspect(|&fewer| left = fewer).is_some()
            };
            let found = self.grow(&plan.hubs[first..][..count], rule, |(flows, ..)| visit(flows));
            (0..count).for_each(|turn| _ = self.send(turn, plan.amounts[first + turn]));
            first += count;
            take(found)
        })
    }
}
