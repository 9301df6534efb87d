//! Vectors of the relaxation's rank, and passes over many of them.

use rayon::prelude::*;

pub use crate::linalg::vectorised;
use crate::linalg::{Aligned, sum_of_lanes};

/// One cache line of single precision. Higher ranks cost more time than they gain in the bound.
pub const RANK: usize = 16;
/// Rows that one thread takes at a time. The split is fixed, so sums do not depend on the thread count.
pub const ROWS_PER_TASK: usize = 2048;

pub type Vector = [f32; RANK];

pub const ZERO: Vector = [0.0; RANK];

pub type Vectors = Aligned<f32, RANK>;

/// The pivot's vector, times a sign.
pub fn pole(sign: f32) -> Vector {
    std::array::from_fn(|axis| if axis == 0 { sign } else { 0.0 })
}

#[inline(always)]
pub fn inner(first: &Vector, second: &Vector) -> f32 {
    let (mut products, mut halves, mut sums) = (ZERO, [0.0; 8], [0.0; 4]);
    for axis in 0..RANK {
        products[axis] = first[axis] * second[axis];
    }
    for lane in 0..8 {
        halves[lane] = products[lane] + products[lane + 8];
    }
    for lane in 0..4 {
        sums[lane] = halves[lane] + halves[lane + 4];
    }
    sum_of_lanes(sums)
}

/// `base + factor * other`.
#[inline(always)]
pub fn plus(base: &Vector, factor: f32, other: &Vector) -> Vector {
    let mut sum = *base;
    for axis in 0..RANK {
        sum[axis] += factor * other[axis];
    }
    sum
}

#[inline(always)]
pub fn times(factor: f32, vector: &Vector) -> Vector {
    let mut product = *vector;
    for entry in &mut product {
        *entry *= factor;
    }
    product
}

#[inline(always)]
pub fn normalised(vector: &Vector) -> Vector {
    times(inner(vector, vector).max(1e-30).sqrt().recip(), vector)
}

/// Calls `update(index, row)` on every row, and sums what it returns.
#[inline(always)]
pub fn update_rows(rows: &mut [Vector], update: impl Fn(usize, &mut Vector) -> f32 + Sync) -> f64 {
    let task = |(task, rows): (usize, &mut [Vector])| {
        vectorised(
            #[inline(always)]
            || {
                let mut sum = 0.0;
                for (offset, row) in rows.iter_mut().enumerate() {
                    sum += f64::from(update(task * ROWS_PER_TASK + offset, row));
                }
                sum
            },
        )
    };
    if rows.len() <= ROWS_PER_TASK {
        return task((0, rows));
    }
    rows.par_chunks_mut(ROWS_PER_TASK).enumerate().map(task).collect::<Vec<f64>>().iter().sum()
}

/// `Σ weights[i] rows[i]`.
pub fn weighted_sum(weights: &[f64], rows: &[Vector]) -> [f64; RANK] {
    vectorised(
        #[inline(always)]
        || {
            let mut sum = [0.0; RANK];
            for (weight, row) in weights.iter().zip(rows) {
                for axis in 0..RANK {
                    sum[axis] += weight * f64::from(row[axis]);
                }
            }
            sum
        },
    )
}
