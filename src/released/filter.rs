//! The matrix exponential as a Chebyshev polynomial, applied to a block of vectors.

use crate::control::{Control, Random, gaussian};
use crate::linalg::{Lanes, Pencil};

/// Vectors in a block. Their entries at one vertex fill half a cache line.
pub const LANES: usize = 8;
pub type Entries = [f32; LANES];

/// The highest degree. A stiffer matrix gets a blunter filter.
const MAX_DEGREE: f64 = 30.0;

/// `exp(-sharpness / 2 * (routed - shift * wanted) / mass)`, where the mass is a diagonal matrix.
///
/// Any positive mass leaves the sign of the least eigenvalue alone. The wanted demands are the natural
/// one, and it is raised where they are small or zero beside the routed ones.
pub struct Filter<'a> {
    pencil: &'a Pencil<'a>,
    shift: f64,
    /// By vertex: one over the mass.
    mobility: Vec<f64>,
    /// Half the width of the scaled spectrum.
    radius: f64,
    coefficients: Vec<f64>,
}

impl<'a> Filter<'a> {
    /// The filter for eigenvalues that are measured in units of `scale`.
    pub fn new(pencil: &'a Pencil, shift: f64, scale: f64, sharpness: f64) -> Self {
        let (stiffness, wanted) = (pencil.diagonal(0.0), pencil.wanted().diagonal);
        let typical = stiffness.iter().sum::<f64>() / (scale * wanted.iter().sum::<f64>());
        let radius = (2.0 * typical).min(MAX_DEGREE.powi(2) / (5.0 * sharpness)).max(2.0);
        let mass =
            stiffness.iter().zip(&wanted).map(|(stiffness, wanted)| (scale * wanted).max(stiffness / radius));
        let mobility = mass.map(|mass| if mass > 1e-24 { mass.recip() } else { 0.0 }).collect();
        let decay = 0.5 * sharpness * radius;
        // The error is about exp(-degree² / (2 decay)).
        let nodes = (10.0 * decay).sqrt().ceil() as usize + 3;
        let angles = || (0..nodes).map(|node| std::f64::consts::PI * (node as f64 + 0.5) / nodes as f64);
        let coefficient = |order: usize| {
            let terms =
                angles().map(|angle| (-decay * (1.0 + angle.cos())).exp() * (order as f64 * angle).cos());
            terms.sum::<f64>() * if order == 0 { 1.0 } else { 2.0 } / nodes as f64
        };
        Self { pencil, shift, mobility, radius, coefficients: (0..nodes).map(coefficient).collect() }
    }

    /// Filters fresh noise plus `memory` times the block, and leaves the block with norm 1.
    pub fn renew(&self, block: &mut [Entries], memory: f64, random: &mut Random, control: &Control) {
        let shares = self.pencil.shares;
        let variance: f64 = self.mobility.iter().zip(shares).map(|(mobility, share)| mobility * share).sum();
        let per_mobility = (LANES as f64 * variance).recip();
        for (entries, mobility) in block.iter_mut().zip(&self.mobility) {
            let noise: Entries = std::array::from_fn(|_| gaussian(random) as f32);
            *entries = Entries::ZERO.plus(memory, *entries).plus((mobility * per_mobility).sqrt(), noise);
        }
        self.apply(block, control);
        // The constant vector passes the filter whole.
        let mean =
            block.iter().zip(shares).fold(Entries::ZERO, |sum, (&entries, &share)| sum.plus(share, entries));
        block.iter_mut().for_each(|entries| *entries = entries.minus(mean));
        let squares = block.iter().map(|entries| entries.iter().map(|&x| f64::from(x).powi(2)).sum::<f64>());
        let norm = squares.zip(shares).map(|(square, share)| square * share).sum::<f64>().sqrt();
        let scaled = |entries: Entries| {
            if norm.is_normal() { Entries::ZERO.plus(norm.recip(), entries) } else { Entries::ZERO }
        };
        block.iter_mut().for_each(|entries| *entries = scaled(*entries));
    }

    fn apply(&self, block: &mut [Entries], control: &Control) {
        let matrix = self.pencil.shifted(self.shift);
        let mut current = block.to_vec();
        let (mut previous, mut image) = (vec![Entries::ZERO; block.len()], vec![Entries::ZERO; block.len()]);
        block.iter_mut().for_each(|entries| *entries = Entries::ZERO.plus(self.coefficients[0], *entries));
        for (order, &coefficient) in
            self.coefficients.iter().enumerate().skip(1).take_while(|_| !control.is_over())
        {
            matrix.apply(&current, &mut image);
            let twice = if order == 1 { 1.0 } else { 2.0 };
            let per_radius = twice / self.radius;
            let inputs = current.iter().zip(&image).zip(&self.mobility);
            for ((next, sum), ((&now, &image), mobility)) in
                previous.iter_mut().zip(block.iter_mut()).zip(inputs)
            {
                *next = Entries::ZERO.minus(*next).plus(-twice, now).plus(per_radius * mobility, image);
                *sum = sum.plus(coefficient, *next);
            }
            std::mem::swap(&mut previous, &mut current);
        }
    }
}
