//! Each constraint's curvature, as the weight of an edge between its nodes.

use super::constraints::{Constraints, Distance, Link};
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

/// Gives `add` about the curvature that the triangles and the counts have at each of their members.
pub fn member_curvatures(constraints: &Constraints, point: &[Vector], mut add: impl FnMut(usize, f32)) {
    for triangle in &constraints.triangles {
        triangle
            .nodes
            .iter()
            .for_each(|&node| add(node as usize, 0.25 * ISOTROPY * triangle.multiplier.stiffness()));
    }
    let set = &constraints.counts;
    for count in &set.counts {
        for (side, (sum, members)) in count.sums(&set.members, point).iter().zip(set.sides(count)).enumerate()
        {
            let slope = 2.0 * count.weight(side) * inner(sum, sum).sqrt();
            let curvature =
                count.multiplier.value * slope + ISOTROPY * count.multiplier.stiffness() * slope * slope;
            members.iter().for_each(|&vertex| add(vertex as usize, curvature));
        }
    }
}
