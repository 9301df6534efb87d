//! The part of the hypergraph in which the side is sought.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::hypergraph::{Incidence, Rows};

/// Some vertices, numbered from 0 with the seeds first, and the edges that meet them.
pub struct Region {
    /// Each one's index in the whole.
    pub vertices: Vec<usize>,
    pub seed_count: usize,
    pub shares: Vec<f64>,
    pub edges_of: Rows,
    /// Each edge's number of members in the whole.
    pub sizes: Vec<u32>,
    pub weights: Vec<f64>,
}

impl Region {
    /// The seeds, then `ranking`, then their nearest neighbours, until they hold `room` of the weight.
    ///
    /// An edge is as long as a walk is unlikely to take it, so a faint border is crossed last. A vertex that
    /// would bring them above `most` is passed over.
    pub fn new(
        graph: &Incidence,
        shares: &[f64],
        seeds: &[usize],
        ranking: &[usize],
        room: f64,
        most: f64,
    ) -> Self {
        let (mut vertices, mut is_taken, mut held) = (Vec::new(), vec![false; graph.vertex_count()], 0.0);
        let mut take = |vertex: usize, vertices: &mut Vec<usize>| {
            let has_room = held < room || vertices.len() <= seeds.len();
            let fits = held + shares[vertex] <= most || vertices.len() < seeds.len();
            if has_room && fits && !std::mem::replace(&mut is_taken[vertex], true) {
                vertices.push(vertex);
                held += shares[vertex];
            }
            has_room
        };
        let mut has_room = seeds.iter().chain(ranking).all(|&vertex| take(vertex, &mut vertices));

        // An edge's number in the region, counted from 1.
        let mut numbers = vec![0u32; graph.edge_count()];
        let (mut edges_of, mut sizes, mut weights) = (Rows::default(), Vec::new(), Vec::new());
        // The bits of distances are in the order of the distances.
        let (mut frontier, mut distance) = (BinaryHeap::new(), 0.0);
        loop {
            while let Some(&vertex) = vertices.get(edges_of.len()) {
                let degree = graph.degree(vertex);
                edges_of.push(graph.edges_of[vertex].iter().map(|pin| {
                    let edge = pin.index();
                    if numbers[edge] == 0 {
                        sizes.push(graph.members[edge].len() as u32);
                        weights.push(graph.weights[edge]);
                        numbers[edge] = sizes.len() as u32;
                        if has_room {
                            let far: f64 = distance + degree / graph.weights[edge];
                            frontier.push(Reverse((far.to_bits(), numbers[edge], edge)));
                        }
                    }
                    numbers[edge] - 1
                }));
            }
            let Some(Reverse((bits, _, edge))) = frontier.pop().filter(|_| has_room) else { break };
            distance = f64::from_bits(bits);
            has_room = graph.members[edge].iter().all(|member| take(member.index(), &mut vertices));
        }
        let shares = vertices.iter().map(|&vertex| shares[vertex]).collect();
        Self { vertices, seed_count: seeds.len(), shares, edges_of, sizes, weights }
    }

    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    /// What an edge adds to the boundary with `count` members inside: its cut as a clique.
    ///
    /// All or nothing would be blind to most moves within a wide edge.
    fn cost(&self, edge: usize, count: u32) -> f64 {
        let size = self.sizes[edge];
        self.weights[edge] * f64::from(count) * f64::from(size - count) / f64::from(size - 1)
    }
}

/// The sums that a side is judged by.
#[derive(Debug, Clone, Copy, Default)]
pub struct Extent {
    pub boundary: f64,
    pub share: f64,
    /// The sum of its degrees.
    pub volume: f64,
}

impl Extent {
    /// A lighter side than this is the rounding of an empty one.
    const LEAST_SHARE: f64 = 1e-12;

    /// Infinite for a side that is no cut.
    pub fn expansion(self) -> f64 {
        let lighter = self.share.min(1.0 - self.share);
        if lighter > Self::LEAST_SHARE { self.boundary.max(0.0) / lighter } else { f64::INFINITY }
    }
}

/// A side within a region.
#[derive(Clone)]
pub struct Side<'a> {
    pub region: &'a Region,
    pub inside: Vec<bool>,
    pub extent: Extent,
    /// Each edge's members inside.
    counts: Vec<u32>,
}

impl<'a> Side<'a> {
    pub fn new(region: &'a Region, holds: impl Fn(usize) -> bool) -> Self {
        let (inside, counts) = (vec![false; region.len()], vec![0; region.sizes.len()]);
        let mut side = Self { region, inside, extent: Extent::default(), counts };
        (0..region.len()).filter(|&vertex| holds(vertex)).for_each(|vertex| side.flip(vertex));
        side
    }

    /// The extent that moving a vertex across would give.
    pub fn flipped(&self, vertex: usize) -> Extent {
        let (region, step) = (self.region, if self.inside[vertex] { -1 } else { 1 });
        let change = |&edge: &u32| {
            let (edge, count) = (edge as usize, self.counts[edge as usize]);
            region.cost(edge, count.wrapping_add_signed(step)) - region.cost(edge, count)
        };
        let degree: f64 = region.edges_of[vertex].iter().map(|&edge| region.weights[edge as usize]).sum();
        Extent {
            volume: self.extent.volume + f64::from(step) * degree,
            boundary: self.extent.boundary + region.edges_of[vertex].iter().map(change).sum::<f64>(),
            share: self.extent.share + f64::from(step) * region.shares[vertex],
        }
    }

    pub fn flip(&mut self, vertex: usize) {
        self.extent = self.flipped(vertex);
        self.inside[vertex] ^= true;
        for &edge in &self.region.edges_of[vertex] {
            let count = &mut self.counts[edge as usize];
            *count = if self.inside[vertex] { *count + 1 } else { *count - 1 };
        }
    }

    pub fn share_in_common(&self, other: &Self) -> f64 {
        let common = (0..self.region.len()).filter(|&vertex| self.inside[vertex] && other.inside[vertex]);
        common.map(|vertex| self.region.shares[vertex]).sum()
    }

    /// Its vertices, as indices in the whole.
    pub fn vertices(&self) -> Vec<usize> {
        let held = self.region.vertices.iter().zip(&self.inside).filter(|(_, inside)| **inside);
        held.map(|(&vertex, _)| vertex).collect()
    }
}

/// The extent of each prefix of the region that holds the seeds.
pub fn sweep(region: &Region) -> Vec<Extent> {
    let mut side = Side::new(region, |vertex| vertex < region.seed_count);
    let mut extents = vec![side.extent];
    for vertex in region.seed_count..region.len() {
        side.flip(vertex);
        extents.push(side.extent);
    }
    extents
}
