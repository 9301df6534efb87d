//! A hypergraph whose nodes each stand for some vertices, and whose edges count them.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::labelling::Labelling;
use super::outliers::{capped_edge_weights, capped_shares};
use super::score::Mass;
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
    pub masses: Vec<Mass>,
}

impl<'a> Level<'a> {
    /// The level whose nodes are the vertices. Their boundaries sum to 1.
    pub fn finest(graph: &Incidence, costs_by_size: &'a Rows<f64>, shares: &[f64]) -> Self {
        let (mut edges, heaviest) =
            (Edges::with_room(graph.edge_count()), graph.weights.iter().copied().fold(0.0, f64::max));
        for (pins, &weight) in graph.members.iter().zip(&graph.weights) {
            let members = pins.iter().map(|pin| Tally { index: pin.index() as u32, count: 1 });
            edges.add(&members.collect::<Vec<_>>(), weight / heaviest, &costs_by_size[pins.len()]);
        }
        let mut level = edges.on(vec![Mass::default(); shares.len()]);
        let members = level.members.iter().map(|members| members.iter().map(|member| member.index)).collect();
        level.weights = capped_edge_weights(&members, &level.weights, shares.len());
        level.divide_weights(level.weights.iter().copied().fold(0.0, f64::max));
        level.divide_weights((0..level.len()).map(|node| level.boundary(node)).sum());
        let volumes: Vec<f64> = (0..level.len()).map(|node| level.boundary(node)).collect();
        for (node, share) in capped_shares(shares, &volumes).into_iter().enumerate() {
            let (volume, pins) = (volumes[node], level.edges_of[node].len() as f64);
            let weighted = i32::from(shares[node] > 0.0);
            level.masses[node] = Mass { volume, squares: volume * volume, pins, share, weighted };
        }
        level
    }

    fn divide_weights(&mut self, divisor: f64) {
        self.weights.iter_mut().for_each(|weight| *weight /= if divisor > 0.0 { divisor } else { 1.0 });
    }

    /// The level with a node for each cluster.
    pub fn contracted(&self, clusters: &Labelling) -> Self {
        let mut edges = Edges::default();
        for (edge, members) in self.members.iter().enumerate() {
            edges.add(&tally(members, &clusters.labels), self.weights[edge], self.costs[edge]);
        }
        edges.on(self.masses_of(clusters))
    }

    /// None if there is no such edge.
    pub fn without_edges_above(&self, size: usize) -> Option<Self> {
        self.members.iter().find(|members| members.len() > size)?;
        let mut edges = Edges::default();
        for (edge, members) in self.members.iter().enumerate().filter(|(_, members)| members.len() <= size) {
            edges.add(members, self.weights[edge], self.costs[edge]);
        }
        Some(edges.on(self.masses.clone()))
    }

    pub fn masses_of(&self, clusters: &Labelling) -> Vec<Mass> {
        let mut masses = vec![Mass::default(); clusters.count];
        for (&label, &mass) in clusters.labels.iter().zip(&self.masses) {
            masses[label as usize] = masses[label as usize].with(mass, 1);
        }
        masses
    }

    pub fn len(&self) -> usize {
        self.masses.len()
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
    /// Each edge's position, by the hash of its members.
    positions: HashTable<usize>,
    hasher: DefaultHashBuilder,
    members: Rows<Tally>,
    weights: Vec<f64>,
    costs: Vec<&'a [f64]>,
}

impl<'a> Edges<'a> {
    fn with_room(count: usize) -> Self {
        Self { positions: HashTable::with_capacity(count), ..Self::default() }
    }

    fn add(&mut self, members: &[Tally], weight: f64, costs: &'a [f64]) {
        if members.len() < 2 {
            return;
        }
        let (hash, rows) = (|members: &[Tally]| self.hasher.hash_one(members), &self.members);
        let entry = self.positions.entry(hash(members), |&at| rows[at] == *members, |&at| hash(&rows[at]));
        let position = *entry.or_insert(self.weights.len()).get();
        if position == self.weights.len() {
            self.members.push(members.iter().copied());
            self.weights.push(0.0);
            self.costs.push(costs);
        }
        self.weights[position] += weight;
    }

    fn on(self, masses: Vec<Mass>) -> Level<'a> {
        let by_node = self.members.pairs().map(|(edge, pin)| (pin.index, Tally { index: edge, ..pin }));
        let edges_of = Rows::group(masses.len(), by_node);
        Level { members: self.members, edges_of, weights: self.weights, costs: self.costs, masses }
    }
}
