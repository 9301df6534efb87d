//! Completing a floor: the diagonal under which its form is positive definite, and the test that it is.

use faer::Mat;

use super::form::Form;
use super::vector::{RANK, Vector};
use crate::certificate::{Floor, Parabola};
use crate::control::{Control, Random};
use crate::linalg::{
    CAUTION, MAX_FACTORISED, dot, is_positive_definite, passes_random_test, seems_positive_definite,
};

/// The pivot's part in a shift of the diagonal, beside 1 for all the vertices.
const PIVOT_PART: f64 = 0.2;
/// A test that fails ends early, so each shift tried is only this much above the last.
const GROWTH: f64 = 2.0;
/// Shifts between one that fails and one that holds are tried until they differ by this factor.
const CLOSEST: f64 = 1.25;
/// Up to so many nodes a factorisation is quicker than a rough test, and also serves the search for a shift.
const QUICKLY_FACTORISED: usize = 400;
/// A shift that holds is raised by this share, so that the verifier's test has room to converge.
const ROOM: f64 = 1e-2;

/// A floor whose diagonal is read off the vectors, and which holds once it is lowered enough.
///
/// Lowering by θ adds `θ (diag(metric) - mean mean')` to the form. The metric is a little above the shares,
/// so this costs the parabola about θ (1 - t²), which is in proportion to the sparsity's denominator.
pub struct Claim<'a> {
    floor: Floor,
    form: Form<'a>,
    /// By node, with the fixed vertices' entries given to the pivot.
    metric: Vec<f64>,
    mean: Vec<f64>,
    sizes: Vec<f64>,
    metric_sum: f64,
    margin: f64,
}

impl<'a> Claim<'a> {
    /// `spread` is the least of `1 - t²` where the floor matters, since a constant costs most there.
    pub fn new(
        mut floor: Floor,
        shares: &'a [f64],
        signs: &'a [i8],
        vectors: &[Vector],
        spread: f64,
    ) -> Self {
        let (mut form, pivot) = (Form::new(&floor, shares, signs), shares.len());
        let column = |axis: usize| vectors[..=pivot].iter().map(|vector| f64::from(vector[axis])).collect();
        floor.diagonal = form.stationary_diagonal(&(0..RANK).map(column).collect::<Vec<_>>());
        let total = floor.diagonal[..pivot].iter().map(|entry| entry.abs()).sum::<f64>().max(1e-300);
        // A vertex is as likely to be wrong as its entry is large.
        let part =
            |(share, entry): (&f64, &f64)| share + spread * (0.5 * entry.abs() / total + 0.05 / pivot as f64);
        let mut metric: Vec<f64> =
            shares.iter().zip(&floor.diagonal).map(part).chain([spread * PIVOT_PART]).collect();
        let (mut mean, mut sizes) = ([shares, &[0.0]].concat(), form.sizes());
        form.contract(&mut mean);
        for vertex in (0..pivot).filter(|&vertex| signs[vertex] != 0) {
            metric[pivot] += shares[vertex];
            metric[vertex] = 0.0;
        }
        let free_count = 1 + signs.iter().filter(|&&sign| sign == 0).count();
        let solving = if free_count <= MAX_FACTORISED { free_count * free_count } else { free_count };
        let margin = CAUTION * f64::EPSILON * (form.term_count() + 100 + solving) as f64;
        for node in (0..=pivot).filter(|&node| metric[node] > 0.0) {
            sizes[node] += floor.diagonal[node].abs() + 1e-3 * total * metric[node];
            floor.diagonal[node] -= margin * sizes[node];
        }
        form.lower(&floor.diagonal);
        let triangles: f64 = floor.triangles.iter().map(|triangle| triangle.2).sum();
        let counts: f64 =
            floor.counts.squares().map(|square| square.3).chain(floor.counts.amounts.iter().copied()).sum();
        // The counts' constants and the diagonal nearly cancel, so their rounding needs a margin of its own.
        floor.parabola.constant =
            floor.diagonal.iter().sum::<f64>() + triangles / 4.0 + counts * (1.0 - margin);
        Self { floor, form, metric_sum: metric.iter().sum(), metric, mean, sizes, margin }
    }

