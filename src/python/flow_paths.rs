//! The binding that splits a flow into paths.

use pyo3::prelude::*;

use super::arrays::Vector;
use super::convert::{Fields, paths};
use super::hypergraph::PyHypergraph;
use super::worker;
use crate::control::Control;
use crate::error::{check_size, check_weights};
use crate::flow::{Network, Paths};
use crate::hypergraph::Incidence;

/// As tuples of labels, so many take some gigabytes.
const MAX_HOPS: usize = 100_000_000;

/// Paths from positive to negative supplies that put at most `edge_flow` on each edge.
#[pyfunction]
pub fn flow_paths<'py>(
    py: Python<'py>,
    hypergraph: &PyHypergraph,
    edge_flow: Vector<f64>,
    supply: Vector<f64>,
) -> Fields<'py> {
    let (hypergraph, edge_flow, supply) = (hypergraph.inner.clone(), edge_flow.0, supply.0);
    let found = worker::run(py, Control::default(), None, move |control, _| {
        check_weights("edge flow", &edge_flow, hypergraph.edge_count())?;
        let sizes: Vec<f64> = supply.iter().map(|amount| amount.abs()).collect();
        check_weights("supply", &sizes, hypergraph.vertex_count())?;
        let (mut network, mut found) = (Network::new(&Incidence::from(&*hypergraph)), Paths::default());
        network.route(&edge_flow, &supply, control);
        network.decompose(&edge_flow, &supply, |path| {
            found.push(path);
            found.edges.items().len() <= MAX_HOPS && !control.is_over()
        });
        check_size("or more hops", found.edges.items().len(), MAX_HOPS, "a list of paths; use edge_flow")?;
        Ok(found)
    })?;
    paths(py, &found)
}
