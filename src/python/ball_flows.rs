//! Streaming the flows of balls to the verifier, which checks each one and trusts none.

use numpy::IntoPyArray;
use pyo3::prelude::*;

use super::arrays::Vector;
use super::convert::Array;
use super::hypergraph::PyHypergraph;
use super::stream::Stream;
use crate::error::Error;
use crate::hypergraph::{Hypergraph, Incidence, shares_of};
use crate::replay::{BallFlow, BallPlan, BallRouter};

/// A batch is sent once it has so many members.
const BATCH: usize = 1 << 14;

#[derive(FromPyObject)]
pub struct Plan {
    lengths: Vector<u16>,
    rate: f64,
    hubs: Vector<u32>,
    amounts: Vector<f64>,
    sizes: Vector<u32>,
    groups: Vector<u32>,
}

/// The hop to a member of a ball: its parent's place in the ball, its pins, and what it carries.
type Hop = (u32, u32, u32, f64);

/// A hub has no hop of its own, and gets the pins 0.
fn hops_of(flow: &BallFlow, is_away: bool, hypergraph: &Hypergraph) -> Vec<Hop> {
    let hops = flow.members.iter().zip(&flow.carried).skip(1).map(|(member, &carried)| {
        let (parent, vertex) = (flow.members[member.parent as usize].vertex, member.vertex);
        let (tail, head) =
            hypergraph.pins_of(member.edge, if is_away { (parent, vertex) } else { (vertex, parent) });
        (member.parent, tail as u32, head as u32, carried)
    });
    [(0, 0, 0, flow.carried[0])].into_iter().chain(hops).collect()
}

/// By hub, and then by way.
type Batch = Vec<Vec<Vec<Hop>>>;

/// The plans' balls in batches. No batch spans two plans.
#[pyclass(frozen, module = "hypercut._core")]
pub struct BallFlows(Stream<Batch>);

type PyBatch<'py> = (Array<'py, i64>, Array<'py, i64>, Array<'py, i64>, Array<'py, i64>, Array<'py, f64>);

#[pymethods]
impl BallFlows {
    #[new]
    fn new(
        hypergraph: &PyHypergraph,
        weights: Vector<f64>,
        limit: (f64, bool),
        plans: Vec<Plan>,
    ) -> PyResult<Self> {
        let hypergraph = hypergraph.inner.clone();
        let (graph, (shares, _)) =
            (Incidence::from(&*hypergraph), shares_of(&weights.0, hypergraph.vertex_count())?);
        let own = |Plan { lengths, rate, hubs, amounts, sizes, groups }| BallPlan {
            lengths: lengths.0,
            rate,
            hubs: hubs.0,
            amounts: amounts.0,
            sizes: sizes.0,
            groups: groups.0,
        };
        let plans: Vec<BallPlan> = plans.into_iter().map(own).collect();
        if !plans.iter().all(|plan| plan.fits(&graph)) {
            return Err(Error::Invalid("a plan of balls does not fit the hypergraph".into()).into());
        }
        let stream = Stream::new(move |send| {
            let mut router = BallRouter::new(&graph, &shares, limit);
            let hops = |flows: &[BallFlow]| -> Vec<Vec<Hop>> {
                flows.iter().enumerate().map(|(way, flow)| hops_of(flow, way == 0, &hypergraph)).collect()
            };
            for plan in &plans {
                let (mut waiting, mut members) = (Batch::new(), 0);
                let is_heard = router.replay(plan, hops, |found| {
                    found.into_iter().all(|own| {
                        members = own[0].len() + if waiting.is_empty() { 0 } else { members };
                        waiting.push(own);
                        members < BATCH || send(std::mem::take(&mut waiting))
                    })
                });
                if !(is_heard && (waiting.is_empty() || send(waiting))) {
                    break;
                }
            }
        });
        Ok(Self(stream?))
    }

    /// The next balls around the hubs and, under direction, those that lead to them. Nothing follows the last.
    fn advance<'py>(&self, py: Python<'py>) -> Vec<PyBatch<'py>> {
        let Some(batch) = self.0.next(py) else { return Vec::new() };
        let arrays = |way: usize| {
            let sizes: Vec<i64> = batch.iter().map(|ways| ways[way].len() as i64).collect();
            let count = sizes.iter().sum::<i64>() as usize;
            let ([mut parents, mut tails, mut heads], mut carried) =
                ([0; 3].map(|_| Vec::with_capacity(count)), Vec::with_capacity(count));
            for hops in batch.iter().map(|ways| &ways[way]) {
                let first = parents.len() as i64;
                parents.extend(hops.iter().map(|hop| first + i64::from(hop.0)));
                tails.extend(hops.iter().map(|hop| i64::from(hop.1)));
                heads.extend(hops.iter().map(|hop| i64::from(hop.2)));
                carried.extend(hops.iter().map(|hop| hop.3));
            }
            let [sizes, parents, tails, heads] = [sizes, parents, tails, heads].map(|it| it.into_pyarray(py));
            (sizes, parents, tails, heads, carried.into_pyarray(py))
        };
        (0..batch[0].len()).map(arrays).collect()
    }
}
