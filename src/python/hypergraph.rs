//! The hypergraph as Python holds it.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::Error;
use crate::hypergraph::{Hypergraph, Rows};

pub type Array<'py, T> = Bound<'py, PyArray1<T>>;

#[pyclass(frozen, name = "Hypergraph", module = "hypercut._core")]
pub struct PyHypergraph(pub Hypergraph);

fn rows(offsets: PyReadonlyArray1<u32>, items: PyReadonlyArray1<u32>) -> crate::Result<Rows> {
    Rows::from_parts(offsets.as_array().to_vec(), items.as_array().to_vec())
        .ok_or_else(|| Error::Invalid("pointers must rise from 0 to the number of members".into()))
}

#[pymethods]
impl PyHypergraph {
    #[new]
    fn new(
        n: usize,
        tail_ptr: PyReadonlyArray1<u32>,
        tail: PyReadonlyArray1<u32>,
        head_ptr: PyReadonlyArray1<u32>,
        head: PyReadonlyArray1<u32>,
        edge_weights: PyReadonlyArray1<f64>,
    ) -> PyResult<Self> {
        let weights = edge_weights.as_array().to_vec();
        Ok(Self(Hypergraph::new(n, rows(tail_ptr, tail)?, rows(head_ptr, head)?, weights)?))
    }

    fn strong_components<'py>(&self, py: Python<'py>) -> Array<'py, u32> {
        py.detach(|| self.0.strong_components()).into_pyarray(py)
    }

    fn to_digraph<'py>(&self, py: Python<'py>) -> (usize, Array<'py, u32>, Array<'py, u32>, Array<'py, f64>) {
        let graph = py.detach(|| self.0.to_digraph());
        let (sources, targets) = (graph.sources.into_pyarray(py), graph.targets.into_pyarray(py));
        (graph.node_count, sources, targets, graph.weights.into_pyarray(py))
    }
}
