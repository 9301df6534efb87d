//! Solving a circuit for all of a round's hubs, and keeping only the means that their loads need.

use rayon::prelude::*;

use super::circuit::{Circuit, LANES, Powered};
use crate::control::Control;
use crate::linalg::{Aligned, sum_of_lanes, vectorised, written_zeros};

/// A round's hubs are split into equal parts, whatever the threads: two, or up to so many nodes four if that is even.
const MOST_QUARTERED: usize = 250_000;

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
    /// By place.
    pub served: &'a [f64],
}

impl Solving<'_> {
    /// None if the time runs out.
    pub fn means(&self, hubs: &[u32], control: &Control) -> Option<Means> {
        let has_quarters = hubs.len().is_multiple_of(4 * LANES) && self.served.len() <= MOST_QUARTERED;
        let parts =
            hubs.par_chunks(hubs.len().div_ceil(if has_quarters { 4 } else { 2 }).next_multiple_of(LANES));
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
            (written_zeros::<f64>(self.sorted.len()), written_zeros::<[f64; 3]>(self.served.len()));
        let solved = &mut Aligned::zeros(potentials.len())[..];
        let mut samples = Vec::new();
        for hubs in hubs.chunks(LANES) {
            if control.is_over() {
                return None;
            }
            self.circuit.solve(self.powered, hubs, solved);
            if samples.is_empty() {
                let places = &self.circuit.places()[..self.circuit.vertex_count];
                samples.push(places.iter().map(|&place| solved[place as usize][0] as f32).collect());
            }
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
                    for (row, demand) in solved.iter().zip(self.served) {
                        for (sum, potential) in centre.iter_mut().zip(row) {
                            *sum += demand * potential;
                        }
                    }
                    for (sums, row) in potentials.iter_mut().zip(&mut *solved) {
                        sums[2] += part * total(|lane| (row[lane] - centre[lane]).abs());
                        sums[0] += part * total(|lane| row[lane]);
                        sums[1] += part * total(|lane| row[lane].abs());
                        *row = [0.0; LANES];
                    }
                },
            );
        }
        Some(Means { voltages, potentials, samples })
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
