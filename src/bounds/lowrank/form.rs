//! A floor's quadratic form, over the free vertices and the pivot.

use faer::Mat;
use rayon::prelude::*;

use crate::certificate::Floor;
use crate::hypergraph::Rows;
use crate::linalg::{SparseMatrix, dot};

/// A square of up to so many entries is multiplied out.
const NARROW: usize = 3;

/// Two nodes, and what a narrow square adds between them.
type Entry = (u32, u32, f64);

/// `Σ weight (row · y)² + y[pivot] (surplus · y) + square (shares · y)² + Σ diagonal y²`.
///
/// A fixed vertex's entry is its sign times the pivot's. Products leave 0 there.
pub struct Form<'a> {
    shares: &'a [f64],
    signs: &'a [i8],
    fixed: Vec<usize>,
    /// The narrow squares, off the diagonal.
    narrow: SparseMatrix,
    /// The wide ones.
    rows: Rows<(u32, f64)>,
    row_weights: Vec<f64>,
    surplus: Vec<f64>,
    square: f64,
    diagonal: Vec<f64>,
    /// By node: a bound on the sum of its row's entries, with every term counted as positive.
    sizes: Vec<f64>,
}

impl<'a> Form<'a> {
    /// The floor's terms, less its parabola's two that vary. `signs` ends with the pivot's.
    pub fn new(floor: &Floor, shares: &'a [f64], signs: &'a [i8]) -> Self {
        let (pivot, zeros) = (shares.len(), vec![0.0; signs.len()]);
        let mut form = Self {
            shares,
            signs,
            fixed: (0..pivot).filter(|&vertex| signs[vertex] != 0).collect(),
            narrow: SparseMatrix::default(),
            rows: Rows::default(),
            row_weights: Vec::new(),
            surplus: zeros.clone(),
            square: -floor.parabola.square,
            diagonal: zeros.clone(),
            sizes: zeros,
        };
        let entries = &mut Vec::new();
        for (paths, is_one_way) in [(&floor.paths, true), (&floor.two_way_paths, false)] {
            for path in paths.iter() {
                let ((first, last), quarter) = (path.ends(), path.amount / 4.0);
                let weight = if is_one_way { quarter / 2.0 } else { quarter };
                form.add_square(&[(first as u32, 1.0), (last as u32, -1.0)], weight, entries);
                [first, last].iter().for_each(|&end| form.sizes[end] += 2.0 * quarter);
                if is_one_way {
                    form.surplus[first] += quarter;
                    form.surplus[last] -= quarter;
                    form.sizes[pivot] += 2.0 * quarter;
                }
            }
        }
        for (members, &amount) in floor.cliques.members.iter().zip(&floor.cliques.amounts) {
            for &(vertex, share) in members {
                form.diagonal[vertex as usize] += amount * share;
                form.sizes[vertex as usize] += amount * share;
            }
            form.add_row(members, -amount, entries);
        }
        for (members, sign, level, weight) in floor.counts.squares() {
            let lead = (pivot as u32, members.len() as f64 - 2.0 * level - 1.0);
            form.add_row(
                &Vec::from_iter(members.iter().map(|&vertex| (vertex, sign)).chain([lead])),
                -weight,
                entries,
            );
        }
        for (nodes, signs, amount) in &floor.triangles {
            form.add_row(
                &[0, 1, 2].map(|corner| (nodes[corner], f64::from(signs[corner]))),
                -amount / 4.0,
                entries,
            );
        }
        for (vertex, share) in shares.iter().enumerate() {
            form.surplus[vertex] -= floor.parabola.linear * share;
            form.sizes[vertex] += share * (2.0 * floor.parabola.linear.abs() + floor.parabola.square.abs());
        }
        form.sizes[pivot] += 2.0 * floor.parabola.linear.abs();
        let both_ways = entries.iter().flat_map(|&(a, b, entry)| [(a, (b, entry)), (b, (a, entry))]);
        form.narrow = SparseMatrix::new(&Rows::group(signs.len(), both_ways));
        form
    }

    fn add_row(&mut self, row: &[(u32, f64)], weight: f64, entries: &mut Vec<Entry>) {
        let total: f64 = row.iter().map(|entry| entry.1.abs()).sum();
        row.iter().for_each(|&(node, entry)| self.sizes[node as usize] += (weight * entry).abs() * total);
        self.add_square(row, weight, entries);
    }

    fn add_square(&mut self, row: &[(u32, f64)], weight: f64, entries: &mut Vec<Entry>) {
        if row.len() > NARROW {
            self.rows.push(row.iter().copied());
            return self.row_weights.push(weight);
        }
        for (rank, &(node, entry)) in row.iter().enumerate() {
            self.diagonal[node as usize] += weight * entry * entry;
            entries.extend(row[..rank].iter().map(|&(other, its)| (node, other, weight * entry * its)));
        }
    }

