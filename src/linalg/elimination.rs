//! An approximate Cholesky factor of a Laplacian plus a diagonal, by Kyng and Sachdeva's sampling.
//!
//! Eliminating a node joins each pair of its neighbours with weight `w[i] w[j] / total`. In place of that
//! clique, each neighbour is joined to one heavier neighbour, drawn so that the clique is the mean.

use rand::RngExt;

use crate::control::Random;
use crate::hypergraph::Rows;

const END: u32 = u32::MAX;
/// Nodes are eliminated by rising degree. What is left at this one is well connected, and keeps only its diagonal.
const MOST_DEGREE: usize = 14;

#[derive(Debug, Default)]
pub struct ApproximateFactor {
    /// In the order of elimination: the node, and the inverse of its pivot.
    pivots: Vec<(u32, f32)>,
    /// In that order: each later neighbour, with its share of the pivot.
    columns: Rows<(u32, f32)>,
}

/// The weighted graph that is left, as linked lists that keep their entries for eliminated nodes.
pub struct GroundedLaplacian {
    /// By node: the diagonal. An infinite one holds the node still.
    pub ground: Vec<f32>,
    first: Vec<u32>,
    degrees: Vec<u32>,
    /// The other node, the weight, and the next entry.
    entries: Vec<(u32, f32, u32)>,
}

impl GroundedLaplacian {
    pub fn new(ground: Vec<f32>) -> Self {
        Self { first: vec![END; ground.len()], degrees: vec![0; ground.len()], entries: Vec::new(), ground }
    }

    /// Adds `weight · (x[a] - x[b])²`. Beside a node that is held still, that is a diagonal entry.
    pub fn add(&mut self, a: u32, b: u32, weight: f32) {
        let is_kept = weight > 0.0 && (self.ground[a as usize] + self.ground[b as usize]).is_finite();
        for (own, other) in [(a as usize, b), (b as usize, a)] {
            if is_kept {
                self.entries.push((other, weight, self.first[own]));
                self.first[own] = self.entries.len() as u32 - 1;
                self.degrees[own] += 1;
            } else {
                self.ground[own] += weight;
            }
        }
    }

    pub fn factorise(mut self, random: &mut Random) -> ApproximateFactor {
        let (count, mut factor) = (self.ground.len(), ApproximateFactor::default());
        let mut queues = vec![Vec::new(); MOST_DEGREE + 1];
        let queue_of = |degree: u32| MOST_DEGREE.min(degree as usize);
        (0..count).rev().for_each(|node| queues[queue_of(self.degrees[node])].push(node as u32));
        let (mut is_gone, mut slots, mut star) = (vec![false; count], vec![END; count], Vec::new());
        let mut sums = Vec::new();
        for level in 0..=MOST_DEGREE {
            while let Some(node) = queues[level].pop() {
                if queue_of(self.degrees[node as usize]) > level {
                    queues[queue_of(self.degrees[node as usize])].push(node);
                    continue;
                }
                is_gone[node as usize] = true;
                self.gather(node, &is_gone, &mut slots, &mut star);
                if level == MOST_DEGREE {
                    for (other, weight) in star.drain(..) {
                        self.ground[node as usize] += weight;
                        self.ground[other as usize] += weight;
                    }
                }
                let inverse = self.eliminate(node, &mut star, &mut sums, random);
                factor.pivots.push((node, inverse));
                factor.columns.push(star.drain(..).map(|(other, weight)| (other, weight * inverse)));
            }
        }
        factor
    }

    /// Lists a node's neighbours, each once. `slots` is all `END` before and after.
    fn gather(&mut self, node: u32, is_gone: &[bool], slots: &mut [u32], star: &mut Vec<(u32, f32)>) {
        let mut entry = self.first[node as usize];
        while let Some(&(other, weight, next)) = self.entries.get(entry as usize) {
            entry = next;
            if !is_gone[other as usize] {
                self.degrees[other as usize] -= 1;
                if slots[other as usize] == END {
                    slots[other as usize] = star.len() as u32;
                    star.push((other, 0.0));
                }
                star[slots[other as usize] as usize].1 += weight;
            }
        }
        star.iter().for_each(|&(other, _)| slots[other as usize] = END);
    }

