//! Quadratic forms over the vertices that never expand a wide edge into pairs.

use std::ops::Range;

use faer::Mat;

use crate::hypergraph::Rows;

/// The size from which a product outweighs the cost of handing half of it to another thread.
const WORTH_SHARING: usize = 20_000;

/// What a vertex holds in a matrix product: one number, or one from each of several vectors.
pub trait Lanes: Copy + Send + Sync {
    const ZERO: Self;

    /// `self + factor * other`.
    fn plus(self, factor: f64, other: Self) -> Self;

    /// `self - other`.
    #[inline]
    fn minus(self, other: Self) -> Self {
        self.plus(-1.0, other)
    }
}

impl Lanes for f64 {
    const ZERO: Self = 0.0;

    #[inline]
    fn plus(self, factor: f64, other: Self) -> Self {
        self + factor * other
    }
}

impl<const N: usize> Lanes for [f32; N] {
    const ZERO: Self = [0.0; N];

    #[inline(always)]
    fn plus(mut self, factor: f64, other: Self) -> Self {
        for lane in 0..N {
            self[lane] += factor as f32 * other[lane];
        }
        self
    }
}

/// Two vertices, and the weight of their squared difference.
pub type Pair = (u32, u32, f64);

/// The factors of two distributions' variances, and of the squared gap between their means.
#[derive(Debug, Clone, Copy)]
struct Block {
    variances: [f64; 2],
    gap: f64,
}

/// A sum of squared differences, given as pairs and as blocks over distributions of vertices.
#[derive(Debug, Clone, Default)]
pub struct Laplacian {
    pairs: Vec<Pair>,
    blocks: Vec<Block>,
    /// Two rows a block.
    distributions: Rows<(u32, f64)>,
}

impl Laplacian {
    /// Adds `weight * (x[first] - x[second])²`.
    pub fn add_pair(&mut self, first: usize, second: usize, weight: f64) {
        if first != second && weight != 0.0 {
            self.pairs.push((first as u32, second as u32, weight));
        }
    }

    /// Adds `weight` times the variance of x under a distribution.
    pub fn add_variance(&mut self, members: &[(u32, f64)], weight: f64) {
        match *members {
            [(first, p), (second, q)] => self.add_pair(first as usize, second as usize, weight * p * q),
            _ => self.add_block([members, &[]], [weight, 0.0], 0.0),
        }
    }

    /// Adds `weight` times both distributions' variances, and `gap` times their means' squared gap.
    pub fn add_coupling(&mut self, first: &[(u32, f64)], second: &[(u32, f64)], weight: f64, gap: f64) {
        match (first, second) {
            (&[(only, _)], others) | (others, &[(only, _)]) if others.len() == 1 || weight == gap => {
                others
                    .iter()
                    .for_each(|&(other, share)| self.add_pair(only as usize, other as usize, gap * share));
            }
            // A single vertex has no variance, so the lower factor serves, and gives a truer diagonal.
            _ => self.add_block(
                [first, second],
                [first, second].map(|side| if side.len() == 1 { gap } else { weight }),
                gap,
            ),
        }
    }

    fn add_block(&mut self, sides: [&[(u32, f64)]; 2], variances: [f64; 2], gap: f64) {
        self.blocks.push(Block { variances, gap });
        sides.into_iter().for_each(|side| self.distributions.push(side.iter().copied()));
    }

    /// The terms that are plain pairs.
    pub fn into_pairs(self) -> Vec<Pair> {
        self.pairs
    }

    /// The cost of one product.
    pub fn size(&self) -> usize {
        2 * self.pairs.len() + self.distributions.items().len()
    }

    #[inline(always)]
    fn sides(&self, block: usize) -> [&[(u32, f64)]; 2] {
        [&self.distributions[2 * block], &self.distributions[2 * block + 1]]
    }

    /// Adds the matrix times `x` to `out`.
    pub fn add_product<L: Lanes>(&self, x: &[L], out: &mut [L]) {
        self.add_part(0..self.pairs.len(), 0..self.blocks.len(), x, out);
    }

