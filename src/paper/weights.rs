//! The matrix weights W = exp(-η Σ M) of Algorithm 1, exactly or as a sketch.
//!
//! Rows and columns are divided by the square roots of the shares. K is then a projection, so the term zK of
//! each M only shifts the spectrum, and is left out.

use faer::{Mat, Side};
use rayon::prelude::*;

use super::Candidate;
use super::answer::degrees;
use crate::control::{Control, Random, gaussian};
use crate::linalg::{Block, Deflated, LANES, Pair};

/// The series errs by this share of a vector, if one eigenvector alone survives it.
const SERIES_ERROR: f64 = 0.1;
/// A longer step is taken in stages, since single precision needs the least eigenvalue to within a few steps.
const LONGEST_STAGE: f64 = 3.0;

pub struct MatrixWeights<'a> {
    shares: &'a [f64],
    roots: Vec<f64>,
    /// Half of the exponent, since vectors are a square root of W. Each row starts with its diagonal.
    rows: Vec<Vec<(u32, f32)>>,
    /// By row: its length when equal columns were last merged.
    merged: Vec<usize>,
    /// By row: Gershgorin's bound on the eigenvalues.
    highest: Vec<f64>,
    /// An estimate of the least eigenvalue, from the last sketch.
    lowest: f64,
}

impl<'a> MatrixWeights<'a> {
    pub fn new(shares: &'a [f64]) -> Self {
        let (count, roots) = (shares.len(), shares.iter().map(|share| share.sqrt()).collect());
        let rows = (0..count as u32).map(|row| vec![(row, 0.0)]).collect();
        Self { shares, roots, rows, merged: vec![1; count], highest: vec![0.0; count], lowest: 0.0 }
    }

    /// At least half of an update's norm: the most that it joins any vertex to others, for its share.
    pub fn width(&self, update: &[Pair]) -> f64 {
        let degrees = degrees(update, self.shares.len());
        degrees
            .iter()
            .zip(self.shares)
            .filter(|(_, share)| **share > 0.0)
            .map(|(degree, share)| degree / share)
            .fold(0.0, f64::max)
    }

    pub fn add(&mut self, update: &[Pair], weight: f64) {
        for &(first, second, amount) in update {
            let half = 0.5 * weight * amount;
            let entry = -half / (self.roots[first as usize] * self.roots[second as usize]);
            for (row, column) in [(first as usize, second), (second as usize, first)] {
                self.rows[row][0].1 += (half / self.shares[row]) as f32;
                self.rows[row].push((column, entry as f32));
                self.highest[row] += 2.0 * half.max(0.0) / self.shares[row];
            }
        }
    }

    /// X ∝ W, with a dimension for each eigenvector but the constant one.
    pub fn exact(&mut self, scale: f64) -> Candidate {
        self.merge_columns();
        let weighted: Vec<usize> = (0..self.roots.len()).filter(|&vertex| self.roots[vertex] > 0.0).collect();
        let (count, mut place) = (weighted.len(), vec![0; self.roots.len()]);
        weighted.iter().enumerate().for_each(|(index, &vertex)| place[vertex] = index);
        // The constant direction is lifted above all others, and then left out.
        let lift = 2.0 * self.highest.iter().copied().fold(1.0, f64::max);
        let mut lifted =
            Mat::from_fn(count, count, |i, j| lift * self.roots[weighted[i]] * self.roots[weighted[j]]);
        for (index, &vertex) in weighted.iter().enumerate() {
            self.rows[vertex]
                .iter()
                .for_each(|&(other, entry)| lifted[(place[other as usize], index)] += f64::from(entry));
        }
        let (values, basis) = match lifted.self_adjoint_eigen(Side::Lower) {
            Ok(eigen) => ((0..count).map(|k| eigen.S()[k]).collect(), eigen.U().to_owned()),
            Err(_) => (vec![0.0; count], Mat::identity(count, count)),
        };
        let amplitudes: Vec<f64> = values.iter().map(|value| (scale * (values[0] - value)).exp()).collect();
        self.unscaled(count - 1, |k, vertex| amplitudes[k] * basis[(place[vertex], k)])
    }

    /// Gaussian columns times the square root of W, which keeps distances in expectation.
    pub fn sketch(
        &mut self,
        scale: f64,
        dimension: usize,
        random: &mut Random,
        control: &Control,
    ) -> Candidate {
        self.merge_columns();
        let matrix = Deflated { rows: &self.rows, kernel: &self.roots };
        let digits = ((self.roots.len() as f64).sqrt() / SERIES_ERROR).ln();
        let mut blocks = vec![Block::zeros(self.roots.len()); dimension.div_ceil(LANES)];
        for block in &mut blocks {
            let weighted = block.iter_mut().zip(&self.roots).filter(|(_, root)| **root > 0.0);
            weighted.for_each(|(entries, _)| entries.fill_with(|| gaussian(random) as f32));
        }
        let stages = (scale / LONGEST_STAGE).ceil();
        for _ in 0..stages as usize {
            let spectrum = (self.lowest, self.highest.iter().copied().fold(self.lowest + 1e-3, f64::max));
            blocks
                .iter_mut()
                .for_each(|block| matrix.exponential(block, scale / stages, spectrum, digits, control));
            let largest = blocks[0].as_flattened().iter().fold(0.0, |most, entry| entry.abs().max(most));
            blocks.iter_mut().flat_map(|block| block.as_flattened_mut()).for_each(|entry| *entry /= largest);
            self.lowest = matrix.least_quotient(&blocks[0]);
        }
        self.unscaled(dimension, |k, vertex| f64::from(blocks[k / LANES][vertex][k % LANES]))
    }

    /// A vertex of no weight is no terminal, and stays at the origin.
    fn unscaled(&self, dimension: usize, entry: impl Fn(usize, usize) -> f64) -> Candidate {
        let coordinate = |k, vertex: usize| {
            if self.roots[vertex] > 0.0 { entry(k, vertex) / self.roots[vertex] } else { 0.0 }
        };
        Candidate::new(Mat::from_fn(dimension, self.roots.len(), coordinate), self.shares)
    }

    fn merge_columns(&mut self) {
        self.rows.par_iter_mut().zip(&mut self.merged).with_min_len(256).for_each(|(row, merged)| {
            if 2 * row.len() > 3 * *merged {
                row[1..].sort_by_key(|&(column, _)| column);
                row.dedup_by(|next, kept| {
                    kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
                    next.0 == kept.0
                });
                *merged = row.len();
            }
        });
    }
}
