//! The binding of the search for clusters.

use numpy::IntoPyArray;
use pyo3::prelude::*;

use super::arrays::Vector;
use super::convert::Array;
use super::hypergraph::PyHypergraph;
use super::worker;
use crate::control::{Control, own_pool};
use crate::error::Error;
use crate::hypergraph::{Incidence, Rows};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Request {
    count: Option<usize>,
    cost_starts: Vector<u32>,
    costs: Vector<f64>,
    effort: f64,
    time_limit: Option<f64>,
    seed: u64,
    threads: Option<usize>,
}

/// Each vertex's cluster, and whether the search was cut short.
#[pyfunction]
pub fn partition<'py>(
    py: Python<'py>,
    hypergraph: &PyHypergraph,
    weights: Vector<f64>,
    request: Request,
    progress: Option<Bound<'py, PyAny>>,
) -> PyResult<(Array<'py, u32>, bool)> {
    let Request { count, effort, time_limit, seed, threads, .. } = request;
    let costs = Rows::from_parts(request.cost_starts.0, request.costs.0)
        .ok_or_else(|| Error::Invalid("cost_starts must rise from 0 to the number of costs".into()))?;
    let (hypergraph, weights) = (hypergraph.inner.clone(), weights.0);
    let (labels, is_unfinished) =
        worker::run(py, Control::new(time_limit), progress, move |control, report| {
            let request = crate::clustering::Request { count, costs, effort, seed };
            own_pool(threads)?.install(|| {
                let graph = Incidence::from(&*hypergraph);
                Ok((
                    crate::clustering::partition(&graph, &weights, &request, control, report)?,
                    control.is_over(),
                ))
            })
        })?;
    Ok((labels.into_pyarray(py), is_unfinished))
}
