//! Each constraint's curvature, as the weight of an edge between its nodes.

use super::constraints::{Distance, Link, Triangle};
use super::vector::{Vector, inner, plus};

/// A penalty is stiff along one direction, which counts for this much of every direction.
const ISOTROPY: f32 = 0.25;

/// About a link's curvature in every direction, and what the pivot's axis has on top at the equator.
pub fn link_curvature(link: &Link, distance: Distance, point: &[Vector]) -> (f32, f32) {
    let gap = plus(&point[link.from as usize], -1.0, &point[link.to as usize]);
    let (bend, stiffness) = (2.0 * distance.square, link.multiplier.stiffness());
    let even = link.multiplier.value * bend + ISOTROPY * stiffness * bend * bend * inner(&gap, &gap);
    (even, stiffness * distance.linear * distance.linear)
}

/// About a triangle's curvature at each of its corners.
pub fn corner_curvature(triangle: &Triangle) -> f32 {
    0.25 * ISOTROPY * triangle.multiplier.stiffness()
}
