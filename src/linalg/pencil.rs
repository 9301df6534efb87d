//! The routed demands beside the demands that the objective asks for.

use faer::Mat;

use super::{Lanes, Laplacian};

/// Long sums are taken in runs of this length, which keeps single precision accurate.
const RUN: usize = 512;

/// The matrices `routed = laplacian` and `wanted = star(centre)`.
///
/// `star(y)` is the form `Σ y[s] shares[j] (x[s] - x[j])²`. The paper's K is `star(shares / 2)`.
#[derive(Debug, Clone)]
pub struct Pencil<'a> {
    pub laplacian: Laplacian,
    pub shares: &'a [f64],
    pub centre: Vec<f64>,
}

/// The matrix `star(weights)`, ready for products.
pub struct Star<'a> {
    shares: &'a [f64],
    weights: Vec<f64>,
    /// At least the matrix's diagonal, if no weight is negative.
    pub diagonal: Vec<f64>,
}

impl<'a> Star<'a> {
    fn new(shares: &'a [f64], weights: Vec<f64>) -> Self {
        let total: f64 = weights.iter().sum();
        let diagonal = shares.iter().zip(&weights).map(|(share, weight)| share * total + weight).collect();
        Self { shares, weights, diagonal }
    }

    /// Writes the matrix times `x` to `out`.
    pub fn apply<L: Lanes>(&self, x: &[L], out: &mut [L]) {
        let mean = weighted_sum(self.shares, x, L::ZERO);
        let pull = weighted_sum(&self.weights, x, mean);
        for (((out, &x), &diagonal), &share) in out.iter_mut().zip(x).zip(&self.diagonal).zip(self.shares) {
            *out = L::ZERO.plus(diagonal, x.minus(mean)).plus(-share, pull);
        }
    }

    /// The matrix in full.
    pub fn dense(&self) -> Mat<f64> {
        Mat::from_fn(self.shares.len(), self.shares.len(), |row, column| {
            let coupling = self.shares[row] * self.weights[column] + self.weights[row] * self.shares[column];
            if row == column { self.diagonal[row] - coupling } else { -coupling }
        })
    }
}

/// `Σ weights[j] (x[j] - origin)`.
fn weighted_sum<L: Lanes>(weights: &[f64], x: &[L], origin: L) -> L {
    let add = |sum: L, (&weight, &x): (&f64, &L)| sum.plus(weight, x.minus(origin));
    weights.chunks(RUN).zip(x.chunks(RUN)).fold(L::ZERO, |total, (weights, x)| {
        // Separate sums do not wait for each other.
        let ((weights, last_weights), (x, last_x)) = (weights.as_chunks::<4>(), x.as_chunks::<4>());
        let mut sums = [L::ZERO; 4];
        for (weights, x) in weights.iter().zip(x) {
            (0..4).for_each(|k| sums[k] = add(sums[k], (&weights[k], &x[k])));
        }
        let last = last_weights.iter().zip(last_x).fold(L::ZERO, add);
        total.plus(1.0, sums.into_iter().fold(last, |run, sum| run.plus(1.0, sum)))
    })
}

/// The matrix `routed - shift * wanted`.
pub struct Shifted<'a> {
    laplacian: &'a Laplacian,
    star: Star<'a>,
}

impl Shifted<'_> {
    /// Writes the matrix times `x` to `out`, on two threads where that pays.
    pub fn apply_shared(&self, x: &[f64], out: &mut [f64], spare: &mut Vec<f64>) {
        self.laplacian.shared_product(x, out, spare, |out| self.star.apply(x, out));
    }

    /// The matrix in full.
    pub fn dense(&self) -> Mat<f64> {
        let mut dense = self.star.dense();
        self.laplacian.add_to(&mut dense);
        dense
    }
}

impl Pencil<'_> {
    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.shares.len()
    }

    /// The matrix of the wanted demands.
    pub fn wanted(&self) -> Star<'_> {
        Star::new(self.shares, self.centre.clone())
    }

    /// The matrix `routed - shift * wanted`.
    pub fn shifted(&self, shift: f64) -> Shifted<'_> {
        let weights = self.centre.iter().map(|centre| -shift * centre).collect();
        Shifted { laplacian: &self.laplacian, star: Star::new(self.shares, weights) }
    }

    /// At least the diagonal of `routed + shift * wanted`, with every term counted as positive.
    pub fn diagonal(&self, shift: f64) -> Vec<f64> {
        let mut diagonal = self.laplacian.diagonal(self.len());
        diagonal.iter_mut().zip(self.shifted(-shift).star.diagonal).for_each(|(sum, star)| *sum += star);
        diagonal
    }
}
