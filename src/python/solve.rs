//! The binding of the solver.

use std::sync::Arc;

use num_bigint::BigInt;
use numpy::{IntoPyArray, PyArrayMethods};
use pyo3::prelude::*;

use super::arrays::{Mask, Vector};
use super::convert::{Fields, certificate, fields, round_figures};
use super::hypergraph::PyHypergraph;
use super::steps::PyChanges;
use super::worker;
use crate::control::Control;
use crate::error::Error;
use crate::problem::{self, ExactRange, Objective, ShareLimits};
use crate::solve::{Method, Options};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Request {
    objective: String,
    method: String,
    least_shares: (f64, f64),
    most_share: f64,
    /// The weights as given, and the least and the most of a side, in multiples of the least float.
    range: Option<(Vector<f64>, BigInt, BigInt)>,
    initial: Option<Mask>,
    #[pyo3(default)]
    inside: Option<Vector<u32>>,
    #[pyo3(default)]
    outside: Option<Vector<u32>>,
    #[pyo3(default)]
    changes: Option<PyChanges>,
}

/// What every request says of how to run.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Running {
    certify: bool,
    target_ratio: f64,
    effort: f64,
    time_limit: Option<f64>,
    seed: u64,
    threads: Option<usize>,
    memory: f64,
}

/// A request's options, and its clock, which starts now.
pub fn options_of(request: &Bound<PyAny>) -> PyResult<(Options, Control)> {
    let Running { certify, target_ratio, effort, time_limit, seed, threads, memory } = request.extract()?;
    let options = Options { certify, target_ratio, effort, seed, threads, memory, ..Options::default() };
    Ok((options, Control::new(time_limit)))
}

fn method(name: &str) -> crate::error::Result<Method> {
    match name {
        "auto" => Ok(Method::Auto),
        "primal-dual" => Ok(Method::PrimalDual),
        "chan-sun" => Ok(Method::ChanSun),
        "exact" => Ok(Method::Exact),
        _ => Err(Error::Invalid(format!(
            "method is {name:?}, but must be \"auto\", \"primal-dual\", \"chan-sun\" or \"exact\""
        ))),
    }
}

#[pyfunction]
pub fn solve<'py>(
    py: Python<'py>,
    hypergraph: &PyHypergraph,
    weights: Vector<f64>,
    request: Bound<'py, PyAny>,
    progress: Option<Bound<'py, PyAny>>,
) -> Fields<'py> {
    let ((options, control), request) = (options_of(&request)?, request.extract::<Request>()?);
    let asked = problem::Request {
        objective: match request.objective.as_str() {
            "expansion" => Objective::Expansion,
            "cut_weight" => Objective::CutWeight,
            _ => Objective::Sparsity,
        },
        limits: ShareLimits { least: request.least_shares, most: request.most_share },
        range: request.range.map(|(weights, low, high)| Arc::new(ExactRange::new(weights.0, low, high))),
        inside: request.inside.unwrap_or_default().0,
        outside: request.outside.unwrap_or_default().0,
    };
    let mut options =
        Options { method: method(&request.method)?, initial: request.initial.map(|mask| mask.0), ..options };
    let (hypergraph, weights) = (hypergraph.inner.clone(), weights.0);
    let solution = worker::run_calling(py, control, progress, move |control, report, caller| {
        options.changes = request.changes.unwrap_or_default().through(caller, &hypergraph);
        crate::solve::solve(&hypergraph, &weights, &asked, &options, control, report)
    })?;
    let shape = [solution.side.len(), solution.embedding.dimension];
    fields!(py, {
        mask: solution.side.into_pyarray(py),
        lower_bound: solution.lower_bound,
        status: solution.status.name(),
        certificate: certificate(py, &solution.certificate)?,
        rounds: solution.rounds.iter().map(round_figures).collect::<Vec<_>>(),
        phases: solution.phases,
        embedding: solution.embedding.coordinates.into_pyarray(py).reshape(shape)?,
        edge_load: solution.edge_load.into_pyarray(py),
    })
}
