//! The hypergraph as Python holds it.

use std::sync::{Arc, Mutex};

use numpy::IntoPyArray;
use pyo3::prelude::*;

use super::arrays::Vector;
use super::convert::Array;
use super::worker;
use crate::control::Control;
use crate::error::Error;
use crate::flow::{Network, max_flow};
use crate::hypergraph::{Hypergraph, Incidence, Rows};

#[pyclass(frozen, name = "Hypergraph", module = "hypercut._core")]
pub struct PyHypergraph {
    pub inner: Arc<Hypergraph>,
    /// The last flow's network, for the next. Nobody waits for this lock, so a fork cannot deadlock on it.
    spare_network: Mutex<Option<(Incidence, Network)>>,
}

fn rows(offsets: Vector<u32>, items: Vector<u32>) -> crate::error::Result<Rows> {
    Rows::from_parts(offsets.0, items.0)
        .ok_or_else(|| Error::Invalid("pointers must rise from 0 to the number of members".into()))
}

#[pymethods]
impl PyHypergraph {
    #[new]
    fn new(
        n: usize,
        tail_ptr: Vector<u32>,
        tail: Vector<u32>,
        head_ptr: Vector<u32>,
        head: Vector<u32>,
        edge_weights: Vector<f64>,
    ) -> PyResult<Self> {
        let inner = Hypergraph::new(n, rows(tail_ptr, tail)?, rows(head_ptr, head)?, edge_weights.0)?;
        Ok(Self { inner: Arc::new(inner), spare_network: Mutex::default() })
    }

    fn strong_components<'py>(&self, py: Python<'py>) -> Array<'py, u32> {
        py.detach(|| self.inner.strong_components()).into_pyarray(py)
    }

    fn to_digraph<'py>(&self, py: Python<'py>) -> (usize, Array<'py, u32>, Array<'py, u32>, Array<'py, f64>) {
        let graph = py.detach(|| self.inner.to_digraph());
        let (sources, targets) = (graph.sources.into_pyarray(py), graph.targets.into_pyarray(py));
        (graph.node_count, sources, targets, graph.weights.into_pyarray(py))
    }

    fn max_flow<'py>(
        &self,
        py: Python<'py>,
        sources: Vector<u32>,
        sinks: Vector<u32>,
    ) -> PyResult<(f64, Array<'py, bool>, Array<'py, f64>)> {
        let (hypergraph, sources, sinks) = (self.inner.clone(), sources.0, sinks.0);
        let spare = self.spare_network.try_lock().ok().and_then(|mut spare| spare.take());
        let (flow, built) = worker::run(py, Control::default(), None, move |control, _| {
            let (graph, mut network) = spare.unwrap_or_else(|| {
                let graph = Incidence::from(&*hypergraph);
                let network = Network::new(&graph);
                (graph, network)
            });
            Ok((max_flow(&graph, &mut network, &sources, &sinks, control)?, (graph, network)))
        })?;
        if let Ok(mut spare) = self.spare_network.try_lock() {
            *spare = Some(built);
        }
        Ok((flow.value, flow.side.into_pyarray(py), flow.edge_flow.into_pyarray(py)))
    }
}
