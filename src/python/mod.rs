//! The extension module `hypercut._core`: convert, call, convert back.

mod arrays;
mod circuit;
mod convert;
mod hub_flows;
mod hypergraph;
mod local;
mod partition;
mod replay;
mod solve;
mod steps;
mod worker;

use pyo3::prelude::*;

pyo3::import_exception!(hypercut.errors, InputError);
pyo3::import_exception!(hypercut.errors, BalanceError);

impl From<crate::Error> for PyErr {
    fn from(error: crate::Error) -> Self {
        match error {
            crate::Error::Unbalanced(cause) => BalanceError::new_err(cause),
            _ => InputError::new_err(error.to_string()),
        }
    }
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::{
        hub_flows::HubFlows, hypergraph::PyHypergraph, replay::Replay, solve::solve, steps::oracle,
        steps::primal_dual,
    };

    #[pymodule_export]
    use super::{circuit::PyCircuit, circuit::PyPowered, local::PyLocalIndex, partition::partition};

    #[pymodule_export]
    const MAX_DENSE: usize = crate::sdp::paper::MAX_DENSE;
    #[pymodule_export]
    const MAX_PINS: usize = crate::hypergraph::MAX_PINS;
    #[pymodule_export]
    const MAX_VERTICES: usize = crate::hypergraph::MAX_VERTICES;
}
