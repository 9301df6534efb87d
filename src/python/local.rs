//! The binding of the search around seeds.

use std::sync::Arc;

use numpy::IntoPyArray;
use pyo3::prelude::*;

use super::arrays::Vector;
use super::convert::Array;
use super::hypergraph::PyHypergraph;
use super::worker;
use crate::control::Control;
use crate::local::{LocalIndex, Request};

#[pyclass(frozen, name = "LocalIndex", module = "hypercut._core")]
pub struct PyLocalIndex(Arc<LocalIndex>);

#[pymethods]
impl PyLocalIndex {
    #[new]
    fn new(py: Python<'_>, hypergraph: &PyHypergraph) -> Self {
        Self(Arc::new(py.detach(|| LocalIndex::new(&hypergraph.inner))))
    }

    /// The group's vertices, and whether time ran out.
    fn group<'py>(
        &self,
        py: Python<'py>,
        weights: Vector<f64>,
        seeds: Vector<u32>,
        share: Option<f64>,
        seed: u64,
        time_limit: Option<f64>,
    ) -> PyResult<(Array<'py, usize>, bool)> {
        let (index, request) = (self.0.clone(), Request { seeds: seeds.0, share, seed });
        let (group, is_late) = worker::run(py, Control::new(time_limit), None, move |control, _| {
            Ok((index.group(&weights.0, &request, control)?, control.is_over()))
        })?;
        Ok((group.into_pyarray(py), is_late))
    }
}
