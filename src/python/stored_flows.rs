//! Handing a stored flow's segments to the verifier, which checks each one and trusts none.

use numpy::PyArray1;
use pyo3::prelude::*;

use super::arrays::Vector;
use super::convert::Array;
use super::hypergraph::PyHypergraph;
use crate::replay::FlowPlan;

/// The hops' tail pins and head pins; the later segments' first and second parts; and by segment, its first
/// vertex, its last, and what it carries.
#[pyfunction]
pub fn decompose<'py>(
    py: Python<'py>,
    hypergraph: &PyHypergraph,
    hops: Vector<u8>,
    seed: u32,
) -> PyResult<[Array<'py, i64>; 7]> {
    let plan = FlowPlan { hops: hops.0, seed };
    let split = py.detach(|| plan.decompose(&hypergraph.inner))?;
    let column = |values: &mut dyn Iterator<Item = u32>| PyArray1::from_iter(py, values.map(i64::from));
    Ok([
        column(&mut split.hops.iter().map(|hop| hop.tail_pin)),
        column(&mut split.hops.iter().map(|hop| hop.head_pin)),
        column(&mut split.parts.iter().map(|parts| parts[0])),
        column(&mut split.parts.iter().map(|parts| parts[1])),
        column(&mut split.segments.iter().map(|segment| segment.first)),
        column(&mut split.segments.iter().map(|segment| segment.last)),
        PyArray1::from_iter(py, split.carried().into_iter().map(|units| units as i64)),
    ])
}
