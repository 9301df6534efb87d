//! Limited-memory BFGS with a preconditioner, over rows of which some stay on the unit sphere.

use std::collections::VecDeque;

use super::vector::{Vector, Vectors, ZERO, inner, plus, times, update_rows};
use crate::control::Control;

const BACKTRACKS: usize = 8;
/// Secants that are remembered. Rounds are short, so more cost more than they gain.
const MEMORY: usize = 2;
/// What the preconditioner is scaled by at first.
const FIRST_SCALE: f64 = 0.5;

/// A function to minimise.
pub trait Smooth: Sync {
    /// Returns the value, and writes the gradient's part along the spheres.
    fn evaluate(&mut self, point: &[Vector], gradient: &mut [Vector]) -> f64;

    /// Writes about the inverse Hessian times `gradient` to `out`.
    fn precondition(&self, point: &[Vector], gradient: &[Vector], out: &mut [Vector]);

    /// Puts a row back on its sphere, if it has one.
    fn retract(&self, index: usize, row: &Vector) -> Vector;
}

/// A step, the change in the gradient that it caused, and their inner product.
struct Secant {
    step: Vectors,
    change: Vectors,
    curvature: f64,
}

/// Lowers the function for at most `evaluations`. Its last evaluation is at the point that it leaves.
pub fn minimise(function: &mut impl Smooth, point: &mut Vectors, evaluations: usize, control: &Control) {
    let buffer = || Vectors::zeros(point.len());
    let (mut gradient, mut direction) = (buffer(), buffer());
    let (mut history, mut spare) = (VecDeque::<Secant>::new(), (buffer(), buffer()));
    let mut value = function.evaluate(point, &mut gradient);
    let (mut scale, mut used) = (FIRST_SCALE, 1);
    while used < evaluations && !control.is_over() {
        let (mut tried, mut tried_gradient) = spare;
        let slope = descent(function, point, &gradient, &history, scale, &mut tried, &mut direction);
        if slope.is_nan() || slope <= 0.0 {
            return;
        }
        let (mut length, mut lower) = (1.0, None);
        for _ in 0..BACKTRACKS {
            let (shared, point, direction) = (&*function, &point[..], &direction[..]);
            update_rows(
                &mut tried,
                #[inline(always)]
                |index, row| {
                    *row = shared.retract(index, &plus(&point[index], -length as f32, &direction[index]));
                    0.0
                },
            );
            let reached = function.evaluate(&tried, &mut tried_gradient);
            used += 1;
            if reached <= value - 1e-4 * length * slope {
                lower = Some(reached);
                break;
            }
            // The minimum of the parabola through what is known.
            let fitted = 0.5 * length * slope / (reached - value + length * slope);
            length *= if fitted.is_nan() { 0.1 } else { fitted.clamp(0.1, 0.5) };
        }
        let Some(lower) = lower else {
            function.evaluate(point, &mut gradient);
            return;
        };
        value = lower;
        let (mut step, mut change) =
            (std::mem::replace(point, tried), std::mem::replace(&mut gradient, tried_gradient));
        let (point, gradient) = (&point[..], &gradient[..]);
        update_rows(
            &mut change,
            #[inline(always)]
            |index, row| {
                *row = plus(&gradient[index], -1.0, row);
                0.0
            },
        );
        let curvature = update_rows(
            &mut step,
            #[inline(always)]
            |index, row| {
                *row = plus(&point[index], -1.0, row);
                inner(row, &change[index])
            },
        );
        if curvature > 0.0 {
            // Toward the scale at which the step would have ended at the lowest point along it.
            scale *= (length * length * slope / curvature).clamp(0.05, 4.0).sqrt();
            history.push_front(Secant { step, change, curvature });
            let oldest = (history.len() > MEMORY).then(|| history.pop_back()).flatten();
            let fresh = || (Vectors::zeros(point.len()), Vectors::zeros(point.len()));
            spare = oldest.map_or_else(fresh, |oldest| (oldest.step, oldest.change));
        } else {
            // The function bends downward here, so longer steps are due.
            scale *= 2.0 * length;
            spare = (step, change);
        }
    }
}

/// Writes the inverse Hessian's estimate times the gradient, and returns its product with the gradient.
///
/// This is the two-loop recursion, with each update fused to the next inner product.
fn descent(
    function: &impl Smooth,
    point: &[Vector],
    gradient: &[Vector],
    history: &VecDeque<Secant>,
    scale: f64,
    reduced: &mut [Vector],
    direction: &mut [Vector],
) -> f64 {
    // Sets the rows to `kept · rows + factor · added`, and returns their product with `next`.
    let combine = |rows: &mut [Vector], kept: f64, factor: f64, added: &[Vector], next: &[Vector]| {
        update_rows(
            rows,
            #[inline(always)]
            |index, row| {
                *row = plus(
                    &if kept == 0.0 { ZERO } else { times(kept as f32, row) },
                    factor as f32,
                    &added[index],
                );
                inner(row, &next[index])
            },
        )
    };
    let step_at = |age: usize| history.get(age).map_or(gradient, |secant| &secant.step[..]);
    let change_before = |age: usize| age.checked_sub(1).map_or(gradient, |newer| &history[newer].change[..]);
    let mut product = combine(reduced, 0.0, 1.0, gradient, step_at(0));
    let mut weights = Vec::with_capacity(history.len());
    for (age, secant) in history.iter().enumerate() {
        weights.push(product / secant.curvature);
        product = combine(reduced, 1.0, -weights[age], &secant.change, step_at(age + 1));
    }
    function.precondition(point, reduced, direction);
    product = combine(direction, scale, 0.0, reduced, change_before(history.len()));
    for (age, secant) in history.iter().enumerate().rev() {
        product = combine(
            direction,
            1.0,
            weights[age] - product / secant.curvature,
            &secant.step,
            change_before(age),
        );
    }
    product
}
