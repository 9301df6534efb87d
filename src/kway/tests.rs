use rand::RngExt;

use super::packing::packed;
use super::parts::Parts;
use super::{Cost, Level, Rules};
use crate::control::seeded;
use crate::error::Error;
use crate::hypergraph::testing::{VERTICES, random_hypergraph};
use crate::hypergraph::{Incidence, NONE};
use crate::problem::{Objective, Problem};

/// Every third random hypergraph is undirected.
fn undirected(seed: u64) -> Problem {
    let graph = Incidence::from(&random_hypergraph(3 * seed, true));
    Problem::new(graph, vec![1.0 / VERTICES as f64; VERTICES], Objective::CutWeight)
}

#[test]
fn a_move_costs_what_recounting_gives() {
    for seed in 0..8 {
        let (problem, mut random) = (undirected(seed), seeded(seed));
        let rules = Rules { cost: [Cost::Cut, Cost::Connectivity][seed as usize % 2], most: vec![9; 4] };
        let level = Level {
            problem: &problem,
            rules: &rules,
            weights: vec![1; VERTICES],
            fixed: vec![NONE; VERTICES],
        };
        let mut parts = Parts::new(&level, vec![0; VERTICES]);
        for _ in 0..200 {
            let vertex = random.random_range(0..VERTICES);
            let to = (parts.labels[vertex] + random.random_range(1..4)) % 4;
            let expected = level.value(&parts.labels) + parts.cost_of_move(vertex, to).0;
            parts.put(vertex, to);
            assert!((level.value(&parts.labels) - expected).abs() < 1e-9);
            assert_eq!(parts.held, level.held(&parts.labels));
            assert_eq!(parts.cut_edges.len(), Parts::new(&level, parts.labels.clone()).cut_edges.len());
        }
    }
}

#[test]
fn parts_are_packed_whenever_enumeration_finds_some() {
    let (problem, mut outcomes) = (undirected(0), [0; 2]);
    for mut random in (0..80).map(seeded) {
        let weights: Vec<u64> = (0..VERTICES).map(|_| random.random_range(0..12_u64).pow(2)).collect();
        let due = weights.iter().sum::<u64>() / 3;
        let rules =
            Rules { cost: Cost::Cut, most: (0..3).map(|_| due + random.random_range(0..6)).collect() };
        let fixed = (0..VERTICES).map(|_| if random.random_bool(0.1) { 1 } else { NONE }).collect();
        let level = Level { problem: &problem, rules: &rules, weights, fixed };
        let labels =
            |code: u32| Vec::from_iter((0..VERTICES as u32).map(|vertex| code / 3_u32.pow(vertex) % 3));
        let exists = (0..3_u32.pow(VERTICES as u32)).any(|code| level.allows(&labels(code)));
        for near in [Vec::new(), labels(random.random())] {
            match packed(&level, &near, usize::MAX) {
                Ok(found) => assert!(level.allows(&found)),
                Err(error) => assert!(!exists && matches!(error, Error::Unbalanced { is_certain: true, .. })),
            }
        }
        outcomes[usize::from(exists)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count >= 10));
}
