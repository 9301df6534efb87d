//! The extension module `hypercut._core`: convert, call, convert back.

mod arrays;
mod ball_flows;
mod circuit;
mod clustering;
mod convert;
mod flow_paths;
mod hub_flows;
mod hypergraph;
mod local;
mod parts;
mod replay;
mod solve;
mod steps;
mod stored_flows;
mod stream;
mod worker;

use pyo3::prelude::*;

pyo3::import_exception!(hypercut.errors, InputError);
pyo3::create_exception!(hypercut._core, Unbalanced, pyo3::exceptions::PyException);

impl From<crate::error::Error> for PyErr {
    fn from(error: crate::error::Error) -> Self {
        match error {
            // The package words this refusal, since it knows what was asked.
            crate::error::Error::Unbalanced { is_certain, nearest } => {
                Unbalanced::new_err((is_certain, nearest))
            }
            _ => InputError::new_err(error.to_string()),
        }
    }
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::{
        ball_flows::BallFlows, flow_paths::flow_paths, hub_flows::HubFlows, hypergraph::PyHypergraph,
        parts::parts, replay::Replay, solve::solve, steps::PyPaperSteps, stored_flows::decompose,
    };

    #[pymodule_export]
    use super::{
        Unbalanced, circuit::PyCircuit, circuit::PyPowered, clustering::partition, local::PyLocalIndex,
    };

    #[pymodule_export]
    const MAX_PINS: usize = crate::hypergraph::MAX_PINS;
    #[pymodule_export]
    const MAX_THREADS: usize = crate::control::MAX_THREADS;
    #[pymodule_export]
    const MAX_VERTICES: usize = crate::hypergraph::MAX_VERTICES;
}
