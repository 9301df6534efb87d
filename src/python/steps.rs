//! The bindings of the paper's single steps, and of a caller's changes to them.
//!
//! Vectors and α are for vertex weights that sum to 1.

use std::sync::Arc;

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use super::arrays::{Matrix, Vector};
use super::convert::{Array, Fields, array, fields, round_figures, rows_of_columns};
use super::hypergraph::PyHypergraph;
use super::worker::{self, Caller};
use crate::control::Control;
use crate::hypergraph::Hypergraph;
use crate::linalg::Pair;
use crate::paper::{Answer, Candidate, Changes, Finding, PaperSteps, Ways};

#[derive(FromPyObject, Default)]
#[pyo3(from_item_all)]
pub struct PyChanges {
    step_size: Option<f64>,
    dimension: Option<usize>,
    supply: Option<Py<PyAny>>,
    callback: Option<Py<PyAny>>,
}

impl PyChanges {
    /// The functions are called on the caller's own thread.
    pub fn through(self, caller: &Caller, hypergraph: &Arc<Hypergraph>) -> Changes {
        let mut changes =
            Changes { step_size: self.step_size, dimension: self.dimension, ..Changes::default() };
        if let Some(function) = self.supply {
            let (caller, function) = (caller.clone(), Arc::new(function));
            changes.supply = Some(Arc::new(move |candidate: &Candidate| {
                let (function, vectors) = (function.clone(), candidate.vectors.clone());
                caller.call(move |py| {
                    Ok(function.bind(py).call1((rows_of_columns(py, &vectors),))?.extract::<Vector<f64>>()?.0)
                })
            }));
        }
        if let Some(function) = self.callback {
            let (caller, function, hypergraph) = (caller.clone(), Arc::new(function), hypergraph.clone());
            changes.callback =
                Some(Arc::new(move |candidate: &Candidate, answer: &Answer, shares: &[f64]| {
                    let (function, vectors) = (function.clone(), candidate.vectors.clone());
                    let step = Step::of(answer.clone(), &hypergraph, shares);
                    let call = move |py: Python| {
                        function
                            .bind(py)
                            .call1((rows_of_columns(py, &vectors), step.fields(py)?))?
                            .is_truthy()
                    };
                    caller.call(call).unwrap_or(true)
                }));
        }
        changes
    }
}

/// An answer, with what only its study needs.
struct Step {
    answer: Answer,
    flow_matrix: Vec<Pair>,
    width: f64,
}

impl Step {
    fn of(answer: Answer, hypergraph: &Hypergraph, shares: &[f64]) -> Self {
        Self { flow_matrix: answer.flow_matrix(hypergraph), width: answer.width(shares), answer }
    }

    fn fields<'py>(&self, py: Python<'py>) -> Fields<'py> {
        let answer = &self.answer;
        let mut demands: Vec<Pair> = answer.demands().collect();
        if answer.ways == Ways::Undirected {
            demands.extend(answer.demands().map(|(sender, receiver, amount)| (receiver, sender, amount)));
        }
        let fields =
            fields!(py, { case: answer.case(), alpha: answer.alpha, supply: array(py, &answer.supply) })?;
        let more = match &answer.finding {
            Finding::Cut { side, guarantee } => fields!(py, { mask: array(py, side), guarantee: guarantee }),
            finding => fields!(py, {
                z: answer.z,
                width: self.width,
                flow_matrix: columns(py, &self.flow_matrix),
                update: columns(py, &answer.update()),
                demands: columns(py, &demands),
                path: if let Finding::Path { vertices, .. } = finding { Some(array(py, vertices)) } else { None },
            }),
        };
        fields.update(more?.as_mapping())?;
        Ok(fields)
    }
}

fn columns<'py>(py: Python<'py>, pairs: &[Pair]) -> (Array<'py, u32>, Array<'py, u32>, Array<'py, f64>) {
    (
        PyArray1::from_iter(py, pairs.iter().map(|pair| pair.0)),
        PyArray1::from_iter(py, pairs.iter().map(|pair| pair.1)),
        PyArray1::from_iter(py, pairs.iter().map(|pair| pair.2)),
    )
}

#[pyclass(frozen, name = "PaperSteps", module = "hypercut._core")]
pub struct PyPaperSteps(Arc<PaperSteps>);

#[pymethods]
impl PyPaperSteps {
    #[new]
    fn new(hypergraph: &PyHypergraph, weights: Vector<f64>, pivot: usize, alpha: f64) -> PyResult<Self> {
        Ok(Self(Arc::new(PaperSteps::new(hypergraph.inner.clone(), &weights.0, pivot, alpha)?)))
    }

    fn oracle<'py>(&self, py: Python<'py>, gram: Matrix, seed: u64) -> Fields<'py> {
        let steps = self.0.clone();
        let step = worker::run(py, Control::default(), None, move |control, _| {
            Ok(Step::of(steps.oracle(&gram.0, seed, control)?, &steps.hypergraph, &steps.problem.shares))
        });
        step?.fields(py)
    }

    fn primal_dual<'py>(
        &self,
        py: Python<'py>,
        max_iterations: Option<usize>,
        time_limit: Option<f64>,
        changes: PyChanges,
        seed: u64,
    ) -> Fields<'py> {
        let (steps, problem) = (self.0.clone(), &self.0.problem);
        let (outcome, rounds) =
            worker::run_calling(py, Control::new(time_limit), None, move |control, _, caller| {
                steps.primal_dual(max_iterations, &changes.through(caller, &steps.hypergraph), seed, control)
            })?;
        let (mut dual, mut edge_load) = (Vec::new(), vec![0.0; problem.graph.edge_count()]);
        if let Some(proof) = &outcome.proof {
            dual = proof.pencil(problem).laplacian.into_pairs();
            dual.iter_mut().for_each(|pair| pair.2 /= proof.congestion);
            edge_load = proof.fitted_loads().collect();
        }
        fields!(py, {
            mask: outcome.cut.score.value.is_finite().then(|| array(py, &outcome.cut.side)),
            lower_bound: rounds.last().map_or(0.0, |round| round.lower_bound),
            vectors: rows_of_columns(py, &outcome.candidate.vectors),
            dual: columns(py, &dual),
            edge_load: edge_load.into_pyarray(py),
            rounds: rounds.iter().map(round_figures).collect::<Vec<_>>(),
            theoretical_iterations: self.0.theoretical_iterations(&rounds),
        })
    }
}
