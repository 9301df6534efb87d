//! The matrix exponential applied to a few random vectors, with no n × n storage.

use rayon::prelude::*;

use super::Embedding;
use super::filter::{Entries, Filter, LANES};
use super::knob;
use super::matrix_weights::{MatrixWeights, Spectrum};
use crate::certificate::{Lanes, Pencil, dot, lowest_eigenvalue};
use crate::control::{Control, Random, fork, gaussian};

const BLOCKS: usize = 2;
/// How far above the lowest eigenvalue the vectors should lie on average, times the sharpness.
const TEMPERATURE: f64 = 2.0;
/// LOBPCG steps in the first round, in later ones, and before a proof.
const FIRST_STEPS: usize = 200;
const ROUND_STEPS: usize = 20;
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

    fn spread_of_lowest(&self, pencil: &Pencil) -> f64 {
        let mean = dot(&self.lowest, pencil.shares);
        self.lowest.iter().zip(pencil.shares).map(|(x, share)| share * (x - mean).powi(2)).sum::<f64>().sqrt()
    }

    /// Mixes the sketch into the guess, which may have settled on a vector that is no longer the lowest.
    fn stir(&mut self, pencil: &Pencil) {
        let factor = knob("STIR", 0.5) * self.spread_of_lowest(pencil);
        self.lowest
            .iter_mut()
            .zip(&self.blocks[0])
            .for_each(|(x, entries)| *x += factor * f64::from(entries.iter().sum::<f32>()));
    }

    /// The Rayleigh quotient of a block as a whole.
    fn quotient(block: &[Entries], pencil: &Pencil) -> f64 {
        let mut image = vec![Entries::ZERO; block.len()];
        let product = |image: &[Entries]| -> f64 {
            block.as_flattened().iter().zip(image.as_flattened()).map(|(x, y)| f64::from(x * y)).sum()
        };
        pencil.shifted(0.0).apply(block, &mut image);
        let routed = product(&image);
        pencil.wanted().apply(block, &mut image);
        routed / product(&image)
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
            .unwrap_or_else(|| lowest_eigenvalue(pencil, &mut self.lowest, FIRST_STEPS, 1e-3, control));
        let scale = (offset + shift).max(1e-6);
        let filter = Filter::new(pencil, shift, scale, knob("SK", 0.5) * sharpness);
        let randoms: [Random; BLOCKS] = std::array::from_fn(|_| fork(random));
        let blocks = self.blocks.par_iter_mut().zip(randoms);
        blocks.for_each(|(block, mut random)| filter.renew(block, self.memory, &mut random, control));
        self.stir(pencil);
        let (lowest, typical) = rayon::join(
            || {
                lowest_eigenvalue(
                    pencil,
                    &mut self.lowest,
                    knob("LOB", ROUND_STEPS as f64) as usize,
                    2e-3 * scale,
                    control,
                )
            },
            || Self::quotient(&self.blocks[1], pencil),
        );
        self.shift = Some(lowest);

        // Vectors that lie too high remember more, and meanwhile yield to the lowest one.
        let excess = (sharpness * (typical - lowest) / scale - knob("TEMP", TEMPERATURE)).min(20.0);
        self.memory = (self.memory * if excess > 0.0 { 1.6 } else { 0.7 }).clamp(0.01, knob("MEM", 10.0));
        let own_share = knob("OWN", 0.3) / (1.0 + (2.0 - excess).exp());
        let own = (BLOCKS as f64 * own_share / (1.0 - own_share)).sqrt() / self.spread_of_lowest(pencil);
        if knob("TRACE", 0.0) > 0.0 {
            eprint!("excess {excess:5.1} mem {:5.2} ", self.memory);
        }
        let coordinate = |vertex: usize, axis: usize| match self.blocks.get(axis / LANES) {
            Some(block) => block[vertex][axis % LANES],
            None => (own * self.lowest[vertex]) as f32,
        };
        let embedding = Embedding::from_fn(pencil.len(), BLOCKS * LANES + 1, coordinate);
        Spectrum { lowest, embedding: embedding.normalised(pencil.shares, &pencil.centre) }
    }

    fn settle(&mut self, pencil: &Pencil, scale: f64, control: &Control) -> (f64, f64) {
        self.stir(pencil);
        (lowest_eigenvalue(pencil, &mut self.lowest, PROOF_STEPS, 1e-4 * scale, control), 2e-3)
    }
}
