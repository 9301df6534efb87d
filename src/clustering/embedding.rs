//! The leading eigenvectors of a regularised random walk, by Chebyshev-filtered subspace iteration.

use rayon::prelude::*;

use super::level::{Level, Tally};
use crate::control::{Control, Random, gaussian};

const ROUNDS: usize = 6;
const FILTER_DEGREE: usize = 8;

/// One vector over the vertices for each dimension, the smoothest first. They mean nothing once `control` is over.
///
/// With A the clique expansion and D its degrees, they approach the eigenvectors of (D + τ)^-½ A (D + τ)^-½,
/// where τ is `regularisation` times the mean degree. A larger τ keeps them off whiskers.
pub fn embed(
    level: &Level,
    dimensions: usize,
    regularisation: f64,
    random: &mut Random,
    control: &Control,
) -> Vec<Vec<f64>> {
    let walk = Walk::new(level, regularisation);
    let noise = |_| (0..level.len()).map(|_| gaussian(random)).collect();
    let mut vectors: Vec<Vec<f64>> = (0..dimensions).take_while(|_| !control.is_over()).map(noise).collect();
    let mut cutoff = 0.0;
    for _ in (0..ROUNDS).take_while(|_| !control.is_over()) {
        vectors.par_iter_mut().for_each(|vector| walk.filter(vector, cutoff, control));
        orthonormalise(&mut vectors, control);
        let last = &vectors[dimensions - 1];
        cutoff = dot(last, &walk.step(last)).max(0.0);
    }
    vectors
}

struct Walk<'a> {
    level: &'a Level<'a>,
    /// (D + τ)^-½
    scales: Vec<f64>,
}

impl<'a> Walk<'a> {
    fn new(level: &'a Level, regularisation: f64) -> Self {
        let degree = |edges: &[Tally]| edges.iter().map(|e| level.weights[e.index as usize]).sum();
        let degrees: Vec<f64> = level.edges_of.iter().map(degree).collect();
        let shift = regularisation * degrees.iter().sum::<f64>() / degrees.len() as f64;
        let scale = |degree: f64| if degree > 0.0 { (degree + shift).sqrt().recip() } else { 0.0 };
        Self { level, scales: degrees.into_iter().map(scale).collect() }
    }

    fn step(&self, vector: &[f64]) -> Vec<f64> {
        let scaled: Vec<f64> = vector.iter().zip(&self.scales).map(|(value, scale)| value * scale).collect();
        let mut next = vec![0.0; vector.len()];
        for (members, weight) in self.level.members.iter().zip(&self.level.weights) {
            let sum: f64 = members.iter().map(|member| scaled[member.index as usize]).sum();
            let spread = weight / (members.len() - 1) as f64;
            for vertex in members.iter().map(|member| member.index as usize) {
                next[vertex] += spread * (sum - scaled[vertex]);
            }
        }
        next.iter_mut().zip(&self.scales).for_each(|(value, scale)| *value *= scale);
        next
    }

    /// Applies the Chebyshev polynomial that stays within ±1 on the eigenvalues from −1 to `cutoff`.
    fn filter(&self, vector: &mut Vec<f64>, cutoff: f64, control: &Control) {
        let (centre, radius) = ((cutoff - 1.0) / 2.0, (cutoff + 1.0) / 2.0);
        let mut previous = vec![0.0; vector.len()];
        for degree in (0..FILTER_DEGREE).take_while(|_| !control.is_over()) {
            let factor = if degree == 0 { 1.0 } else { 2.0 } / radius;
            for ((older, stepped), value) in previous.iter_mut().zip(self.step(vector)).zip(&*vector) {
                *older = factor * (stepped - centre * value) - *older;
            }
            std::mem::swap(vector, &mut previous);
        }
    }
}

fn orthonormalise(vectors: &mut [Vec<f64>], control: &Control) {
    let mut rest = vectors;
    while let Some((first, later)) = rest.split_first_mut().filter(|_| !control.is_over()) {
        let norm = dot(first, first).sqrt().max(f64::MIN_POSITIVE);
        first.iter_mut().for_each(|value| *value /= norm);
        for vector in later.iter_mut() {
            let overlap = dot(first, vector);
            vector.iter_mut().zip(&*first).for_each(|(value, along)| *value -= overlap * along);
        }
        rest = later;
    }
}

pub fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}
