//! The matrix exponential applied to a few random vectors, with no n × n storage.

use rayon::prelude::*;

use super::Embedding;
use super::knob;
use super::matrix_weights::{MatrixWeights, Spectrum};
use crate::certificate::{Lanes, Pencil, lowest_eigenvalue};
use crate::control::{Control, Random, fork, gaussian};

const LANES: usize = 8;
const BLOCKS: usize = 2;
type Block = Vec<[f32; LANES]>;

/// Vectors that carry over between rounds, so that each round sharpens the last one's.
pub struct Sketch {
    blocks: Vec<Block>,
    /// The best guess at the lowest eigenvector.
    lowest: Vec<f64>,
    shift: Option<f64>,
}

impl Sketch {
    pub fn new(vertex_count: usize, random: &mut Random) -> Self {
        let lowest = (0..vertex_count).map(|_| gaussian(random)).collect();
        Self { blocks: vec![vec![[0.0; LANES]; vertex_count]; BLOCKS], lowest, shift: None }
    }

    /// Mixes the sketch into the guess, which may have settled on a vector that is no longer the lowest.
    fn stir(&mut self, pencil: &Pencil) {
        let norm = |x: &mut dyn Iterator<Item = f64>| {
            x.zip(pencil.shares).map(|(x, share)| share * x * x).sum::<f64>().sqrt()
        };
        let other = || self.blocks[0].iter().map(|lanes| f64::from(lanes[0]));
        let factor = knob("STIR", 0.5) * norm(&mut self.lowest.iter().copied()) / norm(&mut other());
        if factor.is_finite() {
            self.lowest.iter_mut().zip(other()).for_each(|(x, other)| *x += factor * other);
        }
    }
}

fn norm(block: &Block, shares: &[f64]) -> f64 {
    let squares = block.iter().map(|lanes| f64::from(lanes.iter().map(|x| x * x).sum::<f32>()));
    squares.zip(shares).map(|(square, share)| square * share).sum::<f64>().sqrt()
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
        let shift = self.shift.unwrap_or_else(|| lowest_eigenvalue(pencil, &mut self.lowest, 200, 1e-3, control));
        let filters = [1.0, knob("SOFT", 1.0)].map(|share| Filter::new(pencil, shift, (offset + shift).max(1e-6), share * sharpness));
        let randoms: Vec<Random> = (0..BLOCKS).map(|_| fork(random)).collect();
        self.blocks
            .par_iter_mut()
            .zip(randoms).zip(&filters).for_each(|((block, mut random), filter)| filter.renew(pencil, block, &mut random, control));
        self.stir(pencil);
        let lowest = lowest_eigenvalue(pencil, &mut self.lowest, knob("LOB", 30.0) as usize, 2e-3 * (offset + shift), control);
        self.shift = Some(lowest);
        let scales = [0, 1].map(|k| ([1.0, knob("SOFTW", 1.0)][k] / norm(&self.blocks[k], pencil.shares)) as f32);
        let coordinate = |vertex: usize, axis: usize| scales[axis / LANES] * self.blocks[axis / LANES][vertex][axis % LANES];
        let embedding = Embedding::from_fn(pencil.len(), BLOCKS * LANES, coordinate);
        Spectrum { lowest, embedding: embedding.normalised(pencil.shares, &pencil.centre) }
    }

    fn settle(&mut self, pencil: &Pencil, scale: f64, control: &Control) -> (f64, f64) {
        self.stir(pencil);
        (lowest_eigenvalue(pencil, &mut self.lowest, 3000, 2e-5 * scale, control), 1e-3)
    }
}

/// A Chebyshev polynomial for `exp(-sharpness / 2 * (routed - shift * wanted) / mass)`.
struct Filter {
    shift: f64,
    /// By vertex: one over the mass, which is raised wherever the matrix would be too stiff.
    mobility: Vec<f64>,
    /// Half the width of the scaled spectrum.
    radius: f64,
    coefficients: Vec<f64>,
}

impl Filter {
    fn new(pencil: &Pencil, shift: f64, scale: f64, sharpness: f64) -> Self {
        let sharpness = sharpness * knob("SK", 0.5);
        let (stiffness, wanted) = (pencil.diagonal(0.0), pencil.wanted().diagonal);
        let typical = stiffness.iter().sum::<f64>() / (scale * wanted.iter().sum::<f64>());
        let most = knob("DEG", 60.0).powi(2) / (5.0 * sharpness);
        let radius = (2.0 * typical).clamp(2.0, most.max(2.0));
        let mass =
            stiffness.iter().zip(&wanted).map(|(stiffness, wanted)| (scale * wanted).max(stiffness / radius));
        let mobility = mass.map(|mass| if mass > 0.0 { mass.recip() } else { 0.0 }).collect();
        let decay = 0.5 * sharpness * radius;
        let degree = (10.0 * decay).sqrt().ceil() as usize + 2;
        let angles =
            || (0..=degree).map(|node| std::f64::consts::PI * (node as f64 + 0.5) / (degree + 1) as f64);
        let coefficient = |order: usize| {
            let sum: f64 = angles()
                .map(|angle| (-decay * (1.0 + angle.cos())).exp() * (order as f64 * angle).cos())
                .sum();
            sum * if order == 0 { 1.0 } else { 2.0 } / (degree + 1) as f64
        };
        Self { shift, mobility, radius, coefficients: (0..=degree).map(coefficient).collect() }
    }

    /// Adds noise to the block and filters it. The noise is scaled to about the size that the block has.
    fn renew(&self, pencil: &Pencil, block: &mut Block, random: &mut Random, control: &Control) {
        let noise: f64 = self.mobility.iter().zip(pencil.shares).map(|(mobility, share)| mobility * share).sum();
        let keep = knob("KEEP", 0.8).min(knob("KCAP", 1.0) * (LANES as f64 * noise).sqrt() / norm(block, pencil.shares));
        for (lanes, mobility) in block.iter_mut().zip(&self.mobility) {
            let noise: [f32; LANES] = std::array::from_fn(|_| gaussian(random) as f32);
            *lanes = <[f32; LANES]>::ZERO.plus(keep, *lanes).plus(mobility.sqrt(), noise);
        }
        let matrix = pencil.shifted(self.shift);
        let mut current = block.clone();
        let (mut previous, mut image) = (vec![[0.0; LANES]; block.len()], vec![[0.0; LANES]; block.len()]);
        block.iter_mut().for_each(|lanes| *lanes = <[f32; LANES]>::ZERO.plus(self.coefficients[0], *lanes));
        for (order, &coefficient) in
            self.coefficients.iter().enumerate().skip(1).take_while(|_| !control.is_over())
        {
            matrix.apply(&current, &mut image);
            let twice = if order == 1 { 1.0 } else { 2.0 };
            let per_radius = twice / self.radius;
            for ((((next, &now), &image), mobility), sum) in
                previous.iter_mut().zip(&current).zip(&image).zip(&self.mobility).zip(block.iter_mut())
            {
                *next =
                    <[f32; LANES]>::ZERO.minus(*next).plus(-twice, now).plus(per_radius * mobility, image);
                *sum = sum.plus(coefficient, *next);
            }
            std::mem::swap(&mut previous, &mut current);
        }
        // The constant vector passes the filter whole, and a poor shift lets others grow.
        let mean = block
            .iter()
            .zip(pencil.shares)
            .fold([0.0; LANES], |sum, (&lanes, &share)| sum.plus(share, lanes));
        block
            .iter_mut()
            .for_each(|lanes| *lanes = lanes.minus(mean).map(|x| if x.abs() < 1e15 { x } else { 0.0 }));
    }
}
