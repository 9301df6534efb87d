//! The method's kernels against finite differences, dense matrices and enumeration.

use super::form::Form;
use super::lagrangian::Lagrangian;
use super::lbfgs::Smooth;
use super::vector::{Vector, Vectors, inner, plus};
use super::{Budget, Model, Relaxation};
use crate::certificate::{Floor, Levels, Parabola, Range};
use crate::control::{Control, Random, gaussian};
use crate::problem::testing::problems;
use crate::problem::{Cut, Problem};

const BUDGET: Budget = Budget {
    evaluations: 15,
    hubs: 4,
    triangles: 24,
    settling_steps: 2,
    settling: 30,
    polishing: 60,
    careful_rounds: (20, 45),
    best: 1.0,
};
const RANGE: Range = Range { low: 0.3, high: 0.5 };

/// Every side that obeys the fixed vertices, with its share.
fn all_cuts(problem: &Problem) -> Vec<(f64, Cut)> {
    let count = problem.vertex_count();
    let side =
        |bits: usize| problem.obeying_fixed((0..count).map(|vertex| bits >> vertex & 1 == 1).collect());
    (0..1 << count).map(side).map(|side| (problem.split(&side).0, problem.cut(side))).collect()
}

fn best_in_range(cuts: &[(f64, Cut)]) -> f64 {
    let in_range = cuts.iter().filter(|(share, _)| (RANGE.low..=RANGE.high).contains(share));
    in_range.map(|(_, cut)| cut.score.value).fold(f64::INFINITY, f64::min)
}

fn after_rounds(rounds: usize, model: &Model, random: &mut Random) -> Relaxation {
    let mut relaxation = Relaxation::new(model);
    model.problem.fixed_vertices().for_each(|(vertex, inside)| relaxation.fix(vertex, inside));
    relaxation.start(model, RANGE, random);
    (0..rounds).for_each(|_| relaxation.round(model, &BUDGET, random, &Control::default()));
    relaxation
}

fn bound_of(problem: &Problem, parabola: Parabola) -> f64 {
    parabola.curve().lowest_score(problem.objective, RANGE, Levels::default())
}

fn floor_of(model: &Model, random: &mut Random) -> (Floor, Vec<i8>) {
    let mut relaxation = after_rounds(20, model, random);
    let bound_of = |parabola| bound_of(model.problem, parabola);
    let control = &Control::default();
    relaxation.settle(model, &BUDGET, random, control);
    let claim = relaxation.claim(model, BUDGET.polishing, random, control);
    let floor = claim.prove(bound_of, (0.0, model.unit), random, control);
    (floor.unwrap(), relaxation.signs)
}

#[test]
fn the_gradient_matches_finite_differences() {
    let (mut paths, mut triangles) = (0, 0);
    for (problem, mut random) in problems(12) {
        let model = Model::new(&problem, best_in_range(&all_cuts(&problem)), Default::default());
        let mut relaxation = after_rounds(3, &model, &mut random);
        // Wide penalties keep the differences above what single precision loses.
        relaxation.set_penalty_parameters(&model, 30.0);
        let Relaxation { point, mut constraints, mut share, signs, .. } = relaxation;
        (paths, triangles) = (paths + constraints.paths.links.len(), triangles + constraints.triangles.len());
        let mut lagrangian =
            Lagrangian::new(&model, &mut constraints, &mut share, &signs, &point, &mut random);
        let mut noise = || -> Vector { std::array::from_fn(|_| 0.1 * gaussian(&mut random) as f32) };
        let (offset, direction): (Vec<Vector>, Vec<Vector>) =
            point.iter().map(|_| (noise(), noise())).unzip();
        let moved = |point: &[Vector], length: f32, along: &[Vector]| -> Vec<Vector> {
            (0..point.len())
                .map(|row| lagrangian.retract(row, &plus(&point[row], length, &along[row])))
                .collect()
        };
        let point = moved(&point, 1.0, &offset);
        let [ahead, behind] = [1e-2, -1e-2].map(|length| moved(&point, length, &direction));
        let mut gradient = Vectors::zeros(point.len());
        let difference =
            (lagrangian.evaluate(&ahead, &mut gradient) - lagrangian.evaluate(&behind, &mut gradient)) / 2e-2;
        lagrangian.evaluate(&point, &mut gradient);
        let products = gradient.iter().zip(&direction).map(|(row, along)| f64::from(inner(row, along)));
        let (slope, size) = (products.clone().sum::<f64>(), products.map(f64::abs).sum::<f64>());
        assert!((slope - difference).abs() < 2e-3 * size, "{slope} beside {difference}");
    }
    assert!(paths > 0 && triangles > 0);
}

#[test]
fn a_floor_is_under_every_cut_and_near_the_best() {
    for (problem, mut random) in problems(12) {
        let cuts = all_cuts(&problem);
        let model = Model::new(&problem, best_in_range(&cuts), Default::default());
        let (floor, _) = floor_of(&model, &mut random);
        for (share, cut) in &cuts {
            assert!(floor.parabola.at(2.0 * share - 1.0) <= problem.graph.cut_weight(&cut.side));
        }
        let loads = floor.loads(problem.graph.edge_count());
        assert!(loads.iter().zip(&problem.graph.weights).all(|(load, weight)| load <= weight));
        assert!(bound_of(&problem, floor.parabola) > 0.6 * model.unit);
    }
}

#[test]
fn a_form_multiplies_as_its_dense_matrix_does() {
    for (problem, mut random) in problems(12) {
        let (floor, signs) = floor_of(
            &Model::new(&problem, best_in_range(&all_cuts(&problem)), Default::default()),
            &mut random,
        );
        let form = Form::new(&floor, &problem.shares, &signs);
        let x: Vec<f64> = signs.iter().map(|_| gaussian(&mut random)).collect();
        let mut image = vec![0.0; x.len()];
        form.apply(&x, &mut image);
        let expected = form.dense() * faer::ColRef::from_slice(&x);
        assert!(image.iter().zip(expected.iter()).all(|(found, expected)| (found - expected).abs() < 1e-9));
    }
}
