//! The extension module `hypercut._core`: convert, call, convert back.

mod hypergraph;

use pyo3::prelude::*;

pyo3::import_exception!(hypercut.errors, InputError);

impl From<crate::Error> for PyErr {
    fn from(error: crate::Error) -> Self {
        InputError::new_err(error.to_string())
    }
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::hypergraph::PyHypergraph;

    #[pymodule_export]
    const MAX_PINS: usize = crate::hypergraph::MAX_PINS;
    #[pymodule_export]
    const MAX_VERTICES: usize = crate::hypergraph::MAX_VERTICES;
}
