//! Potentials of electrical flows for the verifier, which computes the flows from them and trusts none.

use std::sync::Arc;

use ndarray::Array2;
use numpy::{IntoPyArray, PyArray2};
use pyo3::prelude::*;

use super::arrays::Vector;
use super::convert::{Array, array};
use super::hypergraph::PyHypergraph;
use crate::bounds::hubs::{Circuit, LANES, Powered};
use crate::control::Control;
use crate::error::Error;
use crate::hypergraph::Incidence;
use crate::linalg::written_zeros;

#[pyclass(frozen, name = "Circuit", module = "hypercut._core")]
pub struct PyCircuit {
    circuit: Arc<Circuit>,
    edge_count: usize,
}

#[pyclass(frozen, name = "Powered", module = "hypercut._core")]
pub struct PyPowered(Arc<Circuit>, Powered);

fn misfit() -> PyErr {
    Error::Invalid("a plan of electrical flows does not fit the hypergraph".into()).into()
}

#[pymethods]
impl PyCircuit {
    #[new]
    fn new(py: Python<'_>, hypergraph: &PyHypergraph) -> PyResult<Self> {
        let circuit = py.detach(|| Circuit::new(&Incidence::from(&*hypergraph.inner))).ok_or_else(misfit)?;
        Ok(Self { circuit: Arc::new(circuit), edge_count: hypergraph.inner.edge_count() })
    }

    /// By node: its row among the potentials.
    fn places<'py>(&self, py: Python<'py>) -> Array<'py, u32> {
        array(py, self.circuit.places())
    }

    fn power(&self, py: Python<'_>, lengths: Vector<u16>, demands: Vector<f64>) -> PyResult<PyPowered> {
        let fits = lengths.0.len() == self.edge_count && demands.0.len() == self.circuit.vertex_count;
        let powered = py.detach(|| {
            fits.then(|| self.circuit.power(&lengths.0, &demands.0, &Control::default())).flatten()
        });
        Ok(PyPowered(self.circuit.clone(), powered.ok_or_else(misfit)?))
    }
}

#[pymethods]
impl PyPowered {
    /// A row for each place, and a column for each lane. The hubs take the first lanes.
    fn potentials<'py>(&self, py: Python<'py>, hubs: Vector<u32>) -> PyResult<Bound<'py, PyArray2<f64>>> {
        let (Self(circuit, powered), hubs) = (self, hubs.0);
        if !(1..=LANES).contains(&hubs.len()) || hubs.iter().any(|&hub| hub as usize >= circuit.vertex_count)
        {
            return Err(misfit());
        }
        let potentials = py.detach(|| {
            let mut solved = written_zeros(circuit.places().len());
            circuit.solve(powered, &hubs, &mut solved);
            Array2::from(solved)
        });
        Ok(potentials.into_pyarray(py))
    }
}
