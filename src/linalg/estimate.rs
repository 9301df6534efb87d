//! Eigenvalues of a pencil as estimates. They err upwards and prove nothing.

use faer::{Mat, Side};

use super::{Pencil, dot};
use crate::control::Control;

/// Added to the scaled diagonal, so that a singular routed matrix can be factorised.
const RIDGE: f64 = 1e-12;
/// Progress is judged over this many steps.
const STRIDE: usize = 10;

/// Solutions of `routed x = value * wanted x`, lowest first, with `x' wanted x = 1`.
pub struct Eigenpairs {
    pub values: Vec<f64>,
    pub vectors: Mat<f64>,
}

impl Eigenpairs {
    /// Solves two positive semidefinite matrices. Directions that `wanted` ignores are left out.
    pub fn new(routed: &Mat<f64>, wanted: &Mat<f64>) -> Option<Self> {
        let size = routed.nrows();
        // Both may be singular, but their sum is so only where neither matters.
        let sum = routed + wanted;
        let scale: Vec<f64> =
            (0..size).map(|i| if sum[(i, i)] > 0.0 { sum[(i, i)].sqrt().recip() } else { 0.0 }).collect();
        let scaled = |matrix: &Mat<f64>, ridge: f64| {
            Mat::from_fn(size, size, |i, j| {
                scale[i] * matrix[(i, j)] * scale[j] + if i == j { ridge } else { 0.0 }
            })
        };
        let factor = scaled(&sum, RIDGE).llt(Side::Lower).ok()?;
        let mut reduced = scaled(wanted, 0.0);
        factor.L().solve_lower_triangular_in_place(&mut reduced);
        factor.L().solve_lower_triangular_in_place(reduced.transpose_mut());
        let eigen = reduced.self_adjoint_eigen(Side::Lower).ok()?;
        let mut vectors = eigen.U().to_owned();
        factor.L().transpose().solve_upper_triangular_in_place(&mut vectors);
        let part = |rank: usize| eigen.S()[size - 1 - rank];
        let count = (0..size).take_while(|&rank| part(rank) > 1e-3 * part(0).max(0.0)).count();
        let values = (0..count).map(|rank| (part(rank).recip() - 1.0).max(0.0)).collect();
        let vectors =
            Mat::from_fn(size, count, |i, rank| scale[i] * vectors[(i, size - 1 - rank)] / part(rank).sqrt());
        (count > 0).then_some(Self { values, vectors })
    }
}

/// A vector beside its images under the routed and the wanted matrix.
type Triple = [Vec<f64>; 3];

/// Improves `vector` by LOBPCG toward the lowest eigenvector, and returns its Rayleigh quotient.
///
/// The first step also searches along `hint`. Ends after `steps`, or once the quotient falls by less than `tolerance` in a stride.
pub fn lowest_eigenvalue(
    pencil: &Pencil,
    vector: &mut Vec<f64>,
    hint: Option<Vec<f64>>,
    steps: usize,
    tolerance: f64,
    control: &Control,
) -> f64 {
    let (routed, wanted) = (pencil.shifted(0.0), pencil.wanted());
    let mut spare = Vec::new();
    let mut complete = |[x, routed_x, wanted_x]: &mut Triple| {
        routed.apply_shared(x, routed_x, &mut spare);
        wanted.apply(x, wanted_x);
    };
    let quotient = |[x, routed_x, wanted_x]: &Triple| dot(x, routed_x) / dot(x, wanted_x);
    // The iterate, the scaled residual, and the last step.
    let mut basis: [Triple; 3] = std::array::from_fn(|_| std::array::from_fn(|_| vec![0.0; pencil.len()]));
    basis[0][0] = std::mem::take(vector);
    complete(&mut basis[0]);
    if let Some(hint) = hint {
        basis[2][0] = hint;
        complete(&mut basis[2]);
    }
    let mut value = quotient(&basis[0]);
    let scaling: Vec<f64> =
        pencil.diagonal(1e-2).iter().map(|&d| if d > 0.0 { d.recip() } else { 0.0 }).collect();
    let mut checkpoint = value;
    for step in 1..=steps {
        let [[_, routed_x, wanted_x], residual, _] = &mut basis;
        for (((out, a), b), scale) in residual[0].iter_mut().zip(&*routed_x).zip(&*wanted_x).zip(&scaling) {
            *out = (a - value * b) * scale;
        }
        let mean = dot(&residual[0], pencil.shares);
        residual[0].iter_mut().for_each(|entry| *entry -= mean);
        complete(residual);
        let gram = |image: usize| {
            let lower =
                Mat::from_fn(3, 3, |i, j| if i >= j { dot(&basis[i][0], &basis[j][image]) } else { 0.0 });
            Mat::from_fn(3, 3, |i, j| lower[(i.max(j), i.min(j))])
        };
        let (routed_gram, wanted_gram) = rayon::join(|| gram(1), || gram(2));
        let Some(small) = Eigenpairs::new(&routed_gram, &wanted_gram) else { break };
        let mix = [0, 1, 2].map(|row| small.vectors[(row, 0)]);
        let [iterate, residual, last] = &mut basis;
        for ((iterate, residual), last) in iterate.iter_mut().zip(&*residual).zip(last) {
            for ((x, r), p) in iterate.iter_mut().zip(residual).zip(last) {
                *p = mix[1] * r + mix[2] * *p;
                *x = mix[0] * *x + *p;
            }
        }
        value = small.values[0];
        if step % STRIDE == 0 && std::mem::replace(&mut checkpoint, value) - value <= tolerance
            || control.is_over()
        {
            break;
        }
    }
    complete(&mut basis[0]);
    value = quotient(&basis[0]);
    *vector = std::mem::take(&mut basis[0][0]);
    value.max(0.0)
}
