//! A hypergraph whose nodes each stand for some vertices, and whose edges count them.

use std::collections::HashMap;

use crate::hypergraph::{Incidence, Rows};

/// How many of an edge's vertices are at a node, or in a cluster.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Tally {
    pub index: u32,
    pub count: u32,
}

pub struct Level<'a> {
    /// By edge, its nodes in rising order.
    pub members: Rows<Tally>,
    pub edges_of: Rows<Tally>,
    pub weights: Vec<f64>,
    /// By edge, what each count of its vertices in a cluster adds to that cluster's boundary.
    pub costs: Vec<&'a [f64]>,
    pub shares: Vec<f64>,
}

impl<'a> Level<'a> {
    /// The level whose nodes are the vertices. Their boundaries sum to 1.
    pub fn finest(graph: &Incidence, costs_by_size: &'a Rows<f64>, shares: Vec<f64>) -> Self {
        let mut edges = Edges::default();
        for (pins, &weight) in graph.members.iter().zip(&graph.weights) {
            let members = pins.iter().map(|pin| Tally { index: pin.index() as u32, count: 1 });
            edges.add(members.collect(), weight, &costs_by_size[pins.len()]);
        }
        let mut level = edges.on(shares);
        let heaviest = level.weights.iter().copied().fold(0.0, f64::max);
        level.weights.iter_mut().for_each(|weight| *weight /= heaviest);
        let volume: f64 = (0..level.len()).map(|node| level.boundary(node)).sum();
        level.weights.iter_mut().for_each(|weight| *weight /= volume);
        level
    }

    /// The level with a node for each of `count` clusters.
    pub fn contracted(&self, labels: &[u32], count: usize) -> Self {
        let mut edges = Edges::default();
        for (edge, members) in self.members.iter().enumerate() {
            edges.add(tally(members, labels), self.weights[edge], self.costs[edge]);
        }
        let mut shares = vec![0.0; count];
        labels.iter().zip(&self.shares).for_each(|(&label, share)| shares[label as usize] += share);
        edges.on(shares)
    }

    pub fn len(&self) -> usize {
        self.shares.len()
    }

    /// Pins and nodes: the cost of one pass.
    pub fn size(&self) -> usize {
        self.members.items().len() + self.len()
    }

    /// The boundary of a node by itself.
    pub fn boundary(&self, node: usize) -> f64 {
        let cost = |pin: &Tally| self.cost(pin.index as usize, pin.count);
        self.edges_of[node].iter().map(cost).sum()
    }

    #[inline]
    pub fn cost(&self, edge: usize, count: u32) -> f64 {
        self.weights[edge] * self.costs[edge][count as usize]
    }
}

/// An edge's vertices by cluster, in rising order.
pub fn tally(members: &[Tally], labels: &[u32]) -> Vec<Tally> {
    let relabelled = members.iter().map(|member| Tally { index: labels[member.index as usize], ..*member });
    let mut tallies: Vec<Tally> = relabelled.collect();
    tallies.sort_unstable_by_key(|tally| tally.index);
    tallies.dedup_by(|next, kept| {
        let same = next.index == kept.index;
        kept.count += if same { next.count } else { 0 };
        same
    });
    tallies
}

/// Collects edges, merging parallel ones and dropping those within one node.
#[derive(Default)]
struct Edges<'a> {
    positions: HashMap<Vec<Tally>, usize>,
    members: Rows<Tally>,
    weights: Vec<f64>,
    costs: Vec<&'a [f64]>,
}

impl<'a> Edges<'a> {
    fn add(&mut self, members: Vec<Tally>, weight: f64, costs: &'a [f64]) {
        if members.len() < 2 {
            return;
        }
        let position = *self.positions.entry(members).or_insert_with_key(|members| {
            self.members.push(members.iter().copied());
            self.weights.push(0.0);
            self.costs.push(costs);
            self.weights.len() - 1
        });
        self.weights[position] += weight;
    }

    fn on(self, shares: Vec<f64>) -> Level<'a> {
        let by_node = self.members.pairs().map(|(edge, pin)| (pin.index, Tally { index: edge, ..pin }));
        let edges_of = Rows::group(shares.len(), by_node);
        Level { members: self.members, edges_of, weights: self.weights, costs: self.costs, shares }
    }
}
