//! The nodes' preconditioner for sparse input, where a diagonal would need a step for each hop of a chain.

use super::Model;
use super::constraints::{Constraints, Distance, Link};
use super::curvature::{link_curvature, member_curvatures};
use super::share::ShareTerm;
use super::vector::{ROWS_PER_TASK, Vector, inner, plus, pole, times, update_rows, vectorised};
use crate::control::{Random, fork};
use crate::linalg::{ApproximateFactor, GroundedLaplacian};

/// Vertices are tied down this many times as hard as their shares ask, since spheres bend long steps.
const DAMPING: f32 = 8.0;

/// Approximate factors of the Laplacian of the constraints' curvatures.
pub struct Factored {
    vertex_count: usize,
    across: ApproximateFactor,
    /// For the pivot's axis, if any link is stiffer there.
    along: Option<ApproximateFactor>,
}

impl Factored {
    /// Prepares for points near `point`. Nodes of sign other than 0 are held still.
    pub fn new(
        model: &Model,
        constraints: &Constraints,
        share: &ShareTerm,
        signs: &[i8],
        point: &[Vector],
        random: &mut Random,
    ) -> Self {
        let ground = |node: usize| match (signs.get(node), model.problem.shares.get(node)) {
            (Some(&sign), _) if sign != 0 => f32::INFINITY,
            (_, Some(&weight)) => DAMPING * share.curvature(weight),
            _ => 0.0,
        };
        let factor = |along: f32, mut random: Random| {
            let mut laplacian = GroundedLaplacian::new((0..constraints.node_count).map(ground).collect());
            let weight = |link: &Link, distance: Distance| {
                let (even, extra) = link_curvature(link, distance, point);
                // The axis shortens toward the poles.
                let depth = 0.5 * (point[link.from as usize][0].powi(2) + point[link.to as usize][0].powi(2));
                even + along * extra * (1.0 - depth).max(0.0)
            };
            for (links, distance) in constraints.local() {
                links.iter().for_each(|link| laplacian.add(link.from, link.to, weight(link, distance)));
            }
            // The ends of a path lie far apart, and joining them would only fill the factor.
            for link in &constraints.paths.links {
                let weight = weight(link, model.path_distance);
                [link.from, link.to].into_iter().for_each(|end| laplacian.ground[end as usize] += weight);
            }
            member_curvatures(constraints, point, |node, curvature| laplacian.ground[node] += curvature);
            laplacian.factorise(&mut random)
        };
        let has_axis = constraints.hops.iter().any(|hop| hop.multiplier.penalty_parameter > 0.0);
        let (first, second) = (fork(random), fork(random));
        let (across, along) = rayon::join(|| factor(0.0, first), || has_axis.then(|| factor(1.0, second)));
        Self { vertex_count: model.problem.vertex_count(), across, along }
    }

    /// Writes the inverse times `forces` to `out`, keeping to the spheres at `point`. Runs `beside` meanwhile.
    pub fn apply(
        &self,
        point: &[Vector],
        forces: &[Vector],
        out: &mut [Vector],
        mut beside: impl FnMut() + Send,
    ) {
        let (vertices, mut along) = (&point[..self.vertex_count], vec![[0.0]; forces.len()]);
        let mut solve_across = || {
            vectorised(
                #[inline(always)]
                || {
                    out.copy_from_slice(forces);
                    for (row, position) in out.iter_mut().zip(vertices).filter(|_| self.along.is_some()) {
                        let axis = axis_at(position);
                        *row = plus(row, -inner(&axis, row), &axis);
                    }
                    self.across.solve(out);
                },
            );
        };
        let mut solve_along = || {
            beside();
            let Some(factor) = &self.along else { return };
            vectorised(
                #[inline(always)]
                || {
                    for ((along, force), position) in along.iter_mut().zip(forces).zip(vertices) {
                        along[0] = inner(&axis_at(position), force);
                    }
                    factor.solve(&mut along);
                },
            );
        };
        if forces.len() > ROWS_PER_TASK {
            rayon::join(solve_across, solve_along);
        } else {
            solve_across();
            solve_along();
        }
        update_rows(
            &mut out[..self.vertex_count],
            #[inline(always)]
            |vertex, row| {
                let position = &vertices[vertex];
                *row = plus(row, -inner(position, row), position);
                if self.along.is_some() {
                    let axis = axis_at(position);
                    *row = plus(row, along[vertex][0] - inner(&axis, row), &axis);
                }
                0.0
            },
        );
    }
}

/// The unit vector along the sphere that leads toward the pivot, or about 0 at the poles.
#[inline(always)]
fn axis_at(position: &Vector) -> Vector {
    let axis = plus(&pole(1.0), -position[0], position);
    times((inner(&axis, &axis) + 1e-6).sqrt().recip(), &axis)
}