    /// Takes a diagonal off the matrix.
    pub fn lower(&mut self, diagonal: &[f64]) {
        self.diagonal.iter_mut().zip(diagonal).for_each(|(own, taken)| *own -= taken);
    }

    /// The vertices and the pivot.
    fn len(&self) -> usize {
        self.signs.len()
    }

    /// At least the number of terms in any one entry.
    pub fn term_count(&self) -> usize {
        self.narrow.stored_count() + self.rows.len() + self.len()
    }

    /// The sizes of the rows, with the fixed vertices' given to the pivot.
    pub fn sizes(&self) -> Vec<f64> {
        let mut sizes = self.sizes.clone();
        self.fixed.iter().for_each(|&vertex| sizes[self.shares.len()] += std::mem::take(&mut sizes[vertex]));
        sizes
    }

    /// Gives the fixed vertices their entries.
    fn expand(&self, x: &mut [f64]) {
        self.fixed
            .iter()
            .for_each(|&vertex| x[vertex] = f64::from(self.signs[vertex]) * x[self.shares.len()]);
    }

    /// The transpose of [`Self::expand`].
    pub fn contract(&self, x: &mut [f64]) {
        for &vertex in &self.fixed {
            x[self.shares.len()] += f64::from(self.signs[vertex]) * std::mem::take(&mut x[vertex]);
        }
    }

    /// Writes the matrix times `x` to `out`.
    pub fn apply(&self, x: &[f64], out: &mut [f64]) {
        let pivot = self.shares.len();
        let mut x = std::borrow::Cow::Borrowed(x);
        if !self.fixed.is_empty() {
            self.expand(x.to_mut());
        }
        let x = &*x;
        let (pull, lean) = (self.square * dot(self.shares, &x[..pivot]), 0.5 * x[pivot]);
        let others = || {
            for (((out, x), diagonal), surplus) in
                out.iter_mut().zip(x).zip(&self.diagonal).zip(&self.surplus)
            {
                *out = diagonal * x + lean * surplus;
            }
            out.iter_mut().zip(self.shares).for_each(|(out, share)| *out += pull * share);
            out[pivot] += 0.5 * dot(&self.surplus, x);
            for (row, weight) in self.rows.iter().zip(&self.row_weights) {
                let pull = weight * row.iter().map(|&(node, entry)| entry * x[node as usize]).sum::<f64>();
                row.iter().for_each(|&(node, entry)| out[node as usize] += pull * entry);
            }
        };
        let ((), narrow) = rayon::join(others, || self.narrow.times(x));
        out.iter_mut().zip(narrow).for_each(|(out, sum)| *out += sum);
        self.contract(out);
    }

    /// The matrix in full.
    pub fn dense(&self) -> Mat<f64> {
        let (count, pivot) = (self.len(), self.shares.len());
        let share = |node: usize| self.shares.get(node).copied().unwrap_or(0.0);
        let mut dense = Mat::from_fn(count, count, |row, column| self.square * share(row) * share(column));
        for node in 0..count {
            dense[(node, node)] += self.diagonal[node];
            dense[(node, pivot)] += 0.5 * self.surplus[node];
            dense[(pivot, node)] += 0.5 * self.surplus[node];
        }
        self.narrow.entries().for_each(|(row, column, entry)| dense[(row, column)] += entry);
        for (row, weight) in self.rows.iter().zip(&self.row_weights) {
            for &(node, entry) in row {
                let column = dense.col_as_slice_mut(node as usize);
                row.iter().for_each(|&(other, its)| column[other as usize] += weight * entry * its);
            }
        }
        if !self.fixed.is_empty() {
            (0..count).for_each(|column| self.contract(dense.col_as_slice_mut(column)));
            dense = dense.transpose().to_owned();
            (0..count).for_each(|column| self.contract(dense.col_as_slice_mut(column)));
        }
        dense
    }

    /// The diagonal that, taken off the matrix, leaves each row of its product with `columns` across its vector.
    pub fn stationary_diagonal(&self, columns: &[Vec<f64>]) -> Vec<f64> {
        let image = |column: &Vec<f64>| {
            let mut image = vec![0.0; self.len()];
            self.apply(column, &mut image);
            image
        };
        let images: Vec<Vec<f64>> = columns.par_iter().map(image).collect();
        let entry = |node: usize| {
            let product =
                |others: &[Vec<f64>]| columns.iter().zip(others).map(|(a, b)| a[node] * b[node]).sum::<f64>();
            product(&images) / product(columns)
        };
        (0..self.len()).map(entry).collect()
    }
}
