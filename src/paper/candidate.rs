//! A primal candidate X, held as its vectors. The oracle asks for nothing but their distances.

use faer::{Mat, Side};

use crate::control::{Random, gaussian};
use crate::error::{Error, Result};
use crate::linalg::dot;

/// How far a given X may be from symmetric, semidefinite and normalised.
const TOLERANCE: f64 = 1e-6;

/// Vectors with mean 0 and K • X = 1, for vertex weights that sum to 1.
#[derive(Debug, Clone)]
pub struct Candidate {
    /// One column a vertex.
    pub vectors: Mat<f64>,
}

impl Candidate {
    /// Centres and scales vectors, given as columns.
    pub fn new(mut vectors: Mat<f64>, shares: &[f64]) -> Self {
        let mean = &vectors * faer::ColRef::from_slice(shares);
        vectors.col_iter_mut().for_each(|mut vector| vector -= &mean);
        let spread: f64 =
            vectors.col_iter().zip(shares).map(|(vector, share)| share * vector.squared_norm_l2()).sum();
        vectors /= faer::Scale(spread.sqrt());
        Self { vectors }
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
        let variance = |i: usize| shares[i] * (gram[(i, i)] - dot(gram.col_as_slice(i), shares));
        let product = (0..count).map(variance).sum::<f64>() * total * total;
        if (product - 1.0).abs() > TOLERANCE {
            return refuse(format!("K • X is {product}, and must be 1"));
        }
        Ok(Self::new(
            Mat::from_fn(count, count, |k, i| eigen.U()[(i, k)] * eigen.S()[k].max(0.0).sqrt()),
            shares,
        ))
    }

    pub fn dimension(&self) -> usize {
        self.vectors.nrows()
    }

    /// The squared distance |v_i - v_j|².
    #[inline]
    pub fn distance(&self, i: usize, j: usize) -> f64 {
        let (first, second) = (self.vectors.col_as_slice(i), self.vectors.col_as_slice(j));
        first.iter().zip(second).map(|(a, b)| (a - b) * (a - b)).sum()
    }

    /// Every vector's product with one Gaussian direction.
    pub fn projection(&self, random: &mut Random) -> Vec<f64> {
        let direction = faer::Row::from_fn(self.dimension(), |_| gaussian(random));
        (direction * &self.vectors).iter().copied().collect()
    }
}
