//! The primal candidate as a vector for each vertex.

use crate::control::{Random, gaussian};

/// A few coordinates for each vertex.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Embedding {
    pub dimension: usize,
    /// Vertex by vertex.
    pub coordinates: Vec<f32>,
}

impl Embedding {
    /// Fills in `coordinate(vertex, axis)`.
    pub fn from_fn(count: usize, dimension: usize, coordinate: impl Fn(usize, usize) -> f32) -> Self {
        let mut coordinates = Vec::with_capacity(count * dimension);
        (0..count).for_each(|vertex| coordinates.extend((0..dimension).map(|axis| coordinate(vertex, axis))));
        Self { dimension, coordinates }
    }

    /// Moves the weighted mean to the origin, and scales the wanted demands' product with X to 1.
    pub fn normalised(mut self, shares: &[f64], centre: &[f64]) -> Self {
        let mut mean = vec![0.0; self.dimension];
        for (point, share) in self.points().zip(shares) {
            mean.iter_mut().zip(point).for_each(|(sum, &x)| *sum += share * f64::from(x));
        }
        for point in self.coordinates.chunks_mut(self.dimension) {
            point.iter_mut().zip(&mean).for_each(|(x, &mean)| *x -= mean as f32);
        }
        let (total, radii) = (centre.iter().sum::<f64>(), self.squared_radii());
        let wanted: f64 =
            radii.iter().zip(shares).zip(centre).map(|((r, share), c)| r * (share * total + c)).sum();
        let scale = if wanted > 0.0 && wanted.is_finite() { wanted.sqrt().recip() as f32 } else { 0.0 };
        self.coordinates.iter_mut().for_each(|x| *x = if x.is_finite() { *x * scale } else { 0.0 });
        self
    }

    fn points(&self) -> impl Iterator<Item = &[f32]> {
        self.coordinates.chunks(self.dimension)
    }

    /// One vertex's vector.
    #[inline]
    pub fn point(&self, vertex: usize) -> &[f32] {
        &self.coordinates[vertex * self.dimension..][..self.dimension]
    }

    /// Each vertex's squared distance from the origin.
    pub fn squared_radii(&self) -> Vec<f64> {
        let origin = vec![0.0; self.dimension];
        (0..self.coordinates.len() / self.dimension).map(|vertex| self.distance_to(vertex, &origin)).collect()
    }

    /// The squared distance from a vertex to a point.
    #[inline]
    pub fn distance_to(&self, vertex: usize, point: &[f32]) -> f64 {
        let ((own, own_rest), (other, other_rest)) =
            (self.point(vertex).as_chunks::<4>(), point.as_chunks::<4>());
        let mut sums = [0.0f32; 4];
        for (own, other) in own.iter().zip(other) {
            (0..4).for_each(|lane| sums[lane] += (own[lane] - other[lane]).powi(2));
        }
        own_rest.iter().zip(other_rest).for_each(|(a, b)| sums[0] += (a - b).powi(2));
        f64::from(sums.iter().sum::<f32>())
    }

    /// The squared distance between two vertices.
    #[inline]
    pub fn distance(&self, first: usize, second: usize) -> f64 {
        self.distance_to(first, self.point(second))
    }

    /// Writes the mean of a distribution over vertices to `mean`.
    pub fn mean_into(&self, members: &[(u32, f64)], mean: &mut [f32]) {
        mean.fill(0.0);
        for &(vertex, share) in members {
            mean.iter_mut().zip(self.point(vertex as usize)).for_each(|(sum, x)| *sum += share as f32 * x);
        }
    }

    /// The vectors' shadows along a random direction.
    pub fn project(&self, random: &mut Random) -> Vec<f64> {
        let direction: Vec<f64> = (0..self.dimension).map(|_| gaussian(random)).collect();
        self.points()
            .map(|point| point.iter().zip(&direction).map(|(&x, d)| f64::from(x) * d).sum())
            .collect()
    }
}
