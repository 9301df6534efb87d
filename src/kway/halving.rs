//! First parts for the coarsest level, by the two-way search on halves of halves.

use std::ops::Range;

use rand::RngExt;

use super::Level;
use crate::control::{Control, Random};
use crate::hypergraph::{Incidence, NONE};
use crate::problem::{Objective, Problem, ShareLimits};
use crate::search::multilevel_cut;

/// A half may always hold this part more than is its due, which annealing then takes back.
const LEAST_SLACK: f64 = 0.01;

/// Parts that obey the fixed vertices, and are near their limits.
pub fn by_halving(level: &Level, random: &mut Random, control: &Control) -> Vec<u32> {
    let (mut labels, all) = (vec![0; level.weights.len()], (0..level.weights.len()).collect());
    halve(level, (level.problem.graph.clone(), all), 0..level.part_count(), &mut labels, random, control);
    labels
}

/// Deals the level's `vertices`, which are the graph's nodes, among some parts.
fn halve(
    level: &Level,
    (graph, vertices): (Incidence, Vec<usize>),
    parts: Range<usize>,
    labels: &mut [u32],
    random: &mut Random,
    control: &Control,
) {
    let weights = || vertices.iter().map(|&vertex| level.weights[vertex] as f64);
    if parts.len() == 1 || weights().filter(|&weight| weight > 0.0).count() < 2 || control.is_over() {
        let part = |vertex: usize| {
            if level.fixed[vertex] == NONE { parts.start as u32 } else { level.fixed[vertex] }
        };
        return vertices.iter().for_each(|&vertex| labels[vertex] = part(vertex));
    }
    // Uneven halves lead to other arrangements of the parts.
    let spread = parts.len() / 5;
    let middle = parts.start + parts.len() / 2 - random.random_range(0..=spread);
    let (halves, total) = ([middle..parts.end, parts.start..middle], weights().sum::<f64>());
    let room = halves.clone().map(|half| level.rules.most[half].iter().map(|&most| most as f64).sum::<f64>());
    let all_room = room[0] + room[1];
    let slack = (all_room / total).powf((parts.len() as f64).log2().recip()).max(1.0) + LEAST_SLACK;
    let least = room.map(|other| (1.0 - slack * other / all_room).max(0.0));
    let fixed = vertices.iter().map(|&vertex| level.fixed[vertex]).enumerate().filter(|it| it.1 != NONE);
    let problem = Problem::new(graph, weights().map(|weight| weight / total).collect(), Objective::CutWeight)
        .with_limits(ShareLimits { least: least.into(), ..ShareLimits::default() })
        .with_fixed(fixed.map(|(node, part)| (node, (part as usize) < middle)));
    let side = multilevel_cut(&problem, random, control);
    for (half, inside) in halves.into_iter().zip([false, true]) {
        let (mut own, mut nodes) = (Vec::new(), vec![None; side.len()]);
        for node in (0..side.len()).filter(|&node| side[node] == inside) {
            nodes[node] = Some(own.len());
            own.push(vertices[node]);
        }
        let graph =
            level.rules.cost.two_way(&problem.graph, 0..problem.graph.edge_count(), own.len(), |v| nodes[v]);
        halve(level, (graph, own), half, labels, random, control);
    }
}
