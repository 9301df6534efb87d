//! From multipliers to a floor's terms, which fit in the edges.

use super::Model;
use super::constraints::{Constraints, Distance, Multiplier, PathSet};
use crate::certificate::{Counts, Floor};
use crate::flow::Path;

/// Single precision must not round a load up past its capacity.
const JUST_UNDER: f32 = 1.0 - 4e-7;

/// Scales the multipliers so that every edge is just full, counting its slack.
///
/// Paths give way as if the multipliers within each edge were `keep` times as large, and those take the rest.
pub fn fit(constraints: &mut Constraints, capacities: &[f32], keep: f64) {
    let mut local: Vec<f64> = constraints.slack.iter().map(|slack| f64::from(slack.value)).collect();
    for (links, _) in constraints.local() {
        links.iter().for_each(|link| local[link.through as usize] += f64::from(link.multiplier.value));
    }
    constraints.counts.counts.iter().for_each(|it| local[it.edge as usize] += f64::from(it.multiplier.value));
    let paths = &mut constraints.paths;
    let loads = |paths: &PathSet| {
        let mut loads = vec![0.0; capacities.len()];
        paths.edges.pairs().for_each(|(path, edge)| {
            loads[edge as usize] += f64::from(paths.links[path as usize].multiplier.value)
        });
        loads
    };
    let room: Vec<f64> = loads(paths)
        .iter()
        .zip(&local)
        .zip(capacities)
        .map(|((load, local), &capacity)| f64::from(capacity) / (load + keep * local))
        .collect();
    for (link, edges) in paths.links.iter_mut().zip(paths.edges.iter()) {
        link.multiplier.value *=
            edges.iter().map(|&edge| room[edge as usize]).fold(1.0, f64::min) as f32 * JUST_UNDER;
    }
    let loads = loads(paths);
    let factor = |edge: usize| {
        ((f64::from(capacities[edge]) - loads[edge]).max(0.0) / local[edge].max(1e-38)) as f32 * JUST_UNDER
    };
    for (links, _) in constraints.local_mut() {
        links.iter_mut().for_each(|link| link.multiplier.value *= factor(link.through as usize));
    }
    constraints.counts.counts.iter_mut().for_each(|it| it.multiplier.value *= factor(it.edge as usize));
    for (edge, slack) in constraints.slack.iter_mut().enumerate().filter(|(_, slack)| slack.value > 0.0) {
        slack.value = (slack.value * factor(edge)).max(f32::MIN_POSITIVE);
    }
}

/// The constraints as a floor's terms, in the edges' own weights.
pub fn terms_of(constraints: &Constraints, model: &Model) -> Floor {
    let mut floor = Floor::default();
    let amount = |multiplier: &Multiplier| model.unit * f64::from(multiplier.value);
    for (links, paths) in
        [(&constraints.pairs, &mut floor.two_way_paths), (&constraints.hops, &mut floor.paths)]
    {
        for link in links {
            paths.push(Path {
                vertices: &[link.from, link.to],
                edges: &[link.through],
                amount: amount(&link.multiplier),
            });
        }
    }
    let (found, mut vertices) = (&constraints.paths, Vec::new());
    let paths =
        if model.path_distance == Distance::TWO_WAY { &mut floor.two_way_paths } else { &mut floor.paths };
    for ((link, edges), before) in found.links.iter().zip(found.edges.iter()).zip(found.vertices.iter()) {
        vertices.clear();
        vertices.extend(before.iter().chain([&link.to]));
        paths.push(Path { vertices: &vertices, edges, amount: amount(&link.multiplier) });
    }
    for members in constraints.radii.chunk_by(|a, b| a.through == b.through) {
        let total: f64 = members.iter().map(|link| amount(&link.multiplier)).sum();
        if total > 0.0 {
            floor.cliques.edges.push(members[0].through);
            floor.cliques.amounts.push(total);
            floor
                .cliques
                .members
                .push(members.iter().map(|link| (link.from, amount(&link.multiplier) / total)));
        }
    }
    let counts = &constraints.counts.counts;
    floor.counts = Counts {
        edges: counts.iter().map(|count| count.edge).collect(),
        amounts: counts.iter().map(|count| amount(&count.multiplier)).collect(),
        members: constraints.counts.members.clone(),
        levels: counts.iter().flat_map(|count| count.levels).collect(),
    };
    floor.triangles = constraints
        .triangles
        .iter()
        .map(|triangle| (triangle.nodes, triangle.signs, amount(&triangle.multiplier)))
        .collect();
    floor
}
