//! The bindings of the paper's single steps.

use faer::Mat;
use numpy::{IntoPyArray, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use super::convert::{Fields, fields, matrix, round_figures, to_vec};
use super::hypergraph::PyHypergraph;
use super::worker;
use crate::Control;
use crate::solve::{OracleStep, PaperSteps};

#[pyfunction]
pub fn oracle<'py>(
    py: Python<'py>,
    hypergraph: &PyHypergraph,
    weights: PyReadonlyArray1<f64>,
    pivot: usize,
    alpha: f64,
    seed: u64,
    gram: PyReadonlyArray2<f64>,
) -> Fields<'py> {
    let (steps, gram) =
        (PaperSteps::new(&hypergraph.inner, &to_vec(&weights), pivot, alpha)?, gram.as_array());
    let gram = Mat::from_fn(gram.nrows(), gram.ncols(), |row, column| gram[(row, column)]);
    match worker::run(py, Control::default(), None, move |control, _| steps.oracle(&gram, seed, control))? {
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
    weights: PyReadonlyArray1<f64>,
    pivot: usize,
    alpha: f64,
    seed: u64,
    max_iterations: Option<usize>,
) -> Fields<'py> {
    let steps = PaperSteps::new(&hypergraph.inner, &to_vec(&weights), pivot, alpha)?;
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
