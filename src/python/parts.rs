//! The binding of the run for k parts.

use numpy::IntoPyArray;
use pyo3::prelude::*;

use super::arrays::Vector;
use super::convert::{Fields, array, balls, fields, round_figures};
use super::hypergraph::PyHypergraph;
use super::solve::options_of;
use super::worker;
use crate::kway::{Cost, Rules};
use crate::solve::{PartsRequest, Start, solve_parts};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Request {
    objective: String,
    most: Vector<u64>,
    most_share: f64,
    units: Vector<u64>,
    fixed: Vector<u32>,
    leaders: Option<Vector<u32>>,
    labels: Option<Vector<u32>>,
    is_graded: bool,
    grain: f64,
}

#[pyfunction]
pub fn parts<'py>(
    py: Python<'py>,
    hypergraph: &PyHypergraph,
    weights: Vector<f64>,
    request: Bound<'py, PyAny>,
    progress: Option<Bound<'py, PyAny>>,
) -> Fields<'py> {
    let ((options, control), request) = (options_of(&request)?, request.extract::<Request>()?);
    let cost = if request.objective == "km1" { Cost::Connectivity } else { Cost::Cut };
    let asked = PartsRequest {
        rules: Rules { cost, most: request.most.0 },
        units: request.units.0,
        fixed: request.fixed.0,
        leaders: request.leaders.map(|leaders| leaders.0),
        most_share: request.most_share,
        grain: request.grain,
        start: match request.labels {
            None => Start::Nothing,
            Some(labels) if request.is_graded => Start::Graded(labels.0),
            Some(labels) => Start::Initial(labels.0),
        },
    };
    let hypergraph = hypergraph.inner.clone();
    let solution = worker::run(py, control, progress, move |control, report| {
        solve_parts(&hypergraph, &weights.0, asked, &options, control, report)
    })?;
    fields!(py, {
        labels: solution.labels.into_pyarray(py),
        lower_bound: solution.balls.bound,
        phases: solution.phases,
        balls: (solution.balls.bound > 0.0).then(|| balls(py, &solution.balls)).transpose()?,
        edge_load: array(py, &solution.balls.loads),
        status: solution.status.name(),
        rounds: solution.rounds.iter().map(round_figures).collect::<Vec<_>>(),
    })
}
