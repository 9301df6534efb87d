//! Hypergraphs that are small enough to enumerate, for tests.

use rand::RngExt;

use super::{Hypergraph, Rows};
use crate::control::{Random, seeded};

pub const VERTICES: usize = 9;

/// Every third is undirected. With `ring`, it is strongly connected.
pub fn random_hypergraph(seed: u64, ring: bool) -> Hypergraph {
    let mut random = seeded(seed);
    let side = |random: &mut Random| -> Vec<u32> {
        (0..random.random_range(1..3)).map(|_| random.random_range(0..VERTICES as u32)).collect()
    };
    let mut edges: Vec<[Vec<u32>; 2]> = (0..10).map(|_| [side(&mut random), side(&mut random)]).collect();
    edges.extend((0..VERTICES as u32).filter(|_| ring).map(|v| [vec![v], vec![(v + 1) % VERTICES as u32]]));
    let rows = |own: usize| -> Rows {
        edges
            .iter()
            .map(|sides| if seed.is_multiple_of(3) { sides.concat() } else { sides[own].clone() })
            .collect()
    };
    let weights = edges.iter().map(|_| random.random_range(0.5..2.0)).collect();
    Hypergraph::new(VERTICES, rows(0), rows(1), weights).unwrap()
}

pub fn all_sides() -> impl Iterator<Item = Vec<bool>> {
    (1..(1 << VERTICES) - 1).map(|bits| (0..VERTICES).map(|vertex| bits >> vertex & 1 == 1).collect())
}

pub fn least_cut(hypergraph: &Hypergraph, source: usize, sink: usize) -> f64 {
    let separating = all_sides().filter(|side| side[source] && !side[sink]);
    separating.map(|side| hypergraph.cut_weight(&side)).fold(f64::INFINITY, f64::min)
}
