//! About the inverse of the Lagrangian's Hessian.
//!
//! Each link is a spring between two vectors. A one-way link is far stiffer along the pivot's axis, where its
//! multiplier responds. Lengths are scaled one by one, and so are the nodes unless the input is sparse.

use super::Model;
use super::constraints::Constraints;
use super::curvature::{link_curvature, member_curvatures};
use super::factored::Factored;
use super::share::ShareTerm;
use super::vector::{RANK, Vector, ZERO, inner, plus, pole, times, update_rows};
use crate::control::Random;

/// A path's lengths move together, so each meets its stiffness times this power of their number.
const COHESION: f32 = 0.6;

enum Nodes {
    /// By node: the inverse curvature, and the part of it that is lost along the pivot's axis.
    Scaled(Vec<(f32, f32)>),
    Factored(Factored),
}

pub struct Preconditioner {
    nodes: Nodes,
    /// The lengths' inverse curvatures, packed like them.
    length_scales: Vec<Vector>,
}

impl Preconditioner {
    /// Prepares for points near `point`. Nodes of sign other than 0 are held still.
    pub fn new(
        model: &Model,
        constraints: &Constraints,
        share: &ShareTerm,
        signs: &[i8],
        point: &[Vector],
        random: &mut Random,
    ) -> Self {
        let nodes = || match model.problem.is_sparse() {
            true => Nodes::Factored(Factored::new(model, constraints, share, signs, point, random)),
            false => Nodes::Scaled(node_scales(model, constraints, share, signs, point)),
        };
        let (nodes, length_scales) = rayon::join(nodes, || length_scales(constraints));
        Self { nodes, length_scales }
    }

    /// Writes the inverse times `gradient` to `out`, keeping to the spheres at `point`.
    pub fn apply(&self, point: &[Vector], gradient: &[Vector], out: &mut [Vector]) {
        let node_count = out.len() - self.length_scales.len();
        let ((nodes, lengths), (forces, slopes)) =
            (out.split_at_mut(node_count), gradient.split_at(node_count));
        let mut scale_lengths = || {
            let scales = self.length_scales.as_flattened().iter().zip(slopes.as_flattened());
            lengths
                .as_flattened_mut()
                .iter_mut()
                .zip(scales)
                .for_each(|(out, (scale, slope))| *out = scale * slope);
        };
        match &self.nodes {
            Nodes::Factored(factored) => factored.apply(point, forces, nodes, scale_lengths),
            Nodes::Scaled(scales) => {
                scale_lengths();
                update_rows(
                    nodes,
                    #[inline(always)]
                    |node, out| {
                        let ((scale, loss), position, force) = (scales[node], &point[node], &forces[node]);
                        // The pivot's axis, as it lies along the sphere.
                        let axis = plus(&pole(1.0), -position[0], position);
                        let along = inner(&axis, force) * loss / (1.0 + loss * inner(&axis, &axis));
                        *out = times(scale, &plus(force, -along, &axis));
                        0.0
                    },
                );
            }
        }
    }
}

fn inverse(curvature: f32) -> f32 {
    if curvature > 1e-30 { curvature.recip() } else { 0.0 }
}

fn node_scales(
    model: &Model,
    constraints: &Constraints,
    share: &ShareTerm,
    signs: &[i8],
    point: &[Vector],
) -> Vec<(f32, f32)> {
    let mut curvatures = vec![(0.0, 0.0); constraints.node_count];
    for (links, distance) in constraints.links(model.path_distance) {
        for link in links {
            let (even, extra) = link_curvature(link, distance, point);
            for node in [link.from, link.to] {
                curvatures[node as usize].0 += even;
                curvatures[node as usize].1 += extra;
            }
        }
    }
    member_curvatures(constraints, point, |node, curvature| curvatures[node].0 += curvature);
    for (curvature, &weight) in curvatures.iter_mut().zip(&model.problem.shares) {
        curvature.0 += share.curvature(weight);
    }
    let scale = |(node, (even, extra)): (usize, (f32, f32))| match signs.get(node) {
        Some(&sign) if sign != 0 => (0.0, 0.0),
        _ => (inverse(even), extra * inverse(even)),
    };
    curvatures.into_iter().enumerate().map(scale).collect()
}

fn length_scales(constraints: &Constraints) -> Vec<Vector> {
    let mut rows = vec![ZERO; constraints.slack.len().div_ceil(RANK)];
    let curvatures = rows.as_flattened_mut();
    curvatures.iter_mut().zip(&constraints.slack).for_each(|(sum, slack)| *sum = slack.stiffness());
    for (links, _) in constraints.local() {
        links.iter().for_each(|link| curvatures[link.through as usize] += link.multiplier.stiffness());
    }
    constraints.counts.counts.iter().for_each(|it| curvatures[it.edge as usize] += it.multiplier.stiffness());
    for (link, edges) in constraints.paths.links.iter().zip(constraints.paths.edges.iter()) {
        let stiffness = link.multiplier.stiffness() * (edges.len() as f32).powf(COHESION);
        edges.iter().for_each(|&edge| curvatures[edge as usize] += stiffness);
    }
    curvatures.iter_mut().for_each(|curvature| *curvature = inverse(*curvature));
    rows
}
