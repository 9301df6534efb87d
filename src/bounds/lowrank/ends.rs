//! Floors for the ends of a range, where the side or the rest is nearly empty.
//!
//! Under direction one floor seldom serves both ends: what the multipliers leave unbalanced costs it a constant,
//! which the smallest sides cannot pay. A floor that is exact for the empty side pays that near a half instead.

use super::fitting::{fit, terms_of};
use super::proof::Claim;
use super::vector::{inner, pole};
use super::{Case, Model, Relaxation, Shared};
use crate::certificate::{Floor, Parabola, Range};
use crate::control::Control;

/// A range has an end where the lighter side can hold less than this share.
const END: f64 = 0.05;
/// The ends get floors of their own if the case's has kept less than this part of its estimate.
const KEPT: f64 = 0.9;
/// Such a floor gives up about this part of its price at the far side of its range, or if it fails then that.
const BENDS: [f64; 2] = [0.02, 0.15];
/// The part of the range's least spread at which a shift is priced.
const SPREAD: f64 = 0.1;

/// The half of a range that has an end: the sign of its vertices there, and its width from the empty side.
#[derive(Clone, Copy)]
pub struct End {
    pub range: Range,
    sign: f32,
    reach: f64,
}

impl Case {
    pub fn ends(&self, shared: &Shared) -> Vec<End> {
        let (problem, Range { low, high }) = (shared.problem, self.range);
        let halves = [
            (-1.0, low, Range { low, high: high.min(0.5) }),
            (1.0, 1.0 - high, Range { low: low.max(0.5), high }),
        ];
        let ends =
            halves.into_iter().filter(|it| problem.graph.directed && !problem.has_fixed() && it.1 < END);
        ends.map(|(sign, lightest, range)| End { range, sign, reach: lightest + range.high - range.low })
            .collect()
    }

    /// A floor that beats what is `known` of an end, if the case's own has fallen short.
    pub fn prove_end(
        &mut self,
        shared: &Shared,
        end: End,
        (known, goal): (f64, f64),
        control: &Control,
    ) -> Option<Floor> {
        if self.bound >= KEPT * self.estimate(shared).min(goal) {
            return None;
        }
        BENDS.into_iter().find_map(|bend| {
            let claim = self.relaxation.claim_at_end(shared.model, end.sign, bend / end.reach);
            let wanted = (known.max(self.bound), goal);
            claim.prove(|parabola| shared.bound(parabola, end.range), wanted, &mut self.random, control)
        })
    }
}

impl Relaxation {
    /// The claim that is exact where every vertex has this sign. It falls by `bend` times the square of the share.
    fn claim_at_end<'a>(&'a self, model: &'a Model, sign: f32, bend: f64) -> Claim<'a> {
        let (mut fitted, mut point) = (self.constraints.clone(), vec![pole(sign); self.signs.len()]);
        fit(&mut fitted, &model.capacities, 0.5);
        point[self.signs.len() - 1] = pole(1.0);
        // A term that is slack there would cost a constant.
        for count in &mut fitted.counts.counts {
            if count.span(&count.sums(&fitted.counts.members, &point)) < -1e-4 {
                count.multiplier.value = 0.0;
            }
        }
        fitted.triangles.retain(|triangle| inner(&triangle.sum(&point), &triangle.sum(&point)) < 2.0);
        let (mut floor, demand) = (terms_of(&fitted, model), self.share.demand);
        let shape = Parabola {
            constant: 0.0,
            linear: demand.linear + 0.5 * f64::from(sign) * bend,
            square: demand.square - 0.25 * bend,
        };
        floor.parabola = shape.times(self.share.fairly_priced(self.cut_weight).price * model.unit);
        Claim::new(floor, &model.problem.shares, &self.signs, &point, SPREAD * self.share.spread)
    }
}
