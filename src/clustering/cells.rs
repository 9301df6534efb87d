//! Cutting an embedding into cells, by bisecting spherical k-means.

use std::collections::BinaryHeap;

use rand::seq::IndexedRandom;

use super::embedding::dot;
use super::labelling::Labelling;
use super::score::Mass;
use crate::control::{Control, Random};

const LLOYD_STEPS: usize = 4;

/// Each vertex's cell. All `count` cells get a vertex that has weight, so there must be that many.
pub fn cells(
    vectors: &[Vec<f64>],
    masses: &[Mass],
    count: usize,
    random: &mut Random,
    control: &Control,
) -> Option<Labelling> {
    let points = Points::new(vectors);
    let mut cells = vec![(0..masses.len()).collect::<Vec<usize>>()];
    let mut by_size = BinaryHeap::from([(0, 0)]);
    while cells.len() < count
        && let Some((_, largest)) = by_size.pop()
    {
        if control.is_over() {
            return None;
        }
        let (first, second) = points.bisect(&cells[largest], masses, random);
        cells[largest] = first;
        cells.push(second);
        for cell in [largest, cells.len() - 1] {
            by_size.push((cells[cell].iter().filter(|&&vertex| masses[vertex].weighted > 0).count(), cell));
        }
    }
    let mut labels = vec![0; masses.len()];
    for (label, cell) in cells.iter().enumerate() {
        cell.iter().for_each(|&vertex| labels[vertex] = label as u32);
    }
    Some(Labelling { labels, count })
}

/// A unit vector for each vertex.
struct Points {
    coordinates: Vec<f64>,
    dimensions: usize,
}

impl Points {
    fn new(vectors: &[Vec<f64>]) -> Self {
        let rows = (0..vectors[0].len()).flat_map(|vertex| vectors.iter().map(move |vector| vector[vertex]));
        let mut coordinates: Vec<f64> = rows.collect();
        for point in coordinates.chunks_mut(vectors.len()) {
            let norm = dot(point, point).sqrt().max(f64::MIN_POSITIVE);
            point.iter_mut().for_each(|value| *value /= norm);
        }
        Self { coordinates, dimensions: vectors.len() }
    }

    fn at(&self, vertex: usize) -> &[f64] {
        &self.coordinates[vertex * self.dimensions..][..self.dimensions]
    }

    fn mean(&self, vertices: &[usize]) -> Vec<f64> {
        let mut mean = vec![0.0; self.dimensions];
        for &vertex in vertices {
            mean.iter_mut()
                .zip(self.at(vertex))
                .for_each(|(sum, value)| *sum += value / vertices.len() as f64);
        }
        mean
    }

    /// Two halves that both have weight, grown by Lloyd's steps from two vertices that have.
    fn bisect(&self, cell: &[usize], masses: &[Mass], random: &mut Random) -> (Vec<usize>, Vec<usize>) {
        let weighted: Vec<usize> =
            cell.iter().copied().filter(|&vertex| masses[vertex].weighted > 0).collect();
        let seeds: Vec<usize> = weighted.sample(random, 2).copied().collect();
        let mut halves = (vec![seeds[0]], vec![seeds[1]]);
        for _ in 0..LLOYD_STEPS {
            let (first, second) = (self.mean(&halves.0), self.mean(&halves.1));
            let normal: Vec<f64> = first.iter().zip(&second).map(|(a, b)| a - b).collect();
            let middle = (dot(&first, &first) - dot(&second, &second)) / 2.0;
            let is_first = |vertex| vertex != seeds[1] && dot(self.at(vertex), &normal) > middle;
            halves = cell.iter().partition(|&&vertex| vertex == seeds[0] || is_first(vertex));
        }
        halves
    }
}
