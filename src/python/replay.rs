//! Streaming a certificate's trees to the verifier, which checks each one and trusts none.

use std::sync::Arc;

use numpy::IntoPyArray;
use pyo3::prelude::*;
use rayon::prelude::*;

use super::arrays::Vector;
use super::convert::Array;
use super::hypergraph::PyHypergraph;
use crate::control::own_pool;
use crate::hypergraph::{Hypergraph, shares_of};
use crate::replay::{Hops, Router, TreePlan, weighted_component};

type PyHops<'py> = (Array<'py, i64>, Array<'py, i64>, Array<'py, f64>);

#[pyclass(module = "hypercut._core")]
pub struct Replay {
    hypergraph: Arc<Hypergraph>,
    router: Router,
    pool: rayon::ThreadPool,
}

#[pymethods]
impl Replay {
    #[new]
    fn new(hypergraph: &PyHypergraph, weights: Vector<f64>) -> PyResult<Self> {
        let hypergraph = hypergraph.inner.clone();
        let (shares, _) = shares_of(&weights.0, hypergraph.vertex_count())?;
        let router =
            Router::new(&weighted_component(&hypergraph, &hypergraph.strong_components(), &shares), &shares);
        let pool = own_pool(None)?;
        Ok(Self { hypergraph, router, pool })
    }

    fn start(
        &mut self,
        lengths: Vector<u16>,
        rate: f64,
        hubs: Vector<u32>,
        amounts: Vector<f64>,
    ) -> PyResult<()> {
        let plan = TreePlan { lengths: lengths.0, rate, hubs: hubs.0, amounts: amounts.0 };
        plan.check(&self.hypergraph)?;
        self.router.start(plan);
        Ok(())
    }

    /// The outward and inward hops of the next few hubs, or of none at the plan's end.
    fn advance<'py>(&mut self, py: Python<'py>) -> Vec<[PyHops<'py>; 2]> {
        let hops: Vec<[Hops; 2]> = py.detach(|| {
            self.pool.install(|| {
                self.router.advance();
                self.router
                    .flows()
                    .collect::<Vec<_>>()
                    .par_iter()
                    .map(|flow| flow.hops(&self.hypergraph))
                    .collect()
            })
        });
        let arrays = |hops: Hops| {
            (hops.tail_pins.into_pyarray(py), hops.head_pins.into_pyarray(py), hops.amounts.into_pyarray(py))
        };
        hops.into_iter().map(|both| both.map(arrays)).collect()
    }
}
