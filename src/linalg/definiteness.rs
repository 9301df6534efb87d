//! The two tests that a matrix is positive definite.

use faer::{Mat, Side};

use super::conjugate_gradient;
use crate::control::{Control, Random, gaussian};

/// Up to this many vertices the proof is a Cholesky factorisation. Above it, a randomised test.
pub const MAX_FACTORISED: usize = 2000;
/// The most that one randomised test can err by. A run makes far fewer than a thousand.
const FAILURE_PROBABILITY: f64 = 1e-12;
const MAX_TEST_STEPS: usize = 20_000;
/// Our allowances for rounding are this many times the verifier's, so that it accepts what we do.
pub const CAUTION: f64 = 8.0;

/// Whether a symmetric matrix has a Cholesky factor.
pub fn is_positive_definite(matrix: &Mat<f64>) -> bool {
    matrix.is_all_finite() && matrix.llt(Side::Lower).is_ok()
}

/// Whether conjugate gradients shrink a Gaussian vector to nothing, always at positive curvature.
///
/// No such step shrinks the residual along an eigenvector whose value is not positive, and a Gaussian start
/// is below p along it with probability under p. Entries whose `diagonal` is 0 are left out.
pub fn passes_random_test(
    apply: impl FnMut(&[f64], &mut [f64]),
    diagonal: &[f64],
    random: &mut Random,
    control: &Control,
) -> bool {
    shrinks_to(FAILURE_PROBABILITY, apply, diagonal, random, control)
}

/// The same test, cut short. It proves nothing, but is right nearly always.
pub fn seems_positive_definite(
    apply: impl FnMut(&[f64], &mut [f64]),
    diagonal: &[f64],
    random: &mut Random,
    control: &Control,
) -> bool {
    shrinks_to(0.02, apply, diagonal, random, control)
}

fn shrinks_to(
    norm: f64,
    apply: impl FnMut(&[f64], &mut [f64]),
    diagonal: &[f64],
    random: &mut Random,
    control: &Control,
) -> bool {
    let start = diagonal.iter().map(|d| d.sqrt() * gaussian(random)).collect();
    let scaling: Vec<f64> = diagonal.iter().map(|&d| if d > 0.0 { d.recip() } else { 0.0 }).collect();
    let vanished = |_: &[f64], square: f64| square.sqrt() <= norm;
    conjugate_gradient(apply, &scaling, start, MAX_TEST_STEPS, vanished, control).1
}
