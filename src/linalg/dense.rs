//! Dense matrices.

use faer::{Mat, Side};

/// Whether a symmetric matrix has a Cholesky factor.
pub fn is_positive_definite(matrix: &Mat<f64>) -> bool {
    matrix.is_all_finite() && matrix.llt(Side::Lower).is_ok()
}
