//! A flow along a shortest-path tree, spread over nearly shortest ways wherever one edge would get too much.
//!
//! Certificates of version 3 replay it, so only exactly rounded arithmetic is used.

use crate::hypergraph::{Adjacency, Direction, Incidence, NONE, Tree};

/// The most ways over which a vertex spreads what it carries.
const MOST_WAYS: usize = 8;
/// A load that lengthens an edge by less than this part stays on the tree.
const LEAST_GROWTH: f64 = 0.02;
/// The part of the way from the roots that is taken to grow as its last edge does.
const CROWDED_PART: f64 = 0.2;

/// A step between a vertex and one that is nearer to the roots.
#[derive(Debug, Clone, Copy)]
pub struct Hop {
    #[cfg_attr(not(feature = "python"), allow(dead_code))]
    pub vertex: u32,
    pub parent: u32,
    pub edge: u32,
    pub amount: f64,
}

/// One direction of a hypergraph, under some lengths.
#[derive(Clone, Copy)]
pub struct Terrain<'a> {
    pub graph: &'a Incidence,
    pub adjacency: &'a Adjacency,
    pub direction: Direction,
    pub lengths: &'a [f32],
}

#[derive(Debug, Clone, Default)]
pub struct TreeFlow {
    pub tree: Tree,
    /// By vertex: its own demand and all that it passes on.
    pub carried: Vec<f64>,
    /// The farthest vertex's first. None is idle.
    pub hops: Vec<Hop>,
    /// By vertex, its place in the tree's order. By edge, its first entrance in that order, once it is asked for.
    ranks: Vec<u32>,
    entrances: Vec<u32>,
}

impl TreeFlow {
    /// Each hop's edge and amount.
    pub fn loads(&self) -> impl Iterator<Item = (usize, f64)> {
        self.hops.iter().map(|hop| (hop.edge as usize, hop.amount))
    }

    /// Serves each vertex's demand from the nearest roots. A load lengthens a way by about `rate * load / weight`.
    pub fn route(&mut self, terrain: Terrain, roots: &[u32], demands: &[f64], rate: f64) {
        let Terrain { graph, adjacency, lengths, .. } = terrain;
        adjacency.grow_from(roots, lengths, &mut self.tree);
        self.hops.clear();
        self.carried.clear();
        self.carried.extend(demands);
        self.ranks.clear();
        self.ranks.resize(demands.len(), NONE);
        self.entrances.clear();
        self.entrances.resize(graph.edge_count(), NONE);
        self.tree.order.iter().zip(0..).for_each(|(&vertex, rank)| self.ranks[vertex as usize] = rank);
        let mut ways = Vec::new();
        for rank in (0..self.tree.order.len()).rev() {
            let vertex = self.tree.order[rank];
            let (link, amount) = (self.tree.link[vertex as usize], self.carried[vertex as usize]);
            if link.edge == NONE || amount == 0.0 {
                continue;
            }
            let first = self.hops.len();
            if rate * amount > LEAST_GROWTH * graph.weights[link.edge as usize] {
                self.list_ways(terrain, vertex, &mut ways);
                let steepness = rate * CROWDED_PART * f64::from(self.tree.distance[vertex as usize]);
                fill(&mut ways, &graph.weights, amount, steepness);
                self.hops.extend(ways.iter().filter(|way| way.amount > 0.0));
            }
            if self.hops.len() == first {
                self.hops.push(Hop { vertex, parent: link.parent, edge: link.edge, amount });
            }
            self.hops[first..].iter().for_each(|hop| self.carried[hop.parent as usize] += hop.amount);
        }
    }

    /// The hops to a vertex from earlier ones, each with its distance in place of an amount.
    fn list_ways(
        &mut self,
        Terrain { graph, direction, lengths, .. }: Terrain,
        vertex: u32,
        ways: &mut Vec<Hop>,
    ) {
        ways.clear();
        for edge in graph.edges_of[vertex as usize]
            .iter()
            .filter(|edge| edge.exits(direction))
            .map(|edge| edge.index())
        {
            if self.entrances[edge] == NONE {
                let entrances =
                    graph.members[edge].iter().filter(|pin| pin.enters(direction)).map(|pin| pin.index());
                self.entrances[edge] = entrances.min_by_key(|&member| self.ranks[member]).unwrap_or(0) as u32;
            }
            let parent = self.entrances[edge];
            if self.ranks[parent as usize] < self.ranks[vertex as usize] {
                let distance = f64::from(self.tree.distance[parent as usize]) + f64::from(lengths[edge]);
                ways.push(Hop { vertex, parent, edge: edge as u32, amount: distance });
            }
        }
    }
}

/// Shares an amount among the shortest ways, so that all in use end equally long.
///
/// A way grows by `steepness * load / weight`. Its distance comes in as its amount.
fn fill(ways: &mut Vec<Hop>, weights: &[f64], amount: f64, steepness: f64) {
    ways.sort_unstable_by(|a, b| a.amount.total_cmp(&b.amount).then(a.edge.cmp(&b.edge)));
    let shortest = ways.first().map_or(0.0, |way| way.amount);
    let (mut volume, mut width, mut count) = (steepness * amount, 0.0, 0);
    for way in ways.iter().take(MOST_WAYS) {
        if count > 0 && (way.amount - shortest) * width >= volume {
            break;
        }
        let weight = weights[way.edge as usize];
        (volume, width, count) = (volume + weight * (way.amount - shortest), width + weight, count + 1);
    }
    ways.truncate(count);
    ways.iter_mut().for_each(|way| {
        way.amount = weights[way.edge as usize] * (volume / width - (way.amount - shortest)).max(0.0)
    });
    let total: f64 = ways.iter().map(|way| way.amount).sum();
    // A total that has lost its digits leaves the vertex to the tree.
    ways.iter_mut()
        .for_each(|way| way.amount = if total.is_normal() { way.amount / total * amount } else { 0.0 });
}