    /// Writes the matrix times `x`, plus whatever `begin` writes, to `out`. Large ones use two threads.
    ///
    /// The halves are fixed, so the rounding does not depend on who computes them.
    pub fn shared_product(
        &self,
        x: &[f64],
        out: &mut [f64],
        spare: &mut Vec<f64>,
        begin: impl FnOnce(&mut [f64]) + Send,
    ) {
        if self.size() < WORTH_SHARING {
            begin(out);
            return self.add_product(x, out);
        }
        // The first half is the smaller, since it also has `begin` to do.
        let (pairs, blocks) = (self.pairs.len() * 2 / 5, self.blocks.len() * 2 / 5);
        let first = || {
            begin(out);
            self.add_part(0..pairs, 0..blocks, x, out);
        };
        let second = || {
            spare.clear();
            spare.resize(x.len(), 0.0);
            self.add_part(pairs..self.pairs.len(), blocks..self.blocks.len(), x, spare);
        };
        rayon::join(first, second);
        out.iter_mut().zip(spare).for_each(|(out, spare)| *out += *spare);
    }

    fn add_part<L: Lanes>(&self, pairs: Range<usize>, blocks: Range<usize>, x: &[L], out: &mut [L]) {
        super::vectorised(
            #[inline(always)]
            || self.add_terms(pairs, blocks, x, out),
        );
    }

    #[inline(always)]
    fn add_terms<L: Lanes>(&self, pairs: Range<usize>, blocks: Range<usize>, x: &[L], out: &mut [L]) {
        for &(first, second, weight) in &self.pairs[pairs] {
            let (first, second) = (first as usize, second as usize);
            let difference = x[first].minus(x[second]);
            out[first] = out[first].plus(weight, difference);
            out[second] = out[second].plus(-weight, difference);
        }
        for index in blocks {
            let (block, sides) = (&self.blocks[index], self.sides(index));
            let mut means = [L::ZERO; 2];
            for (mean, side) in means.iter_mut().zip(sides) {
                for &(vertex, share) in side {
                    *mean = mean.plus(share, x[vertex as usize]);
                }
            }
            for (own, other) in [(0, 1), (1, 0)] {
                if sides[own].is_empty() {
                    continue;
                }
                let factor = block.variances[own];
                let pull = if block.gap == 0.0 { 0.0 } else { block.gap / factor };
                let target = means[own].plus(pull, means[other].minus(means[own]));
                for &(vertex, share) in sides[own] {
                    let vertex = vertex as usize;
                    out[vertex] = out[vertex].plus(factor * share, x[vertex].minus(target));
                }
            }
        }
    }

    /// A diagonal that is at least the matrix's own, with every term counted as positive.
    pub fn diagonal(&self, vertex_count: usize) -> Vec<f64> {
        let mut diagonal = vec![0.0; vertex_count];
        for &(first, second, weight) in &self.pairs {
            diagonal[first as usize] += weight.abs();
            diagonal[second as usize] += weight.abs();
        }
        for (row, (vertex, share)) in self.distributions.pairs() {
            diagonal[vertex as usize] += self.blocks[row as usize / 2].variances[row as usize % 2] * share;
        }
        diagonal
    }

    /// Adds the matrix to a dense one.
    pub fn add_to(&self, dense: &mut Mat<f64>) {
        for &(first, second, weight) in &self.pairs {
            for (row, column) in [(first as usize, second as usize), (second as usize, first as usize)] {
                dense[(row, row)] += weight;
                dense[(row, column)] -= weight;
            }
        }
        for (index, block) in self.blocks.iter().enumerate() {
            let sides = self.sides(index);
            for own in 0..2 {
                for &(vertex, share) in sides[own] {
                    let column = dense.col_as_slice_mut(vertex as usize);
                    column[vertex as usize] += block.variances[own] * share;
                    for (other, factor) in [(own, block.gap - block.variances[own]), (1 - own, -block.gap)] {
                        sides[other].iter().for_each(|&(row, p)| column[row as usize] += factor * share * p);
                    }
                }
            }
        }
    }
}
