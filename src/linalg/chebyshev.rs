//! The matrix exponential as a Chebyshev series, applied to a block of vectors.

use rayon::prelude::*;

use super::{Aligned, Lanes, vectorised};
use crate::control::Control;

/// Vectors in a block. Their entries at one vertex fill a cache line.
pub const LANES: usize = 16;
pub type Block = Aligned<f32, LANES>;
type Entries = [f32; LANES];

/// Rows in one parallel task.
const CHUNK: usize = 256;

/// A sparse symmetric matrix, each row a list of columns and entries, and a unit vector in its kernel.
#[derive(Debug, Clone, Copy)]
pub struct Deflated<'a> {
    pub rows: &'a [Vec<(u32, f32)>],
    pub kernel: &'a [f64],
}

impl Deflated<'_> {
    /// Multiplies the block by `exp(scale (low - matrix))`, off the kernel, to within about `exp(-digits)`.
    ///
    /// No eigenvalue may be above `high`. Those a little below `low` only lose accuracy.
    pub fn exponential(
        &self,
        block: &mut Block,
        scale: f64,
        (low, high): (f64, f64),
        digits: f64,
        control: &Control,
    ) {
        let (centre, radius) = ((low + high) / 2.0, (high - low) / 2.0);
        let coefficients = coefficients(scale * radius, digits);
        let (mut current, mut previous) = (block.clone(), Block::zeros(block.len()));
        self.project(&mut current);
        block
            .iter_mut()
            .zip(current.iter())
            .for_each(|(sum, &own)| *sum = Entries::ZERO.plus(coefficients[0], own));
        for (order, &coefficient) in
            coefficients.iter().enumerate().skip(1).take_while(|_| !control.is_over())
        {
            let factor = if order == 1 { 1.0 } else { 2.0 } / radius;
            self.for_each_row(&current, &mut previous, |row, image, before| {
                Entries::ZERO.minus(before).plus(factor, image.plus(-centre, current[row]))
            });
            // The kernel lies below the interval, where the series would blow its rounding errors up.
            self.project(&mut previous);
            block.iter_mut().zip(previous.iter()).for_each(|(sum, &own)| *sum = sum.plus(coefficient, own));
            std::mem::swap(&mut previous, &mut current);
        }
    }

    /// The least Rayleigh quotient of the block's vectors.
    pub fn least_quotient(&self, block: &Block) -> f64 {
        let mut image = Block::zeros(block.len());
        self.for_each_row(block, &mut image, |_, image, _| image);
        let product = |other: &Block, lane: usize| -> f64 {
            block.iter().zip(other.iter()).map(|(a, b)| f64::from(a[lane]) * f64::from(b[lane])).sum()
        };
        (0..LANES).map(|lane| product(&image, lane) / product(block, lane)).fold(f64::INFINITY, f64::min)
    }

    /// Replaces each row of `out` by `update(row, that row of the product, that row of out)`.
    fn for_each_row(
        &self,
        x: &[Entries],
        out: &mut [Entries],
        update: impl Fn(usize, Entries, Entries) -> Entries + Sync,
    ) {
        out.par_chunks_mut(CHUNK).enumerate().for_each(|(chunk, out)| {
            vectorised(
                #[inline(always)]
                || {
                    for (row, out) in (chunk * CHUNK..).zip(out) {
                        *out = update(row, row_times(&self.rows[row], x), *out);
                    }
                },
            );
        });
    }

    fn project(&self, block: &mut [Entries]) {
        vectorised(
            #[inline(always)]
            || {
                let along =
                    block.iter().zip(self.kernel).fold(Entries::ZERO, |sum, (&own, &k)| sum.plus(k, own));
                block.iter_mut().zip(self.kernel).for_each(|(own, &k)| *own = own.plus(-k, along));
            },
        );
    }
}

#[inline(always)]
fn row_times(row: &[(u32, f32)], x: &[Entries]) -> Entries {
    let add = |sum: Entries, &(column, entry): &(u32, f32)| sum.plus(f64::from(entry), x[column as usize]);
    // Separate sums do not wait for each other.
    let (pairs, last) = row.as_chunks::<2>();
    let (mut even, mut odd) = (last.iter().fold(Entries::ZERO, add), Entries::ZERO);
    for [first, second] in pairs {
        (even, odd) = (add(even, first), add(odd, second));
    }
    even.plus(1.0, odd)
}

/// The series of `exp(-radius (1 + x))` on [-1, 1], by interpolation. Term k is about `exp(-k² / (2 radius))`.
fn coefficients(radius: f64, digits: f64) -> Vec<f64> {
    let nodes = (2.0 * radius * digits).sqrt().ceil() as usize + 3;
    let angles = || (0..nodes).map(|node| std::f64::consts::PI * (node as f64 + 0.5) / nodes as f64);
    let coefficient = |order: usize| {
        let terms =
            angles().map(|angle| (-radius * (1.0 + angle.cos())).exp() * (order as f64 * angle).cos());
        terms.sum::<f64>() * if order == 0 { 1.0 } else { 2.0 } / nodes as f64
    };
    (0..nodes).map(coefficient).collect()
}
