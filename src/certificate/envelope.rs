//! Where the methods meet: at each share, the highest of their curves.

use std::mem::discriminant;

use super::{Branch, Certificate, Curve, Domain, Range, Witness};
use crate::problem::Objective;

/// The curves that are highest somewhere in a problem's range.
pub struct Envelope<'a> {
    pub domain: Domain<'a>,
    /// The shares that need a bound. Of a side and its complement, a symmetric problem needs only the lighter.
    pub range: Range,
    proved: Vec<(Curve, Witness)>,
    /// Where the highest curve has changed. Splitting there again keeps the bound from ever falling.
    changes: Vec<f64>,
    /// The bound that they give together.
    pub bound: f64,
}

/// A part of the range, which ends where the next begins, with its best curve and that curve's bound.
struct Part {
    end: f64,
    curve: Option<usize>,
    bound: f64,
}

impl<'a> Envelope<'a> {
    /// `range` is the domain's whole range.
    pub fn new(domain: Domain<'a>, range: Range) -> Self {
        let range =
            if domain.problem.is_symmetric() { Range { high: range.high.min(0.5), ..range } } else { range };
        let mut envelope = Self { domain, range, proved: Vec::new(), changes: Vec::new(), bound: 0.0 };
        envelope.bound = envelope.bound_with(&[]);
        envelope
    }

    /// Takes a curve in, and drops those that are nowhere the highest. Scores stay, as they hold for more sides.
    pub fn add(&mut self, witness: Witness) {
        // Of two scores of one kind, the higher is so at every share.
        if let Some(score) = witness.score() {
            let is_rival = |old: &Witness| discriminant(old) == discriminant(&witness);
            if self.proved.iter().any(|(_, old)| is_rival(old) && old.score() >= Some(score)) {
                return;
            }
            self.proved.retain(|(_, old)| !is_rival(old));
        }
        self.proved.push((witness.curve(self.domain.problem.objective), witness));
        let parts = self.parts(&self.curves());
        let changes = parts.windows(2).filter(|pair| pair[0].curve != pair[1].curve);
        self.changes = changes.map(|pair| pair[0].end).collect();
        let mut is_used = (0..).map(|index| parts.iter().any(|part| part.curve == Some(index)));
        self.proved.retain(|(_, witness)| is_used.next() == Some(true) || witness.score().is_some());
        self.bound = self.bound_with(&[]);
    }

    /// The bound if these curves were proved too.
    pub fn bound_with(&self, more: &[Curve]) -> f64 {
        least_of(&self.parts(&[self.curves(), more.iter().collect()].concat()))
    }

    /// The bound that the best one curve gives in a part of the range.
    pub fn bound_in(&self, range: Range) -> f64 {
        self.proved.iter().map(|(curve, _)| self.domain.bound(curve, range)).fold(0.0, f64::max)
    }

    fn curves(&self) -> Vec<&Curve> {
        self.proved.iter().map(|(curve, _)| curve).collect()
    }

    /// Splits the range wherever two curves cross. Any split would be sound, so rounding does no harm.
    fn parts(&self, curves: &[&Curve]) -> Vec<Part> {
        let pairs = (0..curves.len()).flat_map(|first| (0..first).map(move |second| (first, second)));
        let crossings = pairs.flat_map(|(first, second)| curves[first].crossings(curves[second]));
        let mut ends: Vec<f64> =
            crossings.chain([0.5]).map(|share| self.domain.between_steps(share)).collect();
        ends.extend(&self.changes);
        ends.retain(|&end| self.range.low < end && end < self.range.high);
        ends.sort_by(f64::total_cmp);
        ends.dedup();
        ends.push(self.range.high);
        let (nothing, mut low) = (Curve::of_score(0.0, Objective::CutWeight), self.range.low);
        let part = |high: f64| {
            let range = self.domain.tighten(Range { low: std::mem::replace(&mut low, high), high }, &[])?;
            let rated = curves
                .iter()
                .enumerate()
                .map(|(index, curve)| (self.domain.bound(curve, range), Some(index)));
            let unaided = (self.domain.bound(&nothing, range), None);
            let (bound, curve) = rated.fold(unaided, |best, next| if next.0 > best.0 { next } else { best });
            Some(Part { end: high, curve, bound })
        };
        ends.into_iter().filter_map(part).collect()
    }

    /// The certificate of the bound, with as few curves as give it, since each takes time to verify.
    pub fn into_certificate(mut self) -> Certificate {
        let is_ratio = self.domain.problem.objective != Objective::CutWeight;
        let suffices = |(_, witness): &(Curve, Witness)| is_ratio && witness.score() >= Some(self.bound);
        if let Some(index) = self.proved.iter().position(suffices) {
            return Certificate::of(self.proved.swap_remove(index).1);
        }
        for index in (0..self.proved.len()).rev() {
            let mut others = self.curves();
            others.remove(index);
            if least_of(&self.parts(&others)) >= self.bound {
                self.proved.remove(index);
            }
        }
        let (parts, problem) = (self.parts(&self.curves()), self.domain.problem);
        let bound = least_of(&parts);
        if bound == 0.0 {
            return Certificate::default();
        }
        let splits = parts[..parts.len() - 1].iter().flat_map(|part| [Some(Branch::Share(part.end)), None]);
        let halved = problem.is_symmetric().then_some(Some(Branch::Share(0.5)));
        Certificate {
            bound,
            threshold: self.domain.levels.least,
            branches: halved.into_iter().chain(splits).chain([None]).chain(halved.map(|_| None)).collect(),
            witnesses: self.proved.into_iter().map(|(_, witness)| witness).collect(),
        }
    }
}

fn least_of(parts: &[Part]) -> f64 {
    parts.iter().map(|part| part.bound).reduce(f64::min).unwrap_or(0.0)
}
