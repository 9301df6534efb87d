//! Finding violated triangles, through the vectors' Gram matrix.

use std::collections::HashSet;

use rand::RngExt;

use super::constraints::{Multiplier, Triangle};
use super::vector::{Vector, inner, vectorised};
use crate::control::Random;

/// A round seeks triangles among this many vertices, drawn by weight. Paths tie the others to them.
pub const MOST_CORNERS: usize = 700;

/// Adds at most `count` triangles, the most violated among those on `tries` sides, each with `amount`.
///
/// `free` lists the nodes that may be corners.
pub fn add_violated(
    triangles: &mut Vec<Triangle>,
    vectors: &[Vector],
    free: &[u32],
    (tries, count): (usize, usize),
    amount: f32,
    random: &mut Random,
) {
    let size = free.len();
    if size < 3 {
        return;
    }
    let corners: Vec<Vector> = free.iter().map(|&node| vectors[node as usize]).collect();
    let mut gram = vec![0.0; size * size];
    let mut found: Vec<(f32, [(u32, i8); 3])> = Vec::new();
    vectorised(
        #[inline(always)]
        || {
            for (row, own) in gram.chunks_mut(size).zip(&corners) {
                for (entry, other) in row.iter_mut().zip(&corners) {
                    *entry = inner(own, other);
                }
            }
            for _ in 0..tries {
                let (a, b) = (random.random_range(0..size), random.random_range(0..size));
                let (first, second) = (&gram[a * size..][..size], &gram[b * size..][..size]);
                for sign in [1.0, -1.0] {
                    // |a + sign b ± c|² is 3 + 2 sign a·b ± 2 (a + sign b)·c.
                    let (reach, c) = furthest(first, sign, second);
                    let violation = 0.5 * (reach - 1.0 - sign * first[b]);
                    if violation > 1e-3 && a != b && c != a && c != b {
                        let last = if first[c] + sign * second[c] > 0.0 { -1 } else { 1 };
                        found.push((violation, [(free[a], 1), (free[b], sign as i8), (free[c], last)]));
                    }
                }
            }
        },
    );
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut known: HashSet<_> = triangles.iter().map(|known| (known.nodes, known.signs)).collect();
    let canonical = |(_, mut corners): (f32, [(u32, i8); 3])| {
        corners.sort_unstable();
        (corners.map(|corner| corner.0), corners.map(|corner| corner.1 * corners[0].1))
    };
    let new = found.into_iter().map(canonical).filter(|&key| known.insert(key)).take(count);
    triangles.extend(new.map(|(nodes, signs)| Triangle {
        nodes,
        signs,
        multiplier: Multiplier::new(amount),
    }));
}

/// About the largest of `|first + sign · second|`, and where it is.
#[inline(always)]
fn furthest(first: &[f32], sign: f32, second: &[f32]) -> (f32, usize) {
    // The index rides in the low bits, so that one integer maximum finds both.
    const INDEX: u32 = 2047;
    let mut best = 0;
    for (index, (first, second)) in first.iter().zip(second).enumerate() {
        best = best.max((first + sign * second).abs().to_bits() & !INDEX | index as u32);
    }
    (f32::from_bits(best & !INDEX), (best & INDEX) as usize)
}
