//! The matrix exponential applied to a few random vectors, with no n × n storage.

use faer::{Mat, MatRef};
use rayon::prelude::*;

use super::filter::{Entries, Filter, LANES};
use super::matrix_weights::{MatrixWeights, Spectrum};
use crate::control::{Control, Random, fork, gaussian};
use crate::linalg::{Eigenpairs, Lanes, Pencil, dot, lowest_eigenvalue};
use crate::sdp::Embedding;

const BLOCKS: usize = 2;
/// How far above the lowest eigenvalue the vectors should lie on average, times the sharpness.
const TEMPERATURE: f64 = 2.0;
/// Memory supplies the rest of the sharpness, so the filter needs only this share of it.
const FILTER_SHARE: f64 = 0.5;
const MEMORY_RANGE: (f64, f64) = (0.01, 10.0);
/// The lowest vector takes up to this share of the embedding.
const MOST_OWN_SHARE: f64 = 0.3;
/// How much of another vector is stirred into the guess at the lowest.
const STIR: f64 = 0.7;
/// LOBPCG steps in the first round, in later ones, and before a proof.
const FIRST_STEPS: usize = 200;
const ROUND_STEPS: usize = 30;
const PROOF_STEPS: usize = 3000;

/// Vectors that carry over between rounds. Where one filtering is too blunt, several add up.
pub struct Sketch {
    blocks: [Vec<Entries>; BLOCKS],
    /// The size of the old vectors beside the noise that each round adds.
    memory: f64,
    /// The best guess at the lowest eigenvector, and its eigenvalue.
    lowest: Vec<f64>,
    shift: Option<f64>,
}

impl Sketch {
    pub fn new(vertex_count: usize, random: &mut Random) -> Self {
        let lowest = (0..vertex_count).map(|_| gaussian(random)).collect();
        Self {
            blocks: std::array::from_fn(|_| vec![Entries::ZERO; vertex_count]),
            memory: 0.3,
            lowest,
            shift: None,
        }
    }

    /// Adds some of a vector of about unit spread to the guess.
    fn stir(&mut self, other: &[f64], pencil: &Pencil) {
        let factor = STIR * self.spread_of_lowest(pencil);
        self.lowest.iter_mut().zip(other).for_each(|(x, other)| *x += factor * other);
    }

    fn spread_of_lowest(&self, pencil: &Pencil) -> f64 {
        let mean = dot(&self.lowest, pencil.shares);
        self.lowest.iter().zip(pencil.shares).map(|(x, share)| share * (x - mean).powi(2)).sum::<f64>().sqrt()
    }
}

/// What a block says of the spectrum.
struct Reading {
    /// The Rayleigh quotient of the block as a whole.
    typical: f64,
    /// The combination of its vectors that has the lowest quotient.
    lowest: (f64, Vec<f64>),
}

impl Reading {
    fn of(block: &[Entries], pencil: &Pencil) -> Self {
        let mut image = vec![Entries::ZERO; block.len()];
        let gram = |image: &[Entries]| {
            let view = |entries| {
                MatRef::from_row_major_slice(<[Entries]>::as_flattened(entries), block.len(), LANES)
            };
            let product: Mat<f32> = view(block).transpose() * view(image);
            // The ridge covers what single precision loses when the vectors are nearly parallel.
            Mat::from_fn(LANES, LANES, |i, j| {
                f64::from(product[(i, j)] + product[(j, i)]) * if i == j { 0.5005 } else { 0.5 }
            })
        };
        pencil.shifted(0.0).apply(block, &mut image);
        let routed = gram(&image);
        pencil.wanted().apply(block, &mut image);
        let wanted = gram(&image);
        let combine = |pairs: Eigenpairs| {
            let entry = |entries: &Entries| {
                (0..LANES).map(|lane| f64::from(entries[lane]) * pairs.vectors[(lane, 0)]).sum()
            };
            (pairs.values[0], block.iter().map(entry).collect())
        };
        Self {
            typical: routed.diagonal().column_vector().sum() / wanted.diagonal().column_vector().sum(),
            lowest: Eigenpairs::new(&routed, &wanted)
                .map_or((f64::INFINITY, vec![0.0; block.len()]), combine),
        }
    }
}

impl MatrixWeights for Sketch {
    fn weigh(
        &mut self,
        pencil: &Pencil,
        offset: f64,
        sharpness: f64,
        random: &mut Random,
        control: &Control,
    ) -> Spectrum {
        let shift = self
            .shift
            .unwrap_or_else(|| lowest_eigenvalue(pencil, &mut self.lowest, None, FIRST_STEPS, 1e-3, control));
        let scale = (offset + shift).max(1e-6);
        let filter = Filter::new(pencil, shift, scale, FILTER_SHARE * sharpness);
        let randoms: [Random; BLOCKS] = std::array::from_fn(|_| fork(random));
        let renew = |(block, mut random): (&mut Vec<Entries>, Random)| {
            filter.renew(block, self.memory, &mut random, control);
            Reading::of(block, pencil)
        };
        let mut readings: Vec<Reading> = self.blocks.par_iter_mut().zip(randoms).map(renew).collect();
        let typical = readings.iter().map(|reading| reading.typical).sum::<f64>() / BLOCKS as f64;
        readings.sort_by(|a, b| a.lowest.0.total_cmp(&b.lowest.0));
        // The old guess may have settled on a vector that is no longer the lowest.
        self.stir(&readings[1].lowest.1, pencil);
        let hint = Some(readings.swap_remove(0).lowest.1);
        let lowest = lowest_eigenvalue(pencil, &mut self.lowest, hint, ROUND_STEPS, 1e-3 * scale, control);
        self.shift = Some(lowest);

        // Vectors that lie too high remember more, and meanwhile yield to the lowest one.
        let excess = (sharpness * (typical - lowest) / scale - TEMPERATURE).min(20.0);
        self.memory =
            (self.memory * if excess > 0.0 { 1.6 } else { 0.7 }).clamp(MEMORY_RANGE.0, MEMORY_RANGE.1);
        let own_share = MOST_OWN_SHARE / (1.0 + (2.0 - excess).exp());
        let own = (BLOCKS as f64 * own_share / (1.0 - own_share)).sqrt() / self.spread_of_lowest(pencil);
        let coordinate = |vertex: usize, axis: usize| match self.blocks.get(axis / LANES) {
            Some(block) => block[vertex][axis % LANES],
            None => (own * self.lowest[vertex]) as f32,
        };
        let embedding = Embedding::from_fn(pencil.len(), BLOCKS * LANES + 1, coordinate);
        Spectrum { lowest, embedding: embedding.normalised(pencil.shares, &pencil.centre) }
    }

    fn settle(&mut self, pencil: &Pencil, scale: f64, control: &Control) -> (f64, f64) {
        let other: Vec<f64> =
            self.blocks[0].iter().map(|entries| f64::from(entries.iter().sum::<f32>())).collect();
        self.stir(&other, pencil);
        (lowest_eigenvalue(pencil, &mut self.lowest, None, PROOF_STEPS, 1e-4 * scale, control), 2e-3)
    }
}