    /// Passes a node's edges on to its neighbours, and returns the inverse of its pivot.
    fn eliminate(
        &mut self,
        node: u32,
        star: &mut [(u32, f32)],
        sums: &mut Vec<f32>,
        random: &mut Random,
    ) -> f32 {
        // Weights are positive, so their bits sort as they do.
        star.sort_unstable_by_key(|&(other, weight)| u64::from(weight.to_bits()) << 32 | u64::from(other));
        let add = |sum: &mut f32, &(_, weight): &(u32, f32)| {
            *sum += weight;
            Some(*sum)
        };
        sums.clear();
        sums.extend(star.iter().scan(0.0, add));
        let (degree, ground) = (sums.last().copied().unwrap_or(0.0), self.ground[node as usize]);
        let inverse = if degree + ground > 1e-30 { (degree + ground).recip() } else { 0.0 };
        for (rank, &(other, weight)) in star.iter().enumerate() {
            self.ground[other as usize] += weight * inverse * ground;
            if rank + 1 < star.len() {
                let heavier = degree - sums[rank];
                let drawn = sums[rank] + heavier * random.random::<f32>();
                let partner = sums.partition_point(|&sum| sum <= drawn).clamp(rank + 1, star.len() - 1);
                self.add(other, star[partner].0, weight * inverse * heavier);
            }
        }
        inverse
    }
}

impl ApproximateFactor {
    /// Multiplies each lane by the factor's inverse.
    #[inline(always)]
    pub fn solve<const LANES: usize>(&self, x: &mut [[f32; LANES]]) {
        for (rank, &(node, inverse)) in self.pivots.iter().enumerate() {
            let own = x[node as usize];
            for &(other, share) in &self.columns[rank] {
                let other = &mut x[other as usize];
                for lane in 0..LANES {
                    other[lane] += share * own[lane];
                }
            }
            for lane in 0..LANES {
                x[node as usize][lane] = inverse * own[lane];
            }
        }
        for (rank, &(node, _)) in self.pivots.iter().enumerate().rev() {
            let mut own = x[node as usize];
            for &(other, share) in &self.columns[rank] {
                let other = &x[other as usize];
                for lane in 0..LANES {
                    own[lane] += share * other[lane];
                }
            }
            x[node as usize] = own;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::GroundedLaplacian;
    use crate::control::seeded;

    /// The factor's inverse times the matrix times `x`.
    fn round_trip(edges: &[(u32, u32)], x: &[f32]) -> Vec<f32> {
        let mut laplacian = GroundedLaplacian::new(vec![0.1; x.len()]);
        let mut image: Vec<[f32; 1]> = x.iter().map(|x| [0.1 * x]).collect();
        for &(a, b) in edges {
            let weight = 1.0 + (a % 3) as f32;
            laplacian.add(a, b, weight);
            let pull = weight * (x[a as usize] - x[b as usize]);
            image[a as usize][0] += pull;
            image[b as usize][0] -= pull;
        }
        laplacian.factorise(&mut seeded(0)).solve(&mut image);
        image.into_flattened()
    }

    #[test]
    fn a_cycle_is_factorised_exactly() {
        let edges: Vec<(u32, u32)> = (0..50).map(|node| (node, (node + 1) % 50)).collect();
        let x: Vec<f32> = (0..50).map(|node| (node as f32).sin()).collect();
        assert!(round_trip(&edges, &x).iter().zip(&x).all(|(found, x)| (found - x).abs() < 1e-4));
    }

    #[test]
    fn a_grid_keeps_its_smooth_vectors() {
        let edges: Vec<(u32, u32)> =
            (0..400).flat_map(|node| [(node, (node + 1) % 400), (node, (node + 20) % 400)]).collect();
        let x: Vec<f32> = (0..400).map(|node| (node as f32 * std::f32::consts::TAU / 400.0).sin()).collect();
        let error: f32 = round_trip(&edges, &x).iter().zip(&x).map(|(found, x)| (found - x).powi(2)).sum();
        assert!(error < 0.1 * x.iter().map(|x| x * x).sum::<f32>());
    }
}
