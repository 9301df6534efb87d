//! Solving a circuit for all of a round's hubs, and keeping only the means that their loads need.

use rayon::prelude::*;

use super::circuit::{Circuit, LANES, Powered};
use crate::control::Control;
use crate::linalg::{Aligned, sum_of_lanes, vectorised};

/// A round's hubs are split into this many parts, whatever the threads.
const PARTS: usize = 4;

pub struct Means {
    /// By sorted branch: the size of its voltage.
    pub voltages: Vec<f64>,
    /// By place: the potential, its size, and its distance from the demands' mean potential.
    pub potentials: Vec<[f64; 3]>,
    /// For up to two hubs, by vertex: the potential.
    pub samples: Vec<Vec<f32>>,
}

pub struct Solving<'a> {
    pub circuit: &'a Circuit,
    pub powered: &'a Powered,
    /// Each branch's places, and the branch.
    pub sorted: &'a [([u32; 2], u32)],
    pub served: &'a [f64],
}

impl Solving<'_> {
    /// None if the time runs out.
    pub fn means(&self, hubs: &[u32], control: &Control) -> Option<Means> {
        let parts = hubs.par_chunks(hubs.len().div_ceil(PARTS).next_multiple_of(LANES));
        let mut parts: Vec<Means> = parts.map(|hubs| self.sums(hubs, control)).collect::<Option<_>>()?;
        let add =
            |sums: &mut [f64], more: &[f64]| sums.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
        let (mut all, part) = (parts.pop()?, 1.0 / hubs.len() as f64);
        for sums in parts {
            add(&mut all.voltages, &sums.voltages);
            add(all.potentials.as_flattened_mut(), sums.potentials.as_flattened());
            all.samples.extend(sums.samples);
        }
        all.samples.truncate(2);
        all.voltages.iter_mut().chain(all.potentials.as_flattened_mut()).for_each(|sum| *sum *= part);
        Some(all)
    }

    fn sums(&self, hubs: &[u32], control: &Control) -> Option<Means> {
        let (mut voltages, mut potentials) =
            (vec![0.0; self.sorted.len()], vec![[0.0; 3]; self.circuit.places().len()]);
        let solved = &mut Aligned::zeros(potentials.len())[..];
        for hubs in hubs.chunks(LANES) {
            if control.is_over() {
                return None;
            }
            self.circuit.solve(self.powered, hubs, solved);
            // A short block is filled by repeating its hubs, which a round avoids unless it has only one.
            let part = hubs.len() as f64 / LANES as f64;
            vectorised(
                #[inline(always)]
                || {
                    for (sum, &([first, second], _)) in voltages.iter_mut().zip(self.sorted) {
                        let (first, second) = (&solved[first as usize], &solved[second as usize]);
                        *sum += part * total(|lane| (first[lane] - second[lane]).abs());
                    }
                    let mut centre = [0.0; LANES];
                    for (&place, demand) in self.circuit.places().iter().zip(self.served) {
                        for (sum, potential) in centre.iter_mut().zip(&solved[place as usize]) {
                            *sum += demand * potential;
                        }
                    }
                    for (sums, row) in potentials.iter_mut().zip(&*solved) {
                        sums[2] += part * total(|lane| (row[lane] - centre[lane]).abs());
                        sums[0] += part * total(|lane| row[lane]);
                        sums[1] += part * total(|lane| row[lane].abs());
                    }
                },
            );
        }
        let places = &self.circuit.places()[..self.circuit.vertex_count];
        let sample = places.iter().map(|&place| solved[place as usize][0] as f32).collect();
        Some(Means { voltages, potentials, samples: vec![sample] })
    }
}

#[inline(always)]
fn total(term: impl Fn(usize) -> f64) -> f64 {
    let mut sums = [0.0; 4];
    for (lane, sum) in sums.iter_mut().enumerate() {
        *sum = (term(lane) + term(lane + 8)) + (term(lane + 4) + term(lane + 12));
    }
    sum_of_lanes(sums)
}