    /// The floor at about the least shift that holds, or at any that reaches `goal`, if it beats `proved`.
    pub fn prove(
        self,
        bound_of: impl Fn(Parabola) -> f64,
        (proved, goal): (f64, f64),
        random: &mut Random,
        control: &Control,
    ) -> Option<Floor> {
        let unshifted = bound_of(self.parabola(0.0));
        if control.is_over() || unshifted.is_nan() || unshifted <= proved {
            return None;
        }
        // The least shift costs the bound about a thousandth.
        let mut shift = 2e-4 * unshifted;
        if unshifted >= goal {
            // Any shift that reaches the goal will do, and the largest is the likeliest to hold.
            let shifts = std::iter::successors(Some(64.0 * shift), |shift| Some(0.7 * shift)).take(40);
            shift = shifts.into_iter().find(|&shift| bound_of(self.parabola(shift)) >= goal).unwrap_or(shift);
        } else {
            // A claim that is far from the goal is not worth a fine search.
            shift *= (15.0 * (goal / unshifted).ln()).max(if self.is_factorised() { 1.0 } else { 3.0 });
        }
        let dense = self.is_factorised().then(|| self.form.dense());
        let is_rough = self.sizes.len() > QUICKLY_FACTORISED;
        let is_useful = |shift: f64| bound_of(self.parabola(shift)) > proved && !control.is_over();
        let mut holds =
            |shift: f64, is_rough: bool| self.holds(shift, is_rough, dense.as_ref(), random, control);
        let mut failed = shift;
        // The first shift usually holds, and a random test that fails ends as soon as a rough one would.
        if dense.is_none() {
            if is_useful(shift).then(|| holds(shift, false))? {
                return Some(self.into_floor(shift));
            }
            shift *= GROWTH;
        }
        while !is_useful(shift).then(|| holds(shift, is_rough))? {
            (failed, shift) = (shift, (GROWTH * shift).max(2e-4 * unshifted));
        }
        while shift > CLOSEST * failed {
            let middle = (failed * shift).sqrt();
            *(if holds(middle, is_rough) { &mut shift } else { &mut failed }) = middle;
        }
        let mut growth = CLOSEST;
        while is_rough && !is_useful(shift).then(|| holds(shift, false))? {
            (shift, growth) = (growth * shift, GROWTH);
        }
        Some(self.into_floor(shift))
    }

    fn is_factorised(&self) -> bool {
        self.sizes.len() <= MAX_FACTORISED
    }

    /// The parabola that a shift would leave.
    fn parabola(&self, shift: f64) -> Parabola {
        let (Parabola { constant, linear, square }, shift) = (self.floor.parabola, shift * (1.0 + ROOM));
        Parabola { constant: constant - shift * self.metric_sum, linear, square: square + shift }
    }

    /// Whether the form is positive definite after a shift, with half the margin for rounding to spare.
    ///
    /// A rough answer proves nothing.
    fn holds(
        &self,
        shift: f64,
        is_rough: bool,
        dense: Option<&Mat<f64>>,
        random: &mut Random,
        control: &Control,
    ) -> bool {
        let size = |(&size, part): (&f64, &f64)| if size > 0.0 { size + 2.0 * shift * part } else { 0.0 };
        let sizes: Vec<f64> = self.sizes.iter().zip(&self.metric).map(size).collect();
        let added = |(size, part): (&f64, &f64)| shift * part - 0.5 * self.margin * size;
        let added: Vec<f64> = sizes.iter().zip(&self.metric).map(added).collect();
        if let Some(dense) = dense.filter(|_| !is_rough) {
            let kept = (0..sizes.len()).filter(|&node| sizes[node] > 0.0);
            let kept: Vec<(usize, f64)> = kept.map(|node| (node, sizes[node].sqrt().recip())).collect();
            return is_positive_definite(&Mat::from_fn(kept.len(), kept.len(), |row, column| {
                let ((i, scale_i), (j, scale_j)) = (kept[row], kept[column]);
                let own = if i == j { added[i] } else { 0.0 };
                (dense[(i, j)] + own - shift * self.mean[i] * self.mean[j]) * scale_i * scale_j
            }));
        }
        let apply = |x: &[f64], out: &mut [f64]| {
            self.form.apply(x, out);
            let pull = shift * dot(&self.mean, x);
            for (((out, x), added), mean) in out.iter_mut().zip(x).zip(&added).zip(&self.mean) {
                *out += added * x - pull * mean;
            }
        };
        (if is_rough { seems_positive_definite } else { passes_random_test })(apply, &sizes, random, control)
    }

    fn into_floor(mut self, shift: f64) -> Floor {
        self.floor.parabola = self.parabola(shift);
        let lowered = self.floor.diagonal.iter_mut().zip(&self.metric);
        lowered.for_each(|(entry, part)| *entry -= shift * (1.0 + ROOM) * part);
        self.floor
    }
}
