//! The matrix weights, which point at where routed demand is missing.

use crate::control::{Control, Random};
use crate::linalg::{Eigenpairs, Pencil};
use crate::sdp::Embedding;

/// Eigenvectors of lower weight are left out of the embedding.
const LEAST_WEIGHT: f64 = 1e-4;

/// The low end of a pencil's spectrum.
pub struct Spectrum {
    /// An estimate of the lowest eigenvalue, from above.
    pub lowest: f64,
    /// Vectors whose Gram matrix is about `exp(-sharpness * pencil / (offset + lowest))`.
    pub embedding: Embedding,
}

/// A way to compute the exponential.
pub trait MatrixWeights: Send {
    /// The spectrum. The bound is `offset` plus the lowest eigenvalue, and sets the scale of the exponent.
    fn weigh(
        &mut self,
        pencil: &Pencil,
        offset: f64,
        sharpness: f64,
        random: &mut Random,
        control: &Control,
    ) -> Spectrum;

    /// An estimate of the lowest eigenvalue that is fit for a proof, and the share by which it may be high.
    fn settle(&mut self, pencil: &Pencil, scale: f64, control: &Control) -> (f64, f64);
}

/// By a dense eigendecomposition.
pub struct Exact;

fn eigenpairs(pencil: &Pencil) -> Eigenpairs {
    let nothing = || Eigenpairs { values: vec![0.0], vectors: faer::Mat::zeros(pencil.len(), 1) };
    Eigenpairs::new(&pencil.shifted(0.0).dense(), &pencil.wanted().dense()).unwrap_or_else(nothing)
}

impl MatrixWeights for Exact {
    fn weigh(
        &mut self,
        pencil: &Pencil,
        offset: f64,
        sharpness: f64,
        _: &mut Random,
        _: &Control,
    ) -> Spectrum {
        let Eigenpairs { values, vectors } = eigenpairs(pencil);
        let rate = sharpness / (offset + values[0]).max(1e-9);
        let weights = values.iter().map(|value| (rate * (values[0] - value)).exp());
        let amplitudes: Vec<f64> =
            weights.take_while(|&weight| weight >= LEAST_WEIGHT).map(f64::sqrt).collect();
        let coordinate = |vertex: usize, axis: usize| (amplitudes[axis] * vectors[(vertex, axis)]) as f32;
        let embedding = Embedding::from_fn(pencil.len(), amplitudes.len(), coordinate);
        Spectrum { lowest: values[0], embedding: embedding.normalised(pencil.shares, &pencil.centre) }
    }

    fn settle(&mut self, pencil: &Pencil, _: f64, _: &Control) -> (f64, f64) {
        (eigenpairs(pencil).values[0], 1e-7)
    }
}
