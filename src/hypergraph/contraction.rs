//! Merging vertices, and the edges that this makes parallel.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use super::{Incidence, Pin, Rows, straddles};

/// Maps hashes that are already well mixed.
pub type ByHash<V> = HashMap<u64, V, BuildHasherDefault<Unmixed>>;

#[derive(Default)]
pub struct Unmixed(u64);

impl Hasher for Unmixed {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash << 8 | u64::from(byte));
    }

    fn write_u64(&mut self, hash: u64) {
        self.0 = hash;
    }
}

pub fn fingerprint(pins: &[Pin]) -> u64 {
    pins.iter().fold(1, |hash: u64, pin| {
        let code = (pin.index() as u64) << 2 | u64::from(pin.is_tail()) << 1 | u64::from(pin.is_head());
        let mixed = (hash ^ code).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        mixed ^ mixed >> 29
    })
}

impl Incidence {
    /// The hypergraph on `count` groups of the vertices, with its edges in the order of `edges`.
    pub fn contracted(&self, group: &[u32], count: usize, edges: impl Iterator<Item = usize>) -> Self {
        let (mut members, mut weights, mut pins) = (Rows::default(), Vec::new(), Vec::new());
        let mut seen = ByHash::with_capacity_and_hasher(self.edge_count() / 2, Default::default());
        for (fine_pins, weight) in edges.map(|edge| (&self.members[edge], self.weights[edge])) {
            if !straddles(fine_pins, group) {
                continue;
            }
            pins.clear();
            pins.extend(fine_pins.iter().map(|pin| pin.moved_to(group[pin.index()] as usize)));
            Pin::tidy(&mut pins);
            let twin = *seen.entry(fingerprint(&pins)).or_insert(weights.len());
            if twin < weights.len() && members[twin] == pins[..] {
                weights[twin] += weight;
            } else {
                members.push(pins.iter().copied());
                weights.push(weight);
            }
        }
        Self::new(count, members, weights)
    }

    /// All the vertices, and the edges that have members, as searches in both directions meet them.
    pub fn breadth_first_order(&self) -> (Vec<u32>, Vec<u32>) {
        let (mut is_seen, mut is_met) = (vec![false; self.vertex_count()], vec![false; self.edge_count()]);
        let (mut vertices, mut edges, mut next) = (Vec::new(), Vec::new(), 0);
        for root in 0..self.vertex_count() {
            vertices.extend((!std::mem::replace(&mut is_seen[root], true)).then_some(root as u32));
            while let Some(&vertex) = vertices.get(next) {
                next += 1;
                for edge in self.edges_of[vertex as usize].iter().map(|edge| edge.index()) {
                    if !std::mem::replace(&mut is_met[edge], true) {
                        edges.push(edge as u32);
                        let members = self.members[edge].iter().map(|pin| pin.index());
                        vertices.extend(
                            members.filter(|&v| !std::mem::replace(&mut is_seen[v], true)).map(|v| v as u32),
                        );
                    }
                }
            }
        }
        (vertices, edges)
    }
}
