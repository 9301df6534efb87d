//! Conjugate gradients.

use crate::control::Control;

/// The inner product.
pub fn dot(first: &[f64], second: &[f64]) -> f64 {
    faer::ColRef::from_slice(first).transpose() * faer::ColRef::from_slice(second)
}

/// Solves `A x = right` by conjugate gradients, with the inverse diagonal `scaling` as preconditioner.
///
/// Ends when `done` accepts the residual and its scaled squared norm. Returns `x`, and whether that
/// happened within `steps` and with positive curvature all the way. Entries whose scaling is 0 stay 0.
pub fn conjugate_gradient(
    mut apply: impl FnMut(&[f64], &mut [f64]),
    scaling: &[f64],
    right: Vec<f64>,
    steps: usize,
    done: impl Fn(&[f64], f64) -> bool,
    control: &Control,
) -> (Vec<f64>, bool) {
    let mut residual = right;
    let mut scaled: Vec<f64> = residual.iter().zip(scaling).map(|(r, s)| r * s).collect();
    let (mut direction, mut norm) = (scaled.clone(), dot(&residual, &scaled));
    let (mut solution, mut image) = (vec![0.0; residual.len()], vec![0.0; residual.len()]);
    for _ in 0..steps {
        if done(&residual, norm) {
            return (solution, true);
        }
        apply(&direction, &mut image);
        let curvature = dot(&direction, &image);
        if curvature.is_nan() || curvature <= 0.0 || control.is_over() {
            break;
        }
        let step = norm / curvature;
        solution.iter_mut().zip(&direction).for_each(|(x, d)| *x += step * d);
        for (((r, z), a), s) in residual.iter_mut().zip(&mut scaled).zip(&image).zip(scaling) {
            *r -= step * a;
            *z = *r * s;
        }
        let previous = std::mem::replace(&mut norm, dot(&residual, &scaled));
        let carried = norm / previous;
        direction.iter_mut().zip(&scaled).for_each(|(d, z)| *d = z + carried * *d);
    }
    (solution, false)
}
