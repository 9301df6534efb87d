//! Small random problems for tests.

use rand::RngExt;

use crate::control::{Random, seeded};
use crate::hypergraph::{Hypergraph, Incidence, Rows, shares_of};
use crate::problem::{Objective, Problem, ShareLimits};

/// Problems of `count` vertices: directed or not, with and without a balance and fixed vertices.
pub fn problems(count: usize) -> impl Iterator<Item = (Problem, Random)> {
    (0..16).map(move |case| {
        let mut random = seeded(case);
        let mut members = |near: usize| -> Vec<u32> {
            (0..random.random_range(1..3))
                .map(|_| ((near + random.random_range(0..6)) % count) as u32)
                .collect()
        };
        let edges: Vec<[Vec<u32>; 2]> = (0..3 * count).map(|edge| [members(edge), members(edge)]).collect();
        let rows = |own: usize| -> Rows {
            edges
                .iter()
                .map(|sides| if case & 1 == 0 { sides[own].clone() } else { sides.concat() })
                .collect()
        };
        let mut weights =
            |count: usize| -> Vec<f64> { (0..count).map(|_| random.random_range(0.5..2.0)).collect() };
        let hypergraph = Hypergraph::new(count, rows(0), rows(1), weights(edges.len())).unwrap();
        let (shares, _) = shares_of(&weights(count), count).unwrap();
        let objective = if case & 2 == 0 { Objective::Sparsity } else { Objective::Expansion };
        let balance = if case & 4 == 0 { 0.0 } else { 0.3 };
        let problem = Problem::new(Incidence::from(&hypergraph), shares, objective)
            .with_limits(ShareLimits::of_balance(balance));
        let fixed = [(0, true), (1, false), (count / 2, true)].into_iter().filter(|_| case & 8 != 0);
        (problem.with_fixed(fixed), random)
    })
}

pub fn random_side(problem: &Problem, random: &mut Random) -> Vec<bool> {
    problem.obeying_fixed((0..problem.vertex_count()).map(|_| random.random()).collect())
}
