//! The paper's matrices (Sections 3 and 4), for vertex weights that sum to 1.

use faer::{Mat, Side};

use crate::error::{Error, Result};
use crate::flow::Paths;

/// How far a given X may be from symmetric, semidefinite and normalised.
const TOLERANCE: f64 = 1e-6;

/// Builds dense matrices for one choice of the paper's vertex 0.
#[derive(Debug, Clone, Copy)]
pub struct Matrices<'a> {
    pub shares: &'a [f64],
    pub pivot: usize,
}

/// Adds the matrix whose product with X is `factor * |v_i - v_j|²`.
fn add_distance(matrix: &mut Mat<f64>, i: usize, j: usize, factor: f64) {
    if i != j {
        matrix[(i, i)] += factor;
        matrix[(j, j)] += factor;
        matrix[(i, j)] -= factor;
        matrix[(j, i)] -= factor;
    }
}

impl Matrices<'_> {
    fn zeros(&self) -> Mat<f64> {
        Mat::zeros(self.shares.len(), self.shares.len())
    }

    /// Adds `factor * A_ij`, the directed distance from i to j.
    fn add_a(&self, matrix: &mut Mat<f64>, i: usize, j: usize, factor: f64) {
        add_distance(matrix, i, j, factor);
        add_distance(matrix, i, self.pivot, -factor);
        add_distance(matrix, j, self.pivot, factor);
    }

    /// K, the Laplacian of the product demands.
    pub fn k(&self) -> Mat<f64> {
        let mut matrix = self.zeros();
        for (i, first) in self.shares.iter().enumerate() {
            (0..i).for_each(|j| add_distance(&mut matrix, i, j, first * self.shares[j]));
        }
        matrix
    }

    /// F, with an A_ij for every hop (Definition 4.1).
    pub fn flow(&self, paths: &Paths) -> Mat<f64> {
        let mut matrix = self.zeros();
        for path in paths.iter() {
            path.vertices
                .windows(2)
                .for_each(|hop| self.add_a(&mut matrix, hop[0] as usize, hop[1] as usize, path.amount));
        }
        matrix
    }

    /// D, with an A_ij for every path's ends (Definition 4.3).
    pub fn demand(&self, paths: &Paths) -> Mat<f64> {
        let mut matrix = self.zeros();
        paths.iter().for_each(|path| self.add_a(&mut matrix, path.ends().0, path.ends().1, path.amount));
        matrix
    }

    /// Σ f_p T_p over the triangles that fan out from each path's first vertex (Definition 4.5).
    pub fn triangles(&self, paths: &Paths) -> Mat<f64> {
        let mut matrix = self.zeros();
        for path in paths.iter() {
            let i = path.ends().0;
            for (j, k) in path.vertices[1..].windows(2).map(|hop| (hop[0] as usize, hop[1] as usize)) {
                add_distance(&mut matrix, i, j, path.amount);
                add_distance(&mut matrix, j, k, path.amount);
                add_distance(&mut matrix, i, k, -path.amount);
            }
        }
        matrix
    }
}

/// The largest magnitude of a symmetric matrix's eigenvalues, rounded up.
pub fn spectral_norm(matrix: &Mat<f64>) -> f64 {
    let largest = |values: Vec<f64>| values.into_iter().map(f64::abs).fold(0.0, f64::max);
    matrix.self_adjoint_eigenvalues(Side::Lower).map_or_else(|_| matrix.norm_l2(), largest) * (1.0 + 1e-9)
}

/// A primal candidate: vectors with K • X = 1.
#[derive(Debug, Clone)]
pub struct Candidate {
    /// One row a vertex.
    pub vectors: Mat<f64>,
    /// The squared distances between them.
    pub distances: Mat<f64>,
}

impl Candidate {
    /// Centres and scales vectors.
    pub fn of_vectors(vectors: &Mat<f64>, shares: &[f64]) -> Self {
        let weights = faer::RowRef::from_slice(shares);
        let mean = weights * vectors;
        let mut vectors = Mat::from_fn(vectors.nrows(), vectors.ncols(), |i, k| vectors[(i, k)] - mean[k]);
        let spread: f64 =
            shares.iter().zip(vectors.row_iter()).map(|(share, row)| share * row.squared_norm_l2()).sum();
        vectors /= faer::Scale(spread.sqrt());
        let gram = &vectors * vectors.transpose();
        let distance = |i, j| (gram[(i, i)] + gram[(j, j)] - 2.0 * gram[(i, j)]).max(0.0);
        Self { distances: Mat::from_fn(shares.len(), shares.len(), distance), vectors }
    }

    /// Checks and factorises X, which is normalised for vertex weights that sum to `total`.
    pub fn of_gram(gram: &Mat<f64>, shares: &[f64], total: f64) -> Result<Self> {
        let refuse = |cause: String| Err(Error::Invalid(format!("X is not a valid candidate: {cause}")));
        let count = shares.len();
        if gram.shape() != (count, count) {
            return refuse(format!("its shape is {:?}, but there are {count} vertices", gram.shape()));
        }
        if !gram.is_all_finite() {
            return refuse("it holds NaN or infinity".into());
        }
        if (gram - gram.transpose()).norm_max() > TOLERANCE * gram.norm_max() {
            return refuse("it is not symmetric".into());
        }
        let Ok(eigen) = gram.self_adjoint_eigen(Side::Lower) else {
            return refuse("its eigenvalues cannot be computed".into());
        };
        if eigen.S()[0] < -TOLERANCE * eigen.S()[count - 1].abs() {
            return refuse(format!("it is not positive semidefinite, having eigenvalue {:e}", eigen.S()[0]));
        }
        let k = Matrices { shares, pivot: 0 }.k();
        let product: f64 =
            (0..count).map(|i| k.col(i).transpose() * gram.col(i)).sum::<f64>() * total * total;
        if (product - 1.0).abs() > TOLERANCE {
            return refuse(format!("K • X is {product}, and must be 1"));
        }
        Ok(Self::of_vectors(
            &Mat::from_fn(count, count, |i, k| eigen.U()[(i, k)] * eigen.S()[k].max(0.0).sqrt()),
            shares,
        ))
    }

    /// The directed distance d(i, j).
    pub fn directed_distance(&self, pivot: usize, i: usize, j: usize) -> f64 {
        self.distances[(i, j)] - self.distances[(i, pivot)] + self.distances[(j, pivot)]
    }
}
