//! The bindings of the paper's single steps.

use numpy::IntoPyArray;
use pyo3::prelude::*;

use super::arrays::{Matrix, Vector};
use super::convert::{Fields, fields, matrix, round_figures};
use super::hypergraph::PyHypergraph;
use super::worker;
use crate::control::Control;
use crate::paper::{OracleStep, PaperSteps};

#[pyfunction]
pub fn oracle<'py>(
    py: Python<'py>,
    hypergraph: &PyHypergraph,
    weights: Vector<f64>,
    pivot: usize,
    alpha: f64,
    seed: u64,
    gram: Matrix,
) -> Fields<'py> {
    let steps = PaperSteps::new(&hypergraph.inner, &weights.0, pivot, alpha)?;
    match worker::run(py, Control::default(), None, move |control, _| steps.oracle(&gram.0, seed, control))? {
        (case, OracleStep::Cut { side, guarantee }) => {
            fields!(py, { case: case.name(), mask: side.into_pyarray(py), guarantee: guarantee })
        }
        (case, OracleStep::Dual { flow, triangles, width }) => fields!(py, {
            case: case.name(),
            z: alpha,
            flow_matrix: matrix(py, &flow),
            triangle_matrix: matrix(py, &triangles),
            width: width,
        }),
    }
}

#[pyfunction]
pub fn primal_dual<'py>(
    py: Python<'py>,
    hypergraph: &PyHypergraph,
    weights: Vector<f64>,
    pivot: usize,
    alpha: f64,
    seed: u64,
    max_iterations: Option<usize>,
) -> Fields<'py> {
    let steps = PaperSteps::new(&hypergraph.inner, &weights.0, pivot, alpha)?;
    let step = worker::run(py, Control::default(), None, move |control, _| {
        steps.primal_dual(max_iterations, seed, control)
    })?;
    fields!(py, {
        mask: step.side.map(|side| side.into_pyarray(py)),
        lower_bound: step.lower_bound,
        vectors: matrix(py, &step.vectors),
        edge_load: step.edge_load.into_pyarray(py),
        rounds: step.rounds.iter().map(round_figures).collect::<Vec<_>>(),
        theoretical_iterations: step.theoretical_iterations,
    })
}
