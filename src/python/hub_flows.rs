//! Streaming the flows of a packing to the verifier, which checks each one and trusts none.

use numpy::IntoPyArray;
use pyo3::prelude::*;
use rayon::prelude::*;

use super::arrays::Vector;
use super::convert::Array;
use super::hypergraph::PyHypergraph;
use super::stream::Stream;
use crate::control::Control;
use crate::error::Error;
use crate::hypergraph::{Hypergraph, Incidence, shares_of};
use crate::replay::{Hop, Hops, HubPlan, HubRouter, TreeFlow};

/// The flows deliver this much more than the demands, which the verifier rounds in its own way.
const SURPLUS: f64 = 1.0 + 2e-8;

#[derive(FromPyObject)]
pub struct Plan {
    lengths: Vector<u16>,
    rate: f64,
    hubs: Vector<u32>,
    discounts: Vector<u8>,
}

/// For each plan, its forests and then each hub's trees.
#[pyclass(frozen, module = "hypercut._core")]
pub struct HubFlows(Stream<Vec<Hops>>);

type PyHops<'py> = (Array<'py, i64>, Array<'py, i64>, Array<'py, f64>);

#[pymethods]
impl HubFlows {
    #[new]
    fn new(hypergraph: &PyHypergraph, weights: Vector<f64>, plans: Vec<Plan>) -> PyResult<Self> {
        let hypergraph = hypergraph.inner.clone();
        let (shares, _) = shares_of(&weights.0, hypergraph.vertex_count())?;
        let own = |plan: Plan| HubPlan {
            lengths: plan.lengths.0,
            rate: plan.rate,
            hubs: plan.hubs.0,
            discounts: plan.discounts.0,
        };
        let plans: Vec<HubPlan> = plans.into_iter().map(own).collect();
        if !plans.iter().all(|plan| plan.fits(&hypergraph)) {
            return Err(Error::Invalid("a plan of hubs does not fit the hypergraph".into()).into());
        }
        let stream = Stream::new(move |pass_on| {
            let (graph, control) = (Incidence::from(&*hypergraph), Control::default());
            let mut router = HubRouter::new(&graph);
            for plan in plans.iter().take_while(|_| !control.is_over()) {
                let demands = plan.demands(&shares).0;
                let send = |flows: &[TreeFlow]| {
                    let hops = flows
                        .par_iter()
                        .enumerate()
                        .map(|(way, flow)| hops(flow, way == 0, &demands, &hypergraph));
                    if !pass_on(hops.collect()) {
                        control.stop();
                    }
                };
                router.start(plan, &demands);
                send(&router.forests);
                router.route(plan, &demands, &control, |_, trees, _| send(trees));
            }
        });
        Ok(Self(stream?))
    }

    /// The next flow away from the hubs and, under direction, the one toward them. Nothing follows the last.
    fn advance<'py>(&self, py: Python<'py>) -> Vec<PyHops<'py>> {
        let flows = self.0.next(py).unwrap_or_default();
        let arrays = |hops: Hops| {
            (hops.tail_pins.into_pyarray(py), hops.head_pins.into_pyarray(py), hops.amounts.into_pyarray(py))
        };
        flows.into_iter().map(arrays).collect()
    }
}

/// The flow's hops, each of which carries more than rounding can take away.
fn hops(flow: &TreeFlow, is_away: bool, demands: &[f64], hypergraph: &Hypergraph) -> Hops {
    let mut sums: Vec<(f64, f64)> = demands.iter().map(|demand| (SURPLUS * demand, 4.0)).collect();
    let mut hops = Hops::default();
    for ways in flow.hops.chunk_by(|a, b| a.vertex == b.vertex) {
        let (sum, terms) = sums[ways[0].vertex as usize];
        let factor = sum / flow.carried[ways[0].vertex as usize]
            * (1.0 + 4.0 * f64::EPSILON * (terms + ways.len() as f64));
        for &Hop { vertex, parent, edge, amount } in ways {
            let above = &mut sums[parent as usize];
            *above = (above.0 + factor * amount, above.1 + 1.0);
            hops.push(
                hypergraph,
                edge,
                if is_away { (parent, vertex) } else { (vertex, parent) },
                factor * amount,
            );
        }
    }
    hops
}
