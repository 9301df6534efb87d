//! Shortest-path trees that stop early, in time that grows only with what they reach.
//!
//! Stored certificates replay these too, so the result for given lengths must never change.

use super::buckets::Buckets;
use super::shortest_paths::{Adjacency, NONE, SETTLED};

/// A vertex of a ball, the place in the ball of its parent, and the edge from there.
#[derive(Debug, Clone, Copy)]
pub struct Member {
    pub vertex: u32,
    pub parent: u32,
    pub edge: u32,
}

/// The best way so far to a node.
#[derive(Clone, Copy)]
struct Way {
    distance: f32,
    parent: u32,
    edge: u32,
}

const NO_WAY: Way = Way { distance: f32::INFINITY, parent: NONE, edge: NONE };

/// The buffers that grow one ball after another.
#[derive(Clone, Default)]
pub struct BallSearch {
    ways: Vec<Way>,
    touched: Vec<u32>,
    queue: Buckets,
}

impl BallSearch {
    /// Lists the hub and the vertices around it, nearest first, until `takes` refuses a vertex at its distance.
    pub fn grow(
        &mut self,
        adjacency: &Adjacency,
        hub: u32,
        lengths: &[f32],
        mut takes: impl FnMut(u32, f32) -> bool,
        ball: &mut Vec<Member>,
    ) {
        let vertex_count = adjacency.steps.len();
        self.ways.resize(self.ways.len().max(vertex_count + adjacency.exits.len()), NO_WAY);
        ball.clear();
        self.offer(hub, Way { distance: 0.0, ..NO_WAY });
        'growth: while let Some(node) = self.queue.pop() {
            let way = self.ways[node as usize];
            if way.distance == SETTLED {
                continue;
            }
            let own = [node];
            let exits = (node as usize).checked_sub(vertex_count).map(|edge| &adjacency.exits[edge]);
            for &vertex in exits.unwrap_or(&own) {
                if exits.is_some() && way.distance >= self.ways[vertex as usize].distance {
                    continue;
                }
                if !takes(vertex, way.distance) {
                    break 'growth;
                }
                self.touched.extend(exits.map(|_| vertex));
                self.ways[vertex as usize].distance = SETTLED;
                for &(edge, next) in &adjacency.steps[vertex as usize] {
                    let distance = way.distance + lengths[edge as usize];
                    self.offer(next, Way { distance, parent: ball.len() as u32, edge });
                }
                ball.push(Member { vertex, parent: way.parent, edge: way.edge });
            }
            self.ways[node as usize].distance = SETTLED;
        }
        while self.queue.pop().is_some() {}
        self.touched.drain(..).for_each(|node| self.ways[node as usize] = NO_WAY);
    }

    #[inline(always)]
    fn offer(&mut self, node: u32, way: Way) {
        if way.distance < self.ways[node as usize].distance {
            self.ways[node as usize] = way;
            self.touched.push(node);
            self.queue.push(way.distance, node);
        }
    }
}
